//! The premises of one rule, in order.

use super::*;
use crate::grammar::{Kind, SortId};
use crate::rules::{Demand, Slot};

impl Engine {
    /// Goes on from a premise to the conclusion, and says whether no more answers are wanted.
    #[inline]
    pub(super) fn advance(&mut self, attempt: &mut Attempt, mut position: usize) -> Built<bool> {
        while let Some(premise) = attempt.rule.premises.get(position) {
            match &premise.demand {
                Demand::Holds { judgment, inputs, outputs } => {
                    // A last premise that takes any answer has no use for a second.
                    let is_free = |it: &Pattern| matches!(it, Pattern::Variable(_, None));
                    let wants_all = attempt.wants_all
                        || position + 1 < attempt.rule.premises.len()
                        || outputs.len() != premise.binds.len()
                        || !outputs.iter().all(is_free);
                    let (inputs, outcome) =
                        self.subgoal(*judgment, inputs, attempt.base.0, wants_all)?;
                    let [answer] = &outcome.answers[..] else {
                        return self.branch(attempt, position, outputs, &inputs, &outcome);
                    };
                    if !self.accepts(attempt, position, outputs, &inputs, answer) {
                        return Ok(false);
                    }
                }
                &Demand::Split { whole, context, ref inside } => {
                    return self.split(attempt, position, [whole, context], inside);
                }
                Demand::Refuse => {
                    return Err(Diagnostic::error(premise.message.unwrap_or_default()).into());
                }
                demand => {
                    if let Err(found) = self.condition(attempt, demand)? {
                        self.fail(attempt, position, &[], found.as_slice(), None);
                        return Ok(false);
                    }
                }
            }
            position += 1;
        }
        self.conclude(attempt)
    }

    /// Whether an answer has the outputs that a premise asks for.
    fn accepts(
        &mut self,
        attempt: &mut Attempt,
        position: usize,
        outputs: &[Pattern],
        inputs: &[Term],
        answer: &Answer,
    ) -> bool {
        let moment = self.heap.moment();
        let fits = self.matcher(attempt).all(outputs, &answer.outputs);
        if fits {
            self.evidence.push(answer.proof);
        } else {
            self.heap.undo(moment);
            self.fail(attempt, position, inputs, &answer.outputs, None);
        }
        fits
    }

