//! Random types, binders and instances, of the forms that a system has.

use super::*;

impl Generator<'_> {
    /// A type that may be part of another.
    pub(super) fn ty(&mut self, depth: u32) -> Type {
        let (rules, less) = (self.rules, depth.saturating_sub(1));
        let node = match self.choices.below(8 + 4 * self.binders.len()) {
            2 if depth > 0 => TypeNode::Function(Arrow::Plain, self.ty(less), self.ty(less)),
            3 if depth > 0 => TypeNode::Product(self.ty(less), self.ty(less)),
            4 if depth > 0 => TypeNode::Sum(self.ty(less), self.ty(less)),
            5 if depth > 0 && rules.has(Feature::FirstClass) => {
                let binder = self.binder(less);
                let body = self.under(binder, |this| this.ty(less));
                return self.store.quantify(&[(binder.variable, binder.kind)], body);
            }
            6 if rules.has(Feature::Top) => return Type::TOP,
            7 if rules.has(Feature::Bottom) => return Type::BOTTOM,
            7 if depth > 0 && rules.has(Feature::Recursion) => {
                let body = TypeNode::Sum(self.ty(less), self.store.ty(TypeNode::Bound(0)));
                TypeNode::Mu(self.type_naming().name, self.store.ty(body))
            }
            choice @ 0..8 => return [Type::INT, Type::BOOL][choice % 2],
            choice => {
                let variable = self.binders[(choice - 8) / 4].variable;
                match (self.store[variable].skeleton, self.store.free(variable)) {
                    (Kind::STAR, ty) => return ty,
                    (_, pair) => TypeNode::Project(Side::BOTH[choice % 2], pair),
                }
            }
        };
        self.store.ty(node)
    }

    /// A binder, with any form of bound or constraint that the rules allow.
    pub(super) fn binder(&mut self, depth: u32) -> Binder {
        let (rules, mut naming, mut base) = (self.rules, self.type_naming(), Kind::STAR);
        let (itself, mut bound) = (self.store.ty(TypeNode::Bound(0)), self.ty(depth));
        let is_constraint = rules.has(Feature::Constraints);
        // Only `⊥` and `⊤` are sure to meet a recursive bound.
        let may_recur = rules.has(Feature::RecursiveBounds) && rules.has(Feature::Bottom);
        if may_recur && self.choices.below(4) == 3 {
            bound = self.store.ty(TypeNode::Function(Arrow::Plain, itself, bound));
        }
        let fact = match self.choices.below(4) {
            1 if is_constraint || rules.has(Feature::UpperBounds) => {
                Some(self.store.coerces(itself, bound))
            }
            2 if is_constraint || rules.has(Feature::LowerBounds) => {
                Some(self.store.coerces(bound, itself))
            }
            3 if is_constraint => {
                let (second, lower) = (self.type_naming(), self.ty(depth));
                naming.name = self.store.names.tuple(&[naming.name, second.name]);
                base = self.store.kind(KindNode::Product(Kind::STAR, Kind::STAR));
                let [left, right] =
                    Side::BOTH.map(|it| self.store.ty(TypeNode::Project(it, itself)));
                let both = PropositionNode::And(
                    self.store.coerces(left, bound),
                    self.store.coerces(lower, right),
                );
                Some(self.store.proposition(both))
            }
            _ => None,
        };
        let kind = match fact {
            Some(fact) => self.store.kind(KindNode::Refine(naming.name, base, fact)),
            None => rules.plain_kind(self.store, naming.name),
        };
        let solution = (is_constraint && fact.is_some()).then(|| self.instance(kind));
        Binder { variable: self.store.type_variable(naming, kind), kind, solution }
    }

    /// A type that meets the bound or the constraint of a [binder](Self::binder).
    pub(super) fn instance(&mut self, kind: Kind) -> Instance {
        let step = match (Bound::of(self.store, kind), self.store[kind]) {
            (Bound::Upper(bound), _) if self.store.summary(bound).loose > 0 => {
                let bound = self.store.open(bound, &[Type::BOTTOM]);
                (self.nodes.coercion(CoercionNode::Bottom(bound)), Type::BOTTOM)
            }
            (Bound::Lower(bound), _) if self.store.summary(bound).loose > 0 => {
                (self.nodes.coercion(CoercionNode::Top), Type::TOP)
            }
            (Bound::Upper(bound), _) => self.coercion_to(bound),
            (Bound::Lower(bound), _) => self.coercion_from(bound, 1),
            (Bound::Other, KindNode::Refine(_, _, constraint)) => {
                let ends = conjuncts(self.store, constraint);
                let steps = [self.coercion_to(ends[0].1), self.coercion_from(ends[1].0, 1)];
                let [left, right] = steps.map(|step| self.proved(step));
                return Instance {
                    ty: self.store.ty(TypeNode::Pair(left.ty, right.ty)),
                    evidence: self
                        .nodes
                        .evidence(EvidenceNode::Both(left.evidence, right.evidence)),
                };
            }
            (Bound::None | Bound::Other, _) => return Instance::plain(self.ty(1)),
        };
        self.proved(step)
    }

    fn proved(&mut self, (coercion, ty): Step) -> Instance {
        Instance { ty, evidence: self.nodes.evidence(EvidenceNode::Coercion(coercion)) }
    }

    /// There are few names, so that binders often shadow one another.
    fn type_naming(&mut self) -> Naming {
        let word = ["a", "b", "a1"][self.choices.below(3)];
        self.naming(word)
    }
}
