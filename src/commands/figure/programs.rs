//! The figures of a program: its stages, its derivations and its reductions.

use super::{Drawn, Prepared, Rendering};
use crate::commands::arguments::{Input, Translating, TypesArgument};
use crate::commands::eval::Reducing;
use crate::commands::listing::{Arranging, Listing, Staging};
use crate::commands::showing::{Eliding, Terms};
use crate::commands::subject::{Subject, Surroundings};
use crate::system::Outcome;
use kit::calculus::Stage;
use kit::diagnostic::{Cause, Diagnostic};
use kit::figure::{Block, Detail, Kinding, Page, Row};
use kit::limits;
use kit::notation::{Face, Formula, Style, Types, View};
use kit::stepping::{Moment, Request, RuleName, Tracer};
use manager::{ProductId, Run};

/// A derivation of this many trees is tried again with more of its phrases in the legend.
const TREES_TO_IMPROVE: std::ops::RangeInclusive<usize> = 3..=20;

/// One tree less is worth nearly this many more entries there.
const NAMES_WORTH_A_TREE: usize = 5;

#[derive(clap::Args, Debug)]
pub struct Program {
    /// How much of the typing to print
    #[arg(long, value_enum, default_value_t)]
    types: TypesArgument,

    #[command(flatten)]
    pub input: Input,

    #[command(flatten)]
    translating: Translating,

    #[command(flatten)]
    staging: Staging,

    #[command(flatten)]
    arranging: Arranging,

    #[command(flatten)]
    eliding: Eliding,

    #[command(flatten)]
    pub rendering: Rendering,
}

#[derive(clap::Args, Debug)]
pub struct Derivation {
    /// Which premises τ : κ and ∃κ to show
    #[arg(long, value_enum, default_value_t)]
    kinding: KindingArgument,

    /// Whether to show the proofs of coercions and propositions
    #[arg(long, value_enum, default_value_t)]
    proofs: ProofsArgument,

    /// Keep each step that repeats its premise, as edition 1 does
    #[arg(long)]
    repeats: bool,

    #[command(flatten)]
    pub subject: Subject,

    #[command(flatten)]
    eliding: Eliding,

    #[command(flatten)]
    pub rendering: Rendering,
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

    /// Under beamer, uncover one step on each slide
    #[arg(long)]
    overlays: bool,

    #[command(flatten)]
    pub subject: Subject,

    #[command(flatten)]
    eliding: Eliding,

    #[command(flatten)]
    reducing: Reducing,

    #[command(flatten)]
    pub rendering: Rendering,
}

#[derive(clap::Args, Debug)]
pub struct Reductions {
    /// Give up if the graph has more terms than this
    #[arg(long, value_name = "N", default_value_t = 60, value_parser = clap::value_parser!(u32).range(1..=10_000))]
    max_terms: u32,

    #[command(flatten)]
    pub subject: Subject,

    #[command(flatten)]
    eliding: Eliding,

    #[command(flatten)]
    pub rendering: Rendering,
}

impl Rendering {
    fn view(&self, eliding: &Eliding, at: &dyn Surroundings, stages: &[Stage]) -> Outcome<View> {
        let terms = Terms { registry: at.registry(), stages, alphabet: self.medium().alphabet() };
        Ok(eliding.view(&self.naming, at.edition(), terms)?)
    }

    /// The figure that `draw` makes of each definition that is named, or else of the usual one.
    fn each_term<'a, 'r: 'a>(
        &self,
        (subject, eliding): (&'a Subject, &Eliding),
        at: &mut dyn Surroundings<'r>,
        draw: impl Fn(&Run, ProductId, Option<&str>, Page) -> Outcome<Drawn> + 'a,
    ) -> Outcome<Prepared<'a>> {
        let edition = self.naming.edition(at.edition());
        let (run, product) = subject.load_for(at, edition)?;
        Prepared::new(self.view(eliding, at, &[run[product].stage()])?, move |page| {
            let names = &subject.input.definitions;
            if names.len() < 2 {
                return draw(&run, product, names.first().map(|it| &**it), page);
            }
            let mut blocks = Vec::new();
            for name in names {
                blocks.push(Block::Heading { title: name.clone(), form: Formula::default() });
                blocks.extend(match draw(&run, product, Some(name), page)? {
                    Drawn::Blocks(blocks) => blocks,
                    Drawn::Graph(graph) => graph.figure(page)?,
                });
            }
            Ok(Drawn::Blocks(blocks))
        })
    }
}

impl Program {
    pub fn prepare<'a, 'r: 'a>(&'a self, at: &mut dyn Surroundings<'r>) -> Outcome<Prepared<'a>> {
        let options = self.translating.options().with(self.rendering.naming.edition(at.edition()));
        let routes = self.staging.routes(at.registry(), at.stage_of(&self.input)?, &options)?;
        let run = at.run_of(&self.input, options)?;
        let listing = Listing::new(run, &routes, |run, it| self.input.selections(run, it))?;
        Prepared::new(self.rendering.view(&self.eliding, at, &listing.stages())?, move |page| {
            let block = listing.figure(&listing.parts, page, self.types.into(), self.arranging)?;
            Ok(Drawn::Blocks(vec![block]))
        })
    }
}

