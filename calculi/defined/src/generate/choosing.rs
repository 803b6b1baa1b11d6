//! Which rule to try for a goal.

use super::{Generator, Goal, OVERRUN, Wish};
use crate::grammar::{Form, Shape};
use crate::rules::{Demand, Pattern, Premise, Rule};
use crate::term::{Term, Terms};

/// How many eliminations may be around one variable.
const LONGEST_SPINE: usize = 2;

/// What a rule does to a term, as far as its shape tells.
#[derive(Clone, Copy)]
struct Nature {
    /// How many of its premises make subterms.
    subgoals: usize,
    is_variable: bool,
    /// Whether its type has a production at its head.
    is_introduction: bool,
}

impl Generator<'_> {
    /// The position of one of some weights, which are its chances.
    pub(super) fn lot(
        &mut self,
        mut weights: impl Iterator<Item = usize> + Clone,
    ) -> Option<usize> {
        let mut lot = self.choices.below(weights.clone().sum());
        weights.position(|weight| lot.checked_sub(weight).map(|left| lot = left).is_none())
    }

    /// The inputs and the outputs of some derivation of a goal.
    pub(super) fn derive(&mut self, goal: &Goal) -> Option<[Terms; 2]> {
        let wished =
            self.wish(goal).and_then(|wish| self.by_some_rule(&Goal { wish, ..goal.clone() }));
        wished.or_else(|| self.by_some_rule(goal))
    }

    /// At times, something to try first that chance alone seldom makes. The type that it picks for a
    /// function or a record is seldom that of a variable, and few of its terms are a nested redex.
    fn wish(&mut self, goal: &Goal) -> Option<Wish> {
        let is_free = matches!(goal.wish, Wish::Any)
            && goal.size > 0
            && self.reversals == 0
            && !self.engine.definition[goal.judgment].is_hidden;
        match is_free.then(|| self.choices.below(12))? {
            6..9 if !self.scope.is_empty() => Some(Wish::Spine(0)),
            9.. if goal.size > 3 => {
                let is_node = |it: &Shape| matches!(it, Shape::Node(..));
                let mut shapes = self.redex_shapes(self.grammar.term?);
                shapes
                    .retain(|it| matches!(it, Shape::Node(_, parts) if parts.iter().any(is_node)));
                shapes.get(self.choices.below(shapes.len())).cloned().map(Wish::Redex)
            }
            _ => None,
        }
    }

    fn by_some_rule(&mut self, goal: &Goal) -> Option<[Terms; 2]> {
        let rules = self.engine.definition[goal.judgment].rules.iter();
        let rules = rules.filter(|it| goal.size > -OVERRUN && self.may_fit(it, goal));
        let weighed = rules.map(|rule| {
            let nature = self.nature(rule);
            (rule, nature.subgoals, self.weight(rule, nature, goal))
        });
        let mut rules = Vec::from_iter(weighed.filter(|it| it.2 > 0));
        rules.sort_by_key(|it| it.1);
        while !rules.is_empty() {
            self.spend()?;
            let position = self.lot(rules.iter().map(|it| it.2));
            let ((rule, subgoals, _), depth, moment) =
                (rules.remove(position?), self.scope.len(), self.engine.heap.moment());
            let derived = kit::deep(|| self.apply(rule, goal, subgoals));
            self.scope.truncate(depth);
            if derived.is_some() {
                return derived;
            }
            self.engine.heap.undo(moment);
        }
        None
    }

    /// The production that the first output of a goal should have, if any.
    fn wanted(&self, goal: &Goal) -> Option<Form> {
        let hint = self.engine.heap.follow(*goal.hints.first()?);
        Some(self.engine.heap.form(hint)).filter(|&it| hint != Term::HOLE && it != Form::UNKNOWN)
    }

    /// Whether a source can hold what a rule makes, and its type can be the one that is wanted.
    fn may_fit(&self, rule: &Rule, goal: &Goal) -> bool {
        let is_written = |pattern: &Pattern| match (pattern, &goal.wish) {
            (Pattern::Node(form, _), Wish::Redex(Shape::Node(wished, _))) => form == wished,
            (_, Wish::Redex(_)) => false,
            (&Pattern::Node(form, _), _) => self.grammar[form].in_programs || form <= Form::WORD,
            _ => true,
        };
        made_inputs(rule, goal).all(is_written)
            && match (rule.outputs.first(), self.wanted(goal)) {
                (Some(&Pattern::Node(form, _)), Some(wanted)) => form == wanted,
                _ => true,
            }
    }

    fn makes_subterms(&self, premise: &Premise) -> bool {
        let Demand::Holds { judgment, .. } = premise.demand else { return false };
        let judgment = &self.engine.definition[judgment];
        judgment.is_hidden || judgment.inputs.iter().any(|&it| self.holds_terms(it))
    }

    fn nature(&self, rule: &Rule) -> Nature {
        let subgoals = rule.premises.iter().filter(|it| self.makes_subterms(it)).count();
        let looks_up = |it: &Premise| matches!(it.demand, Demand::Member { .. });
        Nature {
            subgoals,
            is_variable: subgoals == 0 && rule.premises.iter().any(looks_up),
            is_introduction: matches!(rule.outputs.first(), Some(Pattern::Node(..))),
        }
    }

    /// Whether a rule asks something of the type of its first subterm, as that of a projection does.
    fn is_elimination(&self, rule: &Rule) -> bool {
        let mut premises = rule.premises.iter().skip_while(|it| !self.makes_subterms(it));
        let Some(Demand::Holds { outputs, .. }) = premises.next().map(|it| &it.demand) else {
            return false;
        };
        match outputs.first() {
            Some(Pattern::Variable(slot, _)) => premises
                .find(|it| !matches!(it.demand, Demand::Generalize { .. } | Demand::Unknown(_)))
                .is_some_and(|it| !self.makes_subterms(it) && it.demand.slots().contains(slot)),
            other => other.is_some(),
        }
    }

    fn weight(&self, rule: &Rule, nature: Nature, goal: &Goal) -> usize {
        let Nature { subgoals, is_variable, is_introduction } = nature;
        let (is_leaf, has_room) = (subgoals == 0, goal.size > 1);
        match goal.wish {
            Wish::Spine(depth) if is_variable => 12 * usize::from(depth > 0),
            Wish::Spine(..LONGEST_SPINE) => usize::from(self.is_elimination(rule)),
            Wish::Spine(_) => 0,
            Wish::Redex(_) => 1,
            Wish::Any if self.engine.definition[goal.judgment].is_hidden => match goal.size {
                1.. if !is_leaf => 5,
                _ => 2,
            },
            Wish::Any if is_variable && !has_room => 200,
            Wish::Any if is_variable && goal.size < 4 => 12,
            Wish::Any if is_leaf && has_room => 1,
            Wish::Any if is_leaf => 40,
            Wish::Any if has_room && is_introduction && self.wanted(goal).is_some() => 12,
            Wish::Any if has_room => 8,
            // With no room left, only what leads to a leaf is of use.
            Wish::Any => {
                let adds_nothing =
                    made_inputs(rule, goal).all(|it| matches!(it, Pattern::Variable(..)));
                usize::from(is_introduction || rule.outputs.is_empty() || adds_nothing)
            }
        }
    }
}

