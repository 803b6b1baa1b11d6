//! `fthc figure`: programs, derivations, reductions, and the definitions of calculi and passes.

mod definitions;
mod programs;

pub use definitions::presentation;
pub use programs::{derived_position, trace_rows};

use super::Session;
use super::arguments::Output;
use super::showing::Naming;
use super::subject::Surroundings;
use crate::system::{Outcome, typeset};
use kit::diagnostic::Diagnostic;
use kit::figure::{self, Block, Graph, Medium, Page};
use kit::latex;
use kit::limits;
use kit::notation::{Alphabet, Style, View};
use std::path::Path;

#[derive(clap::Args, Debug)]
pub struct Arguments {
    #[command(subcommand)]
    pub figure: Figure,
}

#[derive(clap::Subcommand, Debug)]
pub enum Figure {
    /// A program, at one stage or at several
    Program(programs::Program),
    /// The typing derivation of a definition or a lemma
    Derivation(programs::Derivation),
    /// A reduction sequence, with the redex shaded and blocked code greyed
    Trace(programs::Trace),
    /// Every way in which a small term reduces
    Reductions(programs::Reductions),
    /// The syntax of a calculus
    Grammar(definitions::Calculus),
    /// The typing and reduction rules of a calculus
    Rules(definitions::Calculus),
    /// The equations that define a pass
    Pass(definitions::Pass),
    /// Print the `.calculus` file of a stage, to copy and change
    Definition(definitions::Text),
    /// The graph of calculi and passes
    Pipeline(definitions::Pipeline),
    /// Print fthc.sty, the package that LaTeX fragments need
    Style(Output),
}

/// How a figure is written.
#[derive(clap::Args, Debug)]
#[command(next_help_heading = "Printing")]
pub struct Rendering {
    /// The language of the output; dot is for graphs [default: latex]
    #[arg(long, value_enum)]
    format: Option<Format>,

    /// Write a whole LaTeX document, which needs no fthc.sty
    #[arg(long)]
    standalone: bool,

    /// Print ASCII only
    #[arg(long)]
    ascii: bool,

    /// The width of a line, in characters; in LaTeX a character is 0.43 em [default: 80]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub width: Option<u32>,

    /// Leave out the remarks in prose
    #[arg(long, help_heading = "Showing")]
    no_notes: bool,

    /// Leave out the titles of judgments and passes, and the names of sorts
    #[arg(long, help_heading = "Showing")]
    no_headings: bool,

    #[command(flatten)]
    naming: Naming,

    #[command(flatten)]
    output: Output,
}

#[derive(clap::ValueEnum, Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Format {
    #[default]
    Latex,
    Text,
    Dot,
}

/// A figure whose programs have been checked, and which can be drawn on a page of any width.
pub struct Prepared<'a> {
    pub view: View,
    draw: Box<dyn Fn(Page) -> Outcome<Drawn> + 'a>,
}

enum Drawn {
    Blocks(Vec<Block>),
    Graph(Graph),
}

impl<'a> Prepared<'a> {
    fn new(view: View, draw: impl Fn(Page) -> Outcome<Drawn> + 'a) -> Outcome<Self> {
        Ok(Prepared { view, draw: Box::new(draw) })
    }
}

pub fn run(Arguments { figure }: &Arguments, session: &mut Session) -> Outcome {
    let rendering = match figure {
        Figure::Style(output) if typeset::is_typeset(output.file()) => {
            return Err(Diagnostic::usage("fthc.sty is a package, which makes no PDF").into());
        }
        Figure::Style(output) => return session.deliver(output, latex::STYLE.into(), None),
        Figure::Definition(text) => return text.run(session),
        _ => figure.rendering()?,
    };
    let page = rendering.page(matches!(figure, Figure::Reductions(_) | Figure::Pipeline(_)))?;
    let prepared = figure.prepare(session)?;
    let page = Page { view: prepared.view, ..page };
    let drawn = (prepared.draw)(page)?;
    page.view.confirm()?;
    let text = match (drawn, rendering.format, page.medium) {
        (Drawn::Graph(graph), Some(Format::Dot), _) => graph.to_dot(rendering.alphabet()),
        (drawn, _, Medium::Text(alphabet)) => {
            figure::text(&rendering.arrange(drawn, page)?, alphabet, page.width)
        }
        (drawn, _, Medium::Latex) => {
            let blocks = rendering.arrange(drawn, page)?;
            let wrapping = rendering.output.wrapping(rendering.standalone);
            typeset::source(session.host, wrapping, page, |typesetter| typesetter.figure(&blocks))
        }
    };
    if rendering.format.is_none() {
        rendering.output.warn_of_extension(session.host, "LaTeX", &["dot"]);
    }
    session.deliver(&rendering.output, text, figure.input())
}

