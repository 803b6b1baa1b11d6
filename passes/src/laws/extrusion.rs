//! Theorem 3 and Lemma 11: hide-normalize and hide-extrude change neither what can go wrong nor
//! what is computed. It is not a step-for-step simulation, since extrusion makes redexes.

use super::reducts::reachable_error;
use super::*;
use crate::{Hiding, Options};

pub struct Extrusion;

/// A term and its extrusion, each in its own reducer.
type Sides<'r> = [(&'r mut Reducer, Term); 2];

impl Law for Extrusion {
    fn name(&self) -> &'static str {
        "extrusion"
    }

    fn statement(&self) -> &'static str {
        "extrusion keeps whether an error is reachable, and the normal form if guards are ignored"
    }

    fn unit(&self) -> &'static str {
        "term"
    }

    fn claim(&self, stage: StageId) -> Claim {
        Claim::about(stage, |stage| stage == Stage::Fth)
    }

    fn check(&self, trial: &mut Trial, program: &Subject) -> Checking {
        let options = Options { hiding: Hiding::Extrude, ..Options::default() };
        let Some(image) = trial.route(program.clone(), Family::id(Stage::Ft), options)? else {
            return Ok(());
        };
        let (source, image) = (in_family(&**program)?, in_family(&*image)?);
        let images: Vec<Term> = bodies(image).collect();
        for guards in [Guards::Ignored, Guards::Respected] {
            let (mut before, mut after) =
                (trial.reducer(source, guards), trial.reducer(image, guards));
            trial.each_term(source, |trial, rank, term| {
                let lost = || Counterexample::new("extrusion loses a definition");
                let term = before.import(&mut trial.store, &source.nodes, term);
                let extruded = after.import(
                    &mut trial.store,
                    &image.nodes,
                    *images.get(rank).ok_or_else(lost)?,
                );
                let sides = [(&mut before, term), (&mut after, extruded)];
                match guards {
                    Guards::Ignored => same_normal_form(trial, sides),
                    Guards::Respected => same_errors(trial, sides),
                }
            })?;
        }
        Ok(())
    }
}

fn same_errors(trial: &mut Trial, [(before, term), (after, image)]: Sides) -> Checking {
    let (complaint, caption, error) =
        match (reachable_error(trial, before, term)?, reachable_error(trial, after, image)?) {
            (Some(error), None) => ("loses", "the term reaches", trial.show(before.nodes(), error)),
            (None, Some(error)) => ("makes", "the image reaches", trial.show(after.nodes(), error)),
            _ => return Ok(()),
        };
    Err(Counterexample::new(format!("extrusion {complaint} a reachable error"))
        .showing("the term", trial.show(before.nodes(), term))
        .showing("its image", trial.show(after.nodes(), image))
        .showing(caption, error)
        .into())
}

fn same_normal_form(trial: &mut Trial, [(before, term), (after, image)]: Sides) -> Checking {
    let (expected, found) = (normal_form(trial, before, term)?, normal_form(trial, after, image)?);
    if before.key(&trial.store, expected) == after.key(&trial.store, found) {
        return Ok(());
    }
    Err(Counterexample::new("with guards ignored, extrusion changes a normal form")
        .showing("that of the term", trial.show(before.nodes(), expected))
        .showing("that of its image", trial.show(after.nodes(), found))
        .into())
}

/// Leftmost-outermost reduction, which goes on past errors.
fn normal_form(trial: &mut Trial, reducer: &mut Reducer, mut term: Term) -> Result<Term, Bound> {
    for _ in 0..trial.settings.fuel {
        trial.count(1);
        let Some(&redex) = reducer.redexes(term).first() else { return Ok(term) };
        term = trial.step(reducer, term, redex)?;
    }
    Err(Bound::NoNormalForm)
}
