//! The notation that the rules use, by equations.

use super::closure::among;
use crate::syntax::Feature::*;
use crate::syntax::Stage;
use kit::figure::{Definition, Equation};

pub(super) const OTHERWISE: &str = "\"otherwise\"";

pub(super) fn of(stage: Stage) -> Vec<Definition> {
    let definition = |title, form, cases| Definition { title, form, cases };
    let special = [
        (Types, results()),
        (Types, definition("Skeleton", "|κ|", skeleton())),
        (Types, definition("Facts", "facts(κ, τ)", facts())),
        (Types, occurrences(stage, false)),
        (Types, definition("Guards", "guard(C)", guards(stage))),
        (Hiding, definition("Demotion", "Δ°", demotion())),
        (Hiding, definition("Substitution", "a{b/x}", substitution())),
        (Hiding, definition("Unhiding", "a ∖ φ", unhiding())),
    ];
    let mut all = vec![definition("Abbreviations", "", abbreviations(stage))];
    all.extend(among(stage, special));
    all.push(definition("Shapes", "makes(a), needs(F)", shapes(stage)));
    all
}

fn equations<const N: usize>(cases: [(&'static str, &'static str); N]) -> Vec<Equation> {
    cases.map(|(left, right)| Equation::new(left, right)).into()
}

fn abbreviations(stage: Stage) -> Vec<Equation> {
    let special = [
        (Hiding, ("hide φ, S in a", "hide φ in hide S in a")),
        (Hiding, ("hide ∅ in a", "a")),
        (Types, ("τ ▷ σ", "(∅ ⊢ τ) ▷ σ")),
        (Types, ("τ ≡ σ", "τ ▷ σ ∧ σ ▷ τ")),
        (Types, ("⟨P⟩", "{_ : 1 | P}")),
        (Types, ("∀α. τ", "∀(α : ⋆). τ")),
        (Types, ("∀α β. τ", "∀α. ∀β. τ")),
        (Types, ("∀(α : κ | P). τ", "∀(α : {α : κ | P}). τ")),
        (Types, ("∀(α | P). τ", "∀(α : ⋆ | P). τ")),
        (Types, ("∀(α ▷ σ). τ", "∀(α | α ▷ σ). τ")),
        (Types, ("∀(α ◁ σ). τ", "∀(α | σ ▷ α). τ")),
        (Types, ("∀(α₁ α₂ | P). τ", "∀(β : ⋆ × ⋆ | P[πᵢ β/αᵢ]). τ[πᵢ β/αᵢ]")),
        (Types, ("πᵢ (τ₁, τ₂)", "τᵢ")),
    ];
    let common = [("λx y. a", "λx. λy. a"), ("let x = a in b", "(λx. b) a")];
    let all = common.into_iter().chain(among(stage, special));
    all.map(|(left, right)| Equation::abbreviating(left, right)).collect()
}

pub fn results() -> Definition {
    let cases = vec![
        Equation::new("result(⊕)", "Bool").provided("⊕ ∈ {==, <}"),
        Equation::new("result(⊕)", "Int").provided(OTHERWISE),
    ];
    Definition { title: "Operators", form: "result(⊕)", cases }
}

fn skeleton() -> Vec<Equation> {
    equations([("|⋆|", "⋆"), ("|1|", "1"), ("|κ₁ × κ₂|", "|κ₁| × |κ₂|"), ("|{α : κ | P}|", "|κ|")])
}

/// A `⊤` that comes from `⋆` or `1` is left out of a conjunction, so a kind with no refinement has
/// cases of its own.
fn facts() -> Vec<Equation> {
    let (pair, refined) = ("facts(κ₁ × κ₂, τ)", "facts({α : κ | P}, τ)");
    vec![
        Equation::new("facts(κ, τ)", "⟙").provided("κ = |κ|"),
        Equation::new(refined, "P[τ/α]").provided("κ = |κ|"),
        Equation::new(refined, "P[τ/α] ∧ facts(κ, τ)").provided(OTHERWISE),
        Equation::new(pair, "facts(κ₁, π₁ τ)").provided("κ₂ = |κ₂|"),
        Equation::new(pair, "facts(κ₂, π₂ τ)").provided("κ₁ = |κ₁|"),
        Equation::new(pair, "facts(κ₁, π₁ τ) ∧ facts(κ₂, π₂ τ)").provided(OTHERWISE),
    ]
}

