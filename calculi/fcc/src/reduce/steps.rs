//! The [`Reducer`] as the kit's trace loop and search of reducts drive it.

use super::*;
use crate::print::{self, Alphabet, Distiller, Style};
use crate::surface::Mark;
use indexmap::IndexSet;
use kit::deep;
use kit::diagnostic::Diagnostic;
use kit::notation::Medium;
use kit::stepping::{Blocker, Guarded, RuleName, Stepper};
use kit::syntax::Visitor;
use std::ops::Deref;
use std::sync::Arc;

pub struct Steps {
    pub store: SharedStore,
    pub reducer: Reducer,
    program: Arc<dyn Deref<Target = Program>>,
    /// How many of the reducer's nodes belong to definitions.
    permanent: usize,
}

impl Steps {
    pub fn new(program: &Stored<impl Deref<Target = Program> + 'static>, guards: Guards) -> Steps {
        let reducer = program.store.with(|store| Reducer::new(store, &program.tree, guards));
        let (store, permanent) = (program.store.clone(), reducer.sizes.len());
        Steps { store, reducer, program: program.tree.clone(), permanent }
    }

    /// A copy of a term that is in the scope of the program, ready to be reduced.
    pub fn import(&mut self, nodes: &Derivations, term: Term) -> Term {
        self.store.with(|store| self.reducer.import(store, nodes, term))
    }

    fn restore(&mut self, old: &[TermStep], term: Term) -> Term {
        let TermStep { node, span, .. } = old[term.index() - self.permanent];
        let node = deep(|| node.map(|_, child| self.restore(old, child)));
        self.reducer.build(node, span)
    }
}

impl Stepper for Steps {
    type Term = Term;
    type Redex = Redex;
    type Key = Key;

    fn term(&mut self, position: usize) -> Term {
        let program = self.program.clone();
        self.import(&program.nodes, program.body(position))
    }

    fn redexes(&self, term: Term, strategy: Strategy) -> Vec<Redex> {
        self.reducer.redexes(term, strategy)
    }

    fn contract(&mut self, term: Term, redexes: &[Redex]) -> Result<Term, Halt> {
        self.store.with(|store| self.reducer.contract(store, term, redexes))
    }

    fn rule(&self, Redex { rule, .. }: Redex, _: Alphabet) -> RuleName {
        RuleName { in_traces: rule.name().into(), in_figures: rule.name_in_figures().into() }
    }

    fn size(&self, term: Term) -> usize {
        self.reducer.size(term)
    }

    fn key(&mut self, term: Term) -> Result<Key, Diagnostic> {
        Ok(self.store.with(|store| self.reducer.key(store, term)))
    }

    /// Only LaTeX has a way to show blocked code.
    fn visit(
        &mut self,
        term: Term,
        marked: &[Redex],
        style: Style,
        visitor: Visitor,
    ) -> Result<(), Diagnostic> {
        let (reducer, mut marks) = (&self.reducer, Vec::new());
        if style.medium == Medium::Latex {
            marks.extend(reducer.blocked(term).into_iter().map(|it| (it, Mark::Blocked)));
            marks.extend(reducer.released(term).into_iter().map(|it| (it, Mark::Released)));
        }
        marks.extend(marked.iter().map(|redex| (redex.position, Mark::Redex)));
        self.store.with(|store| {
            let distiller = Distiller::new(store, reducer.nodes(), style.medium.alphabet());
            print::visit_term(distiller, Distiller::bare, term, &marks, visitor)
        })
    }

    fn visit_value(
        &mut self,
        term: Term,
        position: usize,
        style: Style,
        visitor: Visitor,
    ) -> Result<(), Diagnostic> {
        let Some(reader) = ValueReader::new(&self.program, position) else {
            return self.visit(term, &[], style, visitor);
        };
        self.store.with(|store| {
            let (nodes, term) = reader.by_constructors(store, self.reducer.nodes().clone(), term);
            let distiller = Distiller::new(store, &nodes, style.medium.alphabet());
            print::visit_term(distiller, Distiller::bare, term, &[], visitor)
        })
    }

