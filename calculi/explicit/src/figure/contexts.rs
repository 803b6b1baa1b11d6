//! The contexts of a derivation, and how its lines are printed.

use crate::embed::Images;
use crate::tree::*;
use crate::{Checked, Conclusions};
use fcc::print::{Entity, Phrase, Phrases};
use fcc::syntax::{Derivations, Part, Proposition, Type, TypeNode, Variable};
use kit::diagnostic::Diagnostic;
use kit::figure::{Built, Context, Sketch, Sketcher};
use kit::notation::Formula;
use rustc_hash::FxHashSet;

/// A part of a claim or of an entry of Γ. It is printed once every fold is settled.
#[derive(Clone, Copy)]
pub(super) enum Piece {
    Text(&'static str),
    Name(Entity),
    Phrase(Phrase),
}

pub(super) type Line = Vec<Piece>;

pub(super) struct Tree<'a> {
    pub program: &'a Checked,
    pub conclusions: &'a Conclusions,
    pub erased: &'a Derivations,
    pub images: Images,
    /// Whether terms and coercions are written out, as in the rules of the second edition.
    pub is_explicit: bool,
    pub phrases: Phrases<'a>,
    pub sketch: Sketch<Line>,
}

pub(super) fn part(part: impl Into<Part>) -> Piece {
    Piece::Phrase(Phrase::Part(part.into()))
}

impl Tree<'_> {
    /// The abstract types above a position, and the names there that are used.
    pub fn declare(&mut self, position: usize, used: &FxHashSet<Variable>) -> Context {
        let above = self.program.declarations[..position].iter();
        above.fold(Context::default(), |context, &(statement, _)| match statement {
            Statement::Abstract(binder) => self.bind(context, binder),
            Statement::Assume(name, ty) | Statement::Define(Some(name), ty, _)
                if used.contains(&name) =>
            {
                self.assume(context, name, ty)
            }
            Statement::Abbreviation(name) => {
                self.phrases.bind(Entity::Abbreviation(name));
                context
            }
            _ => context,
        })
    }

    /// Builds under the Σ of a coercion.
    pub fn within<T>(
        &mut self,
        context: Context,
        coercion: Coercion,
        build: impl FnOnce(&mut Self, Context) -> T,
    ) -> T {
        let binders = &self.program.nodes.binders[self.program.nodes.environment(coercion)];
        self.scoped(|this| {
            let inside = binders.iter().fold(context, |context, &it| this.bind(context, it));
            build(this, inside)
        })
    }

    pub fn assuming(&mut self, context: Context, name: Variable, ty: Type, body: Term) -> Built {
        self.scoped(|this| {
            let inside = this.assume(context, name, ty);
            this.term(inside, body)
        })
    }

    fn assume(&mut self, context: Context, name: Variable, ty: Type) -> Context {
        self.phrases.bind(Entity::Term(name));
        let entry = vec![Piece::Name(Entity::Term(name)), Piece::Text(" : "), part(ty)];
        self.sketch.extend(context, entry)
    }

    pub fn bind(&mut self, context: Context, binder: Binder) -> Context {
        self.phrases.bind(Entity::Type(binder.variable));
        let entry = self.entry(binder);
        self.sketch.extend(context, entry)
    }

    /// `α`, and then its bound or its constraint.
    pub fn entry(&mut self, Binder { variable, kind, .. }: Binder) -> Line {
        let store = self.phrases.store();
        let (name, itself) = (Piece::Name(Entity::Type(variable)), store.free(variable));
        match store.facts(kind, itself) {
            Proposition::TRUE => vec![name],
            constraint => vec![name, Piece::Text(", "), part(constraint)],
        }
    }

    /// A claim, and the written coercion or proof of it.
    pub fn justified(&self, mut claim: Line, reason: Option<Phrase>) -> Line {
        let reason = reason.filter(|_| self.is_explicit);
        claim.extend(reason.into_iter().flat_map(|it| [Piece::Text(" by "), Piece::Phrase(it)]));
        claim
    }

    pub fn view(&mut self, ty: Type) -> TypeNode {
        self.phrases.store().view(ty)
    }
}

impl Sketcher for Tree<'_> {
    type Line = Line;

    fn sketch(&mut self) -> &mut Sketch<Line> {
        &mut self.sketch
    }

    fn print(&mut self, line: &Line) -> Result<Formula, Diagnostic> {
        line.iter().try_fold(Formula::default(), |printed, &piece| match piece {
            Piece::Text(text) => Ok(printed + text),
            Piece::Name(entity) => Ok(printed + self.phrases.name(entity)),
            Piece::Phrase(phrase) => Ok(printed + self.phrases.line(phrase)?),
        })
    }

    fn fit(&mut self, line: &Line, room: usize) {
        let foldable = line.iter().filter_map(|&piece| match piece {
            Piece::Phrase(phrase) => Some(phrase),
            _ => None,
        });
        self.phrases.fit(&foldable.rev().take(8).collect::<Vec<_>>(), room);
    }

    fn legend(&mut self) -> Result<Vec<(Formula, Formula)>, Diagnostic> {
        self.phrases.legend()
    }

    fn scoped<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.phrases.depth();
        let built = build(self);
        self.phrases.release(depth);
        built
    }
}
