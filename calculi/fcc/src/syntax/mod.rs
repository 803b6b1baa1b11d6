//! One tree for the six related calculi.
//!
//! Types, kinds and propositions are shared in a [`Store`] and are locally nameless: a variable
//! bound inside one is an index, and any other is a [`TypeVariable`]. Terms, coercions and proofs
//! are [`Derivations`] whose nodes record their conclusions and whose binders are named.

mod bare;
mod builder;
mod datatypes;
mod derivation;
mod equality;
mod facts;
mod families;
mod meter;
mod occurrences;
mod program;
mod rewrite;
mod rule;
mod stage;
mod store;
mod stored;
mod table;
mod types;

pub use builder::Builder;
pub use datatypes::{Constructor, Summands};
pub use derivation::*;
pub use families::{Bodies, Member};
pub use kit::names::{Name, Names};
pub use kit::source::Typing;
pub use occurrences::{Occurrence, Occurrences};
pub use program::{Declaration, Program, Statement};
pub use rewrite::{Formal, Rewrite, Rewriter, Sort};
pub use rule::Rule;
pub use stage::{Feature, Features, Stage};
pub use store::*;
pub use stored::{SharedStore, Stored};
pub use types::*;
