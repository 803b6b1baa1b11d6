//! Explicit terms as derivations of F_cc (§5.4), to be checked by its kernel or to be printed.

use super::bounds::{Bound, conjuncts};
use crate::tree::*;
use crate::{Checked, Conclusions, Rules, TypeMap};
use fcc::syntax::{
    self as core, Arrow, Binding, Branch, Builder, Declaration, Kind, Kinded, Proof, ProofNode,
    Proposition, PropositionNode, Side, Stage, Store, Type, TypeNode, TypeVariable,
};
use kit::deep;
use kit::diagnostic::Diagnostic;
use rustc_hash::FxHashMap;

/// The inclusion in F_cc. A bound is a refined kind, which `⊤` or `⊥` inhabits (Lemma 103).
pub fn embed(store: &mut Store, input: &Checked) -> Result<core::Program, Diagnostic> {
    let conclusions = input.conclusions(store)?;
    Ok(Embedding::new(store, input, &conclusions, Purpose::Kernel).program())
}

/// The program as its own system writes it: with no trivial bounds, and no inhabitants of bounds.
/// SubCongr is a CoerPi between `∀`s. It is for the printers and the evaluator, and the kernel would
/// not accept it: inside a run of abstractions or applications, it has only the types that are printed.
pub fn shown(store: &mut Store, input: &Checked) -> core::Program {
    let mut program = Embedding::new(store, input, &input.outside_runs, Purpose::Print).program();
    hide_trivial_bounds(store, &mut program.declarations, &mut program.nodes, input.rules);
    program
}

/// One term to print, coercion for coercion, with the image of each of its subterms.
pub(super) fn literal(
    store: &mut Store,
    context: &Program,
    conclusions: &Conclusions,
    term: Term,
) -> (core::Derivations, FxHashMap<Term, core::Term>) {
    let mut embedding = Embedding::new(store, context, conclusions, Purpose::Trace);
    embedding.term(term);
    let (nodes, images) = embedding.nodes();
    (nodes, images.terms)
}

/// The same for a declaration, with the image of all that its derivation mentions.
pub(super) fn itemized(
    store: &mut Store,
    context: &Program,
    conclusions: &Conclusions,
    statement: Statement,
) -> (core::Derivations, Images) {
    let mut embedding = Embedding::new(store, context, conclusions, Purpose::Derivation);
    embedding.statement(statement);
    embedding.nodes()
}

#[derive(Default)]
pub(super) struct Images {
    pub terms: FxHashMap<Term, core::Term>,
    pub coercions: FxHashMap<Coercion, core::Coercion>,
    pub proofs: FxHashMap<Evidence, Proof>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Kernel,
    Print,
    /// Print, where even a coercion that does nothing must be seen to go.
    Trace,
    /// Trace, where even a trivial bound has its proof.
    Derivation,
}

impl Purpose {
    fn is_literal(self) -> bool {
        matches!(self, Purpose::Trace | Purpose::Derivation)
    }
}

struct Embedding<'a> {
    build: Builder<'a>,
    input: &'a Program,
    conclusions: &'a Conclusions,
    purpose: Purpose,
    /// Kept only where they are shown.
    images: Images,
}

impl<'a> Embedding<'a> {
    fn new(
        store: &'a mut Store,
        input: &'a Program,
        conclusions: &'a Conclusions,
        purpose: Purpose,
    ) -> Self {
        Embedding {
            build: Builder::new(store),
            input,
            conclusions,
            purpose,
            images: Images::default(),
        }
    }

    fn nodes(self) -> (core::Derivations, Images) {
        let Builder { store, mut nodes, .. } = self.build;
        hide_trivial_bounds(store, &mut [], &mut nodes, self.input.rules);
        (nodes, self.images)
    }

    fn program(mut self) -> core::Program {
        let input = self.input;
        let declare =
            |&(statement, span)| Declaration { statement: self.statement(statement), span };
        let declarations = input.declarations.iter().map(declare).collect();
        core::Program {
            stage: Stage::Fcc,
            typing: input.typing,
            declarations,
            nodes: self.build.nodes,
        }
    }

