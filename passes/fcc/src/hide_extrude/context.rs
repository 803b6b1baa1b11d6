//! The context C between a δ and one of its hides, with `abs` and `app` for each of its frames.

use super::*;
use smallvec::{SmallVec, smallvec};

/// A frame that matters to extrusion.
#[derive(Clone)]
pub enum Frame {
    /// `λy. □`, or a `let` or a branch that binds y.
    Variable(Variable, Type),
    /// `δ(_, ψ. □)`, with the type of the witness.
    Assume(Hypothesis, Type),
    /// `hide χ in □`.
    Hide(Hypothesis),
    /// A coercion that binds these variables.
    Types(Vec<Binding>),
}

impl Frame {
    /// The frame that an output term puts around each of its children.
    pub fn around_children(build: &mut Builder, term: Term) -> SmallVec<[Option<Frame>; 3]> {
        let TermStep { node, ty, .. } = build.nodes[term];
        match node {
            TermNode::Lambda(_, variable, _) => {
                smallvec![Some(Frame::Variable(variable, build.half(Side::Left, ty)))]
            }
            TermNode::Let(variable, value, _) => {
                smallvec![Some(Frame::Variable(variable, build.type_of(value)))]
            }
            TermNode::Case(scrutinee, branches) => {
                let [left, right] = Side::BOTH.map(|side| {
                    let payload = build.half(side, build.type_of(scrutinee));
                    Some(Frame::Variable(side.pick(branches[0], branches[1]).variable, payload))
                });
                smallvec![None, left, right]
            }
            TermNode::Assume(witness, hypothesis, _) => {
                smallvec![None, Some(Frame::Assume(hypothesis, build.type_of(witness)))]
            }
            TermNode::Hide(hypothesis, _) => smallvec![Some(Frame::Hide(hypothesis))],
            TermNode::Coerce(_, coercion) if !build.nodes.bound_by(coercion).is_empty() => {
                smallvec![Some(Frame::Types(build.nodes.bound_by(coercion).to_vec()))]
            }
            _ => SmallVec::new(),
        }
    }

    /// `abs`.
    pub fn abstract_over(&self, build: &mut Builder, sets: &mut Sets, body: Term) -> Term {
        match *self {
            Frame::Variable(variable, ty) => build.lambda(Arrow::Plain, variable, ty, body),
            Frame::Assume(hypothesis, ty) => {
                let variable = build.fresh("v");
                let witness = build.variable(variable, ty);
                let assumption = build.assume(witness, hypothesis, body);
                build.lambda(Arrow::Plain, variable, ty, assumption)
            }
            Frame::Hide(hypothesis) => sets.hide(build, hypothesis, body),
            Frame::Types(ref bindings) => build.generalize(bindings, body),
        }
    }

    /// `app`.
    pub fn apply(&self, build: &mut Builder, head: Term) -> Term {
        let argument = match *self {
            Frame::Variable(variable, ty) => build.variable(variable, ty),
            Frame::Assume(hypothesis, ty) => {
                let proposition = build.witnessed(ty);
                let proof = build.nodes.proof(ProofNode::Var(hypothesis), proposition);
                build.witness(proof)
            }
            Frame::Hide(_) => return head,
            Frame::Types(ref bindings) => {
                let arguments: Vec<Kinded> =
                    bindings.iter().map(|it| build.itself(it.variable, it.kind)).collect();
                return build.instantiate(head, &arguments);
            }
        };
        build.apply(Arrow::Plain, head, argument)
    }

    pub fn hidden(&self) -> Option<Hypothesis> {
        match *self {
            Frame::Hide(hypothesis) => Some(hypothesis),
            _ => None,
        }
    }
}

/// The frames from the δ inwards, each with its depth.
///
/// Those of the variables that extrusion itself made are kept apart: there can be very many, and
/// only the few that occur are abstracted over.
#[derive(Default)]
pub struct Context {
    depth: usize,
    frames: Vec<(usize, Frame)>,
    made: FxHashMap<Variable, (usize, Frame)>,
    /// Each with its depth, and the oldest of it and those before it.
    made_in_order: Vec<(usize, Variable, Variable)>,
}

impl Context {
    /// Goes under a frame, if there is one, and returns the depth to come back to.
    pub fn enter(&mut self, store: &Store, frame: Option<Frame>) -> usize {
        let depth = self.depth;
        match frame {
            None => return depth,
            Some(frame @ Frame::Variable(variable, _)) if sets::is_made(store, variable) => {
                self.made.insert(variable, (depth, frame));
                let oldest = self.oldest_made().map_or(variable, |oldest| oldest.min(variable));
                self.made_in_order.push((depth, variable, oldest));
            }
            Some(frame) => self.frames.push((depth, frame)),
        }
        self.depth += 1;
        depth
    }

    pub fn leave(&mut self, depth: usize) {
        self.depth = depth;
        self.frames.pop_if(|(own, _)| *own == depth);
        if let Some((_, variable, _)) = self.made_in_order.pop_if(|(own, ..)| *own == depth) {
            self.made.remove(&variable);
        }
    }

    pub fn oldest_made(&self) -> Option<Variable> {
        self.made_in_order.last().map(|&(.., oldest)| oldest)
    }

    /// The frames to abstract over, for a term in which these made variables occur.
    pub fn frames_for(&self, occurring: &[Variable]) -> Vec<Frame> {
        let made = occurring.iter().filter_map(|variable| self.made.get(variable));
        let mut frames: Vec<&(usize, Frame)> = self.frames.iter().chain(made).collect();
        frames.sort_by_key(|(depth, _)| depth);
        frames.dedup_by_key(|(depth, _)| depth);
        frames.into_iter().map(|(_, frame)| frame.clone()).collect()
    }
}
