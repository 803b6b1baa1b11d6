//! Proofs that a kind is inhabited.

use super::facts::Key;
use super::*;
use crate::fragment::bounds::Bound;

/// How many tuples of candidates are tried, and how many variables are candidates.
const TUPLES: usize = 4_096;
const VARIABLES: usize = 24;

impl Elaborator<'_> {
    /// `Γ ⊢ ∃κ`.
    pub(super) fn inhabit(&mut self, kind: Kind) -> Option<Proof> {
        if let Some(proof) = self.plainly_inhabited(kind) {
            return Some(proof);
        }
        // What a variable rests on is read off this proof, so it must have no holes.
        let postpones = std::mem::take(&mut self.search.licence.postpones);
        let found = self.inductively(|this| {
            let goal = this.build.store.proposition(PropositionNode::Exists(kind));
            this.inhabited_by(kind, |_| Type::TOP)
                .or_else(|| this.inhabited_by(kind, |_| Type::BOTTOM))
                .or_else(|| this.inhabited_by(kind, Self::unknown))
                .or_else(|| this.matching(Key::Exists, goal))
                .or_else(|| this.inhabited_by_candidates(kind))
        });
        self.search.licence.postpones = postpones;
        found
    }

    /// The proof for a skeleton or, after the first manner, for a bound. It needs no search.
    pub(in crate::elaborate) fn plainly_inhabited(&mut self, kind: Kind) -> Option<Proof> {
        let skeleton = self.build.store.skeleton(kind);
        let ty = match Bound::of(self.build.store, kind) {
            _ if skeleton == self.unbounded(kind) => self.build.store.default_type(skeleton),
            Bound::Upper(_) if !self.is_in(Manner::Inferring) => Type::BOTTOM,
            Bound::Lower(_) if !self.is_in(Manner::Inferring) => Type::TOP,
            _ => return None,
        };
        let inhabitant = self.within_trivial_bound(ty, kind);
        Some(self.build.inhabited(kind, inhabitant))
    }

    fn inhabited_by(
        &mut self,
        kind: Kind,
        mut leaf: impl FnMut(&mut Self) -> Type,
    ) -> Option<Proof> {
        self.attempt(|this| {
            let ty = this.fill(kind, &mut leaf);
            let inhabitant = this.kinded(ty, kind)?;
            Some(this.build.inhabited(kind, inhabitant))
        })
    }

    /// Tries tuples of `⊤`, `⊥`, unknowns, the kind's bounds and the variables in scope.
    fn inhabited_by_candidates(&mut self, kind: Kind) -> Option<Proof> {
        let mut candidates = vec![None, Some(Type::TOP), Some(Type::BOTTOM)];
        self.collect_bounds(kind.into(), false, &mut candidates);
        let variables = self.scope.nearest().into_iter().filter_map(|entry| match entry {
            Entry::Type(variable, _) => Some(variable),
            _ => None,
        });
        let skeleton = self.build.store.skeleton(kind);
        for variable in variables.take(VARIABLES) {
            let (ty, own) = (self.build.store.free(variable), self.build.store[variable].skeleton);
            if own == skeleton
                && let Some(inhabitant) = self.attempt(|this| this.kinded(ty, kind))
            {
                return Some(self.build.inhabited(kind, inhabitant));
            }
            self.collect_components(ty, own, &mut candidates);
        }
        for tuple in 0..TUPLES {
            // The digits of `tuple` choose the components.
            let mut digits = tuple;
            let found = self.inhabited_by(kind, |this| {
                let candidate = candidates[digits % candidates.len()];
                digits /= candidates.len();
                candidate.unwrap_or_else(|| this.unknown())
            });
            if found.is_some() || digits > 0 {
                return found;
            }
        }
        None
    }

    /// The types that a kind compares its variable with. A bound that mentions the variable, as
    /// in `a ≡ Int → a`, gives its fixed point, if index 0 `is_star`.
    fn collect_bounds(&mut self, part: Part, is_star: bool, bounds: &mut Vec<Option<Type>>) {
        let store = &mut *self.build.store;
        let Part::Type(ty) = part else {
            let is_star = match part {
                Part::Kind(kind) => store.skeleton(kind) == Kind::STAR,
                Part::Proposition(it) => {
                    is_star && !matches!(store[it], PropositionNode::Forall(..))
                }
                Part::Type(_) => is_star,
            };
            let children = store.children(part);
            return deep(|| {
                children.for_each(|(child, _)| self.collect_bounds(child, is_star, bounds))
            });
        };
        let bound = match store.summary(ty).loose {
            0 => ty,
            1 if is_star && self.occurrences.is_well_founded(store, ty) => {
                let name = store.names.intern("r");
                store.ty(TypeNode::Mu(name, ty))
            }
            _ => return,
        };
        if bounds.len() < VARIABLES && !bounds.contains(&Some(bound)) {
            bounds.push(Some(bound));
        }
    }

    fn collect_components(&mut self, ty: Type, skeleton: Kind, components: &mut Vec<Option<Type>>) {
        match self.build.store[skeleton] {
            KindNode::Star => components.push(Some(ty)),
            KindNode::Product(left, right) => {
                for side in Side::BOTH {
                    let half = self.build.store.ty(TypeNode::Project(side, ty));
                    deep(|| self.collect_components(half, side.pick(left, right), components));
                }
            }
            KindNode::One | KindNode::Refine(..) => {}
        }
    }
}
