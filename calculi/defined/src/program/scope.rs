//! What the names of a program stand for.

use crate::grammar::{Form, Grammar, SortId};
use crate::term::Term;
use kit::diagnostic::Span;
use kit::names::Name;
use rustc_hash::FxHashMap;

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
}

impl Grammar {
    /// The sort in which the declared names of a class must differ from all others.
    pub(super) fn namespace(&self, class: Form) -> SortId {
        let mut shared = self.term.into_iter().chain(self.ty);
        shared.find(|&it| self.has(it, class)).unwrap_or(self[class].sort)
    }
}
