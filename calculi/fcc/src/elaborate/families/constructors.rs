//! The summand of a constructor, and the definition that makes one:
//!
//! ```text
//! C = ΛΣ. λx̄. fold (inr (… (inl (λk. k [ē] (⋄, x̄)))))
//! ```

use super::*;

/// A constructor's signature, with types for what is written there.
pub(super) struct Summand {
    variables: Vec<Binding>,
    existentials: Vec<Binding>,
    arguments: Vec<Type>,
    indices: Vec<Type>,
    /// The indices that are not just a variable.
    equated: Vec<Type>,
    pub span: Span,
    /// Under a binder for each parameter.
    pub ty: Type,
}

impl Summand {
    pub fn bare(signature: &Signature) -> Summand {
        let arguments = vec![Type::UNKNOWN; signature.arguments.len()];
        let (variables, existentials, indices, equated) = Default::default();
        let (span, ty) = (signature.span, Type::UNKNOWN);
        Summand { variables, existentials, arguments, indices, equated, span, ty }
    }
}

/// `∀r. consumer → r`, where `consumer` is under the binder.
pub(in crate::elaborate) fn continuation(store: &mut Store, arrow: Arrow, consumer: Type) -> Type {
    let (name, result) = (store.names.intern("r"), store.ty(TypeNode::Bound(0)));
    let body = store.ty(TypeNode::Function(arrow, consumer, result));
    store.ty(TypeNode::Forall(name, Kind::STAR, body))
}

