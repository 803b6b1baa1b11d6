//! `fthc eval` as users run it.

use crate::cases::programs_in;
use crate::programs::*;
use crate::support::*;
use fcc::elaborate::Reading;
use fcc::syntax::{Stage, Store};
use std::collections::BTreeMap;

const STRATEGIES: [&str; 5] = ["normal", "weak", "cbv", "parallel", "random"];
const OMEGA: &str = "(λx. x x) (λx. x x)";

const CHURCH: &str = "
    def two = λs z. s (s z)
    def five = λs z. s (s (s (s (s z))))
    def times = λa b s z. a (b s) z
    def ten = times two five
    def many = times ten (times ten (times ten (times ten ten)))
";

/// Runs a program without checking it. `options` are separated by spaces.
fn eval(program: &str, options: &str) -> Ran {
    let words: Vec<&str> =
        ["eval", "--no-check"].into_iter().chain(options.split_whitespace()).collect();
    fthc_on(program, &words)
}

/// The result, on which `eval` and the last line of its trace must agree.
#[track_caller]
fn value(program: &str, options: &str) -> String {
    let result = eval(program, options).succeeds();
    let trace = eval(program, &format!("{options} --trace")).succeeds();
    assert!(format!("\n{trace}").ends_with(&format!("\n{result}")), "{result} ends not\n{trace}");
    result.trim_end().to_string()
}

#[test]
fn each_main_has_its_stated_value_at_every_stage() {
    let mut compared = 0;
    for path in programs_in("golden/accept") {
        let source = std::fs::read_to_string(&path).unwrap();
        let Some(stated) = source.lines().find_map(|line| line.strip_prefix("-- main: ")) else {
            assert!(!source.contains("def main"), "{path:?} does not state its value");
            continue;
        };
        let starts_at_fth = path.extension().unwrap() == "fth";
        for stage in Stage::ALL.into_iter().filter(|&it| it != Stage::Fth || starts_at_fth) {
            for options in [&[][..], &["--hiding=drop", "--boxing=pair"], &["--boxing=thunk"]] {
                let command = ["eval", path.to_str().unwrap(), "--stage", stage.name()];
                let found = fthc(&[&command, options].concat()).succeeds();
                assert_eq!(found.trim_end(), stated, "{path:?} at {stage} with {options:?}");
                compared += 1;
            }
        }
    }
    assert!(compared >= 150, "{compared}");
}

#[test]
fn bare_terms_have_their_stated_normal_forms() {
    let cases: Vec<BTreeMap<String, serde_yaml::Value>> =
        serde_yaml::from_str(include_str!("data/terms.yaml")).unwrap();
    let canonical = |text: &str| {
        let mut store = Store::new();
        let program = load(&mut store, text, Reading::bare(Stage::Fth));
        nameless(&store, &program)
    };
    for case in cases {
        let term = case["fth"].as_str().unwrap();
        if case.contains_key("error") {
            eval(term, "").fails(1, "run-time error");
            continue;
        }
        for (key, options) in [
            ("normal-fth", ""),
            ("normal-fth", "--strategy=parallel"),
            ("normal-fth", "--strategy=random --seed=7"),
            ("normal-dropped", "--stage=ft --hiding=drop"),
        ] {
            let found = value(term, options);
            assert_eq!(
                canonical(&found),
                canonical(case[key].as_str().unwrap()),
                "{term}: {found}"
            );
        }
    }
}

