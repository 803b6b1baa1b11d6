//! The typing rules of each system: one for each that its checker has.

use crate::{Feature, Rule, Rules, System};
use kit::figure::{Judgment, Schema};

pub(super) fn judgments(rules: Rules) -> Vec<Judgment> {
    let judgment = |title, form, prefixes: &[&str], notes| {
        let own = Rule::ALL.iter().filter(|rule| rule.belongs_to(rules));
        let own = own.filter(|rule| prefixes.iter().any(|it| rule.to_string().starts_with(it)));
        Judgment { title, form, rules: own.map(|&rule| schema(rule, rules)).collect(), notes }
    };
    let schemes = rules.has(Feature::Constraints).then_some(SCHEMES);
    let coercions = [UNBINDING].into_iter().chain(particulars(rules.system)).collect();
    vec![
        judgment(
            "Terms",
            "Γ ⊢ M : τ",
            &["Term"],
            [WELL_FORMED].into_iter().chain(schemes).collect(),
        ),
        judgment("Coercions", "G ⇒ Γ ⊢ (Σ ⊢ τ) ▷ σ", &["Coer", "Sub"], coercions),
        judgment("Conjunctions and lemmas", "Γ ⊢ C", &["Prop"], vec![LEMMAS]),
    ]
}

const WELL_FORMED: &str =
    "Every type is well-formed in its context, and no variable is bound twice.";

const SCHEMES: &str = "A variable, a $let$ and TermCoer may have a scheme, and so may the parameter \
    of a $λ$ that is applied at once. No scheme is part of a type.";

const UNBINDING: &str = "$τ ▷ σ$ is $(∅ ⊢ τ) ▷ σ$.";

const LEMMAS: &str = "$τ ▷ σ$ holds if a coercion proves it. Using a lemma copies its coercion.";

/// How a system's own rules, in the thesis's chapter 3, are found among these.
fn particulars(system: System) -> Option<&'static str> {
    Some(match system {
        System::Stlc => "No coercion changes a type.",
        System::F => "TermGen and TermInst are TermCoer with CoerTLam and CoerTApp.",
        System::Frec => {
            "TermGen, TermInst, TermFold and TermUnfold are TermCoer with CoerTLam, CoerTApp, \
             CoerFold and CoerUnfold. In $μα. τ$, the type $τ$ must be well-founded in $α$."
        }
        System::Feta => {
            "ContCongr is $*(Λα ∘ G ∘ ·α)$, ContDistArr is $*((◇ →[τ] Λα) ∘ ·α)$, and ContDistProd \
             is $*((Λα × Λα) ∘ ·α)$."
        }
        System::Xmlf => {
            "$∀α. τ$ is $∀(α ◁ ⊥). τ$, and $α$ is not free in its own bound. InstIntro is \
             $*Λ(α ◁ c : ⊥)$ and InstElim is $·[τ ◁ ◇]$. InstUnder and InstInside are \
             $*(Λ(α ◁ c : τ) ∘ G₂ ∘ ·[α ◁ c ∘ G₁])$."
        }
        System::Fsub => {
            "$∀α. τ$ is $∀(α ▷ ⊤). τ$. CoerTLamU and CoerTAppU are TermGen and TermInst: above them \
             there may be only CoerTrans, CoerWeak and TermCoer. In the full and kernel variants \
             $α$ is not free in its own bound, and in the kernel variant SubCongr needs $τ' = τ$."
        }
        System::Fiota => return None,
        System::Cml => {
            "CoerIntro and CoerElim are TermIntro and TermElim. The solution $σ₁ … σₙ$ may use \
             recursive types."
        }
    })
}

