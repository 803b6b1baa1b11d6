//! `fthc check`.

use super::Session;
use super::arguments::{Input, Reading};
use super::defining::Defining;
use super::each_file::each_file;
use crate::json::{Format, Reports};
use crate::system::definitions::is_definition;
use crate::system::{Exit, Outcome};
use kit::options::Options;
use std::path::PathBuf;

#[derive(clap::Args, Debug)]
pub struct Arguments {
    /// The programs, or definitions; `-`, or no FILE and no -e, reads standard input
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
    let check = |session: &mut Session, file: Option<&PathBuf>| {
        if let Some(definition) = file.filter(|it| is_definition(it)) {
            session
                .extended(&Defining { calculi: vec![definition.clone()], ..Defining::default() })?;
            return Ok(Exit::Success);
        }
        let (file, term, reading) = (file.cloned(), term.clone(), reading.clone());
        session.load(&Input { file, term, definitions: vec![], reading }, Options::default())?;
        Ok(Exit::Success)
    };
    each_file(session, files, |_| String::new(), check)
}
