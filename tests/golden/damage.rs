//! No run writes or removes what a case reads, and none leaves a figure behind in silence.

use super::{TWO_CASES, blessed, fails, passes, project};
use crate::scratch::Scratch;

const SOURCE: &str = "def  b = 2\n";
const READER: &str = "{name: reader, args: [b.fth]}";

/// A project with a harmless case, one that has this in its entry, and any others.
fn with_writer(entry: &str, others: &str) -> Scratch {
    let harmless = "{name: harmless, args: [-e, 1]}";
    let project = project(&format!("cases: [{harmless}, {{name: writer, {entry}}}, {others}]"));
    project.write("golden/b.fth", SOURCE);
    project
}

#[track_caller]
fn is_refused(project: &Scratch, options: &str, phrase: &str) {
    let before = project.list("golden");
    let report = fails(project.fthc(format!("golden --bless {options}").trim_end()), phrase);
    assert!(report.contains("nothing is blessed"), "{report}");
    assert_eq!((project.list("golden"), project.read("golden/b.fth")), (before, SOURCE.into()));
}

#[test]
fn the_source_of_another_case_is_never_written() {
    for entry in [
        "args: [one.fth], stdout: b.fth",
        "args: [one.fth], stdout: ../golden/absent/../b.fth",
        "args: [one.fth], stdout: B.FTH",
        "args: [one.fth, -o, b.fth]",
        "args: [fmt, ./b.fth, --width=1], stdout: x",
    ] {
        for options in ["", "--prune", "--filter writer --filter harmless", "--shard 2/3"] {
            is_refused(&with_writer(entry, READER), options, "is a source of the case");
        }
    }
}

#[test]
fn a_source_is_safe_however_its_case_ends() {
    for reader in [
        "args: [check, one.fth, b.fth]",
        "args: [figure, derivation, b.fth]",
        "args: [b.fth], exit: 1",
        "args: [b.fth, --emit=nowhere], exit: 2",
        "args: [b.fth, --no-such-option]",
        "args: [$input], each: {input: ['b*.fth']}",
    ] {
        let reader = format!("{{name: reader, {reader}}}");
        let project = with_writer("args: [one.fth], stdout: b.fth", &reader);
        is_refused(&project, "", "is a source of the case `reader");
        is_refused(&project, "--filter writer", "is a source of the case `reader");
    }
}

#[test]
fn the_sources_of_other_manifests_are_safe_even_if_those_are_wrong() {
    for path in ["golden/more.yaml", "paper/more.yaml", ".ci/more.yml"] {
        for (cases, phrase) in [
            ("[{name: r, args: [../golden/b.fth]}]", "is a source of the case `r`"),
            ("[{name: r, args: [../golden/b.fth], exti: 1}]", "may be read by a case of"),
            ("[{name: r, args: [$input], each: {input: ['../*/b.*']", "matches the inputs"),
        ] {
            let project = with_writer("args: [one.fth], stdout: b.fth", "");
            project.write(path, format!("cases: {cases}"));
            is_refused(&project, "", phrase);
            is_refused(&project, "golden/cases.yaml", phrase);
        }
    }
}

#[test]
fn a_manifest_that_is_not_run_is_not_written_either() {
    let project = with_writer("args: [one.fth], stdout: ../paper/f.yaml", "");
    project.write("paper/f.yaml", TWO_CASES);
    is_refused(&project, "", "it is a manifest");
    assert_eq!(project.read("paper/f.yaml"), TWO_CASES);
}

#[test]
fn a_new_file_may_not_be_one_that_a_pattern_would_read() {
    let reader = "{name: r, args: [$input], each: {input: ['**/*.fth']}}";
    let project = with_writer("args: [one.fth], stdout: out/new.fth", reader);
    is_refused(&project, "", "matches the inputs `**/*.fth`");
}

#[cfg(unix)]
#[test]
fn links_do_not_hide_a_source() {
    for link in [std::os::unix::fs::symlink, std::fs::hard_link] {
        let project = with_writer("args: [one.fth]", READER);
        link(project.path("golden/b.fth"), project.path("golden/writer.stdout")).unwrap();
        is_refused(&project, "", "is a source of the case `reader`");
    }
}

#[test]
fn a_word_that_names_no_source_protects_nothing() {
    let project = blessed("cases: [{name: a, args: [one.fth, --emit, fcc, -o, out], stdout: fcc}]");
    project.write("golden/one.fth", "def one = 11");
    passes(project.fthc("golden --bless --filter a"));
}

