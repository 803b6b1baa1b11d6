//! Changing expectations: the only part of a golden run that writes in the project.

use super::finding::shown;
use super::suite::Suite;
use super::trial::Trial;
use crate::host::{Host, cannot};
use fthc_calculi::diagnostic::Diagnostic;
use std::collections::HashSet;
use std::path::Path;

/// Makes the expectations of the cases without faults match. Returns a line for each change.
pub fn bless(host: &mut Host, trials: &mut [Trial]) -> Result<Vec<String>, Diagnostic> {
    let (mut files, mut stale, mut changes) = (Vec::new(), Vec::new(), Vec::new());
    let mut seen = HashSet::new();
    let blessed = trials.iter_mut().filter(|trial| trial.faults.is_empty());
    for result in blessed.flat_map(|trial| &mut trial.results) {
        if result.mismatch.take().is_none() || !seen.insert(&result.target) {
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
pub fn prune(suite: &Suite, orphans: &mut Vec<&Path>) -> Result<Vec<String>, Diagnostic> {
    orphans.extract_if(.., |path| suite.has_searched(path)).map(remove).collect()
}

fn remove(path: &Path) -> Result<String, Diagnostic> {
    std::fs::remove_file(path).map_err(|error| cannot("remove", path, &error))?;
    Ok(format!("removed {}", shown(path)))
}
