//! The files, commands and results of a release, many to a file.
//!
//! | heading | the lines below it are |
//! |---|---|
//! | `»» file PATH` | a file to make |
//! | `»» fthc ARGUMENTS` | the standard output of this command |
//! | `»» exit CODE` | none: it gives the last command's exit code, which is otherwise 0 |
//! | `»» wrote PATH` | what a file holds by now |

use crate::support::ROOT;
use std::path::{Path, PathBuf};

const HEADING: &str = "»» ";

pub enum Entry {
    File { path: String, text: String },
    Command { line: String, output: String, exit: i32 },
    Written { path: String, text: String },
}

/// The folder of each release.
pub fn releases() -> Vec<PathBuf> {
    let mut folders = sorted(&Path::new(ROOT).join("tests/released"));
    folders.retain(|path| path.is_dir());
    assert!(!folders.is_empty());
    folders
}

pub fn sorted(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

pub fn read(transcript: &Path) -> Vec<Entry> {
    let text = std::fs::read_to_string(transcript).unwrap();
    let mut entries = Vec::new();
    for section in text.split(HEADING).skip(1) {
        let (heading, body) = section.split_once('\n').expect("a heading is a line");
        let (word, rest) = heading.split_once(' ').expect(heading);
        let (rest, body) = (rest.to_string(), body.to_string());
        match (word, entries.last_mut()) {
            ("file", _) => entries.push(Entry::File { path: rest, text: body }),
            ("fthc", _) => entries.push(Entry::Command { line: rest, output: body, exit: 0 }),
            ("exit", Some(Entry::Command { exit, .. })) => *exit = rest.parse().expect(heading),
            ("wrote", _) => entries.push(Entry::Written { path: rest, text: body }),
            _ => panic!("{}: unknown heading `{heading}`", transcript.display()),
        }
    }
    entries
}
