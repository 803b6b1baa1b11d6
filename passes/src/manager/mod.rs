//! Calculi and passes form a graph. The manager finds routes in it, runs them, has each result
//! checked, and records what it did.
//!
//! It knows a calculus only through the traits here, so one with its own tree and its own checker
//! can join by a line in the registry.

mod graph;
mod pass;
mod record;
mod run;

pub use crate::options::Loading;
pub use graph::{Registry, RouteError};
pub use pass::Pass;
pub use record::{Product, Record, Step, Timing};
pub use run::{ProductId, Run};

use fcc::print::Style;
use fcc::reduce::{Evaluation, Request, Tracer};
use fcc::surface::{Grammar, Item, Parsed, Source, Tree};
use fcc::syntax::{Names, Store, Typing};
use kit::choices::Choices;
use kit::diagnostic::{Diagnostic, Warned};
use kit::figure::{Derivation, Detail, Graph, Page, Presentation};
use serde::{Serialize, Serializer};
use std::any::Any;
use std::fmt;
use std::ops::{Deref, Range};

/// A language that programs can be read in.
pub trait Calculus: Sync {
    /// The name on the command line. No two calculi share one.
    fn name(&self) -> &'static str;

    fn extension(&self) -> &'static str;

    fn summary(&self) -> &'static str;

    /// The name in a figure, with any subscript after an underscore: `F_th`.
    fn title(&self) -> &'static str {
        self.name()
    }

    /// The syntax and the rules, for `fthc figure`.
    fn presentation(&self) -> Option<Presentation> {
        None
    }

    /// What its sources may contain.
    fn grammar(&self) -> Grammar<'_>;

    /// Reads a source as it is written, without checking it.
    fn parse(&self, source: Source, names: &mut Names) -> Parsed {
        fcc::surface::parse(source, self.grammar(), names)
    }

    /// Parses and checks sources, each in the scope of those before it.
    fn load(
        &self,
        store: &mut Store,
        sources: &[Source],
        loading: Loading,
    ) -> Result<Warned<Box<dyn Artifact>>, Vec<Diagnostic>>;

    /// A random program of about `size` nodes for the laws, if the calculus has a generator.
    fn random(
        &self,
        _store: &mut Store,
        _choices: &mut Choices,
        _typing: Typing,
        _size: u32,
    ) -> Option<Box<dyn Draft>> {
        None
    }
}

/// A program that its calculus has checked.
pub trait Artifact: Any + Send + Sync {
    fn stage(&self) -> StageId;

    /// The number of term nodes.
    fn size(&self) -> usize;

    fn verdict(&self) -> Verdict;

    /// How many there are. A bare term counts as one, and comes last.
    fn declarations(&self) -> usize;

    /// The position of the declaration of a name.
    fn find(&self, store: &Store, name: &str) -> Option<usize>;

    fn print(
        &self,
        store: &mut Store,
        positions: Range<usize>,
        style: Style,
    ) -> Result<kit::notation::Formula, Diagnostic>;

    /// Reduces the program to its normal form, and tells `tracer` of each step.
    fn evaluate(
        &self,
        _store: &mut Store,
        _request: &Request,
        _tracer: Option<Tracer>,
    ) -> Result<Evaluation, Vec<Diagnostic>> {
        Err(no_reduction(self.stage()).into())
    }

    /// Every way in which a definition reduces, if it has at most `limit` reducts.
    fn reductions(
        &self,
        _store: &mut Store,
        _definition: Option<&str>,
        _page: Page,
        _limit: usize,
    ) -> Result<Graph, Diagnostic> {
        Err(no_reduction(self.stage()))
    }

    /// The typing derivation of a declaration, for `fthc figure`.
    fn derivation(
        &self,
        _store: &mut Store,
        _position: usize,
        _detail: Detail,
    ) -> Result<Derivation, Diagnostic> {
        Err(Diagnostic::usage(format!("{} has no derivations to draw", self.stage())))
    }

    /// Visits the surface tree of each declaration that [`Artifact::print`] would print.
    fn for_each_item(
        &self,
        store: &mut Store,
        positions: Range<usize>,
        style: Style,
        visit: &mut VisitItem,
    ) -> Result<(), Diagnostic>;
}

fn no_reduction(stage: StageId) -> Diagnostic {
    Diagnostic::usage(format!("{stage} has no reduction of its own"))
        .note("choose a later stage with `--stage`")
}

pub type VisitItem<'a> = dyn FnMut(&Tree, &Names, Item) -> Result<(), Diagnostic> + 'a;

/// What a pass returns. The only way to use it is to have it checked.
pub trait Draft {
    /// A failure is a bug in the pass, which it names.
    fn check(
        self: Box<Self>,
        store: &mut Store,
        pass: &str,
    ) -> Result<Box<dyn Artifact>, Diagnostic>;
}

/// What the checker has confirmed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    WellTyped,
    /// There are no types to check.
    WellScoped,
}

/// A calculus, as a node of the graph.
#[derive(Clone, Copy)]
pub struct StageId(pub &'static dyn Calculus);

impl From<Typing> for Verdict {
    fn from(typing: Typing) -> Verdict {
        match typing {
            Typing::Derived => Verdict::WellTyped,
            Typing::Bare => Verdict::WellScoped,
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(match self {
            Verdict::WellTyped => "well-typed",
            Verdict::WellScoped => "well-scoped",
        })
    }
}

impl StageId {
    /// [`Calculus::load`], within the limit on visits, and without the warnings.
    pub fn load(
        self,
        store: &mut Store,
        sources: &[Source],
        loading: Loading,
    ) -> Result<Box<dyn Artifact>, Vec<Diagnostic>> {
        store.metered(|store| self.0.load(store, sources, loading)).map(|it| it.value)
    }
}

impl Deref for StageId {
    type Target = dyn Calculus;
    fn deref(&self) -> &Self::Target {
        self.0
    }
}

impl PartialEq for StageId {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for StageId {}

impl fmt::Display for StageId {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl fmt::Debug for StageId {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl Serialize for StageId {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}
