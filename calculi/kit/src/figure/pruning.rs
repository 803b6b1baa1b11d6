//! A derivation without the steps that say nothing, or that the author leaves out.

use super::selection::matches;
use super::{Context, Derivation, Step};
use crate::names::continues_name;
use crate::notation::{Formula, View};
use rustc_hash::{FxHashMap, FxHashSet};

impl Derivation {
    /// A step that concludes what one of its premises does gives way to that premise.
    pub fn drop_repeats(&mut self) {
        for position in 0..self.steps.len() {
            let Step { context, claim, premises, .. } = &self.steps[position];
            let mut premises = premises.iter().map(|&it| &self.steps[it]);
            if let Some(same) = premises.find(|it| (it.context, &it.claim) == (*context, claim)) {
                self.steps[position] = same.clone();
            }
        }
        self.drop_unused();
    }

    /// Puts `⋮` above each judgment that is deeper than `depth` and no axiom, or whose rule or
    /// term is among the elisions of the view.
    pub fn elide(&mut self, depth: Option<usize>, view: View) {
        let mut pending = Vec::from_iter(self.steps.len().checked_sub(1).map(|root| (root, 0)));
        while let Some((position, level)) = pending.pop() {
            let step = &mut self.steps[position];
            let Some(rule) = &step.rule else { continue };
            let name = rule.split('×').next().unwrap_or(rule);
            step.is_elided = view.edits.is_some_and(|edits| edits.elides(|it| matches(it, name)))
                || ["… :", "... :"].iter().any(|it| step.claim.starts_with(it))
                || (depth.is_some_and(|limit| level >= limit) && !step.premises.is_empty());
            if step.is_elided {
                (step.rule, step.premises) = (None, Vec::new());
            }
            pending.extend(step.premises.iter().map(|&premise| (premise, level + 1)));
        }
        if self.steps.iter().any(|step| step.is_elided) {
            self.drop_unused();
        }
    }

    /// Keeps the steps that the root rests on, and the part of the legend that they mention.
    fn drop_unused(&mut self) {
        let mut is_used = vec![false; self.steps.len()];
        for (position, step) in self.steps.iter().enumerate().rev() {
            is_used[position] |= position + 1 == self.steps.len();
            if is_used[position] {
                step.premises.iter().for_each(|&premise| is_used[premise] = true);
            }
        }
        let (mut images, mut steps) = (Vec::new(), Vec::new());
        for (mut step, is_used) in std::mem::take(&mut self.steps).into_iter().zip(is_used) {
            images.push(steps.len());
            step.premises.iter_mut().for_each(|premise| *premise = images[*premise]);
            steps.extend(is_used.then_some(step));
        }
        self.steps = steps;

        let mut pending: Vec<&Formula> = self.steps.iter().map(|step| &step.claim).collect();
        let mut contexts = FxHashSet::from_iter([Context::default()]);
        for mut context in self.steps.iter().map(|step| step.context) {
            while contexts.insert(context) {
                let (before, entry) = &self.contexts[context.0 - 1];
                pending.push(entry);
                context = *before;
            }
        }
        let mut unmentioned: FxHashMap<&str, &Formula> =
            self.legend.iter().map(|(name, meaning)| (&**name, meaning)).collect();
        while let Some(formula) = pending.pop() {
            let words = formula.split(|it| !continues_name(it));
            pending.extend(words.filter_map(|word| unmentioned.remove(word)));
        }
        let kept = self.legend.iter().filter(|(name, _)| !unmentioned.contains_key(&**name));
        self.legend = kept.cloned().collect();
    }
}
