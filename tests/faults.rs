//! Right programs that are easy to refuse, and wrong ones whose cause is easy to mistake.

use crate::support::*;
use std::path::Path;

#[test]
fn each_delicate_program_checks_translates_and_reads_back() {
    let files = Path::new(ROOT).join("tests/data/faults").read_dir().unwrap();
    let mut count = 0;
    for path in files.map(|entry| entry.unwrap().path()) {
        let stage = match path.extension().unwrap().to_str().unwrap() {
            "sf" => "f",
            other => other,
        };
        let path = path.to_str().unwrap();
        fthc(&[path, "--emit=all"]).succeeds();
        fthc(&[path, "--emit=ft-flat"]).succeeds();
        let full = fthc(&[path, "--emit", stage, "--types=full"]).succeeds();
        fthc_on(full, &["check", "--from", stage]).succeeds();
        count += 1;
    }
    assert_eq!(count, 10);
}

/// Each wrong program gets its advice and not the misleading phrase, and the advice cures it.
#[test]
fn a_message_names_the_annotation_that_cures_it() {
    let both = "assume both : (∀a. a → a) → Int def m =";
    let witness = "assume x : Bool assume w : [Bool ▷ Int] def m = let k =";
    let choose = "def id : ∀a. a → a = λx. x def choose : ∀a. a → a → a = λx y. x";
    let general = "def general : (∀a. a → a) → ∀a. a → a = c";
    let fix = "assume fix : ∀a. (a → a) → a def f : ∀a. a → Int = fix";
    let right = "def m : ∀(a b | (Int → a) ▷ Int → b). a → b = λy.";
    let left = "def m : ∀(a b | (a → a) ▷ b → a). b → a = λy.";
    for (stage, wrong, advice, misleading, cured) in [
        (
            "fth",
            format!("{both} λx. both (π₁ x)"),
            "annotate `x`",
            "μ",
            format!("{both} λ(x : (∀a. a → a) × Int). both (π₁ x)"),
        ),
        (
            "f",
            "λf. (f 1, f true)".into(),
            "annotate `f`",
            "has no η",
            "λ(f : ∀a. a → a). (f 1, f true)".into(),
        ),
        (
            "fth",
            format!("{witness} λv. δ(v, φ. x + 1) in k w"),
            "annotate `v`",
            "no δ has opened",
            format!("{witness} λ(v : [Bool ▷ Int]). δ(v, φ. x + 1) in k w"),
        ),
        (
            "xmlf",
            format!("{choose} def c = choose id {general}"),
            "give `c` a signature",
            "η-expansion",
            format!("{choose} def c : ∀(b ◁ ∀a. a → a). b → b = choose id {general}"),
        ),
        (
            "fth",
            format!("{fix} (λself x. self (x, x))"),
            "annotate `self`",
            "μ",
            format!("{fix} (λ(self : ∀a. a → Int) x. self (x, x))"),
        ),
        (
            "fcc",
            format!("{right} (λx. y) 3"),
            "`((… : Int → a) : Int → b)`",
            "annotate",
            format!("{right} ((λx. y : Int → a) : Int → b) 3"),
        ),
        (
            "fcc",
            format!("{left} (λx. x) y"),
            "`((… : a → a) : b → a)`",
            "annotate",
            format!("{left} ((λx. x : a → a) : b → a) y"),
        ),
    ] {
        let errors = fthc_on(&wrong, &["check", "--from", stage]).fails(1, advice);
        assert!(!errors.contains(misleading), "{errors}");
        fthc_on(&cured, &["check", "--from", stage]).succeeds();
    }
}

#[test]
fn a_failure_says_whether_the_search_could_have_missed_a_derivation() {
    let errors = |source| fthc_on(source, &["check"]).fails(1, "cannot prove");
    assert!(errors("lemma l : (∀a. a → a) ▷ Int → Bool").contains("may miss a derivation"));
    assert!(!errors("true + 1").contains("may miss"));
}

#[test]
fn an_error_after_a_join_is_not_blamed_on_the_join() {
    let source = "λ(x : Int) (y : ⊤). let z = if true then x else y in missing";
    fthc(&["check", "-e", source]).fails(1, "unbound variable `missing`");
}

fn nested(depth: usize, open: &str, close: &str) -> String {
    format!("{}refl{}", open.repeat(depth), close.repeat(depth))
}

/// At this depth, work that is exponential or quadratic would not end.
#[test]
fn nested_written_proofs_are_elaborated_once() {
    const DEPTH: usize = 50_000;
    let binder = "(u : ⟨Int ▷ Int⟩ with () by ";
    let drops = nested(DEPTH, &format!("weak(drop {binder}"), "))");
    let strengthenings = nested(DEPTH, &format!("str {binder}"), "). refl");
    for proof in [drops, strengthenings] {
        let source = format!("def m = δ(⋄, φ. (1 : Int by {proof}))");
        let full = fthc_on(source, &["--emit=fth", "--types=full"]).succeeds();
        fthc_on(full, &["check"]).succeeds();
    }
    let arrows = "Int → ".repeat(DEPTH);
    let under = format!("{}gen a{}", "arrow(refl, ".repeat(DEPTH), ")".repeat(DEPTH));
    fthc_on(format!("lemma l : ({arrows}Int) ▷ {arrows}∀a. Int by weak({under})"), &["check"])
        .succeeds();
}

#[test]
fn a_derivation_that_doubles_at_each_level_reaches_a_limit_at_once() {
    let claim = "(Πa. Int) ▷ Πa. Int";
    let proof =
        |depth| nested(depth, &format!("weak(pi a. [a] drop (u : ⟨{claim}⟩ with () by "), "))");
    fthc_on(format!("lemma l : {claim} by {}", proof(5)), &["check", "--from=fcc"]).succeeds();
    fthc_on(format!("lemma l : {claim} by {}", proof(60)), &["check", "--from=fcc"])
        .fails(3, "nodes");
}