impl Figure {
    pub fn rendering(&self) -> Result<&Rendering, Diagnostic> {
        Ok(match self {
            Figure::Program(figure) => &figure.rendering,
            Figure::Derivation(figure) => &figure.rendering,
            Figure::Trace(figure) => &figure.rendering,
            Figure::Reductions(figure) => &figure.rendering,
            Figure::Grammar(figure) | Figure::Rules(figure) => &figure.rendering,
            Figure::Pass(figure) => &figure.rendering,
            Figure::Pipeline(figure) => &figure.rendering,
            Figure::Style(_) | Figure::Definition(_) => return Err(no_figure()),
        })
    }

    pub fn prepare<'a, 'r: 'a>(&'a self, at: &mut dyn Surroundings<'r>) -> Outcome<Prepared<'a>> {
        match self {
            Figure::Program(figure) => figure.prepare(at),
            Figure::Derivation(figure) => figure.prepare(at),
            Figure::Trace(figure) => figure.prepare(at),
            Figure::Reductions(figure) => figure.prepare(at),
            Figure::Grammar(figure) => figure.grammar(at),
            Figure::Rules(figure) => figure.rules(at),
            Figure::Pass(figure) => figure.prepare(at),
            Figure::Pipeline(figure) => figure.prepare(at),
            Figure::Style(_) | Figure::Definition(_) => Err(no_figure().into()),
        }
    }

    /// The file that it is drawn from.
    fn input(&self) -> Option<&Path> {
        match self {
            Figure::Program(figure) => figure.input.path(),
            Figure::Derivation(figure) => figure.subject.input.path(),
            Figure::Trace(figure) => figure.subject.input.path(),
            Figure::Reductions(figure) => figure.subject.input.path(),
            _ => None,
        }
    }
}

fn no_figure() -> Diagnostic {
    Diagnostic::usage("this prints a file, and draws no figure")
}

impl Rendering {
    /// The page to lay a figure out for, unless the options are at odds.
    fn page(&self, is_graph: bool) -> Result<Page, Diagnostic> {
        let format = self.format.unwrap_or_default();
        if format == Format::Dot && !is_graph {
            return Err(Diagnostic::usage(
                "only `reductions` and `pipeline` can be written as DOT",
            ));
        }
        if self.output.is_document(self.standalone) && format != Format::Latex {
            return Err(Diagnostic::usage("--standalone and a PDF need --format=latex"));
        }
        let width = self.width.map_or(Style::default().width, |width| width as usize);
        Ok(Page::new(self.medium(), width.min(limits::FIGURE_WIDTH)))
    }

    /// Whether it asks for anything but a fragment of LaTeX on standard output.
    pub fn is_redirected(&self) -> bool {
        self.medium() != Medium::Latex || self.standalone || self.output.path.is_some()
    }

    fn medium(&self) -> Medium {
        match self.format.unwrap_or_default() {
            Format::Latex => Medium::Latex,
            Format::Text | Format::Dot => Medium::Text(self.alphabet()),
        }
    }

    fn alphabet(&self) -> Alphabet {
        if self.ascii { Alphabet::Ascii } else { Alphabet::Unicode }
    }

    pub fn blocks(&self, prepared: &Prepared, page: Page) -> Outcome<Vec<Block>> {
        self.arrange((prepared.draw)(page)?, page)
    }

    /// The blocks that are asked for. Rules with nothing left between them are one gallery.
    fn arrange(&self, drawn: Drawn, page: Page) -> Outcome<Vec<Block>> {
        let all = match drawn {
            Drawn::Blocks(blocks) => blocks,
            Drawn::Graph(graph) => graph.figure(page)?,
        };
        let mut blocks = Vec::new();
        for block in all {
            match (blocks.last_mut(), block) {
                (_, Block::Note(_)) if self.no_notes => {}
                (_, Block::Heading { .. }) if self.no_headings => {}
                (Some(Block::Rules(gallery)), Block::Rules(rules)) => gallery.extend(rules),
                (_, block) => blocks.push(block),
            }
        }
        Ok(blocks)
    }
}
