//! What is part of a sort, of a context, and of an environment.

use super::*;
use crate::grammar::{Frame, Shape, SortId};
use rustc_hash::FxHashMap;

/// How many subsets a node remembers whether it is in.
const REMEMBERED: usize = 6;

/// How many entries are looked at in turn before an environment is indexed.
const NEAR: usize = 8;

impl Heap {
    #[inline]
    pub fn is_member(&mut self, term: Term, sort: SortId) -> bool {
        let term = self.unfold(term);
        let Kind::Subset { rank, ref shapes, .. } = self.grammar[sort].kind else {
            return self.grammar.has(sort, self.form(term));
        };
        let shift = SUBSET_BITS + 2 * rank as u32;
        match self.word(term, 0).checked_shr(shift).unwrap_or(0) & 3 {
            0 => {
                let is_member = !self.is_spent()
                    && self.below(term, |heap| shapes.iter().any(|it| heap.fits(term, it)));
                if rank < REMEMBERED && !self.is_spent() && !self.has_unknown(term) {
                    self.words[term.0 as usize] |= (1 + u32::from(is_member)) << shift;
                }
                is_member
            }
            known => known == 2,
        }
    }

    #[inline]
    pub fn fits(&mut self, term: Term, shape: &Shape) -> bool {
        let term = self.unfold(term);
        match shape {
            Shape::Any => true,
            Shape::Node(form, _) if self.form(term) != *form => false,
            _ => self.fits_closely(term, shape),
        }
    }

    fn fits_closely(&mut self, term: Term, shape: &Shape) -> bool {
        match shape {
            Shape::Any => true,
            Shape::Member(sort) => self.is_member(term, *sort),
            Shape::Integer(value) => self.form(term) == Form::INTEGER && self.value(term) == *value,
            Shape::Node(_, parts) => {
                parts.iter().enumerate().all(|(at, it)| self.fits(self.part(term, at), it))
            }
        }
    }

    /// Whether some frames, from the hole outwards, make a context of a sort.
    pub fn is_context(&mut self, frames: &[(Term, usize)], sort: SortId) -> bool {
        let (mut pending, mut seen) =
            (vec![(Some(sort), frames.len())], rustc_hash::FxHashSet::default());
        while let Some((sort, left)) = pending.pop() {
            let kind = sort.map(|sort| &self.grammar[sort].kind);
            let Some(Kind::Context { has_hole, frames: alternatives, .. }) = kind else {
                if left == 0 {
                    return true;
                }
                continue;
            };
            if left == 0 && *has_hole {
                return true;
            }
            for Frame { shape, path, inner } in alternatives {
                let holes = frames[..left].iter().rev().map(|(_, hole)| hole).take(path.len());
                if holes.eq(path)
                    && (path.is_empty() || self.fits(frames[left - 1].0, shape))
                    && seen.insert((*inner, left - path.len()))
                {
                    pending.push((*inner, left - path.len()));
                }
            }
        }
        false
    }

    /// The name that an entry of an environment is for: the first that it holds.
    pub fn subject(&self, entry: Term) -> Option<Term> {
        let names = self.grammar[self.form(entry)].names;
        match self.arity(entry) {
            0 => self.is_name(entry).then_some(entry),
            _ => {
                (names != 0).then(|| self.follow(self.part(entry, names.trailing_zeros() as usize)))
            }
        }
    }

    /// The entries of an environment, from the last to the first.
    pub fn entries(&self, environment: Term) -> impl Iterator<Item = Term> {
        let rest = |&it: &Term| (self.arity(it) == 2).then(|| self.part(it, 0));
        let all = std::iter::successors(Some(environment), rest);
        all.filter(|&it| self.arity(it) == 2).map(|it| self.part(it, 1))
    }
}

/// An index of the environment that was last searched. A derivation goes from one environment to a
/// neighbour, so bringing the index up to date takes constant time on average.
#[derive(Clone, Default)]
pub struct Scopes(FxHashMap<Form, Scope>);

#[derive(Clone, Default)]
struct Scope {
    /// Each environment up to the current one, and the entry that its own hides.
    chain: Vec<(Term, Option<Term>)>,
    entries: FxHashMap<(Form, u32), Term>,
}

impl Scopes {
    /// Whether a name is free in a phrase. A constant is in an environment only if it has an entry.
    pub fn mentions(&mut self, heap: &mut Heap, phrase: Term, name: Term) -> bool {
        let is_constant = heap.free(name).is_empty();
        match is_constant && heap.grammar.is_environment(heap.grammar[heap.form(phrase)].sort) {
            true => self.find(heap, phrase, name).is_some(),
            false => heap.occurs(name, phrase),
        }
    }

    /// The last entry for a name.
    pub fn find(&mut self, heap: &mut Heap, environment: Term, name: Term) -> Option<Term> {
        let key = |name| (heap.form(name), heap.identity(name));
        let identity = |entry| heap.subject(entry).map_or((Form::HOLE, 0), key);
        let (wanted, mut entries) = (key(name), heap.entries(environment));
        let near = entries.by_ref().take(NEAR).find(|&it| identity(it) == wanted);
        if near.is_some() || entries.next().is_none() {
            return near;
        }
        drop(entries);
        let scope = self.0.entry(heap.form(environment)).or_default();
        let (mut missing, mut rest) = (Vec::new(), environment);
        // A node comes after its parts, so the later of two is not on the other's chain.
        loop {
            match scope.chain.last() {
                Some(&(last, _)) if last == rest => break,
                Some(&(last, hidden)) if last > rest || heap.arity(rest) != 2 => {
                    scope.chain.pop();
                    match hidden {
                        Some(entry) => scope.entries.insert(identity(entry), entry),
                        None => scope.entries.remove(&identity(heap.part(last, 1))),
                    };
                }
                _ if heap.arity(rest) != 2 => break,
                _ => {
                    missing.push(rest);
                    rest = heap.part(rest, 0);
                }
            }
        }
        for &node in missing.iter().rev() {
            let entry = heap.part(node, 1);
            scope.chain.push((node, scope.entries.insert(identity(entry), entry)));
        }
        heap.allowance -= missing.len() as i64;
        scope.entries.get(&wanted).copied()
    }
}
