//! `fthc repl`, fed through a pipe.

use crate::scratch::Scratch;
use crate::support::*;

/// What a session prints on standard output and on standard error.
#[track_caller]
fn session(options: &[&str], entries: &[&str]) -> (String, String) {
    let ran = fthc_on(entries.join("\n"), &[&["repl"], options].concat());
    let errors = ran.errors.clone();
    (ran.succeeds(), errors)
}

#[track_caller]
fn prints(options: &[&str], entries: &[&str], expected: &[&str]) {
    let (output, errors) = session(options, entries);
    assert_eq!(output.lines().collect::<Vec<_>>(), expected, "{errors}");
    assert!(!errors.contains("error"), "{errors}");
}

#[test]
fn declarations_stay_in_scope() {
    prints(
        &[],
        &["def id = λx. x", "-- a comment", "", ":type id 1", "id 2", ":e id true", ":quit", "3"],
        &["def id : ∀a. a → a = λx. x", "id 1 : Int", "2", "true"],
    );
}

#[test]
fn a_new_definition_leaves_the_users_of_the_old_one_alone() {
    let (output, _) = session(&[], &["def a = 1", "def b = a", "def a = true", "(a, b)"]);
    assert!(output.ends_with("\n(true, 1)\n"), "{output}");
}

#[test]
fn an_error_loses_nothing() {
    let mistakes = [
        "def one = π₁ true",
        "def two = )",
        "nowhere",
        ":frobnicate",
        ":type",
        ":emit nowhere",
        ":load nowhere.fth",
        ":load -",
        ":strategy lazy",
        ":eval",
        "9223372036854775807 + one",
    ];
    let (output, errors) = session(&[], &[&["def one = 1"], &mistakes[..], &["one + 1"]].concat());
    assert_eq!(output, "def one : Int = 1\n2\n");
    assert_eq!(errors.lines().filter(|it| it.starts_with("error")).count(), mistakes.len());
}

#[test]
fn an_unfinished_entry_goes_on() {
    prints(
        &[],
        &["def f", ": Int → Int =", "  λx. (x +", "  1)", "{- a", "comment -}", ":eval f (", "1)"],
        &["def f : Int → Int = λx. x + 1", "2"],
    );
    for ending in [&["", "1"][..], &[":eval 1"]] {
        let (output, errors) = session(&[], &[&["def f ="], ending].concat());
        assert!(output == "1\n" && errors.contains("the end of the input"), "{output}{errors}");
    }
    assert!(session(&[], &["1 +"]).1.contains("the end of the input"));
}

#[test]
fn steps_are_taken_one_at_a_time() {
    prints(
        &[],
        &[":step (λx. x + 1) 2", "7", ":step", ":step"],
        &["⟦(λx. x + 1) 2⟧", "  ↪ RedApp", "⟦2 + 1⟧", "7", "⟦2 + 1⟧", "  ↪ RedArith", "3", "3"],
    );
}

#[test]
fn terms_are_translated_and_run_at_other_stages() {
    prints(
        &["--no-check"],
        &[":emit fcc ⋄", ":stage untyped", "δ(w, φ. 1 + 1)", ":strategy normal", "δ(w, φ. 1 + 1)"],
        &["λk. k ♦", "w (λ_. 1 + 1)", "w (λ_. 2)"],
    );
    let whole = fthc(&["examples/apply.fth", "--emit=fcc"]).succeeds();
    assert_eq!(session(&["examples/apply.fth"], &[":emit fcc"]).0, whole);
}

#[test]
fn a_file_is_loaded_once_and_sets_the_stage_of_an_empty_session() {
    let load = ":load golden/accept/incoherent.fcc";
    let (output, errors) = session(&[], &[load, load, ":emit fcc", ":load examples/apply.fth"]);
    assert_eq!(output, fthc(&["golden/accept/incoherent.fcc", "--emit=fcc"]).succeeds());
    assert!(errors.contains("this session is in fcc"), "{errors}");
    fthc(&["repl", "nowhere.fth"]).fails(2, "nowhere.fth");
}

