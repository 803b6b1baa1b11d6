//! A law on random programs, each of which is a function of its seed and its stage.

use super::shrink::Shrinker;
use super::*;
use kit::choices::Choices;
use kit::diagnostic::Diagnostic;

/// The distance between the seeds of a run. It is odd, so that well-typed and bare programs take
/// turns, and large, so that runs from nearby seeds share no program.
const STRIDE: u64 = 1009;

/// Larger programs seldom have few enough reducts for a law to be decided.
const SIZES: std::ops::Range<u32> = 4..28;

#[derive(Clone, Copy, Debug)]
pub struct Campaign {
    pub programs: u64,
    /// That of the first program.
    pub seed: u64,
    pub focus: Focus,
}

/// What was found of one law. The run ends at the first failure.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    /// The programs on which it held.
    pub held: u64,
    /// The terms or steps that were examined in those.
    pub examined: u64,
    pub undecided: u64,
    pub inapplicable: u64,
    /// Why the first program that it does not apply to was left out.
    pub excuse: Option<String>,
    pub failure: Option<Failure>,
}

#[derive(Clone, Debug)]
pub struct Failure {
    /// A run of one program, from this seed and at this stage, finds it again.
    pub seed: u64,
    pub stage: StageId,
    /// The text of the shrunk program.
    pub program: String,
    pub counterexample: Counterexample,
}

/// All that decides a program, but for its choices.
#[derive(Clone, Copy)]
pub(super) struct Recipe {
    pub stage: StageId,
    pub typing: Typing,
    pub size: u32,
}

pub fn on_random_programs(
    law: &dyn Law,
    registry: &Registry,
    settings: Settings,
    Campaign { programs, seed, focus }: Campaign,
) -> Result<Summary, Diagnostic> {
    let is_in_focus = |&stage: &StageId| match (law.claim(stage), focus.stage) {
        (Claim::Theorem, None) => true,
        (Claim::Theorem, Some(chosen)) => stage == chosen,
        (Claim::Question, Some(chosen)) => stage == chosen && focus.is_named,
        _ => false,
    };
    let has_generator = |stage: &StageId| {
        stage.random(&mut Store::new(), &mut Choices::seeded(0), Typing::Derived, 0).is_some()
    };
    let stages: Vec<StageId> =
        registry.stages().filter(is_in_focus).filter(has_generator).collect();
    let mut summary = Summary::default();
    if stages.is_empty() {
        summary.excuse = Some(match focus.stage.filter(|stage| !is_in_focus(stage)) {
            Some(stage) => out_of_scope(law, registry, stage),
            None => "there are no random programs at its stage".into(),
        });
        return Ok(summary);
    }
    for seed in (0..programs).map(|rank| seed.wrapping_add(rank.wrapping_mul(STRIDE))) {
        let mut random = fastrand::Rng::with_seed(seed);
        let is_typed = law.needs_types() || seed.is_multiple_of(2);
        let (mut choices, size) = (Choices::seeded(random.u64(..)), random.u32(SIZES));
        let stage = stages[random.u32(..stages.len() as u32) as usize];
        let recipe =
            Recipe { stage, size, typing: if is_typed { Typing::Derived } else { Typing::Bare } };
        let focus = Focus { stage: Some(stage), ..focus };
        let mut trial = recipe.trial(registry, Settings { seed, ..settings }, &mut choices)?;
        match on_program(law, &mut trial, focus) {
            Finding::Held(examined) => {
                summary.held += 1;
                summary.examined += examined;
            }
            Finding::Undecided { .. } => summary.undecided += 1,
            Finding::Inapplicable(reason) => {
                summary.inapplicable += 1;
                summary.excuse.get_or_insert(reason);
            }
            Finding::Failed(counterexample) => {
                let mut shrinker = Shrinker::new(law, focus, trial, counterexample);
                shrinker.shrink_choices(recipe, choices.into_list());
                shrinker.shrink_terms();
                let (program, counterexample) = shrinker.finish();
                summary.failure = Some(Failure { seed, stage, program, counterexample });
                break;
            }
        }
    }
    Ok(summary)
}

impl Recipe {
    pub fn trial<'a>(
        self,
        registry: &'a Registry,
        settings: Settings,
        choices: &mut Choices,
    ) -> Result<Trial<'a>, Diagnostic> {
        let (Recipe { stage, typing, size }, mut store) = (self, Store::new());
        let missing = || Diagnostic::usage(format!("{stage} has no random programs"));
        let draft = stage.random(&mut store, choices, typing, size).ok_or_else(missing)?;
        let program = draft.check(&mut store, "the generator")?;
        Ok(Trial::new(registry, settings, store, program.into()))
    }
}
