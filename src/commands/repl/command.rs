//! What can be typed at the prompt.

use kit::calculus::Calculus;
use kit::diagnostic::{Diagnostic, enumerate};
use kit::lexer::InputKind;

/// One entry. Where its term is optional and left out, it is about the program as a whole.
#[derive(Clone, Copy, Debug)]
pub enum Command<'a> {
    Nothing,
    Declare(&'a str),
    /// One more alternative for the declaration before it.
    Continue(&'a str),
    Eval(Option<&'a str>),
    Trace(Option<&'a str>),
    Step(Option<&'a str>),
    Type(&'a str),
    Emit {
        stage: &'a str,
        term: Option<&'a str>,
    },
    Load(&'a str),
    Stage(&'a str),
    Strategy(&'a str),
    Help,
    Quit,
}

/// A command that starts with a colon.
struct Form {
    name: &'static str,
    arguments: &'static str,
    purpose: &'static str,
    /// Reads the rest of the line, unless that does not fit.
    read: for<'a> fn(Option<&'a str>) -> Option<Command<'a>>,
}

/// A prefix of a name stands for the first that it fits.
const FORMS: [Form; 10] = [
    Form {
        name: "type",
        arguments: "TERM",
        purpose: "show the type of a term",
        read: |term| term.map(Command::Type),
    },
    Form {
        name: "eval",
        arguments: "[TERM]",
        purpose: "show the normal form of a term, or of main",
        read: |term| Some(Command::Eval(term)),
    },
    Form {
        name: "step",
        arguments: "[TERM]",
        purpose: "take the first step of a term, or one more step",
        read: |term| Some(Command::Step(term)),
    },
    Form {
        name: "trace",
        arguments: "[TERM]",
        purpose: "show every step of a term, or of main",
        read: |term| Some(Command::Trace(term)),
    },
    Form {
        name: "emit",
        arguments: "STAGE [TERM]",
        purpose: "translate a term, a declaration, or all of them",
        read: |rest| rest.map(first_word).map(|(stage, term)| Command::Emit { stage, term }),
    },
    Form {
        name: "load",
        arguments: "FILE",
        purpose: "add the declarations of a file, or read it again",
        read: |path| path.map(Command::Load),
    },
    Form {
        name: "stage",
        arguments: "STAGE",
        purpose: "run terms at this stage from now on",
        read: |stage| stage.map(Command::Stage),
    },
    Form {
        name: "strategy",
        arguments: "STRATEGY",
        purpose: "run terms under this strategy from now on",
        read: |strategy| strategy.map(Command::Strategy),
    },
    Form { name: "help", arguments: "", purpose: "show this list", read: |_| Some(Command::Help) },
    Form {
        name: "quit",
        arguments: "",
        purpose: "leave, as Ctrl-D does",
        read: |_| Some(Command::Quit),
    },
];

impl<'a> Command<'a> {
    pub fn parse(entry: &'a str, calculus: &dyn Calculus) -> Result<Self, Diagnostic> {
        let Some(command) = entry.trim_start().strip_prefix(':') else {
            return Ok(match calculus.classify(entry) {
                InputKind::Blank => Command::Nothing,
                _ if entry.split_whitespace().next() == Some("|") => Command::Continue(entry),
                InputKind::Declarations | InputKind::Unfinished => Command::Declare(entry),
                InputKind::Term => Command::Eval(Some(entry)),
            });
        };
        let (word, rest) = first_word(command);
        let Some(Form { name, arguments, read, .. }) = Form::named(word) else {
            let names = enumerate(FORMS.iter().map(|form| format!(":{}", form.name)), "and");
            let error = Diagnostic::usage(format!("there is no command `:{word:.40}`"));
            return Err(error.note(format!("the commands are {names}")));
        };
        read(rest).ok_or_else(|| Diagnostic::usage(format!("write `:{name} {arguments}`")))
    }

    /// Whether a word is the whole name of a command.
    pub fn has_name(word: &str) -> bool {
        FORMS.iter().any(|form| form.name == word)
    }

    /// Whether a line starts with a command, rather than with the colon of a signature.
    pub fn is_named_by(line: &str) -> bool {
        line.strip_prefix(':').and_then(|command| Form::named(first_word(command).0)).is_some()
    }
}

impl Form {
    fn named(word: &str) -> Option<&'static Form> {
        let word = match word {
            "?" => "help",
            "exit" => "quit",
            word => word,
        };
        FORMS.iter().find(|form| !word.is_empty() && form.name.starts_with(word))
    }
}

pub fn help() -> String {
    let row = |usage: &str, purpose: &str| format!("{usage:<22}{purpose}\n");
    let mut text = row("def, type, lemma, ...", "declare something, or declare it anew");
    text += &row("TERM", "show its normal form");
    for Form { name, arguments, purpose, .. } in &FORMS {
        text += &row(&format!(":{name} {arguments}"), purpose);
    }
    text + "An unfinished entry goes on over the next lines, until an empty one.\n"
}

/// The first word, and what follows if anything does.
fn first_word(text: &str) -> (&str, Option<&str>) {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, Some(rest.trim()).filter(|rest| !rest.is_empty()))
}
