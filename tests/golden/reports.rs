//! Choosing cases, and reporting on them to people and to CI.

use super::{TWO_CASES, blessed, fails, passes, project};
use crate::scratch::Scratch;
use std::process::Command;

fn command(project: &Scratch) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_fthc"));
    command.current_dir(project.path("")).arg("golden");
    command
}

/// The names of the cases that a report says have failed.
fn failed(report: &str) -> Vec<usize> {
    let names = report.lines().filter_map(|line| line.strip_prefix("FAIL golden/cases.yaml:1: n-"));
    names.map(|name| name.parse().unwrap()).collect()
}

#[test]
fn cases_are_reported_in_order_and_shards_divide_them() {
    let all: Vec<usize> = (0..40).collect();
    let project = project(&format!("cases: [{{name: n, args: [-e, $n], each: {{n: {all:?}}}}}]"));
    let ran = crate::support::run(command(&project).env("RAYON_NUM_THREADS", "8"), "");
    assert_eq!(failed(&fails(ran, "0 passed, 40 failed")), all);
    let run = |options: &str| failed(&project.fthc(&format!("golden {options}")).output);
    let mut shares = [1, 2, 3].map(|shard| run(&format!("--shard {shard}/3"))).concat();
    shares.sort();
    assert_eq!(shares, all);
    assert_eq!(run("--filter 9 --filter n-30"), [9, 19, 29, 30, 39]);
    for shard in ["0/2", "3/2", "1/0", "2"] {
        project.fthc(&format!("golden --shard {shard}")).fails(2, "such as 2/4");
    }
}

#[test]
fn junit_has_every_case_and_escapes_its_text() {
    let project = blessed(TWO_CASES);
    project.write("golden/two.stdout", "<&\"\x1b\n");
    fails(project.fthc("golden --junit reports/golden.xml"), "1 passed, 1 failed");
    let expected = r#"<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="fthc golden" tests="2" failures="1" errors="0">
  <testsuite name="golden/cases.yaml" file="golden/cases.yaml" tests="2" failures="1" errors="0">
    <testcase name="one" classname="golden/cases.yaml"/>
    <testcase name="two" classname="golden/cases.yaml">
      <failure message="golden/two.stdout differs from line 1, column 1">golden/cases.yaml:4: two
golden/two.stdout differs from line 1, column 1
--- expected
+++ actual
@@ -1 +1 @@
-&lt;&amp;&quot;␛
+2
</failure>
    </testcase>
  </testsuite>
</testsuites>
"#;
    assert_eq!(project.read("reports/golden.xml"), expected);
    project.fthc("golden --junit golden/cases.yaml").fails(2, "is not XML");
    assert_eq!(project.read("golden/cases.yaml"), TWO_CASES);
}

#[test]
fn github_gets_an_annotation_for_each_failure_with_a_path_from_its_workspace() {
    let project = blessed(TWO_CASES);
    project.write("golden/two.stdout", "100%\n");
    let mut command = command(&project);
    command.env("GITHUB_ACTIONS", "true").env("GITHUB_WORKSPACE", project.path(".."));
    let report = String::from_utf8(command.output().unwrap().stdout).unwrap();
    let annotations: Vec<_> = report.lines().filter(|line| line.starts_with("::")).collect();
    let expected = "::error file=project/golden/cases.yaml,line=4,title=two::golden/two.stdout \
        differs from line 1, column 1%0A--- expected%0A+++ actual%0A@@ -1 +1 @@%0A-100%25%0A+2";
    assert_eq!(annotations, [expected]);
    assert!(!project.fthc("golden").output.contains("::error"));
}

#[test]
fn a_huge_difference_is_clipped() {
    let project = blessed(TWO_CASES);
    project.write("golden/two.stdout", "x".repeat(1_000_000) + &"\ny".repeat(10_000));
    assert!(fails(project.fthc("golden"), "more lines").len() < 5000);
    assert_eq!(passes(project.fthc("golden --filter one")), "1 passed, 0 failed\n");
}

#[test]
fn a_closed_pipe_does_not_hide_a_failure() {
    let project = project(TWO_CASES);
    let (_, closed) = std::io::pipe().unwrap();
    let finished = command(&project).stdout(closed).output().unwrap();
    assert_eq!((finished.status.code(), finished.stderr), (Some(1), Vec::new()));
}

#[test]
fn github_gets_no_more_annotations_than_it_shows() {
    for (count, last) in [(10, "title=n-9::"), (30, "::21 more failed, and the log has them all:")]
    {
        let all: Vec<usize> = (0..count).collect();
        let project =
            project(&format!("cases: [{{name: n, args: [-e, $n], each: {{n: {all:?}}}}}]"));
        let report = command(&project).env("GITHUB_ACTIONS", "true").output().unwrap().stdout;
        let report = String::from_utf8(report).unwrap();
        let annotations: Vec<_> = report.lines().filter(|line| line.starts_with("::")).collect();
        assert_eq!(annotations.len(), 10);
        assert!(annotations[9].contains(last), "{}", annotations[9]);
        assert!(annotations[9].contains(&format!("n-{}", count - 1)));
    }
}

#[test]
fn the_difference_in_a_figure_is_its_changed_words() {
    let project = project("cases: [{name: f, args: [figure, derivation, one.fth]}]");
    let program = |number| format!("def one = λf x y. f (f (f (x + {number}) y) y) y + 2");
    project.write("golden/one.fth", program(7));
    passes(project.fthc("golden --bless"));
    project.write("golden/one.fth", program(8));
    let report = fails(project.fthc("golden"), " alike @@");
    let side = |sign| report.lines().rfind(|line| line.starts_with(sign)).unwrap();
    assert!(side("  -").contains("\\fthcNumber{7}") && side("  +").contains("\\fthcNumber{8}"));
    assert!(report.len() < 600, "{report}");
}

#[test]
fn a_change_is_never_clipped_away() {
    let name = "é".repeat(3000);
    let arguments = format!("eval, --no-check, --width=9999, -e, {name}a{name} b");
    let project = blessed(&format!("cases: [{{name: g, args: [{arguments}]}}]"));
    project.write("golden/g.stdout", format!("{name}z{name} c\n"));
    let report = fails(project.fthc("golden"), "@@ line 1, column 3001 @@");
    assert!(["ézé", "éaé", "é c", "é b"].iter().all(|it| report.contains(it)), "{report}");
    project.write("golden/g.stdout", "old\n".repeat(1000));
    fails(project.fthc("golden"), "\n  +ééé");
}

#[test]
fn diagnostics_have_no_trailing_spaces_and_their_files_may() {
    let term = "λ(w : [Bool ▷ Int]). δ(w, φ. hide φ in true + 1)   ";
    let project = blessed(&format!("cases: [{{name: bad, args: [-e, '{term}'], exit: 1}}]"));
    let errors = project.read("golden/bad.stderr");
    assert!(errors.contains("true + 1)\n") && !errors.contains(" \n"), "{errors}");
    for saved in [errors.replace('\n', "   \n"), errors.trim_end().to_string()] {
        project.write("golden/bad.stderr", saved);
        assert_eq!(passes(project.fthc("golden --bless")), "1 passed, 0 failed\n");
    }
    project.write("golden/bad.stdout", " ");
    fails(project.fthc("golden"), "bad.stdout differs");
}