fn schema(rule: Rule, rules: Rules) -> Schema {
    use Rule::*;
    let schema = |premises: &[&'static str], conclusion| Schema::new(rule, premises, conclusion);
    match rule {
        TermVar => schema(&[], "Γ ⊢ x : τ").provided("x : τ ∈ Γ"),
        TermLam => schema(&["Γ, x : τ ⊢ M : σ"], "Γ ⊢ λ(x : τ). M : τ → σ"),
        TermApp => schema(&["Γ ⊢ M : τ → σ", "Γ ⊢ N : τ"], "Γ ⊢ M N : σ"),
        TermLet => schema(&["Γ ⊢ M : τ", "Γ, x : τ ⊢ N : σ"], "Γ ⊢ let x = M in N : σ"),
        TermPair => schema(&["Γ ⊢ M : τ", "Γ ⊢ N : σ"], "Γ ⊢ (M, N) : τ × σ"),
        TermFst => schema(&["Γ ⊢ M : τ × σ"], "Γ ⊢ π₁ M : τ"),
        TermSnd => schema(&["Γ ⊢ M : τ × σ"], "Γ ⊢ π₂ M : σ"),
        TermUnit => schema(&[], "Γ ⊢ () : Unit"),
        TermInj => schema(&["Γ ⊢ M : τ"], "Γ ⊢ inl [τ + σ] M : τ + σ\nΓ ⊢ inr [σ + τ] M : σ + τ"),
        TermCase => schema(
            &["Γ ⊢ M : τ₁ + τ₂", "Γ, x : τ₁ ⊢ N₁ : σ", "Γ, y : τ₂ ⊢ N₂ : σ"],
            "Γ ⊢ case M of { inl x → N₁ | inr y → N₂ } : σ",
        ),
        TermAbsurd => schema(&["Γ ⊢ M : Void"], "Γ ⊢ absurd [τ] M : τ"),
        TermInt => schema(&[], "Γ ⊢ n : Int"),
        TermBool => schema(&[], "Γ ⊢ M : Bool").provided("M ∈ {true, false}"),
        TermIf => {
            schema(&["Γ ⊢ M : Bool", "Γ ⊢ N₁ : τ", "Γ ⊢ N₂ : τ"], "Γ ⊢ if M then N₁ else N₂ : τ")
        }
        TermOp => schema(&["Γ ⊢ M : Int", "Γ ⊢ N : Int"], "Γ ⊢ M ⊕ N : τ")
            .provided("τ = Bool \"for\" == \"and\" <, \"else\" Int"),
        TermCoer => schema(&["Γ, Σ ⊢ M : τ", "G ⇒ Γ ⊢ (Σ ⊢ τ) ▷ σ"], "Γ ⊢ G⟨M⟩ : σ"),

        CoerVar if rules.has(Feature::Constraints) => schema(&[], "c ⇒ Γ ⊢ τ ▷ σ")
            .provided("c : C ∈ Γ")
            .provided("τ ▷ σ \"is a conjunct of\" C"),
        CoerVar => schema(&[], "c ⇒ Γ ⊢ τ ▷ σ").provided("c : τ ▷ σ ∈ Γ"),
        CoerRefl => schema(&[], "◇ ⇒ Γ ⊢ τ ▷ τ"),
        CoerTrans => schema(
            &["G₁ ⇒ Γ, Σ₂ ⊢ (Σ₁ ⊢ τ₁) ▷ τ₂", "G₂ ⇒ Γ ⊢ (Σ₂ ⊢ τ₂) ▷ τ₃"],
            "G₂ ∘ G₁ ⇒ Γ ⊢ (Σ₂, Σ₁ ⊢ τ₁) ▷ τ₃",
        ),
        CoerWeak => {
            schema(&["G ⇒ Γ ⊢ (Σ ⊢ τ) ▷ σ"], "*G ⇒ Γ ⊢ τ ▷ σ").provided("Σ \"not free in\" τ")
        }
        CoerTLam => schema(&[], "Λα ⇒ Γ ⊢ (α ⊢ τ) ▷ ∀α. τ"),
        CoerTApp => schema(&[], "·σ ⇒ Γ ⊢ (∀α. τ) ▷ τ[σ/α]"),
        CoerTLamL => schema(&[], "Λ(α ◁ c : τ) ⇒ Γ ⊢ (α, c : τ ▷ α ⊢ ρ) ▷ ∀(α ◁ τ). ρ"),
        CoerTAppL => schema(&["G ⇒ Γ ⊢ τ[σ/α] ▷ σ"], "·[σ ◁ G] ⇒ Γ ⊢ (∀(α ◁ τ). ρ) ▷ ρ[σ/α]"),
        CoerTLamU => schema(&[], "Λ(α ▷ c : τ) ⇒ Γ ⊢ (α, c : α ▷ τ ⊢ ρ) ▷ ∀(α ▷ τ). ρ"),
        CoerTAppU => schema(&["G ⇒ Γ ⊢ σ ▷ τ[σ/α]"], "·[σ ▷ G] ⇒ Γ ⊢ (∀(α ▷ τ). ρ) ▷ ρ[σ/α]"),
        CoerIntro => schema(
            &["Γ ⊢ C[σ₁ … σₙ/α₁ … αₙ]"],
            "Λ(α₁ … αₙ | c : C) ⇒\n  Γ ⊢ (α₁ … αₙ, c : C ⊢ S) ▷ ∀(α₁ … αₙ | C). S",
        ),
        CoerElim => schema(
            &["G ⇒ Γ ⊢ C[σ₁ … σₙ/α₁ … αₙ]"],
            "·[σ₁ … σₙ | G] ⇒\n  Γ ⊢ (∀(α₁ … αₙ | C). S) ▷ S[σ₁ … σₙ/α₁ … αₙ]",
        ),
        CoerEtaArr => schema(
            &["G₁ ⇒ Γ, Σ ⊢ τ' ▷ τ", "G₂ ⇒ Γ ⊢ (Σ ⊢ σ) ▷ σ'"],
            "G₁ →[τ'] G₂ ⇒ Γ ⊢ (Σ ⊢ τ → σ) ▷ τ' → σ'",
        )
        .provided("Σ \"not free in\" τ'"),
        CoerEtaProd => schema(
            &["G₁ ⇒ Γ ⊢ (Σ ⊢ τ) ▷ τ'", "G₂ ⇒ Γ ⊢ (Σ ⊢ σ) ▷ σ'"],
            "G₁ × G₂ ⇒ Γ ⊢ (Σ ⊢ τ × σ) ▷ τ' × σ'",
        ),
        CoerEtaSum => schema(
            &["G₁ ⇒ Γ ⊢ (Σ ⊢ τ) ▷ τ'", "G₂ ⇒ Γ ⊢ (Σ ⊢ σ) ▷ σ'"],
            "G₁ +[τ' + σ'] G₂ ⇒ Γ ⊢ (Σ ⊢ τ + σ) ▷ τ' + σ'",
        ),
        CoerBot => schema(&[], "⊥[τ] ⇒ Γ ⊢ ⊥ ▷ τ"),
        CoerTop => schema(&[], "⊤ ⇒ Γ ⊢ τ ▷ ⊤"),
        CoerFold => schema(&[], "fold [μα. τ] ⇒ Γ ⊢ τ[μα. τ/α] ▷ μα. τ"),
        CoerUnfold => schema(&[], "unfold ⇒ Γ ⊢ (μα. τ) ▷ τ[μα. τ/α]"),
        SubCongr => schema(
            &["G₁ ⇒ Γ, α, c : α ▷ τ' ⊢ α ▷ τ", "G₂ ⇒ Γ, α, c : α ▷ τ' ⊢ σ ▷ σ'"],
            "∀(α ▷ c : τ')[G₁, G₂] ⇒\n  Γ ⊢ (∀(α ▷ τ). σ) ▷ ∀(α ▷ τ'). σ'",
        ),

        PropTrue => schema(&[], "Γ ⊢ ⟙"),
        PropPair => schema(&["Γ ⊢ C₁", "Γ ⊢ C₂"], "Γ ⊢ C₁ ∧ C₂"),
        PropGen => schema(&["Γ, Σ ⊢ C"], "Γ ⊢ ∀Σ. C"),
    }
}
