//! A phrase as a term: each name is given what it stands for, and each short form is expanded.

use super::scope::Scope;
use super::{Item, Statement};
use crate::engine::Engine;
use crate::grammar::*;
use crate::limits;
use crate::parse::{self, Head, Phrase, Terminal, Tree};
use crate::rules::{Built, Numerals};
use crate::term::{Term, Terms};
use kit::diagnostic::{Diagnostic, Span};
use kit::names::Name;
use smallvec::SmallVec;

/// What becomes of a variable that nothing binds.
#[derive(Clone, Copy, PartialEq)]
pub enum Freedom {
    Refused,
    Allowed,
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
    /// The variable that each name of the patterns around it is.
    pub introduced: rustc_hash::FxHashMap<Phrase, Term>,
}

/// A name in the place that introduces it, with its spelling and its class.
pub type Introduction = (Phrase, (Name, Form));

/// A binder of a node: its binding, its spelling and its class, and its variable.
type Bound = (Binding, (Name, Form), Term);

impl Resolver<'_> {
    /// `depth` binders are around it.
    pub fn term(&mut self, phrase: Phrase, sort: SortId, depth: u32) -> Built {
        let (node, definition) = (self.tree[phrase], self.engine.definition);
        let term = match (node.head, self.word(phrase, sort)) {
            (Head::Form(form), _) => kit::deep(|| self.node(form, phrase, depth))?,
            _ if !self.introduced.is_empty() && self.introduced.contains_key(&phrase) => {
                self.introduced.remove(&phrase).unwrap_or(Term::HOLE)
            }
            (Head::Integer(..0), None) if definition.grammar.has_only_naturals(sort) => {
                return Err(Diagnostic::error("expected a natural number").at(node.span).into());
            }
            (Head::Integer(value), None) => {
                let mut all = definition.sugar.numerals.iter();
                match all.find(|it| definition.grammar.includes(sort, it.sort)) {
                    Some(numerals) => self.numeral(numerals, value, node.span)?,
                    None => self.engine.heap.integer(value),
                }
            }
            (_, name) => self.lone_name(name.unwrap_or(Name::WILDCARD), sort, node.span)?,
        };
        if self.scope.spans.last().is_none_or(|last| last.0 < term) {
            kit::arena::push(&mut self.scope.spans, (term, node.span));
        }
        Ok(term)
    }

    /// The spelling of a name. A numeral is one where nothing else can stand.
    fn word(&mut self, phrase: Phrase, sort: SortId) -> Option<Name> {
        let heap = &mut self.engine.heap;
        match self.tree[phrase].head {
            Head::Name(name) | Head::Variable(name, _) => Some(name),
            Head::Integer(value) if heap.grammar.is_names(sort) => {
                Some(heap.intern(&value.to_string()))
            }
            _ => None,
        }
    }

    fn numeral(
        &mut self,
        Numerals { zero, successor, .. }: &Numerals,
        value: i64,
        span: Span,
    ) -> Built {
        let heap = &mut self.engine.heap;
        match value {
            ..0 => Err(Diagnostic::error("a numeral is not negative").at(span).into()),
            0..=limits::NUMERAL => (0..value).try_fold(zero.build(heap, &[])?, |last, _| {
                successor.outputs[0].build(heap, &[last])
            }),
            _ => Err(Diagnostic::limit(format!("a numeral is at most {}", limits::NUMERAL))
                .at(span)
                .into()),
        }
    }

    /// The names that a name, a pattern or a declaration introduces, from left to right.
    pub fn introductions(&mut self, phrase: Phrase, sort: SortId) -> SmallVec<[Introduction; 2]> {
        let (grammar, mut all) = (self.engine.definition.grammar, SmallVec::new());
        let mut pending = SmallVec::<[_; 2]>::from_elem((phrase, sort), 1);
        while let Some((phrase, sort)) = pending.pop() {
            if let Head::Form(form) = self.tree[phrase].head {
                let parts = self.tree.parts(phrase).iter().zip(&grammar[form].operands).enumerate();
                let declared = parts.rev().filter(|it| grammar[form].is_declaring(it.0));
                pending.extend(declared.map(|(_, (&part, &sort))| (part, sort)));
            } else if let Some(name) = self.word(phrase, sort) {
                all.extend(self.classes(name, sort).next().map(|class| (phrase, (name, class))));
            }
        }
        all
    }

    /// Those that a name can be of, in a place.
    fn classes(&self, name: Name, sort: SortId) -> impl Iterator<Item = Form> + Clone + use<> {
        let grammar = self.engine.definition.grammar;
        let is_capital = parse::name(grammar, &self.engine.heap.names[name]) == Terminal::Capital;
        let fitting = grammar.classes(sort).filter(|&it| grammar.has_case(it, is_capital));
        SmallVec::<[Form; 4]>::from_iter(fitting).into_iter()
    }

    /// A variable for each name that a node binds.
    fn binders(&mut self, form: Form, phrase: Phrase, depth: u32) -> Built<SmallVec<[Bound; 2]>> {
        let (grammar, mut all) = (self.engine.definition.grammar, SmallVec::new());
        let production = &grammar[form];
        for &binding in production.bindings.iter().chain(&production.patterns) {
            let (part, sort) =
                (self.tree.parts(phrase)[binding.binder], production.operands[binding.binder]);
            let names = match (self.tree[part].head, &grammar[sort].kind) {
                (Head::Name(name), &Kind::Names { form, .. }) => {
                    SmallVec::from_elem((part, (name, form)), 1)
                }
                _ => self.introductions(part, sort),
            };
            for (place, (name, class)) in names {
                self.refuse_hiding(name, class, self.tree[place].span)?;
                let variable = self.engine.heap.name(class, depth + 1 + all.len() as u32, name);
                if !production.is_binder(binding.binder) {
                    self.introduced.insert(place, variable);
                }
                all.push((binding, (name, class), variable));
            }
        }
        Ok(all)
    }

    /// No binder hides a name that is a term, and that only a declaration can introduce.
    fn refuse_hiding(&self, name: Name, class: Form, span: Span) -> Built<()> {
        let (grammar, scope) = (self.engine.definition.grammar, &self.scope);
        let Some(term) =
            grammar.term.filter(|&it| !scope.constants.is_empty() && grammar.has(it, class))
        else {
            return Ok(());
        };
        let mut others = grammar.classes(term).filter(|&it| !grammar.is_bound(it));
        if !others.any(|it| scope.bound.contains_key(&(name, it))) {
            return Ok(());
        }
        let error = Diagnostic::error(format!(
            "a binder cannot hide `{:.60}`",
            &self.engine.heap.names[name]
        ));
        let place = scope.places.get(&(name, term)).copied().unwrap_or_default();
        Err(error.at(span).label(place, "it is declared here").into())
    }

    fn node(&mut self, form: Form, phrase: Phrase, depth: u32) -> Built {
        let (grammar, phrases) = (self.engine.definition.grammar, self.tree.parts(phrase));
        let (production, mut parts) = (&grammar[form], Terms::from_elem(Term::HOLE, phrases.len()));
        let binders =
            if production.binds() { self.binders(form, phrase, depth)? } else { SmallVec::new() };
        for position in 0..phrases.len() {
            if production.is_binder(position) {
                let own = binders.iter().find(|it| it.0.binder == position);
                parts[position] = own.map_or(Term::HOLE, |it| it.2);
                continue;
            }
            let (mut saved, mut depth) = (SmallVec::<[_; 2]>::new(), depth);
            for &(binding, key, name) in binders.iter().filter(|it| it.0.covers(position)) {
                if binding.binder != position || production.is_recursive {
                    saved.push((key, self.scope.bound.insert(key, name)));
                }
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
        if production.delays && self.engine.heap.binders(term).len() < binders.len() {
            let error =
                Diagnostic::error("this substitution has a name twice, or one that is not used");
            return Err(error.at(self.tree[phrases[production.patterns[0].binder]].span).into());
        }
        if production.is_short { self.expanded(term, production.sort, span) } else { Ok(term) }
    }

    fn expanded(&mut self, term: Term, sort: SortId, span: Span) -> Built {
        let engine = &mut *self.engine;
        let mut expansions = engine.definition.sugar.expansions.iter();
        let Some(&(_, function)) = expansions.find(|it| it.0 == sort) else { return Ok(term) };
        let outcome = engine
            .query(function, &[term], false)
            .map_err(|it| it.label(span, "in this short form"))?;
        if let Some(answer) = outcome.answers.first() {
            self.scope.place_parts(&engine.heap, answer.outputs[0], term);
            return Ok(answer.outputs[0]);
        }
        let chain = engine.failures(function, &[term]);
        let message = chain.iter().find_map(|it| engine.worded(it));
        let error = Diagnostic::error(message.unwrap_or("this short form has no expansion".into()));
        let stated = engine.definition.grammar[engine.heap.form(term)].span;
        Err(error.at(span).label(stated, "it is stated here").into())
    }

    /// A name, which may be a short form where it stands alone.
    fn lone_name(&mut self, name: Name, sort: SortId, span: Span) -> Built {
        let (term, definition) = (self.name(name, sort, span)?, self.engine.definition);
        let (grammar, class) =
            (definition.grammar, definition.grammar[self.engine.heap.form(term)].sort);
        let mut sorts = definition.sugar.expansions.iter().map(|it| it.0);
        match sorts
            .find(|&it| grammar.includes(sort, it) && grammar[it].short_classes.contains(&class))
        {
            Some(sort) => self.expanded(term, sort, span),
            None => Ok(term),
        }
    }

    fn name(&mut self, name: Name, sort: SortId, span: Span) -> Built {
        let (grammar, classes) = (self.engine.definition.grammar, self.classes(name, sort));
        let heap = &mut self.engine.heap;
        let bound = classes.clone().filter_map(|it| {
            self.scope.bound.get(&(name, it)).copied().filter(|_| name != Name::WILDCARD)
        });
        // Each occurrence is a node of its own, so that it has a place.
        if let Some(binder) = bound.max_by_key(|&it| (!heap.free(it).is_empty(), heap.identity(it)))
        {
            return Ok(heap.name(heap.form(binder), heap.identity(binder), name));
        }
        let is_type = grammar.ty.is_some_and(|it| grammar.includes(sort, it));
        let kinds =
            [(grammar.has_defined(sort), false), (is_type, true)].into_iter().filter(|it| it.0);
        if let Some(position) =
            kinds.filter_map(|it| self.scope.declared.get(&(name, it.1)).copied()).max()
        {
            return Ok(match self.items[position].statement {
                Statement::Type(ty) => ty,
                _ => heap.declared(position, name),
            });
        }
        let open = classes.filter(|&it| !grammar[grammar[it].sort].is_declared);
        match open.min_by_key(|&it| grammar.is_bound(it)) {
            Some(class) if !grammar.is_bound(class) || self.freedom == Freedom::Allowed => {
                Ok(heap.constant(class, name))
            }
            Some(class) if self.freedom == Freedom::Generic => {
                let known = self.generic.iter().copied().find(|&it| heap.spelling(it) == name);
                let variable = known.unwrap_or_else(|| heap.fresh(class, name));
                self.generic.extend(known.is_none().then_some(variable));
                Ok(variable)
            }
            _ => {
                let error =
                    Diagnostic::error(format!("`{:.60}` is not in scope", &heap.names[name]));
                let bound =
                    self.scope.bound.keys().filter(|it| grammar.has(sort, it.1)).map(|it| it.0);
                let known = bound.chain(self.scope.declared.keys().map(|it| it.0));
                let mut known = Vec::from_iter(known.map(|it| &heap.names[it]));
                known.retain(|it| it.starts_with(kit::names::starts_name));
                known.sort_unstable();
                Err(kit::names::nearest(error.at(span), &heap.names[name], known).into())
            }
        }
    }
}
