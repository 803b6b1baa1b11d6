//! The grammar of types, propositions, kinds and type binders.

use super::*;
use crate::syntax::{Arrow, Constant, Side};
use FormulaForm as Form;

impl Parser<'_> {
    pub(super) fn formula(&mut self) -> Parse<Formula> {
        self.connected(FormulaLevel::Binder)
    }

    /// A formula whose connectives bind at least as tightly as `level`.
    fn connected(&mut self, level: FormulaLevel) -> Parse<Formula> {
        let start = self.span();
        let mut left = self.nested(Self::applied)?;
        while let Some(connective) = self.symbol().and_then(Connective::spelled)
            && connective.level() >= level
        {
            if connective == Connective::Function(Arrow::Flat) {
                self.needs_in_type(Feature::Flat, "`→♭`")?;
            }
            self.advance();
            let right_level = match connective.associativity() {
                Associativity::Right => connective.level(),
                Associativity::Neither => connective.level().tighter(),
            };
            let right = self.nested(|parser| parser.connected(right_level))?;
            left = self.tree.formula(Form::Binary(connective, left, right), self.since(start));
        }
        Ok(left)
    }

    fn applied(&mut self) -> Parse<Formula> {
        let start = self.span();
        let form = match self.peek() {
            Token::Symbol(Symbol::Forall) => self.quantified(Quantifier::Forall)?,
            Token::Symbol(Symbol::Mu) => self.quantified(Quantifier::Mu)?,
            Token::Symbol(Symbol::Pi) => {
                self.needs_in_type(Feature::Incoherence, "`Π`")?;
                self.quantified(Quantifier::Pi)?
            }
            Token::Symbol(Symbol::Exists) => match (self.ahead(1), self.ahead(2)) {
                (Token::Name(_), _) | (Token::Symbol(Symbol::OpenParenthesis), Token::Name(_)) => {
                    self.quantified(Quantifier::Exists)?
                }
                _ => {
                    self.advance();
                    Form::Inhabited(self.atomic_kind()?)
                }
            },
            Token::Symbol(symbol @ (Symbol::First | Symbol::Second)) => {
                self.advance();
                let side = if symbol == Symbol::First { Side::Left } else { Side::Right };
                Form::Project(side, self.atomic_formula()?)
            }
            Token::Name(name) if Constant::named(&self.names[name]).is_none() => {
                let name = self.identifier()?;
                let mut arguments = Vec::new();
                while self.at_atomic_formula() {
                    arguments.push(self.atomic_formula()?);
                }
                Form::Name(name, self.tree.formula_lists.add(arguments))
            }
            _ => return self.atomic_formula(),
        };
        Ok(self.tree.formula(form, self.since(start)))
    }

    fn quantified(&mut self, quantifier: Quantifier) -> Parse<Form> {
        self.advance();
        Ok(Form::Quantified(quantifier, self.type_binders()?, self.formula()?))
    }

    pub(super) fn at_formula(&self) -> bool {
        use Symbol::*;
        self.at_atomic_formula()
            || matches!(self.symbol(), Some(Forall | Mu | Pi | Exists | First | Second))
    }

    fn at_atomic_formula(&self) -> bool {
        use Symbol::*;
        match self.peek() {
            Token::Name(_) | Token::Symbol(Top | Bottom | Truth) => true,
            Token::Symbol(OpenParenthesis | OpenBracket | OpenAngle) => true,
            Token::Number => self.text(self.span()) == "1",
            _ => false,
        }
    }

    fn atomic_formula(&mut self) -> Parse<Formula> {
        let start = self.span();
        let form = match self.peek() {
            Token::Name(name) => match Constant::named(&self.names[name]) {
                Some(constant) => self.single(Form::Constant(constant)),
                None => Form::Name(self.identifier()?, List::EMPTY),
            },
            Token::Number if self.text(start) == "1" => self.single(Form::Constant(Constant::Unit)),
            Token::Symbol(Symbol::OpenAngle) => match self.angled(Self::formula)? {
                Some((left, right)) => Form::Pair(left, right),
                None => Form::Constant(Constant::Nil),
            },
            Token::Symbol(Symbol::Top) => self.single(Form::Constant(Constant::Top)),
            Token::Symbol(Symbol::Bottom) => self.single(Form::Constant(Constant::Bottom)),
            Token::Symbol(Symbol::Truth) => self.single(Form::Truth),
            Token::Symbol(Symbol::OpenBracket) => {
                self.needs_in_type(Feature::Witnesses, "`[P]`")?;
                self.advance();
                let proposition = self.formula()?;
                self.close(Symbol::CloseBracket, start)?;
                Form::Witness(proposition)
            }
            Token::Symbol(Symbol::OpenParenthesis) => {
                let has_turnstile = self.groups[self.position].has_turnstile;
                self.advance();
                let form = if has_turnstile {
                    self.typing()?
                } else if self.at(Symbol::CloseParenthesis) {
                    Form::Constant(Constant::Nil)
                } else {
                    let first = self.formula()?;
                    if !self.eat(Symbol::Comma) {
                        return self.close(Symbol::CloseParenthesis, start).and(Ok(first));
                    }
                    Form::Pair(first, self.formula()?)
                };
                self.close(Symbol::CloseParenthesis, start)?;
                form
            }
            _ => return Err(self.unexpected("a type or a proposition")),
        };
        Ok(self.tree.formula(form, self.since(start)))
    }

    /// `Σ ⊢ τ`.
    fn typing(&mut self) -> Parse<Form> {
        let mut binders = Vec::new();
        let starts_empty = self.eat(Symbol::Empty);
        while !self.eat(Symbol::Turnstile) {
            if starts_empty || !binders.is_empty() {
                self.expect(Symbol::Comma)?;
            }
            binders.push(if self.at(Symbol::OpenParenthesis) {
                self.type_binder()?
            } else {
                self.open_binder(self.span())?
            });
        }
        Ok(Form::Typing(self.tree.binders.add(binders), self.formula()?))
    }

    fn kind(&mut self) -> Parse<KindExpression> {
        let start = self.span();
        let left = self.nested(Self::atomic_kind)?;
        if !(self.eat(Symbol::Times) || self.eat(Symbol::Multiply)) {
            return Ok(left);
        }
        let right = self.nested(Self::kind)?;
        Ok(self.tree.kind(KindForm::Product(left, right), self.since(start)))
    }

    fn atomic_kind(&mut self) -> Parse<KindExpression> {
        let start = self.span();
        let form = match self.peek() {
            Token::Symbol(Symbol::Star | Symbol::Multiply) => self.single(KindForm::Star),
            Token::Number if self.text(start) == "1" => self.single(KindForm::One),
            Token::Symbol(Symbol::OpenParenthesis) => {
                self.advance();
                let kind = self.kind()?;
                return self.close(Symbol::CloseParenthesis, start).and(Ok(kind));
            }
            Token::Symbol(Symbol::OpenAngle) => {
                self.advance();
                let proposition = self.formula()?;
                self.close(Symbol::CloseAngle, start)?;
                KindForm::Holds(proposition)
            }
            Token::Symbol(Symbol::OpenBrace) => {
                self.advance();
                let binder = self.open_binder(self.span())?;
                if binder.constraint.is_none() {
                    return Err(self.unexpected("`|`"));
                }
                self.close(Symbol::CloseBrace, start)?;
                KindForm::Refine(self.tree.binders.add([binder]))
            }
            _ => return Err(self.unexpected("a kind")),
        };
        Ok(self.tree.kind(form, self.since(start)))
    }

    /// The binders after `∀`, `Λ` and the like, and their dot.
    pub(super) fn type_binders(&mut self) -> Parse<List<Binder>> {
        let open = |parser: &mut Self| parser.open_binder(parser.span());
        let binders = self.binders(Sort::Types, Self::type_binder, open)?;
        Ok(self.tree.binders.add(binders))
    }

    /// As many binders as come next, with no dot.
    pub(super) fn binder_run(&mut self) -> Parse<List<Binder>> {
        let mut binders = Vec::new();
        while self.at_binder() {
            binders.push(self.type_binder()?);
        }
        Ok(self.tree.binders.add(binders))
    }

    pub(super) fn type_binder(&mut self) -> Parse<Binder> {
        let start = self.span();
        if !self.eat(Symbol::OpenParenthesis) {
            let name = self.type_name()?;
            return Ok(Binder::plain(self.tree.identifier_lists.add([name]), start));
        }
        let binder = self.open_binder(start)?;
        self.close(Symbol::CloseParenthesis, start)?;
        Ok(Binder { span: self.since(start), ..binder })
    }

    /// What a binder has inside its parentheses.
    fn open_binder(&mut self, start: Span) -> Parse<Binder> {
        let mut names = vec![self.type_name()?];
        while matches!(self.peek(), Token::Name(_)) {
            names.push(self.type_name()?);
        }
        let names = self.tree.identifier_lists.add(names);
        self.binder_after_names(names, start)
    }

    pub(super) fn binder_after_names(
        &mut self,
        names: List<Identifier>,
        start: Span,
    ) -> Parse<Binder> {
        let kind = if self.eat(Symbol::Colon) { Some(self.kind()?) } else { None };
        let constraint: Option<fn(Formula) -> Constraint> = match self.symbol() {
            Some(Symbol::Bar) => Some(Constraint::Satisfies),
            Some(Symbol::Coerces) => Some(Constraint::Below),
            Some(Symbol::CoercedFrom) => Some(Constraint::Above),
            _ => None,
        };
        let constraint = match constraint {
            Some(constraint) => Some(self.single(constraint)(self.formula()?)),
            None => None,
        };
        let with = if self.eat(Symbol::With) { Some(self.formula()?) } else { None };
        let by = self.by()?;
        Ok(Binder { names, kind, constraint, with, by, span: self.since(start) })
    }

    /// A name that is being bound to a type.
    pub(super) fn type_name(&mut self) -> Parse<Identifier> {
        if let Token::Name(name) = self.peek()
            && Constant::named(&self.names[name]).is_some()
        {
            let message = format!("`{}` is a built-in type", &self.names[name]);
            return Err(Diagnostic::error(message)
                .label(self.span(), "choose another name")
                .into());
        }
        self.identifier()
    }

    /// `[τ]` or `[τ by p]`.
    pub(super) fn bracketed_argument(&mut self) -> Parse<Argument> {
        let opener = self.span();
        self.expect(Symbol::OpenBracket)?;
        let argument = self.argument()?;
        self.close(Symbol::CloseBracket, opener).and(Ok(argument))
    }

    pub(super) fn argument(&mut self) -> Parse<Argument> {
        Ok(Argument { ty: self.formula()?, by: self.by()? })
    }

    fn needs_in_type(&self, feature: Feature, construct: &str) -> Parse<()> {
        if self.grammar.ignores_types { Ok(()) } else { self.needs(feature, construct) }
    }
}
