//! Random kinds, empty or inhabited, and the variables that have them.

use super::*;

/// Some are also those of declarations, and `β` is `beta` in ASCII.
const TYPE_NAMES: &[&str] = &["a", "b", "β", "a1", "beta", "_", "A1", "T1"];

/// A kind with a type that has it. There is no proof if the kind states no facts.
#[derive(Clone, Copy)]
struct Inhabited {
    kind: Kind,
    ty: Type,
    facts: Option<Proof>,
}

impl Generator<'_> {
    /// A kind that may well be empty.
    pub(super) fn kind(&mut self, depth: u32) -> Kind {
        let less = depth.saturating_sub(1);
        match if depth == 0 { 0 } else { self.below(6) } {
            0 => self.skeleton(),
            1 => {
                let node = KindNode::Product(self.kind(less), self.kind(less));
                self.build.store.kind(node)
            }
            _ => {
                let base = self.kind(less);
                self.refinement(base, less)
            }
        }
    }

    pub(super) fn skeleton(&mut self) -> Kind {
        let node = match self.below(8) {
            0..=3 => return Kind::STAR,
            4 | 5 => return Kind::ONE,
            6 => KindNode::Product(Kind::STAR, Kind::STAR),
            _ => KindNode::Product(self.skeleton(), self.skeleton()),
        };
        self.build.store.kind(node)
    }

    /// `{α : base | P}`, where P may well be absurd.
    pub(super) fn refinement(&mut self, base: Kind, depth: u32) -> Kind {
        let (variable, fact) = self.scoped(|this| (this.bind_type(base), this.proposition(depth)));
        let store = &mut *self.build.store;
        let node = KindNode::Refine(store[variable].naming.name, base, store.close(fact, variable));
        store.kind(node)
    }

    /// A kind, and a derivation that some type has it.
    pub(super) fn inhabited_kind(&mut self, depth: u32) -> (Kind, Kinded) {
        let Inhabited { kind, ty, facts } = self.inhabited(depth);
        (kind, Kinded { ty, facts: facts.unwrap_or(Proof::TRUE) })
    }

    fn inhabited(&mut self, depth: u32) -> Inhabited {
        let depth = self.afford(depth);
        let less = depth.saturating_sub(1);
        match if depth == 0 { self.below(4) } else { self.below(10) } {
            0 => Inhabited { kind: Kind::STAR, ty: Type::TOP, facts: None },
            1 => {
                let kind = self.skeleton();
                Inhabited { kind, ty: self.type_at(kind, 1), facts: None }
            }
            // A variable of this kind is the likeliest to rest on a hypothesis.
            choice @ 2..=5 => {
                let proof = if choice < 4 {
                    self.known_truth()
                } else {
                    let coercion = self.assuming(less);
                    self.proof_of(coercion)
                };
                let fact = self.build.nodes[proof].proposition;
                self.refined(Inhabited { kind: Kind::ONE, ty: Type::NIL, facts: None }, fact, proof)
            }
            6 => {
                let (left, right) = (self.inhabited(less), self.inhabited(less));
                Inhabited {
                    kind: self.build.store.kind(KindNode::Product(left.kind, right.kind)),
                    ty: self.build.store.ty(TypeNode::Pair(left.ty, right.ty)),
                    facts: self.conjoined(left.facts, right.facts),
                }
            }
            _ => {
                let base = self.inhabited(less);
                let (fact, proof) = self.truth_about(base, less);
                self.refined(base, fact, proof)
            }
        }
    }

    fn refined(&mut self, base: Inhabited, fact: Proposition, proof: Proof) -> Inhabited {
        let node = KindNode::Refine(self.type_naming(base.kind).name, base.kind, fact);
        let facts = self.conjoined(Some(proof), base.facts);
        Inhabited { kind: self.build.store.kind(node), ty: base.ty, facts }
    }

    fn conjoined(&mut self, first: Option<Proof>, second: Option<Proof>) -> Option<Proof> {
        first.zip(second).map(|(first, second)| self.both(first, second)).or(first).or(second)
    }

    /// A proposition about index 0, and its proof for the inhabitant.
    fn truth_about(&mut self, subject: Inhabited, depth: u32) -> (Proposition, Proof) {
        let (itself, skeleton) =
            (self.build.store.ty(TypeNode::Bound(0)), self.build.store.skeleton(subject.kind));
        let components = self.component([itself, subject.ty], skeleton, Kind::STAR);
        match (self.below(6), components) {
            (0 | 1, Some([itself, ty])) => {
                let upwards = self.widening(ty, depth);
                let bound = self.build.nodes[upwards].to;
                (self.build.store.coerces(itself, bound), self.proof_of(upwards))
            }
            (2, Some([itself, ty])) => {
                let downwards = self.narrowing(ty);
                let bound = self.build.nodes[downwards].from;
                (self.build.store.coerces(bound, itself), self.proof_of(downwards))
            }
            (3, Some([itself, ty])) => {
                let same = self.build.coer_refl(ty);
                let same = self.proof_of(same);
                (self.equivalence(itself, ty), self.both(same, same))
            }
            _ => {
                let proof = self.truth(depth);
                (self.build.nodes[proof].proposition, proof)
            }
        }
    }

    /// A type of a given kind, if an easy one is at hand.
    pub(super) fn inhabitant(&mut self, kind: Kind) -> Option<Kinded> {
        let skeleton = self.build.store.skeleton(kind);
        let mut candidates = vec![self.type_at(skeleton, 1)];
        candidates.extend(if skeleton == Kind::STAR {
            &[Type::INT, Type::BOTTOM][..]
        } else {
            &[]
        });
        candidates.push(self.build.store.default_type(kind));
        candidates.into_iter().find_map(|ty| self.kinded(ty, kind))
    }

    /// The kinding of a type of the right skeleton, if its facts are easy to prove.
    pub(super) fn kinded(&mut self, ty: Type, kind: Kind) -> Option<Kinded> {
        let facts = self.build.store.facts(kind, ty);
        let facts = self.proof_for(facts)?;
        Some(Kinded { ty, facts: self.restated(facts, 1) })
    }

    /// One name or, for a product, perhaps one for each component.
    pub(super) fn type_naming(&mut self, kind: Kind) -> Naming {
        let mut rest = self.build.store.skeleton(kind);
        if rest == Kind::ONE && self.chance(2) {
            return Naming::source(Name::WILDCARD);
        }
        let mut names = vec![self.naming_among(TYPE_NAMES).name];
        while let KindNode::Product(_, right) = self.build.store[rest]
            && self.below(3) > 0
        {
            names.push(self.naming_among(TYPE_NAMES).name);
            rest = right;
        }
        Naming::source(self.build.store.names.tuple(&names))
    }

    /// A variable that is not yet in scope.
    pub(super) fn type_variable(&mut self, kind: Kind) -> TypeVariable {
        let naming = self.type_naming(kind);
        self.build.store.type_variable(naming, kind)
    }

    /// Binds a variable whose kind need not be inhabited.
    pub(super) fn bind_type(&mut self, kind: Kind) -> TypeVariable {
        let variable = self.type_variable(kind);
        self.enter(variable, kind, Vec::new());
        variable
    }

    /// A kind, and a proof of `∃κ`.
    pub(super) fn inhabitation(&mut self, depth: u32) -> (Kind, Proof) {
        let known = self.facts().into_iter().filter_map(|Fact { proof, .. }| {
            match self.build.store[self.build.nodes[proof].proposition] {
                PropositionNode::Exists(kind) => Some((kind, proof)),
                _ => None,
            }
        });
        let known = self.pick(&known.collect::<Vec<_>>()).filter(|_| self.chance(2));
        let (kind, proof) = known.unwrap_or_else(|| {
            let (kind, inhabitant) = self.inhabited_kind(depth);
            (kind, self.build.inhabited(kind, inhabitant))
        });
        (kind, self.restated(proof, depth))
    }

    /// Binds a variable of a random inhabited kind.
    pub(super) fn bind_inhabited(&mut self, depth: u32) -> Binding {
        let (kind, inhabited) = self.inhabitation(depth);
        let variable = self.type_variable(kind);
        self.enter_binding(Binding { variable, kind, inhabited })
    }

    /// Binds a Σ that is not empty.
    pub(super) fn bind_several(&mut self, depth: u32) -> Vec<Binding> {
        (0..[1, 1, 2, 3][self.below(4)]).map(|_| self.bind_inhabited(depth)).collect()
    }

    /// Brings a variable into scope, with facts that rest on what its proof does.
    pub(super) fn enter_binding(&mut self, binding: Binding) -> Binding {
        let known = |variable| {
            self.context.iter().find_map(|entry| match entry {
                Entry::Fact(Fact { proof, rests_on }) => {
                    let is_its = self.build.nodes[*proof].node == ProofNode::Res(variable);
                    is_its.then_some(&rests_on[..])
                }
                _ => None,
            })
        };
        let rests_on = self.build.nodes.rests_on(Evidence::Proof(binding.inhabited), known);
        self.enter(binding.variable, binding.kind, rests_on);
        binding
    }

    pub(super) fn enter(&mut self, variable: TypeVariable, kind: Kind, rests_on: Vec<Hypothesis>) {
        self.context.push(Entry::Type(variable));
        let ty = self.build.store.free(variable);
        match self.build.store.facts(kind, ty) {
            Proposition::TRUE => {}
            facts => self.learn(ProofNode::Res(variable), facts, rests_on),
        }
    }
}
