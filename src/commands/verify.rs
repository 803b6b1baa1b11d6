//! `fthc verify`.

use super::Session;
use super::arguments::{Input, Printing, Reading, Translating};
use super::defining::Defining;
use super::each_file::each_file;
use crate::system::{Exit, Outcome, attempted, cores};
use clap::builder::{PossibleValue, PossibleValuesParser};
use kit::calculus::Stage;
use kit::diagnostic::Cause;
use kit::limits;
use laws::*;
use manager::{ProductId, Registry, Run};
use std::path::{Path, PathBuf};

#[derive(clap::Args, Debug)]
pub struct Arguments {
    /// The programs; `-`, or no FILE and no -e, reads standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// A bare term, in the scope of each FILE if there are any
    #[arg(short = 'e', value_name = "TERM", allow_hyphen_values = true)]
    term: Option<String>,

    /// Examine only this definition
    #[arg(long = "def", value_name = "NAME", conflicts_with = "term")]
    definition: Option<String>,

    /// Test each law on N generated programs, well-typed and bare
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    #[arg(conflicts_with_all = ["files", "term", "definition", "from", "no_check"])]
    random: Option<u64>,

    /// The seed of the first generated program, and of the paths sampled in a large graph
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    /// Test only these laws
    #[arg(long = "law", value_name = "NAME", value_delimiter = ',')]
    laws: Vec<String>,

    /// Test only at this stage, and across the passes that start there
    #[arg(long, value_name = "STAGE")]
    stage: Option<String>,

    /// Visit at most N reducts of each term; the other bounds grow with it [default: 5000, or 500
    /// with --random]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    fuel: Option<u32>,

    #[command(flatten)]
    reading: Reading,

    #[command(flatten)]
    translating: Translating,

    #[command(flatten)]
    printing: Printing,
}

/// Has `--law` offer the laws of a registry, if this is the command that takes it.
pub fn with_laws(command: clap::Command, registry: &Registry) -> clap::Command {
    let laws =
        || registry.laws().iter().map(|law| PossibleValue::new(law.name).help(law.statement));
    command.mut_args(|argument| match argument.get_long() {
        Some("law") => argument.value_parser(PossibleValuesParser::new(laws())),
        _ => argument,
    })
}

pub fn run(arguments: &Arguments, defining: &Defining, session: &mut Session) -> Outcome {
    let stage = arguments.stage.as_deref().map(|name| session.registry.stage(name)).transpose()?;
    let focus = Focus { stage, is_named: !arguments.laws.is_empty() };
    if let Some(programs) = arguments.random {
        let campaign = Campaign { programs, seed: arguments.seed, focus };
        return verify_random(arguments, defining, session, campaign);
    }
    arguments.reading.stage(session.registry, None)?;
    let heading = |file: &Path| format!("-- {}\n", file.display());
    each_file(session, &arguments.files, heading, |session, file| {
        verify_file(arguments, session, file.cloned(), focus)
    })
}

fn verify_random(
    arguments: &Arguments,
    defining: &Defining,
    session: &mut Session,
    campaign: Campaign,
) -> Outcome {
    let registry = session.registry;
    let mut table = Table::new(arguments, registry, campaign.focus.stage);
    let (settings, options) = (arguments.settings(), arguments.translating.options());
    for law in table.laws.clone() {
        let test =
            |share| attempted(|| Ok(on_random_programs(law, registry, settings, &options, share)?));
        let mut summary = Summary::default();
        // The first failure ends the run, as an error does.
        let end: Result<(), Option<_>> =
            cores::in_order(campaign.shares(), test, |share: Outcome<Summary>| {
                summary.add(share.map_err(Some)?);
                if summary.failure.is_some() { Err(None) } else { Ok(()) }
            });
        if let Err(Some(errors)) = end {
            return Err(errors);
        }
        table.print(session, law, arguments.describe_summary(law, summary, defining))?;
    }
    // What a failure has cut short says nothing of coverage.
    let stages = registry.stages().filter(|&it| {
        table.exit == Exit::Success
            && campaign.focus.stage.map_or(!registry.is_aside(it), |stage| stage == it)
    });
    for (stage, rules) in
        stages.filter_map(|it| Some((it, registry.calculus(it).generator()?.unreached()?)))
    {
        session.host.print(&match &rules[..] {
            [] => format!("every rule of {stage} was reached\n"),
            _ => format!("rules of {stage} that no test reached: {}\n", rules.join(", ")),
        })?;
    }
    Ok(table.exit)
}

