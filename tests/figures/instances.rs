//! Each rule, as it is printed, matches a use of it that the kernel has accepted.
//!
//! The programs give different metavariables different values, so a rule that confuses two fails.

use super::patterns::{is_instance, rules_used};
use super::rules::schemas;
use crate::support::*;
use fcc::syntax::{Feature, Stage};

const COMMON: &[&str] = &[
    "def it : Int → Bool = λx. let y = (x, true) in if π₂ y then π₁ y < 2 else false",
    "def it : (Int → Bool) → Bool + Unit = λf. case (inl 1 : Int + Void) of \
     { inl x → inl (f x) | inr y → (inr () : Bool + Unit) }",
    "def it : Void → Int = λx. absurd x",
    "def it : ∀a. a → a = λx. x",
    "lemma it : (⊤ → ⊥) ▷ Int → Bool by arrow(top, bot)",
    "lemma it : Int × ⊥ ▷ ⊤ × Bool by prod(top, bot)",
    "lemma it : Int + ⊥ ▷ ⊤ + Bool by sum(top, bot)",
    "lemma it : (∀a. Int → a) ▷ Int → ∀a. a by weak(inst[a]; arrow(refl, gen a))",
    "lemma it : (a : ⋆ ⊢ Int) ▷ Int by drop a",
    "lemma it : (μa. ⊤ → a) ▷ μb. Int → b by fix c. unfold; arrow(top, c); fold",
    "lemma l : ∀a. a ▷ ⊤\nlemma it : Int ▷ ⊤ by π₁ (l [Int], true)",
    "lemma it : ∀(a : ⋆ × ⋆). ⊤ by ∀(a : ⋆ × ⋆). str b. true",
    "type A : {a : ⋆ | a ▷ Int}\nlemma it : A ▷ Int by facts A",
];

const PARTICULAR: &[(Feature, &str)] = &[
    (Feature::Flat, "def it : (Int →♭ Bool) →♭ Bool = λ♭f. f ♭ 1"),
    (Feature::Flat, "lemma it : (⊤ →♭ ⊥) ▷ Int →♭ Bool by arrow(top, bot)"),
    (Feature::Witnesses, "def it : [Int ▷ Bool] → [⊤] = λw. δ(w, φ. ⋄)"),
    (Feature::Witnesses, "lemma it : [Int ▷ Bool ∧ ⊤] ▷ [Int ▷ Bool] by wit φ. π₁ φ"),
    (Feature::Hiding, "def it : [⊤] → Int → Int = λw. δ(w, φ. λx. hide φ in x)"),
    (Feature::Incoherence, "def it : Int = (∂ 1 : Π(u : 1). Int) ♦"),
    (Feature::Incoherence, "lemma it : (Π(u : 1). Int) ▷ Π(v : ⋆ × ⋆). ⊤ by pi v. [()] top"),
];

#[test]
fn every_typing_rule_is_printed_as_the_kernel_applies_it() {
    for stage in Stage::ALL.into_iter().filter(|stage| stage.has(Feature::Types)) {
        let schemas = schemas(stage);
        let particular = PARTICULAR.iter().filter(|(feature, _)| stage.has(*feature));
        let programs = COMMON.iter().copied().chain(particular.map(|&(_, program)| program));
        let used = rules_used(stage.name(), &schemas, programs);
        let typing = schemas.iter().map(|it| &it.name).filter(|name| !name.starts_with("Red"));
        let unused: Vec<_> = typing.filter(|&name| !used.contains(name)).collect();
        assert!(unused.is_empty(), "{stage}: no program uses {unused:?}");
    }
}

#[test]
fn every_reduction_is_printed_as_the_reducer_takes_it() {
    let redexes = [
        (None, "(λx. x) 1"),
        (None, "π₂ (1, 2)"),
        (None, "case inl 1 of { inl x → 2 | inr y → 3 }"),
        (None, "case inr 1 of { inl x → 2 | inr y → 3 }"),
        (None, "if true then 1 else 2"),
        (None, "if false then 1 else 2"),
        (None, "1 + 2"),
        (None, "def one = 1\ndef main = one"),
        (Some(Feature::Flat), "(λ♭x. x) ♭ 1"),
        (Some(Feature::Witnesses), "δ(⋄, φ. 1)"),
        (Some(Feature::Incoherence), "(∂ 1) ♦"),
    ];
    for stage in Stage::ALL {
        let schemas = schemas(stage);
        let command = ["figure", "trace", "--no-check", "--format=text", "--from", stage.name()];
        for (_, redex) in redexes.iter().filter(|it| it.0.is_none_or(|it| stage.has(it))) {
            let trace = fthc_on(redex, &command).succeeds().replace(['⟦', '⟧'], "");
            let (term, rest) = trace.split_once('\n').unwrap();
            let (rule, reduct) = rest.trim().split_once(' ').unwrap();
            let schema = schemas.iter().find(|schema| schema.name == rule).expect(rule);
            assert!(is_instance(schema, &format!("{term} {reduct}"), &[]), "{stage}: {trace}");
        }
    }
}

#[test]
fn a_rule_with_a_slip_in_it_matches_no_use() {
    let conclusion = "∅ ⊢ ⊤ → ⊥ ▷ Int → Bool";
    let premises = ["∅ ⊢ Int : ⋆", "∅ ⊢ Int ▷ ⊤", "∅ ⊢ ⊥ ▷ Bool"];
    let mut arrow = schemas(Stage::Fth).into_iter().find(|it| it.name == "CoerArr").unwrap();
    assert!(is_instance(&arrow, conclusion, &premises));
    arrow.premises[1] = "Γ, Σ ⊢ τ ▷ τ'";
    assert!(!is_instance(&arrow, conclusion, &premises));
}
