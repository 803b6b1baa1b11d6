//! What the elaborator notes for an editor on its way: what each name means, and what is known at
//! the cursor. None of it bears on what it finds.

use super::names::Sighting;
use super::*;
use crate::print::Quoter;
use kit::notation::Sign;
use kit::survey::{self, Class, Focus, HYPOTHESES, Heading, Named, Survey, is_name, text_at};
use std::cell::RefCell;

/// How many of the names around the cursor are offered.
const LOCALS: usize = 200;

/// The survey of some sources, which `load` is to read with the [`Reading`] that it is given.
pub fn survey(
    sources: &[Source],
    reading: Reading,
    cursor: Option<u32>,
    load: impl FnOnce(&mut Store, Reading),
) -> Survey {
    let survey = RefCell::new(Survey::lexed(Symbol::vocabulary(), sources, cursor));
    Store::new().metered(|store| load(store, Reading { survey: Some(&survey), ..reading }));
    let mut survey = survey.into_inner();
    survey.settle(sources);
    for word in survey.words.iter_mut().filter(|it| it.class == Class::Name) {
        match text_at(sources, word.span) {
            text if Constant::named(text).is_some() => word.class = Class::Type,
            text if text == REC || ProofWord::named(text).is_some() => word.class = Class::Keyword,
            _ => {}
        }
    }
    let is_typed = |it: &&Symbol| !matches!(it, Symbol::OpenAngle | Symbol::CloseAngle);
    let signs = Symbol::ALL.iter().filter(is_typed).map(|&it| Sign::from(it));
    survey.signs = signs.chain(["⟨", "⟩", REC].map(Sign::plain)).collect();
    survey
}

pub(super) struct Probe {
    cursor: u32,
    /// The word at the cursor, if it is a name.
    word: Option<Span>,
    /// What the attempt under way has found.
    spot: Option<Spot>,
    /// How many sightings came before that attempt.
    seen: usize,
    focus: Option<Focus>,
    locals: Option<Vec<Named>>,
}

/// The innermost expression around the cursor.
#[derive(Clone, Copy)]
struct Spot {
    span: Span,
    frame: Frame,
    /// Its own type, before any coercion.
    ty: Option<Type>,
    expected: Option<Type>,
}

impl Probe {
    pub fn new(survey: &Survey, sources: &[Source]) -> Option<Probe> {
        let cursor = survey.cursor?;
        let word = survey.word_at(cursor).map(|it| it.span);
        let word = word.filter(|&it| is_name(text_at(sources, it)));
        Some(Probe { cursor, word, spot: None, seen: 0, focus: None, locals: None })
    }
}

