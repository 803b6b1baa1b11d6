//! What is bound at a point in the term of a match: parts of the scrutinee, and open constructors.

use super::*;
use crate::elaborate::search::Shape;
use crate::elaborate::terms::half;

/// After this many projections in a row a `let` names the result, so a long tuple is linear.
const PROJECTIONS: usize = 8;

#[derive(Default)]
pub(super) struct Surroundings {
    /// A variable, or a term that is looked at only once.
    scrutinee: Option<Term>,
    values: FxHashMap<Place, (Variable, Type)>,
    /// The keys of `values`, in order.
    named: Vec<Place>,
    wrappers: Vec<Wrapper>,
    /// From the outside in.
    pub payloads: Vec<Payload>,
}

/// What goes around the term that is being built.
pub(super) enum Wrapper {
    Let(Variable, Term),
    /// `δ(w, φ. □)`.
    Assume(Term, Hypothesis),
    /// `w (∂ □)`, where there are no witnesses.
    Delay(Arrow, Term, TypeVariable, Kind),
    /// `p (Λē. λx. □)`.
    Unpack(Term, Vec<Binding>, Variable, Type),
}

/// What a constructor or an injection was found to hold.
#[derive(Clone)]
pub(super) struct Payload {
    pub place: Place,
    pub value: (Variable, Type),
    pub existentials: Vec<Binding>,
    /// What a name for its equations means, if it has any.
    pub equations: Option<Meaning>,
}

impl Surroundings {
    /// Those of the match as a whole.
    pub fn outermost(&self) -> Surroundings {
        Surroundings { scrutinee: self.scrutinee, ..Surroundings::default() }
    }

    pub fn depth(&self) -> usize {
        self.wrappers.len()
    }

    pub fn bind(&mut self, variable: Variable, value: Term) {
        self.wrap(Wrapper::Let(variable, value));
    }

    pub fn wrap(&mut self, wrapper: Wrapper) {
        self.wrappers.push(wrapper);
    }

    fn name(&mut self, place: Place, value: (Variable, Type)) {
        self.values.insert(place, value);
        self.named.push(place);
    }
}

impl Matcher<'_, '_> {
    /// Binds the scrutinee, unless it is a variable or one `case` is all that looks at it.
    pub(super) fn start_from(&mut self, scrutinee: Term) {
        let Patterns { rows, tests, .. } = self.patterns;
        let first = rows[0].tests.first().map(|&test| tests[test as usize].head);
        let is_one_case = |test: &Test| {
            test.place == Place::ROOT
                && first.is_some_and(|it| it.is_rival(test.head) && !matches!(it, Head::Integer(_)))
        };
        let is_below_payload = |mut place| {
            while let Some((parent, Step::Half(_), _)) = self.patterns.above(place) {
                place = parent;
            }
            place != Place::ROOT
        };
        let is_used_once = first.is_some()
            && rows.iter().all(|row| {
                row.tests.iter().all(|&test| is_one_case(&tests[test as usize]))
                    && row.roles.first().is_none_or(|&(place, ..)| is_below_payload(place))
            });
        // A recursive name is a call, and a bare term must get the same `let` as a typed one.
        let node = self.build.nodes[self.build.nodes.uncoerced(scrutinee)].node;
        let is_variable = matches!(node, TermNode::Variable(_));
        self.around.scrutinee = Some(if is_used_once || is_variable {
            scrutinee
        } else {
            let (variable, TermStep { ty, span, .. }) =
                (self.build.fresh("v"), self.build.nodes[scrutinee]);
            self.around.bind(variable, scrutinee);
            self.build.nodes.term(TermNode::Variable(variable), ty, span)
        });
    }

    /// Runs `body`, and puts around its term whatever it has bound.
    pub(super) fn enclosed(
        &mut self,
        body: impl FnOnce(&mut Self) -> Elaborated<Term>,
    ) -> Elaborated<Term> {
        let (names, frame, equations) =
            (self.names.mark(), self.scope.here(), self.current.equations);
        let Surroundings { named, wrappers, payloads, .. } = &self.around;
        let (named, wrappers, payloads) = (named.len(), wrappers.len(), payloads.len());
        let body = deep(|| body(self));
        self.names.restore(names);
        self.scope.travel(frame);
        self.current.equations = equations;
        let around = &mut self.around;
        around.named.drain(named..).for_each(|place| _ = around.values.remove(&place));
        around.payloads.truncate(payloads);
        let wrappers = around.wrappers.split_off(wrappers).into_iter().rev();
        Ok(wrappers.fold(body?, |body, wrapper| self.wrapped(wrapper, body)))
    }

    fn wrapped(&mut self, wrapper: Wrapper, body: Term) -> Term {
        let (is_typed, build) = (self.is_typed(), &mut self.elaborator.build);
        build.span = self.span;
        let node = match wrapper {
            Wrapper::Let(variable, value) => TermNode::Let(variable, value, body),
            Wrapper::Assume(witness, hypothesis) => TermNode::Assume(witness, hypothesis, body),
            Wrapper::Delay(arrow, witness, variable, kind) => {
                TermNode::Apply(arrow, witness, build.delay(variable, kind, body))
            }
            Wrapper::Unpack(package, existentials, variable, ty) => {
                let consumer = build.lambda(Arrow::Plain, variable, ty, body);
                let existentials = if is_typed { &existentials[..] } else { &[] };
                TermNode::Apply(Arrow::Plain, package, build.generalize(existentials, consumer))
            }
        };
        self.node(node)
    }

