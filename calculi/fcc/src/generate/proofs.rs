//! Random proofs.

use super::*;

impl Generator<'_> {
    /// A proof of something.
    pub(super) fn truth(&mut self, depth: u32) -> Proof {
        let depth = self.afford(depth);
        let less = depth.saturating_sub(1);
        let proof = match if depth == 0 { self.below(3) } else { self.below(12) } {
            0 => Proof::TRUE,
            1 | 2 => self.known_truth(),
            3 => {
                let (left, right) = (self.truth(less), self.truth(less));
                self.both(left, right)
            }
            4 => self.universal(less),
            5 => {
                let (binding, body) =
                    self.scoped(|this| (this.bind_inhabited(less), this.truth(less)));
                let claim = self.build.nodes[body].proposition;
                match self.is_free_in(&[binding], claim) {
                    true => binding.inhabited,
                    false => self.build.nodes.proof(ProofNode::Str(binding, body), claim),
                }
            }
            6 => self.covariant_lists(less),
            7 => self.inhabitation(less).1,
            8 | 9 => self.truth_with_sigma(depth),
            _ => {
                let coercion = self.coercion(depth);
                self.proof_of(coercion)
            }
        };
        self.restated(proof, depth)
    }

    /// A proof of `(Σ ⊢ τ) ▷ σ`, where Σ is not empty and may rest on the latest facts.
    pub(super) fn truth_with_sigma(&mut self, depth: u32) -> Proof {
        let less = depth.saturating_sub(1);
        let (bindings, ty) = self.scoped(|this| (this.bind_several(less), this.ty(2)));
        let coercion = self.generalization(&bindings, ty, depth);
        self.proof_of(coercion)
    }

    /// A fact of the context, if there is one.
    pub(super) fn known_truth(&mut self) -> Proof {
        self.pick(&self.facts()).map_or(Proof::TRUE, |fact| fact.proof)
    }

    /// A proof of the same proposition, perhaps by a detour. This is what puts each rule wherever
    /// a proof can stand.
    pub(super) fn restated(&mut self, proof: Proof, depth: u32) -> Proof {
        if !self.chance(5) || self.afford(depth) == 0 {
            return proof;
        }
        let (less, claim) = (depth - 1, self.build.nodes[proof].proposition);
        let node = match self.below(4) {
            0 => {
                let (side, other) = (self.side(), self.truth(less));
                let both = self.both(side.pick(proof, other), side.pick(other, proof));
                ProofNode::Proj(side, self.restated(both, depth))
            }
            1 => ProofNode::Str(self.scoped(|this| this.bind_inhabited(less)), proof),
            2 => ProofNode::Fix(self.hypothesis(), proof),
            _ => {
                let (kind, argument) = self.inhabited_kind(less);
                let variable = self.type_variable(kind);
                let general = self.prop_gen(variable, kind, proof);
                ProofNode::Inst(self.restated(general, depth), argument)
            }
        };
        let detour = self.build.nodes.proof(node, claim);
        self.restated(detour, depth)
    }

    /// PropGen, and perhaps PropInst.
    fn universal(&mut self, depth: u32) -> Proof {
        let inhabited = self.chance(2).then(|| self.inhabited_kind(depth));
        let kind = inhabited.map_or_else(|| self.kind(2), |(kind, _)| kind);
        let (variable, body) = self.scoped(|this| (this.bind_type(kind), this.truth(depth)));
        let general = self.prop_gen(variable, kind, body);
        let Some((_, argument)) = inhabited else { return general };
        let claim = self.build.store.close(self.build.nodes[body].proposition, variable);
        let instance = self.build.store.open(claim, &[argument.ty]);
        self.build.nodes.proof(ProofNode::Inst(general, argument), instance)
    }

    fn prop_gen(&mut self, variable: TypeVariable, kind: Kind, body: Proof) -> Proof {
        let claim = self.for_all(variable, kind, self.build.nodes[body].proposition);
        self.build.nodes.proof(ProofNode::Gen(variable, body), claim)
    }

    /// `List τ ▷ List σ` from `τ ▷ σ`, by coinduction.
    fn covariant_lists(&mut self, depth: u32) -> Proof {
        let elements = self.coercion(depth);
        let CoercionStep { from, to, .. } = self.build.nodes[elements];
        let (from, to) = (self.list_of(from), self.list_of(to));
        let (name, claim) = (self.hypothesis(), self.build.store.coerces(from, to));
        let assumed = self.build.nodes.proof(ProofNode::Coind(name), claim);
        let assumed = self.restated(assumed, 1);
        let build = &mut self.build;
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

    /// PropPair.
    pub(super) fn both(&mut self, left: Proof, right: Proof) -> Proof {
        let [first, second] = [left, right].map(|half| self.build.nodes[half].proposition);
        let claim = self.build.store.proposition(PropositionNode::And(first, second));
        self.build.nodes.proof(ProofNode::Pair(left, right), claim)
    }

    /// PropCoer.
    pub(super) fn proof_of(&mut self, coercion: Coercion) -> Proof {
        let CoercionStep { from, to, .. } = self.build.nodes[coercion];
        let bindings = self.build.nodes.bound_by(coercion).iter();
        let binders: Vec<_> = bindings.map(|each| (each.variable, each.kind)).collect();
        let from = self.build.store.quantify(&binders, from);
        let claim = PropositionNode::Coerces { binders: binders.len() as u32, from, to };
        self.build.nodes.proof(ProofNode::Coer(coercion), self.build.store.proposition(claim))
    }
}
