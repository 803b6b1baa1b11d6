//! The term of one test: nested `case`s for a sum or a datatype, and `if`s for literals.

use super::surroundings::Wrapper;
use super::*;
use crate::elaborate::search::Shape;
use crate::elaborate::terms::half;

/// Some summands of the sum at a place, and the cases that fall among them.
#[derive(Clone, Copy)]
struct Stretch<'s> {
    place: Place,
    range: Summands,
    cases: &'s [(Head, Decision)],
    default: Option<Decision>,
}

impl Matcher<'_, '_> {
    pub(super) fn switch(
        &mut self,
        &Switch { test, ref cases, default }: &Switch,
    ) -> Elaborated<Term> {
        let Test { place, head, span, .. } = self.patterns.tests[test as usize];
        let value = self.value(place, span)?;
        let range = Summands::all(head.rank(self.build.store).map_or(0, |(_, count)| count));
        let stretch = Stretch { place, range, cases, default };
        let shape = match head {
            Head::Constructor(family, _) => Shape::Family(family),
            Head::Inject(_) => Shape::Sum,
            Head::Integer(_) => return self.integers(stretch, span),
            Head::Boolean(_) => {
                let condition = self.at_type(value, Type::BOOL, "a `Bool`", span)?;
                let case =
                    |value| cases.iter().find(|it| it.0 == Head::Boolean(value)).map(|it| it.1);
                let (yes, no) =
                    (self.or_else(case(true).or(default))?, self.or_else(case(false).or(default))?);
                return Ok(self.node(TermNode::If(condition, yes, no)));
            }
        };
        let (value, _) = self.revealed(value, shape, span)?;
        self.sum(value, stretch)
    }

    fn integers(
        &mut self,
        Stretch { place, cases, default, .. }: Stretch,
        span: Span,
    ) -> Elaborated<Term> {
        let mut branches = Vec::new();
        for &(head, decision) in cases {
            let Head::Integer(literal) = head else { continue };
            let value = self.value(place, span)?;
            let value = self.at_type(value, Type::INT, "an `Int`", span)?;
            let literal = self.build.nodes.term(TermNode::Integer(literal), Type::INT, span);
            let comparison = TermNode::Operate(Operator::Equal, value, literal);
            branches.push((
                self.build.nodes.term(comparison, Type::BOOL, span),
                self.decision(decision)?,
            ));
        }
        let last = self.or_else(default)?;
        Ok(branches
            .into_iter()
            .rev()
            .fold(last, |no, (test, yes)| self.node(TermNode::If(test, yes, no))))
    }

    fn at_type(&mut self, value: Term, ty: Type, sort: &str, pattern: Span) -> Elaborated<Term> {
        if !self.is_typed() {
            return Ok(value);
        }
        self.subsume(value, ty).map_err(|failure| self.misfit(failure, value, sort, pattern))
    }

    fn or_else(&mut self, default: Option<Decision>) -> Elaborated<Term> {
        self.decision(default.ok_or_else(Failure::cascade)?)
    }

    fn sum(&mut self, value: Term, stretch: Stretch) -> Elaborated<Term> {
        let value = self.unfolded(value);
        let ty = self.build.type_of(value);
        let (head, store) = (self.view(ty), &*self.build.store);
        let middle = stretch.range.half(Side::Right).first;
        let is_left = |(head, _): &(Head, _)| head.rank(store).is_some_and(|(it, _)| it < middle);
        let (left, right) = stretch.cases.split_at(stretch.cases.partition_point(is_left));
        let mut branch = |side: Side| {
            let part = Stretch {
                range: stretch.range.half(side),
                cases: side.pick(left, right),
                ..stretch
            };
            let variable = self.build.fresh(if part.range.count == 1 { "p" } else { "v" });
            let body = self.enclosed(|this| this.summands((variable, half(side, head)), part));
            body.map(|body| Branch { variable, body })
        };
        let branches = [branch(Side::Left)?, branch(Side::Right)?];
        Ok(self.node(TermNode::Case(value, branches)))
    }

    fn summands(&mut self, (variable, ty): (Variable, Type), stretch: Stretch) -> Elaborated<Term> {
        self.build.span = self.span;
        let value = self.build.variable(variable, ty);
        match (stretch.range.count, stretch.cases) {
            (0, _) => Ok(self.node(TermNode::Absurd(value))),
            (_, []) => self.or_else(stretch.default),
            (1, &[(head, decision)]) => {
                let place = self.patterns.below(stretch.place, Step::Payload(head));
                let place = place.ok_or_else(Failure::cascade)?;
                match head.constructor(self.build.store) {
                    Some(it) if it.has_existentials => self.unpack(place, value)?,
                    _ => self.enter(place, (variable, ty), Vec::new())?,
                }
                self.decision(decision)
            }
            _ => self.sum(value, stretch),
        }
    }

    /// Enters `∃ē. τ`, with a new variable for each of ē.
    fn unpack(&mut self, place: Place, package: Term) -> Elaborated<()> {
        let (package, mut consumer) = self.at_result(package);
        let (mut existentials, mut types) = (Vec::new(), Vec::new());
        while let TypeNode::Forall(name, kind, body) = self.build.store[consumer] {
            let (kind, span) = (self.build.store.open(kind, &types), self.span);
            let inhabited = self.inhabitant(kind, None, span)?;
            let binding = self.new_binding(name, kind, inhabited);
            self.families.existentials.insert(binding.variable);
            types.push(self.build.store.free(binding.variable));
            existentials.push(binding);
            consumer = body;
        }
        let consumer = self.build.store.open(consumer, &types);
        let (variable, ty) = (self.build.fresh("q"), self.build.half(Side::Left, consumer));
        self.around.wrap(Wrapper::Unpack(package, existentials.clone(), variable, ty));
        self.enter(place, (variable, ty), existentials)
    }
}
