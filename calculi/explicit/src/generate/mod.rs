//! Random explicit programs, for the laws. A term is built first, and its type follows from it.

mod types;

use super::bounds::{Bound, conjuncts};
use crate::tree::*;
use crate::{Feature, Rules};
use fcc::syntax::{
    Arrow, Kind, KindNode, Naming, Operator, PropositionNode, Side, Store, Type, TypeNode, Typing,
    Variable,
};
use kit::choices::Choices;
use kit::diagnostic::Span;

/// A definition of `main` that uses what the rules allow, and is full of redexes.
pub fn generate(store: &mut Store, rules: Rules, choices: &mut Choices, size: u32) -> Program {
    let (nodes, variables, binders) = Default::default();
    let mut generator = Generator { store, rules, choices, nodes, variables, binders };
    let (body, ty) = generator.term(size);
    let main = Statement::Define(Some(generator.variable("main")), ty, body);
    Program {
        rules,
        typing: Typing::Derived,
        declarations: vec![(main, Span::NOWHERE)],
        nodes: generator.nodes,
    }
}

struct Generator<'a> {
    store: &'a mut Store,
    rules: Rules,
    choices: &'a mut Choices,
    nodes: Nodes,
    variables: Vec<(Variable, Type)>,
    binders: Vec<Binder>,
}

type Typed = (Term, Type);

/// A coercion, and the type at its other end.
type Step = (Coercion, Type);

