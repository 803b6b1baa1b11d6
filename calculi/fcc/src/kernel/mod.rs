//! The trusted checker of derivations.
//!
//! It has one function for each rule, never searches, and depends on [`crate::syntax`] alone.
//! Each node records its conclusion, so a rule only compares that with its premises'.
//!
//! Two invariants stand in for the side conditions of the form "α is not free in τ": every
//! conclusion is well-formed in its context, and no variable is bound while it is in scope.

mod bare;
mod coercions;
mod context;
mod kinding;
mod propositions;
mod refusal;
mod terms;

pub use refusal::{Refusal, Violation};

use crate::syntax::*;
use context::{Context, Role};
use kit::diagnostic::Span;
use refusal::{Fault, require};
use std::ops::Deref;

/// A program that the kernel accepts. Only [`check`] makes one.
///
/// If it is [`Typing::Bare`], then it is well-scoped and uses only its stage's constructs.
#[derive(Clone, Debug)]
pub struct Checked(Program);

impl Deref for Checked {
    type Target = Program;
    fn deref(&self) -> &Program {
        &self.0
    }
}

/// Checks a program, or says why not for each declaration that is wrong.
pub fn check(store: &mut Store, program: Program) -> Result<Checked, Vec<Refusal>> {
    let mut kernel = Kernel {
        store,
        nodes: &program.nodes,
        stage: program.stage,
        context: Context::default(),
        formed: kinding::Formed::default(),
        families: Bodies::default(),
        span: Span::NOWHERE,
    };
    let mut refusals = Vec::new();
    for (position, declaration) in program.declarations.iter().enumerate() {
        kernel.span = declaration.span;
        let verdict = match program.typing {
            Typing::Derived => kernel.declaration(declaration.statement),
            Typing::Bare => kernel.bare_declaration(declaration.statement),
        };
        let verdict = verdict.and(require(!kernel.store.is_exhausted(), Violation::Exhausted));
        if let Err(Fault { rule, violation }) = verdict {
            refusals.push(Refusal { declaration: position, span: kernel.span, rule, violation });
        }
    }
    if refusals.is_empty() { Ok(Checked(program)) } else { Err(refusals) }
}

type Verdict<T = ()> = Result<T, Fault>;

struct Kernel<'a> {
    store: &'a mut Store,
    nodes: &'a Derivations,
    stage: Stage,
    context: Context,
    formed: kinding::Formed,
    families: Bodies,
    /// The innermost term being checked.
    span: Span,
}

impl Kernel<'_> {
    /// Checks a declaration. Its name is bound even if it is wrong, to spare those below.
    fn declaration(&mut self, statement: Statement) -> Verdict {
        require(self.stage.has(Feature::Types), Violation::Foreign)?;
        match statement {
            Statement::Abbreviation(abbreviation) => self.declare_abbreviation(abbreviation),
            Statement::Abstract(Binding { variable, kind, inhabited }) => {
                let verdict = self.inhabited(kind, inhabited);
                verdict.and(self.bind_type(variable, kind))
            }
            Statement::Families(_, group) => self.declare_families(&self.nodes.members[group]),
            Statement::Assume(variable, ty) => {
                self.has_kind_star(ty).and(self.context.bind_variable(variable, ty))
            }
            Statement::Lemma(name, proof) => {
                let statement = self.nodes[proof].proposition;
                self.proof(proof).and(self.context.bind_hypothesis(name, statement, Role::Lemma))
            }
            Statement::Define(name, body) => {
                self.term(body).map(drop).and(self.context.bind_variable(name, self.nodes[body].ty))
            }
            Statement::Term(term) => self.term(term).map(drop),
        }
    }

    /// Runs `premise`, and then takes whatever it bound out of the context.
    fn scoped<T>(&mut self, premise: impl FnOnce(&mut Self) -> Verdict<T>) -> Verdict<T> {
        let mark = self.context.mark();
        let verdict = premise(self);
        self.context.restore(mark);
        verdict
    }

    fn same<S: Into<Part> + Copy>(&mut self, found: S, needed: S) -> Verdict {
        require(self.store.equal(found, needed), Violation::Mismatch(found.into(), needed.into()))
    }
}
