//! The binary under real caps on its memory.
#![cfg(target_os = "linux")]

use crate::scratch::Scratch;
use crate::support::{Ran, run};
use rustix::process::{Pid, Signal, kill_process};
use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

/// Pending work that grows at each step.
const GROWING: &str = "(λx. x x x) (λx. x x x)";

const UNBOUNDED: &str = "--max-size=1000000000 --fuel=100000000000";

/// A command line of the shell, under `ulimit` with an option such as `-v`.
fn command(folder: &Scratch, option: &str, mebibytes: usize, line: &str) -> Command {
    let script = format!("ulimit {option} {} && exec \"$0\" {line}", mebibytes << 10);
    let mut command = Command::new("sh");
    command.current_dir(folder.path("")).args(["-c", &script, env!("CARGO_BIN_EXE_fthc")]);
    command
}

fn capped(folder: &Scratch, mebibytes: usize, line: &str) -> Ran {
    run(&mut command(folder, "-v", mebibytes, line), "")
}

fn shortage(option: &str, mebibytes: usize) -> String {
    format!(
        "error: out of memory: the limit is {mebibytes} MiB\n = it is set by `ulimit {option}`\n\n"
    )
}

fn definitions(count: usize) -> String {
    (0..count).map(|it| format!("def f{it} = λx. x + {}\n", it % 1000)).collect()
}

/// Its normal form doubles this many times.
fn doubling(times: usize) -> String {
    format!("λy. (λf x. {}x{}) (λt. y t t) y", "f (".repeat(times), ")".repeat(times))
}

/// A cap far below the 512 MiB that is promised, so that small inputs reach it.
const TIGHT: usize = 128;