#[test]
fn help_and_exit_need_no_colon_unless_they_are_terms() {
    for word in ["help", "?", " help() "] {
        assert_eq!(session(&[], &[word]), session(&[], &[":help"]));
    }
    for word in ["exit", "quit", "exit()", ":exit"] {
        prints(&[], &["1", word, "2"], &["1"]);
    }
    prints(&[], &["def exit = 1", "exit", "2"], &["def exit : Int = 1", "1", "2"]);
    prints(&["--from=untyped"], &["exit", "2"], &["exit", "2"]);
}

#[test]
fn a_definition_needs_no_def() {
    prints(
        &[],
        &["id = \\x. x", "n : Int =", "  id 1", "n == 1", "n : Int -- = 1"],
        &["def id : ∀a. a → a = λx. x", "def n : Int = id 1", "true", "1"],
    );
}

#[test]
fn the_habits_of_other_prompts_are_told_what_to_write() {
    for (entry, advice) in [
        ("k x y = x", "`def k = λx y. ...`"),
        ("let k = 1", "`def k = ...`"),
        ("k := 1", "`def k = ...`"),
        ("load a.fth", "`:load`"),
        ("trace 1", "`:trace`"),
    ] {
        let (_, errors) = session(&[], &[entry]);
        assert!(errors.contains(advice), "{errors}");
    }
    for entry in ["let k = 1 in j", "def k = j", "j == 1", "type T = U"] {
        let (_, errors) = session(&[], &[entry]);
        assert!(!errors.contains("to define it") && !errors.contains("colon"), "{errors}");
    }
}

#[test]
fn a_name_is_translated_as_its_declaration() {
    let expected = fthc(&["examples/apply.fth", "--emit=fcc", "--def=apply"]).succeeds();
    assert_eq!(session(&["examples/apply.fth"], &[":emit fcc apply"]).0, expected);
    let (output, _) = session(&[], &["def a = 1", "def a = 2", ":emit untyped a"]);
    assert!(output.ends_with(" = 2\n") && output.lines().count() == 3, "{output}");
}

#[cfg(unix)]
#[test]
fn a_path_is_read_as_a_shell_would() {
    let home = Scratch::with(&[("a b.fth", "def a = 1")]);
    for path in ["~/a b.fth", "'~/a b.fth'", "~/a\\ b.fth", "$HOME/a b.fth"] {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_fthc"));
        let ran = run(command.arg("repl").env("HOME", home.path("")), format!(":load {path}\na"));
        assert_eq!(ran.output, "1\n", "{}", ran.errors);
    }
}

#[cfg(unix)]
#[test]
fn an_interrupt_stops_the_run_and_not_the_session() {
    use std::io::{BufRead, BufReader, Write};
    use std::process::{Command, Stdio};

    for strategy in ["--strategy=normal", "--strategy=cbv"] {
        let mut child = Command::new(env!("CARGO_BIN_EXE_fthc"))
            .args(["repl", "--from=untyped", strategy, "--fuel=100000000000"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let entries = "def one = 1\n(λx. x x) (λx. x x)\none + 1\n";
        child.stdin.take().unwrap().write_all(entries.as_bytes()).unwrap();
        let mut output = BufReader::new(child.stdout.take().unwrap()).lines();
        assert_eq!(output.next().unwrap().unwrap(), "def one = 1");
        // An interrupt that comes before the run has started is dropped, so send until one tells.
        // The child is not waited for meanwhile, so its id stays its own.
        let answer = std::thread::spawn(move || output.next());
        while !answer.is_finished() {
            Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
            std::thread::sleep(std::time::Duration::from_millis(50));
        }
        assert_eq!(answer.join().unwrap().unwrap().unwrap(), "2");
        let ended = child.wait_with_output().unwrap();
        assert!(ended.status.success());
        assert!(String::from_utf8_lossy(&ended.stderr).contains("interrupted"));
    }
}
