//! The tutorial and the reference, followed as a reader would.
//!
//! A block tagged `file NAME` is added to the end of that file, and the commands of a block tagged
//! `session` run in the same folder. A line `…` of their output is any lines.

use super::*;
use crate::manual::{blocks, lines, matches};

fn follow(page: &str) -> usize {
    let (mut folder, mut count) = (Folder(tempfile::tempdir().unwrap()), 0);
    for (tag, text) in blocks(&std::fs::read_to_string(format!("{ROOT}/docs/{page}")).unwrap()) {
        if let Some((_, name)) = tag.split_once("file ") {
            let old = std::fs::read_to_string(folder.0.path().join(name)).unwrap_or_default();
            folder = folder.with(name, old + text + "\n\n");
        }
        for exchange in format!("\n{text}").split("\n$ fthc ").skip(1).filter(|_| tag == "session")
        {
            let (line, expected) = exchange.split_once('\n').unwrap_or((exchange, ""));
            let ran = folder.run(line);
            let found = ran.output + &ran.errors;
            assert!(matches(&lines(expected), &lines(&found)), "$ fthc {line}\n{found}");
            count += 1;
        }
    }
    count
}

#[test]
fn the_tutorial_does_what_it_says() {
    assert!(follow("tutorial.md") >= 8);
}

#[test]
fn the_reference_does_what_it_says() {
    assert!(follow("definitions.md") >= 4);
}
