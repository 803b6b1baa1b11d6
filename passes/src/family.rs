//! The six calculi of the paper, which share one tree, as the manager sees them.

use crate::Options;
use crate::manager::{Artifact, Calculus, Draft, Loading, Pass, StageId, Verdict, VisitItem};
use fcc::elaborate::{self, Reading};
use fcc::generate;
use fcc::kernel::{self, Checked};
use fcc::print::{self, Style};
use fcc::reduce::{self, Evaluation, Request, Strategy, Tracer};
use fcc::surface::{Grammar, Source};
use fcc::syntax::{Program, Stage, Store, Typing};
use kit::choices::Choices;
use kit::diagnostic::{Cause, Diagnostic, Warned};
use kit::figure::{Derivation, Detail, Graph, Page, Presentation};
use std::any::Any;
use std::ops::Range;

/// One of the six.
pub struct Family(Stage);

impl Family {
    pub const fn id(stage: Stage) -> StageId {
        StageId(match stage {
            Stage::Fth => &Family(Stage::Fth),
            Stage::Ft => &Family(Stage::Ft),
            Stage::FccFlat => &Family(Stage::FccFlat),
            Stage::Fcc => &Family(Stage::Fcc),
            Stage::Untyped => &Family(Stage::Untyped),
            Stage::FtFlat => &Family(Stage::FtFlat),
        })
    }

    /// The member of the family that a stage is, if it is one.
    pub fn stage(id: StageId) -> Option<Stage> {
        Stage::ALL.into_iter().find(|&stage| Family::id(stage) == id)
    }

    /// A pass between two of them.
    pub fn pass(
        name: &'static str,
        source: Stage,
        target: Stage,
        translate: impl Fn(&mut Store, &Checked, &Options) -> Result<Program, Diagnostic>
        + Send
        + Sync
        + 'static,
    ) -> Pass {
        Pass::new(name, Family::id(source), Family::id(target), move |store, input, options| {
            let foreign =
                || Diagnostic::new(Cause::Bug, format!("{name} was given another calculus"));
            Ok(Box::new(translate(store, checked(input).ok_or_else(foreign)?, options)?))
        })
    }
}

/// The program that an artifact is, if it belongs to the family.
pub fn checked(artifact: &dyn Artifact) -> Option<&Checked> {
    (artifact as &dyn Any).downcast_ref()
}

/// How to run what a pass has made. Erasure loses the guards, so nothing may run under its λs.
pub fn default_strategy(last: Option<&Pass>) -> Strategy {
    let is_erased = last.is_some_and(|pass| pass.target == Family::id(Stage::Untyped));
    if is_erased { Strategy::Weak } else { Strategy::Normal }
}

pub(crate) fn reading(stage: Stage, loading: Loading) -> Reading<'static> {
    let Loading { typing, allows_redefinition, .. } = loading;
    static TYPED: std::sync::LazyLock<Vec<&str>> = std::sync::LazyLock::new(|| {
        let systems = explicit::System::ALL.map(explicit::System::name);
        fcc::syntax::Feature::Types.stages().map(Stage::name).chain(systems).collect()
    });
    let stages = kit::source::Stages { asked: stage.name(), typed: &TYPED };
    Reading { typing, stages, allows_redefinition, ..Reading::typed(stage) }
}

/// Has the kernel check the output of a pass, which a refusal blames.
pub(crate) fn confirm(
    store: &mut Store,
    output: Program,
    pass: &str,
) -> Result<Checked, Diagnostic> {
    let verdict = kernel::check(store, output);
    store.within_limits()?;
    verdict.map_err(|refusals| elaborate::explain_refusal(store, &refusals[0], Some(pass)))
}

/// [`Artifact::for_each_item`], for any calculus that prints through the shared tree.
pub(crate) fn visit_items(
    store: &mut Store,
    program: &Program,
    positions: Range<usize>,
    style: Style,
    visit: &mut VisitItem,
) -> Result<(), Diagnostic> {
    print::for_each_item(store, program, positions, style, |distiller, item| {
        let (tree, names) = distiller.settled();
        visit(tree, names, item)
    })
}

