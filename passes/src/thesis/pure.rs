//! The pure λ-calculus: the terms of `untyped` that have only variables, λs and applications.

use super::explicit::grammar_as;
use super::{church, foreign};
use crate::family::{confirm, reading};
use crate::manager::{Artifact, Calculus, Draft, Loading, Pass, StageId, Verdict, VisitItem};
use crate::{Family, checked};
use ::explicit as thesis;
use fcc::elaborate;
use fcc::kernel::Checked;
use fcc::print::Style;
use fcc::reduce::{Evaluation, Request, Tracer};
use fcc::surface::{Grammar, Source};
use fcc::syntax::{Program, Stage, Store, TermNode};
use kit::diagnostic::{Diagnostic, Warned};
use kit::figure::{Graph, Page, Presentation};
use std::ops::Range;

pub struct Pure;

/// A well-scoped program with no data in it.
struct Functions(Checked);

struct Encoded(Program);

impl Pure {
    pub const ID: StageId = StageId(&Pure);
}

pub(super) fn encoding() -> Pass {
    const NAME: &str = "church-encode";
    Pass::new(NAME, Family::id(Stage::Untyped), Pure::ID, |store, input, _| {
        let input = checked(input).ok_or_else(|| foreign(NAME))?;
        Ok(Box::new(Encoded(church::encode(store, input)?)))
    })
}

impl Functions {
    fn check(program: Checked) -> Result<Functions, Diagnostic> {
        let bodies = program.declarations.iter().rev().filter_map(|it| it.statement.body());
        let mut pending: Vec<_> = bodies.collect();
        while let Some(term) = pending.pop() {
            use TermNode::*;
            let step = program.nodes[term];
            let data = match step.node {
                Variable(_) | Lambda(..) | Apply(..) | Let(..) => {
                    pending.extend(step.node.children().into_iter().rev());
                    continue;
                }
                Integer(_) | Operate(..) => return Err(church::no_integers(step.span)),
                Pair(..) | Project(..) => "pairs",
                Boolean(_) | If(..) => "booleans",
                Unit => "unit",
                _ => "sums",
            };
            return Err(Diagnostic::error(format!("pure has no {data}"))
                .label(step.span, "it has only variables, `λ` and application")
                .note("`--from=untyped --emit=pure` encodes data as functions"));
        }
        Ok(Functions(program))
    }
}

impl Calculus for Pure {
    fn name(&self) -> &'static str {
        "pure"
    }

    fn extension(&self) -> &'static str {
        "pure"
    }

    fn summary(&self) -> &'static str {
        "the pure λ-calculus: functions and nothing else"
    }

    fn title(&self) -> &'static str {
        "λ_pure"
    }

    fn presentation(&self) -> Option<Presentation> {
        Some(thesis::figure::pure())
    }

    fn grammar(&self) -> Grammar<'_> {
        grammar_as(self.name(), Stage::Untyped)
    }

    fn load(
        &self,
        store: &mut Store,
        sources: &[Source],
        loading: Loading,
    ) -> Result<Warned<Box<dyn Artifact>>, Vec<Diagnostic>> {
        let mut reading = reading(Stage::Untyped, loading);
        reading.stages.asked = self.name();
        let program = elaborate::load(store, sources, reading)?;
        Ok(Warned::from(Box::new(Functions::check(program)?) as Box<dyn Artifact>))
    }
}

impl Draft for Encoded {
    fn check(
        self: Box<Self>,
        store: &mut Store,
        pass: &str,
    ) -> Result<Box<dyn Artifact>, Diagnostic> {
        let program = confirm(store, self.0, pass)?;
        Ok(Box::new(Functions::check(program).map_err(|error| error.blaming(pass, Pure.name()))?))
    }
}

impl Artifact for Functions {
    fn stage(&self) -> StageId {
        Pure::ID
    }

    fn size(&self) -> usize {
        Artifact::size(&self.0)
    }

    fn verdict(&self) -> Verdict {
        Verdict::WellScoped
    }

    fn declarations(&self) -> usize {
        self.0.declarations()
    }

    fn find(&self, store: &Store, name: &str) -> Option<usize> {
        Artifact::find(&self.0, store, name)
    }

    fn print(
        &self,
        store: &mut Store,
        positions: Range<usize>,
        style: Style,
    ) -> Result<kit::notation::Formula, Diagnostic> {
        self.0.print(store, positions, style)
    }

    fn evaluate(
        &self,
        store: &mut Store,
        request: &Request,
        tracer: Option<Tracer>,
    ) -> Result<Evaluation, Vec<Diagnostic>> {
        self.0.evaluate(store, request, tracer)
    }

    fn reductions(
        &self,
        store: &mut Store,
        definition: Option<&str>,
        page: Page,
        limit: usize,
    ) -> Result<Graph, Diagnostic> {
        self.0.reductions(store, definition, page, limit)
    }

    fn for_each_item(
        &self,
        store: &mut Store,
        positions: Range<usize>,
        style: Style,
        visit: &mut VisitItem,
    ) -> Result<(), Diagnostic> {
        self.0.for_each_item(store, positions, style, visit)
    }
}
