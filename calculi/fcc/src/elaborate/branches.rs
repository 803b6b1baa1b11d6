//! `if` and `case`, whose two branches must come to one type.

use super::search::Shape;
use super::terms::{Expected, half};
use super::*;

impl Elaborator<'_> {
    pub(super) fn conditional(
        &mut self,
        [condition, yes, no]: [Expression; 3],
        expected: Expected,
        span: Span,
    ) -> Elaborated<Term> {
        let condition = self.check(condition, Type::BOOL)?;
        let ([yes, no], ty) = self.branches(expected, span, |this, side, expected| {
            this.check_against(side.pick(yes, no), expected)
        })?;
        let term = self.build.nodes.term(TermNode::If(condition, yes, no), ty, span);
        self.subsume(term, expected.ty)
    }

    pub(super) fn case(
        &mut self,
        scrutinee: Expression,
        [left, right]: [(Identifier, Expression); 2],
        expected: Expected,
        span: Span,
    ) -> Elaborated<Term> {
        let scrutinee = self.infer(scrutinee)?;
        let (scrutinee, head) = self.reveal(scrutinee, Shape::Sum)?;
        let variables = [left, right].map(|(name, _)| self.build.store.variable(self.naming(name)));
        let (bodies, ty) = self.branches(expected, span, |this, side, expected| {
            let (name, body) = side.pick(left, right);
            this.scoped(|this| {
                this.enter_variable(name, variables[side as usize], half(side, head));
                this.check_against(body, expected)
            })
        })?;
        let branches = [0, 1].map(|side| Branch { variable: variables[side], body: bodies[side] });
        let term = self.build.nodes.term(TermNode::Case(scrutinee, branches), ty, span);
        self.subsume(term, expected.ty)
    }

    /// Both branches at one type: the expected one if it is known, and otherwise their join.
    fn branches(
        &mut self,
        expected: Expected,
        span: Span,
        mut check: impl FnMut(&mut Self, Side, Expected) -> Elaborated<Term>,
    ) -> Elaborated<([Term; 2], Type)> {
        if self.is_in(Manner::Inferring) || !self.has_unknowns(expected.ty) {
            let both = [check(self, Side::Left, expected)?, check(self, Side::Right, expected)?];
            return Ok((both, expected.ty));
        }
        let types = [self.unknown(), self.unknown()];
        let left = check(self, Side::Left, types[0].into())?;
        let right = check(self, Side::Right, types[1].into())?;
        // With no join, the second branch is blamed for not being like the first.
        let ty = self.join(types[0], types[1]).unwrap_or(types[0]);
        self.warn_of_top(ty, &[left, right], span);
        Ok(([self.subsume(left, ty)?, self.subsume(right, ty)?], ty))
    }

    /// Warns of a join that is `⊤` though no branch is.
    pub(super) fn warn_of_top(&mut self, join: Type, branches: &[Term], span: Span) {
        const SHOWN: usize = 4;
        let mut is_top = |ty| self.head(ty) == Type::TOP;
        if !is_top(join) || self.fragment.is_some_and(Fragment::is_shallow) {
            return;
        }
        let steps: Vec<_> = branches.iter().map(|&branch| self.build.nodes[branch]).collect();
        if steps.iter().any(|step| self.head(step.ty) == Type::TOP) {
            return;
        }
        let mut warning = Diagnostic::warning("these branches have only the type `⊤` in common")
            .at(span)
            .note("nothing can be done with such a value; if that is meant, write `(… : ⊤)`");
        let types: Vec<_> = steps.iter().take(SHOWN).map(|step| self.solved(step.ty)).collect();
        let mut quoter = crate::print::Quoter::new(self.build.store, &self.build.nodes);
        for (step, ty) in steps.iter().zip(types) {
            warning = warning.label(step.span, format!("this has type `{}`", quoter.part(ty)));
        }
        self.current.warnings.push(warning);
    }
}
