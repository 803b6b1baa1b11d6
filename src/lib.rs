//! fthc type-checks, translates, runs and typesets the calculi F_th, F_t and F_cc.
//!
//! Start from [`Program`].
//!
//! ```
//! use fthc::{Options, Program, Stage};
//!
//! let options = Options::default();
//! let program = Program::check("δ(⋄, φ. 1 + 2)", Stage::FTH)?.translate(Stage::FCC, &options)?;
//! assert_eq!(program.print(&options)?, "(λk. k ♦) (∂ 1 + 2) : Int\n");
//! assert_eq!(program.evaluate(None, &options)?.to_string(), "3");
//! # Ok::<(), fthc::Error>(())
//! ```

#![warn(missing_docs)]

mod arguments;
mod commands;
mod encoding;
mod exit;
mod golden;
mod guard;
mod host;
mod json;
mod library;
mod location;
mod memory;
mod paths;
mod report;
mod sources;
mod stack;
mod typeset;
mod writing;
mod yaml;

pub use library::{
    Boxing, Error, ErrorKind, Format, Hiding, NormalForm, Options, Program, Stage, Strategy, Types,
};

/// Makes a test of the manual's example.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Manual;

/// Runs the command line of this process. It is the binary's entry point, and not an interface.
#[doc(hidden)]
pub fn main() -> std::process::ExitCode {
    guard::silence_panics();
    let run = || host::with_process(|host| commands::run(std::env::args_os(), host));
    memory::supervised(|cap| stack::on_a_large_one(cap, run).code()).into()
}

/// Runs a command line on a standard input, writing nothing, and returns its exit code, output and
/// errors. It is for the project's fuzzing, and not an interface.
#[doc(hidden)]
pub fn run_in_memory(arguments: &[&str], input: &[u8]) -> (u8, String, String) {
    let host::Captured { exit, output, errors, .. } =
        host::capture("".as_ref(), arguments, Some(input));
    (exit, output, errors)
}
