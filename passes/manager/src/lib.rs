//! Calculi and passes form a graph. The manager finds routes in it, runs them, has each result
//! checked, and records what it did. It knows a calculus only through the kit's traits.
//!
//! This crate is internal to `fthc` and promises no stable interface. It does no I/O.

pub mod claims;
mod pass;
mod record;
mod registry;
mod run;
mod typed;

pub use pass::{Description, Pass};
pub use record::{Product, Record, Step, Timing};
pub use registry::{Registry, RouteError};
pub use run::{ProductId, Run};
pub use typed::{TypedPass, Variant};
