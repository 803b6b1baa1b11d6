//! A judgment that is `@random`, run forwards with its rules taken by lot.

use super::{Generator, OVERRUN, Use};
use crate::engine::fresh;
use crate::grammar::{JudgmentId, Kind};
use crate::rules::{Demand, Pattern, Premise, Rule};
use crate::term::{Term, Terms};

/// How much less likely a rule with no random premise is, while the term is far from its size.
const EARLY_LEAF: usize = 4;

impl Generator<'_> {
    /// The outputs of some derivation of about this size.
    pub fn sample(&mut self, judgment: JudgmentId, inputs: &[Term], size: i32) -> Option<Terms> {
        let (heap, judgment) = (&mut self.engine.heap, &self.engine.definition[judgment]);
        let fits = |rule: &&Rule| {
            rule.inputs.iter().zip(inputs).all(|(own, &it)| heap.fits(it, &own.outline()))
        };
        let rules = Vec::from_iter(judgment.rules.iter().filter(|_| size > -OVERRUN).filter(fits));
        let mut rules = Vec::from_iter(rules.into_iter().map(|it| (it, self.branches(it))));
        // The first choice is the simplest, which is what shrinking tends to.
        rules.sort_by_key(|it| it.1);
        while let Some(&(_, fewest)) = rules.first() {
            self.spend()?;
            let position = self.lot(rules.iter().map(|&(rule, branches)| match size {
                ..=1 => rule.weight * usize::from(branches == fewest),
                2..=4 => rule.weight,
                _ => rule.weight * if branches == 0 { 1 } else { EARLY_LEAF },
            }));
            let (rule, moment) = (rules.remove(position?).0, self.engine.heap.moment());
            let within = &mut Use::new(rule);
            let outputs: Option<Terms> = kit::deep(|| {
                self.matches(within, &rule.inputs, inputs)?;
                self.follow_rule(within, size - 1)?;
                rule.outputs.iter().map(|it| self.chosen(within, it)).collect()
            });
            if outputs.is_some() {
                return outputs;
            }
            self.engine.heap.undo(moment);
        }
        None
    }

    /// Meets the random hypotheses of a law, given some of its metavariables.
    pub fn set_up(&mut self, rule: &'static Rule, values: &[Term], size: i32) -> Option<Vec<Term>> {
        let mut within = Use { values: values.into(), ..Use::new(rule) };
        self.follow_rule(&mut within, size).and(Some(within.values))
    }

    fn is_random(&self, premise: &Premise) -> bool {
        matches!(premise.demand, Demand::Holds { judgment, .. } if self.engine.definition[judgment].is_random)
    }

    fn branches(&self, rule: &Rule) -> usize {
        rule.premises.iter().filter(|it| self.is_random(it)).count()
    }

    fn follow_rule(&mut self, within: &mut Use, size: i32) -> Option<()> {
        let (rule, most) = (within.rule, 2 * size / self.branches(within.rule).max(1) as i32);
        for (position, premise) in rule.premises.iter().enumerate() {
            let computed = match &premise.demand {
                Demand::Member { entry, .. } => entry.slots(),
                _ => premise.binds.clone(),
            };
            let needed = premise.demand.slots().into_iter().filter(|it| !computed.contains(it));
            if !matches!(premise.demand, Demand::Fails { .. }) {
                needed.into_iter().try_for_each(|it| self.choose(within, it))?;
            }
            match &premise.demand {
                Demand::Holds { judgment, inputs, outputs } if self.is_random(premise) => {
                    let inputs =
                        Pattern::build_all(inputs, &mut self.engine.heap, &within.values).ok()?;
                    let share =
                        if most > 1 { 1 + self.choices.below(most as usize) as i32 } else { size };
                    let found = self.sample(*judgment, &inputs, share.min(size))?;
                    self.matches(within, outputs, &found)?;
                }
                Demand::Holds { .. } | Demand::Member { .. } => {
                    self.condition(within, &premise.demand, position)?
                }
                demand => {
                    if let Demand::Fails { inputs, .. } = demand {
                        inputs
                            .iter()
                            .flat_map(Pattern::slots)
                            .try_for_each(|it| self.choose(within, it))?;
                    }
                    self.engine.meets(rule, position, &mut within.values).then_some(())?
                }
            }
        }
        Some(())
    }

    fn chosen(&mut self, within: &mut Use, pattern: &Pattern) -> Option<Term> {
        pattern.slots().into_iter().try_for_each(|it| self.choose(within, it))?;
        pattern.build(&mut self.engine.heap, &within.values).ok()
    }

    /// Gives a metavariable a value if it has none: a new variable, or any small phrase.
    fn choose(&mut self, within: &mut Use, slot: usize) -> Option<()> {
        let (word, sort) = within.rule.variables[slot];
        let is_variable = matches!(self.grammar[sort].kind, Kind::Names { is_bound: true, .. });
        if within.values[slot] == Term::NONE && is_variable {
            within.values[slot] = fresh(&mut self.engine.heap, word, sort);
        }
        self.fill(within, slot)
    }
}
