//! What a use is answered at: the scopes before it, and the remarks so far.

use super::options::Grammars;
use super::scene::Scene;
use super::scope::{Positions, Scope};
use crate::commands::Session;
use crate::commands::arguments::{Input, Reading};
use crate::commands::subject::Surroundings;
use crate::library::stage_of_file;
use crate::system::definitions::is_definition;
use crate::system::{FileId, Outcome};
use crate::tex::{Passage, Use, Word, words_of};
use kit::calculus::Stage;
use kit::diagnostic::{Cause, Diagnostic, Span};
use kit::latex::Typesetter;
use kit::limits::{PAPER_ERRORS, PAPER_TEXT};
use kit::notation::{Edition, Formula, Style};
use kit::options::Options;
use kit::reformat::Entry;
use kit::source::Source;
use manager::{Registry, Run};
use registry::defined::Outline;
use std::collections::{HashMap, HashSet};
use std::path::Path;

pub struct Desk<'a, 's, 'h> {
    session: &'a mut Session<'s, 'h>,
    /// The main file, from whose folder every path starts.
    paper: &'a Path,
    edition: Edition,
    /// Each stage has its own.
    scopes: HashMap<&'static str, Scope>,
    /// That of the last `\fthcsource`, or else of the first program.
    stage: Option<Stage>,
    /// The options of the use at hand, so that an error in a term among them has its place.
    words: Vec<Word>,
    /// The entries of its scope that the last text was read with, unless that was all of them.
    above: Option<Positions>,
    /// Whether two of those, or of its own, have one name.
    has_namesakes: bool,
    remarks: Vec<Diagnostic>,
    errors: usize,
    /// A fault of a source is met again by everything in its scope.
    reported: HashSet<(Span, String)>,
    /// Each text that was checked, if an editor has asked for them.
    pub scenes: Option<Vec<Scene>>,
}

/// How much of its scope a text is checked with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Whole,
    /// What it needs, if it then checks. An error is always found in the whole.
    Needed,
}

impl<'a, 's, 'h> Desk<'a, 's, 'h> {
    pub fn new(session: &'a mut Session<'s, 'h>, paper: &'a Path, edition: Edition) -> Self {
        let (scopes, stage, words, above, has_namesakes, remarks, errors, reported) =
            Default::default();
        Desk {
            session,
            paper,
            edition,
            scopes,
            stage,
            words,
            above,
            has_namesakes,
            remarks,
            errors,
            reported,
            scenes: None,
        }
    }

    pub fn remark(&mut self, mut remarks: Vec<Diagnostic>) {
        for label in remarks.iter_mut().flat_map(|it| &mut it.labels) {
            label.span = self.session.sources.original(label.span);
        }
        remarks.retain(|it| self.reported.insert((it.span(), it.message.clone())));
        self.errors += remarks.iter().filter(|it| it.cause != Cause::Warning).count();
        self.remarks.extend(remarks);
    }

    pub fn remarks(mut self) -> Vec<Diagnostic> {
        self.remarks.sort_by_key(Diagnostic::span);
        self.remarks
    }

    pub fn options<A>(&mut self, text: &Passage, grammars: &mut Grammars) -> Outcome<A>
    where
        A: clap::Args + clap::FromArgMatches + 'static,
    {
        (self.words, self.has_namesakes) = (text.words()?, false);
        Ok(grammars.parse(&self.words)?)
    }

    /// The value of an option, as the next text to read.
    pub fn value(&mut self, value: &str) -> Passage {
        match self.words.iter().find(|word| word.value.text == value) {
            Some(word) => self.next(word.value.clone()),
            None => {
                let file = self.session.sources.add("<term>", value.into());
                self.text_of(file)
            }
        }
    }

    /// A passage of the paper, as the next text to read.
    pub fn next(&mut self, Passage { text, offset }: Passage) -> Passage {
        let file = self.session.sources.add_excerpt(self.paper, text, offset);
        self.text_of(file)
    }

    pub fn text_of(&self, file: FileId) -> Passage {
        let Source { text, offset, .. } = self.session.sources.source(file);
        Passage { text: text.into(), offset }
    }

    /// The files that a program imports beyond the scope, and then itself.
    pub fn program(&mut self, stage: Stage, text: &Passage) -> Outcome<Vec<FileId>> {
        let file = self.session.sources.add_excerpt(self.paper, text.text.clone(), text.offset);
        self.with_imports(stage, file, true)
    }

