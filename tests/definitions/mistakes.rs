//! Mistakes planted in the definition of PCF, each of which `verify --random 1000` must catch.

use super::*;

/// What is wrong, the text that is changed to make it so, and the law that finds it.
#[rustfmt::skip]
const MISTAKES: &[(&str, &str, &str, &str)] = &[
    ("an argument of any type", "  Γ ⊢ b : τ\n  --- TermApp", "  Γ ⊢ b : τ'\n  --- TermApp", "preservation"),
    ("branches of two types", "  Γ ⊢ c : τ\n", "  Γ ⊢ c : σ\n", "preservation"),
    ("a condition of any type", "  Γ ⊢ a : Bool\n", "  Γ ⊢ a : σ\n", "progress"),
    ("a comparison that gives an Int", "a < b : Bool", "a < b : Int", "preservation"),
    ("a fixed point of another type", "⊢ a : τ\n  --- TermFix", "⊢ a : σ\n  --- TermFix", "preservation"),
    ("an arrow the wrong way", "λ(x : τ). a : τ → σ", "λ(x : τ). a : σ → τ", "preservation"),
    ("no value for pairs", "  | (v, w)\n", "", "progress"),
    ("no value for false", "  | false\n  | (v, w)", "  | (v, w)", "progress"),
    ("no context for arguments", "  | v E\n", "", "progress"),
    ("no context for snd", "  | snd E\n", "", "progress"),
    ("a context too many", "  | (v, E)\n", "  | (a, E)\n", "determinism"),
    ("projections swapped in typing", "fst a : τ", "fst a : σ", "preservation"),
    ("projections swapped in reduction", "snd (v, w) ↪ w", "snd (v, w) ↪ v", "preservation"),
    ("a binding lost in reduction", "↪ b[v/x]", "↪ b", "preservation"),
    ("a capture", "↪ a[v/x]\n", "↪ a[v/x]\n\n  --- RedInner\n  let x = v in let y = w in b ↪ let y = w in b[y/x]\n", "preservation"),
    ("a gap between two conditions", "where n ≥ m", "where n > m", "progress"),
    ("two conditions that overlap", "where n < m", "where n ≤ m", "determinism"),
    ("a subtraction that adds", "m = n₁ - n₂", "m = n₁ + n₂", "results"),
    ("an equation of the wrong type", "= π₂ ⟦a⟧", "= π₁ ⟦a⟧", "typing"),
    ("an equation that swaps operands", "= ⟦a⟧ - ⟦b⟧", "= ⟦b⟧ - ⟦a⟧", "results"),
    ("an equation that swaps branches", "then ⟦b⟧ else ⟦c⟧", "then ⟦c⟧ else ⟦b⟧", "results"),
    ("an equation that loses a binding", "= let x = ⟦a⟧ in ⟦b⟧", "= let y = ⟦a⟧ in ⟦b⟧", "typing"),
];

const VERIFY: &str = "verify --calculus pcf.calculus --stage pcf --random 1000";

#[test]
fn each_planted_mistake_is_caught_and_shrunk() {
    let missed = MISTAKES.iter().filter_map(|&(mistake, old, new, law)| {
        let ran = Folder::new()
            .with("pcf.calculus", changed(PCF, old, new))
            .run(&format!("{VERIFY} --law {law}"));
        let program = ran.output.lines().find(|it| it.contains("the program"));
        let is_caught = ran.exit == Some(1)
            && ran.output.contains("failed with seed")
            && program.is_some_and(|it| it.chars().count() < 100);
        (!is_caught).then(|| format!("{mistake}:\n{}{}", ran.output, ran.errors))
    });
    assert_eq!(Vec::from_iter(missed).join("\n"), "");
}

#[test]
fn a_binding_that_grammar_and_typing_disagree_on_is_refused() {
    for (old, new, complaint) in [
        ("@right @binds x in b", "@right", "TermLet types `b` with an entry for `x`"),
        (
            "@right @binds x in b",
            "@right @binds x in a, b",
            "TermLet types `a` with no entry for `x`",
        ),
        ("Γ, x : τ ⊢ b : σ", "Γ ⊢ b : σ", "TermLet types `b` with no entry for `x`"),
    ] {
        Folder::new().with("pcf.calculus", changed(PCF, old, new)).run(VERIFY).fails(1, complaint);
    }
}

