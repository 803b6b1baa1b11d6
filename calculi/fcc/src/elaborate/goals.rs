//! The goals that terms give to the search: at once, or put off until unification has had its say.

use super::search::{Goal, Licence, Shape};
use super::*;

/// A goal that is put off, and where it arose.
#[derive(Clone, Copy)]
pub(super) struct Postponed {
    task: Task,
    frame: Frame,
    span: Span,
}

#[derive(Clone, Copy)]
pub(super) enum Task {
    /// The proof of a `⋄`, whose type may not be known yet.
    Witness(Term),
    Facts(Obligation),
    /// A term that a δ opens, whose type must turn out to be a witness type.
    Opened(Term),
}

/// A hole for the facts of an instantiation, and the kind that asks for them.
#[derive(Clone, Copy)]
pub(super) struct Obligation {
    pub hole: Proof,
    pub kind: Kind,
}

/// What a goal is for, which its failure explains.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    Claim,
    Witness,
    Facts(Kind),
    Inhabitant,
    Term,
}

impl Elaborator<'_> {
    /// Coerces a term to a type.
    pub(super) fn subsume(&mut self, term: Term, to: Type) -> Elaborated<Term> {
        let TermStep { ty: from, span, .. } = self.build.nodes[term];
        let is_early = self.prefers_instance(from) && self.is_unknown(to);
        self.current.early_instantiations += usize::from(is_early);
        let would_overcommit =
            is_early || self.head(to) == Type::TOP || self.follow(from) == Type::BOTTOM;
        let is_same = from == to || (would_overcommit && self.head(from) == self.head(to));
        if is_same || (!would_overcommit && self.unify(from, to)) {
            return Ok(term);
        }
        let coercion = self.coercion_for(Goal::Coerce(from, to), span)?;
        Ok(self.build.coerce(term, coercion))
    }

    /// Whether an unknown takes an instance of this type, as in ML, and not the type itself.
    pub(super) fn prefers_instance(&mut self, ty: Type) -> bool {
        let ty = match self.current.manner {
            // An abbreviation is kept whole at first.
            Manner::Inferring => self.follow(ty),
            Manner::Joining => self.head(ty),
            Manner::Textbook => return false,
        };
        matches!(self.build.store[ty], TypeNode::Forall(..))
    }

    /// Coerces a term to a type of the given shape, and returns the head of that type.
    pub(super) fn reveal(&mut self, term: Term, shape: Shape) -> Elaborated<(Term, TypeNode)> {
        self.reveal_skipping(term, shape, 0)
    }

    /// As [`Self::reveal`], but passing over the first `skips` facts that would do.
    pub(super) fn reveal_skipping(
        &mut self,
        term: Term,
        shape: Shape,
        skips: u32,
    ) -> Elaborated<(Term, TypeNode)> {
        let TermStep { ty, span, .. } = self.build.nodes[term];
        let head = self.view(ty);
        if Shape::of(head) == Some(shape) {
            return Ok((term, head));
        }
        let is_logical = matches!(shape, Shape::Witness | Shape::Pi | Shape::Forall);
        if is_logical && self.current.is_tainted {
            return Err(Failure::cascade());
        }
        let coercion = self.coercion_for(Goal::Expose(ty, shape, skips), span)?;
        let head = self.view(self.build.nodes[coercion].to);
        Ok((self.build.coerce(term, coercion), head))
    }

    pub(super) fn coercion_for(&mut self, goal: Goal, span: Span) -> Elaborated<Coercion> {
        self.build.span = span;
        match self.solve(goal, Licence { postpones: true, ..Licence::default() }) {
            Ok(evidence) => Ok(self.as_coercion(evidence)),
            Err(stop) => Err(self.unsolved(goal, Purpose::Term, stop, span)),
        }
    }

    /// Proves a proposition now. If its unknowns have no evident solution, `⊤` and `⊥` are tried.
    pub(super) fn proof_for(
        &mut self,
        claim: Proposition,
        purpose: Purpose,
        span: Span,
    ) -> Elaborated<Proof> {
        let goal = Goal::Prove(claim);
        let found = self.solve(goal, Licence::default()).or_else(|stop| {
            let unknowns = self.unknowns_in(claim, 0);
            let extremes =
                [(Type::TOP, fragment::Feature::Top), (Type::BOTTOM, fragment::Feature::Bottom)]
                    .map(|(ty, feature)| {
                        (self.allows(feature) && !unknowns.is_empty()).then_some(ty)
                    });
            let mut attempts = extremes.into_iter().flatten().filter_map(|extreme| {
                self.attempt(|this| {
                    for &unknown in &unknowns {
                        let unknown = this.build.store.free(unknown);
                        this.unify(unknown, extreme);
                    }
                    this.solve(goal, Licence::default()).ok()
                })
            });
            attempts.next().ok_or(stop)
        });
        match found {
            Ok(evidence) => Ok(self.as_proof(evidence)),
            Err(stop) => Err(self.unsolved(goal, purpose, stop, span)),
        }
    }

    pub(super) fn has_unknowns(&mut self, part: impl Into<Part>) -> bool {
        !self.unknowns_in(part, 0).is_empty()
    }

    pub(super) fn postpone(&mut self, task: Task, span: Span) {
        self.postponed.push(Postponed { task, frame: self.scope.here(), span });
    }

    /// Does a task now if it has no unknowns, and otherwise later.
    pub(super) fn schedule(&mut self, task: Task, span: Span) -> Elaborated<()> {
        if self.is_ready(task) {
            return self.perform(task, span);
        }
        self.postpone(task, span);
        Ok(())
    }

    pub(super) fn fill_hole(&mut self, hole: Proof, proof: Proof) {
        self.build.nodes.proofs[hole.index()].node = self.build.nodes[proof].node;
    }

    /// Does the tasks from position `first` on that `is_due` accepts, and keeps the others.
    pub(super) fn settle(
        &mut self,
        first: usize,
        is_due: impl Fn(&mut Self, Task) -> bool,
    ) -> Elaborated<()> {
        if self.postponed.len() == first {
            return Ok(());
        }
        // Tasks come in the order of the source, so going from one to the next is cheap.
        self.scoped(|this| {
            for postponed in this.postponed.split_off(first) {
                if is_due(this, postponed.task) {
                    this.scope.travel(postponed.frame);
                    this.perform(postponed.task, postponed.span)?;
                } else {
                    this.postponed.push(postponed);
                }
            }
            Ok(())
        })
    }

    /// Does the last few tasks from position `first` on, if they are ready. Looking at them all
    /// each time would be quadratic.
    pub(super) fn settle_recent(&mut self, first: usize) -> Elaborated<()> {
        self.settle(first.max(self.postponed.len().saturating_sub(8)), Self::is_ready)
    }

    /// Does every task, starting with those that are best known.
    pub(super) fn settle_all(&mut self) -> Elaborated<()> {
        while !self.postponed.is_empty() {
            self.settle(0, Self::is_ready)?;
            self.settle(0, Self::has_known_form)?;
            self.settle(0, |_, _| true)?;
        }
        Ok(())
    }

    pub(super) fn is_ready(&mut self, task: Task) -> bool {
        match task {
            Task::Witness(term) => !self.has_unknowns(self.build.type_of(term)),
            Task::Facts(Obligation { hole, .. }) => {
                !self.has_unknowns(self.build.nodes[hole].proposition)
            }
            Task::Opened(_) => self.has_known_form(task),
        }
    }

    pub(super) fn has_known_form(&mut self, task: Task) -> bool {
        match task {
            Task::Witness(term) | Task::Opened(term) => !self.is_unknown(self.build.type_of(term)),
            Task::Facts(_) => true,
        }
    }

    fn perform(&mut self, task: Task, span: Span) -> Elaborated<()> {
        match task {
            Task::Facts(Obligation { hole, kind }) => {
                let proof =
                    self.proof_for(self.build.nodes[hole].proposition, Purpose::Facts(kind), span)?;
                self.fill_hole(hole, proof);
            }
            Task::Witness(term) => {
                let ty = self.build.type_of(term);
                let found = match self.view(ty) {
                    TypeNode::Witness(claim) => {
                        let proof = self.proof_for(claim, Purpose::Witness, span)?;
                        self.build.witness(proof)
                    }
                    // A witness of ⊤ can still be coerced to a witness of anything provable.
                    _ => {
                        self.build.span = span;
                        let trivial = self.build.witness(Proof::TRUE);
                        self.subsume(trivial, ty)?
                    }
                };
                self.build.nodes.terms[term.index()].node = self.build.nodes[found].node;
            }
            Task::Opened(term) => {
                let TermStep { node, ty, .. } = self.build.nodes[term];
                let copy = self.build.nodes.term(node, ty, span);
                let (revealed, _) = self.reveal(copy, Shape::Witness)?;
                self.build.nodes.terms[term.index()] = self.build.nodes[revealed];
            }
        }
        Ok(())
    }
}
