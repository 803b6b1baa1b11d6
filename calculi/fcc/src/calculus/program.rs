//! A checked program: how it is printed, run and drawn.

use crate::kernel::Checked;
use crate::print::{self, Distiller};
use crate::reduce::{Guards, Steps, ValueReader, normalize};
use crate::syntax::{Program, Stored, Typing};
use crate::{figure, limits};
use kit::calculus::{self, Declared, Derive, Shrink, Stage};
use kit::diagnostic::Diagnostic;
use kit::figure::{Derivation, Detail};
use kit::notation::Style;
use kit::stepping::*;
use kit::syntax::Visitor;
use std::ops::{Deref, Range};
use std::sync::Arc;

/// What serves any tree that has the form of a [`Program`], whoever checked it.
impl<T: Deref<Target = Program>> Stored<T> {
    pub fn declared(&self, position: usize) -> Declared {
        let statement = self.tree.declarations[position].statement;
        let name = self.store.with(|store| Some(store.names[statement.name(store)?].to_string()));
        Declared { name, has_term: statement.body().is_some() }
    }

    pub fn visit(
        &self,
        positions: Range<usize>,
        style: Style,
        visitor: Visitor,
    ) -> Result<(), Diagnostic> {
        self.store.with(|store| print::visit(store, &self.tree, positions, style, visitor))
    }
}

impl calculus::Program for Stored<Checked> {
    fn stage(&self) -> Stage {
        self.stage
    }

    fn apart(&self) -> Option<Arc<dyn calculus::Program>> {
        Some(Arc::new(self.fork()))
    }

    fn typing(&self) -> Typing {
        self.tree.typing
    }

    fn size(&self) -> usize {
        self.tree.size()
    }

    fn declarations(&self) -> usize {
        self.tree.declarations.len()
    }

    fn declared(&self, position: usize) -> Declared {
        Stored::declared(self, position)
    }

    fn visit(&self, range: Range<usize>, style: Style, visitor: Visitor) -> Result<(), Diagnostic> {
        Stored::visit(self, range, style, visitor)
    }

    fn reduction(&self) -> Option<&dyn Reduce> {
        Some(self)
    }

    fn derivations(&self) -> Option<&dyn Derive> {
        Some(self)
    }

    fn shrinking(&self) -> Option<&dyn Shrink> {
        Some(self)
    }
}

impl Derive for Stored<Checked> {
    fn derivation(&self, position: usize, detail: Detail) -> Result<Derivation, Diagnostic> {
        self.store.with(|store| figure::derivation(store, &self.tree, position, detail))
    }
}

impl<T: Deref<Target = Program> + 'static> Step for Stored<T> {
    type Stepper = Steps;

    fn stepper(&self) -> Steps {
        Steps::new(self, Guards::Respected)
    }

    fn normalize(&self, position: usize, request: &Request, observers: Observers) -> Evaluated {
        let (Strategy::Normal | Strategy::Weak, None) = (request.strategy, &observers.tracer)
        else {
            return trace(self.stepper(), position, request, observers);
        };
        let (term, bounds) = (self.tree.body(position), request.bounds(Bounds::FAST));
        let is_weak = request.strategy == Strategy::Weak;
        self.store.with(|store| {
            let normal = normalize(store, &self.tree, term, is_weak, bounds, request.interrupt)
                .map_err(|failure| failure.explain(store))?;
            let size = normal.size();
            if let Some(visitor) = observers.result {
                if size >= limits::PRINTED_NODES {
                    return Err(too_large_to_print(size).into());
                }
                let (mut nodes, mut term) = normal.to_term(store);
                if request.names_constructors
                    && let Some(reader) = ValueReader::new(&self.tree, position)
                {
                    (nodes, term) = reader.by_constructors(store, nodes, term);
                }
                let distiller = Distiller::new(store, &nodes, request.style.medium.alphabet());
                print::visit_term(distiller, Distiller::bare, term, &[], visitor)?;
            }
            let blocked = request.counts_blocked.then(|| normal.blockage(store)).flatten();
            Ok(Statistics { steps: normal.steps, size, blocked })
        })
    }
}

fn too_large_to_print(size: usize) -> Diagnostic {
    Diagnostic::limit(format!("the normal form has {size} nodes, which is too large to print"))
        .note(format!("the limit is {} nodes", limits::PRINTED_NODES))
        .note("`--quiet --stats` computes it without printing it")
}
