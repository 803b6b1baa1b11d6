//! A law on one program, and on its translations.

use kit::calculus::Stage;
use kit::diagnostic::enumerate;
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

/// Tests a law on the source of a run, and on its translation to each stage in focus.
pub fn on_program(law: &Law, run: &mut Run, trial: &mut Trial, focus: Focus) -> Finding {
    let (registry, source) = (run.registry, run.source().stage());
    let chosen = focus.stage.unwrap_or(source);
    let goes_on = focus.stage.is_none() || law.scope == Scope::Routes;
    let others = registry.stages().filter(|&stage| stage != chosen && goes_on);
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
