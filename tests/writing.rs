//! A write changes the contents of a file and nothing else, and a stream loses nothing.

use crate::scratch::Scratch;
use crate::support::{Ran, run};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::CommandExt;
use std::process::Command;

const UNTIDY: &str = "def  one  =  1  -- with spaces to lose\n";
const NOBODY: u32 = 65534;

/// Each way to write `a.fth`.
const WRITERS: [&str; 3] = ["fmt a.fth", "-e 1 --emit=untyped -o a.fth", "golden --bless"];

fn project() -> Scratch {
    let manifest = "cases: [{name: a, args: [-e, '(1, 2)'], stdout: ../a.fth}]";
    Scratch::with(&[("a.fth", UNTIDY), ("golden/cases.yaml", manifest)])
}

fn set_mode(project: &Scratch, name: &str, mode: u32) {
    std::fs::set_permissions(project.path(name), PermissionsExt::from_mode(mode)).unwrap();
}

fn is_root() -> bool {
    rustix::process::geteuid().is_root()
}

/// Runs fthc as a user to whom permissions apply.
fn unprivileged(project: &Scratch, line: &str) -> Ran {
    if !is_root() {
        return project.fthc(line);
    }
    // That user may not be let into the folder of the build. Another process makes the copy, or a
    // test that forks meanwhile would hold it open for writing, and it could not be run.
    let copy = project.path("../fthc");
    assert!(
        Command::new("cp").arg(env!("CARGO_BIN_EXE_fthc")).arg(&copy).status().unwrap().success()
    );
    for name in ["..", "../fthc", "golden", "golden/cases.yaml"] {
        set_mode(project, name, 0o755);
    }
    let mut command = Command::new(copy);
    run(command.current_dir(project.path("")).args(line.split(' ')).uid(NOBODY).gid(NOBODY), "")
}

fn shell(project: &Scratch, script: &str) -> Ran {
    let script = format!("fthc() {{ \"$FTHC\" \"$@\"; }}; {script}");
    let mut command = Command::new("sh");
    command.args(["-c", &script]).env("FTHC", env!("CARGO_BIN_EXE_fthc"));
    run(command.current_dir(project.path("")), "")
}

#[test]
fn hard_links_stay_one_file() {
    for line in WRITERS {
        let project = project();
        std::fs::hard_link(project.path("a.fth"), project.path("link")).unwrap();
        project.fthc(line).succeeds();
        let alone = self::project();
        alone.fthc(line).succeeds();
        assert_ne!(alone.read("a.fth"), UNTIDY);
        assert_eq!(
            ["a.fth", "link"].map(|it| project.read(it)),
            [(); 2].map(|()| alone.read("a.fth"))
        );
        assert_eq!(project.list(""), [".git", "a.fth", "golden", "link"]);
    }
}

/// Only root can give a file away. Anybody else tries the last of their own groups.
#[test]
fn the_owner_the_group_and_the_mode_stay() {
    let group = rustix::process::getgroups().unwrap().last().map(|it| it.as_raw());
    let others = [(Some(1234), Some(2345)), (None, Some(2345))];
    for (owner, group) in if is_root() { others.to_vec() } else { vec![(None, group)] } {
        for line in WRITERS {
            let project = project();
            chown(project.path("a.fth"), owner, group).unwrap();
            set_mode(&project, "a.fth", 0o660);
            let facts =
                || project.path("a.fth").metadata().map(|it| (it.uid(), it.gid(), it.mode()));
            let before = facts().unwrap();
            project.fthc(line).succeeds();
            assert_ne!(project.read("a.fth"), UNTIDY);
            assert_eq!(facts().unwrap(), before, "{line}");
        }
    }
}

#[test]
fn it_is_the_file_and_not_its_folder_that_says_who_may_write_it() {
    for line in WRITERS {
        let project = project();
        // Its group may write it, but neither its owner nor others.
        set_mode(&project, "a.fth", 0o464);
        set_mode(&project, "", 0o777);
        unprivileged(&project, line).fails(2, "permission denied");
        assert_eq!(project.read("a.fth"), UNTIDY);

        set_mode(&project, "a.fth", 0o666);
        set_mode(&project, "", 0o555);
        let ran = unprivileged(&project, line);
        set_mode(&project, "", 0o755);
        ran.succeeds();
        assert_ne!(project.read("a.fth"), UNTIDY);
    }
}

#[test]
fn a_source_is_not_written_under_another_name() {
    let project = project();
    std::fs::hard_link(project.path("a.fth"), project.path("link")).unwrap();
    for script in ["fthc a.fth -o link", "fthc -o a.fth <a.fth", "fthc eval -e 1 - -o link <a.fth"]
    {
        shell(&project, script).fails(2, "would overwrite the source");
    }
    assert_eq!(project.read("a.fth"), UNTIDY);
}

#[test]
fn a_stream_keeps_what_is_written_before_and_after() {
    let project = project();
    symlink("/dev/stdout", project.path("link")).unwrap();
    for path in ["-", "/dev/stdout", "/dev/fd/1", "/dev/../dev/stdout", "link", "out"] {
        let script = format!("{{ echo a; fthc eval -e 1 -o {path}; echo b; }} >out");
        shell(&project, &script).succeeds();
        assert_eq!(project.read("out"), "a\n1\nb\n", "{path}");
    }
    shell(&project, "{ echo a >&2; fthc eval -e 1 -o /dev/stderr; echo b >&2; } 2>out").succeeds();
    assert_eq!(project.read("out"), "a\n1\nb\n");
    shell(&project, "fthc eval -e 2 -o /dev/fd/3 3>>out").succeeds();
    assert_eq!(project.read("out"), "a\n1\nb\n2\n");
    assert_eq!(shell(&project, "echo '1+1' | fthc fmt /dev/stdin").succeeds(), "1 + 1\n");
}

#[test]
fn a_dash_is_never_a_file() {
    let project = project();
    let ran = project.fthc("golden --bless --junit -");
    assert!(ran.errors.ends_with("1 passed, 0 failed\n"), "{}", ran.errors);
    let xml = ran.succeeds();
    assert!(xml.starts_with("<?xml") && xml.ends_with("</testsuites>\n"), "{xml}");
    shell(&project, "fthc golden --junit /dev/stdout >../out").succeeds();
    assert_eq!(project.read("../out"), format!("1 passed, 0 failed\n{xml}"));
    project.fthc("-e 1 --out-dir -").fails(2, "needs a folder");
    project.fthc("-e 1 --graph -").fails(2, "its extension must be");
    assert_eq!(project.list(""), [".git", "a.fth", "golden"]);
}
