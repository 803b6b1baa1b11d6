//! The second edition of the rules, in the notation that programs, traces and derivations are in.

use super::{presentation, pure};
use crate::{Feature, Rule, Rules, System};
use fcc::figure::{in_symbols, refine, results};
use kit::figure::{Definition, Equation, Presentation, Production, Schema};
use rustc_hash::FxHashSet;

pub fn closed_presentation(rules: Rules) -> Presentation {
    let mut whole = presentation(rules);
    for production in &mut whole.grammar {
        production.forms =
            production.forms.iter().flat_map(|&it| forms(it, production.sort)).collect();
        let mut met = FxHashSet::default();
        production.forms.retain(|&form| met.insert(form));
    }
    for judgment in &mut whole.judgments {
        judgment.rules.iter_mut().for_each(|schema| rewrite(schema, rules));
        (judgment.form, judgment.notes) = match judgment.title {
            "Coercions" => ("Γ ⊢ (Σ ⊢ τ) ▷ σ by G", Vec::from_iter(particulars(rules.system))),
            "Conjunctions and lemmas" => ("Γ ⊢ C by G", vec!["Using a lemma copies its coercion."]),
            "Reduction" if rules.system.is_explicit() => (judgment.form, vec![CLASSES]),
            "Reduction" => (judgment.form, vec!["Only erased terms reduce."]),
            _ => (judgment.form, std::mem::take(&mut judgment.notes)),
        };
    }
    let forms = match rules.system.is_explicit() {
        true => vec!["□", "λ(x : τ). E", "E N", "M E", "(E : σ by G)", "…"],
        false => vec!["□", "λx. E", "E b", "a E", "…"],
    };
    whole.grammar.push(Production { sort: "term contexts", variables: "E", forms });
    let mut definitions = vec![abbreviations(rules), results()];
    definitions.extend(Rule::CoerFold.belongs_to(rules).then(occurrences));
    Presentation { definitions, refine: Some(refine), ..whole }
}

pub fn closed_pure() -> Presentation {
    let mut whole = pure();
    whole.judgments.iter_mut().for_each(|judgment| judgment.notes.clear());
    let forms = vec!["□", "λx. C", "C b", "a C"];
    whole.grammar.push(Production { sort: "term contexts", variables: "C", forms });
    let cases = [("λx y. a", "λx. λy. a"), ("let x = a in b", "(λx. b) a")];
    let cases = cases.map(|(left, right)| Equation::abbreviating(left, right)).into();
    Presentation {
        definitions: vec![Definition { title: "Abbreviations", form: "", cases }],
        ..whole
    }
}

const CLASSES: &str = "A $let$ reduces as a $λ$ that is applied does. A rule that takes a coercion \
    apart is a $ι$ step, which keeps the erased term. The others are $β$ steps.";

