//! One test of a law: the bounds on the work, and the tally.

use super::*;
use kit::calculus::Declared;
use kit::limits;
use kit::notation::Style;
use kit::stepping::{Bounds, Stepper};

#[derive(Clone, Copy)]
pub struct Settings {
    /// How many reducts of one term to visit. The other bounds grow with it.
    pub fuel: usize,
    /// For the paths that are taken first through a graph too large to search whole.
    pub seed: u64,
    pub style: Style,
}

pub struct Trial {
    pub settings: Settings,
    /// The one declaration whose term is examined. Otherwise all are.
    pub selection: Option<Declared>,
    tally: Tally,
    /// How many more nodes may be gone over for the current term.
    allowance: usize,
    /// How many were gone over in all.
    effort: usize,
}

#[derive(Default)]
struct Tally {
    examined: u64,
    doubt: Option<Doubt>,
    /// The steps of the longest run that stood in for a whole search.
    run: Option<usize>,
    /// The first reason for which something was left out.
    excuse: Option<String>,
}

impl Default for Settings {
    fn default() -> Self {
        Settings { fuel: limits::LAW_FUEL, seed: 0, style: Style::default() }
    }
}

impl Trial {
    pub fn new(settings: Settings) -> Self {
        Trial { settings, selection: None, tally: Tally::default(), allowance: 0, effort: 0 }
    }

    /// Runs a whole test, and sums it up.
    pub fn run(&mut self, test: impl FnOnce(&mut Self) -> Checking) -> Finding {
        let outcome = self.attempt(test);
        let Tally { examined, doubt, run, excuse } = std::mem::take(&mut self.tally);
        match (outcome, doubt, run) {
            (Err(Stop::Failed(counterexample)), ..) => Finding::Failed(counterexample),
            (_, Some(doubt), _) => Finding::Undecided { examined, doubt },
            _ if examined == 0 => Finding::Inapplicable(excuse.unwrap_or_default()),
            (_, _, Some(steps)) => Finding::Followed { examined, steps },
            _ => Finding::Held(examined),
        }
    }

    /// Runs a part of a test. Only a failure stops the other parts; anything else is noted.
    pub fn attempt(&mut self, part: impl FnOnce(&mut Self) -> Checking) -> Checking {
        match part(self) {
            Err(Stop::Undecided(Bound::Run(steps))) => {
                self.tally.run = self.tally.run.max(Some(steps));
            }
            Err(Stop::Undecided(bound)) => {
                self.tally.doubt.get_or_insert(Doubt { bound, definition: None });
            }
            Err(Stop::Inapplicable(reason)) => _ = self.tally.excuse.get_or_insert(reason),
            outcome => return outcome,
        }
        Ok(())
    }

    /// Notes that so many more terms or steps were examined.
    pub fn count(&mut self, examined: usize) {
        self.tally.examined += examined as u64;
    }

    pub fn examined(&self) -> u64 {
        self.tally.examined
    }

    /// Attempts a test on each selected term of a program, with its rank among those that have a
    /// term, and its position among all declarations.
    ///
    /// Each has an allowance, and they share a purse that is linear in the size of the program.
    /// The last, which is likely to be `main`, goes first.
    pub fn each_term(
        &mut self,
        program: &dyn Program,
        mut test: impl FnMut(&mut Self, usize, usize) -> Checking,
    ) -> Checking {
        let share = self.settings.fuel.saturating_mul(limits::LAW_EFFORT_PER_REDUCT);
        let for_size = program.size().saturating_mul(limits::LAW_EFFORT_PER_NODE);
        let mut purse = share.saturating_mul(3).saturating_add(for_size);
        let all = (0..program.declarations()).map(|it| (it, program.declared(it)));
        let terms: Vec<_> = all.filter(|(_, declared)| declared.has_term).collect();
        for (rank, (position, declared)) in terms.into_iter().enumerate().rev() {
            if self.selection.as_ref().is_some_and(|selected| *selected != declared) {
                continue;
            }
            let (before, had_doubt) = (self.effort, self.tally.doubt.is_some());
            self.allowance = purse.min(share.saturating_add(for_size / 2));
            let mut outcome = self.attempt(|trial| test(trial, rank, position));
            purse = purse.saturating_sub(self.effort - before);
            match (&mut outcome, &mut self.tally.doubt) {
                (Err(Stop::Failed(counterexample)), _) => counterexample.definition = declared.name,
                (_, Some(doubt)) if !had_doubt => doubt.definition = declared.name,
                _ => {}
            }
            outcome?;
        }
        Ok(())
    }

    /// Counts some nodes as gone over.
    pub fn spend(&mut self, nodes: usize) {
        self.effort += nodes;
        self.allowance = self.allowance.saturating_sub(nodes);
    }

    /// What may be spent beside the run of a recursive term. A small search keeps all it has.
    pub fn share_near_a_run(&self) -> usize {
        let least = limits::RANDOM_LAW_FUEL * limits::LAW_EFFORT_PER_REDUCT / 2;
        self.settings.fuel.saturating_mul(limits::LAW_EFFORT_NEAR_A_RUN).max(least)
    }

    /// Does some work with no more than a share of the allowance.
    pub fn within<T>(&mut self, share: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        let withheld = self.allowance.saturating_sub(share);
        self.allowance -= withheld;
        let result = work(self);
        self.allowance += withheld;
        result
    }

    pub fn allowance(&self) -> usize {
        self.allowance
    }

    pub fn effort(&self) -> usize {
        self.effort
    }

    /// One step, paid for out of the allowance.
    pub fn step<S: Stepper>(
        &mut self,
        stepper: &mut S,
        term: S::Term,
        redex: S::Redex,
    ) -> Result<S::Term, Bound> {
        if self.allowance < stepper.size(term) {
            return Err(Bound::Effort);
        }
        stepper.limit(Bounds { fuel: u64::MAX, size: self.allowance });
        let held = stepper.footprint();
        let reduct = stepper.contract(term, &[redex]);
        let size = stepper.size(term).max(reduct.map_or(0, |reduct| stepper.size(reduct)));
        self.spend(size.max(stepper.footprint() - held));
        Ok(reduct?)
    }

    /// A term as a counterexample shows it.
    pub fn show<S: Stepper>(&self, stepper: &mut S, term: S::Term) -> String {
        stepper.text(term, self.settings.style)
    }
}
