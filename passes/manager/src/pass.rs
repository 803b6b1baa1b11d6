//! An edge of the graph. It is made of a [`TypedPass`](crate::TypedPass).

use crate::claims::Claim;
use kit::calculus::{Program, Stage};
use kit::diagnostic::Diagnostic;
use kit::figure::Equations;
use kit::options::Options;
use kit::stepping::Strategy;
use std::fmt;
use std::sync::Arc;

/// A translation between two calculi. Passes from different sources may share a name.
pub struct Pass {
    pub(crate) description: Arc<Description>,
    pub(crate) translate: Box<Translate>,
    pub(crate) claims: Vec<Claim>,
}

type Translate = dyn Fn(&dyn Program, &Options) -> Result<Unchecked, Diagnostic> + Send + Sync;

/// What a pass has made. Calling it has the target's checker confirm it.
pub(crate) type Unchecked = Box<dyn FnOnce() -> Result<Arc<dyn Program>, Diagnostic>>;

type Depending<T> = Box<dyn Fn(&Options) -> T + Send + Sync>;

/// All that is known of a pass without running it.
pub struct Description {
    pub name: &'static str,
    pub source: Stage,
    pub target: Stage,
    pub summary: &'static str,
    /// A pass from the source to itself, which a route runs first.
    pub after: Option<&'static str>,
    /// Its definition, for `fthc figure`.
    pub equations: Option<Depending<Equations>>,
    /// Whether it may change what a program evaluates to. A route then takes it last, or not at all.
    pub is_final: bool,
    /// How to run what it makes, unless the user says.
    pub strategy: Strategy,
    pub(crate) is_routed: Depending<bool>,
    pub(crate) flags: Vec<Flag>,
}

/// A choice that a pass reads.
pub(crate) struct Flag {
    pub name: &'static str,
    pub value: fn(&Options) -> &'static str,
    /// Some options, with each of the values.
    pub each: fn(Options) -> Vec<Options>,
}

impl Description {
    /// The options that it reads, each with its value.
    pub fn settings(
        &self,
        options: &Options,
    ) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.flags.iter().map(|flag| (flag.name, (flag.value)(options)))
    }
}

impl Pass {
    /// The checked image of a program that is part of no [run](crate::Run).
    pub fn apply(
        &self,
        input: &dyn Program,
        options: &Options,
    ) -> Result<Arc<dyn Program>, Diagnostic> {
        (self.translate)(input, options)?()
    }
}

impl std::ops::Deref for Pass {
    type Target = Description;
    fn deref(&self) -> &Description {
        &self.description
    }
}

impl fmt::Display for Pass {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(self.name)
    }
}
