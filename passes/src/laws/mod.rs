//! The theorems of the papers, as tests that run on any program.
//!
//! A [`Law`] looks at one program at one stage, through a [`Trial`] that translates and reduces
//! within bounds and counts what was examined. [`on_program`] and [`on_random_programs`] choose
//! the programs. To add a law, write a file here and name it in [`ALL`].

mod bare;
mod boxing;
mod confluence;
mod cuts;
mod errors;
mod explicit;
mod extrusion;
mod finding;
mod random;
mod reducts;
mod results;
mod shrink;
mod simulation;
mod soundness;
mod standard;
mod translator;
mod trial;
mod typing;

pub use finding::{Bound, Checking, Counterexample, Doubt, Finding, Stop};
pub use random::{Campaign, Failure, Summary, on_random_programs};
pub use shrink::shrunk;
pub use trial::{Settings, Subject, Trial, Variant};

use crate::manager::{Artifact, Registry, StageId, Verdict};
use crate::{Family, checked};
use fcc::kernel::Checked;
use fcc::reduce::{Guards, Reducer, Strategy};
use fcc::syntax::*;
use kit::diagnostic::enumerate;

/// Every law, in the order of a report.
pub const ALL: &[&dyn Law] = &[
    &typing::Preservation,
    &errors::Errors,
    &boxing::Boxing,
    &simulation::Simulation,
    &extrusion::Extrusion,
    &confluence::Confluence,
    &soundness::Soundness,
    &results::Results,
    &explicit::Inclusion,
    &explicit::SubjectReduction,
    &explicit::Erasure,
    &explicit::Reification,
];

/// A statement about all programs of some stages.
pub trait Law: Sync {
    /// The name on the command line.
    fn name(&self) -> &'static str;

    /// What it claims, in a line.
    fn statement(&self) -> &'static str;

    /// What it [counts](Trial::count), in the singular.
    fn unit(&self) -> &'static str;

    fn claim(&self, stage: StageId) -> Claim;

    /// Whether it speaks of derivations, and so says nothing of a bare program.
    fn needs_types(&self) -> bool {
        false
    }

    /// Tests a program whose stage the law makes a claim about.
    fn check(&self, trial: &mut Trial, program: &Subject) -> Checking;
}

/// What a law says of a stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    Theorem,
    /// It makes sense there, but nobody says that it holds. It is tested if it is asked for by name.
    Question,
    Nothing,
}

/// The stages at which to test a law.
#[derive(Clone, Copy, Debug, Default)]
pub struct Focus {
    /// Otherwise, all of them.
    pub stage: Option<StageId>,
    /// Whether the law was asked for by name.
    pub is_named: bool,
}

impl Claim {
    /// A theorem about every stage that has types.
    fn about_typed(stage: StageId) -> Claim {
        let is_untyped = [Family::id(Stage::Untyped), crate::thesis::Pure::ID].contains(&stage);
        if is_untyped { Claim::Nothing } else { Claim::Theorem }
    }

    /// A theorem about those of the six stages that pass a test.
    fn about(stage: StageId, test: impl FnOnce(Stage) -> bool) -> Claim {
        if Family::stage(stage).is_some_and(test) { Claim::Theorem } else { Claim::Nothing }
    }
}

/// Tests a law on the program of a trial, and on its translation to each stage in focus.
pub fn on_program(law: &dyn Law, trial: &mut Trial, focus: Focus) -> Finding {
    let source = trial.source();
    let chosen = focus.stage.unwrap_or(source.stage());
    let others = trial.registry.stages().filter(|&it| it != chosen && focus.stage.is_none());
    let stages: Vec<StageId> = [chosen].into_iter().chain(others).collect();
    trial.run(|trial| {
        if law.needs_types() && source.verdict() != Verdict::WellTyped {
            return Err(Stop::Inapplicable("the program has no types".into()));
        }
        for stage in stages {
            match law.claim(stage) {
                Claim::Theorem => {}
                Claim::Question if focus.is_named && stage == chosen => {}
                _ => continue,
            }
            trial.attempt(|trial| {
                let Some(program) = trial.reach(stage)? else { return Ok(()) };
                trial.is_first_stage = stage == chosen;
                law.check(trial, &program)
            })?;
        }
        // The reason of last resort: it is given only if nothing was examined or explained.
        Err(Stop::Inapplicable(out_of_scope(law, trial.registry, chosen)))
    })
}

/// Why a law has nothing to say at a stage.
fn out_of_scope(law: &dyn Law, registry: &Registry, stage: StageId) -> String {
    let stages = registry.stages().filter(|&it| law.claim(it) == Claim::Theorem);
    let stages = enumerate(stages, "and");
    match law.claim(stage) {
        Claim::Theorem => "there is no term to examine".into(),
        Claim::Question => {
            format!("it is about {stages}; `--law {}` tries it at {stage}", law.name())
        }
        Claim::Nothing => format!("it is about {stages}"),
    }
}

/// The program that a subject is, for a law about the six calculi.
fn in_family(program: &dyn Artifact) -> Result<&Checked, Stop> {
    checked(program)
        .ok_or_else(|| Stop::Inapplicable(format!("it is not about {}", program.stage())))
}

/// The terms of a program's definitions, and then its bare term. A pass keeps them in step.
fn bodies(program: &Program) -> impl Iterator<Item = Term> {
    program.declarations.iter().filter_map(|declaration| declaration.statement.body())
}

fn is_error(store: &Store, reducer: &Reducer, term: Term) -> bool {
    reducer.error(store, term, Strategy::Normal).is_some()
}
