//! Input that is too large, output that nobody reads, and writes that fail.

use crate::scratch::Scratch;
use crate::support::fthc_on;
use kit::limits::FILE_SIZE;
use std::process::Command;

#[test]
fn a_file_past_the_size_limit_is_exit_3() {
    let folder = Scratch::with(&[]);
    let file = std::fs::File::create(folder.path("huge.fth")).unwrap();
    file.set_len(FILE_SIZE as u64 + 1).unwrap();
    folder.fthc("huge.fth").fails(3, "huge.fth is larger than 64 MiB");
    folder.fthc("golden huge.fth").fails(3, "huge.fth is larger than 64 MiB");
    fthc_on(vec![b' '; FILE_SIZE + 1], &[]).fails(3, "standard input is larger than 64 MiB");
}

#[cfg(unix)]
#[test]
fn an_endless_file_is_exit_3() {
    crate::support::fthc(&["/dev/zero"]).fails(3, "larger than");
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let command = |arguments: &[&str]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_fthc"));
        command.args(arguments);
        (command, std::io::pipe().unwrap().1)
    };
    for arguments in [&["-e", "1"][..], &["--help"], &["passes"], &["eval", "--trace", "-e", "1+1"]]
    {
        let (mut command, closed) = command(arguments);
        let finished = command.stdout(closed).output().unwrap();
        assert_eq!((finished.status.code(), finished.stderr), (Some(0), Vec::new()));
    }
    let (mut command, closed) = command(&["-e", "unknown"]);
    assert_eq!(command.stderr(closed).output().unwrap().status.code(), Some(1));
}

#[test]
fn a_failed_run_leaves_every_file_as_it_was() {
    let folder = Scratch::with(&[
        ("good.fth", "1"),
        ("bad.fth", "unknown"),
        ("kept.json", "kept"),
        ("out/good.ft", "kept"),
        ("out/good.lam/in-the-way", ""),
    ]);
    let listing = || [folder.list(""), folder.list("out")];
    let before = listing();
    for (line, exit, phrase) in [
        ("bad.fth -o kept.json", 1, "unbound"),
        ("bad.fth --out-dir new", 1, "unbound"),
        ("good.fth -o kept.json --graph absent/graph.dot", 2, "cannot write absent/graph.dot"),
        ("good.fth -o kept.json --graph ./kept.json", 2, "two outputs"),
        ("good.fth --out-dir out", 2, "is a directory"),
        ("good.fth -o new/", 2, "is a directory"),
        ("good.fth -o ./good.fth", 2, "would overwrite the source"),
    ] {
        folder.fthc(line).fails(exit, phrase);
        assert_eq!(["kept.json", "out/good.ft"].map(|name| folder.read(name)), ["kept"; 2]);
        assert_eq!(listing(), before, "{line}");
    }
}

#[cfg(unix)]
#[test]
fn a_link_is_written_through_and_a_redirected_stream_is_not_replaced() {
    let folder = Scratch::with(&[("log", "earlier\n")]);
    std::os::unix::fs::symlink("target", folder.path("link")).unwrap();
    folder.fthc("-e 1 --emit=untyped -o link").succeeds();
    assert_eq!(folder.read("target"), "1\n");
    let log = std::fs::File::options().append(true).open(folder.path("log")).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_fthc"));
    command.args(["-e", "1", "--emit=untyped", "-o", "/dev/stdout"]).stdout(log);
    assert!(command.status().unwrap().success());
    assert_eq!(folder.read("log"), "earlier\n1\n");
}
