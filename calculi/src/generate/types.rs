//! Random types, kinds and propositions, and the variables that they bind.

use super::*;

const TYPE_NAMES: &[&str] = &["a", "b", "β", "a1"];

impl Generator<'_> {
    /// A type whose values can be compared across stages.
    pub(super) fn first_order_type(&mut self, depth: u32) -> Type {
        let former = match if depth == 0 { self.below(3) } else { self.below(5) } {
            0 => return Type::INT,
            1 => return Type::BOOL,
            2 => return Type::UNIT,
            3 => TypeNode::Product,
            _ => TypeNode::Sum,
        };
        let node = former(self.first_order_type(depth - 1), self.first_order_type(depth - 1));
        self.build.store.ty(node)
    }

    pub(super) fn ty(&mut self, depth: u32) -> Type {
        let less = depth.saturating_sub(1);
        let node = match if depth == 0 { self.below(4) } else { self.below(14) } {
            0 | 1 => return self.first_order_type(0),
            2 | 3 => return self.type_in_scope(less),
            4 | 5 => TypeNode::Function(self.arrow(), self.ty(less), self.ty(less)),
            6 => TypeNode::Product(self.ty(less), self.ty(less)),
            7 => TypeNode::Sum(self.ty(less), self.ty(less)),
            8 | 9 if self.stage.has(Feature::Witnesses) => {
                TypeNode::Witness(self.proposition(less))
            }
            8 | 9 => self.binder(TypeNode::Pi, less),
            10 => self.binder(TypeNode::Forall, less),
            11 => {
                let element = self.ty(less);
                return self.list_of(element);
            }
            12 => return [Type::TOP, Type::BOTTOM, Type::VOID][self.below(3)],
            _ => return self.first_order_type(1),
        };
        self.build.store.ty(node)
    }

    /// `μl. Unit + τ × l`.
    pub(super) fn list_of(&mut self, element: Type) -> Type {
        let (name, store) = (self.naming("l").name, &mut *self.build.store);
        let tail = store.ty(TypeNode::Bound(0));
        let cell = store.ty(TypeNode::Product(element, tail));
        let body = store.ty(TypeNode::Sum(Type::UNIT, cell));
        store.ty(TypeNode::Mu(name, body))
    }

    /// A proposition that may well be absurd.
    pub(super) fn proposition(&mut self, depth: u32) -> Proposition {
        let (from, to) = (self.ty(depth.min(1)), self.ty(depth.min(1)));
        let forwards = self.build.store.coerces(from, to);
        let node = match self.below(5) {
            0..=2 => return forwards,
            3 => PropositionNode::And(forwards, self.build.store.coerces(to, from)),
            _ => PropositionNode::Exists(self.kind(depth.saturating_sub(1))),
        };
        self.build.store.proposition(node)
    }

    /// A kind that may well be empty.
    pub(super) fn kind(&mut self, depth: u32) -> Kind {
        let base = [Kind::STAR, Kind::ONE, self.pair_of_stars()][self.below(3)];
        if depth == 0 || self.chance(4) {
            return base;
        }
        self.scoped(|this| {
            let variable = this.bind_type(base);
            let fact = this.proposition(depth - 1);
            this.refine(variable, base, fact)
        })
    }

    pub(super) fn abbreviation(&mut self, name: Name) -> Abbreviation {
        let (parameter, body) = self.scoped(|this| {
            let parameter = this.bind_type(Kind::STAR);
            (parameter, this.ty(2))
        });
        let store = &mut *self.build.store;
        let (parameters, body) =
            (vec![(store[parameter].naming.name, Kind::STAR)], store.close(body, parameter));
        store.abbreviation(Definition { name, parameters, body })
    }

    pub(super) fn type_naming(&mut self) -> Naming {
        self.naming_among(TYPE_NAMES)
    }

    /// Binds a variable whose kind need not be inhabited.
    pub(super) fn bind_type(&mut self, kind: Kind) -> TypeVariable {
        let naming = self.type_naming();
        let variable = self.build.store.type_variable(naming, kind);
        self.enter(variable, kind, Vec::new());
        variable
    }

    /// Binds a variable of a random inhabited kind, which may rest on a hypothesis.
    pub(super) fn bind_inhabited(&mut self, naming: Naming) -> Binding {
        let fact = self.pick(&self.facts()).filter(|_| !self.chance(3));
        let (kind, inhabitant, rests_on) = match (self.below(5), fact) {
            (0, _) => (Kind::STAR, Kinded::plain(Type::TOP), Vec::new()),
            (1, _) => {
                let kind = self.pair_of_stars();
                (kind, Kinded::plain(self.build.store.default_type(kind)), Vec::new())
            }
            (2 | 3, Some(Fact { proof, rests_on })) => {
                let fact = self.build.nodes[proof].proposition;
                let kind = self.build.store.kind(KindNode::Refine(naming.name, Kind::ONE, fact));
                (kind, Kinded { ty: Type::NIL, facts: proof }, rests_on)
            }
            _ => {
                let (bound, itself) = (self.ty(1), self.build.store.ty(TypeNode::Bound(0)));
                let (from, to) = self.side().pick((itself, bound), (bound, itself));
                let fact = self.build.store.coerces(from, to);
                let same = self.build.coer_refl(bound);
                let kind = self.build.store.kind(KindNode::Refine(naming.name, Kind::STAR, fact));
                (kind, Kinded { ty: bound, facts: self.proof_of(same) }, Vec::new())
            }
        };
        let variable = self.build.store.type_variable(naming, kind);
        let inhabited = self.build.inhabited(kind, inhabitant);
        self.enter(variable, kind, rests_on);
        Binding { variable, kind, inhabited }
    }

    pub(super) fn enter(&mut self, variable: TypeVariable, kind: Kind, rests_on: Vec<Hypothesis>) {
        self.context.push(Entry::Type(variable));
        let ty = self.build.store.free(variable);
        match self.build.store.facts(kind, ty) {
            Proposition::TRUE => {}
            facts => self.learn(ProofNode::Res(variable), facts, rests_on),
        }
    }

    fn pair_of_stars(&mut self) -> Kind {
        self.build.store.kind(KindNode::Product(Kind::STAR, Kind::STAR))
    }

    fn refine(&mut self, variable: TypeVariable, base: Kind, fact: Proposition) -> Kind {
        let store = &mut *self.build.store;
        let node = KindNode::Refine(store[variable].naming.name, base, store.close(fact, variable));
        store.kind(node)
    }

    fn binder(&mut self, former: fn(Name, Kind, Type) -> TypeNode, depth: u32) -> TypeNode {
        let kind = self.kind(depth);
        let (variable, body) = self.scoped(|this| (this.bind_type(kind), this.ty(depth)));
        former(self.build.store[variable].naming.name, kind, self.build.store.close(body, variable))
    }

    /// A variable, a component of one, or an abbreviation.
    fn type_in_scope(&mut self, depth: u32) -> Type {
        let is_type = |entry: &&Entry| matches!(entry, Entry::Type(_) | Entry::Abbreviation(_));
        let entries: Vec<Entry> = self.context.iter().filter(is_type).cloned().collect();
        match self.pick(&entries) {
            Some(Entry::Abbreviation(abbreviation)) => {
                let argument = if depth == 0 { Type::INT } else { self.ty(depth) };
                self.build.store.named(abbreviation, &[argument])
            }
            Some(Entry::Type(variable)) => {
                match (self.build.store[variable].skeleton, self.build.store.free(variable)) {
                    (Kind::STAR, ty) => ty,
                    (Kind::ONE, _) => Type::BOOL,
                    (_, pair) => {
                        let half = TypeNode::Project(self.side(), pair);
                        self.build.store.ty(half)
                    }
                }
            }
            _ => Type::INT,
        }
    }
}
