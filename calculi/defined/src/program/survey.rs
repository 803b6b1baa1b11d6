//! What a program tells an editor. Names are resolved by the grammar's binders alone, and the types
//! of subterms are read off the derivation.

use super::{Loader, Reader, Statement};
use crate::derivation::Proof;
use crate::grammar::{Form, Grammar, JudgmentId, Notation, Role, SortId};
use crate::parse::{self, Head, Phrase, Terminal, Tree};
use crate::print::quoted;
use crate::rules::Definition;
use crate::term::{Heap, Term, Terms};
use kit::calculus::Loading;
use kit::diagnostic::Span;
use kit::names::{Name, Names};
use kit::source::{Source, Spanned, Typing};
use kit::survey::{Class, Focus, HYPOTHESES, Heading, Hypothesis, Named, Survey};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// How many steps of a derivation are looked at.
const STEPS: usize = 1_000_000;

pub fn survey(
    definition: &'static Definition,
    sources: &[Source],
    loading: Loading,
    cursor: Option<u32>,
) -> Survey {
    let (grammar, mut survey) =
        (definition.grammar, Survey::lexed(&definition.vocabulary, sources, cursor));
    let signs = grammar.tokens.iter().map(|it| it.sign);
    survey.signs = signs.filter(|it| definition.vocabulary.symbol(it.unicode).is_some()).collect();
    let loader = Loader::new(definition, loading.typing).ok();
    let Some(mut loader) = loader.filter(|_| grammar.term.is_some()) else { return survey };
    let (mut reader, mut scope) = (Reader::new(definition), Scope::default());
    for &source in sources {
        let written = reader.read(source, Arc::make_mut(&mut loader.engine.heap.names));
        for &Spanned { form: phrase, span } in &written.items {
            let (tree, names, survey) = (&written.tree, &loader.engine.heap.names, &mut survey);
            let mut walk = Walk { grammar, tree, names, survey, scope: &mut scope, owner: None };
            let (mut heading, owner) = (walk.declaration(phrase, span), walk.owner);
            loader.scope.spans.clear();
            let count = loader.items.len();
            _ = loader.declare(tree, phrase, span);
            if let Some(heading) = heading.as_mut().filter(|_| loader.items.len() > count) {
                heading.named.ty = loader.last_type();
            }
            survey.headings.extend(heading);
            let body = match tree.role(grammar, phrase) {
                Some(Role::Notation(Notation::Define)) => tree.parts(phrase).last(),
                Some(Role::Notation(Notation::Bare | Notation::Own)) => tree.parts(phrase).first(),
                _ => None,
            };
            if let Some((cursor, &body)) = cursor.filter(|&it| span.contains(it)).zip(body) {
                survey.focus = loader.focus(cursor, owner, tree[body].span);
            }
        }
    }
    survey.settle(sources);
    survey
}

/// A binder at the cursor, and the place of the phrase that it binds in.
type Owner = (Spanned<Name>, Span);

#[derive(Default)]
struct Scope {
    /// Where each `def` is, and each `type`.
    declared: FxHashMap<(Name, bool), Span>,
    /// The binders that are open for each spelling and class, above what other declarations introduce.
    bound: FxHashMap<(Name, Form), Vec<Span>>,
    /// The places of all those.
    binders: FxHashSet<Span>,
}

struct Walk<'a> {
    grammar: &'static Grammar,
    tree: &'a Tree,
    names: &'a Names,
    survey: &'a mut Survey,
    scope: &'a mut Scope,
    owner: Option<Owner>,
}

