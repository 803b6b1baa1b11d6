//! An edge of the graph. It is made of a [`TypedPass`](crate::TypedPass).

use crate::claims::{Checking, Claim, Law, Trial};
use kit::calculus::{Program, Stage};
use kit::diagnostic::Diagnostic;
use kit::figure::Equations;
use kit::options::Options;
use kit::stepping::Strategy;
use std::fmt;
use std::sync::Arc;

/// A translation between two calculi. Passes from different sources may share a name.
#[derive(Clone)]
pub struct Pass {
    pub(crate) description: Arc<Description>,
    pub(crate) translate: Arc<Translate>,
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
    /// Whether a definition states it. No route takes such a pass where it can do without.
    pub is_defined: bool,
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
    pub fn new(name: &'static str, source: Stage, target: Stage) -> Description {
        Description {
            name,
            source,
            target,
            summary: "",
            after: None,
            equations: None,
            is_final: false,
            strategy: Strategy::default(),
            is_defined: false,
            is_routed: Box::new(|_| true),
            flags: Vec::new(),
        }
    }

    /// The options that it reads, each with its value.
    pub fn settings(
        &self,
        options: &Options,
    ) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.flags.iter().map(|flag| (flag.name, (flag.value)(options)))
    }
}

impl Pass {
    /// One whose ends are known only at run time. What `translate` gives has the target confirm the image.
    pub fn dynamic<Confirm>(
        description: Description,
        translate: impl Fn(&dyn Program, &Options) -> Result<Confirm, Diagnostic>
        + Send
        + Sync
        + 'static,
    ) -> Pass
    where
        Confirm: FnOnce() -> Result<Arc<dyn Program>, Diagnostic> + 'static,
    {
        let translate = Arc::new(move |input: &dyn Program, options: &Options| {
            Ok(Box::new(translate(input, options)?) as Unchecked)
        });
        Pass { description: Arc::new(description), translate, claims: Vec::new() }
    }

    /// Claims a law of such a pass.
    pub fn claiming(
        mut self,
        law: &'static Law,
        test: impl Fn(&mut Trial, &dyn Program) -> Checking + Send + Sync + 'static,
    ) -> Pass {
        self.claims
            .push(Claim::new(law, self.source, None, move |trial, input, _| test(trial, input)));
        self
    }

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
