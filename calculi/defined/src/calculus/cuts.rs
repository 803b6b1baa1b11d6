//! Smaller programs, for shrinking a counterexample.

use crate::program::{Loader, Program};
use crate::term::Term;
use kit::calculus::{Cut, Shrink};
use kit::source::Typing;
use std::sync::Arc;

impl Shrink for Program {
    /// Each definition by itself. Then a closed part for the whole, a part for what is around it, and a constant for a part.
    fn cuts(&self, _: Typing, try_one: &mut dyn FnMut(Cut) -> bool) {
        let (grammar, mut heap) = (self.definition.grammar, self.heap.clone());
        let (Some(sort), Ok(empty)) = (grammar.term, Loader::new(self.definition, self.asked))
        else {
            return;
        };
        let size = kit::calculus::Program::size(self);
        let mut attempt = |heap: &crate::term::Heap, term: Term| {
            let mut loader = empty.with_heap(heap.clone());
            let is_right = heap.size(term) < size
                && loader.engine.heap.is_closed(term)
                && loader.add_term(term, None).is_ok();
            let program = is_right
                .then(|| Arc::new(Program { is_random: self.is_random, ..loader.finish() }) as _);
            try_one(Cut { cost: heap.footprint() / 16, program })
        };
        let terms = self.own().iter().rev().filter_map(|it| it.term());
        let terms = Vec::from_iter(
            terms
                .map(|it| Program::unfolded(&self.items, &mut heap, it, &mut Default::default()))
                .take(100),
        );
        if terms.len() > 1 && terms.iter().any(|&it| attempt(&heap, it)) {
            return;
        }
        let leaves = grammar.nodes(sort).filter(|&it| {
            grammar[it].operands.is_empty() && grammar[it].in_programs && !grammar[it].is_short
        });
        let mut constants = Vec::from_iter(leaves.map(|it| heap.node(it, &[])).take(4));
        constants.extend(
            grammar
                .has(sort, crate::grammar::Form::INTEGER)
                .then(|| [0, 1].map(|it| heap.integer(it)))
                .into_iter()
                .flatten(),
        );
        let mut pending =
            std::collections::VecDeque::from_iter(terms.first().map(|&it| (Term::HOLE, it)));
        while let Some((context, term)) = pending.pop_front() {
            let parts = heap.parts(term);
            if grammar.has(sort, heap.form(term)) && !parts.is_empty() {
                let inner = parts
                    .iter()
                    .flat_map(|&it| [it].into_iter().chain(heap.parts(it)))
                    .filter(|&it| grammar.has(sort, heap.form(it)));
                for smaller in Vec::from_iter(inner.chain(constants.iter().copied())) {
                    let whole = heap.plug(context, smaller);
                    if attempt(&heap, whole) {
                        return;
                    }
                }
                if context != Term::HOLE && attempt(&heap, term) {
                    return;
                }
            }
            pending.extend(
                parts.iter().enumerate().map(|(at, &it)| (heap.frame(context, term, at), it)),
            );
        }
    }
}
