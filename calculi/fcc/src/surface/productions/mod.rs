//! The surface syntax as productions, so that a pass in a definition can build and match it.
//!
//! They cover terms and types, with one binder at a time. Kinds and written proofs have none.

mod build;
mod take;

pub use take::add;

use crate::syntax::{Feature, Stage};

/// A line of the definition, and what a stage needs to have it.
#[rustfmt::skip]
const LINES: &[(Option<Feature>, &str)] = {
    use Feature::*;
    const TYPES: Option<Feature> = Some(Types);
    &[
        (None, "token ▷ @also <:"),
        (None, "names x, y"),
        (TYPES, "names α, β"),
        (Some(Witnesses), "names φ, ψ"),
        (None, "integers n, m"),
        (TYPES, "syntax τ, σ ::="),
        (TYPES, "  | ∀α. τ @right @binds α in τ"),
        (TYPES, "  | ∀(α ▷ τ). σ @right @binds α in τ, σ"),
        (TYPES, "  | ∀(α ◁ τ). σ @right @binds α in τ, σ"),
        (TYPES, "  | ∀(α | P). τ @right @binds α in P, τ"),
        (Some(Incoherence), "  | Πα. τ @right @binds α in τ"),
        (Some(Incoherence), "  | Π(α | P). τ @right @binds α in P, τ"),
        (TYPES, "  | μα. τ @right @binds α in τ"),
        (TYPES, "  > τ → σ @right"),
        (Some(Flat), "  | τ →♭ σ @right"),
        (TYPES, "  > τ + σ @right\n  > τ × σ @right"),
        (TYPES, "  > α\n  | Int\n  | Bool\n  | Unit\n  | Void\n  | ⊤\n  | ⊥"),
        (Some(Witnesses), "  | [P]"),
        (TYPES, "syntax P, Q ::=\n  | P ∧ Q @right\n  > τ ▷ σ\n  | τ ≡ σ\n  > True"),
        (None, "syntax a, b, c ::="),
        (None, "  | λx. a @right @binds x in a"),
        (TYPES, "  | λ(x : τ). a @right @binds x in a"),
        (Some(Flat), "  | λ♭x. a @right @binds x in a"),
        (TYPES, "  | Λα. a @right @binds α in a"),
        (TYPES, "  | Λ(α ▷ τ). a @right @binds α in τ, a"),
        (TYPES, "  | Λ(α ◁ τ). a @right @binds α in τ, a"),
        (TYPES, "  | Λ(α | P). a @right @binds α in P, a"),
        (Some(Incoherence), "  | ∂ a @right"),
        (Some(Hiding), "  | hide φ in a @right"),
        (None, "  | let x = a in b @right @binds x in b"),
        (TYPES, "  | let x : τ = a in b @right @binds x in b"),
        (None, "  | if a then b else c @right"),
        (None, "  > a == b @left\n  | a < b @left\n  > a + b @left\n  | a - b @left\n  > a * b @left"),
        (None, "  > a b @left\n  | π₁ a\n  | π₂ a\n  | inl a\n  | inr a\n  | absurd a"),
        (Some(Flat), "  | a ♭ b @left"),
        (Some(Incoherence), "  | a ♦ @left"),
        (TYPES, "  | a [τ] @left"),
        (None, "  > x\n  | n\n  | true\n  | false\n  | ()\n  | (a, b)"),
        (None, "  | case a of { inl x → b | inr y → c } @binds x in b @binds y in c"),
        (TYPES, "  | (a : τ)"),
        (Some(Witnesses), "  | ⋄\n  | δ(a, φ. b) @binds φ in b"),
        (None, "syntax d ::=\n  | assume x @declares x"),
        (TYPES, "  | assume x : τ @declares x\n  | type α @declares α"),
        (None, "program\n  term a\n  declarations d"),
        (TYPES, "  type τ"),
    ]
};

/// The definition that describes the syntax of a stage, under a name.
pub fn of(stage: Stage, name: &str) -> String {
    let lines = LINES.iter().filter(|(feature, _)| feature.is_none_or(|it| stage.has(it)));
    lines.fold(format!("calculus {name}\n"), |text, (_, line)| text + line + "\n")
}
