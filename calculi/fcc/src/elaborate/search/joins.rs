//! The least type above two others. Under the domain of an arrow it needs the greatest one below.
//!
//! This is exact in kernel F<:. Elsewhere a least one need not exist, and some bound is found.

use super::chains::Destination;
use super::variance::Variance;
use super::*;
use crate::elaborate::terms::half;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Extremum {
    Join,
    Meet,
}

struct Walk {
    steps: u64,
    /// Whether the types at hand are parts of those that were asked about.
    is_inside: bool,
    /// The pairs of which one side is being replaced by its bound or its unrolling.
    widening: FxHashSet<(Type, Type)>,
}

impl Elaborator<'_> {
    pub(in crate::elaborate) fn join(&mut self, left: Type, right: Type) -> Option<Type> {
        let (left, right) = (self.solved(left), self.solved(right));
        let steps = self.budget(Goal::Coerce(left, right));
        let walk = &mut Walk { steps, is_inside: false, widening: FxHashSet::default() };
        self.extremum(walk, Extremum::Join, left, right)
    }

    fn extremum(
        &mut self,
        walk: &mut Walk,
        which: Extremum,
        left: Type,
        right: Type,
    ) -> Option<Type> {
        use TypeNode::*;
        walk.steps = walk.steps.checked_sub(1)?;
        let heads = [self.view(left), self.view(right)];
        let is_compound = matches!(heads[0], Function(..) | Product(..) | Sum(..))
            && Shape::of(heads[0]) == Shape::of(heads[1])
            && self.allows(fragment::Feature::Eta);
        // Unifying at every level of a deep type would be quadratic.
        let may_be_one =
            !is_compound || left == right || matches!(self.build.store[left], Named(..));
        if may_be_one && self.unify(left, right) {
            return Some(left);
        }
        let found = self.attempt(|this| match heads {
            _ if is_compound => this.componentwise(walk, which, heads),
            _ if this.is_below(walk, left, right) => Some(which.pick(right, left)),
            _ if this.is_below(walk, right, left) => Some(which.pick(left, right)),
            [Forall(..), Forall(..)] => this.under_quantifiers(walk, which, heads),
            [Witness(_), Witness(_)] if which == Extremum::Join => {
                Some(this.template(Shape::Witness))
            }
            [Family(one, _), Family(other, _)] if one == other => {
                this.argumentwise(walk, which, one, heads)
            }
            _ if which == Extremum::Join => this.widened(walk, left, right),
            _ => None,
        });
        let (last, feature) = which
            .pick((Type::TOP, fragment::Feature::Top), (Type::BOTTOM, fragment::Feature::Bottom));
        found.or(self.allows(feature).then_some(last))
    }

    fn componentwise(
        &mut self,
        walk: &mut Walk,
        which: Extremum,
        heads: [TypeNode; 2],
    ) -> Option<Type> {
        walk.is_inside = true;
        let mut side =
            |side, which| self.extremum(walk, which, half(side, heads[0]), half(side, heads[1]));
        let is_function = matches!(heads[0], TypeNode::Function(..));
        let left = side(Side::Left, if is_function { which.opposite() } else { which })?;
        let right = side(Side::Right, which)?;
        Some(self.build.store.ty(match heads[0] {
            TypeNode::Function(arrow, ..) => TypeNode::Function(arrow, left, right),
            TypeNode::Sum(..) => TypeNode::Sum(left, right),
            _ => TypeNode::Product(left, right),
        }))
    }

    /// Two instances of one family.
    fn argumentwise(
        &mut self,
        walk: &mut Walk,
        which: Extremum,
        family: Family,
        heads: [TypeNode; 2],
    ) -> Option<Type> {
        let [TypeNode::Family(_, left), TypeNode::Family(_, right)] = heads else { return None };
        let [left, right] = [left, right].map(|list| self.build.store.arguments(list));
        walk.is_inside = true;
        let each = self.variances(family).into_iter().zip(left.into_iter().zip(right));
        let each = each.map(|(variance, (left, right))| match variance {
            Variance::Absent | Variance::Covariant => self.extremum(walk, which, left, right),
            Variance::Contravariant => self.extremum(walk, which.opposite(), left, right),
            Variance::Invariant | Variance::Fixed => self.unify(left, right).then_some(left),
        });
        let arguments = each.collect::<Option<Vec<_>>>()?;
        Some(self.build.store.instance(family, &arguments))
    }

    /// Two `∀`s with the same bound.
    fn under_quantifiers(
        &mut self,
        walk: &mut Walk,
        which: Extremum,
        heads: [TypeNode; 2],
    ) -> Option<Type> {
        let [TypeNode::Forall(name, kind, left), TypeNode::Forall(_, other, right)] = heads else {
            return None;
        };
        let [this, that] =
            [kind, other].map(|kind| self.build.store.ty(TypeNode::Forall(name, kind, Type::UNIT)));
        let mut holds = |from, to| self.decide(Goal::Coerce(from, to), Licence::default()).is_ok();
        (holds(this, that) && holds(that, this)).then_some(())?;
        walk.is_inside = true;
        self.scoped(|this| {
            let variable = this.build.store.type_variable(Naming::source(name), kind);
            this.scope.push(Entry::Type(variable, kind));
            let [left, right] = [left, right].map(|body| this.build.store.open_at(body, variable));
            let body = this.extremum(walk, which, left, right)?;
            let body = this.closable(body, variable.index() as u32);
            Some(this.build.store.quantify(&[(variable, kind)], body))
        })
    }

    /// The join after a variable is replaced by its bound, or a μ by its unrolling.
    fn widened(&mut self, walk: &mut Walk, left: Type, right: Type) -> Option<Type> {
        let pair = (self.head(left), self.head(right));
        let mut wider = |ty| {
            self.start_search(Goal::Coerce(ty, Type::TOP), Licence::default());
            match self.promotion(ty, Destination::Type(Type::TOP)) {
                Some(promotion) => Some(self.build.nodes[promotion].to),
                None => self.unrolled(ty).filter(|_| self.allows(fragment::Feature::Coinduction)),
            }
        };
        let (left, right) = match wider(left) {
            Some(left) => (left, right),
            None => (left, wider(right)?),
        };
        walk.widening.insert(pair).then_some(())?;
        walk.is_inside = true;
        let found = self.extremum(walk, Extremum::Join, left, right);
        walk.widening.remove(&pair);
        found
    }

    fn is_below(&mut self, walk: &mut Walk, from: Type, to: Type) -> bool {
        // Only a whole term may be instantiated in F<:, and a claim is no term.
        let goal = match walk.is_inside {
            true => Goal::Prove(self.build.store.coerces(from, to)),
            false => Goal::Coerce(from, to),
        };
        let found = self.solve(goal, Licence::default());
        // A few searches that run out are all that one join may cost.
        if matches!(found, Err(Stop::OutOfBudget)) {
            walk.steps = walk.steps.saturating_sub(limits::SEARCH_STEPS / 4);
        }
        found.is_ok()
    }
}

impl Extremum {
    fn pick<T>(self, join: T, meet: T) -> T {
        if self == Extremum::Join { join } else { meet }
    }

    fn opposite(self) -> Extremum {
        self.pick(Extremum::Meet, Extremum::Join)
    }
}