#[test]
fn every_command_names_the_cap_that_it_reaches() {
    let wide = definitions(300_000).replace("def ", "def  ");
    let folder = Scratch::with(&[
        ("wide.fth", &wide),
        ("deep.fth", &("λx. ".repeat(400_000) + "1")),
        ("growing.lam", GROWING),
        ("doubling.lam", &doubling(19)),
        ("kept", "kept"),
    ]);
    let before = folder.list("");
    let evaluations = ["normal", "weak", "parallel"].map(|strategy| {
        let file = if strategy == "parallel" { "wide.fth" } else { "growing.lam" };
        format!("eval {file} --strategy={strategy} {UNBOUNDED}")
    });
    let others = [
        "check wide.fth",
        "check deep.fth",
        "wide.fth --emit=all -o kept",
        "deep.fth --emit=fcc --format=latex -o kept",
        "eval doubling.lam --format=latex",
        "verify deep.fth",
        "figure derivation deep.fth -o kept",
        "fmt wide.fth",
    ];
    for line in evaluations.iter().map(String::as_str).chain(others) {
        let ran = capped(&folder, TIGHT, line);
        assert_eq!((ran.exit, ran.errors), (Some(3), shortage("-v", TIGHT)), "{line}");
    }
    let ran = run(&mut command(&folder, "-d", TIGHT, "check deep.fth"), "");
    assert_eq!((ran.exit, ran.errors), (Some(3), shortage("-d", TIGHT)));
    capped(&folder, TIGHT, "wide.fth --format=json")
        .fails(3, r#"{"cause":"limit","message":"out of"#);
    assert!(folder.read("kept") == "kept" && folder.read("wide.fth") == wide);
    assert_eq!(folder.list(""), before);
}

#[test]
fn what_fits_succeeds() {
    let folder = Scratch::with(&[("wide.fth", &definitions(700_000))]);
    capped(&folder, 2048, "check wide.fth").succeeds();
    capped(&folder, 512, "check wide.fth").fails(3, &shortage("-v", 512));
    folder.write("comments.fth", format!("-- {}\n", "x".repeat(1020)).repeat(60 << 10) + "1 + 1");
    assert_eq!(capped(&folder, 512, "eval comments.fth").succeeds(), "2\n");
    folder.write("deep.fth", "(".repeat(400_000) + "1" + &")".repeat(400_000));
    assert_eq!(capped(&folder, 512, "eval deep.fth").succeeds(), "1\n");
    capped(&folder, 512, "check -e x").fails(1, "unbound variable");
}

/// Decoding does not ask before it copies a text.
#[test]
fn an_allocation_that_cannot_be_refused_is_reported_the_same_way() {
    let source = "1\r\n".repeat(20 << 20);
    let folder = Scratch::with(&[("a.fth", &source), ("b.fth", "unknown")]);
    // Had the work unwound, `b.fth` would be reported too.
    let ran = capped(&folder, TIGHT, "check a.fth b.fth");
    assert_eq!((ran.exit, ran.errors), (Some(3), shortage("-v", TIGHT)));
}

#[test]
fn other_files_and_later_entries_go_on() {
    let folder = Scratch::with(&[("a.fth", &definitions(300_000)), ("b.fth", "true  +  1")]);
    let errors = capped(&folder, TIGHT, "check a.fth b.fth").fails(1, "b.fth:1:1");
    assert!(errors.starts_with(&shortage("-v", TIGHT)), "{errors}");
    capped(&folder, TIGHT, "fmt a.fth b.fth").fails(3, "out of memory");
    assert_eq!(folder.read("b.fth"), "true + 1\n");

    let mut repl = command(&folder, "-v", TIGHT, &format!("repl --from=untyped {UNBOUNDED}"));
    let ran = run(&mut repl, format!("def n = 2\n{GROWING}\n{}\nn + n\n", doubling(19)));
    assert_eq!(ran.errors, shortage("-v", TIGHT).repeat(2));
    assert!(ran.succeeds().ends_with("4\n"));
}

#[test]
fn a_golden_case_has_the_whole_cap_whatever_runs_beside_it() {
    let options = UNBOUNDED.replace(' ', ", ");
    let diverging = format!("[eval, growing.lam, {options}], exit: 3");
    let manifest = format!(
        "cases:\n- {{name: one, args: {diverging}}}\n- {{name: two, args: {diverging}}}\n\
         - {{name: large, args: [check, large.fth]}}\n- {{name: small, args: [eval, -e, 1 + 1]}}\n"
    );
    let folder = Scratch::with(&[
        ("golden/cases.yaml", &manifest),
        ("golden/growing.lam", GROWING),
        ("golden/large.fth", &definitions(500_000)),
    ]);
    // It needs more than its share.
    capped(&folder, 512, "check golden/large.fth").fails(3, "out of memory");
    let mut golden = command(&folder, "-v", 1024, "golden --bless");
    let report = run(golden.env("RAYON_NUM_THREADS", "64"), "").succeeds();
    assert!(report.ends_with("4 passed, 0 failed\n"), "{report}");
    assert_eq!(folder.read("golden/small.stdout"), "2\n");
    for name in ["golden/one.stderr", "golden/two.stderr"] {
        assert_eq!(folder.read(name), shortage("-v", 1024));
    }
}

#[test]
fn a_signal_that_ends_the_process_ends_the_work() {
    let folder = Scratch::with(&[]);
    for signal in [Signal::TERM, Signal::KILL] {
        let mut command = command(&folder, "-v", 512, "repl");
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        input.write_all(b"1\n").unwrap();
        let mut output = BufReader::new(output);
        output.read_line(&mut String::new()).unwrap();
        kill_process(Pid::from_child(&child), signal).unwrap();
        assert_eq!(child.wait().unwrap().signal(), Some(signal.as_raw()));
        // The pipe ends only once no process is left to write to it.
        output.read_to_end(&mut Vec::new()).unwrap();
    }
}

#[test]
fn an_interrupt_is_the_repl_s_to_answer() {
    // A background job ignores interrupts, and so would the repl, unless they are caught here.
    signal_hook::flag::register_conditional_default(
        Signal::INT.as_raw(),
        std::sync::Arc::new(true.into()),
    )
    .unwrap();
    let folder = Scratch::with(&[]);
    let mut command = command(&folder, "-v", 512, &format!("repl --from=untyped {UNBOUNDED}"));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all("1\n(λx. x x) (λx. x x)\n2\n".as_bytes()).unwrap();
    let mut output = BufReader::new(child.stdout.take().unwrap()).lines();
    assert_eq!(output.next().unwrap().unwrap(), "1");
    // One that comes before the run has started is dropped, so send until one tells.
    let answer = std::thread::spawn(move || output.next());
    while !answer.is_finished() {
        kill_process(Pid::from_child(&child), Signal::INT).unwrap();
        std::thread::sleep(std::time::Duration::from_millis(50));
    }
    assert_eq!(answer.join().unwrap().unwrap().unwrap(), "2");
    assert!(child.wait().unwrap().success());
}

/// A cap holds for a whole process, so this test runs itself again in one of its own.
#[test]
fn the_library_returns_an_error_and_its_host_goes_on() {
    const IS_CAPPED: &str = "FTHC_TEST_IS_CAPPED";
    if std::env::var_os(IS_CAPPED).is_none() {
        let script =
            format!("ulimit -d {} && exec \"$0\" the_library_returns_an_error", TIGHT << 10);
        let mut command = Command::new("sh");
        command.args(["-c", &script]).arg(std::env::current_exe().unwrap()).env(IS_CAPPED, "");
        assert!(run(&mut command, "").succeeds().contains("1 passed"));
        return;
    }
    let error = fthc::Program::check(&definitions(300_000), fthc::Stage::FTH).unwrap_err();
    assert_eq!(error.kind(), fthc::ErrorKind::Limit);
    assert!(error.to_string().contains("the limit is 128 MiB"), "{error}");
    fthc::Program::check(&definitions(10), fthc::Stage::FTH).unwrap();
}
