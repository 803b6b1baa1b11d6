//! One program under test: its translations, the bounds on the work, and the tally.

use super::*;
use crate::Options;
use crate::manager::Pass;
use ::explicit::{self as thesis, reduce};
use fcc::print::{self, Style};
use fcc::reduce::{Halt, Redex};
use kit::diagnostic::Diagnostic;
use kit::limits;
use std::fmt;
use std::rc::Rc;

/// A checked program of any calculus.
pub type Subject = Rc<dyn Artifact>;

#[derive(Clone, Copy)]
pub struct Settings {
    /// How many reducts of one term to visit. The other bounds grow with it.
    pub fuel: usize,
    /// For the paths that are taken first through a graph too large to search whole.
    pub seed: u64,
    /// How a program gets to a stage. The passes from there are tried under every option.
    pub options: Options,
    pub style: Style,
    /// The semantics under test.
    pub reducer: fn(&mut Store, &Program, Guards) -> Reducer,
    /// And that of the explicit systems.
    pub explicit_step: ExplicitStep,
}

type ExplicitStep = fn(
    &mut reduce::Reducer,
    &mut Store,
    thesis::Term,
    &[reduce::Redex],
) -> Result<thesis::Term, Halt>;

/// A pass, with a choice of its options.
#[derive(Clone, Copy)]
pub struct Variant<'a> {
    pub pass: &'a Pass,
    pub options: Options,
}

pub struct Trial<'a> {
    pub store: Store,
    pub registry: &'a Registry,
    pub settings: Settings,
    /// The one declaration whose term is examined. Otherwise all are.
    pub selection: Option<usize>,
    /// Whether the program being checked is the first that the law is given.
    pub is_first_stage: bool,
    source: Subject,
    /// The store before any law made it grow.
    pub(super) pristine: Store,
    /// Each translation that was asked for, since every law asks again.
    images: Vec<(Subject, String, Result<Subject, Diagnostic>)>,
    tally: Tally,
    /// How many more nodes may be gone over for the current term.
    allowance: usize,
    /// How many were gone over in all.
    effort: usize,
}

#[derive(Default)]
struct Tally {
    examined: u64,
    doubt: Option<Doubt>,
    /// The first reason for which something was left out.
    excuse: Option<String>,
}

impl Default for Settings {
    fn default() -> Self {
        Settings {
            fuel: limits::LAW_FUEL,
            seed: 0,
            options: Options::default(),
            style: Style::default(),
            reducer: Reducer::new,
            explicit_step: reduce::Reducer::step,
        }
    }
}

impl fmt::Display for Variant<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.pass.describe(&self.options))
    }
}

impl<'a> Trial<'a> {
    pub fn new(registry: &'a Registry, settings: Settings, store: Store, source: Subject) -> Self {
        Trial {
            pristine: store.clone(),
            store,
            registry,
            settings,
            selection: None,
            is_first_stage: true,
            source,
            images: Vec::new(),
            tally: Tally::default(),
            allowance: 0,
            effort: 0,
        }
    }

    pub fn source(&self) -> Subject {
        self.source.clone()
    }

    /// Runs a whole test, and sums it up.
    pub(super) fn run(&mut self, test: impl FnOnce(&mut Self) -> Checking) -> Finding {
        let outcome = self.attempt(test);
        let Tally { examined, doubt, excuse } = std::mem::take(&mut self.tally);
        match (outcome, doubt) {
            (Err(Stop::Failed(counterexample)), _) => Finding::Failed(counterexample),
            (_, Some(doubt)) => Finding::Undecided { examined, doubt },
            _ if examined > 0 => Finding::Held(examined),
            _ => Finding::Inapplicable(excuse.unwrap_or_default()),
        }
    }

    /// Runs a part of a test. Only a failure stops the other parts; anything else is noted.
    pub fn attempt(&mut self, part: impl FnOnce(&mut Self) -> Checking) -> Checking {
        match part(self) {
            Err(Stop::Undecided(bound)) => {
                self.tally.doubt.get_or_insert(Doubt { bound, definition: None });
            }
            Err(Stop::Inapplicable(reason)) => _ = self.tally.excuse.get_or_insert(reason),
            outcome => return outcome,
        }
        Ok(())
    }

    /// Notes that so many more terms or steps were examined.
    pub fn count(&mut self, examined: usize) {
        self.tally.examined += examined as u64;
    }

