//! What every manifest of the project reads and expects, whether or not it is part of this run.

use super::case_run::CaseRun;
use super::finding::shown;
use super::manifest::{self, Case, folder_of, is_manifest};
use super::mentions::MentionReader;
use super::pattern::Pattern;
use super::suite::Suite;
use crate::system::paths::{Identity, as_spelled_on_disk, fold, resolve};
use crate::system::{encoding, read_file};
use kit::limits::FILE_SIZE;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

#[derive(Default)]
pub struct Census {
    /// The regular files of the projects that the run's cases belong to.
    pub files: Vec<PathBuf>,
    /// What must not be written, and why.
    inputs: Register,
    patterns: Vec<(Pattern, Rc<str>)>,
    /// Resolved: expectations, and the folders of `--out-dir` in the cases that did not run.
    outputs: HashSet<PathBuf>,
    /// The same, under their folded names.
    spellings: HashMap<String, Vec<PathBuf>>,
}

/// Files under all their names: through links, and in another case, as some systems would have it.
#[derive(Default)]
struct Register {
    by_identity: HashMap<Identity, Rc<str>>,
    by_name: HashMap<String, Rc<str>>,
}

impl Register {
    fn add(&mut self, path: &Path, reason: &Rc<str>) {
        let Some(path) = resolve(&as_spelled_on_disk(path)) else { return };
        self.by_name.entry(fold(&path)).or_insert_with(|| reason.clone());
        self.by_identity.entry(Identity::of(&path)).or_insert_with(|| reason.clone());
    }

    fn get(&self, target: &Path) -> Option<&Rc<str>> {
        self.by_identity.get(&Identity::of(target)).or_else(|| self.by_name.get(&fold(target)))
    }
}

impl Census {
    /// `grammar` is that of the cases' command lines.
    pub fn take(suite: &Suite, runs: &[CaseRun], grammar: clap::Command) -> Census {
        let files = suite.projects().iter().flat_map(|project| project.files()).collect();
        let mut census = Census { files, ..Census::default() };
        let mut reader = MentionReader::new(grammar);
        for run in runs {
            census.add_run(run);
        }
        let finished = runs.iter().filter(|run| !run.results.is_empty());
        let finished: HashSet<_> = finished.map(|it| (&it.case.manifest, &it.case.name)).collect();
        for case in suite.cases.iter().chain(&suite.set_aside) {
            let has_run = finished.contains(&(&case.manifest, &case.name));
            census.add_case(case, has_run, &mut reader);
        }
        let loaded = suite.cases.iter().chain(&suite.set_aside).map(|case| &case.manifest);
        let loaded: HashSet<_> = loaded.collect();
        for path in &suite.manifests {
            census.inputs.add(path, &"is a manifest".into());
            if !loaded.contains(path) {
                census.add_wrong_manifest(path, &text_of(path));
            }
        }
        let others = census.files.iter().filter(|it| is_manifest(it) && !suite.has_read(it));
        for path in others.cloned().collect::<Vec<_>>() {
            census.add_other(&path, &mut reader);
        }
        census
    }

    /// Why the file at this resolved path must not be written, as in "it is a manifest".
    pub fn objection(&self, target: &Path) -> Option<&str> {
        let matched = || self.patterns.iter().find(|(pattern, _)| pattern.would_match(target));
        self.inputs.get(target).or_else(|| matched().map(|(_, reason)| reason)).map(|it| &**it)
    }

    /// Whether some case expects the file at this resolved path.
    pub fn expects(&self, target: &Path) -> bool {
        let is_in_folder = || target.parent().is_some_and(|folder| self.outputs.contains(folder));
        self.outputs.contains(target) || !Suite::is_named_like_expectation(target) && is_in_folder()
    }

    /// The resolved expectations whose names differ from this one at most in case and accents.
    pub fn namesakes(&self, target: &Path) -> &[PathBuf] {
        self.spellings.get(&fold(target)).map_or(&[], Vec::as_slice)
    }

    fn add_output(&mut self, path: &Path) {
        if let Some(target) = resolve(&as_spelled_on_disk(path))
            && self.outputs.insert(target.clone())
        {
            self.spellings.entry(fold(&target)).or_default().push(target);
        }
    }

    fn add_run(&mut self, run: &CaseRun) {
        let reason = is_read_by(run.case);
        run.sources.iter().for_each(|path| self.inputs.add(path, &reason));
        run.results.iter().for_each(|result| self.add_output(&result.path));
    }

    fn add_case(&mut self, case: &Case, has_run: bool, reader: &mut MentionReader) {
        let (folder, reason) = (case.folder(), is_read_by(case));
        // Even a case that has run may have stopped before it got to its sources.
        let mentions = reader.read(&case.arguments);
        mentions.inputs.iter().for_each(|path| self.inputs.add(&folder.join(path), &reason));
        if !has_run {
            mentions.outputs.iter().for_each(|path| self.add_output(&folder.join(path)));
            [&case.output, &case.errors].into_iter().for_each(|path| self.add_output(path));
        }
        case.patterns.iter().for_each(|text| self.add_pattern(text, &case.manifest));
    }

    fn add_pattern(&mut self, text: &str, manifest: &Path) {
        let reason = || format!("matches the inputs `{text}` of {}", shown(manifest)).into();
        self.patterns.extend(Pattern::new(text, folder_of(manifest)).map(|it| (it, reason())));
    }

    /// A YAML file that was not asked for, which need not be a manifest at all.
    fn add_other(&mut self, path: &Path, reader: &mut MentionReader) {
        let text = text_of(path);
        let has_key = |key: &str| {
            text.split(key)
                .skip(1)
                .any(|rest| rest.trim_start_matches(['"', '\'', ' ']).starts_with(':'))
        };
        if !has_key("cases") || !has_key("args") {
            return;
        }
        let here = resolve(".".as_ref()).unwrap_or_default();
        let path = path.strip_prefix(here).unwrap_or(path);
        self.inputs.add(path, &"is a manifest".into());
        match manifest::load(path) {
            Ok(cases) => cases.iter().for_each(|case| self.add_case(case, false, reader)),
            Err(_) => self.add_wrong_manifest(path, &text),
        }
    }

    /// There is no telling what its cases read, so every word of it counts.
    fn add_wrong_manifest(&mut self, path: &Path, text: &str) {
        let reason = format!("may be read by a case of {}, which is wrong", shown(path)).into();
        let pieces = text.split([',', '[', ']', '{', '}', '\'', '"', ':', '\n']).map(str::trim);
        let words = pieces.flat_map(|piece| piece.split_whitespace().chain([piece]));
        for word in words.filter(|word| !word.is_empty()).collect::<BTreeSet<_>>() {
            let file = folder_of(path).join(word);
            if file.is_file() {
                self.inputs.add(&file, &reason);
            } else if word.contains('.') {
                self.add_pattern(word, path);
            }
        }
    }
}

fn is_read_by(case: &Case) -> Rc<str> {
    format!("is a source of the case `{}` at {}:{}", case.name, shown(&case.manifest), case.line)
        .into()
}

/// Nothing if it cannot be read. A manifest in a legacy code page still names its files.
fn text_of(path: &Path) -> String {
    let bytes = read_file(path, FILE_SIZE).unwrap_or_default();
    let lossy = String::from_utf8_lossy(&bytes).into_owned();
    encoding::decode("", bytes).map_or(lossy, |(text, _)| text)
}
