//! Why the kernel refuses a derivation.

use crate::syntax::{Part, Rule};
use kit::diagnostic::Span;
use thiserror::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Refusal {
    /// The position of the declaration in its program.
    pub declaration: usize,
    /// The innermost term around the fault.
    pub span: Span,
    /// The innermost rule at fault, unless the fault is in the declaration itself.
    pub rule: Option<Rule>,
    pub violation: Violation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
pub enum Violation {
    /// What was found, and what was needed.
    #[error("a premise does not match what the rule needs")]
    Mismatch(Part, Part),
    #[error("the rule does not apply to a type or proposition of this form")]
    Shape,
    #[error("the coercion does not bind the type variables that the rule needs")]
    Bindings,
    #[error("a name is not in scope")]
    Unbound,
    #[error("a name is bound while it is already in scope")]
    Rebound,
    #[error("the hypothesis is hidden")]
    Hidden,
    #[error("the facts of the type variable rest on a hidden hypothesis")]
    Demoted,
    #[error("the coinductive assumption is not usable here")]
    Unguarded,
    #[error("a type has the wrong kind")]
    IllKinded,
    #[error("a recursive type is not well-founded")]
    IllFounded,
    #[error("the construct belongs to another calculus")]
    Foreign,
    #[error("a type or a proof is missing")]
    Omitted,
    #[error("the types grow too large to check")]
    Exhausted,
}

/// A violation on its way out to the rule that will be blamed for it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fault {
    pub rule: Option<Rule>,
    pub violation: Violation,
}

impl Fault {
    pub fn within(self, rule: Rule) -> Fault {
        Fault { rule: self.rule.or(Some(rule)), ..self }
    }
}

impl From<Violation> for Fault {
    fn from(violation: Violation) -> Fault {
        Fault { rule: None, violation }
    }
}

pub(super) fn require(condition: bool, violation: Violation) -> Result<(), Fault> {
    if condition { Ok(()) } else { Err(violation.into()) }
}
