//! Seeded random input: bytes, tokens, and the project's programs with mutations.

use super::commands::{COMMANDS, STAGES, assert_orderly};
use crate::support::ROOT;
use fastrand::Rng;
use fcc::surface::Symbol;
use std::collections::BTreeSet;
use std::path::Path;

/// Each program under `examples/` and `golden/` that is small enough, with its stage.
fn programs() -> Vec<(usize, String)> {
    let walk = |folder| walkdir::WalkDir::new(Path::new(ROOT).join(folder)).sort_by_file_name();
    let files = ["examples", "golden"].into_iter().flat_map(walk).map(|it| it.unwrap().into_path());
    let programs = files.filter_map(|path| {
        let stage = STAGES.iter().position(|&(_, it)| path.extension() == Some(it.as_ref()))?;
        Some((stage, std::fs::read_to_string(path).unwrap()))
    });
    programs.filter(|(_, text)| text.len() < 3000).collect()
}

fn token(random: &mut Rng) -> &'static str {
    let symbol = random.choice(Symbol::ALL).unwrap();
    let others = ["x", "a", "φ", "_", "1", "Int", "𝜆", "′", "\u{301}", "\r", "\x1b", "--", "{-"];
    [symbol.unicode(), symbol.ascii(), random.choice(others).unwrap()][random.usize(..3)]
}

/// Replaces, inserts, deletes or swaps some words.
fn mutate(text: &str, random: &mut Rng) -> String {
    let mut words: Vec<&str> = text.split_inclusive(|it: char| !it.is_alphanumeric()).collect();
    for _ in 0..random.usize(1..4).min(words.len()) {
        let [here, there] = [(); 2].map(|()| random.usize(..words.len()));
        match random.u8(..5) {
            0 => words[here] = words[there],
            1 => words[here] = token(random),
            2 => words.insert(here, token(random)),
            3 => words[here] = "",
            _ => words.swap(here, there),
        }
    }
    words.concat()
}

#[test]
fn every_stage_is_tried() {
    let names = STAGES.iter().map(|&(name, _)| name);
    let tried: BTreeSet<&str> = names.collect();
    assert_eq!(tried, fthc::Stage::all().map(fthc::Stage::name).collect());
}

#[test]
fn arbitrary_bytes_are_refused_in_good_order() {
    let mut random = Rng::with_seed(1);
    for _ in 0..500 {
        let marks: [&[u8]; 5] = [b"", b"", b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF"];
        let mut bytes = random.choice(marks).unwrap().to_vec();
        let highest = random.choice([0x7F, 0xFF]).unwrap();
        bytes.extend((0..random.usize(..200)).map(|_| random.u8(..=highest)));
        assert_orderly(random.usize(..), 0, &bytes);
    }
}

#[test]
fn arbitrary_tokens_are_refused_in_good_order() {
    let mut random = Rng::with_seed(2);
    for _ in 0..500 {
        let tokens: Vec<_> = (0..random.usize(..12)).map(|_| token(&mut random)).collect();
        let start = random.choice(["", "def f = ", "type T = ", "lemma l : ⊤ by "]).unwrap();
        let program = start.to_string() + &tokens.join(" ");
        assert_orderly(random.usize(..), random.usize(..), program.as_bytes());
    }
}

#[test]
fn mutated_programs_pass_or_are_refused_in_good_order() {
    let (mut random, programs) = (Rng::with_seed(3), programs());
    let mut exits = [0; 4];
    for command in 0..COMMANDS.len() {
        for _ in 0..60 {
            let (stage, text) = random.choice(&programs).unwrap();
            let exit = assert_orderly(*stage, command, mutate(text, &mut random).as_bytes());
            exits[usize::from(exit)] += 1;
        }
    }
    assert!(exits[0] >= 20 && exits[1] >= 20, "the mutations reach too little: {exits:?}");
}