impl Walk<'_> {
    fn declaration(&mut self, phrase: Phrase, span: Span) -> Option<Heading> {
        let (grammar, tree) = (self.grammar, self.tree);
        let Head::Form(form) = tree[phrase].head else { return None };
        let (&first, rest) = tree.parts(phrase).split_first()?;
        let class = match grammar[form].role {
            Role::Notation(Notation::Define) => Class::Definition,
            Role::Notation(Notation::Abbreviate) => Class::Type,
            Role::Notation(Notation::Own) => {
                return self.own(first, grammar[form].operands[0], span);
            }
            Role::Notation(Notation::Bare) => {
                self.phrase(phrase, SortId::DECLARATION);
                return Some(Heading::new("", Class::Definition, Span::NOWHERE, span));
            }
            _ => return None,
        };
        for (&part, &sort) in rest.iter().zip(&grammar[form].operands[1..]) {
            self.phrase(part, sort);
        }
        let Head::Name(name) = tree[first].head else { return None };
        self.scope.declared.insert((name, class == Class::Type), tree[first].span);
        Some(Heading::new(&self.names[name], class, tree[first].span, span))
    }

    /// One that introduces several names is taken for a datatype and its constructors.
    fn own(&mut self, phrase: Phrase, sort: SortId, span: Span) -> Option<Heading> {
        let mut members = Vec::new();
        for ((name, class), place) in self.introductions(phrase, sort) {
            self.scope.bound.insert((name, class), vec![place]);
            self.scope.binders.insert(place);
            let class = match self.class(class) {
                Class::TypeVariable => Class::Type,
                _ if members.is_empty() => Class::Definition,
                _ => Class::Constructor,
            };
            members.push(Heading::new(&self.names[name], class, place, place));
        }
        self.phrase(phrase, sort);
        let mut first = (!members.is_empty()).then(|| members.remove(0))?;
        first.named.class = if members.is_empty() { first.named.class } else { Class::Type };
        Some(Heading { span, members, ..first })
    }

    /// The names that a name, a pattern or a declaration introduces, each with its class and its place.
    fn introductions(&self, phrase: Phrase, sort: SortId) -> Vec<((Name, Form), Span)> {
        let (grammar, mut all, mut pending) = (self.grammar, Vec::new(), vec![(phrase, sort)]);
        while let Some((phrase, sort)) = pending.pop() {
            match self.tree[phrase].head {
                Head::Form(form) => {
                    let parts =
                        self.tree.parts(phrase).iter().zip(&grammar[form].operands).enumerate();
                    let declared = parts.rev().filter(|it| grammar[form].is_declaring(it.0));
                    pending.extend(declared.map(|(_, (&part, &sort))| (part, sort)));
                }
                Head::Name(name) => {
                    let class = self.classes(name, sort).next();
                    all.extend(class.map(|class| ((name, class), self.tree[phrase].span)));
                }
                _ => {}
            }
        }
        all
    }

    fn classes(&self, name: Name, sort: SortId) -> impl Iterator<Item = Form> + use<> {
        let grammar = self.grammar;
        let is_capital = parse::name(grammar, &self.names[name]) == Terminal::Capital;
        grammar.classes(sort).filter(move |&it| grammar.has_case(it, is_capital))
    }

    fn phrase(&mut self, phrase: Phrase, sort: SortId) {
        let (grammar, tree, node) = (self.grammar, self.tree, self.tree[phrase]);
        let form = match node.head {
            Head::Form(form) => form,
            Head::Name(name) if !self.scope.binders.contains(&node.span) => {
                return self.name(name, sort, node.span);
            }
            _ => return,
        };
        let (production, parts, mut binders) = (&grammar[form], tree.parts(phrase), Vec::new());
        for &binding in production.bindings.iter().chain(&production.patterns) {
            for (key, span) in
                self.introductions(parts[binding.binder], production.operands[binding.binder])
            {
                self.survey.resolve(span, self.class(key.1), Some(span));
                self.scope.binders.insert(span);
                if self.is_cursor(span) {
                    self.owner = Some((Spanned { form: key.0, span }, node.span));
                }
                binders.push((binding, key, span));
            }
        }
        for (position, (&part, &sort)) in parts.iter().zip(&production.operands).enumerate() {
            let open = binders.iter().filter(|(binding, ..)| {
                binding.covers(position) && (binding.binder != position || production.is_recursive)
            });
            open.clone()
                .for_each(|&(_, key, span)| self.scope.bound.entry(key).or_default().push(span));
            kit::deep(|| self.phrase(part, sort));
            open.for_each(|(_, key, _)| _ = self.scope.bound.get_mut(key).and_then(Vec::pop));
        }
    }

    fn name(&mut self, name: Name, sort: SortId, span: Span) {
        let (grammar, Scope { declared, bound, .. }) = (self.grammar, &*self.scope);
        let binders =
            self.classes(name, sort).filter_map(|it| Some((*bound.get(&(name, it))?.last()?, it)));
        let is_type = grammar.ty.is_some_and(|it| grammar.includes(sort, it));
        let kinds =
            [(grammar.has_defined(sort), false), (is_type, true)].into_iter().filter(|it| it.0);
        match (
            binders.max_by_key(|it| it.0),
            kinds.filter_map(|it| declared.get(&(name, it.1))).max(),
        ) {
            (Some((binder, class)), _) => {
                self.survey.resolve(span, self.class(class), Some(binder))
            }
            (_, Some(&place)) => self.survey.resolve(span, Class::Name, Some(place)),
            _ if self.classes(name, sort).any(|it| !grammar.is_bound(it)) => {
                self.survey.resolve(span, Class::Label, None);
            }
            _ => {}
        }
        if self.is_cursor(span) {
            let open = bound.iter().filter(|it| grammar.is_bound(it.0.1));
            let mut open =
                Vec::from_iter(open.filter_map(|(&key, spans)| Some((*spans.last()?, key))));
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
    inputs: Terms,
    ty: Term,
    /// Whether the type was given, and not found.
    is_checked: bool,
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
        let mut typed = self.subterms(term);
        typed.sort_by_key(|it| (it.span.size(), it.is_checked));
        // A binder is known by the entry that its scope is typed with.
        let of_binder = owner.and_then(|(name, whole)| {
            let outside = typed.iter().find(|it| it.span == whole).map(|it| self.entries(it));
            let is_inside =
                |it: &&Typed| whole.contains(it.span.start) && it.span.size() < whole.size();
            let entries = typed
                .iter()
                .rev()
                .filter(is_inside)
                .take(HYPOTHESES)
                .flat_map(|it| self.entries(it));
            entries.filter(|it| outside.as_ref().is_none_or(|all| !all.contains(it))).find_map(
                |entry| {
                    let heap = &self.engine.heap;
                    let &[first, ty] = &heap.parts(entry)[..] else { return None };
                    (heap.is_name(first) && heap.spelling(first) == name.form).then_some((
                        name.span,
                        Vec::new(),
                        ty,
                    ))
                },
            )
        });
        let around = typed.iter().find(|it| it.span.contains(cursor));
        let (span, entries, ty) =
            of_binder.or(around.map(|it| (it.span, self.entries(it), it.ty)))?;
        let mut texts = self.quoted(&Vec::from_iter(entries.into_iter().rev().chain([ty])));
        let ty = texts.pop();
        let hypotheses = texts.into_iter().map(|text| Hypothesis { text, is_hidden: false });
        Some(Focus { span, ty, expected: None, hypotheses: hypotheses.collect() })
    }

    /// Those that rules have added to its environments, innermost first.
    fn entries(&self, typed: &Typed) -> Vec<Term> {
        let (heap, grammar) = (&self.engine.heap, self.engine.definition.grammar);
        let environments =
            typed.inputs.iter().filter(|&&it| grammar.is_environment(grammar[heap.form(it)].sort));
        let cells = environments.rev().flat_map(|&whole| {
            let all = std::iter::successors(Some(whole), |&it| heap.parts(it).first().copied());
            all.take_while(|&it| self.tables.iter().all(|table| table.1 != it))
        });
        cells.filter_map(|it| heap.parts(it).get(1).copied()).take(HYPOTHESES).collect()
    }

    /// Each that the derivation of the last declaration types. Where there is none, the search has
    /// left those of the parts that are right.
    fn subterms(&mut self, term: Term) -> Vec<Typed> {
        let (roles, engine) = (&self.engine.definition.roles, &mut self.engine);
        let (Some(item), Typing::Derived) = (self.items.last(), self.typing) else {
            return Vec::new();
        };
        let ty = if let Statement::Term(_, ty) = item.statement { ty } else { None };
        let goal = match (roles.checking.zip(ty).filter(|_| item.is_signed), roles.typing) {
            _ if engine
                .definition
                .grammar
                .term
                .is_none_or(|it| !engine.heap.is_member(term, it)) =>
            {
                roles.declarations.last().map(|&it| (it, vec![term]))
            }
            (Some((checking, ty)), _) => Some((checking, vec![term, ty])),
            (_, typing) => typing.map(|it| (it.judgment, vec![term])),
        };
        let Some((judgment, phrases)) = goal else { return Vec::new() };
        let inputs = engine.inputs(judgment, &item.tables, &phrases);
        let answers = engine.query(judgment, &inputs, item.is_signed).unwrap_or_default().answers;
        let mut fits = |outputs: &Terms| {
            ty.zip(outputs.first()).is_some_and(|(ty, &it)| engine.heap.unify(it, ty))
        };
        let answer = answers.iter().find(|it| fits(&it.outputs)).or(answers.first());
        let mut pending = Vec::from_iter(answer.map(|it| (it.proof, [inputs, it.outputs.clone()])));

        engine.heap.allowance = crate::limits::SEARCH;
        let (mut steps, mut written) = (Vec::new(), FxHashMap::default());
        let shape = |heap: &Heap, it| (heap.form(it), heap.parts(it));
        if pending.is_empty() {
            // A conclusion is built anew from its parts.
            let nodes = self.scope.spans.iter().filter(|it| engine.heap.arity(it.0) > 0);
            written.extend(nodes.map(|it| (shape(&engine.heap, it.0), it.1)));
            for proof in (0..engine.derivations.len().min(STEPS) as u32).rev().map(Proof) {
                let places =
                    engine.derivations.conclusion(engine.definition, &mut engine.heap, proof);
                steps.extend(places.map(|it| (engine.derivations[proof].judgment, it)));
            }
        }
        while let Some((proof, places)) = pending.pop().filter(|_| steps.len() < STEPS) {
            steps.push((engine.derivations[proof].judgment, places));
            pending.extend(engine.derivations.above(&mut engine.heap, proof).unwrap_or_default());
        }
        let typed = steps.into_iter().filter_map(|(judgment, places)| {
            let (subject, ty) = subject_and_type(engine.definition, judgment, &places)?;
            let span = self
                .scope
                .span(subject)
                .or_else(|| written.get(&shape(&engine.heap, subject)).copied())?;
            let [inputs, outputs] = places;
            Some(Typed { span, inputs, ty, is_checked: outputs.is_empty() })
        });
        typed.collect()
    }
}

