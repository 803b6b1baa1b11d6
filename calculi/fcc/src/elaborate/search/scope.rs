//! Γ as the search sees it.
//!
//! Every scope of a declaration is kept, as a tree of frames, so that a goal that was put off can
//! be taken up again where it arose.

use super::facts::Index;
use super::*;
use kit::arena::{push, slot};

/// A scope, by its last entry.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::elaborate) struct Frame(Option<u32>);

#[derive(Clone, Copy)]
pub(in crate::elaborate) enum Entry {
    /// It states nothing, but a message may suggest opening it.
    Term(Variable, Type, Span),
    Type(TypeVariable, Kind),
    /// With the type of its witness.
    Hypothesis(Hypothesis, Type),
    Lemma(Hypothesis, Proposition),
    Hide(Hypothesis, Span),
}

#[derive(Default)]
pub(in crate::elaborate) struct Scope {
    frames: Vec<Node>,
    /// The frames of the current scope, outermost first.
    path: Vec<u32>,
    /// Where each hidden hypothesis was hidden.
    hidden: FxHashMap<Hypothesis, Span>,
    rests_on: FxHashMap<TypeVariable, Vec<Hypothesis>>,
    /// The same for their proofs of inhabitation, which nest.
    proofs_rest_on: Vec<Option<Box<[Hypothesis]>>>,
    pub(super) index: Index,
}

struct Node {
    entry: Entry,
    parent: Frame,
    depth: u32,
}

impl Scope {
    pub fn here(&self) -> Frame {
        Frame(self.path.last().copied())
    }

    pub fn len(&self) -> usize {
        self.path.len()
    }

    pub fn push(&mut self, entry: Entry) {
        let node = Node { entry, parent: self.here(), depth: self.path.len() as u32 };
        let frame = push(&mut self.frames, node);
        self.enter(frame);
    }

    /// Makes `target` the current scope.
    #[inline]
    pub fn travel(&mut self, target: Frame) {
        if target != self.here() {
            self.move_to(target);
        }
    }

    /// Drops the frames of a finished declaration.
    pub fn forget_inner_frames(&mut self) {
        self.frames.truncate(self.path.last().map_or(0, |&frame| frame as usize + 1));
    }

    /// Drops what is known of the proofs from position `count` on.
    pub fn forget_proofs(&mut self, count: usize) {
        self.proofs_rest_on.truncate(count);
    }

    /// The entry at a depth of the current scope.
    pub fn entry(&self, depth: usize) -> Entry {
        self.frames[self.path[depth] as usize].entry
    }

    /// The nearest entries, innermost first. What scans them is a last resort, or a message.
    pub fn nearest(&self) -> Vec<Entry> {
        (0..self.len()).rev().take(1_000).map(|depth| self.entry(depth)).collect()
    }

    pub fn hidden_at(&self, hypothesis: Hypothesis) -> Option<Span> {
        self.hidden.get(&hypothesis).copied()
    }

    /// The hypotheses that a premise is, or rests on.
    pub fn support<'s>(&'s self, premise: &'s Premise) -> &'s [Hypothesis] {
        match premise {
            Premise::Hypothesis(hypothesis) => std::slice::from_ref(hypothesis),
            Premise::Facts(variable) => self.rests_on.get(variable).map_or(&[], |all| all),
        }
    }

    fn move_to(&mut self, Frame(mut target): Frame) {
        let mut descent = Vec::new();
        let mut shared = 0;
        while let Some(frame) = target {
            let Node { parent, depth, .. } = self.frames[frame as usize];
            if self.path.get(depth as usize) == Some(&frame) {
                shared = depth as usize + 1;
                break;
            }
            descent.push(frame);
            target = parent.0;
        }
        for frame in self.path.drain(shared..) {
            if let Entry::Hide(hypothesis, _) = self.frames[frame as usize].entry {
                self.hidden.remove(&hypothesis);
            }
        }
        self.index.truncate(shared);
        descent.into_iter().rev().for_each(|frame| self.enter(frame));
    }

    fn enter(&mut self, frame: u32) {
        if let Entry::Hide(hypothesis, span) = self.frames[frame as usize].entry {
            self.hidden.insert(hypothesis, span);
        }
        self.path.push(frame);
    }
}

impl Elaborator<'_> {
    /// Brings a variable of an inhabited kind into scope, and notes what it rests on.
    pub(in crate::elaborate) fn enter_binding(&mut self, binding: Binding) {
        self.scope.push(Entry::Type(binding.variable, binding.kind));
        if binding.inhabited.is_predefined() {
            return;
        }
        let rests_on = self.rests_on(Evidence::Proof(binding.inhabited));
        *slot(&mut self.scope.proofs_rest_on, binding.inhabited.index()) =
            Some(rests_on[..].into());
        self.scope.rests_on.insert(binding.variable, rests_on);
    }

    /// As [`Derivations::rests_on`], without going through a proof of inhabitation again.
    pub(in crate::elaborate) fn rests_on(&self, evidence: Evidence) -> Vec<Hypothesis> {
        let (nodes, scope) = (&self.build.nodes, &self.scope);
        let (mut hypotheses, mut pending) = (Vec::new(), vec![evidence]);
        while let Some(evidence) = pending.pop() {
            if let Evidence::Proof(proof) = evidence {
                if let Some(Some(known)) = scope.proofs_rest_on.get(proof.index()) {
                    hypotheses.extend(known);
                    continue;
                }
                match nodes[proof].node {
                    ProofNode::Var(hypothesis) => hypotheses.push(hypothesis),
                    ProofNode::Res(it) => hypotheses.extend(scope.support(&Premise::Facts(it))),
                    _ => {}
                }
            }
            pending.extend(nodes.parts(evidence));
        }
        hypotheses.sort_unstable();
        hypotheses.dedup();
        hypotheses
    }
}