    fn statement(&mut self, statement: Statement) -> core::Statement {
        match statement {
            Statement::Abbreviation(it) => core::Statement::Abbreviation(it),
            Statement::Abstract(binder) => core::Statement::Abstract(self.binding(binder)),
            Statement::Assume(name, ty) => core::Statement::Assume(name, ty),
            Statement::Lemma(name, claim, evidence) => {
                core::Statement::Lemma(name, self.proof(evidence, claim))
            }
            Statement::Define(name, ty, body) => {
                let body = self.term(body);
                self.build.nodes.terms[body.index()].ty = ty;
                name.map_or(core::Statement::Term(body), |it| core::Statement::Define(it, body))
            }
        }
    }

    fn term(&mut self, term: Term) -> core::Term {
        use core::TermNode::*;
        let node = deep(|| match self.input.nodes[term] {
            TermNode::Variable(variable) => Variable(variable),
            TermNode::Lambda(variable, _, body) => Lambda(Arrow::Plain, variable, self.term(body)),
            TermNode::Apply(left, right) => Apply(Arrow::Plain, self.term(left), self.term(right)),
            TermNode::Let(name, value, body) => Let(name, self.term(value), self.term(body)),
            TermNode::Pair(left, right) => Pair(self.term(left), self.term(right)),
            TermNode::Project(side, pair) => Project(side, self.term(pair)),
            TermNode::Unit => Unit,
            TermNode::Inject(side, _, payload) => Inject(side, self.term(payload)),
            TermNode::Case(scrutinee, branches) => Case(
                self.term(scrutinee),
                branches.map(|(variable, body)| Branch { variable, body: self.term(body) }),
            ),
            TermNode::Absurd(_, void) => Absurd(self.term(void)),
            TermNode::Integer(value) => Integer(value),
            TermNode::Boolean(value) => Boolean(value),
            TermNode::If(test, yes, no) => If(self.term(test), self.term(yes), self.term(no)),
            TermNode::Operate(operator, left, right) => {
                Operate(operator, self.term(left), self.term(right))
            }
            TermNode::Coerce(coercion, inner) => Coerce(self.term(inner), self.coercion(coercion)),
        });
        let ty = match (self.conclusions.type_of(term), self.input.nodes[term]) {
            (Type::UNKNOWN, TermNode::Lambda(_, domain, _)) => {
                self.build.store.ty(TypeNode::Function(Arrow::Plain, domain, Type::UNKNOWN))
            }
            (ty, _) => ty,
        };
        let image = self.build.nodes.term(node, ty, self.input.nodes.span(term));
        self.images.terms.extend(self.purpose.is_literal().then_some((term, image)));
        image
    }

    fn coercion(&mut self, coercion: Coercion) -> core::Coercion {
        let image = deep(|| self.coercion_node(coercion));
        self.images
            .coercions
            .extend((self.purpose == Purpose::Derivation).then_some((coercion, image)));
        image
    }

