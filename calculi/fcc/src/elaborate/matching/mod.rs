//! `case` with patterns, compiled to the `case`, `if` and δ of the calculus.
//!
//! The patterns become a graph of [`Decisions`], and that becomes a term. A decision that several
//! others lead to is a function, bound around the whole, so each arm is elaborated once. The terms
//! depend on the patterns alone, and are the same with types as without.

mod decisions;
mod escape;
mod joins;
mod patterns;
mod surroundings;
mod switches;

use super::*;
use crate::limits;
use decisions::{Decision, Decisions, Node, Switch};
use kit::arena::{List, push};
use patterns::{Head, Patterns, Place, Role, Step, Test};
use surroundings::Surroundings;

/// Builds the term of one match.
struct Matcher<'m, 'a> {
    elaborator: &'m mut Elaborator<'a>,
    arms: &'m [Arm],
    patterns: &'m Patterns,
    decisions: &'m Decisions,
    /// The type of the whole.
    result: Type,
    span: Span,
    around: Surroundings,
    joins: joins::Joins,
    /// If the arms are to be joined: a type for each, and the bodies so far with their scopes.
    own_types: Option<Vec<Type>>,
    bodies: Vec<(Term, Type, Frame)>,
}

impl<'a> std::ops::Deref for Matcher<'_, 'a> {
    type Target = Elaborator<'a>;
    fn deref(&self) -> &Elaborator<'a> {
        self.elaborator
    }
}

impl std::ops::DerefMut for Matcher<'_, '_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        self.elaborator
    }
}

impl Elaborator<'_> {
    pub(super) fn pattern_match(
        &mut self,
        scrutinee: Expression,
        arms: List<Arm>,
        ty: Type,
        span: Span,
    ) -> Elaborated<Term> {
        let arms = &self.tree.arms[arms];
        let patterns = &self.patterns(arms)?;
        let decisions = &self.decisions(patterns, 0..arms.len(), span)?;
        let value = match self.is_typed() {
            true => self.let_bound(|this| this.infer(scrutinee))?,
            false => self.bare(scrutinee)?,
        };
        let is_joined = arms.len() > 1 && !self.is_in(Manner::Inferring) && self.has_unknowns(ty);
        let own_types = is_joined.then(|| arms.iter().map(|_| self.unknown()).collect());
        let result = if is_joined { self.unknown() } else { ty };
        let (around, joins) = (Surroundings::default(), joins::Joins::new(self.scope.here()));
        let mut matcher = Matcher {
            elaborator: self,
            arms,
            patterns,
            decisions,
            result,
            span,
            around,
            joins,
            own_types,
            bodies: Vec::new(),
        };
        let term = matcher.enclosed(|this| this.whole(value))?;
        if let Some(heads) = &decisions.escape {
            let head = Span { end: self.tree[scrutinee].span.end.max(span.start), ..span };
            let place = if let [only] = arms { self.tree[only.pattern].span } else { head };
            return Err(escape::error(self.build.store, patterns, heads, place).into());
        }
        if is_joined { self.subsume(term, ty) } else { Ok(term) }
    }

    fn decisions(
        &self,
        patterns: &Patterns,
        rows: std::ops::Range<usize>,
        span: Span,
    ) -> Elaborated<Decisions> {
        Decisions::new(self.build.store, patterns, rows).ok_or_else(|| {
            Diagnostic::limit("this match has too many ways through it")
                .at(span)
                .note(format!("the limit is {} tests, over all of them", limits::MATCH_TESTS))
                .note("match on fewer things at once")
                .into()
        })
    }
}

impl Matcher<'_, '_> {
    fn whole(&mut self, scrutinee: Term) -> Elaborated<Term> {
        self.start_from(scrutinee);
        let body = self.decision(Decision::FIRST)?;
        let body = self.with_joins(body);
        for row in (0..self.arms.len()).filter(|&row| !self.decisions.is_reached(row)) {
            self.unreachable(row)?;
        }
        self.join_bodies()?;
        Ok(body)
    }

