//! Matching a pattern against a term, up to renaming.

use crate::grammar::{Binding, Form, Kind, SortId};
use crate::rules::{Pattern, Repeat, Rule, Slot};
use crate::term::{Heap, Interval, Term, Terms};

/// The metavariables of one use of a rule.
pub struct Matcher<'a> {
    pub heap: &'a mut Heap,
    pub rule: &'static Rule,
    pub slots: &'a mut [Term],
    /// The names that the rule has seen. A binder among them is renamed as it is matched, so a rule
    /// never has to say that a bound variable is fresh.
    pub seen: &'a mut Interval,
}

impl Matcher<'_> {
    #[inline]
    pub fn all(&mut self, patterns: &[Pattern], terms: &[Term]) -> bool {
        terms.iter().for_each(|&term| *self.seen = self.seen.union(self.heap.free(term)));
        patterns.iter().zip(terms).all(|(pattern, &term)| self.matches(pattern, term))
    }

    pub fn one(&mut self, pattern: &Pattern, term: Term) -> bool {
        self.all(std::slice::from_ref(pattern), &[term])
    }

    /// The same, where the names that are free in the term need not be kept apart from its binders.
    #[inline]
    pub fn matches(&mut self, pattern: &Pattern, term: Term) -> bool {
        match *pattern {
            Pattern::Variable(slot, None) if self.slots[slot] == Term::NONE => {
                self.slots[slot] = term;
                true
            }
            _ => self.examines(pattern, self.heap.follow(term)),
        }
    }

    fn examines(&mut self, pattern: &Pattern, term: Term) -> bool {
        let (written, term) = (term, self.heap.unfold(term));
        let found = self.heap.form(term);
        match *pattern {
            Pattern::Variable(slot, _) if self.slots[slot] != Term::NONE => {
                self.heap.unify(self.slots[slot], written)
            }
            Pattern::Variable(..) | Pattern::Node(..) if found == Form::UNKNOWN => {
                let skeleton = self.skeleton(pattern);
                skeleton.is_some_and(|it| self.heap.unify(term, it))
            }
            Pattern::Variable(slot, test) => {
                let is_word = test.is_some_and(|sort| self.heap.grammar.is_lexical(sort));
                self.slots[slot] = if is_word { term } else { written };
                test.is_none_or(|sort| self.heap.is_member(term, sort))
            }
            Pattern::Node(form, ref parts) => {
                let term = match self.heap.grammar[form].binds() {
                    _ if found != form => return false,
                    false => term,
                    true => match self.opened(parts, term) {
                        Some(term) => term,
                        None => return false,
                    },
                };
                parts
                    .iter()
                    .enumerate()
                    .all(|(at, part)| self.matches(part, self.heap.part(term, at)))
            }
            Pattern::Repeat(ref repeat) => self.repeats(repeat, term),
            // The compiler has seen to it that all of its metavariables are bound.
            _ => pattern.build(self.heap, self.slots).is_ok_and(|it| self.heap.unify(it, term)),
        }
    }

    /// The rest has a fixed length, so the ellipsis takes all that comes before that.
    fn repeats(&mut self, repeat: &Repeat, mut list: Term) -> bool {
        let tails = std::iter::successors(Some(&repeat.rest), |rest| match rest {
            Pattern::Node(_, parts) => parts.get(1),
            _ => None,
        });
        let count = (self.heap.elements(list).len() + 1).saturating_sub(tails.count());
        let known = Terms::from_iter(repeat.columns.iter().map(|&it| self.slots[it]));
        let mut columns = vec![Vec::new(); known.len()];
        self.heap.allowance -= count as i64;
        for _ in 0..count {
            repeat.columns.iter().for_each(|&it| self.slots[it] = Term::NONE);
            if !self.matches(&repeat.element, self.heap.part(list, 0)) {
                repeat.columns.iter().zip(known).for_each(|(&it, old)| self.slots[it] = old);
                return false;
            }
            repeat
                .columns
                .iter()
                .zip(&mut columns)
                .for_each(|(&it, column)| column.push(self.slots[it]));
            list = self.heap.follow(self.heap.part(list, 1));
        }
        let mut agrees = true;
        for ((&slot, old), column) in repeat.columns.iter().zip(known).zip(columns) {
            let new = self.heap.sequence(Form::TUPLE, &column, Term::HOLE);
            self.slots[slot] = if old == Term::NONE { new } else { old };
            agrees &= self.heap.unify(self.slots[slot], new);
        }
        agrees && self.matches(&repeat.rest, list)
    }

    /// A node whose binders are new to the rule, or are the names that it already has for them.
    fn opened(&mut self, parts: &[Pattern], mut term: Term) -> Option<Term> {
        for &binding in &self.heap.grammar[self.heap.form(term)].bindings {
            let Pattern::Variable(slot, _) = parts[binding.binder] else { return None };
            let (name, wanted) = (self.heap.part(term, binding.binder), self.slots[slot]);
            if wanted != Term::NONE {
                let wanted = self.heap.follow(wanted);
                if self.heap.is_name(wanted)
                    && self.heap.identity(wanted) != self.heap.identity(name)
                {
                    if self.heap.occurs(wanted, term) {
                        return None;
                    }
                    term = self.heap.rebind(term, binding, wanted);
                }
                continue;
            }
            term = self.heap.opened(term, binding, self.seen);
        }
        if !self.heap.grammar[self.heap.form(term)].patterns.is_empty() {
            term = self.heap.with_open_patterns(term, self.seen);
        }
        Some(term)
    }

    /// What a pattern stands for, with a new name for each binder that has no value, and an unknown
    /// for any other such metavariable.
    pub fn skeleton(&mut self, pattern: &Pattern) -> Option<Term> {
        match *pattern {
            Pattern::Repeat(ref repeat)
                if repeat.columns.iter().any(|&it| self.slots[it] == Term::NONE) =>
            {
                None
            }
            Pattern::Variable(slot, _) if self.slots[slot] == Term::NONE => {
                let sort = self.heap.grammar.whole(self.rule.variables[slot].1);
                self.slots[slot] = self.heap.unknown(sort);
                Some(self.slots[slot])
            }
            Pattern::Node(form, ref parts) => {
                for binding in &self.heap.grammar[form].bindings {
                    if let Pattern::Variable(slot, _) = parts[binding.binder] {
                        self.name(slot);
                    }
                }
                let parts = parts.iter().map(|it| self.skeleton(it).map(|it| self.heap.follow(it)));
                let parts: Terms = parts.collect::<Option<_>>()?;
                Some(self.heap.node(form, &parts))
            }
            _ => pattern.build(self.heap, self.slots).ok(),
        }
    }

    /// Gives a metavariable a fresh name, unless it has a name.
    pub fn name(&mut self, slot: Slot) {
        let old =
            Some(self.slots[slot]).filter(|&it| it != Term::NONE).map(|it| self.heap.follow(it));
        if old.is_none_or(|it| self.heap.form(it) == Form::UNKNOWN) {
            let (word, sort) = self.rule.variables[slot];
            self.slots[slot] = fresh(self.heap, word, sort);
            old.into_iter().for_each(|it| _ = self.heap.solve(it, self.slots[slot]));
        }
    }
}

impl Heap {
    /// A node whose binder is none of the names that have been seen, and is now one of them.
    #[inline]
    pub(super) fn opened(&mut self, mut term: Term, binding: Binding, seen: &mut Interval) -> Term {
        let mut name = self.part(term, binding.binder);
        if seen.contains(self.identity(name)) {
            let others = self.parts(term).into_iter().map(|it| self.free(it));
            name = self.above(name, others.fold(*seen, Interval::union));
            term = self.rebind(term, binding, name);
        }
        *seen = seen.union(self.free(name));
        term
    }
}

/// A new name of a class, which is spelled as a metavariable is.
pub fn fresh(heap: &mut Heap, word: &str, sort: SortId) -> Term {
    let Kind::Names { form, .. } = heap.grammar[sort].kind else { return Term::HOLE };
    let spelling = heap.intern(word);
    heap.fresh(form, spelling)
}
