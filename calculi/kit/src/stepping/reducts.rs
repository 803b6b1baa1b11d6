//! The reducts of a term up to renaming, and the steps between them, found on demand.

use super::{Stepper, Strategy};
use crate::diagnostic::Diagnostic;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// Each reduct has a number, in the order in which they were found.
pub struct Reducts<S: Stepper>(IndexMap<S::Key, Reduct<S>, FxBuildHasher>);

pub struct Reduct<S: Stepper> {
    pub term: S::Term,
    /// Each redex, with where it leads once it has been contracted.
    pub steps: Vec<(S::Redex, Option<usize>)>,
}

/// Takes the steps of a search, and says when it is over.
pub trait Explorer<S: Stepper> {
    type Stop: From<Diagnostic>;

    fn stepper(&mut self) -> &mut S;

    /// Nothing, to leave this step out and go on.
    fn step(&mut self, term: S::Term, redex: S::Redex) -> Result<Option<S::Term>, Self::Stop>;

    /// Is asked before a new term joins the `count` that are known.
    fn admit(&mut self, term: S::Term, count: usize) -> Result<(), Self::Stop>;
}

impl<S: Stepper> Default for Reducts<S> {
    fn default() -> Self {
        Reducts(IndexMap::default())
    }
}

impl<S: Stepper> std::ops::Index<usize> for Reducts<S> {
    type Output = Reduct<S>;
    fn index(&self, number: usize) -> &Reduct<S> {
        &self.0[number]
    }
}

impl<S: Stepper> Reducts<S> {
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &Reduct<S>> {
        self.0.values()
    }

    /// Each step that has been taken, between the numbers of its ends.
    pub fn steps(&self) -> impl Iterator<Item = (usize, S::Redex, usize)> {
        self.iter().enumerate().flat_map(|(from, reduct)| {
            reduct.steps.iter().filter_map(move |&(redex, to)| Some((from, redex, to?)))
        })
    }

    /// The number of a term, which is added if it is new.
    pub fn visit<E: Explorer<S>>(
        &mut self,
        explorer: &mut E,
        term: S::Term,
    ) -> Result<usize, E::Stop> {
        let key = explorer.stepper().key(term)?;
        if let Some(known) = self.0.get_index_of(&key) {
            return Ok(known);
        }
        explorer.admit(term, self.0.len())?;
        let redexes = explorer.stepper().redexes(term, Strategy::Normal);
        let steps = redexes.into_iter().map(|redex| (redex, None)).collect();
        Ok(self.0.insert_full(key, Reduct { term, steps }).0)
    }

    /// Where one of a reduct's steps leads. A step that is left out leads back to its start.
    pub fn follow<E: Explorer<S>>(
        &mut self,
        explorer: &mut E,
        from: usize,
        rank: usize,
    ) -> Result<usize, E::Stop> {
        let (redex, known) = self[from].steps[rank];
        if let Some(to) = known {
            return Ok(to);
        }
        let Some(reduct) = explorer.step(self[from].term, redex)? else { return Ok(from) };
        let to = self.visit(explorer, reduct)?;
        self.0[from].steps[rank].1 = Some(to);
        Ok(to)
    }

    /// Follows every step, breadth first.
    pub fn complete<E: Explorer<S>>(&mut self, explorer: &mut E) -> Result<(), E::Stop> {
        let mut from = 0;
        while from < self.0.len() {
            for rank in 0..self[from].steps.len() {
                self.follow(explorer, from, rank)?;
            }
            from += 1;
        }
        Ok(())
    }
}