fn verify_file(
    arguments: &Arguments,
    session: &mut Session,
    file: Option<PathBuf>,
    focus: Focus,
) -> Outcome {
    let Arguments { term, definition, reading, .. } = arguments;
    let input = Input {
        file,
        term: term.clone(),
        definitions: Vec::from_iter(definition.clone()),
        reading: reading.clone(),
    };
    let run = session.load(&input, arguments.translating.options())?;
    if let Some(stage) = focus.stage {
        session.registry.route(run.source().stage(), stage, &run.options)?;
    }
    let selection = input.selection(&run, ProductId::SOURCE)?;
    let is_selective = term.is_some() || definition.is_some();
    let selection = is_selective.then(|| run.source().declared(selection.start));
    let stage = focus.stage.unwrap_or(run.source().stage());
    let (settings, mut table) =
        (arguments.settings(), Table::new(arguments, session.registry, Some(stage)));
    let test = |law| {
        let mut trial = Trial::new(settings);
        trial.selection = selection.clone();
        (law, attempted(|| Ok(Line::of(law, &mut run.apart(), &mut trial, focus))))
    };
    let laws = table.laws.clone().into_iter();
    cores::in_order(laws, test, |(law, line)| table.print(session, law, line?))?;
    Ok(table.exit)
}

/// The lines of the chosen laws, each printed as soon as it is known.
struct Table {
    laws: Vec<&'static Law>,
    exit: Exit,
}

impl Table {
    fn new(Arguments { laws, .. }: &Arguments, registry: &Registry, stage: Option<Stage>) -> Table {
        let is_chosen = |law: &&Law| match laws.is_empty() {
            true => is_reported(law, registry, stage),
            false => laws.iter().any(|it| it == law.name),
        };
        Table {
            laws: registry.laws().iter().copied().filter(is_chosen).collect(),
            exit: Exit::Success,
        }
    }

    fn print(&mut self, session: &mut Session, law: &Law, line: Line) -> Outcome<()> {
        let width = self.laws.iter().map(|law| law.name.len()).max().unwrap_or(0);
        self.exit = self.exit.max(line.exit);
        session.host.print(&format!("{:width$}  {}\n{}", law.name, line.verdict, line.details()))
    }
}

/// What is said of one law.
struct Line {
    verdict: String,
    /// What shows a failure, with a caption for each piece.
    exhibits: Vec<(String, String)>,
    exit: Exit,
}

impl Arguments {
    fn settings(&self) -> Settings {
        let default =
            if self.random.is_some() { limits::RANDOM_LAW_FUEL } else { limits::LAW_FUEL };
        Settings {
            fuel: self.fuel.map_or(default, |fuel| fuel as usize),
            seed: self.seed,
            style: self.printing.style(),
        }
    }

    fn describe_summary(&self, law: &Law, summary: Summary, defining: &Defining) -> Line {
        let Summary { held, followed, examined, undecided, inapplicable, excuse, failure } =
            summary;
        if let Some(failure) = failure {
            return self.describe_failure(law, failure, defining);
        }
        let programs = |number| count(number, "program");
        let mut verdict = match (held, undecided) {
            (0, 0) => {
                return Line::plain(format!("does not apply: {}", excuse.unwrap_or_default()));
            }
            (0, _) => format!("undecided: {}", programs(undecided)),
            _ => format!("held: {} in {}", count(examined, law.unit), programs(held)),
        };
        if followed > 0 {
            verdict += &format!(", {followed} of them only near their runs");
        }
        if held > 0 && undecided > 0 {
            verdict += &format!("; {undecided} more undecided");
        }
        if inapplicable > 0 {
            verdict += &format!("; {inapplicable} out of its scope");
        }
        Line::plain(verdict)
    }

