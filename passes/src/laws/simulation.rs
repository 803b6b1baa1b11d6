//! Lemmas 3, 15, 21 and 22: the image of a term follows each of its steps.
//!
//! The converse is that of Lemma 3 for both bisimulations: a step of `⟦a⟧` leads to some `⟦a'⟧`,
//! or is a ♭ step that one more step completes. Lemma 21 lets that second step be any, which is
//! too much: it may be taken elsewhere in the term.

use super::reducts::{Reducts, each_sample};
use super::translator::Translator;
use super::*;
use fcc::reduce::{Key, Reduction};
use rustc_hash::FxHashSet;

pub struct Simulation;

/// The steps of the image that match one step of the term.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Matching {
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

impl Law for Simulation {
    fn name(&self) -> &'static str {
        "simulation"
    }

    fn statement(&self) -> &'static str {
        "each step of a term is matched by its image, and for two passes conversely"
    }

    fn unit(&self) -> &'static str {
        "step"
    }

    fn claim(&self, stage: StageId) -> Claim {
        Claim::about(stage, |stage| stage != Stage::Untyped)
    }

    fn check(&self, trial: &mut Trial, program: &Subject) -> Checking {
        let source = in_family(&**program)?;
        for variant in trial.variants(program.stage()) {
            let matching = match variant.pass.name {
                "hide-normalize" => Matching::One,
                "encode-witnesses" | "split-kinds" => Matching::OneAfterAtMostOneFlat,
                "unflatten" => Matching::OneOrMore,
                _ => continue,
            };
            trial.attempt(|trial| {
                let mut translator = Translator::new(trial, source, variant)?;
                each_sample(trial, source, |trial, reducer, term| {
                    matching.simulate(trial, reducer, &mut translator, term)
                })
            })?;
        }
        Err(Stop::Inapplicable("no term can take a step".into()))
    }
}

impl Matching {
    fn simulate(
        self,
        trial: &mut Trial,
        reducer: &mut Reducer,
        translator: &mut Translator,
        term: Term,
    ) -> Checking {
        let (variant, image) = (translator.variant, translator.image(trial, reducer, term)?);
        let answers = successors(trial, &mut translator.target, image)?;
        let failure = |trial: &mut Trial, source: &Reducer, target: &Reducer, complaint| {
            Counterexample::new(format!("after {variant}, {complaint}"))
                .showing("the term", trial.show(source.nodes(), term))
                .showing("its image", trial.show(target.nodes(), image))
        };
        let mut goals = FxHashSet::default();
        for (rank, redex) in reducer.redexes(term).into_iter().enumerate() {
            let reduct = trial.step(reducer, term, redex)?;
            let goal = translator.image(trial, reducer, reduct)?;
            let target = &mut translator.target;
            let key = target.key(&trial.store, goal);
            if !self.reaches(trial, target, &answers, rank, &key)? {
                return Err(failure(trial, reducer, target, "the image does not follow a step")
                    .showing("the term steps to", trial.show(reducer.nodes(), reduct))
                    .showing("whose image is", trial.show(target.nodes(), goal))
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
                return Err(failure(trial, reducer, target, "the image takes a step of its own")
                    .showing("the image steps to", trial.show(target.nodes(), answer.term))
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
        target: &mut Reducer,
        answers: &[Successor],
        rank: usize,
        goal: &Key,
    ) -> Result<bool, Bound> {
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
        let is_goal = |store: &Store, target: &Reducer, term| target.key(store, term) == *goal;
        let reducts = Reducts::search(trial, target, &roots, trial.settings.fuel, is_goal);
        Ok(reducts.settled()?.is_some())
    }
}

fn successors(
    trial: &mut Trial,
    reducer: &mut Reducer,
    term: Term,
) -> Result<Vec<Successor>, Bound> {
    let successors = reducer.redexes(term).into_iter().map(|redex| {
        let term = trial.step(reducer, term, redex)?;
        Ok(Successor { rule: redex.rule, term, key: reducer.key(&trial.store, term) })
    });
    successors.collect()
}

fn steps_to(
    trial: &mut Trial,
    reducer: &mut Reducer,
    term: Term,
    rank: usize,
    is_goal: impl Fn(&Key) -> bool,
) -> Result<bool, Bound> {
    for &redex in starting_at(&reducer.redexes(term), rank) {
        let reduct = trial.step(reducer, term, redex)?;
        if is_goal(&reducer.key(&trial.store, reduct)) {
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