/// What a form of the thesis's grammar is written as.
fn forms(form: &'static str, sort: &str) -> Vec<&'static str> {
    vec![match form {
        "let x = M in N" => "let x : τ = M in N",
        "inl [τ] M" => "inl M",
        "inr [τ] M" => "inr M",
        "absurd [τ] M" => "absurd M",
        "G⟨M⟩" => "(M : σ by G)",
        "c" => "facts α",
        "◇" => return vec!["true", "(G, G)", "∀Σ. G", "refl"],
        "G ∘ G" => "G; G",
        "*G" => "weak(G)",
        "Λα" => "gen α",
        "·τ" => "inst[τ]",
        "Λ(α ◁ c : τ)" => "gen (α ◁ τ)",
        "Λ(α ▷ c : τ)" => "gen (α ▷ τ)",
        "Λ(α₁ … αₙ | c : C)" => "gen (α | C with τ by G)",
        "·[τ ◁ G]" | "·[τ ▷ G]" | "·[τ₁ … τₙ | G]" => "inst[τ by G]",
        "G →[τ] G" => "arrow[τ](G, G)",
        "G × G" => "prod(G, G)",
        "G +[τ] G" => "sum(G, G)",
        "⊥[τ]" => "bot[τ]",
        "⊤" if sort == "coercions" => "top",
        "∀(α ▷ c : τ)[G, G]" => "∀(α ▷ τ by G). G",
        "∀(α₁ … αₙ | C). S" => "∀(α | C). S",
        "Σ, α, c : τ ▷ α" => "Σ, α, τ ▷ α",
        "Σ, α, c : α ▷ τ" => "Σ, α, α ▷ τ",
        "Σ, α₁ … αₙ, c : C" => "Σ, α, C",
        other => other,
    }]
}

fn rewrite(schema: &mut Schema, rules: Rules) {
    schema.conditions.iter_mut().for_each(|it| *it = in_symbols(it));
    let Some((premises, conclusion)) = written(&schema.name, rules) else { return };
    (schema.premises, schema.conclusion) = (premises.into(), conclusion.into());
    match &*schema.name {
        "CoerVar" if rules.has(Feature::Constraints) => {
            schema.conditions = vec!["α, C ∈ Γ", "τ ▷ σ \"is that conjunct of\" C"];
        }
        "CoerVar" => schema.conditions = vec!["α, τ ▷ σ ∈ Γ"],
        "CoerFold" | "CoerUnfold" => schema.conditions.push("α ∉ top(τ)"),
        _ => {}
    }
}

/// The premises and the conclusion of each rule that the thesis writes in another way.
fn written(rule: &str, rules: Rules) -> Option<(&'static [&'static str], &'static str)> {
    Some(match rule {
        "TermLet" => (&["Γ ⊢ M : τ", "Γ, x : τ ⊢ N : σ"], "Γ ⊢ let x : τ = M in N : σ"),
        "TermInj" => (&["Γ ⊢ M : τ"], "Γ ⊢ inl M : τ + σ\nΓ ⊢ inr M : σ + τ"),
        "TermAbsurd" => (&["Γ ⊢ M : Void"], "Γ ⊢ absurd M : τ"),
        "TermCoer" => (&["Γ, Σ ⊢ M : τ", "Γ ⊢ (Σ ⊢ τ) ▷ σ by G"], "Γ ⊢ (M : σ by G) : σ"),

        "CoerVar" if rules.has(Feature::Constraints) => (&[], "Γ ⊢ τ ▷ σ by πᵢ (… (facts α))"),
        "CoerVar" => (&[], "Γ ⊢ τ ▷ σ by facts α"),
        "CoerRefl" => (&[], "Γ ⊢ τ ▷ τ by refl"),
        "CoerTrans" => (
            &["Γ, Σ₂ ⊢ (Σ₁ ⊢ τ₁) ▷ τ₂ by G₁", "Γ ⊢ (Σ₂ ⊢ τ₂) ▷ τ₃ by G₂"],
            "Γ ⊢ (Σ₂, Σ₁ ⊢ τ₁) ▷ τ₃ by G₁; G₂",
        ),
        "CoerWeak" => (&["Γ ⊢ (Σ ⊢ τ) ▷ σ by G"], "Γ ⊢ τ ▷ σ by weak(G)"),
        "CoerTLam" => (&[], "Γ ⊢ (α ⊢ τ) ▷ ∀α. τ by gen α"),
        "CoerTApp" => (&[], "Γ ⊢ (∀α. τ) ▷ τ[σ/α] by inst[σ]"),
        "CoerTLamL" => (&[], "Γ ⊢ (α, τ ▷ α ⊢ ρ) ▷ ∀(α ◁ τ). ρ by gen (α ◁ τ)"),
        "CoerTAppL" => (&["Γ ⊢ τ[σ/α] ▷ σ by G"], "Γ ⊢ (∀(α ◁ τ). ρ) ▷ ρ[σ/α] by inst[σ by G]"),
        "CoerTLamU" => (&[], "Γ ⊢ (α, α ▷ τ ⊢ ρ) ▷ ∀(α ▷ τ). ρ by gen (α ▷ τ)"),
        "CoerTAppU" => (&["Γ ⊢ σ ▷ τ[σ/α] by G"], "Γ ⊢ (∀(α ▷ τ). ρ) ▷ ρ[σ/α] by inst[σ by G]"),
        "CoerIntro" => {
            (&["Γ ⊢ C[σ/α] by G"], "Γ ⊢ (α, C ⊢ S) ▷ ∀(α | C). S\n  by gen (α | C with σ by G)")
        }
        "CoerElim" => (&["Γ ⊢ C[σ/α] by G"], "Γ ⊢ (∀(α | C). S) ▷ S[σ/α] by inst[σ by G]"),
        "CoerEtaArr" => (
            &["Γ, Σ ⊢ τ' ▷ τ by G₁", "Γ ⊢ (Σ ⊢ σ) ▷ σ' by G₂"],
            "Γ ⊢ (Σ ⊢ τ → σ) ▷ τ' → σ' by arrow[τ'](G₁, G₂)",
        ),
        "CoerEtaProd" => (HALVES, "Γ ⊢ (Σ ⊢ τ × σ) ▷ τ' × σ' by prod(G₁, G₂)"),
        "CoerEtaSum" => (HALVES, "Γ ⊢ (Σ ⊢ τ + σ) ▷ τ' + σ' by sum(G₁, G₂)"),
        "CoerBot" => (&[], "Γ ⊢ ⊥ ▷ τ by bot[τ]"),
        "CoerTop" => (&[], "Γ ⊢ τ ▷ ⊤ by top"),
        "CoerFold" => (&[], "Γ ⊢ τ[μα. τ/α] ▷ μα. τ by fold[μα. τ]"),
        "CoerUnfold" => (&[], "Γ ⊢ (μα. τ) ▷ τ[μα. τ/α] by unfold"),
        "SubCongr" => (
            &["Γ, α, α ▷ τ' ⊢ α ▷ τ by G₁", "Γ, α, α ▷ τ' ⊢ σ ▷ σ' by G₂"],
            "Γ ⊢ (∀(α ▷ τ). σ) ▷ ∀(α ▷ τ'). σ'\n  by ∀(α ▷ τ' by G₁). G₂",
        ),

        "PropTrue" => (&[], "Γ ⊢ ⟙ by true"),
        "PropPair" => (&["Γ ⊢ C₁ by G₁", "Γ ⊢ C₂ by G₂"], "Γ ⊢ C₁ ∧ C₂ by (G₁, G₂)"),
        "PropGen" => (&["Γ, Σ ⊢ C by G"], "Γ ⊢ ∀Σ. C by ∀Σ. G"),

        "RedContext" if !rules.system.is_explicit() => (&["a ↪ b"], "E[a] ↪ E[b]"),
        _ => (&[], reduction(rule).filter(|_| rules.system.is_explicit())?),
    })
}