/// Nothing, unless the judgment types terms. One that the program's own rests on may have more
/// types, as `Γ; α ⊢ s : A; β` has, and then it is the first after the term.
fn subject_and_type(
    definition: &Definition,
    id: JudgmentId,
    [inputs, outputs]: &[Terms; 2],
) -> Option<(Term, Term)> {
    let (Definition { grammar, roles, .. }, judgment) = (definition, &definition[id]);
    if roles.checking != Some(id) && roles.typing.is_none_or(|it| it.judgment != id) {
        let is_typing = !judgment.is_function && !judgment.is_hidden && grammar.term != grammar.ty;
        let sorts = grammar[judgment.form].operands.iter().map(|&it| Some(it));
        let mut places = sorts.zip(judgment.places(inputs, outputs)).zip(&judgment.is_output);
        let ((_, term), _) = places.find(|it| is_typing && it.0.0 == grammar.term)?;
        let ((sort, ty), &is_output) = places.next()?;
        return (sort == grammar.ty && is_output).then_some((term, ty));
    }
    let sorts = judgment.inputs.iter().zip(inputs);
    let phrases = sorts.filter(|it| !grammar.is_environment(*it.0)).map(|it| it.1);
    let mut phrases = phrases.chain(outputs).copied();
    phrases.next().zip(phrases.next())
}
