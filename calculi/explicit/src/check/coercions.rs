//! `G ⇒ Γ ⊢ (Σ ⊢ τ) ▷ σ` (Figure 4.11, with SubCongr and the folding of μ). Given τ, G has one σ.

use super::runs::Pending;
use super::*;
use crate::bounds::conjuncts;
use fcc::syntax::{Arrow, Formal, Proposition, PropositionNode, TypeNode};
use kit::deep;

/// Where a coercion stands. F<: has TermGen and TermInst, and no such subtyping rules.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Term,
    Premise,
}

impl<'a> Checker<'a> {
    pub(super) fn environment(&self, coercion: Coercion) -> &'a [Binder] {
        &self.nodes.binders[self.nodes.environment(coercion)]
    }

    /// The target of a coercion whose source, `from`, is well-formed under `Γ, Σ`.
    pub(super) fn coercion(&mut self, coercion: Coercion, from: Type, at: Place) -> Verdict<Type> {
        let to = deep(|| self.coercion_rule(self.nodes[coercion], from, at))?;
        self.conclusions.coercions.insert(coercion, (from, to));
        Ok(to)
    }

    fn coercion_rule(&mut self, node: CoercionNode, from: Type, at: Place) -> Verdict<Type> {
        use CoercionNode::*;
        if matches!(node, Abstract(_) | Apply(_)) && at == Place::Premise && self.rules.is_shallow()
        {
            return Err(Fault::Lacks(Feature::Distributivity, None));
        }
        match node {
            Variable(variable, position) => self.coer_var(variable, position, from),
            Refl => Ok(from),
            Trans(first, second) => {
                let outer = self.environment(second);
                let middle = self.under(outer, |this| this.coercion(first, from, at))?;
                self.coercion(second, middle, at)
            }
            Weak(inner) => self.coercion(inner, from, at),
            Abstract(binders) => {
                self.coer_tlam(&self.nodes.binders[binders], from.into()).map(|to| self.finish(to))
            }
            Apply(instances) => self
                .coer_tapp(&self.nodes.instances[instances], from.into())
                .map(|to| self.finish(to)),
            Arrow(domain, left, right) => self.coer_eta_arr(domain, left, right, from),
            Product(left, right) => {
                let halves = self.as_product(from)?;
                self.coer_eta(TypeNode::Product, [left, right], halves)
            }
            Sum(to, left, right) => {
                let halves = self.as_sum(from)?;
                let found = self.coer_eta(TypeNode::Sum, [left, right], halves)?;
                self.same(found, to).and(self.ty(to)).and(Ok(to))
            }
            Bottom(to) => {
                self.needs(Feature::Bottom)?;
                self.same(from, Type::BOTTOM).and(self.ty(to)).and(Ok(to))
            }
            Top => self.needs(Feature::Top).and(Ok(Type::TOP)),
            Fold(to) => {
                self.ty(to)?;
                let unrolled = self.unrolled(to)?;
                self.same(from, unrolled).and(Ok(to))
            }
            Unfold => self.unrolled(from),
            Congruence(binder, bound, body) => self.sub_congr(binder, bound, body, from),
        }
    }

    fn coer_var(&mut self, variable: TypeVariable, position: usize, from: Type) -> Verdict<Type> {
        require(self.scope.contains(variable), UNBOUND)?;
        let itself = self.store.free(variable);
        let constraint = self.store.facts(self.conclusions.kind(variable), itself);
        let &(source, to) = conjuncts(self.store, constraint).get(position).ok_or(UNBOUND)?;
        self.same(from, source).and(Ok(to))
    }

    /// CoerTLam, CoerTLamL and CoerTLamU, and TermIntro.
    pub(super) fn coer_tlam(&mut self, binders: &[Binder], mut ty: Pending) -> Verdict<Pending> {
        self.under(&[], |this| {
            binders.iter().try_for_each(|&it| this.binder(it).and_then(|()| this.enter(it)))
        })?;
        ty.parameters.extend(binders.iter().rev().map(|it| Formal::Type(it.variable, it.kind)));
        Ok(ty)
    }

    /// CoerTApp, CoerTAppL and CoerTAppU, and TermElim.
    pub(super) fn coer_tapp(
        &mut self,
        instances: &[Instance],
        mut ty: Pending,
    ) -> Verdict<Pending> {
        for &instance in instances {
            let (kind, body) = self.take_apart(&mut ty, Self::as_forall)?;
            let kind = self.store.open(kind, &ty.arguments);
            self.instance(instance, kind)?;
            ty.arguments.push(instance.ty);
            ty.body = body;
        }
        Ok(ty)
    }

    fn coer_eta_arr(
        &mut self,
        domain: Type,
        left: Coercion,
        right: Coercion,
        from: Type,
    ) -> Verdict<Type> {
        self.needs(Feature::Eta)?;
        let (old_domain, codomain) = self.as_function(from)?;
        self.ty(domain)?;
        let codomain = self.coercion(right, codomain, Place::Premise)?;
        self.under(self.environment(right), |this| this.between(left, domain, old_domain))?;
        let (domain, codomain) = (self.component(domain)?, self.component(codomain)?);
        Ok(self.store.ty(TypeNode::Function(Arrow::Plain, domain, codomain)))
    }

    /// CoerEtaProd, and the same for sums.
    fn coer_eta(
        &mut self,
        former: fn(Type, Type) -> TypeNode,
        [left, right]: [Coercion; 2],
        halves: (Type, Type),
    ) -> Verdict<Type> {
        self.needs(Feature::Eta)?;
        let (first, second) = (self.environment(left), self.environment(right));
        let mut pairs = first.iter().zip(second);
        let agree = first.len() == second.len()
            && pairs.all(|(a, b)| a.variable == b.variable && self.store.equal(a.kind, b.kind));
        require(agree, Fault::Other("the two sides bind different type variables"))?;
        let left = self.coercion(left, halves.0, Place::Premise)?;
        let right = self.coercion(right, halves.1, Place::Premise)?;
        let node = former(self.component(left)?, self.component(right)?);
        Ok(self.store.ty(node))
    }

    fn sub_congr(
        &mut self,
        binder: Binder,
        evidence: Evidence,
        body: Coercion,
        from: Type,
    ) -> Verdict<Type> {
        require(self.rules.system == System::Fsub, Fault::Other("SubCongr is a rule of fsub"))?;
        let (kind, source) = self.as_forall(from)?;
        self.binder(binder)?;
        if !self.store.equal(kind, binder.kind) {
            self.needs(Feature::BoundSubtyping)?;
        }
        let target = self.under(&[binder], |this| {
            let ty = this.store.free(binder.variable);
            this.instance(Instance { ty, evidence }, kind)?;
            let source = this.store.open(source, &[ty]);
            this.unbinding(body, source)
        })?;
        Ok(self.store.quantify(&[(binder.variable, binder.kind)], target))
    }

    /// Checks that a type meets a bound or a constraint.
    pub(super) fn instance(&mut self, Instance { ty, evidence }: Instance, kind: Kind) -> Verdict {
        self.ty(ty)?;
        self.component(ty)?;
        let constraint = self.store.facts(kind, ty);
        self.evidence(evidence, constraint)
    }

    pub(super) fn evidence(&mut self, evidence: Evidence, claim: Proposition) -> Verdict {
        deep(|| match (self.nodes[evidence], self.store[claim]) {
            (EvidenceNode::Trivial, PropositionNode::True) => Ok(()),
            (EvidenceNode::Coercion(it), PropositionNode::Coerces { binders: 0, from, to }) => {
                self.between(it, from, to)
            }
            (EvidenceNode::Both(left, right), PropositionNode::And(first, second)) => {
                self.evidence(left, first).and_then(|()| self.evidence(right, second))
            }
            (EvidenceNode::Every(binder, body), PropositionNode::Forall(_, kind, claim))
                if self.store.equal(binder.kind, kind) =>
            {
                let claim = self.store.open_at(claim, binder.variable);
                self.under(&[binder], |this| this.evidence(body, claim))
            }
            _ => Err(Fault::Other("the coercions given are not those that are called for")),
        })
    }

    /// A premise `τ ▷ σ`.
    fn between(&mut self, coercion: Coercion, from: Type, to: Type) -> Verdict {
        let found = self.unbinding(coercion, from)?;
        self.same(found, to)
    }

    fn unbinding(&mut self, coercion: Coercion, from: Type) -> Verdict<Type> {
        let binds_nothing = self.environment(coercion).is_empty();
        require(binds_nothing, Fault::Other("this coercion may bind no type variable"))?;
        self.coercion(coercion, from, Place::Premise)
    }

    fn unrolled(&mut self, recursive: Type) -> Verdict<Type> {
        self.store.unroll(recursive).ok_or(Fault::Shape(recursive, "a recursive type"))
    }

    fn as_forall(&mut self, ty: Type) -> Verdict<(Kind, Type)> {
        match self.store.view(ty) {
            TypeNode::Forall(_, kind, body) => Ok((kind, body)),
            _ => Err(Fault::Shape(ty, "a `∀`")),
        }
    }
}
