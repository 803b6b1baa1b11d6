//! Run a program at some stage, and print its normal form.

use super::Session;
use super::arguments::{Format, Output, Printing};
use super::subject::Subject;
use crate::json::{self, Reports};
use crate::library::{Options, Strategy};
use crate::system::{Exit, Outcome, typeset};
use kit::diagnostic::Diagnostic;
use kit::figure::{Block, Medium, Page, Row};
use kit::limits::LARGEST_SIZE;
use kit::stepping::{Moment, Observers, Request, Statistics, Tracer};
use kit::syntax::Syntax;
use manager::{ProductId, Run};

#[derive(clap::Args, Debug)]
pub struct Arguments {
    #[command(flatten)]
    subject: Subject,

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

    /// The language of the output [default: text; latex for --standalone or a PDF]
    #[arg(long, value_enum)]
    format: Option<Format>,

    /// Write a whole LaTeX document, which needs no fthc.sty
    #[arg(long)]
    standalone: bool,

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
    let (input, format) = (&arguments.subject.input, arguments.format()?);
    session.reports = (format == Format::Json).then(Reports::default);
    let (run, product) = arguments.subject.load(session)?;
    let plain = arguments.printing.style();
    let page = Page::new(Medium::Latex, plain.width);
    let request = Request {
        style: if format == Format::Latex { page.style(plain.types) } else { plain },
        counts_blocked: arguments.stats,
        ..arguments.reducing.request(&run, product)
    };

    // A file is written whole or not at all, but a trace on the screen is of use as it comes.
    let (file, mut held) = (arguments.output.file(), String::new());
    let mut steps = Vec::new();
    let mut trace = |moment: Moment| {
        match (format, file) {
            (Format::Json, _) => steps.push(moment.into()),
            (_, Some(_)) => held += &show_moment(&moment, arguments.printing.ascii),
            (_, None) => session.host.print(&show_moment(&moment, arguments.printing.ascii))?,
        }
        Ok(())
    };
    let (mut tree, mut text) = (None, None);
    let mut keep = |syntax: &dyn Syntax| {
        match format {
            Format::Json => tree = Some(json::declaration(syntax, request.style)?),
            Format::Text | Format::Latex => text = Some(syntax.formula(request.style)),
        }
        Ok(())
    };
    let observers = Observers {
        tracer: arguments.trace.then_some(&mut trace as Tracer),
        result: (!arguments.quiet).then_some(&mut keep),
    };
    let (reduction, position) = run[product].entry(input.definition()?)?;
    let statistics = reduction.evaluate(position, &request, observers)?;
    held += &match (format, text) {
        (Format::Json, _) => {
            let (stage, trace) = (run[product].stage(), arguments.trace.then_some(steps));
            json::evaluation(stage, request.strategy, &statistics, trace, tree)?
        }
        (_, None) => String::new(),
        (Format::Text, Some(text)) => format!("{text}\n"),
        (Format::Latex, Some(text)) => {
            let blocks = [Block::Rows(vec![Row::new("", text)])];
            let wrapping = arguments.output.wrapping(arguments.standalone);
            typeset::source(session.host, wrapping, page, |it| it.figure(&blocks))
        }
    };
    if (arguments.format, format) == (None, Format::Text) {
        arguments.output.warn_of_extension(session.host, "plain text", &["latex", "json"]);
    }
    session.deliver(&arguments.output, held, input.path())?;
    if arguments.stats {
        session.host.remark(&show_statistics(&request, &statistics));
    }
    Ok(Exit::Success)
}

impl Arguments {
    fn is_document(&self) -> bool {
        self.output.is_document(self.standalone)
    }

    fn format(&self) -> Result<Format, Diagnostic> {
        match Format::settle(self.format, self.is_document(), "--standalone and a PDF")? {
            Format::Latex if self.trace => {
                Err(Diagnostic::usage("a trace in LaTeX is a figure")
                    .note("use `fthc figure trace`"))
            }
            _ if self.quiet && typeset::is_typeset(self.output.file()) => {
                Err(Diagnostic::usage("--quiet prints nothing, which makes no PDF"))
            }
            format => Ok(format),
        }
    }
}

impl Reducing {
    /// A request to run a product of `run` and print the result.
    pub fn request(self, run: &Run, product: ProductId) -> Request<'static> {
        let strategy = self.strategy.map(|strategy| match strategy {
            StrategyArgument::Normal => Strategy::Normal,
            StrategyArgument::Weak => Strategy::Weak,
            StrategyArgument::Cbv => Strategy::CallByValue,
            StrategyArgument::Parallel => Strategy::Parallel,
            StrategyArgument::Random => Strategy::Random,
        });
        let options = strategy.into_iter().fold(Options::default(), Options::strategy);
        let options = self.fuel.into_iter().fold(options, Options::fuel);
        let options = self.max_size.into_iter().fold(options, Options::max_size);
        options.seed(self.seed).request(run.history(product).pop())
    }
}

/// A term of a trace, and on the next line the step that follows it.
pub fn show_moment(Moment { term, rules }: &Moment, is_ascii: bool) -> String {
    let rules: Vec<&str> = rules.iter().map(|rule| &*rule.in_traces).collect();
    match rules[..] {
        [] => format!("{term}\n"),
        _ => format!("{term}\n  {} {}\n", if is_ascii { "~>" } else { "↪" }, rules.join(", ")),
    }
}

fn show_statistics(request: &Request, Statistics { steps, size, blocked }: &Statistics) -> String {
    let mut text = format!("strategy: {}\nsteps: {steps}\nsize: {size}\n", request.strategy.name());
    if let Some(blocked) = blocked {
        text += &format!("blocked: {}\n", blocked.redexes);
        for (name, count) in &blocked.blockers {
            text += &format!("  by {name}: {count}\n");
        }
    }
    text
}