#[test]
fn a_case_may_read_an_expectation_that_needs_no_blessing() {
    let project = with_writer("args: [one.fth, --emit=fth], stdout: b.fth", READER);
    project.write("golden/b.fth", "def one : Int = 1\n");
    passes(project.fthc("golden --bless"));
}

#[test]
fn what_a_case_reads_is_never_removed() {
    let project = blessed(TWO_CASES);
    project.write("golden/program.stdout", "1");
    project.write("golden/made.stdout", "1");
    let reader = "{name: r, args: [../golden/program.stdout, -o, ../golden/made.stdout]}";
    project.write("paper/f.yaml", format!("cases: [{reader}]"));
    assert_eq!(passes(project.fthc("golden --bless --prune")), "2 passed, 0 failed\n");
    project.write("golden/one.stderr", "1");
    project.write("paper/f.yaml", "cases: [{name: r, args: [../golden/one.stderr]}]");
    fails(project.fthc("golden --bless"), "is a source of the case `r`");
    assert!(project.has("golden/one.stderr"));
}

#[test]
fn junit_is_refused_before_anything_is_blessed() {
    for (path, reason) in [
        ("b.fth", "is not XML"),
        ("empty.fth", "is a source of the case `reader`"),
        ("figure.xml", "is an expectation"),
        ("harmless.stdout", "is an expectation"),
        ("new.yaml", "would be read as a manifest"),
    ] {
        let reader = "{name: reader, args: [empty.fth]}";
        let project = with_writer("args: [one.fth], stdout: figure.xml", reader);
        project.write("golden/empty.fth", "");
        let before = project.list("golden");
        project.fthc(&format!("golden --bless --junit golden/{path}")).fails(2, reason);
        assert_eq!(project.list("golden"), before);
    }
}

/// Where names ignore case, `Fig.stdout` and `fig.stdout` are one file. Elsewhere a link makes it so.
#[cfg(unix)]
#[test]
fn a_case_renamed_only_in_case_keeps_its_expectation() {
    let project = blessed("cases: [{name: Fig, args: [one.fth]}]");
    let (old, new) = (project.path("golden/Fig.stdout"), project.path("golden/fig.stdout"));
    let heeds_case = std::fs::hard_link(&old, &new).is_ok();
    project.write("golden/cases.yaml", "cases: [{name: fig, args: [one.fth]}]");
    let ran = project.fthc("golden --bless --prune");
    assert!(ran.errors.contains("Fig.stdout is expected as fig.stdout"), "{}", ran.errors);
    assert_eq!(passes(ran), "1 passed, 0 failed\n");
    assert!(old.exists());
    if heeds_case {
        std::fs::remove_file(new).unwrap();
        assert!(
            passes(project.fthc("golden --bless --prune")).contains("removed golden/Fig.stdout")
        );
    }
}

#[test]
fn a_figure_that_is_left_behind_is_named_and_kept() {
    let manifest =
        |rest| format!("cases: [{{name: f, args: [figure, derivation, one.fth]{rest}}}]");
    for (rest, program) in [
        (", stdout: ../paper/new.tex", "def one = (1, 2)"),
        (", stdout: ../elsewhere/new.tex", "def one = (1, 2)"),
        (", stdout: ../paper/new.tex", "def one = (1, 3)"),
        (", stdout: ../paper/new.tex", "def other = λf x y. f (f x y) (f y x)"),
        ("", "def one = (1, 2)"),
    ] {
        let project = project(&manifest(", stdout: ../paper/old.tex"));
        project.write("golden/one.fth", "def one = (1, 2)");
        project.write("paper/main.tex", "\\input{old}\n".repeat(40));
        assert_eq!(project.fthc("golden --bless").errors, "");
        project.write("golden/cases.yaml", manifest(rest));
        project.write("golden/one.fth", program);
        for line in ["golden", "golden --bless --prune"] {
            let errors = project.fthc(line).errors;
            assert!(
                errors.starts_with("warning: no case guards paper/old.tex"),
                "{rest}: {errors}"
            );
            assert_eq!(errors.lines().count(), 1, "{errors}");
        }
        assert!(project.has("paper/old.tex"));
    }
}

#[test]
fn a_copy_beside_a_figure_is_named_until_it_has_a_case() {
    let case = |name| format!("{{name: {name}, args: [one.fth], stdout: {name}.tex}}");
    let project = blessed(&format!("cases: [{}, {}]", case("old"), case("new")));
    assert_eq!(project.fthc("golden --filter new").errors, "");
    project.write("golden/cases.yaml", format!("cases: [{}]", case("new")));
    project.fthc("golden").fails(0, "no case guards golden/old.tex");
}
