//! The thesis's other calculi as the manager sees them, and the passes out of them.

mod church;
mod equations;
mod explicit;
mod include;
mod pure;
mod reify;

pub use explicit::{Candidate, Explicit, Thesis};
pub use pure::Pure;

use crate::Family;
use crate::manager::{Artifact, Draft, Pass, StageId};
use ::explicit::{self as thesis, Checked, System};
use fcc::syntax::{Stage, Store};
use kit::diagnostic::{Cause, Diagnostic};
use std::any::Any;

/// The inclusions, reification and the Church encoding.
pub fn passes() -> Vec<Pass> {
    use System::*;
    let reification = pass("reify", Fiota, Thesis::id(F), |store, input| {
        reify::reify(store, input).map(Candidate)
    });
    vec![
        include(Stlc, F).summary("a simply typed term is one of System F"),
        include(F, Feta).summary("System F is F_η without η-expansion"),
        embed(Frec)
            .summary("fold and unfold become coercions")
            .defined_by(equations::embed_recursion),
        include(Feta, Fiota).summary("F_η is F_ι^p with polymorphism and η-expansion alone"),
        include(Xmlf, Fiota).summary("MLF is F_ι^p with lower bounds and ⊥ alone"),
        include(Fsub, Fiota)
            .summary("derive SubCongr from instantiation and abstraction")
            .defined_by(equations::without_congruence),
        embed(Fiota)
            .summary("a bound becomes a refined kind, which ⊤ or ⊥ inhabits")
            .defined_by(equations::embed_bounds),
        reification
            .summary("turn each coercion into the term that does its work")
            .defined_by(equations::reify)
            .only_last(),
        embed(Cml)
            .summary("a constraint becomes a refined kind, which its solution inhabits")
            .defined_by(equations::embed_constraints),
        pure::encoding()
            .summary("encode pairs, sums, unit and booleans as functions")
            .defined_by(equations::church_encode)
            .only_last(),
    ]
}

fn include(source: System, target: System) -> Pass {
    pass("include", source, Thesis::id(target), move |store, input| {
        Ok(Candidate(include::include(store, input, target)))
    })
    .defined_by(equations::identity)
}

fn embed(source: System) -> Pass {
    pass("embed", source, Family::id(Stage::Fcc), thesis::embed)
}

fn pass<Output: Draft + 'static>(
    name: &'static str,
    source: System,
    target: StageId,
    translate: impl Fn(&mut Store, &Checked) -> Result<Output, Diagnostic> + Send + Sync + 'static,
) -> Pass {
    Pass::new(name, Thesis::id(source), target, move |store, input, _| {
        Ok(Box::new(translate(store, &explicit(input).ok_or_else(|| foreign(name))?.checked)?))
    })
}

/// The explicit program that an artifact is, if it is one.
pub fn explicit(artifact: &dyn Artifact) -> Option<&Explicit> {
    (artifact as &dyn Any).downcast_ref()
}

fn foreign(pass: &str) -> Diagnostic {
    Diagnostic::new(Cause::Bug, format!("{pass} was given another calculus"))
}
