//! Making a counterexample small.
//!
//! A random program first shrinks with the list of its choices. Any program then shrinks by the
//! cuts that its calculus offers, and loses its types if the law needs none.

use crate::program::{Focus, on_program};
use kit::calculus::{Cut, Program};
use kit::choices::Choices;
use kit::diagnostic::Diagnostic;
use kit::limits;
use kit::source::Typing;
use manager::Run;
use manager::claims::*;
use std::sync::Arc;

pub(crate) struct Shrinker<'a> {
    law: &'a Law,
    focus: Focus,
    /// That of the program that failed first.
    run: &'a Run<'a>,
    settings: Settings,
    /// The smallest failing program so far.
    program: Arc<dyn Program>,
    counterexample: Counterexample,
    /// How many more nodes may be gone over.
    purse: usize,
}

/// Makes a random program of a list of choices.
type Recipe<'a> = &'a dyn Fn(&mut Choices) -> Result<Arc<dyn Program>, Diagnostic>;

/// What a candidate costs beside its nodes.
const CANDIDATE: usize = 500;

/// What it costs for each choice that it takes beyond that many. A generator that backtracks takes
/// thousands, and then cutting the term is the quicker way.
const SURPLUS: usize = 40;

/// A smaller program on which the law fails too, if one is found: its text, and the failure.
pub fn shrunk(
    law: &Law,
    focus: Focus,
    run: &Run,
    settings: Settings,
    counterexample: Counterexample,
) -> Option<(String, Counterexample)> {
    let mut shrinker = Shrinker::new(law, focus, run, settings, counterexample);
    shrinker.shrink_terms();
    (shrinker.program.size() < run.source().size()).then(|| shrinker.finish())
}

impl<'a> Shrinker<'a> {
    pub fn new(
        law: &'a Law,
        focus: Focus,
        run: &'a Run,
        settings: Settings,
        counterexample: Counterexample,
    ) -> Self {
        let program = run.source().clone();
        Shrinker { law, focus, run, settings, program, counterexample, purse: 0 }
    }

    /// The text of the program, and what is wrong with it.
    pub fn finish(self) -> (String, Counterexample) {
        let text = self.program.print(0..self.program.declarations(), self.settings.style);
        (
            text.map_or_else(|refusal| format!("({})", refusal.message), String::from),
            self.counterexample,
        )
    }

    /// Deletes runs of choices and lowers single ones, for as long as the law still fails.
    pub fn shrink_choices(&mut self, recipe: Recipe, mut list: Vec<u32>) {
        self.purse = limits::SHRINKING_EFFORT;
        let mut before = Vec::new();
        while before != list {
            before = list.clone();
            for run in [32, 8, 4, 3, 2, 1] {
                for start in (0..list.len()).rev() {
                    if let Some(rest) = list.get(start + run..) {
                        self.try_choices(recipe, [&list[..start], rest].concat(), &mut list);
                    }
                }
            }
            for position in 0..list.len() {
                for lower in [|_| 0, |choice| choice / 2, |choice: u32| choice.saturating_sub(1)] {
                    let mut candidate = list.clone();
                    candidate.get_mut(position).into_iter().for_each(|it| *it = lower(*it));
                    self.try_choices(recipe, candidate, &mut list);
                }
            }
        }
    }

    /// Lists are ordered by length and then as words, so that shrinking comes to an end.
    fn try_choices(&mut self, recipe: Recipe, candidate: Vec<u32>, list: &mut Vec<u32>) {
        if self.purse == 0 || candidate == *list {
            return;
        }
        self.purse = self.purse.saturating_sub(CANDIDATE);
        let mut choices = Choices::replaying(candidate);
        let program = recipe(&mut choices);
        let made = choices.into_list();
        let surplus = made.len().saturating_sub(CANDIDATE);
        self.purse = self.purse.saturating_sub(surplus.saturating_mul(SURPLUS));
        if (made.len(), &made) < (list.len(), list) && program.is_ok_and(|it| self.adopts(it)) {
            *list = made;
        }
    }

    pub fn shrink_terms(&mut self) {
        self.purse = limits::SHRINKING_EFFORT;
        let typing =
            if self.law.scope == Scope::Derivations { Typing::Derived } else { Typing::Bare };
        let mut has_shrunk = true;
        while std::mem::take(&mut has_shrunk) {
            let whole = self.program.clone();
            let Some(shrinking) = whole.shrinking() else { return };
            shrinking.cuts(typing, &mut |Cut { cost, program }| {
                self.purse = self.purse.saturating_sub(CANDIDATE + whole.size() + cost);
                has_shrunk = self.purse > 0 && program.is_some_and(|it| self.adopts(it));
                has_shrunk || self.purse == 0
            });
        }
    }

    /// Moves on to a program if the law fails on it too.
    fn adopts(&mut self, program: Arc<dyn Program>) -> bool {
        let mut run = Run::new(self.run.registry, self.run.options.clone(), program.clone());
        let mut trial = Trial::new(self.settings);
        let finding = on_program(self.law, &mut run, &mut trial, self.focus);
        self.purse = self.purse.saturating_sub(trial.effort());
        let Finding::Failed(counterexample) = finding else { return false };
        (self.program, self.counterexample) = (program, counterexample);
        true
    }
}
