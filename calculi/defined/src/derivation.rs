//! Derivations, as the engine finds them and the checker takes them.

use crate::grammar::JudgmentId;
use crate::rules::{Built, Definition, Demand, Pattern, Rule};
use crate::term::{Heap, Term, Terms};
use kit::arena::push;
use kit::{List, Pool};

handles! {
    /// A step, with all that is above it.
    Proof;
}

impl Proof {
    /// What stands for a derivation that is not recorded.
    pub const NONE: Proof = Proof(u32::MAX);
}

/// One use of a rule.
#[derive(Clone, Copy)]
pub struct Step {
    pub judgment: JudgmentId,
    /// Nothing, for the axiom that a defined name has its type.
    pub rule: Option<&'static Rule>,
    /// The value of each metavariable. The axiom has its inputs and then its output.
    values: List<Term>,
    /// One for each premise that is a judgment.
    premises: List<Proof>,
}

#[derive(Clone, Default)]
pub struct Derivations {
    steps: Vec<Step>,
    values: Pool<Term>,
    premises: Pool<Proof>,
}

indexed!(Derivations { Proof => steps: Step, });

impl Derivations {
    pub fn add(
        &mut self,
        judgment: JudgmentId,
        rule: Option<&'static Rule>,
        values: &[Term],
        premises: &[Proof],
    ) -> Proof {
        let values = self.values.add(values.iter().copied());
        let premises = self.premises.add(premises.iter().copied());
        Proof(push(&mut self.steps, Step { judgment, rule, values, premises }))
    }

    pub fn values(&self, proof: Proof) -> &[Term] {
        &self.values[self[proof].values]
    }

    pub fn premises(&self, proof: Proof) -> &[Proof] {
        &self.premises[self[proof].premises]
    }

    /// What the metavariables of all steps stand for.
    pub fn terms(&self) -> Vec<Term> {
        self.values.items.iter().copied().filter(|&it| it != Term::NONE).collect()
    }

    pub fn len(&self) -> usize {
        self.steps.len()
    }

    pub fn clear(&mut self) {
        self.steps.clear();
        self.values.items.clear();
        self.premises.items.clear();
    }

    /// Puts its solution for each unknown that has one.
    pub fn resolve(&mut self, heap: &mut Heap) {
        let mut images = Default::default();
        for value in self.values.items_mut().filter(|it| **it != Term::NONE) {
            *value = heap.resolved_with(*value, &mut images);
        }
    }

    /// Each premise of a step, with the inputs and the outputs that the step has for it.
    pub fn above(&self, heap: &mut Heap, proof: Proof) -> Built<Vec<(Proof, [Terms; 2])>> {
        let premises = self[proof].rule.iter().flat_map(|rule| &rule.premises);
        let judgments = premises.filter_map(|premise| match &premise.demand {
            Demand::Holds { inputs, outputs, .. } => Some((inputs, outputs)),
            _ => None,
        });
        let mut build = |patterns| Pattern::build_all(patterns, heap, self.values(proof));
        let all = judgments.zip(self.premises(proof));
        all.map(|((inputs, outputs), &it)| Ok((it, [build(inputs)?, build(outputs)?]))).collect()
    }

    /// The inputs and the outputs of what a step concludes.
    pub fn conclusion(
        &self,
        definition: &Definition,
        heap: &mut Heap,
        proof: Proof,
    ) -> Built<[Terms; 2]> {
        let (step, values) = (self[proof], self.values(proof));
        let Some(rule) = step.rule else {
            let (inputs, outputs) = values.split_at(definition[step.judgment].inputs.len());
            return Ok([inputs.into(), outputs.into()]);
        };
        let inputs = Pattern::build_all(&rule.inputs, heap, values)?;
        Ok([inputs, Pattern::build_all(&rule.outputs, heap, values)?])
    }
}