    /// Each pass from a stage, under each choice of the options that it reads.
    pub fn variants(&self, stage: StageId) -> Vec<Variant<'a>> {
        let mut variants: Vec<Variant> = Vec::new();
        for pass in self.registry.passes().filter(|pass| pass.source == stage) {
            for variant in Options::all().map(|options| Variant { pass, options }) {
                if variants.iter().all(|other| other.to_string() != variant.to_string()) {
                    variants.push(variant);
                }
            }
        }
        variants
    }

    /// The checked image of a program.
    pub fn image(&mut self, program: &Subject, variant: Variant) -> Result<Subject, Diagnostic> {
        let label = variant.to_string();
        let mut known = self.images.iter();
        if let Some((.., image)) = known.find(|it| Rc::ptr_eq(&it.0, program) && it.1 == label) {
            return image.clone();
        }
        let image = variant.pass.apply(&mut self.store, &**program, &variant.options).map(Rc::from);
        self.effort += program.size();
        self.images.push((program.clone(), label, image.clone()));
        image
    }

    /// The image of a program along the route to a stage, if there is one.
    pub fn route(
        &mut self,
        program: Subject,
        stage: StageId,
        options: Options,
    ) -> Result<Option<Subject>, Diagnostic> {
        let Ok(route) = self.registry.route(program.stage(), stage, &options) else {
            return Ok(None);
        };
        let step = |program, pass| self.image(&program, Variant { pass, options });
        route.into_iter().try_fold(program, step).map(Some)
    }

    pub(super) fn reach(&mut self, stage: StageId) -> Result<Option<Subject>, Diagnostic> {
        self.route(self.source(), stage, self.settings.options)
    }

    pub fn reducer(&mut self, program: &Program, guards: Guards) -> Reducer {
        (self.settings.reducer)(&mut self.store, program, guards)
    }

    /// The name of the selected declaration, if it has one.
    pub fn selected_name(&self) -> Option<String> {
        let statement = declared(&*self.source)?.declarations[self.selection?].statement;
        Some(self.store.names[statement.name(&self.store)?].to_string())
    }

    /// Attempts a test on each selected term of a program, with its rank among the [`bodies`].
    ///
    /// Each has an allowance, and they share a purse that is linear in the size of the program.
    /// The last, which is likely to be `main`, goes first.
    pub fn each_term(
        &mut self,
        program: &Program,
        mut test: impl FnMut(&mut Self, usize, Term) -> Checking,
    ) -> Checking {
        let selected = self.selected_rank();
        let share = self.settings.fuel.saturating_mul(limits::LAW_EFFORT_PER_REDUCT);
        let for_size = program.size().saturating_mul(limits::LAW_EFFORT_PER_NODE);
        let mut purse = share.saturating_mul(3).saturating_add(for_size);
        let statements = program.declarations.iter().map(|declaration| declaration.statement);
        let terms: Vec<_> = statements.filter_map(|it| Some((it, it.body()?))).collect();
        for (rank, &(statement, term)) in terms.iter().enumerate().rev() {
            if selected.is_some_and(|selected| selected != Some(rank)) {
                continue;
            }
            let (before, had_doubt) = (self.effort, self.tally.doubt.is_some());
            self.allowance = purse.min(share.saturating_add(for_size / 2));
            let mut outcome = self.attempt(|trial| test(trial, rank, term));
            purse = purse.saturating_sub(self.effort - before);
            let name = || Some(self.store.names[statement.name(&self.store)?].to_string());
            match (&mut outcome, &mut self.tally.doubt) {
                (Err(Stop::Failed(counterexample)), _) => counterexample.definition = name(),
                (_, Some(doubt)) if !had_doubt => doubt.definition = name(),
                _ => {}
            }
            outcome?;
        }
        Ok(())
    }

    /// If there is a selection, the rank of its term. A type or a lemma has none.
    fn selected_rank(&self) -> Option<Option<usize>> {
        let declarations = &declared(&*self.source)?.declarations[..=self.selection?];
        let (last, earlier) = declarations.split_last()?;
        let rank = earlier.iter().filter(|it| it.statement.body().is_some()).count();
        Some(last.statement.body().map(|_| rank))
    }

    /// Counts some nodes as gone over.
    pub fn spend(&mut self, nodes: usize) {
        self.effort += nodes;
        self.allowance = self.allowance.saturating_sub(nodes);
    }

    pub fn allowance(&self) -> usize {
        self.allowance
    }

    pub(super) fn effort(&self) -> usize {
        self.effort
    }

    /// One step, paid for out of the allowance.
    pub fn step(&mut self, reducer: &mut Reducer, term: Term, redex: Redex) -> Result<Term, Bound> {
        if self.allowance < reducer.size(term) {
            return Err(Bound::Effort);
        }
        reducer.size_limit = self.allowance;
        let held = reducer.nodes().count();
        let reduct = reducer.contract(&mut self.store, term, redex);
        let size = reducer.size(term).max(reduct.map_or(0, |reduct| reducer.size(reduct)));
        self.spend(size.max(reducer.nodes().count() - held));
        Ok(reduct?)
    }

    /// A term as a counterexample shows it.
    pub fn show(&mut self, nodes: &Derivations, term: Term) -> String {
        let text = print::term(&mut self.store, nodes, term, &[], self.settings.style);
        text.map_or_else(|refusal| format!("({})", refusal.message), String::from)
    }
}

/// The declarations of a program, in a form that has a position for each.
fn declared(program: &dyn Artifact) -> Option<&Program> {
    let shown = || Some(&crate::thesis::explicit(program)?.shown);
    checked(program).map(|checked| &**checked).or_else(shown)
}
