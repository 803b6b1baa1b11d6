//! Builds derivations from the leaves down, working out each conclusion from the premises.
//!
//! It checks nothing. Where premises do not fit, the conclusion is [`Type::UNKNOWN`], so the same
//! code builds derivations and bare terms.

use super::*;
use kit::arena::List;
use kit::diagnostic::Span;

pub struct Builder<'s> {
    pub store: &'s mut Store,
    pub nodes: Derivations,
    /// The place given to new terms.
    pub span: Span,
}

impl<'s> Builder<'s> {
    pub fn new(store: &'s mut Store) -> Self {
        Builder { store, nodes: Derivations::new(), span: Span::NOWHERE }
    }

    pub fn type_of(&self, term: Term) -> Type {
        self.nodes[term].ty
    }

    pub fn term(&mut self, node: TermNode, ty: Type) -> Term {
        self.nodes.term(node, ty, self.span)
    }

    /// A term variable that the user did not write.
    pub fn fresh(&mut self, word: &str) -> Variable {
        let naming = self.store.generated(word);
        self.store.variable(naming)
    }

    /// A type variable that the user did not write.
    pub fn fresh_type(&mut self, word: &str, kind: Kind) -> TypeVariable {
        let naming = self.store.generated(word);
        self.store.type_variable(naming, kind)
    }

    pub fn variable(&mut self, variable: Variable, ty: Type) -> Term {
        self.term(TermNode::Variable(variable), ty)
    }

    pub fn unit(&mut self) -> Term {
        self.term(TermNode::Unit, Type::UNIT)
    }

    pub fn lambda(&mut self, arrow: Arrow, parameter: Variable, domain: Type, body: Term) -> Term {
        let ty = self.store.ty(TypeNode::Function(arrow, domain, self.type_of(body)));
        self.term(TermNode::Lambda(arrow, parameter, body), ty)
    }

    pub fn apply(&mut self, arrow: Arrow, function: Term, argument: Term) -> Term {
        let ty = self.half(Side::Right, self.type_of(function));
        self.term(TermNode::Apply(arrow, function, argument), ty)
    }

    pub fn let_in(&mut self, variable: Variable, value: Term, body: Term) -> Term {
        self.term(TermNode::Let(variable, value, body), self.type_of(body))
    }

    pub fn pair(&mut self, left: Term, right: Term) -> Term {
        let ty = self.store.ty(TypeNode::Product(self.type_of(left), self.type_of(right)));
        self.term(TermNode::Pair(left, right), ty)
    }

    pub fn project(&mut self, side: Side, pair: Term) -> Term {
        let ty = self.half(side, self.type_of(pair));
        self.term(TermNode::Project(side, pair), ty)
    }

    pub fn witness(&mut self, proof: Proof) -> Term {
        let ty = self.store.ty(TypeNode::Witness(self.nodes[proof].proposition));
        self.term(TermNode::Witness(proof), ty)
    }

    pub fn assume(&mut self, witness: Term, hypothesis: Hypothesis, body: Term) -> Term {
        self.term(TermNode::Assume(witness, hypothesis, body), self.type_of(body))
    }

    pub fn hide(&mut self, hypothesis: Hypothesis, body: Term) -> Term {
        self.term(TermNode::Hide(hypothesis, body), self.type_of(body))
    }

    pub fn delay(&mut self, variable: TypeVariable, kind: Kind, body: Term) -> Term {
        let result = self.store.close(self.type_of(body), variable);
        let ty = self.store.ty(TypeNode::Pi(self.store[variable].naming.name, kind, result));
        self.term(TermNode::Delay(variable, body), ty)
    }

    pub fn force(&mut self, delayed: Term, argument: Kinded) -> Term {
        let ty = match self.store.view(self.type_of(delayed)) {
            TypeNode::Pi(_, _, body) => self.store.open(body, &[argument.ty]),
            _ => Type::UNKNOWN,
        };
        self.term(TermNode::Force(delayed, argument), ty)
    }

    pub fn coerce(&mut self, term: Term, coercion: Coercion) -> Term {
        let CoercionStep { node, to, .. } = self.nodes[coercion];
        if node == CoercionNode::Refl {
            return term;
        }
        self.nodes.term(TermNode::Coerce(term, coercion), to, self.nodes[term].span)
    }

    /// `ΛΣ. body`.
    pub fn generalize(&mut self, bindings: &[Binding], body: Term) -> Term {
        let coercion = self.coer_gen(bindings, self.type_of(body));
        self.coerce(body, coercion)
    }

    /// `term [σ₁] … [σₙ]`. A bare term stays as it is.
    pub fn instantiate(&mut self, term: Term, arguments: &[Kinded]) -> Term {
        if self.type_of(term) == Type::UNKNOWN {
            return term;
        }
        let coercion = self.coer_inst(self.type_of(term), arguments);
        self.coerce(term, coercion)
    }

    /// One side of an arrow, a product or a sum.
    pub fn half(&mut self, side: Side, ty: Type) -> Type {
        match self.store.view(ty) {
            TypeNode::Function(_, left, right)
            | TypeNode::Product(left, right)
            | TypeNode::Sum(left, right) => side.pick(left, right),
            _ => Type::UNKNOWN,
        }
    }

    /// The `P` of `[P]`.
    pub fn witnessed(&mut self, ty: Type) -> Proposition {
        match self.store.view(ty) {
            TypeNode::Witness(proposition) => proposition,
            _ => Proposition::TRUE,
        }
    }

