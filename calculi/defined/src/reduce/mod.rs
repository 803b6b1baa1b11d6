//! Running a term by the rules: one checked step at a time, or by a machine that keeps its place.

mod machine;
mod steps;

pub use steps::Steps;

use crate::engine::Engine;
use crate::grammar::Form;
use crate::print::{Shown, quoted};
use crate::rules::{Built, Reduction};
use crate::term::{Term, Terms};
use kit::diagnostic::Diagnostic;
use kit::notation::Style;

impl Reduction {
    /// The inputs of the next step.
    #[inline]
    fn update(&self, inputs: &mut [Term], outputs: &[Term]) {
        self.updates.iter().zip(outputs).for_each(|(&input, &output)| inputs[input] = output);
    }
}

impl Engine {
    /// Whether a term that does not step has come to a proper end.
    pub fn is_result(&mut self, term: Term) -> bool {
        let values = &self.definition.roles.values;
        self.heap.allowance = self.heap.allowance.max(crate::limits::SEARCH);
        values.is_empty() || values.iter().any(|&it| self.heap.is_member(term, it))
    }

    /// The end of a run, as it is printed.
    pub fn result(&mut self, term: Term, style: Style) -> Built<Shown> {
        let (definition, roles) = (self.definition, &self.definition.roles);
        self.heap.allowance = crate::limits::SEARCH + self.heap.size(term) as i64;
        let is_observable = roles.observable.iter().any(|&it| self.heap.is_member(term, it));
        let term = self.call(roles.display, term)?;
        Ok(Shown { is_observable, ..Shown::term(definition, &mut self.heap, term, style)? })
    }

    /// The error for a term that is no value and does not step. It names the innermost such part.
    fn stuck(&mut self, reduction: &Reduction, mut term: Term) -> Diagnostic {
        let (plan, mut state) = (self.definition.plan(reduction), 0);
        'inwards: loop {
            for frame in &plan.states[state].frames[self.heap.form(term).index()] {
                if frame.test.passes(&mut self.heap, term) {
                    let part = frame.path.iter().fold(term, |node, &at| self.heap.part(node, at));
                    let is_term =
                        self.definition.grammar.term.is_some_and(|it| {
                            self.definition.grammar.has(it, self.heap.form(part))
                        });
                    if is_term && !self.is_result(part) {
                        (term, state) = (part, frame.state);
                        continue 'inwards;
                    }
                }
            }
            let text = quoted(self.definition, &mut self.heap, &[term]).concat();
            return Diagnostic::error(format!(
                "run-time error: `{text:.400}` is no value, and does not step"
            ));
        }
    }

    /// A term, with the state that steps can change if there is any.
    fn configuration(&mut self, reduction: &Reduction, inputs: &[Term]) -> Term {
        let state =
            reduction.updates.iter().filter(|&&it| it != reduction.subject).map(|&it| inputs[it]);
        let parts = Terms::from_iter([inputs[reduction.subject]].into_iter().chain(state));
        if parts.len() == 1 { parts[0] } else { self.heap.node(Form::TUPLE, &parts) }
    }
}
