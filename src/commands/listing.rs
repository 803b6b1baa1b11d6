//! A program at some stages, as a figure or as macros for running text.

use crate::system::Outcome;
use clap::Args;
use kit::calculus::Stage;
use kit::figure::{Block, Page, Quotation, Row};
use kit::notation::{Face, Formula, Style, Types};
use kit::options::Options;
use manager::{Pass, ProductId, Registry, Run};
use std::ops::Range;

/// Which stages to show.
#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Passes")]
pub struct Staging {
    /// The stages to print; `all` is the source's and each after it [default: all]
    #[arg(long, value_name = "STAGE", value_delimiter = ',')]
    emit: Vec<String>,

    /// Run just these passes, in this order, and print the result
    #[arg(long, value_name = "PASS", value_delimiter = ',', conflicts_with = "emit")]
    passes: Vec<String>,
}

/// How the stages of a figure stand to one another.
#[derive(Args, Clone, Copy, Debug, Default)]
#[command(next_help_heading = "Showing")]
pub struct Arranging {
    /// Shade what has changed since the stage before, or else since the source
    #[arg(long)]
    highlight: bool,

    /// Set the stages side by side
    #[arg(long)]
    columns: bool,

    /// Under beamer, uncover one stage on each slide
    #[arg(long)]
    overlays: bool,
}

impl Staging {
    pub fn is_asked(&self) -> bool {
        !self.emit.is_empty() || !self.passes.is_empty()
    }

    /// The passes that lead to each program to print.
    pub fn routes<'r>(
        &self,
        registry: &'r Registry,
        source: Stage,
        options: &Options,
    ) -> Outcome<Vec<Vec<&'r Pass>>> {
        if !self.passes.is_empty() {
            return Ok(vec![registry.sequence(source, &self.passes)?]);
        }
        let mut routes = Vec::<Vec<&Pass>>::new();
        for name in
            self.emit.iter().map(String::as_str).chain(self.emit.is_empty().then_some("all"))
        {
            let named = match name {
                "all" => registry.all_routes(source, options),
                _ => vec![registry.route(source, registry.stage(name)?, options)?],
            };
            for route in named {
                let is_same = |old: &Vec<&Pass>| {
                    old.iter().map(|&it| it as *const Pass).eq(route.iter().map(|&it| it as _))
                };
                if !routes.iter().any(is_same) {
                    routes.push(route);
                }
            }
        }
        Ok(routes)
    }
}

impl Arranging {
    pub fn is_asked(self) -> bool {
        self.highlight || self.columns || self.overlays
    }
}

/// Some declarations of a program, at some stages.
pub struct Listing<'r> {
    pub run: Run<'r>,
    pub parts: Vec<Part>,
    source: Part,
}

pub struct Part {
    pub product: ProductId,
    pub positions: Vec<Range<usize>>,
}

impl<'r> Listing<'r> {
    /// `select` gives the declarations to show of a product.
    pub fn new(
        mut run: Run<'r>,
        routes: &[Vec<&'r Pass>],
        mut select: impl FnMut(&Run<'r>, ProductId) -> Outcome<Vec<Range<usize>>>,
    ) -> Outcome<Self> {
        let mut part = |route: &[&'r Pass]| -> Outcome<Part> {
            let product = run.follow(ProductId::SOURCE, route)?;
            Ok(Part { product, positions: select(&run, product)? })
        };
        let parts = routes.iter().map(|route| part(route)).collect::<Outcome<_>>()?;
        let source = part(&[])?;
        Ok(Listing { run, parts, source })
    }

    pub fn stage(&self, part: &Part) -> Stage {
        self.run[part.product].stage()
    }

    pub fn stages(&self) -> Vec<Stage> {
        self.parts.iter().map(|part| self.stage(part)).collect()
    }

    /// Each declaration is followed by a newline.
    pub fn print(&self, part: &Part, style: Style) -> Outcome<Formula> {
        let mut texts =
            part.positions.iter().map(|it| self.run[part.product].print(it.clone(), style));
        let first = texts.next().transpose()?.unwrap_or_default();
        texts.try_fold(first, |whole, text| Ok(whole + text?))
    }

    pub fn quotations(&self, part: &Part, style: Style) -> Outcome<Vec<Quotation>> {
        let mut quotations = Vec::new();
        for positions in &part.positions {
            self.run[part.product].visit(positions.clone(), style, &mut |syntax| {
                quotations.extend(syntax.quotation(style));
                Ok(())
            })?;
        }
        Ok(quotations)
    }

    pub fn figure(
        &self,
        parts: &[Part],
        page: Page,
        types: Types,
        how: Arranging,
    ) -> Outcome<Block> {
        let has_labels = parts.len() > 1;
        let title = |part| Face::Calculus.word(self.stage(part).title);
        let label = |part| if has_labels { title(part) + "  " } else { Formula::default() };
        let page = match how.columns {
            true => page.column(parts.len()),
            false => page.beside(parts.iter().map(label)),
        };
        let (mut columns, mut above) = (Vec::new(), None::<&Part>);
        for (slide, part) in (1..).zip(parts) {
            let mut text = self.print(part, page.style(types))?.trimmed();
            if how.highlight && part.product != ProductId::SOURCE {
                text = text.against(&self.print(above.unwrap_or(&self.source), page.style(types))?);
            }
            let history = self.run.history(part.product);
            let mut rows = Vec::new();
            if how.columns {
                rows.push(Row::new("", title(part)));
            } else if has_labels && !history.is_empty() {
                let above = above.map(|it| self.run.history(it.product));
                rows.push(origin(&history, above.as_deref(), page));
            }
            let label = if how.columns { Formula::default() } else { label(part) };
            rows.push(Row {
                is_apart: above.is_some() || !rows.is_empty(),
                ..Row::new(label, text)
            });
            rows[0].slide = how.overlays.then_some(slide);
            columns.push(rows);
            above = Some(part);
        }
        Ok(if how.columns { Block::Columns(columns) } else { Block::Rows(columns.concat()) })
    }
}

/// The passes that led to a stage: from the one above it if they did, and else from the source.
fn origin(history: &[&Pass], above: Option<&[&Pass]>, page: Page) -> Row {
    let leads_here = |above: &&[&Pass]| {
        above.len() < history.len() && above.iter().zip(history).all(|(a, b)| std::ptr::eq(*a, *b))
    };
    let (label, mut words, passes) = match above.filter(leads_here) {
        Some(above) => ("↓  ", Vec::new(), &history[above.len()..]),
        None => {
            let source = Face::Calculus.word(history[0].source.title);
            ("", vec![Face::Pass.word("from"), source, Face::Pass.word("by")], history)
        }
    };
    let comma = |position| if position + 1 < passes.len() { "," } else { "" };
    let names = passes.iter().enumerate();
    words.extend(
        names.map(|(position, pass)| Face::Pass.word(&format!("{pass}{}", comma(position)))),
    );
    Row { is_apart: above.is_some(), ..Row::new(label, Formula::join(page.fill(words), "\n")) }
}
