//! The grammar of patterns, and of the parameters and the `case`s that hold them.

use super::*;
use crate::syntax::Side;
use PatternForm as Form;

impl Parser<'_> {
    pub(super) fn parameter(&mut self) -> Parse<Parameter> {
        use Symbol::*;
        let opener = self.span();
        if !self.at(OpenParenthesis) {
            return Ok(Parameter::named(self.variable()?, None));
        }
        let is_variable = self.is_name(self.position + 1, Sort::Terms)
            && matches!(
                self.ahead(2),
                Token::Symbol(CloseParenthesis | Colon | Coerces | CoercedFrom)
            );
        if !is_variable {
            return self.atomic_pattern().map(|pattern| self.patterned(pattern, None));
        }
        self.advance();
        let parameter @ Parameter { name, ty, .. } = self.open_parameter()?;
        if !self.at(Comma) {
            return self.close(CloseParenthesis, opener).and(Ok(parameter));
        }
        let (first, start) =
            (self.tree.pattern(Form::alone(name), self.tree[name].span), self.tree[name].span);
        let first = self.annotated(first, ty, start);
        self.components(first, opener).map(|tuple| self.patterned(tuple, None))
    }

    pub(super) fn open_parameter(&mut self) -> Parse<Parameter> {
        let name = self.variable()?;
        if self.at(Symbol::Coerces) || self.at(Symbol::CoercedFrom) {
            let hint = "only a type variable has a bound, and `Λ` binds it, as in `ΛX<:τ. …`";
            return Err(self.unexpected("`:`").note(hint).into());
        }
        Ok(Parameter::named(name, self.annotation()?))
    }

    /// The parameter that a pattern is, in the one form that it is printed in.
    pub(super) fn patterned(&mut self, pattern: Pattern, ty: Option<Formula>) -> Parameter {
        let Spanned { form, span } = self.tree[pattern];
        match (form, form.as_name(), ty) {
            (Form::Annotate(inner, ty), _, None) => self.patterned(inner, Some(ty)),
            (_, Some(name), _) => Parameter::named(name, ty),
            _ => {
                let name = self.names.intern(ANONYMOUS);
                Parameter { name: self.tree.identifier(name, span), ty, pattern: Some(pattern) }
            }
        }
    }

    pub(super) fn case(&mut self) -> Parse<ExpressionForm> {
        let opener = self.advance();
        let scrutinee = self.term()?;
        self.close(Symbol::Of, opener)?;
        let (brace, may_shadow) = (self.span(), self.at_plain_case());
        self.expect(Symbol::OpenBrace)?;
        self.eat(Symbol::Bar);
        let mut arms = smallvec::SmallVec::<[Arm; 2]>::new();
        while arms.is_empty() || self.eat(Symbol::Bar) {
            arms.push(self.arm(may_shadow)?);
        }
        self.close(Symbol::CloseBrace, brace)?;
        let plain = |arm: Arm| match self.tree[arm.pattern].form {
            Form::Inject(side, it) => Some((side, (self.tree[it].form.as_name()?, arm.body))),
            _ => None,
        };
        if let [first, second] = arms[..]
            && let (Some((side, first)), Some((other, second))) = (plain(first), plain(second))
            && side != other
        {
            return Ok(ExpressionForm::Case(
                scrutinee,
                side.pick([first, second], [second, first]),
            ));
        }
        Ok(ExpressionForm::Match(scrutinee, self.tree.arms.add(arms)))
    }

    /// With `may_shadow`, it is `inl x` or `inr x`, where x may be a reserved word.
    fn arm(&mut self, may_shadow: bool) -> Parse<Arm> {
        let start = self.span();
        let (pattern, variable) = match self.injection() {
            Some(side) if may_shadow => {
                self.advance();
                let name = self.variable()?;
                let payload = self.tree.pattern(Form::alone(name), self.tree[name].span);
                (self.finish_pattern(Form::Inject(side, payload), start), Some(name))
            }
            _ => (self.pattern()?, None),
        };
        if self.at(Symbol::Bar) {
            let hint = "there are no or-patterns: give each pattern an arm of its own";
            return Err(self.unexpected("`→`").note(hint).into());
        }
        if !self.eat(Symbol::MapsTo) {
            self.expect(Symbol::Arrow)?;
        }
        Ok(Arm { pattern, body: self.under(variable, Self::term)? })
    }

    /// No variable takes an argument in a pattern, so it does not matter if one shadows the word.
    fn injection(&self) -> Option<Side> {
        match self.ahead(0) {
            Token::Symbol(Symbol::Inl) => Some(Side::Left),
            Token::Symbol(Symbol::Inr) => Some(Side::Right),
            _ => None,
        }
    }

    fn pattern(&mut self) -> Parse<Pattern> {
        let start = self.span();
        let form = match (self.injection(), self.peek()) {
            (Some(side), _) => Form::Inject(self.single(side), self.atomic_pattern()?),
            (_, Token::Name(_)) => {
                let (name, mut arguments) = (self.identifier()?, Vec::new());
                while self.at_atomic_pattern() {
                    arguments.push(self.atomic_pattern()?);
                }
                let hypothesis = self.eat(Symbol::With).then(|| self.identifier()).transpose()?;
                Form::Name(name, self.tree.pattern_lists.add(arguments), hypothesis)
            }
            (_, Token::Symbol(Symbol::Minus)) if self.ahead(1) == Token::Number => {
                self.advance();
                Form::Integer(self.integer(start, -1)?)
            }
            _ => return self.atomic_pattern(),
        };
        Ok(self.finish_pattern(form, start))
    }

    fn at_atomic_pattern(&self) -> bool {
        use Symbol::*;
        matches!(
            self.peek(),
            Token::Name(_) | Token::Number | Token::Symbol(True | False | OpenParenthesis)
        )
    }

    pub(super) fn atomic_pattern(&mut self) -> Parse<Pattern> {
        let start = self.span();
        let form = match self.peek() {
            Token::Name(_) => Form::alone(self.identifier()?),
            Token::Number => Form::Integer(self.integer(start, 1)?),
            Token::Symbol(Symbol::True) => self.single(Form::Boolean(true)),
            Token::Symbol(Symbol::False) => self.single(Form::Boolean(false)),
            Token::Symbol(Symbol::OpenParenthesis) => {
                self.advance();
                if !self.eat(Symbol::CloseParenthesis) {
                    let first = self.component()?;
                    return self.components(first, start);
                }
                Form::Tuple(List::EMPTY)
            }
            _ => return Err(self.unexpected("a pattern")),
        };
        Ok(self.finish_pattern(form, start))
    }

    /// The rest of what stands in parentheses.
    fn components(&mut self, first: Pattern, opener: Span) -> Parse<Pattern> {
        let mut components = vec![first];
        while self.eat(Symbol::Comma) {
            components.push(self.component()?);
        }
        self.close(Symbol::CloseParenthesis, opener)?;
        if components.len() == 1 {
            return Ok(first);
        }
        let components = self.tree.pattern_lists.add(components);
        Ok(self.finish_pattern(Form::Tuple(components), opener))
    }

    fn component(&mut self) -> Parse<Pattern> {
        let start = self.span();
        let (pattern, ty) = (self.nested(Self::pattern)?, self.annotation()?);
        Ok(self.annotated(pattern, ty, start))
    }

    fn annotated(&mut self, pattern: Pattern, ty: Option<Formula>, start: Span) -> Pattern {
        ty.map_or(pattern, |ty| self.finish_pattern(Form::Annotate(pattern, ty), start))
    }

    fn finish_pattern(&mut self, form: Form, start: Span) -> Pattern {
        self.tree.pattern(form, self.since(start))
    }
}
