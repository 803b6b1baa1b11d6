//! Coercions that follow the structure of the two types.

use super::chains::Destination;
use super::*;

/// Whether facts may be used on the types at hand. They always may on their components.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    Facts,
    Structure,
}

impl Elaborator<'_> {
    /// A coercion `from ▷ to`.
    pub(super) fn coerce(&mut self, from: Type, to: Type) -> Option<Coercion> {
        self.coerce_by(Reach::Facts, from, to)
    }

    pub(super) fn coerce_by(&mut self, reach: Reach, from: Type, to: Type) -> Option<Coercion> {
        self.step()?;
        let is_ground = !self.may_have_unknowns(from) && !self.may_have_unknowns(to);
        if self.head(from) == self.head(to) || (is_ground && self.build.store.equal(from, to)) {
            return Some(self.reflexive(from, to));
        }
        if self.search.is_algorithmic {
            return self.attempt(|this| this.subtype(from, to));
        }
        self.attempt(|this| this.structural(reach, from, to))
            .or_else(|| self.attempt(|this| this.coinductive(reach, from, to)))
    }

    pub(super) fn structural(&mut self, reach: Reach, from: Type, to: Type) -> Option<Coercion> {
        use TypeNode::*;
        let (source, target) = (self.view(from), self.view(to));
        if self.head(to) == Type::TOP {
            return Some(self.build.coercion(CoercionNode::Top, from, to));
        }
        if self.head(from) == Type::BOTTOM {
            return Some(self.build.coercion(CoercionNode::Bot, from, to));
        }
        if self.prefers_unification(from, to) && self.unify(from, to) {
            return Some(self.reflexive(from, to));
        }
        if matches!((source, target), (Forall(..), Forall(..)))
            && !self.is_in(Manner::Inferring)
            && let Some(congruence) = self.algorithmically(|this| this.coerce(from, to))
        {
            return Some(congruence);
        }
        if matches!((source, target), (Forall(..), Forall(..)))
            && self.search.proving.is_some()
            && let Some(congruence) = self.attempt(|this| this.between_like_quantifiers(from, to))
        {
            return Some(congruence);
        }
        let (node, premises) = match (source, target) {
            _ if self.is_restricted(source, target) => return self.restricted(reach, from, to),
            (_, Forall(..)) if self.has_bounds(from) => {
                return self.between_bounded(reach, from, to);
            }
            (_, Forall(..)) => return self.generalizing(reach, from, to),
            (Forall(..), _) => return self.instantiating(reach, from, to),
            (Function(arrow, old, result), Function(same, new, goal)) if arrow == same => {
                let [domain, codomain] = self.components([(new, old), (result, goal)])?;
                (CoercionNode::Arr(domain, codomain), [domain, codomain])
            }
            (Product(first, second), Product(third, fourth)) => {
                let [left, right] = self.components([(first, third), (second, fourth)])?;
                (CoercionNode::Prod(left, right), [left, right])
            }
            (Sum(first, second), Sum(third, fourth)) => {
                let [left, right] = self.components([(first, third), (second, fourth)])?;
                (CoercionNode::Sum(left, right), [left, right])
            }
            (Witness(_), Witness(needed)) => return self.between_witnesses(from, needed, to),
            (Family(old, _), Family(new, _)) if old == new => {
                return self.between_instances(from, to);
            }
            (Pi(..), Pi(..)) => return self.between_pis(from, to),
            _ => return None,
        };
        let is_trivial = premises.iter().all(|&it| self.build.nodes[it].node == CoercionNode::Refl);
        Some(self.build.coercion(if is_trivial { CoercionNode::Refl } else { node }, from, to))
    }

    /// Whether to try making the types equal before taking them apart.
    fn prefers_unification(&mut self, from: Type, to: Type) -> bool {
        if !self.may_have_unknowns(from) && !self.may_have_unknowns(to) {
            return false;
        }
        let (source, target) = (self.follow(from), self.follow(to));
        if self.is_unknown(to) {
            return !self.prefers_instance(source);
        }
        let is_folded = |ty| matches!(self.build.store[ty], TypeNode::Named(..));
        (is_folded(source) && is_folded(target))
            || !matches!(
                self.view(from),
                TypeNode::Function(..) | TypeNode::Product(..) | TypeNode::Sum(..)
            )
    }

    /// The premises of a rule that passes through a computational type.
    fn components(&mut self, [first, second]: [(Type, Type); 2]) -> Option<[Coercion; 2]> {
        self.guarded(|this| {
            this.as_premise(|this| {
                Some([this.coerce(first.0, first.1)?, this.coerce(second.0, second.1)?])
            })
        })
    }

    fn between_witnesses(&mut self, from: Type, needed: Proposition, to: Type) -> Option<Coercion> {
        let naming = self.build.store.generated("φ");
        let hypothesis = self.build.store.hypothesis(naming);
        let proof = self.scoped(|this| {
            this.scope.push(Entry::Hypothesis(hypothesis, from));
            this.inductively(|this| this.prove(needed))
        })?;
        Some(self.build.coercion(CoercionNode::Wit(hypothesis, proof), from, to))
    }

    fn between_pis(&mut self, from: Type, to: Type) -> Option<Coercion> {
        let (TypeNode::Pi(_, old_kind, old), TypeNode::Pi(name, kind, new)) =
            (self.view(from), self.view(to))
        else {
            return None;
        };
        let variable = self.build.store.type_variable(Naming::source(name), kind);
        let (itself, new) =
            (self.build.store.free(variable), self.build.store.open_at(new, variable));
        let fits = self.build.store.skeleton(old_kind) == self.build.store[variable].skeleton;
        // split-kinds has no image for a coercion of the bodies that uses the variable's facts.
        let choices = [(true, true), (false, true), (true, false), (false, false)];
        let has_facts = kind != self.build.store[variable].skeleton;
        let mut choices =
            choices.into_iter().filter(|&(same, muted)| (fits || !same) && (has_facts || muted));
        let postpones = std::mem::take(&mut self.search.licence.postpones);
        let found = self.scoped(|this| {
            this.scope.push(Entry::Type(variable, kind));
            choices.find_map(|(same, muted)| {
                this.attempt(|this| {
                    let ty = if same { itself } else { this.unknown_at(old_kind) };
                    let old = this.build.store.open(old, &[ty]);
                    let unmuted = this.search.muted.len();
                    this.search.muted.extend(muted.then_some(variable));
                    let body = this.guarded(|this| this.coerce(old, new));
                    this.search.muted.truncate(unmuted);
                    Some(CoercionNode::Pi(
                        variable,
                        body.and_then(|_| this.kinded(ty, old_kind))?,
                        body?,
                    ))
                })
            })
        });
        self.search.licence.postpones = postpones;
        Some(self.build.coercion(found?, from, to))
    }

    /// A coercion from `from` to some type of the given shape.
    pub(super) fn expose(&mut self, from: Type, shape: Shape) -> Option<Coercion> {
        self.step()?;
        let first = match self.view(from) {
            node if Shape::of(node) == Some(shape) => return Some(self.reflexive(from, from)),
            TypeNode::Constant(Constant::Bottom) => {
                let to = self.template(shape);
                return Some(self.build.coercion(CoercionNode::Bot, from, to));
            }
            _ if self.search.is_algorithmic => self.promotion(from, Destination::Shape(shape))?,
            TypeNode::Forall(..) => {
                return self.instance_of(from, |this, instance| this.expose(instance, shape));
            }
            node if self.is_recursive(node) => self.unfolding(from)?,
            _ if self.is_unknown(from) => {
                let to = self.template(shape);
                let is_guessable = !matches!(shape, Shape::Pi | Shape::Forall);
                return (is_guessable && self.unify(from, to)).then(|| self.reflexive(from, to));
            }
            _ => return self.expose_by_facts(from, shape),
        };
        let rest = deep(|| self.expose(self.build.nodes[first].to, shape))?;
        Some(self.build.coer_trans(first, rest))
    }

    /// The least committed type of a shape.
    pub(in crate::elaborate) fn template(&mut self, shape: Shape) -> Type {
        let node = match shape {
            Shape::Function(arrow) => TypeNode::Function(arrow, self.unknown(), self.unknown()),
            Shape::Product => TypeNode::Product(self.unknown(), self.unknown()),
            Shape::Sum => TypeNode::Sum(self.unknown(), self.unknown()),
            Shape::Witness => TypeNode::Witness(Proposition::TRUE),
            Shape::Pi => TypeNode::Pi(Name::WILDCARD, Kind::ONE, Type::BOTTOM),
            Shape::Family(family) => {
                let count = self.build.store[family].parameters.len();
                let arguments: Vec<Type> = (0..count).map(|_| self.unknown()).collect();
                return self.build.store.instance(family, &arguments);
            }
            Shape::Forall => {
                TypeNode::Forall(Name::WILDCARD, self.plain_kind(Name::WILDCARD), Type::BOTTOM)
            }
        };
        self.build.store.ty(node)
    }

    pub(super) fn unfolding(&mut self, recursive: Type) -> Option<Coercion> {
        let unrolled = self.unrolled(recursive)?;
        Some(self.build.coercion(CoercionNode::Unfold, recursive, unrolled))
    }

    /// The body of a μ, or of a family that is no datatype.
    pub(in crate::elaborate) fn unrolled(&mut self, recursive: Type) -> Option<Type> {
        let head = self.view(recursive);
        self.is_recursive(head).then(|| self.body_of(recursive))?
    }

    /// CoerRefl, between types that are or will be equal.
    pub(in crate::elaborate) fn reflexive(&mut self, from: Type, to: Type) -> Coercion {
        self.build.coercion(CoercionNode::Refl, from, to)
    }
}
