//! A defined calculus and its programs, as the kit knows them.

mod cuts;
mod figures;
mod format;
mod pass;
mod program;

pub use pass::Pass;

use crate::program::{Loader, Program};
use crate::read::Stated;
use crate::rules::Definition;
use crate::theorems::Theorem;
use kit::calculus::{self, Calculus, Check, Format, Generate, Loaded, Loading, Stage};
use kit::choices::Choices;
use kit::diagnostic::{Diagnostic, Span, Warned};
use kit::figure::Presentation;
use kit::lexer::InputKind;
use kit::source::{Source, Typing};
use std::sync::Arc;
use std::sync::atomic::Ordering;

#[derive(Clone, Copy)]
pub struct Defined {
    definition: &'static Definition,
}

impl Defined {
    /// It fails if the prelude is wrong.
    pub fn new(stated: &Stated) -> Result<Defined, Vec<Diagnostic>> {
        if !stated.definition.roles.prelude.is_empty() {
            Loader::new(stated.definition, Typing::Derived)?;
        }
        Ok(Defined { definition: stated.definition })
    }

    /// Its laws, each with its name. One that it states takes the place of one that comes free.
    pub fn theorems(self) -> Vec<(&'static str, Theorem)> {
        let Definition { roles, laws, .. } = self.definition;
        let reduction = roles.reduction.as_ref().filter(|_| roles.typing.is_some());
        let progress =
            reduction.filter(|_| !roles.values.is_empty()).map(|_| ("progress", Theorem::Progress));
        let preservation =
            reduction.filter(|it| it.updates.len() == 1 || roles.configurations.is_some());
        let free = progress
            .into_iter()
            .chain(preservation.map(|_| ("preservation", Theorem::Preservation)));
        let stated =
            laws.iter().enumerate().map(|(position, law)| (law.name, Theorem::Stated(position)));
        free.filter(|it| laws.iter().all(|law| law.name != it.0)).chain(stated).collect()
    }

    /// The laws that it names and does not state.
    pub fn claims(self) -> &'static [(&'static str, Span)] {
        &self.definition.claims
    }

    pub fn has_reduction(self) -> bool {
        self.definition.roles.reduction.is_some()
    }
}

impl Calculus for Defined {
    fn stage(&self) -> Stage {
        self.definition.stage
    }

    fn load(&self, sources: &[Source], loading: Loading) -> Loaded {
        Ok(Warned::from(Arc::new(Program::load(self.definition, sources, loading)?) as Arc<_>))
    }

    fn classify(&self, text: &str) -> InputKind {
        InputKind::of(&self.definition.vocabulary, text)
    }

    fn reserves(&self, word: &str) -> bool {
        self.definition.vocabulary.reserved(word).is_some()
    }

    fn formatter(&self) -> Option<&dyn Format> {
        self.definition.grammar.term.and(Some(self))
    }

    fn presentation(&self) -> Option<Presentation> {
        Some(figures::presentation(self.definition))
    }

    fn before_a_type(&self) -> Option<&'static str> {
        self.definition.grammar.ty.and(Some("type it = "))
    }

    fn generator(&self) -> Option<&dyn Generate> {
        Some(self)
    }
}

impl Check for Defined {
    type Checked = Program;
    /// A pass reaches it by way of [`Loading::phrases`].
    type Unchecked = std::convert::Infallible;

    fn check(&self, program: Self::Unchecked, _: &str) -> Result<Program, Diagnostic> {
        match program {}
    }
}

impl Generate for Defined {
    fn generate(
        &self,
        choices: &mut Choices,
        typing: Typing,
        size: u32,
    ) -> Result<Arc<dyn calculus::Program>, Diagnostic> {
        Ok(Arc::new(Program::generate(self.definition, choices, typing, size)?))
    }

    fn unreached(&self) -> Option<Vec<&'static str>> {
        let rules =
            self.definition.judgments.iter().filter(|it| !it.is_hidden).flat_map(|it| &it.rules);
        Some(rules.filter(|it| !it.is_reached.load(Ordering::Relaxed)).map(|it| it.name).collect())
    }
}
