//! The coercions of F_η, MLF and F<: that F_ι^p derives (the thesis, §4.5): `dist`, `intro`, `elim`
//! and `∀α. G`. They can be written in the thesis's other systems, and stand for their derivations.

use super::*;
use crate::elaborate::goals::Purpose;
use crate::fragment::bounds::Bound;
use JustificationForm as Form;

#[derive(Clone, Copy)]
pub(super) enum Derived {
    /// ContDistArr and ContDistProd.
    Dist,
    /// InstIntro.
    Intro,
    /// InstElim.
    Elim,
    /// ContCongr, InstUnder, InstInside and SubCongr.
    Under(Binder, Justification),
}

impl Elaborator<'_> {
    /// The derived coercion that a step is. A lemma of the same name hides it.
    pub(super) fn as_derived(&self, by: Justification) -> Option<Derived> {
        self.fragment?;
        match self.tree[by].form {
            Form::Forall(binders, body) if binders.len() == 1 => {
                Some(Derived::Under(self.tree.binders[binders][0], body))
            }
            Form::Name(name)
                if self.names.lookup(Namespace::Proofs, self.tree[name].form).is_none() =>
            {
                match self.word(name) {
                    "dist" => Some(Derived::Dist),
                    "intro" => Some(Derived::Intro),
                    "elim" => Some(Derived::Elim),
                    _ => None,
                }
            }
            _ => None,
        }
    }

    pub(super) fn derived(
        &mut self,
        derived: Derived,
        from: Type,
        to: Type,
        span: Span,
    ) -> Elaborated<Coercion> {
        let coercion = self.scoped(|this| match (derived, this.view(from)) {
            (Derived::Intro, _) => {
                let variable = this.build.fresh_type("a", Kind::STAR);
                let binding = this.plain_binding(variable);
                let generalization = this.build.coer_gen(&[binding], from);
                Ok(this.build.coer_weak(generalization))
            }
            (Derived::Dist, TypeNode::Forall(name, kind, body)) => {
                this.dist(from, name, kind, body, span)
            }
            (Derived::Elim, TypeNode::Forall(_, kind, body)) => this.elim(from, kind, body, span),
            (Derived::Under(binder, inner), TypeNode::Forall(_, kind, body)) => {
                this.under_quantifier(binder, inner, (kind, body), [from, to], span)
            }
            _ => Err(this.inapplicable("a `∀`", from, span)),
        })?;
        self.conclude(self.build.nodes[coercion].to, to, span).and(Ok(coercion))
    }

    /// `weak(inst [α]; arrow(refl, gen α))`, and the like for products and sums.
    fn dist(
        &mut self,
        from: Type,
        name: Name,
        kind: Kind,
        body: Type,
        span: Span,
    ) -> Elaborated<Coercion> {
        let body = self.solved(body);
        let binding = self.inhabited_binding(name, kind, span)?;
        let opened = self.build.store.open_at(body, binding.variable);
        let (head, itself) = (self.view(opened), self.build.itself(binding.variable, kind));
        let mut general = |ty| self.build.coer_gen(&[binding], ty);
        let second = match head {
            TypeNode::Function(arrow, domain, codomain) => {
                let codomain = general(codomain);
                if self.build.store.close(domain, binding.variable) != domain {
                    return Err(self.inapplicable("a domain without the variable", from, span));
                }
                let domain = self.build.coer_refl(domain);
                self.build.coer_arr(arrow, domain, codomain)
            }
            TypeNode::Product(left, right) => {
                let (left, right) = (general(left), general(right));
                self.build.coer_prod(left, right)
            }
            TypeNode::Sum(left, right) => {
                let (left, right) = (general(left), general(right));
                self.build.coer_sum(left, right)
            }
            _ => return Err(self.inapplicable("a `∀` over `→`, `×` or `+`", from, span)),
        };
        let first = self.instance_as(from, itself, opened);
        let both = self.build.coer_trans(first, second);
        Ok(self.build.coer_weak(both))
    }

    /// `inst [τ by refl]`, where τ is the lower bound.
    fn elim(&mut self, from: Type, kind: Kind, body: Type, span: Span) -> Elaborated<Coercion> {
        let ty = match Bound::of(self.build.store, kind) {
            Bound::Lower(bound) if self.build.store.summary(bound).loose == 0 => bound,
            _ => return Err(self.inapplicable("a lower bound that is not recursive", from, span)),
        };
        let reflexivity = self.build.coer_refl(ty);
        let facts = self.as_proof(Evidence::Coercion(reflexivity));
        let instance = self.build.store.open(body, &[ty]);
        Ok(self.instance_as(from, Kinded { ty, facts }, instance))
    }

    /// `weak(inst [α by G₁]; G₂; gen α)`. A binder with no bound keeps the old one.
    fn under_quantifier(
        &mut self,
        binder: Binder,
        inner: Justification,
        (old, body): (Kind, Type),
        [from, to]: [Type; 2],
        span: Span,
    ) -> Elaborated<Coercion> {
        let (name, new) = self.binder_kind(&binder)?;
        let kind = if binder.kind.is_none() && binder.constraint.is_none() { old } else { new };
        let skeletons = [kind, old].map(|it| self.build.store.skeleton(it));
        self.conclude(skeletons[0], skeletons[1], span)?;
        let binding = self.inhabited_binding(name, kind, span)?;
        self.name_variable(binding.variable, kind, name, binder.span);
        let ty = self.build.store.free(binding.variable);
        let claim = self.build.store.facts(old, ty);
        let facts = self.proof_or_search(binder.by, claim, binder.span)?;
        let source = self.build.store.open(body, &[ty]);
        let target = match self.is_unknown(to) {
            true => self.unknown(),
            false => self.body_at(to, &[binding], span)?,
        };
        let inner = self.coercion(inner, &[], source, target)?;
        self.quantifies(to, &[binding], target, span)?;
        Ok(self.congruence_of_quantifiers(from, Kinded { ty, facts }, inner, vec![binding], to))
    }

    fn inhabited_binding(&mut self, name: Name, kind: Kind, span: Span) -> Elaborated<Binding> {
        let claim = self.build.store.proposition(PropositionNode::Exists(kind));
        let inhabited = self.proof_for(claim, Purpose::Inhabitant, span)?;
        Ok(self.new_binding(name, kind, inhabited))
    }
}
