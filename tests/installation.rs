//! What comes with the binary: its help, its completions and its man page.

use crate::scratch::Scratch;
use crate::support::*;

fn commands() -> Vec<String> {
    let help = fthc(&["--help"]).succeeds();
    let rows = help.lines().skip_while(|&line| line != "Commands:").skip(1);
    let names = rows.map_while(|row| row.split_whitespace().next());
    names.filter(|&name| name != "help").map(String::from).collect()
}

#[test]
fn every_command_has_examples_that_work() {
    let source = std::fs::read_to_string(format!("{ROOT}/examples/apply.fth")).unwrap();
    let manifest = "cases: [{name: a, args: [../apply.fth]}]";
    let scratch = Scratch::with(&[("apply.fth", &source), ("golden/cases.yaml", manifest)]);
    scratch.write("paper.tex", r"\fthcsource{apply.fth}\fthcquote{apply}");
    let commands = commands();
    let lines = commands.iter().filter(|&it| it != "man").map(|it| format!("{it} --help"));
    for line in lines.chain(["--help".into()]) {
        let help = scratch.fthc(&line).succeeds();
        let rows = help.lines().skip_while(|&row| row != "Examples:").skip(1);
        let examples: Vec<&str> = rows.take_while(|row| !row.is_empty()).collect();
        assert!(!examples.is_empty(), "fthc {line}");
        for example in examples {
            let words = shlex::split(example).unwrap();
            let words: Vec<&str> = words[1..].iter().map(String::as_str).collect();
            let ran = fthc_in(scratch.path(""), &words, "");
            assert_eq!(ran.exit, Some(0), "{example}: {}", ran.errors);
        }
    }
}

#[test]
fn completions_know_commands_stages_and_passes() {
    for shell in ["bash", "zsh", "fish"] {
        let script = fthc(&["completions", shell]).succeeds();
        for word in ["verify", "boxing", "fcc-flat", "hide-extrude"] {
            assert!(script.contains(word), "{shell} lacks {word}");
        }
    }
    for shell in ["elvish", "powershell"] {
        assert!(fthc(&["completions", shell]).succeeds().contains("boxing"));
    }
    fthc(&["completions", "csh"]).fails(2, "bash");
}

#[test]
fn the_man_page_covers_every_command() {
    let page = fthc(&["man"]).succeeds();
    assert!(page.contains("\n.TH fthc 1") && page.contains(r"\-\-bless"));
    for command in commands() {
        assert!(page.contains(&format!(".SH \"FTHC {}\"", command.to_uppercase())), "{command}");
    }
}
