//! The laws of the thesis's explicit systems (§4.4, §4.5 and §5.4).

use super::standard::Standard;
use super::*;
use crate::thesis::{Explicit, Thesis, explicit};
use ::explicit::{self as thesis, System, reduce};
use fcc::reduce::Key;
use kit::limits;

/// Lemmas 67 to 70, and 103.
pub struct Inclusion;

/// Lemma 59.
pub struct SubjectReduction;

/// Lemma 52.
pub struct Erasure;

/// Lemmas 46 and 47.
pub struct Reification;

/// What a law about the explicit systems claims and needs.
macro_rules! law {
    ($name:literal, $statement:literal, $unit:literal, $systems:expr) => {
        fn name(&self) -> &'static str {
            $name
        }

        fn statement(&self) -> &'static str {
            $statement
        }

        fn unit(&self) -> &'static str {
            $unit
        }

        fn claim(&self, stage: StageId) -> Claim {
            let is_meant = $systems.into_iter().any(|system| Thesis::id(system) == stage);
            if is_meant { Claim::Theorem } else { Claim::Nothing }
        }

        fn needs_types(&self) -> bool {
            true
        }
    };
}

impl Law for Inclusion {
    law!(
        "inclusion",
        "each inclusion keeps the type and the erased term",
        "derivation",
        System::ALL
    );

    fn check(&self, trial: &mut Trial, program: &Subject) -> Checking {
        let source = as_explicit(&**program)?;
        let variants = trial.variants(program.stage());
        for variant in variants.into_iter().filter(|variant| !variant.pass.is_final) {
            let image = trial.image(program, variant)?;
            let image = match explicit(&*image) {
                Some(image) => thesis::embed(&mut trial.store, &image.checked)?,
                None => Program::clone(in_family(&*image)?),
            };
            let (typed, images) = (definitions(&source.checked), Vec::from_iter(bodies(&image)));
            if typed.len() != images.len() {
                return Err(
                    Counterexample::new(format!("{variant} adds or loses a definition")).into()
                );
            }
            trial.each_term(&source.shown, |trial, rank, term| {
                let (old, new) = (&source.shown.nodes, &image.nodes);
                let changed = match () {
                    () if !trial.store.equal(typed[rank].1, new[images[rank]].ty) => "type",
                    () if Key::of(&trial.store, old, term)
                        != Key::of(&trial.store, new, images[rank]) =>
                    {
                        "erased term"
                    }
                    () => {
                        trial.count(1);
                        return Ok(());
                    }
                };
                Err(Counterexample::new(format!("{variant} changes the {changed}"))
                    .showing("the term", trial.show(old, term))
                    .showing("its image", trial.show(new, images[rank]))
                    .into())
            })?;
        }
        Ok(())
    }
}

impl Law for SubjectReduction {
    law!("preservation", "explicit reduction preserves types", "step", explicit_systems());

    /// Each step is checked before any law is told of it.
    fn check(&self, trial: &mut Trial, program: &Subject) -> Checking {
        each_step(trial, as_explicit(&**program)?, |_, _| Ok(()))
    }
}

impl Law for Erasure {
    law!(
        "erasure",
        "an ι-step keeps the erased term, and a β-step reduces it",
        "step",
        explicit_systems()
    );

    fn check(&self, trial: &mut Trial, program: &Subject) -> Checking {
        let source = as_explicit(&**program)?;
        let mut reducer = trial.reducer(&source.shown, Guards::Respected);
        each_step(trial, source, |trial, step| {
            let erased = thesis::shown(&mut trial.store, &step.terms);
            let [before, after] = last_two(bodies(&erased));
            let wanted = Key::of(&trial.store, &erased.nodes, after);
            let reduce::Reduction::Beta(rule) = step.rule else {
                return match Key::of(&trial.store, &erased.nodes, before) == wanted {
                    true => Ok(()),
                    false => Err(step.failure(trial, "changes the erased term")),
                };
            };
            let before = reducer.import(&mut trial.store, &erased.nodes, before);
            for redex in reducer.redexes(before).into_iter().filter(|redex| redex.rule == rule) {
                let reduct = trial.step(&mut reducer, before, redex)?;
                if reducer.key(&trial.store, reduct) == wanted {
                    return Ok(());
                }
            }
            Err(step.failure(trial, "is not a step of the erased term"))
        })
    }
}

