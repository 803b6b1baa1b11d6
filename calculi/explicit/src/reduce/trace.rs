//! `fthc eval --trace` on an explicit term.

use super::*;
use crate::embed::literal;
use fcc::limits;
use fcc::print::{self, Distiller, Style, Types};
use fcc::reduce::{Blockage, Bounds, Evaluation, Moment, Request, Statistics, Tracer};
use fcc::surface::Mark;
use indexmap::IndexSet;
use kit::notation::Formula;

/// Reduces a term of a program to its normal form, and tells `tracer` of each step. Every reduct
/// is checked against the term's type.
pub fn trace(
    store: &mut Store,
    program: &Checked,
    (mut term, ty): (Term, Type),
    request: &Request,
    tracer: Tracer,
) -> Result<Evaluation, Vec<Diagnostic>> {
    let bounds = request.bounds(Bounds { fuel: limits::TRACED_FUEL, ..Bounds::STEPPED });
    let (mut reducer, mut random) = (Reducer::new(program), fastrand::Rng::with_seed(request.seed));
    let (mut steps, mut effort) = (0, 0);
    loop {
        Halt::unless_interrupted(request.interrupt).map_err(Diagnostic::from)?;
        let candidates = reducer.redexes(store, term, request.strategy);
        if candidates.is_empty() {
            let style = Style { types: Types::None, ..request.style };
            let text =
                Some(reducer.show(store, (term, ty), &[], style)?).filter(|_| !request.is_quiet);
            let blocked = request.counts_blocked.then(Blockage::default);
            let size = reducer.nodes().erased_size(term);
            return Ok(Evaluation { text, statistics: Statistics { steps, size, blocked } });
        }
        let redexes = match request.strategy {
            Strategy::Parallel => &candidates[..],
            Strategy::Random => &candidates[random.usize(..candidates.len())..][..1],
            Strategy::Normal | Strategy::Weak | Strategy::CallByValue => &candidates[..1],
        };
        let text = reducer.show(store, (term, ty), redexes, request.style)?;
        effort += text.len() + reducer.context.declarations.len();
        let reduct = match () {
            () if steps == bounds.fuel => Err(Halt::Fuel(steps)),
            () if reducer.nodes().erased_size(term) > bounds.size => Err(Halt::Size(bounds.size)),
            () if effort > limits::NODES => Err(Halt::Effort),
            () => reducer.step(store, term, redexes),
        };
        let labels = if reduct.is_ok() { labels(redexes, request.style) } else { Vec::new() };
        tracer(Moment {
            term: &text,
            rules: &labels.iter().map(String::as_str).collect::<Vec<_>>(),
        })?;
        (term, steps) = (reduct.map_err(Diagnostic::from)?, steps + 1);
    }
}

/// The rules of some redexes, without repeats.
fn labels(redexes: &[Redex], style: Style) -> Vec<String> {
    let labels: IndexSet<_> = redexes.iter().map(|redex| redex.rule.label(style)).collect();
    labels.into_iter().collect()
}

impl Reducer {
    /// Checks a term at its type, and prints it with some redexes marked. Its coercions are shown
    /// unless the style has no types.
    pub fn show(
        &mut self,
        store: &mut Store,
        (term, ty): (Term, Type),
        redexes: &[Redex],
        style: Style,
    ) -> Result<Formula, Diagnostic> {
        let conclusions = self.conclusions(store, ty, term)?;
        let (nodes, images) = literal(store, &self.context, &conclusions, term);
        let marks: Vec<_> = redexes.iter().map(|it| (images[&it.position], Mark::Redex)).collect();
        let distill = if style.types == Types::None { Distiller::bare } else { Distiller::literal };
        print::term_as(distill, store, &nodes, images[&term], &marks, style)
    }
}
