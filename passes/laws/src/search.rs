//! As much of the graph of a term's reducts as the bounds allow.

use crate::run::Course;
use kit::calculus::Program;
use kit::diagnostic::Diagnostic;
use kit::stepping::{Explorer, Reducts, Stepper};
use manager::claims::*;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

/// The reducts that a search has seen.
pub struct Search<S: Stepper> {
    reducts: Reducts<S>,
    /// The term at which it stopped, because it was wanted.
    found: Option<S::Term>,
    /// Why some steps were not taken, if that is not the reason.
    gap: Option<Bound>,
    /// How many terms of a run it saw besides.
    passed: usize,
}

/// Takes steps for as long as a trial's allowance lasts.
struct Bounded<'a, S: Stepper> {
    trial: &'a mut Trial,
    stepper: &'a mut S,
    limit: usize,
    is_wanted: &'a dyn Fn(&mut S, S::Term) -> bool,
    gap: Option<Bound>,
}

/// Why a search is over before it has seen every reduct.
enum End<Term> {
    Found(Term),
    Bound(Bound),
}

/// Picks one of so many redexes.
type Chooser = fn(usize, &mut fastrand::Rng) -> usize;

impl<S: Stepper> Search<S> {
    /// Visits up to `limit` reducts of some terms, and stops at the first that is wanted.
    pub fn new(
        trial: &mut Trial,
        stepper: &mut S,
        roots: &[S::Term],
        limit: usize,
        is_wanted: &dyn Fn(&mut S, S::Term) -> bool,
    ) -> Self {
        let mut reducts = Reducts::default();
        let mut bounded = Bounded { trial, stepper, limit, is_wanted, gap: None };
        let (found, bound) = match bounded.run(&mut reducts, roots) {
            Ok(()) => (None, None),
            Err(End::Found(term)) => (Some(term), None),
            Err(End::Bound(bound)) => (None, Some(bound)),
        };
        Search { reducts, found, gap: bounded.gap.or(bound), passed: 0 }
    }

    /// Visits the reducts of one term. If it is recursive, its run goes first, and the search sets
    /// out from several points of that, with a small share of the allowance.
    pub fn of_term(
        trial: &mut Trial,
        stepper: &mut S,
        term: S::Term,
        limit: usize,
        is_wanted: &dyn Fn(&mut S, S::Term) -> bool,
    ) -> Self {
        if !stepper.recurses(term) {
            return Search::new(trial, stepper, &[term], limit, is_wanted);
        }
        let share = trial.share_near_a_run();
        let for_the_run = trial.allowance() - share.min(trial.allowance() / 2);
        let course = trial.within(for_the_run, |trial| Course::of(trial, stepper, term));
        let roots = match course.terms.iter().find(|&&term| is_wanted(stepper, term)) {
            Some(&wanted) => vec![wanted],
            None => course.landmarks(),
        };
        let near = trial.within(share, |it| Search::new(it, stepper, &roots, limit, is_wanted));
        match near.gap {
            Some(Bound::Reducts | Bound::Effort) => {
                Search { passed: course.terms.len() - roots.len(), gap: Some(course.end), ..near }
            }
            _ => near,
        }
    }

    /// How many terms it saw.
    pub fn count(&self) -> usize {
        self.terms().count() + self.passed
    }

    pub fn terms(&self) -> impl Iterator<Item = S::Term> {
        self.reducts.iter().map(|reduct| reduct.term).chain(self.found)
    }

    /// Fails unless it found what it wanted or saw every reduct.
    pub fn settled(&self) -> Result<Option<S::Term>, Bound> {
        match (self.found, &self.gap) {
            (None, Some(bound)) => Err(bound.clone()),
            (found, _) => Ok(found),
        }
    }

    /// A term from each set that reduction cannot leave: a normal form, or a closed cycle.
    /// No two of them have a common reduct.
    pub fn ends(&self) -> Vec<S::Term> {
        let mut graph = DiGraph::<(), (), usize>::default();
        self.reducts.iter().for_each(|_| _ = graph.add_node(()));
        graph.extend_with_edges(self.reducts.steps().map(|(from, _, to)| (from, to)));
        let mut ends = Vec::new();
        for component in kosaraju_scc(&graph) {
            let mut component: Vec<usize> = component.iter().map(|node| node.index()).collect();
            component.sort_unstable();
            let mut steps = component.iter().flat_map(|&number| &self.reducts[number].steps);
            if steps.all(|(_, next)| next.is_some_and(|it| component.binary_search(&it).is_ok())) {
                ends.push(component[0]);
            }
        }
        ends.sort_unstable();
        ends.into_iter().map(|number| self.reducts[number].term).collect()
    }
}

