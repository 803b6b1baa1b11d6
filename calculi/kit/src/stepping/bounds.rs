//! How far reduction may go, and how it stops short.

use crate::diagnostic::{Diagnostic, Span};
use crate::limits;
use std::sync::atomic::{AtomicBool, Ordering};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    /// The number of steps.
    pub fuel: u64,
    /// The number of nodes in a term.
    pub size: usize,
}

impl Bounds {
    /// The defaults for the small-step evaluator.
    pub const STEPPED: Bounds = Bounds { fuel: limits::STEPPED_FUEL, size: limits::STEPPED_SIZE };

    /// The defaults for the fast one.
    pub const FAST: Bounds = Bounds { fuel: limits::FUEL, size: limits::SIZE };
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
        operator: &'static str,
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
                Diagnostic::limit(format!("Int overflow in `{left} {operator} {right}`"))
                    .at(span)
                    .note("an Int has 64 bits, and no flag raises that")
            }
        }
    }
}
