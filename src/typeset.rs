//! LaTeX on its way out: as a fragment, as a document, or as a PDF.

use crate::host::Host;
use fthc_calculi::diagnostic::{Diagnostic, enumerate};
use fthc_calculi::figure::Page;
use fthc_calculi::latex::{self, Typesetter};
use std::io::{self, ErrorKind};
use std::path::Path;
use std::process::{Command, Stdio};

/// In the order in which they are tried.
const ENGINES: [&str; 3] = ["pdflatex", "lualatex", "xelatex"];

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
    for engine in ENGINES {
        let mut command = Command::new(engine);
        command.args([
            "-no-shell-escape",
            "-interaction=batchmode",
            "-halt-on-error",
            "./figure.tex",
        ]);
        // Without a date in it, the same figure is the same file.
        command.env("SOURCE_DATE_EPOCH", "0").env("FORCE_SOURCE_DATE", "1");
        match command.current_dir(folder.path()).stdin(Stdio::null()).output() {
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            Err(error) => return Err(error),
            Ok(output) if output.status.success() => return std::fs::read(file("pdf")),
            Ok(_) => {
                let log = std::fs::read(file("log")).unwrap_or_default();
                let log = String::from_utf8_lossy(&log);
                let reason = log.lines().find_map(|line| line.strip_prefix("! "));
                let reason = reason.unwrap_or("it gave no reason");
                return Err(io::Error::other(format!("{engine} failed: {reason}")));
            }
        }
    }
    let engines = enumerate(ENGINES, "or");
    Err(io::Error::other(format!("there is no TeX on the path ({engines})")))
}
