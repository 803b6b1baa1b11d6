//! Finding the manifests under some paths, and the expectations beside them.

use super::finding::{Finding, Verdict, shown};
use super::manifest::{self, Case, folder_of, has_extension, is_manifest};
use super::pattern::is_visible;
use super::project::Project;
use crate::system::paths::{fold, resolve};
use crate::system::{Host, cannot};
use kit::diagnostic::Diagnostic;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};
use walkdir::WalkDir;

#[derive(Default)]
pub struct Suite {
    /// By path as given, then by file name, then as written.
    pub cases: Vec<Case>,
    /// What is wrong with the manifests. The cases of a wrong one do not run.
    pub failures: Vec<Verdict>,
    /// The cases that do not run because their manifest has a duplicate name.
    pub set_aside: Vec<Case>,
    /// The manifests that were read, right or wrong.
    pub manifests: Vec<PathBuf>,
    /// Files that are named like expectations.
    pub expectations: Vec<PathBuf>,
    /// The folders that were searched and the manifests that were read, resolved.
    searched: Vec<PathBuf>,
    read: HashSet<PathBuf>,
}

impl Suite {
    pub fn find(host: &mut Host, paths: &[PathBuf]) -> Result<Suite, Diagnostic> {
        let mut suite = Suite::default();
        for path in paths {
            if path.metadata().map_err(|error| cannot("read", path, &error))?.is_dir() {
                suite.searched.extend(resolve(path));
                for file in files(path, usize::MAX)? {
                    if is_manifest(&file) {
                        suite.add(&file);
                    } else if is_expectation(&file) {
                        suite.expectations.push(file);
                    }
                }
            } else {
                // A file that cannot be read is bad usage, and no failure of a check.
                host.read(Some(path))?;
                suite.add(path);
                let beside = files(folder_of(path), 1)?;
                suite.expectations.extend(beside.into_iter().filter(|it| is_expectation(it)));
            }
        }
        suite.refuse_duplicates();
        Ok(suite)
    }

    fn add(&mut self, path: &Path) {
        // A manifest that is a link runs from the link's folder, so it is one of its own.
        let folder = resolve(folder_of(path)).unwrap_or_default();
        if self.read.insert(folder.join(path.file_name().unwrap_or_default())) {
            self.manifests.push(path.to_path_buf());
            match manifest::load(path) {
                Ok(cases) => self.cases.extend(cases),
                Err(failures) => self.failures.extend(failures),
            }
        }
    }

    /// Names differ within a folder, and by more than case, which some file systems ignore.
    fn refuse_duplicates(&mut self) {
        let (mut first, mut wrong) = (HashMap::new(), HashSet::new());
        for case in &self.cases {
            let key = (resolve(case.folder()), case.name.to_lowercase());
            let earlier: &Case = first.entry(key).or_insert(case);
            if !std::ptr::eq(earlier, case) {
                let (name, file, line) = (&earlier.name, shown(&earlier.manifest), earlier.line);
                let message =
                    format!("duplicate name: `{name}` is already a case at {file}:{line}");
                self.failures.push(case.verdict(vec![Finding::new(message)]));
                wrong.extend([case.manifest.clone(), earlier.manifest.clone()]);
            }
        }
        self.set_aside = self.cases.extract_if(.., |case| wrong.contains(&case.manifest)).collect();
    }

    /// Whether a file at this resolved path is a manifest of this run, or would be one of the next.
    pub fn takes_for_manifest(&self, target: &Path) -> bool {
        let is_under = |folder: &PathBuf| Path::new(&fold(target)).starts_with(fold(folder));
        self.has_read(target) || is_manifest(target) && self.searched.iter().any(is_under)
    }

    pub fn has_read(&self, target: &Path) -> bool {
        self.read.contains(target)
    }

    /// The projects that hold its manifests.
    pub fn projects(&self) -> BTreeSet<Project> {
        self.manifests.iter().map(|path| Project::holding(folder_of(path))).collect()
    }

    pub fn is_named_like_expectation(path: &Path) -> bool {
        has_extension(path, ["stdout", "stderr"])
    }

    /// Whether a file lies in a folder that was searched whole, and not beyond a link out of it.
    pub fn has_searched(&self, file: &Path) -> bool {
        resolve(folder_of(file))
            .is_some_and(|it| self.searched.iter().any(|top| it.starts_with(top)))
    }
}

fn is_expectation(path: &Path) -> bool {
    Suite::is_named_like_expectation(path) && path.is_file()
}

/// The visible files under a folder, in order.
fn files(folder: &Path, depth: usize) -> Result<Vec<PathBuf>, Diagnostic> {
    let mut files = Vec::new();
    let walk = WalkDir::new(folder).min_depth(1).max_depth(depth).sort_by_file_name();
    for entry in walk.follow_links(true).into_iter().filter_entry(is_visible) {
        match entry {
            Ok(entry) if entry.file_type().is_dir() => {}
            Ok(entry) => files.push(entry.into_path()),
            Err(error) => match (error.path().unwrap_or(folder), error.io_error()) {
                // A broken link is an error only if it is read.
                (path, Some(_)) if path.is_symlink() && !path.exists() => {
                    let name = path.file_name().unwrap_or_default().as_encoded_bytes();
                    files.extend((!name.starts_with(b".")).then(|| path.to_path_buf()));
                }
                (path, Some(error)) => return Err(cannot("read", path, error)),
                // A link to a folder that is being searched already.
                (_, None) => {}
            },
        }
    }
    Ok(files)
}
