//! `Γ ⊢ a : τ`.

use super::context::Role;
use super::{Kernel, Verdict, Violation, require};
use crate::syntax::*;
use kit::deep;

impl Kernel<'_> {
    /// Checks a derivation, and returns the type that it concludes.
    pub(super) fn term(&mut self, term: Term) -> Verdict<Type> {
        let TermStep { node, ty, span } = self.nodes[term];
        let rule = Rule::of_term(node);
        let outer = std::mem::replace(&mut self.span, span);
        require(rule.belongs_to(self.stage), Violation::Foreign)
            .and_then(|()| self.has_kind_star(ty))
            .and_then(|()| deep(|| self.scoped(|kernel| kernel.term_rule(node, ty))))
            .map_err(|fault| fault.within(rule))?;
        self.span = outer;
        Ok(ty)
    }

    /// Whatever a rule binds stays in the context until the rule returns.
    fn term_rule(&mut self, node: TermNode, ty: Type) -> Verdict {
        match node {
            TermNode::Variable(variable) => self.term_var(variable, ty),
            TermNode::Lambda(arrow, parameter, body) => self.term_lam(arrow, parameter, body, ty),
            TermNode::Apply(arrow, function, argument) => {
                self.term_app(arrow, function, argument, ty)
            }
            TermNode::Let(variable, value, body) => self.term_let(variable, value, body, ty),
            TermNode::Pair(left, right) => self.term_prod(left, right, ty),
            TermNode::Project(side, pair) => self.term_proj(side, pair, ty),
            TermNode::Unit => self.same(ty, Type::UNIT),
            TermNode::Inject(side, payload) => self.term_inj(side, payload, ty),
            TermNode::Case(scrutinee, branches) => self.term_case(scrutinee, branches, ty),
            TermNode::Absurd(void) => self.has_type(void, Type::VOID),
            TermNode::Integer(_) => self.same(ty, Type::INT),
            TermNode::Boolean(_) => self.same(ty, Type::BOOL),
            TermNode::If(condition, yes, no) => self.term_if(condition, yes, no, ty),
            TermNode::Operate(operator, left, right) => self.term_op(operator, left, right, ty),
            TermNode::Witness(proof) => self.term_wit(proof, ty),
            TermNode::Assume(witness, name, body) => self.term_assume(witness, name, body, ty),
            TermNode::Hide(hypothesis, body) => self.term_hide(hypothesis, body, ty),
            TermNode::Delay(variable, body) => self.term_delay(variable, body, ty),
            TermNode::Force(delayed, argument) => self.term_force(delayed, argument, ty),
            TermNode::Coerce(inner, coercion) => self.term_coerce(inner, coercion, ty),
        }
    }

    fn has_type(&mut self, term: Term, needed: Type) -> Verdict {
        let found = self.term(term)?;
        self.same(found, needed)
    }

    fn term_var(&mut self, variable: Variable, ty: Type) -> Verdict {
        self.same(ty, self.context.variable(variable)?)
    }

    fn term_lam(&mut self, arrow: Arrow, parameter: Variable, body: Term, ty: Type) -> Verdict {
        let (domain, codomain) = self.as_function(arrow, ty)?;
        self.context.bind_variable(parameter, domain)?;
        self.has_type(body, codomain)
    }

    fn term_app(&mut self, arrow: Arrow, function: Term, argument: Term, ty: Type) -> Verdict {
        let function = self.term(function)?;
        let (domain, codomain) = self.as_function(arrow, function)?;
        self.has_type(argument, domain)?;
        self.same(ty, codomain)
    }

    fn term_let(&mut self, variable: Variable, value: Term, body: Term, ty: Type) -> Verdict {
        let value = self.term(value)?;
        self.context.bind_variable(variable, value)?;
        self.has_type(body, ty)
    }

    fn term_prod(&mut self, left: Term, right: Term, ty: Type) -> Verdict {
        let (first, second) = self.as_product(ty)?;
        self.has_type(left, first)?;
        self.has_type(right, second)
    }

    fn term_proj(&mut self, side: Side, pair: Term, ty: Type) -> Verdict {
        let pair = self.term(pair)?;
        let (left, right) = self.as_product(pair)?;
        self.same(ty, side.pick(left, right))
    }

    fn term_inj(&mut self, side: Side, payload: Term, ty: Type) -> Verdict {
        let (left, right) = self.as_sum(ty)?;
        self.has_type(payload, side.pick(left, right))
    }

    fn term_case(&mut self, scrutinee: Term, branches: [Branch; 2], ty: Type) -> Verdict {
        let scrutinee = self.term(scrutinee)?;
        let (left, right) = self.as_sum(scrutinee)?;
        branches.into_iter().zip([left, right]).try_for_each(|(branch, payload)| {
            self.scoped(|kernel| {
                kernel.context.bind_variable(branch.variable, payload)?;
                kernel.has_type(branch.body, ty)
            })
        })
    }

    fn term_if(&mut self, condition: Term, yes: Term, no: Term, ty: Type) -> Verdict {
        self.has_type(condition, Type::BOOL)?;
        self.has_type(yes, ty)?;
        self.has_type(no, ty)
    }

    fn term_op(&mut self, operator: Operator, left: Term, right: Term, ty: Type) -> Verdict {
        self.has_type(left, Type::INT)?;
        self.has_type(right, Type::INT)?;
        self.same(ty, operator.result())
    }

    fn term_wit(&mut self, proof: Proof, ty: Type) -> Verdict {
        let proposition = self.as_witness(ty)?;
        self.proves(proof, proposition)
    }

    fn term_assume(&mut self, witness: Term, name: Hypothesis, body: Term, ty: Type) -> Verdict {
        let witness = self.term(witness)?;
        let proposition = self.as_witness(witness)?;
        self.context.bind_hypothesis(name, proposition, Role::Assumed)?;
        self.has_type(body, ty)
    }

    /// The variables that rest on the hypothesis lose their facts with it: see `Context::kind`.
    fn term_hide(&mut self, hypothesis: Hypothesis, body: Term, ty: Type) -> Verdict {
        self.context.hide(hypothesis)?;
        self.has_type(body, ty)
    }

    fn term_delay(&mut self, variable: TypeVariable, body: Term, ty: Type) -> Verdict {
        let (kind, result) = self.as_pi(ty)?;
        self.bind_type(variable, kind)?;
        let result = self.store.open_at(result, variable);
        self.has_type(body, result)
    }

    fn term_force(&mut self, delayed: Term, argument: Kinded, ty: Type) -> Verdict {
        let delayed = self.term(delayed)?;
        let (kind, result) = self.as_pi(delayed)?;
        self.has_kind(argument, kind)?;
        let result = self.store.open(result, &[argument.ty]);
        self.same(ty, result)
    }

    fn term_coerce(&mut self, inner: Term, coercion: Coercion, ty: Type) -> Verdict {
        let CoercionStep { from, to, .. } = self.coercion(coercion)?;
        self.same(ty, to)?;
        // Not a repetition: the coercion's last rule may have left these proofs unchecked.
        self.bind_inhabited(self.nodes.bound_by(coercion))?;
        self.has_type(inner, from)
    }
}

