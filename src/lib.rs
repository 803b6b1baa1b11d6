//! fthc type-checks, translates, runs and typesets typed λ-calculi: F_th, F_t, F_cc, and your own.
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

mod commands;
mod golden;
mod json;
mod library;
mod report;
#[cfg(target_os = "linux")]
mod supervisor;
mod system;
mod tex;
mod yaml;

pub use library::{
    Boxing, Calculi, Error, ErrorKind, Format, Hiding, NormalForm, Options, Program, Stage,
    Strategy, Types,
};
use manager::Registry;

/// Makes a test of the manual's example.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Manual;

/// Runs the command line of this process. It is the binary's entry point, and not an interface.
#[doc(hidden)]
pub fn main() -> std::process::ExitCode {
    system::silence_panics();
    let registry = &*library::REGISTRY;
    let work = |cap, isolation| {
        let words = || std::env::args_os().skip(1);
        let run = || system::with_process(|host| commands::run(registry, isolation, words(), host));
        system::stack::on_a_large_one(cap, run)
    };
    #[cfg(target_os = "linux")]
    return supervisor::supervised(registry, work).into();
    #[cfg(not(target_os = "linux"))]
    return work(None, None).into();
}

/// Runs a command line on a standard input, writing nothing, and returns its exit code, output and
/// errors. It is for the project's fuzzing, and not an interface.
#[doc(hidden)]
pub fn run_in_memory(arguments: &[&str], input: &[u8]) -> (u8, String, String) {
    let ran = commands::capture(&library::REGISTRY, "".as_ref(), arguments, Some(input));
    (ran.exit, ran.output, ran.errors)
}

/// As [`run_in_memory`], with other calculi and passes. Files are written, and every command works.
#[doc(hidden)]
pub fn run_with(registry: &Registry, arguments: &[&str], input: &[u8]) -> (u8, String, String) {
    let run = |host: &mut system::Host| commands::run(registry, None, arguments, host);
    system::with_buffers("".as_ref(), input, None, run)
}

/// Answers a request of the playground's page, in JSON. It is for that page, and not an interface.
#[doc(hidden)]
pub fn answer_playground(request: &str) -> String {
    commands::playground::answer(&library::REGISTRY, request)
}
