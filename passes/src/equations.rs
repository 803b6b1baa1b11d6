//! The translations of the paper as `fthc figure pass` shows them.

use crate::{Boxing, Options};
use kit::figure::{Equation, Equations};

pub(crate) const STRUCTURAL: &str = "Every other case is structural.";

pub(crate) fn cases(cases: &[(&'static str, &'static str)]) -> Vec<Equation> {
    cases.iter().map(|&(left, right)| Equation::new(left, right)).collect()
}

pub fn hide_normalize(_: &Options) -> Equations {
    Equations {
        cases: vec![
            Equation::new("⟦x⟧", "hide S in x").provided("\"if\" λ, let \"or\" case \"binds\" x"),
            Equation::new("⟦x⟧", "x").provided("\"otherwise\""),
        ],
        notes: vec![
            "$S$ is the guard of this occurrence of $x$ minus the guard of its binder, innermost \
             hypothesis first.",
            STRUCTURAL,
        ],
    }
}

pub fn hide_extrude(_: &Options) -> Equations {
    let step = Equation::rewriting(
        "δ(w, φ. C[hide φ in a])",
        "let h = abs(C, a) in δ(w, φ. C[app(h, C)])",
    );
    let frames = cases(&[
        ("abs(□, a)", "a"),
        ("abs(λy. C, a)", "λy. abs(C, a)"),
        ("abs(δ(b, ψ. C), a)", "λv. δ(v, ψ. abs(C, a))"),
        ("abs(hide χ in C, a)", "hide χ in abs(C, a)"),
        ("app(h, □)", "h"),
        ("app(h, λy. C)", "app(h y, C)"),
        ("app(h, δ(b, ψ. C))", "app(h ⋄, C)"),
        ("app(h, hide χ in C)", "app(h, C)"),
    ]);
    Equations {
        cases: [vec![step], frames].concat(),
        notes: vec![
            "The step $⇝$ is repeated until no $hide$ is left: the innermost $δ$ first, and its hides \
             from left to right. Directly nested hides are one set, from which $φ$ is taken; the \
             others stay on $a$. The variables $h$ and $v$ are fresh. A $let$ or a branch that binds $y$ counts as \
             $λy$, and $abs$ and $app$ pass through any other frame. They skip a variable that \
             extrusion made, unless it occurs in $a$. Where a coercion in $C$ binds $α$, $abs$ \
             generalizes over $α$ and $app$ instantiates at it.",
        ],
    }
}

pub fn hide_drop(_: &Options) -> Equations {
    Equations { cases: cases(&[("⟦hide φ in a⟧", "⟦a⟧")]), notes: vec![STRUCTURAL] }
}

pub fn encode_witnesses(_: &Options) -> Equations {
    let cases = cases(&[
        ("⟦[P]⟧", "∀β. (Π(_ : ⟨⟦P⟧⟩). β) →♭ β"),
        ("⟦Γ, φ : P⟧", "⟦Γ⟧, α_φ : ⟨⟦P⟧⟩"),
        ("⟦⋄⟧", "λ♭k. k ♦"),
        ("⟦δ(a, φ. b)⟧", "⟦a⟧ ♭ (∂ ⟦b⟧)"),
    ]);
    Equations { cases, notes: vec!["$⟨P⟩$ is ${_ : 1 | P}$, and $β$ is fresh.", STRUCTURAL] }
}

pub fn unflatten(options: &Options) -> Equations {
    let [ty, function, application] = match options.boxing {
        Boxing::Id => ["⟦τ⟧ → ⟦σ⟧", "λx. ⟦a⟧", "⟦a⟧ ⟦b⟧"],
        Boxing::Pair => ["Unit × (⟦τ⟧ → ⟦σ⟧)", "((), λx. ⟦a⟧)", "(π₂ ⟦a⟧) ⟦b⟧"],
        Boxing::Thunk => ["Unit → ⟦τ⟧ → ⟦σ⟧", "λ_. λx. ⟦a⟧", "⟦a⟧ () ⟦b⟧"],
    };
    let cases = cases(&[("⟦τ →♭ σ⟧", ty), ("⟦λ♭x. a⟧", function), ("⟦a ♭ b⟧", application)]);
    Equations { cases, notes: vec![STRUCTURAL] }
}

pub fn erase(_: &Options) -> Equations {
    Equations {
        cases: cases(&[("⟦∂ a⟧", "λ_. ⟦a⟧"), ("⟦a ♦⟧", "⟦a⟧ ()")]),
        notes: vec!["Types, coercions and lemmas are dropped.", STRUCTURAL],
    }
}

pub fn split_kinds(_: &Options) -> Equations {
    let cases = cases(&[
        ("⟦Π(α : κ). τ⟧", "∀(α : |κ|). [⟦facts(κ, α)⟧] →♭ ⟦τ⟧"),
        ("⟦∂ a⟧", "λ♭w. δ(w, φ. ⟦a⟧)"),
        ("⟦a ♦⟧", "⟦a⟧ ♭ ⋄"),
    ]);
    let partial = "A CoerPi whose last premise uses the facts of its variable has no image.";
    Equations { cases, notes: vec!["The names $w$ and $φ$ are fresh.", STRUCTURAL, partial] }
}
