//! Explicit reduction (Figure 4.9): β-steps compute, and ι-steps only move coercions.

mod rules;
mod steps;

pub use rules::Reduction;
pub use steps::Steps;

use super::check::conclusions;
use crate::tree::*;
use crate::{Checked, Conclusions, Substitution};
use fcc::syntax::{Store, Type, Variable};
use kit::deep;
use kit::diagnostic::{Diagnostic, Span};
use kit::stepping::{Halt, Strategy};
use rustc_hash::{FxHashMap, FxHashSet};

/// The terms of one program, and their reducts. Within one term no node occurs twice, so a
/// [`Term`] is also a position. Reducing a term leaves it as it was.
pub struct Reducer {
    /// Its definitions are only assumed, so that a reduct can be checked below them.
    context: Program,
    definitions: FxHashMap<Variable, Term>,
}

#[derive(Clone, Copy, Debug)]
pub struct Redex {
    pub rule: Reduction,
    pub position: Term,
}

impl Reducer {
    pub fn new(program: &Checked) -> Self {
        let (mut context, mut definitions) = (Program::clone(program), FxHashMap::default());
        context.declarations.retain_mut(|(statement, _)| match *statement {
            Statement::Define(Some(name), ty, body) => {
                definitions.insert(name, body);
                *statement = Statement::Assume(name, ty);
                true
            }
            Statement::Define(None, ..) | Statement::Lemma(..) => false,
            _ => true,
        });
        Reducer { context, definitions }
    }

    pub fn nodes(&self) -> &Nodes {
        &self.context.nodes
    }

    /// The redexes that a strategy chooses among, in its order of preference.
    pub fn redexes(&self, store: &Store, term: Term, strategy: Strategy) -> Vec<Redex> {
        let mut redexes = Vec::new();
        self.collect(store, term, strategy, &mut redexes);
        redexes
    }

    fn collect(&self, store: &Store, position: Term, strategy: Strategy, found: &mut Vec<Redex>) {
        let node = self.nodes()[position];
        let own = self.rule_at(store, position).map(|rule| Redex { rule, position });
        let is_by_value = strategy == Strategy::CallByValue;
        found.extend(own.filter(|_| !is_by_value));
        let children = node.children();
        let entered = match node {
            TermNode::Lambda(..) if is_by_value || strategy == Strategy::Weak => &[],
            TermNode::Let(..) if is_by_value || strategy == Strategy::Weak => &children[1..],
            TermNode::If(..) | TermNode::Case(..) if is_by_value => &children[..1],
            _ => &children[..],
        };
        entered.iter().for_each(|&child| deep(|| self.collect(store, child, strategy, found)));
        found.extend(own.filter(|_| is_by_value));
    }

    /// Contracts some redexes of a term, from the inside out.
    pub fn step(&mut self, store: &mut Store, term: Term, redexes: &[Redex]) -> Result<Term, Halt> {
        let positions = redexes.iter().map(|redex| redex.position).collect();
        let reduct = self.develop(store, term, &positions)?;
        if self.nodes().is_full() { Err(Halt::Effort) } else { Ok(reduct) }
    }

    fn develop(
        &mut self,
        store: &mut Store,
        term: Term,
        positions: &FxHashSet<Term>,
    ) -> Result<Term, Halt> {
        let (old, mut halt) = (self.nodes()[term], None);
        let node = old.map(|child| {
            deep(|| self.develop(store, child, positions)).unwrap_or_else(|it| {
                halt.get_or_insert(it);
                child
            })
        });
        halt.map_or(Ok(()), Err)?;
        let span = self.nodes().span(term);
        let rebuilt = if node == old { term } else { self.context.nodes.term(node, span) };
        if positions.contains(&term) { self.contract(store, rebuilt) } else { Ok(rebuilt) }
    }

    /// The program, followed by these terms, which should all have the type `ty`.
    pub fn program(&self, ty: Type, terms: &[Term]) -> Program {
        let mut program = self.context.clone();
        for (statement, _) in &mut program.declarations {
            if let Statement::Assume(name, ty) = *statement
                && let Some(&body) = self.definitions.get(&name)
            {
                *statement = Statement::Define(Some(name), ty, body);
            }
        }
        let statements = terms.iter().map(|&term| Statement::Define(None, ty, term));
        program.declarations.extend(statements.map(|statement| (statement, Span::NOWHERE)));
        program
    }

    /// Checks that a reduct still has the type `ty`.
    fn conclusions(
        &mut self,
        store: &mut Store,
        ty: Type,
        term: Term,
    ) -> Result<Conclusions, Diagnostic> {
        self.context.declarations.push((Statement::Define(None, ty, term), Span::NOWHERE));
        let verdict = conclusions(store, &self.context, "reduction");
        self.context.declarations.pop();
        verdict
    }
}
