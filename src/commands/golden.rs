//! `fthc golden`.

use super::defining::Defining;
use super::{Session, capture, grammar};
use crate::golden::{self, Case, CaseRun, Census, Finding, Leftovers, Suite, Verdict};
use crate::report::neutralize;
use crate::system::paths::resolve;
use crate::system::{Exit, Host, Outcome};
use codespan_reporting::term::termcolor::{Buffer, Color, ColorSpec, WriteColor};
use indicatif::{ProgressBar, ProgressStyle};
use kit::diagnostic::{Cause, Diagnostic};
use rayon::prelude::*;
use std::cell::OnceCell;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

const WARNINGS_SHOWN: usize = 20;

#[derive(clap::Args, Debug)]
pub struct Arguments {
    /// Manifests, or folders to search for *.yaml and *.yml
    #[arg(value_name = "PATH", default_value = "golden")]
    paths: Vec<PathBuf>,

    /// Rewrite the expectations that are missing or differ
    #[arg(long)]
    bless: bool,

    /// With --bless, remove the expectations that have no case, if all else passes
    #[arg(long, requires = "bless", conflicts_with_all = ["filter", "shard"])]
    prune: bool,

    /// Run only the cases whose name contains this text; repeat it for several
    #[arg(long, value_name = "TEXT")]
    filter: Vec<String>,

    /// Run only the I-th of N equal shares of the cases, counting from 1
    #[arg(long, value_name = "I/N", value_parser = Shard::parse)]
    shard: Option<Shard>,

    /// Also write the results to this file, as JUnit XML; `-` is standard output
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug)]
struct Shard {
    /// From 0.
    position: usize,
    count: usize,
}

pub fn run(arguments: &Arguments, defining: &Defining, session: &mut Session) -> Outcome {
    let Session { ref mut host, registry, isolation, .. } = *session;
    let definitions = defining.words(&host.directory);
    host.outside_cases("run golden checks")?;
    let mut suite = Suite::find(host, &arguments.paths)?;
    let mut runs = run_cases(&arguments.select(&suite.cases), |case| {
        let (folder, words) = (case.folder(), &[&definitions[..], &case.arguments].concat());
        let apart = isolation.and_then(|run_apart| run_apart(folder, words));
        CaseRun::new(case, &suite, apart.unwrap_or_else(|| capture(registry, folder, words, None)))
    });
    golden::refuse_conflicts(&mut runs);

    // All that could be refused is looked at before anything is written. The census walks the whole
    // project, so it waits until there is a file to ask about.
    let taken = OnceCell::new();
    let census = || taken.get_or_init(|| Census::take(&suite, &runs, grammar(registry)));
    arguments.admit_junit(host, &suite, &census)?;
    let Leftovers { mut orphans, mut warnings } =
        Leftovers::find(&suite, &runs, arguments.looks_for_orphans(), &census);
    if runs.iter().any(CaseRun::is_outdated) {
        let census =
            taken.into_inner().unwrap_or_else(|| Census::take(&suite, &runs, grammar(registry)));
        golden::refuse_damage(&mut runs, &census);
    }
    warnings.extend(runs.iter().filter_map(golden::portability_warning));
    let is_refused = runs.iter().any(|run| run.would_damage);

    let is_blessing = arguments.bless && !is_refused;
    let mut changes = if is_blessing { golden::bless(host, &mut runs)? } else { Vec::new() };
    let mut verdicts: Vec<Verdict> = runs.iter().map(CaseRun::verdict).collect();
    if arguments.prune && !verdicts.is_empty() && !verdicts.iter().any(Verdict::has_failed) {
        changes.extend(golden::prune(&suite, &mut orphans)?);
    }
    let can_bless = runs.iter().any(CaseRun::is_outdated);
    if verdicts.is_empty() && suite.failures.is_empty() {
        verdicts.push(arguments.nothing_found(suite.cases.len()));
    }
    verdicts.extend(orphans.iter().map(|path| {
        let finding = Finding::new("this expectation has no case");
        Verdict::on_file(path, 1, finding.with("remove it, or run its folder with --bless --prune"))
    }));
    verdicts.splice(0..0, suite.failures.drain(..));

    let mut text: String = changes.iter().map(|change| neutralize(change) + "\n").collect();
    let has_color = if arguments.prints_junit() { host.has_color } else { host.has_color_output };
    text += &failures(&verdicts, has_color).unwrap_or_default();
    if std::env::var_os("GITHUB_ACTIONS").is_some_and(|value| value == "true") {
        let workspace = std::env::var_os("GITHUB_WORKSPACE");
        text += &golden::annotations(&verdicts, workspace.as_deref().map(Path::new));
    }
    if is_refused {
        text += "nothing is blessed while a case would write over a source or a manifest\n";
    } else if can_bless {
        text += "if these differences are meant, run again with --bless\n";
    }
    let failed = verdicts.iter().filter(|verdict| verdict.has_failed()).count();
    text += &format!("{} passed, {failed} failed\n", verdicts.len() - failed);

    warn(host, &warnings);
    // A reader who stops reading does not turn a failure into a pass.
    let problems = arguments.deliver(host, &text, &verdicts);
    let exit = if failed == 0 { Exit::Success } else { Exit::Failure(Cause::Program) };
    Ok(exit.max(session.report(&problems)))
}

