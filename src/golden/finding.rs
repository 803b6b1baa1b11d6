//! What a run of golden checks has to say.

use super::difference;
use crate::report::neutralize;
use std::path::{Component, Path};

const DETAIL_LINES: usize = 200;
const DETAIL_COLUMNS: usize = 1000;

/// The result of a case, or the failure of a manifest or of an expectation that has no case.
pub struct Verdict {
    /// The manifest or the expectation.
    pub file: String,
    pub line: usize,
    /// The case, if it is about one.
    pub name: Option<String>,
    /// Empty for a pass.
    pub findings: Vec<Finding>,
}

/// One thing that is wrong.
#[derive(Clone)]
pub struct Finding {
    pub summary: String,
    /// Whole lines, or nothing.
    pub detail: String,
}

impl Verdict {
    pub fn on_file(path: &Path, line: usize, finding: Finding) -> Verdict {
        Verdict { file: shown(path), line, name: None, findings: vec![finding] }
    }

    pub fn has_failed(&self) -> bool {
        !self.findings.is_empty()
    }

    pub fn heading(&self) -> String {
        let name = self.name.as_ref().map_or(String::new(), |name| format!(": {name}"));
        neutralize(&format!("{}:{}{name}", self.file, self.line))
    }

    pub fn explanation(&self) -> String {
        self.findings.iter().map(|it| format!("{}\n{}", it.summary, it.detail)).collect()
    }
}

impl Finding {
    pub fn new(summary: impl AsRef<str>) -> Finding {
        Finding { summary: neutralize(summary.as_ref()), detail: String::new() }
    }

    /// Adds as much of a text as a reader would read.
    pub fn with(mut self, detail: &str) -> Finding {
        let mut lines = detail.split_terminator('\n');
        for line in lines.by_ref().take(DETAIL_LINES) {
            let (end, rest) =
                line.char_indices().nth(DETAIL_COLUMNS).map_or((line.len(), ""), |it| (it.0, "…"));
            self.detail += &format!("{}{rest}\n", neutralize(&line[..end]));
        }
        match lines.count() {
            0 => {}
            more => self.detail += &format!("… and {more} more lines\n"),
        }
        self
    }

    pub fn difference(path: &Path, expected: &str, actual: &str) -> Finding {
        let (line, column) = difference::first_place(expected, actual);
        let summary = format!("{} differs from line {line}, column {column}", shown(path));
        Finding {
            detail: neutralize(&difference::describe(expected, actual)),
            ..Finding::new(summary)
        }
    }
}

/// A path as reports give it, the same on every system.
pub fn shown(path: &Path) -> String {
    let parts = path.components().filter(|part| *part != Component::CurDir);
    let path = parts.collect::<std::path::PathBuf>().display().to_string();
    if path.is_empty() { ".".to_string() } else { path.replace(std::path::MAIN_SEPARATOR, "/") }
}
