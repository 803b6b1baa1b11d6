//! The thesis's other type systems.

mod checker;
mod commands;
mod laws;
mod verdicts;

use crate::support::*;
use ::explicit::System;

/// The example of each typed system, and its value.
const EXAMPLES: [(System, &str, &str); 8] = [
    (System::Stlc, "examples/systems/twice.stlc", "(true, 18)"),
    (System::F, "examples/systems/numerals.sf", "(3, (1, true))"),
    (System::Frec, "examples/systems/streams.frec", "2"),
    (System::Feta, "examples/systems/containment.feta", "(1, true)"),
    (System::Xmlf, "examples/systems/choose.xmlf", "(true, 1)"),
    (System::Fsub, "examples/systems/records.fsub", "true"),
    (System::Fiota, "examples/systems/bounds.fi", "7"),
    (System::Cml, "examples/systems/schemes.cml", "(1, false)"),
];

/// Runs fthc on a program of a stage.
fn at(stage: impl ToString, source: &str, arguments: &[&str]) -> Ran {
    fthc_on(source, &[arguments, &["--from", &stage.to_string()]].concat())
}
