//! Families, and the sugar that rests on them: datatypes, patterns and recursion.

use super::closure::among;
use super::definitions::{OTHERWISE, occurrences};
use crate::syntax::Feature::*;
use crate::syntax::Stage;
use kit::figure::{Definition, Equation, Group, Judgment, Presentation, Production, Schema};

const TERMS: [&str; 6] = [
    "k",
    "case a of { p₁ → b₁ | … | pₙ → bₙ }",
    "λ(p). a",
    "let (p) = a in b",
    "let rec f : τ = a in b",
    "(a₁, …, aₙ)",
];

const TYPES: [&str; 2] = ["T σ₁ … σₙ", "∃(α : κ). τ"];

#[rustfmt::skip]
const GROUP: Group = Group {
    names: &["datatypes"],
    members: &[
        TERMS[0], TERMS[1], TERMS[2], TERMS[3], TERMS[4], TERMS[5], TYPES[0], TYPES[1], "patterns",
        "declarations", "Families", "Rigidity", "Sugar", "Summands", "top(T σ₁ … σₙ)",
        "kv(T σ₁ … σₙ)",
    ],
};

/// The rules of either edition, and these too.
pub fn with_datatypes(stage: Stage, core: &Presentation) -> Presentation {
    let mut whole = core.clone();
    for Production { sort, forms, .. } in &mut whole.grammar {
        match *sort {
            "terms" => forms.extend(TERMS),
            "types" => forms.extend(TYPES),
            _ => {}
        }
    }
    whole.grammar.extend(grammar(stage));
    let reduction = whole.judgments.iter().position(|it| it.title == "Reduction");
    whole.judgments.insert(reduction.unwrap_or(whole.judgments.len()), families());
    whole.definitions.retain(|it| it.title != occurrences(stage, false).title);
    whole.definitions.extend([occurrences(stage, true), rigidity(), sugar(), summands(stage)]);
    whole.groups.push(GROUP);
    whole
}

fn grammar(stage: Stage) -> [Production; 2] {
    let common =
        ["x", "_", "k p₁ … pₙ", "(p₁, …, pₙ)", "inl p", "inr p", "n", "true", "false", "(p : τ)"];
    let patterns = [&common[..], &among(stage, [(Witnesses, "k p₁ … pₙ with φ")])].concat();
    let declarations = vec![
        "def x : τ = a",
        "def rec f : τ = a with …",
        "type T α₁ … αₙ",
        "type T α₁ … αₙ ≅ τ with …",
        "type T α₁ … αₙ = | k₁ : σ₁ … | kₘ : σₘ",
    ];
    [
        Production { sort: "patterns", variables: "p", forms: patterns },
        Production { sort: "declarations", variables: "d", forms: declarations },
    ]
}

fn families() -> Judgment {
    let declared = "type T α₁ … αₙ ≅ τ";
    let rules = vec![
        Schema::new("Family", &["Γ, α₁ : ⋆, …, αₙ : ⋆ ⊢ τ : ⋆"], "Γ ⊢ type T α₁ … αₙ ≅ τ")
            .provided("group(T) ∩ (top(τ) ∪ kv(τ)) = ∅"),
        Schema::new("FamilyApp", &["Γ ⊢ σ₁ : ⋆", "…", "Γ ⊢ σₙ : ⋆"], "Γ ⊢ T σ₁ … σₙ : ⋆")
            .provided("type T α₁ … αₙ"),
        Schema::new("CoerFold", &[], "Γ ⊢ τ[σ₁ … σₙ/α₁ … αₙ] ▷ T σ₁ … σₙ").provided(declared),
        Schema::new("CoerUnfold", &[], "Γ ⊢ T σ₁ … σₙ ▷ τ[σ₁ … σₙ/α₁ … αₙ]").provided(declared),
    ];
    let notes = vec![
        "The set $group(T)$ holds $T$ and the families that $with$ joins to it. In their bodies, none \
         of them lies in an argument of one of them. Here $fv$ counts families too. They lie outside \
         the published proofs.",
        "A summand leaves out each equation $αᵢ ≡ αᵢ$ and a witness of no equations, binds its \
         existentials at once, and is $Unit$ if nothing is left.",
    ];
    Judgment { title: "Families", form: "Γ ⊢ d", rules, notes }
}

/// The least sets that meet these equations.
fn rigidity() -> Definition {
    let cases = vec![
        Equation::new("rigid(T)", "{i | αᵢ ∈ kv(τ)}").provided("type T α₁ … αₙ ≅ τ"),
        Equation::new("rigid(T)", "{1, …, n}").provided(OTHERWISE),
    ];
    Definition { title: "Rigidity", form: "rigid(T)", cases }
}

fn sugar() -> Definition {
    let cases = [
        ("∃(α : κ). τ", "∀β. (∀(α : κ). τ → β) → β"),
        ("(a, b, c)", "(a, (b, c))"),
        ("λ(x, y). a", "λz. let x = π₁ z in let y = π₂ z in a"),
        ("let rec f = a in b", "let f = (let g = λg. a[g g/f] in g g) in b"),
        ("type T α₁ … αₙ = | k : σ", "type T α₁ … αₙ ≅ summand(σ) + Void"),
        (
            "type T α₁ … αₙ = | k₁ : σ₁ … | kₘ : σₘ",
            "type T α₁ … αₙ ≅ summand(σ₁) + … + summand(σₘ)",
        ),
    ];
    let cases = cases.map(|(left, right)| Equation::abbreviating(left, right)).into();
    Definition { title: "Sugar", form: "", cases }
}

fn summands(stage: Stage) -> Definition {
    let witness = match (stage.has(Witnesses), stage.has(Flat)) {
        (true, _) => "[P]",
        (false, true) => "∀β. (Π(_ : ⟨P⟩). β) →♭ β",
        (false, false) => "∀β. (Π(_ : ⟨P⟩). β) → β",
    };
    let cases = vec![
        Equation::new("summand(∀β. σ)", "summand(σ)[αᵢ/β]").provided("β \"is index\" i \"of\" σ"),
        Equation::new("summand(∀β. σ)", "∃β. summand(σ)").provided(OTHERWISE),
        Equation::new(
            "summand(τ₁ → … → τₘ → T ρ₁ … ρₙ)",
            "witness(α₁ ≡ ρ₁ ∧ … ∧ αₙ ≡ ρₙ) × τ₁ × … × τₘ",
        ),
        Equation::new("witness(P)", witness),
    ];
    Definition { title: "Summands", form: "summand(σ)", cases }
}
