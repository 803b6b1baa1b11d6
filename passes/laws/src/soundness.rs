//! No reduct of a well-typed term is an error.

use crate::search::reachable_error;
use kit::calculus::{Check, Program};
use kit::stepping::Stepper;
use manager::claims::*;

pub const LAW: Law = Law {
    name: "soundness",
    statement: "no reduct of a well-typed term is an error",
    unit: "term",
    scope: Scope::Derivations,
};

/// The claim that a calculus is sound, under the semantics that `stepper` gives its programs.
pub fn claim<C: Check, S: Stepper>(
    calculus: C,
    stepper: impl Fn(&C::Checked) -> S + Send + Sync + 'static,
) -> Claim {
    Claim::about(calculus, &LAW, move |trial, program| {
        let stepper = &mut stepper(program);
        trial.each_term(program, |trial, _, position| {
            let term = stepper.term(position);
            let Some(error) = reachable_error(trial, stepper, term)? else { return Ok(()) };
            let complaint = format!("a well-typed term of {} reaches an error", program.stage());
            let culprit = stepper.error(error).unwrap_or(error);
            Err(Counterexample::new(complaint)
                .showing("the term", trial.show(stepper, term))
                .showing("reaches", trial.show(stepper, error))
                .showing("which fails at", trial.show(stepper, culprit))
                .into())
        })
    })
}
