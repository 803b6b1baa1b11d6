//! `fthc completions`.

use super::{Session, grammar};
use crate::system::{Exit, Outcome};
use clap::builder::PossibleValuesParser;
use clap::{Arg, Command};
use clap_complete::Shell;
use manager::Registry;
use std::collections::BTreeSet;

#[derive(clap::Args, Debug)]
pub struct Arguments {
    /// The shell to complete for
    shell: Shell,
}

pub fn run(arguments: &Arguments, session: &mut Session) -> Outcome {
    let (mut command, mut script) =
        (with_names(grammar(session.registry), session.registry), Vec::new());
    clap_complete::generate(arguments.shell, &mut command, "fthc", &mut script);
    session.host.print(&String::from_utf8_lossy(&script))?;
    Ok(Exit::Success)
}

/// Offers the stages and passes. The real parser leaves them to the registry, which explains better.
fn with_names(command: Command, registry: &Registry) -> Command {
    let offer = |argument: Arg| {
        let names: BTreeSet<&str> = match argument.get_value_names() {
            Some([name]) if name == "STAGE" => {
                let all = (argument.get_id() == "emit").then_some("all");
                registry.stages().map(|stage| stage.name).chain(all).collect()
            }
            Some([name]) if name == "PASS" => registry.passes().map(|pass| pass.name).collect(),
            _ => return argument,
        };
        argument.value_parser(PossibleValuesParser::new(names))
    };
    command.mut_args(offer).mut_subcommands(|command| with_names(command, registry))
}
