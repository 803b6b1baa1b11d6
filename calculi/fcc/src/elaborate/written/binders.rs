//! The Σ of a written coercion.
//!
//! The variables that a coercion binds scope over the term that it coerces. So they are declared
//! first, and each rule then matches its own binders with them by position.

use super::*;
use crate::limits;
use JustificationForm as Form;
use std::rc::Rc;

/// What is remembered of written binders. Coercions nest, and so does any work that is done twice.
#[derive(Default)]
pub(in crate::elaborate) struct Binders {
    of: FxHashMap<Justification, Rc<[Binder]>>,
    /// By the `by` of a binder.
    proofs: FxHashMap<Justification, Inhabitation>,
    /// How many more nodes the derivations have as trees than in their arena.
    shared: usize,
}

struct Inhabitation {
    binding: Binding,
    size: usize,
    /// Whether a rule has taken it as a premise.
    is_used: bool,
}

impl Elaborator<'_> {
    /// Brings a coercion's Σ into scope.
    pub(super) fn declare_bindings(
        &mut self,
        by: Justification,
        scope: Option<Expression>,
    ) -> Elaborated<Vec<Binding>> {
        let binders = self.binders_of(by);
        self.declare_all(&binders, scope)
    }

    pub(super) fn binders_of(&mut self, by: Justification) -> Rc<[Binder]> {
        if let Some(known) = self.binders.of.get(&by) {
            return known.clone();
        }
        let binders = deep(|| match self.tree[by].form {
            Form::Gen(own) | Form::Drop(own) | Form::Prop(own, _) => self.tree.binders[own].into(),
            Form::Pi(own, ..) if own.len() > 1 => self.tree.binders[own][1..].into(),
            Form::Trans(first, second) => match [second, first].map(|it| self.binders_of(it)) {
                [only, empty] | [empty, only] if empty.is_empty() => only,
                both => both.concat().into(),
            },
            Form::Arrow(_, _, inner)
            | Form::Prod(inner, _)
            | Form::Sum(inner, _)
            | Form::Pi(.., inner) => self.binders_of(inner),
            _ => Rc::default(),
        });
        self.binders.of.insert(by, binders.clone());
        binders
    }

    /// Σ, with the kinds and proofs that this step writes for it.
    pub(super) fn rebind(
        &mut self,
        by: Justification,
        bindings: &[Binding],
    ) -> Elaborated<Vec<Binding>> {
        let binders = self.binders_of(by);
        self.binds(by, bindings.len(), binders.len())?;
        self.scoped(|this| {
            let rebind = |(binder, &binding): (&Binder, &Binding)| {
                let (name, kind) = this.binder_kind(binder)?;
                this.conclude(kind, binding.kind, binder.span)?;
                let own =
                    Binding { inhabited: this.premise_for(binder, binding, kind)?, ..binding };
                this.enter_binding(own);
                this.name_variable(own.variable, own.kind, name, binder.span);
                Ok(own)
            };
            binders.iter().zip(bindings).map(rebind).collect()
        })
    }

    /// Brings Σ into scope, under the names that `by` gives it.
    pub(super) fn enter_named(&mut self, by: Justification, bindings: &[Binding]) {
        let binders = if bindings.is_empty() { Rc::default() } else { self.binders_of(by) };
        for (binder, &binding) in binders.iter().zip(bindings) {
            let name = self.binder_name(binder);
            self.enter_binding(binding);
            self.name_variable(binding.variable, binding.kind, name, binder.span);
        }
    }

    pub(super) fn binds(&self, by: Justification, needed: usize, found: usize) -> Elaborated<()> {
        if needed == found {
            return Ok(());
        }
        Err(Diagnostic::error("this coercion binds the wrong number of type variables")
            .label(self.tree[by].span, format!("it binds {found}, where {needed} are needed"))
            .into())
    }

    /// The number of nodes so far, with a shared proof counted at each use.
    pub(in crate::elaborate) fn derivation_size(&self) -> usize {
        self.build.nodes.count() + self.binders.shared
    }

    /// Keeps the proof that a binder writes, which was begun at the size `before`.
    pub(in crate::elaborate) fn remember(
        &mut self,
        binder: &Binder,
        binding: Binding,
        before: usize,
    ) {
        if let Some(by) = binder.by {
            let size = self.derivation_size() - before;
            self.binders.proofs.insert(by, Inhabitation { binding, size, is_used: false });
        }
    }

    /// The proof of `∃κ` that a binder gives a rule. One that is written is elaborated only once.
    fn premise_for(&mut self, binder: &Binder, binding: Binding, kind: Kind) -> Elaborated<Proof> {
        let Some(by) = binder.by else { return self.inhabitation(binder, kind, None) };
        if self.binders.proofs.get(&by).is_none_or(|it| it.binding.variable != binding.variable) {
            let before = self.derivation_size();
            let inhabited = self.inhabitation(binder, kind, None)?;
            self.remember(binder, Binding { inhabited, ..binding }, before);
        }
        let known = self.binders.proofs.get_mut(&by).ok_or_else(Failure::cascade)?;
        // A `pi` that leaves Σ to its body needs the body's proof as a premise of its own too.
        self.binders.shared += if known.is_used { known.size } else { 0 };
        known.is_used = true;
        if self.binders.shared <= limits::NODES {
            return Ok(known.binding.inhabited);
        }
        let message = format!("this derivation has more than {} nodes", limits::NODES);
        Err(Diagnostic::limit(message).at(binder.span).note("prove this once, as a lemma").into())
    }
}
