//! The [`Reducer`] as the kit's trace loop and search of reducts drive it.

use super::*;
use crate::embed::literal;
use fcc::print::{self, Alphabet, Distiller, Style, Types};
use fcc::surface::Mark;
use fcc::syntax::{SharedStore, Stored};
use kit::stepping::{RuleName, Stepper};
use kit::syntax::Visitor;
use std::sync::Arc;

/// Each term goes with its type, which it is checked against whenever it is shown.
pub struct Steps {
    store: SharedStore,
    program: Arc<Checked>,
    reducer: Reducer,
    /// What has been spent on checking and printing.
    effort: usize,
}

impl Steps {
    pub fn new(Stored { store, tree, .. }: &Stored<Checked>) -> Steps {
        Steps {
            store: store.clone(),
            program: tree.clone(),
            reducer: Reducer::new(tree),
            effort: 0,
        }
    }
}

impl Stepper for Steps {
    type Term = (Term, Type);
    type Redex = Redex;
    type Key = String;

    const TYPES: Types = Types::Full;

    fn term(&mut self, position: usize) -> (Term, Type) {
        match self.program.declarations[position] {
            (Statement::Define(_, ty, term), _) => (term, ty),
            _ => unreachable!("only terms are run"),
        }
    }

    fn redexes(&self, (term, _): (Term, Type), strategy: Strategy) -> Vec<Redex> {
        self.store.with(|store| self.reducer.redexes(store, term, strategy))
    }

    fn contract(&mut self, (term, ty): (Term, Type), all: &[Redex]) -> Result<(Term, Type), Halt> {
        Ok((self.store.with(|store| self.reducer.step(store, term, all))?, ty))
    }

    /// The name comes after its class: `β RedApp`, `ι RedPoly`.
    fn rule(&self, Redex { rule, .. }: Redex, alphabet: Alphabet) -> RuleName {
        let [beta, iota] =
            if alphabet == Alphabet::Ascii { ["beta", "iota"] } else { ["β", "ι"] };
        RuleName::from(&*format!("{} {}", if rule.is_beta() { beta } else { iota }, rule.name()))
    }

    fn size(&self, (term, _): (Term, Type)) -> usize {
        self.reducer.nodes().erased_size(term)
    }

    /// A reader cannot tell apart two terms that print alike.
    fn key(&mut self, term: (Term, Type)) -> Result<String, Diagnostic> {
        self.formula(term, &[], Style { types: Types::Full, ..Style::default() }).map(String::from)
    }

    /// Coercions are shown unless the style has no types.
    fn visit(
        &mut self,
        (term, ty): (Term, Type),
        marked: &[Redex],
        style: Style,
        visitor: Visitor,
    ) -> Result<(), Diagnostic> {
        self.store.with(|store| {
            let conclusions = self.reducer.conclusions(store, ty, term)?;
            let (nodes, images) = literal(store, &self.reducer.context, &conclusions, term);
            let marks = Vec::from_iter(marked.iter().map(|it| (images[&it.position], Mark::Redex)));
            let form =
                if style.types == Types::None { Distiller::bare } else { Distiller::literal };
            let distiller = Distiller::new(store, &nodes, style.medium.alphabet());
            print::visit_term(distiller, form, images[&term], &marks, visitor)
        })
    }

    fn pay_for_printing(&mut self, _: (Term, Type), bytes: usize) -> Result<(), Halt> {
        self.effort += bytes + self.reducer.context.declarations.len();
        if self.effort > fcc::limits::NODES { Err(Halt::Effort) } else { Ok(()) }
    }
}
