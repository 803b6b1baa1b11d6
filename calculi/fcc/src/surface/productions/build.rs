//! From the phrases that a pass has made to a surface tree.

use crate::surface::*;
use crate::syntax::{Arrow, Constant, Names, Operator, Side};
use kit::arena::List;
use kit::deep;
use kit::diagnostic::Diagnostic;
use kit::phrases::{self, Head, Phrase, Phrases};

type Built<T> = Result<T, Diagnostic>;

struct Builder<'a> {
    phrases: &'a Phrases,
    tree: &'a mut Tree,
    names: &'a mut Names,
}

impl Parsed {
    /// Adds the declarations of some phrases.
    pub fn adopt(&mut self, phrases: &Phrases, names: &mut Names) -> Built<()> {
        let mut builder = Builder { phrases, tree: &mut self.tree, names };
        for &(item, span) in &phrases.items {
            let form = match item {
                phrases::Item::Define(name, ty, body) => {
                    Item::Define(builder.name(name)?, builder.annotation(ty)?, builder.term(body)?)
                }
                phrases::Item::Abbreviate(name, ty) => {
                    Item::Abbreviation(builder.name(name)?, List::EMPTY, builder.formula(ty)?)
                }
                phrases::Item::Bare(body, ty) => {
                    Item::Term(builder.term(body)?, builder.annotation(ty)?)
                }
                phrases::Item::Own(phrase) => builder.assumption(phrase)?,
            };
            kit::arena::push(&mut self.items, Spanned { form, span });
        }
        Ok(())
    }
}

