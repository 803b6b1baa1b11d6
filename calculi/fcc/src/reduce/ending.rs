//! Run-time errors, and what to tell the user.

use super::rules::Shape;
use super::*;
use crate::print::Quoter;
use crate::surface::Symbol;
use kit::diagnostic::Diagnostic;

/// A run-time error: a destructor has met a constructor of another type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mismatch {
    /// The whole offending subterm.
    pub destructor: Term,
    pub constructor: Term,
    /// Whether it is under a λ that `erase` made.
    pub is_erased: bool,
}

impl Mismatch {
    pub fn explain(self, store: &mut Store, nodes: &Derivations) -> Diagnostic {
        let (destructor, constructor) = (nodes[self.destructor], nodes[self.constructor]);
        let needed = Shape::needed_by(destructor.node).map_or("", |(shape, _)| describe(shape));
        let made = Shape::made_by(constructor.node).map_or("", describe);
        let mut quoter = Quoter::new(store, nodes);
        let (whole, value) = (quoter.term(self.destructor), quoter.term(self.constructor));
        let name = name_destructor(destructor.node);
        let mut error = Diagnostic::error(format!("run-time error in `{whole}`"))
            .label(destructor.span, format!("this needs {needed}"));
        if constructor.span != destructor.span {
            error = error.label(constructor.span, format!("it gets {made}, made here"));
        }
        error = error.note(format!("{name} needs {needed}, but `{value}` is {made}"));
        if !self.is_erased {
            return error;
        }
        error
            .note(
                "this is under a λ that `erase` put in place of a `∂`: the code was blocked there,\n\
                 since it may rely on an absurd hypothesis, but nothing guards a λ",
            )
            .note("erased programs are safe only if nothing runs under a λ: use `--strategy=weak`")
    }
}

fn describe(shape: Shape) -> &'static str {
    match shape {
        Shape::Function(Arrow::Plain) => "a function",
        Shape::Function(Arrow::Flat) => "a ♭ function",
        Shape::Pair => "a pair",
        Shape::Unit => "the unit value",
        Shape::Sum => "an injection",
        Shape::Void => "a term of type Void",
        Shape::Integer => "an integer",
        Shape::Boolean => "a boolean",
        Shape::Witness => "a witness",
        Shape::Delayed => "a delayed term",
    }
}

fn name_destructor(node: TermNode) -> String {
    let symbol = match node {
        TermNode::Apply(Arrow::Flat, ..) => "♭",
        TermNode::Project(side, _) => side.pick("π₁", "π₂"),
        TermNode::Case(..) => "case",
        TermNode::Absurd(_) => "absurd",
        TermNode::If(..) => "if",
        TermNode::Operate(operator, ..) => Symbol::of_operator(operator).unicode(),
        TermNode::Assume(..) => "δ",
        TermNode::Force(..) => "♦",
        _ => return "application".to_string(),
    };
    format!("`{symbol}`")
}

/// The limit that an operation on two integers has reached.
pub fn overflow(operator: Operator, left: i64, right: i64, span: Span) -> Halt {
    Halt::Overflow { operator: Symbol::of_operator(operator).unicode(), left, right, span }
}
