//! `untyped` → `pure` (the thesis, §2.4). Unit, which the thesis leaves out, is `λx. x`, and
//! `absurd a` is `a`: a `case` with no branches to apply it to.

use explicit::{Pure, no_integers};
use fcc_passes::prelude::*;
use manager::TypedPass;

pub fn pass() -> TypedPass<Stage, Pure> {
    TypedPass::new("church-encode", Stage::Untyped, Pure, |input: &Stored<_>, _| {
        input.translate(encode)
    })
    .summary("encode pairs, sums, unit and booleans as functions")
    .defined_by(equations)
    .only_last()
}

fn equations(_: &Options) -> Equations {
    let cases = cases(&[
        ("⟦true⟧", "λx y. x"),
        ("⟦false⟧", "λx y. y"),
        ("⟦if a then b else c⟧", "⟦a⟧ ⟦b⟧ ⟦c⟧"),
        ("⟦(a, b)⟧", "λy. y ⟦a⟧ ⟦b⟧"),
        ("⟦π₁ a⟧", "⟦a⟧ (λx y. x)"),
        ("⟦π₂ a⟧", "⟦a⟧ (λx y. y)"),
        ("⟦inl a⟧", "λl r. l ⟦a⟧"),
        ("⟦inr a⟧", "λl r. r ⟦a⟧"),
        ("⟦case a of { inl x → b | inr y → c }⟧", "⟦a⟧ (λx. ⟦b⟧) (λy. ⟦c⟧)"),
        ("⟦()⟧", "λx. x"),
        ("⟦absurd a⟧", "⟦a⟧"),
    ]);
    Equations { cases, notes: vec!["Integers and their operations have no image.", STRUCTURAL] }
}

pub fn encode(store: &mut Store, input: &Checked) -> Translated {
    Church(Translation::new(store, input)).run(Stage::Untyped)
}

struct Church<'a>(Translation<'a>);

impl<'a> Translate<'a> for Church<'a> {
    fn translation(&mut self) -> &mut Translation<'a> {
        &mut self.0
    }

    fn special_term(&mut self, _: Term, node: TermNode) -> Option<Term> {
        Some(match node {
            TermNode::Boolean(value) => self.boolean(if value { Side::Left } else { Side::Right }),
            TermNode::If(condition, yes, no) => {
                let [condition, yes, no] = [condition, yes, no].map(|it| self.term(it));
                self.apply(condition, &[yes, no])
            }
            TermNode::Pair(left, right) => {
                let halves = [left, right].map(|it| self.term(it));
                self.function(["y"], |this, [y]| this.apply(y, &halves))
            }
            TermNode::Project(side, pair) => {
                let (pair, selector) = (self.term(pair), self.boolean(side));
                self.apply(pair, &[selector])
            }
            TermNode::Inject(side, payload) => {
                let payload = self.term(payload);
                self.function(["l", "r"], |this, [l, r]| this.apply(side.pick(l, r), &[payload]))
            }
            TermNode::Case(scrutinee, branches) => {
                let scrutinee = self.term(scrutinee);
                let branches = branches.map(|Branch { variable, body }| {
                    let body = self.term(body);
                    self.lambda(variable, body)
                });
                self.apply(scrutinee, &branches)
            }
            TermNode::Unit => self.function(["x"], |_, [x]| x),
            TermNode::Absurd(void) => self.term(void),
            TermNode::Integer(_) | TermNode::Operate(..) => {
                let span = self.build().span;
                self.0.fail(no_integers(span));
                return None;
            }
            _ => return None,
        })
    }
}

impl Church<'_> {
    fn boolean(&mut self, side: Side) -> Term {
        self.function(["x", "y"], |_, [x, y]| side.pick(x, y))
    }

    fn function<const COUNT: usize>(
        &mut self,
        names: [&str; COUNT],
        body: impl FnOnce(&mut Self, [Term; COUNT]) -> Term,
    ) -> Term {
        let parameters = names.map(|name| self.build().fresh(name));
        let uses = parameters.map(|it| self.build().variable(it, Type::UNKNOWN));
        let body = body(self, uses);
        parameters.into_iter().rev().fold(body, |body, parameter| self.lambda(parameter, body))
    }

    fn lambda(&mut self, parameter: Variable, body: Term) -> Term {
        self.build().term(TermNode::Lambda(Arrow::Plain, parameter, body), Type::UNKNOWN)
    }

    fn apply(&mut self, function: Term, arguments: &[Term]) -> Term {
        arguments
            .iter()
            .fold(function, |function, &it| self.build().apply(Arrow::Plain, function, it))
    }
}
