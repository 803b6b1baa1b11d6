//! The rules of each calculus: one for each that the kernel checks or the reducer takes.

use crate::reduce::Reduction;
use crate::syntax::{Feature, Rule, Stage};
use kit::figure::{Judgment, Schema};

/// The one rule of `Γ ⊢ τ : κ`.
pub(super) const KINDING: &str = "Kinding";

pub(super) fn of(stage: Stage) -> Vec<Judgment> {
    let typing = |title, form, prefix: &str, notes| {
        let rules = Rule::ALL.iter().filter(|rule| rule.belongs_to(stage));
        let rules = rules.filter(|rule| rule.to_string().starts_with(prefix));
        Judgment { title, form, rules: rules.map(|&rule| typing(rule)).collect(), notes }
    };
    let mut judgments = Vec::new();
    if stage.has(Feature::Types) {
        let hiding = stage.has(Feature::Hiding).then_some(RESTING);
        judgments.extend([
            typing("Terms", "Γ ⊢ a : τ", "Term", [WELL_FORMED].into_iter().chain(hiding).collect()),
            typing("Coercions", "Γ ⊢ (Σ ⊢ τ) ▷ σ", "Coer", vec![INHABITED]),
            typing("Propositions", "Γ ⊢ P", "Prop", vec![coinduction(stage)]),
            kinding(stage),
        ]);
    }
    let mut rules: Vec<_> = Reduction::ALL.iter().flat_map(|&it| reduction(it, stage)).collect();
    let context = Schema::new("RedContext", &["a ↪ b"], "C[a] ↪ C[b]");
    let is_guarded = stage.has(Feature::Types);
    rules.push(if is_guarded { context.provided("guard(C) = ∅") } else { context });
    judgments.push(Judgment { title: "Reduction", form: "a ↪ b", rules, notes: guards(stage) });
    judgments
}

pub(super) const WELL_FORMED: &str = "Every conclusion is well-formed in its context, and no variable is bound \
    while it is in scope. Types are equal up to renaming and $πᵢ (τ₁, τ₂) = τᵢ$.";

pub(super) const RESTING: &str = "The context $Δ°$ is $Δ$ where each type variable that rests on $φ$ keeps only its \
    skeleton. A variable rests on $φ$ if the proof that its kind is inhabited uses PropVar on $φ$, or \
    PropRes on a variable that rests on $φ$. CoerProd and CoerSum hold two such proofs, and the left one \
    counts.";

pub(super) const INHABITED: &str = "The form $τ ▷ σ$ is $(∅ ⊢ τ) ▷ σ$, and $Γ ⊢ ∃Σ$ holds if each kind of $Σ$ is inhabited \
    under $Γ$ and the bindings before it. A coercion and the proposition that states it are written \
    alike; CoerProp and PropCoer pass from one to the other.";

fn coinduction(stage: Stage) -> &'static str {
    if stage.has(Feature::Incoherence) {
        "An assumption $coind P$ is usable once the proof has passed through the rule for an arrow, \
         CoerProd, CoerSum or CoerPi. None is carried into a premise of kinding or inhabitation."
    } else {
        "An assumption $coind P$ is usable once the proof has passed through the rule for an arrow, \
         CoerProd or CoerSum. None is carried into a premise of kinding or inhabitation, or into \
         that of CoerWit."
    }
}

