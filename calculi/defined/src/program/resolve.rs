//! A phrase as a term: each name is given what it stands for, and each short form is expanded.

use super::{Item, Statement};
use crate::engine::Engine;
use crate::grammar::*;
use crate::parse::{Head, Phrase, Tree};
use crate::rules::Built;
use crate::term::{Term, Terms};
use kit::diagnostic::{Diagnostic, Span};
use kit::names::Name;
use rustc_hash::FxHashMap;

/// What the names of a program stand for.
#[derive(Default)]
pub struct Scope {
    /// The innermost binder of each spelling and class, and the names of its own declarations.
    bound: FxHashMap<(Name, Form), Term>,
    /// The position of each `def`, and of each `type`.
    pub declared: FxHashMap<(Name, bool), usize>,
    /// Where each term was written, in the order of the terms.
    pub spans: Vec<(Term, Span)>,
}

/// What becomes of a variable that nothing binds.
#[derive(Clone, Copy, PartialEq)]
pub enum Freedom {
    Refused,
    Allowed,
    /// In a declaration of the calculus's own, one that has a place of its own is being declared.
    Declares,
    /// In a signature, the definition is generic in it.
    Generic,
}

pub struct Resolver<'a> {
    pub engine: &'a mut Engine,
    pub scope: &'a mut Scope,
    pub items: &'a [Item],
    pub tree: &'a Tree,
    pub freedom: Freedom,
    /// The variables that a signature is generic in.
    pub generic: Vec<Term>,
}

impl Scope {
    pub fn span(&self, term: Term) -> Option<Span> {
        self.spans.binary_search_by_key(&term, |it| it.0).ok().map(|it| self.spans[it].1)
    }
}

impl Resolver<'_> {
    /// `depth` binders are around it.
    pub fn term(&mut self, phrase: Phrase, sort: SortId, depth: u32) -> Built {
        let node = self.tree[phrase];
        let term = match node.head {
            Head::Integer(value) => self.engine.heap.integer(value),
            Head::Name(name) | Head::Variable(name, _) => self.name(name, sort, node.span)?,
            Head::Form(form) => kit::deep(|| self.node(form, phrase, depth))?,
        };
        if self.scope.spans.last().is_none_or(|last| last.0 < term) {
            kit::arena::push(&mut self.scope.spans, (term, node.span));
        }
        Ok(term)
    }

    fn node(&mut self, form: Form, phrase: Phrase, depth: u32) -> Built {
        let (grammar, phrases) = (self.engine.definition.grammar, self.tree.parts(phrase));
        let (production, mut parts) = (&grammar[form], Terms::from_elem(Term::HOLE, phrases.len()));
        let key = |tree: &Tree, at: usize| match (
            tree[phrases[at]].head,
            &grammar[production.operands[at]].kind,
        ) {
            (Head::Name(name), &Kind::Names { form, .. }) => (name, form),
            _ => (Name::WILDCARD, Form::WORD),
        };
        for (binding, identity) in production.bindings.iter().zip(depth + 1..) {
            let (name, class) = key(self.tree, binding.binder);
            parts[binding.binder] = self.engine.heap.name(class, identity, name);
        }
        for position in (0..phrases.len()).filter(|&it| !production.is_binder(it)) {
            let (mut saved, mut depth) = (smallvec::SmallVec::<[_; 2]>::new(), depth);
            for binding in production.bindings.iter().filter(|it| it.covers(position)) {
                let (key, name) = (key(self.tree, binding.binder), parts[binding.binder]);
                saved.push((key, self.scope.bound.insert(key, name)));
                depth = self.engine.heap.identity(name);
            }
            let part = self.term(phrases[position], production.operands[position], depth);
            for (key, old) in saved.into_iter().rev() {
                match old {
                    Some(name) => self.scope.bound.insert(key, name),
                    None => self.scope.bound.remove(&key),
                };
            }
            parts[position] = part?;
        }
        let (term, span) = (self.engine.heap.node(form, &parts), self.tree[phrase].span);
        let Some(expansion) = self.engine.definition.expansion.filter(|_| production.is_short)
        else {
            return Ok(term);
        };
        let outcome = self
            .engine
            .query(expansion, &[term], false)
            .map_err(|it| it.label(span, "in this short form"))?;
        let expanded = outcome.answers.first().map(|it| it.outputs[0]);
        expanded.ok_or_else(|| {
            Diagnostic::error("this short form has no expansion")
                .at(span)
                .label(production.span, "it is stated here")
                .into()
        })
    }

    fn name(&mut self, name: Name, sort: SortId, span: Span) -> Built {
        let (grammar, heap) = (self.engine.definition.grammar, &mut self.engine.heap);
        let is_capital =
            crate::parse::name(grammar, &heap.names[name]) == crate::parse::Terminal::Capital;
        let classes =
            || grammar.classes(sort).filter(move |&it| grammar.is_capital(it) == is_capital);
        let bound = classes().filter_map(|it| {
            self.scope.bound.get(&(name, it)).copied().filter(|_| name != Name::WILDCARD)
        });
        // Each occurrence is a node of its own, so that it has a place.
        if let Some(binder) = bound.max_by_key(|&it| heap.identity(it)) {
            return Ok(heap.name(heap.form(binder), heap.identity(binder), name));
        }
        let kinds =
            [(grammar.term, false), (grammar.ty, true)].into_iter().filter(|it| it.0 == Some(sort));
        if let Some(position) =
            kinds.filter_map(|it| self.scope.declared.get(&(name, it.1)).copied()).max()
        {
            return Ok(match self.items[position].statement {
                Statement::Type(ty) => ty,
                _ => heap.declared(position, name),
            });
        }
        let is_declaring = self.freedom == Freedom::Declares && grammar.is_names(sort);
        let term = match classes().min_by_key(|&it| grammar.is_bound(it)) {
            Some(class) if !grammar.is_bound(class) || self.freedom == Freedom::Allowed => {
                return Ok(heap.constant(class, name));
            }
            Some(class) if is_declaring => heap.constant(class, name),
            Some(class) if self.freedom == Freedom::Generic => {
                let known = self.generic.iter().copied().find(|&it| heap.spelling(it) == name);
                let variable = known.unwrap_or_else(|| heap.fresh(class, name));
                self.generic.extend(known.is_none().then_some(variable));
                return Ok(variable);
            }
            _ => {
                return Err(Diagnostic::error(format!(
                    "`{:.60}` is not in scope",
                    &heap.names[name]
                ))
                .at(span)
                .into());
            }
        };
        self.scope.bound.insert((name, heap.form(term)), term);
        Ok(term)
    }
}
