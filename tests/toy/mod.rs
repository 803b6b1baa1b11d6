//! A calculus that lives only here, with its own tokens, tree, checker and stepper. It joins by
//! one line, and every command then serves it. `docs/architecture.md` walks through it.

mod calculus;
mod pass;
mod reduce;
mod syntax;
mod typing;

use manager::Registry;

const SOURCE: &str = "val one ≔ succ zero\nval main ≔ when (null one) ≫ zero or (succ one)\n";

fn registry() -> Registry {
    let mut registry = registry::standard();
    pass::register(&mut registry);
    registry
}

/// The exit code, the output and the errors of a command line.
fn run(registry: &Registry, line: &str, input: &str) -> (u8, String, String) {
    fthc::run_with(registry, &Vec::from_iter(line.split(' ')), input.as_bytes())
}

#[track_caller]
fn output(line: &str, input: &str) -> String {
    let (exit, output, errors) = run(&registry(), &format!("{line} --from=toy"), input);
    // The toy gives its signs no LaTeX, of which a figure warns.
    let others = Vec::from_iter(errors.lines().filter(|it| !it.contains("has no `@latex`")));
    assert_eq!((exit, others), (0, vec![]), "{output}");
    output
}

#[test]
fn it_is_checked() {
    assert_eq!(output("check", SOURCE), "");
    let (exit, _, errors) = run(&registry(), "check --from=toy", "val a ≔ succ yes\nval b ≔ (");
    assert_eq!(exit, 1);
    assert!(
        errors.contains("`succ` cannot take [Flag]") && errors.contains("expected a term"),
        "{errors}"
    );
}

#[test]
fn it_is_translated_by_its_pass() {
    let image = "def one = 0 + 1\ndef main = if one == 0 then 0 else one + 1\n";
    assert_eq!(output("--emit=untyped", SOURCE), image);
    assert_eq!(output("--emit=all", SOURCE), format!("-- toy\n{SOURCE}\n-- untyped\n{image}"));
    assert_eq!(output("eval --stage=untyped", SOURCE), "2\n");
    assert_eq!(output("--emit=toy --ascii --def=one", SOURCE), "val one := succ zero\n");
}

#[test]
fn it_has_json_and_latex() {
    let json = |line| serde_json::from_str::<serde_json::Value>(&output(line, SOURCE)).unwrap();
    let one = serde_json::json!({"succ": [{"zero": []}]});
    assert_eq!(json("--emit=toy --format=json")["stages"][0]["declarations"][0]["term"], one);
    assert_eq!(json("eval --format=json")["result"]["term"]["succ"][0], one);
    let latex = output("--emit=toy --def=main --format=latex", SOURCE);
    assert!(latex.is_ascii() && latex.contains(r"\fthcKeyword{when}"), "{latex}");
}

#[test]
fn it_is_formatted_with_its_comments() {
    let written =
        "-- first\nval   one:=succ ((zero))  -- last\n\n\nval a := when yes {- why -} >> no or no";
    let formatted =
        "-- first\nval one ≔ succ zero -- last\n\nval a ≔ when yes {- why -} ≫ no or no\n";
    assert_eq!(output("fmt", written), formatted);
}

#[test]
fn it_is_traced() {
    let trace = "when (null ⟦one⟧) ≫ zero or (succ one)\n  ↪ RedVal\n\
                 when (⟦null (succ zero)⟧) ≫ zero or (succ one)\n  ↪ RedNull\n\
                 ⟦when no ≫ zero or (succ one)⟧\n  ↪ RedWhen\n\
                 succ ⟦one⟧\n  ↪ RedVal\nsucc (succ zero)\n";
    assert_eq!(output("eval --trace", SOURCE), trace);
    assert_eq!(run(&registry(), "eval --from=toy --fuel=3", SOURCE).0, 3);
}

