//! What `fthc eval` asks of a calculus, and gets back.

use super::{Bounds, Strategy};
use crate::diagnostic::Diagnostic;
use crate::notation::{Formula, Style};
use crate::syntax::Visitor;
use std::collections::BTreeMap;
use std::sync::atomic::AtomicBool;

/// How to run a term, and what to report.
#[derive(Clone, Copy, Default)]
pub struct Request<'a> {
    pub strategy: Strategy,
    pub seed: u64,
    /// The default depends on the evaluator.
    pub fuel: Option<u64>,
    /// So does this one.
    pub size: Option<usize>,
    pub style: Style,
    /// Whether to count the redexes that remain blocked.
    pub counts_blocked: bool,
    /// Whether to show a value of a datatype by its constructors. A trace never does.
    pub names_constructors: bool,
    /// A flag that stops the run when it is raised.
    pub interrupt: Option<&'a AtomicBool>,
}

/// Those who are told how a run goes. What nobody is told of is not printed.
#[derive(Default)]
pub struct Observers<'a> {
    pub tracer: Option<Tracer<'a>>,
    /// Is shown the normal form.
    pub result: Option<Visitor<'a>>,
}

/// Is told of each term of a trace but the normal form. It stops the run by failing.
pub type Tracer<'a> = &'a mut dyn FnMut(Moment) -> Result<(), Vec<Diagnostic>>;

/// One term of a trace, with its redexes marked.
#[derive(Clone, Debug)]
pub struct Moment {
    pub term: Formula,
    /// The rules that lead to the next term, without repeats. It is empty if reduction fails here.
    pub rules: Vec<RuleName>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RuleName {
    pub in_traces: String,
    pub in_figures: String,
}

#[derive(Clone, Debug, Default)]
pub struct Statistics {
    pub steps: u64,
    /// The number of nodes in the normal form, read as a tree.
    pub size: usize,
    /// If it was asked for, and the normal form is not too large to look through.
    pub blocked: Option<Blockage>,
}

/// The redexes of a term that may not be contracted yet.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Blockage {
    pub redexes: usize,
    /// How many of them each guard holds back, by its name. One redex may have several.
    pub blockers: BTreeMap<String, usize>,
}

impl Request<'_> {
    /// The bounds that were asked for, and otherwise these.
    pub fn bounds(&self, default: Bounds) -> Bounds {
        Bounds { fuel: self.fuel.unwrap_or(default.fuel), size: self.size.unwrap_or(default.size) }
    }
}

impl From<&str> for RuleName {
    fn from(name: &str) -> RuleName {
        RuleName { in_traces: name.into(), in_figures: name.into() }
    }
}
