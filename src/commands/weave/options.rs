//! The options of a paper's commands, which are read as a command line is.

use crate::tex::Word;
use clap::{Args, Command, FromArgMatches};
use kit::diagnostic::Diagnostic;
use std::any::TypeId;
use std::collections::HashMap;

/// The grammar of each set of options. It takes longer to build one than to check a quotation.
pub struct Grammars(HashMap<TypeId, Command>);

impl Grammars {
    pub fn new() -> Grammars {
        Grammars(HashMap::new())
    }

    pub fn parse<A: Args + FromArgMatches + 'static>(
        &mut self,
        words: &[Word],
    ) -> Result<A, Diagnostic> {
        let grammar = self.0.entry(TypeId::of::<A>()).or_insert_with(|| {
            let bare = Command::new("fthc").no_binary_name(true).disable_help_subcommand(true);
            A::augment_args(bare).disable_help_flag(true).arg_required_else_help(false)
        });
        let matches = grammar.try_get_matches_from_mut(words.iter().map(|word| &word.text));
        matches.and_then(|mut it| A::from_arg_matches_mut(&mut it)).map_err(|it| explain(&it))
    }
}

/// What clap says, without the usage of a command that the author never typed.
fn explain(error: &clap::Error) -> Diagnostic {
    let text = error.render().to_string();
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let mut lines =
        lines.take_while(|line| !line.starts_with("Usage:") && !line.starts_with("For more"));
    let message = lines.next().unwrap_or_default().trim_start_matches("error: ");
    lines.fold(Diagnostic::usage(message), |error, line| {
        error.note(line.trim_start_matches("tip: "))
    })
}