fn typing(rule: Rule) -> Schema {
    use Rule::*;
    let schema = |premises: &[&'static str], conclusion| Schema::new(rule, premises, conclusion);
    match rule {
        TermVar => schema(&[], "Γ ⊢ x : τ").provided("x : τ ∈ Γ"),
        TermLam => schema(&["Γ, x : τ ⊢ a : σ"], "Γ ⊢ λx. a : τ → σ"),
        TermApp => schema(&["Γ ⊢ a : τ → σ", "Γ ⊢ b : τ"], "Γ ⊢ a b : σ"),
        TermLamFlat => schema(&["Γ, x : τ ⊢ a : σ"], "Γ ⊢ λ♭x. a : τ →♭ σ"),
        TermAppFlat => schema(&["Γ ⊢ a : τ →♭ σ", "Γ ⊢ b : τ"], "Γ ⊢ a ♭ b : σ"),
        TermLet => schema(&["Γ ⊢ a : τ", "Γ, x : τ ⊢ b : σ"], "Γ ⊢ let x = a in b : σ"),
        TermProd => schema(&["Γ ⊢ a : τ", "Γ ⊢ b : σ"], "Γ ⊢ (a, b) : τ × σ"),
        TermProj => schema(&["Γ ⊢ a : τ₁ × τ₂"], "Γ ⊢ πᵢ a : τᵢ"),
        TermUnit => schema(&[], "Γ ⊢ () : Unit"),
        TermInj => schema(&["Γ ⊢ a : τ"], "Γ ⊢ inl a : τ + σ\nΓ ⊢ inr a : σ + τ"),
        TermCase => schema(
            &["Γ ⊢ a : τ₁ + τ₂", "Γ, x : τ₁ ⊢ b : σ", "Γ, y : τ₂ ⊢ c : σ"],
            "Γ ⊢ case a of { inl x → b | inr y → c } : σ",
        ),
        TermAbsurd => schema(&["Γ ⊢ a : Void"], "Γ ⊢ absurd a : τ"),
        TermInt => schema(&[], "Γ ⊢ n : Int"),
        TermBool => schema(&[], "Γ ⊢ a : Bool").provided("a ∈ {true, false}"),
        TermIf => schema(&["Γ ⊢ a : Bool", "Γ ⊢ b : τ", "Γ ⊢ c : τ"], "Γ ⊢ if a then b else c : τ"),
        TermOp => schema(&["Γ ⊢ a : Int", "Γ ⊢ b : Int"], "Γ ⊢ a ⊕ b : τ")
            .provided("τ = Bool \"for\" == \"and\" <, \"else\" Int"),
        TermCoerce => schema(&["Γ, Σ ⊢ a : τ", "Γ ⊢ (Σ ⊢ τ) ▷ σ"], "Γ ⊢ a : σ"),
        TermWit => schema(&["Γ ⊢ P"], "Γ ⊢ ⋄ : [P]"),
        TermAssume => schema(&["Γ ⊢ a : [P]", "Γ, φ : P ⊢ b : τ"], "Γ ⊢ δ(a, φ. b) : τ"),
        TermHide => schema(&["Γ, Δ° ⊢ a : τ"], "Γ, φ : P, Δ ⊢ hide φ in a : τ"),
        TermDelay => schema(&["Γ, α : κ ⊢ a : τ"], "Γ ⊢ ∂ a : Π(α : κ). τ"),
        TermForce => schema(&["Γ ⊢ a : Π(α : κ). τ", "Γ ⊢ σ : κ"], "Γ ⊢ a ♦ : τ[σ/α]"),

        CoerRefl => schema(&[], "Γ ⊢ τ ▷ τ"),
        CoerTrans => {
            schema(&["Γ, Σ₂ ⊢ (Σ₁ ⊢ τ₁) ▷ τ₂", "Γ ⊢ (Σ₂ ⊢ τ₂) ▷ τ₃"], "Γ ⊢ (Σ₂, Σ₁ ⊢ τ₁) ▷ τ₃")
        }
        CoerWeak => schema(&["Γ ⊢ (Σ ⊢ τ) ▷ σ"], "Γ ⊢ τ ▷ σ").provided("Σ \"not free in\" τ"),
        CoerDrop => schema(&["Γ ⊢ ∃Σ"], "Γ ⊢ (Σ ⊢ τ) ▷ τ").provided("Σ \"not free in\" τ"),
        CoerProp => schema(&["Γ ⊢ P", "Γ ⊢ ∃Σ"], "Γ ⊢ (Σ ⊢ τ) ▷ σ").provided("P = (Σ ⊢ τ) ▷ σ"),
        CoerGen => schema(&["Γ ⊢ ∃κ"], "Γ ⊢ (α : κ ⊢ τ) ▷ ∀(α : κ). τ"),
        CoerInst => schema(&["Γ ⊢ σ : κ"], "Γ ⊢ (∀(α : κ). τ) ▷ τ[σ/α]"),
        CoerArr => schema(
            &["Γ ⊢ τ' : ⋆", "Γ, Σ ⊢ τ' ▷ τ", "Γ ⊢ (Σ ⊢ σ) ▷ σ'"],
            "Γ ⊢ (Σ ⊢ τ → σ) ▷ τ' → σ'",
        ),
        CoerArrFlat => schema(
            &["Γ ⊢ τ' : ⋆", "Γ, Σ ⊢ τ' ▷ τ", "Γ ⊢ (Σ ⊢ σ) ▷ σ'"],
            "Γ ⊢ (Σ ⊢ τ →♭ σ) ▷ τ' →♭ σ'",
        ),
        CoerProd => schema(&["Γ ⊢ (Σ ⊢ τ) ▷ τ'", "Γ ⊢ (Σ ⊢ σ) ▷ σ'"], "Γ ⊢ (Σ ⊢ τ × σ) ▷ τ' × σ'"),
        CoerSum => schema(&["Γ ⊢ (Σ ⊢ τ) ▷ τ'", "Γ ⊢ (Σ ⊢ σ) ▷ σ'"], "Γ ⊢ (Σ ⊢ τ + σ) ▷ τ' + σ'"),
        CoerFold => schema(&[], "Γ ⊢ τ[μα. τ/α] ▷ μα. τ"),
        CoerUnfold => schema(&[], "Γ ⊢ (μα. τ) ▷ τ[μα. τ/α]"),
        CoerTop => schema(&[], "Γ ⊢ τ ▷ ⊤"),
        CoerBot => schema(&[], "Γ ⊢ ⊥ ▷ τ"),
        CoerWit => schema(&["Γ, φ : P ⊢ Q"], "Γ ⊢ [P] ▷ [Q]"),
        CoerPi => schema(
            &["Γ ⊢ ∃Σ", "Γ, α : κ', Σ ⊢ σ : κ", "Γ, α : κ' ⊢ (Σ ⊢ τ[σ/β]) ▷ τ'"],
            "Γ ⊢ (Σ ⊢ Π(β : κ). τ) ▷ Π(α : κ'). τ'",
        )
        .provided("α \"not free in\" Σ, κ, τ"),

        PropVar => schema(&[], "Γ ⊢ P").provided("φ : P ∈ Γ"),
        PropRes => schema(&[], "Γ ⊢ facts(κ, α)").provided("α : κ ∈ Γ"),
        PropLemma => schema(&[], "Γ ⊢ P").provided("lemma l : P \"is declared\""),
        PropTrue => schema(&[], "Γ ⊢ ⟙"),
        PropPair => schema(&["Γ ⊢ P₁", "Γ ⊢ P₂"], "Γ ⊢ P₁ ∧ P₂"),
        PropProj => schema(&["Γ ⊢ P₁ ∧ P₂"], "Γ ⊢ Pᵢ"),
        PropGen => schema(&["Γ, α : κ ⊢ P"], "Γ ⊢ ∀(α : κ). P"),
        PropInst => schema(&["Γ ⊢ ∀(α : κ). P", "Γ ⊢ τ : κ"], "Γ ⊢ P[τ/α]"),
        PropExi => schema(&["Γ ⊢ τ : κ"], "Γ ⊢ ∃κ"),
        PropStr => schema(&["Γ ⊢ ∃κ", "Γ, α : κ ⊢ P"], "Γ ⊢ P").provided("α \"not free in\" P"),
        PropCoer => schema(&["Γ ⊢ (Σ ⊢ τ) ▷ σ"], "Γ ⊢ P").provided("P = (Σ ⊢ τ) ▷ σ"),
        PropFix => schema(&["Γ, coind P ⊢ P"], "Γ ⊢ P"),
        PropCoind => schema(&[], "Γ ⊢ P").provided("coind P ∈ Γ \"is usable\""),
    }
}

fn well_founded(stage: Stage) -> &'static str {
    if stage.has(Feature::Incoherence) {
        "In $μα. τ$, each $α$ lies under an arrow, $×$, $+$ or the body of a $Π$, and none inside a kind."
    } else {
        "In $μα. τ$, each $α$ lies under an arrow, $×$ or $+$, and none inside a kind or a $[P]$."
    }
}