    /// An arm that is left out must still be right.
    fn unreachable(&mut self, row: usize) -> Elaborated<()> {
        let warning = Diagnostic::warning("this branch is never taken")
            .label(self.tree[self.arms[row].pattern].span, "those above it match all that it does");
        self.current.warnings.push(warning);
        let decisions = &self.decisions(self.patterns, row..row + 1, self.span)?;
        let (around, joins) = (self.around.outermost(), joins::Joins::new(self.scope.here()));
        let (elaborator, own_types) = (&mut *self.elaborator, self.own_types.clone());
        let mut alone = Matcher {
            elaborator,
            decisions,
            around,
            joins,
            own_types,
            bodies: Vec::new(),
            ..*self
        };
        alone.decision(Decision::FIRST).map(drop)
    }

    fn decision(&mut self, decision: Decision) -> Elaborated<Term> {
        match self.decisions.node(decision) {
            // The match is refused, once the types of its patterns are known to be right.
            Node::Missing => Ok(self.node(TermNode::Unit)),
            _ if self.needs_join(decision) => self.jump(decision),
            _ => self.here(decision),
        }
    }

    fn here(&mut self, decision: Decision) -> Elaborated<Term> {
        self.enclosed(|this| match this.decisions.node(decision) {
            Node::Switch(switch) => this.switch(switch),
            &Node::Arm(row) => this.arm(row),
            Node::Missing => this.decision(decision),
        })
    }

    fn arm(&mut self, row: usize) -> Elaborated<Term> {
        for &(place, role, span) in &self.patterns.rows[row].roles {
            self.play(place, role, span)?;
        }
        let (body, result) = (self.arms[row].body, self.result);
        if !self.is_typed() {
            return self.bare(body);
        }
        let own = self.own_types.as_ref().map(|types| types[row]);
        let term = self.check(body, own.unwrap_or(result))?;
        let Some(own) = own else { return Ok(self.retype(term, result)) };
        // A node of its own, which `join_bodies` will make a coercion to the join.
        let (identity, span) = (self.reflexive(own, own), self.build.nodes[term].span);
        let body = self.build.nodes.term(TermNode::Coerce(term, identity), result, span);
        self.bodies.push((body, own, self.scope.here()));
        Ok(body)
    }

    fn play(&mut self, place: Place, role: Role, span: Span) -> Elaborated<()> {
        let written = match role {
            Role::Hypothesis(name) => return self.name_hypothesis(place, name),
            Role::Variable(_, ty) => ty,
            Role::Annotation(ty) => Some(ty),
            Role::Component | Role::Unit => None,
        };
        let ty = match written.filter(|_| self.is_typed()) {
            Some(written) => Some(self.ty(written)?),
            None => (self.is_typed() && matches!(role, Role::Unit)).then_some(Type::UNIT),
        };
        let (horizon, before) =
            (self.build.store.horizon(), (self.around.depth(), self.postponed.len()));
        let mut value = self.value(place, span)?;
        if let Some(ty) = ty {
            value = self.subsume(value, ty)?;
            self.retype(value, ty);
        } else if before == (self.around.depth(), self.postponed.len()) {
            value = self.generalize_unknowns(value, horizon);
        }
        if let Role::Variable(name, _) = role {
            let ty = self.build.type_of(value);
            let variable = self.bind_variable(name, ty);
            self.around.bind(variable, value);
        }
        Ok(())
    }

    fn join_bodies(&mut self) -> Elaborated<()> {
        let mut bodies = std::mem::take(&mut self.bodies);
        bodies.sort_by_key(|&(body, ..)| self.build.nodes[body].span);
        let Some(&(_, first, _)) = bodies.first() else { return Ok(()) };
        // With no join, a later arm is blamed for not being like those before it.
        let ty =
            bodies[1..].iter().fold(first, |ty, &(_, own, _)| self.join(ty, own).unwrap_or(ty));
        let result = self.result;
        self.unify(result, ty);
        let mut terms = Vec::new();
        for (body, own, frame) in bodies {
            let TermNode::Coerce(term, _) = self.build.nodes[body].node else { continue };
            terms.push(self.retype(term, own));
            let coerced = self.scoped(|this| {
                this.scope.travel(frame);
                this.subsume(term, ty)
            })?;
            self.build.nodes.terms[body.index()].node = self.build.nodes[coerced].node;
        }
        let span = self.span;
        self.warn_of_top(ty, &terms, span);
        Ok(())
    }

    /// A node with the type and the place of the whole match.
    fn node(&mut self, node: TermNode) -> Term {
        self.elaborator.build.nodes.term(node, self.result, self.span)
    }
}