const HALVES: &[&str] = &["Γ ⊢ (Σ ⊢ τ) ▷ τ' by G₁", "Γ ⊢ (Σ ⊢ σ) ▷ σ' by G₂"];

fn reduction(rule: &str) -> Option<&'static str> {
    Some(match rule {
        "RedCase" => {
            "case inl M of { inl x → N₁ | inr y → N₂ } ↪ N₁[M/x]\n\
             case inr M of { inl x → N₁ | inr y → N₂ } ↪ N₂[M/y]"
        }
        "RedRefl" => "(M : τ by refl) ↪ M",
        "RedTrans" => "(M : σ by G₁; G₂) ↪ ((M : _ by G₁) : σ by G₂)",
        "RedWeak" => "(M : σ by weak(G)) ↪ (M : σ by G)",
        "RedPoly" => "(Λα. M) [τ] ↪ M[τ/α]",
        "RedPolyL" => "(Λ(α ◁ τ). M) [σ by G] ↪ M[G/facts α][σ/α]",
        "RedPolyU" => "(Λ(α ▷ τ). M) [σ by G] ↪ M[G/facts α][σ/α]",
        "RedEtaArr" => {
            "(λ(x : τ). M : τ' → σ' by arrow[τ'](G₁, G₂)) ↪\n  \
             λ(x : τ'). (M[(x : τ by G₁)/x] : σ' by G₂)"
        }
        "RedEtaProd" => "((M₁, M₂) : σ₁ × σ₂ by prod(G₁, G₂)) ↪ ((M₁ : σ₁ by G₁), (M₂ : σ₂ by G₂))",
        "RedEtaSum" => {
            "(inl M : σ₁ + σ₂ by sum(G₁, G₂)) ↪ inl (M : σ₁ by G₁)\n\
             (inr M : σ₁ + σ₂ by sum(G₁, G₂)) ↪ inr (M : σ₂ by G₂)"
        }
        "RedRec" => "((M : τ by fold[τ]) : σ by unfold) ↪ M",
        "RedCongr" => {
            "(Λ(α ▷ τ). M : ∀(α ▷ τ'). σ' by ∀(α ▷ τ' by G₁). G₂) ↪\n  \
             Λ(α ▷ τ'). (M[G₁/facts α] : σ' by G₂)"
        }
        _ => return None,
    })
}