    fn coercion_node(&mut self, coercion: Coercion) -> core::Coercion {
        use core::CoercionNode::*;
        let (nodes, (from, to)) = (&self.input.nodes, self.conclusions.ends(coercion));
        let leaf = match nodes[coercion] {
            // A CoerDrop of nothing prints as `refl`, and is never left out.
            CoercionNode::Refl if self.purpose.is_literal() => Drop,
            CoercionNode::Refl => Refl,
            CoercionNode::Top => Top,
            CoercionNode::Bottom(_) => Bot,
            CoercionNode::Fold(_) => Fold,
            CoercionNode::Unfold => Unfold,
            CoercionNode::Variable(variable, position) => {
                match self.is_hidden(self.conclusions.kind(variable)) {
                    true if to == Type::TOP => Top,
                    true => Bot,
                    false => Prop(self.assumption(variable, position)),
                }
            }
            CoercionNode::Trans(first, second) => {
                return self.both(first, second, Builder::coer_trans);
            }
            CoercionNode::Product(left, right) => {
                return self.both(left, right, Builder::coer_prod);
            }
            CoercionNode::Sum(_, left, right) => return self.both(left, right, Builder::coer_sum),
            CoercionNode::Arrow(_, left, right) => {
                return self.both(left, right, |build, a, b| build.coer_arr(Arrow::Plain, a, b));
            }
            CoercionNode::Weak(inner) => Weak(self.coercion(inner)),
            CoercionNode::Abstract(binders) => {
                return self.generalization(&nodes.binders[binders], from);
            }
            CoercionNode::Apply(instances) if from == Type::UNKNOWN => {
                let arguments = nodes.instances[instances].iter().map(|it| Kinded::plain(it.ty));
                Inst(self.build.nodes.arguments.add(arguments))
            }
            CoercionNode::Apply(instances) => {
                return self.instantiation(&nodes.instances[instances], from);
            }
            CoercionNode::Congruence(binder, evidence, body) => {
                let ty = self.build.store.free(binder.variable);
                // A binder that is printed with no bound reads back with the old one.
                if let TypeNode::Forall(_, old, _) = self.build.store.view(from)
                    && self.purpose != Purpose::Kernel
                    && (self.is_hidden(old) || !self.is_hidden(binder.kind))
                {
                    let argument = self.kinded(Instance { ty, evidence }, old);
                    let node = Pi(binder.variable, argument, self.coercion(body));
                    return self.build.coercion(node, from, to);
                }
                let first = self.instantiation(&[Instance { ty, evidence }], from);
                let body = self.coercion(body);
                let last = self.generalization(&[binder], self.build.nodes[body].to);
                let whole =
                    [body, last].into_iter().fold(first, |a, b| self.build.coer_trans(a, b));
                return self.build.coer_weak(whole);
            }
        };
        self.build.coercion(leaf, from, to)
    }

