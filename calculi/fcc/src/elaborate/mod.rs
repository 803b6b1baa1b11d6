//! From source text to a program that the kernel has checked.
//!
//! The elaborator resolves names, infers types and searches for coercions. None of it is trusted.
//! Its unknowns are ordinary type variables that it solves on the side, so the core tree has no
//! place for them and the kernel would refuse one that was left.

mod abbreviations;
mod account;
mod advice;
mod application;
mod bare;
mod branches;
mod declarations;
mod enclosing;
mod expansion;
mod failure;
mod families;
mod formulas;
mod goals;
mod injectivity;
mod load;
mod manner;
mod matching;
mod names;
mod polymorphism;
mod preference;
mod recursion;
mod search;
mod survey;
mod terms;
mod unknowns;
mod written;

pub use failure::explain_refusal;
pub use load::{Reading, Refused, Restriction, load, load_with_warnings, load_within};
pub use survey::survey;

use crate::fragment::{self, Fragment};
use crate::surface::*;
use crate::syntax::*;
use failure::{Elaborated, Failure};
use kit::deep;
use kit::diagnostic::{Cause, Diagnostic, Span, enumerate};
use manner::Manner;
use names::{Meaning, NameScope};
use rustc_hash::{FxHashMap, FxHashSet};
use search::{Entry, Frame, Scope, Search};
use unknowns::Unknowns;

struct Elaborator<'a> {
    build: Builder<'a>,
    tree: &'a Tree,
    reading: Reading<'a>,
    fragment: Option<Fragment>,
    /// The error of a program that uses a feature from outside the fragment.
    lacks: &'a dyn Fn(fragment::Feature) -> Diagnostic,
    /// Whether minimal typing goes first for the declaration at hand.
    prefers_minimal: bool,
    mentions: Vec<account::Mention>,
    names: NameScope,
    /// The name of a parameter that is a pattern, if there is one, and how it is printed.
    anonymous: Option<(Name, Naming)>,
    /// The definitions whose inferred type may not be their most general one.
    approximations: FxHashSet<Variable>,
    /// The variables that bare terms use without declaring them.
    free: FxHashMap<Name, Variable>,
    scope: Scope,
    unknowns: Unknowns,
    search: Search,
    postponed: Vec<goals::Postponed>,
    occurrences: Occurrences,
    families: families::Families,
    congruences: search::Congruences,
    /// What each name stands for inside its own recursive definition.
    recursions: FxHashMap<Variable, recursion::Call>,
    /// How many binders of the formula being read are open.
    formula_depth: u32,
    binders: written::Binders,
    current: declarations::Progress,
    /// What is found at an editor's cursor, if there is one.
    probe: Option<survey::Probe>,
}

/// A state to go back to when an attempt fails.
#[derive(Clone, Copy)]
struct Snapshot {
    trail: usize,
    postponed: usize,
    nodes: Extent,
}

/// How many nodes of each sort an arena has.
#[derive(Clone, Copy, Default)]
struct Extent {
    terms: usize,
    coercions: usize,
    proofs: usize,
    bindings: usize,
    arguments: usize,
}

impl<'a> Elaborator<'a> {
    fn new(store: &'a mut Store, tree: &'a Tree, reading: Reading<'a>) -> Self {
        Elaborator {
            unknowns: Unknowns::new(store),
            anonymous: store.names.find(ANONYMOUS).map(|name| (name, store.generated("p"))),
            build: Builder::new(store),
            tree,
            reading,
            fragment: None,
            lacks: &|feature| Diagnostic::error(format!("there is no {feature}")),
            prefers_minimal: false,
            mentions: Vec::new(),
            approximations: FxHashSet::default(),
            binders: written::Binders::default(),
            names: NameScope::default(),
            free: FxHashMap::default(),
            scope: Scope::default(),
            search: Search::default(),
            postponed: Vec::new(),
            occurrences: Occurrences::default(),
            families: families::Families::default(),
            congruences: search::Congruences::default(),
            recursions: FxHashMap::default(),
            formula_depth: 0,
            current: declarations::Progress::default(),
            probe: None,
        }
    }

    /// Runs `body`, and then ends the scope of the names and facts that it added.
    fn scoped<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        let (names, frame, depth) = (self.names.mark(), self.scope.here(), self.formula_depth);
        let result = deep(|| body(self));
        self.names.restore(names);
        self.scope.travel(frame);
        self.formula_depth = depth;
        result
    }

    fn snapshot(&self) -> Snapshot {
        let Derivations { terms, coercions, proofs, bindings, arguments, .. } = &self.build.nodes;
        let nodes = Extent {
            terms: terms.len(),
            coercions: coercions.len(),
            proofs: proofs.len(),
            bindings: bindings.items.len(),
            arguments: arguments.items.len(),
        };
        Snapshot { trail: self.unknowns.trail_length(), postponed: self.postponed.len(), nodes }
    }

    fn rollback(&mut self, Snapshot { trail, postponed, nodes: extent }: Snapshot) {
        self.unknowns.undo(trail);
        self.postponed.truncate(postponed);
        self.scope.forget_proofs(extent.proofs);
        let Derivations { terms, coercions, proofs, bindings, arguments, .. } =
            &mut self.build.nodes;
        terms.truncate(extent.terms);
        coercions.truncate(extent.coercions);
        proofs.truncate(extent.proofs);
        bindings.items.truncate(extent.bindings);
        arguments.items.truncate(extent.arguments);
    }

    /// Runs `body`, and undoes what it did if it finds nothing.
    fn attempt<T>(&mut self, body: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let snapshot = self.snapshot();
        let found = deep(|| body(self));
        if found.is_none() {
            self.rollback(snapshot);
        }
        found
    }

    fn naming(&self, identifier: Identifier) -> Naming {
        let name = self.tree[identifier].form;
        match self.anonymous {
            Some((anonymous, naming)) if anonymous == name => naming,
            _ => Naming::source(name),
        }
    }

    /// A name for a declaration that the user did not write. No source of the run has it.
    fn unused_name(&mut self, mut word: String) -> Naming {
        while self.build.store.names.find(&word).is_some() {
            word.push('\'');
        }
        self.build.store.generated(&word)
    }

    fn is_typed(&self) -> bool {
        self.reading.typing == Typing::Derived
    }

    /// Refuses what only the paper's calculi have.
    fn refuse_in_fragment(&self, construct: &str, span: Span) -> Elaborated<()> {
        if self.fragment.is_none() {
            return Ok(());
        }
        let (stages, asked) =
            (enumerate(Feature::Types.stages(), "and"), self.reading.stages.asked);
        let message = format!("{construct} belongs to {stages}, not to {asked}");
        Err(Diagnostic::error(message).label(span, format!("this is read as {asked}")).into())
    }

    fn word(&self, identifier: Identifier) -> &str {
        &self.build.store.names[self.tree[identifier].form]
    }
}
