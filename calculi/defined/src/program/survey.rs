//! What a program tells an editor. Names are resolved by the grammar's binders alone, and the types
//! of subterms are read off the derivation.

use super::{Loader, Reader, Statement};
use crate::derivation::Proof;
use crate::grammar::{Form, Grammar, Kind, Notation, Role, SortId};
use crate::parse::{Head, Phrase, Tree};
use crate::print::quoted;
use crate::rules::Definition;
use crate::term::{Heap, Term, Terms};
use kit::calculus::Loading;
use kit::diagnostic::Span;
use kit::names::{Name, Names};
use kit::notation::Sign;
use kit::source::{Source, Spanned};
use kit::survey::{Class, Focus, HYPOTHESES, Heading, Hypothesis, Named, Survey};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// How many steps of a derivation are looked at.
const STEPS: usize = 1_000_000;

pub fn survey(
    definition: &'static Definition,
    sources: &[Source],
    loading: Loading,
    cursor: Option<u32>,
) -> Survey {
    let mut survey = Survey::lexed(&definition.vocabulary, sources, cursor);
    survey.signs = signs(definition);
    let loader = Loader::new(definition, loading.typing).ok();
    let Some(mut loader) = loader.filter(|_| definition.grammar.term.is_some()) else {
        return survey;
    };
    let (mut reader, mut declared) = (Reader::new(definition), FxHashMap::default());
    for &source in sources {
        let written = reader.read(source, Arc::make_mut(&mut loader.engine.heap.names));
        for &Spanned { form: phrase, span } in &written.items {
            let (grammar, tree, names) =
                (definition.grammar, &written.tree, &loader.engine.heap.names);
            let (bound, survey, declared) = (FxHashMap::default(), &mut survey, &mut declared);
            let mut walk = Walk { grammar, tree, names, survey, declared, bound, owner: None };
            let (mut heading, owner) = (walk.declaration(phrase, span), walk.owner);
            loader.scope.spans.clear();
            _ = loader.declare(tree, phrase, span);
            if let Some(heading) = &mut heading {
                heading.named.ty = loader.last_type();
            }
            survey.headings.extend(heading);
            if let Some(cursor) = cursor.filter(|&it| span.contains(it)) {
                let body = match tree.role(grammar, phrase) {
                    Some(Role::Notation(Notation::Define)) => tree.parts(phrase).last(),
                    Some(Role::Notation(Notation::Bare)) => tree.parts(phrase).first(),
                    _ => None,
                };
                survey.focus = body.and_then(|&it| loader.focus(cursor, owner, tree[it].span));
            }
        }
    }
    survey.settle(sources);
    survey
}

fn signs(definition: &Definition) -> Vec<Sign> {
    let grammar = definition.grammar;
    let tokens = grammar.tokens.iter().map(|it| it.sign);
    tokens.filter(|it| definition.vocabulary.symbol(it.unicode).is_some()).collect()
}

/// A binder at the cursor, and the place of the phrase that it is an operand of.
type Owner = (Spanned<Name>, Span);

struct Walk<'a> {
    grammar: &'static Grammar,
    tree: &'a Tree,
    names: &'a Names,
    survey: &'a mut Survey,
    /// Where each `def` is, and each `type`.
    declared: &'a mut FxHashMap<(Name, Option<SortId>), Span>,
    /// The binders that are open for each spelling and class.
    bound: FxHashMap<(Name, Form), Vec<Span>>,
    owner: Option<Owner>,
}

