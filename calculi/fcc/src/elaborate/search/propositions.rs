//! Proofs of propositions.

use super::facts::{Instance, Key};
use super::*;
use crate::elaborate::goals::{Obligation, Task};

impl Elaborator<'_> {
    pub(super) fn prove(&mut self, goal: Proposition) -> Option<Proof> {
        self.step()?;
        if goal == Proposition::TRUE {
            return Some(Proof::TRUE);
        }
        let form = self.build.store[goal];
        if matches!(form, PropositionNode::And(..) | PropositionNode::Forall(..))
            && let Some(proof) = self.known(goal)
        {
            return Some(proof);
        }
        let node = match form {
            PropositionNode::Coerces { binders: 0, from, to } => {
                let coercion = self.as_premise(|this| this.coerce(from, to))?;
                return Some(self.as_proof(Evidence::Coercion(coercion)));
            }
            PropositionNode::Exists(kind) => return self.inhabit(kind),
            PropositionNode::True => ProofNode::True,
            PropositionNode::And(left, right) => {
                deep(|| Some(ProofNode::Pair(self.prove(left)?, self.prove(right)?)))?
            }
            PropositionNode::Forall(name, kind, body) => self.scoped(|this| {
                let variable = this.build.store.type_variable(Naming::source(name), kind);
                this.scope.push(Entry::Type(variable, kind));
                let body = this.build.store.open_at(body, variable);
                Some(ProofNode::Gen(variable, this.prove(body)?))
            })?,
            PropositionNode::Coerces { binders, from, to } => {
                if let Some(proof) = self.matching(Key::FromAnything, goal) {
                    return Some(proof);
                }
                let (bindings, body) =
                    self.scoped(|this| this.skolemize(from, binders as usize))?;
                let (first, rest) =
                    (self.generalization(bindings, body, from), self.coerce(from, to)?);
                ProofNode::Coer(self.build.coer_trans(first, rest))
            }
        };
        Some(self.build.nodes.proof(node, goal))
    }

    /// A fact that is the goal, letter for letter.
    pub(super) fn known(&mut self, goal: Proposition) -> Option<Proof> {
        self.matching(Key::Exactly(goal), goal)
    }

    /// A fact under `key` that unifies with the goal.
    pub(super) fn matching(&mut self, key: Key, goal: Proposition) -> Option<Proof> {
        self.with_facts(key, |this, fact| {
            let Instance { proof, proposition, obligations } = this.instance(fact)?;
            this.unify(proposition, goal).then_some(())?;
            if !obligations.is_empty() {
                this.costly(fact, |this| this.discharge(&obligations))?;
            }
            Some(proof)
        })
    }

    /// `Γ ⊢ τ : κ`.
    pub(super) fn kinded(&mut self, ty: Type, kind: Kind) -> Option<Kinded> {
        let facts = self.build.store.facts(kind, ty);
        Some(Kinded { ty, facts: self.inductively(|this| this.prove(facts))? })
    }

    /// Unknowns of a kind. The proof of their facts is a hole, which is added to `obligations`.
    pub(in crate::elaborate) fn guess(
        &mut self,
        kind: Kind,
        obligations: &mut Vec<Obligation>,
    ) -> Kinded {
        let ty = self.unknown_at(kind);
        match self.build.store.facts(kind, ty) {
            Proposition::TRUE => Kinded::plain(ty),
            _ if self.unbounded(kind) == Kind::STAR => self.within_trivial_bound(ty, kind),
            facts => {
                let hole = self.build.nodes.proof(ProofNode::Omitted, facts);
                obligations.push(Obligation { hole, kind });
                Kinded { ty, facts: hole }
            }
        }
    }

    /// Fills the holes that [`Self::guess`] left, or puts them off if they still have unknowns.
    pub(super) fn discharge(&mut self, obligations: &[Obligation]) -> Option<()> {
        for &obligation @ Obligation { hole, .. } in obligations {
            let facts = self.build.nodes[hole].proposition;
            if self.search.licence.postpones && self.has_unknowns(facts) {
                self.postpone(Task::Facts(obligation), self.build.span);
            } else {
                let proof = self.inductively(|this| this.prove(facts))?;
                self.fill_hole(hole, proof);
            }
        }
        Some(())
    }

    /// PropStr, as a last resort: reaches the goal with a variable for each `∃κ` that is known.
    pub(super) fn reach_by_opening(&mut self, goal: Goal) -> Option<Evidence> {
        let mut existentials = Vec::new();
        self.with_facts(Key::Exists, |this, fact| {
            existentials.extend((!this.is_quantified(fact)).then_some(fact));
            None::<()>
        });
        let claim = match goal {
            _ if existentials.is_empty() => return None,
            Goal::Prove(claim) => claim,
            Goal::Coerce(from, to) => self.build.store.coerces(from, to),
            Goal::Expose(..) => return None,
        };
        self.scoped(|this| {
            let mut bindings = Vec::new();
            for fact in existentials {
                let Instance { proof: inhabited, proposition, .. } = this.instance(fact)?;
                let PropositionNode::Exists(kind) = this.build.store[proposition] else {
                    return None;
                };
                let variable = this.build.fresh_type("u", kind);
                bindings.push(Binding { variable, kind, inhabited });
                this.enter_binding(Binding { variable, kind, inhabited });
            }
            let body = this.prove(claim)?;
            let open = |body, binding| this.build.nodes.proof(ProofNode::Str(binding, body), claim);
            Some(Evidence::Proof(bindings.into_iter().rev().fold(body, open)))
        })
    }
}