#[test]
fn the_right_definitions_hold_and_are_covered() {
    let others = ["pcf-not", "references", "records", "ml", "procedures", "variants", "lists"];
    for (stage, count) in others.map(|it| (it, 200)).into_iter().chain([("pcf", 1000)]) {
        let report = Folder::new()
            .run(&format!("verify --calculus {stage}.calculus --stage {stage} --random {count}"))
            .succeeds();
        assert!(
            report.contains("progress      held") && report.contains("preservation  held"),
            "{report}"
        );
        assert!(report.ends_with(&format!("every rule of {stage} was reached\n")), "{report}");
    }
}

#[test]
fn a_rule_that_no_test_reaches_is_listed() {
    let folder = Folder::new().with(
        "pcf.calculus",
        changed(PCF, "  --- RedFst", "  --- RedNever\n  fst true ↪ true\n\n  --- RedFst"),
    );
    let report = folder
        .run("verify --calculus pcf.calculus --stage pcf --random 200 --law progress")
        .succeeds();
    assert!(report.ends_with("rules of pcf that no test reached: RedNever\n"), "{report}");
}

/// The calculus, the text that is changed, and the law that then fails.
#[rustfmt::skip]
const IN_THE_OTHERS: &[(&str, &str, &str, &str)] = &[
    ("references", "  Γ ⊢ b : τ\n  --- TermWrite", "  Γ ⊢ b : σ\n  --- TermWrite", "preservation"),
    ("records", "  σ₁ <: τ₁\n", "  τ₁ <: σ₁\n", "preservation"),
    ("records", "  ρ <: τ  ", "  τ <: ρ  ", "preservation"),
    ("ml", "generalizes τ in Γ", "generalizes τ in ∅", "preservation"),
    ("procedures", "⊢ b : τ\n  --- T-Assign", "⊢ b : σ\n  --- T-Assign", "preservation"),
    ("procedures", "v(w, …, E, b, …)", "v(E, b, …)", "progress"),
    ("procedures", "⟼ E[unit]", "⟼ E[v]", "preservation"),
    ("variants", "  σ₁ <: τ₁\n", "  τ₁ <: σ₁\n", "preservation"),
    ("variants", "  ρ <: σ …\n", "", "preservation"),
    ("variants", "  τ <: ρ …\n", "", "preservation"),
    ("variants", "{k = w, …, l = v, k' = w', …}.l", "{k = v, k' = w', …}.l", "preservation"),
    ("variants", "h' | …] : σ ↪", "h' | …] : τ ↪", "progress"),
    ("lists", "⊢ b : τ list\n  --- Cons", "⊢ b : ρ list\n  --- Cons", "preservation"),
    ("lists", "generalizes τ in Γ", "generalizes τ in ∅", "preservation"),
    ("lists", "c[v/x, w/y]", "c[w/x, v/y]", "preservation"),
    ("lists", "x : τ₁ ⊢ a : τ₂", "x : τ₁ ⊢ a : τ₃", "preservation"),
];

#[test]
fn mistakes_in_the_textbook_calculi_are_caught() {
    let missed = IN_THE_OTHERS.iter().filter_map(|&(stage, old, new, law)| {
        let name = format!("{stage}.calculus");
        let text = std::fs::read_to_string(format!("{ROOT}/examples/calculi/{name}")).unwrap();
        let line = format!("verify --calculus {name} --stage {stage} --random 1000 --law {law}");
        let ran = Folder::new().with(&name, changed(&text, old, new)).run(&line);
        let is_caught = ran.exit == Some(1) && ran.output.contains("failed with seed");
        (!is_caught).then(|| format!("{stage}, {old}: {ran:?}"))
    });
    assert_eq!(Vec::from_iter(missed).join("\n"), "");
}

#[test]
fn the_command_that_a_failure_gives_finds_it_again() {
    let folder = Folder::new().with("my pcf.calculus", changed(PCF, "  | v E\n", ""));
    let line = "verify --calculus 'my pcf.calculus' --stage pcf --random 1000 --law progress";
    let found = folder.run(line).output;
    let (_, again) = found.split_once("to find it again  fthc ").expect(&found);
    assert_eq!(folder.run(again).output, found);
}
