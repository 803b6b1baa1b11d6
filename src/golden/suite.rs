//! Finding the manifests under some paths, and the expectations that belong to none.

use super::finding::{Finding, Verdict, shown};
use super::manifest::{self, Case, folder_of, has_extension, is_manifest};
use super::trial::Trial;
use crate::host::{Host, cannot};
use crate::paths::resolve;
use fthc_calculi::diagnostic::Diagnostic;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use unicode_normalization::UnicodeNormalization;
use walkdir::{DirEntry, WalkDir};

#[derive(Default)]
pub struct Suite {
    /// By path as given, then by file name, then as written.
    pub cases: Vec<Case>,
    /// What is wrong with the manifests. The cases of a wrong one do not run.
    pub failures: Vec<Verdict>,
    /// The folders that were searched and the manifests that were read, resolved.
    searched: Vec<PathBuf>,
    manifests: HashSet<PathBuf>,
    /// Files that are named like expectations.
    expectations: Vec<PathBuf>,
}

impl Suite {
    pub fn find(host: &mut Host, paths: &[PathBuf]) -> Result<Suite, Diagnostic> {
        let mut suite = Suite::default();
        for path in paths {
            if path.metadata().map_err(|error| cannot("read", path, &error))?.is_dir() {
                suite.searched.extend(resolve(path));
                for file in files(path, usize::MAX)? {
                    if is_manifest(&file) {
                        suite.add(host, &file);
                    } else if is_expectation(&file) {
                        suite.expectations.push(file);
                    }
                }
            } else {
                // A file that cannot be read is bad usage, and no failure of a check.
                host.read(Some(path))?;
                suite.add(host, path);
                let beside = files(folder_of(path), 1)?;
                suite.expectations.extend(beside.into_iter().filter(|it| is_expectation(it)));
            }
        }
        suite.refuse_duplicates();
        Ok(suite)
    }

    fn add(&mut self, host: &mut Host, path: &Path) {
        // A manifest that is a link runs from the link's folder, so it is one of its own.
        let folder = resolve(folder_of(path)).unwrap_or_default();
        if self.manifests.insert(folder.join(path.file_name().unwrap_or_default())) {
            match manifest::load(host, path) {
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
        self.cases.retain(|case| !wrong.contains(&case.manifest));
    }

    /// Whether a file at this resolved path is a manifest of this run, or would be one of the next.
    pub fn takes_for_manifest(&self, target: &Path) -> bool {
        self.manifests.contains(target)
            || is_manifest(target) && self.searched.iter().any(|it| target.starts_with(it))
    }

    /// The expectations with no case. While a manifest is wrong, there is no telling.
    pub fn orphans(&self, host: &mut Host, trials: &[Trial]) -> Vec<&Path> {
        if !self.failures.is_empty() {
            return Vec::new();
        }
        let written = trials.iter().flat_map(|trial| &trial.results).map(|it| identity(&it.path));
        let mut known: HashSet<_> = self.cases.iter().flat_map(claims).chain(written).collect();
        let expectations = self.expectations.iter().map(PathBuf::as_path);
        let mut orphans: Vec<_> = expectations.filter(|it| known.insert(identity(it))).collect();
        if orphans.is_empty() {
            return orphans;
        }
        // A manifest that was not asked for may have the case. Other YAML is no concern of ours.
        let roots: HashSet<_> = self.cases.iter().map(|case| case.project.root()).collect();
        let others = roots
            .into_iter()
            .flat_map(|root| walk(root, usize::MAX).into_iter().filter_entry(is_visible).flatten());
        let others = others.filter(|it| it.file_type().is_file() && is_manifest(it.path()));
        let cases = others.flat_map(|it| manifest::load(host, it.path()).unwrap_or_default());
        let claimed: HashSet<_> = cases.flat_map(|case| claims(&case)).collect();
        orphans.retain(|path| !claimed.contains(&identity(path)));
        orphans
    }

    /// Whether a file lies in a folder that was searched whole, and not beyond a link out of it.
    pub fn has_searched(&self, file: &Path) -> bool {
        resolve(folder_of(file))
            .is_some_and(|it| self.searched.iter().any(|top| it.starts_with(top)))
    }
}

/// What two spellings of one file's path have in common.
fn identity(path: &Path) -> Option<String> {
    Some(resolve(path)?.to_string_lossy().nfc().collect())
}

fn claims(case: &Case) -> [Option<String>; 2] {
    [identity(&case.output), identity(&case.errors)]
}

fn walk(folder: &Path, depth: usize) -> WalkDir {
    WalkDir::new(folder).min_depth(1).max_depth(depth).sort_by_file_name()
}

/// Unlike `.github/` and editors' locks.
fn is_visible(entry: &DirEntry) -> bool {
    !entry.file_name().as_encoded_bytes().starts_with(b".")
}

fn is_expectation(path: &Path) -> bool {
    has_extension(path, ["stdout", "stderr"]) && path.is_file()
}

/// The visible files under a folder, in order.
fn files(folder: &Path, depth: usize) -> Result<Vec<PathBuf>, Diagnostic> {
    let mut files = Vec::new();
    for entry in walk(folder, depth).follow_links(true).into_iter().filter_entry(is_visible) {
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
