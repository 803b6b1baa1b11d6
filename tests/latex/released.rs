//! The fragments that each release wrote, under today's package.

use crate::tex::*;
use crate::transcript::{self, Entry, releases};
use std::path::Path;

/// Between them they have every kind of figure.
pub fn fragments(release: &Path) -> String {
    let entries = transcript::read(&release.join("latex.transcript"));
    let fragments = entries.into_iter().filter_map(|entry| match entry {
        Entry::Command { line, output, .. } => {
            Some(format!("\\typeout{{^^J{MARKER}\\detokenize{{{line}}}}}\n{output}"))
        }
        Entry::File { .. } | Entry::Written { .. } => None,
    });
    fragments.collect()
}

#[test]
fn released_fragments_and_every_released_macro_still_compile() {
    let folder = Folder::new("released");
    for release in releases() {
        let by_hand = std::fs::read_to_string(release.join("author.tex")).unwrap();
        let body = fragments(&release) + &by_hand;
        for (engine, options) in ENGINES.into_iter().zip(["", "[paper]", ""]) {
            let preamble = format!(r"\documentclass{{article}}\usepackage{options}{{fthc}}");
            assert_clean(&folder.compile(engine, &document(&preamble, &body)));
            assert!(folder.text_of("main.pdf").contains("δ(w,φ."), "{engine}");
        }
    }
}
