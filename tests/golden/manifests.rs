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
        ("name: b\n    args: [-e, '\u{1B}']", 7, "control character U+001B"),
        ("name: b\n    args: []\n    # \u{7F}", 8, "control character U+007F"),
        ("name: \"\\x2Fb\"\n    args: []", 6, "cannot be that of a file"),
        ("name: b\n    args: []\n    'exit': >\n      7", 8, "must be 0, 1, 2 or 3"),
        ("name: b\n    args: [-e, f [Int]]", 7, "needs single quotes"),
        ("name: b\n    args: [!x, y]", 7, "needs quotes"),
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

#[test]
fn neither_aliases_nor_each_can_make_a_small_manifest_huge() {
    let list = vec!["a"; 15_000].join(",");
    let long = "a".repeat(100_000);
    let numbers: Vec<usize> = (0..6000).collect();
    let aliased = |first: &str, others: &str| {
        let others = numbers.iter().map(|it| format!("- {{name: n{it}, args: {others}}}\n"));
        format!("cases:\n- {{name: n, args: {first}}}\n{}", others.collect::<String>())
    };
    for manifest in [
        aliased(&format!("&a [{list}]"), "*a"),
        aliased(&format!("[&a {long}]"), "[*a]"),
        format!("cases: [{{name: n, args: [$n, {list}], each: {{n: {numbers:?}}}}}]"),
        format!("cases: [{{name: n, args: [{}], each: {{n: [{long}]}}}}]", "$n".repeat(50_000)),
    ] {
        let report = fails(project(&manifest).fthc("golden"), "limit of 2000000 words or 64 MiB");
        assert!(report.len() < 2000, "{report}");
    }
}

#[test]
fn every_form_of_yaml_keeps_its_lines() {
    let project = project(
        "\
cases:
  - name: λ
    args: &shared [
  -e, 'λé. é',
]
  - {args: *shared, \"name\": \"\\u0062\"}
  - name: c
    args:
      - -e
      - |
        1",
    );
    let report = project.fthc("golden").output;
    let headings: Vec<_> = report.lines().filter_map(|it| it.split_once("cases.yaml:")).collect();
    assert_eq!(headings.iter().map(|it| it.1).collect::<Vec<_>>(), ["2: λ", "6: b", "7: c"]);
    passes(project.fthc("golden --bless"));
}

#[test]
fn a_case_that_fails_for_want_of_quotes_is_told_so() {
    for (arguments, hint) in [
        ("one.fth, --emit=fth,fcc", "`--emit=fth` and `fcc` are two"),
        ("one.fth, --emit=fth, fcc", "`--emit=fth` and `fcc` are two"),
        ("one.fth, --emit, fth,fcc", "`fth` and `fcc` are two"),
        ("-e, (1, 2)", "`(1` and `2)` are two"),
        (r#"-e, "\n. n""#, r"use single quotes, '\n. n'"),
        ("one.fth --emit=fth", "is one argument"),
    ] {
        fails(project(&format!("cases: [{{name: a, args: [{arguments}]}}]")).fthc("golden"), hint);
    }
    let unrelated = project("cases: [{name: a, args: [--emit=fth, absent.fth,--ascii]}]");
    assert!(!fails(unrelated.fthc("golden"), "cannot read").contains("hint"));
    blessed(r#"cases: [{name: a, args: [-e, "1 +\n2"]}]"#);
}

#[test]
fn patterns_ignore_case_and_skip_what_is_hidden() {
    for (pattern, expected) in [
        ("**/x*.fth", "xa xé"),
        ("*/x*.fth", "xa"),
        ("programs/*.fth", "xa"),
        ("PROGRAMS/**/DÉEP/XÉ.*", "xé"),
        ("../Golden/*/.old/*.fth", "xb"),
        (".cache/**/*.fth", "xc"),
    ] {
        let entry = format!("name: $input, args: [$input], each: {{input: ['{pattern}']}}");
        let project = project(&format!("cases: [{{{entry}}}]"));
        for name in ["Programs/xa", "Programs/.old/xb", ".cache/xc", "Programs/déep/xé"] {
            project.write(&format!("golden/{name}.fth"), "1");
        }
        passes(project.fthc("golden --bless"));
        let files = project.list("golden");
        let names: Vec<_> = files.iter().filter_map(|it| it.strip_suffix(".stdout")).collect();
        assert_eq!(names.join(" "), expected, "{pattern}");
    }
}

#[cfg(unix)]
#[test]
fn a_name_that_windows_cannot_hold_gets_a_warning() {
    for entry in ["aux", "CON", "nul.1", "com1", "LPT9", "a, stdout: prn/a.tex", "a, stdout: a."] {
        let project = project(&format!("cases: [{{args: [one.fth], name: {entry}}}]"));
        project.fthc("golden --bless").fails(0, "golden/cases.yaml:1: Windows cannot hold");
    }
    let project =
        project("cases: [{name: $n, args: [-e, '\\$n. 1'], each: {n: [auxi, com, com10]}}]");
    assert_eq!(project.fthc("golden --bless").errors, "");
}