/// The variables under no type former that guards recursion, and those inside a kind.
pub(super) fn occurrences(stage: Stage, has_families: bool) -> Definition {
    let mut cases = equations([
        ("top(α)", "{α}"),
        ("top(∀(α : κ). τ)", "top(τ) ∖ {α}"),
        ("top(μα. τ)", "top(τ) ∖ {α}"),
        ("top((τ, σ))", "top(τ) ∪ top(σ)"),
        ("top(πᵢ τ)", "top(τ)"),
    ]);
    let of_family = |left, right| has_families.then(|| Equation::new(left, right));
    cases.extend(of_family("top(T σ₁ … σₙ)", "{T} ∪ top(σ₁) ∪ … ∪ top(σₙ)"));
    cases.push(Equation::new("top(τ)", "∅").provided(OTHERWISE));
    let inside = [
        (Witnesses, Equation::new("kv([P])", "fv(P)")),
        (Types, Equation::new("kv(∀(α : κ). τ)", "fv(κ) ∪ (kv(τ) ∖ {α})")),
        (Incoherence, Equation::new("kv(Π(α : κ). τ)", "fv(κ) ∪ (kv(τ) ∖ {α})")),
        (Types, Equation::new("kv(μα. τ)", "kv(τ) ∖ {α}")),
    ];
    cases.extend(among(stage, inside));
    cases.extend(of_family("kv(T σ₁ … σₙ)", "kv(σ₁) ∪ … ∪ kv(σₙ) ∪ fv({σᵢ | i ∈ rigid(T)})"));
    cases.push(Equation::new("kv(K(τ₁ … τₙ))", "kv(τ₁) ∪ … ∪ kv(τₙ)").provided(OTHERWISE));
    Definition { title: "Occurrences", form: "top(τ), kv(τ)", cases }
}

fn guards(stage: Stage) -> Vec<Equation> {
    let cases = [
        (Types, Equation::new("guard(□)", "∅")),
        (Witnesses, Equation::new("guard(C[δ(a, φ. □)])", "guard(C) ∪ {φ}")),
        (Hiding, Equation::new("guard(C[hide φ in □])", "guard(C) ∖ {φ}")),
        (Incoherence, Equation::new("guard(C[∂ □])", "guard(C) ∪ {∂}")),
        (Types, Equation::new("guard(C[F])", "guard(C)").provided(OTHERWISE)),
    ];
    among(stage, cases)
}

/// `φ` is the hypothesis that TermHide hides, and `R` any rule.
fn demotion() -> Vec<Equation> {
    vec![
        Equation::new("∅°", "∅"),
        Equation::new("(Δ, x : τ)°", "Δ°, x : τ"),
        Equation::new("(Δ, ψ : Q)°", "Δ°, ψ : Q"),
        Equation::new("(Δ, α : κ)°", "Δ°, α : |κ|").provided("φ ∈ uses(α)"),
        Equation::new("(Δ, α : κ)°", "Δ°, α : κ").provided(OTHERWISE),
        Equation::new("uses(α)", "uses(𝒟)").provided("α : κ \"and\" 𝒟 \"proves\" ∃κ"),
        Equation::new("uses(PropVar ψ)", "{ψ}"),
        Equation::new("uses(PropRes α)", "uses(α)"),
        Equation::new("uses(R(𝒟₁ … 𝒟ₙ))", "uses(𝒟₁) ∪ … ∪ uses(𝒟ₙ)").provided(OTHERWISE),
    ]
}

/// `S` is the guard so far, the innermost hypothesis first, and `K` any other construct.
fn substitution() -> Vec<Equation> {
    let mut cases = equations([
        ("a{b/x}", "a{b/x; ∅}"),
        ("x{b/x; S}", "hide S in b"),
        ("δ(a, φ. c){b/x; S}", "δ(a{b/x; S}, φ. c{b/x; φ, S})"),
        ("(hide φ in a){b/x; S}", "hide φ in a{b/x; S ∖ {φ}}"),
    ]);
    let structural = Equation::new("K(a₁ … aₙ){b/x; S}", "K(a₁{b/x; S} … aₙ{b/x; S})");
    cases.push(structural.provided(OTHERWISE));
    cases
}

fn unhiding() -> Vec<Equation> {
    vec![
        Equation::new("(hide φ in a) ∖ φ", "a ∖ φ"),
        Equation::new("K(a₁ … aₙ) ∖ φ", "K(a₁ ∖ φ … aₙ ∖ φ)").provided(OTHERWISE),
    ]
}

fn shapes(stage: Stage) -> Vec<Equation> {
    let common = equations([
        ("makes(λx. a)", "needs(□ b) = function"),
        ("makes((a, b))", "needs(πᵢ □) = pair"),
        ("makes(inl a)", "makes(inr a) = needs(case □ of …) = sum"),
        ("makes(n)", "needs(□ ⊕ b) = needs(a ⊕ □) = integer"),
        ("makes(true)", "makes(false) = needs(if □ …) = boolean"),
        ("makes(())", "unit"),
        ("needs(absurd □)", "void"),
    ]);
    let special = [
        (Flat, Equation::new("makes(λ♭x. a)", "needs(□ ♭ b) = flat")),
        (Witnesses, Equation::new("makes(⋄)", "needs(δ(□, φ. b)) = witness")),
        (Incoherence, Equation::new("makes(∂ a)", "needs(□ ♦) = delay")),
    ];
    [common, among(stage, special)].concat()
}