#[test]
fn each_strategy_reduces_where_it_should() {
    for (term, results) in [
        ("λx. 1 + 1", ["λx. 2", "λx. 1 + 1", "λx. 1 + 1"]),
        ("f (1 + 1, inl (2 * 2))", ["f (2, inl 4)"; 3]),
        ("(λx y. x) (1 + 1)", ["λy. 2", "λy. 1 + 1", "λy. 2"]),
        ("let x = 1 < 2 in λy. x", ["λy. true", "λy. 1 < 2", "λy. true"]),
        (
            "if c then 1 - 2 else 0",
            ["if c then (-1) else 0", "if c then (-1) else 0", "if c then 1 - 2 else 0"],
        ),
        ("δ(w, φ. (1 + 1, hide φ in 1 + 1))", ["δ(w, φ. (1 + 1, hide φ in 2))"; 3]),
        ("def k = 1 def main = (k, λx. k)", ["(1, λx. 1)", "(1, λx. k)", "(1, λx. k)"]),
        ("λy. (λx y. x) y", ["λy y1. y", "λy. (λx y. x) y", "λy. (λx y. x) y"]),
    ] {
        let [full, weak, strict] = results;
        for (strategy, expected) in STRATEGIES.into_iter().zip([full, weak, strict, full, full]) {
            let found = value(term, &format!("--strategy={strategy}"));
            assert_eq!(found, expected, "{term} under {strategy}");
        }
    }
}

#[test]
fn substitution_hides_the_guard_innermost_first_and_only_in_fth() {
    let term = "(λx. δ(v, φ. δ(w, ψ. (x, hide φ in x)))) (1 + 1)";
    assert_eq!(value(term, ""), "δ(v, φ. δ(w, ψ. (hide ψ, φ in 2, hide φ, ψ in 2)))");
    assert_eq!(value(term, "--stage=ft --hiding=drop"), "δ(v, φ. δ(w, ψ. (1 + 1, 1 + 1)))");
    let case = "case inl (1 + 1) of { inl x → δ(w, φ. x) | inr y → y }";
    assert_eq!(value(case, ""), "δ(w, φ. hide φ in 2)");
    assert_eq!(value("(λx. δ(⋄, φ. δ(w, ψ. x))) b", ""), "δ(w, ψ. hide ψ in b)");
    assert_eq!(value("def k = 1 def main = δ(w, φ. k)", ""), "δ(w, φ. k)");
}

#[test]
fn a_blocked_copy_of_a_shared_argument_stays_unreduced() {
    assert_eq!(value("(λx. (x, ∂ x)) (1 + 1)", "--from=fcc"), "(2, ∂ 1 + 1)");
    // Here the argument takes long enough for the collector to run.
    let program = format!("{CHURCH} def main = (λx. (x, ∂ x)) (many (λn. n + 1) 0)");
    assert_eq!(eval(&program, "--from=fcc").succeeds(), "(100000, ∂ many (λn. n + 1) 0)\n");
}

#[test]
fn a_trace_marks_the_one_copy_that_it_contracts() {
    let trace = eval("(λx. (x, x)) (1 + 1)", "--trace --ascii").succeeds();
    let lines = [
        r"[[(\x. (x, x)) (1 + 1)]]",
        "  ~> RedApp",
        "([[1 + 1]], 1 + 1)",
        "  ~> RedArith",
        "(2, [[1 + 1]])",
        "  ~> RedArith",
        "(2, 2)",
    ];
    assert_eq!(trace.lines().collect::<Vec<_>>(), lines);
}

#[test]
fn the_random_strategy_depends_on_its_seed_alone() {
    let run = |seed| {
        let options = format!("--from=ft --strategy=random --seed={seed}");
        eval("(λx. δ(y, φ. x)) ((λz. z) b)", &options).succeeds()
    };
    let results: Vec<String> = (0..8).map(run).collect();
    assert_eq!(results, (0..8).map(run).collect::<Vec<_>>());
    assert!(results.iter().any(|it| it == "δ(y, φ. b)\n"));
    assert!(results.iter().any(|it| it == "δ(y, φ. (λz. z) b)\n"));
}

