//! As much of the graph of a term's reducts as the bounds allow.

use super::*;
use fcc::reduce::{Key, Redex};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

/// Terms up to renaming, and the steps between them.
pub struct Reducts {
    graph: DiGraph<Reduct, ()>,
    nodes: FxHashMap<Key, NodeIndex>,
    /// The term at which the search stopped, because it was wanted.
    found: Option<Term>,
    /// Why some steps were not taken, if that is not the reason.
    gap: Option<Bound>,
}

struct Reduct {
    term: Term,
    /// Each redex, with where it leads once it has been contracted.
    steps: Vec<(Redex, Option<NodeIndex>)>,
}

struct Search<'s, 'a, Wanted> {
    reducts: Reducts,
    trial: &'s mut Trial<'a>,
    reducer: &'s mut Reducer,
    limit: usize,
    is_wanted: Wanted,
}

/// Picks one of so many redexes.
type Chooser = fn(usize, &mut fastrand::Rng) -> usize;

impl Reducts {
    /// Visits up to `limit` reducts of some terms, and stops at the first that is wanted.
    pub fn search(
        trial: &mut Trial,
        reducer: &mut Reducer,
        roots: &[Term],
        limit: usize,
        is_wanted: impl Fn(&Store, &Reducer, Term) -> bool,
    ) -> Reducts {
        let reducts =
            Reducts { graph: DiGraph::new(), nodes: FxHashMap::default(), found: None, gap: None };
        let mut search = Search { reducts, trial, reducer, limit, is_wanted };
        search.run(roots);
        search.reducts
    }

    /// The reducts of a term, as far as the fuel goes.
    pub fn of(trial: &mut Trial, reducer: &mut Reducer, term: Term) -> Reducts {
        Reducts::search(trial, reducer, &[term], trial.settings.fuel, |_, _, _| false)
    }

    pub fn terms(&self) -> impl ExactSizeIterator<Item = Term> {
        self.graph.raw_nodes().iter().map(|node| node.weight.term)
    }

    /// Fails unless the search found what it wanted or saw every reduct.
    pub fn settled(&self) -> Result<Option<Term>, Bound> {
        match (self.found, &self.gap) {
            (None, Some(bound)) => Err(bound.clone()),
            (found, _) => Ok(found),
        }
    }

    /// A term from each set that reduction cannot leave: a normal form, or a closed cycle.
    /// No two of them have a common reduct.
    pub fn ends(&self) -> Vec<Term> {
        let mut ends = Vec::new();
        for mut component in kosaraju_scc(&self.graph) {
            component.sort_unstable();
            let mut steps = component.iter().flat_map(|&node| &self.graph[node].steps);
            if steps.all(|(_, next)| next.is_some_and(|it| component.binary_search(&it).is_ok())) {
                ends.push(component[0]);
            }
        }
        ends.sort_unstable();
        ends.into_iter().map(|node| self.graph[node].term).collect()
    }
}

impl<Wanted: Fn(&Store, &Reducer, Term) -> bool> Search<'_, '_, Wanted> {
    /// Breadth alone would never get far from the root of a large graph, so some walks go first.
    /// Like each function here, it returns nothing once the search is over.
    fn run(&mut self, roots: &[Term]) -> Option<()> {
        for &root in roots {
            self.visit(root)?;
        }
        let (outermost, innermost): (Chooser, Chooser) = (|_, _| 0, |count, _| count - 1);
        let any: Chooser = |count, random| random.u64(..count as u64) as usize;
        let mut random = fastrand::Rng::with_seed(self.trial.settings.seed);
        for (choose, share) in [(outermost, 4), (innermost, 4), (any, 8), (any, 8)] {
            let start = self.reducts.graph.node_indices().next()?;
            self.walk(start, share, |count| choose(count, &mut random))?;
        }
        let mut next = 0;
        while let Some(reduct) = self.reducts.graph.node_weight(NodeIndex::new(next)) {
            for rank in 0..reduct.steps.len() {
                self.step(NodeIndex::new(next), rank)?;
            }
            next += 1;
        }
        Some(())
    }

