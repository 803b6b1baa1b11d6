//! F_th, F_t, F_cc, their ♭ variants and the untyped λ-calculus, which share one tree.
//!
//! This crate is internal to `fthc` and promises no stable interface. It does no I/O.

#[macro_use]
extern crate kit;

pub mod calculus;
pub mod elaborate;
pub mod figure;
pub mod fragment;
pub mod generate;
pub mod kernel;
pub mod limits;
pub mod print;
pub mod reduce;
pub mod reformat;
pub mod surface;
pub mod syntax;
