//! Interned names. They matter to printing alone: variables are told apart by identity.

use crate::arena::push;
use crate::diagnostic::Diagnostic;
use rustc_hash::FxHashMap;
use std::sync::Arc;
use unicode_ident::{is_xid_continue, is_xid_start};

handles! {
    /// The spelling that a binder would like.
    Name;
}

impl Name {
    pub const WILDCARD: Name = Name(0);
    /// What messages call a type that is not known yet.
    pub const UNKNOWN: Name = Name(1);
}

/// The table of names.
#[derive(Clone, Debug)]
pub struct Names {
    words: Vec<Arc<str>>,
    lookup: FxHashMap<Arc<str>, Name>,
    components: FxHashMap<Name, Box<[Name]>>,
}

impl Names {
    pub fn intern(&mut self, word: &str) -> Name {
        if let Some(name) = self.find(word) {
            return name;
        }
        let word: Arc<str> = word.into();
        let name = Name(push(&mut self.words, word.clone()));
        self.lookup.insert(word, name);
        name
    }

    pub fn find(&self, word: &str) -> Option<Name> {
        self.lookup.get(word).copied()
    }

    /// The name whose [`Name::index`] this is.
    pub fn nth(&self, index: usize) -> Name {
        Name(index.min(self.words.len() - 1) as u32)
    }

    /// The name of a variable that is known by its components, as in `∀(a b | P)`.
    pub fn tuple(&mut self, components: &[Name]) -> Name {
        let words: Vec<&str> = components.iter().map(|&name| &self[name]).collect();
        let name = self.intern(&words.join(" "));
        if components.len() > 1 {
            self.components.insert(name, components.into());
        }
        name
    }

    /// The components of a name made by [`Names::tuple`].
    pub fn components(&self, name: Name) -> Option<&[Name]> {
        self.components.get(&name).map(|components| &**components)
    }
}

impl Default for Names {
    fn default() -> Self {
        let mut names =
            Names { words: Vec::new(), lookup: Default::default(), components: Default::default() };
        names.intern("_");
        names.intern("?");
        names
    }
}

indexed!(Names { Name => words: str, });

pub fn starts_name(character: char) -> bool {
    character == '_' || (is_xid_start(character) && !is_greek_symbol(character))
}

pub fn continues_name(character: char) -> bool {
    matches!(character, '\'' | '₀'..='₉')
        || (is_xid_continue(character) && !is_greek_symbol(character) && !is_invisible(character))
}

/// Adds to the error of an unknown word the known one that is most like it.
pub fn nearest<'a>(
    error: Diagnostic,
    word: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Diagnostic {
    let folded = |word: &str| word.chars().take(100).collect::<String>().to_lowercase();
    let is_prefix = word.ends_with('*');
    let word = folded(word).replace('*', "");
    let distance = |other: &&str| {
        let length = if is_prefix { word.chars().count() } else { usize::MAX };
        let other: String = folded(other).chars().take(length).collect();
        (strsim::osa_distance(&word, &other), word.chars().next() != other.chars().next())
    };
    match known.into_iter().min_by_key(distance) {
        Some(other) => error.note(format!("the nearest is `{other}`")),
        None => error,
    }
}

/// Unicode lets these into names, where they would make two that look alike differ.
fn is_invisible(character: char) -> bool {
    matches!(character, '\u{34F}' | '\u{200C}' | '\u{200D}' | '\u{FE00}'..='\u{FE0F}')
}

fn is_greek_symbol(character: char) -> bool {
    matches!(character, 'λ' | 'Λ' | 'δ' | 'π' | 'μ' | 'Π')
}
