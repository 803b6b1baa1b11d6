//! Substitution that avoids capture, and copies only the paths to what it replaces.

use super::*;
use crate::grammar::Binding;
use rustc_hash::FxHashMap;

/// A simultaneous substitution, on its way down a term.
struct Substitution {
    images: FxHashMap<u32, Image>,
    domain: Interval,
    /// The names that are free in the images.
    range: Interval,
}

/// The two differ only at a production that delays.
#[derive(Clone, Copy)]
enum Image {
    Phrase(Term),
    Renaming(Term),
}

impl Substitution {
    /// Returns what the name was replaced by before.
    fn set(&mut self, identity: u32, image: Option<Image>) -> Option<Image> {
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
        let pairs = pairs.iter().map(|&(name, image)| (self.identity(name), image));
        self.replace_all(term, &SmallVec::<[_; 2]>::from_iter(pairs), Image::Phrase)
    }

    /// The term with other names for some that are free in it.
    pub fn rename(&mut self, term: Term, pairs: &[(Term, Term)]) -> Term {
        let term = self.resolved(term);
        let pairs = pairs.iter().map(|&(old, new)| (self.identity(old), new));
        self.replace_all(term, &SmallVec::<[_; 2]>::from_iter(pairs), Image::Renaming)
    }

    fn replace_all(&mut self, term: Term, pairs: &[(u32, Term)], kind: fn(Term) -> Image) -> Term {
        let (images, domain, range) = (FxHashMap::default(), Interval::EMPTY, Interval::EMPTY);
        let mut substitution = Substitution { images, domain, range };
        for &(identity, image) in pairs {
            let image = self.resolved(image);
            substitution.images.insert(identity, kind(image));
            substitution.domain = substitution.domain.union(Interval::of(identity));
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
                _ if binding.covers(position) && !is_hidden => heap.rename(part, &[(old, name)]),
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
        if !production.patterns.is_empty() {
            return self.replace_all(term, &[(name, image)], Image::Phrase);
        }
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

    fn apply(&mut self, mut term: Term, substitution: &mut Substitution) -> Term {
        let (free, domain, range) = (self.free(term), substitution.domain, substitution.range);
        if free.lowest > domain.highest || free.highest < domain.lowest || self.is_spent() {
            return term;
        }
        if self.arity(term) == 0 {
            let image = substitution.images.get(&self.identity(term));
            return image.map_or(term, |&(Image::Phrase(it) | Image::Renaming(it))| it);
        }
        let production = &self.grammar[self.form(term)];
        if production.delays {
            let is_replaced = |it| matches!(substitution.images.get(&it), Some(Image::Phrase(_)));
            term = self.deferring(term, is_replaced);
        }
        // A binder that is not above the images moves up, which also keeps the intervals exact.
        let old = self.binders(term);
        let (mut binders, all) = (old.clone(), free.union(range));
        let mut taken =
            old.iter().fold(all, |all, it| all.union(Interval::of(self.identity(it.name))));
        for Binder { name, .. } in &mut binders {
            let old = self.identity(*name);
            if old <= substitution.range.highest {
                *name = self.above(*name, taken);
                let new = Interval::of(self.identity(*name));
                (taken, substitution.range) = (taken.union(new), substitution.range.union(new));
                substitution.domain = substitution.domain.union(Interval::of(old));
            }
        }
        let image = self.map(term, |heap, position, part| {
            if let Some(rank) = production.bindings.iter().position(|it| it.binder == position) {
                return binders[rank].name;
            }
            let mut saved = SmallVec::<[_; 2]>::new();
            for (old, new) in old.iter().zip(&binders).filter(|it| it.0.binding.covers(position)) {
                let (identity, image) = (heap.identity(old.name), Image::Renaming(new.name));
                saved.push((
                    identity,
                    substitution.set(identity, (new.name != old.name).then_some(image)),
                ));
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
    pub fn is_closed(&mut self, term: Term) -> bool {
        let allowance = std::mem::replace(&mut self.allowance, crate::limits::SEARCH);
        let is_closed = self.free_names([term]).is_empty();
        self.allowance = allowance;
        is_closed
    }

    /// Whether a name is free in a term.
    pub fn occurs(&mut self, name: Term, term: Term) -> bool {
        let (term, identity) = (self.follow(term), self.identity(name));
        // A constant is in no interval, and nor is what an unknown stands for.
        let may_be_hidden = self.has_unknown(term)
            && self.grammar[self.grammar[self.form(name)].sort].is_in_unknowns;
        let is_tracked = !self.free(name).is_empty() && !may_be_hidden;
        if (is_tracked && !self.free(term).contains(identity)) || self.is_spent() {
            return false;
        }
        if self.arity(term) == 0 {
            return self.form(term) == self.form(name) && self.identity(term) == identity;
        }
        let (production, binders) = (&self.grammar[self.form(term)], self.binders(term));
        (0..self.arity(term)).any(|position| {
            let hides =
                |it: &Binder| it.binding.covers(position) && self.identity(it.name) == identity;
            let is_hidden = production.is_binder(position) || binders.iter().any(hides);
            let part = self.part(term, position);
            !is_hidden && self.below(part, |heap| heap.occurs(name, part))
        })
    }
}
