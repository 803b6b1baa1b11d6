//! Running one case, and comparing its results with its expectations.

use super::finding::{Finding, Verdict, shown};
use super::manifest::Case;
use super::suite::Suite;
use crate::encoding;
use crate::host::{self, Captured};
use crate::paths::resolve;
use std::collections::HashMap;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

/// A case that has run.
pub struct Trial<'s> {
    pub case: &'s Case,
    /// What blessing cannot put right. A case that has any is not blessed.
    pub faults: Vec<Finding>,
    pub results: Vec<Comparison>,
}

/// One thing that a case wrote, beside what was expected.
pub struct Comparison {
    pub path: PathBuf,
    /// The path, resolved and known to be inside the project.
    pub target: PathBuf,
    /// Nothing if there should be no such file.
    pub actual: Option<String>,
    pub mismatch: Option<Finding>,
}

impl<'s> Trial<'s> {
    pub fn run(case: &'s Case, suite: &Suite) -> Trial<'s> {
        let Captured { exit, output, errors, effects } =
            host::capture(case.folder(), &case.arguments, None);
        let mut trial = Trial { case, faults: Vec::new(), results: Vec::new() };
        if let Some(refusal) = effects.refusal {
            trial.faults.push(Finding::new(refusal));
            return trial;
        }
        if exit != case.exit {
            let summary = format!("the exit code is {exit}, not {}", case.exit);
            trial.faults.push(Finding::new(summary).with(&errors));
            return trial;
        }
        let read: Vec<_> = effects.read.iter().filter_map(|path| resolve(path)).collect();
        let streams = [
            (case.output.clone(), Some(output)),
            (case.errors.clone(), Some(errors).filter(|text| !text.is_empty())),
        ];
        let files = effects.written.into_iter().map(|(path, text)| (path, Some(text)));
        for (path, actual) in streams.into_iter().chain(files) {
            let compared = case.project.admit(&path).and_then(|target| {
                if read.contains(&target) {
                    return Err("is a source of the case");
                } else if suite.takes_for_manifest(&target) {
                    return Err("would be read as a manifest");
                }
                let mismatch = compare(&path, actual.as_deref())?;
                Ok(Comparison { path: path.clone(), target, actual, mismatch })
            });
            match compared {
                Ok(comparison) => trial.results.push(comparison),
                Err(reason) => {
                    let summary = format!("{} cannot be an expectation: it {reason}", shown(&path));
                    trial.faults.push(Finding::new(summary));
                }
            }
        }
        trial
    }

    pub fn verdict(&self) -> Verdict {
        let mismatches = self.results.iter().filter_map(|result| result.mismatch.as_ref());
        self.case.verdict(self.faults.iter().chain(mismatches).cloned().collect())
    }

    /// Whether blessing would change a file.
    pub fn is_outdated(&self) -> bool {
        self.faults.is_empty() && self.results.iter().any(|result| result.mismatch.is_some())
    }
}

fn compare(path: &Path, actual: Option<&str>) -> Result<Option<Finding>, &'static str> {
    let name = shown(path);
    let expected = match host::read_file(path, fthc_calculi::limits::OUTPUT) {
        Ok(bytes) => encoding::decode(&name, bytes),
        Err(error) if error.kind() == ErrorKind::NotFound => {
            let missing = Finding::new(format!("the expectation {name} is missing"));
            return Ok(actual.map(|actual| missing.with(actual)));
        }
        Err(_) => return Err("cannot be read"),
    };
    let actual = encoding::normalize(actual.unwrap_or_default().to_string());
    Ok(match expected {
        Ok((expected, _)) if expected == actual => None,
        Ok((expected, _)) => Some(Finding::difference(path, &expected, &actual)),
        Err(diagnostic) => Some(Finding::new(diagnostic.message)),
    })
}

/// Cases may share an expectation, but none of them is right unless they agree on it.
pub fn refuse_conflicts(trials: &mut [Trial]) {
    let mut writers: HashMap<&Path, Vec<(usize, &Comparison)>> = HashMap::new();
    for (position, trial) in trials.iter().enumerate() {
        for result in &trial.results {
            writers.entry(&result.target).or_default().push((position, result));
        }
    }
    let mut faults = Vec::new();
    for group in writers.values() {
        let (first, model) = group[0];
        if let Some(&(other, _)) = group.iter().find(|(_, result)| result.actual != model.actual) {
            let [first, other] = [first, other].map(|position| &trials[position].case.name);
            let summary = format!("`{first}` and `{other}` disagree on {}", shown(&model.path));
            faults.extend(group.iter().map(|&(position, _)| (position, summary.clone())));
        }
    }
    faults.sort();
    faults.dedup();
    for (position, summary) in faults {
        trials[position].faults.push(Finding::new(summary));
    }
}
