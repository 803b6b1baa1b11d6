//! The rules of explicit reduction.

use super::*;
use crate::bounds::Bound;
use fcc::reduce::{self, Reduction as Beta};
use fcc::syntax::{self as core};
use kit::arena::List;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reduction {
    /// A step of the erased term.
    Beta(Beta),
    Refl,
    Trans,
    Weak,
    Poly,
    PolyL,
    PolyU,
    EtaArr,
    EtaProd,
    EtaSum,
    Rec,
    Congr,
}

impl Reduction {
    pub fn is_beta(self) -> bool {
        matches!(self, Reduction::Beta(_))
    }

    pub fn name(self) -> String {
        match self {
            Reduction::Beta(rule) => rule.name().to_string(),
            _ => format!("Red{self:?}"),
        }
    }
}

impl Reducer {
    pub fn rule_at(&self, store: &Store, term: Term) -> Option<Reduction> {
        use TermNode::*;
        let nodes = self.nodes();
        Some(Reduction::Beta(match nodes[term] {
            Variable(name) if self.definitions.contains_key(&name) => Beta::Def,
            Let(..) => Beta::App,
            Apply(function, _) if matches!(nodes[function], Lambda(..)) => Beta::App,
            Project(_, pair) if matches!(nodes[pair], Pair(..)) => Beta::Proj,
            Case(scrutinee, _) if matches!(nodes[scrutinee], Inject(..)) => Beta::Case,
            If(condition, ..) if matches!(nodes[condition], Boolean(_)) => Beta::If,
            Operate(_, left, right)
                if matches!([nodes[left], nodes[right]], [Integer(_), Integer(_)]) =>
            {
                Beta::Arith
            }
            Coerce(coercion, inner) => return self.iota_rule(store, nodes[coercion], nodes[inner]),
            _ => return None,
        }))
    }

    fn iota_rule(
        &self,
        store: &Store,
        coercion: CoercionNode,
        inner: TermNode,
    ) -> Option<Reduction> {
        use CoercionNode::*;
        let nodes = self.nodes();
        let below = match inner {
            TermNode::Coerce(below, _) => Some(nodes[below]),
            _ => None,
        };
        Some(match (coercion, inner, below) {
            (Refl, ..) => Reduction::Refl,
            (Trans(..), ..) => Reduction::Trans,
            (Weak(_), ..) => Reduction::Weak,
            (Arrow(..), TermNode::Lambda(..), _) => Reduction::EtaArr,
            (Product(..), TermNode::Pair(..), _) => Reduction::EtaProd,
            (Sum(..), TermNode::Inject(..), _) => Reduction::EtaSum,
            (Unfold, _, Some(Fold(_))) => Reduction::Rec,
            (Congruence(..), _, Some(Abstract(_))) => Reduction::Congr,
            (Apply(_), _, Some(Abstract(binders))) => {
                match Bound::of(store, nodes.binders[binders].first()?.kind) {
                    Bound::Lower(_) => Reduction::PolyL,
                    Bound::Upper(_) => Reduction::PolyU,
                    Bound::None | Bound::Other => Reduction::Poly,
                }
            }
            _ => return None,
        })
    }

