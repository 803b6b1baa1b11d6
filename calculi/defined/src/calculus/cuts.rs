//! Smaller programs, for shrinking a counterexample.

use crate::grammar::Form;
use crate::program::{Item, Loader, Program, Statement};
use crate::term::Term;
use kit::calculus::{Cut, Shrink};
use kit::source::Typing;
use std::sync::Arc;

impl Shrink for Program {
    /// Each definition by itself. Then a closed part for the whole, a part for what is around it, and a constant for a part.
    fn cuts(&self, _: Typing, try_one: &mut dyn FnMut(Cut) -> bool) {
        let (grammar, mut heap) = (self.definition.grammar, self.heap.clone());
        let Some(sort) = grammar.term else { return };
        // Declarations that cannot be put in place stay, and only the last term shrinks.
        let is_own = |it: &Item| matches!(it.statement, Statement::Own(_));
        let stays = grammar.defined.is_some() || self.own().iter().any(is_own);
        let last = self.own().iter().rposition(|it| it.term().is_some()).unwrap_or(0);
        let kept = self.hidden + if stays { last } else { 0 };
        let terms = self.items[kept..].iter().rev().filter_map(|it| it.term());
        let size = terms.clone().map(|it| heap.size(it)).sum();
        let mut attempt = |heap: &crate::term::Heap, term: Term| {
            let mut loader = Loader::resume(self, kept, heap.clone());
            let is_right = heap.size(term) < size
                && loader.engine.heap.is_closed(term)
                && loader.add_term(term, None).is_ok();
            let program = is_right
                .then(|| Arc::new(Program { is_random: self.is_random, ..loader.finish() }) as _);
            try_one(Cut { cost: heap.footprint() / 16, program })
        };
        let mut unfolded =
            |it| Program::unfolded(&self.items, &mut heap, it, &mut Default::default());
        let terms = Vec::from_iter(terms.take(100).map(|it| if stays { it } else { unfolded(it) }));
        if terms.len() > 1 && terms.iter().any(|&it| attempt(&heap, it)) {
            return;
        }
        let leaves = grammar.nodes(sort).filter(|&it| {
            grammar[it].operands.is_empty() && grammar[it].in_programs && !grammar[it].is_short
        });
        let mut constants = Vec::from_iter(leaves.map(|it| heap.node(it, &[])).take(4));
        if grammar.has(sort, Form::INTEGER) && !grammar[sort].has_numerals {
            constants.extend([0, 1].map(|it| heap.integer(it)));
        }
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
