//! The passes out of the explicit systems of Cretin's thesis, each beside its equations and the
//! laws that it claims.
//!
//! This crate is internal to `fthc` and promises no stable interface. It does no I/O.

pub mod church;
pub mod embed;
pub mod include;
pub mod laws;
pub mod reify;
pub mod retyping;

use explicit::System::{self, *};
use explicit::{Pure, reduce::Reducer};
use kit::stepping::Step;
use manager::Registry;

/// Adds the eight systems and the pure λ-calculus, their passes, and what they claim.
pub fn register(registry: &mut Registry) {
    for system in System::ALL {
        registry.add_calculus(system);
        if system.is_explicit() {
            registry.add_claim(laws::steps::preservation(system, Reducer::step));
            registry.add_claim(laws::steps::erasure(system, Step::stepper));
        }
    }
    registry.add_calculus(Pure);
    registry.add_pass(include::pass(Stlc, F, "a simply typed term is one of System F"));
    registry.add_pass(include::pass(F, Feta, "System F is F_η without η-expansion"));
    registry.add_pass(embed::pass(Frec, "fold and unfold become coercions"));
    registry.add_pass(include::pass(
        Feta,
        Fiota,
        "F_η is F_ι^p with polymorphism and η-expansion alone",
    ));
    registry.add_pass(include::pass(Xmlf, Fiota, "MLF is F_ι^p with lower bounds and ⊥ alone"));
    registry.add_pass(include::pass(
        Fsub,
        Fiota,
        "derive SubCongr from instantiation and abstraction",
    ));
    registry.add_pass(embed::pass(Fiota, "a bound becomes a refined kind, which ⊤ or ⊥ inhabits"));
    registry.add_pass(reify::pass());
    registry.add_pass(embed::pass(
        Cml,
        "a constraint becomes a refined kind, which its solution inhabits",
    ));
    registry.add_pass(church::pass());
}
