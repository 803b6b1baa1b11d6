//! A term's own run. A recursive term has too many reducts to visit, so a search stays near it.

use kit::limits;
use kit::stepping::{Stepper, Strategy};
use manager::claims::*;

/// The terms that call by value goes through, from the first. It ends on a recursive function too,
/// which normal order would unfold for ever.
pub struct Course<Term> {
    pub terms: Vec<Term>,
    /// [`Bound::Run`] if it came to its end, and otherwise what cut it short.
    pub end: Bound,
}

impl<Term: Copy> Course<Term> {
    pub fn of<S: Stepper<Term = Term>>(trial: &mut Trial, stepper: &mut S, mut term: Term) -> Self {
        let mut terms = vec![term];
        while let Some(&redex) = stepper.redexes(term, Strategy::CallByValue).first() {
            term = match trial.step(stepper, term, redex) {
                Ok(_) if terms.len() > trial.settings.fuel => {
                    return Course { terms, end: Bound::Reducts };
                }
                Ok(reduct) => reduct,
                Err(end) => return Course { terms, end },
            };
            terms.push(term);
        }
        Course { end: Bound::Run(terms.len() - 1), terms }
    }

    pub fn last(&self) -> Term {
        self.terms[self.terms.len() - 1]
    }

    /// Its first term, its last, and some at even distances between them.
    pub fn landmarks(&self) -> Vec<Term> {
        let steps = self.terms.len() - 1;
        let stretches = steps.min(limits::LAW_DETOURS - 1);
        (0..=stretches).map(|rank| self.terms[rank * steps / stretches.max(1)]).collect()
    }
}
