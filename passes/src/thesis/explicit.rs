//! The eight typed systems, which share the tree of explicit terms.

use crate::family::{reading, visit_items};
use crate::manager::{Artifact, Calculus, Draft, Loading, StageId, Verdict, VisitItem};
use ::explicit::{self as thesis, Checked, Statement, System};
use fcc::print::{self, Style};
use fcc::reduce::{self, Evaluation, Request, Tracer};
use fcc::surface::{Grammar, Source};
use fcc::syntax::{self, Stage, Store, Type, Typing};
use kit::choices::Choices;
use kit::diagnostic::{Diagnostic, Warned};
use kit::figure::{Derivation, Detail, Graph, Page, Presentation};
use std::ops::Range;

/// One of the eight.
pub struct Thesis(System);

/// A program that its system's checker accepts.
pub struct Explicit {
    pub checked: Checked,
    /// The same, in the form that the printers take.
    pub shown: syntax::Program,
}

/// A pass's output, which the checker has yet to see.
pub struct Candidate(pub thesis::Program);

impl Thesis {
    pub fn id(system: System) -> StageId {
        StageId(match system {
            System::Stlc => &Thesis(System::Stlc),
            System::F => &Thesis(System::F),
            System::Frec => &Thesis(System::Frec),
            System::Feta => &Thesis(System::Feta),
            System::Xmlf => &Thesis(System::Xmlf),
            System::Fsub => &Thesis(System::Fsub),
            System::Fiota => &Thesis(System::Fiota),
            System::Cml => &Thesis(System::Cml),
        })
    }
}

impl Explicit {
    pub fn new(store: &mut Store, checked: Checked) -> Self {
        Explicit { shown: thesis::shown(store, &checked), checked }
    }

    /// The term that a body of `shown` is the image of, and its type, if it reduces explicitly.
    fn explicit_term(&self, body: syntax::Term) -> Option<(thesis::Term, Type)> {
        let mut shown = self.shown.declarations.iter();
        let position = shown.position(|it| it.statement.body() == Some(body))?;
        let (Statement::Define(_, ty, term), _) = self.checked.declarations[position] else {
            return None;
        };
        let is_typed = self.checked.typing == Typing::Derived;
        (is_typed && self.checked.rules.system.is_explicit()).then_some((term, ty))
    }
}

impl Calculus for Thesis {
    fn name(&self) -> &'static str {
        self.0.name()
    }

    fn extension(&self) -> &'static str {
        self.0.extension()
    }

    fn summary(&self) -> &'static str {
        match self.0 {
            System::Stlc => "the simply typed λ-calculus",
            System::F => "System F: polymorphism",
            System::Frec => "F_rec: System F with recursive types",
            System::Feta => "F_η: System F with type containment",
            System::Xmlf => "explicit MLF: lower bounds",
            System::Fsub => "F<: with F-bounded subtyping: upper bounds",
            System::Fiota => "F_ι^p: explicit coercions with bounded abstraction",
            System::Cml => "Constraint ML: schemes with subtyping constraints",
        }
    }

    fn title(&self) -> &'static str {
        match self.0 {
            System::Stlc => "STLC",
            System::F => "F",
            System::Frec => "F_rec",
            System::Feta => "F_η",
            System::Xmlf => "MLF",
            System::Fsub => "F_<:",
            System::Fiota => "F_ι",
            System::Cml => "CML",
        }
    }

    fn presentation(&self) -> Option<Presentation> {
        Some(thesis::figure::presentation(self.0.rules()))
    }

    fn grammar(&self) -> Grammar<'_> {
        grammar_as(self.name(), Stage::Fcc)
    }

    fn load(
        &self,
        store: &mut Store,
        sources: &[Source],
        loading: Loading,
    ) -> Result<Warned<Box<dyn Artifact>>, Vec<Diagnostic>> {
        let rules = self.0.rules_with(loading.subtyping);
        let loaded = thesis::load(store, sources, reading(Stage::Fcc, loading), rules)?;
        Ok(loaded.map(|checked| Box::new(Explicit::new(store, checked)) as _))
    }

    fn random(
        &self,
        store: &mut Store,
        choices: &mut Choices,
        _: Typing,
        size: u32,
    ) -> Option<Box<dyn Draft>> {
        let program = thesis::generate(store, self.0.rules(), choices, size);
        Some(Box::new(Candidate(program)))
    }
}

/// Parses the stage `name` with the grammar of another.
pub(super) fn grammar_as(name: &str, stage: Stage) -> Grammar<'_> {
    let stages = kit::source::Stages { asked: name, typed: &[] };
    Grammar { stages, ..Grammar::of(stage) }
}

impl Draft for Candidate {
    fn check(
        self: Box<Self>,
        store: &mut Store,
        pass: &str,
    ) -> Result<Box<dyn Artifact>, Diagnostic> {
        let Candidate(program) = *self;
        let rules = program.rules;
        let verdict = thesis::check(store, program);
        store.within_limits()?;
        match verdict {
            Ok(checked) => Ok(Box::new(Explicit::new(store, checked))),
            Err(all) => Err(all[0].blaming(pass, store, rules)),
        }
    }
}

impl Artifact for Explicit {
    fn stage(&self) -> StageId {
        Thesis::id(self.checked.rules.system)
    }

    fn size(&self) -> usize {
        self.shown.size()
    }

    fn verdict(&self) -> Verdict {
        self.checked.typing.into()
    }

    fn declarations(&self) -> usize {
        self.checked.declarations.len()
    }

    fn find(&self, store: &Store, name: &str) -> Option<usize> {
        self.shown.find(store, name)
    }

    fn print(
        &self,
        store: &mut Store,
        positions: Range<usize>,
        style: Style,
    ) -> Result<kit::notation::Formula, Diagnostic> {
        print::declarations(store, &self.shown, positions, style)
    }

    fn evaluate(
        &self,
        store: &mut Store,
        request: &Request,
        tracer: Option<Tracer>,
    ) -> Result<Evaluation, Vec<Diagnostic>> {
        let entry = reduce::entry(store, &self.shown, request.definition)?;
        match (tracer, self.explicit_term(entry)) {
            (Some(tracer), Some(term)) => {
                thesis::reduce::trace(store, &self.checked, term, request, tracer)
            }
            // ι-steps leave the erased term as it is, so only a trace has to take them.
            (tracer, _) => reduce::evaluate(store, &self.shown, request, tracer),
        }
    }

    fn reductions(
        &self,
        store: &mut Store,
        definition: Option<&str>,
        page: Page,
        limit: usize,
    ) -> Result<Graph, Diagnostic> {
        let entry = reduce::entry(store, &self.shown, definition)?;
        match self.explicit_term(entry) {
            Some(term) => thesis::figure::reductions(store, &self.checked, term, page, limit),
            None => fcc::figure::reductions(store, &self.shown, entry, page, limit),
        }
    }

    fn derivation(
        &self,
        store: &mut Store,
        position: usize,
        detail: Detail,
    ) -> Result<Derivation, Diagnostic> {
        thesis::figure::derivation(store, &self.checked, position, detail)
    }

    fn for_each_item(
        &self,
        store: &mut Store,
        positions: Range<usize>,
        style: Style,
        visit: &mut VisitItem,
    ) -> Result<(), Diagnostic> {
        visit_items(store, &self.shown, positions, style, visit)
    }
}
