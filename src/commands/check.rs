//! `fthc check`.

use super::Session;
use super::arguments::{Input, Reading};
use crate::json::{Format, Reports};
use crate::system::{Exit, Outcome, attempted};
use kit::options::Options;
use std::path::PathBuf;

#[derive(clap::Args, Debug)]
pub struct Arguments {
    /// The programs; `-`, or no FILE and no -e, reads standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// A bare term, in the scope of each FILE if there are any
    #[arg(short = 'e', value_name = "TERM", allow_hyphen_values = true)]
    term: Option<String>,

    /// The form of the diagnostics
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    #[command(flatten)]
    reading: Reading,
}

/// Checks every file, even after one has failed.
pub fn run(arguments: &Arguments, session: &mut Session) -> Outcome {
    let Arguments { files, term, format, reading } = arguments;
    session.reports = (*format == Format::Json).then(Reports::as_result);
    reading.stage(session.registry, None)?;
    let files = files.iter().cloned().map(Some).chain(files.is_empty().then_some(None));
    let exits = files.map(|file| {
        let input = Input { file, term: term.clone(), definition: None, reading: reading.clone() };
        session.sources = Default::default();
        let loaded = attempted(|| session.load(&input, Options::default()));
        loaded.map_or_else(|diagnostics| session.report(&diagnostics), |_| Exit::Success)
    });
    Ok(exits.max().unwrap_or(Exit::Success))
}
