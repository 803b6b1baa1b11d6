//! Algorithmic subtyping, as in F<:. The heads of the two types choose the one rule to try, so it
//! never goes back, and a failure means that F<: has no derivation.

use super::chains::Destination;
use super::coercions::Reach;
use super::facts::{Instance, Key};
use super::*;

impl Elaborator<'_> {
    /// Reaches a goal with algorithmic subtyping for each coercion in it.
    pub(super) fn decide(&mut self, goal: Goal, licence: Licence) -> Result<Evidence, Stop> {
        self.start_search(goal, licence);
        let found = self.attempt(|this| this.algorithmically(|this| this.reach(goal)));
        found.ok_or(if self.search.steps == 0 { Stop::OutOfBudget } else { Stop::NoProof })
    }

    pub(super) fn algorithmically<T>(&mut self, search: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.search.is_algorithmic, true);
        let found = search(self);
        self.search.is_algorithmic = outer;
        found
    }

    /// `from ▷ to`, where the two differ.
    pub(super) fn subtype(&mut self, from: Type, to: Type) -> Option<Coercion> {
        use TypeNode::{Forall, Project, Variable};
        let is_extreme = self.head(to) == Type::TOP || self.head(from) == Type::BOTTOM;
        match (self.view(from), self.view(to)) {
            _ if is_extreme => self.structural(Reach::Structure, from, to),
            _ if self.is_unknown(to) && self.prefers_instance(from) => None,
            _ if self.is_unknown(from) || self.is_unknown(to) => {
                self.unify(from, to).then(|| self.reflexive(from, to))
            }
            (Variable(_) | Project(..), _) => self.forgetting_paths(|this| {
                let destination = Destination::Type(this.head(to));
                let promotion = this.promotion(from, destination)?;
                let rest = this.coerce(this.build.nodes[promotion].to, to)?;
                Some(this.build.coer_trans(promotion, rest))
            }),
            (Forall(_, old, _), Forall(_, new, _)) => {
                let may_differ = self.allows(fragment::Feature::BoundSubtyping)
                    && self.build.store.skeleton(old) == self.build.store.skeleton(new);
                (may_differ || self.unify(old, new)).then_some(())?;
                self.sub_congr(from, to)
            }
            (Forall(..), _) | (_, Forall(..)) => None,
            _ => self.structural(Reach::Structure, from, to),
        }
    }

    /// The coercion from a variable to its bound, unless that has been taken on the way here.
    pub(super) fn promotion(&mut self, from: Type, to: Destination) -> Option<Coercion> {
        let head = self.head(from);
        let own = match self.build.store[head] {
            TypeNode::Variable(variable) => Some(Premise::Facts(variable)),
            TypeNode::Project(..) => None,
            _ => return None,
        };
        let mut bound = |must_be_own: bool| {
            self.with_facts(Key::FromAtom(head), |this, fact| {
                let is_fit =
                    !this.is_quantified(fact) && (!must_be_own || this.premise(fact) == own);
                let Instance { proof, .. } = is_fit.then(|| this.instance(fact))??;
                Some((fact, this.as_coercion(Evidence::Proof(proof))))
            })
        };
        let (fact, coercion) = bound(true).or_else(|| bound(false))?;
        self.is_new_path(fact, to).then_some(coercion)
    }
}