    /// A coercion that binds nothing.
    pub fn coercion(&mut self, node: CoercionNode, from: Type, to: Type) -> Coercion {
        self.nodes.coercion(node, List::EMPTY, from, to)
    }

    pub fn coer_refl(&mut self, ty: Type) -> Coercion {
        self.coercion(CoercionNode::Refl, ty, ty)
    }

    /// CoerTrans, unless one side is CoerRefl.
    pub fn coer_trans(&mut self, first: Coercion, second: Coercion) -> Coercion {
        let (inner, outer) = (self.nodes[first], self.nodes[second]);
        match (inner.node, outer.node) {
            (CoercionNode::Refl, _) => return second,
            (_, CoercionNode::Refl) => return first,
            _ => {}
        }
        let bindings = match (outer.bindings.is_empty(), inner.bindings.is_empty()) {
            (true, _) => inner.bindings,
            (_, true) => outer.bindings,
            _ => {
                let both = [self.nodes.bound_by(second), self.nodes.bound_by(first)].concat();
                self.nodes.bindings.add(both)
            }
        };
        self.nodes.coercion(CoercionNode::Trans(first, second), bindings, inner.from, outer.to)
    }

    /// CoerWeak, unless the coercion binds nothing.
    pub fn coer_weak(&mut self, inner: Coercion) -> Coercion {
        let CoercionStep { bindings, from, to, .. } = self.nodes[inner];
        if bindings.is_empty() { inner } else { self.coercion(CoercionNode::Weak(inner), from, to) }
    }

    /// CoerDrop, or CoerRefl if there is nothing to drop.
    pub fn coer_drop(&mut self, bindings: List<Binding>, ty: Type) -> Coercion {
        let node = if bindings.is_empty() { CoercionNode::Refl } else { CoercionNode::Drop };
        self.nodes.coercion(node, bindings, ty, ty)
    }

    pub fn coer_gen(&mut self, bindings: &[Binding], from: Type) -> Coercion {
        if bindings.is_empty() {
            return self.coer_refl(from);
        }
        let binders: Vec<_> = bindings.iter().map(|each| (each.variable, each.kind)).collect();
        let to = self.store.quantify(&binders, from);
        let bindings = self.nodes.bindings.add(bindings.iter().copied());
        self.nodes.coercion(CoercionNode::Gen, bindings, from, to)
    }

    pub fn coer_inst(&mut self, from: Type, arguments: &[Kinded]) -> Coercion {
        if arguments.is_empty() {
            return self.coer_refl(from);
        }
        let body = arguments.iter().fold(from, |ty, _| match self.store.view(ty) {
            TypeNode::Forall(_, _, body) => body,
            _ => Type::UNKNOWN,
        });
        let types: Vec<Type> = arguments.iter().map(|argument| argument.ty).collect();
        let to = self.store.open(body, &types);
        let arguments = self.nodes.arguments.add(arguments.iter().copied());
        self.coercion(CoercionNode::Inst(arguments), from, to)
    }

    pub fn coer_arr(&mut self, arrow: Arrow, domain: Coercion, codomain: Coercion) -> Coercion {
        let (left, right) = (self.nodes[domain], self.nodes[codomain]);
        let from = self.store.ty(TypeNode::Function(arrow, left.to, right.from));
        let to = self.store.ty(TypeNode::Function(arrow, left.from, right.to));
        self.nodes.coercion(CoercionNode::Arr(domain, codomain), right.bindings, from, to)
    }

    pub fn coer_prod(&mut self, left: Coercion, right: Coercion) -> Coercion {
        self.congruence(CoercionNode::Prod(left, right), TypeNode::Product, left, right)
    }

    pub fn coer_sum(&mut self, left: Coercion, right: Coercion) -> Coercion {
        self.congruence(CoercionNode::Sum(left, right), TypeNode::Sum, left, right)
    }

    /// The kinding of a variable at its own kind.
    pub fn itself(&mut self, variable: TypeVariable, kind: Kind) -> Kinded {
        let ty = self.store.free(variable);
        match self.store.facts(kind, ty) {
            Proposition::TRUE => Kinded::plain(ty),
            facts => Kinded { ty, facts: self.nodes.proof(ProofNode::Res(variable), facts) },
        }
    }

    /// PropExi.
    pub fn inhabited(&mut self, kind: Kind, inhabitant: Kinded) -> Proof {
        if kind == Kind::STAR && inhabitant == Kinded::plain(Type::TOP) {
            return Proof::STAR_INHABITED;
        }
        let exists = self.store.proposition(PropositionNode::Exists(kind));
        self.nodes.proof(ProofNode::Exi(inhabitant), exists)
    }

    /// The binding of a variable at its skeleton, which is always inhabited.
    pub fn skeletal(&mut self, variable: TypeVariable) -> Binding {
        let kind = self.store[variable].skeleton;
        let inhabitant = Kinded::plain(self.store.default_type(kind));
        Binding { variable, kind, inhabited: self.inhabited(kind, inhabitant) }
    }

    fn congruence(
        &mut self,
        node: CoercionNode,
        former: fn(Type, Type) -> TypeNode,
        left: Coercion,
        right: Coercion,
    ) -> Coercion {
        let (left, right) = (self.nodes[left], self.nodes[right]);
        let from = self.store.ty(former(left.from, right.from));
        let to = self.store.ty(former(left.to, right.to));
        self.nodes.coercion(node, left.bindings, from, to)
    }
}
