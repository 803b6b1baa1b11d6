//! The bounded search for coercions and proofs.
//!
//! Structural rules are tried first, and then facts. A fact that must be instantiated or reached by
//! a coercion can breed new goals without end, so such uses nest only to a depth that is raised
//! while it is what stands in the way.

mod chains;
mod coercions;
mod congruence;
mod facts;
mod inhabitants;
mod joins;
mod propositions;
mod quantifiers;
mod restriction;
mod scope;
mod subtyping;
mod variance;

pub(super) use congruence::Congruences;
pub(super) use scope::{Entry, Frame, Scope};

use super::*;
use crate::limits;
use facts::Fact;

#[derive(Clone, Copy)]
pub(super) enum Goal {
    Prove(Proposition),
    Coerce(Type, Type),
    /// A coercion from the type to any type of the shape, but not by the first so many facts.
    Expose(Type, Shape, u32),
}

/// What a destructor needs to find at the head of a type.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    Function(Arrow),
    Product,
    Sum,
    Witness,
    Pi,
    Forall,
    Family(Family),
}

impl Shape {
    pub fn of(node: TypeNode) -> Option<Shape> {
        Some(match node {
            TypeNode::Function(arrow, ..) => Shape::Function(arrow),
            TypeNode::Product(..) => Shape::Product,
            TypeNode::Sum(..) => Shape::Sum,
            TypeNode::Witness(_) => Shape::Witness,
            TypeNode::Pi(..) => Shape::Pi,
            TypeNode::Forall(..) => Shape::Forall,
            TypeNode::Family(family, _) => Shape::Family(family),
            _ => return None,
        })
    }
}

/// Why a search found nothing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stop {
    NoProof,
    OutOfBudget,
}

/// What a search may do.
#[derive(Clone, Default)]
pub(super) struct Licence {
    /// Whether it may put off the facts of an instantiation that still has unknowns.
    pub postpones: bool,
    pub forbidden: Forbidden,
}

/// The hypotheses that a search may not use, directly or through what rests on them.
#[derive(Clone, Default)]
pub(super) enum Forbidden {
    #[default]
    Hidden,
    /// To find out whether hiding is what went wrong.
    Nothing,
    All,
    /// The hidden ones, and those with these names.
    Named(FxHashSet<Name>),
}

#[derive(Default)]
pub(super) struct Search {
    licence: Licence,
    steps: u64,
    /// How many more costly uses of facts may nest.
    depth: u32,
    cutoff: Cutoff,
    /// Whether the coercion being sought is a premise of another.
    is_premise: bool,
    /// Whether coercions are sought by algorithmic subtyping alone.
    is_algorithmic: bool,
    /// How many more ways to expose a shape are passed over.
    skips: u32,
    /// Variables whose facts may not be used.
    muted: Vec<TypeVariable>,
    coinduction: chains::Coinduction,
    /// The facts that were already followed towards a type.
    followed: chains::Followed,
    /// The group whose congruence is being proved. That is the first goal under way.
    proving: Option<kit::arena::List<Member>>,
}

/// The most telling fact that the depth kept from being used.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Cutoff {
    #[default]
    None,
    Lemma,
    Hypothesis,
}

