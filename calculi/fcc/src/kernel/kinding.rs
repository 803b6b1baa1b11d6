//! Well-formedness, skeletons, and the judgments `Γ ⊢ τ : κ` and `Γ ⊢ ∃Σ`.

use super::context::Prefix;
use super::{Kernel, Verdict, Violation, require};
use crate::syntax::*;
use kit::arena::slot;
use kit::deep;
use rustc_hash::FxHashMap;

/// What is already known to be well-formed, so that a shared part is checked once.
///
/// Remembering is sound because well-formedness reads no fact, hypothesis or coinductive
/// assumption, so neither `hide` nor a variable's being bound again at another kind can change it.
/// Besides the part itself and the stage, it depends on three things:
///
/// - Its free variables are in scope. Their skeletons are fixed in the store, and an entry is used
///   only while Γ starts with the very variables that it `needs`.
/// - The skeletons of the binders that its loose indices point to, which `under` determines.
/// - Its abbreviations and families are declared. They stay so, as do the abstract types that they
///   mention, and which parameters are rigid is settled before a group is first looked at.
///
/// Failures are not remembered.
#[derive(Default)]
pub(super) struct Formed {
    types: Vec<Option<Known>>,
    kinds: Vec<Option<Known>>,
    propositions: Vec<Option<Known>>,
    /// The skeleton of each declared abbreviation's body.
    abbreviations: FxHashMap<Abbreviation, Kind>,
    /// The binders inside the part being checked.
    binders: Vec<Binder>,
    visits: u32,
    occurrences: Occurrences,
}

#[derive(Clone, Copy)]
struct Binder {
    skeleton: Kind,
    /// A number for this visit to it.
    visit: u32,
    /// How many binders of skeleton `⋆` end with it.
    stars: u32,
}

#[derive(Clone, Copy)]
struct Known {
    /// Of a type or a kind; `⋆` for a proposition.
    skeleton: Kind,
    needs: Prefix,
    loose: u32,
    /// What [`Formed::under`] gave.
    under: u32,
}

impl Formed {
    /// A number that determines the skeletons of so many of the innermost binders: 0 if they are
    /// all `⋆`, and otherwise the visit to the last.
    fn under(&self, loose: u32) -> Option<u32> {
        match self.binders.last() {
            _ if loose == 0 => Some(0),
            last => last.map(|binder| if loose <= binder.stars { 0 } else { binder.visit }),
        }
    }

    fn entry(&mut self, part: Part) -> &mut Option<Known> {
        match part {
            Part::Type(ty) => slot(&mut self.types, ty.index()),
            Part::Kind(kind) => slot(&mut self.kinds, kind.index()),
            Part::Proposition(proposition) => slot(&mut self.propositions, proposition.index()),
        }
    }
}

