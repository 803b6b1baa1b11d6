//! The small-step semantics of a calculus.

use super::{Blockage, Bounds, Guarded, Halt, Next, RuleName, Strategy};
use crate::diagnostic::Diagnostic;
use crate::notation::{Alphabet, Formula, Style, Types};
use crate::syntax::Visitor;
use std::hash::Hash;

/// The terms of one program, and their reducts. Reducing a term leaves it as it was.
///
/// The methods with a default serve calculi that have run-time errors, guards or large terms.
pub trait Stepper {
    type Term: Copy;
    type Redex: Copy;
    /// Equal for two terms that differ only in the names of their bound variables.
    type Key: Eq + Hash;

    /// How much of their typing terms show in a graph of reductions.
    const TYPES: Types = Types::None;

    /// The term of a declaration that has one.
    fn term(&mut self, position: usize) -> Self::Term;

    /// The redexes that a strategy chooses among, in its order of preference.
    fn redexes(&self, term: Self::Term, strategy: Strategy) -> Vec<Self::Redex>;

    /// The term after some of its redexes are contracted at once.
    fn contract(&mut self, term: Self::Term, redexes: &[Self::Redex]) -> Result<Self::Term, Halt>;

    fn rule(&self, redex: Self::Redex, alphabet: Alphabet) -> RuleName;

    /// The number of nodes in a term.
    fn size(&self, term: Self::Term) -> usize;

    fn key(&mut self, term: Self::Term) -> Result<Self::Key, Diagnostic>;

    /// Shows the tree of a term, with some of its redexes marked.
    fn visit(
        &mut self,
        term: Self::Term,
        marked: &[Self::Redex],
        style: Style,
        visitor: Visitor,
    ) -> Result<(), Diagnostic>;

    /// Shows the normal form of a declaration as its author would write it.
    fn visit_value(
        &mut self,
        term: Self::Term,
        _position: usize,
        style: Style,
        visitor: Visitor,
    ) -> Result<(), Diagnostic> {
        self.visit(term, &[], style, visitor)
    }

    /// A part of a term that has gone wrong.
    fn error(&self, _: Self::Term) -> Option<Self::Term> {
        None
    }

    /// What a strategy does next. Only [`Strategy::Random`] draws on `random`.
    fn next(
        &mut self,
        term: Self::Term,
        strategy: Strategy,
        random: &mut fastrand::Rng,
    ) -> Next<Self::Redex, Diagnostic> {
        let redexes = strategy.choose(self.redexes(term, strategy), random);
        if !redexes.is_empty() {
            return Next::Step(redexes);
        }
        self.error(term).map_or(Next::Normal, |culprit| {
            let text = self.text(culprit, Style::default());
            Next::Error(Diagnostic::error(format!("run-time error in `{text:.400}`")))
        })
    }

    fn blockage(&self, _: Self::Term) -> Blockage {
        Blockage::default()
    }

    /// The first `limit` of the redexes that [`Stepper::blockage`] counts.
    fn guarded(&self, _: Self::Term, _limit: usize) -> Guarded<Self::Redex> {
        Guarded { redexes: Vec::new(), blockers: Vec::new() }
    }

    /// Parts of a term that no step touches two of, so that each can be searched on its own.
    fn components(&self, term: Self::Term) -> Vec<Self::Term> {
        vec![term]
    }

    /// Whether a term uses recursion, so that a search is unlikely to see all its reducts.
    fn recurses(&self, _: Self::Term) -> bool {
        false
    }

    /// Lets a step be given up early, if it is going to pass these bounds.
    fn limit(&mut self, _: Bounds) {}

    /// Counts as work done that a term was printed, in so many bytes.
    fn pay_for_printing(&mut self, _: Self::Term, _bytes: usize) -> Result<(), Halt> {
        Ok(())
    }

    /// May free every reduct but this one, which it returns.
    fn keep_only(&mut self, term: Self::Term) -> Self::Term {
        term
    }

    /// How many nodes it holds in all.
    fn footprint(&self) -> usize {
        0
    }

    fn formula(
        &mut self,
        term: Self::Term,
        marked: &[Self::Redex],
        style: Style,
    ) -> Result<Formula, Diagnostic> {
        let mut formula = Formula::default();
        self.visit(term, marked, style, &mut |syntax| {
            formula = syntax.formula(style);
            Ok(())
        })?;
        Ok(formula)
    }

    /// A term for a message, or else why it cannot be printed.
    fn text(&mut self, term: Self::Term, style: Style) -> String {
        let formula = self.formula(term, &[], style);
        formula.map_or_else(|refusal| format!("({})", refusal.message), String::from)
    }
}
