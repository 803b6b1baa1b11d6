//! What every calculus needs. Nothing here names one.
//!
//! This crate is internal to `fthc` and promises no stable interface. It does no I/O.

#[macro_use]
pub mod arena;

pub mod calculus;
pub mod choices;
pub mod diagnostic;
pub mod figure;
pub mod latex;
pub mod layout;
pub mod lexer;
pub mod limits;
pub mod memory;
pub mod names;
pub mod notation;
pub mod options;
pub mod parser;
pub mod phrases;
pub mod reformat;
pub mod source;
pub mod stepping;
pub mod survey;
pub mod syntax;

pub use arena::{List, Pool};
pub use memory::deep;