impl Calculus for Family {
    fn name(&self) -> &'static str {
        self.0.name()
    }

    fn extension(&self) -> &'static str {
        self.0.extension()
    }

    fn summary(&self) -> &'static str {
        match self.0 {
            Stage::Fth => "F_th: witnesses of propositions, and hiding",
            Stage::Ft => "F_t: witnesses of propositions",
            Stage::FccFlat => "F_cc♭: F_cc with an administrative arrow",
            Stage::Fcc => "F_cc: incoherent polymorphism",
            Stage::Untyped => "the untyped λ-calculus",
            Stage::FtFlat => "F_t♭: F_t with an administrative arrow",
        }
    }

    fn title(&self) -> &'static str {
        match self.0 {
            Stage::Fth => "F_th",
            Stage::Ft => "F_t",
            Stage::FccFlat => "F_cc♭",
            Stage::Fcc => "F_cc",
            Stage::Untyped => "λ",
            Stage::FtFlat => "F_t♭",
        }
    }

    fn presentation(&self) -> Option<Presentation> {
        Some(fcc::figure::presentation(self.0))
    }

    fn grammar(&self) -> Grammar<'_> {
        Grammar::of(self.0)
    }

    fn load(
        &self,
        store: &mut Store,
        sources: &[Source],
        loading: Loading,
    ) -> Result<Warned<Box<dyn Artifact>>, Vec<Diagnostic>> {
        let loaded = elaborate::load_with_warnings(store, sources, reading(self.0, loading))?;
        Ok(loaded.map(|checked| Box::new(checked) as _))
    }

    fn random(
        &self,
        store: &mut Store,
        choices: &mut Choices,
        typing: Typing,
        size: u32,
    ) -> Option<Box<dyn Draft>> {
        Some(Box::new(match typing {
            Typing::Derived => generate::well_typed(store, self.0, choices, size),
            Typing::Bare => generate::bare(store, self.0, choices, size),
        }))
    }
}

impl Draft for Program {
    fn check(
        self: Box<Self>,
        store: &mut Store,
        pass: &str,
    ) -> Result<Box<dyn Artifact>, Diagnostic> {
        Ok(Box::new(confirm(store, *self, pass)?))
    }
}

impl Artifact for Checked {
    fn stage(&self) -> StageId {
        Family::id(self.stage)
    }

    fn size(&self) -> usize {
        Program::size(self)
    }

    fn verdict(&self) -> Verdict {
        self.typing.into()
    }

    fn declarations(&self) -> usize {
        self.declarations.len()
    }

    fn find(&self, store: &Store, name: &str) -> Option<usize> {
        Program::find(self, store, name)
    }

    fn print(
        &self,
        store: &mut Store,
        positions: Range<usize>,
        style: Style,
    ) -> Result<kit::notation::Formula, Diagnostic> {
        print::declarations(store, self, positions, style)
    }

    fn evaluate(
        &self,
        store: &mut Store,
        request: &Request,
        tracer: Option<Tracer>,
    ) -> Result<Evaluation, Vec<Diagnostic>> {
        reduce::evaluate(store, self, request, tracer)
    }

    fn reductions(
        &self,
        store: &mut Store,
        definition: Option<&str>,
        page: Page,
        limit: usize,
    ) -> Result<Graph, Diagnostic> {
        let term = reduce::entry(store, self, definition)?;
        fcc::figure::reductions(store, self, term, page, limit)
    }

    fn derivation(
        &self,
        store: &mut Store,
        position: usize,
        detail: Detail,
    ) -> Result<Derivation, Diagnostic> {
        fcc::figure::derivation(store, self, position, detail)
    }

    fn for_each_item(
        &self,
        store: &mut Store,
        positions: Range<usize>,
        style: Style,
        visit: &mut VisitItem,
    ) -> Result<(), Diagnostic> {
        visit_items(store, self, positions, style, visit)
    }
}
