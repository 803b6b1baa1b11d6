//! Files that a case once guarded, and that none does now.

use super::case_run::{CaseRun, Comparison};
use super::census::Census;
use super::difference::words;
use super::finding::shown;
use super::suite::Suite;
use crate::system::paths::{Identity, resolve};
use crate::system::{self, encoding};
use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};
use unicode_normalization::UnicodeNormalization;

/// A larger file is not taken for an old figure.
const FIGURE_BYTES: usize = 16 << 20;

/// For how many new figures an old one is looked for that is only like them.
const LIKENESSES: usize = 20;

#[derive(Default)]
pub struct Leftovers {
    /// The files named like expectations that have no case.
    pub orphans: Vec<PathBuf>,
    pub warnings: Vec<String>,
}

impl Leftovers {
    /// While a manifest is wrong, there is no telling.
    pub fn find<'c>(
        suite: &Suite,
        runs: &[CaseRun],
        wants_orphans: bool,
        census: &impl Fn() -> &'c Census,
    ) -> Self {
        let mut leftovers = Leftovers::default();
        if suite.failures.is_empty() {
            let results = runs.iter().flat_map(|run| &run.results);
            let guarded = results.map(|result| result.target.as_path()).collect();
            if wants_orphans {
                leftovers.find_orphans(suite, &guarded, census);
            }
            leftovers.find_old_figures(runs, &guarded, census);
        }
        leftovers
    }

    fn find_orphans<'c>(
        &mut self,
        suite: &Suite,
        guarded: &HashSet<&Path>,
        census: &impl Fn() -> &'c Census,
    ) {
        let files = suite.expectations.iter().filter_map(|path| Some((path, resolve(path)?)));
        let (mut listed, mut files) = (HashSet::new(), files.collect::<Vec<_>>());
        files.retain(|(_, target)| listed.insert(target.clone()));
        for (path, target) in files {
            if guarded.contains(&*target) || !is_unused(census(), &target) {
                continue;
            }
            // Where names ignore case, a file answers to a name that its folder does not list.
            let is_same = |name: &&PathBuf| {
                Identity::of(name) == Identity::of(path) || name.exists() && !listed.contains(*name)
            };
            match census().namesakes(&target).iter().find(is_same) {
                Some(name) if spelling(name) == spelling(&target) => {}
                Some(name) => self.warnings.push(format!(
                    "{} is expected as {}: rename it, or systems that heed case will not find it",
                    shown(path),
                    spelling(name)
                )),
                None => self.orphans.push(path.clone()),
            }
        }
    }

    /// Nothing records what `stdout` or `-o` used to say, so an old figure is known by its text.
    /// It is looked for beside the figures, and in the whole project when an expectation is new.
    fn find_old_figures<'c>(
        &mut self,
        runs: &[CaseRun],
        guarded: &HashSet<&Path>,
        census: &impl Fn() -> &'c Census,
    ) {
        let mut figures: Vec<Figure> = runs.iter().flat_map(Figure::all_of).collect();
        figures.sort_by_key(|figure| !figure.is_new);
        let by_text: HashMap<_, _> = figures.iter().rev().map(|it| (it.text, it)).collect();
        let lengths: HashSet<_> = figures.iter().flat_map(Figure::lengths).collect();
        let new = figures.iter().filter(|it| it.is_new && it.is_named()).take(LIKENESSES);
        let new: Vec<_> = new.map(|figure| (figure, phrases(figure.text))).collect();

        let folders = figures.iter().filter_map(|figure| figure.result.target.parent());
        let folders: HashSet<_> = folders.collect();
        let beside = folders.iter().flat_map(|folder| folder.read_dir().into_iter().flatten());
        let mut files: BTreeSet<_> = beside.flatten().map(|entry| entry.path()).collect();
        if figures.iter().any(|figure| figure.is_new) {
            files.extend(census().files.iter().cloned());
        }
        let here = resolve(".".as_ref()).unwrap_or_default();
        for file in files.iter().filter(|it| !guarded.contains(it.as_path())) {
            let Some(length) = length_of_figure(file) else { continue };
            let peers = new.iter().filter(|(figure, _)| figure.may_have_been(file, length));
            let peers: Vec<_> = peers.collect();
            let is_worth_reading = lengths.contains(&length) || !peers.is_empty();
            let Some(text) = is_worth_reading.then(|| text_of(file)).flatten() else { continue };
            let is_near = |it: &&Figure| it.is_new || it.result.target.parent() == file.parent();
            let alike = || {
                let old = phrases(&text);
                let found = peers.iter().find(|(_, new)| are_alike(&old, new));
                let typeset = || peers.iter().find(|(it, _)| is_latex(it.text) && is_latex(&text));
                found.or_else(typeset).map(|(figure, _)| *figure)
            };
            if let Some(figure) = by_text.get(text.as_str()).copied().filter(is_near).or_else(alike)
                && is_unused(census(), file)
            {
                self.warnings.push(format!(
                    "no case guards {}, which may be where `{}` wrote before {}: \
                     remove it, or give it a case",
                    shown(file.strip_prefix(&here).unwrap_or(file)),
                    figure.case,
                    shown(&figure.result.path)
                ));
            }
        }
    }
}