impl Kernel<'_> {
    /// `Γ ⊢ τ : ⋆`.
    pub(super) fn has_kind_star(&mut self, ty: Type) -> Verdict {
        require(self.well_formed(ty)? == Kind::STAR, Violation::IllKinded)
    }

    /// `Γ ⊢ τ : κ`, for a well-formed κ.
    pub(super) fn has_kind(&mut self, Kinded { ty, facts }: Kinded, kind: Kind) -> Verdict {
        require(self.well_formed(ty)? == self.store.skeleton(kind), Violation::IllKinded)?;
        let needed = self.store.facts(kind, ty);
        self.proves_inductively(facts, needed)
    }

    /// `Γ ⊢ ∃κ`.
    pub(super) fn inhabited(&mut self, kind: Kind, proof: Proof) -> Verdict {
        let needed = self.store.proposition(PropositionNode::Exists(kind));
        self.proves_inductively(proof, needed)
    }

    /// Extends Γ with `α : κ`.
    pub(super) fn bind_type(&mut self, variable: TypeVariable, kind: Kind) -> Verdict {
        require(self.well_formed(kind)? == self.store[variable].skeleton, Violation::IllKinded)?;
        self.context.bind_type(variable, kind)
    }

    /// Extends Γ with Σ, for a premise of a coercion. No `hide` can occur there, so what the
    /// variables rest on does not matter.
    pub(super) fn bind_all(&mut self, bindings: &[Binding]) -> Verdict {
        bindings.iter().try_for_each(|binding| self.bind_type(binding.variable, binding.kind))
    }

    /// Checks `Γ ⊢ ∃Σ` and extends Γ with Σ, noting what each variable rests on.
    pub(super) fn bind_inhabited(&mut self, bindings: &[Binding]) -> Verdict {
        for &Binding { variable, kind, inhabited } in bindings {
            let enclosing = self.context.open_support();
            let verdict = self.inhabited(kind, inhabited);
            let support = self.context.close_support(enclosing);
            verdict.and_then(|()| self.bind_type(variable, kind))?;
            self.context.rest(variable, support);
        }
        Ok(())
    }

    pub(super) fn declare_abbreviation(&mut self, abbreviation: Abbreviation) -> Verdict {
        let Definition { parameters, body, .. } = self.store[abbreviation].clone();
        let skeleton = parameters
            .iter()
            .try_for_each(|&(_, kind)| {
                require(self.store.skeleton(kind) == kind, Violation::IllKinded)?;
                self.enter_binder(kind);
                Ok(())
            })
            .and_then(|()| self.well_formed(body));
        self.formed.binders.clear();
        self.formed.abbreviations.insert(abbreviation, skeleton?);
        Ok(())
    }

    /// A group is well-founded if its names occur only guarded. [`Occurrence`] says why.
    pub(super) fn declare_families(&mut self, group: &[Member]) -> Verdict {
        // With a second body, unfolding and folding would coerce each body to the other.
        let new = group.iter().filter(|&&member| self.families.declare(member)).count();
        require(new == group.len(), Violation::Rebound)?;
        self.formed.occurrences.enter_group(self.store, group);
        for &Member { family, body } in group {
            let Some(body) = body else { continue };
            (0..self.store[family].parameters.len()).for_each(|_| self.enter_binder(Kind::STAR));
            let verdict = self.has_kind_star(body);
            self.formed.binders.clear();
            verdict?;
            let occurrence = self.formed.occurrences.of_group(self.store, body);
            require(occurrence <= Occurrence::Guarded, Violation::IllFounded)?;
        }
        Ok(())
    }

    /// Checks that a part is well-formed in Γ, and returns its skeleton.
    pub(super) fn well_formed(&mut self, part: impl Into<Part>) -> Verdict<Kind> {
        self.form(part.into(), &mut Prefix::default())
    }

    /// As `well_formed`, and lengthens `needs` to cover the part's free variables.
    #[inline]
    fn form(&mut self, part: Part, needs: &mut Prefix) -> Verdict<Kind> {
        let known = self.remembered(part).map_or_else(|| self.form_anew(part), Ok)?;
        *needs = known.needs.max(*needs);
        Ok(known.skeleton)
    }

    /// What was found before, if it still holds here.
    #[inline]
    fn remembered(&mut self, part: Part) -> Option<Known> {
        (*self.formed.entry(part)).filter(|&Known { needs, loose, under, .. }| {
            self.context.starts_with(needs) && self.formed.under(loose) == Some(under)
        })
    }

    fn form_anew(&mut self, part: Part) -> Verdict<Known> {
        let summary @ Summary { loose, features, .. } = self.store.summary(part);
        require(features.is_subset(self.stage.features()), Violation::Foreign)?;
        if !summary.is_small() {
            require(self.store.may_visit(), Violation::Exhausted)?;
            self.form_tails(part)?;
        }
        let under = self.formed.under(loose).ok_or(Violation::Unbound)?;
        let mut needs = Prefix::default();
        let skeleton = deep(|| match part {
            Part::Type(ty) => self.form_type(ty, &mut needs),
            Part::Kind(kind) => self.form_kind(kind, &mut needs),
            Part::Proposition(proposition) => self.form_proposition(proposition, &mut needs),
        })?;
        Ok(*self.formed.entry(part).insert(Known { skeleton, needs, loose, under }))
    }

    /// Remembers each tail of a long `τ₁ → τ₂ → …`, the shortest first. This is only for speed:
    /// recursion would find the same, on a stack too large for the processor's cache.
    #[cold]
    fn form_tails(&mut self, part: Part) -> Verdict {
        use TypeNode::{Function, Product, Sum};
        let Part::Type(whole) = part else { return Ok(()) };
        let mut tails = Vec::new();
        while let Function(_, _, tail) | Product(_, tail) | Sum(_, tail) =
            self.store[*tails.last().unwrap_or(&whole)]
            && self.remembered(tail.into()).is_none()
        {
            tails.push(tail);
        }
        tails.into_iter().rev().try_for_each(|tail| self.well_formed(tail).map(drop))
    }

    fn form_type(&mut self, ty: Type, needs: &mut Prefix) -> Verdict<Kind> {
        match self.store[ty] {
            TypeNode::Constant(Constant::Unknown) => Err(Violation::Omitted.into()),
            TypeNode::Constant(Constant::Nil) => Ok(Kind::ONE),
            TypeNode::Constant(_) => Ok(Kind::STAR),
            TypeNode::Variable(variable) => {
                *needs = self.context.prefix(variable)?;
                Ok(self.store[variable].skeleton)
            }
            TypeNode::Bound(index) => {
                let binder = self.formed.binders.iter().nth_back(index as usize);
                Ok(binder.ok_or(Violation::Unbound)?.skeleton)
            }
            TypeNode::Function(_, left, right)
            | TypeNode::Product(left, right)
            | TypeNode::Sum(left, right) => self.form_stars(left, right, needs),
            TypeNode::Forall(_, kind, body) | TypeNode::Pi(_, kind, body) => {
                self.form_binder(kind, body.into(), needs)
            }
            TypeNode::Mu(_, body) => {
                let well_founded = self.formed.occurrences.is_well_founded(self.store, body);
                require(well_founded, Violation::IllFounded)?;
                self.form_binder(Kind::STAR, body.into(), needs)
            }
            TypeNode::Witness(proposition) => self.form(proposition.into(), needs),
            TypeNode::Pair(left, right) => self.form_product(left.into(), right.into(), needs),
            TypeNode::Project(side, pair) => {
                let skeleton = self.form(pair.into(), needs)?;
                match self.store[skeleton] {
                    KindNode::Product(left, right) => Ok(side.pick(left, right)),
                    _ => Err(Violation::IllKinded.into()),
                }
            }
            TypeNode::Named(abbreviation, arguments) => {
                let result = self.formed.abbreviations.get(&abbreviation).copied();
                let needed = self.store.parameter_skeletons(abbreviation);
                require(self.form(arguments.into(), needs)? == needed, Violation::IllKinded)?;
                let complete = self.store.arguments(arguments).len();
                require(complete == self.store[abbreviation].parameters.len(), Violation::Shape)?;
                Ok(result.ok_or(Violation::Unbound)?)
            }
            TypeNode::Family(family, mut list) => {
                require(self.families.is_declared(family), Violation::Unbound)?;
                for _ in 0..self.store[family].parameters.len() {
                    let TypeNode::Pair(argument, rest) = self.store[list] else {
                        return Err(Violation::Shape.into());
                    };
                    let skeleton = self.form(argument.into(), needs)?;
                    require(skeleton == Kind::STAR, Violation::IllKinded)?;
                    list = rest;
                }
                require(list == Type::NIL, Violation::Shape).and(Ok(Kind::STAR))
            }
        }
    }

    fn form_kind(&mut self, kind: Kind, needs: &mut Prefix) -> Verdict<Kind> {
        match self.store[kind] {
            KindNode::Star | KindNode::One => Ok(kind),
            KindNode::Product(left, right) => self.form_product(left.into(), right.into(), needs),
            KindNode::Refine(_, base, fact) => {
                self.form_binder(base, fact.into(), needs)?;
                self.form(base.into(), needs)
            }
        }
    }

    fn form_proposition(&mut self, whole: Proposition, needs: &mut Prefix) -> Verdict<Kind> {
        match self.store[whole] {
            PropositionNode::True => Ok(Kind::STAR),
            PropositionNode::And(left, right) => self.form_stars(left, right, needs),
            PropositionNode::Forall(_, kind, body) => self.form_binder(kind, body.into(), needs),
            PropositionNode::Exists(kind) => self.form(kind.into(), needs).and(Ok(Kind::STAR)),
            PropositionNode::Coerces { binders, from, to } => {
                (0..binders).try_fold(from, |ty, _| match self.store[ty] {
                    TypeNode::Forall(_, _, body) => Ok(body),
                    _ => Err(Violation::Shape),
                })?;
                self.form_stars(from, to, needs)
            }
        }
    }

    fn form_stars<S: Into<Part>>(
        &mut self,
        left: S,
        right: S,
        needs: &mut Prefix,
    ) -> Verdict<Kind> {
        let skeletons = [self.form(left.into(), needs)?, self.form(right.into(), needs)?];
        require(skeletons == [Kind::STAR; 2], Violation::IllKinded).and(Ok(Kind::STAR))
    }

    fn form_product(&mut self, left: Part, right: Part, needs: &mut Prefix) -> Verdict<Kind> {
        let node = KindNode::Product(self.form(left, needs)?, self.form(right, needs)?);
        Ok(self.store.kind(node))
    }

    fn form_binder(&mut self, kind: Kind, body: Part, needs: &mut Prefix) -> Verdict<Kind> {
        let skeleton = self.form(kind.into(), needs)?;
        self.enter_binder(skeleton);
        let body = self.form(body, needs);
        self.formed.binders.pop();
        require(body? == Kind::STAR, Violation::IllKinded).and(Ok(Kind::STAR))
    }

    fn enter_binder(&mut self, skeleton: Kind) {
        let Formed { binders, visits, .. } = &mut self.formed;
        *visits += 1;
        let before = binders.last().map_or(0, |binder| binder.stars);
        let stars = if skeleton == Kind::STAR { before + 1 } else { 0 };
        binders.push(Binder { skeleton, visit: *visits, stars });
    }
}
