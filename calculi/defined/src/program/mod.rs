//! A program of a defined calculus: how it is read, checked and shown.

mod check;
mod explain;
mod load;
mod resolve;
mod scope;
mod source;
pub mod survey;

pub use load::Loader;
pub use source::{Reader, Written};

use crate::engine::Engine;
use crate::grammar::{Form, JudgmentId, Notation, SortId};
use crate::print::Shown;
use crate::rules::{Built, Definition};
use crate::term::{Heap, Term, Terms};
use kit::diagnostic::{Diagnostic, Span};
use kit::notation::{Style, Types};
use kit::source::Typing;
use rustc_hash::{FxHashMap, FxHashSet};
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
    /// The names that its own declarations declare.
    pub(crate) constants: Vec<Term>,
}

#[derive(Clone)]
pub struct Item {
    /// A declared name.
    pub name: Option<Term>,
    /// For a declaration of the calculus's own, the first name that it introduces.
    pub introduced: Option<Term>,
    pub statement: Statement,
    /// Whether its type is written.
    pub is_signed: bool,
    pub span: Span,
    /// The environments that the declarations up to it have built.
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
    /// The global ones are then those that rules read.
    pub fn inputs(
        &mut self,
        judgment: JudgmentId,
        tables: &[(SortId, Term)],
        phrases: &[Term],
    ) -> Terms {
        let (definition, mut phrases) = (self.definition, phrases.iter().copied());
        self.heap.set_tables(tables);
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

    /// What a function that a role names makes of a term. With no function, the term itself.
    pub fn call(&mut self, function: Option<JudgmentId>, term: Term) -> Built {
        let Some(function) = function else { return Ok(term) };
        let answer = self.query(function, &[term], false)?.answers.pop();
        answer.map(|it| it.outputs[0]).ok_or_else(|| {
            let rule = &self.definition[function].rules[0];
            Diagnostic::error(format!("`{}` is not defined of this term", rule.name))
                .at(rule.span)
                .into()
        })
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

    /// The constants of the classes that nothing binds, each once.
    pub(crate) fn labels(&self) -> Vec<Term> {
        let (heap, mut seen, mut labels) =
            (&self.heap, FxHashSet::default(), indexmap::IndexMap::new());
        let mut pending =
            Vec::from_iter(self.items.iter().filter_map(Item::term).chain(self.constants.clone()));
        while let Some(term) = pending.pop() {
            let form = heap.form(term);
            if heap.is_name(term) && form != Form::DECLARED && !heap.grammar.is_bound(form) {
                labels.insert((form, heap.identity(term)), term);
            }
            pending.extend(heap.parts(term).into_iter().filter(|&it| seen.insert(it)));
        }
        labels.into_values().collect()
    }

    /// New spellings for the variables that are declared beside the terms, and share a spelling with one.
    pub(crate) fn clashes(&self, heap: &mut Heap) -> Vec<((Form, u32), kit::names::Name)> {
        let grammar = self.definition.grammar;
        let is_among = |sort: Option<SortId>, it| {
            sort.is_some_and(|sort| grammar.has(sort, self.heap.form(it)))
        };
        let defined = self.items.iter().filter(|it| it.term().is_some()).filter_map(|it| it.name);
        let terms = self.constants.iter().copied().filter(|&it| is_among(grammar.term, it));
        let taken = FxHashSet::from_iter(defined.chain(terms).map(|it| heap.spelling(it)));
        let mut aliases = Vec::new();
        for &name in self.constants.iter().filter(|&&it| grammar.is_bound(self.heap.form(it))) {
            if taken.contains(&heap.spelling(name))
                && !is_among(grammar.term, name)
                && !is_among(grammar.ty, name)
            {
                let mut word = heap.names[heap.spelling(name)].to_string();
                while heap.names.find(&word).is_some() {
                    word.push('\'');
                }
                aliases.push(((heap.form(name), heap.identity(name)), heap.intern(&word)));
            }
        }
        aliases
    }

    /// A term with its body for each defined name, unless rules unfold those. `bodies` keeps those for the next time.
    pub(crate) fn unfolded(
        items: &[Item],
        heap: &mut Heap,
        term: Term,
        bodies: &mut FxHashMap<usize, Term>,
    ) -> Term {
        heap.allowance = i64::MAX;
        if heap.grammar.defined.is_some() {
            return term;
        }
        // A type may share its parts, and holds a defined name only if types are terms.
        fn unfold(
            items: &[Item],
            heap: &mut Heap,
            term: Term,
            bodies: &mut FxHashMap<usize, Term>,
            seen: &mut FxHashMap<Term, Term>,
        ) -> Term {
            let Some(position) = heap.position(term) else {
                let known = seen.get(&term).copied();
                let image = known.unwrap_or_else(|| {
                    heap.map(term, |heap, _, part| unfold(items, heap, part, bodies, seen))
                });
                seen.extend((heap.size(term) > 32).then_some((term, image)));
                return image;
            };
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
        let mut engine = self.engine();
        let (grammar, mut folds) = (self.definition.grammar, FxHashMap::default());
        let has_types = style.types != Types::None && self.typing == Typing::Derived;
        for (position, item) in self.items[..self.hidden + positions.end].iter().enumerate() {
            if position >= self.hidden + positions.start {
                let has_types = has_types && engine.can_sign(item);
                let heap = &mut engine.heap;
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
                    parts.into_iter().flatten().map(|it| folded(heap, it, &folds)),
                );
                let form = grammar.declaration(notation, parts.len()).unwrap_or(Form::TUPLE);
                visit(
                    &Shown::node(self.definition, heap, form, &parts, style)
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

impl Engine {
    /// Whether the type of a declaration would read back. One that is inferred need not be well-formed.
    fn can_sign(&mut self, item: &Item) -> bool {
        let (Some(judgment), Statement::Term(_, Some(ty)), false) =
            (self.definition.roles.formation, item.statement, item.is_signed)
        else {
            return true;
        };
        let inputs = self.inputs(judgment, &item.tables, &[ty]);
        self.heap.set_tables(&item.tables);
        !self.query(judgment, &inputs, false).is_ok_and(|it| it.answers.is_empty())
    }
}

fn folded(heap: &mut Heap, term: Term, folds: &FxHashMap<Term, Term>) -> Term {
    match folds.get(&term) {
        Some(&name) => name,
        None if folds.is_empty() || heap.is_spent() => term,
        None => heap.map(term, |heap, _, part| folded(heap, part, folds)),
    }
}
