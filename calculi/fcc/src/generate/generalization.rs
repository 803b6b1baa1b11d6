//! Random coercions that bind type variables.

use super::*;

impl Generator<'_> {
    /// A coercion from `ty` under a Σ, which it pushes as deep into the type as it likes.
    ///
    /// Σ is not in the context, and its proofs are those that the coercion records.
    pub(super) fn generalization(
        &mut self,
        bindings: &[Binding],
        ty: Type,
        depth: u32,
    ) -> Coercion {
        let less = depth.saturating_sub(1);
        let found = match if depth == 0 { 0 } else { self.below(10) } {
            0..=2 => None,
            3..=6 => self.distribution(bindings, ty, less),
            7 if bindings.len() > 1 => {
                let (outer, inner) = bindings.split_at(1 + self.below(bindings.len() - 1));
                let first = self.generalization(inner, ty, less);
                let second = self.generalization(outer, self.build.nodes[first].to, less);
                Some(self.build.coer_trans(first, second))
            }
            7 => {
                let first = self.generalization(bindings, ty, less);
                let second = self.widening(self.build.nodes[first].to, less);
                Some(self.build.coer_trans(first, second))
            }
            8 => {
                let first = self.widening(ty, less);
                let second = self.generalization(bindings, self.build.nodes[first].to, less);
                Some(self.build.coer_trans(first, second))
            }
            _ => {
                let inner = self.reproved(bindings, less);
                let inner = self.generalization(&inner, ty, less);
                let (proof, to) = (self.proof_of(inner), self.build.nodes[inner].to);
                let node = CoercionNode::Prop(self.restated(proof, depth));
                let bindings = self.build.nodes.bindings.add(bindings.iter().copied());
                Some(self.build.nodes.coercion(node, bindings, ty, to))
            }
        };
        found.unwrap_or_else(|| match !self.is_free_in(bindings, ty) && self.chance(2) {
            true => {
                let bindings = self.build.nodes.bindings.add(bindings.iter().copied());
                self.build.coer_drop(bindings, ty)
            }
            false => self.build.coer_gen(bindings, ty),
        })
    }

    /// The congruence for the head of `ty`, with Σ in its premises.
    fn distribution(&mut self, bindings: &[Binding], ty: Type, depth: u32) -> Option<Coercion> {
        Some(match self.build.store.view(ty) {
            TypeNode::Function(arrow, domain, codomain) => {
                let domain = match self.is_free_in(bindings, domain) {
                    true => self.build.coercion(CoercionNode::Bot, Type::BOTTOM, domain),
                    false => self.narrowing(domain),
                };
                let codomain = self.generalization(bindings, codomain, depth);
                self.build.coer_arr(arrow, domain, codomain)
            }
            node @ (TypeNode::Product(left, right) | TypeNode::Sum(left, right)) => {
                let (left, others) =
                    (self.generalization(bindings, left, depth), self.reproved(bindings, depth));
                let right = self.generalization(&others, right, depth);
                match node {
                    TypeNode::Sum(..) => self.build.coer_sum(left, right),
                    _ => self.build.coer_prod(left, right),
                }
            }
            TypeNode::Pi(_, kind, _) if !self.is_free_in(bindings, kind) => {
                self.under_pi(bindings, ty, |this, body| {
                    let others = this.reproved(bindings, depth);
                    this.generalization(&others, body, depth)
                })?
            }
            _ => return None,
        })
    }

    /// The same Σ, for a premise whose proofs decide nothing and so may use more hypotheses.
    fn reproved(&mut self, bindings: &[Binding], depth: u32) -> Vec<Binding> {
        let reprove =
            |&it: &Binding| Binding { inhabited: self.restated(it.inhabited, depth), ..it };
        bindings.iter().map(reprove).collect()
    }

    /// `(∀α. τ) ▷ ∀α. σ`: CoerWeak, around an instantiation and a generalization.
    pub(super) fn under_forall(&mut self, ty: Type, depth: u32) -> Option<Coercion> {
        let TypeNode::Forall(_, kind, _) = self.build.store.view(ty) else { return None };
        let (variable, inhabitant) = (self.type_variable(kind), self.inhabitant(kind)?);
        let binding = Binding { variable, kind, inhabited: self.build.inhabited(kind, inhabitant) };
        let itself = self.build.itself(variable, kind);
        let instance = self.build.coer_inst(ty, &[itself]);
        let body = self.scoped(|this| {
            this.enter_binding(binding);
            this.widening(this.build.nodes[instance].to, depth)
        });
        let first = self.build.coer_trans(instance, body);
        let second = self.generalization(&[binding], self.build.nodes[first].to, depth);
        let whole = self.build.coer_trans(first, second);
        Some(self.build.coer_weak(whole))
    }

    pub(super) fn is_free_in<S: Sort + Eq>(&mut self, bindings: &[Binding], part: S) -> bool {
        bindings.iter().any(|binding| self.build.store.close(part, binding.variable) != part)
    }
}
