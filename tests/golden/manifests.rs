//! The format of manifests.

use super::{TWO_CASES, blessed, fails, passes, project};
use crate::scratch::Scratch;

#[test]
fn an_error_points_at_its_line_and_nothing_of_its_manifest_runs() {
    for (lines, line, phrase) in [
        ("name: b\n    args: []\n    exti: 1", 8, "unknown field `exti`"),
        ("name: b\n    args: []\n    args: []", 6, "duplicate field `args`"),
        ("name: b", 6, "missing field `args`"),
        ("name: b\n    args: one.fth", 7, "expected a sequence"),
        ("name: b\n    args: [-e, x: y]", 7, "text in single quotes"),
        ("name: b\n    args: [-e, \"\\a. a\"]", 7, "control character U+0007"),
        ("name: b\n    args: [-e, \"\\x. x\"]", 7, "in single quotes"),
        ("name: b\n    args: []\n    exit: 70", 8, "must be 0, 1, 2 or 3"),
        ("name: b\n    args: []\nkases: []", 8, "unknown field `kases`"),
        ("name: b\n    args: []\nversion: 2", 8, "version 1, not 2"),
        ("name: ONE\n    args: []", 6, "`one` is already a case at golden/cases.yaml:2"),
        ("name: ../b\n    args: []", 6, "cannot be that of a file"),
        ("name: b\n    args: [$input]\n    each: {input: ['*.ft']}", 8, "matches no file"),
        ("name: b\n    args: [$input]\n    each: {input: [*.fth]}", 8, "needs quotes"),
        ("name: b\n    args: [$a]\n    each: {a: []}", 8, "has no values"),
        ("name: b\n    args: [$a]\n    each: {a: [1], a: [2]}", 8, "given twice"),
        ("name: b\n    args: [$a]\n    each: {a: [1], b: [2]}", 8, "has no effect"),
        ("name: b\n    args: [$a, $b]\n    each: {a: [1]}", 7, "no variable `b`"),
    ] {
        let project = project(&format!("{TWO_CASES}  - {lines}\n"));
        let report = fails(project.fthc("golden --bless"), phrase);
        assert!(report.starts_with(&format!("FAIL golden/cases.yaml:{line}")), "{report}");
        assert_eq!(project.list("golden"), ["cases.yaml", "one.fth"]);
    }
}

#[test]
fn a_name_is_unique_in_its_folder() {
    let project = blessed(TWO_CASES);
    project.write("golden/deeper/more.YML", "cases: [{name: two, args: [-e, 3]}]");
    assert!(passes(project.fthc("golden --bless")).ends_with("3 passed, 0 failed\n"));
    project.write("golden/more.yml", "cases: [{name: two, args: [-e, 3]}]");
    fails(project.fthc("golden"), "duplicate name");
}

#[test]
fn finding_no_cases_is_a_failure() {
    fails(project("").fthc("golden"), "missing field `cases`");
    fails(project("cases: []").fthc("golden"), "has no cases");
    fails(Scratch::with(&[("golden/.hidden/ci.yml", "on: push")]).fthc("golden"), "no cases found");
    fails(blessed(TWO_CASES).fthc("golden --filter three"), "no cases found");
    fails(blessed(TWO_CASES).fthc("golden --shard 3/3"), "no cases found");
    Scratch::with(&[]).fthc("golden").fails(2, "cannot read golden");
}

#[test]
fn each_expands_an_entry_over_every_combination() {
    let project = project(
        "
cases:
  - name: at
    each: {input: ['**/*.fth'], stage: [ft, untyped]}
    args: [$input, --emit=$stage]
  - name: $boxing-box
    each: {boxing: [pair]}
    args: [one.fth, --boxing=$boxing]
    stdout: $boxing.txt
",
    );
    project.write("golden/more/two.FTH", "def two = 2");
    project.write("golden/.#one.fth", "an editor's lock");
    let written = ["at-two-ft", "at-two-untyped", "at-one-ft", "at-one-untyped"];
    let written = written.map(|name| format!("wrote golden/{name}.stdout\n")).concat();
    let report = passes(project.fthc("golden --bless"));
    assert_eq!(report, written + "wrote golden/pair.txt\n5 passed, 0 failed\n");
    assert_eq!(project.read("golden/at-two-untyped.stdout"), "def two = 2\n");
    assert_eq!(passes(project.fthc("golden --filter pair-box")), "1 passed, 0 failed\n");
}

#[test]
fn a_manifest_cannot_ask_for_endless_work() {
    let each = ["a", "b", "c", "d", "e", "f"].map(|it| format!("{it}: [0,1,2,3,4,5,6,7,8,9]"));
    let each = each.join(", ");
    let million = format!("cases: [{{name: n, args: [$a$b$c$d$e$f], each: {{{each}}}}}]");
    fails(project(&million).fthc("golden"), "more than 100000 cases");
    let deep = format!("cases: {}", "[".repeat(1_000_000));
    assert!(fails(project(&deep).fthc("golden"), "brackets nest").len() < 1000);
}
