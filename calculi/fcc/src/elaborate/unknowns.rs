//! Unknown types, and unification.
//!
//! Type variables are numbered as they are made, so one number does the work of a scope: an
//! unknown's solution may mention only the variables below its *horizon*. The same number serves as
//! the level of ML generalization.

use super::abbreviations::{essence, keeps_its_arguments};
use super::*;
use kit::arena::slot;

/// The unknowns of one declaration. They all have kind `⋆`.
pub(super) struct Unknowns {
    /// The position of the variable that `states` starts with.
    base: usize,
    states: Vec<State>,
    /// The position of the first unknown. A type whose horizon is no greater has none.
    first: u32,
    trail: Vec<(TypeVariable, State)>,
}

#[derive(Clone, Copy, Default)]
enum State {
    #[default]
    Rigid,
    Open {
        horizon: u32,
    },
    /// With the [reach](Elaborator::each_variable) of the solution.
    Solved(Type, u32),
}

impl Unknowns {
    pub fn new(store: &Store) -> Self {
        let base = store.horizon() as usize;
        Unknowns { base, states: Vec::new(), first: u32::MAX, trail: Vec::new() }
    }

    pub fn trail_length(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, length: usize) {
        for (variable, state) in self.trail.drain(length..).rev() {
            self.states[variable.index() - self.base] = state;
        }
    }

    fn state(&self, variable: TypeVariable) -> State {
        let position = variable.index().checked_sub(self.base);
        position.and_then(|position| self.states.get(position)).copied().unwrap_or_default()
    }

    fn set(&mut self, variable: TypeVariable, state: State) {
        let old = std::mem::replace(&mut self.states[variable.index() - self.base], state);
        self.trail.push((variable, old));
    }
}

/// Remembers what a walk has seen, but only once it has gone on long enough for that to pay.
struct Visited<T> {
    steps: u32,
    seen: FxHashSet<T>,
}

impl<T: Eq + std::hash::Hash> Visited<T> {
    fn new() -> Self {
        Visited { steps: 0, seen: FxHashSet::default() }
    }

    fn is_new(&mut self, item: T) -> bool {
        self.steps += 1;
        self.is_short() || self.seen.insert(item)
    }

    /// Only a long walk counts towards the store's limit.
    fn may_go_on(&self, store: &mut Store) -> bool {
        self.is_short() || store.may_visit()
    }

    fn is_short(&self) -> bool {
        self.steps < 64
    }
}

