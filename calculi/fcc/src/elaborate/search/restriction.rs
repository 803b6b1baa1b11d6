//! What changes when the elaborator works for one of the thesis's other systems: the search keeps
//! to that system's rules, so that the system's checker will accept what it finds.

use super::coercions::Reach;
use super::*;
use crate::fragment::bounds::Bound;

impl Elaborator<'_> {
    pub(in crate::elaborate) fn allows(&self, feature: fragment::Feature) -> bool {
        self.fragment.is_none_or(|fragment| fragment.has(feature))
    }

    /// A written type, if the system has its former.
    pub(in crate::elaborate) fn admitted(
        &mut self,
        node: TypeNode,
        span: Span,
    ) -> Elaborated<Type> {
        let (ty, store) = (self.build.store.ty(node), &mut *self.build.store);
        let Some(fragment) = self.fragment else { return Ok(ty) };
        let admission = fragment.admit(store, &mut self.occurrences, ty);
        admission.map_err(|feature| (self.lacks)(feature).at(span).into()).and(Ok(ty))
    }

    pub(in crate::elaborate) fn admit_bound(&mut self, kind: Kind, span: Span) -> Elaborated<()> {
        let Some(fragment) = self.fragment else { return Ok(()) };
        let admission = fragment.admit_quantifier(self.build.store, &mut self.occurrences, kind);
        admission.map_err(|feature| (self.lacks)(feature).at(span).into())
    }

    /// Reads the solution of a constraint.
    pub(in crate::elaborate) fn as_solution<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let fragment = self.fragment;
        self.fragment = fragment.map(Fragment::for_solutions);
        let solution = read(self);
        self.fragment = fragment;
        solution
    }

    /// The kind of a plain `∀α`, which is trivially bounded where every quantifier has a bound.
    pub(in crate::elaborate) fn plain_kind(&mut self, name: Name) -> Kind {
        self.fragment.map_or(Kind::STAR, |fragment| fragment.plain_kind(self.build.store, name))
    }

    /// The kind without that trivial bound, for a binder that is no quantifier.
    pub(in crate::elaborate) fn unbounded(&self, kind: Kind) -> Kind {
        let is_plain =
            self.fragment.is_some_and(|fragment| fragment.is_plain(self.build.store, kind));
        if is_plain { Kind::STAR } else { kind }
    }

    /// The binding of a variable that inference generalizes.
    pub(in crate::elaborate) fn plain_binding(&mut self, variable: TypeVariable) -> Binding {
        let kind = self.plain_kind(self.build.store[variable].naming.name);
        match self.plainly_inhabited(kind) {
            Some(inhabited) if kind != Kind::STAR => Binding { variable, kind, inhabited },
            _ => Binding::star(variable),
        }
    }

    pub(super) fn within_trivial_bound(&mut self, ty: Type, kind: Kind) -> Kinded {
        let claim = self.build.store.facts(kind, ty);
        let PropositionNode::Coerces { from, to, .. } = self.build.store[claim] else {
            return Kinded::plain(ty);
        };
        let rule = if to == Type::TOP { CoercionNode::Top } else { CoercionNode::Bot };
        let coercion = self.build.coercion(rule, from, to);
        Kinded { ty, facts: self.build.nodes.proof(ProofNode::Coer(coercion), claim) }
    }

    /// The `∀` that a variable is above, which a term may have to be generalized to reach.
    pub(in crate::elaborate) fn polymorphic_lower_bound(&mut self, ty: Type) -> Option<Type> {
        self.fragment?;
        let (TypeNode::Variable(variable), false) = (self.view(ty), self.is_unknown(ty)) else {
            return None;
        };
        let kind = self.scope.nearest().into_iter().find_map(|entry| match entry {
            Entry::Type(other, kind) if other == variable => Some(kind),
            _ => None,
        });
        let Bound::Lower(bound) = Bound::of(self.build.store, kind?) else { return None };
        let bound = self.build.store.open_at(bound, variable);
        matches!(self.view(bound), TypeNode::Forall(..)).then_some(bound)
    }

    /// Searches for a premise of a coercion, as opposed to the coercion of a term.
    pub(super) fn as_premise<T>(&mut self, search: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.search.is_premise, true);
        let found = search(self);
        self.search.is_premise = outer;
        found
    }

    /// Whether the system lacks the rule that F_cc would apply to types with these heads.
    pub(super) fn is_restricted(&self, source: TypeNode, target: TypeNode) -> bool {
        let is_shallow = self.fragment.is_some_and(Fragment::is_shallow);
        match (source, target) {
            (_, TypeNode::Forall(..)) => is_shallow,
            (TypeNode::Forall(..), _) => is_shallow && self.search.is_premise,
            _ => !self.allows(fragment::Feature::Eta),
        }
    }

    /// What is left to try then: equality, SubCongr, or at a term TermGen.
    pub(super) fn restricted(&mut self, reach: Reach, from: Type, to: Type) -> Option<Coercion> {
        if self.unify(from, to) {
            return Some(self.reflexive(from, to));
        }
        let TypeNode::Forall(_, new, _) = self.view(to) else { return None };
        // Kernel F<: could get round this by `Λ` and `[τ]`, but then they must be written.
        if let TypeNode::Forall(_, old, _) = self.view(from) {
            (self.allows(fragment::Feature::BoundSubtyping) || self.unify(old, new))
                .then_some(())?;
        }
        if self.search.is_premise {
            return self.sub_congr(from, to);
        }
        self.attempt(|this| this.as_premise(|this| this.coerce_by(reach, from, to)))
            .or_else(|| self.generalizing(reach, from, to))
    }

    /// Whether, in F_ι^p, one of the first few quantifiers of a type has a bound.
    pub(super) fn has_bounds(&mut self, mut ty: Type) -> bool {
        const REACH: usize = 16;
        let quantifiers = std::iter::from_fn(|| {
            self.fragment.filter(|fragment| fragment.has(fragment::Feature::UpperBounds))?;
            let TypeNode::Forall(_, kind, body) = self.view(ty) else { return None };
            ty = body;
            Some(kind)
        });
        quantifiers.take(REACH).any(|kind| kind != Kind::STAR)
    }

    /// Between two `∀`s of F_ι^p. Instantiating may guess types that miss their bounds, where
    /// SubCongr would not, so the bounds are put off only if both fail.
    pub(super) fn between_bounded(
        &mut self,
        reach: Reach,
        from: Type,
        to: Type,
    ) -> Option<Coercion> {
        let postpones = std::mem::take(&mut self.search.licence.postpones);
        let found = self
            .attempt(|this| this.generalizing(reach, from, to))
            .or_else(|| self.attempt(|this| this.sub_congr(from, to)));
        self.search.licence.postpones = postpones;
        found.or_else(|| postpones.then(|| self.generalizing(reach, from, to))?)
    }

    /// SubCongr, as Lemma 70 derives it.
    pub(super) fn sub_congr(&mut self, from: Type, to: Type) -> Option<Coercion> {
        let TypeNode::Forall(_, old, source) = self.view(from) else { return None };
        self.scoped(|this| {
            let (bindings, target) = this.skolemize(to, 1)?;
            let itself = this.build.store.free(bindings[0].variable);
            let (argument, source) =
                (this.kinded(itself, old)?, this.build.store.open(source, &[itself]));
            let body = this.as_premise(|this| this.coerce(source, target))?;
            Some(this.congruence_of_quantifiers(from, argument, body, bindings, to))
        })
    }

    /// `weak(inst [argument]; body; gen Σ)`.
    pub(in crate::elaborate) fn congruence_of_quantifiers(
        &mut self,
        from: Type,
        argument: Kinded,
        body: Coercion,
        bindings: Vec<Binding>,
        to: Type,
    ) -> Coercion {
        let CoercionStep { from: source, to: target, .. } = self.build.nodes[body];
        let first = self.instance_as(from, argument, source);
        let (first, last) =
            (self.build.coer_trans(first, body), self.generalization(bindings, target, to));
        let whole = self.build.coer_trans(first, last);
        self.build.coer_weak(whole)
    }

    /// CoerInst, to a type that is given.
    pub(in crate::elaborate) fn instance_as(
        &mut self,
        from: Type,
        argument: Kinded,
        to: Type,
    ) -> Coercion {
        let arguments = self.build.nodes.arguments.add([argument]);
        self.build.coercion(CoercionNode::Inst(arguments), from, to)
    }

    /// Whether a guess passes for distributivity in a system that has none: `∀α. α` for the α of
    /// `(∀α. Int → α) ▷ Int → ∀α. α`, which is in no domain. It can still be written, as `[∀α. α]`.
    pub(super) fn mimics_distributivity(&mut self, guesses: &[Type], instance: Type) -> bool {
        !self.allows(fragment::Feature::Distributivity)
            && guesses.iter().any(|&guess| {
                matches!(self.view(guess), TypeNode::Forall(_, kind, body)
                    if self.build.store[body] == TypeNode::Bound(0)
                        && self.unbounded(kind) == Kind::STAR)
                    && guess != instance
                    && !self.is_in_a_domain(guess, instance)
            })
    }

    fn is_in_a_domain(&mut self, unknown: Type, whole: Type) -> bool {
        let store = &mut *self.build.store;
        let TypeNode::Variable(unknown) = store[unknown] else { return true };
        let (mut pending, mut seen) = (vec![whole], FxHashSet::default());
        while let Some(ty) = pending.pop() {
            let parts = match store.view(ty) {
                TypeNode::Function(_, domain, _) if store.close(domain, unknown) != domain => {
                    return true;
                }
                TypeNode::Function(_, _, result) => [result; 2],
                TypeNode::Product(left, right) | TypeNode::Sum(left, right) => [left, right],
                TypeNode::Variable(_) => continue,
                _ if store.close(ty, unknown) != ty => return true,
                _ => continue,
            };
            pending.extend(parts.into_iter().filter(|&part| seen.insert(part)));
        }
        false
    }
}
