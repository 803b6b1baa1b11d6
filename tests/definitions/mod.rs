//! Calculi that are defined in a file.

mod binders;
mod commands;
mod formatting;
mod language;
mod mistakes;
mod refusals;
mod robustness;
mod shipped;
mod tutorial;

use crate::support::*;

const PCF: &str = include_str!("../../examples/calculi/pcf.calculus");

/// A folder that holds the examples.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Folder {
        let folder = tempfile::tempdir().unwrap();
        for entry in std::path::Path::new(ROOT).join("examples/calculi").read_dir().unwrap() {
            let entry = entry.unwrap();
            std::fs::copy(entry.path(), folder.path().join(entry.file_name())).unwrap();
        }
        Folder(folder)
    }

    fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Folder {
        std::fs::write(self.0.path().join(name), contents).unwrap();
        self
    }

    fn run(&self, line: &str) -> Ran {
        let words = shlex::split(line).expect("a command line");
        fthc_in(self.0.path(), &Vec::from_iter(words.iter().map(String::as_str)), "")
    }
}

/// A text with one piece changed, which it must have.
#[track_caller]
fn changed(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "no `{old}` to change");
    text.replacen(old, new, 1)
}
