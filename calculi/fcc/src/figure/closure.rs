//! The second edition of the rules, which defines each symbol that they or a derivation use.

use super::rules::{INHABITED, KINDING, RESTING, WELL_FORMED};
use super::{definitions, presentation, sorts};
use crate::syntax::Feature::{self, *};
use crate::syntax::Stage;
use kit::figure::{Judgment, Presentation, Production, Schema};

pub fn closed_presentation(stage: Stage) -> Presentation {
    let mut whole = presentation(stage);
    for Judgment { title, rules, notes, .. } in &mut whole.judgments {
        rules.iter_mut().flat_map(|rule| &mut rule.conditions).for_each(|it| *it = in_symbols(it));
        if [KINDING, "Reduction"].contains(title) {
            notes.retain(|note| DEFINED.iter().all(|start| !note.starts_with(start)));
        }
        for note in notes {
            *note = match *note {
                WELL_FORMED => "Every conclusion is well-formed, and no variable is bound twice.",
                RESTING => "CoerProd and CoerSum hold two proofs of $∃Σ$, and the left one counts.",
                INHABITED => "CoerProp and PropCoer pass between a coercion and its proposition.",
                other => other,
            };
        }
    }
    if stage.has(Types) {
        let reduction = whole.judgments.iter().position(|it| it.title == "Reduction");
        let at = reduction.unwrap_or(whole.judgments.len());
        whole.judgments.splice(at..at, [inhabitation(), skeletons(stage), formation()]);
    }
    whole.judgments.push(errors(stage));
    whole.grammar.extend(contexts(stage));
    Presentation { definitions: definitions::of(stage), refine: Some(sorts::refine), ..whole }
}

/// How the notes start that a definition takes the place of.
const DEFINED: [&str; 5] =
    ["The skeleton", "Both $facts", "In $μα. τ$", "A context $C$", "The set $guard"];

