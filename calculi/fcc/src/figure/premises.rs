//! A checked derivation as a tree of judgments, each with its context.
//!
//! The premises of a rule come in the order in which [`super::rules`] gives them.

use super::rules::KINDING;
use crate::print::{Entity, Phrases};
use crate::syntax::*;
use kit::deep;
use kit::figure::{Detail, Kinding};
use kit::limits;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

#[derive(Clone, Copy)]
pub(super) enum Entry {
    Term(Variable, Type),
    Type(TypeVariable, Kind),
    Hypothesis(Hypothesis, Proposition),
    Coinductive(Proposition),
}

/// The position of a context's last entry in [`Tree::entries`], unless it is empty.
pub(super) type Gamma = Option<usize>;

#[derive(Clone, Copy)]
pub(super) enum Claim {
    Term(Term, Type),
    Coercion(Coercion),
    Proposition(Proposition),
    Kinding(Type, Kind),
}

pub(super) struct Node {
    pub rule: Option<String>,
    pub context: Gamma,
    pub claim: Claim,
    pub premises: Vec<usize>,
}

/// What the reader must be told, so as not to mistake the figure.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Caveat {
    Let,
    Repeated,
    Coinduction,
    Kinding,
    Proofs,
}

pub(super) struct Tree<'a> {
    pub phrases: Phrases<'a>,
    pub nodes: Vec<Node>,
    pub entries: Vec<(Gamma, Entry)>,
    pub caveats: BTreeSet<Caveat>,
    derivations: &'a Derivations,
    detail: Detail,
    rests_on: FxHashMap<TypeVariable, Vec<Hypothesis>>,
    started: usize,
}

/// The position of a node, unless the tree has grown too large.
type Built = Option<usize>;

/// The premises that are shown, unless the tree has grown too large.
type Premises = Option<Vec<usize>>;

impl<'a> Tree<'a> {
    pub fn new(store: &'a mut Store, derivations: &'a Derivations, detail: Detail) -> Self {
        Tree {
            phrases: Phrases::new(store, derivations, detail.page),
            nodes: Vec::new(),
            entries: Vec::new(),
            caveats: BTreeSet::new(),
            derivations,
            detail,
            rests_on: FxHashMap::default(),
            started: 0,
        }
    }

    /// The abstract types of some declarations, and the names among them that a term uses.
    pub fn declare(&mut self, declarations: &[Declaration], term: Option<Term>) -> Gamma {
        let (mut used, mut pending) = (FxHashSet::default(), Vec::from_iter(term));
        while let Some(term) = pending.pop() {
            match self.derivations[term].node {
                TermNode::Variable(variable) => _ = used.insert(variable),
                node => pending.extend(node.children()),
            }
        }
        declarations.iter().fold(None, |context, declaration| match declaration.statement {
            Statement::Abstract(binding) => self.bind_all(context, &[binding]),
            Statement::Assume(name, ty) if used.contains(&name) => {
                self.bind(context, Entry::Term(name, ty))
            }
            Statement::Define(name, body) if used.contains(&name) => {
                self.bind(context, Entry::Term(name, self.derivations[body].ty))
            }
            Statement::Abbreviation(name) => {
                self.phrases.bind(Entity::Abbreviation(name));
                context
            }
            _ => context,
        })
    }

    pub fn term(&mut self, context: Gamma, term: Term) -> Built {
        let TermStep { node, ty, .. } = self.derivations[term];
        let claim = Claim::Term(self.derivations.uncoerced(term), ty);
        let rule = Rule::of_term(node).to_string();
        self.step(Some(rule), context, claim, |tree| tree.term_premises(context, node, ty))
    }

    pub fn proof(&mut self, context: Gamma, proof: Proof) -> Built {
        let ProofStep { node, proposition } = self.derivations[proof];
        let rule = Rule::of_proof(node)?.to_string();
        self.evidence(rule, context, Claim::Proposition(proposition), |tree| {
            tree.proof_premises(context, node, proposition)
        })
    }

