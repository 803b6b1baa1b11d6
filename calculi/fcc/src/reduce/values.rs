//! A normal form read back as its author would write it: `Cons 1 Nil` for `inr (1, inl ())`.
//!
//! The type says where a datatype is. What has no known type, or is no value yet, stays as it is.

use crate::syntax::*;
use kit::deep;
use rustc_hash::FxHashMap;

pub struct ValueReader {
    bodies: Bodies,
    ty: Type,
}

struct Reading<'a> {
    store: &'a mut Store,
    bodies: Bodies,
    nodes: Derivations,
    unrolled: FxHashMap<Type, Option<Type>>,
    /// How often each variable occurs.
    uses: FxHashMap<Variable, usize>,
}

impl ValueReader {
    /// For the value of a declaration, if the program has a family.
    pub fn new(program: &Program, position: usize) -> Option<Self> {
        let mut bodies = None;
        for declaration in &program.declarations {
            if let Statement::Families(_, group) = declaration.statement {
                let bodies: &mut Bodies = bodies.get_or_insert_default();
                program.nodes.members[group].iter().for_each(|&member| _ = bodies.declare(member));
            }
        }
        Some(ValueReader { bodies: bodies?, ty: program.nodes[program.body(position)].ty })
    }

    /// Adds to `nodes` a term that reduces to the normal form.
    pub fn by_constructors(
        self,
        store: &mut Store,
        nodes: Derivations,
        term: Term,
    ) -> (Derivations, Term) {
        let (mut uses, mut pending) = (FxHashMap::default(), vec![term]);
        while let Some(term) = pending.pop() {
            match nodes[term].node {
                TermNode::Variable(variable) => *uses.entry(variable).or_default() += 1,
                node => pending.extend(node.children()),
            }
        }
        let mut reading =
            Reading { store, bodies: self.bodies, nodes, unrolled: FxHashMap::default(), uses };
        let term = reading.value(term, self.ty);
        (reading.nodes, term)
    }
}

impl Reading<'_> {
    fn value(&mut self, term: Term, ty: Type) -> Term {
        let TermStep { node, span, .. } = self.nodes[term];
        if !matches!(node, TermNode::Pair(..) | TermNode::Inject(..)) || !self.store.may_visit() {
            return term;
        }
        deep(|| {
            let node = match (node, self.store.view(ty)) {
                (TermNode::Pair(left, right), TypeNode::Product(first, second)) => {
                    TermNode::Pair(self.value(left, first), self.value(right, second))
                }
                (TermNode::Inject(side, payload), TypeNode::Sum(left, right)) => {
                    TermNode::Inject(side, self.value(payload, side.pick(left, right)))
                }
                (_, TypeNode::Forall(.., body)) => return self.value(term, body),
                (_, TypeNode::Family(family, _)) if !self.store[family].constructors.is_empty() => {
                    return self.constructed(term, family, ty).unwrap_or(term);
                }
                _ => return self.unroll(ty).map_or(term, |body| self.value(term, body)),
            };
            self.nodes.term(node, Type::UNKNOWN, span)
        })
    }

    fn constructed(&mut self, mut term: Term, family: Family, mut ty: Type) -> Option<Term> {
        let (span, mut range) =
            (self.nodes[term].span, Summands::all(self.store[family].constructors.len()));
        loop {
            let (TermNode::Inject(side, payload), sum) =
                (self.nodes[term].node, self.unroll(ty).unwrap_or(ty))
            else {
                return None;
            };
            (term, ty, range) = (payload, self.half(side, sum)?, range.half(side));
            if range.count <= 1 {
                break;
            }
        }
        let constructor = *self.store[family].constructors.get(range.first)?;
        if constructor.has_existentials {
            (term, ty) = self.unpacked(term, ty)?;
        }
        let mut components = Vec::new();
        for _ in 1..constructor.components() {
            let TermNode::Pair(first, rest) = self.nodes[term].node else { return None };
            components.push((first, self.half(Side::Left, ty)?));
            (term, ty) = (rest, self.half(Side::Right, ty)?);
        }
        components.push((term, ty));
        let name = self.nodes.term(TermNode::Variable(constructor.variable), Type::UNKNOWN, span);
        let arguments = components[components.len() - constructor.arity..].iter();
        Some(arguments.fold(name, |function, &(argument, ty)| {
            let node = TermNode::Apply(Arrow::Plain, function, self.value(argument, ty));
            self.nodes.term(node, Type::UNKNOWN, span)
        }))
    }

    /// The `a` of `λk. k a`, and the τ of `∀r. (∀ē. τ → r) → r`.
    fn unpacked(&mut self, package: Term, ty: Type) -> Option<(Term, Type)> {
        let TermNode::Lambda(_, consumer, body) = self.nodes[package].node else { return None };
        let TermNode::Apply(_, function, payload) = self.nodes[body].node else { return None };
        (self.nodes[function].node == TermNode::Variable(consumer) && self.uses[&consumer] == 1)
            .then_some(())?;
        let domain = |mut ty| {
            while let TypeNode::Forall(.., body) = self.store[ty] {
                ty = body;
            }
            self.half(Side::Left, ty)
        };
        Some((payload, domain(ty).and_then(domain)?))
    }

    fn half(&self, side: Side, ty: Type) -> Option<Type> {
        use TypeNode::*;
        let (Function(_, left, right) | Product(left, right) | Sum(left, right)) = self.store[ty]
        else {
            return None;
        };
        Some(side.pick(left, right))
    }

    fn unroll(&mut self, ty: Type) -> Option<Type> {
        *self.unrolled.entry(ty).or_insert_with(|| self.bodies.unroll(self.store, ty))
    }
}
