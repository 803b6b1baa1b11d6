//! The one place that names every calculus. Routes between them are found, not written down.
//!
//! This crate is internal to `fthc` and promises no stable interface. It does no I/O.

pub use defined_passes as defined;
pub use explicit::Subtyping;
pub use fcc_passes::prelude::Hiding;
pub use fcc_passes::unflatten::Boxing;

use fcc::syntax::Stage;
use fcc_passes::laws::{boxing, errors, extrusion, simulation, typing};
use kit::calculus::Calculus;
use laws::{confluence, results, soundness};
use manager::Registry;

/// The calculi and passes that ship.
pub fn standard() -> Registry {
    let mut registry = written_in_rust();
    defined::add_built_in(&mut registry, written_in_rust);
    explicit_passes::retyping::register(&mut registry, explicit_passes::retyping::include);
    registry
}

fn written_in_rust() -> Registry {
    let mut registry = Registry::new(Stage::Fth.stage(), Stage::Untyped.stage());
    // The paper's order, which is that of a report.
    registry.add_laws([
        &typing::LAW,
        &errors::LAW,
        &boxing::LAW,
        &simulation::LAW,
        &extrusion::LAW,
    ]);
    registry.add_laws([&confluence::LAW, &soundness::LAW, &results::LAW]);
    registry.add_laws([&explicit_passes::laws::inclusion::LAW]);
    fcc_passes::register(&mut registry);
    explicit_passes::register(&mut registry);
    registry
}
