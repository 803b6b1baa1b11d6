//! `fth` → `fth` (the paper, §3.6): `⟦x⟧ = hide S in x`, where S is the guard of the occurrence
//! less the guard of its binder.
//!
//! Afterwards the hiding substitution is plain substitution.

use crate::prelude::*;
use std::collections::BTreeMap;

pub fn pass() -> FccPass {
    between("hide-normalize", Stage::Fth, Stage::Fth, hide_normalize)
        .summary("hide, at each variable, the hypotheses assumed since its binder")
        .defined_by(equations)
        .claims(&typing::LAW, typing::of_total)
        .claims(&errors::LAW, errors::test)
        .claims(&simulation::LAW, simulation::test(Matching::One))
        .claims(&results::LAW, results::test)
}

fn equations(_: &Options) -> Equations {
    Equations {
        cases: vec![
            Equation::new("⟦x⟧", "hide S in x").provided("\"if\" λ, let \"or\" case \"binds\" x"),
            Equation::new("⟦x⟧", "x").provided("\"otherwise\""),
        ],
        notes: vec![
            "$S$ is the guard of this occurrence of $x$ minus the guard of its binder, innermost \
             hypothesis first.",
            STRUCTURAL,
        ],
    }
}

pub fn hide_normalize(store: &mut Store, input: &Checked) -> Translated {
    let translation = Translation::new(store, input);
    let (guard, hypotheses, binders) = Default::default();
    HideNormalize { translation, depth: 0, guard, hypotheses, binders }.run(Stage::Fth)
}

struct HideNormalize<'a> {
    translation: Translation<'a>,
    /// The number of enclosing δs.
    depth: u32,
    /// The hypotheses that are not hidden, by the depth of their δ.
    guard: BTreeMap<u32, Hypothesis>,
    /// The depth at which each hypothesis, and each local variable, is bound.
    hypotheses: FxHashMap<Hypothesis, u32>,
    binders: FxHashMap<Variable, u32>,
}

impl<'a> Translate<'a> for HideNormalize<'a> {
    fn translation(&mut self) -> &mut Translation<'a> {
        &mut self.translation
    }

    fn bind(&mut self, variable: Variable) {
        self.binders.insert(variable, self.depth);
    }

    fn special_term(&mut self, term: Term, node: TermNode) -> Option<Term> {
        let image = match node {
            TermNode::Variable(variable) => {
                let since = *self.binders.get(&variable)?;
                let occurrence = self.structural(term, node);
                let guard = self.guard.range(since..).map(|(_, &hypothesis)| hypothesis);
                guard.fold(occurrence, |body, hypothesis| {
                    self.translation.build.hide(hypothesis, body)
                })
            }
            TermNode::Assume(witness, hypothesis, body) => {
                let witness = self.term(witness);
                self.hypotheses.insert(hypothesis, self.depth);
                self.guard.insert(self.depth, hypothesis);
                self.depth += 1;
                let body = self.term(body);
                self.depth -= 1;
                self.guard.remove(&self.depth);
                self.build().assume(witness, hypothesis, body)
            }
            TermNode::Hide(hypothesis, _) => {
                let depth = *self.hypotheses.get(&hypothesis)?;
                self.guard.remove(&depth);
                let image = self.structural(term, node);
                self.guard.insert(depth, hypothesis);
                image
            }
            _ => return None,
        };
        Some(self.translation.in_place_of(term, image))
    }
}
