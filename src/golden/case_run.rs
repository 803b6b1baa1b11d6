//! The results of one case, compared with its expectations.

use super::finding::{Finding, Verdict, shown};
use super::manifest::Case;
use super::suite::Suite;
use crate::report::without_trailing_spaces;
use crate::system::paths::{Identity, as_spelled_on_disk, resolve};
use crate::system::{self, Captured, encoding};
use std::collections::HashMap;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

/// A case that has run.
pub struct CaseRun<'s> {
    pub case: &'s Case,
    /// What blessing cannot put right. A case that has any is not blessed.
    pub faults: Vec<Finding>,
    /// Whether one of them is that it would write over a source or a manifest.
    pub would_damage: bool,
    pub results: Vec<Comparison>,
    /// The files that it read.
    pub sources: Vec<PathBuf>,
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

#[derive(Clone, Copy, PartialEq)]
enum Exactness {
    Exact,
    /// For diagnostics, whose lines once ended in spaces, and whose files editors tidy.
    ButForTrailingSpace,
}

impl<'s> CaseRun<'s> {
    /// Compares what the case's command line gave with what is expected of it.
    pub fn new(case: &'s Case, suite: &Suite, captured: Captured) -> CaseRun<'s> {
        let Captured { exit, output, errors, effects } = captured;
        let mut run = CaseRun {
            case,
            faults: Vec::new(),
            would_damage: false,
            results: Vec::new(),
            sources: effects.read,
        };
        if let Some(refusal) = effects.refusal {
            run.faults.push(Finding::new(refusal));
            return run;
        }
        if exit != case.exit {
            let summary = format!("the exit code is {exit}, not {}", case.exit);
            run.faults.push(Finding::new(summary).with(&errors));
            run.faults.extend(case.advice.iter().map(|it| Finding::new(format!("hint: {it}"))));
            return run;
        }
        let errors = Some(errors).filter(|text| !text.is_empty());
        run.expect(suite, case.output.clone(), Some(output), Exactness::Exact);
        run.expect(suite, case.errors.clone(), errors, Exactness::ButForTrailingSpace);
        for (path, text) in effects.written {
            run.expect(suite, path, Some(text), Exactness::Exact);
        }
        run
    }

    fn expect(&mut self, suite: &Suite, path: PathBuf, actual: Option<String>, how: Exactness) {
        let target = match self.case.project.admit(&as_spelled_on_disk(&path)) {
            Ok(target) => target,
            Err(reason) => return self.refuse(&path, reason),
        };
        let is_source = self.sources.iter().any(|it| resolve(it).as_ref() == Some(&target));
        if is_source || suite.takes_for_manifest(&target) {
            self.would_damage = true;
            let reason =
                if is_source { "is a source of the case" } else { "would be read as a manifest" };
            return self.refuse(&path, reason);
        }
        match compare(&path, actual.as_deref(), how) {
            Ok(mismatch) => self.results.push(Comparison { path, target, actual, mismatch }),
            Err(reason) => self.refuse(&path, reason),
        }
    }

    /// Fails the case because of one of its files, for a reason such as "is a manifest".
    pub fn refuse(&mut self, path: &Path, reason: &str) {
        let summary = format!("{} cannot be an expectation: it {reason}", shown(path));
        self.faults.push(Finding::new(summary));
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

fn compare(
    path: &Path,
    actual: Option<&str>,
    how: Exactness,
) -> Result<Option<Finding>, &'static str> {
    let name = shown(path);
    let expected = match system::read_file(path, kit::limits::OUTPUT) {
        Ok(bytes) => encoding::decode(&name, bytes),
        Err(error) if error.kind() == ErrorKind::NotFound => {
            let missing = Finding::new(format!("the expectation {name} is missing"));
            return Ok(actual.map(|actual| missing.with(actual)));
        }
        Err(_) => return Err("cannot be read"),
    };
    let actual = encoding::normalize(actual.unwrap_or_default().to_string());
    let tidy = |text: &str| without_trailing_spaces(text.trim_end());
    let is_lenient = how == Exactness::ButForTrailingSpace;
    Ok(match expected {
        Ok((expected, _)) if is_lenient && tidy(&expected) == tidy(&actual) => None,
        Ok((expected, _)) if expected == actual => None,
        Ok((expected, _)) => Some(Finding::difference(path, &expected, &actual)),
        Err(diagnostic) => Some(Finding::new(diagnostic.message)),
    })
}

/// Cases may share an expectation, but none of them is right unless they agree on it.
pub fn refuse_conflicts(runs: &mut [CaseRun]) {
    let mut writers: HashMap<Identity, Vec<(usize, &Comparison)>> = HashMap::new();
    for (position, run) in runs.iter().enumerate() {
        for result in &run.results {
            writers.entry(Identity::of(&result.target)).or_default().push((position, result));
        }
    }
    let mut faults = Vec::new();
    for group in writers.values() {
        let (first, model) = group[0];
        if let Some(&(other, _)) = group.iter().find(|(_, result)| result.actual != model.actual) {
            let [first, other] = [first, other].map(|position| &runs[position].case.name);
            let summary = format!("`{first}` and `{other}` disagree on {}", shown(&model.path));
            faults.extend(group.iter().map(|&(position, _)| (position, summary.clone())));
        }
    }
    faults.sort();
    faults.dedup();
    for (position, summary) in faults {
        runs[position].faults.push(Finding::new(summary));
    }
}
