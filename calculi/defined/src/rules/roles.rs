//! What the section `program` says.

use crate::grammar::{JudgmentId, SortId};
use kit::calculus::Program;
use kit::diagnostic::Diagnostic;
use kit::source::{Source, Spanned};
use std::sync::Arc;

/// Each judgment may take environments beside what is said of it here.
#[derive(Clone, Debug, Default)]
pub struct Roles {
    /// Takes a term, and computes a type.
    pub typing: Option<Typing>,
    /// Takes a term and its signature.
    pub checking: Option<JudgmentId>,
    /// Takes a type that is written in a declaration.
    pub formation: Option<JudgmentId>,
    /// Takes a term, where there are no types.
    pub validity: Option<JudgmentId>,
    /// How a type must stand to its signature, unless they must be equal.
    pub subtyping: Option<JudgmentId>,
    pub reduction: Option<Reduction>,
    /// Types a term together with the state that it runs in.
    pub configurations: Option<JudgmentId>,
    /// The sort of the calculus's own declarations.
    pub own: Option<SortId>,
    /// Each takes one of those in turn, and may give new environments.
    pub declarations: Vec<JudgmentId>,
    /// If there are none, every normal form is a result.
    pub values: Vec<SortId>,
    /// The results that a pass must keep as they are written.
    pub observable: Vec<SortId>,
    /// The function that gives what a run starts from.
    pub start: Option<JudgmentId>,
    /// The one that gives what it prints.
    pub display: Option<JudgmentId>,
    pub runs_by: Option<Spanned<&'static str>>,
    /// Computes a random term, and perhaps its signature.
    pub generator: Option<JudgmentId>,
    /// Whether a defined name is its body.
    pub is_transparent: bool,
    pub prelude: Vec<Source<'static>>,
    /// What comes before each random term.
    pub samples: Vec<Source<'static>>,
}

/// Gives the checked image of a program.
pub type Runner = Box<dyn Fn(&dyn Program) -> Result<Arc<dyn Program>, Diagnostic> + Send + Sync>;

#[derive(Clone, Copy, Debug)]
pub struct Typing {
    pub judgment: JudgmentId,
    /// The position of the term among the inputs.
    pub subject: usize,
}

/// Its inputs are environments and one term, and its outputs are new values for some of those.
#[derive(Clone, Debug)]
pub struct Reduction {
    pub judgment: JudgmentId,
    /// The position of the term among the inputs.
    pub subject: usize,
    /// For each output, the input that it replaces.
    pub updates: Vec<usize>,
    /// Whether one use of it goes all the way to a value.
    pub is_big_step: bool,
}

impl Roles {
    /// The judgments that a program has run, although they compute nothing.
    pub fn checks(&self) -> impl Iterator<Item = JudgmentId> {
        let single = [self.subtyping, self.checking, self.formation, self.validity];
        single.into_iter().flatten().chain(self.declarations.iter().copied())
    }
}
