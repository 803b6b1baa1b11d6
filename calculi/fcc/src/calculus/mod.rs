//! The six calculi and their programs, as the kit knows them.

mod cuts;
mod program;

use crate::elaborate::{self, Reading};
use crate::kernel::{self, Checked};
use crate::surface::{self, Grammar};
use crate::syntax::{Constant, Feature, Program, SharedStore, Stage, Store, Stored, Typing};
use crate::{figure, generate, reformat};
use kit::calculus::{self, Assist, Calculus, Check, Format, Generate, Loaded, Loading};
use kit::choices::Choices;
use kit::diagnostic::{Cause, Diagnostic};
use kit::figure::Presentation;
use kit::lexer::InputKind;
use kit::notation::{Formula, Style};
use kit::source::{Source, Spanned, Stages};
use kit::survey::Survey;
use std::sync::Arc;

impl Calculus for Stage {
    fn stage(&self) -> calculus::Stage {
        let (title, summary) = match self {
            Stage::Fth => ("F_th", "F_th: witnesses of propositions, and hiding"),
            Stage::Ft => ("F_t", "F_t: witnesses of propositions"),
            Stage::FccFlat => ("F_cc♭", "F_cc♭: F_cc with an administrative arrow"),
            Stage::Fcc => ("F_cc", "F_cc: incoherent polymorphism"),
            Stage::Untyped => ("λ", "the untyped λ-calculus"),
            Stage::FtFlat => ("F_t♭", "F_t♭: F_t with an administrative arrow"),
        };
        let (name, extension) = (self.name(), self.extension());
        calculus::Stage { name, extension, title, summary, has_types: self.has(Feature::Types) }
    }

    fn load(&self, sources: &[Source], loading: Loading) -> Loaded {
        let (store, reading) = (SharedStore::new(Store::new()), Reading::new(*self, loading));
        let loaded = store.metered(|it| elaborate::load_with_warnings(it, sources, reading))?;
        Ok(loaded.map(|it| Arc::new(Stored { stage: self.stage(), store, tree: it.into() }) as _))
    }

    fn classify(&self, text: &str) -> InputKind {
        surface::input_kind(text)
    }

    fn reserves(&self, word: &str) -> bool {
        surface::is_keyword(word) || Constant::named(word).is_some()
    }

    fn imports(&self, source: Source) -> Vec<Spanned<String>> {
        surface::imports(source)
    }

    fn productions(&self) -> Option<String> {
        Some(surface::productions::of(*self, self.name()))
    }

    fn formatter(&self) -> Option<&dyn Format> {
        Some(self)
    }

    fn assistant(&self) -> Option<&dyn Assist> {
        Some(self)
    }

    fn presentation(&self) -> Option<Presentation> {
        Some(figure::presentation(*self))
    }

    fn closed_presentation(&self) -> Option<Presentation> {
        Some(figure::closed_presentation(*self))
    }

    fn with_datatypes(&self, core: &Presentation) -> Option<Presentation> {
        self.has(Feature::Types).then(|| figure::with_datatypes(*self, core))
    }

    fn before_a_type(&self) -> Option<&'static str> {
        self.has(Feature::Types).then_some("assume it : ")
    }

    fn generator(&self) -> Option<&dyn Generate> {
        Some(self)
    }
}

impl Check for Stage {
    type Checked = Stored<Checked>;
    type Unchecked = (SharedStore, Program);

    fn check(
        &self,
        (store, program): Self::Unchecked,
        culprit: &str,
    ) -> Result<Self::Checked, Diagnostic> {
        let stage = program.stage.stage();
        let checked = store.metered(|store| {
            let verdict = kernel::check(store, program);
            store.within_limits()?;
            verdict.map_err(|all| elaborate::explain_refusal(store, &all[0], Some(culprit)))
        })?;
        Ok(Stored { stage, store, tree: checked.into() })
    }
}

impl Format for Stage {
    fn format(
        &self,
        source: Source,
        style: Style,
        stages: Stages,
    ) -> Result<String, Vec<Diagnostic>> {
        reformat::reformat(source, Grammar { stages, ..Grammar::of(*self) }, style)
    }

    fn transcribe(
        &self,
        source: Source,
        style: Style,
        stages: Stages,
    ) -> Option<Result<Formula, Vec<Diagnostic>>> {
        Some(kit::reformat::transcribe(&Grammar { stages, ..Grammar::of(*self) }, source, style))
    }

    fn outline(&self, source: Source) -> Option<Vec<kit::reformat::Entry>> {
        kit::reformat::outline(&Grammar::of(*self), source)
    }
}

impl Assist for Stage {
    fn survey(&self, sources: &[Source], loading: Loading, cursor: Option<u32>) -> Survey {
        elaborate::survey(sources, Reading::new(*self, loading), cursor, |store, reading| {
            _ = elaborate::load(store, sources, reading);
        })
    }
}

impl Generate for Stage {
    fn generate(
        &self,
        choices: &mut Choices,
        typing: Typing,
        size: u32,
    ) -> Result<Arc<dyn calculus::Program>, Diagnostic> {
        let mut store = Store::new();
        if typing == Typing::Derived && self.has(Feature::Types) && choices.below(4) == 3 {
            let text = generate::with_datatypes(*self, choices, size);
            let loaded =
                elaborate::load(&mut store, &[Source::alone(&text)], Reading::typed(*self));
            let tree = loaded.map_err(|errors| {
                let message = format!("a generated program is refused: {}", errors[0].message);
                Diagnostic::new(Cause::Bug, message).note(text)
            })?;
            let (stage, store) = (self.stage(), SharedStore::new(store));
            return Ok(Arc::new(Stored { stage, store, tree: tree.into() }));
        }
        let program = match typing {
            Typing::Derived => generate::well_typed(&mut store, *self, choices, size),
            Typing::Bare => generate::bare(&mut store, *self, choices, size),
        };
        Ok(Arc::new(self.check((SharedStore::new(store), program), "the generator")?))
    }
}
