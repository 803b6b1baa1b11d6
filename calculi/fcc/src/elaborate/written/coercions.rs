//! Written coercions.

use super::*;
use crate::elaborate::search::{Goal, Shape};
use crate::elaborate::terms::half;
use JustificationForm as Form;

impl Elaborator<'_> {
    /// `(inner : to by …)`.
    pub(in crate::elaborate) fn coerce_as_written(
        &mut self,
        inner: Expression,
        to: Type,
        by: Justification,
    ) -> Elaborated<Term> {
        self.current.has_written_proof = true;
        let (bindings, term) = self.scoped(|this| {
            let bindings = this.declare_bindings(by, Some(inner))?;
            this.infer(inner).map(|term| (bindings, term))
        })?;
        let coercion = self.coercion(by, &bindings, self.build.type_of(term), to)?;
        Ok(self.build.coerce(term, coercion))
    }

    /// `(Σ ⊢ from) ▷ to`, where Σ is `bindings` and is not in scope.
    pub(super) fn coercion(
        &mut self,
        by: Justification,
        bindings: &[Binding],
        from: Type,
        to: Type,
    ) -> Elaborated<Coercion> {
        self.scoped(|this| this.coercion_step(by, bindings, from, to))
    }

    fn coercion_step(
        &mut self,
        by: Justification,
        bindings: &[Binding],
        from: Type,
        to: Type,
    ) -> Elaborated<Coercion> {
        let Spanned { form, span } = self.tree[by];
        let (node, own) = match form {
            Form::Trans(first, second) => {
                return self.coer_trans(first, second, bindings, from, to);
            }
            Form::Arrow(..) | Form::Prod(..) | Form::Sum(..) => {
                return self.congruence(by, bindings, from, to);
            }
            Form::Pi(..) => return self.coer_pi(by, bindings, from, to),
            Form::Drop(_) => {
                self.conclude(from, to, span)?;
                (CoercionNode::Drop, self.rebind(by, bindings)?)
            }
            Form::Gen(_) => {
                let own = self.rebind(by, bindings)?;
                self.quantifies(to, &own, from, span)?;
                (CoercionNode::Gen, own)
            }
            Form::Prop(_, proof) => {
                let (proof, own) = (self.infer_proof(proof)?, self.rebind(by, bindings)?);
                let claim = self.build.nodes[proof].proposition;
                let PropositionNode::Coerces { binders, from: source, to: target } =
                    self.build.store[claim]
                else {
                    return Err(self.inapplicable("a `▷`", claim, span));
                };
                self.binds(by, binders as usize, own.len())?;
                self.quantifies(source, &own, from, span)?;
                self.conclude(target, to, span)?;
                (CoercionNode::Prop(proof), own)
            }
            _ => {
                self.binds(by, bindings.len(), 0)?;
                return self.unbinding(by, from, to);
            }
        };
        let own = self.build.nodes.bindings.add(own);
        Ok(self.build.nodes.coercion(node, own, from, to))
    }

    /// The rules that bind nothing.
    fn unbinding(&mut self, by: Justification, from: Type, to: Type) -> Elaborated<Coercion> {
        let Spanned { form, span } = self.tree[by];
        if let Some(derived) = self.as_derived(by) {
            return self.derived(derived, from, to, span);
        }
        if let Form::Fold(Some(target)) | Form::Bot(Some(target)) = form {
            let target = self.ty(target)?;
            self.conclude(target, to, span)?;
        }
        let node = match form {
            Form::Auto => return self.coercion_for(Goal::Coerce(from, to), span),
            Form::Refl => self.conclude(from, to, span).and(Ok(CoercionNode::Refl))?,
            Form::Top => self.conclude(Type::TOP, to, span).and(Ok(CoercionNode::Top))?,
            Form::Bot(_) => self.conclude(Type::BOTTOM, from, span).and(Ok(CoercionNode::Bot))?,
            Form::Fold(_) => self.unrolls(to, from, span).and(Ok(CoercionNode::Fold))?,
            Form::Unfold => self.unrolls(from, to, span).and(Ok(CoercionNode::Unfold))?,
            Form::Weak(inner) => {
                let bindings = self.scoped(|this| this.declare_bindings(inner, None))?;
                CoercionNode::Weak(self.coercion(inner, &bindings, from, to)?)
            }
            Form::Inst(arguments) => {
                let mut whole = self.build.coer_refl(from);
                let mut rest = &self.tree.arguments[arguments];
                while !rest.is_empty() {
                    let source = self.build.nodes[whole].to;
                    let (next, count @ 1..) = self.instantiation(source, rest.iter().copied())?
                    else {
                        return Err(self.inapplicable("a `∀`", source, span));
                    };
                    (whole, rest) = (self.build.coer_trans(whole, next), &rest[count..]);
                }
                return self.conclude(self.build.nodes[whole].to, to, span).and(Ok(whole));
            }
            Form::Wit(name, proof) => self.coer_wit(name, proof, from, to, span)?,
            _ => {
                let claim = self.build.store.coerces(from, to);
                CoercionNode::Prop(self.check_proof(by, claim)?)
            }
        };
        Ok(self.build.coercion(node, from, to))
    }

    fn coer_trans(
        &mut self,
        first: Justification,
        second: Justification,
        bindings: &[Binding],
        from: Type,
        to: Type,
    ) -> Elaborated<Coercion> {
        let count = if bindings.is_empty() { 0 } else { self.binders_of(second).len() };
        let (outer, inner) = bindings.split_at(count.min(bindings.len()));
        let middle = self.unknown();
        let before = |this: &mut Self| {
            this.scoped(|this| {
                this.enter_named(second, outer);
                this.coercion(first, inner, from, middle)
            })
        };
        // A search needs both its ends, so it goes last.
        let (before, after) = if let Form::Auto = self.tree[first].form {
            let after = self.coercion(second, outer, middle, to)?;
            (before(self)?, after)
        } else {
            (before(self)?, self.coercion(second, outer, middle, to)?)
        };
        Ok(self.build.coer_trans(before, after))
    }

    fn congruence(
        &mut self,
        by: Justification,
        bindings: &[Binding],
        from: Type,
        to: Type,
    ) -> Elaborated<Coercion> {
        let Spanned { form, span } = self.tree[by];
        let heads = [self.view(from), self.view(to)];
        let shape = match form {
            Form::Prod(..) => Shape::Product,
            Form::Sum(..) => Shape::Sum,
            _ if heads.iter().any(|it| matches!(it, TypeNode::Function(Arrow::Flat, ..))) => {
                Shape::Function(Arrow::Flat)
            }
            _ => Shape::Function(Arrow::Plain),
        };
        let mut halves = |ty| -> Elaborated<[Type; 2]> {
            if Shape::of(self.view(ty)) != Some(shape) {
                let template = self.template(shape);
                self.conclude(template, ty, span)?;
            }
            let head = self.view(ty);
            Ok(Side::BOTH.map(|side| half(side, head)))
        };
        let (source, target) = (halves(from)?, halves(to)?);
        let (node, binder) = match form {
            Form::Arrow(hint, domain, codomain) => {
                if let Some(hint) = hint {
                    let hint = self.ty(hint)?;
                    self.conclude(hint, target[0], span)?;
                }
                let left = self.scoped(|this| {
                    this.enter_named(codomain, bindings);
                    this.coercion(domain, &[], target[0], source[0])
                })?;
                let right = self.coercion(codomain, bindings, source[1], target[1])?;
                (CoercionNode::Arr(left, right), right)
            }
            Form::Prod(left, right) | Form::Sum(left, right) => {
                let left = self.coercion(left, bindings, source[0], target[0])?;
                let right = self.coercion(right, bindings, source[1], target[1])?;
                (
                    if shape == Shape::Sum { CoercionNode::Sum } else { CoercionNode::Prod }(
                        left, right,
                    ),
                    left,
                )
            }
            _ => return Err(Failure::cascade()),
        };
        Ok(self.build.nodes.coercion(node, self.build.nodes[binder].bindings, from, to))
    }

    fn coer_wit(
        &mut self,
        name: Identifier,
        by: Justification,
        from: Type,
        to: Type,
        span: Span,
    ) -> Elaborated<CoercionNode> {
        if Shape::of(self.view(from)) != Some(Shape::Witness) {
            return Err(self.inapplicable("a witness type", from, span));
        }
        let hypothesis = self.bind_hypothesis(name, from);
        let proof = match self.view(to) {
            TypeNode::Witness(claim) => self.check_proof(by, claim)?,
            _ => self.infer_proof(by)?,
        };
        let target = self.build.store.ty(TypeNode::Witness(self.build.nodes[proof].proposition));
        self.conclude(target, to, span).and(Ok(CoercionNode::Wit(hypothesis, proof)))
    }

    fn coer_pi(
        &mut self,
        by: Justification,
        bindings: &[Binding],
        from: Type,
        to: Type,
    ) -> Elaborated<Coercion> {
        let span = self.tree[by].span;
        let (Form::Pi(binders, argument, body), TypeNode::Pi(_, old_kind, old)) =
            (self.tree[by].form, self.view(from))
        else {
            return Err(self.inapplicable("a `Π`", from, span));
        };
        let own = self.rebind(by, bindings)?;
        let target = match self.view(to) {
            TypeNode::Pi(_, kind, new) => Some((kind, new)),
            _ => None,
        };
        let horizon = self.build.store.horizon();
        let (variable, kind) =
            self.declare_abstractly(&self.tree.binders[binders][0], target.map(|it| it.0))?;
        let argument = self.scoped(|this| {
            this.enter_named(by, &own);
            this.argument(argument, old_kind)
        })?;
        let old = self.build.store.open(old, &[argument.ty]);
        let new = match target {
            Some((needed, new)) => {
                self.conclude(kind, needed, span)?;
                self.build.store.open_at(new, variable)
            }
            None => self.unknown(),
        };
        let body = self.coercion(body, &own, old, new)?;
        if target.is_none() {
            let new = self.closable(new, horizon);
            let node = TypeNode::Pi(
                self.build.store[variable].naming.name,
                kind,
                self.build.store.close(new, variable),
            );
            let found = self.build.store.ty(node);
            self.conclude(found, to, span)?;
        }
        let own = self.build.nodes.bindings.add(own);
        Ok(self.build.nodes.coercion(CoercionNode::Pi(variable, argument, body), own, from, to))
    }

    /// Makes `whole` equal to `∀Σ. body`.
    pub(super) fn quantifies(
        &mut self,
        whole: Type,
        bindings: &[Binding],
        body: Type,
        span: Span,
    ) -> Elaborated<()> {
        if !self.is_unknown(whole) {
            let needed = self.body_at(whole, bindings, span)?;
            return self.conclude(body, needed, span);
        }
        let horizon =
            bindings.iter().map(|it| it.variable.index() as u32).min().unwrap_or(u32::MAX - 1);
        let binders: Vec<_> = bindings.iter().map(|it| (it.variable, it.kind)).collect();
        let body = self.closable(body, horizon);
        let found = self.build.store.quantify(&binders, body);
        self.conclude(found, whole, span)
    }

    /// The τ of `∀Σ. τ`, for the given Σ.
    pub(super) fn body_at(
        &mut self,
        whole: Type,
        bindings: &[Binding],
        span: Span,
    ) -> Elaborated<Type> {
        let (mut rest, mut variables) = (whole, Vec::new());
        for binding in bindings {
            let TypeNode::Forall(_, kind, body) = self.view(rest) else {
                return Err(self.inapplicable("a `∀` for each of its variables", whole, span));
            };
            let kind = self.build.store.open(kind, &variables);
            self.conclude(binding.kind, kind, span)?;
            variables.push(self.build.store.free(binding.variable));
            rest = body;
        }
        Ok(self.build.store.open(rest, &variables))
    }

    fn unrolls(&mut self, recursive: Type, unrolled: Type, span: Span) -> Elaborated<()> {
        match self.body_of(recursive) {
            Some(needed) => self.conclude(needed, unrolled, span),
            None => Err(self.inapplicable("a recursive type", recursive, span)),
        }
    }
}
