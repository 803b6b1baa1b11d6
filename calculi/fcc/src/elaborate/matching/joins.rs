//! A decision that is made a function, `Λē. λp. □` for each payload that its rows have opened.

use super::surroundings::Payload;
use super::*;

pub(super) struct Joins {
    /// The scope of the match as a whole.
    frame: Frame,
    made: FxHashMap<Decision, Join>,
    /// Each may call those before it.
    definitions: Vec<(Variable, Term)>,
}

#[derive(Clone)]
struct Join {
    variable: Variable,
    ty: Type,
    payloads: Vec<Place>,
}

impl Joins {
    pub fn new(frame: Frame) -> Joins {
        Joins { frame, made: FxHashMap::default(), definitions: Vec::new() }
    }
}

impl Matcher<'_, '_> {
    /// An arm also stands apart if it would be under equations that it did not ask for, since
    /// they would block it.
    pub(super) fn needs_join(&self, decision: Decision) -> bool {
        let is_blocked = |row: usize| {
            let own = &self.patterns.rows[row].payloads;
            self.around.payloads.iter().any(|it| it.equations.is_some() && !own.contains(&it.place))
        };
        self.decisions.is_shared(decision)
            || matches!(self.decisions.node(decision), &Node::Arm(row) if is_blocked(row))
    }

    pub(super) fn with_joins(&mut self, body: Term) -> Term {
        let definitions = std::mem::take(&mut self.joins.definitions).into_iter().rev();
        definitions.fold(body, |body, (name, value)| self.node(TermNode::Let(name, value, body)))
    }

    /// A call of the decision's function, which the first call defines.
    pub(super) fn jump(&mut self, decision: Decision) -> Elaborated<Term> {
        let Join { variable, ty, payloads } = match self.joins.made.get(&decision) {
            Some(join) => join.clone(),
            None => self.define(decision)?,
        };
        let mut open: Vec<Payload> = Vec::new();
        for place in payloads {
            let found = self.around.payloads.iter().rev().find(|it| it.place == place);
            open.push(found.ok_or_else(Failure::cascade)?.clone());
        }
        let (is_typed, span) = (self.is_typed(), self.span);
        let elaborator = &mut *self.elaborator;
        elaborator.build.span = span;
        let mut call = elaborator.build.variable(variable, ty);
        if open.is_empty() {
            let unit = elaborator.build.unit();
            return Ok(self.node(TermNode::Apply(Arrow::Plain, call, unit)));
        }
        for Payload { value: (variable, ty), existentials, .. } in open {
            let build = &mut elaborator.build;
            let types: Vec<_> =
                existentials.iter().map(|it| build.itself(it.variable, it.kind)).collect();
            let (function, mut argument) =
                (build.instantiate(call, &types), build.variable(variable, ty));
            if is_typed {
                let domain = build.half(Side::Left, build.type_of(function));
                argument = elaborator.subsume(argument, domain)?;
            }
            call = elaborator.build.apply(Arrow::Plain, function, argument);
        }
        let result = self.result;
        Ok(self.retype(call, result))
    }

    /// It binds the very type variables that its first caller has, so the types there serve here.
    fn define(&mut self, decision: Decision) -> Elaborated<Join> {
        let is_needed = |payload: &&Payload| {
            self.decisions
                .rows(decision)
                .any(|row| self.patterns.rows[row].payloads.contains(&payload.place))
        };
        let payloads: Vec<Payload> =
            self.around.payloads.iter().filter(is_needed).cloned().collect();
        let outermost = self.around.outermost();
        let (caller, here) = (std::mem::replace(&mut self.around, outermost), self.scope.here());
        let frame = self.joins.frame;
        self.scope.travel(frame);
        let function = self.function(decision, &payloads);
        self.around = caller;
        self.scope.travel(here);
        let (function, variable) = (function?, self.build.fresh("k"));
        self.joins.definitions.push((variable, function));
        let payloads = payloads.iter().map(|payload| payload.place).collect();
        let join = Join { variable, ty: self.build.type_of(function), payloads };
        self.joins.made.insert(decision, join.clone());
        Ok(join)
    }

    /// Every λ comes before any δ, so that the function has a type with no equations in force.
    fn function(&mut self, decision: Decision, payloads: &[Payload]) -> Elaborated<Term> {
        let (span, mut parameters) = (self.span, Vec::new());
        let body = self.enclosed(|this| {
            for payload in payloads {
                let mut existentials = payload.existentials.clone();
                for binding in &mut existentials {
                    binding.kind = this.solved(binding.kind);
                    binding.inhabited = this.inhabitant(binding.kind, None, span)?;
                    this.enter_binding(*binding);
                }
                parameters.push((
                    existentials,
                    this.build.fresh("p"),
                    this.solved(payload.value.1),
                ));
            }
            for (payload, (existentials, variable, ty)) in payloads.iter().zip(&parameters) {
                this.enter(payload.place, (*variable, *ty), existentials.clone())?;
            }
            this.here(decision)
        })?;
        if parameters.is_empty() {
            parameters.push((Vec::new(), self.build.fresh("_"), Type::UNIT));
        }
        let build = &mut self.elaborator.build;
        build.span = span;
        Ok(parameters.into_iter().rev().fold(body, |body, (existentials, variable, ty)| {
            let function = build.lambda(Arrow::Plain, variable, ty, body);
            build.generalize(&existentials, function)
        }))
    }
}