    /// Goes on with each answer to a premise that has none, or several.
    #[inline(never)]
    fn branch(
        &mut self,
        attempt: &mut Attempt,
        position: usize,
        outputs: &[Pattern],
        inputs: &[Term],
        outcome: &Outcome,
    ) -> Built<bool> {
        if outcome.answers.is_empty() {
            self.fail(attempt, position, inputs, &[], outcome.failure);
        }
        for answer in &outcome.answers {
            let is_done = self.alternative(attempt, position, |engine, attempt| {
                engine.accepts(attempt, position, outputs, inputs, answer)
            })?;
            if is_done {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Goes on past a premise if `holds`. Unless that ends the search, it is all taken back.
    fn alternative(
        &mut self,
        attempt: &mut Attempt,
        position: usize,
        holds: impl FnOnce(&mut Self, &mut Attempt) -> bool,
    ) -> Built<bool> {
        let (seen, evidence, moment) = (attempt.seen, self.evidence.len(), self.heap.moment());
        self.heap.allowance -= 1;
        if self.heap.is_spent() {
            return Err(self.exhausted());
        }
        if holds(self, attempt) && deep(|| self.advance(attempt, position + 1))? {
            return Ok(true);
        }
        let bound = attempt.rule.premises[position..].iter().flat_map(|it| &it.binds);
        bound.for_each(|slot| self.slots[attempt.base.0 + slot] = Term::NONE);
        self.evidence.truncate(evidence);
        self.heap.undo(moment);
        attempt.seen = seen;
        Ok(false)
    }

    /// Goes on with each way to split a term, outermost first and then in the order of the frames.
    #[inline(never)]
    fn split(
        &mut self,
        attempt: &mut Attempt,
        position: usize,
        [whole, context]: [Slot; 2],
        inside: &Pattern,
    ) -> Built<bool> {
        let (grammar, base) = (self.definition.grammar, attempt.base.0);
        let sort: SortId = attempt.rule.variables[context].1;
        let mut pending = vec![(Some(sort), Term::HOLE, self.slots[base + whole], attempt.seen)];
        while let Some((sort, outer, term, seen)) = pending.pop() {
            let (has_hole, frames) = match sort.map(|it| &grammar[it].kind) {
                Some(Kind::Context { has_hole, frames, .. }) => (*has_hole, &frames[..]),
                _ => (true, &[][..]),
            };
            let is_done = self.alternative(attempt, position, |engine, attempt| {
                (engine.slots[base + context], attempt.seen) = (outer, seen);
                has_hole && engine.matcher(attempt).one(inside, term)
            })?;
            if is_done {
                return Ok(true);
            }
            for frame in frames.iter().rev() {
                if self.heap.fits(term, &frame.shape) {
                    let mut seen = seen;
                    let (outer, term) =
                        frame.path.iter().fold((outer, term), |(outer, node), &hole| {
                            let mut node = self.heap.unfold(node);
                            if !grammar[self.heap.form(node)].patterns.is_empty() {
                                node = self.heap.with_open_patterns(node, &mut seen);
                            }
                            // What the context binds is new to the rule, as the binders of a pattern are.
                            for &binding in grammar[self.heap.form(node)]
                                .bindings
                                .iter()
                                .filter(|it| it.covers(hole))
                            {
                                node = self.heap.opened(node, binding, &mut seen);
                            }
                            (self.heap.frame(outer, node, hole), self.heap.part(node, hole))
                        });
                    pending.push((frame.inner, outer, term, seen));
                }
            }
        }
        self.fail(attempt, position, &[], &[], None);
        Ok(false)
    }

    /// Whether a premise that has one answer at most holds. If not, what was found in its place.
    fn condition(
        &mut self,
        attempt: &mut Attempt,
        demand: &Demand,
    ) -> Built<Result<(), Option<Term>>> {
        let base = attempt.base.0;
        let (heap, slots) = (&mut self.heap, &mut self.slots[base..]);
        let mut found = None;
        let holds = match demand {
            Demand::Member { entry, name, environment } => {
                let (environment, name) =
                    (environment.build(heap, slots)?, heap.follow(slots[*name]));
                found = self.scopes.find(heap, heap.follow(environment), name);
                found.is_some_and(|found| self.matcher(attempt).one(entry, found))
            }
            Demand::Match { pattern, value } => {
                let value = *found.insert(value.build(heap, slots)?);
                self.matcher(attempt).one(pattern, value)
            }
            Demand::Compare(allowed, [left, right]) => {
                let order =
                    left.build_integer(heap, slots)?.cmp(&right.build_integer(heap, slots)?);
                allowed[(order as i8 + 1) as usize]
            }
            Demand::Differ([left, right]) => {
                let sides = [left.build(heap, slots)?, right.build(heap, slots)?];
                let [left, right] = sides.map(|it| heap.resolved(it));
                !heap.equal(left, right)
            }
            Demand::Absent { name, within } => {
                let (within, name) = (within.build(heap, slots)?, heap.follow(slots[*name]));
                !self.scopes.mentions(heap, within, name)
            }
            &Demand::Fresh(slot) => {
                let (word, sort) = attempt.rule.variables[slot];
                slots[slot] = fresh(heap, word, sort);
                attempt.seen = attempt.seen.union(heap.free(slots[slot]));
                true
            }
            &Demand::Unknown(slot) => {
                slots[slot] = heap.unknown(attempt.rule.variables[slot].1);
                true
            }
            &Demand::Table(slot) => {
                slots[slot] = heap.table(attempt.rule.variables[slot].1);
                true
            }
            Demand::Defined { name, is_type, pattern } => {
                let name = slots[*name];
                found = if *is_type { self.type_of(name) } else { heap.body(name) };
                found.is_some_and(|found| self.matcher(attempt).one(pattern, found))
            }
            Demand::Run { judgment, inputs, outputs } => {
                let inputs = Pattern::build_all(inputs, heap, slots)?;
                let ends = self.run(*judgment, inputs)?;
                found = ends.first().copied();
                self.matcher(attempt).all(outputs, &ends)
            }
            Demand::Fails { judgment, inputs, outputs } => {
                !self.holds(attempt, *judgment, inputs, outputs)?
            }
            Demand::Generalize { scheme, quantifier, ty, environment } => {
                let (ty, environment) = (ty.build(heap, slots)?, environment.build(heap, slots)?);
                slots[*scheme] = heap.generalized(*quantifier, ty, environment);
                true
            }
            Demand::Derived { subject, places } => {
                let derived = self.derived.get(&slots[*subject]).cloned();
                derived.is_some_and(|it| self.matcher(attempt).all(places, &it))
            }
            Demand::Holds { .. } | Demand::Split { .. } | Demand::Refuse => false,
        };
        Ok(if holds { Ok(()) } else { Err(found) })
    }

    /// Meets one premise of a rule that has one answer at most, given some of its metavariables.
    pub fn meets(&mut self, rule: &'static Rule, position: usize, values: &mut [Term]) -> bool {
        let known = values.iter().filter(|&&it| it != Term::NONE);
        let seen = known.fold(Interval::EMPTY, |all, &it| all.union(self.heap.free(it)));
        self.prepare(0);
        self.slots.extend(&*values);
        let (outcome, judgment, wants_all) = (&mut Outcome::default(), JudgmentId(0), false);
        let mut attempt =
            Attempt { judgment, rule, inputs: &[], base: (0, 0), seen, wants_all, outcome };
        let holds =
            matches!(self.condition(&mut attempt, &rule.premises[position].demand), Ok(Ok(())));
        if holds {
            values.copy_from_slice(&self.slots[..values.len()]);
        }
        holds
    }

    /// The outputs that some inputs come to, by the first answer each time.
    #[inline(never)]
    fn run(&mut self, judgment: JudgmentId, mut inputs: Terms) -> Built<Terms> {
        let updates = self.definition[judgment].updates().unwrap_or_default();
        let (records, mut left) = (std::mem::replace(&mut self.records, false), self.fuel);
        let end = loop {
            match self.solve(judgment, &inputs, false).map(|mut it| it.answers.pop()) {
                Ok(Some(_)) if left == 0 => {
                    break Err(
                        Diagnostic::limit(format!("a run takes over {} steps", self.fuel)).into()
                    );
                }
                Ok(Some(step)) => {
                    updates.iter().zip(step.outputs).for_each(|(&at, it)| inputs[at] = it)
                }
                Ok(None) => break Ok(updates.iter().map(|&it| inputs[it]).collect()),
                Err(error) => break Err(error),
            }
            left -= 1;
        };
        self.records = records;
        end
    }

    /// Whether some answer has these outputs. Nothing is bound by asking.
    #[inline(never)]
    fn holds(
        &mut self,
        attempt: &mut Attempt,
        judgment: JudgmentId,
        inputs: &[Pattern],
        outputs: &[Pattern],
    ) -> Built<bool> {
        let (base, moment) = (attempt.base.0, self.heap.moment());
        let (before, (_, outcome)) =
            (self.slots[base..].to_vec(), self.subgoal(judgment, inputs, base, true)?);
        let holds = outcome.answers.iter().any(|answer| {
            let fits = self.matcher(attempt).all(outputs, &answer.outputs);
            self.slots[base..].copy_from_slice(&before);
            fits
        });
        self.heap.undo(moment);
        Ok(holds)
    }
}
