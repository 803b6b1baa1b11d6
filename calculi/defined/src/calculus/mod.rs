//! A defined calculus and its programs, as the kit knows them.

mod cuts;
mod derivations;
mod figures;
mod format;
mod pass;
mod program;

pub use pass::Pass;

use crate::grammar::Grammar;
use crate::program::{Loader, Program, Reader};
use crate::read::Stated;
use crate::rules::{Definition, Theorem};
use kit::calculus::{self, Assist, Calculus, Check, Format, Generate, Loaded, Loading, Stage};
use kit::choices::Choices;
use kit::diagnostic::{Diagnostic, Warned};
use kit::figure::Presentation;
use kit::lexer::InputKind;
use kit::source::{Source, Spanned, Typing};
use kit::survey::Survey;
use std::sync::atomic::Ordering;
use std::sync::{Arc, LazyLock, OnceLock};

#[derive(Clone, Copy)]
pub struct Defined {
    stage: Stage,
    parts: &'static Parts,
}

/// Each is made when it is first needed.
struct Parts {
    definition: LazyLock<&'static Definition, Box<dyn FnOnce() -> &'static Definition + Send>>,
    /// What comes before each random term.
    samples: OnceLock<Result<Program, Vec<Diagnostic>>>,
}

impl Defined {
    /// It fails if the prelude or the samples are wrong.
    pub fn new(stated: &Stated) -> Result<Defined, Vec<Diagnostic>> {
        let (definition, roles) = (stated.definition, &stated.definition.roles);
        let defined = Defined::of(definition.stage, move || definition);
        if !roles.prelude.is_empty() || !roles.samples.is_empty() {
            defined.samples()?;
        }
        Ok(defined)
    }

    /// One that is not read until it is used.
    pub fn lazy(stage: Stage, read: impl FnOnce() -> Stated + Send + 'static) -> Defined {
        Defined::of(stage, || read().definition)
    }

    fn of(stage: Stage, read: impl FnOnce() -> &'static Definition + Send + 'static) -> Defined {
        let parts = Parts { definition: LazyLock::new(Box::new(read)), samples: OnceLock::new() };
        Defined { stage, parts: Box::leak(Box::new(parts)) }
    }

    fn definition(self) -> &'static Definition {
        *self.parts.definition
    }

    fn samples(self) -> Result<&'static Program, Vec<Diagnostic>> {
        let samples = self.parts.samples.get_or_init(|| {
            let mut loader = Loader::new(self.definition(), Typing::Derived)?;
            loader.declare_sources(&self.definition().roles.samples)?;
            Ok(loader.finish())
        });
        samples.as_ref().map_err(Vec::clone)
    }

    /// Its laws, each with its name.
    pub fn theorems(self) -> &'static [(&'static str, Theorem)] {
        &self.definition().theorems
    }
}

impl Calculus for Defined {
    fn stage(&self) -> Stage {
        self.stage
    }

    fn load(&self, sources: &[Source], loading: Loading) -> Loaded {
        Ok(Warned::from(Arc::new(Program::load(self.definition(), sources, loading)?) as Arc<_>))
    }

    fn classify(&self, text: &str) -> InputKind {
        InputKind::of(&self.definition().vocabulary, text)
    }

    fn reserves(&self, word: &str) -> bool {
        self.definition().vocabulary.reserved(word).is_some()
    }

    fn imports(&self, source: Source) -> Vec<Spanned<String>> {
        Reader::imports(self.definition(), source)
    }

    fn formatter(&self) -> Option<&dyn Format> {
        self.definition().grammar.term.and(Some(self))
    }

    fn assistant(&self) -> Option<&dyn Assist> {
        Some(self)
    }

    fn presentation(&self) -> Option<Presentation> {
        Some(figures::presentation(self.definition()))
    }

    fn before_a_type(&self) -> Option<&'static str> {
        let Grammar { term, ty, .. } = *self.definition().grammar;
        ty.map(|_| if ty == term { "def it = " } else { "type it = " })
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

impl Assist for Defined {
    fn survey(&self, sources: &[Source], loading: Loading, cursor: Option<u32>) -> Survey {
        crate::program::survey::survey(self.definition(), sources, loading, cursor)
    }
}

impl Generate for Defined {
    fn generate(
        &self,
        choices: &mut Choices,
        typing: Typing,
        size: u32,
    ) -> Result<Arc<dyn calculus::Program>, Diagnostic> {
        let (definition, first) = (self.definition(), |mut errors: Vec<_>| errors.swap_remove(0));
        let loader = match typing == Typing::Bare && definition.roles.generator.is_none() {
            true => Loader::new(definition, typing).map_err(first)?,
            false => {
                let samples = self.samples().map_err(first)?;
                Loader::resume(samples, samples.items.len(), samples.heap.clone())
            }
        };
        Ok(Arc::new(loader.generate(choices, size)?))
    }

    fn unreached(&self) -> Option<Vec<&'static str>> {
        let rules =
            self.definition().judgments.iter().filter(|it| !it.is_hidden).flat_map(|it| &it.rules);
        Some(
            rules
                .filter(|it| !it.is_implied && !it.is_reached.load(Ordering::Relaxed))
                .map(|it| it.label)
                .collect(),
        )
    }
}