impl Elaborator<'_> {
    /// Searches for a goal. If it finds nothing, it changes nothing.
    pub(super) fn solve(&mut self, goal: Goal, licence: Licence) -> Result<Evidence, Stop> {
        if !self.reading.may_search {
            return Err(Stop::OutOfBudget);
        }
        if self.is_in(Manner::Inferring) || matches!(goal, Goal::Expose(_, _, 1..)) {
            return self.deepen(goal, licence);
        }
        self.decide(goal, licence.clone()).or_else(|verdict| match self.current.manner {
            Manner::Textbook => Err(verdict),
            // In F<: the search adds only instantiations, so its budget is not what is lacking.
            _ if self.fragment.is_some_and(Fragment::is_shallow) => {
                self.deepen(goal, licence).or(Err(verdict))
            }
            _ => self.deepen(goal, licence),
        })
    }

    fn start_search(&mut self, goal: Goal, licence: Licence) {
        self.search = Search { licence, steps: self.budget(goal), ..Search::default() };
    }

    fn budget(&mut self, goal: Goal) -> u64 {
        limits::SEARCH_STEPS + 16 * (self.scope.len() as u64 + self.goal_size(goal))
    }

    fn deepen(&mut self, goal: Goal, licence: Licence) -> Result<Evidence, Stop> {
        self.start_search(goal, licence);
        self.deepening(|this| {
            this.attempt(|this| this.reach(goal))
                .or_else(|| this.attempt(|this| this.reach_by_opening(goal)))
        })
    }

    fn deepening<T>(&mut self, mut search: impl FnMut(&mut Self) -> Option<T>) -> Result<T, Stop> {
        for depth in [1, 2, 4, 8, 16] {
            let before = std::mem::take(&mut self.search.cutoff);
            self.search.depth = depth;
            if let Some(found) = search(self) {
                return Ok(found);
            }
            // Lemmas hold without hypotheses, so they are rarely all that a deeper search lacks.
            match (self.search.cutoff.max(before), self.search.steps) {
                (Cutoff::Lemma, 0) if depth > 1 => return Err(Stop::NoProof),
                (_, 0) => break,
                _ if self.search.cutoff == Cutoff::None => return Err(Stop::NoProof),
                (Cutoff::Lemma, _) if depth >= 4 => return Err(Stop::NoProof),
                _ => {}
            }
        }
        Err(Stop::OutOfBudget)
    }

    fn reach(&mut self, goal: Goal) -> Option<Evidence> {
        match goal {
            Goal::Prove(proposition) => self.prove(proposition).map(Evidence::Proof),
            Goal::Coerce(from, to) => self.coerce(from, to).map(Evidence::Coercion),
            Goal::Expose(from, shape, skips) => {
                self.search.skips = skips;
                self.forgetting_paths(|this| this.expose(from, shape)).map(Evidence::Coercion)
            }
        }
    }

    /// Large goals get more steps, up to a point: a shared type can be a huge tree.
    fn goal_size(&mut self, goal: Goal) -> u64 {
        let size = |part: Part| u64::from(self.build.store.summary(part).size).min(500_000);
        match goal {
            Goal::Prove(proposition) => size(proposition.into()),
            Goal::Coerce(from, to) => size(from.into()).min(size(to.into())),
            Goal::Expose(..) => 0,
        }
    }

    /// Counts one step, or fails if none is left.
    fn step(&mut self) -> Option<()> {
        self.search.steps = self.search.steps.checked_sub(1)?;
        Some(())
    }

    /// A proof of what a coercion that binds nothing concludes.
    pub(super) fn as_proof(&mut self, evidence: Evidence) -> Proof {
        match evidence {
            Evidence::Proof(proof) => proof,
            Evidence::Coercion(coercion) => match self.build.nodes[coercion] {
                CoercionStep { node: CoercionNode::Prop(proof), .. } => proof,
                CoercionStep { from, to, .. } => {
                    let proposition = self.build.store.coerces(from, to);
                    self.build.nodes.proof(ProofNode::Coer(coercion), proposition)
                }
            },
        }
    }

    /// The coercion that a proof of `τ ▷ σ` gives.
    pub(super) fn as_coercion(&mut self, evidence: Evidence) -> Coercion {
        let proof = match evidence {
            Evidence::Coercion(coercion) => return coercion,
            Evidence::Proof(proof) => proof,
        };
        let ProofStep { node, proposition } = self.build.nodes[proof];
        match (node, self.build.store[proposition]) {
            (ProofNode::Coer(coercion), _) => coercion,
            (_, PropositionNode::Coerces { from, to, .. }) => {
                self.build.coercion(CoercionNode::Prop(proof), from, to)
            }
            _ => self.build.coercion(CoercionNode::Prop(proof), Type::UNKNOWN, Type::UNKNOWN),
        }
    }
}
