//! The options that choose what a program or a figure shows, and how.

use clap::{Args, ValueEnum};
use kit::calculus::{Calculus, Stage};
use kit::diagnostic::Diagnostic;
use kit::figure::Selection;
use kit::notation::{Alphabet, Edition, Edits, Medium, Style, View};
use kit::source::Source;
use manager::Registry;

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Showing")]
pub struct Naming {
    /// The edition of the typography [default: 1; 2 in a woven paper]
    #[arg(long, value_enum)]
    edition: Option<EditionArgument>,

    /// Show a variable under another name
    #[arg(long, value_name = "OLD=NEW", value_delimiter = ',')]
    rename: Vec<String>,
}

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Showing")]
pub struct Eliding {
    /// Show only this many levels of a term, or of a derivation
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    depth: Option<u32>,

    /// Leave out this subterm; in a derivation, also what lies above a rule of this name
    #[arg(long, value_name = "TERM", allow_hyphen_values = true)]
    elide: Vec<String>,
}

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Showing")]
pub struct Selecting {
    /// Show only these; a `*` in a name stands for any text
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    only: Vec<String>,

    /// Show all but these
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    except: Vec<String>,
}

#[derive(ValueEnum, Clone, Copy, Debug)]
pub enum EditionArgument {
    /// What earlier releases printed
    #[value(name = "1")]
    First,
    /// Closed rules, compact derivations, and a macro for each construct
    #[value(name = "2")]
    Second,
}

impl From<EditionArgument> for Edition {
    fn from(argument: EditionArgument) -> Edition {
        match argument {
            EditionArgument::First => Edition::First,
            EditionArgument::Second => Edition::Second,
        }
    }
}

impl Naming {
    pub fn edition(&self, default: Edition) -> Edition {
        self.edition.map_or(default, Edition::from)
    }

    pub fn renames(&self) -> bool {
        !self.rename.is_empty()
    }

    /// For a figure that has no terms of a program.
    pub fn view(&self, default: Edition) -> Result<View, Diagnostic> {
        self.view_with(default, None, Vec::new())
    }

    fn view_with(
        &self,
        default: Edition,
        depth: Option<usize>,
        elisions: Vec<String>,
    ) -> Result<View, Diagnostic> {
        let is_edited = self.renames() || depth.is_some() || !elisions.is_empty();
        let edits = is_edited.then(|| Edits::new(&self.rename, depth, elisions)).transpose()?;
        Ok(View { edition: self.edition(default), edits: edits.map(|it| &*Box::leak(it.into())) })
    }
}

/// What the terms of a figure are, and how they are spelled.
#[derive(Clone, Copy)]
pub struct Terms<'r> {
    pub registry: &'r Registry,
    pub stages: &'r [Stage],
    pub alphabet: Alphabet,
}

impl Eliding {
    pub fn is_asked(&self) -> bool {
        self.depth.is_some() || !self.elide.is_empty()
    }

    /// The depth, which no longer applies to terms.
    pub fn split_depth(&self) -> (Option<usize>, Eliding) {
        (self.depth.map(|it| it as usize), Eliding { depth: None, elide: self.elide.clone() })
    }

    pub fn view(
        &self,
        naming: &Naming,
        default: Edition,
        terms: Terms,
    ) -> Result<View, Diagnostic> {
        let mut names = naming.rename.iter().filter_map(|it| Some(it.split_once('=')?.1.trim()));
        if let Some(word) = names.find(|word| terms.reserves(word)) {
            return Err(Diagnostic::usage(format!(
                "`{word}` is reserved, so nothing can be renamed to it"
            )));
        }
        let elisions = self.elide.iter().map(|text| terms.as_printed(text)).collect();
        naming.view_with(default, self.depth.map(|it| it as usize), elisions)
    }
}

impl Terms<'_> {
    fn reserves(self, word: &str) -> bool {
        self.stages.iter().any(|&stage| self.registry.calculus(stage).reserves(word))
    }

    /// A term in the spelling of a figure, however it was typed. Any other text stays as it is.
    fn as_printed(self, text: &str) -> String {
        let medium = Medium::Text(self.alphabet);
        let style = Style { medium, width: usize::MAX / 4, ..Style::default() };
        let (options, source) =
            (Default::default(), Source { is_term: true, ..Source::alone(text) });
        let printed = self.stages.iter().find_map(|&stage| {
            let formatter = Calculus::formatter(self.registry.calculus(stage))?;
            formatter.format(source, style, self.registry.loading(stage, &options).stages).ok()
        });
        printed.as_deref().unwrap_or(text).trim().into()
    }
}

impl Selecting {
    pub fn selection(&self) -> Selection<'_> {
        Selection { only: &self.only, except: &self.except }
    }
}
