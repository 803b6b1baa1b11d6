//! The ways in which reduction ends without a normal form, and what to tell the user.

use super::rules::Shape;
use super::*;
use crate::print::Quoter;
use kit::diagnostic::Diagnostic;
use std::sync::atomic::Ordering;

/// A run-time error: a destructor has met a constructor of another type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mismatch {
    /// The whole offending subterm.
    pub destructor: Term,
    pub constructor: Term,
    /// Whether it is under a λ that `erase` made.
    pub is_erased: bool,
}

/// A limit that was reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// This many steps were not enough.
    Fuel(u64),
    /// The steps were few, but went over too many nodes.
    Effort,
    /// The term outgrew this many nodes.
    Size(usize),
    /// Pending work outgrew the memory that goes with this many nodes.
    Memory(usize),
    /// The user has had enough.
    Interrupted,
    Overflow {
        operator: Operator,
        left: i64,
        right: i64,
        span: Span,
    },
}

impl Halt {
    /// Fails if there is a flag, and it has been raised.
    pub fn unless_interrupted(flag: Option<&AtomicBool>) -> Result<(), Halt> {
        let is_raised = flag.is_some_and(|flag| flag.load(Ordering::Relaxed));
        if is_raised { Err(Halt::Interrupted) } else { Ok(()) }
    }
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

impl From<Halt> for Diagnostic {
    fn from(halt: Halt) -> Diagnostic {
        let more_fuel = "the term may have no normal form; `--fuel N` raises the limit";
        let more_room = "the term may grow for ever; `--max-size N` raises the limit";
        match halt {
            Halt::Fuel(steps) => {
                let plural = if steps == 1 { "" } else { "s" };
                Diagnostic::limit(format!("out of fuel after {steps} step{plural}")).note(more_fuel)
            }
            Halt::Effort => Diagnostic::limit("out of fuel: the steps went over too many nodes")
                .note(more_fuel)
                .note(format!(
                    "one step at a time, each unit of fuel pays for {} nodes, and any run gets {} units",
                    limits::EFFORT_PER_STEP,
                    limits::STEPPED_FUEL
                )),
            Halt::Size(nodes) => {
                Diagnostic::limit(format!("the term outgrew the size limit of {nodes} nodes"))
                    .note(more_room)
            }
            Halt::Memory(nodes) => {
                Diagnostic::limit(format!("pending work outgrew the size limit of {nodes} nodes"))
                    .note(more_room)
            }
            Halt::Interrupted => Diagnostic::limit("interrupted"),
            Halt::Overflow { operator, left, right, span } => {
                let [left, right] = [left, right]
                    .map(|value| if value < 0 { format!("({value})") } else { value.to_string() });
                Diagnostic::limit(format!("Int overflow in `{left} {} {right}`", sign(operator)))
                    .at(span)
                    .note("an Int has 64 bits, and no flag raises that")
            }
        }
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
        TermNode::Operate(operator, ..) => sign(operator),
        TermNode::Assume(..) => "δ",
        TermNode::Force(..) => "♦",
        _ => return "application".to_string(),
    };
    format!("`{symbol}`")
}

fn sign(operator: Operator) -> &'static str {
    match operator {
        Operator::Add => "+",
        Operator::Subtract => "-",
        Operator::Multiply => "*",
        Operator::Equal => "==",
        Operator::Less => "<",
    }
}
