//! The notations that are read and never printed, and what is said about a slip in them.

use crate::formatting::formatted;
use crate::scratch::Scratch;
use crate::support::*;
use fcc::print::Alphabet;
use kit::calculus::Stage;

/// A stage, a program, and the same in the usual notation.
const PROGRAMS: &[(&str, &str, &str)] = &[
    ("f", "def id : ∀α (α → α) = λx x", "def id : ∀α. α → α = λx. x"),
    ("f", "Λα λf:∀β (β → β). f [α]", "Λα. λ(f : ∀β. β → β). f [α]"),
    ("f", "λf λx f (f x) : ∀α (α → α) → α → α", "λf. λx. f (f x) : ∀α. (α → α) → α → α"),
    ("f", "λx:∀α α. λy:∀α β. α. x", "λ(x : ∀α. α). λ(y : ∀α β. α). x"),
    ("f", "assume x : ∀α α. α", "assume x : ∀α α. α"),
    ("frec", "type S τ = μα τ × α", "type S τ = μα. τ × α"),
    ("stlc", "λx:Int → 1. λy:(Int). (⟨x y, ⟨⟩⟩)", "λ(x : Int → Unit). λ(y : Int). (x y, ())"),
    ("fsub", "ΛX<:⊤. ΛY≤X. λy:Y. y", "Λ(X ▷ ⊤). Λ(Y ▷ X). λ(y : Y). y"),
    ("fsub", "assume f : ∀X<:∀Y<:⊤. Y. X", "assume f : ∀(X ▷ ∀(Y ▷ ⊤). Y). X"),
    ("fcc", "assume f : Πα:⋆ × 1. π₁ α", "assume f : Π(α : ⋆ × 1). π₁ α"),
    ("fcc-flat", "λ♭x:1. x", "λ♭(x : Unit). x"),
    ("fth", "type T a = π₁ ⟨a, ⟨⟩⟩ type U = T 1", "type T a = π₁ (a, ())\ntype U = T Unit"),
    ("fth", "λw:[1 ≤ 1]. δ(w, φ. λx x)", "λ(w : [Unit ▷ Unit]). δ(w, φ. λx. x)"),
    ("ft", "lemma l : (∅ ⊢ Int) ≤ ⊤", "lemma l : (⊢ Int) ▷ ⊤"),
    ("ft", "lemma l : (∅, a : ⋆ ⊢ a) ▷ ∀a a", "lemma l : (a : ⋆ ⊢ a) ▷ ∀a. a"),
    ("fiota", "lemma l : (∅ ⊢ Int) ≤ ⊤", "lemma l : (⊢ Int) ▷ ⊤"),
    (
        "cml",
        "λs case s of {inl x ↦ x | inr y ↦ π₁ ⟨y, 1⟩}",
        "λs. case s of { inl x → x | inr y → π₁ (y, 1) }",
    ),
    ("pure", "let x = λa a; y = x x in y", "let x = λa. a in let y = x x in y"),
    ("untyped", "λx if x then λy y else true", "λx. if x then λy. y else true"),
    ("untyped", "(λif if true) (if a then b else c)", "(λif. if true) (if a then b else c)"),
    ("untyped", "λfst π₁ fst", "λfst. π₁ fst"),
    (
        "untyped",
        "λinr case inr of {inr true ↦ true | inl x ↦ true}",
        "λinr. case inr of { inr true → true | inl x → true }",
    ),
];

fn stage(name: &str) -> Stage {
    registry::standard().stage(name).unwrap()
}

#[test]
fn each_notation_means_the_usual_one() {
    for &(from, written, usual) in PROGRAMS {
        assert_eq!(formatted(stage(from), written, Alphabet::Unicode, 80).trim_end(), usual);
        for style in ["--types=full", "--ascii"] {
            let emit = |text| fthc_on(text, &["--from", from, "--emit", from, style]).succeeds();
            let printed = emit(written);
            assert_eq!(printed, emit(usual));
            assert_eq!(printed, emit(&printed));
        }
    }
}

#[test]
fn a_comment_anywhere_in_them_stays_after_the_same_names() {
    let names_before = |text: &str| {
        let code = text[..text.find('§').unwrap()].split(|it: char| !it.is_alphabetic());
        code.flat_map(str::chars).filter(|it| "xyαβXY".contains(*it)).count()
    };
    for &(from, written, _) in PROGRAMS {
        let boundaries = written.match_indices(' ').map(|(position, _)| position);
        let ends = crate::formatting::tokens(written).map(|(_, end)| end);
        for boundary in boundaries.chain(ends) {
            for comment in [" {- § -} ", " -- §\n"] {
                let text = [&written[..boundary], comment, &written[boundary..]].concat();
                let once = formatted(stage(from), &text, Alphabet::Unicode, 80);
                assert_eq!(names_before(&once), names_before(&text), "{text}\nbecame\n{once}");
                assert_eq!(formatted(stage(from), &once, Alphabet::Unicode, 80), once);
                formatted(stage(from), &text, Alphabet::Ascii, 30);
            }
        }
    }
}

