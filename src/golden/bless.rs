//! Changing expectations: the only part of a golden run that writes in the project.

use super::case_run::CaseRun;
use super::census::Census;
use super::finding::shown;
use super::suite::Suite;
use crate::system::paths::Identity;
use crate::system::{Host, cannot};
use kit::diagnostic::Diagnostic;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

/// Fails each case whose blessing would write or remove a manifest, or what any case reads.
pub fn refuse_damage(runs: &mut [CaseRun], census: &Census) {
    for run in runs {
        let outdated = run.results.iter().filter(|result| result.mismatch.is_some());
        let objections =
            outdated.filter_map(|it| Some((it.path.clone(), census.objection(&it.target)?)));
        for (path, reason) in objections.collect::<Vec<_>>() {
            run.refuse(&path, reason);
            run.would_damage = true;
        }
    }
}

/// Makes the expectations of the cases without faults match. Returns a line for each change.
pub fn bless(host: &mut Host, runs: &mut [CaseRun]) -> Result<Vec<String>, Diagnostic> {
    let (mut files, mut stale, mut changes) = (Vec::new(), Vec::new(), Vec::new());
    let mut seen = HashSet::new();
    let blessed = runs.iter_mut().filter(|run| run.faults.is_empty());
    for result in blessed.flat_map(|run| &mut run.results) {
        if result.mismatch.take().is_none() || !seen.insert(Identity::of(&result.target)) {
            continue;
        }
        if let Some(actual) = &result.actual {
            host.create_directory(result.target.parent().unwrap_or(&result.target))?;
            files.push((result.target.clone(), actual));
            changes.push(format!("wrote {}", shown(&result.path)));
        } else {
            stale.push(&result.path);
        }
    }
    host.write_files(&files)?;
    for path in stale {
        changes.push(remove(path)?);
    }
    Ok(changes)
}

/// Removes orphans, but keeps in the list those that a folder not searched may have a case for.
pub fn prune(suite: &Suite, orphans: &mut Vec<PathBuf>) -> Result<Vec<String>, Diagnostic> {
    orphans.extract_if(.., |path| suite.has_searched(path)).map(|path| remove(&path)).collect()
}

fn remove(path: &Path) -> Result<String, Diagnostic> {
    std::fs::remove_file(path).map_err(|error| cannot("remove", path, &error))?;
    Ok(format!("removed {}", shown(path)))
}
