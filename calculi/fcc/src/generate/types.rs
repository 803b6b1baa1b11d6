//! Random types and propositions.

use super::*;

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

    /// A type of kind `⋆`.
    pub(super) fn ty(&mut self, depth: u32) -> Type {
        let less = depth.saturating_sub(1);
        let node = match if depth == 0 { self.below(4) } else { self.below(14) } {
            0 | 1 => return self.first_order_type(0),
            2 | 3 => return self.type_in_scope(Kind::STAR, depth).unwrap_or(Type::INT),
            4 | 5 => TypeNode::Function(self.arrow(), self.ty(less), self.ty(less)),
            6 => TypeNode::Product(self.ty(less), self.ty(less)),
            7 => TypeNode::Sum(self.ty(less), self.ty(less)),
            8 | 9 if self.stage.has(Feature::Witnesses) => {
                TypeNode::Witness(self.proposition(less))
            }
            choice @ 8..=10 => {
                let former = if choice == 10 { TypeNode::Forall } else { TypeNode::Pi };
                let kind = self.kind(less);
                return self.quantified(former, kind, |this| this.ty(less));
            }
            11 => return self.recursive_type(less),
            12 => return [Type::TOP, Type::BOTTOM, Type::VOID][self.below(3)],
            _ => return self.first_order_type(1),
        };
        self.build.store.ty(node)
    }

    pub(super) fn type_at(&mut self, skeleton: Kind, depth: u32) -> Type {
        if skeleton == Kind::STAR {
            return self.ty(depth);
        }
        let known = self.chance(2).then(|| self.type_in_scope(skeleton, depth)).flatten();
        known.unwrap_or_else(|| match self.build.store[skeleton] {
            KindNode::Product(left, right) => {
                let node = TypeNode::Pair(self.type_at(left, depth), self.type_at(right, depth));
                self.build.store.ty(node)
            }
            _ => Type::NIL,
        })
    }

    /// A `∀` or a `Π`.
    pub(super) fn quantified(
        &mut self,
        former: fn(Name, Kind, Type) -> TypeNode,
        kind: Kind,
        body: impl FnOnce(&mut Self) -> Type,
    ) -> Type {
        let (variable, body) = self.scoped(|this| (this.bind_type(kind), body(this)));
        self.closed(former, variable, kind, body)
    }

    pub(super) fn closed(
        &mut self,
        former: fn(Name, Kind, Type) -> TypeNode,
        variable: TypeVariable,
        kind: Kind,
        body: Type,
    ) -> Type {
        let store = &mut *self.build.store;
        let node = former(store[variable].naming.name, kind, store.close(body, variable));
        store.ty(node)
    }

    pub(super) fn recursive_type(&mut self, depth: u32) -> Type {
        if self.chance(2) {
            let (variable, body) = self.scoped(|this| (this.bind_type(Kind::STAR), this.ty(depth)));
            let store = &mut *self.build.store;
            let body = store.close(body, variable);
            if Occurrences::default().is_well_founded(store, body) {
                return store.ty(TypeNode::Mu(store[variable].naming.name, body));
            }
        }
        let element = self.ty(depth);
        self.list_of(element)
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
        let (less, shallow) = (depth.saturating_sub(1), depth.min(1));
        let node = match if depth == 0 { self.below(6) } else { self.below(12) } {
            choice @ 0..=4 => {
                let (from, to) = (self.ty(shallow), self.ty(shallow));
                let store = &mut *self.build.store;
                return if choice < 4 {
                    store.coerces(from, to)
                } else {
                    self.equivalence(from, to)
                };
            }
            5 if self.chance(2) => PropositionNode::True,
            5..=7 => PropositionNode::Exists(self.kind(depth)),
            8 | 9 => PropositionNode::And(self.proposition(less), self.proposition(less)),
            10 => {
                let kind = self.kind(less);
                let (variable, body) =
                    self.scoped(|this| (this.bind_type(kind), this.proposition(less)));
                return self.for_all(variable, kind, body);
            }
            _ => {
                let binders = 1 + self.below(2) as u32;
                let from = self.typing(binders, less);
                PropositionNode::Coerces { binders, from, to: self.ty(less) }
            }
        };
        self.build.store.proposition(node)
    }

    /// `∀Σ. τ`, for a Σ of this length.
    fn typing(&mut self, binders: u32, depth: u32) -> Type {
        if binders == 0 {
            return self.ty(depth);
        }
        let kind = self.kind(depth);
        self.quantified(TypeNode::Forall, kind, |this| this.typing(binders - 1, depth))
    }

    pub(super) fn equivalence(&mut self, left: Type, right: Type) -> Proposition {
        let store = &mut *self.build.store;
        let node = PropositionNode::And(store.coerces(left, right), store.coerces(right, left));
        store.proposition(node)
    }

    pub(super) fn for_all(
        &mut self,
        variable: TypeVariable,
        kind: Kind,
        body: Proposition,
    ) -> Proposition {
        let store = &mut *self.build.store;
        let body = store.close(body, variable);
        store.proposition(PropositionNode::Forall(store[variable].naming.name, kind, body))
    }

    /// An abbreviation, and the skeleton of its body.
    pub(super) fn abbreviation(&mut self, name: Name) -> (Abbreviation, Kind) {
        let skeleton = if self.chance(3) { self.skeleton() } else { Kind::STAR };
        let (variables, body) = self.scoped(|this| {
            let kinds: Vec<Kind> = (0..this.below(3)).map(|_| this.skeleton()).collect();
            let variables: Vec<_> = kinds.into_iter().map(|it| (this.bind_type(it), it)).collect();
            (variables, this.type_at(skeleton, 2))
        });
        let store = &mut *self.build.store;
        let (mut parameters, mut body) = (Vec::new(), store.quantify(&variables, body));
        while parameters.len() < variables.len()
            && let TypeNode::Forall(name, kind, rest) = store[body]
        {
            parameters.push((name, kind));
            body = rest;
        }
        (store.abbreviation(Definition { name, parameters, body }), skeleton)
    }

    /// A type that has an abbreviation in it, if the skeleton of its body allows.
    pub(super) fn use_of(&mut self, abbreviation: Abbreviation, skeleton: Kind) -> Type {
        let kind = self.skeleton();
        self.quantified(TypeNode::Forall, kind, |this| {
            let whole = this.applied(abbreviation, 2);
            this.component([whole], skeleton, Kind::STAR).map_or(Type::INT, |[it]| it)
        })
    }

    fn applied(&mut self, abbreviation: Abbreviation, depth: u32) -> Type {
        let parameters = self.build.store[abbreviation].parameters.clone().into_iter();
        let arguments = parameters.map(|(_, kind)| match depth {
            0 => self.build.store.default_type(kind),
            _ => self.type_at(kind, depth - 1),
        });
        let arguments: Vec<Type> = arguments.collect();
        self.build.store.named(abbreviation, &arguments)
    }

    /// A variable, an abbreviation, or a component of either.
    fn type_in_scope(&mut self, wanted: Kind, depth: u32) -> Option<Type> {
        let is_type = |entry: &&Entry| matches!(entry, Entry::Type(_) | Entry::Abbreviation(..));
        let entries: Vec<Entry> = self.context.iter().filter(is_type).cloned().collect();
        let (whole, skeleton) = match self.pick(&entries)? {
            Entry::Abbreviation(it, skeleton) => (self.applied(it, depth), skeleton),
            Entry::Type(it) => (self.build.store.free(it), self.build.store[it].skeleton),
            _ => return None,
        };
        self.component([whole], skeleton, wanted).map(|[component]| component)
    }

    /// The same component of each of some types of one skeleton, if the one chosen is `wanted`.
    pub(super) fn component<const COUNT: usize>(
        &mut self,
        mut types: [Type; COUNT],
        mut skeleton: Kind,
        wanted: Kind,
    ) -> Option<[Type; COUNT]> {
        while skeleton != wanted {
            let KindNode::Product(left, right) = self.build.store[skeleton] else { return None };
            let side = self.side();
            types = types.map(|pair| self.build.store.ty(TypeNode::Project(side, pair)));
            skeleton = side.pick(left, right);
        }
        Some(types)
    }
}
