//! The examples at the end of `--help`, and advice on a command line that is out of order.

use clap::Command;
use clap::error::{ContextKind, ErrorKind};
use kit::diagnostic::{Diagnostic, enumerate};

/// For each command, pairs of a command line and what it does. The tests run them all.
const EXAMPLES: &[(&str, &[(&str, &str)])] = &[
    (
        "fthc",
        &[
            ("fthc apply.fth", "every stage, from F_th down to untyped λ"),
            ("fthc apply.fth --emit=fcc --types=full", "one stage, with every proof"),
            ("fthc apply.fth --format=latex -o apply.tex", "a figure of all the stages"),
            ("fthc -e '\\w. delta(w, p. 1)' --emit=fcc", "a term, written in ASCII"),
        ],
    ),
    ("check", &[("fthc check apply.fth --format=json", "diagnostics for an editor")]),
    (
        "eval",
        &[
            ("fthc eval apply.fth", "the value of main"),
            ("fthc eval apply.fth --stage=fcc --trace", "each step, after translation"),
            ("fthc eval apply.fth -e 'apply fst true' --stats", "what stays blocked, and why"),
        ],
    ),
    (
        "verify",
        &[
            ("fthc verify apply.fth", "every law, on one program"),
            ("fthc verify --random 100 --law confluence", "one law, on generated programs"),
        ],
    ),
    (
        "figure",
        &[
            ("fthc figure derivation apply.fth --def=apply", "a typing derivation"),
            ("fthc figure rules --stage=fcc --standalone", "the rules, as a whole document"),
            ("fthc figure style -o fthc.sty", "the package that figures need"),
        ],
    ),
    (
        "weave",
        &[
            ("fthc weave paper.tex", "write paper.fthc.tex and fthc.sty"),
            ("fthc weave --check paper.tex", "fail if the paper is wrong, or they are stale"),
        ],
    ),
    ("repl", &[("fthc repl apply.fth", "a prompt, with the file loaded")]),
    ("passes", &[("fthc passes --format=dot", "the graph, for Graphviz")]),
    (
        "golden",
        &[
            ("fthc golden --bless", "write the expected results under golden/"),
            ("fthc golden --shard 1/2 --junit report.xml", "half of the cases, for CI"),
        ],
    ),
    (
        "fmt",
        &[
            ("fthc fmt apply.fth", "format a file in place"),
            ("fthc fmt --check apply.fth", "fail if it is not formatted"),
        ],
    ),
    (
        "lsp",
        &[
            ("fthc lsp", "the command to give an editor"),
            ("fthc lsp --ascii --width=100", "the same, with another style for formatting"),
        ],
    ),
    ("completions", &[("fthc completions bash", "a script for bash to source")]),
];

const EXITS: &str = "Exit codes:
  0   success
  1   the program is wrong, or a check failed
  2   bad usage, or a file that cannot be read or written
  3   a limit was reached
  70  a bug in fthc";

pub fn with_examples(root: Command) -> Command {
    let root = root.mut_subcommands(|command| match examples(command.get_name()) {
        Some(examples) => command.after_help(examples),
        None => command,
    });
    let examples = examples(root.get_name()).unwrap_or_default();
    root.after_help(format!("{examples}\n{EXITS}"))
}

fn examples(command: &str) -> Option<String> {
    let (_, examples) = EXAMPLES.iter().find(|(name, _)| *name == command)?;
    let width = examples.iter().map(|(line, _)| line.len()).max()?;
    let rows = examples.iter().map(|(line, purpose)| format!("  {line:width$}  # {purpose}\n"));
    Some(rows.fold("Examples:\n".to_string(), |text, row| text + &row))
}

/// Explains a word that follows the one FILE of the main job, which clap takes for a command.
pub fn extra_word(error: &clap::Error) -> Option<Diagnostic> {
    (error.kind() == ErrorKind::ArgumentConflict).then_some(())?;
    let word = error.get(ContextKind::InvalidSubcommand)?;
    let grammar = <super::CommandLine as clap::CommandFactory>::command();
    let commands = enumerate(grammar.get_subcommands().map(Command::get_name), "or");
    let error = Diagnostic::usage(format!("unexpected argument `{word}`"));
    Some(
        error
            .note("fthc translates one FILE at a time")
            .note(format!("a command comes before any option, and is {commands}")),
    )
}
