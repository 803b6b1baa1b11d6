//! The passes out of the thesis's other calculi, as `fthc figure pass` shows them.

use crate::Options;
use crate::equations::{STRUCTURAL, cases};
use kit::figure::Equations;

pub fn identity(_: &Options) -> Equations {
    Equations {
        cases: cases(&[("⟦τ⟧", "τ"), ("⟦M⟧", "M"), ("⟦G⟧", "G")]),
        notes: vec!["The target has every rule of the source."],
    }
}

pub fn without_congruence(_: &Options) -> Equations {
    let congruence = ("⟦∀(α ▷ c : τ)[G₁, G₂]⟧", "*(Λ(α ▷ c : τ) ∘ ⟦G₂⟧ ∘ ·[α ▷ ⟦G₁⟧])");
    Equations { cases: cases(&[congruence]), notes: vec![STRUCTURAL] }
}

const ERASED: &str = "The term is erased, and each of its coercions becomes a use of TermCoerce.";

pub fn embed_recursion(_: &Options) -> Equations {
    let cases = cases(&[("⟦∀α. τ⟧", "∀(α : ⋆). ⟦τ⟧"), ("⟦μα. τ⟧", "μα. ⟦τ⟧")]);
    Equations { cases, notes: vec![ERASED, STRUCTURAL] }
}

pub fn embed_bounds(_: &Options) -> Equations {
    let cases = cases(&[
        ("⟦∀α. ρ⟧", "∀(α : ⋆). ⟦ρ⟧"),
        ("⟦∀(α ◁ τ). ρ⟧", "∀(α : ⋆ | ⟦τ⟧ ▷ α). ⟦ρ⟧"),
        ("⟦∀(α ▷ τ). ρ⟧", "∀(α : ⋆ | α ▷ ⟦τ⟧). ⟦ρ⟧"),
    ]);
    let bounds = "$⊤$ inhabits the kind of a lower bound and $⊥$ that of an upper one. A coercion \
                  variable becomes PropRes.";
    Equations { cases, notes: vec![ERASED, bounds, STRUCTURAL] }
}

pub fn embed_constraints(_: &Options) -> Equations {
    let scheme = ("⟦∀(α₁ … αₙ | C). S⟧", "∀(α : ⋆ × … × ⋆ | ⟦C⟧). ⟦S⟧");
    let tuple = "Each $αᵢ$ becomes a component of $α$, and the solution of $C$ inhabits its kind.";
    Equations { cases: cases(&[scheme]), notes: vec![ERASED, tuple, STRUCTURAL] }
}

pub fn reify(_: &Options) -> Equations {
    let cases = cases(&[
        ("⟦⊥⟧", "∀α. α"),
        ("⟦⊤⟧", "∀α. α → α"),
        ("⟦∀(α ◁ τ). ρ⟧", "∀α. (⟦τ⟧ → α) → ⟦ρ⟧"),
        ("⟦∀(α ▷ τ). ρ⟧", "∀α. (α → ⟦τ⟧) → ⟦ρ⟧"),
        ("⟦G⟨M⟩⟧", "⟦G⟧(⟦M⟧)"),
        ("⟦c⟧(M)", "x_c M"),
        ("⟦◇⟧(M)", "(λx. x) M"),
        ("⟦G₂ ∘ G₁⟧(M)", "(λx. x) ⟦G₂⟧(⟦G₁⟧(M))"),
        ("⟦*G⟧(M)", "(λx. x) ⟦G⟧(M)"),
        ("⟦Λα⟧(M)", "Λα. M"),
        ("⟦·τ⟧(M)", "M [⟦τ⟧]"),
        ("⟦Λ(α ▷ c : τ)⟧(M)", "Λα. λx_c. M"),
        ("⟦·[σ ▷ G]⟧(M)", "M [⟦σ⟧] (λx. ⟦G⟧(x))"),
        ("⟦G₁ →[τ] G₂⟧(M)", "λx. ⟦G₂⟧(M ⟦G₁⟧(x))"),
        ("⟦G₁ × G₂⟧(M)", "(⟦G₁⟧(π₁ M), ⟦G₂⟧(π₂ M))"),
        ("⟦G₁ +[τ] G₂⟧(M)", "case M of { inl x → inl ⟦G₁⟧(x) | inr x → inr ⟦G₂⟧(x) }"),
        ("⟦⊥[τ]⟧(M)", "M [⟦τ⟧]"),
        ("⟦⊤⟧(M)", "(λy. Λα. λx. x) M"),
    ]);
    let rest = "A lower bound goes as an upper one does, and the types of parameters are not shown. \
                A CoerEtaSum that binds a variable has no image.";
    Equations { cases, notes: vec![rest, STRUCTURAL] }
}

pub fn church_encode(_: &Options) -> Equations {
    let cases = cases(&[
        ("⟦true⟧", "λx y. x"),
        ("⟦false⟧", "λx y. y"),
        ("⟦if a then b else c⟧", "⟦a⟧ ⟦b⟧ ⟦c⟧"),
        ("⟦(a, b)⟧", "λy. y ⟦a⟧ ⟦b⟧"),
        ("⟦π₁ a⟧", "⟦a⟧ (λx y. x)"),
        ("⟦π₂ a⟧", "⟦a⟧ (λx y. y)"),
        ("⟦inl a⟧", "λl r. l ⟦a⟧"),
        ("⟦inr a⟧", "λl r. r ⟦a⟧"),
        ("⟦case a of { inl x → b | inr y → c }⟧", "⟦a⟧ (λx. ⟦b⟧) (λy. ⟦c⟧)"),
        ("⟦()⟧", "λx. x"),
        ("⟦absurd a⟧", "⟦a⟧"),
    ]);
    Equations { cases, notes: vec!["Integers and their operations have no image.", STRUCTURAL] }
}
