//! Recursive families: `type T ā ≅ τ`, which CoerFold and CoerUnfold relate to its body.

use super::store::{Family, Store};
use super::types::*;
use rustc_hash::FxHashMap;

/// One family of a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Member {
    pub family: Family,
    /// Under a binder for each parameter. An abstract family has none.
    pub body: Option<Type>,
}

/// The bodies of the families that a program has declared so far.
#[derive(Default)]
pub struct Bodies(FxHashMap<Family, Option<Type>>);

impl Bodies {
    /// Says whether the family is new.
    pub fn declare(&mut self, Member { family, body }: Member) -> bool {
        let is_new = !self.is_declared(family);
        self.0.entry(family).or_insert(body);
        is_new
    }

    pub fn is_declared(&self, family: Family) -> bool {
        self.0.contains_key(&family)
    }

    pub fn of(&self, family: Family) -> Option<Type> {
        *self.0.get(&family)?
    }

    /// What CoerUnfold gives: `τ[σ̄/ā]` for a family, and `τ[μα. τ/α]` for a μ.
    pub fn unroll(&self, store: &mut Store, recursive: Type) -> Option<Type> {
        let TypeNode::Family(family, arguments) = store.view(recursive) else {
            return store.unroll(recursive);
        };
        let arguments = store.arguments(arguments);
        Some(store.open(self.of(family)?, &arguments))
    }
}
