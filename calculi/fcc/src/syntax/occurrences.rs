//! Where a bound variable occurs, which decides whether `μα. τ` is well-founded (the thesis,
//! Figure 5.2).

use super::store::Store;
use super::types::*;
use kit::deep;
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
pub struct Occurrences {
    found: FxHashMap<(Part, u32), Occurrence>,
    exposed: FxHashMap<Type, Exposed>,
}

/// Bounds on the loose indices of a type, like [`Summary::loose`]. They serve for every index at
/// once, which keeps nested μs linear.
#[derive(Clone, Copy, Default)]
struct Exposed {
    /// On those that may be unguarded.
    unguarded: u32,
    /// On those that may be inside a kind or a proposition.
    logical: u32,
}

impl Occurrences {
    /// Whether the body of a μ is well-founded in the variable that the μ binds.
    pub fn is_well_founded(&mut self, store: &mut Store, body: Type) -> bool {
        let Exposed { unguarded, logical } = self.exposed(store, body.into());
        unguarded.max(logical) == 0 || self.find(store, body.into(), 0) <= Occurrence::Guarded
    }

    fn exposed(&mut self, store: &Store, part: Part) -> Exposed {
        let loose = store.summary(part).loose;
        let anywhere = Exposed { unguarded: loose, logical: loose };
        let (Part::Type(ty), 1..) = (part, loose) else { return anywhere };
        if let Some(&known) = self.exposed.get(&ty) {
            return known;
        }
        let mut exposed = Exposed::default();
        for (child, binders) in store.children(part) {
            let inner = deep(|| self.exposed(store, child));
            exposed.unguarded = exposed.unguarded.max(inner.unguarded.saturating_sub(binders));
            exposed.logical = exposed.logical.max(inner.logical.saturating_sub(binders));
        }
        match store[ty] {
            TypeNode::Bound(_) => exposed.unguarded = loose,
            TypeNode::Named(..) => exposed = anywhere,
            node if guards(node) => exposed.unguarded = 0,
            _ => {}
        }
        self.exposed.insert(ty, exposed);
        exposed
    }

    pub fn find(&mut self, store: &mut Store, part: Part, index: u32) -> Occurrence {
        if store.summary(part).loose <= index {
            return Occurrence::Absent;
        }
        if let Some(&known) = self.found.get(&(part, index)) {
            return known;
        }
        if !store.may_visit() {
            return Occurrence::Logical;
        }
        let occurrence = deep(|| match part {
            Part::Type(ty) => self.in_type(store, ty, index),
            _ => self.in_children(store, part, index).under(Occurrence::Logical),
        });
        self.found.insert((part, index), occurrence);
        occurrence
    }

    fn in_type(&mut self, store: &mut Store, ty: Type, index: u32) -> Occurrence {
        let node = store[ty];
        match node {
            TypeNode::Bound(other) if other == index => Occurrence::Unguarded,
            _ if guards(node) => {
                self.in_children(store, ty.into(), index).under(Occurrence::Guarded)
            }
            // Which half of a pair is kept shows only in the expansion.
            TypeNode::Named(abbreviation, arguments)
                if store[abbreviation].parameters.iter().any(|&(_, kind)| kind != Kind::STAR) =>
            {
                let body = store.unfold(abbreviation, arguments);
                self.find(store, body.into(), index)
            }
            TypeNode::Project(..) if store.head(ty) != ty => {
                let half = store.head(ty);
                self.find(store, half.into(), index)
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

    fn in_children(&mut self, store: &mut Store, part: Part, index: u32) -> Occurrence {
        let children = store.children(part);
        let each = children.map(|(child, binders)| self.find(store, child, index + binders));
        each.max().unwrap_or(Occurrence::Absent)
    }
}

fn guards(node: TypeNode) -> bool {
    use TypeNode::*;
    matches!(node, Function(..) | Product(..) | Sum(..) | Pi(..))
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
