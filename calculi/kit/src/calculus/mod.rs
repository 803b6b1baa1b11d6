//! What a calculus implements, with one trait for each ability.
//!
//! [`Calculus`] and [`Program`] are all that it must have. Each of the others brings a command.

mod program;

pub use program::{Cut, Declared, Derive, Program, Shrink};

use crate::choices::Choices;
use crate::diagnostic::{Diagnostic, Warned};
use crate::figure::Presentation;
use crate::lexer::InputKind;
use crate::notation::{Formula, Style};
use crate::options::Options;
use crate::phrases::Phrases;
use crate::reformat::Entry;
use crate::source::{Source, Spanned, Stages, Typing};
use crate::survey::Survey;
use serde::{Serialize, Serializer};
use std::fmt;
use std::sync::Arc;

/// What a calculus is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stage {
    /// On the command line. No two calculi share one.
    pub name: &'static str,
    pub extension: &'static str,
    /// In a figure, with any subscript after an underscore: `F_th`.
    pub title: &'static str,
    pub summary: &'static str,
    pub has_types: bool,
}

/// How sources are read.
#[derive(Clone, Copy, Debug)]
pub struct Loading<'a> {
    pub typing: Typing,
    /// Whether a declaration may reuse the name of an earlier one, and so hide it.
    pub allows_redefinition: bool,
    pub options: &'a Options,
    pub stages: Stages<'a>,
    /// What a pass has made, to read after the sources, in a calculus that can be a target of one.
    pub phrases: Option<&'a Phrases>,
}

/// A program that has been checked, and its warnings. Or else all that is wrong with it.
pub type Loaded = Result<Warned<Arc<dyn Program>>, Vec<Diagnostic>>;

/// A language that programs can be read in.
pub trait Calculus: Send + Sync + 'static {
    fn stage(&self) -> Stage;

    /// Parses and checks sources, each in the scope of those before it.
    fn load(&self, sources: &[Source], loading: Loading) -> Loaded;

    /// What the repl takes a text for, before it is parsed.
    fn classify(&self, text: &str) -> InputKind;

    /// Whether a word has a meaning of its own, so that a variable of that name would mislead.
    fn reserves(&self, _word: &str) -> bool {
        false
    }

    /// The paths of the files that a source imports, which are then loaded before it.
    fn imports(&self, _: Source) -> Vec<Spanned<String>> {
        Vec::new()
    }

    /// Its syntax, as the text of a definition. With this a defined pass can start or end here: the
    /// calculus then reads [`Loading::phrases`], and its trees [add](crate::syntax::Syntax::add_to) to some.
    fn productions(&self) -> Option<String> {
        None
    }

    fn formatter(&self) -> Option<&dyn Format> {
        None
    }

    fn assistant(&self) -> Option<&dyn Assist> {
        None
    }

    /// For `fthc figure grammar` and `rules`.
    fn presentation(&self) -> Option<Presentation> {
        None
    }

    /// The same in the second edition, which defines in mathematics what the first says in notes.
    fn closed_presentation(&self) -> Option<Presentation> {
        self.presentation()
    }

    /// Either of those with its datatypes too, for `--datatypes`.
    fn with_datatypes(&self, _: &Presentation) -> Option<Presentation> {
        None
    }

    /// What a type follows to make a declaration, such as `assume it : `, so that it can be quoted.
    fn before_a_type(&self) -> Option<&'static str> {
        None
    }

    fn generator(&self) -> Option<&dyn Generate> {
        None
    }
}

/// A calculus whose trees passes can take and make.
pub trait Check: Calculus + Clone {
    /// What [`Calculus::load`] gives.
    type Checked: Program;
    /// What a pass makes. The only way to use it is to have it checked.
    type Unchecked: 'static;

    /// A failure is a bug in `culprit`, which made the program.
    fn check(&self, program: Self::Unchecked, culprit: &str) -> Result<Self::Checked, Diagnostic>;
}

/// `fthc fmt`.
pub trait Format {
    fn format(
        &self,
        source: Source,
        style: Style,
        stages: Stages,
    ) -> Result<String, Vec<Diagnostic>>;

    /// A source as it is written, for a paper. Without this, what was checked is printed.
    fn transcribe(
        &self,
        _: Source,
        _: Style,
        _: Stages,
    ) -> Option<Result<Formula, Vec<Diagnostic>>> {
        None
    }

    /// With this, a quotation is checked with only the declarations that it needs.
    fn outline(&self, _: Source) -> Option<Vec<Entry>> {
        None
    }
}

/// `fthc lsp`, beyond diagnostics and formatting.
pub trait Assist {
    /// Reads sources as [`Calculus::load`] does, but goes on past every error. They are in the
    /// order of their places.
    fn survey(&self, sources: &[Source], loading: Loading, cursor: Option<u32>) -> Survey;
}

/// `fthc verify --random`.
pub trait Generate {
    /// A checked program of about `size` nodes, which depends on nothing but the choices.
    fn generate(
        &self,
        choices: &mut Choices,
        typing: Typing,
        size: u32,
    ) -> Result<Arc<dyn Program>, Diagnostic>;

    /// The rules that no derivation has used so far, if the calculus keeps count.
    fn unreached(&self) -> Option<Vec<&'static str>> {
        None
    }
}

impl Stage {
    /// The error of a command that needs an ability which the calculus does not have.
    pub fn lacks(self, ability: &str) -> Diagnostic {
        Diagnostic::usage(format!("{self} has no {ability}"))
    }
}

impl fmt::Display for Stage {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(self.name)
    }
}

impl Serialize for Stage {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name)
    }
}
