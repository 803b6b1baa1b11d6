//! The theorems of the papers, as tests that run on any program.
//!
//! A [`Law`] is only a statement. A pass or a calculus [claims](Claim) it, and brings the test, which
//! looks at one program through a [`Trial`] that bounds the work and counts what was examined.

mod finding;
mod trial;

pub use finding::{Bound, Checking, Counterexample, Doubt, Finding, Stop};
pub use trial::{Settings, Trial};

use kit::calculus::{Check, Program, Stage};
use kit::diagnostic::{Cause, Diagnostic};
use std::any::Any;
use std::sync::Arc;

#[derive(Debug, PartialEq, Eq)]
pub struct Law {
    /// The name on the command line.
    pub name: &'static str,
    /// What it says, in a line.
    pub statement: &'static str,
    /// What it [counts](Trial::count), in the singular.
    pub unit: &'static str,
    pub scope: Scope,
}

/// The programs that a law speaks of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// Any, at each stage that claims the law.
    Terms,
    /// Only those that are typed.
    Derivations,
    /// Any, and then whatever it becomes along every route that keeps its meaning.
    Routes,
}

/// That a law holds of a calculus, or of a pass that starts there.
#[derive(Clone)]
pub struct Claim {
    pub law: &'static Law,
    pub stage: Stage,
    /// It makes sense there, but nobody says that it holds. It is tested if it is asked for by name.
    pub is_question: bool,
    /// The pass that prepares a program for the one that makes the claim.
    pub after: Option<&'static str>,
    test: Arc<Test>,
}

/// It is given a program of its stage, and the same when prepared.
type Test = dyn Fn(&mut Trial, &dyn Program, &dyn Program) -> Checking + Send + Sync;

impl Claim {
    pub fn about<C: Check>(
        calculus: C,
        law: &'static Law,
        test: impl Fn(&mut Trial, &C::Checked) -> Checking + Send + Sync + 'static,
    ) -> Claim {
        Claim::new(law, calculus.stage(), None, move |trial, it, _| test(trial, receive::<C>(it)?))
    }

    pub(crate) fn new(
        law: &'static Law,
        stage: Stage,
        after: Option<&'static str>,
        test: impl Fn(&mut Trial, &dyn Program, &dyn Program) -> Checking + Send + Sync + 'static,
    ) -> Claim {
        Claim { law, stage, is_question: false, after, test: Arc::new(test) }
    }

    pub fn question_if(self, is_question: bool) -> Claim {
        Claim { is_question, ..self }
    }

    pub fn test(&self, trial: &mut Trial, input: &dyn Program, prepared: &dyn Program) -> Checking {
        (self.test)(trial, input, prepared)
    }
}

/// The one place where a program gets its type back: on its way into the calculus's own code.
pub fn receive<C: Check>(program: &dyn Program) -> Result<&C::Checked, Diagnostic> {
    (program as &dyn Any).downcast_ref().ok_or_else(|| {
        Diagnostic::new(Cause::Bug, format!("{} was taken for another calculus", program.stage()))
    })
}
