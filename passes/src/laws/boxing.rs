//! Lemma 23: an error of a ♭ calculus is an error under at least one boxing.

use super::reducts::each_sample;
use super::translator::Translator;
use super::*;

pub struct Boxing;

impl Law for Boxing {
    fn name(&self) -> &'static str {
        "boxing"
    }

    fn statement(&self) -> &'static str {
        "an error of a flat stage is an error under at least one boxing"
    }

    fn unit(&self) -> &'static str {
        "error"
    }

    fn claim(&self, stage: StageId) -> Claim {
        Claim::about(stage, |stage| stage.has(Feature::Flat))
    }

    fn check(&self, trial: &mut Trial, program: &Subject) -> Checking {
        let variants = trial.variants(program.stage());
        let program = in_family(&**program)?;
        let boxings = variants.into_iter().filter(|variant| variant.pass.name == "unflatten");
        let boxings = boxings.map(|variant| Translator::new(trial, program, variant));
        let mut boxings = boxings.collect::<Checking<Vec<_>>>()?;
        each_sample(trial, program, |trial, reducer, term| {
            if is_error(&trial.store, reducer, term) {
                stays_an_error(trial, reducer, term, &mut boxings)?;
                trial.count(1);
            }
            Ok(())
        })?;
        Err(Stop::Inapplicable("no term that was examined is an error".into()))
    }
}

fn stays_an_error(
    trial: &mut Trial,
    reducer: &Reducer,
    term: Term,
    boxings: &mut [Translator],
) -> Checking {
    let mut images = Vec::new();
    for boxing in boxings {
        let image = boxing.image(trial, reducer, term)?;
        if is_error(&trial.store, &boxing.target, image) {
            return Ok(());
        }
        images.push((boxing, image));
    }
    let mut failure = Counterexample::new("every boxing loses an error")
        .showing("the error", trial.show(reducer.nodes(), term));
    for (boxing, image) in images {
        failure =
            failure.showing(boxing.variant.to_string(), trial.show(boxing.target.nodes(), image));
    }
    Err(failure.into())
}
