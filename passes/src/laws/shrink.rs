//! Making a counterexample small.
//!
//! A random program shrinks with the list of its choices, which keeps it well-typed. For a law that
//! needs no types, any program then shrinks as a bare one, a declaration or a subterm at a time.

use super::random::Recipe;
use super::translator::{forget_types, rewrite_bare};
use super::*;
use fthc_calculi::generate::Choices;
use fthc_calculi::{kernel, limits};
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
pub fn shrunk_term(
    law: &dyn Law,
    trial: &Trial,
    focus: Focus,
    counterexample: Counterexample,
) -> Option<(String, Counterexample)> {
    let copy = Trial::new(trial.registry, trial.settings, trial.store.clone(), trial.source());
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
        (text.unwrap_or_else(|refusal| format!("({})", refusal.message)), self.counterexample)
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
        self.purse = if self.law.needs_types() { 0 } else { limits::SHRINKING_EFFORT };
        while self.purse > 0 && self.shrinks_once().is_some() {}
    }

    fn shrinks_once(&mut self) -> Option<()> {
        let source = self.trial.source();
        let program = forget_types(checked(&*source)?);
        let smaller = smaller_programs(&program);
        for candidate in smaller {
            self.purse = self.purse.checked_sub(CANDIDATE + source.size())?;
            // A candidate may well have lost the binder of a variable.
            if kernel::check(&mut self.trial.store, candidate).is_ok_and(|it| self.adopts_bare(it))
            {
                return Some(());
            }
        }
        None
    }

    /// The store only ever grows, so one serves all the candidates.
    fn adopts_bare(&mut self, program: Checked) -> bool {
        let store = std::mem::take(&mut self.trial.store);
        let mut trial =
            Trial::new(self.trial.registry, self.trial.settings, store, Rc::new(program));
        let fails = self.fails(&mut trial);
        self.trial.store = std::mem::take(&mut trial.store);
        if fails {
            self.trial = Trial::new(
                trial.registry,
                trial.settings,
                std::mem::take(&mut self.trial.store),
                trial.source(),
            );
        }
        fails
    }

    fn adopts(&mut self, mut trial: Trial<'a>) -> bool {
        let fails = self.fails(&mut trial);
        if fails {
            self.trial = trial;
        }
        fails
    }

    fn fails(&mut self, trial: &mut Trial) -> bool {
        let finding = on_program(self.law, trial, self.focus);
        self.purse = self.purse.saturating_sub(trial.effort());
        let Finding::Failed(counterexample) = finding else { return false };
        self.counterexample = counterexample;
        true
    }
}

/// The bare programs that are one cut from this one, with the largest cuts first.
fn smaller_programs(program: &Program) -> impl Iterator<Item = Program> {
    let count = program.declarations.len();
    let edited = |edit: &dyn Fn(&mut Vec<Declaration>)| {
        let mut copy = program.clone();
        edit(&mut copy.declarations);
        copy
    };
    let without_one = (0..count)
        .rev()
        .map(move |position| edited(&|declarations| _ = declarations.remove(position)));
    let unnamed = program.declarations.last().and_then(|&last| {
        let Statement::Define(_, body) = last.statement else { return None };
        Some(edited(&|all| {
            all[count - 1] = Declaration { statement: Statement::Term(body), ..last }
        }))
    });
    let mut subterms: Vec<Term> = bodies(program).collect();
    let mut next = 0;
    while let Some(&term) = subterms.get(next) {
        subterms.extend(program.nodes[term].node.children());
        next += 1;
    }
    let cuts = subterms.into_iter().flat_map(move |term| {
        let node = program.nodes[term].node;
        let parts = node.children().into_iter().map(|child| program.nodes[child].node);
        let unit = (node != TermNode::Unit).then_some(TermNode::Unit);
        let cut = move |part| rewrite_bare(program, |other| (other == term).then_some(part));
        parts.chain(unit).map(cut)
    });
    without_one.chain(unnamed).chain(cuts)
}