impl Elaborator<'_> {
    pub(super) fn unknown(&mut self) -> Type {
        let naming = Naming { name: Name::UNKNOWN, origin: Origin::Generated };
        let variable = self.build.store.type_variable(naming, Kind::STAR);
        let (unknowns, horizon) = (&mut self.unknowns, variable.index() as u32);
        unknowns.first = unknowns.first.min(horizon);
        *slot(&mut unknowns.states, variable.index() - unknowns.base) = State::Open { horizon };
        self.build.store.free(variable)
    }

    /// A tuple of unknowns with the skeleton of `kind`.
    pub(super) fn unknown_at(&mut self, kind: Kind) -> Type {
        self.fill(kind, &mut Self::unknown)
    }

    /// A type with the skeleton of `kind`, whose components of kind `⋆` come from `leaf`.
    pub(super) fn fill(&mut self, kind: Kind, leaf: &mut impl FnMut(&mut Self) -> Type) -> Type {
        match self.build.store[kind] {
            KindNode::Star => leaf(self),
            KindNode::One => Type::NIL,
            KindNode::Refine(_, base, _) => deep(|| self.fill(base, leaf)),
            KindNode::Product(left, right) => {
                let node = deep(|| TypeNode::Pair(self.fill(left, leaf), self.fill(right, leaf)));
                self.build.store.ty(node)
            }
        }
    }

    /// Follows solved unknowns, and leaves abbreviations folded.
    pub(super) fn follow(&mut self, ty: Type) -> Type {
        let TypeNode::Variable(variable) = self.build.store[ty] else { return ty };
        let State::Solved(solution, reach) = self.unknowns.state(variable) else { return ty };
        let last = deep(|| self.follow(solution));
        if last != solution {
            self.unknowns.set(variable, State::Solved(last, reach));
        }
        last
    }

    /// As [`Store::head`], through solved unknowns.
    pub(super) fn head(&mut self, mut ty: Type) -> Type {
        loop {
            let head = self.build.store.head(ty);
            ty = self.follow(head);
            if ty == head {
                return head;
            }
        }
    }

    pub(super) fn view(&mut self, ty: Type) -> TypeNode {
        let head = self.head(ty);
        self.build.store[head]
    }

    pub(super) fn is_unknown(&mut self, ty: Type) -> bool {
        let head = self.head(ty);
        self.as_open(head).is_some()
    }

    /// Whether a type is an unknown, solved or not.
    pub(super) fn was_unknown(&self, ty: Type) -> bool {
        self.as_open(ty).is_some() || self.solution_of(ty.into()).is_some()
    }

    pub(super) fn solution_of(&self, part: Part) -> Option<Type> {
        let Part::Type(ty) = part else { return None };
        let TypeNode::Variable(variable) = self.build.store[ty] else { return None };
        let State::Solved(solution, _) = self.unknowns.state(variable) else { return None };
        Some(solution)
    }

    pub(super) fn may_have_unknowns(&self, part: impl Into<Part>) -> bool {
        self.build.store.summary(part).horizon > self.unknowns.first
    }

    /// The unsolved unknowns of a part whose horizon is at least `horizon`, from left to right.
    pub(super) fn unknowns_in(&mut self, part: impl Into<Part>, horizon: u32) -> Vec<TypeVariable> {
        let mut found = Vec::new();
        let mut listed = FxHashSet::default();
        self.each_variable(part.into(), horizon.max(self.unknowns.first), |variable, state| {
            if matches!(state, State::Open { horizon: own } if own >= horizon)
                && listed.insert(variable)
            {
                found.push(variable);
            }
        });
        found
    }

    /// Makes an unknown an ordinary variable, to be bound by a generalization.
    pub(super) fn rigidify(&mut self, unknown: TypeVariable) {
        self.unknowns.set(unknown, State::Rigid);
    }

    /// Forbids the unknowns in a type to mention variables from `horizon` on.
    pub(super) fn confine(&mut self, ty: Type, horizon: u32) {
        for unknown in self.unknowns_in(ty, horizon + 1) {
            self.unknowns.set(unknown, State::Open { horizon });
        }
    }

    /// Makes two parts equal, or changes nothing.
    pub(super) fn unify<S: Into<Part>>(&mut self, left: S, right: S) -> bool {
        let trail = self.unknowns.trail_length();
        let unified = self.unify_parts(left.into(), right.into(), &mut Visited::new());
        if !unified {
            self.unknowns.undo(trail);
        }
        unified
    }

    /// The part with the solutions found so far.
    pub(super) fn solved<S: Sort>(&mut self, part: S) -> S {
        part.rewrite(&mut Rewriter::new(Solutions::new(&self.unknowns, None)), self.build.store)
    }

    /// Writes the solutions into the nodes from `start` on. An unknown that is left becomes `⊤`.
    pub(super) fn substitute_solutions(&mut self, start: Extent) {
        if self.unknowns.first == u32::MAX {
            return;
        }
        let default = if self.allows(fragment::Feature::Top) { Type::TOP } else { Type::UNIT };
        let (store, nodes) = (&mut *self.build.store, &mut self.build.nodes);
        let rewriter = &mut Rewriter::new(Solutions::new(&self.unknowns, Some(default)));
        for step in &mut nodes.terms[start.terms..] {
            step.ty = step.ty.rewrite(rewriter, store);
            if let TermNode::Force(_, argument) = &mut step.node {
                argument.ty = argument.ty.rewrite(rewriter, store);
            }
        }
        for step in &mut nodes.coercions[start.coercions..] {
            (step.from, step.to) =
                (step.from.rewrite(rewriter, store), step.to.rewrite(rewriter, store));
            if let CoercionNode::Pi(_, argument, _) = &mut step.node {
                argument.ty = argument.ty.rewrite(rewriter, store);
            }
        }
        for step in &mut nodes.proofs[start.proofs..] {
            step.proposition = step.proposition.rewrite(rewriter, store);
            match &mut step.node {
                ProofNode::Inst(_, it) | ProofNode::Exi(it) => {
                    it.ty = it.ty.rewrite(rewriter, store)
                }
                ProofNode::Str(binding, _) => binding.kind = binding.kind.rewrite(rewriter, store),
                _ => {}
            }
        }
        for binding in &mut nodes.bindings.items[start.bindings..] {
            binding.kind = binding.kind.rewrite(rewriter, store);
        }
        for argument in &mut nodes.arguments.items[start.arguments..] {
            argument.ty = argument.ty.rewrite(rewriter, store);
        }
    }

    fn as_open(&self, ty: Type) -> Option<(TypeVariable, u32)> {
        let TypeNode::Variable(variable) = self.build.store[ty] else { return None };
        let State::Open { horizon } = self.unknowns.state(variable) else { return None };
        Some((variable, horizon))
    }

    fn unify_parts(
        &mut self,
        left: Part,
        right: Part,
        visited: &mut Visited<(Part, Part)>,
    ) -> bool {
        if left == right {
            return true;
        }
        if !self.may_have_unknowns(left) && !self.may_have_unknowns(right) {
            return self.build.store.equal(left, right);
        }
        if !visited.is_new((left, right)) {
            return true;
        }
        if !visited.may_go_on(self.build.store) {
            return false;
        }
        let (Part::Type(left), Part::Type(right)) = (left, right) else {
            return self.unify_children(left, right, visited);
        };
        let (left, right) = (self.follow(left), self.follow(right));
        if self.is_injective(left, right) {
            return self.unify_children(left.into(), right.into(), visited);
        }
        let (left_head, right_head) = (self.head(left), self.head(right));
        match (self.as_open(left_head), self.as_open(right_head)) {
            _ if left_head == right_head => true,
            (Some(older), Some(newer)) if older.0 < newer.0 => self.assign(newer, left_head),
            (Some(newer), Some(_)) => self.assign(newer, right_head),
            (Some(unknown), None) => self.assign(unknown, right),
            (None, Some(unknown)) => self.assign(unknown, left),
            (None, None) => self.unify_children(left_head.into(), right_head.into(), visited),
        }
    }

    fn unify_children(
        &mut self,
        left: Part,
        right: Part,
        visited: &mut Visited<(Part, Part)>,
    ) -> bool {
        let store = &*self.build.store;
        let mut pairs = store.children(left).zip(store.children(right));
        store.same_former(left, right)
            && deep(|| pairs.all(|((left, _), (right, _))| self.unify_parts(left, right, visited)))
    }

    /// Whether both are one abbreviation, whose expansions are equal only at equal arguments.
    fn is_injective(&mut self, left: Type, right: Type) -> bool {
        let store = &mut *self.build.store;
        let TypeNode::Named(abbreviation, _) = store[left] else { return false };
        store.same_former(left.into(), right.into())
            && keeps_its_arguments(store, &mut self.occurrences, abbreviation)
    }

    /// Solves an unknown, if need be with the abbreviations unfolded that drop an argument.
    fn assign(&mut self, unknown: (TypeVariable, u32), solution: Type) -> bool {
        self.assign_as_written(unknown, solution) || {
            !self.is_in(Manner::Inferring) && {
                let solution = self.solved(solution);
                let essence = essence(self.build.store, &mut self.occurrences, solution);
                self.assign_as_written(unknown, essence)
            }
        }
    }

    fn assign_as_written(
        &mut self,
        (unknown, horizon): (TypeVariable, u32),
        solution: Type,
    ) -> bool {
        let (mut is_allowed, mut confined) =
            (self.build.store.summary(solution).loose == 0, Vec::new());
        let reach = self.each_variable(solution.into(), horizon, |variable, state| match state {
            State::Open { .. } if variable == unknown => is_allowed = false,
            State::Open { horizon: own } if own > horizon => confined.push(variable),
            State::Rigid => is_allowed = false,
            _ => {}
        });
        if is_allowed {
            confined
                .into_iter()
                .for_each(|other| self.unknowns.set(other, State::Open { horizon }));
            self.unknowns.set(unknown, State::Solved(solution, reach.min(horizon + 1)));
        }
        is_allowed
    }

    /// Visits the free variables from position `floor` on, through solved unknowns.
    ///
    /// What lies below `floor` can be skipped whole: an unknown's solution mentions no rigid
    /// variable past its horizon, and no unknown with a greater horizon. The result is the part's
    /// *reach*, a floor at which it could be skipped whole too.
    fn each_variable(
        &mut self,
        part: Part,
        floor: u32,
        mut visit: impl FnMut(TypeVariable, State),
    ) -> u32 {
        let (store, mut reach) = (&mut *self.build.store, 0);
        let (mut pending, mut visited) =
            (smallvec::SmallVec::<[Part; 8]>::from_elem(part, 1), Visited::new());
        while let Some(part) = pending.pop() {
            let horizon = store.summary(part).horizon;
            if horizon <= floor {
                reach = reach.max(horizon);
                continue;
            }
            if !visited.is_new(part) || !visited.may_go_on(store) {
                continue;
            }
            if let Part::Type(ty) = part
                && let TypeNode::Variable(variable) = store[ty]
            {
                match self.unknowns.state(variable) {
                    State::Solved(_, own) if own <= floor => reach = reach.max(own),
                    State::Solved(solution, _) => pending.push(solution.into()),
                    state @ State::Open { horizon: own } => {
                        reach = reach.max(own + 1);
                        visit(variable, state);
                    }
                    State::Rigid => {
                        reach = reach.max(horizon);
                        visit(variable, State::Rigid);
                    }
                }
            }
            pending.extend(store.children(part).rev().map(|(child, _)| child));
        }
        reach
    }
}

