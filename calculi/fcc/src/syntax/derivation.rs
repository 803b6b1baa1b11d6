//! Terms together with their typing derivations.
//!
//! Each node names its rule and records its conclusion. Nothing here is trusted: anyone may build
//! or alter a derivation, and the kernel then checks each node against its premises. A bare term
//! is one whose types are all [`Type::UNKNOWN`].

use super::families::Member;
use super::store::{Hypothesis, TypeVariable, Variable};
use super::types::*;
use kit::arena::{List, Pool, push};
use kit::diagnostic::Span;
use smallvec::{SmallVec, smallvec};

handles! {
    /// A derivation of `Γ ⊢ a : τ`.
    Term;
    /// A derivation of `Γ ⊢ (Σ ⊢ τ) ▷ σ`.
    Coercion;
    /// A derivation of `Γ ⊢ P`.
    Proof;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Equal,
    Less,
}

/// One side of a `case`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Branch {
    pub variable: Variable,
    pub body: Term,
}

/// A derivation of `Γ ⊢ τ : κ`: the type, and a proof of `facts(κ, τ)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Kinded {
    pub ty: Type,
    pub facts: Proof,
}

/// An entry `α : κ` of a Σ, with a proof of `∃κ`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Binding {
    pub variable: TypeVariable,
    pub kind: Kind,
    pub inhabited: Proof,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TermNode {
    Variable(Variable),
    Lambda(Arrow, Variable, Term),
    Apply(Arrow, Term, Term),
    /// `let x = a in b`. It is `(λx. b) a` in all but print.
    Let(Variable, Term, Term),
    Pair(Term, Term),
    Project(Side, Term),
    Unit,
    Inject(Side, Term),
    Case(Term, [Branch; 2]),
    Absurd(Term),
    Integer(i64),
    Boolean(bool),
    If(Term, Term, Term),
    Operate(Operator, Term, Term),
    /// `⋄`.
    Witness(Proof),
    /// `δ(a, φ. b)`.
    Assume(Term, Hypothesis, Term),
    Hide(Hypothesis, Term),
    /// `∂ a`.
    Delay(TypeVariable, Term),
    /// `a ♦`.
    Force(Term, Kinded),
    /// TermCoerce, which leaves no trace in the term.
    Coerce(Term, Coercion),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CoercionNode {
    Refl,
    /// The first, then the second.
    Trans(Coercion, Coercion),
    Weak(Coercion),
    Drop,
    Prop(Proof),
    /// CoerGen, once for each variable of Σ.
    Gen,
    /// CoerInst, once for each argument.
    Inst(List<Kinded>),
    /// CoerArr, for either arrow: the domains, then the codomains.
    Arr(Coercion, Coercion),
    Prod(Coercion, Coercion),
    Sum(Coercion, Coercion),
    Fold,
    Unfold,
    Top,
    Bot,
    Wit(Hypothesis, Proof),
    /// The target's variable, the source's argument, and the coercion between the bodies.
    Pi(TypeVariable, Kinded, Coercion),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProofNode {
    /// What a bare term has in place of a proof. The kernel refuses it.
    Omitted,
    Var(Hypothesis),
    Res(TypeVariable),
    Lemma(Hypothesis),
    True,
    Pair(Proof, Proof),
    Proj(Side, Proof),
    Gen(TypeVariable, Proof),
    Inst(Proof, Kinded),
    Exi(Kinded),
    Str(Binding, Proof),
    Coer(Coercion),
    Fix(Hypothesis, Proof),
    Coind(Hypothesis),
}

#[derive(Clone, Copy, Debug)]
pub struct TermStep {
    pub node: TermNode,
    pub ty: Type,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct CoercionStep {
    pub node: CoercionNode,
    /// Σ, which binds in `from` and not in `to`.
    pub bindings: List<Binding>,
    pub from: Type,
    pub to: Type,
}

#[derive(Clone, Copy, Debug)]
pub struct ProofStep {
    pub node: ProofNode,
    pub proposition: Proposition,
}

/// The arena that holds a program's derivations.
#[derive(Clone, Debug)]
pub struct Derivations {
    pub terms: Vec<TermStep>,
    pub coercions: Vec<CoercionStep>,
    pub proofs: Vec<ProofStep>,
    pub bindings: Pool<Binding>,
    pub arguments: Pool<Kinded>,
    pub members: Pool<Member>,
}

indexed!(Derivations {
    Term => terms: TermStep,
    Coercion => coercions: CoercionStep,
    Proof => proofs: ProofStep,
});

/// The proofs that every arena starts with.
impl Proof {
    pub const OMITTED: Proof = Proof(0);
    pub const TRUE: Proof = Proof(1);
    /// `∃⋆`, by `⊤`.
    pub const STAR_INHABITED: Proof = Proof(2);

    pub fn is_predefined(self) -> bool {
        self <= Proof::STAR_INHABITED
    }
}

impl Kinded {
    pub const OMITTED: Kinded = Kinded { ty: Type::UNKNOWN, facts: Proof::OMITTED };

    /// A type at a kind that states no facts.
    pub fn plain(ty: Type) -> Kinded {
        Kinded { ty, facts: Proof::TRUE }
    }
}

impl Binding {
    /// `α : ⋆`.
    pub fn star(variable: TypeVariable) -> Binding {
        Binding { variable, kind: Kind::STAR, inhabited: Proof::STAR_INHABITED }
    }
}

impl Operator {
    pub fn result(self) -> Type {
        match self {
            Operator::Add | Operator::Subtract | Operator::Multiply => Type::INT,
            Operator::Equal | Operator::Less => Type::BOOL,
        }
    }
}

impl TermNode {
    /// The subterms from left to right, with a `let` read as the redex that it stands for.
    pub fn children(self) -> SmallVec<[Term; 3]> {
        use TermNode::*;
        match self {
            Variable(_) | Unit | Integer(_) | Boolean(_) | Witness(_) => SmallVec::new(),
            Lambda(.., only) | Project(_, only) | Inject(_, only) | Absurd(only) => smallvec![only],
            Hide(_, only) | Delay(_, only) | Force(only, _) | Coerce(only, _) => smallvec![only],
            Apply(_, left, right) | Pair(left, right) | Operate(_, left, right) => {
                smallvec![left, right]
            }
            Assume(witness, _, body) => smallvec![witness, body],
            Let(_, value, body) => smallvec![body, value],
            Case(scrutinee, [left, right]) => smallvec![scrutinee, left.body, right.body],
            If(condition, yes, no) => smallvec![condition, yes, no],
        }
    }

    /// Replaces the subterms, in the order of [`TermNode::children`]. `visit` is also given the
    /// term variable that the node binds in each.
    pub fn map(self, mut visit: impl FnMut(Option<Variable>, Term) -> Term) -> TermNode {
        use TermNode::*;
        match self {
            Variable(_) | Unit | Integer(_) | Boolean(_) | Witness(_) => self,
            Lambda(arrow, variable, body) => Lambda(arrow, variable, visit(Some(variable), body)),
            Apply(arrow, left, right) => Apply(arrow, visit(None, left), visit(None, right)),
            Let(variable, value, body) => {
                let body = visit(Some(variable), body);
                Let(variable, visit(None, value), body)
            }
            Pair(left, right) => Pair(visit(None, left), visit(None, right)),
            Project(side, pair) => Project(side, visit(None, pair)),
            Inject(side, payload) => Inject(side, visit(None, payload)),
            Case(scrutinee, branches) => Case(
                visit(None, scrutinee),
                branches.map(|Branch { variable, body }| Branch {
                    variable,
                    body: visit(Some(variable), body),
                }),
            ),
            Absurd(void) => Absurd(visit(None, void)),
            If(condition, yes, no) => If(visit(None, condition), visit(None, yes), visit(None, no)),
            Operate(operator, left, right) => {
                Operate(operator, visit(None, left), visit(None, right))
            }
            Assume(witness, name, body) => Assume(visit(None, witness), name, visit(None, body)),
            Hide(hypothesis, body) => Hide(hypothesis, visit(None, body)),
            Delay(variable, body) => Delay(variable, visit(None, body)),
            Force(delayed, argument) => Force(visit(None, delayed), argument),
            Coerce(inner, coercion) => Coerce(visit(None, inner), coercion),
        }
    }
}

/// What a proof takes from its context.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Premise {
    /// By PropVar.
    Hypothesis(Hypothesis),
    /// By PropRes.
    Facts(TypeVariable),
}

/// A proof or a coercion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Evidence {
    Proof(Proof),
    Coercion(Coercion),
}

impl Derivations {
    pub fn new() -> Self {
        let inhabited = ProofNode::Exi(Kinded::plain(Type::TOP));
        Derivations {
            terms: Vec::new(),
            coercions: Vec::new(),
            proofs: vec![
                ProofStep { node: ProofNode::Omitted, proposition: Proposition::TRUE },
                ProofStep { node: ProofNode::True, proposition: Proposition::TRUE },
                ProofStep { node: inhabited, proposition: Proposition::STAR_INHABITED },
            ],
            bindings: Pool::default(),
            arguments: Pool::default(),
            members: Pool::default(),
        }
    }

    pub fn term(&mut self, node: TermNode, ty: Type, span: Span) -> Term {
        Term(push(&mut self.terms, TermStep { node, ty, span }))
    }

    pub fn coercion(
        &mut self,
        node: CoercionNode,
        bindings: List<Binding>,
        from: Type,
        to: Type,
    ) -> Coercion {
        Coercion(push(&mut self.coercions, CoercionStep { node, bindings, from, to }))
    }

    pub fn proof(&mut self, node: ProofNode, proposition: Proposition) -> Proof {
        Proof(push(&mut self.proofs, ProofStep { node, proposition }))
    }

    /// The Σ of a coercion.
    pub fn bound_by(&self, coercion: Coercion) -> &[Binding] {
        &self.bindings[self[coercion].bindings]
    }

    /// The term under any coercions.
    pub fn uncoerced(&self, mut term: Term) -> Term {
        while let TermNode::Coerce(inner, _) = self[term].node {
            term = inner;
        }
        term
    }

    /// The number of nodes of all sorts in the arena.
    pub fn count(&self) -> usize {
        self.terms.len() + self.coercions.len() + self.proofs.len()
    }

    /// The hypotheses that evidence *rests on*: those that it uses by PropVar, and those that
    /// `known` gives for the variables that it uses by PropRes.
    pub fn rests_on<'k>(
        &self,
        evidence: Evidence,
        known: impl Fn(TypeVariable) -> Option<&'k [Hypothesis]>,
    ) -> Vec<Hypothesis> {
        let mut hypotheses = Vec::new();
        for premise in self.premises(evidence) {
            match premise {
                Premise::Hypothesis(hypothesis) => hypotheses.push(hypothesis),
                Premise::Facts(variable) => hypotheses.extend(known(variable).unwrap_or(&[])),
            }
        }
        hypotheses.sort_unstable();
        hypotheses.dedup();
        hypotheses
    }

    /// Every use of PropVar and PropRes.
    pub fn premises(&self, evidence: Evidence) -> Vec<Premise> {
        let mut premises = Vec::new();
        let mut pending: SmallVec<[Evidence; 8]> = smallvec![evidence];
        while let Some(evidence) = pending.pop() {
            if let Evidence::Proof(proof) = evidence {
                match self[proof].node {
                    ProofNode::Var(hypothesis) => premises.push(Premise::Hypothesis(hypothesis)),
                    ProofNode::Res(variable) => premises.push(Premise::Facts(variable)),
                    _ => {}
                }
            }
            pending.extend(self.parts(evidence));
        }
        premises
    }

    /// The proofs and coercions that are premises of this one's rule.
    pub fn parts(&self, evidence: Evidence) -> SmallVec<[Evidence; 2]> {
        use Evidence::{Coercion as C, Proof as P};
        match evidence {
            P(proof) => match self[proof].node {
                ProofNode::Pair(left, right) => smallvec![P(left), P(right)],
                ProofNode::Proj(_, only) | ProofNode::Gen(_, only) | ProofNode::Fix(_, only) => {
                    smallvec![P(only)]
                }
                ProofNode::Inst(general, argument) => smallvec![P(general), P(argument.facts)],
                ProofNode::Exi(argument) => smallvec![P(argument.facts)],
                ProofNode::Str(binding, body) => smallvec![P(binding.inhabited), P(body)],
                ProofNode::Coer(coercion) => smallvec![C(coercion)],
                ProofNode::Omitted | ProofNode::True | ProofNode::Res(_) => SmallVec::new(),
                ProofNode::Var(_) | ProofNode::Lemma(_) | ProofNode::Coind(_) => SmallVec::new(),
            },
            C(coercion) => {
                use CoercionNode::*;
                let inhabited = self.bound_by(coercion).iter().map(|binding| P(binding.inhabited));
                match self[coercion].node {
                    Refl | Fold | Unfold | Top | Bot => SmallVec::new(),
                    Trans(left, right)
                    | Arr(left, right)
                    | Prod(left, right)
                    | Sum(left, right) => {
                        smallvec![C(left), C(right)]
                    }
                    Weak(inner) => smallvec![C(inner)],
                    Wit(_, proof) => smallvec![P(proof)],
                    Inst(list) => self.arguments[list].iter().map(|each| P(each.facts)).collect(),
                    Drop | Gen => inhabited.collect(),
                    Prop(proof) => [P(proof)].into_iter().chain(inhabited).collect(),
                    Pi(_, argument, body) => {
                        inhabited.chain([P(argument.facts), C(body)]).collect()
                    }
                }
            }
        }
    }
}

impl Default for Derivations {
    fn default() -> Self {
        Self::new()
    }
}
