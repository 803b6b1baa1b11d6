//! fthc type-checks, translates, runs and typesets the calculi F_th, F_t and F_cc.

mod arguments;
mod commands;
mod encoding;
mod exit;
mod golden;
mod guard;
mod host;
mod json;
mod location;
mod report;
mod sources;
mod typeset;
mod yaml;

/// Runs the command line of this process. It is the binary's entry point, and not an interface.
#[doc(hidden)]
pub fn main() -> std::process::ExitCode {
    guard::silence_panics();
    host::with_process(|host| commands::run(std::env::args_os(), host)).into()
}
