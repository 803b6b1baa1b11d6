//! Families, datatypes, patterns, recursion and imports.
//!
//! Each file of `programs/` starts with its verdict, and with the value of its `main` if it has one.

mod families;
mod imports;
mod messages;
mod patterns;
mod random;
mod scaling;

use crate::programs::load;
use crate::random_programs::assert_reads_back;
use crate::support::{ROOT, fthc, fthc_on};
use fcc::elaborate::Reading;
use fcc::syntax::{Stage, Store};
use std::path::Path;

struct Case {
    path: String,
    stage: String,
    text: String,
}

fn cases(verdict: &str) -> Vec<Case> {
    let entries = std::fs::read_dir(Path::new(ROOT).join("tests/datatypes/programs")).unwrap();
    let all = entries.map(|entry| entry.unwrap().path()).map(|path| Case {
        stage: path.extension().unwrap().to_str().unwrap().into(),
        text: std::fs::read_to_string(&path).unwrap(),
        path: path.to_str().unwrap().into(),
    });
    let chosen: Vec<Case> =
        all.filter(|it| it.text.starts_with(&format!("-- {verdict}"))).collect();
    assert!(chosen.len() >= 7, "too few programs to {verdict}");
    chosen
}

impl Case {
    fn main(&self) -> String {
        let value = self.text.lines().find_map(|line| line.strip_prefix("-- main: "));
        format!("{}\n", value.expect("a value for main"))
    }

    fn stages(&self) -> &'static [&'static str] {
        let all = &["fth", "ft", "fcc-flat", "fcc", "untyped"];
        &all[all.iter().position(|&stage| stage == self.stage).unwrap()..]
    }
}

#[test]
fn accepted_programs_give_their_value_at_every_stage_under_every_option() {
    for case in cases("accept") {
        let expect = |options: &[&str]| {
            let ran = fthc(&[&["eval", &case.path], options].concat());
            assert_eq!((&*ran.errors, ran.output), ("", case.main()), "{} {options:?}", case.path);
        };
        expect(&["--strategy=cbv"]);
        for hiding in ["extrude", "drop"] {
            for stage in case.stages() {
                let boxings = if *stage == "fcc" { &["id", "pair", "thunk"][..] } else { &["id"] };
                for boxing in boxings {
                    expect(&["--stage", stage, "--hiding", hiding, "--boxing", boxing]);
                }
            }
        }
    }
}

#[test]
fn full_output_reads_back_at_every_stage() {
    for case in cases("accept") {
        for stage in case.stages() {
            let printed = fthc(&[&case.path, "--emit", stage, "--types=full"]).succeeds();
            let value = fthc_on(&printed, &["eval", "--from", stage]).succeeds();
            assert_eq!(value, case.main(), "{} at {stage}", case.path);
        }
        let (mut store, stage) =
            (Store::new(), if case.stage == "fcc" { Stage::Fcc } else { Stage::Fth });
        let program = load(&mut store, &case.text, Reading::typed(stage));
        assert_reads_back(&mut store, &program, 3);
    }
}

#[test]
fn the_expansion_does_not_depend_on_types() {
    for Case { path, .. } in cases("accept") {
        let erased = |more: &[&str]| fthc(&[&[&path, "--emit=untyped"], more].concat()).succeeds();
        assert_eq!(erased(&["--no-check"]), erased(&[]), "{path}");
    }
}

#[test]
fn formatting_keeps_the_sugar_and_the_meaning() {
    for Case { path, stage, text } in cases("accept") {
        let formatted = fthc_on(&text, &["fmt", "--from", &stage, "-"]).succeeds();
        for sugar in ["rec ", "with ", "| ", "case "] {
            assert_eq!(formatted.contains(sugar), text.contains(sugar), "{path}: {sugar}");
        }
        let meaning = |text| fthc_on(text, &["--from", &stage, "--emit", &stage]).succeeds();
        assert_eq!(meaning(&formatted), meaning(&text), "{path}");
        assert_eq!(fthc_on(&formatted, &["fmt", "--from", &stage, "-"]).succeeds(), formatted);
    }
}

#[test]
fn rejected_programs_are_told_why() {
    let reasons = [
        ("escape", "cannot escape its branch"),
        ("hidden-equation", "which is hidden here"),
        ("in-proposition", "inside a proposition"),
        ("injectivity", "`S n ≡ S m` does not give `n ≡ m`"),
        ("missing-case", "Cons _ Nil"),
        ("rigid-argument", "a rigid argument of `Claim`"),
        ("unguarded", "under no computational type"),
    ];
    for Case { path, .. } in cases("reject") {
        let (_, reason) =
            reasons.iter().find(|it| path.ends_with(&format!("{}.fth", it.0))).unwrap();
        fthc(&["check", &path]).fails(1, reason);
    }
}

#[test]
fn verify_answers_on_recursive_programs_and_says_what_it_covered() {
    for name in ["evaluator.fth", "nest.fth", "rose.fth", "term.fcc"] {
        let report = fthc(&["verify", &format!("tests/datatypes/programs/{name}")]).succeeds();
        assert!(!report.contains("undecided"), "{name}:\n{report}");
        let soundness = report.lines().find(|line| line.starts_with("soundness")).unwrap();
        assert!(soundness.contains("on and near runs of up to"), "{name}: {soundness}");
    }
}

#[test]
fn a_run_that_does_not_end_is_left_undecided() {
    let endless = "def rec up (n : Int) : Int = up (n + 1)\ndef main = up 0";
    let report = fthc_on(endless, &["verify", "--law=soundness", "--fuel=200"]).succeeds();
    assert!(report.starts_with("soundness  undecided"), "{report}");
}

#[test]
fn values_are_printed_by_their_constructors() {
    let list = "type List a = | Nil : List a | Cons : a → List a → List a\n\
                def main = (Cons (Cons 1 Nil) Nil, Cons (λ(x : Int). x) Nil)";
    let value = "(Cons (Cons 1 Nil) Nil, Cons (λx. x) Nil)\n";
    for stage in ["fth", "ft", "fcc"] {
        assert_eq!(fthc_on(list, &["eval", "--stage", stage]).succeeds(), value);
    }
    assert!(fthc_on(list, &["eval", "--stage=untyped"]).succeeds().contains("inr"));
}
