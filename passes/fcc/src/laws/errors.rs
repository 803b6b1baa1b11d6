//! Lemmas 1, 10, 13 and 20: a term is an error exactly when its image is.

use super::translator::Translator;
use super::*;
use laws::search::each_sample;

pub const LAW: Law = Law {
    name: "errors",
    statement: "a term is an error exactly when its image is",
    unit: "term",
    scope: Scope::Terms,
};

pub fn test(trial: &mut Trial, variant: &Variant) -> Checking {
    let program = variant.input.fork();
    let mut translator = Translator::new(&program.store, variant)?;
    each_sample(trial, &program, program.stepper(), |trial, source, term| {
        let image = translator.image(trial, source, term)?;
        let before = source.error(term).is_some();
        if before != translator.target.error(image).is_some() {
            let change = if before { "loses" } else { "makes" };
            return Err(Counterexample::new(format!("{variant} {change} an error"))
                .showing("the term", trial.show(source, term))
                .showing("its image", trial.show(&mut translator.target, image))
                .into());
        }
        trial.count(1);
        Ok(())
    })
}
