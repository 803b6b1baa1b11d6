//! The one list of calculi and passes. Routes between them are found, not written down.

use crate::Family;
use crate::Hiding;
use crate::equations;
use crate::manager::{Pass, Registry};
use crate::thesis::{self, Pure, Thesis};
use crate::translations::*;
use ::explicit::System;
use fcc::syntax::Stage::{self, *};

impl Registry {
    pub fn standard() -> Registry {
        let mut registry = Registry::new(Family::id(Fth), Family::id(Untyped));
        for stage in Stage::ALL {
            registry.add_calculus(Family::id(stage));
        }
        for system in System::ALL {
            registry.add_calculus(Thesis::id(system));
        }
        registry.add_calculus(Pure::ID);
        passes().into_iter().chain(thesis::passes()).for_each(|pass| registry.add_pass(pass));
        registry
    }
}

fn passes() -> Vec<Pass> {
    let unflatten = |source, target| {
        Family::pass("unflatten", source, target, |store, input, options| {
            unflatten(store, input, options.boxing)
        })
        .summary("box each ♭ function as an ordinary one")
        .defined_by(equations::unflatten)
        .settings(|options| vec![("boxing", options.boxing.to_string())])
    };
    vec![
        Family::pass("hide-normalize", Fth, Fth, |store, input, _| hide_normalize(store, input))
            .summary("hide, at each variable, the hypotheses assumed since its binder")
            .defined_by(equations::hide_normalize),
        Family::pass("hide-extrude", Fth, Ft, |store, input, _| hide_extrude(store, input))
            .summary("move hidden code out of its δ, into a let")
            .defined_by(equations::hide_extrude)
            .after("hide-normalize")
            .routed_when(|options| options.hiding == Hiding::Extrude),
        Family::pass("hide-drop", Fth, Ft, |store, input, _| hide_drop(store, input))
            .summary("delete each hide, which blocks the code under it")
            .defined_by(equations::hide_drop)
            .routed_when(|options| options.hiding == Hiding::Drop),
        Family::pass("encode-witnesses", Ft, FccFlat, |store, input, _| {
            encode_witnesses(store, input)
        })
        .summary("encode witnesses in continuation-passing style")
        .defined_by(equations::encode_witnesses),
        unflatten(FccFlat, Fcc),
        Family::pass("erase", Fcc, Untyped, |store, input, _| erase(store, input))
            .summary("drop types, and turn ∂ into a thunk")
            .defined_by(equations::erase),
        Family::pass("split-kinds", Fcc, FtFlat, |store, input, _| split_kinds(store, input))
            .summary("split each Π into a ∀ and a witness of its facts")
            .defined_by(equations::split_kinds),
        unflatten(FtFlat, Ft),
    ]
}