impl Elaborator<'_> {
    /// Runs `elaborate`, and notes what came of it if the cursor is in the expression.
    #[inline(always)]
    pub(super) fn probing(
        &mut self,
        expression: Expression,
        expected: Option<Type>,
        elaborate: impl FnOnce(&mut Self) -> Elaborated<Term>,
    ) -> Elaborated<Term> {
        let result = elaborate(self);
        if self.probe.is_some() {
            self.note(expression, expected, result.as_ref().ok().copied());
        }
        result
    }

    /// Of two expressions with one place, the outer is what was written, and it comes here last.
    #[cold]
    fn note(&mut self, expression: Expression, expected: Option<Type>, term: Option<Term>) {
        let (Spanned { form, span }, nodes) = (self.tree[expression], &self.build.nodes);
        let Some(probe) = self.probe.as_mut().filter(|it| span.contains(it.cursor)) else { return };
        if probe.spot.is_some_and(|it| it.span.size() < span.size()) {
            return;
        }
        let uncoerced = std::iter::successors(term, |&it| match nodes[it].node {
            TermNode::Coerce(inner, _) if !matches!(form, ExpressionForm::Annotate(..)) => {
                Some(inner).filter(|&it| nodes[it].span == span)
            }
            _ => None,
        });
        let earlier = probe.spot.filter(|it| it.span == span);
        let ty = uncoerced.last().map(|it| nodes[it].ty).or(earlier.and_then(|it| it.ty));
        let expected = expected.or(earlier.and_then(|it| it.expected));
        probe.spot = Some(Spot { span, frame: self.scope.here(), ty, expected });
    }

    /// Puts what an attempt found into words, while its unknowns and its scopes are still there.
    pub(super) fn describe(&mut self, has_succeeded: bool) {
        let Some(mut probe) = self.probe.take() else { return };
        let sightings = self.names.sightings();
        let mut recent = sightings[probe.seen..].iter().rev();
        let named = recent.find(|it| Some(it.name.span) == probe.word && self.is_written(it));
        let (named, spot) = (named.copied(), probe.spot.take());
        probe.seen = sightings.len();
        drop(sightings);
        if let Some(span) = named.map(|it| it.name.span).or(spot.map(|it| it.span)) {
            let (focus, locals) = self.scoped(|this| this.focus(span, named, spot));
            // A later manner may give up sooner than the first did.
            let rank = |it: &Focus| (std::cmp::Reverse(it.span.size()), it.ty.is_some());
            if has_succeeded || probe.focus.as_ref().is_none_or(|old| rank(&focus) > rank(old)) {
                (probe.focus, probe.locals) = (Some(focus), spot.and(Some(locals)));
            }
        }
        self.probe = Some(probe);
    }

    fn is_written(&self, sighting: &Sighting) -> bool {
        self.anonymous.is_none_or(|(name, _)| name != sighting.name.form)
    }

    fn focus(
        &mut self,
        span: Span,
        named: Option<Sighting>,
        spot: Option<Spot>,
    ) -> (Focus, Vec<Named>) {
        let outside = self.scope.len();
        spot.into_iter().for_each(|it| self.scope.travel(it.frame));
        let (mut facts, mut locals) = (Vec::new(), Vec::new());
        for (distance, entry) in self.scope.nearest().into_iter().enumerate() {
            facts.extend(self.fact(entry).filter(|_| spot.is_some() && facts.len() < HYPOTHESES));
            if distance + outside < self.scope.len() && locals.len() < LOCALS {
                locals.extend(self.local(entry));
            }
        }
        let spot = spot.filter(|it| it.span == span && self.is_typed());
        let own = spot.and_then(|it| it.ty).map(|it| self.solved(it).into());
        let ty = named.and_then(|it| self.classifier(it.meaning)).or(own);
        let expected = spot.and_then(|it| it.expected).filter(|&it| !self.is_unknown(it));
        let expected = expected.map(|it| self.solved(it));

        let quoter = &mut Quoter::new(self.build.store, &self.build.nodes);
        let hypotheses = facts.into_iter().rev().map(|(source, claim, is_hidden)| {
            survey::Hypothesis { text: format!("{source} : {}", quoter.part(claim)), is_hidden }
        });
        let hypotheses = hypotheses.collect();
        let ty = ty.map(|it| quoter.part(it));
        let expected = expected.map(|it| quoter.part(it)).filter(|it| Some(it) != ty.as_ref());
        let locals = locals.into_iter().map(|(name, class, ty)| {
            let name = quoter.store().names[name].to_string();
            Named { name, class, ty: ty.map(|it| quoter.part(it)) }
        });
        (Focus { span, ty, expected, hypotheses }, locals.collect())
    }

    /// What an entry states, where that comes from, and whether it is hidden.
    fn fact(&mut self, entry: Entry) -> Option<(String, Proposition, bool)> {
        let (node, claim) = self.statement_of(entry).filter(|_| self.is_typed())?;
        let store = &*self.build.store;
        let (source, premise) = match node {
            ProofNode::Var(it) => (store.names[store[it].name].into(), Premise::Hypothesis(it)),
            ProofNode::Res(it) => {
                (format!("the kind of {}", &store.names[store[it].naming.name]), Premise::Facts(it))
            }
            _ => return None,
        };
        let hides = |&it: &Hypothesis| self.scope.hidden_at(it).is_some();
        let is_hidden = self.scope.support(&premise).iter().any(hides);
        Some((source, self.solved(claim), is_hidden))
    }

    fn local(&mut self, entry: Entry) -> Option<(Name, Class, Option<Part>)> {
        let store = &*self.build.store;
        let (naming, meaning) = match entry {
            Entry::Term(it, ty, _) => (store[it], Meaning::Term(it, ty)),
            Entry::Hypothesis(it, ty) if self.scope.hidden_at(it).is_none() => {
                (store[it], Meaning::Hypothesis(it, ty))
            }
            Entry::Type(it, kind) => {
                let whole = names::Component { position: 0, count: 1 };
                (store[it].naming, Meaning::Type(it, kind, whole))
            }
            _ => return None,
        };
        let is_one_name = store.names.components(naming.name).is_none();
        (naming.origin == Origin::Source && is_one_name)
            .then(|| (naming.name, class_of(meaning), self.classifier(meaning)))
    }

    /// The type, the kind or the proposition of a name.
    fn classifier(&mut self, meaning: Meaning) -> Option<Part> {
        Some(match meaning {
            _ if !self.is_typed() => return None,
            Meaning::Term(_, ty) => self.solved(ty).into(),
            Meaning::Type(_, kind, component) if component.count == 1 => self.solved(kind).into(),
            Meaning::Hypothesis(_, witness) => match self.view(witness) {
                TypeNode::Witness(claim) => self.solved(claim).into(),
                _ => return None,
            },
            Meaning::Lemma(_, claim) | Meaning::Coinductive(_, claim) => self.solved(claim).into(),
            _ => return None,
        })
    }

    /// Hands over all that was noted, once every item has been declared.
    pub(super) fn report(&mut self, items: &[Spanned<Item>], sources: &[Source], to: &mut Survey) {
        let sightings = self.names.sightings().clone();
        let binders = Binders::of(self.tree);
        let mut meanings = FxHashMap::default();
        for sighting in sightings.into_iter().filter(|it| self.is_written(it)) {
            let Sighting { name, meaning, binder } = sighting;
            let binder = match meaning {
                Meaning::Type(..) | Meaning::Bound(..) => {
                    let word = &self.build.store.names[name.form];
                    let mut words = to.words_in(binder).iter().map(|it| it.span).take(1_000);
                    let implicit = || words.find(|&it| text_at(sources, it) == word);
                    let item = items[..items.partition_point(|it| it.span.start <= binder.start)]
                        .last()
                        .map_or(binder, |it| it.span);
                    binders.find(name.form, binder, item).or_else(implicit).unwrap_or(binder)
                }
                _ => binder,
            };
            let place = if name.span == sighting.binder { binder } else { name.span };
            // What sugar binds has the place of a symbol.
            if to.word_at(place.start).is_some_and(|it| it.class != Class::Keyword)
                && is_name(text_at(sources, place))
            {
                to.resolve(place, class_of(meaning), Some(binder));
            }
            meanings.extend((place == binder).then_some((place, meaning)));
        }
        to.headings = items.iter().flat_map(|&item| self.headings(item, &meanings)).collect();
        if let Some(probe) = self.probe.take() {
            (to.focus, to.locals) = (probe.focus, probe.locals);
        }
    }

    fn headings(
        &mut self,
        Spanned { form: item, span }: Spanned<Item>,
        meanings: &FxHashMap<Span, Meaning>,
    ) -> Vec<Heading> {
        let mut headings = Vec::new();
        if let Item::Term(..) = item {
            headings.push(Heading::new("", Class::Definition, Span::NOWHERE, span));
        }
        for (namespace, name) in self.declared_names(item) {
            let class = match (namespace, item) {
                (Namespace::Terms, Item::Families(_)) => Class::Constructor,
                (Namespace::Terms, _) => Class::Definition,
                (Namespace::Types, _) => Class::Type,
                (Namespace::Proofs, _) => Class::Proof,
            };
            let ty = meanings.get(&name.span).and_then(|&it| self.classifier(it));
            let ty = ty.map(|it| Quoter::new(self.build.store, &self.build.nodes).part(it));
            let named = Named { name: self.build.store.names[name.form].into(), class, ty };
            let heading = Heading { named, place: name.span, span, members: Vec::new() };
            let above = headings.partition_point(|it| it.place < name.span);
            match headings[..above].last_mut().filter(|_| class == Class::Constructor) {
                Some(family) => family.members.push(Heading { span: name.span, ..heading }),
                None => headings.push(heading),
            }
        }
        headings
    }
}

