//! Any two reducts of a term have a common reduct.
//!
//! In a finite graph every path can be led into a set that reduction cannot leave, so the law
//! holds exactly when there is one such set. Two of them refute it even if the graph is cut short.

use crate::search::Search;
use kit::calculus::{Check, Program};
use kit::stepping::Stepper;
use manager::claims::*;

pub const LAW: Law = Law {
    name: "confluence",
    statement: "any two reducts of a term have a common reduct",
    unit: "term",
    scope: Scope::Terms,
};

/// The claim that a calculus is confluent, under the semantics that `stepper` gives its programs.
pub fn claim<C: Check, S: Stepper>(
    calculus: C,
    stepper: impl Fn(&C::Checked) -> S + Send + Sync + 'static,
) -> Claim {
    Claim::about(calculus, &LAW, move |trial, program| test(trial, program, stepper(program)))
}

pub fn test(trial: &mut Trial, program: &dyn Program, mut stepper: impl Stepper) -> Checking {
    trial.each_term(program, |trial, _, position| {
        let term = stepper.term(position);
        stepper.components(term).into_iter().try_for_each(|component| {
            trial.attempt(|trial| has_one_end(trial, &mut stepper, component, program))
        })
    })
}

fn has_one_end<S: Stepper>(
    trial: &mut Trial,
    stepper: &mut S,
    term: S::Term,
    program: &dyn Program,
) -> Checking {
    let search = Search::of_term(trial, stepper, term, trial.settings.fuel, &|_, _| false);
    if let [one, other, ..] = search.ends()[..] {
        let complaint = format!("two reducts in {} have no common reduct", program.stage());
        return Err(Counterexample::new(complaint)
            .showing("the term", trial.show(stepper, term))
            .showing("reduces to", trial.show(stepper, one))
            .showing("and to", trial.show(stepper, other))
            .into());
    }
    trial.count(search.count());
    search.settled()?;
    Ok(())
}
