//! The grammar of written proofs and coercions.

use super::*;
use crate::syntax::Side;
use JustificationForm as Form;

impl Parser<'_> {
    /// `by p`, if it is there.
    pub(super) fn by(&mut self) -> Parse<Option<Justification>> {
        if self.eat(Symbol::By) { self.justification().map(Some) } else { Ok(None) }
    }

    fn justification(&mut self) -> Parse<Justification> {
        let start = self.span();
        let mut first = self.nested(Self::specialized)?;
        while self.eat(Symbol::Semicolon) {
            let second = self.nested(Self::specialized)?;
            first = self.tree.justification(Form::Trans(first, second), self.since(start));
        }
        Ok(first)
    }

    fn specialized(&mut self) -> Parse<Justification> {
        let start = self.span();
        let mut general = self.step()?;
        while self.at(Symbol::OpenBracket) {
            let form = Form::Specialize(general, self.bracketed_argument()?);
            general = self.tree.justification(form, self.since(start));
        }
        Ok(general)
    }

    fn step(&mut self) -> Parse<Justification> {
        let start = self.span();
        let form = match self.peek() {
            Token::Name(name) => match ProofWord::named(&self.names[name]) {
                Some(word) => {
                    let word = self.single(word);
                    self.rule(word)?
                }
                None => Form::Name(self.identifier()?),
            },
            Token::Symbol(Symbol::True) => self.single(Form::True),
            Token::Symbol(Symbol::First) => Form::Project(self.single(Side::Left), self.half()?),
            Token::Symbol(Symbol::Second) => Form::Project(self.single(Side::Right), self.half()?),
            Token::Symbol(Symbol::Forall) => {
                self.advance();
                Form::Forall(self.type_binders()?, self.justification()?)
            }
            Token::Symbol(Symbol::Exists) => {
                self.advance();
                Form::Exists(self.bracketed_argument()?)
            }
            Token::Symbol(Symbol::OpenParenthesis) => {
                self.advance();
                let first = self.justification()?;
                let form = if self.eat(Symbol::Comma) {
                    Form::Pair(first, self.justification()?)
                } else if let Some(proposition) = self.annotation()? {
                    Form::Annotate(first, proposition)
                } else {
                    return self.close(Symbol::CloseParenthesis, start).and(Ok(first));
                };
                self.close(Symbol::CloseParenthesis, start)?;
                form
            }
            _ => return Err(self.unexpected("a proof")),
        };
        Ok(self.tree.justification(form, self.since(start)))
    }

    /// What follows a rule's word.
    fn rule(&mut self, word: ProofWord) -> Parse<Form> {
        Ok(match word {
            ProofWord::Auto => Form::Auto,
            ProofWord::Use => Form::Name(self.identifier()?),
            ProofWord::Facts => Form::Facts(self.identifier()?),
            ProofWord::Str => Form::Str(self.type_binders()?, self.justification()?),
            ProofWord::Fix => Form::Fix(self.dotted_name()?, self.justification()?),
            ProofWord::Refl => Form::Refl,
            ProofWord::Weak => {
                let [inner] = self.premises()?;
                Form::Weak(inner)
            }
            ProofWord::Drop => Form::Drop(self.some_binders()?),
            ProofWord::Prop => Form::Prop(self.type_binders()?, self.justification()?),
            ProofWord::Gen => Form::Gen(self.some_binders()?),
            ProofWord::Inst => {
                let mut arguments = vec![self.bracketed_argument()?];
                while self.at(Symbol::OpenBracket) {
                    arguments.push(self.bracketed_argument()?);
                }
                Form::Inst(self.tree.arguments.add(arguments))
            }
            ProofWord::Arrow => {
                let (domain, [left, right]) = (self.hint()?, self.premises()?);
                Form::Arrow(domain, left, right)
            }
            ProofWord::Prod => self.premises().map(|[left, right]| Form::Prod(left, right))?,
            ProofWord::Sum => self.premises().map(|[left, right]| Form::Sum(left, right))?,
            ProofWord::Fold => Form::Fold(self.hint()?),
            ProofWord::Unfold => Form::Unfold,
            ProofWord::Top => Form::Top,
            ProofWord::Bot => Form::Bot(self.hint()?),
            ProofWord::Wit => Form::Wit(self.dotted_name()?, self.justification()?),
            ProofWord::Pi => {
                let binders = self.type_binders()?;
                Form::Pi(binders, self.bracketed_argument()?, self.justification()?)
            }
        })
    }

    fn half(&mut self) -> Parse<Justification> {
        self.nested(Self::step)
    }

    fn premises<const COUNT: usize>(&mut self) -> Parse<[Justification; COUNT]> {
        let opener = self.span();
        self.expect(Symbol::OpenParenthesis)?;
        let mut premises = [self.justification()?; COUNT];
        for premise in &mut premises[1..] {
            self.expect(Symbol::Comma)?;
            *premise = self.justification()?;
        }
        self.close(Symbol::CloseParenthesis, opener).and(Ok(premises))
    }

    /// `[τ]`, if it is there.
    fn hint(&mut self) -> Parse<Option<Formula>> {
        let opener = self.span();
        if !self.eat(Symbol::OpenBracket) {
            return Ok(None);
        }
        let ty = self.formula()?;
        self.close(Symbol::CloseBracket, opener).and(Ok(Some(ty)))
    }

    fn dotted_name(&mut self) -> Parse<Identifier> {
        let name = self.identifier()?;
        self.expect(Symbol::Dot).and(Ok(name))
    }

    fn some_binders(&mut self) -> Parse<List<Binder>> {
        if self.at_binder() { self.binder_run() } else { Err(self.unexpected("a type variable")) }
    }
}
