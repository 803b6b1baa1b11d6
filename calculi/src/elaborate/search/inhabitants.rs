//! Proofs that a kind is inhabited.

use super::facts::Key;
use super::*;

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

    /// The proof for a skeleton, which needs no search.
    pub(in crate::elaborate) fn plainly_inhabited(&mut self, kind: Kind) -> Option<Proof> {
        (self.build.store.skeleton(kind) == kind).then(|| {
            let inhabitant = Kinded::plain(self.build.store.default_type(kind));
            self.build.inhabited(kind, inhabitant)
        })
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
        self.collect_bounds(kind.into(), &mut candidates);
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

    fn collect_bounds(&self, part: Part, bounds: &mut Vec<Option<Type>>) {
        let store = &*self.build.store;
        match part {
            Part::Type(ty) if store.summary(ty).loose > 0 || bounds.contains(&Some(ty)) => {}
            Part::Type(ty) => bounds.extend((bounds.len() < VARIABLES).then_some(Some(ty))),
            _ => deep(|| {
                store
                    .children(part)
                    .iter()
                    .for_each(|&(child, _)| self.collect_bounds(child, bounds))
            }),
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
