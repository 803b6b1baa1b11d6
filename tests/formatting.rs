//! `fthc fmt`.

use crate::standard::REGISTRY;
use crate::support::*;
use fcc::print::{Alphabet, Medium, Style};
use fcc::surface::{Source, Symbol};
use kit::calculus::Stage;
use kit::lexer::{Token, lex};
use kit::source::Stages;
use std::fs;
use std::path::Path;

/// The examples, the reference programs, and two that use every form of the grammar.
pub fn samples() -> Vec<(Stage, String)> {
    let registry = registry::standard();
    let folders = ["examples", "examples/systems", "golden/accept", "tests/data/formatting"];
    let entries = folders.iter().flat_map(|it| fs::read_dir(Path::new(ROOT).join(it)).unwrap());
    let samples = entries.map(|entry| entry.unwrap().path()).filter_map(|path| {
        let stage = registry.stage_of_extension(path.extension()?.to_str()?)?;
        Some((stage, fs::read_to_string(path).unwrap()))
    });
    samples.collect()
}

/// The formatter itself fails unless the trees and the comments are as they were.
#[track_caller]
pub fn formatted(stage: Stage, text: &str, alphabet: Alphabet, width: usize) -> String {
    let style = Style { medium: Medium::Text(alphabet), width, ..Style::default() };
    let (formatter, stages) =
        (REGISTRY.calculus(stage).formatter().unwrap(), Stages { asked: stage.name, typed: &[] });
    let result = formatter.format(Source::alone(text), style, stages);
    result.unwrap_or_else(|errors| panic!("{:?} at width {width} in\n{text:.3000}", errors[0]))
}

#[track_caller]
fn assert_stable(stage: Stage, text: &str, seed: usize) -> String {
    let alphabet = [Alphabet::Unicode, Alphabet::Ascii][seed % 2];
    let width = [80, 12, 31, 50, 200][seed % 5];
    let once = formatted(stage, text, alphabet, width);
    let twice = formatted(stage, &once, alphabet, width);
    assert!(once == twice, "at width {width},\n{text}\nbecame\n{once}\nand then\n{twice}");
    assert!(once.lines().all(|line| line == line.trim_end()), "trailing spaces in\n{once}");
    once
}

/// Each token of a text, and the offset at which it ends.
pub fn tokens(text: &str) -> impl Iterator<Item = (Token<Symbol>, usize)> {
    let tokens = lex(Symbol::vocabulary(), Source::alone(text), &mut Default::default()).tokens;
    tokens
        .into_iter()
        .filter(|it| it.0 != Token::End)
        .map(|(token, span)| (token, span.end as usize - 1))
}

/// Each declaration of each sample, with the offsets between its tokens.
fn declarations() -> Vec<(Stage, String, Vec<usize>)> {
    let mut declarations = Vec::new();
    for (stage, text) in samples() {
        let parsed = crate::standard::parse(stage, &text, &mut Default::default());
        for span in parsed.items.iter().map(|item| item.span) {
            let text = &text[span.start as usize - 1..span.end as usize - 1];
            let ends = tokens(text).map(|(_, end)| end);
            declarations.push((stage, text.to_string(), [0].into_iter().chain(ends).collect()));
        }
    }
    assert!(declarations.len() > 60);
    declarations
}

const COMMENTS: [&str; 6] = [
    " -- § end\n",
    "\n-- § own line\n",
    " {- § -} ",
    "\n{- § -}",
    " {- § a\n  {- b -} -} ",
    " {- § -} -- §\n\n {- § -} {- § -} -- §\n",
];

/// How many names and numbers come before the first comment.
fn words_before_comment(text: &str) -> usize {
    let code = &text[..text.find('§').unwrap() - "-- ".len()];
    let words = tokens(code).filter(|(token, _)| matches!(token, Token::Name(_) | Token::Number));
    // The printer adds and drops these.
    words
        .filter(|&(_, end)| !["use", "_", "1"].iter().any(|word| code[..end].ends_with(word)))
        .count()
}

#[test]
fn a_comment_at_any_token_boundary_stays_among_the_same_words() {
    for (stage, text, boundaries) in declarations() {
        for (seed, &boundary) in boundaries.iter().enumerate() {
            for (kind, comment) in COMMENTS.iter().enumerate() {
                let commented = [&text[..boundary], comment, &text[boundary..]].concat();
                let result = assert_stable(stage, &commented, seed + kind);
                let [before, after] = [&commented, &result].map(|it| words_before_comment(it));
                assert_eq!(before, after, "{commented}\nbecame\n{result}");
            }
        }
    }
}

