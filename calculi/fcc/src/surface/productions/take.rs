//! From a surface tree to the phrases that a pass matches. Proofs are left out.

use crate::surface::*;
use crate::syntax::{Arrow, Constant, Names, Operator, Side};
use kit::arena::List;
use kit::deep;
use kit::diagnostic::{Diagnostic, Span};
use kit::phrases::{self, Head, Phrase, Phrases};

type Taken<T = Phrase> = Result<T, Diagnostic>;

struct Taker<'a> {
    tree: &'a Tree,
    names: &'a Names,
    phrases: &'a mut Phrases,
}

/// Adds one declaration. A lemma has nothing to translate.
pub fn add(tree: &Tree, names: &Names, item: Item, phrases: &mut Phrases) -> Taken<()> {
    let mut taker = Taker { tree, names, phrases };
    let item = match item {
        Item::Define(name, ty, body) => phrases::Item::Define(
            taker.name(name),
            ty.map(|it| taker.ty(it)).transpose()?,
            taker.term(body)?,
        ),
        Item::Term(body, ty) => {
            phrases::Item::Bare(taker.term(body)?, ty.map(|it| taker.ty(it)).transpose()?)
        }
        Item::Abbreviation(name, binders, ty) if binders.is_empty() => {
            phrases::Item::Abbreviate(taker.name(name), taker.ty(ty)?)
        }
        Item::Lemma(..) => return Ok(()),
        Item::Assume(name, None) => {
            let name = taker.name(name);
            phrases::Item::Own(taker.node("d", "assume x", &[name]))
        }
        Item::Assume(name, Some(ty)) => {
            let parts = [taker.name(name), taker.ty(ty)?];
            phrases::Item::Own(taker.node("d", "assume x : τ", &parts))
        }
        Item::Abstract(binder) if binder.is_plain() => {
            let name = taker.name(tree.identifier_lists[binder.names][0]);
            phrases::Item::Own(taker.node("d", "type α", &[name]))
        }
        _ => return Err(beyond("a type that has parameters, a kind or a bound")),
    };
    phrases.items.push((item, Span::NOWHERE));
    Ok(())
}

fn beyond(what: &str) -> Diagnostic {
    Diagnostic::error(format!("a defined pass cannot take {what}"))
}

