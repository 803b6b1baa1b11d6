//! The figures of one term: its derivation and its reductions.

use super::{Rendering, Session};
use crate::commands::eval::Reducing;
use crate::commands::subject::Subject;
use crate::system::Outcome;
use kit::diagnostic::{Cause, Diagnostic};
use kit::figure::{Block, Detail, Kinding, Row};
use kit::limits;
use kit::notation::Types;
use kit::notation::{Face, Formula};
use kit::stepping::{Moment, Request, RuleName};

#[derive(clap::Args, Debug)]
pub struct Derivation {
    /// Which premises τ : κ and ∃κ to show
    #[arg(long, value_enum, default_value_t)]
    kinding: KindingArgument,

    /// Whether to show the proofs of coercions and propositions
    #[arg(long, value_enum, default_value_t)]
    proofs: ProofsArgument,

    #[command(flatten)]
    subject: Subject,

    #[command(flatten)]
    rendering: Rendering,
}

#[derive(clap::ValueEnum, Clone, Copy, Debug, Default)]
enum KindingArgument {
    /// All of them
    Show,
    /// Those whose kind has a refinement
    #[default]
    Refined,
    /// None of them
    Elide,
}

#[derive(clap::ValueEnum, Clone, Copy, Debug, Default, PartialEq, Eq)]
enum ProofsArgument {
    #[default]
    Show,
    Elide,
}

#[derive(clap::Args, Debug)]
pub struct Trace {
    /// Show at most this many steps, and then an ellipsis
    #[arg(long, value_name = "N")]
    steps: Option<usize>,

    #[command(flatten)]
    subject: Subject,

    #[command(flatten)]
    reducing: Reducing,

    #[command(flatten)]
    rendering: Rendering,
}

#[derive(clap::Args, Debug)]
pub struct Reductions {
    /// Give up if the graph has more terms than this
    #[arg(long, value_name = "N", default_value_t = 60, value_parser = clap::value_parser!(u32).range(1..=10_000))]
    max_terms: u32,

    #[command(flatten)]
    subject: Subject,

    #[command(flatten)]
    rendering: Rendering,
}

impl Derivation {
    pub fn run(&self, session: &mut Session) -> Outcome {
        let (page, input) = (self.rendering.page()?, &self.subject.input);
        let (run, product) = self.subject.load(session)?;
        let selection = input.selection(&run, product)?;
        let position = match (selection.len(), &input.definition) {
            (1, _) => selection.start,
            (_, Some(name)) => {
                return Err(
                    Diagnostic::usage(format!("{} has no `{name}`", run[product].stage())).into()
                );
            }
            (_, None) => run[product].find("main").ok_or_else(|| {
                Diagnostic::usage("the program does not define `main`")
                    .note("choose what to draw with `--def NAME` or `-e TERM`")
            })?,
        };
        let kinding = match self.kinding {
            KindingArgument::Show => Kinding::All,
            KindingArgument::Refined => Kinding::Facts,
            KindingArgument::Elide => Kinding::None,
        };
        let detail = Detail { page, kinding, has_proofs: self.proofs == ProofsArgument::Show };
        let lacks = || run[product].stage().lacks("derivations to draw");
        let derivation =
            run[product].derivations().ok_or_else(lacks)?.derivation(position, detail)?;
        self.rendering.write(session, &derivation.figure(page), input.path())
    }
}

impl Trace {
    /// A run-time error is what the figure shows, and no failure to draw it.
    pub fn run(&self, session: &mut Session) -> Outcome {
        let (page, input) = (self.rendering.page()?, &self.subject.input);
        let (run, product) = self.subject.load(session)?;
        let label = |rules: &[RuleName]| {
            let name = if let [only] = rules { &only.in_figures } else { "Parallel" };
            Face::Rule.word(name) + " ↪"
        };
        let request = Request {
            style: page.beside([label(&["RedAssume".into()])]).style(Types::Signatures),
            ..self.reducing.request(&run, product)
        };
        let (mut rows, mut next_label, mut bytes) = (Vec::new(), Formula::default(), 0);
        let mut trace = |Moment { term, rules }: Moment| {
            bytes += term.len();
            rows.push(Row::new(std::mem::replace(&mut next_label, label(&rules)), term));
            if self.steps.is_some_and(|steps| rows.len() > steps) && !rules.is_empty() {
                return Err(Vec::new());
            }
            if rows.len() > limits::FIGURE_TRACE || bytes > limits::FIGURE_BYTES {
                let refusal = Diagnostic::limit("this trace is too long to draw");
                return Err(refusal.note("`--steps N` draws its first N steps").into());
            }
            Ok(())
        };
        match run[product].evaluate(input.definition.as_deref(), &request, Some(&mut trace)) {
            Ok((result, _)) => rows.push(Row::new(next_label, result)),
            Err(failures) => match (failures.first().map(|it| it.cause), rows.last_mut()) {
                (None, _) => rows.push(Row::new(next_label, "…")),
                (Some(Cause::Program), Some(last)) => last.remark = Face::Prose.word("error"),
                _ => return Err(failures),
            },
        }
        let has_long_terms = rows.iter().any(|row| row.body.contains('\n'));
        rows.iter_mut().skip(1).for_each(|row| row.is_apart = has_long_terms);
        self.rendering.write(session, &[Block::Rows(rows)], input.path())
    }
}

impl Reductions {
    pub fn run(&self, session: &mut Session) -> Outcome {
        let (page, input) = (self.rendering.graph_page()?, &self.subject.input);
        let (run, product) = self.subject.load(session)?;
        let limit = self.max_terms as usize;
        let (reduction, position) = run[product].entry(input.definition.as_deref())?;
        let graph = reduction.reductions(position, page, limit)?;
        self.rendering.write_graph(session, graph, input.path())
    }
}
