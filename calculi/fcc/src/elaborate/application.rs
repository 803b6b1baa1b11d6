//! A head followed by arguments, type arguments and `♦`s.

use super::goals::{Obligation, Task};
use super::search::Shape;
use super::terms::half;
use super::*;
use ExpressionForm as Form;
use smallvec::SmallVec;

/// What solves the unknowns of an instantiation first.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Order {
    /// The arguments, from left to right, as in ML.
    Arguments,
    /// The expected type, and then the arguments from right to left with the λs last.
    Result,
    /// As `Arguments`, but passing over this many of the facts that make the head a function.
    Skipping(u32),
}

/// The choices that an attempt made, which another might make better.
#[derive(Default)]
struct Guesses {
    instantiation: bool,
    fact: bool,
}

struct Spine {
    head: Expression,
    /// The applications, innermost first.
    steps: SmallVec<[Expression; 6]>,
}

impl Elaborator<'_> {
    pub(super) fn application(
        &mut self,
        expression: Expression,
        expected: Option<Type>,
    ) -> Elaborated<Term> {
        let (spine, start) = (self.spine(expression), self.snapshot());
        let mut guesses = Guesses::default();
        let mut result = self.apply(&spine, expected, Order::Arguments, &mut guesses);
        let orders = guesses.instantiation.then_some(Order::Result).into_iter();
        for order in orders.chain((1..4).map(Order::Skipping).filter(|_| guesses.fact)) {
            result = result.or_else(|failure| {
                self.retry(failure, start, |this| {
                    this.apply(&spine, expected, order, &mut Guesses::default())
                })
            });
        }
        result
    }

    /// The type of a variable's application, if it can be read off without instantiating.
    pub(super) fn evident_type(&mut self, expression: Expression) -> Option<Type> {
        let Spine { head, steps } = self.spine(expression);
        let Form::Variable(name) = self.tree[head].form else { return None };
        let (Meaning::Term(_, ty), _) =
            self.names.lookup(Namespace::Terms, self.tree[name].form)?
        else {
            return None;
        };
        steps.into_iter().try_fold(ty, |ty, step| match (self.tree[step].form, self.view(ty)) {
            (Form::Apply(..), TypeNode::Function(_, _, result)) => Some(result),
            (Form::Instantiate(_, argument), TypeNode::Forall(_, kind, body)) => {
                let argument = self.type_at(argument.ty, kind).ok()?;
                Some(self.build.store.open(body, &[argument]))
            }
            _ => None,
        })
    }

    fn spine(&self, mut head: Expression) -> Spine {
        let mut steps = SmallVec::new();
        while let Form::Apply(_, inner, _) | Form::Force(inner, _) | Form::Instantiate(inner, _) =
            self.tree[head].form
        {
            steps.push(head);
            head = inner;
        }
        steps.reverse();
        Spine { head, steps }
    }

    fn apply(
        &mut self,
        spine: &Spine,
        expected: Option<Type>,
        order: Order,
        guesses: &mut Guesses,
    ) -> Elaborated<Term> {
        let first_task = self.postponed.len();
        let (mut term, mut steps) = match order {
            Order::Arguments => self.redex(spine, expected, guesses)?,
            _ => (self.infer(spine.head)?, &spine.steps[..]),
        };
        let mut waiting = Vec::new();
        while let [step, rest @ ..] = steps {
            let Spanned { form, span } = self.tree[*step];
            let horizon = self.build.store.horizon();
            (term, steps) = match form {
                Form::Apply(arrow, _, argument) => {
                    self.refuse_type_as_argument(spine.head, argument)?;
                    let skips = match order {
                        Order::Skipping(count) if steps.len() == spine.steps.len() => count,
                        _ => 0,
                    };
                    let (function, head) =
                        self.reveal_skipping(term, Shape::Function(arrow), skips)?;
                    guesses.fact |= function != term && self.build.store.horizon() == horizon;
                    guesses.instantiation |= self.build.store.horizon() != horizon;
                    let domain = half(Side::Left, head);
                    let checked = match order {
                        Order::Result => function,
                        _ => self.check(argument, domain)?,
                    };
                    let node = TermNode::Apply(arrow, function, checked);
                    let applied = self.build.nodes.term(node, half(Side::Right, head), span);
                    waiting.extend((order == Order::Result).then_some((applied, argument, domain)));
                    (applied, rest)
                }
                Form::Force(_, argument) => {
                    guesses.instantiation = true;
                    (self.force(term, argument, span)?, rest)
                }
                _ => self.instantiate(term, steps)?,
            };
        }
        if let Some(expected) = expected {
            if order == Order::Result {
                self.unify(self.build.type_of(term), expected);
            }
            term = self.subsume(term, expected)?;
        }
        waiting.reverse();
        waiting
            .sort_by_key(|&(_, argument, _)| matches!(self.tree[argument].form, Form::Lambda(..)));
        for (applied, argument, domain) in waiting {
            let checked = self.check(argument, domain)?;
            if let TermNode::Apply(_, _, placeholder) =
                &mut self.build.nodes.terms[applied.index()].node
            {
                *placeholder = checked;
            }
        }
        self.settle_recent(first_task).and(Ok(term))
    }

    /// Elaborates the head. An unannotated λ takes its parameters' types from its arguments, which
    /// are then elaborated too. It returns the steps that are left.
    fn redex<'s>(
        &mut self,
        spine: &'s Spine,
        expected: Option<Type>,
        guesses: &mut Guesses,
    ) -> Elaborated<(Term, &'s [Expression])> {
        let (mut head, mut arguments) = (spine.head, Vec::new());
        'lambdas: while let Form::Lambda(arrow, parameters, body) = self.tree[head].form {
            for parameter in &self.tree.parameters[parameters] {
                match spine.steps.get(arguments.len()).map(|&step| self.tree[step]) {
                    Some(Spanned { form: Form::Apply(same, _, argument), span })
                        if same == arrow
                            && parameter.ty.is_none()
                            && (arguments.is_empty()
                                || self.allows(fragment::Feature::FirstClass)) =>
                    {
                        guesses.instantiation = true;
                        arguments.push((arrow, self.infer(argument)?, span));
                    }
                    _ => break 'lambdas,
                }
            }
            head = body;
        }
        let rest = &spine.steps[arguments.len()..];
        if arguments.is_empty() {
            return Ok((self.infer(spine.head)?, rest));
        }
        let mut results =
            vec![expected.filter(|_| rest.is_empty()).unwrap_or_else(|| self.unknown())];
        for &(arrow, argument, _) in arguments.iter().rev() {
            let node =
                TypeNode::Function(arrow, self.build.type_of(argument), results[results.len() - 1]);
            results.push(self.build.store.ty(node));
        }
        let mut term = self.check(spine.head, results[arguments.len()])?;
        for ((arrow, argument, span), result) in
            arguments.into_iter().zip(results.into_iter().rev().skip(1))
        {
            term = self.build.nodes.term(TermNode::Apply(arrow, term, argument), result, span);
        }
        Ok((term, rest))
    }

    fn force(&mut self, delayed: Term, argument: Option<Argument>, span: Span) -> Elaborated<Term> {
        let (delayed, TypeNode::Pi(_, kind, body)) = self.reveal(delayed, Shape::Pi)? else {
            return Err(Failure::cascade());
        };
        let argument = match argument {
            Some(argument) => self.argument(argument, kind)?,
            None => {
                let mut obligations = Vec::new();
                let argument = self.guess(kind, &mut obligations);
                obligations.into_iter().try_for_each(|it| self.schedule(Task::Facts(it), span))?;
                argument
            }
        };
        let ty = self.build.store.open(body, &[argument.ty]);
        Ok(self.build.nodes.term(TermNode::Force(delayed, argument), ty, span))
    }

    /// Takes as many `[τ]` as one CoerInst can, and returns the steps that are left.
    fn instantiate<'s>(
        &mut self,
        term: Term,
        steps: &'s [Expression],
    ) -> Elaborated<(Term, &'s [Expression])> {
        let (general, _) = self.reveal(term, Shape::Forall)?;
        let tree = self.tree;
        let written = steps.iter().map_while(|&step| match tree[step].form {
            Form::Instantiate(_, argument) => Some(argument),
            _ => None,
        });
        let (coercion, count) = self.instantiation(self.build.type_of(general), written)?;
        let (node, ty) = (TermNode::Coerce(general, coercion), self.build.nodes[coercion].to);
        Ok((self.build.nodes.term(node, ty, tree[steps[count - 1]].span), &steps[count..]))
    }

    /// CoerInst at written arguments, for as long as `from` has a `∀`. It says how many it took.
    pub(super) fn instantiation(
        &mut self,
        from: Type,
        written: impl Iterator<Item = Argument>,
    ) -> Elaborated<(Coercion, usize)> {
        let (mut arguments, mut types) =
            (SmallVec::<[Kinded; 4]>::new(), SmallVec::<[Type; 4]>::new());
        let mut body = from;
        for argument in written {
            let TypeNode::Forall(_, kind, inner) = self.view(body) else { break };
            let kind = self.build.store.open(kind, &types);
            let argument = self.argument(argument, kind)?;
            types.push(argument.ty);
            arguments.push(argument);
            body = inner;
        }
        let (to, arguments) =
            (self.build.store.open(body, &types), self.build.nodes.arguments.add(arguments));
        Ok((self.build.coercion(CoercionNode::Inst(arguments), from, to), types.len()))
    }

    /// A written type of a kind, with the proof of its facts.
    pub(super) fn argument(
        &mut self,
        Argument { ty: written, by }: Argument,
        kind: Kind,
    ) -> Elaborated<Kinded> {
        let ty = self.type_at(written, kind)?;
        let facts = match (self.build.store.facts(kind, ty), by) {
            (claim, Some(by)) => self.check_proof(by, claim)?,
            (Proposition::TRUE, None) => Proof::TRUE,
            (claim, None) => {
                let hole = self.build.nodes.proof(ProofNode::Omitted, claim);
                let task = Task::Facts(Obligation { hole, kind });
                self.schedule(task, self.tree[written].span).and(Ok(hole))?
            }
        };
        Ok(Kinded { ty, facts })
    }
}
