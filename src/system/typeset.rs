//! LaTeX on its way out: as a fragment, as a document, or as a PDF.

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

pub fn is_pdf(path: Option<&Path>) -> bool {
    path.and_then(Path::extension).is_some_and(|extension| extension.eq_ignore_ascii_case("pdf"))
}

/// The fragment that `write` makes, or a document around it. Warnings go to standard error.
pub fn source(
    host: &mut Host,
    standalone: Option<Page>,
    write: impl FnOnce(&mut Typesetter) -> String,
) -> String {
    let mut typesetter = Typesetter::default();
    let fragment = write(&mut typesetter);
    let warnings = typesetter.warnings();
    for warning in warnings.iter().take(WARNINGS_SHOWN) {
        host.remark(&format!("warning: {warning}\n"));
    }
    if let more @ 1.. = warnings.len().saturating_sub(WARNINGS_SHOWN) {
        host.remark(&format!("warning: and {more} more about names\n"));
    }
    match standalone {
        Some(page) => latex::standalone(&fragment, page),
        None => fragment,
    }
}

/// What to write at a path: the text itself, or what TeX makes of it if the path names a PDF.
pub fn contents(host: &mut Host, path: &Path, text: String) -> Result<Vec<u8>, Diagnostic> {
    if !is_pdf(Some(path)) {
        return Ok(text.into_bytes());
    }
    host.outside_cases("run TeX")?;
    let advice = "`--standalone -o FILE.tex` writes the document without typesetting it";
    pdf(&text).map_err(|error| {
        Diagnostic::usage(format!("cannot typeset {}: {error}", path.display())).note(advice)
    })
}

/// Runs TeX in a folder of its own, on a file whose name is not the user's.
fn pdf(document: &str) -> io::Result<Vec<u8>> {
    let folder = tempfile::tempdir()?;
    let file = |extension| folder.path().join("figure").with_extension(extension);
    std::fs::write(file("tex"), document)?;
    for (engine, options) in ENGINES {
        let mut command = Command::new(engine);
        command.args(options).arg("./figure.tex");
        // Without a date in it, the same figure is the same file.
        command.env("SOURCE_DATE_EPOCH", "0").env("FORCE_SOURCE_DATE", "1");
        // The results stay in the folder, and no line of the log is broken.
        command.env_remove("TEXMF_OUTPUT_DIRECTORY").env("max_print_line", "10000");
        match command.current_dir(folder.path()).stdin(Stdio::null()).output() {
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
