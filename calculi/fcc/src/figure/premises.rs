//! A checked derivation as a tree of judgments, each with its context.
//!
//! The premises of a rule come in the order in which [`super::rules`] gives them.

use super::rules::KINDING;
use crate::print::{Entity, Phrases};
use crate::syntax::*;
use kit::figure::{Built, Context, Detail, Kinding, Sketch, Sketcher};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// One of four claims, or one of the four entries of a context.
#[derive(Clone, Copy)]
pub(super) enum Line {
    Typing(Term, Type),
    Coercion(Coercion),
    Proposition(Proposition),
    Kinding(Type, Kind),

    Term(Variable, Type),
    Type(TypeVariable, Kind),
    Hypothesis(Hypothesis, Proposition),
    Coinductive(Proposition),
}

/// What the reader must be told, so as not to mistake the figure.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Caveat {
    Let,
    Repeated,
    Coinduction,
    Kinding,
}

pub(super) struct Tree<'a> {
    pub phrases: Phrases<'a>,
    pub sketch: Sketch<Line>,
    pub caveats: BTreeSet<Caveat>,
    pub derivations: &'a Derivations,
    rests_on: FxHashMap<TypeVariable, Vec<Hypothesis>>,
}

/// The premises that are shown, unless the tree has grown too large.
type Premises = Option<Vec<usize>>;

impl<'a> Tree<'a> {
    pub fn new(store: &'a mut Store, derivations: &'a Derivations, detail: Detail) -> Self {
        Tree {
            phrases: Phrases::new(store, derivations, detail.page),
            sketch: Sketch::new(detail),
            caveats: BTreeSet::new(),
            derivations,
            rests_on: FxHashMap::default(),
        }
    }

    /// The abstract types of some declarations, and the names among them that a term uses.
    pub fn declare(&mut self, declarations: &[Declaration], term: Option<Term>) -> Context {
        let (mut used, mut pending) = (FxHashSet::default(), Vec::from_iter(term));
        while let Some(term) = pending.pop() {
            match self.derivations[term].node {
                TermNode::Variable(variable) => _ = used.insert(variable),
                node => pending.extend(node.children()),
            }
        }
        declarations.iter().fold(Context::default(), |context, declaration| {
            match declaration.statement {
                Statement::Abstract(binding) => self.bind_all(context, &[binding]),
                Statement::Assume(name, ty) if used.contains(&name) => {
                    self.bind(context, Line::Term(name, ty))
                }
                Statement::Define(name, body) if used.contains(&name) => {
                    self.bind(context, Line::Term(name, self.derivations[body].ty))
                }
                Statement::Abbreviation(name) => {
                    self.phrases.bind(Entity::Abbreviation(name));
                    context
                }
                Statement::Families(_, group) => {
                    for member in &self.derivations.members[group] {
                        self.phrases.bind(Entity::Family(member.family));
                    }
                    context
                }
                _ => context,
            }
        })
    }

    pub fn term(&mut self, context: Context, term: Term) -> Built {
        let TermStep { node, ty, .. } = self.derivations[term];
        let claim = Line::Typing(self.derivations.uncoerced(term), ty);
        let rule = Rule::of_term(node).to_string();
        self.step(context, claim, |tree| Some((rule, tree.term_premises(context, node, ty)?)))
    }

    pub fn evidence(&mut self, context: Context, proof: Proof) -> Built {
        let ProofStep { node, proposition } = self.derivations[proof];
        let rule = Rule::of_proof(node)?.to_string();
        self.proof(context, Line::Proposition(proposition), |tree| {
            Some((rule, tree.proof_premises(context, node, proposition)?))
        })
    }

    fn coercion(&mut self, context: Context, coercion: Coercion) -> Built {
        let step = self.derivations[coercion];
        let mut rule = Rule::of_coercion(self.phrases.store(), step).to_string();
        let uses = match step.node {
            CoercionNode::Gen => step.bindings.len(),
            CoercionNode::Inst(arguments) => arguments.len(),
            _ => 1,
        };
        if uses > 1 && self.sketch.detail.has_proofs {
            self.caveats.insert(Caveat::Repeated);
            rule += &format!("×{uses}");
        }
        // The judgment names Σ, whether or not a premise does.
        self.scoped(|tree| tree.bind_all(context, tree.derivations.bound_by(coercion)));
        self.proof(context, Line::Coercion(coercion), |tree| {
            Some((rule, tree.coercion_premises(context, step)?))
        })
    }