impl Goal {
    /// What its wish asks of the subterm among the inputs of a premise.
    pub(super) fn wish_for(&self, rule: &Rule, inputs: &[Pattern], is_first: bool) -> Wish {
        let part_of = |whole: &Shape, slot| {
            let path = made_inputs(rule, self).next()?.path_to(slot)?;
            let part = path.into_iter().try_fold(whole, |shape, at| match shape {
                Shape::Node(_, parts) => parts.get(at),
                _ => None,
            });
            part.filter(|it| matches!(it, Shape::Node(..))).cloned()
        };
        match &self.wish {
            Wish::Spine(depth) if is_first => Wish::Spine(depth + 1),
            Wish::Redex(whole) => {
                let mut parts = inputs.iter().filter_map(|it| match *it {
                    Pattern::Variable(slot, _) => part_of(whole, slot),
                    _ => None,
                });
                parts.next().map_or(Wish::Any, Wish::Redex)
            }
            _ => Wish::Any,
        }
    }
}

/// The inputs of a rule that a goal leaves open.
fn made_inputs<'a>(rule: &'a Rule, goal: &Goal) -> impl Iterator<Item = &'a Pattern> {
    rule.inputs.iter().zip(&goal.inputs).filter(|it| *it.1 == Term::NONE).map(|it| it.0)
}