impl Taker<'_> {
    fn name(&mut self, name: Identifier) -> Phrase {
        self.phrases.add_name(&self.names[self.tree[name].form], Span::NOWHERE)
    }

    fn node(&mut self, sort: &'static str, text: &'static str, parts: &[Phrase]) -> Phrase {
        self.phrases.add(Head::Production(sort, text), parts, Span::NOWHERE)
    }

    /// A body under each of some binders. The productions are for one that is plain, one that is
    /// below a type, one that is above a type, and one with a proposition.
    fn bound(
        &mut self,
        sort: &'static str,
        texts: [&'static str; 4],
        binders: List<Binder>,
        body: Phrase,
    ) -> Taken {
        self.tree.binders[binders].iter().try_rfold(body, |body, binder| {
            let is_plain =
                binder.kind.is_none_or(|it| matches!(self.tree[it].form, KindForm::Star));
            let (&[name], true) = (&self.tree.identifier_lists[binder.names], is_plain) else {
                return Err(beyond("a type variable whose kind is not ⋆"));
            };
            let (text, bound) = match binder.constraint {
                None => (texts[0], None),
                Some(Constraint::Below(ty)) => (texts[1], Some(self.ty(ty)?)),
                Some(Constraint::Above(ty)) => (texts[2], Some(self.ty(ty)?)),
                Some(Constraint::Satisfies(fact)) => (texts[3], Some(self.proposition(fact)?)),
            };
            let parts =
                Vec::from_iter([Some(self.name(name)), bound, Some(body)].into_iter().flatten());
            if text.is_empty() {
                Err(beyond("such a binder"))
            } else {
                Ok(self.node(sort, text, &parts))
            }
        })
    }

    fn term(&mut self, term: Expression) -> Taken {
        deep(|| self.term_form(self.tree[term].form))
    }

    fn term_form(&mut self, form: ExpressionForm) -> Taken {
        use ExpressionForm as Form;
        let (text, parts) = match form {
            Form::Variable(name) => return Ok(self.name(name)),
            Form::Integer(value) => {
                return Ok(self.phrases.add(Head::Integer(value), &[], Span::NOWHERE));
            }
            Form::Marked(_, inner) | Form::Annotate(inner, _, Some(_)) => return self.term(inner),
            Form::Lambda(arrow, parameters, body) => {
                let body = self.term(body)?;
                return self.tree.parameters[parameters].iter().try_rfold(
                    body,
                    |body, parameter| {
                        let name = self.name(parameter.name);
                        Ok(match (arrow, parameter.ty.map(|it| self.ty(it)).transpose()?) {
                            (Arrow::Flat, _) => self.node("a", "λ♭x. a", &[name, body]),
                            (_, Some(ty)) => self.node("a", "λ(x : τ). a", &[name, ty, body]),
                            (_, None) => self.node("a", "λx. a", &[name, body]),
                        })
                    },
                );
            }
            Form::Generalize(binders, body) => {
                let body = self.term(body)?;
                return self.bound(
                    "a",
                    ["Λα. a", "Λ(α ▷ τ). a", "Λ(α ◁ τ). a", "Λ(α | P). a"],
                    binders,
                    body,
                );
            }
            Form::Hide(names, body) => {
                let body = self.term(body)?;
                return Ok(self.tree.identifier_lists[names].iter().rfold(body, |body, &name| {
                    let name = self.name(name);
                    self.node("a", "hide φ in a", &[name, body])
                }));
            }
            Form::Let(Parameter { name, ty: None, .. }, a, b) => {
                ("let x = a in b", vec![self.name(name), self.term(a)?, self.term(b)?])
            }
            Form::Let(Parameter { name, ty: Some(ty), .. }, a, b) => (
                "let x : τ = a in b",
                vec![self.name(name), self.ty(ty)?, self.term(a)?, self.term(b)?],
            ),
            Form::Case(a, [(x, b), (y, c)]) => (
                "case a of { inl x → b | inr y → c }",
                vec![self.term(a)?, self.name(x), self.term(b)?, self.name(y), self.term(c)?],
            ),
            Form::Assume(a, name, b) => {
                ("δ(a, φ. b)", vec![self.term(a)?, self.name(name), self.term(b)?])
            }
            Form::Instantiate(a, argument) => ("a [τ]", vec![self.term(a)?, self.ty(argument.ty)?]),
            Form::Annotate(a, ty, None) => ("(a : τ)", vec![self.term(a)?, self.ty(ty)?]),
            _ => (
                plain(form)?,
                form.children(self.tree)
                    .into_iter()
                    .map(|it| self.term(it))
                    .collect::<Taken<_>>()?,
            ),
        };
        Ok(self.node("a", text, &parts))
    }

    fn ty(&mut self, ty: Formula) -> Taken {
        deep(|| {
            let (text, parts) = match self.tree[ty].form {
                FormulaForm::Name(name, arguments) if arguments.is_empty() => {
                    return Ok(self.name(name));
                }
                FormulaForm::Quantified(quantifier, binders, body) => {
                    let texts = match quantifier {
                        Quantifier::Forall => {
                            ["∀α. τ", "∀(α ▷ τ). σ", "∀(α ◁ τ). σ", "∀(α | P). τ"]
                        }
                        Quantifier::Pi => ["Πα. τ", "", "", "Π(α | P). τ"],
                        Quantifier::Mu => ["μα. τ", "", "", ""],
                        Quantifier::Exists => [""; 4],
                    };
                    let body = self.ty(body)?;
                    return self.bound("τ", texts, binders, body);
                }
                FormulaForm::Constant(Constant::Top) => ("⊤", vec![]),
                FormulaForm::Constant(Constant::Bottom) => ("⊥", vec![]),
                FormulaForm::Constant(constant) => {
                    (constant.name().ok_or_else(|| beyond("the type `()`"))?, vec![])
                }
                FormulaForm::Witness(fact) => ("[P]", vec![self.proposition(fact)?]),
                FormulaForm::Binary(connective, left, right) => {
                    let text = match connective {
                        Connective::Function(Arrow::Flat) => "τ →♭ σ",
                        Connective::Sum => "τ + σ",
                        Connective::Product => "τ × σ",
                        _ => "τ → σ",
                    };
                    (text, vec![self.ty(left)?, self.ty(right)?])
                }
                _ => return Err(beyond("a tuple of types, or a type with arguments")),
            };
            Ok(self.node("τ", text, &parts))
        })
    }

    fn proposition(&mut self, fact: Formula) -> Taken {
        deep(|| {
            let (text, parts) = match self.tree[fact].form {
                FormulaForm::Truth | FormulaForm::Constant(Constant::Top) => ("True", vec![]),
                FormulaForm::Binary(Connective::And, left, right) => {
                    ("P ∧ Q", vec![self.proposition(left)?, self.proposition(right)?])
                }
                FormulaForm::Binary(Connective::Equivalent, left, right) => {
                    ("τ ≡ σ", vec![self.ty(left)?, self.ty(right)?])
                }
                FormulaForm::Binary(Connective::Coerces, left, right)
                | FormulaForm::Binary(Connective::CoercedFrom, right, left) => {
                    ("τ ▷ σ", vec![self.ty(left)?, self.ty(right)?])
                }
                _ => return Err(beyond("a proposition with a quantifier")),
            };
            Ok(self.node("P", text, &parts))
        })
    }
}

/// The production of a form whose parts are all terms.
fn plain(form: ExpressionForm) -> Taken<&'static str> {
    use ExpressionForm as Form;
    Ok(match form {
        Form::Apply(Arrow::Plain, ..) => "a b",
        Form::Apply(Arrow::Flat, ..) => "a ♭ b",
        Form::Pair(..) => "(a, b)",
        Form::Primitive(Primitive::Project(Side::Left), Some(_)) => "π₁ a",
        Form::Primitive(Primitive::Project(Side::Right), Some(_)) => "π₂ a",
        Form::Primitive(Primitive::Inject(side), Some(_)) => side.pick("inl a", "inr a"),
        Form::Primitive(Primitive::Absurd, Some(_)) => "absurd a",
        Form::Unit => "()",
        Form::Boolean(true) => "true",
        Form::Boolean(false) => "false",
        Form::If(..) => "if a then b else c",
        Form::Operate(Operator::Equal, ..) => "a == b",
        Form::Operate(Operator::Less, ..) => "a < b",
        Form::Operate(Operator::Add, ..) => "a + b",
        Form::Operate(Operator::Subtract, ..) => "a - b",
        Form::Operate(Operator::Multiply, ..) => "a * b",
        Form::Witness(_) => "⋄",
        Form::Delay(..) => "∂ a",
        Form::Force(..) => "a ♦",
        _ => return Err(beyond("patterns")),
    })
}
