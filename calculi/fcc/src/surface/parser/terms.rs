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
            Token::Number => Form::Integer(self.integer(start, 1)?),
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
                Form::Integer(self.integer(sign, -1)?)
            }
            (Token::Symbol(Symbol::Witness), Token::Symbol(Symbol::By)) => {
                self.needs(Feature::Witnesses, "`⋄`")?;
                self.advance();
                Form::Witness(self.by()?)
            }
            _ => {
                let first = self.term()?;
                if self.eat(Symbol::Comma) {
                    self.tuple(first)?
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

    /// From its second component on.
    fn tuple(&mut self, first: Expression) -> Parse<Form> {
        let second = self.term()?;
        if !self.at(Symbol::Comma) {
            return Ok(Form::Pair(first, second));
        }
        let mut components = vec![first, second];
        while self.eat(Symbol::Comma) {
            components.push(self.term()?);
        }
        Ok(Form::Tuple(self.tree.expression_lists.add(components)))
    }

    pub(super) fn integer(&mut self, start: Span, sign: i128) -> Parse<i64> {
        let digits = self.advance();
        let magnitude = self.text(digits).parse::<i128>().ok();
        let value = magnitude.and_then(|magnitude| i64::try_from(sign * magnitude).ok());
        let overflow =
            || Diagnostic::limit("this Int does not fit in 64 bits").at(start.to(digits));
        Ok(value.ok_or_else(overflow)?)
    }

    fn lambda(&mut self, arrow: Arrow) -> Parse<Form> {
        self.advance();
        let parameters = self.binders(Sort::Terms, Self::parameter, Self::open_parameter)?;
        let list = self.tree.parameters.add(parameters.iter().copied());
        let variables = parameters.into_iter().map(|parameter| parameter.name);
        Ok(Form::Lambda(arrow, list, self.under(variables, Self::term)?))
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
        let (opener, outer) = (self.advance(), self.shadowed.len());
        let form = if self.eat_rec() {
            Form::LetClauses(self.recursive_clauses()?, self.let_body(opener)?)
        } else if self.at(Symbol::OpenParenthesis) {
            let (pattern, ty) = (self.atomic_pattern()?, self.annotation()?);
            self.expect(Symbol::Equals)?;
            Form::Let(self.patterned(pattern, ty), self.term()?, self.let_body(opener)?)
        } else {
            let name = self.variable()?;
            let clause = self.clause(name)?;
            self.shadow(name);
            let body = self.let_body(opener)?;
            match clause.parameters.is_empty() {
                true => Form::Let(Parameter::named(name, clause.ty), clause.body, body),
                false => Form::LetClauses(self.lone(clause), body),
            }
        };
        self.shadowed.truncate(outer);
        Ok(self.finish(form, opener))
    }

    fn let_body(&mut self, opener: Span) -> Parse<Expression> {
        if !self.at(Symbol::Semicolon) {
            self.close(Symbol::In, opener)?;
            self.term()
        } else if self.grammar.stage.has(Feature::Types) {
            let hint = "where there are types, each definition has its own `let` and `in`";
            Err(self.unexpected("`in`").note(hint).into())
        } else {
            self.nested(Self::let_in)
        }
    }

    fn conditional(&mut self) -> Parse<Form> {
        let opener = self.advance();
        let condition = self.term()?;
        self.close(Symbol::Then, opener)?;
        let yes = self.term()?;
        self.close(Symbol::Else, opener)?;
        Ok(Form::If(condition, yes, self.term()?))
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
