//! The bound or the constraint of a quantifier, which the store keeps as a refined kind.

use super::{Feature, Fragment};
use crate::syntax::*;

/// What a binder asks of its variable, which is index 0 in a bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    None,
    /// `α ▷ τ`.
    Upper(Type),
    /// `α ◁ τ`.
    Lower(Type),
    /// Any other constraint, or several variables at once.
    Other,
}

impl Bound {
    pub fn of(store: &Store, kind: Kind) -> Bound {
        let fact = match store[kind] {
            KindNode::Star => return Bound::None,
            KindNode::Refine(_, Kind::STAR, fact) => store[fact],
            _ => return Bound::Other,
        };
        let is_itself = |ty: Type| store[ty] == TypeNode::Bound(0);
        match fact {
            PropositionNode::Coerces { binders: 0, from, to } if is_itself(from) => {
                Bound::Upper(to)
            }
            PropositionNode::Coerces { binders: 0, from, to } if is_itself(to) => {
                Bound::Lower(from)
            }
            _ => Bound::Other,
        }
    }
}

impl Fragment {
    /// The bound that a plain `∀α` has.
    fn trivial_bound(self) -> Bound {
        match self.has(Feature::Polymorphism) {
            false if self.has(Feature::UpperBounds) => Bound::Upper(Type::TOP),
            false if self.has(Feature::LowerBounds) => Bound::Lower(Type::BOTTOM),
            _ => Bound::None,
        }
    }

    /// The kind of a plain `∀α`.
    pub fn plain_kind(self, store: &mut Store, name: Name) -> Kind {
        let itself = store.ty(TypeNode::Bound(0));
        let fact = match self.trivial_bound() {
            Bound::Upper(bound) => store.coerces(itself, bound),
            Bound::Lower(bound) => store.coerces(bound, itself),
            Bound::None | Bound::Other => return Kind::STAR,
        };
        store.kind(KindNode::Refine(name, Kind::STAR, fact))
    }

    pub fn is_plain(self, store: &Store, kind: Kind) -> bool {
        Bound::of(store, kind) == self.trivial_bound()
    }
}

/// The coercions that a conjunction states, from left to right.
pub fn conjuncts(store: &Store, constraint: Proposition) -> Vec<(Type, Type)> {
    let (mut conjuncts, mut pending) = (Vec::new(), vec![constraint]);
    while let Some(constraint) = pending.pop() {
        match store[constraint] {
            PropositionNode::And(left, right) => pending.extend([right, left]),
            PropositionNode::Coerces { from, to, .. } => conjuncts.push((from, to)),
            _ => {}
        }
    }
    conjuncts
}
