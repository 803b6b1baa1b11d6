//! Random coercions that bind nothing.

use super::*;

impl Generator<'_> {
    /// A coercion between any two types. Its rule is chosen first, so that each is as likely.
    pub(super) fn coercion(&mut self, depth: u32) -> Coercion {
        let depth = self.afford(depth);
        let less = depth.saturating_sub(1);
        match if depth == 0 { self.below(2) } else { self.below(11) } {
            choice @ (0 | 1) => {
                let ty = self.ty(1);
                if choice == 0 { self.widening(ty, depth) } else { self.narrowing(ty) }
            }
            choice @ 2..=5 => {
                let (arrow, left, right) = (self.arrow(), self.coercion(less), self.coercion(less));
                match choice {
                    2 => self.build.coer_prod(left, right),
                    3 => self.build.coer_sum(left, right),
                    _ => self.build.coer_arr(arrow, left, right),
                }
            }
            6 => {
                let first = self.coercion(less);
                let second = self.widening(self.build.nodes[first].to, depth);
                self.build.coer_trans(first, second)
            }
            7 => {
                let inhabited: Vec<_> =
                    (0..=self.below(2)).map(|_| self.inhabited_kind(less)).collect();
                let (kinds, arguments): (Vec<Kind>, Vec<Kinded>) = inhabited.into_iter().unzip();
                let (binders, body) = self.scoped(|this| {
                    let binders = kinds.into_iter().map(|kind| (this.bind_type(kind), kind));
                    (binders.collect::<Vec<_>>(), this.ty(1))
                });
                let from = self.build.store.quantify(&binders, body);
                self.build.coer_inst(from, &arguments)
            }
            8 => {
                let ty = self.recursive_type(1);
                let unrolled = self.build.store.unroll(ty).unwrap_or(ty);
                match self.chance(2) {
                    true => self.build.coercion(CoercionNode::Fold, unrolled, ty),
                    false => self.build.coercion(CoercionNode::Unfold, ty, unrolled),
                }
            }
            _ => self.assuming(less),
        }
    }

    /// CoerWit or CoerPi: a rule with a premise that has more facts than its conclusion.
    pub(super) fn assuming(&mut self, depth: u32) -> Coercion {
        if self.stage.has(Feature::Witnesses) {
            let given = self.proposition(1);
            return self.coer_wit(given, depth);
        }
        let kind = self.kind(2);
        let variable = self.type_variable(kind);
        let body = self.without_facts(variable, |this| this.coercion(depth));
        let from = self.closed(TypeNode::Pi, variable, kind, self.build.nodes[body].from);
        let mut itself = self.build.itself(variable, kind);
        if self.chance(2) {
            let other = self.scoped(|this| {
                this.enter(variable, kind, Vec::new());
                this.truth_with_sigma(0)
            });
            let (claim, both) =
                (self.build.nodes[itself.facts].proposition, self.both(itself.facts, other));
            itself.facts = self.build.nodes.proof(ProofNode::Proj(Side::Left, both), claim);
        }
        self.coer_pi(&[], from, (variable, kind), itself, body)
    }

    /// A coercion from `ty` to something.
    pub(super) fn widening(&mut self, ty: Type, depth: u32) -> Coercion {
        let depth = self.afford(depth);
        let less = depth.saturating_sub(1);
        let found = match if depth == 0 { self.below(2) } else { self.below(12) } {
            0 => None,
            1..=3 => self.by_fact(Side::Left, ty),
            4 => Some(self.build.coercion(CoercionNode::Top, ty, Type::TOP)),
            5 => {
                let bindings = self.scoped(|this| this.bind_several(less));
                let generalization = self.generalization(&bindings, ty, depth);
                Some(self.build.coer_weak(generalization))
            }
            6 => {
                let first = self.widening(ty, less);
                let second = self.widening(self.build.nodes[first].to, less);
                Some(self.build.coer_trans(first, second))
            }
            7 => {
                let inner = self.widening(ty, less);
                let (proof, to) = (self.proof_of(inner), self.build.nodes[inner].to);
                let proof = self.restated(proof, depth);
                Some(self.build.coercion(CoercionNode::Prop(proof), ty, to))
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
            TypeNode::Forall(..) if self.chance(2) => self.under_forall(ty, depth)?,
            TypeNode::Forall(_, kind, _) => {
                let argument = self.inhabitant(kind)?;
                self.build.coer_inst(ty, &[argument])
            }
            TypeNode::Mu(..) => self.unfolding(ty)?,
            TypeNode::Witness(given) => self.coer_wit(given, depth),
            TypeNode::Pi(..) => self.under_pi(&[], ty, |this, body| this.widening(body, depth))?,
            _ => return None,
        })
    }

    /// A coercion from something to `ty`.
    pub(super) fn narrowing(&mut self, ty: Type) -> Coercion {
        let found = match (self.below(6), self.build.store.unroll(ty)) {
            (0 | 1, _) => None,
            (2, unrolled) => unrolled.map(|it| self.build.coercion(CoercionNode::Fold, it, ty)),
            (3, _) => Some(self.build.coercion(CoercionNode::Bot, Type::BOTTOM, ty)),
            _ => self.by_fact(Side::Right, ty),
        };
        found.unwrap_or_else(|| self.build.coer_refl(ty))
    }

    fn coer_wit(&mut self, given: Proposition, depth: u32) -> Coercion {
        let premise = if self.chance(3) { Self::truth_with_sigma } else { Self::truth };
        let (name, proof) = self.scoped(|this| (this.bind_hypothesis(given), premise(this, depth)));
        let ends = [given, self.build.nodes[proof].proposition];
        let [from, to] = ends.map(|it| self.build.store.ty(TypeNode::Witness(it)));
        self.build.coercion(CoercionNode::Wit(name, proof), from, to)
    }

    /// CoerPi from `ty`, to the same kind, a smaller one or any other.
    pub(super) fn under_pi(
        &mut self,
        bindings: &[Binding],
        ty: Type,
        body: impl FnOnce(&mut Self, Type) -> Coercion,
    ) -> Option<Coercion> {
        let TypeNode::Pi(_, old, result) = self.build.store.view(ty) else { return None };
        let choice = self.below(4);
        let new = match choice {
            0 | 1 => old,
            2 => self.refinement(old, 1),
            _ => self.kind(1),
        };
        let (variable, argument) = self.scoped(|this| {
            let variable = this.bind_type(new);
            let itself = this.build.store.free(variable);
            let argument = if choice < 3 { this.kinded(itself, old) } else { this.inhabitant(old) };
            Some((variable, argument?))
        })?;
        let result = self.build.store.open(result, &[argument.ty]);
        let body = self.without_facts(variable, |this| body(this, result));
        Some(self.coer_pi(bindings, ty, (variable, new), argument, body))
    }

    /// The last premise of CoerPi is kept from the variable's facts, so that split-kinds can
    /// translate it.
    fn without_facts<T>(&mut self, variable: TypeVariable, body: impl FnOnce(&mut Self) -> T) -> T {
        self.scoped(|this| {
            this.context.push(Entry::Type(variable));
            body(this)
        })
    }

    fn coer_pi(
        &mut self,
        bindings: &[Binding],
        from: Type,
        (variable, kind): (TypeVariable, Kind),
        argument: Kinded,
        body: Coercion,
    ) -> Coercion {
        let to = self.closed(TypeNode::Pi, variable, kind, self.build.nodes[body].to);
        let bindings = self.build.nodes.bindings.add(bindings.iter().copied());
        self.build.nodes.coercion(CoercionNode::Pi(variable, argument, body), bindings, from, to)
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
}
