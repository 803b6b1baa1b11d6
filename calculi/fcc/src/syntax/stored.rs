//! A tree together with the store that its types and names live in.

use super::Store;
use kit::calculus::Stage;
use kit::diagnostic::Diagnostic;
use std::sync::{Arc, Mutex, PoisonError};

/// The store that a program shares with its translations.
#[derive(Clone)]
pub struct SharedStore(Arc<Mutex<Store>>);

pub struct Stored<T> {
    pub stage: Stage,
    pub store: SharedStore,
    pub tree: Arc<T>,
}

impl SharedStore {
    pub fn new(store: Store) -> Self {
        SharedStore(Arc::new(Mutex::new(store)))
    }

    /// `work` must not ask for the same store again.
    pub fn with<R>(&self, work: impl FnOnce(&mut Store) -> R) -> R {
        // Whatever was cut short has only added to the store, which stays usable.
        work(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// The same, for one load, pass or check, within the limit on visits.
    pub fn metered<R>(&self, work: impl FnOnce(&mut Store) -> R) -> R {
        self.with(|store| store.metered(work))
    }

    /// A copy that grows on its own.
    pub fn fork(&self) -> SharedStore {
        SharedStore::new(self.with(|store| store.clone()))
    }
}

impl<T> Stored<T> {
    /// The same tree, in a copy of the store.
    pub fn fork(&self) -> Self {
        self.within(&self.store.fork())
    }

    /// The same tree, in a store that was forked from its own.
    pub fn within(&self, store: &SharedStore) -> Self {
        Stored { stage: self.stage, store: store.clone(), tree: self.tree.clone() }
    }

    /// What a pass makes of the tree, and the store that it made it in.
    pub fn translate<U>(
        &self,
        pass: impl FnOnce(&mut Store, &T) -> Result<U, Diagnostic>,
    ) -> Result<(SharedStore, U), Diagnostic> {
        let output = self.store.metered(|store| pass(store, &self.tree));
        self.store.with(|store| store.within_limits())?;
        Ok((self.store.clone(), output?))
    }
}
