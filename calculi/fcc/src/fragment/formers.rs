//! Which type formers a system has.

use super::bounds::Bound;
use super::{Feature, Fragment};
use crate::syntax::{
    Constant, Kind, Occurrence, Occurrences, Part, PropositionNode, Store, Type, TypeNode,
};
use rustc_hash::FxHashSet;

/// Nothing, or the feature that is missing.
pub type Admission = Result<(), Feature>;

impl Fragment {
    pub fn require(self, feature: Feature) -> Admission {
        if self.has(feature) { Ok(()) } else { Err(feature) }
    }

    /// Judges the outermost former of a type, and not its parts.
    pub fn admit(self, store: &mut Store, occurrences: &mut Occurrences, ty: Type) -> Admission {
        let components = |store: &mut Store, types: &[Type]| {
            types.iter().try_for_each(|&ty| self.admit_component(store, ty))
        };
        match store[ty] {
            TypeNode::Constant(Constant::Top) => self.require(Feature::Top),
            TypeNode::Constant(Constant::Bottom) => self.require(Feature::Bottom),
            TypeNode::Mu(..) | TypeNode::Family(..) => self.require(Feature::Recursion),
            TypeNode::Pi(..) | TypeNode::Witness(_) => Err(Feature::Incoherence),
            TypeNode::Forall(_, kind, _) => self.admit_quantifier(store, occurrences, kind),
            TypeNode::Function(_, left, right)
            | TypeNode::Product(left, right)
            | TypeNode::Sum(left, right) => components(store, &[left, right]),
            TypeNode::Named(..) => self.admit_expansion(store, ty),
            // The variables of one constraint are the components of a tuple.
            TypeNode::Pair(left, right) => {
                self.require(Feature::Constraints).and(components(store, &[left, right]))
            }
            TypeNode::Constant(Constant::Nil) | TypeNode::Project(..) => {
                self.require(Feature::Constraints)
            }
            TypeNode::Constant(_) | TypeNode::Bound(_) | TypeNode::Variable(_) => Ok(()),
        }
    }

    /// Where polymorphism is not first class, a scheme may not be part of a type.
    pub fn admit_component(self, store: &mut Store, ty: Type) -> Admission {
        let is_allowed = self.has(Feature::FirstClass)
            || !self.has_quantifiers()
            || !matches!(store.view(ty), TypeNode::Forall(..));
        if is_allowed { Ok(()) } else { Err(Feature::FirstClass) }
    }

    /// An abbreviation may be given a scheme, unless its expansion makes a component of it.
    fn admit_expansion(self, store: &mut Store, ty: Type) -> Admission {
        if self.has(Feature::FirstClass) {
            return Ok(());
        }
        let TypeNode::Named(_, arguments) = store[ty] else { return Ok(()) };
        // The arguments are judged on their own, and so is a body that is given no scheme.
        let arguments = store.arguments(arguments);
        if arguments.iter().all(|&it| self.admit_component(store, it).is_ok()) {
            return Ok(());
        }
        let mut seen: FxHashSet<_> = arguments.iter().map(|&it| Part::Type(it)).collect();
        let mut pending = vec![Part::Type(ty)];
        while let Some(part) = pending.pop().filter(|_| store.may_visit()) {
            if !seen.insert(part) {
                continue;
            }
            if let Part::Type(ty) = part
                && let TypeNode::Named(abbreviation, arguments) = store[ty]
            {
                pending.push(store.unfold(abbreviation, arguments).into());
                continue;
            }
            components_of(store, part)
                .into_iter()
                .flatten()
                .try_for_each(|it| self.admit_component(store, it))?;
            pending.extend(store.children(part).map(|(child, _)| child));
        }
        Ok(())
    }

    /// Judges the form of a bound or a constraint, and not the types in it.
    pub fn admit_quantifier(
        self,
        store: &mut Store,
        occurrences: &mut Occurrences,
        kind: Kind,
    ) -> Admission {
        let (feature, bound) = match Bound::of(store, kind) {
            _ if self.has(Feature::Constraints) => return Ok(()),
            Bound::None => return self.require(Feature::Polymorphism),
            Bound::Upper(bound) => (Feature::UpperBounds, bound),
            Bound::Lower(bound) => (Feature::LowerBounds, bound),
            Bound::Other => return Err(Feature::Constraints),
        };
        self.require(feature)?;
        match occurrences.find(store, bound.into(), 0) {
            Occurrence::Absent => Ok(()),
            _ => self.require(Feature::RecursiveBounds),
        }
    }

    /// The rules for the solution of a constraint, which may be a recursive type (§5.4.4).
    pub fn for_solutions(self) -> Fragment {
        if self.has(Feature::Constraints) { self.with(Feature::Recursion) } else { self }
    }
}

/// The two types directly inside a part, if they are in places where a scheme may not be.
fn components_of(store: &Store, part: Part) -> Option<[Type; 2]> {
    use TypeNode::{Function, Pair, Product, Sum};
    match part {
        Part::Type(ty) => match store[ty] {
            Function(_, left, right)
            | Product(left, right)
            | Sum(left, right)
            | Pair(left, right) => Some([left, right]),
            _ => None,
        },
        Part::Proposition(proposition) => match store[proposition] {
            PropositionNode::Coerces { from, to, .. } => Some([from, to]),
            _ => None,
        },
        Part::Kind(_) => None,
    }
}
