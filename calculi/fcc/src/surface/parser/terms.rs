//! The grammar of terms.

use super::*;
use crate::syntax::{Arrow, Side};
use ExpressionForm as Form;

impl Parser<'_> {
    pub(super) fn term(&mut self) -> Parse<Expression> {
        self.nested(|parser| parser.operation(TermLevel::Binder))
    }

    /// A term whose operators bind at least as tightly as `level`.
    fn operation(&mut self, level: TermLevel) -> Parse<Expression> {
        let start = self.span();
        let mut left = self.application()?;
        while let Some(operator) = self.symbol().and_then(Symbol::operator)
            && TermLevel::of(operator) >= level
        {
            self.advance();
            let right = self.operation(TermLevel::of(operator).tighter())?;
            left = self.finish(Form::Operate(operator, left, right), start);
        }
        Ok(left)
    }

    fn application(&mut self) -> Parse<Expression> {
        let start = self.span();
        let mut head = match self.primitive() {
            Some(primitive) => {
                self.advance();
                let argument = if self.at_operand() { Some(self.operand()?) } else { None };
                self.finish(Form::Primitive(primitive, argument), start)
            }
            None => self.operand()?,
        };
        loop {
            let form = match self.symbol() {
                Some(Symbol::Flat) => {
                    self.needs(Feature::Flat, "`♭`")?;
                    self.advance();
                    Form::Apply(Arrow::Flat, head, self.operand()?)
                }
                Some(Symbol::Force) => Form::Force(head, self.force()?),
                Some(Symbol::OpenBracket) => {
                    self.needs(Feature::Types, "a type argument")?;
                    Form::Instantiate(head, self.bracketed_argument()?)
                }
                _ if self.at_operand() => Form::Apply(Arrow::Plain, head, self.operand()?),
                _ => return Ok(head),
            };
            head = self.finish(form, start);
        }
    }

    fn force(&mut self) -> Parse<Option<Argument>> {
        self.needs(Feature::Incoherence, "`♦`")?;
        self.advance();
        let opener = self.span();
        if !self.eat(Symbol::OpenBrace) {
            return Ok(None);
        }
        let argument = self.argument()?;
        self.close(Symbol::CloseBrace, opener)?;
        Ok(Some(argument))
    }

    fn primitive(&self) -> Option<Primitive> {
        Some(match self.symbol()? {
            Symbol::First => Primitive::Project(Side::Left),
            Symbol::Second => Primitive::Project(Side::Right),
            Symbol::Inl => Primitive::Inject(Side::Left),
            Symbol::Inr => Primitive::Inject(Side::Right),
            Symbol::Absurd => Primitive::Absurd,
            _ => return None,
        })
    }

    pub(super) fn at_operand(&self) -> bool {
        use Symbol::*;
        match self.peek() {
            Token::Name(_) | Token::Number => true,
            Token::Symbol(OpenParenthesis | OpenAngle) => true,
            Token::Symbol(True | False | Witness | Delta | Case) => true,
            Token::Symbol(Lambda | LambdaFlat | BigLambda | Delay | Let | Hide | If) => true,
            _ => self.primitive().is_some(),
        }
    }

    /// An atom, or a form that reaches as far right as it can.
    fn operand(&mut self) -> Parse<Expression> {
        let start = self.span();
        let form = match self.peek() {
            Token::Name(_) => Form::Variable(self.identifier()?),
            Token::Number => self.integer(start, 1)?,
            Token::Symbol(Symbol::OpenParenthesis) => return self.parenthesized(),
            Token::Symbol(Symbol::OpenAngle) => {
                self.angled(Self::term)?.map_or(Form::Unit, |(left, right)| Form::Pair(left, right))
            }
            Token::Symbol(Symbol::True) => self.single(Form::Boolean(true)),
            Token::Symbol(Symbol::False) => self.single(Form::Boolean(false)),
            Token::Symbol(Symbol::Witness) => {
                self.needs(Feature::Witnesses, "`⋄`")?;
                self.single(Form::Witness(None))
            }
            Token::Symbol(Symbol::Lambda) => self.lambda(Arrow::Plain)?,
            Token::Symbol(Symbol::LambdaFlat) => {
                self.needs(Feature::Flat, "`λ♭`")?;
                self.lambda(Arrow::Flat)?
            }
            Token::Symbol(Symbol::BigLambda) => {
                self.needs(Feature::Types, "`Λ`")?;
                self.advance();
                Form::Generalize(self.type_binders()?, self.term()?)
            }
            Token::Symbol(Symbol::Delay) => self.delay()?,
            Token::Symbol(Symbol::Delta) => self.assumption()?,
            Token::Symbol(Symbol::Hide) => self.hiding()?,
            Token::Symbol(Symbol::Let) => return self.let_in(),
            Token::Symbol(Symbol::If) => self.conditional()?,
            Token::Symbol(Symbol::Case) => self.case()?,
            Token::Symbol(Symbol::Minus) if self.ahead(1) == Token::Number => {
                let hint = "a negative number is written in parentheses, as in `(-1)`";
                return Err(self.unexpected("a term").note(hint).into());
            }
            _ => match self.primitive() {
                Some(primitive) => self.single(Form::Primitive(primitive, None)),
                None => return Err(self.unexpected("a term")),
            },
        };
        Ok(self.finish(form, start))
    }

    fn parenthesized(&mut self) -> Parse<Expression> {
        let start = self.advance();
        let form = match (self.peek(), self.ahead(1)) {
            (Token::Symbol(Symbol::CloseParenthesis), _) => Form::Unit,
            (Token::Symbol(Symbol::Minus), Token::Number) => {
                let sign = self.advance();
                self.integer(sign, -1)?
            }
            (Token::Symbol(Symbol::Witness), Token::Symbol(Symbol::By)) => {
                self.needs(Feature::Witnesses, "`⋄`")?;
                self.advance();
                Form::Witness(self.by()?)
            }
            _ => {
                let first = self.term()?;
                if self.eat(Symbol::Comma) {
                    Form::Pair(first, self.term()?)
                } else if let Some(ty) = self.annotation()? {
                    Form::Annotate(first, ty, self.by()?)
                } else {
                    return self.close(Symbol::CloseParenthesis, start).and(Ok(first));
                }
            }
        };
        self.close(Symbol::CloseParenthesis, start)?;
        Ok(self.finish(form, start))
    }

    fn integer(&mut self, start: Span, sign: i128) -> Parse<Form> {
        let digits = self.advance();
        let magnitude = self.text(digits).parse::<i128>().ok();
        let value = magnitude.and_then(|magnitude| i64::try_from(sign * magnitude).ok());
        let overflow =
            || Diagnostic::limit("this Int does not fit in 64 bits").at(start.to(digits));
        Ok(Form::Integer(value.ok_or_else(overflow)?))
    }

    fn lambda(&mut self, arrow: Arrow) -> Parse<Form> {
        self.advance();
        let parameters = self.binders(Sort::Terms, Self::parameter, Self::open_parameter)?;
        let list = self.tree.parameters.add(parameters.iter().copied());
        let variables = parameters.into_iter().map(|parameter| parameter.name);
        Ok(Form::Lambda(arrow, list, self.under(variables, Self::term)?))
    }

    fn parameter(&mut self) -> Parse<Parameter> {
        let opener = self.span();
        if !self.eat(Symbol::OpenParenthesis) {
            return Ok(Parameter { name: self.variable()?, ty: None });
        }
        let parameter = self.open_parameter()?;
        self.close(Symbol::CloseParenthesis, opener).and(Ok(parameter))
    }

    fn open_parameter(&mut self) -> Parse<Parameter> {
        let name = self.variable()?;
        if self.at(Symbol::Coerces) || self.at(Symbol::CoercedFrom) {
            let hint = "only a type variable has a bound, and `Λ` binds it, as in `ΛX<:τ. …`";
            return Err(self.unexpected("`:`").note(hint).into());
        }
        Ok(Parameter { name, ty: self.annotation()? })
    }

    fn delay(&mut self) -> Parse<Form> {
        self.needs(Feature::Incoherence, "`∂`")?;
        let start = self.advance();
        let binder = match self.dotted_binders() {
            None | Some(0) => List::EMPTY,
            Some(1) => self.type_binders()?,
            Some(_) => {
                return Err(Diagnostic::error("`∂` takes one binder")
                    .label(start, "write one `∂` for each, or bind a pair as in `∂(a b | P).`")
                    .into());
            }
        };
        Ok(Form::Delay(binder, self.term()?))
    }

    fn assumption(&mut self) -> Parse<Form> {
        self.needs(Feature::Witnesses, "`δ`")?;
        self.advance();
        let opener = self.span();
        self.expect(Symbol::OpenParenthesis)?;
        let witness = self.term()?;
        self.expect(Symbol::Comma)?;
        let hypothesis = self.identifier()?;
        self.expect(Symbol::Dot)?;
        let body = self.term()?;
        self.close(Symbol::CloseParenthesis, opener)?;
        Ok(Form::Assume(witness, hypothesis, body))
    }

    fn hiding(&mut self) -> Parse<Form> {
        self.needs(Feature::Hiding, "`hide`")?;
        let opener = self.advance();
        let mut hypotheses = vec![self.identifier()?];
        while self.eat(Symbol::Comma) {
            hypotheses.push(self.identifier()?);
        }
        self.close(Symbol::In, opener)?;
        Ok(Form::Hide(self.tree.identifier_lists.add(hypotheses), self.term()?))
    }

    /// From a `let`, or from a `;` that stands for `in let`.
    fn let_in(&mut self) -> Parse<Expression> {
        let opener = self.advance();
        let parameter = self.open_parameter()?;
        self.expect(Symbol::Equals)?;
        let value = self.term()?;
        let body = if !self.at(Symbol::Semicolon) {
            self.close(Symbol::In, opener)?;
            self.under([parameter.name], Self::term)?
        } else if self.grammar.stage.has(Feature::Types) {
            let hint = "where there are types, each definition has its own `let` and `in`";
            return Err(self.unexpected("`in`").note(hint).into());
        } else {
            self.under([parameter.name], |parser| parser.nested(Self::let_in))?
        };
        Ok(self.finish(Form::Let(parameter, value, body), opener))
    }

    fn conditional(&mut self) -> Parse<Form> {
        let opener = self.advance();
        let condition = self.term()?;
        self.close(Symbol::Then, opener)?;
        let yes = self.term()?;
        self.close(Symbol::Else, opener)?;
        Ok(Form::If(condition, yes, self.term()?))
    }

    fn case(&mut self) -> Parse<Form> {
        let opener = self.advance();
        let scrutinee = self.term()?;
        self.close(Symbol::Of, opener)?;
        let brace = self.span();
        self.expect(Symbol::OpenBrace)?;
        self.eat(Symbol::Bar);
        let swapped = self.ahead(0) == Token::Symbol(Symbol::Inr);
        let first = self.branch(if swapped { Symbol::Inr } else { Symbol::Inl })?;
        self.expect(Symbol::Bar)?;
        let second = self.branch(if swapped { Symbol::Inl } else { Symbol::Inr })?;
        self.close(Symbol::CloseBrace, brace)?;
        Ok(Form::Case(scrutinee, if swapped { [second, first] } else { [first, second] }))
    }

    fn branch(&mut self, injection: Symbol) -> Parse<(Identifier, Expression)> {
        // No variable could stand here, so it does not matter if one shadows the word.
        if self.ahead(0) != Token::Symbol(injection) {
            return Err(self.missing(injection));
        }
        self.advance();
        let variable = self.variable()?;
        if !self.eat(Symbol::MapsTo) {
            self.expect(Symbol::Arrow)?;
        }
        Ok((variable, self.under([variable], Self::term)?))
    }

    /// A form of one token.
    pub(super) fn single<T>(&mut self, form: T) -> T {
        self.advance();
        form
    }

    fn finish(&mut self, form: Form, start: Span) -> Expression {
        self.tree.expression(form, self.since(start))
    }
}
