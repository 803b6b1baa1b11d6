//! Where a bound variable occurs, which decides whether `μα. τ` is well-founded (the thesis,
//! Figure 5.2).

use super::store::Store;
use super::types::*;
use crate::deep;
use rustc_hash::FxHashMap;

/// The worst place in which a variable occurs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Occurrence {
    Absent,
    /// Under an arrow, a product, a sum or a Π.
    Guarded,
    Unguarded,
    /// Inside a kind or a proposition.
    Logical,
}

/// Finds occurrences, and remembers them, since types are shared.
#[derive(Default)]
pub struct Occurrences(FxHashMap<(Part, u32), Occurrence>);

impl Occurrences {
    /// Whether the body of a μ is well-founded in the variable that the μ binds.
    pub fn is_well_founded(&mut self, store: &Store, body: Type) -> bool {
        self.find(store, body.into(), 0) <= Occurrence::Guarded
    }

    pub fn find(&mut self, store: &Store, part: Part, index: u32) -> Occurrence {
        if store.summary(part).loose <= index {
            return Occurrence::Absent;
        }
        if let Some(&known) = self.0.get(&(part, index)) {
            return known;
        }
        let occurrence = deep(|| match part {
            Part::Type(ty) => self.in_type(store, ty, index),
            _ => self.in_children(store, part, index).under(Occurrence::Logical),
        });
        self.0.insert((part, index), occurrence);
        occurrence
    }

    fn in_type(&mut self, store: &Store, ty: Type, index: u32) -> Occurrence {
        match store[ty] {
            TypeNode::Bound(other) if other == index => Occurrence::Unguarded,
            TypeNode::Function(..)
            | TypeNode::Product(..)
            | TypeNode::Sum(..)
            | TypeNode::Pi(..) => {
                self.in_children(store, ty.into(), index).under(Occurrence::Guarded)
            }
            TypeNode::Named(abbreviation, arguments) => {
                let body = store[abbreviation].body.into();
                let arguments = store.arguments(arguments).into_iter().rev().zip(0..);
                let each = arguments.map(|(argument, parameter)| {
                    self.find(store, argument.into(), index)
                        .under(self.find(store, body, parameter))
                });
                each.max().unwrap_or(Occurrence::Absent)
            }
            _ => self.in_children(store, ty.into(), index),
        }
    }

    fn in_children(&mut self, store: &Store, part: Part, index: u32) -> Occurrence {
        let children = store.children(part);
        let each = children.map(|(child, binders)| self.find(store, child, index + binders));
        each.max().unwrap_or(Occurrence::Absent)
    }
}

impl Occurrence {
    /// This occurrence, in a part that is itself in the place `outer`.
    fn under(self, outer: Occurrence) -> Occurrence {
        match (self.min(outer), self.max(outer)) {
            (Occurrence::Absent, _) => Occurrence::Absent,
            (_, Occurrence::Logical) => Occurrence::Logical,
            (best, _) => best,
        }
    }
}
