//! The names that a node binds, whether each is an operand or they stand in a pattern.
//!
//! A pattern is in its own scope, so its names are renamed and compared as occurrences are. Unless
//! it is recursive, none of them is free in the phrases that it holds.

use super::*;
use crate::grammar::Binding;
use indexmap::IndexMap;

#[derive(Clone, Copy)]
pub struct Binder {
    pub name: Term,
    pub binding: Binding,
}

pub type Binders = SmallVec<[Binder; 2]>;

impl Heap {
    /// Of two that have one name, the later is the one that an occurrence means.
    #[inline]
    pub fn binders(&self, term: Term) -> Binders {
        let (production, mut binders) = (&self.grammar[self.form(term)], Binders::new());
        for &binding in &production.bindings {
            binders.push(Binder { name: self.part(term, binding.binder), binding });
        }
        for &binding in &production.patterns {
            let names = self.names_in(self.part(term, binding.binder));
            binders.extend(names.into_iter().map(|name| Binder { name, binding }));
        }
        binders
    }

    /// The variables that a pattern introduces, from left to right.
    pub fn names_in(&self, pattern: Term) -> Vec<Term> {
        let (mut names, mut pending) = (Vec::new(), vec![pattern]);
        while let Some(term) = pending.pop() {
            let production = &self.grammar[self.form(term)];
            names.extend((self.arity(term) == 0 && !self.free(term).is_empty()).then_some(term));
            let places = (0..self.arity(term)).rev().filter(|&it| production.is_declaring(it));
            pending.extend(places.map(|it| self.part(term, it)));
        }
        names
    }

    /// The variables that are free in some terms, in the order in which they first occur.
    pub fn free_names(&mut self, terms: impl IntoIterator<Item = Term>) -> IndexMap<u32, Term> {
        fn gather(
            heap: &mut Heap,
            term: Term,
            bound: &mut Vec<u32>,
            all: &mut IndexMap<u32, Term>,
        ) {
            if heap.free(term).is_empty() || heap.is_spent() {
                return;
            }
            if heap.arity(term) == 0 && !bound.contains(&heap.identity(term)) {
                all.entry(heap.identity(term)).or_insert(term);
            }
            let (production, binders) = (&heap.grammar[heap.form(term)], heap.binders(term));
            for position in (0..heap.arity(term)).filter(|&it| !production.is_binder(it)) {
                let (depth, part) = (bound.len(), heap.part(term, position));
                let around = binders.iter().filter(|it| it.binding.covers(position));
                bound.extend(around.map(|it| heap.identity(it.name)));
                heap.below(part, |heap| gather(heap, part, bound, all));
                bound.truncate(depth);
            }
        }
        let mut all = IndexMap::new();
        terms.into_iter().for_each(|term| gather(self, term, &mut Vec::new(), &mut all));
        all
    }

    /// The variables that are free in what a pattern is bound in, but for the pattern itself.
    fn free_in_scope(&mut self, parts: &[Term], binding: Binding) -> IndexMap<u32, Term> {
        let scope = (0..parts.len()).filter(|&it| it != binding.binder && binding.covers(it));
        self.free_names(scope.map(|it| parts[it]))
    }

    #[cold]
    pub(super) fn node_with_patterns(&mut self, form: Form, parts: &[Term]) -> Term {
        let (production, mut parts) = (&self.grammar[form], Terms::from_slice(parts));
        if production.delays {
            self.tidy(&mut parts, production.patterns[0]);
        }
        let term = self.plain_node(form, &parts[..]);
        let (binders, mut free) = (self.binders(term), Interval::EMPTY);
        for position in (0..parts.len()).filter(|&it| !production.is_binder(it)) {
            let around = binders.iter().filter(|it| it.binding.covers(position));
            let mut bound = Vec::from_iter(around.map(|it| self.identity(it.name)));
            bound.sort_unstable();
            let inner = self.free(parts[position]);
            free = free
                .union(bound.iter().rev().chain(&bound).fold(inner, |all, &it| all.without(it)));
        }
        // The names of a delayed substitution are seldom neighbours, which leaves the ends loose.
        if production.delays && !free.is_empty() && !binders.is_empty() {
            let names = self.free_names([term]).into_keys();
            free = names.map(Interval::of).fold(Interval::EMPTY, Interval::union);
        }
        self.words[term.0 as usize + 1..][..2].copy_from_slice(&[free.lowest, free.highest]);
        term
    }

    /// Leaves a delayed substitution the names that occur, in the order in which they do.
    fn tidy(&mut self, parts: &mut [Term], binding: Binding) {
        let (list, mut entries) = (parts[binding.binder], self.elements(parts[binding.binder]));
        let Some((cons, nil)) = self.grammar.sequence(self.grammar[self.form(list)].sort) else {
            return;
        };
        if entries.is_empty() || entries.iter().any(|&it| self.names_in(it).len() != 1) {
            return;
        }
        let free = self.free_in_scope(parts, binding);
        let rank = |&entry: &Term| free.get_index_of(&self.identity(self.replacement(entry).0));
        entries.retain(|it| rank(it).is_some());
        entries.sort_by_key(rank);
        let nil = self.node(nil, &[]);
        parts[binding.binder] = self.sequence(cons, &entries, nil);
    }

