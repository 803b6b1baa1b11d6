//! Guards and strategies: where reduction may happen, and where it happens next.

use super::rules::{Shape, rule_at};
use super::*;
use kit::deep;
use std::ops::ControlFlow;

/// What is known of a position from the path to it.
#[derive(Clone, Copy, Default)]
struct Place {
    /// The size of its guard.
    guard: u32,
    /// Whether it is under a λ that `erase` made.
    is_erased: bool,
}

/// What a walk comes across.
enum Found {
    Redex(Redex),
    Error(Mismatch),
}

/// A visit to the unguarded redexes and errors that a strategy can reach, in its order.
struct Walk<'a, Visit> {
    reducer: &'a Reducer,
    /// Needed only to tell which λs `erase` made.
    store: Option<&'a Store>,
    strategy: Strategy,
    visit: Visit,
}

impl Reducer {
    /// The unguarded redexes that a strategy can reach, in its order.
    pub fn redexes(&self, term: Term, strategy: Strategy) -> Vec<Redex> {
        let mut redexes = Vec::new();
        self.walk(None, term, strategy, |found| {
            if let Found::Redex(redex) = found {
                redexes.push(redex);
            }
            None::<()>
        });
        redexes
    }

    /// The first error at a position that the strategy may reduce. [`Strategy::Normal`] sees all.
    pub fn error(&self, store: &Store, term: Term, strategy: Strategy) -> Option<Mismatch> {
        self.walk(Some(store), term, strategy, |found| match found {
            Found::Error(mismatch) => Some(mismatch),
            Found::Redex(_) => None,
        })
    }

    /// What a strategy does next. Only [`Strategy::Random`] draws on `random`.
    pub fn next(
        &self,
        store: &Store,
        term: Term,
        strategy: Strategy,
        random: &mut fastrand::Rng,
    ) -> Next<Redex, Mismatch> {
        if let Strategy::Parallel | Strategy::Random = strategy {
            let redexes = strategy.choose(self.redexes(term, strategy), random);
            return match redexes.is_empty() {
                true => self.error(store, term, strategy).map_or(Next::Normal, Next::Error),
                false => Next::Step(redexes),
            };
        }
        match self.walk(Some(store), term, strategy, Some) {
            Some(Found::Redex(redex)) => Next::Step(vec![redex]),
            Some(Found::Error(mismatch)) => Next::Error(mismatch),
            None => Next::Normal,
        }
    }

    pub(super) fn rule_at(&self, term: Term) -> Option<Reduction> {
        rule_at(&self.nodes, term, |name| self.definitions.contains_key(&name))
    }

    /// The first answer that `visit` gives.
    fn walk<T>(
        &self,
        store: Option<&Store>,
        term: Term,
        strategy: Strategy,
        visit: impl FnMut(Found) -> Option<T>,
    ) -> Option<T> {
        Walk { reducer: self, store, strategy, visit }.term(term, Place::default()).break_value()
    }
}

impl<T, Visit: FnMut(Found) -> Option<T>> Walk<'_, Visit> {
    fn term(&mut self, term: Term, place: Place) -> ControlFlow<T> {
        self.reducer.spend(1);
        deep(|| {
            if self.strategy == Strategy::CallByValue {
                self.parts(term, place)?;
                self.root(term, place)
            } else {
                self.root(term, place)?;
                self.parts(term, place)
            }
        })
    }

    fn root(&mut self, position: Term, place: Place) -> ControlFlow<T> {
        if !self.is_open(place) {
            return ControlFlow::Continue(());
        }
        if let Some(rule) = self.reducer.rule_at(position) {
            return self.report(Found::Redex(Redex { rule, position }));
        }
        match Shape::needed_by(self.reducer.node(position)) {
            Some((needed, operand)) => self.operand(position, needed, operand, place),
            None => ControlFlow::Continue(()),
        }
    }

    fn parts(&mut self, term: Term, place: Place) -> ControlFlow<T> {
        let (is_weak, is_strict) =
            (self.strategy.is_weak(), self.strategy == Strategy::CallByValue);
        let guarded = Place { guard: place.guard + 1, ..place };
        match self.reducer.node(term) {
            TermNode::Lambda(..) if is_weak => ControlFlow::Continue(()),
            TermNode::Let(_, value, _) if is_weak => self.term(value, place),
            TermNode::Case(first, _) | TermNode::If(first, ..) if is_strict => {
                self.term(first, place)
            }
            TermNode::Lambda(_, parameter, body)
                if self.store.is_some_and(|store| store[parameter].origin == Origin::Erasure) =>
            {
                self.term(body, Place { is_erased: true, ..place })
            }
            TermNode::Operate(_, left, right) => {
                self.term(left, place)?;
                self.operand(term, Shape::Integer, right, place)?;
                self.term(right, place)
            }
            TermNode::Assume(witness, _, body) => {
                self.term(witness, place)?;
                self.blocked(body, guarded)
            }
            TermNode::Delay(_, body) => self.blocked(body, guarded),
            TermNode::Hide(_, body) => {
                self.term(body, Place { guard: place.guard.saturating_sub(1), ..place })
            }
            node => node.children().into_iter().try_for_each(|child| self.term(child, place)),
        }
    }

    /// Only a `hide` can leave something to find under a guard.
    fn blocked(&mut self, body: Term, place: Place) -> ControlFlow<T> {
        if self.reducer.stage.has(Feature::Hiding) || self.is_open(place) {
            self.term(body, place)?;
        }
        ControlFlow::Continue(())
    }

    fn operand(
        &mut self,
        destructor: Term,
        needed: Shape,
        constructor: Term,
        place: Place,
    ) -> ControlFlow<T> {
        let made = Shape::made_by(self.reducer.node(constructor));
        if self.is_open(place) && made.is_some_and(|made| made != needed) {
            self.report(Found::Error(Mismatch {
                destructor,
                constructor,
                is_erased: place.is_erased,
            }))?;
        }
        ControlFlow::Continue(())
    }

    fn is_open(&self, place: Place) -> bool {
        place.guard == 0 || self.reducer.guards == Guards::Ignored
    }

    fn report(&mut self, found: Found) -> ControlFlow<T> {
        (self.visit)(found).map_or(ControlFlow::Continue(()), ControlFlow::Break)
    }
}
