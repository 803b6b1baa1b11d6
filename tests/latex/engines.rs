//! `-o FILE.pdf`, and the engines that it runs.

use crate::support::*;
use crate::tex::*;
use std::process::Command;

fn typesetting(folder: &Folder) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_fthc"));
    command.args(["figure", "grammar", "-o", "grammar.pdf"]).current_dir(&folder.0);
    command
}

/// Typesets with nothing on the path but a script that stands in for an engine.
fn with_stand_in(folder: &Folder, engine: &str, script: &str) -> Ran {
    // A file that this process wrote could still be open in another thread's child, and not run.
    let mut install = Command::new("sh");
    install.args(["-c", r#"cat >"$0" && chmod +x "$0""#, engine]).current_dir(&folder.0);
    run(&mut install, format!("#!/bin/sh\n{script}\n")).succeeds();
    run(typesetting(folder).env("PATH", &folder.0), "")
}

#[test]
fn a_pdf_is_typeset_whatever_its_name() {
    let (folder, name) = (Folder::new("pdf"), "a b}$%#&^^5c.pdf");
    fthc_in(&folder.0, &["figure", "derivation", "-o", name], "λx. x + 1").succeeds();
    assert!(folder.text_of(name).contains("λx.x+1:Int→Int"));
}

#[test]
fn a_tex_that_fails_is_reported_with_its_whole_reason_in_either_style() {
    let (folder, reason) = (Folder::new("failing"), "No articles: not today. ".repeat(5));
    folder.write("article.cls", &format!(r"\errmessage{{{reason}}}"));
    for style in ["f", "t"] {
        let mut command = typesetting(&folder);
        command.env("TEXINPUTS", &folder.0).env("file_line_error_style", style);
        run(&mut command, "").fails(2, &format!("pdflatex failed: {reason}"));
        assert!(!folder.0.join("grammar.pdf").exists());
    }
}

#[test]
fn an_engine_that_logs_no_error_is_reported_with_what_it_said() {
    let folder = Folder::new("unlogged");
    let failures = [
        ("echo 'This is XeTeX'; echo 'No format file!'; exit 1", "No format file!"),
        ("printf 'xdvipdfmx:fatal: no font\\n\\nNo output\\n' >&2; exit 1", "xdvipdfmx:fatal: no"),
        ("exit 0", "it wrote no PDF"),
        ("exit 9", "it gave no reason (exit status: 9)"),
    ];
    for (script, reason) in failures {
        with_stand_in(&folder, "xelatex", script).fails(2, &format!("xelatex failed: {reason}"));
    }
}

#[test]
fn tectonic_is_run_when_there_is_no_other_engine() {
    let folder = Folder::new("tectonic");
    let script = r#"read -r line <"$3"; printf '%s' "$* $line" >figure.pdf"#;
    with_stand_in(&folder, "tectonic", script).succeeds();
    let invocation = r"--untrusted --keep-logs ./figure.tex \documentclass{article}";
    assert_eq!(folder.read("grammar.pdf"), invocation);

    let script = "printf 'note: wait\\nerror: no bundle\\ncaused by: no network\\n' >&2; exit 1";
    with_stand_in(&folder, "tectonic", script).fails(2, "tectonic failed: error: no bundle");
    with_stand_in(&folder, "xelatex", "echo first >figure.pdf").succeeds();
    assert_eq!(folder.read("grammar.pdf"), "first\n");
}
