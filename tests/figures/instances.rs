//! Each rule, as it is printed, matches a use of it that the kernel has accepted.
//!
//! A rule is read as a pattern of words, in which a metavariable stands for the same words each time.
//! The programs give different metavariables different values, so a rule that confuses two fails.

use super::rules::schemas;
use crate::support::*;
use fthc_calculi::figure::Schema;
use fthc_calculi::syntax::{Feature, Stage};
use std::collections::{BTreeMap, BTreeSet};

const COMMON: &[&str] = &[
    "def it : Int → Bool = λx. let y = (x, true) in if π₂ y then π₁ y < 2 else false",
    "def it : (Int → Bool) → Bool + Unit = λf. case (inl 1 : Int + Void) of \
     { inl x → inl (f x) | inr y → (inr () : Bool + Unit) }",
    "def it : Void → Int = λx. absurd x",
    "def it : ∀a. a → a = λx. x",
    "lemma it : (⊤ → ⊥) ▷ Int → Bool by arrow(top, bot)",
    "lemma it : Int × ⊥ ▷ ⊤ × Bool by prod(top, bot)",
    "lemma it : Int + ⊥ ▷ ⊤ + Bool by sum(top, bot)",
    "lemma it : (∀a. Int → a) ▷ Int → ∀a. a by weak(inst[a]; arrow(refl, gen a))",
    "lemma it : (a : ⋆ ⊢ Int) ▷ Int by drop a",
    "lemma it : (μa. ⊤ → a) ▷ μb. Int → b by fix c. unfold; arrow(top, c); fold",
    "lemma l : ∀a. a ▷ ⊤\nlemma it : Int ▷ ⊤ by π₁ (l [Int], true)",
    "lemma it : ∀(a : ⋆ × ⋆). ⊤ by ∀(a : ⋆ × ⋆). str b. true",
    "type A : {a : ⋆ | a ▷ Int}\nlemma it : A ▷ Int by facts A",
];

const PARTICULAR: &[(Feature, &str)] = &[
    (Feature::Flat, "def it : (Int →♭ Bool) →♭ Bool = λ♭f. f ♭ 1"),
    (Feature::Flat, "lemma it : (⊤ →♭ ⊥) ▷ Int →♭ Bool by arrow(top, bot)"),
    (Feature::Witnesses, "def it : [Int ▷ Bool] → [⊤] = λw. δ(w, φ. ⋄)"),
    (Feature::Witnesses, "lemma it : [Int ▷ Bool ∧ ⊤] ▷ [Int ▷ Bool] by wit φ. π₁ φ"),
    (Feature::Hiding, "def it : [⊤] → Int → Int = λw. δ(w, φ. λx. hide φ in x)"),
    (Feature::Incoherence, "def it : Int = (∂ 1 : Π(u : 1). Int) ♦"),
    (Feature::Incoherence, "lemma it : (Π(u : 1). Int) ▷ Π(v : ⋆ × ⋆). ⊤ by pi v. [()] top"),
];

/// What a rule computes, which here stands for any words.
const COMPUTED: &[&str] = &[
    "τ[μα. τ/α]",
    "τ[σ/α]",
    "τ[σ/β]",
    "P[τ/α]",
    "facts(κ, α)",
    "facts(κ, τ)",
    "τᵢ",
    "Pᵢ",
    "πᵢ",
    "⊕",
    "a[b/x]",
    "b[a/x]",
    "c[a/y]",
    "a{b/x}",
    "b{a/x}",
    "c{a/y}",
    "b ∖ φ",
    "aᵢ",
];

type Words = Vec<String>;

/// Parentheses, `∅` and a kind `⋆` are not always printed, so no punctuation but the first `⊢` counts.
fn words(judgment: &str) -> Words {
    let judgment =
        judgment.replacen('⊢', " entails ", 1).replace("λ♭", "flat ").replace("()", "unit");
    let spaced = judgment.chars().map(|character| match character {
        '(' | ')' | ',' | '.' | ':' | '⊢' | '∅' | '⋆' => " ".to_string(),
        'λ' | '∀' | '∃' | 'Π' | 'μ' | 'δ' | '[' | ']' => format!(" {character} "),
        _ => character.to_string(),
    });
    spaced.collect::<String>().split_whitespace().map(String::from).collect()
}

fn pattern(formula: &str) -> Words {
    let formula = COMPUTED.iter().fold(formula.to_string(), |it, part| it.replace(part, " _ "));
    // No variable of these programs rests on a hypothesis.
    words(&formula.replace("Δ°", "Δ"))
}

/// How many words a metavariable may stand for.
fn lengths(word: &str) -> Option<(usize, usize)> {
    match word.trim_end_matches(['\'', '₁', '₂', '₃']) {
        "x" | "y" | "n" | "α" | "β" | "φ" => Some((1, 1)),
        "a" | "b" | "c" | "τ" | "σ" | "P" | "Q" | "_" => Some((1, usize::MAX)),
        "Γ" | "Δ" | "Σ" | "κ" => Some((0, usize::MAX)),
        _ => None,
    }
}

fn matches<'a>(
    pattern: &'a [String],
    found: &'a [String],
    values: &BTreeMap<&'a str, &'a [String]>,
) -> bool {
    let Some((first, rest)) = pattern.split_first() else { return found.is_empty() };
    let known = values.get(first.as_str()).filter(|_| first != "_").copied();
    let (None, Some((least, most))) = (known, lengths(first)) else {
        let after = found.strip_prefix(known.unwrap_or(&pattern[..1]));
        return after.is_some_and(|after| matches(rest, after, values));
    };
    let room = found.iter().take_while(|word| !["entails", "end"].contains(&word.as_str())).count();
    (least..=most.min(room)).any(|length| {
        let mut values = values.clone();
        values.insert(first, &found[..length]);
        matches(rest, &found[length..], &values)
    })
}

