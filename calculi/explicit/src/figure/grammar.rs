//! The syntax of each system.

use crate::{Feature, Rule, Rules};
use kit::figure::Production;

pub(super) fn of(rules: Rules) -> Vec<Production> {
    let own = || Rule::ALL.iter().copied().filter(|rule| rule.belongs_to(rules));
    let production = |sort, variables, forms| Production { sort, variables, forms };
    let from_rules =
        |forms: fn(Rule) -> &'static [&'static str]| own().flat_map(forms).copied().collect();
    let mut grammar = vec![
        production("terms", "M, N", from_rules(terms)),
        production("operators", "⊕", vec!["+", "-", "*", "==", "<"]),
        production("types", "τ, σ, ρ", [BASE_TYPES.to_vec(), from_rules(types)].concat()),
    ];
    if rules.has(Feature::Constraints) {
        grammar.extend([
            production("schemes", "S", vec!["τ", "∀(α₁ … αₙ | C). S"]),
            production("constraints", "C", vec!["⟙", "C ∧ C", "τ ▷ σ"]),
        ]);
    }
    let term = if rules.has(Feature::Constraints) { "Γ, x : S" } else { "Γ, x : τ" };
    grammar.extend([
        production("coercions", "G", from_rules(coercions)),
        production("binders", "Σ", [vec!["∅"], from_rules(binders)].concat()),
        production("contexts", "Γ", vec!["∅", term, "Γ, α", "Γ, Σ"]),
    ]);
    grammar
}

/// Where there is no quantifier, `α` is a type that the program declares.
const BASE_TYPES: [&str; 8] = ["α", "τ → σ", "τ × σ", "τ + σ", "Unit", "Void", "Int", "Bool"];

fn terms(rule: Rule) -> &'static [&'static str] {
    match rule {
        Rule::TermVar => &["x"],
        Rule::TermLam => &["λ(x : τ). M"],
        Rule::TermApp => &["M N"],
        Rule::TermLet => &["let x = M in N"],
        Rule::TermPair => &["(M, N)"],
        Rule::TermFst => &["π₁ M"],
        Rule::TermSnd => &["π₂ M"],
        Rule::TermUnit => &["()"],
        Rule::TermInj => &["inl [τ] M", "inr [τ] M"],
        Rule::TermCase => &["case M of { inl x → N₁ | inr y → N₂ }"],
        Rule::TermAbsurd => &["absurd [τ] M"],
        Rule::TermInt => &["n"],
        Rule::TermBool => &["true", "false"],
        Rule::TermIf => &["if M then N₁ else N₂"],
        Rule::TermOp => &["M ⊕ N"],
        Rule::TermCoer => &["G⟨M⟩"],
        _ => &[],
    }
}

fn types(rule: Rule) -> &'static [&'static str] {
    match rule {
        Rule::CoerTLam => &["∀α. τ"],
        Rule::CoerTLamL => &["∀(α ◁ τ). ρ"],
        Rule::CoerTLamU => &["∀(α ▷ τ). ρ"],
        Rule::CoerBot => &["⊥"],
        Rule::CoerTop => &["⊤"],
        Rule::CoerFold => &["μα. τ"],
        _ => &[],
    }
}

fn coercions(rule: Rule) -> &'static [&'static str] {
    match rule {
        Rule::CoerVar => &["c"],
        Rule::CoerRefl => &["◇"],
        Rule::CoerTrans => &["G ∘ G"],
        Rule::CoerWeak => &["*G"],
        Rule::CoerTLam => &["Λα"],
        Rule::CoerTApp => &["·τ"],
        Rule::CoerTLamL => &["Λ(α ◁ c : τ)"],
        Rule::CoerTAppL => &["·[τ ◁ G]"],
        Rule::CoerTLamU => &["Λ(α ▷ c : τ)"],
        Rule::CoerTAppU => &["·[τ ▷ G]"],
        Rule::CoerIntro => &["Λ(α₁ … αₙ | c : C)"],
        Rule::CoerElim => &["·[τ₁ … τₙ | G]"],
        Rule::CoerEtaArr => &["G →[τ] G"],
        Rule::CoerEtaProd => &["G × G"],
        Rule::CoerEtaSum => &["G +[τ] G"],
        Rule::CoerBot => &["⊥[τ]"],
        Rule::CoerTop => &["⊤"],
        Rule::CoerFold => &["fold [τ]"],
        Rule::CoerUnfold => &["unfold"],
        Rule::SubCongr => &["∀(α ▷ c : τ)[G, G]"],
        _ => &[],
    }
}

fn binders(rule: Rule) -> &'static [&'static str] {
    match rule {
        Rule::CoerTLam => &["Σ, α"],
        Rule::CoerTLamL => &["Σ, α, c : τ ▷ α"],
        Rule::CoerTLamU => &["Σ, α, c : α ▷ τ"],
        Rule::CoerIntro => &["Σ, α₁ … αₙ, c : C"],
        _ => &[],
    }
}
