//! What passes, what fails, and what `--bless` does about it.

use super::{TWO_CASES, blessed, fails, passes, project};
use std::time::SystemTime;

#[test]
fn a_missing_expectation_fails_even_if_it_would_be_empty() {
    let project = project("cases: [{name: quiet, args: [check, one.fth]}]");
    fails(project.fthc("golden"), "golden/quiet.stdout is missing");
    assert_eq!(project.list("golden"), ["cases.yaml", "one.fth"]);
    passes(project.fthc("golden --bless"));
    assert_eq!(project.list("golden"), ["cases.yaml", "one.fth", "quiet.stdout"]);
    assert_eq!(passes(project.fthc("golden")), "1 passed, 0 failed\n");
}

#[test]
fn blessing_writes_only_what_changed() {
    let project = blessed(TWO_CASES);
    let unchanged = project.path("golden/two.stdout");
    let file = std::fs::File::options().write(true).open(&unchanged).unwrap();
    file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
    project.write("golden/one.fth", "def one = 11");
    fails(project.fthc("golden"), "  -def one = 1\n  +def one = 11\n");
    let report = passes(project.fthc("golden --bless"));
    assert_eq!(report, "wrote golden/one.stdout\n2 passed, 0 failed\n");
    assert_eq!(project.read("golden/one.stdout"), "def one = 11\n");
    assert_eq!(unchanged.metadata().unwrap().modified().unwrap(), SystemTime::UNIX_EPOCH);
}

#[test]
fn a_wrong_exit_code_is_never_blessed() {
    let project = blessed(TWO_CASES);
    project.write("golden/one.fth", "def one = nothing");
    let report = fails(project.fthc("golden --bless"), "the exit code is 1, not 0");
    assert!(report.contains("unbound variable `nothing`"), "{report}");
    assert_eq!(project.read("golden/one.stdout"), "def one = 1\n");
    assert!(!project.has("golden/one.stderr"));
}

#[test]
fn standard_error_is_expected_exactly_when_there_is_any() {
    let project =
        blessed("cases: [{name: bad, args: [-e, y], exit: 1}, {name: ok, args: [-e, 1]}]");
    std::fs::rename(project.path("golden/bad.stderr"), project.path("golden/ok.stderr")).unwrap();
    let report = fails(project.fthc("golden"), "golden/bad.stderr is missing");
    assert!(report.contains("golden/ok.stderr differs"), "{report}");
    passes(project.fthc("golden --bless"));
    assert!(project.has("golden/bad.stderr") && !project.has("golden/ok.stderr"));
}

#[test]
fn an_orphan_fails_and_stays_until_a_complete_run_is_asked_to_prune() {
    let project = blessed(TWO_CASES);
    project.write("golden/deep/old.stdout", "kept");
    for line in ["golden", "golden --bless", "golden --shard 1/2"] {
        fails(project.fthc(line), "golden/deep/old.stdout:1\n  this expectation has no case");
    }
    for line in ["--prune", "--bless --prune --filter one", "--bless --prune --shard 1/1"] {
        project.fthc(&format!("golden {line}")).fails(2, "--prune");
    }
    for broken in ["cases: [", "cases: [{name: bad, args: [-e, y]}]"] {
        project.write("golden/more.yaml", broken);
        fails(project.fthc("golden --bless --prune"), "more.yaml");
    }
    std::fs::remove_file(project.path("golden/more.yaml")).unwrap();
    assert!(project.has("golden/deep/old.stdout"));
    let report = passes(project.fthc("golden --bless --prune"));
    assert_eq!(report, "removed golden/deep/old.stdout\n2 passed, 0 failed\n");
    assert!(!project.has("golden/deep/old.stdout"));
}

#[test]
fn one_manifest_of_a_folder_leaves_the_expectations_of_the_others_alone() {
    let project = blessed(TWO_CASES);
    project.write("golden/more.yaml", "cases: [{name: three, args: [-e, 3]}]");
    passes(project.fthc("golden golden/more.yaml --bless --prune"));
    assert_eq!(passes(project.fthc("golden golden ./golden/more.yaml")), "3 passed, 0 failed\n");
    project.write("golden/old.stdout", "");
    fails(project.fthc("golden golden/more.yaml"), "has no case");
}

#[test]
fn pruning_spares_what_a_manifest_elsewhere_in_the_project_expects() {
    let project = blessed(TWO_CASES);
    project.write("paper/f.yaml", "cases: [{name: f, args: [-e, 3], stdout: ../golden/f.stdout}]");
    passes(project.fthc("golden paper --bless"));
    passes(project.fthc("golden golden --bless --prune"));
    assert!(project.has("golden/f.stdout"));
}

#[test]
fn a_figure_outside_the_folder_is_kept_in_step() {
    let project =
        blessed("cases: [{name: f, args: [one.fth, --emit=fcc], stdout: ../paper/f.tex}]");
    assert_eq!(project.read("paper/f.tex"), "def one : Int = 1\n");
    project.write("paper/f.tex", "def one : Int = 1");
    fails(project.fthc("golden"), "No newline at end of file");
}

#[test]
fn files_that_a_case_writes_are_expectations_too() {
    let project = project("cases: [{name: all, args: [one.fth, --out-dir, out, --graph, g.dot]}]");
    fails(project.fthc("golden"), "golden/out/one.lam is missing");
    assert_eq!(project.list("golden"), ["cases.yaml", "one.fth"]);
    passes(project.fthc("golden --bless"));
    assert_eq!(project.read("golden/out/one.lam"), "def one = 1\n");
    project.write("golden/g.dot", "digraph {}\n");
    fails(project.fthc("golden"), "golden/g.dot differs");
}

#[test]
fn cases_that_share_an_expectation_must_agree() {
    let manifest = |other| {
        format!(
            "cases: [{{name: a, args: [-e, 1], stdout: x}}, {{name: b, args: [-e, {other}], stdout: x}}]"
        )
    };
    let project = blessed(&manifest("(1)"));
    let before = project.read("golden/x");
    project.write("golden/cases.yaml", manifest("2"));
    fails(project.fthc("golden --bless"), "`a` and `b` disagree on golden/x");
    assert_eq!(project.read("golden/x"), before);
}

#[test]
fn results_survive_a_move_and_a_checkout_with_crlf() {
    let manifest = format!("{TWO_CASES}  - name: bad\n    args: [bad.fth]\n    exit: 1\n");
    let (here, there) = (project(&manifest), project(""));
    here.write("golden/bad.fth", "def a = 1\ndef b = c\n");
    passes(here.fthc("golden --bless"));
    for name in here.list("golden") {
        let text = here.read(&format!("golden/{name}")).replace('\n', "\r\n");
        there.write(&format!("other [1]/{name}"), text);
    }
    let ran = crate::support::fthc_in(there.path("other [1]"), &["golden", ".", "--bless"], "");
    assert_eq!(passes(ran), "3 passed, 0 failed\n");
}