#[test]
fn every_mismatch_is_an_error_under_every_strategy() {
    for (stage, term, culprit) in [
        ("fth", "π₁ true", "`true` is a boolean"),
        ("fth", "1 2", "`1` is an integer"),
        ("fth", "δ(λx. x, φ. b)", "`λx. x` is a function"),
        ("fth", "x + ()", "`()` is the unit value"),
        ("fth", "1 < inl 2", "`inl 2` is an injection"),
        ("fth", "absurd ⋄", "`⋄` is a witness"),
        ("fth", "if (1, 2) then a else b", "`(1, 2)` is a pair"),
        ("fth", "case 1 of { inl x → x | inr y → y }", "`case` needs an injection"),
        ("fcc", "(∂ a) b", "`∂ a` is a delayed term"),
        ("fcc", "1 ♦", "`♦` needs a delayed term"),
        ("fcc-flat", "(λx. a) ♭ b", "needs a ♭ function"),
        ("ft-flat", "(λ♭x. a) b", "is a ♭ function"),
    ] {
        for strategy in STRATEGIES {
            let errors = eval(term, &format!("--from={stage} --strategy={strategy}"))
                .fails(1, &format!("run-time error in `{term}`"));
            assert!(errors.contains(culprit) && !errors.contains("erase"), "{errors}");
        }
    }
}

#[test]
fn an_error_counts_only_where_the_strategy_reaches() {
    assert_eq!(value("λw. δ(w, φ. π₁ true)", ""), "λw. δ(w, φ. π₁ true)");
    eval("λw. δ(w, φ. hide φ in π₁ true)", "").fails(1, "`π₁ true`");
    assert_eq!(value("λx. π₁ true", "--strategy=weak"), "λx. π₁ true");
    assert_eq!(value("(λx. 1) (π₁ true)", ""), "1");
    eval("(λx. 1) (π₁ true)", "--strategy=cbv").fails(1, "`π₁ true`");
    assert_eq!(value("if c then 1 2 else 3", "--strategy=cbv"), "if c then 1 2 else 3");
    eval("if c then 1 2 else 3", "--strategy=weak").fails(1, "`1 2`");
    eval(&format!("(π₁ true, {OMEGA})"), "").fails(1, "`π₁ true`");
}

#[test]
fn an_error_under_an_erased_guard_is_explained() {
    assert_eq!(value("∂ π₁ true", "--from=fcc --stage=untyped"), "λ_. π₁ true");
    for options in ["--strategy=normal", "--strategy=normal --trace", "--strategy=parallel"] {
        let options = format!("--from=fcc --stage=untyped {options}");
        eval("∂ λx. π₁ true", &options).fails(1, "--strategy=weak");
        assert!(!eval("(∂ 1, π₁ true)", &options).fails(1, "π₁ true").contains("erase"));
    }
    assert!(!eval("λ_. π₁ true", "--from=untyped").fails(1, "π₁ true").contains("erase"));
}

#[test]
fn an_error_in_a_huge_term_is_clipped() {
    let program = format!("{CHURCH} def main = many (λk x. k (x, x)) (λp. p + 1) 0");
    assert!(eval(&program, "").fails(1, "is a pair").len() < 3_000);
}

#[test]
fn limits_end_a_run_and_name_their_flags() {
    for strategy in STRATEGIES {
        let options = |rest| format!("--strategy={strategy} {rest}");
        eval(OMEGA, &options("--fuel=1000")).fails(3, "--fuel");
        let doubling = format!("let d = λx. (x, x) in {}0{}", "d (".repeat(40), ")".repeat(40));
        eval(&doubling, &options("--max-size=2000")).fails(3, "--max-size");
        eval("9223372036854775807 + 1", &options("")).fails(3, "Int overflow");
        assert_eq!(value("1 + 2 + 3", &options("--fuel=2")), "6");
        eval("1 + 2 + 3", &options("--fuel=1")).fails(3, "after 1 step");
    }
    eval("(λx. x x x) (λx. x x x)", "--max-size=100000").fails(3, "pending work");
    assert_eq!(eval(OMEGA, "--trace").output.matches("RedApp").count(), 10_000);
    assert_eq!(value("(0 - 9223372036854775807) * 1", ""), "(-9223372036854775807)");
}

#[test]
fn statistics_count_the_tree_and_the_blocked_redexes() {
    let term = "δ(v, φ. (1 + 1, δ(w, ψ. (2 + 2, hide φ in let x = 3 in x))))";
    for strategy in ["normal", "parallel"] {
        let ran = eval(term, &format!("--stats --quiet --strategy={strategy}"));
        let counts = "steps: 0\nsize: 17\nblocked: 3\n  by φ: 2\n  by ψ: 2\n";
        assert_eq!(ran.errors, format!("strategy: {strategy}\n{counts}"));
        assert_eq!(ran.succeeds(), "");
    }
    assert!(eval("∂ ∂ 1 + 1", "--from=fcc --stats").errors.ends_with("blocked: 1\n  by ∂: 1\n"));
}