#[test]
fn it_has_figures() {
    let derivation = "Succ: ∅ ⊢ succ zero : Nat\n  Zero: ∅ ⊢ zero : Nat\n";
    assert_eq!(output("figure derivation --def=one --format=text", SOURCE), derivation);
    assert_eq!(output("figure derivation", SOURCE).matches(r"\fthcinfer").count(), 6);
    // Either `one` may unfold first: 3 × 2 terms keep the `when`, and 2 have lost it.
    let graph = output("figure reductions --format=dot", SOURCE);
    assert_eq!(
        (graph.matches(" -> ").count(), graph.matches("RedWhen").count()),
        (10, 2),
        "{graph}"
    );
    assert!(output("figure reductions", SOURCE).contains(r"\begin{fthcgraph}"));
    assert!(output("figure trace", SOURCE).contains(r"\fthcRedex"));
}

#[test]
fn an_ability_that_it_lacks_is_refused() {
    let (exit, _, errors) = run(&registry(), "figure rules --stage=toy", "");
    assert!(exit == 2 && errors.contains("toy has no such figure"), "{errors}");
}

#[test]
fn it_has_a_repl() {
    let script =
        "val two ≔\n  succ (succ zero)\nnull two\n:emit untyped two\n:stage untyped\ntwo\n";
    assert_eq!(output("repl", script), "val two ≔ succ (succ zero)\nno\ndef two = 0 + 1 + 1\n2\n");
}

#[test]
fn it_is_woven() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("two.toy"), SOURCE).unwrap();
    let weave = |text: &str| {
        let paper = folder.path().join("paper.tex");
        std::fs::write(&paper, format!("\\fthcsource{{two.toy}}\n{text}")).unwrap();
        fthc::run_with(&registry(), &["weave", paper.to_str().unwrap()], b"")
    };
    let uses = r"\begin{fthcprogram}val two := succ one\end{fthcprogram} \fthcquote{null two}
        \fthcquote[--eval --emit=untyped]{succ two} \fthcfigure{derivation --def two}";
    let (exit, _, errors) = weave(uses);
    assert!(exit == 0 && errors.starts_with("warning: `≔` has no `@latex`"), "{errors}");
    let woven = std::fs::read_to_string(folder.path().join("paper.fthc.tex")).unwrap();
    for part in [r"\fthcKeyword{null}~\fthcVar{two}", r"\fthcNumber{3}", r"\fthcRuleName{Succ}"] {
        assert!(woven.contains(part), "{woven}");
    }
    let (exit, _, errors) = weave(r"\fthcquote{succ yes}");
    assert!(exit == 1 && errors.contains("paper.tex:2:"), "{errors}");
}

#[test]
fn it_has_golden_cases() {
    let folder = tempfile::tempdir().unwrap();
    let manifest = "cases:\n  - name: two\n    args: [eval, two.toy, --stage=untyped]\n";
    std::fs::write(folder.path().join("cases.yaml"), manifest).unwrap();
    std::fs::write(folder.path().join("two.toy"), SOURCE).unwrap();
    let golden = |flags: &[&str]| {
        fthc::run_with(
            &registry(),
            &[&["golden", folder.path().to_str().unwrap()], flags].concat(),
            b"",
        )
        .0
    };
    assert_eq!([golden(&[]), golden(&["--bless"]), golden(&[])], [1, 0, 0]);
    assert_eq!(std::fs::read_to_string(folder.path().join("two.stdout")).unwrap(), "2\n");
}

#[test]
fn the_laws_that_it_claims_are_tested_and_the_others_say_that_they_are_not() {
    let report = output("verify", SOURCE);
    for line in report.lines() {
        let is_claimed =
            ["confluence", "soundness", "results"].iter().any(|it| line.starts_with(it));
        assert!(
            line.contains(if is_claimed { " held: " } else { " does not apply: " }),
            "{report}"
        );
    }
    assert_eq!(report.lines().count(), 12);

    let (mut registry, hunt) = (registry(), "verify --random=100 --stage=toy --law=results");
    assert_eq!(run(&registry, hunt, "").1, "results  held: 100 translations in 100 programs\n");
    registry.add_pass(pass::pass(2));
    let (exit, report, _) = run(&registry, hunt, "");
    assert!(exit == 1 && report.contains("count changes the result"), "{report}");
    assert!(report.contains("the program       succ zero\n"), "{report}");
}
