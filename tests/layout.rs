//! Line breaks: the width is kept, and depth costs no more than its length.

use crate::formatting::{formatted, samples};
use crate::support::*;
use fcc::print::Alphabet;

/// A line may be too long only if it is one token.
#[track_caller]
fn assert_within(text: &str, width: usize) {
    for line in text.lines().filter(|line| line.chars().count() > width) {
        let is_name = line.trim_start().chars().all(kit::names::continues_name);
        assert!(is_name && line.trim_start().chars().count() > width, "past {width}: {line:.300}");
    }
}

#[test]
fn every_line_is_within_the_width() {
    let registry = registry::standard();
    let full = ["hiding.fth", "recursive.fth", "gadt.fth"].map(|name| {
        let text = fthc(&[&format!("golden/accept/{name}"), "--emit=fcc-flat", "--types=full"]);
        (registry.stage("fcc-flat").unwrap(), text.succeeds())
    });
    for (stage, text) in samples().into_iter().chain(full) {
        let comments = crate::standard::parse(stage, &text, &mut Default::default()).comments;
        let mut code = text.clone();
        for span in comments.iter().rev() {
            code.replace_range(span.start as usize - 1..span.end as usize - 1, " ");
        }
        for width in 4..=120 {
            let alphabet = [Alphabet::Unicode, Alphabet::Ascii][width % 2];
            assert_within(&formatted(stage, &code, alphabet, width), width);
        }
    }
}

#[test]
fn what_trails_a_line_counts() {
    let format = |text, width| fthc_on(text, &["fmt", width]).succeeds();
    assert_eq!(format("def f : A → B = 1", "--width=15"), "def f : A → B =\n  1\n");
    assert_eq!(format("def f : A → B = 1", "--width=14"), "def f :\n    A → B =\n  1\n");
    assert_eq!(format("let x = f y in x", "--width=13"), "let x =\n  f y in\nx\n");
    assert_eq!(format("g (fff yyy)", "--width=10"), "g\n  (fff\n     yyy)\n");
}

#[test]
fn nothing_follows_an_argument_of_several_lines() {
    let text = fthc_on("fold (λacc x. longer acc x x) 0 xs", &["fmt", "--width=22"]).succeeds();
    assert_eq!(text, "fold\n  (λacc x.\n     longer acc x x)\n  0 xs\n");
}

/// Each is a prefix, what opens a level, the innermost part, and what closes a level.
pub const NESTS: [[&str; 4]; 22] = [
    ["", "f (", "x", ")"],
    ["", "", "f", " x"],
    ["", "(", "x", ", y)"],
    ["", "(y, ", "x", ")"],
    ["", "(λx. ", "x", ") y"],
    ["", "λx. ", "x", ""],
    ["", "(", "1", " + 1) * 2"],
    ["", "let x = ", "1", " in x"],
    ["", "let x = 1 in ", "x", ""],
    ["", "if ", "c", " then 1 else 2"],
    ["", "case ", "x", " of { inl a → a | inr b → b }"],
    ["", "δ(", "w", ", p. x)"],
    ["", "δ(w, p. hide p in ", "x", ")"],
    ["", "(", "x", " : A)"],
    ["", "f ( -- c\n", "x", ")"],
    ["type T = ", "A → ", "A", ""],
    ["type T = ", "(", "A", " → A)"],
    ["type T = ", "∀(a ▷ ", "A", "). a"],
    ["type T = ", "F [", "A", "]"],
    ["type T : ", "(", "⋆", " × 1)"],
    ["type T : ", "1 × ", "⋆", ""],
    ["lemma l : ⊤ by ", "arrow(", "refl", "; top, top)"],
];

pub fn nest([prefix, open, core, close]: [&str; 4], depth: usize) -> String {
    [prefix, &open.repeat(depth), core, &close.repeat(depth)].concat()
}

#[test]
fn depth_in_any_direction_takes_a_small_stack_and_linear_room() {
    let check = || {
        let stage = registry::standard().default_stage;
        for (position, parts) in NESTS.into_iter().enumerate() {
            // `FTHC_DEEP` takes every direction to the full depth, and not only one in five.
            let is_full = position % 5 == 0 || std::env::var_os("FTHC_DEEP").is_some();
            let depth = if is_full { 100_000 } else { 10_000 };
            let [small, large] = [1000, depth]
                .map(|depth| formatted(stage, &nest(parts, depth), Alphabet::Unicode, 80));
            assert!(large.len() / depth <= small.len() / 800, "{parts:?}");
            assert_within(&large, 80);
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(check).unwrap().join().unwrap();
}
