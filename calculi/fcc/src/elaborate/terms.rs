//! Terms, bidirectionally: a term is checked against a type where one is known, and otherwise its
//! type is inferred.

use super::account::Mention;
use super::goals::Task;
use super::search::{Goal, Licence, Shape};
use super::*;
use ExpressionForm as Form;
use kit::arena::List;

/// The type that a term must have.
#[derive(Clone, Copy)]
pub(super) struct Expected {
    pub ty: Type,
    /// How many of its leading binders a signature wrote, so that their names come into scope.
    pub named: usize,
}

impl From<Type> for Expected {
    fn from(ty: Type) -> Self {
        Expected { ty, named: 0 }
    }
}

impl Elaborator<'_> {
    pub(super) fn check(&mut self, expression: Expression, ty: Type) -> Elaborated<Term> {
        self.check_against(expression, ty.into())
    }

    pub(super) fn check_against(
        &mut self,
        expression: Expression,
        expected: Expected,
    ) -> Elaborated<Term> {
        self.probing(expression, Some(expected.ty), |this| {
            deep(|| match this.view(expected.ty) {
                TypeNode::Forall(..) => this.check_polymorphic(expression, expected),
                _ => this.check_form(expression, expected),
            })
        })
    }

    /// Checks a term by its outermost form, without generalizing first.
    pub(super) fn check_form(
        &mut self,
        expression: Expression,
        expected: Expected,
    ) -> Elaborated<Term> {
        let Spanned { form, span } = self.tree[expression];
        let ty = expected.ty;
        let node = match form {
            Form::Let(..) | Form::LetClauses(..) | Form::Assume(..) | Form::Hide(..) => {
                return self.enclosing(expression, Some(expected));
            }
            Form::Apply(..) | Form::Force(..) | Form::Instantiate(..) => {
                return self.application(expression, Some(ty));
            }
            Form::Lambda(arrow, parameters, body) => {
                return self.check_lambda(arrow, parameters, body, ty, span);
            }
            Form::Generalize(binders, body) => {
                let (binders, body) = self.generalized(binders, body);
                return self.check_generalize(&binders, body, expected, span);
            }
            Form::Delay(binder, body) => return self.check_delay(binder, body, expected, span),
            Form::Pair(left, right) => {
                return self.introduce(Shape::Product, ty, span, |this, first, second| {
                    Ok(TermNode::Pair(this.check(left, first)?, this.check(right, second)?))
                });
            }
            Form::Primitive(Primitive::Inject(side), Some(payload)) => {
                return self.introduce(Shape::Sum, ty, span, |this, left, right| {
                    Ok(TermNode::Inject(side, this.check(payload, side.pick(left, right))?))
                });
            }
            Form::Primitive(Primitive::Absurd, Some(void)) => {
                TermNode::Absurd(self.check(void, Type::VOID)?)
            }
            Form::If(condition, yes, no) => {
                return self.conditional([condition, yes, no], expected, span);
            }
            Form::Case(scrutinee, branches) => {
                return self.case(scrutinee, branches, expected, span);
            }
            Form::Match(scrutinee, arms) => return self.pattern_match(scrutinee, arms, ty, span),
            Form::Witness(None) => {
                let term = self.build.nodes.term(TermNode::Witness(Proof::OMITTED), ty, span);
                return self.schedule(Task::Witness(term), span).and(Ok(term));
            }
            Form::Witness(Some(by)) => match self.view(ty) {
                TypeNode::Witness(claim) => TermNode::Witness(self.check_proof(by, claim)?),
                _ => return self.infer_and_subsume(expression, ty),
            },
            _ => return self.infer_and_subsume(expression, ty),
        };
        Ok(self.build.nodes.term(node, ty, span))
    }

    pub(super) fn infer_and_subsume(
        &mut self,
        expression: Expression,
        ty: Type,
    ) -> Elaborated<Term> {
        let term = self.infer(expression)?;
        // A type that the user wrote is kept whole, even if it is polymorphic.
        if matches!(self.tree[expression].form, Form::Annotate(..)) && self.is_unknown(ty) {
            self.unify(ty, self.build.type_of(term));
        }
        self.subsume(term, ty)
    }

    pub(super) fn infer(&mut self, expression: Expression) -> Elaborated<Term> {
        self.probing(expression, None, |this| deep(|| this.infer_form(expression)))
    }

    fn infer_form(&mut self, expression: Expression) -> Elaborated<Term> {
        let Spanned { form, span } = self.tree[expression];
        let (node, ty) = match form {
            Form::Variable(name) => return self.variable(name, span),
            Form::Unit => (TermNode::Unit, Type::UNIT),
            Form::Integer(value) => (TermNode::Integer(value), Type::INT),
            Form::Boolean(value) => (TermNode::Boolean(value), Type::BOOL),
            Form::Operate(operator, left, right) => {
                let (left, right) = (self.check(left, Type::INT)?, self.check(right, Type::INT)?);
                (TermNode::Operate(operator, left, right), operator.result())
            }
            Form::Primitive(Primitive::Project(side), Some(pair)) => {
                let pair = self.infer(pair)?;
                let (pair, head) = self.reveal(pair, Shape::Product)?;
                (TermNode::Project(side, pair), half(side, head))
            }
            Form::Marked(_, inner) => return self.infer(inner),
            Form::Primitive(_, None) | Form::Tuple(_) => return Err(Failure::unexpanded()),
            Form::Witness(Some(by)) => {
                let proof = self.infer_proof(by)?;
                self.build.span = span;
                return Ok(self.build.witness(proof));
            }
            Form::Annotate(inner, ty, by) => return self.annotated(inner, ty, by, span),
            Form::Let(..) | Form::LetClauses(..) | Form::Assume(..) | Form::Hide(..) => {
                return self.enclosing(expression, None);
            }
            Form::Apply(..) | Form::Force(..) | Form::Instantiate(..) => {
                return self.application(expression, None);
            }
            Form::Lambda(arrow, parameters, body) => {
                return self.infer_lambda(arrow, parameters, body, span);
            }
            Form::Generalize(binders, body) => {
                let (binders, body) = self.generalized(binders, body);
                return self.infer_generalize(&binders, body, span);
            }
            Form::Delay(binder, body) => return self.infer_delay(binder, body, span),
            Form::Pair(..)
            | Form::Match(..)
            | Form::Primitive(..)
            | Form::If(..)
            | Form::Case(..)
            | Form::Witness(None) => {
                let ty = self.unknown();
                return self.check_form(expression, ty.into());
            }
        };
        Ok(self.build.nodes.term(node, ty, span))
    }

    /// The same derivation, with its type written as `ty`, to which it is equal.
    pub(super) fn retype(&mut self, term: Term, ty: Type) -> Term {
        self.build.nodes.terms[term.index()].ty = ty;
        term
    }

    fn variable(&mut self, name: Identifier, place: Span) -> Elaborated<Term> {
        self.build.span = place;
        match self.names.sight(Namespace::Terms, self.tree[name]) {
            Some((Meaning::Term(variable, ty), span)) => {
                if span.start < self.current.start {
                    self.mentions.push(Mention { at: self.tree[name].span.start, of: span.start });
                }
                if !self.is_in(Manner::Inferring) && self.approximations.contains(&variable) {
                    self.current.last_approximation = Some((variable, span));
                }
                Ok(self.use_of(variable, ty))
            }
            Some((Meaning::Broken, _)) => {
                self.current.is_tainted = true;
                let stand_in = self.build.store.variable(self.naming(name));
                Ok(self.build.variable(stand_in, Type::BOTTOM))
            }
            _ => self.resolve(Namespace::Terms, name).and(Err(Failure::cascade())),
        }
    }

    fn annotated(
        &mut self,
        inner: Expression,
        ty: Formula,
        by: Option<Justification>,
        span: Span,
    ) -> Elaborated<Term> {
        let ty = self.ty(ty)?;
        let term = match by.map(|by| (by, self.tree[by].form)) {
            None | Some((_, JustificationForm::Auto)) => self.check(inner, ty)?,
            Some((by, JustificationForm::Refl)) => self.check_exactly(inner, ty, by)?,
            Some((by, _)) => self.coerce_as_written(inner, ty, by)?,
        };
        self.build.nodes.terms[term.index()].span = span;
        Ok(self.retype(term, ty))
    }

    /// `(a : τ by refl)`: the last rule may not be a coercion that the elaborator adds.
    fn check_exactly(
        &mut self,
        inner: Expression,
        ty: Type,
        by: Justification,
    ) -> Elaborated<Term> {
        if self.is_inferable(inner) {
            return self.coerce_as_written(inner, ty, by);
        }
        self.check_form(inner, ty.into())
    }

    /// Whether a term's type owes nothing to what is expected of it.
    pub(super) fn is_inferable(&self, expression: Expression) -> bool {
        use Form::{
            Annotate, Apply, Boolean, Force, Instantiate, Integer, Operate, Unit, Variable,
        };
        let form = self.tree[expression].form;
        matches!(form, Variable(_) | Unit | Integer(_) | Boolean(_) | Operate(..) | Annotate(..))
            || matches!(form, Apply(..) | Force(..) | Instantiate(..))
            || matches!(form, Form::Primitive(Primitive::Project(_), _))
    }

    /// Checks a constructor against `ty`. `parts` gets the two sides of a type of its shape.
    fn introduce(
        &mut self,
        shape: Shape,
        ty: Type,
        span: Span,
        parts: impl FnOnce(&mut Self, Type, Type) -> Elaborated<TermNode>,
    ) -> Elaborated<Term> {
        let own = self.type_of_shape(shape, ty);
        let head = self.view(own);
        let node = parts(self, half(Side::Left, head), half(Side::Right, head))?;
        let term = self.build.nodes.term(node, own, span);
        self.subsume(term, ty)
    }

    /// The type to give a constructor that must then be coerced to `ty`.
    fn type_of_shape(&mut self, shape: Shape, ty: Type) -> Type {
        let unrolled = self.unrolled_fully(ty);
        if Shape::of(self.view(unrolled)) == Some(shape) {
            return unrolled;
        }
        if let Some(known) = self.refined(unrolled, shape) {
            return known;
        }
        let template = self.template(shape);
        if self.is_unknown(ty) {
            self.unify(ty, template);
        }
        template
    }

    /// The type of this shape that the equations of a branch make `ty` equal to.
    fn refined(&mut self, ty: Type, shape: Shape) -> Option<Type> {
        (self.current.equations > 0 && matches!(self.view(ty), TypeNode::Variable(_)))
            .then_some(())?;
        (!self.is_unknown(ty)).then_some(())?;
        let start = self.snapshot();
        let found =
            self.solve(Goal::Expose(ty, shape, 0), Licence::default()).ok().map(|evidence| {
                let coercion = self.as_coercion(evidence);
                self.build.nodes[coercion].to
            });
        let found = found.filter(|&known| {
            !self.has_unknowns(known)
                && self.solve(Goal::Coerce(known, ty), Licence::default()).is_ok()
        });
        let found = found.map(|known| self.solved(known));
        self.rollback(start);
        found
    }

    pub(super) fn unrolled_fully(&mut self, mut ty: Type) -> Type {
        while let Some(unrolled) = self.unrolled(ty).filter(|_| self.build.store.may_visit()) {
            ty = unrolled;
        }
        ty
    }

    fn check_lambda(
        &mut self,
        arrow: Arrow,
        parameters: List<Parameter>,
        body: Expression,
        ty: Type,
        span: Span,
    ) -> Elaborated<Term> {
        let Some(&parameter) = self.tree.parameters[parameters].first() else {
            return self.check(body, ty);
        };
        let unrolled = self.polymorphic_lower_bound(ty).unwrap_or_else(|| self.unrolled_fully(ty));
        if let TypeNode::Forall(..) = self.view(unrolled) {
            let term = self.generalize(unrolled.into(), body, span, |this, inner| {
                this.check_lambda(arrow, parameters, body, inner.ty, span)
            })?;
            return self.subsume(term, ty);
        }
        let mut own = self.type_of_shape(Shape::Function(arrow), ty);
        let head = self.view(own);
        let (mut domain, result) = (half(Side::Left, head), half(Side::Right, head));
        if let Some(written) = parameter.ty {
            let written = self.ty(written)?;
            if !self.unify(domain, written) {
                own = self.build.store.ty(TypeNode::Function(arrow, written, result));
            }
            domain = written;
        }
        let is_guessed =
            parameter.ty.is_none() && !self.is_in(Manner::Inferring) && self.has_unknowns(domain);
        if is_guessed && self.is_in(Manner::Textbook) {
            return Err(Failure::cascade());
        }
        let node = self.scoped(|this| {
            let variable = this.bind_variable(parameter.name, domain);
            this.current.unannotated.extend(is_guessed.then_some(variable));
            let body = this.check_lambda(arrow, parameters.split_at(1).1, body, result, span);
            body.map(|body| TermNode::Lambda(arrow, variable, body))
        })?;
        let term = self.build.nodes.term(node, own, span);
        self.subsume(term, ty)
    }

    fn infer_lambda(
        &mut self,
        arrow: Arrow,
        parameters: List<Parameter>,
        body: Expression,
        span: Span,
    ) -> Elaborated<Term> {
        let (name, written) = match self.tree.parameters[parameters].first() {
            None => return self.infer(body),
            Some(&Parameter { name, ty: Some(written), .. }) => (name, written),
            Some(_) => {
                let ty = self.unknown();
                return self.check_lambda(arrow, parameters, body, ty, span);
            }
        };
        let domain = self.ty(written)?;
        self.scoped(|this| {
            let variable = this.bind_variable(name, domain);
            let body = this.infer_lambda(arrow, parameters.split_at(1).1, body, span)?;
            this.build.span = span;
            Ok(this.build.lambda(arrow, variable, domain, body))
        })
    }

    pub(super) fn check_or_infer(
        &mut self,
        expression: Expression,
        expected: Option<Expected>,
    ) -> Elaborated<Term> {
        match expected {
            Some(expected) => self.check_against(expression, expected),
            None => self.infer(expression),
        }
    }
}

/// One side of an arrow, a product or a sum.
pub(super) fn half(side: Side, head: TypeNode) -> Type {
    match head {
        TypeNode::Function(_, left, right)
        | TypeNode::Product(left, right)
        | TypeNode::Sum(left, right) => side.pick(left, right),
        _ => Type::UNKNOWN,
    }
}
