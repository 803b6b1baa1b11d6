//! Copying terms out of their garbage.

use super::*;

impl Heap {
    /// Frees every node that is not part of these terms, and moves them. `spare` lends its memory.
    pub fn collect<'t>(&mut self, roots: impl Iterator<Item = &'t mut Term>, spare: &mut Vec<u32>) {
        self.trail.clear();
        spare.clear();
        self.evacuate(Term::HOLE, spare);
        roots.for_each(|root| *root = self.evacuate(*root, spare));
        let mut globals = std::mem::take(&mut self.globals);
        // Where no rule reads the definitions, they were put in place before the run.
        if self.grammar.defined.is_none() {
            globals.definitions = Default::default();
        }
        let definitions = Arc::make_mut(&mut globals.definitions).as_flattened_mut();
        let tables = globals.tables.iter_mut().map(|it| &mut it.1);
        tables.chain(definitions).for_each(|root| *root = self.evacuate(*root, spare));
        self.globals = globals;
        std::mem::swap(&mut self.words, spare);
    }

    fn evacuate(&mut self, term: Term, to: &mut Vec<u32>) -> Term {
        let term = self.follow(term);
        let at = term.0 as usize;
        if self.words[at] & IS_MOVED == 0 {
            let arity = self.arity(term);
            for word in at + BODY..at + BODY + arity {
                self.words[word] = deep(|| self.evacuate(Term(self.words[word]), to)).0;
            }
            let (moved, length) = (to.len() as u32, BODY + if arity == 0 { 2 } else { arity });
            memory::reserve(to, length);
            to.extend_from_slice(&self.words[at..at + length]);
            self.words[at] |= IS_MOVED;
            self.words[at + 1] = moved;
        }
        Term(self.words[at + 1])
    }
}