    fn coercion(&mut self, context: Gamma, coercion: Coercion) -> Built {
        let step = self.derivations[coercion];
        let mut rule = Rule::of_coercion(self.phrases.store(), step).to_string();
        let uses = match step.node {
            CoercionNode::Gen => step.bindings.len(),
            CoercionNode::Inst(arguments) => arguments.len(),
            _ => 1,
        };
        if uses > 1 && self.detail.has_proofs {
            self.caveats.insert(Caveat::Repeated);
            rule += &format!("×{uses}");
        }
        // The judgment names Σ, whether or not a premise does.
        self.scoped(|tree| tree.bind_all(context, tree.derivations.bound_by(coercion)));
        self.evidence(rule, context, Claim::Coercion(coercion), |tree| {
            tree.coercion_premises(context, step)
        })
    }

    fn term_premises(&mut self, context: Gamma, node: TermNode, ty: Type) -> Premises {
        let derivations = self.derivations;
        let type_of = |term: Term| derivations[term].ty;
        Some(match node {
            TermNode::Lambda(_, parameter, body) => {
                let TypeNode::Function(_, domain, _) = self.view(ty) else { return None };
                vec![self.under(context, Entry::Term(parameter, domain), body)?]
            }
            TermNode::Let(variable, value, body) => {
                self.caveats.insert(Caveat::Let);
                let entry = Entry::Term(variable, type_of(value));
                vec![self.term(context, value)?, self.under(context, entry, body)?]
            }
            TermNode::Case(scrutinee, [left, right]) => {
                let TypeNode::Sum(first, second) = self.view(type_of(scrutinee)) else {
                    return None;
                };
                vec![
                    self.term(context, scrutinee)?,
                    self.under(context, Entry::Term(left.variable, first), left.body)?,
                    self.under(context, Entry::Term(right.variable, second), right.body)?,
                ]
            }
            TermNode::Witness(proof) => vec![self.proof(context, proof)?],
            TermNode::Assume(witness, name, body) => {
                let TypeNode::Witness(fact) = self.view(type_of(witness)) else { return None };
                let entry = Entry::Hypothesis(name, fact);
                vec![self.term(context, witness)?, self.under(context, entry, body)?]
            }
            TermNode::Hide(name, body) => {
                let inner = self.hide(context, name);
                vec![self.term(inner, body)?]
            }
            TermNode::Delay(variable, body) => {
                let entry = Entry::Type(variable, self.kind_bound_by(ty)?);
                vec![self.under(context, entry, body)?]
            }
            TermNode::Force(delayed, argument) => {
                let kind = self.kind_bound_by(type_of(delayed))?;
                [vec![self.term(context, delayed)?], self.kinding(context, argument, kind)?]
                    .concat()
            }
            TermNode::Coerce(inner, coercion) => {
                let typed = self.scoped(|tree| {
                    let inside = tree.bind_all(context, derivations.bound_by(coercion));
                    tree.term(inside, inner)
                });
                vec![typed?, self.coercion(context, coercion)?]
            }
            _ => node
                .children()
                .into_iter()
                .map(|it| self.term(context, it))
                .collect::<Premises>()?,
        })
    }

