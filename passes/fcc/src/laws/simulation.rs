//! Lemmas 3, 15, 21 and 22: the image of a term follows each of its steps.
//!
//! The converse is that of Lemma 3 for both bisimulations: a step of `⟦a⟧` leads to some `⟦a'⟧`,
//! or is a ♭ step that one more step completes. Lemma 21 lets that second step be any, which is
//! too much: it may be taken elsewhere in the term.

use super::translator::Translator;
use super::*;
use fcc::reduce::{Key, Reduction};
use laws::search::{Search, each_sample};
use rustc_hash::FxHashSet;

pub const LAW: Law = Law {
    name: "simulation",
    statement: "each step of a term is matched by its image, and for two passes conversely",
    unit: "step",
    scope: Scope::Terms,
};

/// The steps of the image that match one step of the term.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Matching {
    One,
    /// And conversely.
    OneAfterAtMostOneFlat,
    OneOrMore,
}

/// A term that is one step from another.
struct Successor {
    rule: Reduction,
    term: Term,
    key: Key,
}

pub fn test(matching: Matching) -> impl Fn(&mut Trial, &Variant) -> Checking {
    move |trial, variant| {
        let program = variant.input.fork();
        let mut translator = Translator::new(&program.store, variant)?;
        each_sample(trial, &program, program.stepper(), |trial, source, term| {
            matching.simulate(trial, source, &mut translator, term)
        })?;
        Err(Stop::Inapplicable("no term can take a step".into()))
    }
}

impl Matching {
    fn simulate(
        self,
        trial: &mut Trial,
        source: &mut Steps,
        translator: &mut Translator,
        term: Term,
    ) -> Checking {
        let (variant, image) = (translator.variant, translator.image(trial, source, term)?);
        let answers = successors(trial, &mut translator.target, image)?;
        let failure = |trial: &mut Trial, source: &mut Steps, target: &mut Steps, complaint| {
            Counterexample::new(format!("after {variant}, {complaint}"))
                .showing("the term", trial.show(source, term))
                .showing("its image", trial.show(target, image))
        };
        let mut goals = FxHashSet::default();
        for (rank, redex) in source.redexes(term, Strategy::Normal).into_iter().enumerate() {
            let reduct = trial.step(source, term, redex)?;
            let goal = translator.image(trial, source, reduct)?;
            let target = &mut translator.target;
            let key = target.key(goal)?;
            if !self.reaches(trial, target, &answers, rank, &key)? {
                return Err(failure(trial, source, target, "the image does not follow a step")
                    .showing("the term steps to", trial.show(source, reduct))
                    .showing("whose image is", trial.show(target, goal))
                    .into());
            }
            goals.insert(key);
            trial.count(1);
        }
        if self != Matching::OneAfterAtMostOneFlat {
            return Ok(());
        }
        let target = &mut translator.target;
        for (rank, answer) in answers.iter().enumerate() {
            let is_matched = goals.contains(&answer.key)
                || answer.rule == Reduction::AppFlat
                    && steps_to(trial, target, answer.term, rank, |key| goals.contains(key))?;
            if !is_matched {
                return Err(failure(trial, source, target, "the image takes a step of its own")
                    .showing("the image steps to", trial.show(target, answer.term))
                    .into());
            }
            trial.count(1);
        }
        Ok(())
    }

    /// Whether steps of this shape, which start with one of `answers`, lead to the goal.
    fn reaches(
        self,
        trial: &mut Trial,
        target: &mut Steps,
        answers: &[Successor],
        rank: usize,
        goal: &Key,
    ) -> Checking<bool> {
        if starting_at(answers, rank).any(|answer| answer.key == *goal) {
            return Ok(true);
        }
        for answer in starting_at(answers, rank) {
            let may_go_on = match self {
                Matching::One => false,
                Matching::OneAfterAtMostOneFlat => answer.rule == Reduction::AppFlat,
                Matching::OneOrMore => true,
            };
            if may_go_on && steps_to(trial, target, answer.term, rank, |key| key == goal)? {
                return Ok(true);
            }
        }
        if self != Matching::OneOrMore {
            return Ok(false);
        }
        let roots: Vec<Term> = answers.iter().map(|answer| answer.term).collect();
        let is_goal = |target: &mut Steps, term| target.key(term).is_ok_and(|key| key == *goal);
        let search = Search::new(trial, target, &roots, trial.settings.fuel, &is_goal);
        Ok(search.settled()?.is_some())
    }
}

fn successors(trial: &mut Trial, steps: &mut Steps, term: Term) -> Checking<Vec<Successor>> {
    let successors = steps.redexes(term, Strategy::Normal).into_iter().map(|redex| {
        let term = trial.step(steps, term, redex)?;
        Ok(Successor { rule: redex.rule, term, key: steps.key(term)? })
    });
    successors.collect()
}

fn steps_to(
    trial: &mut Trial,
    steps: &mut Steps,
    term: Term,
    rank: usize,
    is_goal: impl Fn(&Key) -> bool,
) -> Checking<bool> {
    for &redex in starting_at(&steps.redexes(term, Strategy::Normal), rank) {
        let reduct = trial.step(steps, term, redex)?;
        if is_goal(&steps.key(reduct)?) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Passes keep redexes in order, so the one that matches most likely has the same rank.
fn starting_at<T>(items: &[T], rank: usize) -> impl Iterator<Item = &T> {
    let (before, after) = items.split_at(rank.min(items.len()));
    after.iter().chain(before)
}
