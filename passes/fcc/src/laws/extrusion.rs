//! Theorem 3 and Lemma 11: hide-normalize and hide-extrude change neither what can go wrong nor
//! what is computed. It is not a step-for-step simulation, since extrusion makes redexes.

use super::*;
use fcc::reduce::Guards;
use laws::run::Course;
use laws::search::reachable_error;

pub const LAW: Law = Law {
    name: "extrusion",
    statement: "extrusion keeps whether an error is reachable, and the normal form if guards are ignored",
    unit: "term",
    scope: Scope::Terms,
};

/// A term and its extrusion, each with its own stepper.
type Sides<'r> = [(&'r mut Steps, Term); 2];

pub fn test(trial: &mut Trial, variant: &Variant) -> Checking {
    let source = variant.input.fork();
    let image = variant.apply(&variant.prepared.within(&source.store))?;
    let images: Vec<Term> = image.tree.bodies().collect();
    for guards in [Guards::Ignored, Guards::Respected] {
        let (mut before, mut after) = (Steps::new(&source, guards), Steps::new(&image, guards));
        trial.each_term(&source, |trial, rank, position| {
            let lost = || Counterexample::new("extrusion loses a definition");
            let term = before.term(position);
            let extruded = after.import(&image.tree.nodes, *images.get(rank).ok_or_else(lost)?);
            let sides = [(&mut before, term), (&mut after, extruded)];
            match guards {
                Guards::Ignored => same_normal_form(trial, sides),
                Guards::Respected => same_errors(trial, sides),
            }
        })?;
    }
    Ok(())
}

fn same_errors(trial: &mut Trial, [(before, term), (after, image)]: Sides) -> Checking {
    let (complaint, caption, error) =
        match (reachable_error(trial, before, term), reachable_error(trial, after, image)) {
            (Ok(Some(error)), Ok(None)) => ("loses", "the term reaches", trial.show(before, error)),
            (Ok(None), Ok(Some(error))) => ("makes", "the image reaches", trial.show(after, error)),
            (Ok(_), Ok(_)) => return Ok(()),
            // The error of one side may lie far from the run of the other.
            (Ok(Some(_)), Err(Bound::Run(_))) | (Err(Bound::Run(_)), Ok(Some(_))) => {
                return Err(Bound::Reducts.into());
            }
            (Err(one), Err(other)) => return Err(one.or(other).into()),
            (Err(bound), _) | (_, Err(bound)) => return Err(bound.into()),
        };
    Err(Counterexample::new(format!("extrusion {complaint} a reachable error"))
        .showing("the term", trial.show(before, term))
        .showing("its image", trial.show(after, image))
        .showing(caption, error)
        .into())
}

fn same_normal_form(trial: &mut Trial, [(before, term), (after, image)]: Sides) -> Checking {
    let (expected, found) = (normal_form(trial, before, term)?, normal_form(trial, after, image)?);
    if before.key(expected)? == after.key(found)? {
        return Ok(());
    }
    Err(Counterexample::new("with guards ignored, extrusion changes a normal form")
        .showing("that of the term", trial.show(before, expected))
        .showing("that of its image", trial.show(after, found))
        .into())
}

/// A recursive term is run first. What is recursive even then may well have no normal form.
fn normal_form(trial: &mut Trial, steps: &mut Steps, term: Term) -> Result<Term, Bound> {
    if !steps.recurses(term) {
        return normalize(trial, steps, term);
    }
    let course = trial.within(trial.allowance() / 2, |trial| Course::of(trial, steps, term));
    trial.count(course.terms.len() - 1);
    let Bound::Run(_) = course.end else { return normalize(trial, steps, term) };
    let rest = trial.within(trial.share_near_a_run(), |it| normalize(it, steps, course.last()));
    rest.map_err(|bound| if bound.yields_to_fuel() { course.end } else { bound })
}

/// Leftmost-outermost reduction, which goes on past errors.
fn normalize(trial: &mut Trial, steps: &mut Steps, mut term: Term) -> Result<Term, Bound> {
    for _ in 0..trial.settings.fuel {
        trial.count(1);
        let Some(&redex) = steps.redexes(term, Strategy::Normal).first() else { return Ok(term) };
        term = trial.step(steps, term, redex)?;
    }
    Err(Bound::NoNormalForm)
}
