//! Runs of abstractions and runs of applications, whose type is built once, at the end.
//!
//! Reification puts a λ after each Λ, and an argument after each type. To close or to open the
//! whole type at each of those steps would take quadratic time.

use super::*;
use fcc::syntax::Formal;

/// Which nodes get a conclusion.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Coverage {
    EveryNode,
    OutsideRuns,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Run {
    Abstractions,
    Applications,
}

/// The type `parameters → body[arguments]`.
pub(super) struct Pending {
    /// The innermost first.
    pub parameters: Vec<Formal>,
    pub body: Type,
    pub arguments: Vec<Type>,
}

impl From<Type> for Pending {
    fn from(body: Type) -> Pending {
        Pending { parameters: Vec::new(), body, arguments: Vec::new() }
    }
}

impl Checker<'_> {
    /// The run that a term can be a step of.
    pub(super) fn run_of(&self, node: TermNode) -> Option<Run> {
        // Without first-class polymorphism, the type of each step has to be looked at.
        if self.coverage == Coverage::EveryNode || !self.rules.has(Feature::FirstClass) {
            return None;
        }
        match node {
            TermNode::Lambda(..) => Some(Run::Abstractions),
            TermNode::Apply(..) => Some(Run::Applications),
            TermNode::Coerce(coercion, _) => match self.nodes[coercion] {
                CoercionNode::Abstract(_) => Some(Run::Abstractions),
                CoercionNode::Apply(instances) => self.nodes.instances[instances]
                    .iter()
                    .all(|it| it.evidence == Evidence::TRIVIAL)
                    .then_some(Run::Applications),
                _ => None,
            },
            _ => None,
        }
    }

    /// The type of a premise, which stays pending if the premise continues the run.
    pub(super) fn premise(&mut self, run: Run, term: Term) -> Verdict<Pending> {
        match self.run_of(self.nodes[term]) == Some(run) {
            true => self.step(term),
            false => self.term(term).map(Pending::from),
        }
    }

    pub(super) fn finish(&mut self, Pending { parameters, body, arguments }: Pending) -> Type {
        let body = self.store.open(body, &arguments);
        self.store.telescope(parameters.iter().rev().copied(), body)
    }

    /// The parts of the type of a function, in which the arguments are still to be substituted.
    pub(super) fn take_apart<T>(
        &mut self,
        ty: &mut Pending,
        parts: fn(&mut Self, Type) -> Verdict<T>,
    ) -> Verdict<T> {
        parts(self, ty.body).or_else(|_| {
            // The arrow or the quantifier may come from an argument.
            ty.body = self.store.open(ty.body, &std::mem::take(&mut ty.arguments));
            parts(self, ty.body)
        })
    }
}
