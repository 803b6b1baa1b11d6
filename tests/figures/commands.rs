//! What the figures promise beyond their golden files: layout, limits and refusals.

use crate::support::*;
use std::process::Command;

const APPLY: &str = "examples/apply.fth";

fn figure(line: &str) -> Ran {
    fthc(&["figure"].into_iter().chain(line.split(' ')).collect::<Vec<_>>())
}

#[test]
fn every_stage_has_every_figure_and_no_fragment_loads_a_package() {
    for stage in ["fth", "ft", "fcc-flat", "fcc", "ft-flat", "untyped"] {
        let mut lines = ["grammar", "rules"].map(String::from).to_vec();
        lines.extend(["trace", "reductions"].map(|kind| format!("{kind} {APPLY} --def=absurdly")));
        lines.extend((stage != "untyped").then(|| format!("derivation {APPLY}")));
        for line in lines.iter().map(|line| format!("{line} --stage={stage}")) {
            let tex = figure(&line).succeeds();
            assert!(tex.contains("\\begin{fthc") && !tex.contains("ackage"), "{line}");
            let text = figure(&format!("{line} --format=text --ascii")).succeeds();
            assert!(text.is_ascii() && !text.contains('?'), "{line}: {text}");
        }
    }
}

#[test]
fn lines_break_by_their_typeset_width() {
    let lines = |name: &str| {
        let term = format!("λ{name}. {}", [name; 12].join(" "));
        let tex = fthc(&["-e", &term, "--from=untyped", "--format=latex", "--width=60"]).succeeds();
        tex.matches("\\fthcline").count()
    };
    // The macros for `αω` are the longest of the three.
    assert_eq!([lines("iii"), lines("αω"), lines("mmm")], [1, 1, 3]);
}

#[test]
fn a_deep_derivation_is_split_and_loses_no_step() {
    let term = (1..=300).fold("0".to_string(), |rest, number| format!("({number} + {rest})"));
    let tex = fthc(&["figure", "derivation", "-e", &term]).succeeds();
    assert_eq!(tex.matches("\\fthcinfer").count(), 601);
    // Each tree but the root's is a premise once.
    assert_eq!(tex.matches("\\fthctree").count(), tex.matches("\\fthcleaf").count() + 1);
    let levels = tex.lines().map(|line| (line.len() - line.trim_start().len()) / 2);
    assert!(levels.max() < Some(20), "TeX cannot nest so deeply");
}

#[test]
fn a_subderivation_that_is_needed_twice_is_drawn_once() {
    let half = "if true then 1 + 2 else 3 * 4";
    let tex = fthc(&["figure", "derivation", "-e", &format!("({half}, {half})"), "--width=60"]);
    assert_eq!(tex.succeeds().matches("{TermIf}").count(), 1);
}

#[test]
fn no_width_makes_every_judgment_repeat_a_long_context() {
    let binders: Vec<String> = (0..600).map(|number| format!("(x{number} : Int)")).collect();
    let arguments = ["figure", "derivation", "--format=text", "--width=4000000000"];
    let text = fthc_on(format!("λ{}. 1", binders.join(" ")), &arguments).succeeds();
    assert!(text.contains("\nΓ₁ = x0 : Int, "));
}

#[test]
fn a_trace_ends_at_an_error_or_where_it_is_told_to() {
    let trace = |term, steps| {
        fthc(&["figure", "trace", "--from=untyped", "--format=text", "-e", term, steps]).succeeds()
    };
    assert!(trace("(λx. fst x) true", "--steps=9").ends_with(" error\n"));
    let endless = trace("(λx. x x) λx. x x", "--steps=2");
    assert_eq!((endless.lines().count(), endless.lines().last()), (4, Some("RedApp ↪ …")));
}

#[test]
fn a_figure_that_is_too_large_is_a_limit() {
    let draw = |kind, term: &str| fthc_on(term, &["figure", kind, "--from=untyped"]);
    draw("trace", "(λx. x x) λx. x x").fails(3, "--steps");
    draw("reductions", "(λx. x x x) λx. x x x").fails(3, "--max-terms");
    let sum = vec!["1"; 30_000].join(" + ");
    fthc_on(sum, &["figure", "derivation"]).fails(3, "too large to draw");
}

#[test]
fn a_figure_that_does_not_exist_is_bad_usage() {
    figure(&format!("derivation {APPLY} --stage=untyped")).fails(2, "no typing derivation");
    figure(&format!("derivation {APPLY} --def=Eq")).fails(2, "only a `def` or a `lemma`");
    figure(&format!("derivation {APPLY} --def=nothing")).fails(2, "`nothing`");
    figure("pass nothing").fails(2, "there is no pass");
    figure("rules --format=dot").fails(2, "DOT");
    figure("rules --format=text --standalone").fails(2, "--format=latex");
    figure("style -o fthc.pdf").fails(2, "makes no PDF");
    fthc(&["eval", "-e", "1", "--quiet", "-o", "one.pdf"]).fails(2, "makes no PDF");
}

#[test]
fn a_pdf_without_tex_says_so_and_writes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_fthc"));
    command.args(["figure", "rules", "-o", "rules.pdf"]).env("PATH", folder.path());
    run(command.current_dir(&folder), "").fails(2, "there is no TeX on the path");
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn the_pipeline_has_every_pass() {
    let dot = figure("pipeline --format=dot").succeeds();
    let registry = registry::standard();
    assert_eq!(dot.matches(" -> ").count(), registry.passes().count());
    assert!(registry.passes().all(|pass| dot.contains(&format!("\"{pass}\""))));
}

#[test]
fn ascii_tells_the_top_type_from_the_true_proposition() {
    let rules = figure("rules --stage=fcc --format=text --ascii").succeeds();
    assert!(
        rules.contains("Gamma |- tau |> Top\n") && rules.contains("Gamma |- True\n"),
        "{rules}"
    );
    let grammar = figure("grammar --stage=fcc --format=text --ascii").succeeds();
    assert!(grammar.contains("|  Top  |") && grammar.contains("::= True  |"), "{grammar}");
}
