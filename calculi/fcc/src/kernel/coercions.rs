//! `Γ ⊢ (Σ ⊢ τ) ▷ σ`.
//!
//! Each Σ records proofs that its kinds are inhabited. Those of CoerTrans, CoerArr, CoerProd and
//! CoerSum are not checked here, since they are not premises and nothing here reads them:
//!
//! - `Γ ⊢ ∃Σ` holds of every coercion that is accepted, by induction. CoerGen, CoerDrop, CoerProp
//!   and CoerPi check it, with no coinductive assumption. The four others take the variables and
//!   kinds of Σ from premises, each checked in Γ extended by at most the part of Σ before its own.
//! - A recorded proof is read only to learn what a variable rests on. TermCoerce does so for the
//!   Σ of its whole coercion, and checks those proofs first, whichever rule recorded them. Any
//!   valid one will do: a kind that is inhabited without φ leaks nothing when φ is hidden.
//!
//! A pass may copy a recorded proof into a premise, but then its output is checked in turn.

use super::context::Role;
use super::{Kernel, Verdict, Violation, require};
use crate::syntax::*;
use kit::deep;
use smallvec::SmallVec;

/// The conclusion of a rule: Σ, τ and σ.
#[derive(Clone, Copy)]
struct Goal<'a> {
    bindings: &'a [Binding],
    from: Type,
    to: Type,
}

impl<'a> Kernel<'a> {
    /// Checks a derivation, and returns its last step.
    pub(super) fn coercion(&mut self, coercion: Coercion) -> Verdict<CoercionStep> {
        let check = |kernel: &mut Self| {
            let mut left_to_check = Some(coercion);
            while let Some(coercion) = left_to_check {
                left_to_check = kernel.coercion_step(coercion)?;
            }
            Ok(kernel.nodes[coercion])
        };
        deep(|| self.scoped(check))
    }

    /// Checks one rule. The congruences return their last premise instead of recursing on it, so
    /// that a long `τ₁ → τ₂ → …` keeps the stack small enough for the processor's cache.
    fn coercion_step(&mut self, coercion: Coercion) -> Verdict<Option<Coercion>> {
        let step = self.nodes[coercion];
        let rule = Rule::of_coercion(self.store, step);
        let goal = self.goal(coercion);
        require(rule.belongs_to(self.stage), Violation::Foreign)
            .and_then(|()| self.has_kind_star(goal.to))
            .and_then(|()| self.under(goal.bindings, |kernel| kernel.has_kind_star(goal.from)))
            .and_then(|()| self.coercion_rule(step.node, goal))
            .map_err(|fault| fault.within(rule))
    }

    /// Checks that a proposition says what a coercion concludes.
    pub(super) fn states(&mut self, proposition: Proposition, coercion: Coercion) -> Verdict {
        self.states_goal(proposition, self.goal(coercion))
    }

