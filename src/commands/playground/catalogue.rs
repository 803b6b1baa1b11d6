//! What the page knows from the start: the examples, the symbols, and the definitions to copy.

use crate::commands::{Session, defining::Defining};
use crate::system::Outcome;
use crate::system::definitions::{is_definition, named_by};
use kit::calculus::Stage;
use kit::notation::SPELLINGS;
use manager::Registry;
use serde::Serialize;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

#[derive(Serialize)]
pub struct Catalogue {
    examples: Vec<Example>,
    /// Each symbol, and what may be typed for it.
    symbols: Vec<(&'static str, Vec<&'static str>)>,
    /// For a stage that ships with a whole definition, that under another name.
    copies: BTreeMap<&'static str, String>,
}

#[derive(Serialize)]
struct Example {
    path: PathBuf,
    language: Stage,
    /// The file that defines its language, unless that ships.
    calculus: Option<PathBuf>,
}

pub fn of(paths: &[PathBuf], session: &mut Session) -> Outcome<Catalogue> {
    let programs = paths.iter().filter(|it| !is_definition(it));
    let examples = programs.filter_map(|path| example(path, paths, session)).collect();
    let copies = session.registry.definitions().filter_map(|(name, text)| {
        let (path, text) = (Path::new("copy.calculus"), renamed(name, text));
        session.host.hold(path, text.as_str().into());
        let copy = with_definition(path, session)?.stage(&format!("my-{name}")).ok()?;
        (copy.has_types == session.registry.stage(name).ok()?.has_types).then_some((name, text))
    });
    let symbols = SPELLINGS.iter().map(|it| (it.symbol, it.all().collect())).collect();
    Ok(Catalogue { examples, symbols, copies: copies.collect() })
}

/// A file is an example if a calculus has its extension: one that ships, one that it names, or one
/// that is defined beside it.
fn example(path: &Path, all: &[PathBuf], session: &mut Session) -> Option<Example> {
    let (extension, named) = (path.extension()?.to_str()?, named_by(session.host, path));
    if let Some(language) = session.registry.stage_of_extension(extension) {
        return Some(Example { path: path.into(), language, calculus: named.into_iter().next() });
    }
    let mut beside =
        Vec::from_iter(all.iter().filter(|it| is_definition(it) && it.parent() == path.parent()));
    // One that extends another brings that along, and must not be taken for it.
    beside.sort_by_key(|it| it.file_stem() != path.extension());
    named.iter().chain(beside).find_map(|calculus| {
        let language = with_definition(calculus, session)?.stage_of_extension(extension)?;
        Some(Example { path: path.into(), language, calculus: Some(calculus.clone()) })
    })
}

fn with_definition(path: &Path, session: &mut Session) -> Option<Registry> {
    session.extended(&Defining { calculi: vec![path.into()], ..Defining::default() }).ok()
}

/// A definition that can be loaded beside the one that it was, since its names start with `my-`.
fn renamed(name: &str, text: &str) -> String {
    let line = |line: &str| {
        let words = Vec::from_iter(line.split(' '));
        let is_own = |position: usize, word: &str| match words[..] {
            ["calculus", ..] => position == 1,
            ["pass", ..] => position == 1 || word == name,
            ["", "", "extension", _] => position == 3,
            _ => false,
        };
        let words =
            words.iter().enumerate().map(|(position, &word)| match is_own(position, word) {
                true => format!("my-{word}"),
                false => word.into(),
            });
        Vec::from_iter(words).join(" ") + "\n"
    };
    text.lines().map(line).collect()
}
