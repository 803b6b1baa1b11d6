//! The examples in the README and the manual.
//!
//! A block tagged with a stage must check, or must exit 1 if it is also tagged `rejected`. In a
//! `console` block, what follows each `$ fthc …` is its output, where a line `…` is any lines.

use crate::support::*;
use std::path::{Path, PathBuf};

fn pages() -> Vec<PathBuf> {
    let docs = Path::new(ROOT).join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.filter(|path| path.extension().is_some_and(|it| it == "md"));
    pages.chain([Path::new(ROOT).join("README.md")]).collect()
}

/// Each fenced block, as its tag and its text.
pub fn blocks(page: &str) -> Vec<(&str, &str)> {
    let fenced = page.split("\n```").skip(1).step_by(2);
    fenced.map(|block| block.split_once('\n').unwrap_or((block, ""))).collect()
}

pub fn matches(expected: &[&str], found: &[&str]) -> bool {
    match expected.split_first() {
        None => found.is_empty(),
        Some((&"…", rest)) => (0..=found.len()).any(|skipped| matches(rest, &found[skipped..])),
        Some((line, rest)) => found.first() == Some(line) && matches(rest, &found[1..]),
    }
}

pub fn lines(text: &str) -> Vec<&str> {
    text.trim_end().lines().map(str::trim_end).collect()
}

fn transcript_complaints(transcript: &str) -> Vec<String> {
    let transcript = format!("\n{}", transcript.replace("\\\n", ""));
    let complaints = transcript.split("\n$ ").skip(1).filter_map(|exchange| {
        let (command, expected) = exchange.split_once('\n').unwrap_or((exchange, ""));
        let words = shlex::split(command).expect("a command line");
        assert_eq!(words[0], "fthc", "only fthc can run in a console block");
        let ran = fthc(&words[1..].iter().map(String::as_str).collect::<Vec<_>>());
        let found = ran.output + &ran.errors;
        (!matches(&lines(expected), &lines(&found))).then(|| format!("$ {command}\n{found}"))
    });
    complaints.collect()
}

#[test]
fn every_example_does_what_the_manual_says() {
    let (registry, mut complaints, mut count) = (registry::standard(), Vec::new(), 0);
    for path in pages() {
        let page = std::fs::read_to_string(&path).unwrap();
        for (tag, text) in blocks(&page) {
            let (language, exit) =
                tag.strip_suffix(" rejected").map_or((tag, 0), |stage| (stage, 1));
            let found = match registry.stage(language) {
                Ok(_) => {
                    let ran = fthc_on(text, &["check", "--from", language]);
                    Vec::from_iter(
                        (ran.exit != Some(exit)).then(|| format!("{text}\n{}", ran.errors)),
                    )
                }
                Err(_) if language == "console" => transcript_complaints(text),
                Err(_) => continue,
            };
            count += 1;
            complaints.extend(found.iter().map(|it| format!("{}:\n{it}", path.display())));
        }
    }
    assert!(complaints.is_empty(), "{}", complaints.join("\n"));
    assert!(count >= 20, "only {count} examples were found");
}

#[test]
fn every_link_between_pages_leads_somewhere() {
    for path in pages() {
        let page = std::fs::read_to_string(&path).unwrap();
        let prose: String = page.split('`').step_by(2).collect();
        for target in prose.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
            let exists = target.contains("://") || path.with_file_name(target).exists();
            assert!(exists, "{} links to {target}", path.display());
        }
    }
}