fn is_instance(schema: &Schema, conclusion: &str, premises: &[&str]) -> bool {
    let joined = |words: fn(&str) -> Words, conclusion: &str, premises: &[&str]| -> Words {
        let judgments = [conclusion].into_iter().chain(premises.iter().copied());
        judgments.flat_map(|it| [words(it), vec!["end".into()]].concat()).collect()
    };
    // Σ has at most one variable here, and `∃Σ` is a premise for each.
    let mut needed = schema.premises.clone();
    needed.retain(|&premise| premise != "Γ ⊢ ∃Σ" || premises.len() == schema.premises.len());
    needed.iter_mut().filter(|it| **it == "Γ ⊢ ∃Σ").for_each(|it| *it = "Γ ⊢ ∃κ₃");
    let found = joined(words, conclusion, premises);
    let mut forms = schema.conclusion.lines();
    forms.any(|form| matches(&joined(pattern, form, &needed), &found, &BTreeMap::new()))
}

/// Each step of a program's derivation: its rule, its conclusion and its premises.
fn steps(stage: Stage, program: &str) -> Vec<(String, String, Vec<String>)> {
    let options = ["--def=it", "--kinding=show", "--format=text", "--width=10000"];
    let command = [&["figure", "derivation", "--from", stage.name()][..], &options].concat();
    let text = fthc_on(program, &command).succeeds();
    let lines: Vec<(usize, &str, &str)> = (text.lines().take_while(|line| !line.is_empty()))
        .map(|line| line.split_once(": ").expect("a rule and a judgment"))
        .map(|(rule, judgment)| (rule.len() - rule.trim().len(), rule.trim(), judgment))
        .collect();
    let step = |(position, &(depth, rule, judgment)): (usize, &(usize, &str, &str))| {
        let above = lines[position + 1..].iter().take_while(|line| line.0 > depth);
        let premises = above.filter(|line| line.0 == depth + 2).map(|line| line.2.to_string());
        (rule.to_string(), judgment.to_string(), premises.collect())
    };
    lines.iter().enumerate().map(step).collect()
}

#[test]
fn every_typing_rule_is_printed_as_the_kernel_applies_it() {
    for stage in Stage::ALL.into_iter().filter(|stage| stage.has(Feature::Types)) {
        let schemas = schemas(stage);
        let typing = schemas.iter().map(|it| &*it.name).filter(|name| !name.starts_with("Red"));
        let mut unused: BTreeSet<&str> = typing.collect();
        let particular = PARTICULAR.iter().filter(|(feature, _)| stage.has(*feature));
        for program in COMMON.iter().chain(particular.map(|(_, program)| program)) {
            for (rule, conclusion, premises) in steps(stage, program) {
                let schema = schemas.iter().find(|schema| schema.name == rule).expect(&rule);
                let premises: Vec<&str> = premises.iter().map(String::as_str).collect();
                let fits = is_instance(schema, &conclusion, &premises);
                assert!(fits, "{stage}: {conclusion} from {premises:?} is no use of {schema:?}");
                unused.remove(&*rule);
            }
        }
        assert!(unused.is_empty(), "{stage}: no program uses {unused:?}");
    }
}

#[test]
fn every_reduction_is_printed_as_the_reducer_takes_it() {
    let redexes = [
        (None, "(λx. x) 1"),
        (None, "π₂ (1, 2)"),
        (None, "case inl 1 of { inl x → 2 | inr y → 3 }"),
        (None, "case inr 1 of { inl x → 2 | inr y → 3 }"),
        (None, "if true then 1 else 2"),
        (None, "if false then 1 else 2"),
        (None, "1 + 2"),
        (None, "def one = 1\ndef main = one"),
        (Some(Feature::Flat), "(λ♭x. x) ♭ 1"),
        (Some(Feature::Witnesses), "δ(⋄, φ. 1)"),
        (Some(Feature::Incoherence), "(∂ 1) ♦"),
    ];
    for stage in Stage::ALL {
        let schemas = schemas(stage);
        let command = ["figure", "trace", "--no-check", "--format=text", "--from", stage.name()];
        for (_, redex) in redexes.iter().filter(|it| it.0.is_none_or(|it| stage.has(it))) {
            let trace = fthc_on(redex, &command).succeeds().replace(['⟦', '⟧'], "");
            let (term, rest) = trace.split_once('\n').unwrap();
            let (rule, reduct) = rest.trim().split_once(' ').unwrap();
            let schema = schemas.iter().find(|schema| schema.name == rule).expect(rule);
            assert!(is_instance(schema, &format!("{term} {reduct}"), &[]), "{stage}: {trace}");
        }
    }
}

#[test]
fn a_rule_with_a_slip_in_it_matches_no_use() {
    let conclusion = "∅ ⊢ ⊤ → ⊥ ▷ Int → Bool";
    let premises = ["∅ ⊢ Int : ⋆", "∅ ⊢ Int ▷ ⊤", "∅ ⊢ ⊥ ▷ Bool"];
    let mut arrow = schemas(Stage::Fth).into_iter().find(|it| it.name == "CoerArr").unwrap();
    assert!(is_instance(&arrow, conclusion, &premises));
    arrow.premises[1] = "Γ, Σ ⊢ τ ▷ τ'";
    assert!(!is_instance(&arrow, conclusion, &premises));
}
