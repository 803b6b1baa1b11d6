//! LaTeX on its way out: as a fragment, as a document, as a PDF or as a picture.

use super::host::Host;
use kit::diagnostic::{Diagnostic, enumerate};
use kit::figure::Page;
use kit::latex::{self, Typesetter};
use std::io::{self, ErrorKind};
use std::path::Path;
use std::process::{Command, Output, Stdio};

const BATCH: &[&str] = &["-no-shell-escape", "-interaction=batchmode", "-halt-on-error"];

/// With their options, in the order in which they are tried. The last may need the network.
const ENGINES: [(&str, &[&str]); 4] = [
    ("pdflatex", BATCH),
    ("lualatex", BATCH),
    ("xelatex", BATCH),
    ("tectonic", &["--untrusted", "--keep-logs"]),
];

const WARNINGS_SHOWN: usize = 10;

/// The extension of each picture, and what `pdftocairo` makes it with. An SVG has outlines for
/// its letters.
const PICTURES: [(&str, &[&str]); 2] = [
    ("svg", &["-svg", "figure.pdf", "figure.svg"]),
    ("png", &["-png", "-r", "300", "-singlefile", "figure.pdf", "figure"]),
];

/// What goes around a figure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wrapping {
    Fragment,
    Document,
    /// A document of one page, which is cropped.
    Picture,
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case(extension))
}

/// What TeX is given to make a file, if it is one that TeX makes.
pub fn wrapping(path: Option<&Path>) -> Option<Wrapping> {
    match path? {
        path if has_extension(path, "pdf") => Some(Wrapping::Document),
        path => PICTURES.iter().any(|it| has_extension(path, it.0)).then_some(Wrapping::Picture),
    }
}

pub fn is_typeset(path: Option<&Path>) -> bool {
    wrapping(path).is_some()
}

/// The fragment that `write` makes, or a document around it. Warnings go to standard error.
pub fn source(
    host: &mut Host,
    wrapping: Wrapping,
    page: Page,
    write: impl FnOnce(&mut Typesetter) -> String,
) -> String {
    let mut typesetter = Typesetter::new(page.view.edition);
    let fragment = write(&mut typesetter);
    let warnings = typesetter.warnings();
    for warning in warnings.iter().take(WARNINGS_SHOWN) {
        host.remark(&format!("warning: {warning}\n"));
    }
    if let more @ 1.. = warnings.len().saturating_sub(WARNINGS_SHOWN) {
        host.remark(&format!("warning: and {more} more about names\n"));
    }
    match wrapping {
        Wrapping::Fragment => fragment,
        Wrapping::Document => latex::standalone(&fragment, page),
        Wrapping::Picture => latex::picture(&fragment, page),
    }
}

/// What to write at a path: the text itself, or what TeX makes of it for a PDF or a picture.
pub fn contents(host: &mut Host, path: &Path, text: String) -> Result<Vec<u8>, Diagnostic> {
    if !is_typeset(Some(path)) {
        return Ok(text.into_bytes());
    }
    host.outside_cases("run TeX")?;
    let advice = "`--standalone -o FILE.tex` writes the document without typesetting it";
    let typeset = || {
        let folder = tempfile::tempdir()?;
        let pdf = pdf(folder.path(), &text)?;
        match PICTURES.iter().find(|it| has_extension(path, it.0)) {
            Some(&(extension, arguments)) => picture(folder.path(), extension, arguments),
            None => Ok(pdf),
        }
    };
    typeset().map_err(|error| {
        Diagnostic::usage(format!("cannot typeset {}: {error}", path.display())).note(advice)
    })
}

/// Converts the PDF in a folder.
fn picture(folder: &Path, extension: &str, arguments: &[&str]) -> io::Result<Vec<u8>> {
    let mut command = Command::new("pdftocairo");
    let failure = match command.args(arguments).current_dir(folder).stdin(Stdio::null()).output() {
        Ok(output) if output.status.success() => {
            return std::fs::read(folder.join("figure").with_extension(extension));
        }
        Ok(output) => format!("pdftocairo failed: {}", reason("", &output)),
        Err(error) if error.kind() == ErrorKind::NotFound => {
            "there is no pdftocairo on the path; it comes with Poppler".into()
        }
        Err(error) => format!("pdftocairo did not start: {error}"),
    };
    Err(io::Error::other(failure))
}

/// Runs TeX in a folder of its own, on a file whose name is not the user's.
fn pdf(folder: &Path, document: &str) -> io::Result<Vec<u8>> {
    let file = |extension| folder.join("figure").with_extension(extension);
    std::fs::write(file("tex"), document)?;
    for (engine, options) in ENGINES {
        let mut command = Command::new(engine);
        command.args(options).arg("./figure.tex");
        // Without a date in it, the same figure is the same file.
        command.env("SOURCE_DATE_EPOCH", "0").env("FORCE_SOURCE_DATE", "1");
        // The results stay in the folder, and no line of the log is broken.
        command.env_remove("TEXMF_OUTPUT_DIRECTORY").env("max_print_line", "10000");
        match command.current_dir(folder).stdin(Stdio::null()).output() {
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            Err(error) => return Err(io::Error::other(format!("{engine} did not start: {error}"))),
            Ok(output) if output.status.success() && file("pdf").exists() => {
                return std::fs::read(file("pdf"));
            }
            Ok(output) => {
                let log = std::fs::read(file("log")).unwrap_or_default();
                let reason = reason(&String::from_utf8_lossy(&log), &output);
                return Err(io::Error::other(format!("{engine} failed: {reason}")));
            }
        }
    }
    let engines = enumerate(ENGINES.map(|(engine, _)| engine), "or");
    Err(io::Error::other(format!("there is no TeX on the path ({engines})")))
}

/// Why an engine made no PDF. One that fails before TeX starts, or after it ends, logs no error.
fn reason(log: &str, output: &Output) -> String {
    if let Some(error) = log.lines().find_map(error_in) {
        return error.trim().into();
    }
    if output.status.success() {
        return "it wrote no PDF".into();
    }
    let said = [&output.stderr, &output.stdout].map(|bytes| String::from_utf8_lossy(bytes));
    let lines = || said.iter().flat_map(|text| text.lines().rev().map(str::trim));
    let is_error = |line: &&str| line.starts_with("error:") || line.contains("fatal:");
    let line = lines().rfind(is_error).or_else(|| lines().find(|line| !line.is_empty()));
    line.map_or_else(|| format!("it gave no reason ({})", output.status), String::from)
}

/// TeX logs an error as `! MESSAGE`, or under `file_line_error_style` as `FILE:LINE: MESSAGE`.
fn error_in(line: &str) -> Option<&str> {
    line.strip_prefix('!').or_else(|| {
        let (place, message) = line.split_once(": ")?;
        place.rsplit_once(':')?.1.parse::<u32>().ok().map(|_| message)
    })
}
