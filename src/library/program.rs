use super::{Error, Format, Options, REGISTRY, Stage, stage_of_file};
use crate::system::{self, FileId, Outcome, Sources, attempted};
use fcc::reduce::Request;
use fcc::syntax::Store;
use fthc_passes::manager::{Artifact, Loading, Pass};
use kit::figure::{Block, Medium, Page, Row};
use kit::latex::Typesetter;
use std::fmt;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

/// A program that the kernel has checked, at some stage. Cloning it is cheap.
#[derive(Clone)]
pub struct Program {
    origin: Arc<Origin>,
    artifact: Arc<dyn Artifact>,
    /// The pass that made it, unless it was read.
    pass: Option<&'static Pass>,
}

/// What a program shares with its translations.
struct Origin {
    sources: Sources,
    store: Mutex<Store>,
}

/// What a definition reduces to. It displays as a bare term.
#[derive(Clone, Debug)]
pub struct NormalForm {
    text: String,
    size: usize,
}

impl Program {
    /// Reads and checks a file, at the stage that its extension says.
    pub fn load(path: impl AsRef<Path>) -> Result<Program, Error> {
        let (path, mut sources) = (path.as_ref(), Sources::default());
        let read = system::with_process(|host| sources.read_file(host, path));
        let file = read.map_err(|failure| Error::new(&sources, failure))?;
        Program::from_source(sources, file, Stage(stage_of_file(&REGISTRY, Some(path))))
    }

    /// Checks the text of a program: declarations, or one bare term.
    pub fn check(text: &str, stage: Stage) -> Result<Program, Error> {
        let mut sources = Sources::default();
        let file = sources.add_text("<text>", text).map_err(|it| Error::new(&sources, it))?;
        Program::from_source(sources, file, stage)
    }

    /// The calculus that it is in.
    pub fn stage(&self) -> Stage {
        Stage(self.artifact.stage())
    }

    /// The program at another stage. The kernel checks the result of each pass on the way.
    pub fn translate(&self, target: Stage, options: &Options) -> Result<Program, Error> {
        self.origin.work(|store| {
            let route = REGISTRY.route(self.artifact.stage(), target.0, &options.translating)?;
            route.into_iter().try_fold(self.clone(), |program, pass| {
                let artifact = pass.apply(store, &*program.artifact, &options.translating)?.into();
                Ok(Program { artifact, pass: Some(pass), ..program })
            })
        })
    }

    /// The normal form of a definition. With no name, that of the bare term, or else of `main`.
    pub fn evaluate(&self, name: Option<&str>, options: &Options) -> Result<NormalForm, Error> {
        let request = Request { definition: name, ..options.request(self.pass) };
        let evaluation = self.origin.work(|store| self.artifact.evaluate(store, &request, None))?;
        let (text, size) = (evaluation.text.unwrap_or_default(), evaluation.statistics.size);
        Ok(NormalForm { text: text.into(), size })
    }

    /// The whole program, as `fthc --emit` prints its stage.
    pub fn print(&self, options: &Options) -> Result<String, Error> {
        let (all, style) = (0..self.artifact.declarations(), options.style());
        self.origin.work(|store| match options.format {
            Format::Text => Ok(self.artifact.print(store, all, style)?.into()),
            Format::Latex => {
                let page = Page::new(Medium::Latex, style.width);
                let text = self.artifact.print(store, all, page.style(style.types))?;
                let rows = vec![Row::new("", text.trimmed())];
                Ok(Typesetter::default().figure(&[Block::Rows(rows)]))
            }
        })
    }

    fn from_source(sources: Sources, file: FileId, stage: Stage) -> Result<Program, Error> {
        let origin = Origin { sources, store: Mutex::new(Store::new()) };
        let source = origin.sources.source(file);
        let artifact = origin.work(|store| stage.0.load(store, &[source], Loading::default()))?;
        Ok(Program { origin: Arc::new(origin), artifact: artifact.into(), pass: None })
    }
}

impl Origin {
    fn work<T>(&self, body: impl FnOnce(&mut Store) -> Outcome<T>) -> Result<T, Error> {
        // A panic is caught while the lock is still held, so it is never poisoned.
        let mut store = self.store.lock().unwrap_or_else(PoisonError::into_inner);
        let outcome = attempted(|| body(&mut store));
        outcome.map_err(|diagnostics| Error::new(&self.sources, diagnostics))
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter
            .debug_struct("Program")
            .field("stage", &self.artifact.stage())
            .finish_non_exhaustive()
    }
}

impl NormalForm {
    /// The number of its nodes, read as a tree.
    pub fn size(&self) -> usize {
        self.size
    }
}

impl fmt::Display for NormalForm {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}