#[test]
fn large_normal_forms_are_built_within_the_default_limits() {
    let program = format!("{CHURCH} def main = times many (times ten five)");
    let ran = eval(&program, "--quiet --stats");
    assert!(ran.errors.contains("\nsize: 10000003\n"), "{}", ran.errors);
    eval(&program, "").fails(3, "--quiet");
}

#[test]
fn an_argument_is_evaluated_once() {
    let term = format!("let d = λx. x + x in {}1{}", "d (".repeat(60), ")".repeat(60));
    assert_eq!(eval(&term, "--fuel=200").succeeds(), format!("{}\n", 1_i64 << 60));
}

#[test]
fn a_long_run_needs_little_memory_although_it_has_guards() {
    let program = format!("{CHURCH} def main = many (λk x. δ(⋄, φ. k x)) (λx. x) 1");
    assert_eq!(eval(&program, "--max-size=1").succeeds(), "1\n");
}

#[test]
fn deep_terms_and_distant_variables_are_evaluated() {
    const DEPTH: usize = 100_000;
    let lets: String = (1..=DEPTH).map(|n| format!("let x{n} = x{} + 1 in ", n / 2)).collect();
    let uses: String = (1..=DEPTH).map(|n| format!(" + x{n}")).collect();
    let sum: u32 = (1..=DEPTH).map(|n| n.ilog2() + 1).sum();
    assert_eq!(eval(&format!("let x0 = 0 in {lets}0{uses}"), "").succeeds(), format!("{sum}\n"));

    let guarded = format!("(λx. {}x{}) (1 + 1)", "δ(w, φ. ".repeat(DEPTH), ")".repeat(DEPTH));
    for strategy in ["normal", "cbv"] {
        let ran = eval(&guarded, &format!("--quiet --stats --strategy={strategy}"));
        assert!(ran.errors.contains(&format!("steps: 2\nsize: {}\n", 3 * DEPTH + 1)), "{ran:?}");
    }
}

#[test]
fn what_to_run_is_chosen_or_refused() {
    let program = "assume c def one = 1 def main = one + one";
    assert_eq!(value(program, ""), "2");
    assert_eq!(value(program, "--def=one"), "1");
    assert_eq!(value(program, "- -e one+main"), "3");
    eval(program, "--def=c").fails(2, "not a definition");
    eval(program, "--def=two").fails(2, "does not define `two`");
    eval("def one = 1", "").fails(2, "does not define `main`");
    eval("1", "--from=fcc --stage=fth").fails(2, "no route");
}

#[test]
fn a_failed_run_leaves_its_output_file_alone() {
    let folder = tempfile::tempdir().unwrap();
    let run = |term| fthc_in(&folder, &["eval", "--no-check", "--trace", "-o", "out"], term);
    assert_eq!(run("1 + 1").succeeds(), "");
    run("(λx. x 1) 1").fails(1, "run-time error");
    let kept = std::fs::read_to_string(folder.path().join("out")).unwrap();
    assert_eq!(kept, "⟦1 + 1⟧\n  ↪ RedArith\n2\n");
}

#[test]
fn a_normal_form_is_typeset_as_the_term_that_it_is() {
    for format in ["--format=latex", "--standalone"] {
        let normal = fthc(&["eval", "-e", "λx. (1 + 2, x)", format]).succeeds();
        let written = fthc(&["-e", "λx. (3, x)", "--emit=fth", "--types=none", format]).succeeds();
        assert_eq!(normal, written);
    }
    fthc(&["eval", "-e", "1", "--format=latex", "--trace"]).fails(2, "fthc figure trace");
    fthc(&["eval", "-e", "1", "--format=json", "--standalone"]).fails(2, "--format=latex");
}
