//! The code that may not run yet.

use super::rules::rule_at;
use super::*;
use kit::deep;

impl Reducer {
    /// The subterms at which blocked code starts. It goes on down to the
    /// [released](Reducer::released) ones.
    pub fn blocked(&self, term: Term) -> Vec<Term> {
        self.borders(term, true)
    }

    /// The subterms of blocked code whose guard is empty again, thanks to `hide`.
    pub fn released(&self, term: Term) -> Vec<Term> {
        self.borders(term, false)
    }

    pub fn blockage(&self, store: &Store, term: Term) -> Blockage {
        blockage(store, &self.nodes, term, &|name| self.definitions.contains_key(&name))
    }

    /// The first `limit` redexes that have a guard, each with the δs and ∂s that make it up.
    pub fn guarded(&self, term: Term, limit: usize) -> Vec<(Redex, Vec<Term>)> {
        let (mut found, mut pending) = (Vec::new(), vec![(term, Vec::new())]);
        while let Some((position, guard)) = pending.pop().filter(|_| found.len() < limit) {
            if let Some(rule) = self.rule_at(position).filter(|_| !guard.is_empty()) {
                found.push((Redex { rule, position }, guard.clone()));
            }
            let node = self.node(position);
            for child in node.children().into_iter().rev() {
                let mut guard = guard.clone();
                match node {
                    TermNode::Assume(_, _, body) | TermNode::Delay(_, body) if child == body => {
                        guard.push(position)
                    }
                    TermNode::Hide(hidden, _) => {
                        guard.retain(|&it| self.assumed_by(it) != Some(hidden))
                    }
                    _ => {}
                }
                pending.push((child, guard));
            }
        }
        found
    }

    /// The hypothesis of a δ.
    pub fn assumed_by(&self, term: Term) -> Option<Hypothesis> {
        let TermNode::Assume(_, hypothesis, _) = self.node(term) else { return None };
        Some(hypothesis)
    }

    /// The subterms that are blocked or not, as asked, while their parents are the opposite.
    fn borders(&self, term: Term, is_blocked: bool) -> Vec<Term> {
        let (mut borders, mut pending) = (Vec::new(), vec![(term, 0_u32, 0_u32)]);
        while let Some((term, outer, guard)) = pending.pop() {
            if (guard > 0) == is_blocked && (outer > 0) != is_blocked {
                borders.push(term);
            }
            let node = self.node(term);
            pending.extend(node.children().into_iter().rev().map(|child| match node {
                TermNode::Assume(_, _, body) | TermNode::Delay(_, body) if child == body => {
                    (child, guard, guard + 1)
                }
                TermNode::Hide(..) => (child, guard, guard.saturating_sub(1)),
                _ => (child, guard, guard),
            }));
        }
        borders
    }
}

/// The redexes of a term that have a guard, by hypothesis or `∂`. `term` has no coercions.
pub(super) fn blockage(
    store: &Store,
    nodes: &Derivations,
    term: Term,
    is_defined: &dyn Fn(Variable) -> bool,
) -> Blockage {
    let mut census =
        Census { store, nodes, is_defined, redexes: 0, guard: 0, tallies: Default::default() };
    census.term(term);
    let blocker = |name: Option<Name>| name.map_or("∂", |name| &store.names[name]).to_string();
    let tallies = census.tallies.into_iter().filter(|(_, tally)| tally.redexes > 0);
    let blockers = tallies.map(|(name, tally)| (blocker(name), tally.redexes)).collect();
    Blockage { redexes: census.redexes, blockers }
}

/// Counts in one pass: a blocker is credited with the redexes met while it is in the guard.
struct Census<'a> {
    store: &'a Store,
    nodes: &'a Derivations,
    is_defined: &'a dyn Fn(Variable) -> bool,
    redexes: usize,
    guard: isize,
    /// By the name of the hypothesis. `∂` has none.
    tallies: FxHashMap<Option<Name>, Tally>,
}

#[derive(Default)]
struct Tally {
    /// How many times it is in the guard.
    copies: isize,
    /// The count of all redexes when `copies` last changed.
    since: usize,
    redexes: usize,
}

impl Census<'_> {
    fn term(&mut self, term: Term) {
        if self.guard > 0 && rule_at(self.nodes, term, self.is_defined).is_some() {
            self.redexes += 1;
        }
        deep(|| match self.nodes[term].node {
            TermNode::Assume(witness, hypothesis, body) => {
                self.term(witness);
                self.under(Some(self.store[hypothesis].name), 1, body);
            }
            TermNode::Hide(hypothesis, body) => {
                self.under(Some(self.store[hypothesis].name), -1, body);
            }
            TermNode::Delay(_, body) => self.under(None, 1, body),
            node => node.children().into_iter().for_each(|child| self.term(child)),
        })
    }

    fn under(&mut self, blocker: Option<Name>, change: isize, body: Term) {
        self.change(blocker, change);
        self.term(body);
        self.change(blocker, -change);
    }

    fn change(&mut self, blocker: Option<Name>, change: isize) {
        let tally = self.tallies.entry(blocker).or_default();
        if tally.copies > 0 {
            tally.redexes += self.redexes - tally.since;
        }
        tally.since = self.redexes;
        tally.copies += change;
        self.guard += change;
    }
}
