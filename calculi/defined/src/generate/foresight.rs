//! Hints from the side conditions of a rule, so that the subterms before them are made to meet them.

use super::{Generator, Goal, Use, Wish};
use crate::grammar::{Form, JudgmentId, SortId};
use crate::rules::{Demand, Pattern, Slot};
use crate::term::{Term, Terms};

/// How many side conditions may be run backwards, one within another.
const REVERSALS: usize = 4;

/// How many changes are tried on a hint.
const MUTATIONS: usize = 4;

/// A premise that is a judgment.
type Asked<'a> = (JudgmentId, &'a [Pattern], &'a [Pattern]);

impl Use {
    /// Its value, or else its hint.
    pub(super) fn best(&self, slot: Slot) -> Term {
        if self.values[slot] == Term::NONE { self.hints[slot] } else { self.values[slot] }
    }

    /// Whether some metavariable of a pattern has neither.
    fn wonders(&self, pattern: &Pattern) -> bool {
        pattern.slots().into_iter().any(|it| self.best(it) == Term::HOLE)
    }
}

impl Generator<'_> {
    /// Takes hints from the premises at a position and after it. `rows` is the length of the
    /// columns that are about to be made, if that is known.
    pub(super) fn look_ahead(&mut self, within: &mut Use, position: usize, rows: Option<usize>) {
        for premise in within.rule.premises[position..].iter().rev() {
            self.foresee(within, &premise.demand, rows);
        }
    }

    /// The length of a column among some inputs.
    pub(super) fn rows(&self, within: &Use, inputs: &[Pattern]) -> Option<usize> {
        let slots = inputs.iter().flat_map(Pattern::slots);
        let mut columns = slots.filter(|it| within.rule.columns.contains(it));
        let column = columns.find(|&it| within.best(it) != Term::HOLE)?;
        Some(self.engine.heap.elements(within.best(column)).len())
    }

    fn foresee(&mut self, within: &mut Use, demand: &Demand, rows: Option<usize>) {
        match demand {
            Demand::Holds { judgment, inputs, outputs }
                if self.open_inputs(within, *judgment, inputs).is_empty() =>
            {
                let (asked, own) = ((*judgment, &inputs[..], &outputs[..]), self.engine.definition);
                if own[*judgment].is_repetition() {
                    self.row_by_row(within, asked, rows);
                } else if self.backwards(within, asked).is_none() {
                    let sorts = own[*judgment].inputs.iter().chain(&own[*judgment].outputs);
                    let places = inputs.iter().chain(outputs).zip(sorts.copied());
                    self.alike(within, &Vec::from_iter(places), Some(asked));
                }
            }
            Demand::Match { pattern, value } => {
                self.alike(within, &[(pattern, SortId::NOTHING), (value, SortId::NOTHING)], None)
            }
            _ => {}
        }
    }

    /// A premise that computes something from one phrase, as the type of a field from that of a
    /// record, is run backwards to find such a phrase.
    fn backwards(&mut self, within: &mut Use, (judgment, inputs, outputs): Asked) -> Option<()> {
        let sorts = &self.engine.definition[judgment].inputs;
        let unknown = || inputs.iter().zip(sorts).filter(|it| !within.knows(it.0));
        let is_fit = |sort| !self.holds_terms(sort) && !self.grammar.is_environment(sort);
        let is_worth_it = !outputs.is_empty()
            && self.reversals < REVERSALS
            && inputs.iter().any(|it| within.wonders(it))
            && unknown().all(|it| is_fit(*it.1))
            && unknown().filter(|it| !self.grammar.is_lexical(*it.1)).count() <= 1;
        is_worth_it.then_some(())?;
        let given = inputs.iter().map(|it| match within.knows(it) {
            true => it.build(&mut self.engine.heap, &within.values).ok(),
            false => Some(Term::NONE),
        });
        let given: Terms = given.collect::<Option<_>>()?;
        let hints = outputs.iter().map(|it| self.hint(within, it)).collect();
        let goal = Goal { judgment, inputs: given, hints, size: 1, wish: Wish::Any };
        let moment = self.engine.heap.moment();
        self.reversals += 1;
        let made = self.derive(&goal);
        self.reversals -= 1;
        self.engine.heap.undo(moment);
        let [made, _] = made?;
        self.offer(within, inputs.iter().zip(made))
    }

    /// Hands some hints down, unless one of them cannot be.
    fn offer<'a>(
        &mut self,
        within: &mut Use,
        hints: impl IntoIterator<Item = (&'a Pattern, Term)>,
    ) -> Option<()> {
        let (mut next, depth) = (within.clone(), self.scope.len());
        let mut hints = hints.into_iter().filter(|it| !within.knows(it.0));
        let offered = hints.try_for_each(|(pattern, hint)| self.suggest(&mut next, pattern, hint));
        self.scope.truncate(depth);
        offered.map(|()| within.hints = next.hints)
    }

    /// A premise that relates two phrases of one sort, as subtyping does, holds at least if they are
    /// alike. So each is a hint for the other, and at times one that it still holds of.
    fn alike(&mut self, within: &mut Use, places: &[(&Pattern, SortId)], asked: Option<Asked>) {
        for (position, &(pattern, sort)) in places.iter().enumerate() {
            if !within.wonders(pattern) || self.grammar.is_environment(sort) {
                continue;
            }
            let is_plain = matches!(pattern, Pattern::Variable(..));
            let others = places.iter().filter(|it| it.1 == sort && it.0 != pattern);
            let others = Vec::from_iter(others.filter(|it| is_plain || within.knows(it.0)));
            let mut hints = others.into_iter().map(|it| self.hint(within, it.0));
            if let Some(hint) = hints.find(|&it| it != Term::HOLE) {
                let changed = asked.and_then(|it| self.loosened(within, it, position, hint));
                self.offer(within, [(pattern, changed.unwrap_or(hint))]);
            }
        }
    }

    /// Another phrase for one input of a premise, of which it holds too.
    fn loosened(&mut self, within: &Use, asked: Asked, at: usize, hint: Term) -> Option<Term> {
        let (judgment, inputs, outputs) = asked;
        let sort = *self.engine.definition[judgment].inputs.get(at)?;
        let given = inputs.iter().enumerate().map(|(position, it)| match position == at {
            true => Some(hint),
            false => {
                within.knows(it).then(|| it.build(&mut self.engine.heap, &within.values))?.ok()
            }
        });
        let mut given: Terms = given.collect::<Option<_>>()?;
        (self.choices.below(3) > 0).then_some(())?;
        (0..MUTATIONS).find_map(|_| {
            let (whole, moment) = (self.complete(hint, sort, 1)?, self.engine.heap.moment());
            given[at] = self.mutation(whole, sort)?;
            let answer = self.ask(judgment, &given).pop();
            self.engine.heap.undo(moment);
            let fits = outputs.iter().zip(answer?).all(|(pattern, found)| {
                let wanted = self.hint(within, pattern);
                self.agrees(wanted, found, false)
            });
            fits.then_some(given[at])
        })
    }

    /// A premise under an ellipsis gives hints for each row of its columns.
    fn row_by_row(&mut self, within: &mut Use, asked: Asked, rows: Option<usize>) -> Option<()> {
        let (judgment, inputs, outputs) = asked;
        inputs.iter().any(|it| within.wonders(it)).then_some(())?;
        let count = self.rows(within, inputs).or(self.rows(within, outputs)).or(rows)?;
        let slots = inputs.iter().chain(outputs).flat_map(Pattern::slots);
        let (columns, others): (Vec<_>, Vec<_>) =
            slots.partition(|it| within.rule.columns.contains(it));
        let mut start = Use::new(self.engine.definition[judgment].rules.get(1)?);
        for slot in others {
            // What the term itself spells out, such as the type of a `case`, can be settled now.
            if within.open.contains(&slot) && !self.holds_terms(within.rule.variables[slot].1) {
                self.fill(within, slot)?;
            }
            (start.values[slot], start.hints[slot]) = (within.values[slot], within.hints[slot]);
        }
        let mut all = vec![start; count];
        for &slot in &columns {
            for (row, element) in all.iter_mut().zip(self.engine.heap.elements(within.best(slot))) {
                let is_known = within.values[slot] != Term::NONE;
                *if is_known { &mut row.values[slot] } else { &mut row.hints[slot] } = element;
            }
        }
        for row in &mut all {
            let (_, own) = row.rule.premises.split_last()?;
            own.iter().rev().for_each(|it| self.foresee(row, &it.demand, None));
        }
        let end = self.engine.heap.node(Form::HOLE, &[]);
        for slot in columns {
            let hints = Vec::from_iter(all.iter().map(|it| it.best(slot)));
            within.hints[slot] = self.engine.heap.sequence(Form::TUPLE, &hints, end);
        }
        Some(())
    }
}
