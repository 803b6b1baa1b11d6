//! The folder that a manifest's cases may write in.

use crate::system::paths::resolve;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use walkdir::{DirEntry, WalkDir};

/// What version control keeps at the top of a checkout.
const MARKERS: [&str; 5] = [".git", ".hg", ".jj", ".svn", "_darcs"];

/// What marks a folder of things that can be made again, such as Cargo's `target`.
const CACHE: &str = "CACHEDIR.TAG";

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Project {
    root: PathBuf,
}

impl Project {
    /// The checkout that holds a folder. Outside any: the parent of the `golden` folder that holds
    /// it, or else the current directory if that holds it, or else the folder itself.
    pub fn holding(folder: &Path) -> Project {
        let folder = resolve(folder).unwrap_or_else(|| folder.to_path_buf());
        let is_checkout = |path: &&Path| MARKERS.iter().any(|marker| path.join(marker).exists());
        let current = resolve(".".as_ref()).filter(|current| folder.starts_with(current));
        let root = (folder.ancestors().find(is_checkout))
            .or_else(|| folder.ancestors().find(|path| path.ends_with("golden"))?.parent())
            .or(current.as_deref());
        Project { root: root.unwrap_or(&folder).to_path_buf() }
    }

    /// Its regular files, and its links to such.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> + use<> {
        let walk = WalkDir::new(&self.root).sort_by_file_name().into_iter();
        let is_cache = |it: &DirEntry| it.file_type().is_dir() && it.path().join(CACHE).exists();
        let entries = walk.filter_entry(move |it| !is_marker(it.file_name()) && !is_cache(it));
        let entries = entries.flatten();
        let files = entries.filter(|it| it.file_type().is_file() || it.path().is_file());
        files.map(|entry| entry.into_path())
    }

    /// Where a write to this path would land, or why it is refused.
    pub fn admit(&self, path: &Path) -> Result<PathBuf, &'static str> {
        let target = resolve(path).ok_or("is a loop of links")?;
        let inside = target.strip_prefix(&self.root).or(Err("is outside the project"))?;
        if inside.iter().any(is_marker) {
            return Err("belongs to version control");
        }
        if target.metadata().is_ok_and(|it| !it.is_file()) {
            return Err("is not a regular file");
        }
        Ok(target)
    }
}

fn is_marker(name: &OsStr) -> bool {
    MARKERS.iter().any(|marker| name.eq_ignore_ascii_case(marker))
}
