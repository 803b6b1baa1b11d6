//! Finding the manifests under some paths, and the expectations that belong to none.

use super::finding::{Finding, Verdict, shown};
use super::manifest::{self, Case, folder_of, has_extension, is_manifest};
use super::project::resolve;
use super::trial::Trial;
use crate::host::{Host, cannot};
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
    /// Cases that were not asked for, but keep their expectations beside some that were.
    neighbours: Vec<Case>,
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
                suite.add(host, path);
                suite.add_neighbours(host, folder_of(path))?;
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

    /// An expectation beside a manifest is known to be an orphan only if all the others there load.
    fn add_neighbours(&mut self, host: &mut Host, folder: &Path) -> Result<(), Diagnostic> {
        let files = files(folder, 1)?;
        let manifests = files.iter().filter(|file| is_manifest(file));
        if let Ok(cases) =
            manifests.map(|it| manifest::load(host, it)).collect::<Result<Vec<_>, _>>()
        {
            self.neighbours.extend(cases.into_iter().flatten());
            self.expectations.extend(files.into_iter().filter(|file| is_expectation(file)));
        }
        Ok(())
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
    pub fn orphans(&self, trials: &[Trial]) -> Vec<&Path> {
        if !self.failures.is_empty() {
            return Vec::new();
        }
        let key = |path: &Path| Some(resolve(path)?.to_string_lossy().nfc().collect::<String>());
        let named =
            self.cases.iter().chain(&self.neighbours).flat_map(|it| [&it.output, &it.errors]);
        let written = trials.iter().flat_map(|trial| &trial.results).map(|result| &result.path);
        let mut known: HashSet<_> = named.chain(written).map(|path| key(path)).collect();
        self.expectations.iter().map(PathBuf::as_path).filter(|it| known.insert(key(it))).collect()
    }

    /// Whether a file lies in a folder that was searched whole, and not beyond a link out of it.
    pub fn has_searched(&self, file: &Path) -> bool {
        resolve(folder_of(file))
            .is_some_and(|it| self.searched.iter().any(|top| it.starts_with(top)))
    }
}

fn is_expectation(path: &Path) -> bool {
    has_extension(path, ["stdout", "stderr"]) && path.is_file()
}

/// The files under a folder, in order, but for hidden ones such as `.github/` and editors' locks.
fn files(folder: &Path, depth: usize) -> Result<Vec<PathBuf>, Diagnostic> {
    let is_visible = |it: &DirEntry| !it.file_name().as_encoded_bytes().starts_with(b".");
    let walk = WalkDir::new(folder).min_depth(1).max_depth(depth).follow_links(true);
    let mut files = Vec::new();
    for entry in walk.sort_by_file_name().into_iter().filter_entry(is_visible) {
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
