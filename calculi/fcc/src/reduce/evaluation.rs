//! Running a program from start to end: what `fthc eval` asks of a calculus, and gets back.

use super::*;
use crate::print::{self, Style};
use crate::surface::Mark;
use kit::diagnostic::Diagnostic;
use kit::notation::{Formula, Medium};

/// What to run, and what to report.
#[derive(Clone, Copy, Default)]
pub struct Request<'a> {
    /// The definition to run. Otherwise it is the bare term, or else `main`.
    pub definition: Option<&'a str>,
    pub strategy: Strategy,
    pub seed: u64,
    /// The default depends on the evaluator.
    pub fuel: Option<u64>,
    /// So does this one.
    pub size: Option<usize>,
    pub style: Style,
    /// Whether to leave the normal form unprinted.
    pub is_quiet: bool,
    /// Whether to count the redexes that remain blocked.
    pub counts_blocked: bool,
    /// A flag that stops the run when it is raised.
    pub interrupt: Option<&'a AtomicBool>,
}

/// One term of a trace, with its redexes marked.
#[derive(Clone, Copy, Debug)]
pub struct Moment<'a> {
    pub term: &'a Formula,
    /// The rules that lead to the next term, without repeats. It is empty if reduction fails here.
    pub rules: &'a [&'a str],
}

/// Is told of each term of a trace but the normal form. It stops the run by failing.
pub type Tracer<'a> = &'a mut dyn FnMut(Moment) -> Result<(), Vec<Diagnostic>>;

/// A normal form.
#[derive(Clone, Debug)]
pub struct Evaluation {
    /// With no final newline. A quiet run has none.
    pub text: Option<Formula>,
    pub statistics: Statistics,
}

#[derive(Clone, Debug, Default)]
pub struct Statistics {
    pub steps: u64,
    /// The number of nodes in the normal form, read as a tree.
    pub size: usize,
    /// If it was asked for, and the normal form is not too large to look through.
    pub blocked: Option<Blockage>,
}

/// The term to run: the definition of this name, or else the bare term, or else `main`.
pub fn entry(store: &Store, program: &Program, name: Option<&str>) -> Result<Term, Diagnostic> {
    if let (None, Some(term)) = (name, program.bare_term()) {
        return Ok(term);
    }
    let word = name.unwrap_or("main");
    let message = match program.find(store, word).map(|it| program.declarations[it].statement) {
        Some(Statement::Define(_, body)) => return Ok(body),
        Some(_) => format!("`{word}` is not a definition, so it cannot be run"),
        None => format!("the program does not define `{word}`"),
    };
    Err(Diagnostic::usage(message).note("choose what to run with `--def NAME` or `-e TERM`"))
}

/// Reduces a program to its normal form.
pub fn evaluate(
    store: &mut Store,
    program: &Program,
    request: &Request,
    tracer: Option<Tracer>,
) -> Result<Evaluation, Vec<Diagnostic>> {
    let term = entry(store, program, request.definition)?;
    match (request.strategy, &tracer) {
        (Strategy::Normal | Strategy::Weak, None) => Ok(at_once(store, program, term, request)?),
        _ => step_by_step(store, program, term, request, tracer),
    }
}

impl Request<'_> {
    /// The bounds that were asked for, and otherwise these.
    pub fn bounds(&self, default: Bounds) -> Bounds {
        Bounds { fuel: self.fuel.unwrap_or(default.fuel), size: self.size.unwrap_or(default.size) }
    }
}

impl Reducer {
    /// A term with some of its redexes marked, and its blocked code if the medium shows that.
    pub fn print(
        &self,
        store: &mut Store,
        term: Term,
        redexes: &[Redex],
        style: Style,
    ) -> Result<Formula, Diagnostic> {
        let mut marks = Vec::new();
        if style.medium == Medium::Latex {
            marks.extend(self.blocked(term).into_iter().map(|it| (it, Mark::Blocked)));
            marks.extend(self.released(term).into_iter().map(|it| (it, Mark::Released)));
        }
        marks.extend(redexes.iter().map(|redex| (redex.position, Mark::Redex)));
        print::term(store, self.nodes(), term, &marks, style)
    }
}

impl Sequence {
    /// The current term with some of its redexes marked, and the names of their rules.
    pub fn show(
        &self,
        store: &mut Store,
        redexes: &[Redex],
        style: Style,
    ) -> Result<(Formula, Vec<&'static str>), Diagnostic> {
        self.spend_on_printing();
        let mut rules = Vec::new();
        for rule in redexes.iter().map(|redex| redex.rule.name()) {
            rules.extend((!rules.contains(&rule)).then_some(rule));
        }
        Ok((self.reducer().print(store, self.term(), redexes, style)?, rules))
    }
}

fn at_once(
    store: &mut Store,
    program: &Program,
    term: Term,
    request: &Request,
) -> Result<Evaluation, Diagnostic> {
    let is_weak = request.strategy == Strategy::Weak;
    let normal =
        normalize(store, program, term, is_weak, request.bounds(Bounds::FAST), request.interrupt)
            .map_err(|failure| failure.explain(store))?;
    let size = normal.size();
    if !request.is_quiet && size >= limits::PRINTED_NODES {
        let message = format!("the normal form has {size} nodes, which is too large to print");
        return Err(Diagnostic::limit(message)
            .note(format!("the limit is {} nodes", limits::PRINTED_NODES))
            .note("`--quiet --stats` computes it without printing it"));
    }
    let print = || {
        let (nodes, term) = normal.to_term(store);
        print::term(store, &nodes, term, &[], request.style)
    };
    let text = (!request.is_quiet).then(print).transpose()?;
    let blocked = request.counts_blocked.then(|| normal.blockage(store)).flatten();
    Ok(Evaluation { text, statistics: Statistics { steps: normal.steps, size, blocked } })
}

fn step_by_step(
    store: &mut Store,
    program: &Program,
    term: Term,
    request: &Request,
    mut tracer: Option<Tracer>,
) -> Result<Evaluation, Vec<Diagnostic>> {
    let fuel = if tracer.is_some() { limits::TRACED_FUEL } else { limits::STEPPED_FUEL };
    let bounds = request.bounds(Bounds { fuel, ..Bounds::STEPPED });
    let choice = (request.strategy, request.seed);
    let mut sequence = Sequence::new(store, program, term, Guards::Respected, choice, bounds);
    loop {
        Halt::unless_interrupted(request.interrupt).map_err(Diagnostic::from)?;
        let (redexes, mismatch) = match sequence.choose(store) {
            Next::Step(redexes) => (redexes, None),
            Next::Error(mismatch) => (Vec::new(), Some(mismatch)),
            Next::Normal => break,
        };
        let shown = tracer.as_ref().map(|_| sequence.show(store, &redexes, request.style));
        let shown = shown.transpose()?;
        let outcome = match mismatch {
            Some(mismatch) => Err(mismatch.explain(store, sequence.reducer().nodes())),
            None => sequence.advance(store, &redexes).map_err(Diagnostic::from),
        };
        if let (Some(tracer), Some((term, rules))) = (&mut tracer, &shown) {
            tracer(Moment { term, rules: if outcome.is_ok() { rules } else { &[] } })?;
        }
        outcome?;
    }
    let (reducer, term) = (sequence.reducer(), sequence.term());
    let statistics = Statistics {
        steps: sequence.steps(),
        size: reducer.size(term),
        blocked: request.counts_blocked.then(|| reducer.blockage(store, term)),
    };
    let print = || reducer.print(store, term, &[], request.style);
    Ok(Evaluation { text: (!request.is_quiet).then(print).transpose()?, statistics })
}
