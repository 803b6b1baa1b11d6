//! The main command, `check` and `passes`.

use crate::support::*;
use std::fs;

const APPLY: &str = "examples/apply.fth";

fn headings(output: &str) -> Vec<&str> {
    output.lines().filter_map(|line| line.strip_prefix("-- ")).collect()
}

#[test]
fn one_stage_has_no_heading_and_several_have_one_each() {
    assert!(headings(&fthc(&[APPLY, "--emit=fcc"]).succeeds()).is_empty());
    let all = fthc(&[APPLY]).succeeds();
    assert_eq!(headings(&all), ["fth", "ft", "fcc-flat", "fcc", "untyped"]);
    assert_eq!(headings(&fthc(&[APPLY, "--emit=fcc,ft,fcc"]).succeeds()), ["fcc", "ft"]);
}

#[test]
fn the_program_comes_from_a_file_a_term_or_standard_input() {
    assert_eq!(fthc_on("1 + 1", &["--emit=fth"]).succeeds(), "1 + 1 : Int\n");
    assert_eq!(fthc_on("1 + 1", &["-", "--emit=untyped"]).succeeds(), "1 + 1\n");
    assert_eq!(fthc(&["-e", "λx. x", "--emit=fth"]).succeeds(), "λx. x : ∀a. a → a\n");
    let in_scope = fthc(&[APPLY, "-e", "main + 1", "--emit=fcc"]).succeeds();
    assert_eq!(in_scope, "main + 1 : Int\n");
    fthc(&["-e", "def x = 1"]).fails(1, "expected a term");
    fthc(&["-e", ""]).fails(1, "expected a term");
}

#[test]
fn from_overrides_the_extension() {
    fthc(&[APPLY, "--from=fcc"]).fails(1, "belongs to fth, ft and ft-flat");
    fthc(&[APPLY, "--from=ft", "--emit=fcc"]).succeeds();
}

#[test]
fn def_selects_one_declaration() {
    let main = fthc(&[APPLY, "--def=absurdly", "--emit=untyped"]).succeeds();
    assert_eq!(main, "def absurdly = apply (λp. π₁ p) true\n");
    fthc(&[APPLY, "--def=missing"]).fails(2, "does not declare `missing`");
}

#[test]
fn impossible_requests_are_bad_usage() {
    fthc(&[APPLY, "--passes=erase"]).fails(2, "erase needs fcc or trellys, but the source is fth");
    fthc(&[APPLY, "--passes=hide-drop,unflatten"])
        .fails(2, "unflatten needs fcc-flat or ft-flat, but hide-drop gives ft");
    fthc(&[APPLY, "--passes=hide"]).fails(2, "there is no pass `hide`");
    fthc(&[APPLY, "--passes=hide-drop", "--emit=ft"]).fails(2, "cannot be used with");
    fthc(&[APPLY, "--emit=coq"]).fails(2, "there is no stage `coq`");
    fthc_on("1", &["--from=ft", "--emit=fth"]).fails(2, "no route leads from ft to fth");
    fthc(&["missing.fth"]).fails(2, "cannot read missing.fth");
}

#[test]
fn the_graph_records_each_pass_once() {
    let folder = tempfile::tempdir().unwrap();
    let graph = |name: &str| {
        let path = folder.path().join(name);
        fthc(&[APPLY, "--boxing=pair", "--graph", path.to_str().unwrap()]).succeeds();
        fs::read_to_string(path).unwrap()
    };
    let record: serde_json::Value = serde_json::from_str(&graph("run.json")).unwrap();
    let steps = record["passes"].as_array().unwrap();
    let names: Vec<_> = steps.iter().map(|step| step["pass"].as_str().unwrap()).collect();
    assert_eq!(names, ["hide-normalize", "hide-extrude", "encode-witnesses", "unflatten", "erase"]);
    assert_eq!(steps[3]["options"]["boxing"], "pair");
    assert_eq!(steps[3]["verdict"], "well-typed");
    assert_eq!(steps[3]["inputs"][0], steps[2]["output"]);
    assert_eq!(serde_yaml::from_str::<serde_json::Value>(&graph("run.yaml")).unwrap(), record);
    assert!(graph("run.dot").contains("3 -> 4 [ label = \"unflatten --boxing=pair\" ]"));
    fthc(&[APPLY, "--graph=run.png"]).fails(2, ".dot, .json or .yaml");
}

#[test]
fn times_go_to_standard_error() {
    let timed = fthc(&[APPLY, "--emit=ft", "--time-passes"]);
    assert!(timed.errors.contains("hide-extrude") && !timed.errors.contains("erase"));
    assert_eq!(timed.succeeds(), fthc(&[APPLY, "--emit=ft"]).succeeds());
}

#[test]
fn each_file_of_an_output_folder_reads_back_at_its_stage() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("out");
    assert_eq!(fthc(&[APPLY, "--types=full", "--out-dir", out.to_str().unwrap()]).succeeds(), "");
    let files = ["check", "apply.fth", "apply.ft", "apply.fccb", "apply.fcc", "apply.lam"];
    assert_eq!(fthc_in(&out, &files, "").succeeds(), "");
}

#[test]
fn a_failed_run_leaves_files_as_they_were() {
    let folder = tempfile::tempdir().unwrap();
    let contents = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    fs::write(folder.path().join("kept.fcc"), "1").unwrap();
    fthc_in(&folder, &["-e", "1 true", "-o", "kept.fcc"], "").fails(1, "cannot use this");
    fthc_in(&folder, &["-e", "2", "-o", "kept.fcc", "--graph=no/run.dot"], "")
        .fails(2, "cannot write");
    fthc_in(&folder, &["kept.fcc", "-o", "./kept.fcc"], "").fails(2, "would overwrite the source");
    fthc_in(&folder, &["kept.fcc", "--out-dir=."], "").fails(2, "would overwrite the source");
    assert_eq!(contents("kept.fcc"), "1");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn check_goes_on_after_a_file_fails() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("one.fth"), "first").unwrap();
    fs::write(folder.path().join("two.fth"), "second").unwrap();
    let errors = fthc_in(&folder, &["check", "one.fth", "two.fth"], "").fails(1, "`first`");
    assert!(errors.contains("`second`"));
}

#[test]
fn a_misspelt_or_misplaced_command_is_explained() {
    for words in [&["chek", "a.fth"][..], &["--ascii", "eval", "a.fth"], &["b.fth", "a.fth"]] {
        let errors = fthc(words).fails(2, "unexpected argument `a.fth`");
        assert!(errors.contains("a command comes before any option, and is check, eval"));
    }
}
