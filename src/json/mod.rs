//! `--format=json`. Every name here is promised to users: see `docs/json.md`.

mod diagnostics;
mod programs;

pub use diagnostics::Reports;
pub use programs::{declaration, evaluation, stages};

use kit::diagnostic::{Cause, Diagnostic};
use serde::Serialize;
use std::io::{self, Write};

/// It changes only when a script that reads the last one could break.
const VERSION: u32 = 1;

/// The choice of the commands that have no LaTeX.
#[derive(clap::ValueEnum, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Text,
    Json,
}

/// A whole document, with its version and a final newline.
fn document(body: impl Serialize) -> Result<String, Diagnostic> {
    #[derive(Serialize)]
    struct Document<Body> {
        version: u32,
        #[serde(flatten)]
        body: Body,
    }
    let text = fragment(&Document { version: VERSION, body }, 0)?;
    kit::limits::within_output_limit(text.len())?;
    Ok(text + "\n")
}

/// A value that carries its own version: indented, with a final newline.
pub fn indented(value: &impl Serialize) -> Result<String, Diagnostic> {
    Ok(serde_json::to_string_pretty(value).map_err(bug)? + "\n")
}

/// A value that will stand inside `depth` lists.
fn fragment(value: &impl Serialize, depth: usize) -> Result<String, Diagnostic> {
    let mut bytes = Vec::new();
    let rows = Rows { depth, starts_element: false };
    value.serialize(&mut serde_json::Serializer::with_formatter(&mut bytes, rows)).map_err(bug)?;
    String::from_utf8(bytes).map_err(bug)
}

fn bug(error: impl ToString) -> Diagnostic {
    Diagnostic::new(Cause::Bug, error.to_string())
}

/// Starts a line for each object of a list, so that a diff shows the nodes that changed.
struct Rows {
    /// How many lists are open.
    depth: usize,
    starts_element: bool,
}

impl Rows {
    /// The lists inside a node stay on its line.
    const DEEPEST: usize = 3;

    fn start_row<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        if std::mem::take(&mut self.starts_element) && self.depth <= Self::DEEPEST {
            write!(writer, "\n{:1$}", "", 2 * self.depth)?;
        }
        Ok(())
    }
}

impl serde_json::ser::Formatter for Rows {
    fn begin_array<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.depth += 1;
        writer.write_all(b"[")
    }

    fn end_array<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        (self.depth, self.starts_element) = (self.depth - 1, false);
        writer.write_all(b"]")
    }

    fn begin_array_value<W: Write + ?Sized>(
        &mut self,
        writer: &mut W,
        first: bool,
    ) -> io::Result<()> {
        self.starts_element = true;
        writer.write_all(if first { b"" } else { b"," })
    }

    fn begin_object<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.start_row(writer)?;
        writer.write_all(b"{")
    }

    fn write_raw_fragment<W: Write + ?Sized>(
        &mut self,
        writer: &mut W,
        raw: &str,
    ) -> io::Result<()> {
        self.start_row(writer)?;
        writer.write_all(raw.as_bytes())
    }
}
