//! Guards and strategies: where reduction may happen, and where it happens next.

use super::rules::{Shape, rule_at};
use super::*;
use kit::deep;
use std::ops::ControlFlow;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strategy {
    /// The leftmost-outermost unguarded redex.
    #[default]
    Normal,
    /// The same, but never under a λ.
    Weak,
    /// Weak, left to right, arguments first, and a branch only once it is chosen.
    CallByValue,
    /// Every unguarded redex at once.
    Parallel,
    /// Any unguarded redex.
    Random,
}

impl Strategy {
    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Strategy::Normal => "normal",
            Strategy::Weak => "weak",
            Strategy::CallByValue => "cbv",
            Strategy::Parallel => "parallel",
            Strategy::Random => "random",
        }
    }

    fn is_weak(self) -> bool {
        matches!(self, Strategy::Weak | Strategy::CallByValue)
    }
}

/// What a strategy does with a term.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Next {
    /// It contracts these. Only `parallel` takes more than one.
    Step(Vec<Redex>),
    /// It has come to an error that none of its steps would remove.
    Error(Mismatch),
    /// It has nothing left to do.
    Normal,
}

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
    /// The unguarded redexes, leftmost-outermost first.
    pub fn redexes(&self, term: Term) -> Vec<Redex> {
        let mut redexes = Vec::new();
        self.walk(None, term, Strategy::Normal, |found| {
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
    ) -> Next {
        if let Strategy::Parallel | Strategy::Random = strategy {
            let redexes = self.redexes(term);
            return match (redexes.len(), strategy) {
                (0, _) => self.error(store, term, strategy).map_or(Next::Normal, Next::Error),
                (_, Strategy::Parallel) => Next::Step(redexes),
                // A `usize` would be drawn differently on different machines.
                (count, _) => Next::Step(vec![redexes[random.u64(..count as u64) as usize]]),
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
