//! `--calculus` and `--set`, which are read first, since they decide what the other options can say.

use super::Session;
use crate::system::{Outcome, definitions};
use clap::ArgMatches;
use kit::diagnostic::{Diagnostic, Span};
use kit::source::Spanned;
use std::ffi::OsString;
use std::path::PathBuf;

#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Definitions")]
pub struct Defining {
    /// Add the calculus that a file defines, with its passes and its laws
    #[arg(long = "calculus", value_name = "FILE", global = true)]
    pub calculi: Vec<PathBuf>,

    /// Give a value to an option that a defined pass declares
    #[arg(long = "set", value_name = "OPTION=N", global = true, value_parser = setting)]
    pub settings: Vec<(String, i64)>,

    /// The index that the pass `index` gives every node: `--set index=K` [default: 100]
    #[arg(long, value_name = "K", global = true)]
    pub index: Option<u32>,
}

fn setting(text: &str) -> Result<(String, i64), String> {
    let parts =
        text.split_once('=').and_then(|(name, value)| Some((name.into(), value.parse().ok()?)));
    parts.ok_or_else(|| "expected a name, `=` and an integer".into())
}

/// Whether a command reports as JSON, as it then must of a wrong definition.
pub fn wants_json(matches: &ArgMatches) -> bool {
    let matches = matches.subcommand().map_or(matches, |it| it.1);
    matches.try_get_raw("format").ok().flatten().is_some_and(|mut it| it.any(|it| it == "json"))
}

impl Defining {
    /// The same for a command that runs in another folder.
    pub fn words(&self, folder: &std::path::Path) -> Vec<String> {
        let whole = |path: &PathBuf| std::path::absolute(folder.join(path)).unwrap_or(path.clone());
        let calculi = self.calculi.iter().map(|it| format!("--calculus={}", whole(it).display()));
        calculi
            .chain(self.settings.iter().map(|(name, value)| format!("--set={name}={value}")))
            .collect()
    }

    /// The same as a shell reads them, each after a space.
    pub fn for_a_shell(&self) -> String {
        let calculi = self.calculi.iter().map(|it| ("--calculus", it.display().to_string()));
        let settings = self.settings.iter().map(|(name, it)| ("--set", format!("{name}={it}")));
        let spelled = calculi.chain(settings).map(|(flag, value)| {
            format!(" {flag} {}", shlex::try_quote(&value).unwrap_or_default())
        });
        spelled.collect()
    }

    /// Takes them out of a command line, so that they may also come before the command.
    /// One that is malformed stays, for the parser to complain of.
    pub fn take(words: &mut Vec<OsString>) -> Defining {
        let (mut defining, mut position) = (Defining::default(), 0);
        while let Some(word) = words.get(position).filter(|it| *it != "--") {
            let text = word.to_str().unwrap_or_default();
            let (flag, value, length) = match text.split_once('=') {
                Some((flag, value)) => (flag, Some(value.into()), 1),
                None => (
                    text,
                    words
                        .get(position + 1)
                        .filter(|it| !it.as_encoded_bytes().starts_with(b"--"))
                        .cloned(),
                    2,
                ),
            };
            match (flag, value) {
                ("--calculus", Some(path)) if !path.is_empty() => {
                    defining.calculi.push(path.into())
                }
                ("--set", Some(value)) if setting(&value.to_string_lossy()).is_ok() => {
                    defining.settings.extend(setting(&value.to_string_lossy()))
                }
                ("--index", Some(value)) if value.to_string_lossy().parse::<u32>().is_ok() => {
                    defining.settings.extend(setting(&format!("index={}", value.display())))
                }
                _ => {
                    position += if text == "-e" { 2 } else { 1 };
                    continue;
                }
            }
            words.drain(position..position + length);
        }
        defining
    }

    /// Adds the definitions that the sources of a command name.
    pub fn add_named(&mut self, session: &Session, mut matches: &ArgMatches) {
        while let Some((_, inner)) = matches.subcommand() {
            matches = inner;
        }
        let files = ["file", "files"]
            .into_iter()
            .filter_map(|id| matches.try_get_many::<PathBuf>(id).ok()?)
            .flatten();
        self.calculi.extend(files.flat_map(|file| definitions::named_by(session.host, file)));
    }

    pub fn is_empty(&self) -> bool {
        self.calculi.is_empty() && self.settings.is_empty()
    }
}

impl<'h> Session<'_, 'h> {
    /// Does some work with another registry, if there is one.
    pub fn among<T>(
        &mut self,
        registry: Option<&manager::Registry>,
        work: impl FnOnce(&mut Session<'_, 'h>) -> T,
    ) -> T {
        let mut inner = Session::new(self.host, registry.unwrap_or(self.registry), self.isolation);
        inner.sources = std::mem::take(&mut self.sources);
        let result = work(&mut inner);
        self.sources = inner.sources;
        result
    }

    /// Its registry with some more calculi.
    pub fn extended(
        &mut self,
        Defining { calculi, settings, .. }: &Defining,
    ) -> Outcome<manager::Registry> {
        if calculi.iter().any(|it| it.as_os_str() == "-") {
            return Err(Diagnostic::usage("a definition cannot come from standard input").into());
        }
        let paths = Vec::from_iter(
            calculi.iter().map(|it| Spanned { form: it.clone(), span: Span::NOWHERE }),
        );
        self.sources.define(self.host, self.registry, &paths, settings)
    }
}
