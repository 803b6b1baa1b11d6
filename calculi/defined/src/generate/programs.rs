//! A whole random program: a term that the checker accepts, after the samples.

use super::Generator;
use crate::engine::Engine;
use crate::grammar::SortId;
use crate::program::{Loader, Program};
use crate::term::Term;
use kit::choices::Choices;
use kit::diagnostic::{Cause, Diagnostic};
use kit::source::Typing;
use kit::stepping::Request;

/// How many tries a program gets.
const TRIES: u32 = 40;

/// For how many of those a term that runs on is passed over.
const PATIENCE: u32 = 2;

impl Loader {
    pub fn generate(mut self, choices: &mut Choices, size: u32) -> Result<Program, Diagnostic> {
        let (definition, tables) = (self.engine.definition, self.tables());
        // A calculus with no programs may still have laws, which make their own phrases.
        let Some(sort) = definition.grammar.term else { return Ok(self.finish()) };
        let rules = definition.roles.typing.filter(|_| self.typing == Typing::Derived);
        for rank in 0..TRIES {
            let size = (size >> (rank / 8)) as i32;
            let mut generator = Generator::new(&mut self.engine, choices, size);
            let (term, ty) = match (definition.roles.generator, rules) {
                (Some(judgment), _) => {
                    let inputs = generator.engine.inputs(judgment, &tables, &[]);
                    let outputs = generator.sample(judgment, &inputs, size).unwrap_or_default();
                    (outputs.first().copied(), outputs.get(1).copied())
                }
                (_, Some(typing)) => (generator.typed(typing, &tables, size, rank < 2), None),
                _ => (generator.phrase(sort, size), None),
            };
            let Some(term) = term.filter(|&it| self.engine.heap.is_closed(it)) else { continue };
            // Most recursion that chance writes never ends, and so settles few laws.
            if rank < PATIENCE && !self.engine.ends_soon(&tables, term) {
                continue;
            }
            if self.add_term(term, ty).is_ok() {
                return Ok(Program { is_random: true, ..self.finish() });
            }
        }
        Err(Diagnostic::limit(format!(
            "{TRIES} tries found no closed program that the rules of {} accept",
            definition.stage
        )))
    }
}

impl Engine {
    /// Whether a term comes to an end, or to an error, in a few steps.
    fn ends_soon(&mut self, tables: &[(SortId, Term)], term: Term) -> bool {
        let Some(reduction) = &self.definition.roles.reduction else { return true };
        let mut engine = Engine::new(self.definition, self.heap.clone(), self.declared.clone());
        let (inputs, request) = (
            engine.inputs(reduction.judgment, tables, &[term]),
            Request {
                fuel: Some(if self.definition.roles.generator.is_some() { 500 } else { 50 }),
                size: Some(2_000),
                ..Request::default()
            },
        );
        reduction.is_big_step
            || engine
                .normalize(reduction, inputs, &request)
                .err()
                .is_none_or(|it| it.cause != Cause::Limit)
    }
}
