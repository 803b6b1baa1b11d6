//! Lemmas 2, 9, 12, 19 and 24: a pass maps a derivation of `a : τ` to one of `⟦a⟧ : ⟦τ⟧`.
//!
//! That the kernel accepts the output is not enough, since it would accept `() : Unit` for any
//! input. So `⟦τ⟧` is read off the image of `assume x : τ`, and `⟦a⟧` off that of the bare term.

use super::bare::forget_types;
use super::translator::translate;
use super::*;
use crate::manager::Draft;
use crate::thesis::{Candidate, Explicit, explicit};
use ::explicit as thesis;
use fcc::print::Quoter;
use fcc::reduce::Key;
use kit::diagnostic::{Cause, Diagnostic};

/// The passes for which some coercion has no image.
const PARTIAL: [&str; 2] = ["split-kinds", "reify"];

pub struct Preservation;

impl Law for Preservation {
    fn name(&self) -> &'static str {
        "typing"
    }

    fn statement(&self) -> &'static str {
        "each pass maps a derivation of a term to one of its image, at the image of its type"
    }

    fn unit(&self) -> &'static str {
        "derivation"
    }

    fn claim(&self, stage: StageId) -> Claim {
        Claim::about_typed(stage)
    }

    fn needs_types(&self) -> bool {
        true
    }

    fn check(&self, trial: &mut Trial, program: &Subject) -> Checking {
        for variant in trial.variants(program.stage()) {
            trial.attempt(|trial| match explicit(&**program) {
                Some(source) => out_of_system(trial, source, variant),
                None => across(trial, in_family(&**program)?, variant),
            })?;
        }
        Ok(())
    }
}

/// A pass between two of the six calculi.
fn across(trial: &mut Trial, source: &Program, variant: Variant) -> Checking {
    let probed = with_probes(&mut trial.store, source);
    let typed = accepted(translate(&mut trial.store, probed, variant), variant)?;
    let bare = translate(&mut trial.store, forget_types(source), variant)?;
    let (typed, bare) = (in_family(&*typed)?, in_family(&*bare)?);
    let (derivations, terms) = (probed_bodies(typed), Vec::from_iter(bodies(bare)));
    keeps_definitions(source, &[derivations.len(), terms.len()], variant)?;
    trial.each_term(source, |trial, rank, _| {
        let ((expected, derivation), term) = (derivations[rank], terms[rank]);
        if typed.stage.has(Feature::Types) {
            has_type(trial, typed, derivation, expected, variant)?;
        }
        if Key::of(&trial.store, &typed.nodes, derivation)
            != Key::of(&trial.store, &bare.nodes, term)
        {
            return Err(Counterexample::new(format!(
                "{variant} gives a term that depends on types"
            ))
            .showing("with them", trial.show(&typed.nodes, derivation))
            .showing("without them", trial.show(&bare.nodes, term))
            .into());
        }
        trial.count(1);
        Ok(())
    })
}

/// A pass from one of the thesis's systems. There a term is its own derivation, so no bare term
/// says what its image should be: the laws of inclusion and reification see to that.
fn out_of_system(trial: &mut Trial, source: &Explicit, variant: Variant) -> Checking {
    let probed = Box::new(Candidate(explicit_with_probes(&mut trial.store, &source.checked)));
    let probed = probed.check(&mut trial.store, "the typing law")?;
    let image = variant.pass.apply(&mut trial.store, &*probed, &variant.options);
    let image = accepted(image, variant)?;
    let typed = match explicit(&*image) {
        Some(image) => &image.shown,
        None => in_family(&*image)?,
    };
    let derivations = probed_bodies(typed);
    keeps_definitions(&source.shown, &[derivations.len(), bodies(typed).count()], variant)?;
    trial.each_term(&source.shown, |trial, rank, _| {
        let (expected, derivation) = derivations[rank];
        has_type(trial, typed, derivation, expected, variant)?;
        trial.count(1);
        Ok(())
    })
}

/// An image, unless the pass refuses a program that it should take.
fn accepted<T>(image: Result<T, Diagnostic>, variant: Variant) -> Checking<T> {
    match image {
        Err(refusal)
            if refusal.cause == Cause::Program && !PARTIAL.contains(&variant.pass.name) =>
        {
            let failure = Counterexample::new(format!("{variant} refuses a valid derivation"));
            Err(failure.showing("it says", refusal.message).into())
        }
        image => Ok(image?),
    }
}

fn keeps_definitions(source: &Program, counts: &[usize], variant: Variant) -> Checking {
    let needed = bodies(source).count();
    if counts.iter().any(|&count| count != needed) {
        return Err(Counterexample::new(format!("{variant} adds or loses a definition")).into());
    }
    Ok(())
}

fn has_type(
    trial: &mut Trial,
    image: &Program,
    derivation: Term,
    expected: Type,
    variant: Variant,
) -> Checking {
    if image.typing == Typing::Bare {
        return Err(Counterexample::new(format!("{variant} loses the derivations")).into());
    }
    let found = image.nodes[derivation].ty;
    let is_right = trial.store.equal(found, expected);
    trial.store.within_limits()?;
    if is_right {
        return Ok(());
    }
    let mut quoter = Quoter::new(&mut trial.store, &image.nodes);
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

/// As [`with_probes`].
fn explicit_with_probes(store: &mut Store, program: &thesis::Program) -> thesis::Program {
    use thesis::Statement::{Assume, Define};
    let naming = store.generated("probe");
    let declarations = program.declarations.iter().flat_map(|&(statement, span)| {
        let probe = match statement {
            Define(_, ty, _) => Some((Assume(store.variable(naming), ty), span)),
            _ => None,
        };
        probe.into_iter().chain([(statement, span)])
    });
    thesis::Program { declarations: declarations.collect(), ..program.clone() }
}

/// Each term, with the type of the probe above it.
fn probed_bodies(program: &Program) -> Vec<(Type, Term)> {
    let probed = program.declarations.windows(2).filter_map(|pair| match pair[0].statement {
        Statement::Assume(_, ty) => Some((ty, pair[1].statement.body()?)),
        _ => None,
    });
    probed.collect()
}
