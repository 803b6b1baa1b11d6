//! The stepper: the steps that were taken, and the redexes to choose among.

use crate::commands::figure::trace_rows;
use crate::commands::{Session, subject::Subject};
use crate::report::render;
use crate::system::{Outcome, typeset};
use kit::figure::{Block, Medium, Page};
use kit::notation::Style;
use kit::stepping::{Moment, Tracer, Walk};
use serde::Serialize;
use std::ops::Range;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    subject: Subject,

    /// For each step, the position of its redex among those that were offered.
    #[arg(long, value_delimiter = ',')]
    choices: Vec<usize>,

    /// Draw the steps as `fthc figure trace` does.
    #[arg(long)]
    latex: bool,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Steps {
    taken: Vec<Taken>,
    term: String,
    redexes: Vec<Redex>,
    blockers: Vec<Blocker>,
    is_clipped: bool,
    error: Option<String>,
}

#[derive(Serialize)]
struct Taken {
    /// With its redex marked.
    term: String,
    rule: String,
}

#[derive(Serialize)]
struct Redex {
    rule: String,
    place: Range<usize>,
    guard: Vec<usize>,
}

#[derive(Serialize)]
struct Blocker {
    name: String,
    place: Range<usize>,
}

pub fn show(
    Arguments { subject, choices, latex }: &Arguments,
    session: &mut Session,
) -> Outcome<String> {
    let (run, product) = subject.load(session)?;
    let (reduction, position) = run[product].entry(subject.input.definition()?)?;
    if *latex {
        let page = Page::new(Medium::Latex, Style::default().width);
        let rows = trace_rows(page, None, |style, tracer: Tracer| {
            let fork = reduction.walk(position, Walk { choices, style, tracer })?;
            let Some(error) = fork.error else { return Ok(fork.term) };
            tracer(Moment { term: fork.term, rules: Vec::new() })?;
            Err(error.into())
        })?;
        let (blocks, wrapping) = ([Block::Rows(rows)], typeset::Wrapping::Fragment);
        return Ok(typeset::source(session.host, wrapping, page, |it| it.figure(&blocks)));
    }

    let mut taken = Vec::new();
    let tracer = &mut |Moment { term, rules }| {
        let rule = rules.into_iter().map(|it| it.in_traces).collect();
        taken.push(Taken { term: term.into(), rule });
        Ok(())
    };
    let fork = reduction.walk(position, Walk { choices, style: Style::default(), tracer })?;
    // The page counts in UTF-16.
    let units = |offset| fork.term[..offset].encode_utf16().count();
    let place = |bytes: Range<usize>| units(bytes.start)..units(bytes.end);
    let redexes = fork.offers.into_iter().map(|it| Redex {
        rule: it.rule.in_traces,
        place: place(it.bytes),
        guard: it.guard,
    });
    let blockers =
        fork.blockers.into_iter().map(|it| Blocker { name: it.name, place: place(it.place) });
    super::json(Steps {
        taken,
        term: fork.term.to_string(),
        redexes: redexes.collect(),
        blockers: blockers.collect(),
        is_clipped: fork.is_clipped,
        error: fork.error.map(|error| render(&session.sources, &[error], false)),
    })
}
