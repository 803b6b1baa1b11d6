//! The declarations that a paper has made so far at one stage.
//!
//! As in the repl, a scope is only a list of texts, which each use reads afresh with its own. A
//! quotation reads just those that it needs, so a long paper costs no more for each than a short one.

use crate::commands::arguments::Reading;
use crate::system::FileId;
use kit::reformat::Entry;
use kit::source::Source;
use std::collections::{BTreeSet, HashMap, HashSet};

#[derive(Default)]
pub struct Scope {
    pub files: Vec<FileId>,
    pub reading: Reading,
    entries: Vec<(FileId, Entry)>,
    /// The positions of the entries that declare each name.
    declarers: HashMap<String, Vec<usize>>,
    /// Those that everything after them needs.
    implicit: Vec<usize>,
    /// Whether some file could not be taken apart.
    is_opaque: bool,
}

impl Scope {
    pub fn add(&mut self, file: FileId, outline: Option<Vec<Entry>>) {
        self.files.push(file);
        self.is_opaque |= outline.is_none();
        for entry in outline.into_iter().flatten() {
            let position = self.entries.len();
            for name in entry.declares.iter().flatten() {
                self.declarers.entry(name.clone()).or_default().push(position);
            }
            self.implicit.extend(entry.declares.is_none().then_some(position));
            self.entries.push((file, entry));
        }
    }

    /// The declarations that some later ones need, in order, if that can be told.
    pub fn needed_by<'t>(
        &self,
        later: &[Entry],
        text_of: impl Fn(FileId) -> Source<'t>,
    ) -> Option<Vec<Source<'t>>> {
        if self.is_opaque {
            return None;
        }
        let (mut needed, mut met) = (BTreeSet::from_iter(&self.implicit), HashSet::new());
        let mut pending =
            Vec::from_iter(needed.iter().map(|&&it| &self.entries[it].1).chain(later));
        while let Some(entry) = pending.pop() {
            let words = entry.mentions.iter().filter(|&word| met.insert(word));
            let declarers = words.filter_map(|word| self.declarers.get(word)).flatten();
            pending
                .extend(declarers.filter(|&it| needed.insert(it)).map(|&it| &self.entries[it].1));
        }
        let sources = needed.into_iter().map(|&position| {
            let (file, Entry { span, .. }) = self.entries[position];
            let whole = text_of(file);
            // Only the last declaration of an imported file may be left out for being its `main`.
            let is_imported =
                whole.is_imported && span.end == whole.offset + whole.text.len() as u32;
            Source { text: whole.at(span), offset: span.start, is_imported, ..whole }
        });
        Some(sources.collect())
    }
}
