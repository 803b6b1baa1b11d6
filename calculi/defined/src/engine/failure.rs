//! Why a goal has no answer. It is kept only when a query that has failed is run again.

use super::*;

/// The premise at which a rule gave up.
#[derive(Clone)]
pub struct Failure {
    pub judgment: JudgmentId,
    pub inputs: Terms,
    pub rule: &'static Rule,
    pub premise: usize,
    /// What the metavariables were before that premise.
    pub values: Vec<Term>,
    /// The inputs of the premise, if it is a judgment.
    pub asked: Terms,
    /// What it computed, if that was not what the rule wants.
    pub found: Terms,
    /// Why it had no answer, if some rule came close to one.
    pub cause: Option<u32>,
}

impl Engine {
    #[inline]
    pub(super) fn fail(
        &mut self,
        attempt: &mut Attempt,
        premise: usize,
        asked: &[Term],
        found: &[Term],
        cause: Option<u32>,
    ) {
        if self.failures.is_some() {
            self.note_failure(attempt, premise, [asked, found], cause);
        }
    }

    /// The closest rule is the first of those that got furthest.
    #[cold]
    fn note_failure(
        &mut self,
        attempt: &mut Attempt,
        premise: usize,
        [asked, found]: [&[Term]; 2],
        cause: Option<u32>,
    ) {
        let (Some(failures), heap) = (&mut self.failures, &mut self.heap) else { return };
        if attempt.outcome.failure.is_some_and(|best| failures[best as usize].premise >= premise) {
            return;
        }
        let Attempt { judgment, rule, inputs, .. } = *attempt;
        let mut values = self.slots[attempt.base.0..].to_vec();
        rule.premises[premise].binds.iter().for_each(|&slot| values[slot] = Term::NONE);
        // Unknowns are about to be forgotten. Only the last link of a chain shows its values.
        let mut kept =
            |it: &Term| if *it == Term::NONE || cause.is_some() { *it } else { heap.resolved(*it) };
        let (values, found) =
            (values.iter().map(&mut kept).collect(), found.iter().map(&mut kept).collect());
        let (inputs, asked) = (inputs.into(), asked.iter().map(kept).collect());
        let failure = Failure { judgment, inputs, rule, premise, values, asked, found, cause };
        attempt.outcome.failure = Some(kit::arena::push(failures, failure));
    }
}