/// Where each name of a type variable is written in a binder, with the place of that binder.
struct Binders(FxHashMap<Name, Vec<(Span, Span)>>);

impl Binders {
    fn of(tree: &Tree) -> Binders {
        let mut all = FxHashMap::<_, Vec<_>>::default();
        for binder in &tree.binders.items {
            for &name in &tree.identifier_lists[binder.names] {
                all.entry(tree[name].form).or_default().push((binder.span, tree[name].span));
            }
        }
        all.values_mut().for_each(|places| places.sort_unstable());
        Binders(all)
    }

    /// The scope has only the place of the binder, or of the term that a signature binds it in.
    fn find(&self, name: Name, near: Span, item: Span) -> Option<Span> {
        let places = self.0.get(&name)?;
        let &(binder, place) = places[..places.partition_point(|it| it.0 <= near)].last()?;
        item.contains(binder.start).then_some(place)
    }
}

fn class_of(meaning: Meaning) -> Class {
    match meaning {
        Meaning::Term(..) => Class::Variable,
        Meaning::Type(..) | Meaning::Bound(..) => Class::TypeVariable,
        Meaning::Abbreviation(..) | Meaning::Family(_) => Class::Type,
        Meaning::Hypothesis(..) | Meaning::Lemma(..) | Meaning::Coinductive(..) => Class::Proof,
        Meaning::Broken => Class::Name,
    }
}