#[test]
fn a_shadowed_word_captures_nothing_in_what_is_printed() {
    let term = "(λx. λtrue true_ fst. (x, (true, (true_, π₁ fst)))) true";
    for strategy in ["--strategy=normal", "--strategy=parallel"] {
        let printed = fthc(&["eval", "--from=untyped", "--ascii", strategy, "-e", term]);
        assert_eq!(
            printed.succeeds(),
            "\\true_ true_1 fst_. (true, (true_, (true_1, fst fst_)))\n"
        );
    }
    let words = "hide if then else case of inl inr absurd true false with by fst snd delta delay \
                 forall exists Pi mu Top Bot True";
    let printed = fthc_on(format!("λ{words}. {words}"), &["eval", "--from=pure"]).succeeds();
    assert_eq!(printed.matches('_').count(), 48, "{printed}");
    fthc(&["check", "-e", term]).fails(1, "expected");
    fthc(&["check", "--from=pure", "-e", "λin. in"]).fails(1, "`in` is a reserved word");
}

#[test]
fn a_definition_shadows_a_word_for_all_that_follows() {
    let source = "def true = λt f. t\ndef if = λb. b\n";
    let folder = Scratch::with(&[("a.pure", source)]);
    assert_eq!(
        fthc_in(folder.path(""), &["eval", "a.pure", "-e", "if true x y"], "").succeeds(),
        "x\n"
    );
    let session = fthc_on(format!("{source}def z = if true x y\nz\n"), &["repl", "--from=pure"]);
    assert!(session.output.ends_with("x\n") && session.errors.is_empty(), "{session:?}");
}

#[test]
fn long_runs_without_dots_are_read() {
    let folder = Scratch::with(&[]);
    folder.write("a.lam", "λx x x ".repeat(100_000));
    folder.write("b.lam", format!("let if = y{} in if", "; if = if".repeat(100_000)));
    folder.fthc("check a.lam").succeeds();
    assert_eq!(folder.fthc("eval b.lam").succeeds(), "y\n");
}

#[test]
fn a_slip_is_named() {
    for (term, phrase) in [
        ("λx y x + y", "is a `.` missing?"),
        ("λx (y : Int) y", "is a `.` missing?"),
        ("λ(x : Int) y x", "is a `.` missing?"),
        ("λx y -> x", "is a `.` missing?"),
        ("λx. x : ∀a b a → b", "is a `.` missing?"),
        ("λx -> x", "expected `.`, found `->`"),
        ("λx:Int x", "expected `.`"),
        ("λx y:Int. x", "each annotation needs parentheses"),
        ("λ(f : Int ↦ Int). f", "did you mean `→`?"),
        ("let x = 1; y = 2 in x", "its own `let` and `in`"),
        ("λa. а", "the Cyrillic `а` (U+0430) only looks like the Latin `a` (U+0061)"),
        ("λа. a", "the Latin `a` (U+0061) only looks like the Cyrillic `а`"),
        ("λ(x : Ιnt). x", "did you mean `Int`? the Greek `Ι`"),
        ("lеt x = 1 in x", "did you mean `let`? the Cyrillic `е`"),
        ("λw. δ(w, φ. hide ϕ in 1)", "did you mean `φ`?"),
        ("λx. …", "write out what this ellipsis stands for"),
        ("λx. x ＠ x", "this is not part of the language"),
        ("λx. x ＋ x", "did you mean `+`?"),
    ] {
        fthc(&["check", "-e", term]).fails(1, phrase);
    }
    let errors = fthc(&["check", "-e", "λx x + y"]).fails(1, "unbound variable `y`");
    assert!(!errors.contains("missing"), "{errors}");
}

#[test]
fn an_annotation_is_said_to_belong_to_every_stage_that_takes_one() {
    let errors = fthc(&["check", "--from=pure", "-e", "(1 : Int)"]).fails(1, ", not to pure");
    let (list, _) = errors.split_once(", not to").unwrap();
    for stage in registry::standard().stages() {
        let takes_one = fthc(&["check", "--from", stage.name, "-e", "(1 : Int)"]).exit == Some(0);
        assert_eq!(list.split([' ', ',']).any(|it| it == stage.name), takes_one, "{stage}");
    }
}
