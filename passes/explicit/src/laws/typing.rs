//! The typing law, for a pass out of a system. There a term is its own derivation, so no bare term
//! says what its image should be: the laws of inclusion and reification see to that.

use super::*;
use fcc_passes::laws::typing::{accepted, has_type, keeps_definitions, probed_bodies};

pub use fcc_passes::laws::typing::LAW;

pub fn of_total<T: Check<Checked: Image>>(
    trial: &mut Trial,
    variant: &Variant<System, T>,
) -> Checking {
    test(trial, variant, false)
}

pub fn of_partial(trial: &mut Trial, variant: &Variant<System, System>) -> Checking {
    test(trial, variant, true)
}

fn test<T: Check<Checked: Image>>(
    trial: &mut Trial,
    variant: &Variant<System, T>,
    may_refuse: bool,
) -> Checking {
    let Stored { store, tree, .. } = variant.input.checked.fork();
    let probed = store.with(|store| with_probes(store, &tree));
    let probed = tree.rules.system.check((store.clone(), probed), "a law")?;
    let image = accepted(variant.apply(&probed), variant, may_refuse)?;
    let (typed, derivations) = (image.shown(), probed_bodies(image.shown()));
    let counts = [derivations.len(), typed.bodies().count()];
    keeps_definitions(variant.input.shown(), counts, variant)?;
    trial.each_term(variant.input, |trial, rank, _| {
        let (expected, derivation) = derivations[rank];
        store.with(|store| has_type(store, typed, derivation, expected, variant))?;
        trial.count(1);
        Ok(())
    })
}

/// The program, with an `assume` of each term's type just above it.
fn with_probes(store: &mut Store, program: &explicit::Program) -> explicit::Program {
    use Statement::{Assume, Define};
    let naming = store.generated("probe");
    let declarations = program.declarations.iter().flat_map(|&(statement, span)| {
        let probe = match statement {
            Define(_, ty, _) => Some((Assume(store.variable(naming), ty), span)),
            _ => None,
        };
        probe.into_iter().chain([(statement, span)])
    });
    explicit::Program { declarations: declarations.collect(), ..program.clone() }
}
