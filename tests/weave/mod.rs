//! `fthc weave`, without TeX. `make test-latex` compiles what it writes.

mod hiding;
mod quoting;
mod reading;
mod writing;

use crate::scratch::Scratch;
use crate::support::*;

const CAST: &str = "def cast : ∀a b. [a ▷ b] → a → b = λw x. δ(w, φ. x)\n";

/// A folder with a paper, whose text starts on line 2 with `cast` in scope.
fn paper(text: impl AsRef<[u8]>) -> Scratch {
    let scratch = Scratch::with(&[("cast.fth", CAST)]);
    scratch.write("paper.tex", [b"\\fthcsource{cast.fth}\n", text.as_ref()].concat());
    scratch
}

fn weave(text: impl AsRef<[u8]>) -> Ran {
    paper(text).fthc("weave paper.tex")
}

/// Each answer of a paper but the first, once.
#[track_caller]
fn answers_in(scratch: &Scratch) -> Vec<String> {
    scratch.fthc("weave paper.tex").succeeds();
    let woven = scratch.read("paper.fthc.tex");
    let answers = woven.split("\\fthcanswer{").skip(2);
    let mut answers = Vec::from_iter(answers.map(|it| it.split_once('}').unwrap().1.to_string()));
    answers.dedup();
    answers
}

#[track_caller]
fn answers(text: impl AsRef<[u8]>) -> Vec<String> {
    answers_in(&paper(text))
}

/// The letters, digits and macros of some LaTeX that say what it is, and not how it is set.
fn gist(tex: &str) -> String {
    const SILENT: &str = "Var TypeVar TypeName Hypothesis Bind Number Keyword tight break";
    let words = tex.split(|it: char| !it.is_ascii_alphanumeric()).filter(|it| !it.is_empty());
    let words = words.map(|word| word.strip_prefix("fthc").unwrap_or(word));
    words.filter(|&word| SILENT.split(' ').all(|it| it != word)).collect::<Vec<_>>().join(" ")
}

/// The gist of the last answer.
#[track_caller]
fn last(text: &str) -> String {
    gist(answers(text).last().unwrap())
}
