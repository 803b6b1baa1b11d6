//! What a paper asks of fthc, read from its `.tex` files as TeX would read them.

mod cursor;
mod files;
mod key;
mod macros;
mod passage;
mod scan;

pub use passage::{Passage, Word, words_of};
pub use scan::read;

use kit::diagnostic::Span;

/// One of the commands of `fthc.sty` that `fthc weave` answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Source,
    Program,
    Quote,
    Figure,
    Rule,
}

/// A command, at one place in the paper.
#[derive(Debug)]
pub struct Use {
    pub command: Command,
    pub span: Span,
    /// Without their brackets.
    pub options: Passage,
    pub argument: Passage,
    /// What TeX will look its answer up by. Engines may differ on that.
    pub keys: Vec<String>,
    /// If so it has been reported, and is only for an editor to complete `\to` in.
    pub holds_tex: bool,
}

impl Command {
    fn named(word: &str) -> Option<Command> {
        let all = [Command::Source, Command::Quote, Command::Figure, Command::Rule];
        all.into_iter().find(|command| word.strip_prefix("fthc") == Some(command.name()))
    }

    /// After `fthc`.
    pub fn name(self) -> &'static str {
        match self {
            Command::Source => "source",
            Command::Program => "program",
            Command::Quote => "quote",
            Command::Figure => "figure",
            Command::Rule => "rule",
        }
    }
}
