//! A pass on single terms, such as the reducts of a program.

use super::moving::{Counterparts, Move, alone};
use super::*;
use fcc::kernel::Checked;
use kit::calculus::Check;
use kit::diagnostic::Diagnostic;

/// What a pass, its checks and the moves cost for each node, where a step costs one.
const COST: usize = 6;

pub struct Translator<'a> {
    pub variant: &'a Variant<'a>,
    /// Holds the images of the definitions, and of the terms.
    pub target: Steps,
}

impl<'a> Translator<'a> {
    /// Types are forgotten first, so split-kinds has no coercion to refuse.
    pub fn new(store: &SharedStore, variant: &'a Variant) -> Checking<Self> {
        let image = translate(store, variant.input.tree.without_types(), variant)?;
        Ok(Translator { variant, target: image.stepper() })
    }

    /// The image of a reduct of the input.
    ///
    /// The pass runs in a store of its own. The kernel takes time in proportion to the number of
    /// variables in the store, and reduction makes a great many.
    pub fn image(&mut self, trial: &mut Trial, source: &Steps, term: Term) -> Checking<Term> {
        let mut scratch = Store::new();
        let ((nodes, moved), way_back) = source.store.with(|store| {
            let mut there = Move::new(store, &mut scratch, Counterparts::default());
            (there.term(source.reducer.nodes(), term), there.way_back())
        });
        let program = alone(&scratch, self.variant.input.tree.stage, nodes, moved);

        let image = translate(&SharedStore::new(scratch), program, self.variant)?;
        trial.spend(COST * source.size(term).max(image.tree.size()));
        let lost = || Counterexample::new(format!("{} loses a term", self.variant));
        let moved = image.tree.bare_term().ok_or_else(lost)?;

        let (nodes, term) = image.store.with(|scratch| {
            let nodes = &image.tree.nodes;
            source.store.with(|store| Move::new(scratch, store, way_back).term(nodes, moved))
        });
        Ok(self.target.import(&nodes, term))
    }
}

/// Checks a program that a law has made, and runs a pass on it.
pub fn translate(
    store: &SharedStore,
    program: Program,
    variant: &Variant,
) -> Result<Stored<Checked>, Diagnostic> {
    let stage = program.stage;
    variant.apply(&stage.check((store.clone(), program), "a law")?)
}
