//! Substitution that avoids capture, and copies only the paths to what it replaces.

use super::*;
use crate::grammar::Binding;
use rustc_hash::FxHashMap;

/// A simultaneous substitution, on its way down a term.
struct Substitution {
    images: FxHashMap<u32, Term>,
    domain: Interval,
    /// The names that are free in the images.
    range: Interval,
}

impl Substitution {
    /// Returns what the name was replaced by before.
    fn set(&mut self, identity: u32, image: Option<Term>) -> Option<Term> {
        match image {
            Some(image) => self.images.insert(identity, image),
            None => self.images.remove(&identity),
        }
    }
}

impl Heap {
    /// The term with each name replaced by the term that comes with it.
    pub fn substitute(&mut self, term: Term, pairs: &[(Term, Term)]) -> Term {
        let term = self.resolved(term);
        if let &[(name, image)] = pairs
            && self.free(image).is_empty()
            && !self.has_unknown(image)
        {
            return self.replace(term, self.identity(name), image);
        }
        let (images, domain, range) = (FxHashMap::default(), Interval::EMPTY, Interval::EMPTY);
        let mut substitution = Substitution { images, domain, range };
        for &(name, image) in pairs {
            let image = self.resolved(image);
            substitution.images.insert(self.identity(name), image);
            substitution.domain = substitution.domain.union(Interval::of(self.identity(name)));
            substitution.range = substitution.range.union(self.free(image));
        }
        self.apply(term, &mut substitution)
    }

    /// The same node, with another name for one of its binders. That must be free in none of it.
    pub fn rebind(&mut self, term: Term, binding: Binding, name: Term) -> Term {
        let (old, bindings) =
            (self.part(term, binding.binder), &self.grammar[self.form(term)].bindings);
        self.map(term, |heap, position, part| {
            // Of two binders of one name, the later is the one that an occurrence means.
            let is_hidden = bindings.iter().any(|it| {
                it.binder > binding.binder
                    && it.covers(position)
                    && heap.identity(heap.part(term, it.binder)) == heap.identity(old)
            });
            match position {
                _ if position == binding.binder => name,
                _ if binding.covers(position) && !is_hidden => {
                    heap.substitute(part, &[(old, name)])
                }
                _ => part,
            }
        })
    }

    /// The common case: the image is closed, so no binder can capture it.
    #[inline]
    fn replace(&mut self, term: Term, name: u32, image: Term) -> Term {
        match self.free(term).contains(name) {
            false => term,
            true if self.arity(term) == 0 => image,
            true => self.replace_within(term, name, image),
        }
    }

    fn replace_within(&mut self, term: Term, name: u32, image: Term) -> Term {
        if self.is_spent() {
            return term;
        }
        let production = &self.grammar[self.form(term)];
        let mut kept =
            if production.names == 0 || self.is_name(image) { 0 } else { production.names };
        for binding in &production.bindings {
            let hides = self.identity(self.part(term, binding.binder)) == name;
            kept |= 1 << binding.binder | if hides { binding.scope } else { 0 };
        }
        let (mut parts, is_small) = (self.parts(term), self.size(term) < 32);
        self.allowance -= 1;
        for (position, part) in parts.iter_mut().enumerate() {
            if kept >> position & 1 == 0 {
                *part = if is_small {
                    self.replace(*part, name, image)
                } else {
                    deep(|| self.replace(*part, name, image))
                };
            }
        }
        self.node(self.form(term), &parts)
    }

    fn apply(&mut self, term: Term, substitution: &mut Substitution) -> Term {
        let (free, domain, range) = (self.free(term), substitution.domain, substitution.range);
        if free.lowest > domain.highest || free.highest < domain.lowest || self.is_spent() {
            return term;
        }
        if self.arity(term) == 0 {
            return substitution.images.get(&self.identity(term)).copied().unwrap_or(term);
        }
        // A binder that is not above the images moves up, which also keeps the intervals exact.
        let (production, mut binders) = (&self.grammar[self.form(term)], self.parts(term));
        let mut taken = production.bindings.iter().fold(free.union(range), |all, binding| {
            all.union(Interval::of(self.identity(binders[binding.binder])))
        });
        for binding in &production.bindings {
            let old = self.identity(binders[binding.binder]);
            if old <= substitution.range.highest {
                binders[binding.binder] = self.above(binders[binding.binder], taken);
                let new = Interval::of(self.identity(binders[binding.binder]));
                (taken, substitution.range) = (taken.union(new), substitution.range.union(new));
                substitution.domain = substitution.domain.union(Interval::of(old));
            }
        }
        let image = self.map(term, |heap, position, part| {
            if production.is_binder(position) {
                return binders[position];
            }
            let mut saved = SmallVec::<[_; 2]>::new();
            for binding in production.bindings.iter().filter(|it| it.covers(position)) {
                let (old, new) = (heap.part(term, binding.binder), binders[binding.binder]);
                let identity = heap.identity(old);
                saved.push((identity, substitution.set(identity, (new != old).then_some(new))));
            }
            let image = heap.apply(part, substitution);
            saved.into_iter().rev().for_each(|(identity, old)| _ = substitution.set(identity, old));
            // Where only a name can stand, only a name is put.
            if production.names >> position & 1 == 1 && !heap.is_name(image) { part } else { image }
        });
        (substitution.domain, substitution.range) = (domain, range);
        image
    }

    /// Whether no variable is free in a term.
    pub fn is_closed(&self, term: Term) -> bool {
        fn is_within(heap: &Heap, term: Term, bound: &mut Vec<u32>) -> bool {
            if heap.free(term).is_empty() || heap.arity(term) == 0 {
                return heap.free(term).is_empty() || bound.contains(&heap.identity(term));
            }
            let (production, depth) = (&heap.grammar[heap.form(term)], bound.len());
            (0..heap.arity(term)).filter(|&it| !production.is_binder(it)).all(|position| {
                let binders = production.bindings.iter().filter(|it| it.covers(position));
                bound.extend(binders.map(|it| heap.identity(heap.part(term, it.binder))));
                let holds = deep(|| is_within(heap, heap.part(term, position), bound));
                bound.truncate(depth);
                holds
            })
        }
        is_within(self, term, &mut Vec::new())
    }

    /// Whether a name is free in a term.
    pub fn occurs(&mut self, name: Term, term: Term) -> bool {
        let (term, identity) = (self.follow(term), self.identity(name));
        // A constant is in no interval.
        let is_tracked = !self.free(name).is_empty() && !self.has_unknown(term);
        if (is_tracked && !self.free(term).contains(identity)) || self.is_spent() {
            return false;
        }
        if self.arity(term) == 0 {
            return self.form(term) == self.form(name) && self.identity(term) == identity;
        }
        let bindings = &self.grammar[self.form(term)].bindings;
        (0..self.arity(term)).any(|position| {
            let is_hidden = bindings.iter().any(|it| {
                it.binder == position
                    || it.covers(position) && self.identity(self.part(term, it.binder)) == identity
            });
            let part = self.part(term, position);
            !is_hidden && self.below(part, |heap| heap.occurs(name, part))
        })
    }
}