    fn term_premises(&mut self, context: Context, node: TermNode, ty: Type) -> Premises {
        let derivations = self.derivations;
        let type_of = |term: Term| derivations[term].ty;
        Some(match node {
            TermNode::Lambda(_, parameter, body) => {
                let TypeNode::Function(_, domain, _) = self.view(ty) else { return None };
                vec![self.under(context, Line::Term(parameter, domain), body)?]
            }
            TermNode::Let(variable, value, body) => {
                self.caveats.insert(Caveat::Let);
                let entry = Line::Term(variable, type_of(value));
                vec![self.term(context, value)?, self.under(context, entry, body)?]
            }
            TermNode::Case(scrutinee, [left, right]) => {
                let TypeNode::Sum(first, second) = self.view(type_of(scrutinee)) else {
                    return None;
                };
                vec![
                    self.term(context, scrutinee)?,
                    self.under(context, Line::Term(left.variable, first), left.body)?,
                    self.under(context, Line::Term(right.variable, second), right.body)?,
                ]
            }
            TermNode::Witness(proof) => vec![self.evidence(context, proof)?],
            TermNode::Assume(witness, name, body) => {
                let TypeNode::Witness(fact) = self.view(type_of(witness)) else { return None };
                let entry = Line::Hypothesis(name, fact);
                vec![self.term(context, witness)?, self.under(context, entry, body)?]
            }
            TermNode::Hide(name, body) => {
                let inner = self.hide(context, name);
                vec![self.term(inner, body)?]
            }
            TermNode::Delay(variable, body) => {
                let entry = Line::Type(variable, self.kind_bound_by(ty)?);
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

    fn coercion_premises(&mut self, context: Context, step: CoercionStep) -> Premises {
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
                [vec![self.evidence(context, proof)?], self.inhabited(context, bindings)?].concat()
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
                let inside = self.bind(context, Line::Hypothesis(name, given));
                vec![self.evidence(inside, proof)?]
            }
            Pi(variable, argument, body) => {
                let (old, new) = (self.kind_bound_by(step.from)?, self.kind_bound_by(step.to)?);
                let mut premises = self.inhabited(context, bindings)?;
                let opened = self.bind(context, Line::Type(variable, new));
                premises.extend(self.scoped(|tree| {
                    let inside = tree.bind_all(opened, bindings);
                    tree.kinding(inside, argument, old)
                })?);
                premises.push(self.coercion(opened, body)?);
                premises
            }
        })
    }

    fn proof_premises(&mut self, context: Context, node: ProofNode, goal: Proposition) -> Premises {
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
            Pair(left, right) => {
                vec![self.evidence(context, left)?, self.evidence(context, right)?]
            }
            Proj(_, both) => vec![self.evidence(context, both)?],
            Gen(variable, body) => {
                let inside = self.bind(context, Line::Type(variable, kind?));
                vec![self.evidence(inside, body)?]
            }
            Inst(general, argument) => {
                [vec![self.evidence(context, general)?], self.kinding(context, argument, kind?)?]
                    .concat()
            }
            Exi(inhabitant) => self.kinding(context, inhabitant, kind?)?,
            Str(binding, body) => {
                let mut premises = self.inhabited(context, &[binding])?;
                let inside = self.bind_all(context, &[binding]);
                premises.push(self.evidence(inside, body)?);
                premises
            }
            Coer(coercion) => vec![self.coercion(context, coercion)?],
            Fix(_, body) => {
                self.caveats.insert(Caveat::Coinduction);
                let inside = self.bind(context, Line::Coinductive(goal));
                vec![self.evidence(inside, body)?]
            }
        })
    }

    /// `Γ ⊢ τ : κ`, if it is shown.
    fn kinding(&mut self, context: Context, Kinded { ty, facts }: Kinded, kind: Kind) -> Premises {
        if !self.shows(kind) {
            return Some(Vec::new());
        }
        let reason = |tree: &mut Self| Some((KINDING.into(), vec![tree.evidence(context, facts)?]));
        Some(vec![self.proof(context, Line::Kinding(ty, kind), reason)?])
    }

    /// `Γ ⊢ ∃Σ`, as one premise for each variable that is shown.
    fn inhabited(&mut self, mut context: Context, bindings: &[Binding]) -> Premises {
        self.scoped(|tree| {
            let mut premises = Vec::new();
            for &binding in bindings {
                if tree.shows(binding.kind) {
                    premises.push(tree.evidence(context, binding.inhabited)?);
                }
                context = tree.bind_all(context, &[binding]);
            }
            Some(premises)
        })
    }

    fn shows(&mut self, kind: Kind) -> bool {
        let is_shown = match self.sketch.detail.kinding {
            Kinding::All => true,
            Kinding::Facts => self.phrases.store().skeleton(kind) != kind,
            Kinding::None => false,
        };
        self.caveats.extend((!is_shown).then_some(Caveat::Kinding));
        is_shown
    }
}

/// Contexts.
impl Tree<'_> {
    fn under(&mut self, context: Context, entry: Line, body: Term) -> Built {
        self.scoped(|tree| {
            let inside = tree.bind(context, entry);
            tree.term(inside, body)
        })
    }

    fn bind(&mut self, context: Context, entry: Line) -> Context {
        match entry {
            Line::Term(variable, _) => self.phrases.bind(Entity::Term(variable)),
            Line::Type(variable, _) => self.phrases.bind(Entity::Type(variable)),
            Line::Hypothesis(name, _) => self.phrases.bind(Entity::Proof(name)),
            _ => {}
        }
        self.sketch.extend(context, entry)
    }

    fn bind_all(&mut self, context: Context, bindings: &[Binding]) -> Context {
        bindings.iter().fold(context, |context, &Binding { variable, kind, inhabited }| {
            let known = |other| self.rests_on.get(&other).map(Vec::as_slice);
            let rests_on = self.derivations.rests_on(Evidence::Proof(inhabited), known);
            self.rests_on.insert(variable, rests_on);
            self.bind(context, Line::Type(variable, kind))
        })
    }

    /// `Γ, φ : P, Δ` becomes `Γ, Δ°`.
    fn hide(&mut self, mut context: Context, hidden: Hypothesis) -> Context {
        let mut later = Vec::new();
        while let Some(&(before, entry)) = self.sketch.split(context) {
            context = before;
            later.push(match entry {
                Line::Hypothesis(name, _) if name == hidden => break,
                Line::Type(variable, kind)
                    if self.rests_on.get(&variable).is_some_and(|it| it.contains(&hidden)) =>
                {
                    Line::Type(variable, self.phrases.store().skeleton(kind))
                }
                _ => entry,
            });
        }
        later.into_iter().rev().fold(context, |context, entry| self.sketch.extend(context, entry))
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
