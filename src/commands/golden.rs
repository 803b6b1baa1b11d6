//! `fthc golden`.

use super::Session;
use crate::exit::{Exit, Outcome};
use crate::golden::{self, Case, Finding, Suite, Trial, Verdict};
use crate::report::neutralize;
use codespan_reporting::term::termcolor::{Buffer, Color, ColorSpec, WriteColor};
use fthc_calculi::diagnostic::{Cause, Diagnostic};
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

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

    /// Also write the results to this file, as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug)]
struct Shard {
    /// From 0.
    position: usize,
    count: usize,
}

pub fn run(arguments: &Arguments, session: &mut Session) -> Outcome {
    let host = &mut *session.host;
    host.outside_cases("run golden checks")?;
    let mut suite = Suite::find(host, &arguments.paths)?;
    let mut trials = run_cases(&suite, &arguments.select(&suite.cases));
    golden::refuse_conflicts(&mut trials);

    let mut changes = if arguments.bless { golden::bless(host, &mut trials)? } else { Vec::new() };
    let mut verdicts: Vec<Verdict> = trials.iter().map(Trial::verdict).collect();
    let mut orphans =
        if arguments.looks_for_orphans() { suite.orphans(host, &trials) } else { Vec::new() };
    if arguments.prune && !verdicts.is_empty() && !verdicts.iter().any(Verdict::has_failed) {
        changes.extend(golden::prune(&suite, &mut orphans)?);
    }
    let can_bless = trials.iter().any(Trial::is_outdated);
    if verdicts.is_empty() && suite.failures.is_empty() {
        verdicts.push(arguments.nothing_found(suite.cases.len()));
    }
    verdicts.extend(orphans.into_iter().map(|path| {
        let finding = Finding::new("this expectation has no case");
        Verdict::on_file(path, 1, finding.with("remove it, or run its folder with --bless --prune"))
    }));
    verdicts.splice(0..0, suite.failures.drain(..));

    let mut text: String = changes.iter().map(|change| neutralize(change) + "\n").collect();
    text += &failures(&verdicts, host.has_color_output).unwrap_or_default();
    if std::env::var_os("GITHUB_ACTIONS").is_some_and(|value| value == "true") {
        let workspace = std::env::var_os("GITHUB_WORKSPACE");
        text += &golden::annotations(&verdicts, workspace.as_deref().map(Path::new));
    }
    if can_bless {
        text += "if these differences are meant, run again with --bless\n";
    }
    let failed = verdicts.iter().filter(|verdict| verdict.has_failed()).count();
    text += &format!("{} passed, {failed} failed\n", verdicts.len() - failed);

    // A reader who stops reading does not turn a failure into a pass.
    let mut problems = host.print(&text).err().unwrap_or_default();
    problems.extend(arguments.write_junit(session, &verdicts).err());
    let exit = if failed == 0 { Exit::Success } else { Exit::Failure(Cause::Program) };
    Ok(exit.max(session.report(&problems)))
}

/// Runs cases in parallel, and returns them in order. The bar shows only on a terminal.
fn run_cases<'s>(suite: &Suite, cases: &[&'s Case]) -> Vec<Trial<'s>> {
    let bar = ProgressBar::new(cases.len() as u64);
    if let Ok(style) = ProgressStyle::with_template("{bar:30} {pos}/{len} {wide_msg}") {
        bar.set_style(style);
    }
    let run = |case: &&'s Case| {
        bar.set_message(case.name.clone());
        let trial = Trial::run(case, suite);
        bar.inc(1);
        trial
    };
    let trials = cases.par_iter().map(run).collect();
    bar.finish_and_clear();
    trials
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

    fn write_junit(&self, session: &mut Session, verdicts: &[Verdict]) -> Result<(), Diagnostic> {
        let Some(path) = &self.junit else { return Ok(()) };
        // As in `--junit golden/cases.yaml`, where the report's name was forgotten.
        let start = path.is_file().then(|| session.host.read(Some(path))).transpose()?;
        if start.is_some_and(|bytes| bytes.trim_ascii().first().is_some_and(|&it| it != b'<'))
            && path.extension().is_none_or(|it| !it.eq_ignore_ascii_case("xml"))
        {
            let message = format!("--junit would overwrite {}, which is not XML", path.display());
            return Err(Diagnostic::usage(message));
        }
        session.host.create_directory(path.parent().unwrap_or(path))?;
        session.host.write_files(&[(path.clone(), golden::junit(verdicts))])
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
