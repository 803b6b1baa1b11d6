//! The declarations that a paper has made so far at one stage.
//!
//! As in the repl, a scope is only a list of texts, which each use reads afresh with its own. A
//! quotation reads just those that it needs, so a long paper costs no more for each than a short one.
//! A declaration that a later one hides is left out where it can be, so that a name means one thing.

use crate::commands::arguments::Reading;
use crate::system::FileId;
use kit::reformat::Entry;
use kit::source::Source;
use std::collections::{BTreeSet, HashMap, HashSet};

/// Some entries of a scope, by position.
pub type Positions = BTreeSet<usize>;

#[derive(Default)]
pub struct Scope {
    pub files: Vec<FileId>,
    pub reading: Reading,
    entries: Vec<(FileId, Entry)>,
    /// The positions of the entries that declare each name.
    declarers: HashMap<String, Vec<usize>>,
    /// Those that everything after them needs.
    implicit: Vec<usize>,
    /// Those that are hidden, or may rest on one that is.
    stale: Positions,
    /// Whether some file could not be taken apart.
    is_opaque: bool,
}

impl Scope {
    pub fn add(&mut self, file: FileId, outline: Option<Vec<Entry>>) {
        self.files.push(file);
        self.is_opaque |= outline.is_none();
        for entry in outline.into_iter().flatten() {
            let position = self.entries.len();
            let hidden = self.hidden_by(std::slice::from_ref(&entry));
            self.stale.extend(self.rests_on(&entry, position, &hidden).then_some(position));
            self.stale.extend(hidden);
            for name in entry.declares.iter().flatten() {
                self.declarers.entry(name.clone()).or_default().push(position);
            }
            self.implicit.extend(entry.declares.is_none().then_some(position));
            self.entries.push((file, entry));
        }
    }

    /// Each name, once for each time that it is declared.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().flat_map(|(_, entry)| entry.declares.iter().flatten()).map(|it| &**it)
    }

    /// Whether some name would be declared twice, in the whole scope and then some more entries.
    pub fn has_namesakes(&self, later: &[Entry]) -> bool {
        !self.stale.is_empty() || !self.hidden_by(later).is_empty()
    }

    /// The entries that are in force for some later ones, or just those that they need. Nothing, if
    /// that cannot be told, or if they need one that is hidden.
    pub fn in_force(&self, later: &[Entry], is_whole: bool) -> Option<Positions> {
        let (hidden, end) = (self.hidden_by(later), self.entries.len());
        let mut newer = HashSet::new();
        let is_entangled = later.iter().any(|entry| {
            let rests = self.stale_words(entry, end, &hidden).any(|word| !newer.contains(word));
            newer.extend(entry.declares.iter().flatten());
            rests
        });
        if self.is_opaque || is_entangled {
            return None;
        }
        let is_live = |it: &usize| !self.stale.contains(it) && !hidden.contains(it);
        if is_whole {
            return Some((0..end).filter(is_live).collect());
        }
        let mut needed: Positions = self.implicit.iter().copied().filter(is_live).collect();
        let mut pending = Vec::from_iter(needed.iter().map(|&it| &self.entries[it].1).chain(later));
        let mut met = HashSet::new();
        while let Some(entry) = pending.pop() {
            let words = entry.mentions.iter().filter(|&word| met.insert(word));
            let declarers = words.filter_map(|word| self.declarer(word, end)).filter(is_live);
            pending.extend(declarers.filter(|&it| needed.insert(it)).map(|it| &self.entries[it].1));
        }
        Some(needed)
    }

    /// The texts of some entries, or else of the whole scope.
    pub fn sources<'t>(
        &self,
        positions: Option<&Positions>,
        text_of: impl Fn(FileId) -> Source<'t>,
    ) -> Vec<Source<'t>> {
        let Some(positions) = positions else {
            return self.files.iter().map(|&file| text_of(file)).collect();
        };
        let sources = positions.iter().map(|&position| {
            let (file, Entry { span, .. }) = self.entries[position];
            let whole = text_of(file);
            // Only the last declaration of an imported file may be left out for being its `main`.
            let is_imported =
                whole.is_imported && span.end == whole.offset + whole.text.len() as u32;
            Source { text: whole.at(span), offset: span.start, is_imported, ..whole }
        });
        sources.collect()
    }

    /// The entry that a word stands for, just before some position.
    fn declarer(&self, word: &str, position: usize) -> Option<usize> {
        let all = self.declarers.get(word)?;
        all[..all.partition_point(|&it| it < position)].last().copied()
    }

    /// The entries that later ones would make stale.
    fn hidden_by(&self, later: &[Entry]) -> Positions {
        let (names, end) =
            (later.iter().flat_map(|it| it.declares.iter().flatten()), self.entries.len());
        let mut hidden: Positions = names.filter_map(|name| self.declarer(name, end)).collect();
        for position in hidden.first().map_or(end, |first| first + 1)..end {
            if self.rests_on(&self.entries[position].1, position, &hidden) {
                hidden.insert(position);
            }
        }
        hidden
    }

    fn rests_on(&self, entry: &Entry, position: usize, hidden: &Positions) -> bool {
        self.stale_words(entry, position, hidden).next().is_some()
    }

    /// The words by which an entry may mean a stale or a hidden one.
    fn stale_words<'e>(
        &self,
        entry: &'e Entry,
        position: usize,
        hidden: &Positions,
    ) -> impl Iterator<Item = &'e String> {
        let own: HashSet<&String> = entry.declares.iter().flatten().collect();
        // In a datatype and under `rec`, its names mean itself. Elsewhere only the first mention does.
        let recurs = own.len() > 1 || entry.mentions.get(1).is_some_and(|word| word == "rec");
        let mut itself = HashSet::new();
        let others = entry
            .mentions
            .iter()
            .filter(move |&it| !(own.contains(it) && (recurs || itself.insert(it))));
        let is_stale = |it| self.stale.contains(&it) || hidden.contains(&it);
        others.filter(move |word| self.declarer(word, position).is_some_and(is_stale))
    }
}
