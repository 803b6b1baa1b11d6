//! Diagnostics as JSON.

use crate::system::{Location, Locator, Sources};
use kit::diagnostic::{Cause, Diagnostic};
use serde::Serialize;

/// The diagnostics of a whole command, held back so that they make one document.
#[derive(Default, Serialize)]
pub struct Reports {
    diagnostics: Vec<Report>,
    /// Whether they are the command's result, which is worth printing even when there are none.
    #[serde(skip)]
    is_result: bool,
}

#[derive(Serialize)]
struct Report {
    cause: &'static str,
    message: String,
    labels: Vec<Label>,
    notes: Vec<String>,
}

#[derive(Serialize)]
struct Label {
    #[serde(flatten)]
    location: Location,
    message: String,
}

impl Reports {
    pub fn as_result() -> Self {
        Reports { is_result: true, ..Reports::default() }
    }

    pub fn append(&mut self, later: Reports) {
        self.diagnostics.extend(later.diagnostics);
    }

    pub fn add(&mut self, sources: &Sources, diagnostics: &[Diagnostic]) {
        let locator = Locator::new(sources, diagnostics);
        self.diagnostics.extend(diagnostics.iter().map(|diagnostic| {
            let labels = diagnostic.labels.iter().filter_map(|label| {
                Some(Label {
                    location: locator.locate(label.span)?,
                    message: label.message.clone(),
                })
            });
            Report {
                cause: match diagnostic.cause {
                    Cause::Warning => "warning",
                    Cause::Program => "program",
                    Cause::Usage => "usage",
                    Cause::Limit => "limit",
                    Cause::Bug => "bug",
                },
                message: diagnostic.message.clone(),
                labels: labels.collect(),
                notes: diagnostic.notes.clone(),
            }
        }));
    }

    /// What standard error gets.
    pub fn render(self) -> Result<String, Diagnostic> {
        match self.diagnostics.is_empty() && !self.is_result {
            true => Ok(String::new()),
            false => super::document(self),
        }
    }
}
