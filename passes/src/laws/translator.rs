//! A pass on single terms, such as the reducts of a program.

use super::bare::{Counterparts, Move, alone, forget_types};
use super::*;
use fcc::kernel;
use kit::diagnostic::{Cause, Diagnostic};

/// What a pass, its checks and the moves cost for each node, where a step costs one.
const COST: usize = 6;

pub struct Translator<'a> {
    pub variant: Variant<'a>,
    source: Stage,
    /// Holds the images of the definitions, and of the terms.
    pub target: Reducer,
}

impl<'a> Translator<'a> {
    /// Types are forgotten first, so split-kinds has no coercion to refuse.
    pub fn new(trial: &mut Trial, program: &Program, variant: Variant<'a>) -> Checking<Self> {
        let image = translate(&mut trial.store, forget_types(program), variant)?;
        let target = trial.reducer(in_family(&*image)?, Guards::Respected);
        Ok(Translator { variant, source: program.stage, target })
    }

    /// The image of one of a reducer's terms.
    ///
    /// The pass runs in a store of its own. The kernel takes time in proportion to the number of
    /// variables in the store, and reduction makes a great many.
    pub fn image(&mut self, trial: &mut Trial, reducer: &Reducer, term: Term) -> Checking<Term> {
        let mut scratch = Store::new();
        let mut there = Move::new(&trial.store, &mut scratch, Counterparts::default());
        let ((nodes, moved), way_back) = (there.term(reducer.nodes(), term), there.way_back());
        let program = alone(&scratch, self.source, nodes, moved);

        let image = translate(&mut scratch, program, self.variant)?;
        trial.spend(COST * reducer.size(term).max(image.size()));
        let image = in_family(&*image)?;
        let lost = || Counterexample::new(format!("{} loses a term", self.variant));
        let moved = image.bare_term().ok_or_else(lost)?;

        let (nodes, term) =
            Move::new(&scratch, &mut trial.store, way_back).term(&image.nodes, moved);
        Ok(self.target.import(&mut trial.store, &nodes, term))
    }
}

/// Checks a program that a law has made, and runs a pass on it.
pub fn translate(
    store: &mut Store,
    program: Program,
    variant: Variant,
) -> Result<Box<dyn Artifact>, Diagnostic> {
    let input = kernel::check(store, program);
    store.within_limits()?;
    let input = input.map_err(|refusals| {
        let message = format!("the kernel refuses what {variant} was to be tested on");
        Diagnostic::new(Cause::Bug, message).note(format!("{:?}", refusals[0].violation))
    })?;
    variant.pass.apply(store, &input, &variant.options)
}
