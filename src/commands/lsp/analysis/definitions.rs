//! The definitions that buffers need: which, and each compiled once for as long as it stays the same.

use super::Analysis;
use crate::commands::lsp::limits;
use crate::system::definitions::is_definition;
use crate::system::{Host, Outcome, Sources, encoding};
use kit::source::Spanned;
use manager::Registry;
use registry::defined::{limits::DEFINITION_SIZE, survey};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use unicode_normalization::UnicodeNormalization;

#[derive(Default)]
pub struct Definitions {
    /// For each list of files, the registry that has them and all the texts that went into it.
    known: HashMap<Vec<PathBuf>, (Rc<Registry>, Sources)>,
    /// How many bytes have been compiled.
    compiled: usize,
}

impl Definitions {
    pub fn is_spent(&self) -> bool {
        self.compiled >= limits::COMPILED
    }
}

impl Analysis<'_, '_> {
    /// Extends the registry with these, after those of the command line.
    pub(super) fn define(&mut self, named: Vec<Spanned<PathBuf>>) -> Outcome<()> {
        let given = self
            .setup
            .calculi
            .iter()
            .map(|it| Spanned { form: it.clone(), span: Default::default() });
        let all = Vec::from_iter(given.chain(named));
        if all.is_empty() {
            return Ok(());
        }
        let key = Vec::from_iter(all.iter().map(|it| it.form.clone()));
        if let Some((registry, sources)) = self.definitions.known.get(&key)
            && sources.files().all(|file| {
                let text = file.path.as_deref().and_then(|path| text_of(self.host, path));
                text.is_some_and(|it| it == file.text || it.nfc().eq(file.text.chars()))
            })
        {
            (self.extended, self.sources) = (Some(registry.clone()), self.sources.among(sources));
            return Ok(());
        }
        let defined = self.sources.define(self.host, self.base, &all, &self.setup.settings);
        let sources = self.sources.cleared();
        // A short one may extend a long one that ships.
        self.definitions.compiled +=
            sources.files().map(|it| it.text.len().max(4 << 10)).sum::<usize>();
        let registry = self.extended.insert(Rc::new(defined?));
        self.definitions.known.insert(key, (registry.clone(), sources));
        Ok(())
    }

    /// The definition in the buffer's folder whose programs have its extension.
    pub(super) fn definition_beside(&mut self) -> Option<PathBuf> {
        let extension = self.path.extension()?.to_str()?;
        let mut beside = neighbours(self.path.parent()?, is_definition).into_iter();
        beside.find(|path| {
            let text = text_of(self.host, path).filter(|it| it.len() <= DEFINITION_SIZE);
            text.is_some_and(|it| {
                survey::identity(&it).is_some_and(|it| it[1].eq_ignore_ascii_case(extension))
            })
        })
    }
}

/// That of its buffer, if it has one. A pipe is never opened.
pub fn text_of(host: &mut Host, path: &Path) -> Option<String> {
    let bytes = host.is_file(path).then(|| host.read(Some(path)))?.ok()?;
    let lossy = |_| encoding::normalize(String::from_utf8_lossy(&bytes).into_owned());
    Some(encoding::decode("", bytes.clone()).map_or_else(lossy, |it| it.0))
}

/// Some files of a folder, in order.
pub fn neighbours(folder: &Path, is_wanted: fn(&Path) -> bool) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let mut paths = Vec::from_iter(entries.map(|it| it.path()).filter(|it| is_wanted(it)));
    paths.sort();
    paths.truncate(limits::NEIGHBOURS);
    paths
}
