//! A program at one stage, for the commands that run it or draw it.

use super::Session;
use super::arguments::{Input, Translating};
use crate::system::Outcome;
use kit::calculus::Stage;
use kit::notation::Edition;
use kit::options::Options;
use manager::{ProductId, Registry, Run};

/// Where a command is given: on the command line, or in a paper that has programs in scope.
pub trait Surroundings<'r> {
    fn registry(&self) -> &'r Registry;

    /// That of a figure which names none.
    fn edition(&self) -> Edition;

    fn stage_of(&self, input: &Input) -> Outcome<Stage>;

    fn run_of(&mut self, input: &Input, options: Options) -> Outcome<Run<'r>>;
}

impl<'r> Surroundings<'r> for Session<'r, '_> {
    fn registry(&self) -> &'r Registry {
        self.registry
    }

    fn edition(&self) -> Edition {
        Edition::First
    }

    fn stage_of(&self, input: &Input) -> Outcome<Stage> {
        input.stage(self.registry)
    }

    fn run_of(&mut self, input: &Input, options: Options) -> Outcome<Run<'r>> {
        self.load(input, options)
    }
}

#[derive(clap::Args, Debug)]
pub struct Subject {
    #[command(flatten)]
    pub input: Input,

    #[command(flatten)]
    translating: Translating,

    /// Translate the program to this stage first [default: the source's]
    #[arg(long, value_name = "STAGE")]
    stage: Option<String>,

    /// Run just these passes first, in this order
    #[arg(long, value_name = "PASS", value_delimiter = ',', conflicts_with = "stage")]
    passes: Vec<String>,
}

impl Subject {
    pub fn load<'s>(&self, session: &mut Session<'s, '_>) -> Outcome<(Run<'s>, ProductId)> {
        self.load_for(session, Edition::First)
    }

    pub fn load_for<'r>(
        &self,
        surroundings: &mut dyn Surroundings<'r>,
        edition: Edition,
    ) -> Outcome<(Run<'r>, ProductId)> {
        let (registry, options) =
            (surroundings.registry(), self.translating.options().with(edition));
        let source = surroundings.stage_of(&self.input)?;
        let route = match &self.stage {
            Some(name) => registry.route(source, registry.stage(name)?, &options)?,
            None => registry.sequence(source, &self.passes)?,
        };
        let mut run = surroundings.run_of(&self.input, options)?;
        let product = run.follow(ProductId::SOURCE, &route)?;
        Ok((run, product))
    }
}
