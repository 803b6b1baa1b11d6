//! Reduction, for all six calculi.
//!
//! A [`Reducer`] takes one step at a time and reads like the rules; [`normalize`] gets to the same
//! normal form much faster. Types play no part: a reduct is a bare term, since reduction does not
//! preserve them.

mod blocked;
mod contract;
mod ending;
mod equivalence;
mod machine;
mod renaming;
mod rules;
mod search;
mod steps;
mod values;

pub use ending::{Mismatch, overflow};
pub use equivalence::{Key, are_equivalent};
pub use machine::{Failure, NormalForm, normalize};
pub use rules::{Redex, Reduction, operate};
pub use steps::Steps;
pub use values::ValueReader;

use crate::limits;
use crate::syntax::*;
use kit::diagnostic::Span;
use kit::stepping::{Blockage, Bounds, Halt, Next, Strategy};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::atomic::AtomicBool;

/// Whether blocked code may run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Guards {
    Respected,
    /// Every redex reduces, and every `hide` is dropped.
    Ignored,
}

/// The terms of one program, and their reducts.
///
/// Its terms come from [`Reducer::import`]. They have no coercions, and within one of them no node
/// and no binder occurs twice. So substitution cannot capture, and a [`Term`] is also a position:
/// it can be marked in print. Reducing a term leaves it as it was.
#[derive(Clone, Debug)]
pub struct Reducer {
    stage: Stage,
    guards: Guards,
    nodes: Derivations,
    /// The size of each term of `nodes`.
    sizes: Vec<u32>,
    /// The program's `assume`s and `def`s.
    declarations: Vec<Declaration>,
    definitions: FxHashMap<Variable, Term>,
    /// The largest reduct to build.
    pub size_limit: usize,
    /// How many more nodes may be visited. Building one counts for several.
    effort: std::cell::Cell<u64>,
}

impl Reducer {
    /// What building a node costs, in visits.
    const BUILDING: u64 = 8;

    pub fn new(store: &mut Store, program: &Program, guards: Guards) -> Self {
        let mut reducer = Reducer {
            stage: program.stage,
            guards,
            nodes: Derivations::new(),
            sizes: Vec::new(),
            declarations: Vec::new(),
            definitions: FxHashMap::default(),
            size_limit: limits::STEPPED_SIZE,
            effort: u64::MAX.into(),
        };
        for &Declaration { statement, span } in &program.declarations {
            let statement = match statement {
                Statement::Assume(name, _) => Statement::Assume(name, Type::UNKNOWN),
                Statement::Define(name, body) => {
                    let body = reducer.import(store, &program.nodes, body);
                    reducer.definitions.insert(name, body);
                    Statement::Define(name, body)
                }
                _ => continue,
            };
            reducer.declarations.push(Declaration { statement, span });
        }
        reducer
    }

    /// A copy of a term that is in the scope of the program, ready to be reduced.
    pub fn import(&mut self, store: &mut Store, nodes: &Derivations, term: Term) -> Term {
        self.copy(store, Some(nodes), term)
    }

    /// Where its terms live, for printing and comparing them.
    pub fn nodes(&self) -> &Derivations {
        &self.nodes
    }

    /// The number of nodes in a term. A `let` is a λ and an application.
    pub fn size(&self, term: Term) -> usize {
        self.sizes[term.index()] as usize
    }

    fn node(&self, term: Term) -> TermNode {
        self.nodes[term].node
    }

    fn build(&mut self, node: TermNode, span: Span) -> Term {
        self.spend(Self::BUILDING);
        let own = if matches!(node, TermNode::Let(..)) { 2 } else { 1 };
        let parts = node.children().into_iter().map(|child| self.sizes[child.index()]);
        self.sizes.push(parts.fold(own, u32::saturating_add));
        self.nodes.term(node, Type::UNKNOWN, span)
    }

    /// `term` with `node` in place of its own. It is the same term if nothing has changed.
    fn rebuild(&mut self, term: Term, node: TermNode) -> Term {
        if node == self.node(term) { term } else { self.build(node, self.nodes[term].span) }
    }

    fn spend(&self, visits: u64) {
        self.effort.set(self.effort.get().saturating_sub(visits));
    }
}