/// Takes a type apart, or refuses it for its shape.
impl Kernel<'_> {
    pub(super) fn as_function(&mut self, arrow: Arrow, ty: Type) -> Verdict<(Type, Type)> {
        match self.store.view(ty) {
            TypeNode::Function(found, domain, codomain) if found == arrow => Ok((domain, codomain)),
            _ => Err(Violation::Shape.into()),
        }
    }

    pub(super) fn as_product(&mut self, ty: Type) -> Verdict<(Type, Type)> {
        match self.store.view(ty) {
            TypeNode::Product(left, right) => Ok((left, right)),
            _ => Err(Violation::Shape.into()),
        }
    }

    pub(super) fn as_sum(&mut self, ty: Type) -> Verdict<(Type, Type)> {
        match self.store.view(ty) {
            TypeNode::Sum(left, right) => Ok((left, right)),
            _ => Err(Violation::Shape.into()),
        }
    }

    pub(super) fn as_witness(&mut self, ty: Type) -> Verdict<Proposition> {
        match self.store.view(ty) {
            TypeNode::Witness(proposition) => Ok(proposition),
            _ => Err(Violation::Shape.into()),
        }
    }

    pub(super) fn as_forall(&mut self, ty: Type) -> Verdict<(Kind, Type)> {
        match self.store.view(ty) {
            TypeNode::Forall(_, kind, body) => Ok((kind, body)),
            _ => Err(Violation::Shape.into()),
        }
    }

    pub(super) fn as_pi(&mut self, ty: Type) -> Verdict<(Kind, Type)> {
        match self.store.view(ty) {
            TypeNode::Pi(_, kind, body) => Ok((kind, body)),
            _ => Err(Violation::Shape.into()),
        }
    }
}
