//! Patterns of files. On every system they ignore case, and their wildcards skip what is hidden.

use super::finding::shown;
use crate::system::paths::{fold, resolve};
use glob::MatchOptions;
use std::collections::BTreeSet;
use std::io;
use std::path::{Component, Path, PathBuf};
use unicode_normalization::UnicodeNormalization;
use walkdir::{DirEntry, WalkDir};

const OPTIONS: MatchOptions = MatchOptions {
    case_sensitive: true,
    require_literal_separator: true,
    require_literal_leading_dot: true,
};

pub fn is_pattern(text: &str) -> bool {
    text.contains(['*', '?', '['])
}

/// Unlike `.github/` and editors' locks.
pub fn is_visible(entry: &DirEntry) -> bool {
    !entry.file_name().as_encoded_bytes().starts_with(b".")
}

/// The files that a pattern matches, from a folder, in order of code points. Or why there are none.
pub fn matching(pattern: &str, folder: &Path) -> Result<BTreeSet<String>, String> {
    let malformed = |error: glob::PatternError| format!("is malformed: {}", error.msg);
    let folder = std::path::absolute(folder).or(Err("has no folder"))?;
    let mut paths = BTreeSet::from([folder.clone()]);
    for part in Path::new(pattern).components() {
        let Component::Normal(name) = part else {
            paths = paths.iter().map(|path| path.join(part)).collect();
            continue;
        };
        let wanted = glob::Pattern::new(&fold(name)).map_err(malformed)?;
        let mut found = BTreeSet::new();
        for path in paths.iter().filter(|path| path.is_dir()) {
            let more = match name.to_str() {
                // The folders under one that was found are there already.
                Some("**") if found.contains(path) => continue,
                Some("**") => folders_under(path),
                _ => entries(path, &name.to_string_lossy(), &wanted),
            };
            found.extend(more.or(Err("leads to a folder that cannot be read"))?);
        }
        paths = found;
    }
    let files = paths.iter().filter(|path| !path.is_dir() && path.symlink_metadata().is_ok());
    let name = |path: &PathBuf| shown(path.strip_prefix(&folder).unwrap_or(path)).nfc().collect();
    let files: BTreeSet<String> = files.map(name).collect();
    if files.is_empty() { Err("matches no file".into()) } else { Ok(files) }
}

fn folders_under(top: &Path) -> io::Result<Vec<PathBuf>> {
    let is_wanted = |it: &DirEntry| it.depth() == 0 || is_visible(it) && it.file_type().is_dir();
    let mut folders = Vec::new();
    for entry in WalkDir::new(top).follow_links(true).into_iter().filter_entry(is_wanted) {
        match entry {
            Ok(entry) => folders.push(entry.into_path()),
            // A link that is broken, or that leads back up.
            Err(error) if error.path().is_some_and(Path::is_symlink) => {}
            Err(error) => return Err(error.into()),
        }
    }
    Ok(folders)
}

/// A name with no wildcard stands for its own spelling alone, if the folder has that.
fn entries(folder: &Path, name: &str, wanted: &glob::Pattern) -> io::Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    let listing = match folder.read_dir() {
        Err(_) if !is_pattern(name) => return Ok(vec![folder.join(name)]),
        listing => listing?,
    };
    for entry in listing {
        let entry = entry?;
        if !is_pattern(name) && entry.file_name() == name {
            return Ok(vec![entry.path()]);
        } else if wanted.matches_with(&fold(entry.file_name()), OPTIONS) {
            found.push(entry.path());
        }
    }
    Ok(found)
}

/// A pattern, for asking about files that may not exist yet.
pub struct Pattern(glob::Pattern);

impl Pattern {
    pub fn new(pattern: &str, folder: &Path) -> Option<Pattern> {
        let parts: Vec<_> = Path::new(pattern).iter().collect();
        let (plain, wild) = parts.split_at(parts.iter().position(|it| is_pattern(&fold(it)))?);
        let base = resolve(&folder.join(PathBuf::from_iter(plain)))?;
        let base = PathBuf::from(glob::Pattern::escape(&base.to_string_lossy()));
        glob::Pattern::new(&fold(base.join(PathBuf::from_iter(wild)))).ok().map(Pattern)
    }

    /// Whether it would match a file at this resolved path.
    pub fn would_match(&self, target: &Path) -> bool {
        self.0.matches_with(&fold(target), OPTIONS)
    }
}
