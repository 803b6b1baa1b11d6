//! A program of a defined calculus: how it is read, checked and shown.

mod check;
mod explain;
mod resolve;
mod source;

pub use check::Loader;
pub use source::{Reader, Written};

use crate::engine::Engine;
use crate::grammar::{Form, JudgmentId, Notation, SortId};
use crate::print::Shown;
use crate::rules::Definition;
use crate::term::{Heap, Term, Terms};
use kit::diagnostic::{Diagnostic, Span};
use kit::notation::{Style, Types};
use kit::source::Typing;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Declarations that the rules accept, or that are at least well scoped if they are bare.
#[derive(Clone)]
pub struct Program {
    pub(crate) definition: &'static Definition,
    pub(crate) heap: Heap,
    /// Those of the prelude come first.
    pub(crate) items: Vec<Item>,
    /// How many of them the prelude has.
    pub(crate) hidden: usize,
    /// The type of each, with unknowns for what it is generic in.
    pub(crate) types: Arc<Vec<Term>>,
    pub(crate) typing: Typing,
    /// What was asked for, which its images get even if its own calculus has no types.
    pub(crate) asked: Typing,
    /// Whether it was generated, so that nobody waits for its result.
    pub(crate) is_random: bool,
}

#[derive(Clone)]
pub struct Item {
    /// A declared name.
    pub name: Option<Term>,
    pub statement: Statement,
    pub span: Span,
    /// The environments that the declarations above it have built.
    pub tables: Tables,
}

#[derive(Clone, Copy)]
pub enum Statement {
    /// With its type, if that is written or inferred.
    Term(Term, Option<Term>),
    Type(Term),
    Own(Term),
}

pub type Tables = Arc<[(SortId, Term)]>;

impl Item {
    pub fn term(&self) -> Option<Term> {
        if let Statement::Term(term, _) = self.statement { Some(term) } else { None }
    }
}

impl Engine {
    /// The inputs of a judgment: some phrases in order, and for each environment its table.
    pub fn inputs(
        &mut self,
        judgment: JudgmentId,
        tables: &[(SortId, Term)],
        phrases: &[Term],
    ) -> Terms {
        let (definition, mut phrases) = (self.definition, phrases.iter().copied());
        let inputs = definition[judgment].inputs.iter().map(|&sort| {
            match definition.grammar.is_environment(sort) {
                true => tables
                    .iter()
                    .find(|it| it.0 == sort)
                    .map_or_else(|| self.heap.empty(sort), |it| it.1),
                false => phrases.next().unwrap_or(Term::HOLE),
            }
        });
        inputs.collect()
    }
}

impl Program {
    /// The declarations that its sources hold.
    pub(crate) fn own(&self) -> &[Item] {
        &self.items[self.hidden..]
    }

    pub(crate) fn engine(&self) -> Engine {
        Engine::new(self.definition, self.heap.clone(), self.types.clone())
    }

    /// A term with its body for each defined name. `bodies` keeps those for the next time.
    pub(crate) fn unfolded(
        items: &[Item],
        heap: &mut Heap,
        term: Term,
        bodies: &mut FxHashMap<usize, Term>,
    ) -> Term {
        heap.allowance = i64::MAX;
        // A type may share its parts, and holds a defined name only if types are terms.
        fn unfold(
            items: &[Item],
            heap: &mut Heap,
            term: Term,
            bodies: &mut FxHashMap<usize, Term>,
            seen: &mut FxHashMap<Term, Term>,
        ) -> Term {
            if heap.form(term) != Form::DECLARED {
                let known = seen.get(&term).copied();
                let image = known.unwrap_or_else(|| {
                    heap.map(term, |heap, _, part| unfold(items, heap, part, bodies, seen))
                });
                seen.extend((heap.size(term) > 32).then_some((term, image)));
                return image;
            }
            let position = heap.identity(term) as usize;
            let body = bodies.get(&position).copied();
            let body = body.unwrap_or_else(|| {
                kit::deep(|| {
                    unfold(items, heap, items[position].term().unwrap_or(Term::HOLE), bodies, seen)
                })
            });
            *bodies.entry(position).or_insert(body)
        }
        unfold(items, heap, term, bodies, &mut FxHashMap::default())
    }

    /// Shows some of its own declarations. An abbreviation stays folded where it was written.
    pub(crate) fn show(
        &self,
        positions: std::ops::Range<usize>,
        style: Style,
        visit: &mut dyn FnMut(&Shown) -> Result<(), Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let (grammar, mut heap, mut folds) =
            (self.definition.grammar, self.heap.clone(), FxHashMap::default());
        let has_types = style.types != Types::None && self.typing == Typing::Derived;
        for (position, item) in self.items[..self.hidden + positions.end].iter().enumerate() {
            if position >= self.hidden + positions.start {
                let (notation, parts) = match (item.name, item.statement) {
                    (Some(name), Statement::Term(term, ty)) => {
                        (Notation::Define, vec![Some(name), ty.filter(|_| has_types), Some(term)])
                    }
                    (None, Statement::Term(term, ty)) => (
                        Notation::Bare,
                        vec![
                            Some(term),
                            ty.filter(|_| {
                                has_types && grammar.declaration(Notation::Bare, 2).is_some()
                            }),
                        ],
                    ),
                    (name, Statement::Type(ty)) => (Notation::Abbreviate, vec![name, Some(ty)]),
                    (_, Statement::Own(phrase)) => (Notation::Own, vec![Some(phrase)]),
                };
                heap.allowance = crate::limits::PRINTED as i64;
                let parts = Terms::from_iter(
                    parts.into_iter().flatten().map(|it| folded(&mut heap, it, &folds)),
                );
                let form = grammar.declaration(notation, parts.len()).unwrap_or(Form::TUPLE);
                visit(
                    &Shown::node(self.definition, &mut heap, form, &parts, style)
                        .map_err(|it| it.at(item.span))?,
                )?;
            }
            if let (Some(name), Statement::Type(ty)) = (item.name, item.statement) {
                folds.entry(ty).or_insert(name);
            }
        }
        Ok(())
    }
}

fn folded(heap: &mut Heap, term: Term, folds: &FxHashMap<Term, Term>) -> Term {
    match folds.get(&term) {
        Some(&name) => name,
        None if folds.is_empty() || heap.is_spent() => term,
        None => heap.map(term, |heap, _, part| folded(heap, part, folds)),
    }
}
