//! The options that mean the same under every command: input, passes, printing and output.

use crate::library::{Boxing, Hiding, Options, Types, stage_of_file};
use crate::system::definitions::is_definition;
use crate::system::typeset::{self, Wrapping};
use crate::system::{Host, Outcome};
use clap::{Args, ValueEnum};
use kit::calculus::Loading;
use kit::calculus::Stage;
use kit::diagnostic::Diagnostic;
use kit::names::nearest;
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

    /// Take only this declaration; what prints or draws can take several
    #[arg(long = "def", value_name = "NAME", conflicts_with = "term")]
    pub definitions: Vec<String>,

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
    /// Write to this file, not to standard output; a .pdf, .svg or .png is typeset
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    pub path: Option<PathBuf>,
}

#[derive(ValueEnum, Clone, Copy, Debug, Default, PartialEq, Eq)]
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

    /// The `--def` of a command that takes at most one.
    pub fn definition(&self) -> Result<Option<&str>, Diagnostic> {
        match &self.definitions[..] {
            [_, _, ..] => Err(Diagnostic::usage("--def can be given only once here")),
            names => Ok(names.first().map(|name| &**name)),
        }
    }

    /// The positions of the declarations that were asked for: the term, `--def`, or all of them.
    pub fn selection(&self, run: &Run, product: ProductId) -> Outcome<Range<usize>> {
        self.positions(run, product, self.definition()?)
    }

    /// The same for each `--def`, in the order in which they were given.
    pub fn selections(&self, run: &Run, product: ProductId) -> Outcome<Vec<Range<usize>>> {
        let names = self.definitions.iter().map(|name| Some(&**name));
        let names = names.chain(self.definitions.is_empty().then_some(None));
        names.map(|name| self.positions(run, product, name)).collect()
    }

    pub fn positions(
        &self,
        run: &Run,
        product: ProductId,
        name: Option<&str>,
    ) -> Outcome<Range<usize>> {
        let count = run[product].declarations();
        let Some(name) = name else {
            return Ok(if self.term.is_some() { count.saturating_sub(1)..count } else { 0..count });
        };
        match (run[product].find(name), run.source().find(name)) {
            (Some(position), _) => Ok(position..position + 1),
            // A type or a lemma, which this stage has dropped.
            (None, Some(_)) => Ok(0..0),
            (None, None) => {
                let (source, message) =
                    (run.source(), format!("the program does not declare `{name}`"));
                let known = Vec::from_iter(
                    (0..source.declarations()).flat_map(|it| source.declared(it).name),
                );
                Err(nearest(Diagnostic::usage(message), name, known.iter().map(|it| &**it)).into())
            }
        }
    }
}

impl Reading {
    pub fn stage(&self, registry: &Registry, path: Option<&Path>) -> Outcome<Stage> {
        if let Some(path) = path.filter(|it| is_definition(it)) {
            let error =
                Diagnostic::usage(format!("{} is a definition, and no program", path.display()));
            return Err(error
                .note("`--calculus FILE` adds its calculus, and `fthc check FILE` checks it")
                .into());
        }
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
        let options = self.options(options);
        let loading = self.loading(registry, &options, stage, allows_redefinition);
        Run::load(registry, stage, sources, loading)
    }

    /// Some options, with the choices that it makes.
    pub fn options(&self, options: kit::options::Options) -> kit::options::Options {
        options.with(match self.fsub {
            SubtypingArgument::Kernel => Subtyping::Kernel,
            SubtypingArgument::Full => Subtyping::Full,
            SubtypingArgument::Bounded => Subtyping::Bounded,
        })
    }

    pub fn loading<'a>(
        &self,
        registry: &'a Registry,
        options: &'a kit::options::Options,
        stage: Stage,
        allows_redefinition: bool,
    ) -> Loading<'a> {
        let typing = if self.no_check { Typing::Bare } else { Typing::Derived };
        Loading { typing, allows_redefinition, ..registry.loading(stage, options) }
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

impl From<TypesArgument> for kit::notation::Types {
    fn from(types: TypesArgument) -> Self {
        Printing { types, ..Printing::default() }.style().types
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
    /// Whether LaTeX is to be a whole document, as a PDF or a picture always needs.
    pub fn is_document(&self, standalone: bool) -> bool {
        self.wrapping(standalone) != Wrapping::Fragment
    }

    pub fn wrapping(&self, standalone: bool) -> Wrapping {
        let asked = if standalone { Wrapping::Document } else { Wrapping::Fragment };
        typeset::wrapping(self.file()).unwrap_or(asked)
    }

    /// For a command with no `--format`, which writes `language` and could write `others`.
    pub fn warn_of_extension(&self, host: &mut Host, language: &str, others: &[&str]) {
        let Some(path) = self.file() else { return };
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let meant = match extension.to_str() {
            Some("tex") if language != "LaTeX" => "latex",
            Some(meant @ ("dot" | "json")) => meant,
            Some("jpg" | "jpeg" | "gif" | "eps" | "webp") => "",
            _ => return,
        };
        let advice = match others.contains(&meant) {
            _ if meant.is_empty() => "the pictures are .pdf, .svg and .png".into(),
            true => format!("you may want `--format={meant}`"),
            false => format!("this command has no `--format={meant}`"),
        };
        let message = format!("warning: {} gets {language}; {advice}\n", path.display());
        host.remark(&crate::report::neutralize(&message));
    }

    /// The file, unless the result goes to standard output.
    pub fn file(&self) -> Option<&Path> {
        self.path.as_deref().filter(|path| path.as_os_str() != "-")
    }
}