/// `_` is the type that the coercion leads to.
fn abbreviations(rules: Rules) -> Definition {
    let has = |rule: Rule| rule.belongs_to(rules);
    let is_bounded = [Rule::CoerTAppL, Rule::CoerTAppU, Rule::CoerElim].into_iter().any(has);
    let (is_lower, is_upper) = (rules.system == System::Xmlf, rules.system == System::Fsub);
    let cases = [
        (true, "τ ▷ σ", "(∅ ⊢ τ) ▷ σ"),
        (is_lower, "∀α. τ", "∀(α ◁ ⊥). τ"),
        (is_lower, "gen α", "gen (α ◁ ⊥)"),
        (is_lower, "inst[σ]", "inst[σ by bot[σ]]"),
        (is_upper, "∀α. τ", "∀(α ▷ ⊤). τ"),
        (is_upper, "gen α", "gen (α ▷ ⊤)"),
        (is_upper, "inst[σ]", "inst[σ by top]"),
        (is_bounded || has(Rule::CoerTLam), "Λα. M", "(M : _ by gen α)"),
        (has(Rule::CoerTLamL), "Λ(α ◁ τ). M", "(M : _ by gen (α ◁ τ))"),
        (has(Rule::CoerTLamU), "Λ(α ▷ τ). M", "(M : _ by gen (α ▷ τ))"),
        (has(Rule::CoerIntro), "Λ(α | C with σ by G). M", "(M : _ by gen (α | C with σ by G))"),
        (is_bounded || has(Rule::CoerTApp), "M [σ]", "(M : _ by inst[σ])"),
        (is_bounded, "M [σ by G]", "(M : _ by inst[σ by G])"),
        (has(Rule::CoerEtaArr), "arrow(refl, G)", "arrow[_](refl, G)"),
    ];
    let cases = cases.into_iter().filter(|it| it.0).map(|it| Equation::abbreviating(it.1, it.2));
    Definition { title: "Abbreviations", form: "", cases: cases.collect() }
}

fn occurrences() -> Definition {
    let cases = vec![
        Equation::new("top(α)", "{α}"),
        Equation::new("top(∀α. τ)", "top(τ) ∖ {α}"),
        Equation::new("top(μα. τ)", "top(τ) ∖ {α}"),
        Equation::new("top(τ)", "∅").provided("\"otherwise\""),
    ];
    Definition { title: "Occurrences", form: "top(τ)", cases }
}

/// How a system's own rules, in the thesis's chapter 3, are found among these.
fn particulars(system: System) -> Option<&'static str> {
    Some(match system {
        System::Stlc => "No coercion changes a type.",
        System::F => "TermGen and TermInst are TermCoer with CoerTLam and CoerTApp.",
        System::Frec => {
            "TermGen, TermInst, TermFold and TermUnfold are TermCoer with CoerTLam, CoerTApp, \
             CoerFold and CoerUnfold."
        }
        System::Feta => {
            "ContCongr is $weak(inst[α]; G; gen α)$, ContDistArr is \
             $weak(inst[α]; arrow(refl, gen α))$, and ContDistProd is \
             $weak(inst[α]; prod(gen α, gen α))$."
        }
        System::Xmlf => {
            "No $α$ is free in its own bound. InstIntro is $weak(gen α)$ and InstElim is \
             $inst[τ by refl]$. InstUnder and InstInside are \
             $weak(inst[α by G₁; facts α]; G₂; gen (α ◁ τ))$."
        }
        System::Fsub => {
            "CoerTLamU and CoerTAppU are TermGen and TermInst: above them there may be only \
             CoerTrans, CoerWeak and TermCoer. In the full and kernel variants $α$ is not free in its \
             own bound, and in the kernel variant SubCongr needs $τ' = τ$."
        }
        System::Fiota => return None,
        System::Cml => {
            "CoerIntro and CoerElim are TermIntro and TermElim. There $α$ may be a tuple of \
             variables, and the solution $σ$ may use recursive types."
        }
    })
}
