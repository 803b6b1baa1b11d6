//! From what the elaborator found to explicit terms.
//!
//! The elaborator writes in the notation of F_cc. Each step is read as the explicit coercion that
//! it is the image of (§5.4.2), and one that is the image of none is refused.

use super::check::Fault;
use crate::tree::*;
use crate::{Feature, Refusal, Rules, Substitution};
use fcc::syntax::{
    self as core, Binding, CoercionStep, Hypothesis, Kind, Kinded, ProofNode, Proposition,
    PropositionNode, Store, Type, TypeNode, TypeVariable,
};
use kit::arena::List;
use kit::deep;
use kit::diagnostic::Span;
use rustc_hash::FxHashMap;

type Read<T> = Result<T, Feature>;

/// The explicit program, in which a definition that cannot be read is only assumed.
pub(super) fn read(
    store: &mut Store,
    input: &core::Program,
    rules: Rules,
) -> (Program, Vec<Refusal>) {
    let (nodes, lemmas) = Default::default();
    let mut reader =
        Reader { store, input: &input.nodes, rules, nodes, lemmas, span: Span::NOWHERE };
    let (mut declarations, mut refusals) = (Vec::new(), Vec::new());
    for &core::Declaration { statement, span } in &input.declarations {
        reader.span = span;
        let read = reader.statement(statement).map(Some).unwrap_or_else(|feature| {
            refusals.push(Refusal { span: reader.span, fault: Fault::Lacks(feature, None) });
            match statement {
                core::Statement::Define(name, body) => {
                    Some(Statement::Assume(name, input.nodes[body].ty))
                }
                core::Statement::Abstract(it) => {
                    Some(Statement::Abstract(Binder::new(it.variable, it.kind)))
                }
                _ => None,
            }
        });
        declarations.extend(read.map(|statement| (statement, span)));
    }
    (Program { rules, typing: input.typing, declarations, nodes: reader.nodes }, refusals)
}

struct Reader<'a> {
    store: &'a mut Store,
    input: &'a core::Derivations,
    rules: Rules,
    nodes: Nodes,
    lemmas: FxHashMap<Hypothesis, Read<Evidence>>,
    /// The innermost term being read.
    span: Span,
}

