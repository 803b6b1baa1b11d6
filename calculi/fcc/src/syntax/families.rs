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
pub struct Bodies {
    declared: FxHashMap<Family, Option<Type>>,
    /// The last family that was unrolled, and its body. One is often unrolled many times in a row.
    last: Option<[Type; 2]>,
}

impl Bodies {
    /// Says whether the family is new.
    pub fn declare(&mut self, Member { family, body }: Member) -> bool {
        let is_new = !self.is_declared(family);
        self.declared.entry(family).or_insert(body);
        is_new
    }

    pub fn is_declared(&self, family: Family) -> bool {
        self.declared.contains_key(&family)
    }

    pub fn of(&self, family: Family) -> Option<Type> {
        *self.declared.get(&family)?
    }

    /// What CoerUnfold gives: `τ[σ̄/ā]` for a family, and `τ[μα. τ/α]` for a μ.
    pub fn unroll(&mut self, store: &mut Store, recursive: Type) -> Option<Type> {
        let TypeNode::Family(family, arguments) = store.view(recursive) else {
            return store.unroll(recursive);
        };
        if self.last.is_none_or(|[last, _]| last != recursive) {
            let arguments = store.arguments(arguments);
            self.last = Some([recursive, store.open(self.of(family)?, &arguments)]);
        }
        self.last.map(|[_, body]| body)
    }
}