impl Walk<'_> {
    fn declaration(&mut self, phrase: Phrase, span: Span) -> Option<Heading> {
        let (grammar, tree) = (self.grammar, self.tree);
        let (Head::Form(form), Role::Notation(notation)) =
            (tree[phrase].head, tree.role(grammar, phrase)?)
        else {
            return None;
        };
        let (class, sort) = match notation {
            Notation::Define => (Class::Definition, grammar.term),
            Notation::Abbreviate => (Class::Type, grammar.ty),
            _ => {
                self.phrase(phrase, SortId::DECLARATION);
                let bare = Heading::new("", Class::Definition, Span::NOWHERE, span);
                return (notation == Notation::Bare).then_some(bare);
            }
        };
        let (&name, rest) = tree.parts(phrase).split_first()?;
        rest.iter()
            .zip(&grammar[form].operands[1..])
            .for_each(|(&it, &sort)| self.phrase(it, sort));
        let Head::Name(word) = tree[name].head else { return None };
        self.declared.insert((word, sort), tree[name].span);
        Some(Heading::new(&self.names[word], class, tree[name].span, span))
    }

    fn phrase(&mut self, phrase: Phrase, sort: SortId) {
        let (grammar, tree, node) = (self.grammar, self.tree, self.tree[phrase]);
        let form = match node.head {
            Head::Form(form) => form,
            Head::Name(name) => return self.name(name, sort, node.span),
            _ => return,
        };
        let (production, parts) = (&grammar[form], tree.parts(phrase));
        let binders = Vec::from_iter(production.bindings.iter().filter_map(|&binding| {
            let (binder, sort) = (tree[parts[binding.binder]], production.operands[binding.binder]);
            match (binder.head, &grammar[sort].kind) {
                (Head::Name(name), &Kind::Names { form, .. }) => {
                    Some((binding, (name, form), binder.span))
                }
                _ => None,
            }
        }));
        for &(_, (name, class), span) in &binders {
            self.survey.resolve(span, self.class(class), Some(span));
            if self.is_cursor(span) {
                self.owner = Some((Spanned { form: name, span }, node.span));
            }
        }
        for (position, (&part, &sort)) in parts.iter().zip(&production.operands).enumerate() {
            let open = binders.iter().filter(|it| it.0.covers(position));
            open.clone().for_each(|&(_, key, span)| self.bound.entry(key).or_default().push(span));
            if !production.is_binder(position) {
                kit::deep(|| self.phrase(part, sort));
            }
            open.for_each(|(_, key, _)| _ = self.bound.get_mut(key).and_then(Vec::pop));
        }
    }

    fn name(&mut self, name: Name, sort: SortId, span: Span) {
        let classes = || self.grammar.classes(sort);
        let binders = classes().filter_map(|it| Some((*self.bound.get(&(name, it))?.last()?, it)));
        let label = || classes().any(|it| !self.grammar.is_bound(it));
        match (binders.max_by_key(|it| it.0), self.declared.get(&(name, Some(sort)))) {
            (Some((binder, class)), _) => {
                self.survey.resolve(span, self.class(class), Some(binder))
            }
            (_, Some(&place)) => self.survey.resolve(span, Class::Name, Some(place)),
            _ if label() => self.survey.resolve(span, Class::Label, None),
            _ => {}
        }
        if self.is_cursor(span) {
            let open = self.bound.iter().filter_map(|(&key, spans)| Some((*spans.last()?, key)));
            let mut open = Vec::from_iter(open);
            open.sort_unstable_by_key(|it| std::cmp::Reverse(it.0));
            let locals = open.into_iter().map(|(_, (name, class))| Named {
                name: self.names[name].into(),
                class: self.class(class),
                ty: None,
            });
            self.survey.locals = Some(locals.collect());
        }
    }

    fn class(&self, names: Form) -> Class {
        let is_of = |sort: Option<SortId>| sort.is_some_and(|it| self.grammar.has(it, names));
        match is_of(self.grammar.ty) && !is_of(self.grammar.term) {
            true => Class::TypeVariable,
            false => Class::Variable,
        }
    }

    fn is_cursor(&self, span: Span) -> bool {
        self.survey.cursor.is_some_and(|it| span.contains(it))
    }
}

/// What a derivation says of a subterm that was written at some place.
struct Typed {
    span: Span,
    /// Those of its environments, innermost first.
    entries: Vec<Term>,
    ty: Term,
}

impl Loader {
    fn last_type(&mut self) -> Option<String> {
        let Statement::Term(_, Some(ty)) = self.items.last()?.statement else { return None };
        self.quoted(&[ty]).pop()
    }

    fn quoted(&mut self, terms: &[Term]) -> Vec<String> {
        self.engine.heap.allowance = crate::limits::SEARCH;
        quoted(self.engine.definition, &mut self.engine.heap, terms)
    }