    /// The name and the image in an element of a substitution.
    pub fn replacement(&self, entry: Term) -> (Term, Term) {
        let name = usize::from(self.grammar[self.form(entry)].is_declaring(1));
        (self.part(entry, name), self.part(entry, 1 - name))
    }

    /// A node that delays, with `y ↦ x` added for each x that `is_replaced`, and y for x in its scope.
    pub(super) fn deferring(&mut self, term: Term, is_replaced: impl Fn(u32) -> bool) -> Term {
        let (grammar, form, mut parts) = (self.grammar, self.form(term), self.parts(term));
        let binding = grammar[form].patterns[0];
        let Some((cons, _)) = grammar.sequence(grammar[form].operands[binding.binder]) else {
            return term;
        };
        let (mut free, mut pairs) = (self.free_in_scope(&parts, binding), Vec::new());
        let mut taken = parts.iter().fold(Interval::EMPTY, |all, &it| all.union(self.free(it)));
        self.binders(term).iter().for_each(|it| _ = free.shift_remove(&self.identity(it.name)));
        for name in free.into_iter().filter(|it| is_replaced(it.0)).map(|it| it.1) {
            let (class, mut entries) =
                (grammar[self.form(name)].sort, grammar.nodes(grammar[cons].operands[0]));
            let place = |it: Form| usize::from(grammar[it].is_declaring(1));
            let Some(entry) = entries.find(|&it| grammar[it].operands[place(it)] == class) else {
                continue;
            };
            let new = self.above(name, taken);
            let entry =
                self.node(entry, &if place(entry) == 0 { [new, name] } else { [name, new] });
            parts[binding.binder] = self.node(cons, &[entry, parts[binding.binder]]);
            taken = taken.union(self.free(new));
            pairs.push((name, new));
        }
        if pairs.is_empty() {
            return term;
        }
        for position in (0..parts.len()).filter(|&it| it != binding.binder && binding.covers(it)) {
            parts[position] = self.rename(parts[position], &pairs);
        }
        self.node(form, &parts)
    }

    /// A node whose patterns have none of the names that have been seen, and now add theirs to those.
    pub fn with_open_patterns(&mut self, term: Term, seen: &mut Interval) -> Term {
        let (form, mut parts) = (self.form(term), self.parts(term));
        let mut taken = parts.iter().fold(*seen, |all, &it| all.union(self.free(it)));
        let (before, mut has_changed) = (*seen, false);
        for binding in &self.grammar[form].patterns {
            let mut pairs = Vec::new();
            for old in self.names_in(parts[binding.binder]) {
                let is_seen = before.contains(self.identity(old));
                let new = if is_seen { self.above(old, taken) } else { old };
                (taken, *seen) = (taken.union(self.free(new)), seen.union(self.free(new)));
                pairs.extend(is_seen.then_some((old, new)));
            }
            for position in (0..parts.len()).filter(|&it| binding.covers(it) && !pairs.is_empty()) {
                (parts[position], has_changed) = (self.rename(parts[position], &pairs), true);
            }
        }
        if has_changed { self.node(form, &parts) } else { term }
    }

    /// A node that a rule builds. A pattern that is not recursive must not capture what it holds.
    pub fn node_apart(&mut self, form: Form, mut parts: Terms) -> Term {
        let production = &self.grammar[form];
        for binding in production.patterns.iter().filter(|_| !production.is_recursive) {
            let mut held = Vec::new();
            self.map_pattern(parts[binding.binder], &mut |_, it| it, &mut held);
            let (free, mut pairs) = (self.free_names(held), Vec::new());
            let mut taken = parts.iter().fold(Interval::EMPTY, |all, &it| all.union(self.free(it)));
            for old in self.names_in(parts[binding.binder]) {
                if free.contains_key(&self.identity(old)) {
                    let new = self.above(old, taken);
                    taken = taken.union(self.free(new));
                    pairs.push((old, new));
                }
            }
            for position in (0..parts.len()).filter(|&it| binding.covers(it) && !pairs.is_empty()) {
                let mut rename = |heap: &mut Heap, it| heap.rename(it, &pairs);
                parts[position] = match position == binding.binder {
                    true => self.map_pattern(parts[position], &mut rename, &mut Vec::new()),
                    false => rename(self, parts[position]),
                };
            }
        }
        self.node(form, &parts)
    }

    /// Changes the names of a pattern, and lists the phrases that it holds.
    fn map_pattern(
        &mut self,
        pattern: Term,
        change: &mut dyn FnMut(&mut Heap, Term) -> Term,
        held: &mut Vec<Term>,
    ) -> Term {
        if self.arity(pattern) == 0 {
            return change(self, pattern);
        }
        let production = &self.grammar[self.form(pattern)];
        self.map(pattern, |heap, position, part| match production.is_declaring(position) {
            true => heap.map_pattern(part, change, held),
            false => {
                held.push(part);
                part
            }
        })
    }
}
