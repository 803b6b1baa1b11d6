//! Which test to make next: always the first that the first row still needs.
//!
//! Two ways to the same rows with the same tests left share one decision, so the result is a graph
//! and each arm is in it once. Some matches still need exponentially many, and meet a limit.

use super::*;
use crate::limits;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

/// A position in [`Decisions::nodes`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Decision(usize);

pub(super) enum Node {
    /// No row is left.
    Missing,
    Arm(usize),
    Switch(Switch),
}

pub(super) struct Switch {
    /// The position of the test that it is made for.
    pub test: u32,
    /// In the order of their ranks, and otherwise of the rows.
    pub cases: Vec<(Head, Decision)>,
    /// For the heads that no row names.
    pub default: Option<Decision>,
}

/// The rows that may still match, each followed by the tests that it has yet to pass.
type State = Vec<Piece>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Piece {
    Row(u32),
    Test(u32),
}

#[derive(Default)]
pub(super) struct Decisions {
    states: IndexSet<State, FxBuildHasher>,
    /// Each with the number of places in the code that go on to it.
    nodes: Vec<(Node, usize)>,
    /// The heads of a value that no row matches, if there is one.
    pub escape: Option<Vec<(Place, Head)>>,
}

struct Search<'a> {
    store: &'a Store,
    patterns: &'a Patterns,
    found: Decisions,
    path: Vec<(Place, Head)>,
    /// How many more pieces may be copied.
    room: usize,
}

impl Decision {
    pub const FIRST: Decision = Decision(0);
}

impl Decisions {
    /// Nothing, if there would be too many.
    pub fn new(store: &Store, patterns: &Patterns, rows: std::ops::Range<usize>) -> Option<Self> {
        let state = rows.flat_map(|row| {
            let tests = patterns.rows[row].tests.iter().map(|&test| Piece::Test(test));
            [Piece::Row(row as u32)].into_iter().chain(tests)
        });
        let (found, path) = (Decisions::default(), Vec::new());
        let mut search = Search { store, patterns, found, path, room: limits::MATCH_TESTS };
        search.decide(state.collect(), 1)?;
        Some(search.found)
    }

    pub fn node(&self, Decision(position): Decision) -> &Node {
        &self.nodes[position].0
    }

    pub fn is_shared(&self, Decision(position): Decision) -> bool {
        self.nodes[position].1 > 1
    }

    /// The rows that may match from there on.
    pub fn rows(&self, Decision(position): Decision) -> impl Iterator<Item = usize> {
        self.states[position].iter().filter_map(|&piece| match piece {
            Piece::Row(row) => Some(row as usize),
            Piece::Test(_) => None,
        })
    }

    pub fn is_reached(&self, row: usize) -> bool {
        self.states.contains(&[Piece::Row(row as u32)][..])
    }
}

impl Search<'_> {
    fn decide(&mut self, mut state: State, uses: usize) -> Option<Decision> {
        // A row with nothing left to pass hides those below it.
        let is_row = |piece: &Piece| matches!(piece, Piece::Row(_));
        if let Some(last) = state.windows(2).position(|pair| pair.iter().all(is_row)) {
            state.truncate(last + 1);
        }
        let (position, is_new) = self.found.states.insert_full(state);
        if is_new {
            self.found.nodes.push((Node::Missing, 0));
            self.found.nodes[position].0 = match self.found.states[position][..] {
                [Piece::Row(row)] => Node::Arm(row as usize),
                [_, Piece::Test(test), ..] => Node::Switch(deep(|| self.switch(position, test))?),
                _ => {
                    self.found.escape = Some(self.path.clone());
                    Node::Missing
                }
            };
        }
        self.found.nodes[position].1 += uses;
        Some(Decision(position))
    }

    fn switch(&mut self, position: usize, test: u32) -> Option<Switch> {
        let Test { place, head, .. } = self.patterns.tests[test as usize];
        let (mut states, others) = self.split(position, place, head)?;
        let rank = |head: &Head| head.rank(self.store).map(|(position, _)| position);
        states.sort_by(|left, _, right, _| rank(left).cmp(&rank(right)));
        let ranks: Vec<usize> = states.keys().filter_map(rank).collect();
        let count = head.rank(self.store).map(|(_, count)| count);
        let unnamed = (0..count.unwrap_or(usize::MAX))
            .map(|it| head.rival(it))
            .find(|it| !states.contains_key(it));
        let mut go_on = |head, state, uses| {
            self.path.push((place, head));
            let decision = self.decide(state, uses);
            self.path.pop();
            decision
        };
        let cases = states.into_iter().map(|(head, state)| Some((head, go_on(head, state, 1)?)));
        let cases = cases.collect::<Option<_>>()?;
        let default = match unnamed {
            Some(head) => {
                Some(go_on(head, others, count.map_or(1, |it| gaps(Summands::all(it), &ranks)))?)
            }
            None => None,
        };
        Some(Switch { test, cases, default })
    }

    /// What is left after each head that some row looks for at a place, and after any other.
    fn split(
        &mut self,
        position: usize,
        place: Place,
        like: Head,
    ) -> Option<(IndexMap<Head, State, FxBuildHasher>, State)> {
        let (mut states, mut others) = (IndexMap::<Head, State, _>::default(), State::new());
        for row in self.found.states[position].chunk_by(|_, next| matches!(next, Piece::Test(_))) {
            let own = row.iter().enumerate().find_map(|(at, &piece)| {
                let Piece::Test(test) = piece else { return None };
                let test = &self.patterns.tests[test as usize];
                (test.place == place && test.head.is_rival(like)).then_some((at, test))
            });
            let copied = match own {
                Some((at, test)) => {
                    let inherited = if states.contains_key(&test.head) { 0 } else { others.len() };
                    let state = states.entry(test.head).or_insert_with(|| others.clone());
                    state.extend(&row[..at]);
                    state.extend(test.inner.iter().map(|&inner| Piece::Test(inner)));
                    state.extend(&row[at + 1..]);
                    inherited + row.len()
                }
                None => {
                    states.values_mut().chain([&mut others]).for_each(|state| state.extend(row));
                    (states.len() + 1) * row.len()
                }
            };
            self.room = self.room.checked_sub(copied)?;
        }
        Some((states, others))
    }
}

/// How many largest parts of a sum have none of these summands.
fn gaps(range: Summands, named: &[usize]) -> usize {
    if named.is_empty() || range.count <= 1 {
        return usize::from(named.is_empty());
    }
    let (left, right) =
        named.split_at(named.partition_point(|&it| it < range.half(Side::Right).first));
    gaps(range.half(Side::Left), left) + gaps(range.half(Side::Right), right)
}
