//! What a phrase should look like before it is made. A hint is a term with holes for what is open.

use super::{Generator, Use};
use crate::grammar::Form;
use crate::rules::Pattern;
use crate::term::{Term, Terms};

impl Generator<'_> {
    /// What is known of a pattern.
    pub(super) fn hint(&mut self, within: &Use, pattern: &Pattern) -> Term {
        match pattern {
            Pattern::Variable(slot, _) => within.best(*slot),
            Pattern::Node(form, parts) => {
                let parts = Terms::from_iter(parts.iter().map(|it| self.hint(within, it)));
                self.engine.heap.node(*form, &parts)
            }
            _ if within.knows(pattern) => {
                pattern.build(&mut self.engine.heap, &within.values).unwrap_or(Term::HOLE)
            }
            Pattern::Repeat(repeat) => {
                let columns = Vec::from_iter(
                    repeat.columns.iter().map(|it| self.engine.heap.elements(within.best(*it))),
                );
                let (mut row, length) =
                    (within.clone(), columns.iter().map(Vec::len).max().unwrap_or(0));
                let elements = Vec::from_iter((0..length).map(|rank| {
                    for (&slot, column) in repeat.columns.iter().zip(&columns) {
                        (row.values[slot], row.hints[slot]) =
                            (Term::NONE, column.get(rank).copied().unwrap_or(Term::HOLE));
                    }
                    self.hint(&row, &repeat.element)
                }));
                let rest = if length == 0 { Term::HOLE } else { self.hint(within, &repeat.rest) };
                self.engine.heap.sequence(repeat.cons, &elements, rest)
            }
            _ => Term::HOLE,
        }
    }

    /// Whether a term may be what a hint asks for. Under a binder, any variable will do for another.
    pub(super) fn agrees(&mut self, hint: Term, term: Term, is_under_binder: bool) -> bool {
        let heap = &mut self.engine.heap;
        let (hint, term) = (heap.follow(hint), heap.follow(term));
        match (heap.form(hint), heap.form(term)) {
            _ if hint == Term::HOLE || hint == term => true,
            (Form::UNKNOWN, _) | (_, Form::UNKNOWN) => true,
            (one, other) if one != other => false,
            _ if heap.arity(hint) == 0 => {
                is_under_binder && heap.is_name(hint) || heap.equal(hint, term)
            }
            (form, _) => {
                let (mine, theirs) = (heap.parts(hint), heap.parts(term));
                let is_under_binder = is_under_binder || !self.grammar[form].bindings.is_empty();
                self.spend().is_some()
                    && mine
                        .into_iter()
                        .zip(theirs)
                        .all(|(a, b)| kit::deep(|| self.agrees(a, b, is_under_binder)))
            }
        }
    }

    /// Hands a hint down to the metavariables of a pattern, unless the pattern cannot be like it.
    pub(super) fn suggest(
        &mut self,
        within: &mut Use,
        pattern: &Pattern,
        hint: Term,
    ) -> Option<()> {
        let mut hint = self.engine.heap.follow(hint);
        let found = self.engine.heap.form(hint);
        match pattern {
            _ if hint == Term::HOLE || found == Form::UNKNOWN => {}
            &Pattern::Variable(slot, _) if within.values[slot] != Term::NONE => {
                self.agrees(hint, within.values[slot], false).then_some(())?
            }
            &Pattern::Variable(slot, test) => {
                test.is_none_or(|it| self.grammar.has(it, found)).then_some(())?;
                within.hints[slot] = hint;
            }
            Pattern::Node(form, parts) => {
                (*form == found).then_some(())?;
                for &binding in &self.grammar[found].bindings {
                    let Pattern::Variable(slot, _) = parts[binding.binder] else { continue };
                    self.fill(within, slot)?;
                    if self.engine.heap.part(hint, binding.binder) != Term::HOLE {
                        hint = self.engine.heap.rebind(hint, binding, within.values[slot]);
                    }
                }
                parts
                    .iter()
                    .zip(self.engine.heap.parts(hint))
                    .try_for_each(|(part, hint)| self.suggest(within, part, hint))?;
            }
            // `τ[σ/α]` is the hint if σ is a part of it, and τ is the rest.
            Pattern::Substitute(body, pairs) if !within.knows(body) => {
                let [(image, name)] = &pairs[..] else { return Some(()) };
                let mut part = hint;
                while self.engine.heap.arity(part) > 0
                    && self.grammar[self.engine.heap.form(part)].bindings.is_empty()
                    && self.choices.below(3) > 0
                {
                    let next = self
                        .engine
                        .heap
                        .part(part, self.choices.below(self.engine.heap.arity(part)));
                    let is_alike =
                        self.grammar[self.engine.heap.form(next)].sort == self.grammar[found].sort;
                    part = if is_alike { next } else { break };
                }
                self.suggest(within, image, part)?;
                image.slots().into_iter().try_for_each(|it| self.fill(within, it))?;
                self.fill(within, *name)?;
                let abstracted = self.replaced(hint, part, within.values[*name]);
                self.scope.pop();
                self.suggest(within, body, abstracted)?;
            }
            Pattern::Repeat(repeat) if matches!(&repeat.rest, Pattern::Node(_, parts) if parts.is_empty()) =>
            {
                let mut columns = vec![Vec::new(); repeat.columns.len()];
                for element in self.engine.heap.elements(hint) {
                    repeat.columns.iter().for_each(|&it| within.hints[it] = Term::HOLE);
                    self.suggest(within, &repeat.element, element)?;
                    repeat
                        .columns
                        .iter()
                        .zip(&mut columns)
                        .for_each(|(&it, column)| column.push(within.hints[it]));
                }
                let end = self.engine.heap.node(Form::HOLE, &[]);
                for (&slot, column) in repeat.columns.iter().zip(columns) {
                    within.hints[slot] = self.engine.heap.sequence(Form::TUPLE, &column, end);
                }
            }
            _ => {}
        }
        Some(())
    }

    fn replaced(&mut self, term: Term, part: Term, name: Term) -> Term {
        if self.engine.heap.equal(term, part) {
            return name;
        }
        let (form, parts) = (self.engine.heap.form(term), self.engine.heap.parts(term));
        if parts.is_empty() || !self.grammar[form].bindings.is_empty() || self.spend().is_none() {
            return term;
        }
        let parts = Terms::from_iter(
            parts.into_iter().map(|it| kit::deep(|| self.replaced(it, part, name))),
        );
        self.engine.heap.node(form, &parts)
    }
}