impl Reader<'_> {
    fn statement(&mut self, statement: core::Statement) -> Read<Statement> {
        let mut define = |name, body: core::Term| {
            Ok(Statement::Define(name, self.input[body].ty, self.term(body)?))
        };
        match statement {
            core::Statement::Define(name, body) => define(Some(name), body),
            core::Statement::Term(body) => define(None, body),
            core::Statement::Abbreviation(it) => Ok(Statement::Abbreviation(it)),
            core::Statement::Abstract(binding) => self.binder(binding).map(Statement::Abstract),
            core::Statement::Families(..) => {
                unreachable!("the elaborator refuses a family in a fragment")
            }
            core::Statement::Assume(name, ty) => Ok(Statement::Assume(name, ty)),
            core::Statement::Lemma(name, proof) => {
                let evidence = self.evidence(proof);
                self.lemmas.insert(name, evidence);
                Ok(Statement::Lemma(name, self.input[proof].proposition, evidence?))
            }
        }
    }

    fn term(&mut self, term: core::Term) -> Read<Term> {
        let core::TermStep { node, ty, span } = self.input[term];
        let outer = std::mem::replace(&mut self.span, span);
        let node = deep(|| self.term_node(node, ty))?;
        self.span = outer;
        Ok(self.nodes.term(node, span))
    }

    fn term_node(&mut self, node: core::TermNode, ty: Type) -> Read<TermNode> {
        use core::TermNode::*;
        Ok(match node {
            Variable(variable) => TermNode::Variable(variable),
            Lambda(_, variable, body) => {
                let domain = match self.store.view(ty) {
                    TypeNode::Function(_, domain, _) => domain,
                    _ => Type::UNKNOWN,
                };
                TermNode::Lambda(variable, domain, self.term(body)?)
            }
            Apply(_, left, right) => TermNode::Apply(self.term(left)?, self.term(right)?),
            Let(name, value, body) => TermNode::Let(name, self.term(value)?, self.term(body)?),
            Pair(left, right) => TermNode::Pair(self.term(left)?, self.term(right)?),
            Project(side, pair) => TermNode::Project(side, self.term(pair)?),
            Unit => TermNode::Unit,
            Inject(side, payload) => TermNode::Inject(side, ty, self.term(payload)?),
            Case(scrutinee, [left, right]) => TermNode::Case(
                self.term(scrutinee)?,
                [(left.variable, self.term(left.body)?), (right.variable, self.term(right.body)?)],
            ),
            Absurd(void) => TermNode::Absurd(ty, self.term(void)?),
            Integer(value) => TermNode::Integer(value),
            Boolean(value) => TermNode::Boolean(value),
            If(test, yes, no) => TermNode::If(self.term(test)?, self.term(yes)?, self.term(no)?),
            Operate(operator, left, right) => {
                TermNode::Operate(operator, self.term(left)?, self.term(right)?)
            }
            Coerce(inner, coercion) => {
                TermNode::Coerce(self.coercion(coercion)?, self.term(inner)?)
            }
            Witness(_) | Assume(..) | Hide(..) | Delay(..) | Force(..) => {
                return Err(Feature::Incoherence);
            }
        })
    }

    fn coercion(&mut self, coercion: core::Coercion) -> Read<Coercion> {
        let node = deep(|| self.coercion_node(self.input[coercion]))?;
        Ok(self.nodes.coercion(node))
    }

    fn coercion_node(&mut self, step: CoercionStep) -> Read<CoercionNode> {
        use core::CoercionNode::*;
        let input = self.input;
        Ok(match step.node {
            Refl => CoercionNode::Refl,
            Trans(left, right) => CoercionNode::Trans(self.coercion(left)?, self.coercion(right)?),
            Weak(inner) => match self.congruence(inner)? {
                Some(congruence) => congruence,
                None => CoercionNode::Weak(self.coercion(inner)?),
            },
            Drop => self.dropping(step.bindings)?,
            Prop(proof) if step.bindings.is_empty() => {
                let evidence = self.evidence(proof)?;
                let EvidenceNode::Coercion(coercion) = self.nodes[evidence] else {
                    return Err(Feature::Propositions);
                };
                self.nodes[coercion]
            }
            Gen => {
                let binders = input.bindings[step.bindings].iter().map(|&it| self.binder(it));
                let binders = binders.collect::<Read<Vec<_>>>()?;
                CoercionNode::Abstract(self.nodes.binders.add(binders))
            }
            Inst(arguments) => {
                let instances = input.arguments[arguments].iter().map(|&it| self.instance(it));
                let instances = instances.collect::<Read<Vec<_>>>()?;
                CoercionNode::Apply(self.nodes.instances.add(instances))
            }
            Arr(left, right) => {
                CoercionNode::Arrow(input[left].from, self.coercion(left)?, self.coercion(right)?)
            }
            Prod(left, right) => CoercionNode::Product(self.coercion(left)?, self.coercion(right)?),
            Sum(left, right) => {
                CoercionNode::Sum(step.to, self.coercion(left)?, self.coercion(right)?)
            }
            Fold => CoercionNode::Fold(step.to),
            Unfold => CoercionNode::Unfold,
            Top => CoercionNode::Top,
            Bot => CoercionNode::Bottom(step.to),
            Prop(_) | Wit(..) => return Err(Feature::Propositions),
            Pi(..) => return Err(Feature::Incoherence),
        })
    }

    /// In F<:, `inst [α]; G; gen α` under a weakening is SubCongr (Lemma 70).
    fn congruence(&mut self, whole: core::Coercion) -> Read<Option<CoercionNode>> {
        let input = self.input;
        let (&[binding], true) = (input.bound_by(whole), self.rules.is_shallow()) else {
            return Ok(None);
        };
        let (mut steps, mut pending) = (Vec::new(), vec![whole]);
        while let Some(step) = pending.pop() {
            match input[step].node {
                core::CoercionNode::Trans(first, second) => pending.extend([second, first]),
                _ => steps.push(input[step]),
            }
        }
        let [first, middle @ .., last] = &steps[..] else { return Ok(None) };
        let (core::CoercionNode::Inst(arguments), core::CoercionNode::Gen) =
            (first.node, last.node)
        else {
            return Ok(None);
        };
        // These are TermInst and TermGen, and no premise of a subtyping rule.
        use core::CoercionNode::{Gen, Inst};
        if middle.iter().any(|step| matches!(step.node, Inst(_) | Gen)) {
            return Ok(None);
        }
        let bound = match input.arguments[arguments] {
            [only] if only.ty == self.store.free(binding.variable) => self.evidence(only.facts)?,
            _ => return Ok(None),
        };
        let middle = middle.iter().map(|&step| deep(|| self.coercion_node(step)));
        let middle = middle.collect::<Read<Vec<_>>>()?;
        let body = self.nodes.sequence(middle);
        Ok(Some(CoercionNode::Congruence(self.binder(binding)?, bound, body)))
    }

    /// CoerDrop: each variable is abstracted, and then instantiated at any type that fits.
    fn dropping(&mut self, bindings: List<Binding>) -> Read<CoercionNode> {
        let mut steps = Vec::new();
        for &binding in self.input.bindings[bindings].iter().rev() {
            let instance = match binding.kind {
                Kind::STAR => Instance::plain(Type::UNIT),
                _ => self.solution(binding)?,
            };
            let binder = self.binder(binding)?;
            steps.extend([self.nodes.abstraction(binder), self.nodes.application(instance)]);
        }
        let whole = self.nodes.sequence(steps);
        Ok(self.nodes[whole])
    }

    fn binder(&mut self, binding: Binding) -> Read<Binder> {
        let Binding { variable, kind, .. } = binding;
        let needs_one = self.rules.has(Feature::Constraints) && self.store.skeleton(kind) != kind;
        let solution = needs_one.then(|| self.solution(binding)).transpose()?;
        Ok(Binder { variable, kind, solution })
    }

    fn solution(&mut self, binding: Binding) -> Read<Instance> {
        match self.input[binding.inhabited].node {
            ProofNode::Exi(inhabitant) => self.instance(inhabitant),
            _ => Err(Feature::Propositions),
        }
    }

    fn instance(&mut self, Kinded { ty, facts }: Kinded) -> Read<Instance> {
        Ok(Instance { ty, evidence: self.evidence(facts)? })
    }

    fn evidence(&mut self, proof: core::Proof) -> Read<Evidence> {
        deep(|| self.evidence_of(self.input[proof]))
    }

    fn evidence_of(&mut self, step: core::ProofStep) -> Read<Evidence> {
        let node = match step.node {
            ProofNode::True => return Ok(Evidence::TRIVIAL),
            ProofNode::Res(variable) => return self.assumed(variable, step.proposition, &mut 0),
            ProofNode::Lemma(name) => {
                let evidence = (*self.lemmas.get(&name).ok_or(Feature::Propositions)?)?;
                return Ok(Substitution::new(self.store, &mut self.nodes).evidence(evidence));
            }
            ProofNode::Proj(side, both) => {
                let both = self.evidence(both)?;
                let EvidenceNode::Both(left, right) = self.nodes[both] else {
                    return Err(Feature::Propositions);
                };
                return Ok(side.pick(left, right));
            }
            ProofNode::Inst(general, argument) => {
                let (general, instance) = (self.evidence(general)?, self.instance(argument)?);
                let EvidenceNode::Every(binder, body) = self.nodes[general] else {
                    return Err(Feature::Propositions);
                };
                let substitution = Substitution::new(self.store, &mut self.nodes);
                return Ok(substitution.with_instance(binder.variable, instance).evidence(body));
            }
            ProofNode::Pair(left, right) => {
                EvidenceNode::Both(self.evidence(left)?, self.evidence(right)?)
            }
            ProofNode::Gen(variable, body) => {
                let PropositionNode::Forall(_, kind, _) = self.store[step.proposition] else {
                    return Err(Feature::Propositions);
                };
                EvidenceNode::Every(Binder::new(variable, kind), self.evidence(body)?)
            }
            ProofNode::Coer(coercion) => EvidenceNode::Coercion(self.coercion(coercion)?),
            ProofNode::Fix(..) | ProofNode::Coind(_) => return Err(Feature::Coinduction),
            ProofNode::Omitted | ProofNode::Var(_) | ProofNode::Exi(_) | ProofNode::Str(..) => {
                return Err(Feature::Propositions);
            }
        };
        Ok(self.nodes.evidence(node))
    }

    /// The coercion variables of a type variable, numbered from `next` on.
    fn assumed(
        &mut self,
        variable: TypeVariable,
        constraint: Proposition,
        next: &mut usize,
    ) -> Read<Evidence> {
        let node = match self.store[constraint] {
            PropositionNode::True => return Ok(Evidence::TRIVIAL),
            PropositionNode::And(left, right) => EvidenceNode::Both(
                deep(|| self.assumed(variable, left, next))?,
                deep(|| self.assumed(variable, right, next))?,
            ),
            PropositionNode::Coerces { binders: 0, .. } => {
                *next += 1;
                let node = CoercionNode::Variable(variable, *next - 1);
                EvidenceNode::Coercion(self.nodes.coercion(node))
            }
            _ => return Err(Feature::Propositions),
        };
        Ok(self.nodes.evidence(node))
    }
}
