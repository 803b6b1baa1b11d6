//! Lemma 23: an error of a ♭ calculus is an error under at least one boxing.

use super::translator::Translator;
use super::*;
use laws::search::each_sample;

pub const LAW: Law = Law {
    name: "boxing",
    statement: "an error of a flat stage is an error under at least one boxing",
    unit: "error",
    scope: Scope::Terms,
};

pub fn test(trial: &mut Trial, variants: &[Variant]) -> Checking {
    let program = variants[0].input.fork();
    let boxings = variants.iter().map(|variant| Translator::new(&program.store, variant));
    let mut boxings = boxings.collect::<Checking<Vec<_>>>()?;
    each_sample(trial, &program, program.stepper(), |trial, source, term| {
        if source.error(term).is_some() {
            stays_an_error(trial, source, term, &mut boxings)?;
            trial.count(1);
        }
        Ok(())
    })?;
    Err(Stop::Inapplicable("no term that was examined is an error".into()))
}

fn stays_an_error(
    trial: &mut Trial,
    source: &mut Steps,
    term: Term,
    boxings: &mut [Translator],
) -> Checking {
    let mut images = Vec::new();
    for boxing in boxings {
        let image = boxing.image(trial, source, term)?;
        if boxing.target.error(image).is_some() {
            return Ok(());
        }
        images.push((boxing, image));
    }
    let mut failure = Counterexample::new("every boxing loses an error")
        .showing("the error", trial.show(source, term));
    for (boxing, image) in images {
        failure =
            failure.showing(boxing.variant.to_string(), trial.show(&mut boxing.target, image));
    }
    Err(failure.into())
}