    /// What is known at the cursor, which is in the last declaration. Its term is at `body`.
    fn focus(&mut self, cursor: u32, owner: Option<Owner>, body: Span) -> Option<Focus> {
        let &(term, _) = self.scope.spans.last().filter(|it| it.1 == body)?;
        let steps = self.typing_steps(term);
        let placed = steps.into_iter().filter_map(|(term, it)| Some((self.scope.span(term)?, it)));
        let placed = Vec::from_iter(placed);
        // A binder is known by the entry that its scope is typed with.
        let of_binder = owner.and_then(|(name, whole)| {
            let inside = placed.iter().filter(|it| whole.contains(it.0.start) && it.0 != whole);
            let mut inside = Vec::from_iter(inside);
            inside.sort_by_key(|it| std::cmp::Reverse(it.0.size()));
            let depth = placed.iter().find(|it| it.0 == whole).map(|it| self.typed_at(it).entries);
            inside.into_iter().take(HYPOTHESES).find_map(|step| {
                let (heap, entry) = (&self.engine.heap, *self.typed_at(step).entries.first()?);
                let &[first, ty] = &heap.parts(entry)[..] else { return None };
                let is_new = depth.as_ref().is_none_or(|it| it.first() != Some(&entry));
                (is_new && heap.is_name(first) && heap.spelling(first) == name.form)
                    .then(|| Typed { span: name.span, entries: Vec::new(), ty })
            })
        });
        let around = placed.iter().filter(|it| it.0.contains(cursor)).min_by_key(|it| it.0.size());
        let Typed { span, entries, ty } = of_binder.or(around.map(|it| self.typed_at(it)))?;
        let mut texts = self.quoted(&Vec::from_iter(entries.into_iter().rev().chain([ty])));
        let ty = texts.pop();
        let hypotheses = texts.into_iter().map(|text| Hypothesis { text, is_hidden: false });
        Some(Focus { span, ty, expected: None, hypotheses: hypotheses.collect() })
    }

    fn typed_at(&self, (span, [inputs, outputs]): &(Span, [Terms; 2])) -> Typed {
        let (heap, grammar) = (&self.engine.heap, self.engine.definition.grammar);
        let environments =
            inputs.iter().filter(|&&it| grammar.is_environment(grammar[heap.form(it)].sort));
        let cells = environments.rev().flat_map(|&whole| {
            std::iter::successors(Some(whole), |&it| heap.parts(it).first().copied())
        });
        let entries = cells.filter_map(|it| heap.parts(it).get(1).copied()).take(HYPOTHESES);
        Typed { span: *span, entries: entries.collect(), ty: outputs[0] }
    }

    /// Each subterm that the derivation of a term types, with the inputs and the outputs
    /// of that judgment. Where there is none, the search has left those of the parts that are right.
    fn typing_steps(&mut self, term: Term) -> Vec<(Term, [Terms; 2])> {
        let (engine, mut steps) = (&mut self.engine, Vec::new());
        let (Some(typing), Some(item)) = (engine.definition.roles.typing, self.items.last()) else {
            return steps;
        };
        let inputs = engine.inputs(typing.judgment, &item.tables, &[term]);
        let ty = if let Statement::Term(_, ty) = item.statement { ty } else { None };
        let answers = engine.query(typing.judgment, &inputs, true).unwrap_or_default().answers;
        let fits =
            answers.iter().find(|it| ty.is_some_and(|ty| engine.heap.unify(it.outputs[0], ty)));
        let answer = fits.or(answers.first()).map(|it| (it.proof, [inputs, it.outputs.clone()]));
        let mut pending = Vec::from_iter(answer);
        engine.heap.allowance = crate::limits::SEARCH;
        if pending.is_empty() {
            // A conclusion is built anew from its parts.
            let shape = |heap: &Heap, it| (heap.form(it), heap.parts(it));
            let nodes = self.scope.spans.iter().filter(|it| engine.heap.arity(it.0) > 0);
            let written = FxHashMap::from_iter(nodes.map(|it| (shape(&engine.heap, it.0), it.0)));
            for proof in (0..engine.derivations.len().min(STEPS) as u32).rev().map(Proof) {
                if engine.derivations[proof].judgment == typing.judgment {
                    let places =
                        engine.derivations.conclusion(engine.definition, &mut engine.heap, proof);
                    steps.extend(places.map(|places| {
                        let subject = places[0][typing.subject];
                        (
                            written.get(&shape(&engine.heap, subject)).map_or(subject, |&it| it),
                            places,
                        )
                    }));
                }
            }
        }
        for _ in 0..STEPS {
            let Some((proof, places)) = pending.pop() else { break };
            if engine.derivations[proof].judgment == typing.judgment {
                steps.push((places[0][typing.subject], places));
            }
            pending.extend(engine.derivations.above(&mut engine.heap, proof).unwrap_or_default());
        }
        steps
    }
}
