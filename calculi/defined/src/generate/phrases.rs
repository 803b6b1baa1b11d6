//! Random phrases of a sort, which follow the grammar and keep to the names in scope.

use super::Generator;
use crate::grammar::*;
use crate::term::{Term, Terms};

/// How deeply a phrase may nest once it should have ended.
const OVERRUN: i32 = 8;

/// How many more chances a form gets if it binds. Most mistakes in reduction are about binding.
const BINDER_BIAS: usize = 5;

/// Among how many of a program's labels one is chosen.
const LABELS: usize = 32;

fn binds(grammar: &Grammar, shape: &Shape) -> bool {
    let Shape::Node(form, parts) = shape else { return false };
    !grammar[*form].bindings.is_empty() || parts.iter().any(|it| binds(grammar, it))
}

#[derive(Clone, Copy)]
enum Start {
    Name(Term),
    Label(Form),
    Integer,
    Node(Form),
}

impl Generator<'_> {
    /// A variable for a binder, which is then in scope.
    pub(super) fn binder(&mut self, class: SortId) -> Option<Term> {
        let (heap, Sort { kind, variables, .. }) = (&mut self.engine.heap, &self.grammar[class]);
        let Kind::Names { form, .. } = *kind else { return None };
        let spelling = heap.intern(variables[self.scope.len() % variables.len()]);
        let highest = self.scope.iter().map(|&it| heap.identity(it)).max().unwrap_or(0);
        let name = heap.name(form, highest + 1, spelling);
        self.scope.push(name);
        Some(name)
    }

    /// A phrase of about so many nodes.
    pub fn phrase(&mut self, sort: SortId, size: i32) -> Option<Term> {
        self.spend()?;
        let grammar = self.grammar;
        if let Kind::Subset { of, .. } = grammar[sort].kind {
            let mut tries = (0..8).map(|rank| size >> (rank / 2));
            return tries.find_map(|size| {
                self.phrase(of, size).filter(|&it| self.engine.heap.is_member(it, sort))
            });
        }
        if matches!(grammar[sort].kind, Kind::Environment { .. } | Kind::Context { .. }) {
            return Some(self.engine.heap.empty(sort));
        }
        if let Some(redex) = self.redex(sort, size) {
            return Some(redex);
        }
        let heap = &self.engine.heap;
        let names = self
            .scope
            .iter()
            .rev()
            .filter(|&&it| grammar.has(sort, heap.form(it)))
            .take(4)
            .map(|&it| (Start::Name(it), 0));
        let labels = grammar
            .classes(sort)
            .filter(|&it| !grammar.is_bound(it) && !grammar[grammar[it].sort].is_declared)
            .filter(|&it| self.labels.iter().all(|&label| heap.form(label) != it))
            .map(|it| (Start::Label(it), 0));
        let known = self.labels.iter().filter(|&&it| {
            let class = grammar[heap.form(it)].sort;
            grammar.includes(sort, class) && !grammar[sort].short_classes.contains(&class)
        });
        let labels = labels.chain(known.take(LABELS).map(|&it| (Start::Name(it), 0)));
        let parts = |form: Form| {
            grammar[form].operands.iter().filter(|&&it| !grammar.is_lexical(it)).count()
        };
        let nodes = grammar
            .nodes(sort)
            .filter(|&it| grammar[it].in_programs && !grammar[it].is_short)
            .map(|it| (Start::Node(it), parts(it)));
        let mut starts = Vec::from_iter(
            (grammar.has(sort, Form::INTEGER) && !grammar[sort].has_numerals)
                .then_some((Start::Integer, 0))
                .into_iter()
                .chain(nodes)
                .chain(names)
                .chain(labels),
        );
        let binders = starts
            .iter()
            .filter(|it| matches!(it.0, Start::Node(form) if !grammar[form].bindings.is_empty()));
        starts.extend(Vec::from_iter(binders.copied()).repeat(BINDER_BIAS));
        starts.sort_by_key(|it| it.1);
        let fewest = starts.first().filter(|_| size > -OVERRUN)?.1;
        let simplest = starts.partition_point(|it| it.1 == fewest);
        let rank = match size > 1
            && simplest < starts.len()
            && self.choices.below(size.min(4) as usize) > 0
        {
            true => simplest + self.choices.below(starts.len() - simplest),
            false => match starts
                .iter()
                .position(|it| matches!(it.0, Start::Name(it) if self.scope.contains(&it)))
            {
                Some(innermost) if self.choices.below(2) == 1 => innermost,
                _ => self.choices.below(simplest),
            },
        };
        match starts[rank] {
            (Start::Name(name), _) => Some(name),
            (Start::Integer, _) => {
                let count = if grammar.has_only_naturals(sort) { 7 } else { 9 };
                let value = [0, 1, 2, 3, 5, 7, 10, -1, -4][self.choices.below(count)];
                Some(self.engine.heap.integer(value))
            }
            (Start::Label(class), _) => {
                let (stem, rank) = (grammar.name(grammar[class].sort), self.choices.below(4));
                let stem = match grammar.is_capital(class) {
                    is_capital
                        if is_capital == stem.starts_with(|it: char| it.is_ascii_uppercase()) =>
                    {
                        stem
                    }
                    true => "C",
                    false => "l",
                };
                let spelling = self.engine.heap.intern(&format!("{stem}{}", rank + 1));
                Some(self.engine.heap.constant(class, spelling))
            }
            (Start::Node(form), count) => {
                let size = if size > 1 { (size - 1) / count.max(1) as i32 } else { size - 1 };
                self.node(form, &[Term::HOLE; 32], size)
            }
        }
    }

    /// At times, an instance of the left side of a reduction rule. Chance alone makes few of those.
    fn redex(&mut self, sort: SortId, size: i32) -> Option<Term> {
        (Some(sort) == self.grammar.term && size > 1 && self.choices.below(2) == 1).then_some(())?;
        let shapes = self.redex_shapes(sort);
        let binding = Vec::from_iter(shapes.iter().filter(|it| binds(self.grammar, it)));
        let shapes = [Vec::from_iter(&shapes), binding.repeat(BINDER_BIAS)].concat();
        let rank = self.choices.below(shapes.len());
        let hint = self.sketch(shapes.get(rank)?)?;
        self.complete(hint, sort, (size - 1) * 2 / 3)
    }

    /// The left sides of the reduction rules of a sort, as far as a source can hold them.
    pub(super) fn redex_shapes(&self, sort: SortId) -> Vec<Shape> {
        let judgments = self.engine.definition.judgments.iter();
        let judgments = judgments
            .filter(|it| it.is_rewriting() && !it.is_hidden && it.inputs[it.subject] == sort);
        let shapes =
            judgments.flat_map(|it| it.rules.iter().map(|rule| rule.inputs[it.subject].outline()));
        let is_written =
            |it: &Shape| matches!(it, Shape::Node(form, _) if self.grammar[*form].in_programs);
        shapes.filter(is_written).collect()
    }

    pub(super) fn has_sequences(&self, sort: SortId) -> bool {
        let mut operands = self.grammar.nodes(sort).flat_map(|it| &self.grammar[it].operands);
        operands.any(|&it| self.grammar.sequence(it).is_some())
    }

    /// A hint for a phrase of a shape.
    fn sketch(&mut self, shape: &Shape) -> Option<Term> {
        Some(match shape {
            Shape::Any => Term::HOLE,
            Shape::Member(sort) => self.phrase(*sort, 2)?,
            Shape::Integer(value) => self.engine.heap.integer(*value),
            Shape::Node(form, parts) => {
                let parts: Terms = parts.iter().map(|it| self.sketch(it)).collect::<Option<_>>()?;
                self.grammar[*form].in_programs.then(|| self.engine.heap.node(*form, &parts))?
            }
        })
    }

    /// A node with the parts of a hint, which are completed.
    fn node(&mut self, form: Form, hints: &[Term], size: i32) -> Option<Term> {
        let (production, depth) = (&self.grammar[form], self.scope.len());
        let mut parts = Terms::from_slice(&hints[..production.operands.len()]);
        for binding in &production.bindings {
            match parts[binding.binder] {
                Term::HOLE => {
                    parts[binding.binder] = self.binder(production.operands[binding.binder])?
                }
                name => self.scope.push(name),
            }
        }
        let binders = self.scope.split_off(depth);
        // Chance makes no pattern, but a sequence of them can be empty.
        for binding in &production.patterns {
            let (_, nil) = self.grammar.sequence(production.operands[binding.binder])?;
            parts[binding.binder] = self.engine.heap.node(nil, &[]);
        }
        for (position, &sort) in
            production.operands.iter().enumerate().filter(|it| !production.is_binder(it.0))
        {
            self.scope.extend(
                production
                    .bindings
                    .iter()
                    .zip(&binders)
                    .filter(|it| it.0.covers(position))
                    .map(|it| *it.1),
            );
            let part = self.complete(parts[position], sort, size);
            self.scope.truncate(depth);
            parts[position] = part?;
        }
        Some(self.engine.heap.node(form, &parts))
    }

    /// A hint with a random phrase in each of its holes.
    pub(super) fn complete(&mut self, hint: Term, sort: SortId, size: i32) -> Option<Term> {
        let hint = self.engine.heap.follow(hint);
        match self.engine.heap.form(hint) {
            Form::HOLE | Form::UNKNOWN => self.phrase(sort, size),
            Form::TUPLE => None,
            _ if self.engine.heap.arity(hint) == 0 => Some(hint),
            form => {
                self.spend()?;
                kit::deep(|| self.node(form, &self.engine.heap.parts(hint), size))
            }
        }
    }

    /// A phrase that differs from another in one place: a part is new, or gone, or has moved.
    pub fn mutation(&mut self, term: Term, sort: SortId) -> Option<Term> {
        let heap = &mut self.engine.heap;
        let (production, term) = (&self.grammar[heap.form(heap.follow(term))], heap.follow(term));
        let places = Vec::from_iter(
            (0..heap.arity(term))
                .filter(|&it| !production.is_binder(it) && production.role == Role::Node),
        );
        if let Some((cons, nil)) = self.grammar.sequence(sort) {
            let mut elements = heap.elements(term);
            match (self.choices.below(6), self.choices.below(elements.len().max(1))) {
                (0, position) if position < elements.len() => _ = elements.remove(position),
                (1, position) => elements.rotate_left(position),
                (3.., position) if position < elements.len() => {
                    let sort = self.grammar[cons].operands[0];
                    elements[position] = kit::deep(|| self.mutation(elements[position], sort))?
                }
                (_, position) => {
                    elements.insert(position, self.phrase(self.grammar[cons].operands[0], 2)?)
                }
            }
            let nil = self.engine.heap.node(nil, &[]);
            return Some(self.engine.heap.sequence(cons, &elements, nil));
        }
        match self.choices.below(2 * places.len() + 1).checked_sub(1).map(|it| places[it / 2]) {
            Some(position) => {
                self.spend()?;
                let part = kit::deep(|| {
                    self.mutation(
                        self.engine.heap.part(term, position),
                        production.operands[position],
                    )
                })?;
                Some(self.engine.heap.with_part(term, position, part))
            }
            None => self.phrase(sort, 2),
        }
    }
}
