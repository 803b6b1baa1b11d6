//! From source text to a program that the kernel has checked.
//!
//! The elaborator resolves names, infers types and searches for coercions. None of it is trusted.
//! Its unknowns are ordinary type variables that it solves on the side, so the core tree has no
//! place for them and the kernel would refuse one that was left.

mod application;
mod bare;
mod declarations;
mod enclosing;
mod failure;
mod formulas;
mod goals;
mod names;
mod polymorphism;
mod search;
mod terms;
mod unknowns;
mod written;

pub use failure::explain_refusal;

use crate::diagnostic::{Cause, Diagnostic, Span};
use crate::kernel::{self, Checked};
use crate::surface::*;
use crate::syntax::*;
use crate::thesis;
use crate::{deep, limits};
use failure::{Elaborated, Failure};
use names::{Meaning, NameScope};
use rustc_hash::FxHashMap;
use search::{Entry, Frame, Scope, Search};
use unknowns::Unknowns;

/// How to read a program.
#[derive(Clone, Copy, Debug)]
pub struct Reading {
    pub stage: Stage,
    /// A stage without types is bare whatever this says.
    pub typing: Typing,
    /// Whether a declaration may reuse the name of an earlier one, and so hide it.
    pub allows_redefinition: bool,
    /// Without the search, every coercion and proof must be written out.
    pub may_search: bool,
}

impl Reading {
    pub fn typed(stage: Stage) -> Self {
        Reading { stage, typing: Typing::Derived, allows_redefinition: false, may_search: true }
    }

    pub fn bare(stage: Stage) -> Self {
        Reading { typing: Typing::Bare, ..Reading::typed(stage) }
    }
}

/// Parses, elaborates and checks sources, each in the scope of those before it.
///
/// It reports one failure for each declaration that is wrong. Only the last bare term is kept.
pub fn load(
    store: &mut Store,
    sources: &[Source],
    reading: Reading,
) -> Result<Checked, Vec<Diagnostic>> {
    load_within(store, sources, reading, None)
}

/// As [`load`], with a search that keeps to the rules of one of the thesis's other systems.
pub(crate) fn load_within(
    store: &mut Store,
    sources: &[Source],
    reading: Reading,
    rules: Option<thesis::Rules>,
) -> Result<Checked, Vec<Diagnostic>> {
    let stage = reading.stage;
    let grammar = Grammar { stage, ignores_types: reading.typing == Typing::Bare };
    let typing = if stage.has(Feature::Types) { reading.typing } else { Typing::Bare };
    let mut parsed = Parsed::default();
    for &source in sources {
        parsed.items.pop_if(|item| matches!(item.form, Item::Term(..)));
        parsed.extend(source, grammar, &mut store.names);
    }
    expand_primitives(&mut parsed.tree, &mut store.names);

    let bytes: usize = sources.iter().map(|source| source.text.len()).sum();
    store.allow(limits::INFERRED_TYPES + limits::INFERRED_TYPES_PER_BYTE * bytes);
    let mut elaborator = Elaborator::new(store, &parsed.tree, Reading { typing, ..reading });
    elaborator.rules = rules;
    let mut outcomes = Vec::with_capacity(parsed.items.len());
    for &item in &parsed.items {
        outcomes.push(elaborator.declare(item));
        elaborator.build.store.within_limits().map_err(|limit| limit.at(item.span))?;
    }
    let nodes = elaborator.build.nodes;
    store.allow(limits::TYPES);

    let mut errors = parsed.errors;
    let (mut declarations, mut blames) = (Vec::new(), Vec::new());
    for outcome in outcomes {
        errors.extend(outcome.error);
        if let Some(declaration) = outcome.declaration {
            declarations.push(declaration);
            blames.push(outcome.blame);
        }
    }
    let verdict = kernel::check(store, Program { stage, typing, declarations, nodes });
    store.within_limits()?;
    for refusal in verdict.as_ref().err().into_iter().flatten() {
        match blames[refusal.declaration] {
            Some(Cause::Bug) if errors.iter().any(|error| error.cause != Cause::Bug) => {}
            Some(Cause::Bug) => {
                errors.push(explain_refusal(store, refusal, Some("the elaborator")))
            }
            Some(_) => errors.push(explain_refusal(store, refusal, None)),
            None => {}
        }
    }
    errors.sort_by_key(Diagnostic::span);
    match verdict {
        Ok(checked) if errors.is_empty() => Ok(checked),
        _ => Err(errors),
    }
}

/// Replaces each lone `π₁`, `inl` and the like by its η-expansion.
fn expand_primitives(tree: &mut Tree, names: &mut Names) {
    for position in 0..tree.expressions.len() {
        let Spanned { form: ExpressionForm::Primitive(primitive, None), span } =
            tree.expressions[position]
        else {
            continue;
        };
        let word = if matches!(primitive, Primitive::Project(_)) { "p" } else { "x" };
        let name = tree.identifier(names.intern(word), span);
        let variable = tree.expression(ExpressionForm::Variable(name), span);
        let body = tree.expression(ExpressionForm::Primitive(primitive, Some(variable)), span);
        let parameters = tree.parameters.add([Parameter { name, ty: None }]);
        tree.expressions[position].form = ExpressionForm::Lambda(Arrow::Plain, parameters, body);
    }
}

struct Elaborator<'a> {
    build: Builder<'a>,
    tree: &'a Tree,
    reading: Reading,
    rules: Option<thesis::Rules>,
    names: NameScope,
    /// The variables that bare terms use without declaring them.
    free: FxHashMap<Name, Variable>,
    scope: Scope,
    unknowns: Unknowns,
    search: Search,
    postponed: Vec<goals::Postponed>,
    occurrences: Occurrences,
    /// How many binders of the formula being read are open.
    formula_depth: u32,
    current: declarations::Progress,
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
    fn new(store: &'a mut Store, tree: &'a Tree, reading: Reading) -> Self {
        Elaborator {
            unknowns: Unknowns::new(store),
            build: Builder::new(store),
            tree,
            reading,
            rules: None,
            names: NameScope::default(),
            free: FxHashMap::default(),
            scope: Scope::default(),
            search: Search::default(),
            postponed: Vec::new(),
            occurrences: Occurrences::default(),
            formula_depth: 0,
            current: declarations::Progress::default(),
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
        let Derivations { terms, coercions, proofs, bindings, arguments } = &self.build.nodes;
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
        let Derivations { terms, coercions, proofs, bindings, arguments } = &mut self.build.nodes;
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
        Naming::source(self.tree[identifier].form)
    }

    fn word(&self, identifier: Identifier) -> &str {
        &self.build.store.names[self.tree[identifier].form]
    }
}