/// Runs cases in parallel, and returns them in order. The bar shows only on a terminal.
fn run_cases<'s, T: Send>(cases: &[&'s Case], run: impl Fn(&'s Case) -> T + Sync) -> Vec<T> {
    let bar = ProgressBar::new(cases.len() as u64);
    if let Ok(style) = ProgressStyle::with_template("{bar:30} {pos}/{len} {wide_msg}") {
        bar.set_style(style);
    }
    let started = cases.par_iter().inspect(|case| bar.set_message(case.name.clone()));
    let runs = started.map(|case| run(case)).inspect(|_| bar.inc(1)).collect();
    bar.finish_and_clear();
    runs
}

fn warn(host: &mut Host, warnings: &[String]) {
    for warning in warnings.iter().take(WARNINGS_SHOWN) {
        host.remark(&format!("warning: {}\n", neutralize(warning)));
    }
    if let more @ 1.. = warnings.len().saturating_sub(WARNINGS_SHOWN) {
        host.remark(&format!("warning: and {more} more\n"));
    }
}

fn failures(verdicts: &[Verdict], has_color: bool) -> io::Result<String> {
    let mut buffer = if has_color { Buffer::ansi() } else { Buffer::no_color() };
    for verdict in verdicts.iter().filter(|verdict| verdict.has_failed()) {
        buffer.set_color(ColorSpec::new().set_bold(true))?;
        write!(buffer, "FAIL {}", verdict.heading())?;
        for line in verdict.explanation().lines() {
            let color = match line.chars().next() {
                Some('-') => Some(Color::Red),
                Some('+') => Some(Color::Green),
                _ => None,
            };
            buffer.set_color(ColorSpec::new().set_fg(color))?;
            write!(buffer, "\n{}{line}", if line.is_empty() { "" } else { "  " })?;
        }
        buffer.reset()?;
        writeln!(buffer, "\n")?;
    }
    Ok(String::from_utf8_lossy(buffer.as_slice()).into_owned())
}

impl Arguments {
    fn select<'s>(&self, cases: &'s [Case]) -> Vec<&'s Case> {
        let is_wanted = |case: &&Case| {
            self.filter.is_empty() || self.filter.iter().any(|text| case.name.contains(text))
        };
        let Shard { position, count } = self.shard.unwrap_or(Shard { position: 0, count: 1 });
        cases.iter().filter(is_wanted).skip(position).step_by(count).collect()
    }

    /// The first shard does it for all, so that a matrix of shards misses nothing.
    fn looks_for_orphans(&self) -> bool {
        self.filter.is_empty() && self.shard.is_none_or(|shard| shard.position == 0)
    }

    fn nothing_found(&self, unselected: usize) -> Verdict {
        let reason = match unselected {
            0 => "there is no *.yaml or *.yml here".to_string(),
            count => format!("--filter and --shard leave none of the {count} here"),
        };
        Verdict::on_file(&self.paths[0], 1, Finding::new(format!("no cases found: {reason}")))
    }

    fn prints_junit(&self) -> bool {
        self.junit.as_ref().is_some_and(|path| path.as_os_str() == "-")
    }

    fn admit_junit<'c>(
        &self,
        host: &mut Host,
        suite: &Suite,
        census: &impl Fn() -> &'c Census,
    ) -> Result<(), Diagnostic> {
        let is_file = |path: &&PathBuf| !self.prints_junit() && !host.is_stream(path);
        let Some(path) = self.junit.as_ref().filter(is_file) else { return Ok(()) };
        // As in `--junit golden/cases.yaml`, where the report's name was forgotten.
        let start = path.is_file().then(|| host.read(Some(path))).transpose()?;
        let target = resolve(path).unwrap_or_default();
        let reason = if start
            .is_some_and(|it| it.trim_ascii().first().is_some_and(|&it| it != b'<'))
            && path.extension().is_none_or(|it| !it.eq_ignore_ascii_case("xml"))
        {
            "is not XML"
        } else if suite.takes_for_manifest(&target) {
            "would be read as a manifest"
        } else if !census().namesakes(&target).is_empty() {
            "is an expectation"
        } else {
            let Some(reason) = census().objection(&target) else { return Ok(()) };
            reason
        };
        Err(Diagnostic::usage(format!(
            "--junit would overwrite {}, which {reason}",
            path.display()
        )))
    }

    /// Writes the report for people and that of `--junit`, and returns what went wrong with either.
    fn deliver(&self, host: &mut Host, text: &str, verdicts: &[Verdict]) -> Vec<Diagnostic> {
        if self.prints_junit() {
            host.remark(text);
            return host.print(&golden::junit(verdicts)).err().unwrap_or_default();
        }
        let mut problems = host.print(text).err().unwrap_or_default();
        if let Some(path) = &self.junit {
            let folder = host.create_directory(path.parent().unwrap_or(path));
            let report = [(path.clone(), golden::junit(verdicts))];
            problems.extend(folder.and_then(|()| host.write_files(&report)).err());
        }
        problems
    }
}

impl Shard {
    fn parse(text: &str) -> Result<Shard, &'static str> {
        let numbers =
            text.split_once('/').and_then(|(i, n)| Some((i.parse().ok()?, n.parse().ok()?)));
        match numbers {
            Some((index @ 1.., count)) if index <= count => {
                Ok(Shard { position: index - 1, count })
            }
            _ => Err("write I/N with I from 1 to N, such as 2/4"),
        }
    }
}
