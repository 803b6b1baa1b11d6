use super::{Error, Program, REGISTRY, Stage};
use crate::system::{self, Sources, attempted};
use kit::diagnostic::Span;
use kit::source::Spanned;
use manager::Registry;
use std::fmt;
use std::path::{Path, PathBuf};

/// The calculi that ship, and any that `.calculus` files define. The default has only the former.
///
/// What is loaded lives as long as the process, so load each definition once, and copy this.
#[derive(Clone, Copy, Default)]
pub struct Calculi(Option<&'static Loaded>);

/// A [`Stage`] can be held across `catch_unwind`, and nothing here changes what a program means.
type Loaded = (std::panic::AssertUnwindSafe<Registry>, Sources);

impl Calculi {
    pub(super) const SHIPPED: Calculi = Calculi(None);

    /// These and the calculus of one more file, with its passes and all that it needs, as `--calculus` adds it.
    pub fn with(self, path: impl AsRef<Path>) -> Result<Calculi, Error> {
        self.with_all(vec![path.as_ref().into()])
    }

    /// The stage of a name.
    pub fn stage(self, name: &str) -> Result<Stage, Error> {
        let found = self.registry().stage(name).map(|stage| Stage::among(self, stage.name));
        found.map_err(|error| Error::new(&Sources::default(), error))
    }

    /// Reads and checks a file, at the stage that its extension says.
    pub fn load(self, path: impl AsRef<Path>) -> Result<Program, Error> {
        Program::load_among(self, path.as_ref())
    }

    pub(super) fn with_all(self, paths: Vec<PathBuf>) -> Result<Calculi, Error> {
        if paths.is_empty() {
            return Ok(self);
        }
        let paths =
            Vec::from_iter(paths.into_iter().map(|form| Spanned { form, span: Span::NOWHERE }));
        let mut sources = self.sources();
        match attempted(|| {
            system::with_process(|host| sources.define(host, self.registry(), &paths, &[]))
        }) {
            Ok(registry) => Ok(Calculi(Some(Box::leak(Box::new((
                std::panic::AssertUnwindSafe(registry),
                sources,
            )))))),
            Err(errors) => Err(Error::new(&sources, errors)),
        }
    }

    pub(super) fn registry(self) -> &'static Registry {
        self.0.map_or(&REGISTRY, |it| &it.0.0)
    }

    /// Its definitions, for errors to quote.
    pub(super) fn sources(self) -> Sources {
        self.0.map_or_else(Sources::default, |it| it.1.cleared())
    }

    /// Whether it has each definition of some others, and so can take their programs.
    pub(super) fn includes(self, others: Calculi) -> bool {
        let is_here =
            |(_, text): (_, &str)| self.registry().definitions().any(|it| std::ptr::eq(it.1, text));
        others.registry().definitions().all(is_here)
    }
}

impl fmt::Debug for Calculi {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_list().entries(self.registry().stages().map(|it| it.name)).finish()
    }
}
