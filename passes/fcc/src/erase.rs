//! `fcc` → `untyped` (the thesis, §5.5): `⟦∂ a⟧ = λ_. ⟦a⟧` and `⟦a ♦⟧ = ⟦a⟧ ()`.
//!
//! Nothing guards that λ, so the result is safe only under strategies that do not go below one.

use crate::prelude::*;

pub fn pass() -> FccPass {
    between("erase", Stage::Fcc, Stage::Untyped, erase)
        .summary("drop types, and turn ∂ into a thunk")
        .defined_by(equations)
        .runs_under(Strategy::Weak)
        .claims(&typing::LAW, typing::of_total)
        .claims(&results::LAW, results::test)
}

fn equations(_: &Options) -> Equations {
    Equations {
        cases: cases(&[("⟦∂ a⟧", "λ_. ⟦a⟧"), ("⟦a ♦⟧", "⟦a⟧ ()")]),
        notes: vec!["Types, coercions and lemmas are dropped.", STRUCTURAL],
    }
}

pub fn erase(store: &mut Store, input: &Checked) -> Translated {
    Erase(Translation::new(store, input)).run(Stage::Untyped)
}

struct Erase<'a>(Translation<'a>);

impl<'a> Translate<'a> for Erase<'a> {
    fn translation(&mut self) -> &mut Translation<'a> {
        &mut self.0
    }

    fn statement(&mut self, statement: Statement) -> Option<Statement> {
        match statement {
            Statement::Assume(name, _) => Some(Statement::Assume(name, Type::UNKNOWN)),
            Statement::Define(name, body) => Some(Statement::Define(name, self.term(body))),
            Statement::Term(term) => Some(Statement::Term(self.term(term))),
            _ => None,
        }
    }

    fn special_term(&mut self, _: Term, node: TermNode) -> Option<Term> {
        let node = match node {
            TermNode::Coerce(inner, _) => return Some(self.term(inner)),
            TermNode::Delay(_, body) => {
                let ignored = Naming { name: Name::WILDCARD, origin: Origin::Erasure };
                TermNode::Lambda(
                    Arrow::Plain,
                    self.build().store.variable(ignored),
                    self.term(body),
                )
            }
            TermNode::Force(delayed, _) => {
                let delayed = self.term(delayed);
                TermNode::Apply(
                    Arrow::Plain,
                    delayed,
                    self.build().term(TermNode::Unit, Type::UNKNOWN),
                )
            }
            _ => node.map(|_, child| self.term(child)),
        };
        Some(self.build().term(node, Type::UNKNOWN))
    }
}
