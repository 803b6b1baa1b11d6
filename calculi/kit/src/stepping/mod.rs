//! Reduction, one step at a time.
//!
//! A calculus says what a step is, by a [`Stepper`]. The one [trace loop](trace) and the one
//! [search of reducts](Reducts) then serve `eval`, the repl, the figures and the laws.

mod bounds;
mod graph;
mod reducts;
mod request;
mod stepper;
mod strategy;
mod trace;
mod walk;

pub use bounds::{Bounds, Halt};
pub use graph::graph;
pub use reducts::{Explorer, Reduct, Reducts};
pub use request::{Blockage, Moment, Observers, Request, RuleName, Statistics, Tracer};
pub use stepper::Stepper;
pub use strategy::{Next, Strategy};
pub use trace::trace;
pub use walk::{Blocker, Fork, Guarded, Offer, Walk, Walked, walk};

use crate::diagnostic::Diagnostic;
use crate::figure::{Graph, Page};

/// How a run went, if it reached a normal form.
pub type Evaluated = Result<Statistics, Vec<Diagnostic>>;

/// A program whose terms can be run. Whatever implements [`Step`] is one.
pub trait Reduce {
    /// Reduces the term of a declaration to its normal form.
    fn evaluate(&self, position: usize, request: &Request, observers: Observers) -> Evaluated;

    /// Every way in which it reduces, if it has at most `limit` reducts.
    fn reductions(&self, position: usize, page: Page, limit: usize) -> Result<Graph, Diagnostic>;

    /// Takes the steps that a user has chosen, and says which could come next.
    fn walk(&self, position: usize, path: Walk) -> Walked;
}

/// A program that runs by a [`Stepper`].
pub trait Step {
    type Stepper: Stepper;

    fn stepper(&self) -> Self::Stepper;

    /// A calculus with a faster evaluator may use that where no trace is asked for.
    fn normalize(&self, position: usize, request: &Request, observers: Observers) -> Evaluated {
        trace(self.stepper(), position, request, observers)
    }
}

impl<P: Step> Reduce for P {
    fn evaluate(&self, position: usize, request: &Request, observers: Observers) -> Evaluated {
        self.normalize(position, request, observers)
    }

    fn reductions(&self, position: usize, page: Page, limit: usize) -> Result<Graph, Diagnostic> {
        graph(self.stepper(), position, page, limit)
    }

    fn walk(&self, position: usize, path: Walk) -> Walked {
        walk(self.stepper(), position, path)
    }
}
