use super::{Calculi, Error, Format, Options, Stage, stage_of_file};
use crate::system::{self, FileId, Outcome, Sources, attempted};
use kit::calculus;
use kit::figure::{Block, Medium, Page, Row};
use kit::latex::Typesetter;
use manager::Pass;
use std::fmt;
use std::path::Path;
use std::sync::Arc;

/// A program that the kernel has checked, at some stage. Cloning it is cheap.
#[derive(Clone)]
pub struct Program {
    calculi: Calculi,
    sources: Arc<Sources>,
    checked: Arc<dyn calculus::Program>,
    /// The pass that made it, unless it was read.
    pass: Option<&'static Pass>,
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
        Program::load_among(Calculi::SHIPPED, path.as_ref())
    }

    pub(super) fn load_among(calculi: Calculi, path: &Path) -> Result<Program, Error> {
        let calculi = calculi
            .with_all(system::with_process(|host| system::definitions::named_by(host, path)))?;
        let mut sources = calculi.sources();
        let read = system::with_process(|host| sources.read_file(host, path));
        let file = read.map_err(|failure| Error::new(&sources, failure))?;
        Program::from_source(calculi, sources, file, stage_of_file(calculi.registry(), Some(path)))
    }

    /// Checks the text of a program: declarations, or one bare term. Its imports start from the
    /// current directory.
    pub fn check(text: &str, stage: Stage) -> Result<Program, Error> {
        let mut sources = stage.calculi().sources();
        let file = sources.add_text("<text>", text).map_err(|it| Error::new(&sources, it))?;
        Program::from_source(stage.calculi(), sources, file, stage.inner())
    }

    /// The calculus that it is in.
    pub fn stage(&self) -> Stage {
        Stage::among(self.calculi, self.checked.stage().name)
    }

    /// The program at another stage. The kernel checks the result of each pass on the way.
    pub fn translate(&self, target: Stage, options: &Options) -> Result<Program, Error> {
        // The target may have been defined after the program was read.
        let mut start = self.clone();
        if !self.calculi.includes(target.calculi()) && target.calculi().includes(self.calculi) {
            (start.calculi, start.sources) =
                (target.calculi(), self.sources.among(&target.calculi().sources()).into());
        }
        work(&start.sources.clone(), || {
            let registry = start.calculi.registry();
            let route = registry.route(
                self.checked.stage(),
                registry.stage(target.name())?,
                &options.translating,
            )?;
            route.into_iter().try_fold(start, |program, pass| {
                let checked = pass.apply(&*program.checked, &options.translating)?;
                Ok(Program { checked, pass: Some(pass), ..program })
            })
        })
    }

    /// The normal form of a definition. With no name, that of the bare term, or else of `main`.
    pub fn evaluate(&self, name: Option<&str>, options: &Options) -> Result<NormalForm, Error> {
        let request = options.request(self.pass);
        let (text, statistics) =
            work(&self.sources, || self.checked.evaluate(name, &request, None))?;
        Ok(NormalForm { text: text.into(), size: statistics.size })
    }

    /// The whole program, as `fthc --emit` prints its stage.
    pub fn print(&self, options: &Options) -> Result<String, Error> {
        let (all, style) = (0..self.checked.declarations(), options.style());
        work(&self.sources, || match options.format {
            Format::Text => Ok(self.checked.print(all, style)?.into()),
            Format::Latex => {
                let page = Page::new(Medium::Latex, style.width);
                let text = self.checked.print(all, page.style(style.types))?;
                let rows = vec![Row::new("", text.trimmed())];
                Ok(Typesetter::default().figure(&[Block::Rows(rows)]))
            }
        })
    }

    fn from_source(
        calculi: Calculi,
        mut sources: Sources,
        file: FileId,
        stage: calculus::Stage,
    ) -> Result<Program, Error> {
        let calculus = calculi.registry().calculus(stage);
        let files = system::with_process(|host| sources.with_imports(host, calculus, file, &[]));
        let files = files.map_err(|failure| Error::new(&sources, failure))?;
        let texts: Vec<_> = files.into_iter().map(|file| sources.source(file)).collect();
        let options = Options::default().translating;
        let load = || calculus.load(&texts, calculi.registry().loading(stage, &options));
        Ok(Program {
            calculi,
            checked: work(&sources, load)?.value,
            sources: sources.into(),
            pass: None,
        })
    }
}

fn work<T>(sources: &Sources, body: impl FnOnce() -> Outcome<T>) -> Result<T, Error> {
    attempted(body).map_err(|diagnostics| Error::new(sources, diagnostics))
}

impl fmt::Debug for Program {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter
            .debug_struct("Program")
            .field("stage", &format_args!("{}", self.stage()))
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