impl Generator<'_> {
    fn term(&mut self, size: u32) -> Typed {
        let (less, half) = (size.saturating_sub(1), size / 2);
        match if size == 0 { 0 } else { self.choices.below(10) } {
            0 => self.leaf(),
            1 => {
                let domain = self.ty(1);
                self.lambda(domain, |this| this.component(less))
            }
            2 => {
                let ((left, first), (right, second)) = (self.component(half), self.component(half));
                self.typed(TermNode::Pair(left, right), TypeNode::Product(first, second))
            }
            3 => {
                let ((payload, left), right) = (self.component(less), self.ty(1));
                let sum = self.store.ty(TypeNode::Sum(left, right));
                (self.build(TermNode::Inject(Side::Left, sum, payload)), sum)
            }
            4 => {
                let (value, ty) = self.term(half);
                let (variable, (body, ty)) = self.assuming(ty, |this| this.term(half));
                (self.build(TermNode::Let(variable, value, body)), ty)
            }
            5 if self.rules.has_quantifiers() => {
                let binder = self.binder(2);
                let (body, ty) = self.under(binder, |this| this.term(less));
                let (coercion, ty) = self.closing(binder, ty);
                (self.build(TermNode::Coerce(coercion, body)), ty)
            }
            5..=7 => {
                let operand = self.term(less);
                self.eliminate(operand)
            }
            _ => {
                let (term, ty) = self.term(less);
                let (coercion, ty) = self.coercion_from(ty, 3);
                (self.build(TermNode::Coerce(coercion, term)), ty)
            }
        }
    }

    /// A term whose type may be part of another.
    fn component(&mut self, size: u32) -> Typed {
        let mut typed = self.term(size);
        while !self.rules.has(Feature::FirstClass)
            && matches!(self.store[typed.1], TypeNode::Forall(..))
        {
            typed = self.eliminate(typed);
        }
        typed
    }

    fn leaf(&mut self) -> Typed {
        match self.choices.below(3 + 2 * self.variables.len()) {
            0 => (self.build(TermNode::Unit), Type::UNIT),
            1 => (self.build(TermNode::Boolean(true)), Type::BOOL),
            2 => (self.build(TermNode::Integer(2)), Type::INT),
            choice => {
                let (variable, ty) = self.variables[(choice - 3) / 2];
                (self.build(TermNode::Variable(variable)), ty)
            }
        }
    }

    fn eliminate(&mut self, (term, ty): Typed) -> Typed {
        let (node, ty) = match self.store[ty] {
            TypeNode::Function(_, domain, codomain) => match self.inhabitant(domain) {
                Some(argument) => (TermNode::Apply(term, argument), codomain),
                None => return (term, ty),
            },
            TypeNode::Product(_, right) => (TermNode::Project(Side::Right, term), right),
            TypeNode::Sum(left, right) => {
                let branches = Side::BOTH.map(|side| {
                    let variable = self.variable("x");
                    let payload = self.build(TermNode::Variable(variable));
                    (variable, self.build(TermNode::Inject(side, ty, payload)))
                });
                (TermNode::Case(term, branches), self.store.ty(TypeNode::Sum(left, right)))
            }
            TypeNode::Forall(_, kind, body) => {
                let (coercion, ty) = self.instantiation(kind, body);
                (TermNode::Coerce(coercion, term), ty)
            }
            _ if ty == Type::INT => (
                TermNode::Operate(Operator::Less, term, self.build(TermNode::Integer(3))),
                Type::BOOL,
            ),
            _ if ty == Type::BOOL => {
                let [yes, no] = [0, 1].map(|value| self.build(TermNode::Integer(value)));
                (TermNode::If(term, yes, no), Type::INT)
            }
            _ => return (term, ty),
        };
        (self.build(node), ty)
    }

    fn inhabitant(&mut self, ty: Type) -> Option<Term> {
        let known = self.variables.iter().rfind(|it| it.1 == ty).map(|it| it.0);
        let node = match (known, self.store[ty]) {
            (Some(variable), _) => TermNode::Variable(variable),
            _ if ty == Type::INT => TermNode::Integer(1),
            _ if ty == Type::BOOL => TermNode::Boolean(false),
            _ if ty == Type::UNIT => TermNode::Unit,
            (_, TypeNode::Product(left, right)) => {
                TermNode::Pair(self.inhabitant(left)?, self.inhabitant(right)?)
            }
            (_, TypeNode::Function(_, domain, codomain)) => {
                let (variable, body) = self.assuming(domain, |this| this.inhabitant(codomain));
                TermNode::Lambda(variable, domain, body?)
            }
            _ => return None,
        };
        Some(self.build(node))
    }

    fn instantiation(&mut self, kind: Kind, body: Type) -> Step {
        let instance = self.instance(kind);
        let node = self.nodes.application(instance);
        (self.nodes.coercion(node), self.store.open(body, &[instance.ty]))
    }

    /// `(α ⊢ ty) ▷ σ`, which may put the `∀` under the head of `ty`.
    fn closing(&mut self, binder: Binder, ty: Type) -> Step {
        let goes_in = self.rules.has(Feature::Distributivity) && self.choices.below(2) == 1;
        let (node, to) = match self.store.view(ty) {
            TypeNode::Function(arrow, domain, codomain)
                if goes_in && self.store.close(domain, binder.variable) == domain =>
            {
                let (left, (right, to)) =
                    (self.nodes.coercion(CoercionNode::Refl), self.closing(binder, codomain));
                (
                    CoercionNode::Arrow(domain, left, right),
                    self.store.ty(TypeNode::Function(arrow, domain, to)),
                )
            }
            TypeNode::Product(first, second) if goes_in => {
                let [(left, first), (right, second)] =
                    [first, second].map(|it| self.closing(binder, it));
                (
                    CoercionNode::Product(left, right),
                    self.store.ty(TypeNode::Product(first, second)),
                )
            }
            _ => (
                self.nodes.abstraction(binder),
                self.store.quantify(&[(binder.variable, binder.kind)], ty),
            ),
        };
        (self.nodes.coercion(node), to)
    }

    /// `from ▷ σ`, for some σ.
    fn coercion_from(&mut self, from: Type, depth: u32) -> Step {
        let (rules, less) = (self.rules, depth.saturating_sub(1));
        let is_deep = rules.has(Feature::FirstClass) && !rules.is_shallow();
        let choice = if depth == 0 { 0 } else { self.choices.below(8) };
        let assumed = self.assumption(|(source, to)| (source == from).then_some(to));
        let (node, to) = match (choice, self.store[from], assumed) {
            (1, ..) => {
                let (first, middle) = self.coercion_from(from, less);
                let (second, to) = self.coercion_from(middle, less);
                (CoercionNode::Trans(first, second), to)
            }
            (2, ..) if is_deep => {
                let binder = self.binder(2);
                let (inner, to) = self.closing(binder, from);
                (CoercionNode::Weak(inner), to)
            }
            (3, ..) if rules.has(Feature::Top) => (CoercionNode::Top, Type::TOP),
            (_, TypeNode::Mu(_, body), _) => (CoercionNode::Unfold, self.store.open(body, &[from])),
            (3..=5, ..) if rules.has(Feature::Recursion) => {
                let node = TypeNode::Mu(self.store.names.intern("r"), from);
                let to = self.store.ty(node);
                (CoercionNode::Fold(to), to)
            }
            (_, _, Some(step)) => step,
            (1.., TypeNode::Forall(_, kind, body), _) if is_deep => {
                return self.instantiation(kind, body);
            }
            (1.., TypeNode::Forall(name, kind, body), _) if rules.is_shallow() => {
                // SubCongr, where the new bound is any type that meets the old.
                let Instance { ty: smaller, evidence } = self.instance(kind);
                let itself = self.store.ty(TypeNode::Bound(0));
                let fact = self.store.coerces(itself, smaller);
                let kind = self.store.kind(KindNode::Refine(name, Kind::STAR, fact));
                let binder =
                    Binder::new(self.store.type_variable(Naming::source(name), kind), kind);
                let own = self.nodes.coercion(CoercionNode::Variable(binder.variable, 0));
                let rest = self.nodes.conjuncts(evidence)[0];
                let bound = self.nodes.coercion(CoercionNode::Trans(own, rest));
                let body = self.store.open_at(body, binder.variable);
                let (inner, to) = self.under(binder, |this| this.coercion_from(body, less));
                let evidence = self.nodes.evidence(EvidenceNode::Coercion(bound));
                (
                    CoercionNode::Congruence(binder, evidence, inner),
                    self.store.quantify(&[(binder.variable, kind)], to),
                )
            }
            (1.., TypeNode::Function(arrow, domain, codomain), _) if rules.has(Feature::Eta) => {
                let ((left, domain), (right, to)) =
                    (self.coercion_to(domain), self.coercion_from(codomain, less));
                (
                    CoercionNode::Arrow(domain, left, right),
                    self.store.ty(TypeNode::Function(arrow, domain, to)),
                )
            }
            (1.., TypeNode::Product(first, second), _) if rules.has(Feature::Eta) => {
                let [(left, first), (right, second)] =
                    [first, second].map(|it| self.coercion_from(it, less));
                (
                    CoercionNode::Product(left, right),
                    self.store.ty(TypeNode::Product(first, second)),
                )
            }
            (1.., TypeNode::Sum(first, second), _) if rules.has(Feature::Eta) => {
                let [(left, first), (right, second)] =
                    [first, second].map(|it| self.coercion_from(it, less));
                let to = self.store.ty(TypeNode::Sum(first, second));
                (CoercionNode::Sum(to, left, right), to)
            }
            _ if from == Type::BOTTOM => {
                let to = self.ty(1);
                (CoercionNode::Bottom(to), to)
            }
            _ => (CoercionNode::Refl, from),
        };
        (self.nodes.coercion(node), to)
    }

    /// `τ ▷ to`, for some τ.
    fn coercion_to(&mut self, to: Type) -> Step {
        let (node, from) = match self.assumption(|(from, target)| (target == to).then_some(from)) {
            _ if to == Type::TOP => (CoercionNode::Top, self.ty(1)),
            Some(step) => step,
            None if self.rules.has(Feature::Bottom) && self.choices.below(6) == 5 => {
                (CoercionNode::Bottom(to), Type::BOTTOM)
            }
            None => (CoercionNode::Refl, to),
        };
        (self.nodes.coercion(node), from)
    }

    /// A coercion variable whose ends `other_end` accepts.
    fn assumption(
        &mut self,
        other_end: impl Fn((Type, Type)) -> Option<Type>,
    ) -> Option<(CoercionNode, Type)> {
        self.binders.iter().rev().find_map(|binder| {
            let itself = self.store.free(binder.variable);
            let constraint = self.store.facts(binder.kind, itself);
            conjuncts(self.store, constraint).into_iter().enumerate().find_map(|(rank, ends)| {
                Some((CoercionNode::Variable(binder.variable, rank), other_end(ends)?))
            })
        })
    }

    fn lambda(&mut self, domain: Type, body: impl FnOnce(&mut Self) -> Typed) -> Typed {
        let (variable, (body, codomain)) = self.assuming(domain, body);
        self.typed(
            TermNode::Lambda(variable, domain, body),
            TypeNode::Function(Arrow::Plain, domain, codomain),
        )
    }

    fn assuming<T>(&mut self, ty: Type, body: impl FnOnce(&mut Self) -> T) -> (Variable, T) {
        let variable = self.variable("x");
        self.variables.push((variable, ty));
        let body = body(self);
        self.variables.pop();
        (variable, body)
    }

    fn under<T>(&mut self, binder: Binder, body: impl FnOnce(&mut Self) -> T) -> T {
        self.binders.push(binder);
        let body = body(self);
        self.binders.pop();
        body
    }

    fn naming(&mut self, word: &str) -> Naming {
        Naming::source(self.store.names.intern(word))
    }

    fn variable(&mut self, word: &str) -> Variable {
        let naming = self.naming(word);
        self.store.variable(naming)
    }

    fn typed(&mut self, node: TermNode, ty: TypeNode) -> Typed {
        (self.build(node), self.store.ty(ty))
    }

    fn build(&mut self, node: TermNode) -> Term {
        self.nodes.term(node, Span::NOWHERE)
    }
}