fn kinding(stage: Stage) -> Judgment {
    let rule = Schema::new(KINDING, &["Γ ⊢ facts(κ, τ)"], "Γ ⊢ τ : κ");
    Judgment {
        title: "Kinding",
        form: "Γ ⊢ τ : κ",
        rules: vec![rule.provided("τ \"has skeleton\" |κ|")],
        notes: vec![
            "The skeleton $|κ|$ is $κ$ without its refinements. A variable has the skeleton of its kind, \
             $()$ has $1$, pairs and projections go with $×$, and every other former takes and gives $⋆$.",
            "Both $facts(⋆, τ)$ and $facts(1, τ)$ are \
             $⟙$; $facts(κ₁ × κ₂, τ)$ is $facts(κ₁, π₁ τ) ∧ facts(κ₂, π₂ τ)$; and \
             $facts({α : κ | P}, τ)$ is $P[τ/α] ∧ facts(κ, τ)$. A $⟙$ that comes from $⋆$ or $1$ is \
             left out of a conjunction.",
            well_founded(stage),
        ],
    }
}

fn reduction(rule: Reduction, stage: Stage) -> Option<Schema> {
    let hides = stage.has(Feature::Hiding);
    let (feature, conclusion) = match rule {
        Reduction::App if hides => (None, "(λx. a) b ↪ a{b/x}"),
        Reduction::App => (None, "(λx. a) b ↪ a[b/x]"),
        Reduction::AppFlat => (Some(Feature::Flat), "(λ♭x. a) ♭ b ↪ a[b/x]"),
        Reduction::Proj => (None, "πᵢ (a₁, a₂) ↪ aᵢ"),
        Reduction::Case if hides => (
            None,
            "case inl a of { inl x → b | inr y → c } ↪ b{a/x}\n\
             case inr a of { inl x → b | inr y → c } ↪ c{a/y}",
        ),
        Reduction::Case => (
            None,
            "case inl a of { inl x → b | inr y → c } ↪ b[a/x]\n\
             case inr a of { inl x → b | inr y → c } ↪ c[a/y]",
        ),
        Reduction::If => (None, "if true then b else c ↪ b\nif false then b else c ↪ c"),
        Reduction::Arith => (None, "n₁ ⊕ n₂ ↪ a"),
        Reduction::Assume if hides => (None, "δ(⋄, φ. b) ↪ b ∖ φ"),
        Reduction::Assume => (Some(Feature::Witnesses), "δ(⋄, φ. b) ↪ b"),
        Reduction::Force => (Some(Feature::Incoherence), "(∂ a) ♦ ↪ a"),
        Reduction::Def => (None, "x ↪ a"),
    };
    let schema = Schema::new(rule.name_in_figures(), &[], conclusion);
    feature.is_none_or(|feature| stage.has(feature)).then(|| match rule {
        Reduction::Arith => schema.provided("a \"is the result of\" ⊕ \"on\" n₁, n₂"),
        Reduction::Def => schema.provided("def x = a \"is declared\""),
        _ => schema,
    })
}

fn guards(stage: Stage) -> Vec<&'static str> {
    let mut notes =
        vec!["A context $C$ is any term with one hole, and $let x = a in b$ is $(λx. b) a$."];
    if stage.has(Feature::Hiding) {
        notes.push(
            "The set $guard(C)$ holds the hypotheses that a $δ$ binds above the hole and no $hide$ has \
             hidden since. The substitution $a{b/x}$ puts $hide S in b$ for each $x$, where $S$ is the \
             guard of that occurrence in $a$. The term $b ∖ φ$ is $b$ without each $hide φ in$.",
        );
    } else if stage.has(Feature::Witnesses) {
        notes.push("The set $guard(C)$ holds the hypotheses that a $δ$ binds above the hole.");
    } else if stage.has(Feature::Incoherence) {
        notes.push("The set $guard(C)$ is empty exactly when no $∂$ stands above the hole.");
    }
    notes
}
