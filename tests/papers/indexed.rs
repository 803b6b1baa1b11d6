//! `indexed`, `index` and `unindex`.

use super::*;

const APPLY: &str = include_str!("../../examples/indexed/apply.ilam");
const OMEGA: &str = include_str!("../../examples/indexed/omega.ilam");

#[test]
fn a_step_lowers_its_reduct_and_costs_one_at_each_node_above() {
    for (program, end) in [
        (APPLY, "(e^3 f^4)^4"),
        (OMEGA, "((λ^0 x. (x^0 x^0)^0) (λ^0 x. (x^0 x^0)^0))^0"),
        ("((λ^9 x. (x^2, x^7)^8) y^5)^7", "(y^2, y^5)^6"),
        ("π₁^4 (x^9, y^9)^3", "x^2"),
        (r"\^2 z. (snd^4 (x^9, y^9)^8, z^5)^6", "λ^1 z. (y^3, z^5)^5"),
        // Nothing reduces at an index 0, or under one.
        ("((λ^0 x. x^5) y^5)^5", "((λ^0 x. x^5) y^5)^5"),
        ("λ^0 z. π₁^4 (x^9, y^9)^3", "λ^0 z. π₁^4 (x^9, y^9)^3"),
        // The root pays for the leftmost step, and then has nothing left.
        ("(π₁^2 (x^2, y^2)^2, π₂^2 (x^2, y^2)^2)^1", "(x^1, π₂^2 (x^2, y^2)^2)^0"),
        ("((λ^2 x. λ^2 y. x^2) y^2)^2", "λ^1 y₁. y^1"),
        ("def i = λ^9 x. x^4\ndef j = (i^7, i^2)^8\ndef main = j^6", "(λ^6 x. x^4, λ^2 x. x^2)^6"),
    ] {
        assert_eq!(result("indexed", "", program), end);
        reads_back("indexed", program);
    }
    assert_eq!(
        rules("indexed", "π₂^3 (x^3, π₁^3 (((λ^3 x. x^3) y^3)^3, y^3)^3)^3"),
        "RedSnd RedFst RedApp"
    );
}

#[test]
fn an_error_is_one_at_any_indices_and_no_index_is_negative() {
    on("indexed", "eval", "λ^0 z. ((x^1, x^1)^0 y^1)^0").fails(1, "run-time error");
    on("indexed", "eval", "π₁^2 (λ^2 y. y^1)").fails(1, "run-time error");
    on("indexed", "check", "x^(-1)").fails(1, "natural number");
    on("indexed", "check", "(x^1 y)^1").fails(1, "`^`");
}

#[test]
fn index_and_unindex_undo_each_other() {
    let source = "assume z\ndef swap = λp. (π₂ p, π₁ p)\ndef main = let q = (z, w) in swap q";
    let image = on("untyped", "--emit indexed --index 3", source).succeeds();
    assert_eq!(
        image,
        "def swap = λ^3 p. (π₂^3 p^3, π₁^3 p^3)^3\ndef main = ((λ^3 q. (swap^3 q^3)^3) (z^3, w^3)^3)^3\n"
    );
    let back = on("indexed", "--emit untyped", &image).succeeds();
    assert_eq!(back, "def swap = λp. (π₂ p, π₁ p)\ndef main = (λq. swap q) (z, w)\n");
    assert_eq!(result("untyped", "--stage indexed", source), "(w^97, z^97)^96");
    on("untyped", "--emit indexed", "λx. 1").fails(1, "only variables, functions and pairs");
    on("untyped", "--emit indexed --set index=-1", "λx. x").fails(1, "natural number");
    assert!(!on("untyped", "--emit all", "λx. x").succeeds().contains('^'));
}

#[test]
fn figures_raise_the_indices() {
    let rules = fthc(&["figure", "rules", "--stage", "indexed"]).succeeds();
    assert!(rules.contains(r"{}^{\fthcVar{k}}") && rules.contains(r"{\rfloor}_{\fthcVar{m}}"));
    let grammar = fthc(&["figure", "grammar", "--stage", "indexed", "--format", "text"]).succeeds();
    assert!(grammar.contains("λ^k x. e") && !grammar.contains("λx. a"), "{grammar}");
}

#[test]
fn long_programs_and_runs_end() {
    let lines = (1..2000).map(|it| format!("def d{it} = π₁^9 d{}^9\n", it - 1));
    let chain = format!("def d0 = y^9\n{}def main = d1999^8", String::from_iter(lines));
    assert_eq!(result("indexed", "", &chain).matches("π₁^8").count(), 1999);
    let nested = "λ^5 x. ".repeat(2000) + "((λ^5 y. y^5) x^5)^5";
    assert_eq!(result("indexed", "", &nested), "λ^4 x. ".repeat(2000) + "x^4");
    let long = OMEGA.replace("^3", "^20000");
    assert_eq!(result("indexed", "", &long), result("indexed", "", OMEGA));
    on("indexed", "eval --fuel 500", &long).fails(3, "fuel");
}

#[test]
fn the_laws_hold_of_terms_that_step_and_run_out() {
    laws_hold("indexed", 60);
    let runs = random_runs("indexed", 200);
    let share = |word| runs.iter().filter(|it| it.1.contains(word)).count() / 2;
    let shares = ["RedApp", "RedFst", "RedSnd", "^0"].map(share);
    println!("in percent: {shares:?}");
    assert!(shares[0] >= 40 && shares.iter().all(|&it| it >= 5), "{shares:?}");
}

#[test]
fn each_law_catches_a_mistake() {
    let (one_less, two_less) =
        ("pay((e f)^k) = (e f)^j        where j = k - 1", "pay((e f)^k) = (e f)^0");
    for (law, mistake) in [
        ("lowering", ("x^j[f/x] = ⌊f⌋_j", "x^j[f/x] = f")),
        ("termination", ("pay(λ^k x. e) = λ^j x. e", "pay(λ^k x. e) = λ^k x. e")),
        ("forward", ("↪ ⌊e₂⌋_m", "↪ ⌊e₁⌋_m")),
        ("backward", ("  | (e □)^k\n", "")),
        ("fuel", (one_less, two_less)),
        ("monotony", ("where root(e) > 0", "where root(e) > 1")),
    ] {
        is_caught("indexed", law, mistake);
    }
}
