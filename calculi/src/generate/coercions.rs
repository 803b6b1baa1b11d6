//! Random coercions and proofs.

use super::*;

impl Generator<'_> {
    /// A coercion from `ty` to something.
    pub(super) fn widening(&mut self, ty: Type, depth: u32) -> Coercion {
        let less = depth.saturating_sub(1);
        let found = match if depth == 0 { self.below(2) } else { self.below(10) } {
            0 => None,
            1..=3 => self.by_fact(Side::Left, ty),
            4 => Some(self.build.coercion(CoercionNode::Top, ty, Type::TOP)),
            5 => {
                let naming = self.type_naming();
                let binding = self.scoped(|this| this.bind_inhabited(naming));
                let generalization = self.build.coer_gen(&[binding], ty);
                Some(self.build.coer_weak(generalization))
            }
            6 => {
                let first = self.widening(ty, less);
                let second = self.widening(self.build.nodes[first].to, less);
                Some(self.build.coer_trans(first, second))
            }
            _ => self.structural_widening(ty, less),
        };
        found.unwrap_or_else(|| self.build.coer_refl(ty))
    }

    fn structural_widening(&mut self, ty: Type, depth: u32) -> Option<Coercion> {
        Some(match self.build.store.view(ty) {
            TypeNode::Function(arrow, domain, codomain) => {
                let (domain, codomain) = (self.narrowing(domain), self.widening(codomain, depth));
                self.build.coer_arr(arrow, domain, codomain)
            }
            TypeNode::Product(left, right) => {
                let (left, right) = (self.widening(left, depth), self.widening(right, depth));
                self.build.coer_prod(left, right)
            }
            TypeNode::Sum(left, right) => {
                let (left, right) = (self.widening(left, depth), self.widening(right, depth));
                self.build.coer_sum(left, right)
            }
            TypeNode::Forall(_, kind, _) => {
                let argument = self.inhabitant(kind)?;
                self.build.coer_inst(ty, &[argument])
            }
            TypeNode::Mu(..) => self.unfolding(ty)?,
            TypeNode::Witness(given) => {
                let (hypothesis, proof) =
                    self.scoped(|this| (this.bind_hypothesis(given), this.truth(depth)));
                let to =
                    self.build.store.ty(TypeNode::Witness(self.build.nodes[proof].proposition));
                self.build.coercion(CoercionNode::Wit(hypothesis, proof), ty, to)
            }
            TypeNode::Pi(..) => self.under_pi(ty, |this, body| Some(this.widening(body, depth)))?,
            _ => return None,
        })
    }

    /// CoerPi at the same kind. The body's coercion is kept from the variable's facts, so that
    /// split-kinds can translate it.
    fn under_pi(
        &mut self,
        ty: Type,
        body: impl FnOnce(&mut Self, Type) -> Option<Coercion>,
    ) -> Option<Coercion> {
        let TypeNode::Pi(name, kind, result) = self.build.store.view(ty) else { return None };
        let variable = self.build.store.type_variable(Naming::source(name), kind);
        let result = self.build.store.open_at(result, variable);
        let inner = body(self, result)?;
        let CoercionStep { bindings, to, .. } = self.build.nodes[inner];
        let to = TypeNode::Pi(name, kind, self.build.store.close(to, variable));
        let node = CoercionNode::Pi(variable, self.build.itself(variable, kind), inner);
        Some(self.build.nodes.coercion(node, bindings, ty, self.build.store.ty(to)))
    }

    /// A coercion from something to `ty`.
    fn narrowing(&mut self, ty: Type) -> Coercion {
        let found = match self.below(6) {
            0..=2 => None,
            3 => Some(self.build.coercion(CoercionNode::Bot, Type::BOTTOM, ty)),
            _ => self.by_fact(Side::Right, ty),
        };
        found.unwrap_or_else(|| self.build.coer_refl(ty))
    }

    /// A coercion from `ty` under a binding, which it pushes as deep into the type as it likes.
    pub(super) fn generalization(&mut self, binding: Binding, ty: Type) -> Coercion {
        let is_free_in =
            |this: &mut Self, part: Type| this.build.store.close(part, binding.variable) != part;
        let deeper = match self.build.store.view(ty) {
            _ if !self.chance(2) => None,
            TypeNode::Function(arrow, domain, codomain) if !is_free_in(self, domain) => {
                let (domain, codomain) =
                    (self.build.coer_refl(domain), self.generalization(binding, codomain));
                Some(self.build.coer_arr(arrow, domain, codomain))
            }
            TypeNode::Product(left, right) => {
                let (left, right) =
                    (self.generalization(binding, left), self.generalization(binding, right));
                Some(self.build.coer_prod(left, right))
            }
            TypeNode::Sum(left, right) => {
                let (left, right) =
                    (self.generalization(binding, left), self.generalization(binding, right));
                Some(self.build.coer_sum(left, right))
            }
            TypeNode::Pi(_, kind, _) if self.build.store.close(kind, binding.variable) == kind => {
                self.under_pi(ty, |this, body| Some(this.generalization(binding, body)))
            }
            _ if !is_free_in(self, ty) => {
                let bindings = self.build.nodes.bindings.add([binding]);
                Some(self.build.coer_drop(bindings, ty))
            }
            _ => None,
        };
        let found = deeper.unwrap_or_else(|| self.build.coer_gen(&[binding], ty));
        if !self.chance(8) {
            return found;
        }
        // The same, by way of a proposition.
        let CoercionStep { bindings, to, .. } = self.build.nodes[found];
        let from = self.build.store.quantify(&[(binding.variable, binding.kind)], ty);
        let claim = self.build.store.proposition(PropositionNode::Coerces { binders: 1, from, to });
        let proof = self.build.nodes.proof(ProofNode::Coer(found), claim);
        self.build.nodes.coercion(CoercionNode::Prop(proof), bindings, ty, to)
    }

    pub(super) fn unfolding(&mut self, ty: Type) -> Option<Coercion> {
        let unrolled = self.build.store.unroll(ty)?;
        Some(self.build.coercion(CoercionNode::Unfold, ty, unrolled))
    }

    /// A coercion by a fact that has `ty` on the given side.
    pub(super) fn by_fact(&mut self, side: Side, ty: Type) -> Option<Coercion> {
        self.by_some_fact(|store, from, to| store.equal(side.pick(from, to), ty))
    }

    /// CoerProp on a fact whose two sides pass a test.
    pub(super) fn by_some_fact(
        &mut self,
        fits: impl Fn(&mut Store, Type, Type) -> bool,
    ) -> Option<Coercion> {
        let steps = self.facts().into_iter().filter_map(|Fact { proof, .. }| {
            let claim = self.build.store[self.build.nodes[proof].proposition];
            let PropositionNode::Coerces { binders: 0, from, to } = claim else { return None };
            fits(self.build.store, from, to).then_some((proof, from, to))
        });
        let steps: Vec<_> = steps.collect();
        let (proof, from, to) = self.pick(&steps)?;
        Some(self.build.coercion(CoercionNode::Prop(proof), from, to))
    }

    /// A proof of something.
    pub(super) fn truth(&mut self, depth: u32) -> Proof {
        let less = depth.saturating_sub(1);
        let (node, claim) = match if depth == 0 { self.below(3) } else { self.below(9) } {
            0 => return Proof::TRUE,
            1 | 2 => return self.pick(&self.facts()).map_or(Proof::TRUE, |fact| fact.proof),
            3 => {
                let halves = [self.truth(less), self.truth(less)];
                let [left, right] = halves.map(|half| self.build.nodes[half].proposition);
                (ProofNode::Pair(halves[0], halves[1]), PropositionNode::And(left, right))
            }
            4 => return self.universal(less),
            5 => {
                let naming = self.type_naming();
                let (binding, body) =
                    self.scoped(|this| (this.bind_inhabited(naming), this.truth(less)));
                let claim = self.build.nodes[body].proposition;
                if self.build.store.close(claim, binding.variable) != claim {
                    return binding.inhabited;
                }
                (ProofNode::Str(binding, body), self.build.store[claim])
            }
            6 => return self.covariant_lists(less),
            _ => {
                let ty = self.ty(1);
                let coercion = self.widening(ty, depth);
                return self.proof_of(coercion);
            }
        };
        self.build.nodes.proof(node, self.build.store.proposition(claim))
    }

    /// PropGen, and perhaps PropInst.
    fn universal(&mut self, depth: u32) -> Proof {
        let kind = self.kind(1);
        let (variable, body) = self.scoped(|this| (this.bind_type(kind), this.truth(depth)));
        let store = &mut *self.build.store;
        let inner = store.close(self.build.nodes[body].proposition, variable);
        let claim =
            store.proposition(PropositionNode::Forall(store[variable].naming.name, kind, inner));
        let general = self.build.nodes.proof(ProofNode::Gen(variable, body), claim);
        match self.chance(2).then(|| self.inhabitant(kind)).flatten() {
            Some(argument) => {
                let instance = self.build.store.open(inner, &[argument.ty]);
                self.build.nodes.proof(ProofNode::Inst(general, argument), instance)
            }
            None => general,
        }
    }

    /// `List τ ▷ List σ` from `τ ▷ σ`, by coinduction.
    fn covariant_lists(&mut self, depth: u32) -> Proof {
        let element = self.ty(0);
        let elements = self.widening(element, depth);
        let (from, to) = (self.list_of(element), self.list_of(self.build.nodes[elements].to));
        let naming = self.naming("c");
        let (name, claim) =
            (self.build.store.hypothesis(naming), self.build.store.coerces(from, to));
        let build = &mut self.build;
        let assumed = build.nodes.proof(ProofNode::Coind(name), claim);
        let (units, tails) =
            (build.coer_refl(Type::UNIT), build.coercion(CoercionNode::Prop(assumed), from, to));
        let cells = build.coer_prod(elements, tails);
        let bodies = build.coer_sum(units, cells);
        let unfold = build.coercion(CoercionNode::Unfold, from, build.nodes[bodies].from);
        let fold = build.coercion(CoercionNode::Fold, build.nodes[bodies].to, to);
        let rest = build.coer_trans(bodies, fold);
        let whole = build.coer_trans(unfold, rest);
        let body = self.proof_of(whole);
        self.build.nodes.proof(ProofNode::Fix(name, body), claim)
    }

    /// A proof of a given proposition, if an easy one is at hand.
    pub(super) fn proof_for(&mut self, claim: Proposition) -> Option<Proof> {
        let mut known = self.facts().into_iter().map(|fact| fact.proof);
        if let Some(proof) =
            known.find(|&it| self.build.store.equal(self.build.nodes[it].proposition, claim))
        {
            return Some(proof);
        }
        let node = match self.build.store[claim] {
            PropositionNode::True => return Some(Proof::TRUE),
            PropositionNode::And(left, right) => {
                ProofNode::Pair(self.proof_for(left)?, self.proof_for(right)?)
            }
            PropositionNode::Exists(kind) => ProofNode::Exi(self.inhabitant(kind)?),
            PropositionNode::Coerces { binders: 0, from, to } => {
                let rule = match (from, to) {
                    _ if self.build.store.equal(from, to) => CoercionNode::Refl,
                    (_, Type::TOP) => CoercionNode::Top,
                    (Type::BOTTOM, _) => CoercionNode::Bot,
                    _ => return None,
                };
                ProofNode::Coer(self.build.coercion(rule, from, to))
            }
            _ => return None,
        };
        Some(self.build.nodes.proof(node, claim))
    }

    /// A type of a given kind, if an easy one is at hand.
    pub(super) fn inhabitant(&mut self, kind: Kind) -> Option<Kinded> {
        let default = self.build.store.default_type(kind);
        let candidates = match self.build.store.skeleton(kind) {
            Kind::STAR => vec![self.ty(1), Type::INT, Type::BOTTOM, Type::TOP],
            _ => vec![default],
        };
        candidates.into_iter().find_map(|ty| {
            let facts = self.build.store.facts(kind, ty);
            Some(Kinded { ty, facts: self.proof_for(facts)? })
        })
    }

    /// PropCoer, for a coercion that binds nothing.
    pub(super) fn proof_of(&mut self, coercion: Coercion) -> Proof {
        let CoercionStep { from, to, .. } = self.build.nodes[coercion];
        self.build.nodes.proof(ProofNode::Coer(coercion), self.build.store.coerces(from, to))
    }
}