    /// `\fthcsource`.
    pub fn source(&mut self, found: &Use, grammars: &mut Grammars) -> Outcome<String> {
        let reading: Reading = self.options(&found.options, grammars)?;
        let path = Path::new(found.argument.text.trim());
        // A definition has been read already. What follows is in its calculus.
        if is_definition(path) {
            let text = self.file(path).map(|it| self.session.sources.source(it))?;
            let name = Outline::read(text)?.name().form;
            self.stage = Some(self.session.registry.stage(name)?);
            return Ok(String::new());
        }
        let stage = reading.stage(self.session.registry, Some(path))?;
        let file = self.file(path)?;
        self.stage = Some(stage);
        let loaded = self.with_imports(stage, file, true).and_then(|files| {
            let texts = Vec::from_iter(files.iter().map(|&it| self.text_of(it)));
            let sources = after_imports(&texts);
            let loaded = self.load(stage, &reading, Options::default(), &sources, Extent::Needed);
            self.declare(stage, &reading, &files);
            loaded
        });
        let named_here = |error: Diagnostic| match error.labels.is_empty() {
            true => error,
            false => error.label(found.span, "the paper reads it here"),
        };
        loaded.map(|_| String::new()).map_err(|errors| errors.into_iter().map(named_here).collect())
    }

    /// Even a wrong text comes into scope, so that what uses its names gets no error of its own.
    pub fn declare(&mut self, stage: Stage, reading: &Reading, files: &[FileId]) {
        let (reading, formatter) =
            (self.reading(stage, reading), self.registry().calculus(stage).formatter());
        let scope = self.scopes.entry(stage.name).or_default();
        for &file in files {
            scope.add(file, formatter.and_then(|it| it.outline(self.session.sources.source(file))));
        }
        scope.reading = reading;
        self.stage.get_or_insert(stage);
    }

    /// A scope that was read in some way goes on being read so.
    fn reading(&self, stage: Stage, asked: &Reading) -> Reading {
        let Some(Scope { reading, .. }) = self.scopes.get(stage.name) else { return asked.clone() };
        let mut merged = asked.clone();
        merged.no_check |= reading.no_check;
        if asked.fsub == Default::default() {
            merged.fsub = reading.fsub;
        }
        merged
    }

    pub fn stage(&self, reading: &Reading) -> Outcome<Stage> {
        self.stage_of(&Input { reading: reading.clone(), ..Input::default() })
    }

