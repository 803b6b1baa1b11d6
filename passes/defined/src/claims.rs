//! The laws that a defined calculus and a defined pass claim.

use defined::{Defined, Examination, Theorem, Verdict};
use kit::calculus::{Loading, Program, Stage};
use kit::diagnostic::{Cause, Diagnostic};
use kit::options::Options;
use kit::source::{Stages, Typing};
use kit::stepping::Strategy;
use laws::*;
use manager::{Description, Pass, Registry};
use std::any::Any;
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
            statement: "as a definition states it, which `figure definition` prints",
            unit: "instance",
            scope,
        }))
    })
}

/// The laws that a calculus claims.
pub fn names(calculus: Defined) -> Vec<&'static str> {
    calculus.theorems().iter().map(|it| it.0).collect()
}

/// Adds the claims with these names, which are its [`names`], without reading the definition.
pub fn of_calculus(registry: &mut Registry, calculus: Defined, names: &[&'static str]) {
    registry.add_claim(Claim::about(calculus, &confluence::LAW, test_confluence).question_if(true));
    for (position, &name) in names.iter().enumerate() {
        let law = law(registry, name, Scope::Terms);
        registry.add_claim(Claim::about(calculus, law, move |trial, program| {
            match calculus.theorems()[position].1 {
                Theorem::Confluence => test_confluence(trial, program),
                theorem => test(trial, program, theorem),
            }
        }));
    }
}

fn test_confluence(trial: &mut Trial, program: &defined::Program) -> Checking {
    program.steps().map_or(Ok(()), |it| confluence::test(trial, program, it))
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

/// What the graph says of a pass before that is read.
pub struct Heading {
    pub name: &'static str,
    pub source: &'static str,
    pub target: &'static str,
    pub summary: &'static str,
    pub is_final: bool,
    /// Whether its source runs by it, so that the two cannot differ in a result.
    pub is_runner: bool,
}

pub fn runner(pass: Pass) -> defined::Runner {
    Box::new(move |program| pass.apply(program, &Options::default()))
}

/// A pass as the graph holds it. It claims that its images check, and that they have the same results.
pub fn edge(
    registry: &Registry,
    Heading { name, source, target, summary, is_final, is_runner }: Heading,
    pass: impl Fn() -> defined::Pass + Send + Sync + 'static,
) -> Pass {
    let [source, target] =
        [source, target].map(|it| registry.stage(it).expect("a stage that was read"));
    let (mut description, has_types) = (Description::new(name, source, target), target.has_types);
    (description.summary, description.is_final, description.is_defined) = (summary, is_final, true);
    let (pass, target) = (Arc::new(pass), registry.shared(target));
    let stated = pass.clone();
    description.equations = Some(Box::new(move |_| stated().equations()));
    let translate = move |input: &dyn Program, options: &Options| {
        let (image, target, options) =
            (pass().apply(input, loading(source, options))?, target.clone(), options.clone());
        Ok::<_, Diagnostic>(move || image.confirm(&*target, loading(target.stage(), &options)))
    };
    let (for_typing, for_results) = (translate.clone(), translate.clone());
    let mut edge = Pass::dynamic(description, translate);
    if !is_final && !is_runner {
        edge = edge.claiming(&results::LAW, move |trial, input| {
            let compare = |trial: &mut Trial, program: &dyn Program| {
                results::compare(trial, (&name, Strategy::Normal), program, || {
                    Ok(for_results(program, &Options::default())?()?)
                })
            };
            compare(trial, input)?;
            // A reduct has forms that sources seldom have.
            let own = (input as &dyn Any).downcast_ref::<defined::Program>();
            let reducts = own.filter(|_| trial.selection.is_none()).map(|it| it.reducts());
            reducts.iter().flatten().try_for_each(|it| trial.attempt(|trial| compare(trial, it)))
        });
    }
    if !source.has_types && !has_types {
        return edge;
    }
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
