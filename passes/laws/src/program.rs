//! A law on one program, and on its translations.

use kit::calculus::Stage;
use kit::diagnostic::enumerate;
use kit::options::Options;
use kit::source::Typing;
use manager::claims::*;
use manager::{ProductId, Registry, Run};

/// The stages at which to test a law.
#[derive(Clone, Copy, Debug, Default)]
pub struct Focus {
    /// Otherwise, all of them.
    pub stage: Option<Stage>,
    /// Whether the law was asked for by name.
    pub is_named: bool,
}

impl Focus {
    /// The claims to test at a stage. A question is tested only where it was asked.
    pub(crate) fn claims<'r>(
        self,
        registry: &'r Registry,
        law: &'r Law,
        stage: Stage,
    ) -> impl Iterator<Item = &'r Claim> {
        let is_asked = self.is_named && self.stage == Some(stage);
        registry.claims(law, stage).filter(move |claim| is_asked || !claim.is_question)
    }
}

/// The stages whose random programs a law is tested on. One that is aside has to be asked for, by its
/// name or by a law that no other claims.
pub fn stages_in_focus(law: &Law, registry: &Registry, focus: Focus) -> Vec<Stage> {
    let is_in_focus = |&stage: &Stage| {
        focus.stage.is_none_or(|it| it == stage) && focus.claims(registry, law, stage).count() > 0
    };
    let (aside, others): (Vec<_>, Vec<_>) =
        registry.stages().filter(is_in_focus).partition(|&it| registry.is_aside(it));
    if others.is_empty() && (focus.is_named || focus.stage.is_some()) { aside } else { others }
}

/// Whether a report about a stage, or about none, has a line for a law.
pub fn is_reported(law: &Law, registry: &Registry, stage: Option<Stage>) -> bool {
    let claimants =
        Vec::from_iter(registry.stages().filter(|&it| registry.claims(law, it).count() > 0));
    let is_defined = |&stage: &Stage| {
        registry.definitions().any(|it| it.0 == stage.name)
            && registry.calculus(stage).productions().is_none()
    };
    let Some(stage) = stage.filter(is_defined) else {
        return claimants.is_empty() || claimants.iter().any(|&it| !registry.is_aside(it));
    };
    claimants.iter().any(|&it| is_ahead(registry, stage, it))
}

/// Whether a route leads from one stage to another, and keeps what a program means.
fn is_ahead(registry: &Registry, from: Stage, to: Stage) -> bool {
    let route = registry.route(from, to, &Options::default());
    route.is_ok_and(|passes| passes.iter().all(|it| !it.is_final))
}

/// Tests a law on the source of a run, and on its translation to each stage in focus.
pub fn on_program(law: &Law, run: &mut Run, trial: &mut Trial, focus: Focus) -> Finding {
    let (registry, source) = (run.registry, run.source().stage());
    let chosen = focus.stage.unwrap_or(source);
    let goes_on = focus.stage.is_none() || law.scope == Scope::Routes;
    let is_near = |stage| {
        !registry.is_aside(stage) || registry.is_aside(chosen) && is_ahead(registry, chosen, stage)
    };
    let others = registry.stages().filter(|&stage| stage != chosen && goes_on && is_near(stage));
    let focus = Focus { stage: Some(chosen), ..focus };
    trial.run(|trial| {
        if law.scope == Scope::Derivations && run.source().typing() == Typing::Bare {
            return Err(Stop::Inapplicable("the program has no types".into()));
        }
        for stage in [chosen].into_iter().chain(others) {
            let stops = if law.scope == Scope::Routes { [chosen, stage] } else { [source, stage] };
            for claim in focus.claims(registry, law, stage) {
                trial.attempt(|trial| test(claim, run, trial, stops))?;
            }
            if law.scope == Scope::Routes && trial.examined() == 0 {
                break;
            }
        }
        // The reason of last resort: it is given only if nothing was examined or explained.
        Err(Stop::Inapplicable(out_of_scope(law, registry, chosen)))
    })
}

/// Tests a claim on what the source becomes by way of two stages, if routes lead there.
fn test(claim: &Claim, run: &mut Run, trial: &mut Trial, [start, end]: [Stage; 2]) -> Checking {
    let registry = run.registry;
    let route = |from, to| registry.route(from, to, &run.options);
    let (Ok(first), Ok(second)) = (route(run.source().stage(), start), route(start, end)) else {
        return Ok(());
    };
    if claim.law.scope == Scope::Routes && second.iter().any(|pass| pass.is_final) {
        return Ok(());
    }
    let input = run.follow(ProductId::SOURCE, &[first, second].concat())?;
    let preparation = claim.after.and_then(|name| registry.pass(name, end));
    let prepared = run.follow(input, preparation.as_slice())?;
    claim.test(trial, &*run[input], &*run[prepared])
}

/// Why a law has nothing to say at a stage.
pub(crate) fn out_of_scope(law: &Law, registry: &Registry, stage: Stage) -> String {
    let is_theorem = |&stage: &Stage| registry.claims(law, stage).any(|it| !it.is_question);
    let stages = enumerate(registry.stages().filter(is_theorem), "and");
    match registry.claims(law, stage).next() {
        _ if is_theorem(&stage) => "there is no term to examine".into(),
        Some(_) => format!("it is about {stages}; `--law {}` tries it at {stage}", law.name),
        None => format!("it is about {stages}"),
    }
}
