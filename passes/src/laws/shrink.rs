//! Making a counterexample small.
//!
//! A random program first shrinks with the list of its choices. Any program of the six calculi
//! then shrinks by [cuts], and loses its types if the law needs none.

use super::bare::forget_types;
use super::cuts::cuts;
use super::random::Recipe;
use super::*;
use fcc::kernel;
use kit::choices::Choices;
use kit::limits;
use std::rc::Rc;

pub(super) struct Shrinker<'l, 'a> {
    law: &'l dyn Law,
    focus: Focus,
    /// The smallest failing program so far.
    trial: Trial<'a>,
    counterexample: Counterexample,
    /// How many more nodes may be gone over.
    purse: usize,
}

/// What a candidate costs beside its nodes.
const CANDIDATE: usize = 500;

/// A smaller program on which the law fails too, if one is found: its text, and the failure.
pub fn shrunk(
    law: &dyn Law,
    trial: &Trial,
    focus: Focus,
    counterexample: Counterexample,
) -> Option<(String, Counterexample)> {
    let copy = Trial::new(trial.registry, trial.settings, trial.pristine.clone(), trial.source());
    let mut shrinker = Shrinker::new(law, focus, copy, counterexample);
    shrinker.shrink_terms();
    (shrinker.trial.source().size() < trial.source().size()).then(|| shrinker.finish())
}

impl<'l, 'a> Shrinker<'l, 'a> {
    pub fn new(
        law: &'l dyn Law,
        focus: Focus,
        trial: Trial<'a>,
        counterexample: Counterexample,
    ) -> Self {
        Shrinker { law, focus, trial, counterexample, purse: 0 }
    }

    /// The text of the program, and what is wrong with it.
    pub fn finish(mut self) -> (String, Counterexample) {
        let (program, style) = (self.trial.source(), self.trial.settings.style);
        let text = program.print(&mut self.trial.store, 0..program.declarations(), style);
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
        let trial = recipe.trial(self.trial.registry, self.trial.settings, &mut choices);
        let made = choices.into_list();
        if (made.len(), &made) < (list.len(), list) && trial.is_ok_and(|trial| self.adopts(trial)) {
            *list = made;
        }
    }

    pub fn shrink_terms(&mut self) {
        self.purse = limits::SHRINKING_EFFORT;
        while self.shrinks_once().is_some() {}
    }

    fn shrinks_once(&mut self) -> Option<()> {
        let (source, mut store) = (self.trial.source(), self.trial.pristine.clone());
        let program: &Program = checked(&*source)?;
        let program = if self.law.needs_types() { program.clone() } else { forget_types(program) };
        let unknown = free_variable(&mut store, &program);
        let Trial { registry, settings, .. } = self.trial;
        for candidate in cuts(&program, unknown) {
            self.purse =
                self.purse.checked_sub(CANDIDATE + source.size() + program.nodes.count())?;
            let Ok(candidate) = kernel::check(&mut store, candidate) else { continue };
            if self.adopts(Trial::new(registry, settings, store.clone(), Rc::new(candidate))) {
                return Some(());
            }
        }
        None
    }

    /// Moves on to a program if the law fails on it too.
    fn adopts(&mut self, mut trial: Trial<'a>) -> bool {
        let finding = on_program(self.law, &mut trial, self.focus);
        self.purse = self.purse.saturating_sub(trial.effort());
        let Finding::Failed(counterexample) = finding else { return false };
        (self.trial, self.counterexample) = (trial, counterexample);
        true
    }
}

/// The program's first free variable, or else a new one with a name of its own.
fn free_variable(store: &mut Store, program: &Program) -> Variable {
    let variables = program.nodes.terms.iter().filter_map(|step| match step.node {
        TermNode::Variable(variable) if store[variable].origin == Origin::Free => Some(variable),
        _ => None,
    });
    variables.min().unwrap_or_else(|| {
        let mut word = "a".to_string();
        while program.find(store, &word).is_some() {
            word.push('\'');
        }
        let name = store.names.intern(&word);
        store.variable(Naming { name, origin: Origin::Free })
    })
}
