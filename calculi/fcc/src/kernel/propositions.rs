//! `Γ ⊢ P`.

use super::context::Role;
use super::{Kernel, Verdict, Violation, require};
use crate::syntax::*;
use kit::deep;

impl Kernel<'_> {
    /// Checks that a derivation proves the proposition that it records.
    pub(super) fn proof(&mut self, proof: Proof) -> Verdict {
        let ProofStep { node, proposition } = self.nodes[proof];
        let rule = Rule::of_proof(node).ok_or(Violation::Omitted)?;
        require(rule.belongs_to(self.stage), Violation::Foreign)
            .and_then(|()| self.well_formed(proposition))
            .and_then(|_| deep(|| self.scoped(|kernel| kernel.proof_rule(node, proposition))))
            .map_err(|fault| fault.within(rule))
    }

    pub(super) fn proves(&mut self, proof: Proof, needed: Proposition) -> Verdict {
        self.proof(proof)?;
        self.same(self.nodes[proof].proposition, needed)
    }

    /// Checks a premise into which no coinductive assumption is carried.
    pub(super) fn proves_inductively(&mut self, proof: Proof, needed: Proposition) -> Verdict {
        self.scoped(|kernel| {
            kernel.context.forget_coinduction();
            kernel.proves(proof, needed)
        })
    }

    /// Whatever a rule binds stays in the context until the rule returns.
    fn proof_rule(&mut self, node: ProofNode, goal: Proposition) -> Verdict {
        match node {
            ProofNode::Omitted => Err(Violation::Omitted.into()),
            ProofNode::Var(name) => self.prop_var(name, goal),
            ProofNode::Res(variable) => self.prop_res(variable, goal),
            ProofNode::Lemma(name) => self.prop_lemma(name, goal),
            ProofNode::True => self.same(goal, Proposition::TRUE),
            ProofNode::Pair(left, right) => self.prop_pair(left, right, goal),
            ProofNode::Proj(side, both) => self.prop_proj(side, both, goal),
            ProofNode::Gen(variable, body) => self.prop_gen(variable, body, goal),
            ProofNode::Inst(general, argument) => self.prop_inst(general, argument, goal),
            ProofNode::Exi(inhabitant) => self.prop_exi(inhabitant, goal),
            ProofNode::Str(binding, body) => self.prop_str(binding, body, goal),
            ProofNode::Coer(coercion) => self.prop_coer(coercion, goal),
            ProofNode::Fix(name, body) => self.prop_fix(name, body, goal),
            ProofNode::Coind(name) => self.prop_coind(name, goal),
        }
    }

    fn prop_var(&mut self, name: Hypothesis, goal: Proposition) -> Verdict {
        self.context.depend_on(Premise::Hypothesis(name));
        self.same(goal, self.context.assumed(name)?)
    }

    fn prop_res(&mut self, variable: TypeVariable, goal: Proposition) -> Verdict {
        let (kind, ty) = (self.context.kind(variable)?, self.store.free(variable));
        self.context.depend_on(Premise::Facts(variable));
        let facts = self.store.facts(kind, ty);
        self.same(goal, facts)
    }

    fn prop_lemma(&mut self, name: Hypothesis, goal: Proposition) -> Verdict {
        let (statement, role) = self.context.hypothesis(name)?;
        require(role == Role::Lemma, Violation::Unbound)?;
        self.same(goal, statement)
    }

    fn prop_pair(&mut self, left: Proof, right: Proof, goal: Proposition) -> Verdict {
        let PropositionNode::And(first, second) = self.store[goal] else {
            return Err(Violation::Shape.into());
        };
        self.proves(left, first)?;
        self.proves(right, second)
    }

    fn prop_proj(&mut self, side: Side, both: Proof, goal: Proposition) -> Verdict {
        self.proof(both)?;
        let PropositionNode::And(left, right) = self.store[self.nodes[both].proposition] else {
            return Err(Violation::Shape.into());
        };
        self.same(goal, side.pick(left, right))
    }

    fn prop_gen(&mut self, variable: TypeVariable, body: Proof, goal: Proposition) -> Verdict {
        let PropositionNode::Forall(_, kind, claim) = self.store[goal] else {
            return Err(Violation::Shape.into());
        };
        self.bind_type(variable, kind)?;
        let claim = self.store.open_at(claim, variable);
        self.proves(body, claim)
    }

    fn prop_inst(&mut self, general: Proof, argument: Kinded, goal: Proposition) -> Verdict {
        self.proof(general)?;
        let PropositionNode::Forall(_, kind, claim) = self.store[self.nodes[general].proposition]
        else {
            return Err(Violation::Shape.into());
        };
        self.has_kind(argument, kind)?;
        let instance = self.store.open(claim, &[argument.ty]);
        self.same(goal, instance)
    }

    fn prop_exi(&mut self, inhabitant: Kinded, goal: Proposition) -> Verdict {
        let PropositionNode::Exists(kind) = self.store[goal] else {
            return Err(Violation::Shape.into());
        };
        self.has_kind(inhabitant, kind)
    }

    /// α is not free in the goal, since the goal is well-formed without it.
    fn prop_str(&mut self, binding: Binding, body: Proof, goal: Proposition) -> Verdict {
        self.bind_inhabited(&[binding])?;
        self.proves(body, goal)
    }

    fn prop_coer(&mut self, coercion: Coercion, goal: Proposition) -> Verdict {
        self.coercion(coercion)?;
        self.states(goal, coercion)
    }

    fn prop_fix(&mut self, name: Hypothesis, body: Proof, goal: Proposition) -> Verdict {
        self.context.assume_coinductively(name, goal)?;
        self.proves(body, goal)
    }

    fn prop_coind(&mut self, name: Hypothesis, goal: Proposition) -> Verdict {
        let (assumption, Role::Coinductive(depth)) = self.context.hypothesis(name)? else {
            return Err(Violation::Unbound.into());
        };
        require(self.context.is_usable(depth), Violation::Unguarded)?;
        self.same(goal, assumption)
    }
}
