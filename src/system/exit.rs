//! Exit codes.

use kit::diagnostic::{Cause, Diagnostic};

/// Why a command stopped early. An empty list means that the reason needs no report.
pub type Outcome<T = Exit> = Result<T, Vec<Diagnostic>>;

/// How a run ended: well, or with the weightiest cause among its failures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Success,
    Failure(Cause),
}

impl Exit {
    pub fn after(diagnostics: &[Diagnostic]) -> Exit {
        let causes = diagnostics.iter().map(|it| it.cause).filter(|&it| it != Cause::Warning);
        causes.max().map_or(Exit::Success, Exit::Failure)
    }

    pub fn code(self) -> u8 {
        match self {
            Exit::Success | Exit::Failure(Cause::Warning) => 0,
            Exit::Failure(Cause::Program) => 1,
            Exit::Failure(Cause::Usage) => 2,
            Exit::Failure(Cause::Limit) => 3,
            Exit::Failure(Cause::Bug) => 70,
        }
    }
}
