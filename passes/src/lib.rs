//! The pass manager of fthc, and its translations.
//!
//! This crate is internal to `fthc` and promises no stable interface. It does no I/O.

mod equations;
mod family;
pub mod laws;
pub mod manager;
mod options;
mod registry;
pub mod thesis;
pub mod translations;

pub use family::{Family, checked, default_strategy};
pub use options::{Boxing, Hiding, Options};