    fn describe_failure(&self, law: &Law, failure: Failure, defining: &Defining) -> Line {
        let (Failure { seed, stage, program, counterexample }, name) = (failure, law.name);
        let mut line =
            Line::failed(format!("failed with seed {seed}: {}", counterexample.complaint));
        line.add_program("the program", &program, counterexample);
        let fuel = self.fuel.map_or(String::new(), |fuel| format!(" --fuel {fuel}"));
        let again =
            format!("fthc verify --random 1 --seed {seed} --law {name} --stage {stage}{fuel}");
        line.exhibits.push(("to find it again".into(), again + &defining.for_a_shell()));
        line
    }
}

impl Line {
    fn of(law: &Law, run: &mut Run, trial: &mut Trial, focus: Focus) -> Line {
        match on_program(law, run, trial, focus) {
            Finding::Held(examined) => Line::plain(format!("held: {}", count(examined, law.unit))),
            Finding::Followed { examined, steps } => Line::plain(format!(
                "held: {}, on and near runs of up to {}",
                count(examined, law.unit),
                count(steps as u64, "step")
            )),
            Finding::Inapplicable(reason) => Line::plain(format!("does not apply: {reason}")),
            Finding::Undecided { examined, doubt } => Line::undecided(law, examined, &doubt),
            Finding::Failed(counterexample) => {
                let Counterexample { complaint, exhibits, definition } = counterexample.clone();
                let verdict = format!("failed{}: {complaint}", place(&definition));
                let mut line = Line { exhibits, ..Line::failed(verdict) };
                if let Some((program, smaller)) =
                    shrunk(law, focus, run, trial.settings, counterexample)
                {
                    line.add_program("it shrinks to", &program, smaller);
                }
                line
            }
        }
    }

    fn plain(verdict: String) -> Line {
        Line { verdict, exhibits: Vec::new(), exit: Exit::Success }
    }

    fn undecided(law: &Law, examined: u64, Doubt { bound, definition }: &Doubt) -> Line {
        let mut verdict = format!("undecided: {bound}{}", place(definition));
        if examined > 0 {
            verdict += &format!("; no failure in {}", count(examined, law.unit));
        }
        if bound.yields_to_fuel() {
            verdict += " (--fuel raises the bound)";
        }
        Line::plain(verdict)
    }

    fn failed(verdict: String) -> Line {
        Line { exit: Exit::Failure(Cause::Program), ..Line::plain(verdict) }
    }

    /// Shows a program and its failure. A program that is one term is not shown twice.
    fn add_program(&mut self, caption: &str, program: &str, counterexample: Counterexample) {
        let program = program.trim_end();
        let mut exhibits = counterexample.exhibits.into_iter().peekable();
        exhibits.next_if(|(_, text)| text == program);
        self.exhibits.push((caption.into(), program.into()));
        self.exhibits.extend(exhibits);
    }

    /// The exhibits, in two columns.
    fn details(&self) -> String {
        let width = self.exhibits.iter().map(|(caption, _)| caption.len()).max().unwrap_or(0);
        let rows = self.exhibits.iter().flat_map(|(caption, text)| {
            let captions = [caption.as_str()].into_iter().chain(std::iter::repeat(""));
            captions.zip(text.lines())
        });
        rows.map(|(caption, line)| format!("    {caption:width$}  {line}\n")).collect()
    }
}

fn place(definition: &Option<String>) -> String {
    definition.as_ref().map_or(String::new(), |name| format!(" in `{name}`"))
}

fn count(number: u64, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
