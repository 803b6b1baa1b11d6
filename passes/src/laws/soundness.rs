//! Theorems 1, 3 and 4: no reduct of a well-typed term is an error.

use super::reducts::reachable_error;
use super::*;

pub struct Soundness;

impl Law for Soundness {
    fn name(&self) -> &'static str {
        "soundness"
    }

    fn statement(&self) -> &'static str {
        "no reduct of a well-typed term is an error"
    }

    fn unit(&self) -> &'static str {
        "term"
    }

    fn claim(&self, stage: StageId) -> Claim {
        Claim::about(stage, |stage| stage.has(Feature::Types))
    }

    fn needs_types(&self) -> bool {
        true
    }

    fn check(&self, trial: &mut Trial, program: &Subject) -> Checking {
        let program = in_family(&**program)?;
        let mut reducer = trial.reducer(program, Guards::Respected);
        trial.each_term(program, |trial, _, term| {
            let term = reducer.import(&mut trial.store, &program.nodes, term);
            let Some(error) = reachable_error(trial, &mut reducer, term)? else { return Ok(()) };
            let complaint = format!("a well-typed term of {} reaches an error", program.stage);
            let culprit = reducer.error(&trial.store, error, Strategy::Normal);
            let culprit = culprit.map_or(error, |mismatch| mismatch.destructor);
            Err(Counterexample::new(complaint)
                .showing("the term", trial.show(reducer.nodes(), term))
                .showing("reaches", trial.show(reducer.nodes(), error))
                .showing("which fails at", trial.show(reducer.nodes(), culprit))
                .into())
        })
    }
}
