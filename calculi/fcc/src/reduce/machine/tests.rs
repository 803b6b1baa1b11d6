//! The machine against the small-step evaluator, on random programs.

use super::*;
use crate::generate;
use crate::print::{self, Style};
use kit::choices::Choices;

const BOUNDS: Bounds = Bounds { fuel: 300, size: 5_000 };

/// How a run ends, in a form that the two evaluators must agree on to the letter.
#[derive(Debug, PartialEq)]
enum Ending {
    Normal {
        text: String,
        size: usize,
        blocked: Blockage,
    },
    /// The places of the destructor and of the constructor.
    Error(Span, Span),
}

impl Ending {
    fn error(nodes: &Derivations, mismatch: Mismatch) -> Ending {
        Ending::Error(nodes[mismatch.destructor].span, nodes[mismatch.constructor].span)
    }
}

fn entry(program: &Program) -> Term {
    program.body(program.declarations.len() - 1)
}

/// Nothing, if it reaches a bound. Otherwise, with the number of steps.
fn stepped(store: &mut Store, program: &Program, strategy: Strategy) -> Option<(Ending, u64)> {
    let mut reducer = Reducer::new(store, program, Guards::Respected);
    let (mut term, mut steps) = (reducer.import(store, &program.nodes, entry(program)), 0);
    reducer.size_limit = BOUNDS.size;
    let error = loop {
        match reducer.next(store, term, strategy, &mut fastrand::Rng::with_seed(0)) {
            Next::Step(_) if steps == BOUNDS.fuel => return None,
            Next::Step(redexes) => term = reducer.contract(store, term, &redexes).ok()?,
            Next::Error(mismatch) => break Some(mismatch),
            Next::Normal => break None,
        }
        steps += 1;
    };
    let ending = match error {
        Some(mismatch) => Ending::error(reducer.nodes(), mismatch),
        None => Ending::Normal {
            text: print::term(store, reducer.nodes(), term, Style::default()).unwrap().into(),
            size: reducer.size(term),
            blocked: reducer.blockage(store, term),
        },
    };
    Some((ending, steps))
}

fn fast(store: &mut Store, program: &Program, settings: Settings) -> Ending {
    let code = Code::compile(program, entry(program));
    match attempt(store, code, settings) {
        Ok(normal) => {
            let (nodes, term) = normal.to_term(store);
            Ending::Normal {
                text: print::term(store, &nodes, term, Style::default()).unwrap().into(),
                size: normal.size(),
                blocked: normal.blockage(store).unwrap(),
            }
        }
        Err(Failure::Error(mismatch, nodes)) => Ending::error(&nodes, mismatch),
        Err(Failure::Halt(halt)) => panic!("{halt:?}, although single steps got to the end"),
    }
}

fn agree(generate: fn(&mut Store, Stage, &mut Choices, u32) -> Program, programs: u64) {
    let (mut reduced, mut blocked) = (0, 0);
    for (stage, seed) in Stage::ALL.into_iter().flat_map(|it| (0..programs).map(move |n| (it, n))) {
        let mut store = Store::new();
        let mut program = generate(&mut store, stage, &mut Choices::seeded(seed), 8 << (seed % 5));
        // Each node gets a place of its own, to tell errors apart by.
        for (step, start) in program.nodes.terms.iter_mut().zip(1..) {
            step.span = Span { start, end: start };
        }
        for (strategy, is_weak) in [(Strategy::Normal, false), (Strategy::Weak, true)] {
            let Some((expected, steps)) = stepped(&mut store, &program, strategy) else { continue };
            // Sharing never takes more steps. With no nursery, collections come all the time.
            for nursery in [0, 1 << 14] {
                let bounds = Bounds { fuel: steps, ..BOUNDS };
                let found = fast(
                    &mut store,
                    &program,
                    Settings { is_weak, bounds, nursery, interrupt: None },
                );
                let mut source = || print::program(&mut store, &program, Style::default()).unwrap();
                assert_eq!(found, expected, "{stage}, seed {seed}, {strategy:?}:\n{}", source());
            }
            if let Ending::Normal { blocked: Blockage { redexes, .. }, .. } = expected {
                reduced += u64::from(steps >= 2);
                blocked += u64::from(steps >= 1 && redexes > 0);
            }
        }
    }
    assert!(reduced > programs && blocked > programs / 10, "{reduced} reduced, {blocked} blocked");
}

#[test]
fn the_evaluators_agree_on_bare_terms() {
    agree(generate::bare, 2_000);
}

#[test]
fn the_evaluators_agree_on_well_typed_programs() {
    agree(generate::well_typed, 300);
}

#[test]
fn cells_and_frames_are_as_small_as_the_memory_limit_assumes() {
    assert!(size_of::<Cell>() <= 16 && size_of::<Frame>() <= 16 && size_of::<read::Task>() <= 16);
}
