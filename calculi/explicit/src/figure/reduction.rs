//! The rules of reduction of each system.

use crate::reduce::Reduction;
use crate::{Rule, Rules};
use fcc::reduce::Reduction as Beta;
use fcc::syntax::Stage;
use kit::figure::{Judgment, Schema};

pub(super) fn judgment(rules: Rules) -> Judgment {
    if !rules.system.is_explicit()
        && let Some(mut erased) = fcc::figure::presentation(Stage::Untyped).judgments.pop()
    {
        erased.notes.push("Only erased terms reduce.");
        return erased;
    }
    let own = RULES.iter().filter(|(_, needed, _)| needed.belongs_to(rules));
    let mut schemas: Vec<_> = own.map(|&(rule, _, conclusion)| schema(rule, conclusion)).collect();
    schemas.push(Schema::new("RedContext", &["M ↪ N"], "E[M] ↪ E[N]"));
    Judgment { title: "Reduction", form: "M ↪ N", rules: schemas, notes: vec![CLASSES] }
}

const CLASSES: &str = "$E$ is any term with one hole, and $let x = M in N$ reduces as a $λ$ applied \
    to $M$ does. A rule that takes $G⟨M⟩$ apart is a $ι$ step, which keeps the erased term. The \
    others are $β$ steps.";

fn schema(rule: Reduction, conclusion: &'static str) -> Schema {
    let schema = Schema::new(rule.name(), &[], conclusion);
    match rule {
        Reduction::Beta(Beta::Arith) => schema.provided("M \"is the result of\" ⊕ \"on\" n₁, n₂"),
        Reduction::Beta(Beta::Def) => schema.provided("def x = M \"is declared\""),
        _ => schema,
    }
}

/// Each with the typing rule of its redex.
const RULES: &[(Reduction, Rule, &str)] = &[
    (Reduction::Beta(Beta::App), Rule::TermApp, "(λ(x : τ). M) N ↪ M[N/x]"),
    (Reduction::Beta(Beta::Proj), Rule::TermFst, "πᵢ (M₁, M₂) ↪ Mᵢ"),
    (
        Reduction::Beta(Beta::Case),
        Rule::TermCase,
        "case inl [τ] M of { inl x → N₁ | inr y → N₂ } ↪ N₁[M/x]\n\
         case inr [τ] M of { inl x → N₁ | inr y → N₂ } ↪ N₂[M/y]",
    ),
    (
        Reduction::Beta(Beta::If),
        Rule::TermIf,
        "if true then N₁ else N₂ ↪ N₁\nif false then N₁ else N₂ ↪ N₂",
    ),
    (Reduction::Beta(Beta::Arith), Rule::TermOp, "n₁ ⊕ n₂ ↪ M"),
    (Reduction::Beta(Beta::Def), Rule::TermVar, "x ↪ M"),
    (Reduction::Refl, Rule::CoerRefl, "◇⟨M⟩ ↪ M"),
    (Reduction::Trans, Rule::CoerTrans, "(G₂ ∘ G₁)⟨M⟩ ↪ G₂⟨G₁⟨M⟩⟩"),
    (Reduction::Weak, Rule::CoerWeak, "(*G)⟨M⟩ ↪ G⟨M⟩"),
    (Reduction::Poly, Rule::CoerTApp, "·τ⟨Λα⟨M⟩⟩ ↪ M[τ/α]"),
    (Reduction::PolyL, Rule::CoerTAppL, "·[σ ◁ G]⟨Λ(α ◁ c : τ)⟨M⟩⟩ ↪ M[σ/α][G/c]"),
    (Reduction::PolyU, Rule::CoerTAppU, "·[σ ▷ G]⟨Λ(α ▷ c : τ)⟨M⟩⟩ ↪ M[σ/α][G/c]"),
    (Reduction::EtaArr, Rule::CoerEtaArr, "(G₁ →[τ'] G₂)⟨λ(x : τ). M⟩ ↪ λ(x : τ'). G₂⟨M[G₁⟨x⟩/x]⟩"),
    (Reduction::EtaProd, Rule::CoerEtaProd, "(G₁ × G₂)⟨(M₁, M₂)⟩ ↪ (G₁⟨M₁⟩, G₂⟨M₂⟩)"),
    (
        Reduction::EtaSum,
        Rule::CoerEtaSum,
        "(G₁ +[σ] G₂)⟨inl [τ] M⟩ ↪ inl [σ] G₁⟨M⟩\n(G₁ +[σ] G₂)⟨inr [τ] M⟩ ↪ inr [σ] G₂⟨M⟩",
    ),
    (Reduction::Rec, Rule::CoerUnfold, "unfold⟨fold [τ]⟨M⟩⟩ ↪ M"),
    (
        Reduction::Congr,
        Rule::SubCongr,
        "∀(α ▷ c : τ')[G₁, G₂]⟨Λ(α ▷ c : τ)⟨M⟩⟩ ↪\n  Λ(α ▷ c : τ')⟨G₂⟨M[G₁/c]⟩⟩",
    ),
];