impl Builder<'_> {
    fn misplaced(&self, phrase: Phrase, expected: &str) -> Diagnostic {
        Diagnostic::error(format!("expected {expected}")).at(self.phrases[phrase].span)
    }

    fn name(&mut self, phrase: Phrase) -> Built<Identifier> {
        let Head::Name(name) = self.phrases[phrase].head else {
            return Err(self.misplaced(phrase, "a name"));
        };
        Ok(self
            .tree
            .identifier(self.names.intern(&self.phrases.names[name]), self.phrases[phrase].span))
    }

    fn annotation(&mut self, ty: Option<Phrase>) -> Built<Option<Formula>> {
        ty.map(|it| self.formula(it)).transpose()
    }

    fn assumption(&mut self, phrase: Phrase) -> Built<Item> {
        match (self.phrases[phrase].head, self.phrases.parts(phrase)) {
            (Head::Production(_, "assume x" | "assume x : τ"), &[x, ref ty @ ..]) => {
                Ok(Item::Assume(self.name(x)?, self.annotation(ty.first().copied())?))
            }
            (Head::Production(_, "type α"), &[name]) => {
                let name = self.name(name)?;
                let names = self.tree.identifier_lists.add([name]);
                Ok(Item::Abstract(Binder::plain(names, self.phrases[phrase].span)))
            }
            _ => Err(self.misplaced(phrase, "a declaration")),
        }
    }

    /// The binder of a production that has a name, perhaps a constraint, and a body.
    fn binder(&mut self, text: &str, parts: &[Phrase]) -> Built<List<Binder>> {
        let name = self.name(parts[0])?;
        let mut binder =
            Binder::plain(self.tree.identifier_lists.add([name]), self.phrases[parts[0]].span);
        if let [_, bound, _] = *parts {
            let constraint = match () {
                _ if text.contains('▷') => Constraint::Below,
                _ if text.contains('◁') => Constraint::Above,
                _ => Constraint::Satisfies,
            };
            binder.constraint = Some(constraint(self.formula(bound)?));
        }
        Ok(self.tree.binders.add([binder]))
    }

    fn term(&mut self, phrase: Phrase) -> Built<Expression> {
        let form = match self.phrases[phrase].head {
            Head::Name(_) => ExpressionForm::Variable(self.name(phrase)?),
            Head::Integer(value) => ExpressionForm::Integer(value),
            Head::Production(_, text) => deep(|| self.term_form(text, phrase))?,
        };
        Ok(self.tree.expression(form, self.phrases[phrase].span))
    }

    fn term_form(&mut self, text: &str, phrase: Phrase) -> Built<ExpressionForm> {
        use ExpressionForm as Form;
        let (parts, arrow) = (
            self.phrases.parts(phrase),
            if text.contains('♭') { Arrow::Flat } else { Arrow::Plain },
        );
        let primitive =
            |this: &mut Self, primitive, a| Ok(Form::Primitive(primitive, Some(this.term(a)?)));
        let operation = |this: &mut Self, operator, a, b| {
            Ok(Form::Operate(operator, this.term(a)?, this.term(b)?))
        };
        Ok(match (text, parts) {
            ("λx. a" | "λ♭x. a" | "λ(x : τ). a", &[x, ref ty @ .., a]) => {
                let parameter =
                    Parameter::named(self.name(x)?, self.annotation(ty.first().copied())?);
                Form::Lambda(arrow, self.tree.parameters.add([parameter]), self.term(a)?)
            }
            ("let x = a in b" | "let x : τ = a in b", &[x, ref ty @ .., a, b]) => Form::Let(
                Parameter::named(self.name(x)?, self.annotation(ty.first().copied())?),
                self.term(a)?,
                self.term(b)?,
            ),
            (_, &[_, .., a]) if text.starts_with('Λ') => {
                Form::Generalize(self.binder(text, parts)?, self.term(a)?)
            }
            ("∂ a", &[a]) => Form::Delay(List::EMPTY, self.term(a)?),
            ("hide φ in a", &[name, a]) => {
                let name = self.name(name)?;
                Form::Hide(self.tree.identifier_lists.add([name]), self.term(a)?)
            }
            ("if a then b else c", &[a, b, c]) => {
                Form::If(self.term(a)?, self.term(b)?, self.term(c)?)
            }
            ("a == b", &[a, b]) => return operation(self, Operator::Equal, a, b),
            ("a < b", &[a, b]) => return operation(self, Operator::Less, a, b),
            ("a + b", &[a, b]) => return operation(self, Operator::Add, a, b),
            ("a - b", &[a, b]) => return operation(self, Operator::Subtract, a, b),
            ("a * b", &[a, b]) => return operation(self, Operator::Multiply, a, b),
            ("a b" | "a ♭ b", &[a, b]) => Form::Apply(arrow, self.term(a)?, self.term(b)?),
            ("π₁ a", &[a]) => return primitive(self, Primitive::Project(Side::Left), a),
            ("π₂ a", &[a]) => return primitive(self, Primitive::Project(Side::Right), a),
            ("inl a", &[a]) => return primitive(self, Primitive::Inject(Side::Left), a),
            ("inr a", &[a]) => return primitive(self, Primitive::Inject(Side::Right), a),
            ("absurd a", &[a]) => return primitive(self, Primitive::Absurd, a),
            ("a ♦", &[a]) => Form::Force(self.term(a)?, None),
            ("a [τ]", &[a, ty]) => {
                Form::Instantiate(self.term(a)?, Argument { ty: self.formula(ty)?, by: None })
            }
            ("true" | "false", []) => Form::Boolean(text == "true"),
            ("()", []) => Form::Unit,
            ("(a, b)", &[a, b]) => Form::Pair(self.term(a)?, self.term(b)?),
            ("case a of { inl x → b | inr y → c }", &[a, x, b, y, c]) => Form::Case(
                self.term(a)?,
                [(self.name(x)?, self.term(b)?), (self.name(y)?, self.term(c)?)],
            ),
            ("(a : τ)", &[a, ty]) => Form::Annotate(self.term(a)?, self.formula(ty)?, None),
            ("⋄", []) => Form::Witness(None),
            ("δ(a, φ. b)", &[a, name, b]) => {
                Form::Assume(self.term(a)?, self.name(name)?, self.term(b)?)
            }
            _ => return Err(self.misplaced(phrase, "a term")),
        })
    }

    fn formula(&mut self, phrase: Phrase) -> Built<Formula> {
        let form = match self.phrases[phrase].head {
            Head::Production(_, text) => deep(|| self.formula_form(text, phrase))?,
            _ => FormulaForm::Name(self.name(phrase)?, List::EMPTY),
        };
        Ok(self.tree.formula(form, self.phrases[phrase].span))
    }

    fn formula_form(&mut self, text: &str, phrase: Phrase) -> Built<FormulaForm> {
        let parts = self.phrases.parts(phrase);
        let quantifier = [Quantifier::Forall, Quantifier::Pi, Quantifier::Mu]
            .into_iter()
            .find(|it| text.starts_with(it.symbol().unicode()));
        let connective = text
            .split(' ')
            .nth(1)
            .and_then(|it| Symbol::vocabulary().symbol(it))
            .and_then(Connective::spelled);
        Ok(match (text, parts, quantifier, connective) {
            (_, &[_, .., body], Some(quantifier), _) => {
                FormulaForm::Quantified(quantifier, self.binder(text, parts)?, self.formula(body)?)
            }
            (_, &[left, right], _, Some(connective)) => {
                FormulaForm::Binary(connective, self.formula(left)?, self.formula(right)?)
            }
            ("[P]", &[fact], ..) => FormulaForm::Witness(self.formula(fact)?),
            ("True", ..) => FormulaForm::Truth,
            ("⊤", ..) => FormulaForm::Constant(Constant::Top),
            ("⊥", ..) => FormulaForm::Constant(Constant::Bottom),
            _ => FormulaForm::Constant(
                Constant::named(text).ok_or_else(|| self.misplaced(phrase, "a type"))?,
            ),
        })
    }
}
