//! Explicit terms and coercions (the thesis's Figure 4.7, with what chapter 3 adds to it).
//!
//! Unlike a derivation of F_cc, a node records no conclusion: annotations determine its type.

use super::Rules;
use fcc::limits;
use fcc::syntax::{
    Abbreviation, Hypothesis, Kind, Operator, Proposition, Side, Type, TypeVariable, Typing,
    Variable,
};
use kit::arena::{List, Pool, push};
use kit::diagnostic::{Diagnostic, Span};
use smallvec::{SmallVec, smallvec};

handles! {
    /// M, N.
    Term;
    /// G.
    Coercion;
    /// The coercions that a bound, a constraint or a lemma calls for.
    Evidence;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TermNode {
    Variable(Variable),
    Lambda(Variable, Type, Term),
    Apply(Term, Term),
    Let(Variable, Term, Term),
    Pair(Term, Term),
    Project(Side, Term),
    Unit,
    /// With the whole sum type.
    Inject(Side, Type, Term),
    Case(Term, [(Variable, Term); 2]),
    Absurd(Type, Term),
    Integer(i64),
    Boolean(bool),
    If(Term, Term, Term),
    Operate(Operator, Term, Term),
    /// `G⟨M⟩`.
    Coerce(Coercion, Term),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CoercionNode {
    /// `c`: the bound of a type variable, or the conjunct of its constraint at a position.
    Variable(TypeVariable, usize),
    Refl,
    /// The first, then the second.
    Trans(Coercion, Coercion),
    Weak(Coercion),
    /// `Λα`, `Λ(α ◁ c : τ)` or `Λ(α ▷ c : τ)`, once for each binder.
    Abstract(List<Binder>),
    /// `·τ`, `·[τ ◁ G]` or `·[τ ▷ G]`, once for each instance.
    Apply(List<Instance>),
    /// With the new domain.
    Arrow(Type, Coercion, Coercion),
    Product(Coercion, Coercion),
    /// With the new sum, which RedEtaSum gives to the injection.
    Sum(Type, Coercion, Coercion),
    Bottom(Type),
    Top,
    Fold(Type),
    Unfold,
    /// SubCongr: the new binder, the evidence that it meets the old bound, and the bodies.
    Congruence(Binder, Evidence, Coercion),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EvidenceNode {
    Trivial,
    Coercion(Coercion),
    Both(Evidence, Evidence),
    /// For a lemma that holds of every type.
    Every(Binder, Evidence),
}

/// A type variable, with the coercion variables of its bound or its constraint.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Binder {
    pub variable: TypeVariable,
    pub kind: Kind,
    /// A solution of the constraint, which Constraint ML asks for. A bound needs none.
    pub solution: Option<Instance>,
}

/// A type, and the evidence that it meets a bound or a constraint.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Instance {
    pub ty: Type,
    pub evidence: Evidence,
}

#[derive(Clone, Copy, Debug)]
pub enum Statement {
    Abbreviation(Abbreviation),
    Abstract(Binder),
    Assume(Variable, Type),
    /// There are no variables for lemmas: each use is a copy of the evidence.
    Lemma(Hypothesis, Proposition, Evidence),
    /// A definition, or a term with no name.
    Define(Option<Variable>, Type, Term),
}

#[derive(Clone, Debug)]
pub struct Program {
    pub rules: Rules,
    pub typing: Typing,
    pub declarations: Vec<(Statement, Span)>,
    pub nodes: Nodes,
}

/// The arena of a program.
#[derive(Clone, Debug)]
pub struct Nodes {
    terms: Vec<TermNode>,
    spans: Vec<Span>,
    coercions: Vec<CoercionNode>,
    /// The Σ of each coercion, which its node determines.
    environments: Vec<List<Binder>>,
    evidence: Vec<EvidenceNode>,
    pub binders: Pool<Binder>,
    pub instances: Pool<Instance>,
}

indexed!(Nodes {
    Term => terms: TermNode,
    Coercion => coercions: CoercionNode,
    Evidence => evidence: EvidenceNode,
});

impl Evidence {
    pub const TRIVIAL: Evidence = Evidence(0);
}

impl Binder {
    pub fn new(variable: TypeVariable, kind: Kind) -> Binder {
        Binder { variable, kind, solution: None }
    }
}

impl Instance {
    pub fn plain(ty: Type) -> Instance {
        Instance { ty, evidence: Evidence::TRIVIAL }
    }
}

impl Default for Nodes {
    fn default() -> Self {
        Nodes {
            terms: Vec::new(),
            spans: Vec::new(),
            coercions: Vec::new(),
            environments: Vec::new(),
            evidence: vec![EvidenceNode::Trivial],
            binders: Pool::default(),
            instances: Pool::default(),
        }
    }
}

impl Nodes {
    pub fn term(&mut self, node: TermNode, span: Span) -> Term {
        self.spans.push(span);
        Term(push(&mut self.terms, node))
    }

    pub fn span(&self, term: Term) -> Span {
        self.spans[term.index()]
    }

    pub fn coercion(&mut self, node: CoercionNode) -> Coercion {
        use CoercionNode::*;
        let environment = match node {
            Abstract(binders) => binders,
            Arrow(_, _, inner) | Product(inner, _) | Sum(_, inner, _) => self.environment(inner),
            Trans(first, second) => match [second, first].map(|it| self.environment(it)) {
                [only, empty] | [empty, only] if empty.is_empty() => only,
                both => self.binders.add(both.map(|list| &self.binders[list]).concat()),
            },
            _ => List::EMPTY,
        };
        self.environments.push(environment);
        Coercion(push(&mut self.coercions, node))
    }

    /// The Σ that a coercion binds in its source.
    pub fn environment(&self, coercion: Coercion) -> List<Binder> {
        self.environments[coercion.index()]
    }

    pub fn evidence(&mut self, node: EvidenceNode) -> Evidence {
        Evidence(push(&mut self.evidence, node))
    }

    /// `G⟨M⟩`, at the place of M.
    pub fn coerce(&mut self, coercion: CoercionNode, term: Term) -> Term {
        let coercion = self.coercion(coercion);
        self.term(TermNode::Coerce(coercion, term), self.span(term))
    }

    pub fn abstraction(&mut self, binder: Binder) -> CoercionNode {
        CoercionNode::Abstract(self.binders.add([binder]))
    }

    pub fn application(&mut self, instance: Instance) -> CoercionNode {
        CoercionNode::Apply(self.instances.add([instance]))
    }

    /// Each coercion in turn.
    pub fn sequence(&mut self, steps: impl IntoIterator<Item = CoercionNode>) -> Coercion {
        let steps: Vec<Coercion> = steps.into_iter().map(|step| self.coercion(step)).collect();
        let whole = steps.into_iter().reduce(|a, b| self.coercion(CoercionNode::Trans(a, b)));
        whole.unwrap_or_else(|| self.coercion(CoercionNode::Refl))
    }

    /// The coercions of some evidence, from left to right.
    pub fn conjuncts(&self, evidence: Evidence) -> Vec<Coercion> {
        let (mut conjuncts, mut pending) = (Vec::new(), vec![evidence]);
        while let Some(evidence) = pending.pop() {
            match self[evidence] {
                EvidenceNode::Both(left, right) => pending.extend([right, left]),
                EvidenceNode::Coercion(coercion) => conjuncts.push(coercion),
                EvidenceNode::Trivial | EvidenceNode::Every(..) => {}
            }
        }
        conjuncts
    }

    /// Replaces each coercion to which `image` gives one under `*`, so that it binds nothing.
    pub fn expand(&mut self, mut image: impl FnMut(&mut Nodes, CoercionNode) -> Option<Coercion>) {
        for position in 0..self.coercions.len() {
            if let Some(image) = image(self, self.coercions[position]) {
                self.coercions[position] = CoercionNode::Weak(image);
                self.environments[position] = List::EMPTY;
            }
        }
    }

    /// The number of nodes in the erased term. A `let` is a λ and an application.
    pub fn erased_size(&self, term: Term) -> usize {
        let (mut size, mut pending) = (0, vec![term]);
        while let Some(term) = pending.pop() {
            size += match self[term] {
                TermNode::Coerce(..) => 0,
                TermNode::Let(..) => 2,
                _ => 1,
            };
            pending.extend(self[term].children());
        }
        size
    }

    /// The number of nodes of all sorts in the arena.
    pub fn count(&self) -> usize {
        let lists = self.binders.items.len() + self.instances.items.len();
        self.terms.len() + self.coercions.len() + self.evidence.len() + lists
    }

    /// Whether the arena has outgrown its limit, so that nothing more should be built in it.
    pub fn is_full(&self) -> bool {
        self.count() > limits::NODES
    }

    /// The failure to report if the arena [is full](Self::is_full).
    pub fn within_limits(&self) -> Result<(), Diagnostic> {
        match self.is_full() {
            true => Err(Diagnostic::limit(format!(
                "the explicit term has over {} nodes",
                limits::NODES
            ))),
            false => Ok(()),
        }
    }
}

impl TermNode {
    /// The subterms from left to right, with a `let` read as the redex that it stands for.
    pub fn children(self) -> SmallVec<[Term; 3]> {
        let mut children = smallvec![];
        self.map(|child| {
            children.push(child);
            child
        });
        children
    }

    /// Replaces the subterms, in the order of [`TermNode::children`].
    pub fn map(self, mut visit: impl FnMut(Term) -> Term) -> TermNode {
        use TermNode::*;
        match self {
            Variable(_) | Unit | Integer(_) | Boolean(_) => self,
            Lambda(variable, ty, body) => Lambda(variable, ty, visit(body)),
            Apply(function, argument) => Apply(visit(function), visit(argument)),
            Let(variable, value, body) => {
                let body = visit(body);
                Let(variable, visit(value), body)
            }
            Pair(left, right) => Pair(visit(left), visit(right)),
            Project(side, pair) => Project(side, visit(pair)),
            Inject(side, ty, payload) => Inject(side, ty, visit(payload)),
            Case(scrutinee, branches) => {
                Case(visit(scrutinee), branches.map(|(variable, body)| (variable, visit(body))))
            }
            Absurd(ty, void) => Absurd(ty, visit(void)),
            If(condition, yes, no) => If(visit(condition), visit(yes), visit(no)),
            Operate(operator, left, right) => Operate(operator, visit(left), visit(right)),
            Coerce(coercion, inner) => Coerce(coercion, visit(inner)),
        }
    }

    /// Replaces the node's own type annotation, if it has one.
    pub fn map_type(self, image: impl FnOnce(Type) -> Type) -> TermNode {
        match self {
            TermNode::Lambda(variable, ty, body) => TermNode::Lambda(variable, image(ty), body),
            TermNode::Inject(side, ty, payload) => TermNode::Inject(side, image(ty), payload),
            TermNode::Absurd(ty, void) => TermNode::Absurd(image(ty), void),
            _ => self,
        }
    }
}
