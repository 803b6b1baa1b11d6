//! `M ⇒ a : Γ ⊢ τ` (Figure 4.10, with sums and base types).

use super::coercions::Place;
use super::runs::{Pending, Run};
use super::*;
use fcc::syntax::{Arrow, Formal, TypeNode};
use kit::deep;

impl Checker<'_> {
    pub(super) fn has_type(&mut self, term: Term, needed: Type) -> Verdict {
        let found = self.term(term)?;
        self.same(found, needed)
    }

    pub(super) fn term(&mut self, term: Term) -> Verdict<Type> {
        let pending = self.step(term)?;
        let ty = self.finish(pending);
        self.conclusions.terms.insert(term, ty);
        Ok(ty)
    }

    pub(super) fn step(&mut self, term: Term) -> Verdict<Pending> {
        let outer = std::mem::replace(&mut self.span, self.nodes.span(term));
        let pending = deep(|| self.term_rule(self.nodes[term]))?;
        self.span = outer;
        Ok(pending)
    }

    fn term_rule(&mut self, node: TermNode) -> Verdict<Pending> {
        let ty = match node {
            TermNode::Lambda(variable, domain, body) => {
                return self.term_lam(variable, domain, body);
            }
            TermNode::Apply(function, argument) => return self.term_app(function, argument),
            TermNode::Coerce(coercion, inner) => return self.term_coer(coercion, inner),
            TermNode::Variable(variable) => self.variables.get(&variable).copied().ok_or(UNBOUND),
            TermNode::Let(variable, value, body) => {
                let value = self.term(value)?;
                self.assuming(variable, value, body)
            }
            TermNode::Pair(left, right) => {
                let (left, right) = (self.term(left)?, self.term(right)?);
                let node = TypeNode::Product(self.component(left)?, self.component(right)?);
                Ok(self.store.ty(node))
            }
            TermNode::Project(side, pair) => {
                let pair = self.term(pair)?;
                self.as_product(pair).map(|(left, right)| side.pick(left, right))
            }
            TermNode::Unit => Ok(Type::UNIT),
            TermNode::Inject(side, sum, payload) => {
                self.ty(sum)?;
                let (left, right) = self.as_sum(sum)?;
                self.has_type(payload, side.pick(left, right)).and(Ok(sum))
            }
            TermNode::Case(scrutinee, [(first, yes), (second, no)]) => {
                let scrutinee = self.term(scrutinee)?;
                let (left, right) = self.as_sum(scrutinee)?;
                let (yes, no) =
                    (self.assuming(first, left, yes)?, self.assuming(second, right, no)?);
                self.same(no, yes).and(Ok(yes))
            }
            TermNode::Absurd(ty, void) => {
                self.ty(ty)?;
                self.has_type(void, Type::VOID).and(Ok(ty))
            }
            TermNode::Integer(_) => Ok(Type::INT),
            TermNode::Boolean(_) => Ok(Type::BOOL),
            TermNode::If(condition, yes, no) => {
                self.has_type(condition, Type::BOOL)?;
                let ty = self.term(yes)?;
                self.has_type(no, ty).and(Ok(ty))
            }
            TermNode::Operate(operator, left, right) => {
                self.has_type(left, Type::INT)?;
                self.has_type(right, Type::INT).and(Ok(operator.result()))
            }
        };
        ty.map(Pending::from)
    }

    fn term_lam(&mut self, variable: Variable, domain: Type, body: Term) -> Verdict<Pending> {
        self.ty(domain)?;
        self.component(domain)?;
        let mut ty = self.with(variable, domain, |this| this.premise(Run::Abstractions, body))?;
        self.component(ty.body)?;
        ty.parameters.push(Formal::Term(domain));
        Ok(ty)
    }

    fn term_app(&mut self, function: Term, argument: Term) -> Verdict<Pending> {
        let mut ty = match self.nodes[function] {
            // TermLet of Constraint ML, in which the parameter may have a scheme.
            TermNode::Lambda(variable, domain, body) if self.rules.has(Feature::Constraints) => {
                self.ty(domain)?;
                let codomain = self.assuming(variable, domain, body)?;
                let ty = self.store.ty(TypeNode::Function(Arrow::Plain, domain, codomain));
                self.conclusions.terms.insert(function, ty);
                ty.into()
            }
            _ => self.premise(Run::Applications, function)?,
        };
        let (domain, body) = self.take_apart(&mut ty, Self::as_function)?;
        let domain = self.store.open(domain, &ty.arguments);
        self.has_type(argument, domain).and(Ok(Pending { body, ..ty }))
    }

    fn term_coer(&mut self, coercion: Coercion, inner: Term) -> Verdict<Pending> {
        let binders = self.environment(coercion);
        match (self.run_of(TermNode::Coerce(coercion, inner)), self.nodes[coercion]) {
            (Some(run), CoercionNode::Abstract(_)) => {
                let from = self.under(binders, |this| this.premise(run, inner))?;
                self.coer_tlam(binders, from)
            }
            (Some(run), CoercionNode::Apply(instances)) => {
                let from = self.premise(run, inner)?;
                self.coer_tapp(&self.nodes.instances[instances], from)
            }
            _ => {
                let from = self.under(binders, |this| this.term(inner))?;
                self.coercion(coercion, from, Place::Term).map(Pending::from)
            }
        }
    }

    fn assuming(&mut self, variable: Variable, ty: Type, body: Term) -> Verdict<Type> {
        self.with(variable, ty, |this| this.term(body))
    }

    /// Runs a premise under `Γ, x : τ`.
    fn with<T>(
        &mut self,
        variable: Variable,
        ty: Type,
        premise: impl FnOnce(&mut Self) -> Verdict<T>,
    ) -> Verdict<T> {
        self.bind(variable, ty)?;
        let verdict = premise(self);
        self.variables.remove(&variable);
        verdict
    }

    pub(super) fn as_function(&mut self, ty: Type) -> Verdict<(Type, Type)> {
        match self.store.view(ty) {
            TypeNode::Function(_, domain, codomain) => Ok((domain, codomain)),
            _ => Err(Fault::Shape(ty, "an arrow")),
        }
    }

    pub(super) fn as_product(&mut self, ty: Type) -> Verdict<(Type, Type)> {
        match self.store.view(ty) {
            TypeNode::Product(left, right) => Ok((left, right)),
            _ => Err(Fault::Shape(ty, "a product")),
        }
    }

    pub(super) fn as_sum(&mut self, ty: Type) -> Verdict<(Type, Type)> {
        match self.store.view(ty) {
            TypeNode::Sum(left, right) => Ok((left, right)),
            _ => Err(Fault::Shape(ty, "a sum")),
        }
    }
}
