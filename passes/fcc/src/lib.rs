//! The translations of *Full reduction in the face of absurdity*, each beside its equations and
//! the laws that it claims.
//!
//! Each maps a term together with its derivation. A bare term is a derivation with unknown types,
//! so the same code serves both.
//!
//! This crate is internal to `fthc` and promises no stable interface. It does no I/O.

pub mod encode_witnesses;
pub mod erase;
pub mod hide_drop;
pub mod hide_extrude;
pub mod hide_normalize;
pub mod laws;
pub mod prelude;
pub mod split_kinds;
mod traversal;
pub mod unflatten;

use fcc::syntax::{Feature, Stage, Stored};
use kit::stepping::Step;
use manager::Registry;

/// Adds the six calculi, the passes between them, and what they claim.
pub fn register(registry: &mut Registry) {
    for stage in Stage::ALL {
        registry.add_calculus(stage);
        let stepper = |program: &Stored<_>| program.fork().stepper();
        // Corollary 3 is about F_th alone.
        registry
            .add_claim(::laws::confluence::claim(stage, stepper).question_if(stage != Stage::Fth));
        if stage.has(Feature::Types) {
            // Theorems 1, 3 and 4.
            registry.add_claim(::laws::soundness::claim(stage, stepper));
        }
    }
    registry.add_pass(hide_normalize::pass());
    registry.add_pass(hide_extrude::pass());
    registry.add_pass(hide_drop::pass());
    registry.add_pass(encode_witnesses::pass());
    registry.add_pass(unflatten::pass(Stage::FccFlat, Stage::Fcc));
    registry.add_pass(erase::pass());
    registry.add_pass(split_kinds::pass());
    registry.add_pass(unflatten::pass(Stage::FtFlat, Stage::Ft));
}
