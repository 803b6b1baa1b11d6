//! Each typing rule of the thesis's systems, as it is printed, matches a use that their checker has
//! accepted. Derivations show erased terms, so the rules are erased too.

use super::patterns::rules_used;
use ::explicit::{Rule, System, System::*, figure};
use kit::figure::Schema;
use std::collections::BTreeSet;

const PROGRAMS: &[(System, &str)] = &[
    (Stlc, "def it : Int → Bool = λx. let y = (x, true) in if π₂ y then π₁ y < 2 else false"),
    (
        Stlc,
        "def it : (Int → Bool) → Bool + Unit = λf. case (inl 1 : Int + Void) of \
         { inl x → inl (f x) | inr y → inr (π₁ ((), (absurd y : Int))) }",
    ),
    (F, "def i : ∀a. a → a = λx. x\ndef it : ∀b. b → Int = λy. i 1"),
    (Frec, "assume x : μa. Int → a\ndef it : μb. Bool → μa. Int → a = λy. x 1"),
    (Fiota, "lemma it : (⊤ → ⊥) ▷ Int → Bool"),
    (Fiota, "lemma it : Int + ⊥ ▷ ⊤ + Bool"),
    (Feta, "lemma it : (∀a. Int → a × Unit) ▷ Int → ∀a. a × Unit"),
    (Feta, "lemma it : ∀a. a ▷ a ∧ ⊤"),
    (Xmlf, "def it : Bool → ∀(d ◁ Int). d = λy. 1"),
    (Xmlf, "lemma it : (∀(a ◁ ∀b. b → b). a × Int) ▷ (Bool → Bool) × Int"),
    (Fsub, "lemma it : (∀(a ▷ ⊤ × Int). a → Bool) ▷ ∀(a ▷ Int × Int). a → ⊤"),
    (Fiota, "lemma it : (∀(a ▷ ⊤ × Int). a → Bool) ▷ ∀(b ▷ Int × Int). b → ⊤"),
    (Cml, "def it : ∀(a b | a ▷ b ∧ b ▷ Bool). a → b = λx. x"),
    (Cml, "def i : ∀(a b | a ▷ b ∧ b ▷ ⊤). a → b = λx. x\ndef it : Int → Int = i"),
];

/// What a derivation leaves out of a rule, and what it shows instead.
const ERASURES: &[(&str, &str)] = &[
    ("λ(x : τ)", "λx"),
    ("[τ + σ] ", ""),
    ("[σ + τ] ", ""),
    ("absurd [τ]", "absurd"),
    ("G⟨M⟩", "M"),
    ("c : ", ""),
    ("C[σ₁ … σₙ/α₁ … αₙ]", "_"),
    ("S[σ₁ … σₙ/α₁ … αₙ]", "_"),
    ("α₁ … αₙ", "α₁ α₂"),
];

fn erased(schema: Schema) -> Schema {
    let erase = |formula: &str| {
        let judgment = formula.split_once('⇒').map_or(formula, |(_, judgment)| judgment.trim());
        ERASURES.iter().fold(judgment.to_string(), |it, (old, new)| it.replace(old, new))
    };
    let premises = schema.premises.iter().map(|premise| &*erase(premise).leak()).collect();
    Schema { premises, conclusion: erase(&schema.conclusion), ..schema }
}

#[test]
fn every_typing_rule_is_printed_as_the_checker_applies_it() {
    let mut used = BTreeSet::new();
    for &(system, program) in PROGRAMS {
        let judgments = figure::presentation(system.rules()).judgments.into_iter();
        let schemas: Vec<Schema> = judgments.flat_map(|it| it.rules).map(erased).collect();
        used.extend(rules_used(system.name(), &schemas, [program]));
    }
    assert_eq!(used, Rule::ALL.iter().map(Rule::to_string).collect());
}

/// The short forms that a term or a coercion is printed in, which the figure lists as abbreviations.
fn shortened(schema: &Schema) -> Schema {
    let whole = schema
        .conclusion
        .replace("\n ", "")
        .replace("πᵢ (… (facts α))", "_")
        .replace("C[σ/α]", "_")
        .replace("S[σ/α]", "_");
    let short = [
        ("(M : σ by G)", "Λ_ M"),
        ("(M : σ by G)", "M [_]"),
        ("gen (α ◁ τ)", "gen α"),
        ("gen (α ▷ τ)", "gen α"),
        ("[σ by G]", "[σ]"),
        ("arrow[τ']", "arrow"),
        (
            "(α, C ⊢ S) ▷ ∀(α | C). S by gen (α | C with σ by G)",
            "(_, C ⊢ S) ▷ ∀(_ | C). S by gen (_ | C with _ by G)",
        ),
        ("∀(α | C)", "∀(_ | C)"),
    ];
    let forms = short.map(|(long, short)| whole.replace(long, short));
    let premises = schema.premises.iter().map(|it| &*it.replace("C[σ/α]", "_").leak()).collect();
    Schema { premises, conclusion: [whole, forms.join("\n")].join("\n"), ..schema.clone() }
}

#[test]
fn in_the_second_edition_a_derivation_needs_no_erasing_to_match() {
    let mut used = BTreeSet::new();
    for &(system, program) in PROGRAMS {
        let schemas =
            Vec::from_iter(figure::closed_presentation(system.rules()).rules().map(shortened));
        used.extend(rules_used(&format!("{} --edition=2", system.name()), &schemas, [program]));
    }
    assert_eq!(used, Rule::ALL.iter().map(Rule::to_string).collect());
}