impl Elaborator<'_> {
    pub(super) fn summand(&mut self, family: Family, signature: &Signature) -> Elaborated<Summand> {
        let span = signature.span;
        let mut variables = Vec::new();
        for &name in &signature.parameters {
            let binding = self.new_binding(name, Kind::STAR, Proof::STAR_INHABITED);
            self.name_variable(binding.variable, Kind::STAR, name, span);
            variables.push(binding);
        }
        variables.extend(self.declare_all(&signature.binders, None)?);
        let arguments = signature.arguments.iter().map(|&it| self.ty(it));
        let arguments = arguments.collect::<Elaborated<Vec<_>>>()?;
        let indices = signature.indices.iter().map(|&(it, _)| self.ty(it));
        let indices = indices.collect::<Elaborated<Vec<_>>>()?;

        let store = &mut *self.build.store;
        let mut existentials: Vec<_> = variables.iter().copied().map(Some).collect();
        let (mut parameters, mut equations) = (Vec::new(), Vec::new());
        for (position, &(_, variable)) in signature.indices.iter().enumerate() {
            let parameter = match variable.and_then(|it| existentials[it].take()) {
                Some(binding) => binding.variable,
                None => {
                    let naming = Naming::source(store[family].parameters[position]);
                    let parameter = store.type_variable(naming, Kind::STAR);
                    equations.push((store.free(parameter), indices[position]));
                    parameter
                }
            };
            parameters.push(parameter);
        }
        let existentials: Vec<Binding> = existentials.into_iter().flatten().collect();
        let witness = conjunction(store, &equations).map(|claim| self.witness_type(claim));
        let ty = self.packed(&existentials, witness.into_iter().chain(arguments.iter().copied()));
        let (ty, equated) = (
            self.build.store.close_all(ty, &parameters),
            equations.iter().map(|it| it.1).collect(),
        );
        Ok(Summand { variables, existentials, arguments, indices, equated, span, ty })
    }

    /// `∃ē. τ₁ × … × τₙ`.
    fn packed(
        &mut self,
        existentials: &[Binding],
        components: impl DoubleEndedIterator<Item = Type>,
    ) -> Type {
        let store = &mut *self.build.store;
        let product =
            components.rev().reduce(|rest, first| store.ty(TypeNode::Product(first, rest)));
        let product = product.unwrap_or(Type::UNIT);
        if existentials.is_empty() {
            return product;
        }
        let binders: Vec<_> = existentials.iter().map(|it| (it.variable, it.kind)).collect();
        let result = store.ty(TypeNode::Bound(binders.len() as u32));
        let consumer = store.ty(TypeNode::Function(Arrow::Plain, product, result));
        let consumer = store.quantify(&binders, consumer);
        continuation(store, Arrow::Plain, consumer)
    }

    /// The arrow of what stands for a witness in a calculus that has none.
    pub(in crate::elaborate) fn witness_arrow(&self) -> Option<Arrow> {
        let stage = self.reading.stage;
        let arrow = if stage.has(Feature::Flat) { Arrow::Flat } else { Arrow::Plain };
        (!stage.has(Feature::Witnesses)).then_some(arrow)
    }

    /// `[P]`, or else `∀r. (Π(_ : ⟨P⟩). r) → r`.
    fn witness_type(&mut self, claim: Proposition) -> Type {
        let (arrow, store) = (self.witness_arrow(), &mut *self.build.store);
        let Some(arrow) = arrow else { return store.ty(TypeNode::Witness(claim)) };
        let holds = store.kind(KindNode::Refine(Name::WILDCARD, Kind::ONE, claim));
        let result = store.ty(TypeNode::Bound(1));
        let consumer = store.ty(TypeNode::Pi(Name::WILDCARD, holds, result));
        continuation(store, arrow, consumer)
    }

    pub(super) fn constructor(
        &mut self,
        family: Family,
        position: usize,
        summand: Summand,
    ) -> Term {
        let Summand { variables, existentials, arguments, indices, equated, span, .. } = summand;
        self.build.span = span;
        let constructors = &self.build.store[family].constructors;
        let (constructor, count) = (constructors[position], constructors.len());
        let parameters: Vec<_> = arguments.iter().map(|&ty| (self.build.fresh("x"), ty)).collect();
        let witness = constructor.has_equations.then(|| self.witness_of_reflexivity(&equated));
        let values: Vec<_> =
            parameters.iter().map(|&(name, ty)| self.build.variable(name, ty)).collect();
        let components = witness.into_iter().chain(values).rev();
        let tuple = components.reduce(|rest, first| self.build.pair(first, rest));
        let mut value = tuple.unwrap_or_else(|| self.build.unit());

        let mut ty = self.build.store.instance(family, &indices);
        let mut steps = Vec::new();
        for side in Summands::all(count).path(position) {
            let sum = self.body_of(ty).unwrap_or(ty);
            steps.push((side, sum, ty));
            ty = self.build.half(side, sum);
        }
        if constructor.has_existentials {
            value = self.package(ty, Arrow::Plain, |build, consumer| {
                let types: Vec<_> =
                    existentials.iter().map(|it| build.itself(it.variable, it.kind)).collect();
                let consumer = build.instantiate(consumer, &types);
                build.apply(Arrow::Plain, consumer, value)
            });
        }
        for (side, sum, whole) in steps.into_iter().rev() {
            value = self.build.term(TermNode::Inject(side, value), sum);
            if sum != whole {
                value = self.folded(value, whole);
            }
        }
        let abstraction = |body, (name, ty)| self.build.lambda(Arrow::Plain, name, ty, body);
        let function = parameters.into_iter().rev().fold(value, abstraction);
        self.build.generalize(&variables, function)
    }

    /// A witness of `σ̄ ≡ σ̄`.
    fn witness_of_reflexivity(&mut self, types: &[Type]) -> Term {
        let pairs: Vec<_> = types.iter().map(|&ty| (ty, ty)).collect();
        let claim = conjunction(self.build.store, &pairs);
        let proof = claim.map_or(Proof::OMITTED, |claim| self.by_reflexivity(claim));
        let Some(arrow) = self.witness_arrow() else { return self.build.witness(proof) };
        let ty = claim.map_or(Type::UNKNOWN, |claim| self.witness_type(claim));
        self.package(ty, arrow, |build, delayed| {
            build.force(delayed, Kinded { ty: Type::NIL, facts: proof })
        })
    }

    fn by_reflexivity(&mut self, claim: Proposition) -> Proof {
        let node = deep(|| match self.build.store[claim] {
            PropositionNode::And(left, right) => {
                ProofNode::Pair(self.by_reflexivity(left), self.by_reflexivity(right))
            }
            PropositionNode::Coerces { from, .. } => ProofNode::Coer(self.build.coer_refl(from)),
            _ => ProofNode::True,
        });
        self.build.nodes.proof(node, claim)
    }

    /// `Λr. λk. body`, at a type that [`continuation`] made.
    fn package(
        &mut self,
        ty: Type,
        arrow: Arrow,
        body: impl FnOnce(&mut Builder, Term) -> Term,
    ) -> Term {
        let (name, result) = (self.build.fresh("k"), self.build.fresh_type("r", Kind::STAR));
        let (bindings, function) = match self.build.store[ty] {
            TypeNode::Forall(.., it) => {
                (&[Binding::star(result)][..], self.build.store.open_at(it, result))
            }
            _ => (&[][..], Type::UNKNOWN),
        };
        let domain = self.build.half(Side::Left, function);
        let consumer = self.build.variable(name, domain);
        let body = body(&mut self.build, consumer);
        let function = self.build.lambda(arrow, name, domain, body);
        self.build.generalize(bindings, function)
    }
}

/// `τ₁ ≡ σ₁ ∧ …`, if there is an equation.
fn conjunction(store: &mut Store, equations: &[(Type, Type)]) -> Option<Proposition> {
    equations.iter().rev().fold(None, |rest, &(left, right)| {
        let both = PropositionNode::And(store.coerces(left, right), store.coerces(right, left));
        let first = store.proposition(both);
        Some(rest.map_or(first, |rest| store.proposition(PropositionNode::And(first, rest))))
    })
}