    /// The right-hand side of the rule at a term, or the term if it is no redex.
    pub(super) fn contract(&mut self, store: &mut Store, term: Term) -> Result<Term, Halt> {
        use TermNode::*;
        let nodes = &mut self.context.nodes;
        let (node, span) = (nodes[term], nodes.span(term));
        let operands: Vec<TermNode> = node.children().iter().map(|&it| nodes[it]).collect();
        let mut substitute = |variable, value, body| {
            Substitution::new(store, nodes).with_term(variable, value).term(body)
        };
        Ok(match (node, &operands[..]) {
            (Let(variable, value, body), _)
            | (Apply(_, value), &[Lambda(variable, _, body), _]) => {
                substitute(variable, value, body)
            }
            (Case(_, [left, right]), &[Inject(side, _, payload), ..]) => {
                let (variable, body) = side.pick(left, right);
                substitute(variable, payload, body)
            }
            (Variable(name), _) => match self.definitions.get(&name) {
                Some(&body) => Substitution::new(store, nodes).term(body),
                None => term,
            },
            (Project(side, _), &[Pair(left, right)]) => side.pick(left, right),
            (If(_, yes, _), [Boolean(true), ..]) => yes,
            (If(_, _, no), [Boolean(false), ..]) => no,
            (Operate(operator, ..), &[Integer(left), Integer(right)]) => {
                match reduce::operate(operator, left, right) {
                    Some(core::TermNode::Integer(value)) => nodes.term(Integer(value), span),
                    Some(core::TermNode::Boolean(value)) => nodes.term(Boolean(value), span),
                    _ => return Err(reduce::overflow(operator, left, right, span)),
                }
            }
            (Coerce(coercion, inner), _) => {
                iota(store, nodes, coercion, inner, span).unwrap_or(term)
            }
            _ => term,
        })
    }
}

/// The right-hand side of the ι-rule at `G⟨M⟩`.
fn iota(
    store: &mut Store,
    nodes: &mut Nodes,
    coercion: Coercion,
    inner: Term,
    span: Span,
) -> Option<Term> {
    use CoercionNode::*;
    let apply =
        |nodes: &mut Nodes, coercion, term| nodes.term(TermNode::Coerce(coercion, term), span);
    let node = match (nodes[coercion], nodes[inner]) {
        (Refl, _) => return Some(inner),
        (Trans(first, second), _) => TermNode::Coerce(second, apply(nodes, first, inner)),
        (Weak(coercion), _) => TermNode::Coerce(coercion, inner),
        (Arrow(domain, left, right), TermNode::Lambda(old, _, body)) => {
            let new = store.variable(store[old]);
            let parameter = nodes.term(TermNode::Variable(new), span);
            let argument = apply(nodes, left, parameter);
            let body = Substitution::new(store, nodes).with_term(old, argument).term(body);
            TermNode::Lambda(new, domain, apply(nodes, right, body))
        }
        (Product(left, right), TermNode::Pair(first, second)) => {
            TermNode::Pair(apply(nodes, left, first), apply(nodes, right, second))
        }
        (Sum(sum, left, right), TermNode::Inject(side, _, payload)) => {
            TermNode::Inject(side, sum, apply(nodes, side.pick(left, right), payload))
        }
        (outer, TermNode::Coerce(below, body)) => match (outer, nodes[below]) {
            (Unfold, Fold(_)) => return Some(body),
            (Apply(instances), Abstract(binders)) => {
                let (first, others) = instances.split_at(1);
                let body = instantiate(store, nodes, binders, body, nodes.instances[first][0]);
                return Some(if others.is_empty() {
                    body
                } else {
                    nodes.coerce(Apply(others), body)
                });
            }
            (Congruence(binder, evidence, coercion), Abstract(binders)) => {
                let instance = Instance { ty: store.free(binder.variable), evidence };
                let body = instantiate(store, nodes, binders, body, instance);
                let (abstraction, body) = (nodes.abstraction(binder), apply(nodes, coercion, body));
                return Some(nodes.coerce(abstraction, body));
            }
            _ => return None,
        },
        _ => return None,
    };
    Some(nodes.term(node, span))
}

/// `M[α/σ][c/G]`, where α is the first of some binders around M.
fn instantiate(
    store: &mut Store,
    nodes: &mut Nodes,
    binders: List<Binder>,
    body: Term,
    instance: Instance,
) -> Term {
    let (first, others) = binders.split_at(1);
    let body =
        if others.is_empty() { body } else { nodes.coerce(CoercionNode::Abstract(others), body) };
    let variable = nodes.binders[first][0].variable;
    Substitution::new(store, nodes).with_instance(variable, instance).term(body)
}
