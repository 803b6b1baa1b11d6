//! The engine that makes a calculus of a `.calculus` file. Nothing here names one.
//!
//! This crate is internal to `fthc` and promises no stable interface. It does no I/O.

#[macro_use]
extern crate kit;

mod calculus;
mod derivation;
mod engine;
mod generate;
mod grammar;
pub mod limits;
mod parse;
mod print;
mod program;
mod read;
mod reduce;
mod replay;
mod rules;
mod term;
mod theorems;
mod translate;

pub use calculus::{Defined, Pass};
pub use program::Program;
pub use read::{Need, Outline, Stated, survey, tidied};
pub use rules::{Runner, Theorem};
pub use theorems::{Examination, Verdict};
pub use translate::Image;
