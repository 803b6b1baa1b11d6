//! A program whose value is built from Int, Bool, Unit, pairs and sums has that value at every
//! stage. It is run as `fthc eval` runs it.

use kit::calculus::{Check, Program};
use kit::diagnostic::{Cause, Diagnostic};
use kit::limits;
use kit::stepping::{Observers, Request, Strategy};
use kit::syntax::{Datum, Syntax};
use manager::Variant;
use manager::claims::*;
use std::fmt::Display;
use std::sync::Arc;

pub const LAW: Law = Law {
    name: "results",
    statement: "a value built from Int, Bool, Unit, pairs and sums is the same at every stage",
    unit: "translation",
    scope: Scope::Routes,
};

/// A value is written out, so each of its nodes costs as much as many steps.
const STEPS_PER_NODE: usize = 20;

#[derive(Default)]
struct Value {
    data: Option<Vec<Datum>>,
    /// For a counterexample to show.
    text: String,
}

pub fn test<S: Check, T: Check>(trial: &mut Trial, variant: &Variant<S, T>) -> Checking {
    compare(trial, (variant, variant.pass.strategy), variant.input, || {
        Ok(Arc::new(variant.apply(variant.prepared)?))
    })
}

/// The same of a pass that has this name, and whose images run under this strategy.
pub fn compare(
    trial: &mut Trial,
    (name, strategy): (&dyn Display, Strategy),
    input: &dyn Program,
    image: impl FnOnce() -> Checking<Arc<dyn Program>>,
) -> Checking {
    let value = run(trial, input, Strategy::Normal).map_err(|error| match error.cause {
        Cause::Program => Stop::Inapplicable("the program ends in an error".into()),
        _ => stop_for(error),
    })?;
    if value.data.is_none() {
        let reason = "the value is not built from Int, Bool, Unit, pairs and sums";
        return Err(Stop::Inapplicable(reason.into()));
    }
    let image = image()?;
    let found = match run(trial, &*image, strategy) {
        Ok(found) => found,
        Err(error) if error.cause == Cause::Program => Value { data: None, text: error.message },
        Err(error) => return Err(stop_for(error)),
    };
    if found.data != value.data {
        return Err(Counterexample::new(format!("{name} changes the result"))
            .showing(format!("in {}", input.stage()), value.text)
            .showing(format!("in {}", image.stage()), found.text)
            .into());
    }
    trial.count(1);
    Ok(())
}

fn run(trial: &mut Trial, program: &dyn Program, strategy: Strategy) -> Result<Value, Diagnostic> {
    let Settings { fuel, style, .. } = trial.settings;
    let bound = fuel.saturating_mul(limits::LAW_STEPS_PER_REDUCT);
    let size = Some((bound / STEPS_PER_NODE).saturating_add(2 * program.size()));
    let request = Request { strategy, fuel: Some(bound as u64), size, style, ..Request::default() };
    let name = trial.selection.as_ref().and_then(|selected| selected.name.as_deref());
    let ((reduction, position), mut value) = (program.entry(name)?, Value::default());
    let mut keep = |syntax: &dyn Syntax| {
        value = Value { data: syntax.data(), text: syntax.formula(style).into() };
        Ok(())
    };
    match reduction.evaluate(
        position,
        &request,
        Observers { tracer: None, result: Some(&mut keep) },
    ) {
        Ok(statistics) => {
            trial.spend(statistics.steps as usize);
            Ok(value)
        }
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
