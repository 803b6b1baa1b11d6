//! What the names of a program stand for.

use crate::grammar::{Form, Grammar, SortId};
use crate::term::{Heap, Term};
use kit::diagnostic::Span;
use kit::names::Name;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

#[derive(Default)]
pub struct Scope {
    /// The innermost binder of each spelling and class, and the names of its own declarations.
    pub bound: FxHashMap<(Name, Form), Term>,
    /// The position of each `def`, and of each `type`.
    pub declared: FxHashMap<(Name, bool), usize>,
    /// Where each name was declared, by a declaration of any kind.
    pub places: FxHashMap<(Name, SortId), Span>,
    /// The names that its own declarations have declared.
    pub constants: Vec<Term>,
    /// Where each term was written, in the order of the terms.
    pub spans: Vec<(Term, Span)>,
}

impl Scope {
    pub fn span(&self, term: Term) -> Option<Span> {
        self.spans.binary_search_by_key(&term, |it| it.0).ok().map(|it| self.spans[it].1)
    }

    /// Gives each node that was made inside an expansion the place of the parts that were written.
    pub fn place_parts(&mut self, heap: &Heap, expansion: Term, short: Term) {
        let (mut made, mut pending) = (BTreeSet::new(), heap.parts(expansion));
        while let Some(term) = pending.pop() {
            if term > short && made.insert(term) {
                pending.extend(heap.parts(term));
            }
        }
        for term in made {
            let places = heap.parts(term).into_iter().filter_map(|it| self.span(it));
            let place =
                places.reduce(|a, b| Span { start: a.start.min(b.start), end: a.end.max(b.end) });
            self.spans.extend(place.map(|it| (term, it)));
        }
    }
}

impl Grammar {
    /// The sort in which the declared names of a class must differ from all others.
    pub(super) fn namespace(&self, class: Form) -> SortId {
        let mut shared = self.term.into_iter().chain(self.ty);
        shared.find(|&it| self.has(it, class)).unwrap_or(self[class].sort)
    }
}
