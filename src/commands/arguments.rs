//! The options that mean the same under every command: input, passes, printing and output.

use crate::library::{Boxing, Hiding, Options, Types, stage_of_file};
use crate::system::{Outcome, typeset};
use clap::{Args, ValueEnum};
use kit::calculus::Loading;
use kit::calculus::Stage;
use kit::diagnostic::Diagnostic;
use kit::notation::Style;
use kit::source::Source;
use kit::source::Typing;
use manager::{ProductId, Registry, Run};
use registry::Subtyping;
use std::ops::Range;
use std::path::{Path, PathBuf};

/// One program: a file, a term, or a term in the scope of a file.
#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Input")]
pub struct Input {
    /// The program; `-`, or no FILE and no -e, reads standard input
    pub file: Option<PathBuf>,

    /// A bare term, in the scope of FILE if there is one
    #[arg(short = 'e', value_name = "TERM", allow_hyphen_values = true)]
    pub term: Option<String>,

    /// Take only this declaration
    #[arg(long = "def", value_name = "NAME", conflicts_with = "term")]
    pub definition: Option<String>,

    #[command(flatten)]
    pub reading: Reading,
}

/// How to read a program.
#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Input")]
pub struct Reading {
    /// The stage of the source [default: by the file's extension, or fth]
    #[arg(long, value_name = "STAGE")]
    pub from: Option<String>,

    /// Skip typing, drop annotations, and allow free variables
    #[arg(long)]
    pub no_check: bool,

    /// Which rules fsub has for bounds
    #[arg(long, value_enum, value_name = "RULES", default_value_t)]
    pub fsub: SubtypingArgument,
}

#[derive(Args, Clone, Copy, Debug, Default)]
#[command(next_help_heading = "Passes")]
pub struct Translating {
    /// How fth becomes ft
    #[arg(long, value_enum, default_value_t)]
    hiding: HidingArgument,

    /// What a ♭ function becomes
    #[arg(long, value_enum, default_value_t)]
    boxing: BoxingArgument,
}

#[derive(Args, Clone, Copy, Debug, Default)]
#[command(next_help_heading = "Printing")]
pub struct Printing {
    /// How much of the typing to print
    #[arg(long, value_enum, default_value_t)]
    pub types: TypesArgument,

    /// Print ASCII only
    #[arg(long)]
    pub ascii: bool,

    /// Break lines at this many characters [default: 80]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub width: Option<u32>,
}

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// Write to this file, not to standard output
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    pub path: Option<PathBuf>,
}

#[derive(ValueEnum, Clone, Copy, Debug, Default)]
pub enum SubtypingArgument {
    /// Two quantified types must have the same bound
    Kernel,
    /// One bound may be a subtype of the other
    Full,
    /// F-bounded: a bound may also mention its own variable
    #[default]
    Bounded,
}

/// The language that a program or a term is printed in.
#[derive(ValueEnum, Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    Latex,
    Json,
}

impl Format {
    /// The format that was asked for, or else the default. Some other `options` may need LaTeX.
    pub fn settle(
        asked: Option<Format>,
        needs_latex: bool,
        options: &str,
    ) -> Result<Format, Diagnostic> {
        match (asked, needs_latex) {
            (None | Some(Format::Latex), true) => Ok(Format::Latex),
            (Some(_), true) => Err(Diagnostic::usage(format!("{options} need --format=latex"))),
            (_, false) => Ok(asked.unwrap_or(Format::Text)),
        }
    }
}

#[derive(ValueEnum, Clone, Copy, Debug, Default)]
enum HidingArgument {
    /// Move hidden code out of its δ, so that it can still reduce
    #[default]
    Extrude,
    /// Delete each `hide`, which blocks the code under it
    Drop,
}

#[derive(ValueEnum, Clone, Copy, Debug, Default)]
enum BoxingArgument {
    /// An ordinary function f
    #[default]
    Id,
    /// ((), f)
    Pair,
    /// λ_. f
    Thunk,
}

#[derive(ValueEnum, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TypesArgument {
    /// Bare terms, as the papers write them
    None,
    /// Each declaration's type
    #[default]
    Signatures,
    /// Every annotation and proof; it checks again with no search
    Full,
}

impl Input {
    /// The file, unless the program comes from standard input or from `-e` alone.
    pub fn path(&self) -> Option<&Path> {
        self.file.as_deref().filter(|path| path.as_os_str() != "-")
    }

    pub fn stage(&self, registry: &Registry) -> Outcome<Stage> {
        self.reading.stage(registry, self.path())
    }

    /// The positions of the declarations that were asked for: the term, `--def`, or all of them.
    pub fn selection(&self, run: &Run, product: ProductId) -> Outcome<Range<usize>> {
        let count = run[product].declarations();
        let Some(name) = &self.definition else {
            return Ok(if self.term.is_some() { count.saturating_sub(1)..count } else { 0..count });
        };
        match (run[product].find(name), run.source().find(name)) {
            (Some(position), _) => Ok(position..position + 1),
            // A type or a lemma, which this stage has dropped.
            (None, Some(_)) => Ok(0..0),
            (None, None) => {
                Err(Diagnostic::usage(format!("the program does not declare `{name}`")).into())
            }
        }
    }
}

impl Reading {
    pub fn stage(&self, registry: &Registry, path: Option<&Path>) -> Outcome<Stage> {
        let Some(name) = &self.from else { return Ok(stage_of_file(registry, path)) };
        Ok(registry.stage(name)?)
    }

    /// Reads and checks sources, each in the scope of those before it.
    pub fn load<'r>(
        &self,
        registry: &'r Registry,
        options: kit::options::Options,
        stage: Stage,
        sources: &[Source],
        allows_redefinition: bool,
    ) -> Outcome<Run<'r>> {
        let typing = if self.no_check { Typing::Bare } else { Typing::Derived };
        let options = options.with(match self.fsub {
            SubtypingArgument::Kernel => Subtyping::Kernel,
            SubtypingArgument::Full => Subtyping::Full,
            SubtypingArgument::Bounded => Subtyping::Bounded,
        });
        let loading = Loading { typing, allows_redefinition, ..registry.loading(stage, &options) };
        Run::load(registry, stage, sources, loading)
    }
}

impl Translating {
    pub fn options(self) -> kit::options::Options {
        let hiding = match self.hiding {
            HidingArgument::Extrude => Hiding::Extrude,
            HidingArgument::Drop => Hiding::Drop,
        };
        let boxing = match self.boxing {
            BoxingArgument::Id => Boxing::Id,
            BoxingArgument::Pair => Boxing::Pair,
            BoxingArgument::Thunk => Boxing::Thunk,
        };
        Options::default().hiding(hiding).boxing(boxing).translating
    }
}

impl Printing {
    /// The style of plain text.
    pub fn style(self) -> Style {
        let types = match self.types {
            TypesArgument::None => Types::None,
            TypesArgument::Signatures => Types::Signatures,
            TypesArgument::Full => Types::Full,
        };
        let options = Options::default().types(types).ascii(self.ascii);
        self.width.into_iter().fold(options, Options::width).style()
    }
}

impl Output {
    /// Whether LaTeX is to be a whole document, as a PDF always needs.
    pub fn is_document(&self, standalone: bool) -> bool {
        standalone || typeset::is_pdf(self.file())
    }

    /// The file, unless the result goes to standard output.
    pub fn file(&self) -> Option<&Path> {
        self.path.as_deref().filter(|path| path.as_os_str() != "-")
    }
}
