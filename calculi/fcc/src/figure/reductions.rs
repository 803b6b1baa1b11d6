//! Every way in which a term reduces.

use crate::print::Types;
use crate::reduce::{Guards, Reducer, Strategy};
use crate::syntax::{Program, Store, Term};
use kit::diagnostic::Diagnostic;
use kit::figure::{Edge, Graph, Page, Status, Vertex};
use kit::limits;
use kit::notation::formula::{Face, name_in_figures};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// The graph of a term's reducts up to renaming, if there are at most `limit` of them.
pub fn reductions(
    store: &mut Store,
    program: &Program,
    term: Term,
    page: Page,
    limit: usize,
) -> Result<Graph, Diagnostic> {
    let mut reducer = Reducer::new(store, program, Guards::Respected);
    let mut terms = vec![reducer.import(store, &program.nodes, term)];
    reducer.size_limit = limits::FIGURE_REDUCT;
    let mut known = HashMap::from([(reducer.key(store, terms[0]), 0)]);
    let mut steps = BTreeMap::<(usize, usize), BTreeSet<_>>::new();
    let mut statuses = Vec::new();
    while let Some(&term) = terms.get(statuses.len()) {
        let redexes = reducer.redexes(term);
        for &redex in &redexes {
            let reduct = reducer.contract(store, term, redex)?;
            let target = *known.entry(reducer.key(store, reduct)).or_insert(terms.len());
            terms.extend((target == terms.len()).then_some(reduct));
            if terms.len() > limit {
                return Err(Graph::too_many_reducts(limit));
            }
            steps.entry((statuses.len(), target)).or_default().insert(redex.rule.name());
        }
        statuses.push(match reducer.error(store, term, Strategy::Normal) {
            Some(_) => Status::Error,
            None if redexes.is_empty() => Status::Normal,
            None => Status::Plain,
        });
    }

    let branches = steps.len() >= terms.len() || steps.keys().any(|(from, to)| from + 1 != *to);
    let style = page.share(if branches { 46 } else { 90 }).style(Types::None);
    let vertices = terms.iter().zip(statuses).map(|(&term, status)| {
        Ok(Vertex { label: reducer.print(store, term, &[], style)?, status })
    });
    let edges = steps.into_iter().map(|((from, to), rules)| {
        let names: Vec<String> = rules.into_iter().map(name_in_figures).collect();
        Edge { from, to, label: Face::Rule.word(&names.join(", ")) }
    });
    Ok(Graph { vertices: vertices.collect::<Result<_, Diagnostic>>()?, edges: edges.collect() })
}
