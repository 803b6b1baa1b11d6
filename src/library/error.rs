use crate::report::render;
use crate::system::Sources;
use kit::diagnostic::{Cause, Diagnostic};
use std::fmt;

/// Why a request failed. It displays as the command line reports it, with the source quoted.
#[derive(Clone)]
pub struct Error {
    kind: ErrorKind,
    report: String,
}

/// Whose fault an [`Error`] is. Each kind has an exit code of the command line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The program is wrong: its syntax, scopes or types, or a run-time error. Exit code 1.
    Program,
    /// The request is wrong, or a file cannot be read. Exit code 2.
    Usage,
    /// A limit was reached before there was an answer. Exit code 3.
    Limit,
    /// fthc is wrong. Exit code 70.
    Bug,
}

impl Error {
    /// Whose fault it is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(super) fn new(sources: &Sources, diagnostics: impl Into<Vec<Diagnostic>>) -> Error {
        let diagnostics = diagnostics.into();
        let kind = match diagnostics.iter().map(|diagnostic| diagnostic.cause).max() {
            Some(Cause::Program) => ErrorKind::Program,
            Some(Cause::Usage) => ErrorKind::Usage,
            Some(Cause::Limit) => ErrorKind::Limit,
            Some(Cause::Bug | Cause::Warning) | None => ErrorKind::Bug,
        };
        Error { kind, report: render(sources, &diagnostics, false) }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.report.trim_end())
    }
}

/// As readable as `Display`, since this is what `unwrap` and a failing `main` show.
impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{:?}:\n{self}", self.kind)
    }
}

impl std::error::Error for Error {}
