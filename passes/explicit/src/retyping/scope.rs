//! Spellings for the binders of an image, so that none captures what it should not.

use kit::notation::subscripted;
use rustc_hash::{FxHashMap, FxHashSet};

/// The words that are in scope in one class of names.
#[derive(Default)]
pub struct Scope {
    taken: FxHashSet<String>,
    /// The last number that is in use after each stem.
    numbers: FxHashMap<String, usize>,
}

/// A word that is in scope until it is [given back](Scope::leave).
pub struct Entered {
    pub word: String,
    stem: String,
    number: usize,
}

impl Scope {
    /// The stem itself if that hides nothing, and otherwise the stem with a number.
    pub fn enter(&mut self, stem: &str) -> Entered {
        let stem = if stem == "_" { "x" } else { stem };
        let last = self.numbers.entry(stem.into()).or_default();
        let (number, mut word) = (*last, stem.to_string());
        while !self.taken.insert(word.clone()) {
            *last += 1;
            word = subscripted(stem, *last);
        }
        Entered { word, stem: stem.into(), number }
    }

    pub fn leave(&mut self, Entered { word, stem, number }: Entered) {
        self.taken.remove(&word);
        self.numbers.insert(stem, number);
    }

    /// Keeps every later binder off a word.
    pub fn reserve(&mut self, word: &str) {
        self.taken.insert(word.into());
    }
}
