//! The other type systems of Cretin's thesis, from simple types to F_ι^p and Constraint ML.
//!
//! They have a tree of their own, the thesis's explicit terms, and one checker, to which each
//! system is a set of [`Feature`]s (§4.2). The parser, the types and the printers are shared with
//! F_cc. So is inference, which only proposes: [`load`] reads what it finds as an explicit term,
//! and [`check`] has the last word.

#[macro_use]
extern crate kit;

mod calculus;
mod check;
mod embed;
pub mod figure;
mod generate;
mod load;
mod pure;
mod read;
pub mod reduce;
mod rule;
mod substitute;
mod system;
mod tree;
mod type_map;

pub use calculus::Explicit;
pub use check::{Checked, Conclusions, Refusal, check};
pub use embed::{embed, shown};
pub use fcc::fragment::{Feature, bounds};
pub use generate::generate;
pub use load::load;
pub use pure::{Pure, no_integers};
pub use rule::Rule;
pub use substitute::Substitution;
pub use system::{Rules, Subtyping, System};
pub use tree::*;
pub use type_map::TypeMap;