impl Law for Reification {
    law!(
        "reification",
        "each step of fiota is at least one step of its image in System F",
        "step",
        [System::Fiota]
    );

    fn check(&self, trial: &mut Trial, program: &Subject) -> Checking {
        let mut variants = trial.variants(program.stage()).into_iter();
        let Some(reify) = variants.find(|it| it.pass.target == Thesis::id(System::F)) else {
            return Ok(());
        };
        each_step(trial, as_explicit(&**program)?, |trial, step| {
            let terms = Explicit::new(&mut trial.store, step.terms.clone());
            let image = reify.pass.apply(&mut trial.store, &terms, &reify.options)?;
            let image = &as_explicit(&*image)?.checked;
            let [(before, _), (after, _)] = last_two(definitions(image));
            match Standard::new(trial, image).steps(before, after)? {
                Some(1..) => Ok(()),
                _ => Err(step.failure(trial, "is not simulated by its reification")),
            }
        })
    }
}

/// One explicit step.
struct Step {
    rule: reduce::Reduction,
    /// The program, and after it the term and its reduct, both checked at one type.
    terms: thesis::Checked,
}

impl Step {
    fn failure(&self, trial: &mut Trial, complaint: &str) -> Stop {
        let shown = thesis::shown(&mut trial.store, &self.terms);
        let [before, after] = last_two(bodies(&shown)).map(|term| trial.show(&shown.nodes, term));
        let failure = Counterexample::new(format!("a step by {} {complaint}", self.rule.name()));
        failure.showing("the term", before).showing("its reduct", after).into()
    }
}

/// Tests each step of one reduction of each term, whose redexes are drawn at random.
fn each_step(
    trial: &mut Trial,
    source: &Explicit,
    mut test: impl FnMut(&mut Trial, &Step) -> Checking,
) -> Checking {
    let typed = definitions(&source.checked);
    trial.each_term(&source.shown, |trial, rank, _| {
        if trial.allowance() < source.checked.nodes.count() {
            return Err(Bound::Effort.into());
        }
        trial.spend(source.checked.nodes.count());
        let (mut reducer, (mut term, ty)) = (reduce::Reducer::new(&source.checked), typed[rank]);
        let mut random = fastrand::Rng::with_seed(rank as u64);
        for taken in 0..trial.settings.fuel.div_ceil(limits::LAW_FUEL_PER_EXPLICIT_STEP) {
            let redexes = reducer.redexes(&trial.store, term, Strategy::Random);
            let Some(redex) = random.choice(redexes) else {
                let idle = Stop::Inapplicable("no term that was examined has a redex".into());
                return if taken == 0 { Err(idle) } else { Ok(()) };
            };
            let reduct =
                (trial.settings.explicit_step)(&mut reducer, &mut trial.store, term, &[redex])
                    .map_err(Bound::from)?;
            let cost = reducer.nodes().count();
            if trial.allowance() < cost {
                return Err(Bound::Effort.into());
            }
            trial.spend(cost);
            let verdict = thesis::check(&mut trial.store, reducer.program(ty, &[term, reduct]));
            trial.store.within_limits()?;
            let (rule, rules) = (redex.rule, source.checked.rules);
            let terms =
                verdict.map_err(|all| all[0].blaming(&rule.name(), &mut trial.store, rules))?;
            test(trial, &Step { rule, terms })?;
            trial.count(1);
            term = reduct;
        }
        Err(Bound::NoNormalForm.into())
    })
}

fn explicit_systems() -> impl Iterator<Item = System> {
    System::ALL.into_iter().filter(|system| system.is_explicit())
}

fn as_explicit(program: &dyn Artifact) -> Checking<&Explicit> {
    let foreign = || Stop::Inapplicable(format!("it is not about {}", program.stage()));
    explicit(program).ok_or_else(foreign)
}

/// The terms of a program, with their types.
fn definitions(program: &thesis::Program) -> Vec<(thesis::Term, Type)> {
    let terms = program.declarations.iter().filter_map(|&(statement, _)| match statement {
        thesis::Statement::Define(_, ty, term) => Some((term, ty)),
        _ => None,
    });
    terms.collect()
}

/// The term and the reduct of a [`Step`].
fn last_two<T: Copy>(all: impl IntoIterator<Item = T>) -> [T; 2] {
    let all = Vec::from_iter(all);
    [all[all.len() - 2], all[all.len() - 1]]
}
