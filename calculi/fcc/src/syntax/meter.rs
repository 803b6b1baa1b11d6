//! The limits on the work that is done on types.

use super::Store;
use crate::limits;
use kit::diagnostic::Diagnostic;

/// What a run has used, and what it may still.
#[derive(Clone, Debug)]
pub(super) struct Meter {
    unfoldings: usize,
    /// How many types, kinds and propositions there may be.
    capacity: usize,
    /// How many more large parts may be walked over. It is negative once too many were.
    visits_left: i64,
}

impl Default for Meter {
    fn default() -> Self {
        Meter { unfoldings: 0, capacity: limits::TYPES, visits_left: i64::MAX }
    }
}

impl Store {
    /// Whether a limit was reached. From then on, operations on types give up and return
    /// nonsense, so no result may be trusted.
    pub fn is_exhausted(&self) -> bool {
        let Meter { unfoldings, capacity, visits_left } = self.meter;
        self.parts() > capacity || unfoldings > limits::UNFOLDINGS || visits_left < 0
    }

    /// Counts a step of a walk over large types, which may make nothing new and so reach no other
    /// limit. The walk must give up if the store is exhausted.
    pub fn may_visit(&mut self) -> bool {
        self.meter.visits_left -= 1;
        !self.is_exhausted()
    }

    /// The same, for the unfolding of an abbreviation.
    pub(super) fn may_unfold(&mut self) -> bool {
        self.meter.unfoldings += 1;
        !self.is_exhausted()
    }

    /// Runs a pass or a check, with a limit on its visits. An exhausted store stays so.
    pub fn metered<T>(&mut self, work: impl FnOnce(&mut Store) -> T) -> T {
        let before = self.meter.visits_left;
        self.meter.visits_left = before.min(limits::VISITS);
        let result = work(self);
        if self.meter.visits_left >= 0 {
            self.meter.visits_left = before;
        }
        result
    }

    /// Allows only so many more types, until it is called again. An exhausted store stays so.
    pub fn allow(&mut self, parts: usize) {
        if !self.is_exhausted() {
            self.meter.capacity = (self.parts() + parts).min(limits::TYPES);
        }
    }

    /// The failure to report if the store [is exhausted](Self::is_exhausted).
    pub fn within_limits(&self) -> Result<(), Diagnostic> {
        if !self.is_exhausted() {
            return Ok(());
        }
        let limit = if self.meter.visits_left < 0 {
            format!("one pass may walk over {} nodes of large types", limits::VISITS)
        } else {
            let (types, unfoldings) = (self.meter.capacity, limits::UNFOLDINGS);
            format!(
                "this run may build {types} types and unfold {unfoldings} uses of abbreviations"
            )
        };
        Err(Diagnostic::limit("the types of this program grow too large").note(limit))
    }
}
