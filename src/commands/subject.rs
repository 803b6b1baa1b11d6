//! A program at one stage, for the commands that run it or draw it.

use super::Session;
use super::arguments::{Input, Translating};
use crate::system::Outcome;
use manager::{ProductId, Run};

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
        let (registry, options) = (session.registry, self.translating.options());
        let source = self.input.stage(registry)?;
        let route = match &self.stage {
            Some(name) => registry.route(source, registry.stage(name)?, &options)?,
            None => registry.sequence(source, &self.passes)?,
        };
        let mut run = session.load(&self.input, options)?;
        let product = run.follow(ProductId::SOURCE, &route)?;
        Ok((run, product))
    }
}
