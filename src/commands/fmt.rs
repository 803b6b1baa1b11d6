//! `fthc fmt`.

use super::Session;
use super::arguments::{Printing, Reading};
use crate::system::definitions::is_definition;
use crate::system::paths::descriptor;
use crate::system::{Exit, File, Outcome, attempted};
use kit::diagnostic::{Diagnostic, Span};
use kit::limits;
use kit::options::Options;
use std::path::{Path, PathBuf};

#[derive(clap::Args, Debug)]
pub struct Arguments {
    /// The files to rewrite; `-`, or no FILE, formats standard input to standard output
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Write nothing, and fail if a file would change
    #[arg(long)]
    check: bool,

    /// The stage of the source [default: by the file's extension, or fth]
    #[arg(long, value_name = "STAGE")]
    from: Option<String>,

    /// Spell symbols in ASCII, not in Unicode; names and comments stay as they are
    #[arg(long)]
    ascii: bool,

    /// Break lines at this many characters [default: 80]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    width: Option<u32>,
}

/// Formats every file, even after one has failed.
pub fn run(arguments: &Arguments, session: &mut Session) -> Outcome {
    let reading = Reading { from: arguments.from.clone(), ..Reading::default() };
    reading.stage(session.registry, None)?;
    let files = arguments.files.iter().map(PathBuf::as_path);
    let exits = files.chain(arguments.files.is_empty().then_some("-".as_ref())).map(|path| {
        session.sources = session.sources.cleared();
        let outcome = attempted(|| arguments.format(path, &reading, session));
        outcome.map_or_else(|diagnostics| session.report(&diagnostics), |()| Exit::Success)
    });
    Ok(exits.max().unwrap_or(Exit::Success))
}

impl Arguments {
    fn format(&self, path: &Path, reading: &Reading, session: &mut Session) -> Outcome<()> {
        let stage = (!is_definition(path)).then(|| reading.stage(session.registry, Some(path)));
        let stage = stage.transpose()?;
        let is_pipe = descriptor(path).is_some() || !path.is_file() && session.host.is_stream(path);
        let id = session.sources.read(session.host, path)?;
        let (registry, source) = (session.registry, session.sources.source(id));
        let style =
            Printing { ascii: self.ascii, width: self.width, ..Printing::default() }.style();
        let text = match stage {
            Some(stage) => {
                let formatter = registry.calculus(stage).formatter();
                let options = Options::default();
                let stages = registry.loading(stage, &options).stages;
                formatter.ok_or(stage.lacks("formatter"))?.format(source, style, stages)?
            }
            None => registry::defined::tidied(source)?,
        };
        let file = session.sources.file(id);
        // A pipe cannot take back what it gave.
        if (path.as_os_str() == "-" || is_pipe) && !self.check {
            return session.host.print(&text);
        }
        if text == file.text {
            return Ok(());
        }
        if self.check {
            return Err(unformatted(file, &text).into());
        }
        let bytes = file.form.encode(&text);
        if bytes.len() > limits::FILE_SIZE {
            let message = format!("once formatted, {} would be too large to read", file.name);
            return Err(Diagnostic::limit(message).into());
        }
        Ok(session.host.write_files(&[(path.to_path_buf(), bytes)])?)
    }
}

/// Points at the first character that would change.
fn unformatted(file: &File, formatted: &str) -> Diagnostic {
    let same = file.text.chars().zip(formatted.chars()).take_while(|(old, new)| old == new);
    let start = file.offset + same.map(|(old, _)| old.len_utf8() as u32).sum::<u32>();
    Diagnostic::error(format!("{} is not formatted", file.name))
        .label(Span { start, end: start }, "the first change would be here")
        .note("the same command without `--check` formats it")
}
