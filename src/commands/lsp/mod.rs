//! `fthc lsp`: the language server.
//!
//! The process that the editor starts only keeps its buffers and speaks the protocol. A second one
//! reads them, so a check can be dropped at any moment, nothing in a program can end the server,
//! and the memory of definitions, which live as long as their process, is given back.

mod analysis;
mod capabilities;
mod limits;
mod orders;
mod server;
mod text;
mod uri;
mod wire;
mod worker;

use super::Session;
use super::arguments::{Printing, Reading, Translating};
use super::defining::Defining;
use crate::system::Outcome;
use kit::diagnostic::Diagnostic;

#[derive(clap::Args, Debug)]
pub struct Arguments {
    #[command(flatten)]
    reading: Reading,

    #[command(flatten)]
    translating: Translating,

    #[command(flatten)]
    printing: Printing,

    /// Some editors add this. There is no other transport.
    #[arg(long, hide = true)]
    stdio: bool,

    /// Be the second process.
    #[arg(long, hide = true)]
    worker: bool,
}

pub fn run(arguments: &Arguments, defining: &Defining, session: &mut Session) -> Outcome {
    session.host.outside_cases("serve an editor")?;
    if cfg!(target_family = "wasm") || !session.host.is_process {
        return Err(Diagnostic::usage("only the binary can serve an editor").into());
    }
    if arguments.worker {
        return analysis::serve(arguments, session);
    }
    arguments.reading.stage(session.registry, None)?;
    server::serve(defining, session)
}