    /// Checks some texts in the scope of a stage.
    pub fn load(
        &mut self,
        stage: Stage,
        reading: &Reading,
        options: Options,
        own: &[Source],
        extent: Extent,
    ) -> Outcome<Run<'s>> {
        let (scope, formatter) =
            (self.scopes.get(stage.name), self.registry().calculus(stage).formatter());
        let outlines = own.iter().map(|&it| formatter?.outline(it)).collect::<Option<Vec<_>>>();
        let mut later = outlines.map(|it| it.concat());
        let has_namesakes =
            scope.is_some_and(|it| it.has_namesakes(later.as_deref().unwrap_or_default()));
        let is_whole = extent == Extent::Whole;
        if let Some(later) = later.as_mut().filter(|_| is_whole) {
            // An option may name a definition too.
            let mentions =
                self.words.iter().flat_map(|it| words_of(&it.value.text)).map(String::from);
            later.push(Entry { span: Span::NOWHERE, declares: None, mentions: mentions.collect() });
        }
        let scope = scope.filter(|_| has_namesakes || !is_whole);
        self.above = scope.zip(later).and_then(|(scope, later)| scope.in_force(&later, is_whole));
        let mut loaded = self.load_likewise(stage, reading, options.clone(), own);
        if loaded.is_err() && self.above.take().is_some() {
            loaded = self.load_likewise(stage, reading, options, own);
        }
        self.has_namesakes = has_namesakes && self.above.is_none();
        if let Some(mut scenes) = self.scenes.take() {
            scenes.push(self.scene(stage, reading, own));
            self.scenes = Some(scenes);
        }
        loaded.inspect(|run| self.remark(run.warnings.clone()))
    }

    fn scene(&self, stage: Stage, reading: &Reading, own: &[Source]) -> Scene {
        let extracts = |sources: &[Source]| sources.iter().map(|&it| it.into()).collect();
        let [scope, needed] = [None, self.above.as_ref()].map(|positions| {
            let text_of = |file| self.session.sources.source(file);
            let above = self.scopes.get(stage.name).map(|it| it.sources(positions, text_of));
            extracts(&above.unwrap_or_default())
        });
        let (reading, own) = (self.reading(stage, reading), extracts(own));
        Scene { stage: Some(stage), reading, allows_redefinition: true, scope, needed, own }
    }

    /// Checks some texts with as much of the scope as the last ones had.
    pub fn load_likewise(
        &self,
        stage: Stage,
        reading: &Reading,
        options: Options,
        own: &[Source],
    ) -> Outcome<Run<'s>> {
        let text_of = |file| self.session.sources.source(file);
        let above = self.scopes.get(stage.name).map(|it| it.sources(self.above.as_ref(), text_of));
        let sources = [above.as_deref().unwrap_or_default(), own].concat();
        self.reading(stage, reading).load(self.registry(), options, stage, &sources, true)
    }

    /// For a use that prints what was last read.
    pub fn warn_of_namesakes(&mut self, found: &Use) {
        if std::mem::take(&mut self.has_namesakes) {
            let warning =
                Diagnostic::warning("this may rest on a declaration that a later one hides");
            let note = "a name that it shows may then stand for either; to be safe, rename one";
            self.remark(warning.at(found.span).note(note).into());
        }
    }

    /// The names that the paper has declared more than once, at whatever stages.
    pub fn redeclared(&self) -> HashSet<&str> {
        let mut seen = HashSet::new();
        self.scopes.values().flat_map(Scope::names).filter(|&name| !seen.insert(name)).collect()
    }

    /// A text as it is written, if its calculus can show that.
    pub fn transcribe(
        &self,
        stage: Stage,
        source: Source,
        style: Style,
    ) -> Outcome<Option<Formula>> {
        let (registry, options) = (self.registry(), Options::default());
        let stages = registry.loading(stage, &options).stages;
        let formatter = registry.calculus(stage).formatter();
        formatter.and_then(|it| it.transcribe(source, style, stages)).transpose()
    }

    /// What `write` makes. Its names are told apart from one another, but not from the paper's.
    pub fn typeset(
        &mut self,
        found: &Use,
        edition: Edition,
        write: impl FnOnce(&mut Typesetter) -> String,
    ) -> String {
        let mut typesetter = Typesetter::new(edition);
        let tex = write(&mut typesetter);
        let warnings = typesetter.warnings().iter().take(10);
        self.remark(warnings.map(|it| Diagnostic::warning(it).at(found.span)).collect());
        tex
    }

    fn file(&mut self, path: &Path) -> Result<FileId, Diagnostic> {
        let Session { host, sources, .. } = &mut *self.session;
        let path = self.paper.parent().unwrap_or(self.paper).join(path);
        if host.is_stream(&path) {
            return Err(Diagnostic::usage(format!("{} is not a file", path.display())));
        }
        sources.read_file(host, &path)
    }

    fn with_imports(
        &mut self,
        stage: Stage,
        file: FileId,
        is_in_scope: bool,
    ) -> Outcome<Vec<FileId>> {
        let scope = self.scopes.get(stage.name).filter(|_| is_in_scope);
        let Session { host, sources, registry, .. } = &mut *self.session;
        let above = scope.map_or(&[][..], |scope| &scope.files);
        Ok(sources.with_imports(host, registry.calculus(stage), file, above)?)
    }

    /// Whether to go on. A file counts each time that it is read.
    pub fn within_limits(&self) -> Result<(), Diagnostic> {
        if self.errors >= PAPER_ERRORS {
            return Err(Diagnostic::error(format!(
                "after {PAPER_ERRORS} errors, the rest is not checked"
            )));
        }
        if self.session.sources.size() > PAPER_TEXT {
            return Err(Diagnostic::limit(format!(
                "the paper reads more than {} MiB",
                PAPER_TEXT >> 20
            )));
        }
        Ok(())
    }
}

/// A text, which is the last, and those that it imports.
pub fn after_imports(texts: &[Passage]) -> Vec<Source<'_>> {
    let numbered = (1..).zip(texts);
    numbered
        .map(|(number, it)| Source { is_imported: number < texts.len(), ..it.source(false) })
        .collect()
}

impl<'s> Surroundings<'s> for Desk<'_, 's, '_> {
    fn registry(&self) -> &'s Registry {
        self.session.registry
    }

    fn edition(&self) -> Edition {
        self.edition
    }

    fn stage_of(&self, input: &Input) -> Outcome<Stage> {
        match (&input.reading.from, &input.file, self.stage) {
            (Some(name), ..) => Ok(self.registry().stage(name)?),
            (None, None, Some(stage)) => Ok(stage),
            (None, file, _) => Ok(stage_of_file(self.registry(), file.as_deref())),
        }
    }

    /// A file stands alone, as it does on the command line.
    fn run_of(&mut self, input: &Input, options: Options) -> Outcome<Run<'s>> {
        let stage = self.stage_of(input)?;
        let file = input.file.as_deref().map(|path| self.file(path)).transpose()?;
        let files = file.map(|file| self.with_imports(stage, file, false)).transpose()?;
        let term = input.term.as_deref().map(|term| self.value(term));
        let term = term.as_ref().map(|term| term.source(true));
        let Some(files) = files else {
            return self.load(stage, &input.reading, options, term.as_slice(), Extent::Whole);
        };
        let sources =
            Vec::from_iter(files.iter().map(|&it| self.session.sources.source(it)).chain(term));
        let run = input.reading.load(self.registry(), options, stage, &sources, false)?;
        self.remark(run.warnings.clone());
        Ok(run)
    }
}
