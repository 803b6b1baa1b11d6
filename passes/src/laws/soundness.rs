//! Theorems 1, 3 and 4: no reduct of a well-typed term is an error.

use super::reducts::Reducts;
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
            let reducts = Reducts::until_error(trial, &mut reducer, term);
            trial.count(reducts.terms().len());
            let Some(error) = reducts.settled()? else { return Ok(()) };
            let complaint = format!("a well-typed term of {} reaches an error", program.stage);
            Err(Counterexample::new(complaint)
                .showing("the term", trial.show(reducer.nodes(), term))
                .showing("reduces to", trial.show(reducer.nodes(), error))
                .into())
        })
    }
}
