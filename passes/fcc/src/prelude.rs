//! What every translation here is written with.

pub use crate::laws::simulation::Matching;
pub use crate::laws::{FccPass, boxing, errors, extrusion, simulation, typing};
pub use crate::traversal::{Translate, Translated, Translation};
pub use fcc::kernel::Checked;
pub use fcc::syntax::*;
pub use kit::diagnostic::Diagnostic;
pub use kit::figure::{Equation, Equations};
pub use kit::options::{Choice, Options};
pub use kit::stepping::Strategy;
pub use laws::results;
pub use rustc_hash::FxHashMap;

pub const STRUCTURAL: &str = "Every other case is structural.";

/// How `fth` becomes `ft`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Hiding {
    /// hide-normalize and hide-extrude: whatever could reduce still can.
    #[default]
    Extrude,
    /// hide-drop: hidden code is blocked again.
    Drop,
}

impl Choice for Hiding {
    const FLAG: &str = "hiding";
    const VALUES: &[(&str, Self)] = &[("extrude", Self::Extrude), ("drop", Self::Drop)];
}

/// A pass that reads no option.
pub fn between(
    name: &'static str,
    source: Stage,
    target: Stage,
    translate: fn(&mut Store, &Checked) -> Translated,
) -> FccPass {
    FccPass::new(name, source, target, move |input, _| input.translate(translate))
}

pub fn cases(cases: &[(&'static str, &'static str)]) -> Vec<Equation> {
    cases.iter().map(|&(left, right)| Equation::new(left, right)).collect()
}
