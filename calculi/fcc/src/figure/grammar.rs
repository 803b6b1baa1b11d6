//! The syntax of each calculus.

use crate::syntax::Feature::{self, *};
use crate::syntax::{Rule, Stage};
use kit::figure::Production;

pub(super) fn of(stage: Stage) -> Vec<Production> {
    let rules = Rule::ALL.iter().filter(|rule| rule.belongs_to(stage));
    let forms = rules.flat_map(|&rule| terms(rule)).copied().collect();
    let typed = |sort, variables, forms: &[(Feature, &'static str)]| {
        let present = forms.iter().filter(|(feature, _)| stage.has(*feature));
        Production { sort, variables, forms: present.map(|&(_, form)| form).collect() }
    };
    let mut grammar = vec![
        Production { sort: "terms", variables: "a, b, c", forms },
        Production { sort: "operators", variables: "⊕", forms: vec!["+", "-", "*", "==", "<"] },
        typed("types", "τ, σ", TYPES),
        typed("kinds", "κ", KINDS),
        typed("propositions", "P, Q", PROPOSITIONS),
        typed("binders", "Σ", &[(Types, "∅"), (Types, "Σ, α : κ")]),
        typed("contexts", "Γ, Δ", CONTEXTS),
    ];
    grammar.retain(|production| !production.forms.is_empty());
    grammar
}

/// The terms that a rule gives types to.
fn terms(rule: Rule) -> &'static [&'static str] {
    match rule {
        Rule::TermVar => &["x"],
        Rule::TermLam => &["λx. a"],
        Rule::TermApp => &["a b"],
        Rule::TermLamFlat => &["λ♭x. a"],
        Rule::TermAppFlat => &["a ♭ b"],
        Rule::TermLet => &["let x = a in b"],
        Rule::TermProd => &["(a, b)"],
        Rule::TermProj => &["π₁ a", "π₂ a"],
        Rule::TermUnit => &["()"],
        Rule::TermInj => &["inl a", "inr a"],
        Rule::TermCase => &["case a of { inl x → b | inr y → c }"],
        Rule::TermAbsurd => &["absurd a"],
        Rule::TermInt => &["n"],
        Rule::TermBool => &["true", "false"],
        Rule::TermIf => &["if a then b else c"],
        Rule::TermOp => &["a ⊕ b"],
        Rule::TermWit => &["⋄"],
        Rule::TermAssume => &["δ(a, φ. b)"],
        Rule::TermHide => &["hide φ in a"],
        Rule::TermDelay => &["∂ a"],
        Rule::TermForce => &["a ♦"],
        _ => &[],
    }
}

const TYPES: &[(Feature, &str)] = &[
    (Types, "α"),
    (Types, "τ → σ"),
    (Flat, "τ →♭ σ"),
    (Types, "τ × σ"),
    (Types, "τ + σ"),
    (Types, "∀(α : κ). τ"),
    (Incoherence, "Π(α : κ). τ"),
    (Witnesses, "[P]"),
    (Types, "μα. τ"),
    (Types, "⊤"),
    (Types, "⊥"),
    (Types, "Unit"),
    (Types, "Void"),
    (Types, "Int"),
    (Types, "Bool"),
    (Types, "()"),
    (Types, "(τ, σ)"),
    (Types, "π₁ τ"),
    (Types, "π₂ τ"),
];

const KINDS: &[(Feature, &str)] =
    &[(Types, "⋆"), (Types, "1"), (Types, "κ × κ"), (Types, "{α : κ | P}")];

const PROPOSITIONS: &[(Feature, &str)] = &[
    (Types, "⟙"),
    (Types, "P ∧ Q"),
    (Types, "∀(α : κ). P"),
    (Types, "∃κ"),
    (Types, "(Σ ⊢ τ) ▷ σ"),
];

const CONTEXTS: &[(Feature, &str)] = &[
    (Types, "∅"),
    (Types, "Γ, x : τ"),
    (Types, "Γ, α : κ"),
    (Witnesses, "Γ, φ : P"),
    (Types, "Γ, coind P"),
];