struct Solutions<'a> {
    unknowns: &'a Unknowns,
    /// What an unsolved unknown becomes.
    default: Option<Type>,
    images: FxHashMap<TypeVariable, Type>,
}

impl<'a> Solutions<'a> {
    fn new(unknowns: &'a Unknowns, default: Option<Type>) -> Self {
        Solutions { unknowns, default, images: FxHashMap::default() }
    }
}

impl Rewrite for Solutions<'_> {
    const COUNTS_BINDERS: bool = false;

    fn keeps(&self, summary: Summary, _: u32) -> bool {
        summary.horizon <= self.unknowns.first
    }

    fn rebuild(this: &mut Rewriter<Self>, store: &mut Store, node: TypeNode, _: u32) -> Type {
        let TypeNode::Variable(variable) = node else { return store.ty(node) };
        match (this.rule.unknowns.state(variable), this.rule.default) {
            (State::Solved(solution, _), _) if this.rule.keeps(store.summary(solution), 0) => {
                solution
            }
            (State::Solved(solution, _), _) => match this.rule.images.get(&variable) {
                Some(&image) => image,
                None => {
                    let image = deep(|| this.ty(store, solution, 0));
                    this.rule.images.insert(variable, image);
                    image
                }
            },
            (State::Open { .. }, Some(default)) => default,
            _ => store.ty(node),
        }
    }
}