    fn both<'s>(
        &'s mut self,
        left: Coercion,
        right: Coercion,
        rule: impl FnOnce(&'s mut Builder<'a>, core::Coercion, core::Coercion) -> core::Coercion,
    ) -> core::Coercion {
        let (left, right) = (self.coercion(left), self.coercion(right));
        rule(&mut self.build, left, right)
    }

    fn generalization(&mut self, binders: &[Binder], from: Type) -> core::Coercion {
        let bindings: Vec<Binding> = binders.iter().map(|&binder| self.binding(binder)).collect();
        self.build.coer_gen(&bindings, from)
    }

    /// CoerInst takes as many arguments as there are quantifiers in a row.
    fn instantiation(&mut self, mut instances: &[Instance], from: Type) -> core::Coercion {
        let mut whole = self.build.coer_refl(from);
        loop {
            let source = self.build.nodes[whole].to;
            let (mut rest, mut types, mut arguments) = (source, Vec::new(), Vec::new());
            while let ([instance, others @ ..], TypeNode::Forall(_, kind, body)) =
                (instances, self.build.store.view(rest))
            {
                let kind = self.build.store.open(kind, &types);
                arguments.push(self.kinded(*instance, kind));
                types.push(instance.ty);
                (instances, rest) = (others, body);
            }
            if arguments.is_empty() {
                return whole;
            }
            let next = self.build.coer_inst(source, &arguments);
            whole = self.build.coer_trans(whole, next);
        }
    }

    fn kinded(&mut self, Instance { ty, evidence }: Instance, kind: Kind) -> Kinded {
        let is_hidden = self.is_hidden(kind);
        if is_hidden && self.purpose != Purpose::Derivation {
            return Kinded::plain(ty);
        }
        let constraint = self.build.store.facts(kind, ty);
        let facts = self.proof(evidence, constraint);
        if is_hidden { Kinded::plain(ty) } else { Kinded { ty, facts } }
    }

    fn binding(&mut self, Binder { variable, kind, solution }: Binder) -> Binding {
        let inhabitant = match (solution, Bound::of(self.build.store, kind)) {
            (Some(solution), _) => self.kinded(solution, kind),
            _ if self.purpose != Purpose::Kernel => {
                return Binding { kind, ..Binding::star(variable) };
            }
            (_, Bound::Upper(_)) => self.extreme(Type::BOTTOM, core::CoercionNode::Bot, kind),
            (_, Bound::Lower(_)) => self.extreme(Type::TOP, core::CoercionNode::Top, kind),
            _ => Kinded::plain(self.build.store.default_type(kind)),
        };
        Binding { variable, kind, inhabited: self.build.inhabited(kind, inhabitant) }
    }

    /// `⊥` or `⊤`, which meets the bound by `rule`.
    fn extreme(&mut self, ty: Type, rule: core::CoercionNode, kind: Kind) -> Kinded {
        let constraint = self.build.store.facts(kind, ty);
        let (from, to) = conjuncts(self.build.store, constraint)[0];
        let coercion = self.build.coercion(rule, from, to);
        Kinded { ty, facts: self.build.nodes.proof(ProofNode::Coer(coercion), constraint) }
    }

    fn proof(&mut self, evidence: Evidence, claim: Proposition) -> Proof {
        let node = deep(|| match (self.input.nodes[evidence], self.build.store[claim]) {
            (EvidenceNode::Coercion(coercion), _) => {
                let coercion = self.coercion(coercion);
                match self.build.nodes[coercion].node {
                    core::CoercionNode::Prop(proof) => self.build.nodes[proof].node,
                    _ => ProofNode::Coer(coercion),
                }
            }
            (EvidenceNode::Both(left, right), PropositionNode::And(first, second)) => {
                ProofNode::Pair(self.proof(left, first), self.proof(right, second))
            }
            (EvidenceNode::Every(binder, body), PropositionNode::Forall(_, _, claim)) => {
                let claim = self.build.store.open_at(claim, binder.variable);
                ProofNode::Gen(binder.variable, self.proof(body, claim))
            }
            _ => ProofNode::True,
        });
        let image =
            if node == ProofNode::True { Proof::TRUE } else { self.build.nodes.proof(node, claim) };
        self.images
            .proofs
            .extend((self.purpose == Purpose::Derivation).then_some((evidence, image)));
        image
    }

    /// A coercion variable: PropRes, and the projections that lead to its conjunct.
    fn assumption(&mut self, variable: TypeVariable, mut position: usize) -> Proof {
        let mut proof = self.build.itself(variable, self.conclusions.kind(variable)).facts;
        while let PropositionNode::And(left, right) =
            self.build.store[self.build.nodes[proof].proposition]
        {
            let skipped = conjuncts(self.build.store, left).len();
            let side = if position < skipped { Side::Left } else { Side::Right };
            position -= side.pick(0, skipped);
            proof = self.build.nodes.proof(ProofNode::Proj(side, proof), side.pick(left, right));
        }
        proof
    }

    /// Whether this is a trivial bound that will not be printed.
    fn is_hidden(&self, kind: Kind) -> bool {
        self.purpose != Purpose::Kernel && self.input.rules.is_plain(self.build.store, kind)
    }
}

fn hide_trivial_bounds(
    store: &mut Store,
    declarations: &mut [Declaration],
    nodes: &mut core::Derivations,
    rules: Rules,
) {
    if rules.is_plain(store, Kind::STAR) {
        return;
    }
    let plain = |store: &Store, kind| if rules.is_plain(store, kind) { Kind::STAR } else { kind };
    let mut map = TypeMap::new(|store: &mut Store, node| match node {
        TypeNode::Forall(name, kind, body) => {
            store.ty(TypeNode::Forall(name, plain(store, kind), body))
        }
        _ => store.ty(node),
    });
    for declaration in declarations {
        match &mut declaration.statement {
            core::Statement::Abbreviation(it) => *it = map.abbreviation(store, *it),
            core::Statement::Abstract(it) => it.kind = map.image(store, plain(store, it.kind)),
            core::Statement::Assume(_, ty) => *ty = map.image(store, *ty),
            _ => {}
        }
    }
    let ends = nodes.coercions.iter_mut().flat_map(|step| [&mut step.from, &mut step.to]);
    let arguments = nodes.arguments.items.iter_mut().map(|argument| &mut argument.ty);
    for ty in nodes.terms.iter_mut().map(|step| &mut step.ty).chain(ends).chain(arguments) {
        *ty = map.image(store, *ty);
    }
    for step in &mut nodes.proofs {
        step.proposition = map.image(store, step.proposition);
    }
    for binding in &mut nodes.bindings.items {
        binding.kind = map.image(store, plain(store, binding.kind));
    }
}