fn spelling(file: &Path) -> String {
    file.file_name().unwrap_or_default().to_string_lossy().nfc().collect()
}

fn is_unused(census: &Census, target: &Path) -> bool {
    !census.expects(target) && census.objection(target).is_none()
}

/// An expectation that may once have been kept elsewhere.
struct Figure<'t> {
    case: &'t str,
    result: &'t Comparison,
    text: &'t str,
    is_new: bool,
}

impl<'t> Figure<'t> {
    fn all_of(run: &'t CaseRun) -> impl Iterator<Item = Figure<'t>> {
        let figures = run.results.iter().filter_map(|result| {
            let text = result.actual.as_deref().filter(|text| !text.is_empty())?;
            let is_new = result.mismatch.is_some() && !result.target.exists();
            Some(Figure { case: &run.case.name, result, text, is_new })
        });
        figures.filter(|it| it.text.len() <= FIGURE_BYTES && (it.is_new || it.is_named()))
    }

    /// Whether the manifest chose its name.
    fn is_named(&self) -> bool {
        !Suite::is_named_like_expectation(&self.result.path)
    }

    /// Its size on disk, with either kind of line end.
    fn lengths(&self) -> [usize; 2] {
        [self.text.len(), self.text.len() + self.text.matches('\n').count()]
    }

    fn may_have_been(&self, file: &Path, length: usize) -> bool {
        let is_near_in_size = (self.text.len() / 2..=self.text.len() * 2).contains(&length);
        file.extension() == self.result.target.extension()
            && (is_near_in_size || is_latex(self.text))
    }
}

/// Nothing for a link, or for what is reported as an orphan if it has no case.
fn length_of_figure(file: &Path) -> Option<usize> {
    let metadata = file.symlink_metadata().ok().filter(|it| it.is_file())?;
    (!Suite::is_named_like_expectation(file)).then_some(metadata.len() as usize)
}

fn text_of(file: &Path) -> Option<String> {
    Some(encoding::decode("", system::read_file(file, 2 * FIGURE_BYTES).ok()?).ok()?.0)
}

/// Whether a text starts as fthc's fragments of LaTeX do.
fn is_latex(text: &str) -> bool {
    text.starts_with("\\begin{fthc") || text.starts_with("\\fthc")
}

/// Each three words in a row, and how often they occur.
fn phrases(text: &str) -> HashMap<String, usize> {
    let mut counts = HashMap::new();
    words(text).windows(3).for_each(|it| *counts.entry(it.concat()).or_insert(0) += 1);
    counts
}

/// Whether two texts have two thirds of their phrases in common.
fn are_alike(old: &HashMap<String, usize>, new: &HashMap<String, usize>) -> bool {
    let shared = old.iter().filter_map(|(phrase, count)| Some(count.min(new.get(phrase)?)));
    3 * shared.sum::<usize>() > old.values().chain(new.values()).sum()
}
