//! What the languages of fthc are: their syntax, kernel, parser, elaborator and printers.
//!
//! This crate is internal to `fthc` and promises no stable interface. It does no I/O.

#[macro_use]
mod arena;

pub mod diagnostic;
pub mod elaborate;
pub mod figure;
pub mod generate;
pub mod kernel;
pub mod latex;
pub mod limits;
pub mod memory;
pub mod print;
pub mod reduce;
pub mod reformat;
pub mod surface;
pub mod syntax;
pub mod thesis;

pub use arena::{List, Pool};
pub use limits::deep;
