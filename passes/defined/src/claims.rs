//! The laws that a defined calculus and a defined pass claim.

use defined::{Defined, Examination, Theorem, Verdict};
use kit::calculus::{Calculus, Loading, Program, Stage};
use kit::diagnostic::{Cause, Diagnostic};
use kit::options::Options;
use kit::source::{Stages, Typing};
use kit::stepping::Strategy;
use laws::*;
use manager::{Description, Pass, Registry};
use std::sync::Arc;

const PROGRESS: Law = Law {
    name: "progress",
    statement: "a well-typed term of a defined calculus is a value, or steps",
    unit: "term",
    scope: Scope::Derivations,
};

/// Laws of one name share a line of a report.
fn law(registry: &Registry, name: &'static str, scope: Scope) -> &'static Law {
    let known = registry.laws().iter().copied().chain([&PROGRESS]).find(|it| it.name == name);
    known.unwrap_or_else(|| {
        Box::leak(Box::new(Law {
            name,
            statement: "a law that a definition states",
            unit: "instance",
            scope,
        }))
    })
}

pub fn of_calculus(registry: &mut Registry, calculus: Defined) -> Result<(), Diagnostic> {
    if let Some(&(name, span)) = calculus
        .claims()
        .iter()
        .find(|it| it.0 != confluence::LAW.name || !calculus.has_reduction())
    {
        let error = Diagnostic::error(format!("the law {name} is not stated")).at(span);
        return Err(
            error.note("only `confluence` needs no rule, in a calculus that has a reduction")
        );
    }
    if calculus.has_reduction() {
        let claim = Claim::about(calculus, &confluence::LAW, |trial, program| {
            program.steps().map_or(Ok(()), |it| confluence::test(trial, program, it))
        });
        registry.add_claim(claim.question_if(calculus.claims().is_empty()));
    }
    for (name, theorem) in calculus.theorems() {
        registry.add_claim(Claim::about(
            calculus,
            law(registry, name, Scope::Terms),
            move |trial, program| test(trial, program, theorem),
        ));
    }
    Ok(())
}

fn test(trial: &mut Trial, program: &defined::Program, theorem: Theorem) -> Checking {
    let Settings { fuel, seed, style } = trial.settings;
    let mut examination = Examination::new(program, seed, style);
    let conclude = |trial: &mut Trial, examination: &mut Examination, verdict| {
        trial.count(std::mem::take(&mut examination.examined));
        trial.spend(std::mem::take(&mut examination.effort));
        match verdict {
            Verdict::Held => Err(Stop::Inapplicable(
                "nothing that was tried takes a step, or meets its hypotheses".into(),
            )),
            Verdict::Failed(complaint, exhibits) => {
                Err(Counterexample { exhibits, ..Counterexample::new(complaint) }.into())
            }
            Verdict::Unfinished => Err(Bound::Reducts.into()),
            Verdict::Limit(error) if error.cause == Cause::Limit => Err(error.into()),
            Verdict::Limit(error) => Err(Counterexample::new(error.message).into()),
        }
    };
    if let Some(verdict) = examination.of_phrases(theorem) {
        return conclude(trial, &mut examination, verdict);
    }
    trial.each_term(program, |trial, _, position| {
        let verdict = examination.of_term(theorem, position, fuel, trial.allowance());
        conclude(trial, &mut examination, verdict)
    })
}

fn loading(stage: Stage, options: &Options) -> Loading<'_> {
    let stages = Stages { asked: stage.name, typed: &[] };
    Loading { typing: Typing::Derived, allows_redefinition: false, options, stages, phrases: None }
}

/// A pass as the graph holds it. It claims that its images check, and that they have the same results.
pub fn edge(
    registry: &Registry,
    name: &'static str,
    pass: defined::Pass,
    source: Stage,
    target: Arc<dyn Calculus>,
) -> Pass {
    let mut description = Description::new(name, source, target.stage());
    (description.summary, description.is_defined) = (pass.summary(), true);
    description.equations = Some(Box::new(move |_| pass.equations()));
    let translate = move |input: &dyn Program, options: &Options| {
        let (image, target, options) =
            (pass.apply(input, loading(source, options))?, target.clone(), options.clone());
        Ok::<_, Diagnostic>(move || image.confirm(&*target, loading(target.stage(), &options)))
    };
    let (for_typing, for_results) = (translate.clone(), translate.clone());
    let edge =
        Pass::dynamic(description, translate).claiming(&results::LAW, move |trial, input| {
            results::compare(trial, (&name, Strategy::Normal), input, || {
                Ok(for_results(input, &Options::default())?()?)
            })
        });
    edge.claiming(law(registry, "typing", Scope::Derivations), move |trial, input| {
        // A program that the pass refuses is none of its business. One whose image is refused is.
        match for_typing(input, &Options::default())?() {
            Ok(_) => trial.count(1),
            Err(error) if error.cause == Cause::Program => {
                let failure = Counterexample::new(error.message);
                return Err(error
                    .notes
                    .into_iter()
                    .fold(failure, |all, note| all.showing("note", note))
                    .into());
            }
            Err(error) => return Err(error.into()),
        }
        Ok(())
    })
}
