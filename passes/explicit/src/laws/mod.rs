//! The laws of the explicit systems (the thesis, §4.4, §4.5 and §5.4).

pub mod inclusion;
mod standard;
pub mod steps;
pub mod typing;

use explicit::{Explicit, Statement, System};
use fcc::kernel;
use fcc::syntax::{self, Store, Stored, Type};
use fcc_passes::laws::typing::show;
use kit::calculus::Check;
use kit::diagnostic::Diagnostic;
use manager::Variant;
use manager::claims::*;

/// What a pass out of a system can make: a program of another, or of F_cc.
pub trait Image {
    /// As it is printed.
    fn shown(&self) -> &syntax::Program;

    /// As a program of F_cc.
    fn embedded(&self, store: &mut Store) -> Result<syntax::Program, Diagnostic>;
}

impl Image for Explicit {
    fn shown(&self) -> &syntax::Program {
        &self.shown.tree
    }

    fn embedded(&self, store: &mut Store) -> Result<syntax::Program, Diagnostic> {
        explicit::embed(store, &self.checked.tree)
    }
}

impl Image for Stored<kernel::Checked> {
    fn shown(&self) -> &syntax::Program {
        &self.tree
    }

    fn embedded(&self, _: &mut Store) -> Result<syntax::Program, Diagnostic> {
        Ok(self.shown().clone())
    }
}

/// The terms of a program, with their types.
fn definitions(program: &explicit::Program) -> Vec<(explicit::Term, Type)> {
    let terms = program.declarations.iter().filter_map(|&(statement, _)| match statement {
        Statement::Define(_, ty, term) => Some((term, ty)),
        _ => None,
    });
    terms.collect()
}
