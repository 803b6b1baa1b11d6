//! A program whose value is built from Int, Bool, Unit, pairs and sums has that value at every
//! stage. It is run as `fthc eval` runs it, and the values are compared as they are printed.

use super::*;
use fcc::elaborate::{self, Reading};
use fcc::reduce::Request;
use fcc::surface::Source;
use kit::diagnostic::{Cause, Diagnostic};
use kit::limits;
use std::collections::VecDeque;

/// A value is printed and read back, so each of its nodes costs as much as many steps.
const STEPS_PER_NODE: usize = 20;

pub struct Results;

impl Law for Results {
    fn name(&self) -> &'static str {
        "results"
    }

    fn statement(&self) -> &'static str {
        "a value built from Int, Bool, Unit, pairs and sums is the same at every stage"
    }

    fn unit(&self) -> &'static str {
        "translation"
    }

    fn claim(&self, stage: StageId) -> Claim {
        Claim::about_typed(stage)
    }

    /// Goes over the whole graph from the first stage, and takes each pass once under each option.
    fn check(&self, trial: &mut Trial, program: &Subject) -> Checking {
        if !trial.is_first_stage {
            return Ok(());
        }
        let value = run(trial, program).map_err(|error| match error.cause {
            Cause::Program => Stop::Inapplicable("the program ends in an error".into()),
            _ => stop_for(error),
        })?;
        if !is_data(&value) {
            let reason = "the value is not built from Int, Bool, Unit, pairs and sums";
            return Err(Stop::Inapplicable(reason.into()));
        }
        let (mut reached, mut pending) = (vec![program.stage()], VecDeque::from([program.clone()]));
        while let Some(program) = pending.pop_front() {
            for variant in
                trial.variants(program.stage()).into_iter().filter(|it| !it.pass.is_final)
            {
                trial.attempt(|trial| {
                    let image = prepared_image(trial, &program, variant)?;
                    if !reached.contains(&image.stage()) {
                        reached.push(image.stage());
                        pending.push_back(image.clone());
                    }
                    keeps_value(trial, &image, variant, &value)
                })?;
            }
        }
        Ok(())
    }
}

/// The image under a pass, after the one that a route would run first.
fn prepared_image(trial: &mut Trial, program: &Subject, variant: Variant) -> Checking<Subject> {
    let mut preparations = trial.variants(program.stage()).into_iter();
    let prepared = match preparations.find(|it| Some(it.pass.name) == variant.pass.after) {
        Some(preparation) => trial.image(program, preparation)?,
        None => program.clone(),
    };
    Ok(trial.image(&prepared, variant)?)
}

fn keeps_value(trial: &mut Trial, image: &Subject, variant: Variant, value: &str) -> Checking {
    let found = match run(trial, image) {
        Ok(found) => found,
        Err(error) if error.cause == Cause::Program => error.message,
        Err(error) => return Err(stop_for(error)),
    };
    if found != value {
        return Err(Counterexample::new(format!("{variant} changes the result"))
            .showing(format!("in {}", variant.pass.source), value)
            .showing(format!("in {}", variant.pass.target), found)
            .into());
    }
    trial.count(1);
    Ok(())
}

fn run(trial: &mut Trial, program: &Subject) -> Result<String, Diagnostic> {
    let (definition, bound) =
        (trial.selected_name(), trial.settings.fuel.saturating_mul(limits::LAW_STEPS_PER_REDUCT));
    let is_erased = program.stage() == Family::id(Stage::Untyped);
    let request = Request {
        definition: definition.as_deref(),
        strategy: if is_erased { Strategy::Weak } else { Strategy::Normal },
        fuel: Some(bound as u64),
        size: Some((bound / STEPS_PER_NODE).saturating_add(2 * program.size())),
        style: trial.settings.style,
        ..Request::default()
    };
    let outcome = program.evaluate(&mut trial.store, &request, None);
    trial.spend(outcome.as_ref().map_or(0, |evaluation| evaluation.statistics.steps as usize));
    match outcome {
        Ok(evaluation) => Ok(evaluation.text.unwrap_or_default().into()),
        Err(mut errors) => {
            let error = errors.swap_remove(0);
            trial.spend(if error.cause == Cause::Limit { bound } else { 0 });
            Err(error)
        }
    }
}

fn stop_for(error: Diagnostic) -> Stop {
    match error.cause {
        // An overflow has a place in the program. Running out of fuel or of room has none.
        Cause::Limit if error.labels.is_empty() => Bound::NoNormalForm.into(),
        _ => error.into(),
    }
}

fn is_data(value: &str) -> bool {
    let read =
        elaborate::load(&mut Store::new(), &[Source::alone(value)], Reading::bare(Stage::Untyped));
    read.is_ok_and(|program| {
        use TermNode::*;
        let mut nodes = program.nodes.terms.iter().map(|step| step.node);
        nodes.all(|node| matches!(node, Integer(_) | Boolean(_) | Unit | Pair(..) | Inject(..)))
    })
}
