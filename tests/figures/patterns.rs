//! A printed rule as a pattern of words, in which a metavariable stands for the same words each time.

use crate::support::*;
use kit::figure::Schema;
use std::collections::{BTreeMap, BTreeSet};

/// What a rule computes, which here stands for any words.
const COMPUTED: &[&str] = &[
    "τ[μα. τ/α]",
    "τ[σ/α]",
    "τ[σ/β]",
    "ρ[σ/α]",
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
        '(' | ')' | ',' | '.' | ':' | ';' | '⊢' | '∅' | '⋆' => " ".to_string(),
        'λ' | 'Λ' | '∀' | '∃' | 'Π' | 'μ' | 'δ' | '[' | ']' => format!(" {character} "),
        _ => character.to_string(),
    });
    spaced.collect::<String>().split_whitespace().map(String::from).collect()
}

fn pattern(formula: &str) -> Words {
    let formula = COMPUTED.iter().fold(formula.to_string(), |it, part| it.replace(part, " _ "));
    // No variable of these programs rests on a hypothesis.
    words(&formula.replace("Δ°", "Δ").replace('⟙', "⊤"))
}

/// How many words a metavariable may stand for.
fn lengths(word: &str) -> Option<(usize, usize)> {
    match word.trim_end_matches(['\'', '₁', '₂', '₃']) {
        "x" | "y" | "n" | "α" | "β" | "φ" => Some((1, 1)),
        "a" | "b" | "c" | "τ" | "σ" | "P" | "Q" | "_" | "M" | "N" | "ρ" | "C" | "S" | "G" => {
            Some((1, usize::MAX))
        }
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

pub fn is_instance(schema: &Schema, conclusion: &str, premises: &[&str]) -> bool {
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
fn steps(stage: &[&str], program: &str) -> Vec<(String, String, Vec<String>)> {
    let options = ["--def=it", "--kinding=show", "--format=text", "--width=10000"];
    let command = [&["figure", "derivation", "--from"], stage, &options].concat();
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

/// Requires that each step of each program's derivation of `it` fit its rule. Returns the rules used.
/// Options may follow the stage.
pub fn rules_used<'a>(
    stage: &str,
    schemas: &[Schema],
    programs: impl IntoIterator<Item = &'a str>,
) -> BTreeSet<String> {
    let words = Vec::from_iter(stage.split(' '));
    let steps = programs.into_iter().flat_map(|program| steps(&words, program));
    let check = |(rule, conclusion, premises): (String, String, Vec<String>)| {
        let schema = schemas.iter().find(|schema| schema.name == rule).expect(&rule);
        let premises: Vec<&str> = premises.iter().map(String::as_str).collect();
        let fits = is_instance(schema, &conclusion, &premises);
        assert!(fits, "{stage}: {conclusion} from {premises:?} is no use of {schema:?}");
        rule
    };
    steps.map(check).collect()
}
