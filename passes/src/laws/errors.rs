//! Lemmas 1, 10, 13 and 20: a term is an error exactly when its image is.

use super::reducts::each_sample;
use super::translator::Translator;
use super::*;

const PASSES: [&str; 4] = ["hide-normalize", "hide-extrude", "encode-witnesses", "split-kinds"];

pub struct Errors;

impl Law for Errors {
    fn name(&self) -> &'static str {
        "errors"
    }

    fn statement(&self) -> &'static str {
        "a term is an error exactly when its image is"
    }

    fn unit(&self) -> &'static str {
        "term"
    }

    fn claim(&self, stage: StageId) -> Claim {
        Claim::about(stage, |stage| matches!(stage, Stage::Fth | Stage::Ft | Stage::Fcc))
    }

    fn check(&self, trial: &mut Trial, program: &Subject) -> Checking {
        for variant in trial.variants(program.stage()) {
            if PASSES.contains(&variant.pass.name) {
                trial.attempt(|trial| across(trial, in_family(&**program)?, variant))?;
            }
        }
        Ok(())
    }
}

fn across(trial: &mut Trial, program: &Program, variant: Variant) -> Checking {
    let mut translator = Translator::new(trial, program, variant)?;
    each_sample(trial, program, |trial, reducer, term| {
        let image = translator.image(trial, reducer, term)?;
        let before = is_error(&trial.store, reducer, term);
        if before != is_error(&trial.store, &translator.target, image) {
            let change = if before { "loses" } else { "makes" };
            return Err(Counterexample::new(format!("{variant} {change} an error"))
                .showing("the term", trial.show(reducer.nodes(), term))
                .showing("its image", trial.show(translator.target.nodes(), image))
                .into());
        }
        trial.count(1);
        Ok(())
    })
}
