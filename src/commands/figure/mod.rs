//! `fthc figure`: derivations, reductions, and the definitions of calculi and passes.

mod definitions;
mod programs;

use super::Session;
use crate::commands::arguments::Output;
use crate::system::{Outcome, typeset};
use kit::diagnostic::Diagnostic;
use kit::figure::{self, Block, Graph, Medium, Page};
use kit::latex;
use kit::limits;
use kit::notation::{Alphabet, Style};
use std::path::Path;

#[derive(clap::Args, Debug)]
pub struct Arguments {
    #[command(subcommand)]
    figure: Figure,
}

#[derive(clap::Subcommand, Debug)]
enum Figure {
    /// The typing derivation of a definition or a lemma
    Derivation(programs::Derivation),
    /// A reduction sequence, with the redex underlined and blocked code greyed
    Trace(programs::Trace),
    /// Every way in which a small term reduces
    Reductions(programs::Reductions),
    /// The syntax of a calculus
    Grammar(definitions::Calculus),
    /// The typing and reduction rules of a calculus
    Rules(definitions::Calculus),
    /// The equations that define a pass
    Pass(definitions::Pass),
    /// The graph of calculi and passes
    Pipeline(Rendering),
    /// Print fthc.sty, the package that LaTeX fragments need
    Style(Output),
}

/// How a figure is written.
#[derive(clap::Args, Debug)]
#[command(next_help_heading = "Printing")]
struct Rendering {
    /// The language of the output; dot is for graphs
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    /// Write a whole LaTeX document, which needs no fthc.sty
    #[arg(long)]
    standalone: bool,

    /// Print ASCII only
    #[arg(long)]
    ascii: bool,

    /// The width of a line, in characters; in LaTeX a character is 0.43 em [default: 80]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    width: Option<u32>,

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

pub fn run(arguments: &Arguments, session: &mut Session) -> Outcome {
    match &arguments.figure {
        Figure::Derivation(figure) => figure.run(session),
        Figure::Trace(figure) => figure.run(session),
        Figure::Reductions(figure) => figure.run(session),
        Figure::Grammar(figure) => figure.grammar(session),
        Figure::Rules(figure) => figure.rules(session),
        Figure::Pass(figure) => figure.run(session),
        Figure::Pipeline(rendering) => definitions::pipeline(rendering, session),
        Figure::Style(output) if typeset::is_pdf(output.file()) => {
            Err(Diagnostic::usage("fthc.sty is a package, which makes no PDF").into())
        }
        Figure::Style(output) => session.deliver(output, latex::STYLE.into(), None),
    }
}

impl Rendering {
    /// The page to lay a graph out for, unless the options are at odds.
    fn graph_page(&self) -> Result<Page, Diagnostic> {
        if self.is_document() && self.format != Format::Latex {
            return Err(Diagnostic::usage("--standalone and a PDF need --format=latex"));
        }
        let medium = match self.format {
            Format::Latex => Medium::Latex,
            Format::Text | Format::Dot => Medium::Text(self.alphabet()),
        };
        let width = self.width.map_or(Style::default().width, |width| width as usize);
        Ok(Page::new(medium, width.min(limits::FIGURE_WIDTH)))
    }

    /// The page for any other figure.
    fn page(&self) -> Result<Page, Diagnostic> {
        match self.format {
            Format::Dot => {
                Err(Diagnostic::usage("only `reductions` and `pipeline` can be written as DOT"))
            }
            Format::Latex | Format::Text => self.graph_page(),
        }
    }

    fn is_document(&self) -> bool {
        self.output.is_document(self.standalone)
    }

    fn alphabet(&self) -> Alphabet {
        if self.ascii { Alphabet::Ascii } else { Alphabet::Unicode }
    }

    fn write(&self, session: &mut Session, blocks: &[Block], input: Option<&Path>) -> Outcome {
        let page = self.page()?;
        let text = match page.medium {
            Medium::Text(alphabet) => figure::text(blocks, alphabet, page.width),
            Medium::Latex => {
                let standalone = self.is_document().then_some(page);
                typeset::source(session.host, standalone, |typesetter| typesetter.figure(blocks))
            }
        };
        session.deliver(&self.output, text, input)
    }

    fn write_graph(&self, session: &mut Session, graph: Graph, input: Option<&Path>) -> Outcome {
        let page = self.graph_page()?;
        match self.format {
            Format::Dot => session.deliver(&self.output, graph.to_dot(self.alphabet()), input),
            Format::Latex | Format::Text => self.write(session, &graph.figure(page)?, input),
        }
    }
}
