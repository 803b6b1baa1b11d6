//! Lemmas 2, 9, 12, 19 and 24: a pass maps a derivation of `a : τ` to one of `⟦a⟧ : ⟦τ⟧`.
//!
//! That the kernel accepts the output is not enough, since it would accept `() : Unit` for any
//! input. So `⟦τ⟧` is read off the image of `assume x : τ`, and `⟦a⟧` off that of the bare term.

use super::translator::translate;
use super::*;
use fcc::print::{self, Quoter};
use fcc::reduce::Key;
use kit::diagnostic::{Cause, Diagnostic};
use std::fmt::Display;

pub const LAW: Law = Law {
    name: "typing",
    statement: "each pass maps a derivation of a term to one of its image, at the image of its type",
    unit: "derivation",
    scope: Scope::Derivations,
};

/// For a pass that takes every valid derivation.
pub fn of_total(trial: &mut Trial, variant: &Variant) -> Checking {
    test(trial, variant, false)
}

/// For one under which some coercion has no image.
pub fn of_partial(trial: &mut Trial, variant: &Variant) -> Checking {
    test(trial, variant, true)
}

fn test(trial: &mut Trial, variant: &Variant, may_refuse: bool) -> Checking {
    let (source, store) = (&variant.input.tree, variant.input.store.fork());
    let probed = store.with(|store| with_probes(store, source));
    let typed = accepted(translate(&store, probed, variant), variant, may_refuse)?.tree;
    let bare = translate(&store, source.without_types(), variant)?.tree;
    let (derivations, terms) = (probed_bodies(&typed), Vec::from_iter(bare.bodies()));
    keeps_definitions(source, [derivations.len(), terms.len()], variant)?;
    trial.each_term(variant.input, |trial, rank, _| {
        let ((expected, derivation), term) = (derivations[rank], terms[rank]);
        store.with(|store| {
            if typed.stage.has(Feature::Types) {
                has_type(store, &typed, derivation, expected, variant)?;
            }
            if Key::of(store, &typed.nodes, derivation) == Key::of(store, &bare.nodes, term) {
                trial.count(1);
                return Ok(());
            }
            Err(Counterexample::new(format!("{variant} gives a term that depends on types"))
                .showing("with them", show(trial, store, &typed.nodes, derivation))
                .showing("without them", show(trial, store, &bare.nodes, term))
                .into())
        })
    })
}

/// A term as a counterexample shows it.
pub fn show(trial: &Trial, store: &mut Store, nodes: &Derivations, term: Term) -> String {
    let text = print::term(store, nodes, term, trial.settings.style);
    text.map_or_else(|refusal| format!("({})", refusal.message), String::from)
}

/// An image, unless the pass refuses a program that it should take.
pub fn accepted<T>(
    image: Result<T, Diagnostic>,
    variant: &dyn Display,
    may_refuse: bool,
) -> Checking<T> {
    match image {
        Err(refusal) if refusal.cause == Cause::Program && !may_refuse => {
            let failure = Counterexample::new(format!("{variant} refuses a valid derivation"));
            Err(failure.showing("it says", refusal.message).into())
        }
        image => Ok(image?),
    }
}

pub fn keeps_definitions(source: &Program, counts: [usize; 2], variant: &dyn Display) -> Checking {
    if counts != [source.bodies().count(); 2] {
        return Err(Counterexample::new(format!("{variant} adds or loses a definition")).into());
    }
    Ok(())
}

pub fn has_type(
    store: &mut Store,
    image: &Program,
    derivation: Term,
    expected: Type,
    variant: &dyn Display,
) -> Checking {
    if image.typing == Typing::Bare {
        return Err(Counterexample::new(format!("{variant} loses the derivations")).into());
    }
    let found = image.nodes[derivation].ty;
    let is_right = store.equal(found, expected);
    store.within_limits()?;
    if is_right {
        return Ok(());
    }
    let mut quoter = Quoter::new(store, &image.nodes);
    Err(Counterexample::new(format!("{variant} derives the wrong type"))
        .showing("the image has the type", quoter.part(found))
        .showing("the image of the type is", quoter.part(expected))
        .into())
}

/// The program, with an `assume` of each term's type just above it.
fn with_probes(store: &mut Store, program: &Program) -> Program {
    let naming = store.generated("probe");
    let declarations = program.declarations.iter().flat_map(|&declaration| {
        let probe = declaration.statement.body().map(|body| Declaration {
            statement: Statement::Assume(store.variable(naming), program.nodes[body].ty),
            ..declaration
        });
        probe.into_iter().chain([declaration])
    });
    Program { declarations: declarations.collect(), ..program.clone() }
}

/// Each term, with the type of the probe above it.
pub fn probed_bodies(program: &Program) -> Vec<(Type, Term)> {
    let probed = program.declarations.windows(2).filter_map(|pair| match pair[0].statement {
        Statement::Assume(_, ty) => Some((ty, pair[1].statement.body()?)),
        _ => None,
    });
    probed.collect()
}
