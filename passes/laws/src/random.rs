//! A law on random programs, each of which is a function of its seed and its stage.

use crate::program::{Focus, on_program, out_of_scope, stages_in_focus};
use crate::shrink::Shrinker;
use kit::calculus::Stage;
use kit::choices::Choices;
use kit::diagnostic::Diagnostic;
use kit::options::Options;
use kit::source::Typing;
use manager::claims::*;
use manager::{Registry, Run};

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
    /// How many of those are recursive, and were examined only on and near their runs.
    pub followed: u64,
    /// The terms or steps that were examined in the programs on which it held.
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
    pub stage: Stage,
    /// The text of the shrunk program.
    pub program: String,
    pub counterexample: Counterexample,
}

impl Campaign {
    /// How many programs are worth handing to a thread.
    const SHARE: u64 = 10;

    /// Smaller campaigns that can run side by side, and whose summaries add up to this one's.
    pub fn shares(self) -> impl Iterator<Item = Campaign> + Send {
        (0..self.programs).step_by(Self::SHARE as usize).map(move |rank| Campaign {
            programs: Self::SHARE.min(self.programs - rank),
            seed: self.seed_of(rank),
            ..self
        })
    }

    fn seed_of(self, rank: u64) -> u64 {
        self.seed.wrapping_add(rank.wrapping_mul(STRIDE))
    }
}

impl Summary {
    /// Takes in what was found of the next programs.
    pub fn add(&mut self, next: Summary) {
        self.held += next.held;
        self.followed += next.followed;
        self.examined += next.examined;
        self.undecided += next.undecided;
        self.inapplicable += next.inapplicable;
        self.excuse = self.excuse.take().or(next.excuse);
        self.failure = self.failure.take().or(next.failure);
    }
}

pub fn on_random_programs(
    law: &Law,
    registry: &Registry,
    settings: Settings,
    options: &Options,
    campaign: Campaign,
) -> Result<Summary, Diagnostic> {
    let focus = campaign.focus;
    let claimants = stages_in_focus(law, registry, focus);
    let generator = |&stage| Some((stage, registry.calculus(stage).generator()?));
    let stages: Vec<_> = claimants.iter().filter_map(generator).collect();
    let mut summary = Summary::default();
    if stages.is_empty() {
        summary.excuse = Some(match focus.stage.filter(|_| claimants.is_empty()) {
            Some(stage) => out_of_scope(law, registry, stage),
            None => "there are no random programs at its stage".into(),
        });
        return Ok(summary);
    }
    for seed in (0..campaign.programs).map(|rank| campaign.seed_of(rank)) {
        let mut random = fastrand::Rng::with_seed(seed);
        let is_typed = law.scope == Scope::Derivations || seed.is_multiple_of(2);
        let (mut choices, size) = (Choices::seeded(random.u64(..)), random.u32(SIZES));
        let (stage, generator) = stages[random.u32(..stages.len() as u32) as usize];
        let typing = if is_typed { Typing::Derived } else { Typing::Bare };
        let generate = |choices: &mut Choices| generator.generate(choices, typing, size);
        let (focus, settings) =
            (Focus { stage: Some(stage), ..focus }, Settings { seed, ..settings });
        let mut run = Run::new(registry, options.clone(), generate(&mut choices)?);
        match on_program(law, &mut run, &mut Trial::new(settings), focus) {
            Finding::Held(examined) => {
                summary.add(Summary { held: 1, examined, ..Summary::default() })
            }
            Finding::Followed { examined, .. } => {
                summary.add(Summary { held: 1, followed: 1, examined, ..Summary::default() })
            }
            Finding::Undecided { .. } => summary.undecided += 1,
            Finding::Inapplicable(reason) => {
                summary.inapplicable += 1;
                summary.excuse.get_or_insert(reason);
            }
            Finding::Failed(counterexample) => {
                let mut shrinker = Shrinker::new(law, focus, &run, settings, counterexample);
                shrinker.shrink_choices(&generate, choices.into_list());
                shrinker.shrink_terms();
                let (program, counterexample) = shrinker.finish();
                summary.failure = Some(Failure { seed, stage, program, counterexample });
                break;
            }
        }
    }
    Ok(summary)
}