    fn goal(&self, coercion: Coercion) -> Goal<'a> {
        let CoercionStep { from, to, .. } = self.nodes[coercion];
        Goal { bindings: self.nodes.bound_by(coercion), from, to }
    }

    /// Whatever a rule binds stays in the context until its last premise is checked.
    fn coercion_rule(&mut self, node: CoercionNode, goal: Goal) -> Verdict<Option<Coercion>> {
        use CoercionNode::*;
        if matches!(node, Refl | Weak(_) | Inst(_) | Fold | Unfold | Top | Bot | Wit(..)) {
            require(goal.bindings.is_empty(), Violation::Bindings)?;
        }
        let verdict = match node {
            Arr(domain, codomain) => return self.coer_arr(domain, codomain, goal),
            Prod(left, right) => return self.coer_prod_or_sum(Self::as_product, left, right, goal),
            Sum(left, right) => return self.coer_prod_or_sum(Self::as_sum, left, right, goal),
            Refl => self.same(goal.from, goal.to),
            Trans(first, second) => self.coer_trans(first, second, goal),
            Weak(inner) => self.coer_weak(inner, goal),
            Drop => self.coer_drop(goal),
            Prop(proof) => self.coer_prop(proof, goal),
            Gen => self.coer_gen(goal),
            Inst(arguments) => self.coer_inst(&self.nodes.arguments[arguments], goal),
            Fold => self.unrolls(goal.to, goal.from),
            Unfold => self.unrolls(goal.from, goal.to),
            Top => self.same(goal.to, Type::TOP),
            Bot => self.same(goal.from, Type::BOTTOM),
            Wit(name, proof) => self.coer_wit(name, proof, goal),
            Pi(variable, argument, body) => self.coer_pi(variable, argument, body, goal),
        };
        verdict.and(Ok(None))
    }

    fn coer_trans(&mut self, first: Coercion, second: Coercion, goal: Goal) -> Verdict {
        let split = goal.bindings.split_at_checked(self.nodes[second].bindings.len());
        let (outer, inner) = split.ok_or(Violation::Bindings)?;
        let middle = self.nodes[second].from;
        self.derives(second, Goal { bindings: outer, from: middle, to: goal.to })?;
        self.bind_all(outer)?;
        self.derives(first, Goal { bindings: inner, from: goal.from, to: middle })
    }

    /// Σ is not free in τ, since τ is well-formed without it.
    fn coer_weak(&mut self, inner: Coercion, goal: Goal) -> Verdict {
        self.derives(inner, Goal { bindings: self.nodes.bound_by(inner), ..goal })
    }

    fn coer_drop(&mut self, goal: Goal) -> Verdict {
        self.same(goal.from, goal.to)?;
        self.bind_inhabited(goal.bindings)
    }

    fn coer_prop(&mut self, proof: Proof, goal: Goal) -> Verdict {
        self.proof(proof)?;
        self.states_goal(self.nodes[proof].proposition, goal)?;
        self.bind_inhabited(goal.bindings)
    }

    fn coer_gen(&mut self, goal: Goal) -> Verdict {
        require(!goal.bindings.is_empty(), Violation::Bindings)?;
        self.quantifies(goal.to, goal)?;
        self.bind_inhabited(goal.bindings)
    }

    fn coer_inst(&mut self, arguments: &[Kinded], goal: Goal) -> Verdict {
        require(!arguments.is_empty(), Violation::Shape)?;
        let mut types = SmallVec::<[Type; 4]>::new();
        let mut rest = goal.from;
        for &argument in arguments {
            let (kind, body) = self.as_forall(rest)?;
            let kind = self.store.open(kind, &types);
            self.has_kind(argument, kind)?;
            types.push(argument.ty);
            rest = body;
        }
        let instance = self.store.open(rest, &types);
        self.same(goal.to, instance)
    }

    fn coer_arr(
        &mut self,
        domain: Coercion,
        codomain: Coercion,
        goal: Goal,
    ) -> Verdict<Option<Coercion>> {
        let TypeNode::Function(arrow, new_domain, to) = self.store.view(goal.to) else {
            return Err(Violation::Shape.into());
        };
        let (old_domain, from) = self.as_function(arrow, goal.from)?;
        self.context.guard();
        let backwards = Goal { bindings: &[], from: new_domain, to: old_domain };
        self.under(goal.bindings, |kernel| kernel.derives(domain, backwards))?;
        self.concludes(codomain, Goal { from, to, ..goal }).and(Ok(Some(codomain)))
    }

    fn coer_prod_or_sum(
        &mut self,
        halves: fn(&mut Self, Type) -> Verdict<(Type, Type)>,
        left: Coercion,
        right: Coercion,
        goal: Goal,
    ) -> Verdict<Option<Coercion>> {
        let (from, to) = (halves(self, goal.from)?, halves(self, goal.to)?);
        self.context.guard();
        self.derives(left, Goal { from: from.0, to: to.0, ..goal })?;
        self.concludes(right, Goal { from: from.1, to: to.1, ..goal }).and(Ok(Some(right)))
    }

    /// CoerFold and CoerUnfold.
    fn unrolls(&mut self, recursive: Type, unrolled: Type) -> Verdict {
        let needed = self.families.unroll(self.store, recursive).ok_or(Violation::Shape)?;
        self.same(unrolled, needed)
    }

    fn coer_wit(&mut self, name: Hypothesis, proof: Proof, goal: Goal) -> Verdict {
        let (given, needed) = (self.as_witness(goal.from)?, self.as_witness(goal.to)?);
        self.context.bind_hypothesis(name, given, Role::Assumed)?;
        self.proves_inductively(proof, needed)
    }

    fn coer_pi(
        &mut self,
        variable: TypeVariable,
        argument: Kinded,
        body: Coercion,
        goal: Goal,
    ) -> Verdict {
        let ((old_kind, from), (new_kind, to)) = (self.as_pi(goal.from)?, self.as_pi(goal.to)?);
        // Without α, whose kind may be empty: the thesis, §5.5, has the exploit.
        self.scoped(|kernel| kernel.bind_inhabited(goal.bindings))?;
        self.bind_type(variable, new_kind)?;
        self.under(goal.bindings, |kernel| kernel.has_kind(argument, old_kind))?;
        let (from, to) = (self.store.open(from, &[argument.ty]), self.store.open_at(to, variable));
        self.context.guard();
        self.derives(body, Goal { from, to, ..goal })
    }

    /// Checks a premise, and that it concludes `goal`.
    fn derives(&mut self, premise: Coercion, goal: Goal) -> Verdict {
        self.coercion(premise)?;
        self.concludes(premise, goal)
    }

    fn concludes(&mut self, premise: Coercion, goal: Goal) -> Verdict {
        let found = self.goal(premise);
        require(found.bindings.len() == goal.bindings.len(), Violation::Bindings)?;
        for (found, needed) in found.bindings.iter().zip(goal.bindings) {
            require(found.variable == needed.variable, Violation::Bindings)?;
            self.same(found.kind, needed.kind)?;
        }
        self.same(found.from, goal.from)?;
        self.same(found.to, goal.to)
    }

    fn states_goal(&mut self, proposition: Proposition, goal: Goal) -> Verdict {
        let PropositionNode::Coerces { binders, from, to } = self.store[proposition] else {
            return Err(Violation::Shape.into());
        };
        require(binders as usize == goal.bindings.len(), Violation::Bindings)?;
        self.quantifies(from, goal)?;
        self.same(goal.to, to)
    }

    /// Checks that a type is `∀Σ. τ`, for the Σ and τ of `goal`.
    fn quantifies(&mut self, mut rest: Type, goal: Goal) -> Verdict {
        let mut variables = SmallVec::<[Type; 4]>::new();
        for binding in goal.bindings {
            let (kind, body) = self.as_forall(rest)?;
            let kind = self.store.open(kind, &variables);
            self.same(binding.kind, kind)?;
            variables.push(self.store.free(binding.variable));
            rest = body;
        }
        let body = self.store.open(rest, &variables);
        self.same(goal.from, body)
    }

    fn under(
        &mut self,
        bindings: &[Binding],
        premise: impl FnOnce(&mut Self) -> Verdict,
    ) -> Verdict {
        self.scoped(|kernel| kernel.bind_all(bindings).and_then(|()| premise(kernel)))
    }
}
