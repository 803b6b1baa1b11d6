//! `M ⇒ a : Γ ⊢ τ` (Figure 4.10, with sums and base types).

use super::coercions::Place;
use super::*;
use crate::deep;
use crate::syntax::{Arrow, TypeNode};

impl Checker<'_> {
    pub(super) fn has_type(&mut self, term: Term, needed: Type) -> Verdict {
        let found = self.term(term)?;
        self.same(found, needed)
    }

    fn term(&mut self, term: Term) -> Verdict<Type> {
        let outer = std::mem::replace(&mut self.span, self.nodes.span(term));
        let ty = deep(|| self.term_rule(self.nodes[term]))?;
        self.span = outer;
        self.conclusions.terms.insert(term, ty);
        Ok(ty)
    }

    fn term_rule(&mut self, node: TermNode) -> Verdict<Type> {
        match node {
            TermNode::Variable(variable) => self.variables.get(&variable).copied().ok_or(UNBOUND),
            TermNode::Lambda(variable, domain, body) => {
                self.ty(domain)?;
                self.component(domain)?;
                let codomain = self.assuming(variable, domain, body)?;
                self.component(codomain)?;
                Ok(self.store.ty(TypeNode::Function(Arrow::Plain, domain, codomain)))
            }
            TermNode::Apply(function, argument) => self.term_app(function, argument),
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
            TermNode::Coerce(coercion, inner) => {
                let from = self.under(self.environment(coercion), |this| this.term(inner))?;
                self.coercion(coercion, from, Place::Term)
            }
        }
    }

    fn term_app(&mut self, function: Term, argument: Term) -> Verdict<Type> {
        let ty = match self.nodes[function] {
            // TermLet of Constraint ML, in which the parameter may have a scheme.
            TermNode::Lambda(variable, domain, body) if self.rules.has(Feature::Constraints) => {
                self.ty(domain)?;
                let codomain = self.assuming(variable, domain, body)?;
                let ty = self.store.ty(TypeNode::Function(Arrow::Plain, domain, codomain));
                self.conclusions.terms.insert(function, ty);
                ty
            }
            _ => self.term(function)?,
        };
        let (domain, codomain) = self.as_function(ty)?;
        self.has_type(argument, domain).and(Ok(codomain))
    }

    fn assuming(&mut self, variable: Variable, ty: Type, body: Term) -> Verdict<Type> {
        self.bind(variable, ty)?;
        let verdict = self.term(body);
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
