//! Every way in which a term reduces, as a figure.

use super::*;
use crate::figure::{Edge, Status, Vertex};
use crate::limits::FIGURE_REDUCT;
use crate::notation::{Face, Types};
use std::collections::{BTreeMap, BTreeSet};

/// The graph of the reducts of a declaration's term, if there are at most `limit` of them.
pub fn graph<S: Stepper>(
    mut stepper: S,
    position: usize,
    page: Page,
    limit: usize,
) -> Result<Graph, Diagnostic> {
    let root = stepper.term(position);
    stepper.limit(Bounds { fuel: u64::MAX, size: FIGURE_REDUCT });
    let (mut reducts, mut whole) = (Reducts::default(), Whole { stepper, limit });
    reducts.visit(&mut whole, root)?;
    reducts.complete(&mut whole)?;

    let (mut stepper, alphabet) = (whole.stepper, page.style(S::TYPES).medium.alphabet());
    let mut steps = BTreeMap::<_, BTreeSet<_>>::new();
    for (from, redex, to) in reducts.steps() {
        steps.entry((from, to)).or_default().insert(stepper.rule(redex, alphabet));
    }
    let is_chain = steps.len() < reducts.iter().len() && steps.keys().all(|it| it.0 + 1 == it.1);
    let share = if is_chain && S::TYPES == Types::None { 90 } else { 46 };
    let vertices = reducts.iter().map(|Reduct { term, steps }| {
        let status = match stepper.error(*term) {
            Some(_) => Status::Error,
            None if steps.is_empty() => Status::Normal,
            None => Status::Plain,
        };
        let label = stepper.formula(*term, &[], page.share(share).style(S::TYPES))?;
        Ok(Vertex { label, status })
    });
    let edges = steps.into_iter().map(|((from, to), rules)| {
        let names: Vec<String> = rules.into_iter().map(|rule| rule.in_figures).collect();
        Edge { from, to, label: Face::Rule.word(&names.join(", ")) }
    });
    let vertices = vertices.collect::<Result<_, Diagnostic>>()?;
    Ok(Graph { vertices, edges: edges.collect(), has_names: false })
}

/// A search that leaves nothing out, and fails if there is too much.
struct Whole<S> {
    stepper: S,
    limit: usize,
}

impl<S: Stepper> Explorer<S> for Whole<S> {
    type Stop = Diagnostic;

    fn stepper(&mut self) -> &mut S {
        &mut self.stepper
    }

    fn step(&mut self, term: S::Term, redex: S::Redex) -> Result<Option<S::Term>, Diagnostic> {
        let reduct = self.stepper.contract(term, &[redex])?;
        let fits = self.stepper.size(reduct) <= FIGURE_REDUCT;
        if fits { Ok(Some(reduct)) } else { Err(Halt::Size(FIGURE_REDUCT).into()) }
    }

    fn admit(&mut self, _: S::Term, count: usize) -> Result<(), Diagnostic> {
        if count < self.limit { Ok(()) } else { Err(Graph::too_many_reducts(self.limit)) }
    }
}