impl<S: Stepper> Bounded<'_, S> {
    /// Breadth alone would never get far from the root of a large graph, so some walks go first,
    /// each with a share of the limit and of the allowance.
    fn run(&mut self, reducts: &mut Reducts<S>, roots: &[S::Term]) -> Result<(), End<S::Term>> {
        roots.iter().try_for_each(|&root| reducts.visit(self, root).map(drop))?;
        let (outermost, innermost): (Chooser, Chooser) = (|_, _| 0, |count, _| count - 1);
        let any: Chooser = |count, random| random.u64(..count as u64) as usize;
        let mut random = fastrand::Rng::with_seed(self.trial.settings.seed);
        let walks = [(outermost, 4), (innermost, 4), (any, 8), (any, 8)];
        for (choose, share) in walks.into_iter().filter(|_| !roots.is_empty()) {
            let reserve = self.trial.allowance() - self.trial.allowance() / share;
            let (mut path, mut here) = (rustc_hash::FxHashSet::default(), 0);
            while path.len() < self.limit / share
                && self.trial.allowance() > reserve
                && path.insert(here)
                && let count @ 1.. = reducts[here].steps.len()
            {
                here = reducts.follow(self, here, choose(count, &mut random))?;
            }
        }
        reducts.complete(self)
    }
}

impl<S: Stepper> Explorer<S> for Bounded<'_, S> {
    type Stop = End<S::Term>;

    fn stepper(&mut self) -> &mut S {
        self.stepper
    }

    /// A step that overflows an Int leaves a gap.
    fn step(&mut self, term: S::Term, redex: S::Redex) -> Result<Option<S::Term>, Self::Stop> {
        match self.trial.step(self.stepper, term, redex) {
            Err(Bound::Effort) => Err(End::Bound(Bound::Effort)),
            step => Ok(step.map_err(|bound| _ = self.gap.get_or_insert(bound)).ok()),
        }
    }

    fn admit(&mut self, term: S::Term, count: usize) -> Result<(), Self::Stop> {
        if count >= self.limit.max(1) {
            return Err(End::Bound(Bound::Reducts));
        }
        if (self.is_wanted)(self.stepper, term) { Err(End::Found(term)) } else { Ok(()) }
    }
}

impl<Term> From<Diagnostic> for End<Term> {
    fn from(limit: Diagnostic) -> Self {
        End::Bound(Bound::Limit(limit.message))
    }
}

/// An error that a component of a term reduces to. It counts the terms that it sees.
pub fn reachable_error<S: Stepper>(
    trial: &mut Trial,
    stepper: &mut S,
    term: S::Term,
) -> Result<Option<S::Term>, Bound> {
    let (mut verdict, is_error) = (Ok(None), |it: &mut S, term| it.error(term).is_some());
    for component in stepper.components(term) {
        let search = Search::of_term(trial, stepper, component, trial.settings.fuel, &is_error);
        trial.count(search.count());
        match search.settled() {
            Ok(Some(error)) => return Ok(Some(error)),
            Ok(None) => {}
            Err(bound) => verdict = Err(verdict.err().into_iter().fold(bound, Bound::or)),
        }
    }
    verdict
}

/// Tests each term of a program, and a sample of its reducts, for a law that is about one term at
/// a time. The sample ends once half the allowance is gone.
pub fn each_sample<S: Stepper>(
    trial: &mut Trial,
    program: &dyn Program,
    mut stepper: S,
    mut test: impl FnMut(&mut Trial, &mut S, S::Term) -> Checking,
) -> Checking {
    trial.each_term(program, |trial, _, position| {
        let (term, reserve) = (stepper.term(position), trial.allowance() / 2);
        test(trial, &mut stepper, term)?;
        let limit = trial.settings.fuel / kit::limits::LAW_FUEL_PER_SAMPLE;
        let sample = Search::of_term(trial, &mut stepper, term, limit, &|_, _| false);
        if stepper.recurses(term) {
            return near_a_run(trial, &sample, |trial, reduct| test(trial, &mut stepper, reduct));
        }
        for reduct in sample.terms().skip(1) {
            if trial.allowance() < reserve {
                break;
            }
            test(trial, &mut stepper, reduct)?;
        }
        Ok(())
    })
}

/// The reducts of a recursive term are large, so none may take the whole share from the others.
fn near_a_run<S: Stepper>(
    trial: &mut Trial,
    sample: &Search<S>,
    mut test: impl FnMut(&mut Trial, S::Term) -> Checking,
) -> Checking {
    let share = trial.share_near_a_run();
    let reserve = trial.allowance().saturating_sub(share);
    for reduct in sample.terms().skip(1) {
        match trial.within(share / 2, |trial| test(trial, reduct)) {
            Err(Stop::Undecided(Bound::Effort)) => {}
            outcome => outcome?,
        }
        if trial.allowance() <= reserve {
            break;
        }
    }
    // A sample may be cut short like any other. It has a run to speak of only if that ended.
    sample
        .settled()
        .err()
        .filter(|it| matches!(it, Bound::Run(_)))
        .map_or(Ok(()), |it| Err(it.into()))
}
