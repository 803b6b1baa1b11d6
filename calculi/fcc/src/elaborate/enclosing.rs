//! The forms that have the type of their body: `let`, δ and `hide`.

use super::goals::Task;
use super::search::Shape;
use super::terms::Expected;
use super::*;
use ExpressionForm as Form;

impl Elaborator<'_> {
    pub(super) fn enclosing(
        &mut self,
        expression: Expression,
        expected: Option<Expected>,
    ) -> Elaborated<Term> {
        let Spanned { form, span } = self.tree[expression];
        match (form, expected) {
            (Form::Let(parameter, value, body), _) => self.scoped(|this| {
                let before = this.current.early_instantiations;
                let value = this.bound_value(parameter.ty, value)?;
                let variable = this.bind_variable(parameter.name, this.build.type_of(value));
                if parameter.ty.is_none() && this.current.early_instantiations > before {
                    this.approximations.insert(variable);
                }
                let body = this.check_or_infer(body, expected)?;
                this.build.span = span;
                Ok(this.build.let_in(variable, value, body))
            }),
            (Form::LetClauses(clauses, body), _) => {
                self.let_rec(clauses, span, |this| this.check_or_infer(body, expected))
            }
            (Form::Assume(witness, name, body), _) => self.scoped(|this| {
                let witness = this.opened(witness)?;
                let hypothesis = this.bind_hypothesis(name, this.build.type_of(witness));
                let body = this.check_or_infer(body, expected)?;
                this.build.span = span;
                Ok(this.build.assume(witness, hypothesis, body))
            }),
            (_, Some(expected)) => self.check_hiding(expression, expected),
            (_, None) => self.under_hides(expression, &mut Vec::new(), Self::infer),
        }
    }

    fn bound_value(&mut self, ty: Option<Formula>, value: Expression) -> Elaborated<Term> {
        if let Some(ty) = ty {
            let ty = self.ty(ty)?;
            return self.check(value, ty).map(|value| self.retype(value, ty));
        }
        self.let_bound(|this| this.infer(value))
    }

    /// What `infer` gives, generalized as the value of a `let` is in ML.
    pub(super) fn let_bound(
        &mut self,
        infer: impl FnOnce(&mut Self) -> Elaborated<Term>,
    ) -> Elaborated<Term> {
        let (horizon, first) = (self.build.store.horizon(), self.postponed.len());
        let value = infer(self)?;
        self.settle_recent(first)?;
        // A goal that is still waiting may yet solve the unknowns.
        Ok(if self.postponed.len() > first {
            value
        } else {
            self.generalize_unknowns(value, horizon)
        })
    }

    /// The first operand of a δ.
    fn opened(&mut self, witness: Expression) -> Elaborated<Term> {
        let term = self.infer(witness)?;
        let TermStep { ty, span, .. } = self.build.nodes[term];
        if !self.is_unknown(ty) {
            return Ok(self.reveal(term, Shape::Witness)?.0);
        }
        if let Form::Witness(None) = self.tree[witness].form {
            let trivial = self.template(Shape::Witness);
            self.unify(ty, trivial);
        } else {
            self.postpone(Task::Opened(term), span);
        }
        Ok(term)
    }

    /// Puts the coercion outside the `hide` where it can, since more is known there.
    fn check_hiding(&mut self, expression: Expression, expected: Expected) -> Elaborated<Term> {
        let outside = |this: &mut Self, ty| {
            let term = this.under_hides(expression, &mut Vec::new(), Self::infer)?;
            this.subsume(term, ty)
        };
        let (body, start) = (self.under_all_hides(expression), self.snapshot());
        let mut hidden = Vec::new();
        let inside = |this: &mut Self, hidden: &mut Vec<Hypothesis>| {
            this.under_hides(expression, hidden, |this, body| this.check_against(body, expected))
        };
        if self.is_inferable(body) {
            // The expected type may be what an application needs in order to be instantiated well.
            return outside(self, expected.ty).or_else(|failure| match self.tree[body].form {
                Form::Apply(..) => self.retry(failure, start, |this| inside(this, &mut hidden)),
                _ => Err(failure),
            });
        }
        inside(self, &mut hidden).or_else(|failure| {
            if !failure.follows_from(&hidden) {
                return Err(failure);
            }
            self.retry(failure, start, |this| match this.view(expected.ty) {
                TypeNode::Forall(..) => this.generalize(
                    expected,
                    expression,
                    this.tree[expression].span,
                    |this, inner| this.check_hiding(expression, inner),
                ),
                _ => outside(this, expected.ty),
            })
        })
    }

    pub(super) fn under_all_hides(&self, mut expression: Expression) -> Expression {
        while let Form::Hide(_, body) = self.tree[expression].form {
            expression = body;
        }
        expression
    }

    /// Elaborates what lies under directly nested hides, and adds their hypotheses to `hidden`.
    fn under_hides(
        &mut self,
        mut expression: Expression,
        hidden: &mut Vec<Hypothesis>,
        body: impl FnOnce(&mut Self, Expression) -> Elaborated<Term>,
    ) -> Elaborated<Term> {
        let span = self.tree[expression].span;
        self.scoped(|this| {
            while let Form::Hide(names, inner) = this.tree[expression].form {
                for &name in &this.tree.identifier_lists[names] {
                    hidden.push(this.hide(name)?);
                }
                expression = inner;
            }
            let body = body(this, expression)?;
            this.build.span = span;
            Ok(hidden
                .iter()
                .rev()
                .fold(body, |body, &hypothesis| this.build.hide(hypothesis, body)))
        })
    }
}
