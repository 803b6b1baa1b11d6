//! A case runs fthc and nothing else, and writes only in its project.

use super::{fails, passes, project};

#[test]
fn nothing_is_written_outside_the_project() {
    for entry in [
        "args: [one.fth], stdout: ../../escaped",
        "args: [one.fth], stdout: absent/../../../escaped",
        "args: [one.fth], stdout: 'OUTSIDE'",
        "args: [one.fth, -o, ../../escaped]",
        "args: [one.fth, -o, 'OUTSIDE']",
        "args: [one.fth, --out-dir, ../../escaped]",
        "args: [one.fth, --graph, ../../escaped.dot]",
    ] {
        let project = project("");
        let entry = entry.replace("OUTSIDE", project.path("../escaped").to_str().unwrap());
        project.write("golden/cases.yaml", format!("cases: [{{name: a, {entry}}}]"));
        fails(project.fthc("golden --bless"), "is outside the project");
        assert_eq!(project.list(".."), ["project"], "{entry}");
        assert_eq!(project.list("golden"), ["cases.yaml", "one.fth"], "{entry}");
    }
}

#[cfg(unix)]
#[test]
fn links_do_not_lead_out_of_the_project() {
    for (link, target, output, reason) in [
        ("a.stdout", "../../absent", "a.stdout", "is outside the project"),
        ("up", "../..", "up/absent", "is outside the project"),
        ("round", "round", "round", "is a loop of links"),
    ] {
        let project = project(&format!("cases: [{{name: a, args: [one.fth], stdout: {output}}}]"));
        std::os::unix::fs::symlink(target, project.path("golden").join(link)).unwrap();
        fails(project.fthc("golden --bless"), reason);
        assert_eq!(project.list(".."), ["project"]);
    }
}

#[cfg(unix)]
#[test]
fn pruning_does_not_follow_a_link_out_of_the_folder() {
    let project = project(super::TWO_CASES);
    project.write("../other/theirs.stdout", "kept");
    std::os::unix::fs::symlink("../../other", project.path("golden/link")).unwrap();
    fails(project.fthc("golden --bless --prune"), "has no case");
    assert!(project.has("../other/theirs.stdout"));
}

#[test]
fn without_version_control_the_project_is_the_parent_of_golden() {
    let project = project("cases: [{name: a, args: [one.fth], stdout: ../figure}]");
    std::fs::remove_dir_all(project.path(".git")).unwrap();
    passes(crate::support::fthc_in(project.path("golden"), &["golden", ".", "--bless"], ""));
    assert!(project.has("figure"));
    project.write("golden/cases.yaml", "cases: [{name: a, args: [one.fth], stdout: ../../figure}]");
    fails(project.fthc("golden --bless"), "is outside the project");
}

#[test]
fn blessing_spares_sources_manifests_and_version_control() {
    for (entry, reason) in [
        ("args: [one.fth], stdout: one.fth", "is a source of the case"),
        ("args: [one.fth], stdout: cases.yaml", "would be read as a manifest"),
        ("args: [one.fth, --graph, new.yaml]", "would be read as a manifest"),
        ("args: [one.fth], stdout: ../.git/HEAD", "belongs to version control"),
        ("args: [one.fth], stdout: ../golden", "is not a regular file"),
    ] {
        let manifest = format!("cases: [{{name: a, {entry}}}]");
        let project = project(&manifest);
        project.write("golden/one.fth", "def  one = λx. x");
        fails(project.fthc("golden --bless"), reason);
        assert_eq!(project.list("golden"), ["cases.yaml", "one.fth"]);
        assert_eq!(project.read("golden/one.fth"), "def  one = λx. x");
        assert_eq!(project.read("golden/cases.yaml"), manifest);
    }
}

#[test]
fn a_case_that_asks_for_more_fails_whatever_exit_it_expects() {
    for arguments in ["golden, ., --bless", "repl", "one.fth, --time-passes", "check"] {
        let project = project(&format!("cases: [{{name: a, args: [{arguments}], exit: 2}}]"));
        fails(project.fthc("golden --bless"), "a golden case cannot");
        assert_eq!(project.list("golden"), ["cases.yaml", "one.fth"]);
    }
}