#[test]
fn comments_at_many_boundaries_keep_their_order() {
    for (stage, text, boundaries) in declarations() {
        for seed in 0..20 {
            let (mut random, mut commented) = (fastrand::Rng::with_seed(seed), text.clone());
            for (number, &boundary) in boundaries.iter().enumerate().rev() {
                if random.u64(0..=seed % 4) == 0 {
                    let comment = random.choice(COMMENTS).unwrap();
                    commented.insert_str(boundary, &comment.replace('§', &number.to_string()));
                }
            }
            assert_stable(stage, &commented, seed as usize);
        }
    }
}

#[test]
fn the_alphabet_changes_no_meaning() {
    for (stage, text) in samples() {
        let ascii = formatted(stage, &text, Alphabet::Ascii, 80);
        let unicode = formatted(stage, &ascii, Alphabet::Unicode, 80);
        assert_eq!(formatted(stage, &unicode, Alphabet::Ascii, 80), ascii);
    }
    let text = "def k : ∀α. [⊤ ∧ α ▷ ⊤] → α = λw. δ(w, φ. ⋄) -- λ\n";
    let ascii = "def k : forall α. [True & α |> Top] -> α = \\w. delta(w, φ. <>) -- λ\n";
    assert_eq!(fthc_on(text, &["fmt", "--ascii"]).succeeds(), ascii);
    assert_eq!(fthc_on(ascii, &["fmt", "-"]).succeeds(), text);
    assert_eq!(fthc_on("assume x : True", &["fmt"]).succeeds(), "assume x : True\n");
}

#[test]
fn blank_lines_between_declarations_are_kept_as_one() {
    let text =
        "\n\n-- a\n\n\n-- b\ntype A   -- c\ntype B type C\n\n\n\ndef x =\n\n 1\n\n-- d  \n\n";
    let expected = "-- a\n\n-- b\ntype A -- c\ntype B\ntype C\n\ndef x = 1\n\n-- d\n";
    assert_eq!(fthc_on(text, &["fmt"]).succeeds(), expected);
    assert_eq!(fthc_on(" \n", &["fmt"]).succeeds(), "");
    assert_eq!(fthc_on("-- alone", &["fmt"]).succeeds(), "-- alone\n");
}

#[test]
fn files_are_rewritten_as_they_were_saved() {
    let folder = tempfile::tempdir().unwrap();
    let (before, after) =
        ("def  f = \\x.x -- cafe\u{301} 𝜆\n\ntype A", "def f = λx. x -- cafe\u{301} 𝜆\n\ntype A\n");
    let forms: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.into(),
        |text| format!("\u{FEFF}{}", text.replace('\n', "\r\n")).into(),
        |text| text.replace('\n', "\r").into(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    let path = folder.path().join("A.FTH");
    for save in forms {
        fs::write(&path, save(before)).unwrap();
        fthc_in(&folder, &["fmt", "--check", "A.FTH"], "").fails(1, "A.FTH:1:5");
        assert_eq!(fs::read(&path).unwrap(), save(before));
        assert_eq!(fthc_in(&folder, &["fmt", "A.FTH"], "").succeeds(), "");
        assert_eq!(fs::read(&path).unwrap(), save(after));
        assert_eq!(fthc_in(&folder, &["fmt", "--check", "A.FTH"], "").succeeds(), "");
    }
}

#[test]
fn a_file_that_does_not_parse_is_left_alone_and_the_others_are_formatted() {
    let folder = tempfile::tempdir().unwrap();
    let files = [("a.fth", "def  a = ("), ("b.ft", "hide  p in x"), ("c.fth", "true  +  unbound")];
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    let errors =
        fthc_in(&folder, &["fmt", "a.fth", "b.ft", "c.fth"], "").fails(1, "expected a term");
    assert!(errors.contains("belongs to fth"), "{errors}");
    let texts = files.map(|(name, _)| fs::read_to_string(folder.path().join(name)).unwrap());
    assert_eq!(texts, [files[0].1, files[1].1, "true + unbound\n"]);
    fthc_in(&folder, &["fmt", "missing.fth"], "").fails(2, "cannot read missing.fth");
    fthc_in(&folder, &["fmt", "--from=fth", "b.ft"], "").succeeds();
}

#[test]
fn a_formatted_file_is_not_written_again() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.fth");
    fs::write(&path, "type A\n").unwrap();
    let long_ago = std::time::UNIX_EPOCH + std::time::Duration::from_secs(1 << 30);
    fs::File::options().write(true).open(&path).unwrap().set_modified(long_ago).unwrap();
    fthc_in(&folder, &["fmt", "a.fth"], "").succeeds();
    assert_eq!(fs::metadata(&path).unwrap().modified().unwrap(), long_ago);
}
