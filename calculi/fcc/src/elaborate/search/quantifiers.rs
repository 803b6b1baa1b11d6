//! Coercions to and from `∀`: generalization, instantiation and distributivity.

use super::coercions::Reach;
use super::*;

impl Elaborator<'_> {
    /// `from ▷ ∀Σ. τ`, from `from ▷ τ` under Σ.
    pub(super) fn generalizing(&mut self, reach: Reach, from: Type, to: Type) -> Option<Coercion> {
        self.scoped(|this| {
            let (bindings, body) = this.skolemize(to, usize::MAX)?;
            let first = this.coerce_by(reach, from, body)?;
            let generalization = this.generalization(bindings, body, to);
            let both = this.build.coer_trans(first, generalization);
            Some(this.build.coer_weak(both))
        })
    }

    /// `(∀Σ. τ) ▷ to`, where `to` is no `∀`.
    pub(super) fn instantiating(&mut self, reach: Reach, from: Type, to: Type) -> Option<Coercion> {
        let directly = |this: &mut Self, to| {
            this.instance_of(from, |this, instance| {
                // Unification alone can choose a polymorphic instance.
                this.coerce_by(reach, instance, to)
                    .or_else(|| this.unify(instance, to).then(|| this.reflexive(instance, to)))
            })
        };
        if let Some(found) = self.attempt(|this| directly(this, to)) {
            return Some(found);
        }
        if !self.allows(fragment::Feature::Distributivity)
            || !self.hides_quantifier(to, &mut FxHashSet::default())
        {
            return None;
        }
        self.attempt(|this| {
            let distribution = this.distribution(from, to)?;
            let rest = this.coerce_by(reach, this.build.nodes[distribution].to, to)?;
            Some(this.build.coer_trans(distribution, rest))
        })
        .or_else(|| {
            self.scoped(|this| {
                let prenex = this.prenex(to)?;
                let first = directly(this, this.build.nodes[prenex].from)?;
                let both = this.build.coer_trans(first, prenex);
                Some(this.build.coer_weak(both))
            })
        })
    }

    /// Instantiates every leading `∀` with unknowns, and goes on with `rest` from there.
    pub(super) fn instance_of(
        &mut self,
        from: Type,
        rest: impl FnOnce(&mut Self, Type) -> Option<Coercion>,
    ) -> Option<Coercion> {
        let (mut arguments, mut types, mut obligations) = (Vec::new(), Vec::new(), Vec::new());
        let mut body = from;
        while let TypeNode::Forall(_, kind, inner) = self.view(body) {
            self.step()?;
            let kind = self.build.store.open(kind, &types);
            let argument = self.guess(kind, &mut obligations);
            types.push(argument.ty);
            arguments.push(argument);
            body = inner;
        }
        let instance = self.build.store.open(body, &types);
        let arguments = self.build.nodes.arguments.add(arguments);
        let first = self.build.coercion(CoercionNode::Inst(arguments), from, instance);
        let rest = deep(|| rest(self, instance))?;
        (!self.mimics_distributivity(&types, instance)).then_some(())?;
        self.discharge(&obligations)?;
        Some(self.build.coer_trans(first, rest))
    }

    /// Binds new variables for up to `limit` leading `∀`s, and returns them and the body.
    pub(super) fn skolemize(&mut self, mut ty: Type, limit: usize) -> Option<(Vec<Binding>, Type)> {
        let (mut bindings, mut variables) = (Vec::new(), Vec::new());
        while let TypeNode::Forall(name, kind, body) = self.view(ty)
            && bindings.len() < limit
        {
            self.step()?;
            let kind = self.build.store.open(kind, &variables);
            let inhabited = self.inhabit(kind)?;
            let variable = self.build.store.type_variable(Naming::source(name), kind);
            let binding = Binding { variable, kind, inhabited };
            self.enter_binding(binding);
            bindings.push(binding);
            variables.push(self.build.store.free(variable));
            ty = body;
        }
        Some((bindings, self.build.store.open(ty, &variables)))
    }

    /// CoerGen, to a type that is given.
    pub(in crate::elaborate) fn generalization(
        &mut self,
        bindings: Vec<Binding>,
        from: Type,
        to: Type,
    ) -> Coercion {
        let node = if bindings.is_empty() { CoercionNode::Refl } else { CoercionNode::Gen };
        let bindings = self.build.nodes.bindings.add(bindings);
        self.build.nodes.coercion(node, bindings, from, to)
    }

    /// CoerInst, at the variables that [`Self::skolemize`] made for `from`.
    pub(super) fn instance_at(&mut self, from: Type, bindings: &[Binding], body: Type) -> Coercion {
        let arguments: Vec<Kinded> = bindings
            .iter()
            .map(|binding| self.build.itself(binding.variable, binding.kind))
            .collect();
        let arguments = self.build.nodes.arguments.add(arguments);
        self.build.coercion(CoercionNode::Inst(arguments), from, body)
    }

    /// Whether a `∀` lies in a covariant position under the head of the type.
    fn hides_quantifier(&mut self, ty: Type, seen: &mut FxHashSet<Type>) -> bool {
        if !seen.insert(ty) || self.step().is_none() {
            return false;
        }
        deep(|| match self.view(ty) {
            TypeNode::Forall(..) => true,
            TypeNode::Function(_, _, result) | TypeNode::Pi(_, _, result) => {
                self.hides_quantifier(result, seen)
            }
            TypeNode::Product(left, right) | TypeNode::Sum(left, right) => {
                self.hides_quantifier(left, seen) || self.hides_quantifier(right, seen)
            }
            _ => false,
        })
    }

    /// Pushes the quantifiers of `from` into both sides of a head that `like` has too, as in
    /// `(∀α. τ × σ) ▷ (∀α. τ) × (∀α. σ)`.
    fn distribution(&mut self, from: Type, like: Type) -> Option<Coercion> {
        self.scoped(|this| {
            let horizon = this.build.store.horizon();
            let (bindings, body) = this.skolemize(from, usize::MAX)?;
            let instance = this.instance_at(from, &bindings, body);
            let head = this.view(body);
            (Shape::of(head) == Shape::of(this.view(like))).then_some(())?;
            let mut generalized = |ty| this.build.coer_gen(&bindings, ty);
            let congruence = match head {
                TypeNode::Product(left, right) => {
                    let (left, right) = (generalized(left), generalized(right));
                    this.build.coer_prod(left, right)
                }
                TypeNode::Sum(left, right) => {
                    let (left, right) = (generalized(left), generalized(right));
                    this.build.coer_sum(left, right)
                }
                TypeNode::Function(arrow, domain, result) => {
                    let (closed, result) = (generalized(domain), generalized(result));
                    let domain = this.instance_at(this.build.nodes[closed].to, &bindings, domain);
                    this.build.coer_arr(arrow, domain, result)
                }
                TypeNode::Pi(name, kind, result)
                    if this.build.store.summary(kind).horizon <= horizon =>
                {
                    let variable = this.build.store.type_variable(Naming::source(name), kind);
                    let result = this.build.store.open_at(result, variable);
                    let inner = this.build.coer_gen(&bindings, result);
                    let CoercionStep { bindings, to, .. } = this.build.nodes[inner];
                    let closed = this.build.store.close(to, variable);
                    let to = this.build.store.ty(TypeNode::Pi(name, kind, closed));
                    let node = CoercionNode::Pi(variable, this.build.itself(variable, kind), inner);
                    this.build.nodes.coercion(node, bindings, body, to)
                }
                _ => return None,
            };
            let both = this.build.coer_trans(instance, congruence);
            Some(this.build.coer_weak(both))
        })
    }

    /// `(Σ ⊢ ρ) ▷ ty`, where Σ has the quantifiers of the covariant positions. It stays in scope.
    fn prenex(&mut self, ty: Type) -> Option<Coercion> {
        self.step()?;
        let node = self.view(ty);
        deep(|| match node {
            TypeNode::Forall(..) => {
                let (bindings, body) = self.skolemize(ty, usize::MAX)?;
                let (inner, outer) = (self.prenex(body)?, self.generalization(bindings, body, ty));
                Some(self.build.coer_trans(inner, outer))
            }
            TypeNode::Function(arrow, domain, result) => {
                let (domain, result) = (self.build.coer_refl(domain), self.prenex(result)?);
                Some(self.build.coer_arr(arrow, domain, result))
            }
            TypeNode::Product(left, right) | TypeNode::Sum(left, right) => {
                let is_sum = matches!(node, TypeNode::Sum(..));
                let congruence = if is_sum { Builder::coer_sum } else { Builder::coer_prod };
                // Both premises must bind the same Σ, so the sides take turns.
                let (first, second) = (self.prenex(left)?, self.prenex(right)?);
                let (outer, inner) = (self.build.nodes[first], self.build.nodes[second]);
                let idle_right = self.build.coer_drop(outer.bindings, right);
                let idle_left = self.build.coer_drop(inner.bindings, outer.from);
                let outer = congruence(&mut self.build, first, idle_right);
                let inner = congruence(&mut self.build, idle_left, second);
                Some(self.build.coer_trans(inner, outer))
            }
            _ => Some(self.build.coer_refl(ty)),
        })
    }
}
