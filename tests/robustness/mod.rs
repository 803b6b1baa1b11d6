//! No input ends a run in disorder, and no failure harms a file.

mod arbitrary;
pub mod commands;
mod diagnostics;
mod memory;
mod streams;