    /// Follows one path, with a share of the limit and of the allowance.
    fn walk(
        &mut self,
        mut node: NodeIndex,
        share: usize,
        mut choose: impl FnMut(usize) -> usize,
    ) -> Option<()> {
        let reserve = self.trial.allowance() - self.trial.allowance() / share;
        let mut path = rustc_hash::FxHashSet::default();
        while path.len() < self.limit / share
            && self.trial.allowance() > reserve
            && path.insert(node)
        {
            match self.reducts.graph[node].steps.len() {
                0 => break,
                count => node = self.step(node, choose(count))?,
            }
        }
        Some(())
    }

    /// Where a step leads. One that overflows an Int leaves a gap, and stays where it is.
    fn step(&mut self, node: NodeIndex, rank: usize) -> Option<NodeIndex> {
        let Reduct { term, ref steps } = self.reducts.graph[node];
        let (redex, None) = steps[rank] else { return steps[rank].1 };
        let next = match self.trial.step(self.reducer, term, redex) {
            Ok(reduct) => self.visit(reduct)?,
            Err(bound) => {
                let goes_on = bound != Bound::Effort;
                self.reducts.gap.get_or_insert(bound);
                return goes_on.then_some(node);
            }
        };
        self.reducts.graph[node].steps[rank].1 = Some(next);
        self.reducts.graph.add_edge(node, next, ());
        Some(next)
    }

    fn visit(&mut self, term: Term) -> Option<NodeIndex> {
        let Reducts { graph, nodes, found, gap } = &mut self.reducts;
        let key = self.reducer.key(&self.trial.store, term);
        if let Some(&known) = nodes.get(&key) {
            return Some(known);
        }
        if nodes.len() >= self.limit.max(1) {
            gap.get_or_insert(Bound::Reducts);
            return None;
        }
        let steps = self.reducer.redexes(term).into_iter().map(|redex| (redex, None)).collect();
        let node = graph.add_node(Reduct { term, steps });
        nodes.insert(key, node);
        *found = (self.is_wanted)(&self.trial.store, self.reducer, term).then_some(term);
        found.is_none().then_some(node)
    }
}

/// The parts of a term that lie under nothing but pairs and injections. No step touches two of
/// them, so their graphs can be searched one by one, where the term's is their product.
pub fn components(reducer: &Reducer, term: Term) -> Vec<Term> {
    let (mut components, mut pending) = (Vec::new(), vec![term]);
    while let Some(term) = pending.pop() {
        match reducer.nodes()[term].node {
            TermNode::Pair(left, right) => pending.extend([right, left]),
            TermNode::Inject(_, payload) => pending.push(payload),
            _ => components.push(term),
        }
    }
    components
}

/// An error that a [component](components) of a term reduces to. It counts the terms that it sees.
pub fn reachable_error(
    trial: &mut Trial,
    reducer: &mut Reducer,
    term: Term,
) -> Result<Option<Term>, Bound> {
    let mut verdict = Ok(None);
    for component in components(reducer, term) {
        let reducts = Reducts::search(trial, reducer, &[component], trial.settings.fuel, is_error);
        trial.count(reducts.terms().len());
        match reducts.settled() {
            Ok(Some(error)) => return Ok(Some(error)),
            other => verdict = verdict.and(other),
        }
    }
    verdict
}

/// Tests each term of a program, and a sample of its reducts, for a law that is about one term at
/// a time. The sample ends once half the allowance is gone.
pub fn each_sample(
    trial: &mut Trial,
    program: &Program,
    mut test: impl FnMut(&mut Trial, &mut Reducer, Term) -> Checking,
) -> Checking {
    let mut reducer = trial.reducer(program, Guards::Respected);
    trial.each_term(program, |trial, _, term| {
        let (term, reserve) =
            (reducer.import(&mut trial.store, &program.nodes, term), trial.allowance() / 2);
        test(trial, &mut reducer, term)?;
        let limit = trial.settings.fuel / kit::limits::LAW_FUEL_PER_SAMPLE;
        for reduct in
            Reducts::search(trial, &mut reducer, &[term], limit, |_, _, _| false).terms().skip(1)
        {
            if trial.allowance() < reserve {
                break;
            }
            test(trial, &mut reducer, reduct)?;
        }
        Ok(())
    })
}
