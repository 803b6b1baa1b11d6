//! How a law is run and its counterexamples shrunk, and the laws that any calculus can claim.
//!
//! This crate is internal to `fthc` and promises no stable interface. It does no I/O.

pub mod confluence;
mod program;
mod random;
pub mod results;
pub mod run;
pub mod search;
mod shrink;
pub mod soundness;

pub use manager::claims::*;
pub use program::{Focus, is_reported, on_program};
pub use random::{Campaign, Failure, Summary, on_random_programs};
pub use shrink::shrunk;
