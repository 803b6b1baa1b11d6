//! One term, reduced step by step under a strategy, in bounded time and memory.

use super::*;
use kit::deep;

/// How far reduction may go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    /// The number of steps.
    pub fuel: u64,
    /// The number of nodes in a term.
    pub size: usize,
}

impl Bounds {
    /// The defaults for the small-step evaluator.
    pub const STEPPED: Bounds = Bounds { fuel: limits::STEPPED_FUEL, size: limits::STEPPED_SIZE };

    /// The defaults for the fast one.
    pub const FAST: Bounds = Bounds { fuel: limits::FUEL, size: limits::SIZE };
}

/// A reduction in progress. It forgets the terms that it has been through.
pub struct Sequence {
    reducer: Reducer,
    term: Term,
    strategy: Strategy,
    random: fastrand::Rng,
    steps: u64,
    fuel: u64,
    /// How many of the reducer's nodes belong to definitions.
    permanent: usize,
}

impl Sequence {
    /// Starts at a term of the program.
    pub fn new(
        store: &mut Store,
        program: &Program,
        term: Term,
        guards: Guards,
        (strategy, seed): (Strategy, u64),
        Bounds { fuel, size }: Bounds,
    ) -> Self {
        let mut reducer = Reducer::new(store, program, guards);
        let permanent = reducer.sizes.len();
        let term = reducer.import(store, &program.nodes, term);
        reducer.size_limit = size;
        reducer.effort.set(fuel.max(limits::STEPPED_FUEL).saturating_mul(limits::EFFORT_PER_STEP));
        let random = fastrand::Rng::with_seed(seed);
        Sequence { reducer, term, strategy, random, steps: 0, fuel, permanent }
    }

    pub fn reducer(&self) -> &Reducer {
        &self.reducer
    }

    /// The current term. Its handle, and those within it, last until the next step.
    pub fn term(&self) -> Term {
        self.term
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// What the strategy does next.
    pub fn choose(&mut self, store: &Store) -> Next {
        self.reducer.next(store, self.term, self.strategy, &mut self.random)
    }

    /// Takes the step that was [chosen](Sequence::choose).
    pub fn advance(&mut self, store: &mut Store, redexes: &[Redex]) -> Result<(), Halt> {
        if self.steps == self.fuel {
            return Err(Halt::Fuel(self.fuel));
        }
        self.term = self.reducer.contract_all(store, self.term, redexes)?;
        self.steps += 1;
        if self.reducer.sizes.len() - self.permanent > 2 * self.reducer.size(self.term) + (1 << 14)
        {
            self.forget();
        }
        Ok(())
    }

    /// Takes every step that is left, and returns the error that it ends on, if any.
    pub fn finish(&mut self, store: &mut Store) -> Result<Option<Mismatch>, Halt> {
        loop {
            match self.choose(store) {
                Next::Step(redexes) => self.advance(store, &redexes)?,
                Next::Error(mismatch) => return Ok(Some(mismatch)),
                Next::Normal => return Ok(None),
            }
        }
    }

    /// Counts the printing of the current term as work done.
    pub(super) fn spend_on_printing(&self) {
        const PRINTING: u64 = 32;
        self.reducer.spend(PRINTING * self.reducer.size(self.term) as u64);
    }

    /// Frees the nodes of earlier terms.
    fn forget(&mut self) {
        let old = self.reducer.nodes.terms.split_off(self.permanent);
        self.reducer.sizes.truncate(self.permanent);
        self.term = self.restore(&old, self.term);
    }

    fn restore(&mut self, old: &[TermStep], term: Term) -> Term {
        let TermStep { node, span, .. } = old[term.index() - self.permanent];
        let node = deep(|| node.map(|_, child| self.restore(old, child)));
        self.reducer.build(node, span)
    }
}