    /// A term for a place whose constructors are all open.
    pub(super) fn value(&mut self, mut place: Place, span: Span) -> Elaborated<Term> {
        let mut steps = Vec::new();
        while !self.around.values.contains_key(&place)
            && let Some((parent, Step::Half(side), span)) = self.patterns.above(place)
        {
            steps.push((place, side, span));
            place = parent;
        }
        let (node, ty) = match (self.around.values.get(&place), self.around.scrutinee) {
            (Some(&(variable, ty)), _) => (TermNode::Variable(variable), ty),
            (None, Some(whole)) => (self.build.nodes[whole].node, self.build.type_of(whole)),
            (None, None) => return Err(Failure::cascade()),
        };
        let mut value = self.build.nodes.term(node, ty, span);
        for ((place, side, pattern), count) in steps.into_iter().rev().zip(1..) {
            let (pair, head) = self.revealed(value, Shape::Product, pattern)?;
            let ty = half(side, head);
            value = self.build.nodes.term(TermNode::Project(side, pair), ty, span);
            if count % PROJECTIONS == 0 {
                let variable = self.build.fresh("p");
                self.around.bind(variable, value);
                self.around.name(place, (variable, ty));
                value = self.build.nodes.term(TermNode::Variable(variable), ty, span);
            }
        }
        Ok(value)
    }

    /// The value at a type of the shape that a pattern needs.
    pub(super) fn revealed(
        &mut self,
        value: Term,
        shape: Shape,
        pattern: Span,
    ) -> Elaborated<(Term, TypeNode)> {
        if !self.is_typed() {
            return Ok((value, TypeNode::Constant(Constant::Unknown)));
        }
        self.reveal(value, shape).map_err(|failure| {
            let sort = match shape {
                Shape::Family(family) => {
                    let store = &*self.build.store;
                    format!("a value of `{}`", &store.names[store[family].naming.name])
                }
                Shape::Product => "a tuple".into(),
                _ => "a sum".into(),
            };
            self.misfit(failure, value, &sort, pattern)
        })
    }

    pub(super) fn misfit(
        &mut self,
        failure: Failure,
        value: Term,
        sort: &str,
        pattern: Span,
    ) -> Failure {
        let ty = self.build.type_of(value);
        let [ty] = self.quote([ty]);
        failure.reworded(
            format!("this pattern cannot match a value of type `{ty}`"),
            pattern,
            format!("it matches {sort}"),
        )
    }

    /// Takes in a payload, and opens its equations.
    pub(super) fn enter(
        &mut self,
        place: Place,
        value: (Variable, Type),
        existentials: Vec<Binding>,
    ) -> Elaborated<()> {
        self.around.name(place, value);
        let constructor = match self.patterns.above(place) {
            Some((_, Step::Payload(head), span)) => {
                head.constructor(self.build.store).map(|it| (it, span))
            }
            _ => None,
        };
        let mut equations = None;
        if let Some((Constructor { arity, has_equations: true, .. }, span)) = constructor {
            let first = self.patterns.below(place, Step::Half(Side::Left)).filter(|_| arity > 0);
            let witness = self.value(first.unwrap_or(place), span)?;
            equations = Some(self.open(witness, place));
            self.current.equations += 1;
            self.current.matches_on_indices = true;
        }
        self.around.payloads.push(Payload { place, value, existentials, equations });
        Ok(())
    }

    fn open(&mut self, witness: Term, place: Place) -> Meaning {
        let naming = match self.patterns.hypotheses.get(&place) {
            Some(&name) => self.naming(name),
            None => self.build.store.generated("φ"),
        };
        let Some(arrow) = self.witness_arrow() else {
            let (hypothesis, ty) =
                (self.build.store.hypothesis(naming), self.build.type_of(witness));
            self.scope.push(Entry::Hypothesis(hypothesis, ty));
            self.around.wrap(Wrapper::Assume(witness, hypothesis));
            return Meaning::Hypothesis(hypothesis, ty);
        };
        let (witness, consumer) = self.at_result(witness);
        let kind = match self.view(consumer) {
            TypeNode::Pi(_, kind, _) => kind,
            _ => Kind::ONE,
        };
        let variable = self.build.store.type_variable(naming, kind);
        self.scope.push(Entry::Type(variable, kind));
        self.around.wrap(Wrapper::Delay(arrow, witness, variable, kind));
        Meaning::Type(variable, kind, names::Component { position: 0, count: 1 })
    }

    /// A term of type `∀r. consumer → r` at the type of the match, and what it then takes.
    pub(super) fn at_result(&mut self, package: Term) -> (Term, Type) {
        let (ty, result) = (self.build.type_of(package), self.result);
        if !self.is_typed() {
            return (package, Type::UNKNOWN);
        }
        let ty = self.head(ty);
        let package = self.retype(package, ty);
        let instance = self.build.instantiate(package, &[Kinded::plain(result)]);
        let ty = self.build.type_of(instance);
        (instance, self.build.half(Side::Left, ty))
    }

    pub(super) fn name_hypothesis(&mut self, place: Place, name: Identifier) -> Elaborated<()> {
        let payload = self.around.payloads.iter().rev().find(|payload| payload.place == place);
        let meaning = payload.and_then(|payload| payload.equations).ok_or_else(Failure::cascade)?;
        let namespace =
            if let Meaning::Type(..) = meaning { Namespace::Types } else { Namespace::Proofs };
        let name = self.tree[name];
        self.names.bind(namespace, name, meaning);
        Ok(())
    }
}