pub fn in_symbols(condition: &'static str) -> &'static str {
    match condition {
        "τ = Bool \"for\" == \"and\" <, \"else\" Int" => "τ = result(⊕)",
        "Σ \"not free in\" τ" => "dom(Σ) ∩ fv(τ) = ∅",
        "Σ \"not free in\" τ'" => "dom(Σ) ∩ fv(τ') = ∅",
        "α \"not free in\" Σ, κ, τ" => "α ∉ fv(Σ, κ, τ)",
        "α \"not free in\" P" => "α ∉ fv(P)",
        "τ \"has skeleton\" |κ|" => "Γ ⊢ τ :: |κ|",
        other => other,
    }
}

fn inhabitation() -> Judgment {
    let rules = vec![
        Schema::new("ExistsEmpty", &[], "Γ ⊢ ∃∅"),
        Schema::new("ExistsBind", &["Γ ⊢ ∃Σ", "Γ, Σ ⊢ ∃κ"], "Γ ⊢ ∃(Σ, α : κ)"),
    ];
    Judgment { title: "Inhabitation", form: "Γ ⊢ ∃Σ", rules, notes: vec![] }
}

fn skeletons(stage: Stage) -> Judgment {
    let binary = ["Γ ⊢ τ :: ⋆", "Γ ⊢ σ :: ⋆"];
    let binder = ["Γ ⊢ κ wf", "Γ, α : κ ⊢ τ :: ⋆"];
    let rules = [
        (Types, Schema::new("SkelVar", &[], "Γ ⊢ α :: |κ|").provided("α : κ ∈ Γ")),
        (Types, Schema::new("SkelNil", &[], "Γ ⊢ () :: 1")),
        (Types, Schema::new("SkelPair", &["Γ ⊢ τ :: κ₁", "Γ ⊢ σ :: κ₂"], "Γ ⊢ (τ, σ) :: κ₁ × κ₂")),
        (Types, Schema::new("SkelProj", &["Γ ⊢ τ :: κ₁ × κ₂"], "Γ ⊢ πᵢ τ :: κᵢ")),
        (
            Types,
            Schema::new("SkelBase", &[], "Γ ⊢ τ :: ⋆")
                .provided("τ ∈ {⊤, ⊥, Unit, Void, Int, Bool}"),
        ),
        (Types, Schema::new("SkelArr", &binary, "Γ ⊢ τ → σ :: ⋆")),
        (Flat, Schema::new("SkelArr♭", &binary, "Γ ⊢ τ →♭ σ :: ⋆")),
        (Types, Schema::new("SkelProd", &binary, "Γ ⊢ τ × σ :: ⋆")),
        (Types, Schema::new("SkelSum", &binary, "Γ ⊢ τ + σ :: ⋆")),
        (Types, Schema::new("SkelAll", &binder, "Γ ⊢ ∀(α : κ). τ :: ⋆")),
        (Incoherence, Schema::new("SkelPi", &binder, "Γ ⊢ Π(α : κ). τ :: ⋆")),
        (Witnesses, Schema::new("SkelWit", &["Γ ⊢ P wf"], "Γ ⊢ [P] :: ⋆")),
        (
            Types,
            Schema::new("SkelMu", &["Γ, α : ⋆ ⊢ τ :: ⋆"], "Γ ⊢ μα. τ :: ⋆")
                .provided("α ∉ top(τ) ∪ kv(τ)"),
        ),
    ];
    Judgment {
        title: "Skeletons", form: "Γ ⊢ τ :: κ", rules: among(stage, rules), notes: vec![]
    }
}

fn formation() -> Judgment {
    let binder = ["Γ ⊢ κ wf", "Γ, α : κ ⊢ P wf"];
    let rules = vec![
        Schema::new("WfBase", &[], "Γ ⊢ κ wf").provided("κ ∈ {⋆, 1}"),
        Schema::new("WfProd", &["Γ ⊢ κ₁ wf", "Γ ⊢ κ₂ wf"], "Γ ⊢ κ₁ × κ₂ wf"),
        Schema::new("WfRefine", &binder, "Γ ⊢ {α : κ | P} wf"),
        Schema::new("WfTrue", &[], "Γ ⊢ ⟙ wf"),
        Schema::new("WfAnd", &["Γ ⊢ P wf", "Γ ⊢ Q wf"], "Γ ⊢ P ∧ Q wf"),
        Schema::new("WfAll", &binder, "Γ ⊢ ∀(α : κ). P wf"),
        Schema::new("WfExists", &["Γ ⊢ κ wf"], "Γ ⊢ ∃κ wf"),
        Schema::new("WfCoer", &["Γ ⊢ Σ wf", "Γ, Σ ⊢ τ :: ⋆", "Γ ⊢ σ :: ⋆"], "Γ ⊢ (Σ ⊢ τ) ▷ σ wf"),
        Schema::new("WfEmpty", &[], "Γ ⊢ ∅ wf"),
        Schema::new("WfBind", &["Γ ⊢ Σ wf", "Γ, Σ ⊢ κ wf"], "Γ ⊢ (Σ, α : κ) wf"),
    ];
    Judgment { title: "Formation", form: "Γ ⊢ κ, P, Σ wf", rules, notes: vec![] }
}

fn errors(stage: Stage) -> Judgment {
    let rule = Schema::new("Error", &[], "C[F[a]] error").provided("needs(F) ≠ makes(a)");
    let rules = vec![if stage.has(Types) { rule.provided("guard(C) = ∅") } else { rule }];
    let notes = vec!["Both $needs(F)$ and $makes(a)$ must be defined."];
    Judgment { title: "Errors", form: "a error", rules, notes }
}

fn contexts(stage: Stage) -> [Production; 2] {
    let common = [
        "λx. □",
        "□ b",
        "a □",
        "(□, b)",
        "(a, □)",
        "πᵢ □",
        "inl □",
        "inr □",
        "absurd □",
        "□ ⊕ b",
        "a ⊕ □",
    ];
    let special = [
        (Flat, "λ♭x. □"),
        (Flat, "□ ♭ b"),
        (Flat, "a ♭ □"),
        (Witnesses, "δ(□, φ. b)"),
        (Witnesses, "δ(a, φ. □)"),
        (Hiding, "hide φ in □"),
        (Incoherence, "∂ □"),
        (Incoherence, "□ ♦"),
    ];
    let forms = [&common[..], &among(stage, special), &["…"]].concat();
    [
        Production { sort: "frames", variables: "F", forms },
        Production { sort: "term contexts", variables: "C", forms: vec!["□", "C[F]"] },
    ]
}

/// Those whose feature the stage has.
pub(super) fn among<T>(stage: Stage, all: impl IntoIterator<Item = (Feature, T)>) -> Vec<T> {
    all.into_iter().filter(|(feature, _)| stage.has(*feature)).map(|(_, it)| it).collect()
}
