//! What each release printed, today's fthc prints too. See "What must keep working" in
//! `docs/architecture.md`.

mod transcript;

#[rustfmt::skip]
#[path = "d3b8c4a/library.rs"]
mod library_of_d3b8c4a;

use crate::scratch::Scratch;
use crate::support::*;
use std::path::Path;
use transcript::{Entry, releases, sorted};

/// The checksum of each release's folder. It changes only with the correction of a wrong output.
const SEALS: [(&str, u64); 1] = [("d3b8c4a", 0x1dd07d236a8627d)];

/// How today's results differ from a transcript's, when it runs among the files of `sources`.
fn differences(sources: &Path, transcript: &Path) -> Vec<String> {
    let (scratch, mut differences) = (Scratch::with(&[]), Vec::new());
    let mut compare = |subject: &str, released: &str, today: &str| {
        if released != today {
            let diff = similar::TextDiff::from_lines(released, today);
            let diff = diff.unified_diff().header("released", "today").to_string();
            differences.push(format!("{subject}\n{diff:.3000}"));
        }
    };
    for entry in [sources, transcript].into_iter().flat_map(transcript::read) {
        match entry {
            Entry::File { path, text } => scratch.write(&path, text),
            Entry::Written { path, text } => compare(&path, &text, &scratch.read(&path)),
            Entry::Command { line, output, exit } => {
                let words = shlex::split(&line).expect("the quotes are balanced");
                let words: Vec<&str> = words.iter().map(String::as_str).collect();
                let ran = fthc_in(scratch.path(""), &words, "");
                let ending = |exit| format!("exit {exit:?}\n");
                let subject = format!("fthc {line}\n{}", ran.errors);
                compare(
                    &subject,
                    &(output + &ending(Some(exit))),
                    &(ran.output + &ending(ran.exit)),
                );
            }
        }
    }
    differences
}

#[test]
fn every_command_gives_what_each_release_gave() {
    for release in releases() {
        let (sources, mut transcripts) = (release.join("sources.transcript"), sorted(&release));
        transcripts.retain(|path| path.extension().is_some_and(|it| it == "transcript"));
        let changed: Vec<_> = transcripts.iter().flat_map(|it| differences(&sources, it)).collect();
        let (count, shown) = (changed.len(), changed.join("\n"));
        assert!(count == 0, "{count} results differ from {}:\n{shown:.20000}", release.display());
    }
}

#[test]
fn a_change_of_output_of_exit_or_of_a_written_file_is_noticed() {
    let right = "»» fthc eval a.fth\n3\n»» fthc check -e y\n»» exit 1\n\
                 »» fthc eval a.fth -o value\n»» wrote value\n3\n";
    let count = |transcript: &str| {
        let scratch = Scratch::with(&[("sources", "»» file a.fth\n1 + 2\n"), ("run", transcript)]);
        differences(&scratch.path("sources"), &scratch.path("run")).len()
    };
    assert_eq!(count(right), 0);
    assert_eq!(count(&right.replace("3\n", "3 \n")), 2);
    assert_eq!(count(&right.replace("exit 1", "exit 2")), 1);
}

#[test]
fn no_release_was_rewritten() {
    let releases = releases();
    assert_eq!(releases.len(), SEALS.len(), "each release has a seal");
    for (name, seal) in SEALS {
        let folder = releases.iter().find(|folder| folder.ends_with(name)).expect(name);
        let bytes = sorted(folder).into_iter().flat_map(|file| std::fs::read(file).unwrap());
        // FNV-1a, which unlike the standard library's hash stays the same.
        let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        let checksum = bytes.fold(0xcbf2_9ce4_8422_2325, step);
        assert!(checksum == seal, "tests/released/{name} has changed: it sums to {checksum:#x}");
    }
}
