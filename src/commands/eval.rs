//! Run a program at some stage, and print its normal form.

use super::Session;
use crate::arguments::{Input, Output, Printing, Translating};
use crate::exit::{Exit, Outcome};
use crate::json::{Evaluated, Format, Reports};
use fthc_calculi::limits::LARGEST_SIZE;
use fthc_calculi::reduce::{Blocker, Moment, Request, Statistics, Strategy, Tracer};
use fthc_passes::default_strategy;
use fthc_passes::manager::{ProductId, Run};

#[derive(clap::Args, Debug)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,

    #[command(flatten)]
    translating: Translating,

    /// The stage to run the program at [default: the source's]
    #[arg(long, value_name = "STAGE")]
    stage: Option<String>,

    /// Run just these passes, in this order, and then the result
    #[arg(long, value_name = "PASS", value_delimiter = ',', conflicts_with = "stage")]
    passes: Vec<String>,

    #[command(flatten)]
    reducing: Reducing,

    /// Print each step, with its rule and its redex
    #[arg(long)]
    trace: bool,

    /// Report the steps taken, the size of the result, and the redexes that remain blocked
    #[arg(long)]
    stats: bool,

    /// Compute the whole normal form, and do not print it
    #[arg(long)]
    quiet: bool,

    #[command(flatten)]
    printing: Printing,

    /// The language of the output
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    #[command(flatten)]
    output: Output,
}

/// How to reduce, and how far.
#[derive(clap::Args, Clone, Copy, Debug, Default)]
#[command(next_help_heading = "Reduction")]
pub struct Reducing {
    /// Which redex to reduce [default: normal, or weak for a program that was erased]
    #[arg(long, value_enum)]
    pub strategy: Option<StrategyArgument>,

    /// What the random strategy starts from
    #[arg(long, value_name = "N", default_value_t)]
    seed: u64,

    /// Stop after this many steps [default: 100000000; 1000000 under cbv, parallel and random;
    /// 10000 in a trace]
    #[arg(long, value_name = "N")]
    fuel: Option<u64>,

    /// Stop at a term of more nodes than this [default: 32000000; 2000000 under cbv, parallel and
    /// random, and in a trace]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(LARGEST_SIZE)))]
    max_size: Option<u32>,
}

#[derive(clap::ValueEnum, Clone, Copy, Debug)]
pub enum StrategyArgument {
    /// The leftmost-outermost unguarded redex
    Normal,
    /// The same, but never under a λ
    Weak,
    /// Weak, left to right, arguments first
    Cbv,
    /// Every unguarded redex at once
    Parallel,
    /// Any unguarded redex, chosen by --seed
    Random,
}

pub fn run(arguments: &Arguments, session: &mut Session) -> Outcome {
    let (registry, options) = (session.registry, arguments.translating.options());
    let is_json = arguments.format == Format::Json;
    session.reports = is_json.then(Reports::default);
    let source = arguments.input.stage(registry)?;
    let route = match &arguments.stage {
        Some(name) => registry.route(source, registry.stage(name)?, &options)?,
        None => registry.sequence(source, &arguments.passes)?,
    };
    let mut run = arguments.input.load(session.host, &mut session.sources, registry, options)?;
    let product = run.follow(&route)?;
    let request = Request {
        definition: arguments.input.definition.as_deref(),
        style: arguments.printing.style(),
        is_quiet: arguments.quiet,
        counts_blocked: arguments.stats,
        ..arguments.reducing.request(&run, product)
    };

    // A file is written whole or not at all, but a trace on the screen is of use as it comes.
    let (file, mut held) = (arguments.output.file(), String::new());
    let mut write = |text: &str| match file {
        Some(_) => {
            held += text;
            Ok(())
        }
        None => session.host.print(text),
    };
    let mut steps = Vec::new();
    let mut trace = |moment: Moment| match arguments.format {
        Format::Text => write(&show_moment(moment, arguments.printing.ascii)),
        Format::Json => {
            steps.push(moment.into());
            Ok(())
        }
    };
    let (artifact, store) = run.product(product);
    let tracer = arguments.trace.then_some(&mut trace as Tracer);
    let evaluation = artifact.evaluate(store, &request, tracer)?;
    if is_json {
        let (stage, strategy) = (artifact.stage(), request.strategy);
        let trace = arguments.trace.then_some(steps);
        write(&Evaluated { stage, strategy, trace, evaluation: &evaluation }.render()?)?;
    } else if let Some(text) = evaluation.text {
        write(&(text + "\n"))?;
    }
    if let Some(path) = file {
        session.write(&[(path.to_path_buf(), held)], arguments.input.path())?;
    }
    if arguments.stats {
        session.host.remark(&show_statistics(&request, &evaluation.statistics));
    }
    Ok(Exit::Success)
}

impl Reducing {
    /// A request to run a product of `run` and print the result.
    pub fn request(self, run: &Run, product: ProductId) -> Request<'static> {
        let strategy = match self.strategy {
            Some(StrategyArgument::Normal) => Strategy::Normal,
            Some(StrategyArgument::Weak) => Strategy::Weak,
            Some(StrategyArgument::Cbv) => Strategy::CallByValue,
            Some(StrategyArgument::Parallel) => Strategy::Parallel,
            Some(StrategyArgument::Random) => Strategy::Random,
            None => default_strategy(run.history(product).pop()),
        };
        let size = self.max_size.map(|size| size as usize);
        Request { strategy, seed: self.seed, fuel: self.fuel, size, ..Request::default() }
    }
}

/// A term of a trace, and on the next line the step that follows it.
pub fn show_moment(Moment { term, rules }: Moment, is_ascii: bool) -> String {
    match rules {
        [] => format!("{term}\n"),
        _ => format!("{term}\n  {} {}\n", if is_ascii { "~>" } else { "↪" }, rules.join(", ")),
    }
}

fn show_statistics(request: &Request, Statistics { steps, size, blocked }: &Statistics) -> String {
    let mut text = format!("strategy: {}\nsteps: {steps}\nsize: {size}\n", request.strategy.name());
    if let Some(blocked) = blocked {
        text += &format!("blocked: {}\n", blocked.redexes);
        for (blocker, count) in &blocked.blockers {
            let name = match blocker {
                Blocker::Hypothesis(name) => name,
                Blocker::Delay => "∂",
            };
            text += &format!("  by {name}: {count}\n");
        }
    }
    text
}