    fn coercion_premises(&mut self, context: Gamma, step: CoercionStep) -> Premises {
        use CoercionNode::*;
        let derivations = self.derivations;
        let bindings = &derivations.bindings[step.bindings];
        let inside = |tree: &mut Self, bindings, premise| {
            tree.scoped(|tree| {
                let inside = tree.bind_all(context, bindings);
                tree.coercion(inside, premise)
            })
        };
        Some(match step.node {
            Refl | Fold | Unfold | Top | Bot => Vec::new(),
            Trans(first, second) => {
                vec![
                    inside(self, derivations.bound_by(second), first)?,
                    self.coercion(context, second)?,
                ]
            }
            Weak(inner) => vec![self.coercion(context, inner)?],
            Drop | Gen => self.inhabited(context, bindings)?,
            Prop(proof) => {
                [vec![self.proof(context, proof)?], self.inhabited(context, bindings)?].concat()
            }
            Inst(arguments) => {
                let (mut premises, mut types, mut rest) = (Vec::new(), Vec::new(), step.from);
                for &argument in &derivations.arguments[arguments] {
                    let TypeNode::Forall(_, kind, body) = self.view(rest) else { return None };
                    let kind = self.phrases.store().open(kind, &types);
                    premises.extend(self.kinding(context, argument, kind)?);
                    types.push(argument.ty);
                    rest = body;
                }
                premises
            }
            Arr(domain, codomain) => {
                let new_domain = Kinded::plain(derivations[domain].from);
                let mut premises = self.kinding(context, new_domain, Kind::STAR)?;
                premises
                    .extend([inside(self, bindings, domain)?, self.coercion(context, codomain)?]);
                premises
            }
            Prod(left, right) | Sum(left, right) => {
                vec![self.coercion(context, left)?, self.coercion(context, right)?]
            }
            Wit(name, proof) => {
                let TypeNode::Witness(given) = self.view(step.from) else { return None };
                let inside = self.bind(context, Entry::Hypothesis(name, given));
                vec![self.proof(inside, proof)?]
            }
            Pi(variable, argument, body) => {
                let (old, new) = (self.kind_bound_by(step.from)?, self.kind_bound_by(step.to)?);
                let mut premises = self.inhabited(context, bindings)?;
                let opened = self.bind(context, Entry::Type(variable, new));
                premises.extend(self.scoped(|tree| {
                    let inside = tree.bind_all(opened, bindings);
                    tree.kinding(inside, argument, old)
                })?);
                premises.push(self.coercion(opened, body)?);
                premises
            }
        })
    }

    fn proof_premises(&mut self, context: Gamma, node: ProofNode, goal: Proposition) -> Premises {
        use ProofNode::*;
        let store = self.phrases.store();
        let quantified = match node {
            Inst(general, _) => self.derivations[general].proposition,
            _ => goal,
        };
        let kind = match store[quantified] {
            PropositionNode::Forall(_, kind, _) | PropositionNode::Exists(kind) => Some(kind),
            _ => None,
        };
        Some(match node {
            Omitted | Var(_) | Res(_) | Lemma(_) | True | Coind(_) => Vec::new(),
            Pair(left, right) => vec![self.proof(context, left)?, self.proof(context, right)?],
            Proj(_, both) => vec![self.proof(context, both)?],
            Gen(variable, body) => {
                let inside = self.bind(context, Entry::Type(variable, kind?));
                vec![self.proof(inside, body)?]
            }
            Inst(general, argument) => {
                [vec![self.proof(context, general)?], self.kinding(context, argument, kind?)?]
                    .concat()
            }
            Exi(inhabitant) => self.kinding(context, inhabitant, kind?)?,
            Str(binding, body) => {
                let mut premises = self.inhabited(context, &[binding])?;
                let inside = self.bind_all(context, &[binding]);
                premises.push(self.proof(inside, body)?);
                premises
            }
            Coer(coercion) => vec![self.coercion(context, coercion)?],
            Fix(_, body) => {
                self.caveats.insert(Caveat::Coinduction);
                let inside = self.bind(context, Entry::Coinductive(goal));
                vec![self.proof(inside, body)?]
            }
        })
    }

    /// `Γ ⊢ τ : κ`, if it is shown.
    fn kinding(&mut self, context: Gamma, Kinded { ty, facts }: Kinded, kind: Kind) -> Premises {
        if !self.shows(kind) {
            return Some(Vec::new());
        }
        let premises = |tree: &mut Self| Some(vec![tree.proof(context, facts)?]);
        Some(vec![self.evidence(KINDING.into(), context, Claim::Kinding(ty, kind), premises)?])
    }

    /// `Γ ⊢ ∃Σ`, as one premise for each variable that is shown.
    fn inhabited(&mut self, mut context: Gamma, bindings: &[Binding]) -> Premises {
        self.scoped(|tree| {
            let mut premises = Vec::new();
            for &binding in bindings {
                if tree.shows(binding.kind) {
                    premises.push(tree.proof(context, binding.inhabited)?);
                }
                context = tree.bind_all(context, &[binding]);
            }
            Some(premises)
        })
    }

