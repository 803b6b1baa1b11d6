//! Lemmas 2, 9, 12, 19 and 24: a pass maps a derivation of `a : τ` to one of `⟦a⟧ : ⟦τ⟧`.
//!
//! That the kernel accepts the output is not enough, since it would accept `() : Unit` for any
//! input. So `⟦τ⟧` is read off the image of `assume x : τ`, and `⟦a⟧` off that of the bare term.

use super::bare::forget_types;
use super::translator::translate;
use super::*;
use fthc_calculi::diagnostic::Cause;
use fthc_calculi::print::Quoter;
use fthc_calculi::reduce::Key;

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
            trial.attempt(|trial| across(trial, program, variant))?;
        }
        Ok(())
    }
}

fn across(trial: &mut Trial, program: &Subject, variant: Variant) -> Checking {
    let Some(source) = checked(&**program).filter(|_| Family::stage(variant.pass.target).is_some())
    else {
        // Of a calculus with a tree of its own, only the verdict of its checker is known here.
        let image = trial.image(program, variant)?;
        trial.count(image.declarations());
        return Ok(());
    };
    let probed = with_probes(&mut trial.store, source);
    let typed = match translate(&mut trial.store, probed, variant) {
        Err(refusal) if refusal.cause == Cause::Program && variant.pass.name != "split-kinds" => {
            let failure = Counterexample::new(format!("{variant} refuses a valid derivation"));
            return Err(failure.showing("it says", refusal.message).into());
        }
        image => image?,
    };
    let bare = translate(&mut trial.store, forget_types(source), variant)?;
    let (typed, bare) = (in_family(&*typed)?, in_family(&*bare)?);
    let (derivations, terms) = (probed_bodies(typed), Vec::from_iter(bodies(bare)));
    let has_types = typed.stage.has(Feature::Types);
    if [derivations.len(), terms.len()] != [bodies(source).count(); 2] {
        return Err(Counterexample::new(format!("{variant} adds or loses a definition")).into());
    }
    if has_types && typed.typing == Typing::Bare {
        return Err(Counterexample::new(format!("{variant} loses the derivations")).into());
    }
    trial.each_term(source, |trial, rank, _| {
        let ((expected, derivation), term) = (derivations[rank], terms[rank]);
        let found = typed.nodes[derivation].ty;
        let is_right = !has_types || trial.store.equal(found, expected);
        trial.store.within_limits()?;
        if !is_right {
            let mut quoter = Quoter::new(&mut trial.store, &typed.nodes);
            return Err(Counterexample::new(format!("{variant} derives the wrong type"))
                .showing("the image has the type", quoter.part(found))
                .showing("the image of the type is", quoter.part(expected))
                .into());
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
fn probed_bodies(program: &Program) -> Vec<(Type, Term)> {
    let probed = program.declarations.windows(2).filter_map(|pair| match pair[0].statement {
        Statement::Assume(_, ty) => Some((ty, pair[1].statement.body()?)),
        _ => None,
    });
    probed.collect()
}