    fn error(&self, term: Term) -> Option<Term> {
        let error = self.store.with(|store| self.reducer.error(store, term, Strategy::Normal));
        error.map(|mismatch| mismatch.destructor)
    }

    fn next(
        &mut self,
        term: Term,
        strategy: Strategy,
        random: &mut fastrand::Rng,
    ) -> Next<Redex, Diagnostic> {
        self.store.with(|store| match self.reducer.next(store, term, strategy, random) {
            Next::Step(redexes) => Next::Step(redexes),
            Next::Error(mismatch) => Next::Error(mismatch.explain(store, self.reducer.nodes())),
            Next::Normal => Next::Normal,
        })
    }

    fn blockage(&self, term: Term) -> Blockage {
        self.store.with(|store| self.reducer.blockage(store, term))
    }

    fn guarded(&self, term: Term, limit: usize) -> Guarded<Redex> {
        let mut places = IndexSet::new();
        let numbered = |(redex, guard): (_, Vec<Term>)| {
            (redex, Vec::from_iter(guard.into_iter().map(|it| places.insert_full(it).0)))
        };
        let redexes = self.reducer.guarded(term, limit).into_iter().map(numbered).collect();
        self.store.with(|store| {
            // Printing may rename a hypothesis, so the names are taken from a printed tree.
            let mut distiller = Distiller::new(store, self.reducer.nodes(), Alphabet::Unicode);
            distiller.restart(usize::MAX);
            distiller.bare(term);
            distiller.settled();
            let blocker = |position| {
                let (name, rule) = match self.reducer.assumed_by(position) {
                    Some(hypothesis) => (distiller.name_of(hypothesis), Reduction::Assume),
                    None => ("∂".into(), Reduction::Force),
                };
                Blocker { name, place: Redex { rule, position } }
            };
            Guarded { redexes, blockers: places.into_iter().map(blocker).collect() }
        })
    }

    /// The parts that lie under nothing but pairs and injections.
    fn components(&self, term: Term) -> Vec<Term> {
        let (mut components, mut pending) = (Vec::new(), vec![term]);
        while let Some(term) = pending.pop() {
            match self.reducer.node(term) {
                TermNode::Pair(left, right) => pending.extend([right, left]),
                TermNode::Inject(_, payload) => pending.push(payload),
                _ => components.push(term),
            }
        }
        components
    }

    /// Every fixed-point combinator applies a variable to itself, and so does `rec`.
    fn recurses(&self, term: Term) -> bool {
        let (reducer, mut pending, mut used) = (&self.reducer, vec![term], FxHashSet::default());
        while let Some(term) = pending.pop() {
            match reducer.node(term) {
                TermNode::Apply(_, function, argument)
                    if matches!(reducer.node(function), TermNode::Variable(_))
                        && reducer.node(function) == reducer.node(argument) =>
                {
                    return true;
                }
                TermNode::Variable(name) => {
                    pending.extend(reducer.definitions.get(&name).filter(|_| used.insert(name)))
                }
                node => pending.extend(node.children()),
            }
        }
        false
    }

    fn limit(&mut self, Bounds { fuel, size }: Bounds) {
        let effort = fuel.max(limits::STEPPED_FUEL).saturating_mul(limits::EFFORT_PER_STEP);
        self.reducer.effort.set(effort);
        self.reducer.size_limit = size;
    }

    fn pay_for_printing(&mut self, term: Term, _: usize) -> Result<(), Halt> {
        const PRINTING: u64 = 32;
        self.reducer.spend(PRINTING * self.size(term) as u64);
        Ok(())
    }

    fn keep_only(&mut self, term: Term) -> Term {
        if self.reducer.sizes.len() - self.permanent <= 2 * self.size(term) + (1 << 14) {
            return term;
        }
        let old = self.reducer.nodes.terms.split_off(self.permanent);
        self.reducer.sizes.truncate(self.permanent);
        self.restore(&old, term)
    }

    fn footprint(&self) -> usize {
        self.reducer.nodes.count()
    }
}