impl Derivation {
    pub fn prepare<'a, 'r: 'a>(&'a self, at: &mut dyn Surroundings<'r>) -> Outcome<Prepared<'a>> {
        let (depth, eliding) = self.eliding.split_depth();
        self.rendering.each_term((&self.subject, &eliding), at, move |run, product, name, page| {
            let lacks = || run[product].stage().lacks("derivations to draw");
            let position = derived_position(&self.subject.input, run, product, name)?;
            let derivations = run[product].derivations().ok_or_else(lacks)?;
            let is_compact = page.view.edition.has_compact_derivations();
            let mut figures = Vec::new();
            for share in Detail::SHARES {
                let mut derivation = derivations.derivation(position, self.detail(page, share))?;
                if is_compact && !self.repeats {
                    derivation.drop_repeats();
                }
                derivation.elide(depth, page.view);
                let figure = derivation.figure(page);
                let trees =
                    if let Some(Block::Trees(all)) = figure.first() { all.len() } else { 0 };
                figures.push((NAMES_WORTH_A_TREE * trees + derivation.legend.len(), figure));
                if !is_compact || !TREES_TO_IMPROVE.contains(&trees) {
                    break;
                }
            }
            Ok(Drawn::Blocks(figures.into_iter().min_by_key(|it| it.0).unwrap_or_default().1))
        })
    }

    fn detail(&self, page: Page, share: usize) -> Detail {
        let kinding = match self.kinding {
            KindingArgument::Show => Kinding::All,
            KindingArgument::Refined => Kinding::Facts,
            KindingArgument::Elide => Kinding::None,
        };
        Detail { page, kinding, has_proofs: self.proofs == ProofsArgument::Show, share }
    }
}

/// The declaration to draw the derivation of.
pub fn derived_position(
    input: &Input,
    run: &Run,
    product: ProductId,
    name: Option<&str>,
) -> Outcome<usize> {
    let selection = input.positions(run, product, name)?;
    Ok(match (selection.len(), name) {
        (1, _) => selection.start,
        (_, Some(name)) => {
            let message = format!("{} has no `{name}`", run[product].stage());
            return Err(Diagnostic::usage(message).into());
        }
        (_, None) => run[product].find("main").ok_or_else(|| {
            Diagnostic::usage("the program does not define `main`")
                .note("choose what to draw with `--def NAME` or `-e TERM`")
        })?,
    })
}

impl Trace {
    pub fn prepare<'a, 'r: 'a>(&'a self, at: &mut dyn Surroundings<'r>) -> Outcome<Prepared<'a>> {
        self.rendering.each_term((&self.subject, &self.eliding), at, |run, product, name, page| {
            let reduce = |style, tracer: Tracer| {
                let request = Request { style, ..self.reducing.request(run, product) };
                Ok(run[product].evaluate(name, &request, Some(tracer))?.0)
            };
            let mut rows = trace_rows(page, self.steps, reduce)?;
            (1..)
                .zip(&mut rows)
                .for_each(|(slide, row)| row.slide = self.overlays.then_some(slide));
            Ok(Drawn::Blocks(vec![Block::Rows(rows)]))
        })
    }
}

/// The terms that `reduce` goes through, up to some number of steps, and the one that it gives.
/// A run-time error is what the figure shows, and no failure to draw it.
pub fn trace_rows(
    page: Page,
    steps: Option<usize>,
    reduce: impl FnOnce(Style, Tracer) -> Outcome<Formula>,
) -> Outcome<Vec<Row>> {
    let label = |rules: &[RuleName]| {
        let name = if let [only] = rules { &only.in_figures } else { "Parallel" };
        Face::Rule.word(name) + " ↪"
    };
    let style = page.beside([label(&["RedAssume".into()])]).style(Types::Signatures);
    let (mut rows, mut next_label, mut bytes) = (Vec::new(), Formula::default(), 0);
    let mut trace = |Moment { term, rules }: Moment| {
        bytes += term.len();
        rows.push(Row::new(std::mem::replace(&mut next_label, label(&rules)), term));
        if steps.is_some_and(|steps| rows.len() > steps) && !rules.is_empty() {
            return Err(Vec::new());
        }
        if rows.len() > limits::FIGURE_TRACE || bytes > limits::FIGURE_BYTES {
            let refusal = Diagnostic::limit("this trace is too long to draw");
            return Err(refusal.note("`--steps N` draws its first N steps").into());
        }
        Ok(())
    };
    match reduce(style, &mut trace) {
        Ok(result) => rows.push(Row::new(next_label, result)),
        Err(failures) => match (failures.first().map(|it| it.cause), rows.last_mut()) {
            (None, _) => rows.push(Row::new(next_label, "…")),
            (Some(Cause::Program), Some(last)) => last.remark = Face::Prose.word("error"),
            _ => return Err(failures),
        },
    }
    let has_long_terms = rows.iter().any(|row| row.body.contains('\n'));
    rows.iter_mut().skip(1).for_each(|row| row.is_apart = has_long_terms);
    Ok(rows)
}

impl Reductions {
    pub fn prepare<'a, 'r: 'a>(&'a self, at: &mut dyn Surroundings<'r>) -> Outcome<Prepared<'a>> {
        if self.rendering.format == Some(super::Format::Dot) {
            self.subject.input.definition()?;
        }
        self.rendering.each_term((&self.subject, &self.eliding), at, |run, product, name, page| {
            let (reduction, position) = run[product].entry(name)?;
            Ok(Drawn::Graph(reduction.reductions(position, page, self.max_terms as usize)?))
        })
    }
}
