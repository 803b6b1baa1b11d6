//! What testing a law comes to.

use kit::diagnostic::{Cause, Diagnostic};
use kit::stepping::Halt;
use std::fmt;

/// A test that goes on until something stops it.
pub type Checking<T = ()> = Result<T, Stop>;

#[derive(Clone, Debug)]
pub enum Stop {
    Failed(Counterexample),
    Undecided(Bound),
    /// With the reason.
    Inapplicable(String),
}

/// What was found of one law on one program.
#[derive(Clone, Debug)]
pub enum Finding {
    /// On this many terms or steps, with none left in doubt.
    Held(u64),
    /// The same, but of a recursive term only its run and some reducts near that were examined.
    Followed {
        examined: u64,
        /// The length of the longest run.
        steps: usize,
    },
    Failed(Counterexample),
    /// Nothing failed among the terms or steps that were examined, but that does not settle it.
    Undecided {
        examined: u64,
        doubt: Doubt,
    },
    /// With the reason.
    Inapplicable(String),
}

#[derive(Clone, Debug)]
pub struct Counterexample {
    /// What is wrong, in a line.
    pub complaint: String,
    /// The terms that show it, each after a caption.
    pub exhibits: Vec<(String, String)>,
    /// The definition that it was found in.
    pub definition: Option<String>,
}

/// The first place at which a bound was reached.
#[derive(Clone, Debug)]
pub struct Doubt {
    pub bound: Bound,
    pub definition: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Bound {
    /// There are more reducts than there is fuel for.
    Reducts,
    /// The terms are too large, for the steps to be taken on them.
    Effort,
    NoNormalForm,
    /// A recursive term was run to its end, in so many steps, but not every other path was taken.
    Run(usize),
    /// One of the limits that hold for every command, with its message.
    Limit(String),
}

impl Counterexample {
    pub fn new(complaint: impl Into<String>) -> Self {
        Counterexample { complaint: complaint.into(), exhibits: Vec::new(), definition: None }
    }

    pub fn showing(mut self, caption: impl Into<String>, text: impl Into<String>) -> Self {
        self.exhibits.push((caption.into(), text.into()));
        self
    }
}

impl From<Counterexample> for Stop {
    fn from(counterexample: Counterexample) -> Stop {
        Stop::Failed(counterexample)
    }
}

impl From<Bound> for Stop {
    fn from(bound: Bound) -> Stop {
        Stop::Undecided(bound)
    }
}

/// A pass or a checker has refused.
impl From<Diagnostic> for Stop {
    fn from(Diagnostic { cause, message, notes, .. }: Diagnostic) -> Stop {
        match cause {
            Cause::Limit | Cause::Warning => Bound::Limit(message).into(),
            Cause::Program | Cause::Usage => Stop::Inapplicable(message),
            Cause::Bug => {
                let failure = Counterexample::new(message);
                notes.into_iter().fold(failure, |all, note| all.showing("note", note)).into()
            }
        }
    }
}

impl From<Halt> for Bound {
    fn from(halt: Halt) -> Bound {
        match halt {
            Halt::Overflow { .. } => Bound::Limit(Diagnostic::from(halt).message),
            _ => Bound::Effort,
        }
    }
}

impl Bound {
    /// The one of two that leaves more in doubt.
    pub fn or(self, other: Bound) -> Bound {
        match (self, other) {
            (Bound::Run(one), Bound::Run(other)) => Bound::Run(one.max(other)),
            (Bound::Run(_), bound) | (bound, _) => bound,
        }
    }

    /// Whether more fuel may get past it.
    pub fn yields_to_fuel(&self) -> bool {
        !matches!(self, Bound::Limit(_))
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Bound::Reducts | Bound::Run(_) => "too many reducts",
            Bound::Effort => "too much work",
            Bound::NoNormalForm => "no normal form in reach",
            Bound::Limit(message) => message,
        })
    }
}
