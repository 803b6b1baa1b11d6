//! Corollary 3: any two reducts of an `fth` term have a common reduct.
//!
//! In a finite graph every path can be led into a set that reduction cannot leave, so the law
//! holds exactly when there is one such set. Two of them refute it even if the graph is cut short.

use super::reducts::{Reducts, components};
use super::*;

pub struct Confluence;

impl Law for Confluence {
    fn name(&self) -> &'static str {
        "confluence"
    }

    fn statement(&self) -> &'static str {
        "any two reducts of an fth term have a common reduct"
    }

    fn unit(&self) -> &'static str {
        "term"
    }

    fn claim(&self, stage: StageId) -> Claim {
        match Family::stage(stage) {
            Some(Stage::Fth) => Claim::Theorem,
            Some(_) => Claim::Question,
            None => Claim::Nothing,
        }
    }

    fn check(&self, trial: &mut Trial, program: &Subject) -> Checking {
        let program = in_family(&**program)?;
        let mut reducer = trial.reducer(program, Guards::Respected);
        trial.each_term(program, |trial, _, term| {
            let term = reducer.import(&mut trial.store, &program.nodes, term);
            components(&reducer, term).into_iter().try_for_each(|component| {
                trial.attempt(|trial| has_one_end(trial, &mut reducer, component, program.stage))
            })
        })
    }
}

fn has_one_end(trial: &mut Trial, reducer: &mut Reducer, term: Term, stage: Stage) -> Checking {
    let reducts = Reducts::of(trial, reducer, term);
    if let [one, other, ..] = reducts.ends()[..] {
        return Err(Counterexample::new(format!("two reducts in {stage} have no common reduct"))
            .showing("the term", trial.show(reducer.nodes(), term))
            .showing("reduces to", trial.show(reducer.nodes(), one))
            .showing("and to", trial.show(reducer.nodes(), other))
            .into());
    }
    trial.count(reducts.terms().len());
    reducts.settled()?;
    Ok(())
}
