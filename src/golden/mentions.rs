//! The files that a command line names, found without running it.

use std::path::PathBuf;

/// The options whose value is written. Any other path is taken to be read.
const OUTPUTS: [&str; 4] = ["output", "out-dir", "graph", "junit"];

#[derive(Default)]
pub struct Mentions {
    pub inputs: Vec<PathBuf>,
    /// Files, and folders to write files in.
    pub outputs: Vec<PathBuf>,
}

/// Reads many command lines with one grammar, which is slow to build.
pub struct MentionReader(clap::Command);

impl MentionReader {
    pub fn new(grammar: clap::Command) -> Self {
        MentionReader(grammar.no_binary_name(true))
    }

    /// Of a command line that is wrong, any word may be meant as a source.
    pub fn read(&mut self, arguments: &[String]) -> Mentions {
        let Ok(matches) = self.0.try_get_matches_from_mut(arguments) else {
            let inputs = arguments.iter().map(PathBuf::from).collect();
            return Mentions { inputs, outputs: Vec::new() };
        };
        let mut mentions = Mentions::default();
        let mut level = Some((&self.0, &matches));
        while let Some((command, matches)) = level {
            for argument in command.get_arguments() {
                let is_output = argument.get_long().is_some_and(|it| OUTPUTS.contains(&it));
                let list = if is_output { &mut mentions.outputs } else { &mut mentions.inputs };
                if let Ok(Some(paths)) = matches.try_get_many(argument.get_id().as_str()) {
                    list.extend(paths.cloned());
                }
            }
            let inner = matches.subcommand();
            level = inner.and_then(|(name, it)| Some((command.find_subcommand(name)?, it)));
        }
        mentions
    }
}
