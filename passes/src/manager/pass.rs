//! An edge of the graph.

use super::{Artifact, Draft, StageId};
use crate::Options;
use fcc::syntax::Store;
use kit::diagnostic::Diagnostic;
use kit::figure::Equations;
use std::fmt;

type Translated = Result<Box<dyn Draft>, Diagnostic>;
type Translator = dyn Fn(&mut Store, &dyn Artifact, &Options) -> Translated + Send + Sync;

/// The options that a pass reads, each with its value.
pub type Settings = Vec<(&'static str, String)>;

/// A translation between two calculi. Passes from different sources may share a name.
pub struct Pass {
    pub name: &'static str,
    pub source: StageId,
    pub target: StageId,
    pub summary: &'static str,
    /// A pass from the source to itself, which a route runs first.
    pub after: Option<&'static str>,
    /// Its definition, for `fthc figure`.
    pub equations: Option<fn(&Options) -> Equations>,
    /// Whether it may change what a program evaluates to. A route then takes it last, or not at all.
    pub is_final: bool,
    pub(super) is_routed: fn(&Options) -> bool,
    pub(super) settings: fn(&Options) -> Settings,
    translate: Box<Translator>,
}

impl Pass {
    pub fn new(
        name: &'static str,
        source: StageId,
        target: StageId,
        translate: impl Fn(&mut Store, &dyn Artifact, &Options) -> Translated + Send + Sync + 'static,
    ) -> Pass {
        let translate = Box::new(translate);
        Pass {
            name,
            source,
            target,
            summary: "",
            after: None,
            equations: None,
            is_final: false,
            is_routed: |_| true,
            settings: |_| Vec::new(),
            translate,
        }
    }

    pub fn summary(self, summary: &'static str) -> Pass {
        Pass { summary, ..self }
    }

    pub fn defined_by(self, equations: fn(&Options) -> Equations) -> Pass {
        Pass { equations: Some(equations), ..self }
    }

    pub fn after(self, preparation: &'static str) -> Pass {
        Pass { after: Some(preparation), ..self }
    }

    /// Keeps routes off the pass under other options. It can always be asked for by name.
    pub fn routed_when(self, is_routed: fn(&Options) -> bool) -> Pass {
        Pass { is_routed, ..self }
    }

    pub fn only_last(self) -> Pass {
        Pass { is_final: true, ..self }
    }

    pub fn settings(self, settings: fn(&Options) -> Settings) -> Pass {
        Pass { settings, ..self }
    }

    /// Its name, with the options that it reads.
    pub fn describe(&self, options: &Options) -> String {
        let flags = (self.settings)(options).into_iter();
        flags.fold(self.name.to_string(), |text, (name, value)| format!("{text} --{name}={value}"))
    }

    /// The checked image of a program that is part of no [run](super::Run).
    pub fn apply(
        &self,
        store: &mut Store,
        input: &dyn Artifact,
        options: &Options,
    ) -> Result<Box<dyn Artifact>, Diagnostic> {
        let draft = self.draft(store, input, options)?;
        self.confirm(store, draft)
    }

    pub(super) fn draft(
        &self,
        store: &mut Store,
        input: &dyn Artifact,
        options: &Options,
    ) -> Result<Box<dyn Draft>, Diagnostic> {
        let draft = store.metered(|store| (self.translate)(store, input, options));
        store.within_limits().and(draft)
    }

    /// Has the checker of the target confirm what this pass made.
    pub(super) fn confirm(
        &self,
        store: &mut Store,
        draft: Box<dyn Draft>,
    ) -> Result<Box<dyn Artifact>, Diagnostic> {
        store.metered(|store| draft.check(store, self.name))
    }
}

impl fmt::Display for Pass {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(self.name)
    }
}