    fn shows(&mut self, kind: Kind) -> bool {
        let is_shown = match self.detail.kinding {
            Kinding::All => true,
            Kinding::Facts => self.phrases.store().skeleton(kind) != kind,
            Kinding::None => false,
        };
        self.caveats.extend((!is_shown).then_some(Caveat::Kinding));
        is_shown
    }
}

/// Nodes and contexts.
impl Tree<'_> {
    /// Whatever `premises` binds stays in scope until it returns.
    fn step(
        &mut self,
        rule: Option<String>,
        context: Gamma,
        claim: Claim,
        premises: impl FnOnce(&mut Self) -> Premises,
    ) -> Built {
        self.started += 1;
        if self.started > limits::FIGURE_STEPS || self.entries.len() > 10 * limits::FIGURE_STEPS {
            return None;
        }
        let premises = deep(|| self.scoped(premises))?;
        self.nodes.push(Node { rule, context, claim, premises });
        Some(self.nodes.len() - 1)
    }

    /// A step whose proof may be left out, unless it is what was asked for.
    fn evidence(
        &mut self,
        rule: String,
        context: Gamma,
        claim: Claim,
        premises: impl FnOnce(&mut Self) -> Premises,
    ) -> Built {
        if self.detail.has_proofs || self.started == 0 {
            return self.step(Some(rule), context, claim, premises);
        }
        self.caveats.insert(Caveat::Proofs);
        self.step(None, context, claim, |_| Some(Vec::new()))
    }

    fn under(&mut self, context: Gamma, entry: Entry, body: Term) -> Built {
        self.scoped(|tree| {
            let inside = tree.bind(context, entry);
            tree.term(inside, body)
        })
    }

    fn scoped<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.phrases.depth();
        let built = build(self);
        self.phrases.release(depth);
        built
    }

    fn bind(&mut self, context: Gamma, entry: Entry) -> Gamma {
        match entry {
            Entry::Term(variable, _) => self.phrases.bind(Entity::Term(variable)),
            Entry::Type(variable, _) => self.phrases.bind(Entity::Type(variable)),
            Entry::Hypothesis(name, _) => self.phrases.bind(Entity::Proof(name)),
            Entry::Coinductive(_) => {}
        }
        self.extend(context, entry)
    }

    fn bind_all(&mut self, context: Gamma, bindings: &[Binding]) -> Gamma {
        bindings.iter().fold(context, |context, &Binding { variable, kind, inhabited }| {
            let known = |other| self.rests_on.get(&other).map(Vec::as_slice);
            let rests_on = self.derivations.rests_on(Evidence::Proof(inhabited), known);
            self.rests_on.insert(variable, rests_on);
            self.bind(context, Entry::Type(variable, kind))
        })
    }

    fn extend(&mut self, context: Gamma, entry: Entry) -> Gamma {
        self.entries.push((context, entry));
        Some(self.entries.len() - 1)
    }

    /// `Γ, φ : P, Δ` becomes `Γ, Δ°`.
    fn hide(&mut self, mut context: Gamma, hidden: Hypothesis) -> Gamma {
        let mut later = Vec::new();
        while let Some((before, entry)) = context.map(|last| self.entries[last]) {
            context = before;
            later.push(match entry {
                Entry::Hypothesis(name, _) if name == hidden => break,
                Entry::Type(variable, kind)
                    if self.rests_on.get(&variable).is_some_and(|it| it.contains(&hidden)) =>
                {
                    Entry::Type(variable, self.phrases.store().skeleton(kind))
                }
                _ => entry,
            });
        }
        later.into_iter().rev().fold(context, |context, entry| self.extend(context, entry))
    }

    fn view(&mut self, ty: Type) -> TypeNode {
        self.phrases.store().view(ty)
    }

    fn kind_bound_by(&mut self, pi: Type) -> Option<Kind> {
        match self.view(pi) {
            TypeNode::Pi(_, kind, _) => Some(kind),
            _ => None,
        }
    }
}
