//! Every way in which an explicit term reduces.

use crate::reduce::Reducer;
use crate::{Checked, Term};
use fcc::print::Types;
use fcc::reduce::{Halt, Strategy};
use fcc::syntax::{Store, Type};
use indexmap::IndexMap;
use kit::diagnostic::Diagnostic;
use kit::figure::{Edge, Graph, Page, Status, Vertex};
use kit::limits;
use kit::notation::formula::Face;
use std::collections::{BTreeMap, BTreeSet};

/// The graph of a term's reducts, if there are at most `limit`. Two that print alike are one.
pub fn reductions(
    store: &mut Store,
    program: &Checked,
    (term, ty): (Term, Type),
    page: Page,
    limit: usize,
) -> Result<Graph, Diagnostic> {
    let (mut reducer, style) = (Reducer::new(program), page.share(46).style(Types::Full));
    let mut terms = IndexMap::from([(reducer.show(store, (term, ty), &[], style)?, term)]);
    let (mut vertices, mut steps) = (Vec::new(), BTreeMap::<_, BTreeSet<_>>::new());
    while let Some((label, &term)) = terms.get_index(vertices.len()) {
        let (from, redexes) = (vertices.len(), reducer.redexes(store, term, Strategy::Normal));
        let status = if redexes.is_empty() { Status::Normal } else { Status::Plain };
        vertices.push(Vertex { label: label.clone(), status });
        for redex in redexes {
            let reduct = reducer.step(store, term, &[redex])?;
            if reducer.nodes().erased_size(reduct) > limits::FIGURE_REDUCT {
                return Err(Halt::Size(limits::FIGURE_REDUCT).into());
            }
            let (to, _) = terms.insert_full(reducer.show(store, (reduct, ty), &[], style)?, reduct);
            if terms.len() > limit {
                return Err(Graph::too_many_reducts(limit));
            }
            steps.entry((from, to)).or_default().insert(redex.rule.label(style));
        }
    }
    let edges = steps.into_iter().map(|((from, to), rules)| Edge {
        from,
        to,
        label: Face::Rule.word(&Vec::from_iter(rules).join(", ")),
    });
    Ok(Graph { vertices, edges: edges.collect() })
}
