//! Which system accepts what, and what a refusal says.

use super::*;
use serde::Deserialize;
use std::collections::BTreeMap;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Case {
    source: String,
    /// Every other system refuses it.
    accepted: Vec<String>,
    /// A phrase of the refusal, for some of those.
    #[serde(default)]
    refusals: BTreeMap<String, String>,
    value: Option<String>,
}

impl Case {
    fn complaint(&self, system: System) -> Option<String> {
        let (name, emit) = (system.name(), format!("--emit={system}"));
        let ran = at(system, &self.source, &["--emit=all"]);
        let is_right = if self.accepted.iter().any(|it| it == name) {
            let full = at(system, &self.source, &[&emit, "--types=full"]).output;
            let value = |stage| at(system, &self.source, &["eval", "--stage", stage]).output;
            ran.exit == Some(0)
                && at(system, &full, &[&emit]).output == at(system, &self.source, &[&emit]).output
                && self
                    .value
                    .iter()
                    .all(|it| [name, "untyped"].map(value) == [it, it].map(|it| format!("{it}\n")))
        } else {
            ran.exit == Some(1) && self.refusals.get(name).is_none_or(|it| ran.errors.contains(it))
        };
        (!is_right)
            .then(|| format!("{system}: {}\nexit {:?}\n{}", self.source, ran.exit, ran.errors))
    }
}

#[test]
fn each_program_is_accepted_by_just_its_systems() {
    let cases: Vec<Case> = serde_yaml::from_str(include_str!("../data/systems.yaml")).unwrap();
    let verdicts = cases.iter().flat_map(|case| System::ALL.map(|system| case.complaint(system)));
    let complaints: Vec<String> = verdicts.flatten().collect();
    assert!(complaints.is_empty(), "{}", complaints.join("\n"));
}

/// A program that needs each feature, with its row of the table in §4.5.5.
#[test]
fn the_table_of_features_holds() {
    use System::*;
    type Program = fn(System) -> &'static str;
    let eta = |system| match system {
        Fsub => "lemma l : (Int → Int) ▷ Int → ⊤",
        _ => "lemma l : (Int → ∀a. a → a) ▷ Int → Int → Int",
    };
    let table: [(&str, Program, [u8; 5]); 5] = [
        ("η-expansion", eta, [0, 1, 0, 1, 1]),
        ("bottom type", |_| "lemma l : ⊥ ▷ Int", [0, 0, 1, 0, 1]),
        ("top type", |_| "lemma l : Int ▷ ⊤", [0, 0, 0, 1, 1]),
        ("lower bounded", |_| "Λ(a ◁ Int). (1 : a)", [0, 0, 1, 0, 1]),
        ("upper bounded", |_| "Λ(a ▷ Int). λ(x : a). x + 1", [0, 0, 0, 1, 1]),
    ];
    let columns = [F, Feta, Xmlf, Fsub, Fiota];
    for (feature, program, row) in table {
        for (system, mark) in columns.into_iter().zip(row) {
            let ran = at(system, program(system), &["check"]);
            if mark == 1 {
                ran.succeeds();
                continue;
            }
            let errors = ran.fails(1, &format!("{system} has no {feature}"));
            let note = errors.lines().find(|line| line.ends_with("have that")).expect("a note");
            let named: Vec<_> = note.rsplit(';').next().unwrap().split([' ', ',']).collect();
            assert_eq!(columns.map(|it| u8::from(named.contains(&it.name()))), row, "{note}");
        }
    }
    // Where the first row has no mark, a plain `∀` is a bounded one.
    let quantifiers = ["a", "a", "(a ◁ ⊥)", "(a ▷ ⊤)", "a"];
    for (system, binder) in columns.into_iter().zip(quantifiers) {
        let image = at(system, "λx. x", &["--emit=fiota"]).succeeds();
        assert_eq!(image, format!("λx. x : ∀{binder}. a → a\n"));
    }
}

#[test]
fn the_variants_of_fsub_are_strictly_included_in_one_another() {
    let programs = [
        ("lemma l : (∀(a ▷ Int). a → a) ▷ ∀(a ▷ Int). a → Int", ""),
        ("assume f : ∀a. a → a def g : ∀(b ▷ Int). b → b = Λ(b ▷ Int). f [b]", ""),
        ("lemma l : (∀a. a → a) ▷ ∀(a ▷ Int). a → a", "subtyping between bounds"),
        ("assume f : ∀a. a → a def g : ∀(a ▷ Int). a → a = f", "subtyping between bounds"),
        ("lemma l : (∀a. a) ▷ ∀(a ▷ Int). a by ∀(a ▷ Int). refl", "subtyping between bounds"),
        ("def self : ∀(a ▷ a → Int). a → Int = λx. x x", "recursive bounds"),
    ];
    for (variant, count) in [("kernel", 2), ("full", 5), ("bounded", 6)] {
        for (rank, (program, feature)) in programs.into_iter().enumerate() {
            let ran = at("fsub", program, &["--fsub", variant]);
            match rank < count {
                true => ran.succeeds(),
                false => ran.fails(1, &format!("`--fsub={variant}` has no {feature}")),
            };
        }
    }
}

/// Ghelli's judgment, on which the subtyping algorithm of Full F<: does not end.
#[test]
fn a_subtyping_search_that_cannot_end_reaches_a_limit() {
    let types = "type Not t = ∀(x ▷ t). x  type T = ∀a. Not (∀(b ▷ a). Not b)";
    let goals = [
        "lemma l : ∀(a ▷ T). a ▷ ∀(b ▷ a). Not b",
        "def f : ∀(a ▷ T). a → ∀(b ▷ a). Not b = λx. x",
        "def f = Λ(a ▷ T). λ(x : a). (x : ∀(b ▷ a). Not b)",
    ];
    for goal in goals {
        let program = format!("{types} {goal}");
        at("fsub", &program, &["check"]).fails(3, "ran out of budget");
        at("fsub", &program, &["check", "--fsub=full"]).fails(3, "ran out of budget");
        at("fsub", &program, &["check", "--fsub=kernel"]).fails(1, "error");
    }
}

#[test]
fn every_wrong_declaration_is_reported() {
    let program = "def a : ⊤ = 1\ndef b : Int = true\nassume c : μr. Int → r\ndef d = 1";
    let errors = at("f", program, &["check"]).fails(1, "f has no top type");
    assert_eq!(errors.matches("error:").count(), 3, "{errors}");
    assert!(errors.contains("f has no recursive types"), "{errors}");
}

#[test]
fn a_construct_of_the_paper_is_refused_with_the_stage_that_was_asked_for() {
    for system in System::ALL {
        at(system, "⋄", &["check"]).fails(1, &format!("not to {system}"));
        at(system, "∂ 1", &["check"]).fails(1, "has no incoherent polymorphism");
        at(system, "∂ 1", &["check", "--no-check"]).fails(1, "has no incoherent polymorphism");
    }
}
