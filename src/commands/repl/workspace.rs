//! What a session has declared, and what each command does with it.
//!
//! The state is only a list of texts that check together. Each command reads them afresh with its
//! own text after them, so one that fails leaves nothing behind.

use super::Arguments;
use super::command::{Command, help};
use super::habits;
use crate::commands::Session;
use crate::commands::eval::{Reducing, StrategyArgument, show_moment};
use crate::system::{FileId, Outcome};
use clap::ValueEnum;
use kit::calculus::Stage;
use kit::diagnostic::{Diagnostic, enumerate};
use kit::notation::{Style, Types};
use kit::source::{Source, Typing};
use kit::stepping::{Moment, Request, Tracer};
use manager::{Registry, Run};
use std::ops::{ControlFlow, Range};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// The name that diagnostics give to what was typed.
pub const TYPED: &str = "<repl>";

pub struct Workspace<'a> {
    arguments: &'a Arguments,
    registry: &'a Registry,
    /// The stage that texts are written in.
    stage: Stage,
    /// The stage that terms run at, if it is another.
    target: Option<Stage>,
    reducing: Reducing,
    texts: Vec<Text>,
    stepping: Option<Stepping>,
    interrupt: Arc<AtomicBool>,
}

#[derive(Clone)]
struct Text {
    /// What it imports, and then itself.
    files: Vec<FileId>,
}

/// A reduction that `:step` is in the middle of. It is run again from the start each time.
#[derive(Clone)]
struct Stepping {
    job: Job,
    steps: usize,
}

/// All that decides a reduction.
#[derive(Clone)]
struct Job {
    texts: Vec<Text>,
    term: Option<FileId>,
    target: Option<Stage>,
    reducing: Reducing,
}

impl<'a> Workspace<'a> {
    pub fn new(
        arguments: &'a Arguments,
        registry: &'a Registry,
        interrupt: Arc<AtomicBool>,
    ) -> Outcome<Self> {
        let mut workspace = Workspace {
            arguments,
            registry,
            stage: arguments.reading.stage(registry, arguments.file.as_deref())?,
            target: None,
            reducing: arguments.reducing,
            texts: Vec::new(),
            stepping: None,
            interrupt,
        };
        workspace.target =
            arguments.stage.as_ref().map(|it| workspace.reachable(it)).transpose()?;
        Ok(workspace)
    }

    pub fn stage(&self) -> Stage {
        self.stage
    }

    /// The command that an entry such as `exit` was meant for, unless that is a declared name. In a
    /// script, where it may be a free variable, it must make no sense as a term.
    pub fn meaning(
        &self,
        session: &mut Session,
        entry: &str,
        is_interactive: bool,
    ) -> Option<Command<'static>> {
        let command = habits::bare_command(entry)?;
        let term = session.sources.add(TYPED, entry.to_string());
        let Ok(run) = self.check(session, self.stage, &self.texts, Some(term)) else {
            return Some(command);
        };
        let name = entry.trim().trim_end_matches("()");
        let is_free = run.source().find(name).is_none();
        (is_free && is_interactive).then_some(command)
    }

    /// Carries out a command, and says whether the session goes on.
    pub fn obey(&mut self, session: &mut Session, command: Command) -> Outcome<ControlFlow<()>> {
        let mut typed = |text: &str| session.sources.add(TYPED, text.to_string());
        match command {
            Command::Nothing => {}
            Command::Declare(text) => {
                let file = typed(text);
                self.declare(session, file)?;
            }
            Command::Continue(rest) => self.go_on(session, rest)?,
            Command::Eval(term) => {
                let job = self.job(term.map(typed));
                self.show_run(session, &job, None)?;
            }
            Command::Trace(term) => {
                let job = self.job(term.map(typed));
                self.show_run(session, &job, Some(0..usize::MAX))?;
            }
            Command::Step(term) => {
                let term = term.map(typed);
                self.step(session, term)?;
            }
            Command::Type(term) => {
                let term = typed(term);
                self.show_type(session, term)?;
            }
            Command::Emit { stage, term } => {
                let term = term.map(typed);
                self.emit(session, stage, term)?;
            }
            Command::Load(path) => self.load(session, &habits::path(path))?,
            Command::Stage(name) => self.target = Some(self.reachable(name)?),
            Command::Strategy(name) => self.reducing.strategy = Some(strategy(name)?),
            Command::Help => session.host.print(&help())?,
            Command::Quit => return Ok(ControlFlow::Break(())),
        }
        Ok(ControlFlow::Continue(()))
    }

    /// Adds a file. If it was loaded before, it takes its old place, unless something that has
    /// been declared since would then be wrong.
    pub fn load(&mut self, session: &mut Session, path: &Path) -> Outcome<()> {
        if path.as_os_str() == "-" {
            return Err(Diagnostic::usage("the repl reads its entries from standard input").into());
        }
        let stage = match path.extension().and_then(|it| it.to_str()) {
            Some(extension) if self.arguments.reading.from.is_none() => {
                self.registry.stage_of_extension(extension).unwrap_or(self.stage)
            }
            _ => self.stage,
        };
        if stage != self.stage && !self.texts.is_empty() {
            let message =
                format!("{} is in {stage}, but this session is in {}", path.display(), self.stage);
            return Err(Diagnostic::usage(message).note("start another session for it").into());
        }
        let file = session.sources.read(session.host, path)?;
        let is_same = |&old: &FileId| {
            let old = session.sources.file(old).path.as_ref();
            old.is_some_and(|old| session.host.is_same_file(old, path))
        };
        let mut places =
            self.texts.iter().map(|text| text.files.iter().position(is_same)).enumerate();
        let place = places.rfind(|(_, rank)| rank.is_some());
        let (mut replaced, mut above) = (None, self.texts.clone());
        if let Some((position, Some(rank))) = place {
            // A file that was loaded by itself brings its own imports again.
            let start = if rank + 1 == above[position].files.len() { 0 } else { rank };
            above.truncate(position + 1);
            above[position].files.truncate(start);
            replaced = Some((position, start..=rank));
        }
        let files = self.with_imports(session, stage, file, &above)?;
        let replaced = replaced.map(|(position, old)| {
            let mut texts = self.texts.clone();
            texts[position].files.splice(old, files.clone());
            texts
        });
        let appended = [&self.texts[..], &[Text { files: files.clone() }]].concat();
        let checked =
            |texts: Vec<Text>| self.check(session, stage, &texts, None).map(|run| (texts, run));
        let (texts, run) = match replaced.map(checked) {
            Some(Ok(replaced)) => replaced,
            _ => checked(appended)?,
        };
        files.into_iter().for_each(|file| warn(session, &run, Some(file)));
        self.texts = texts;
        if stage != self.stage {
            (self.stage, self.target, self.stepping) = (stage, None, None);
        }
        Ok(())
    }

    /// Adds declarations, and shows them as they were understood.
    fn declare(&mut self, session: &mut Session, file: FileId) -> Outcome<()> {
        let files = self.with_imports(session, self.stage, file, &self.texts)?;
        let with = |files| [&self.texts[..], &[Text { files }]].concat();
        // Any text after a bare term drops it, so the old declarations are counted with one too.
        let (old, new) =
            (with(vec![session.sources.add(TYPED, String::new())]), with(files.clone()));
        let run = self.check(session, self.stage, &new, None)?;
        files.into_iter().for_each(|file| warn(session, &run, Some(file)));
        let old = self.check(session, self.stage, &old, None)?;
        let added = old.source().declarations()..run.source().declarations();
        self.texts = new;
        session.host.print(&run.source().print(added, self.arguments.printing.style())?)
    }

    /// Adds a line to the last entry, which seemed complete without it.
    fn go_on(&mut self, session: &mut Session, rest: &str) -> Outcome<()> {
        let last = self.texts.last().and_then(|text| text.files.last());
        let typed = last.map(|&it| session.sources.file(it)).filter(|it| it.name == TYPED);
        let whole = typed.map(|typed| format!("{}\n{rest}", typed.text));
        let taken_back = self.texts.pop_if(|_| whole.is_some());
        let file = session.sources.add(TYPED, whole.unwrap_or(rest.into()));
        self.declare(session, file).inspect_err(|_| self.texts.extend(taken_back))
    }

    fn show_type(&self, session: &mut Session, term: FileId) -> Outcome<()> {
        let run = self.check(session, self.stage, &self.texts, Some(term))?;
        warn(session, &run, Some(term));
        if run.source().typing() == Typing::Bare {
            return Err(Diagnostic::usage("the terms of this session have no types").into());
        }
        let style = Style { types: Types::Signatures, ..self.arguments.printing.style() };
        let count = run.source().declarations();
        session.host.print(&run.source().print(count - 1..count, style)?)
    }

    fn emit(&self, session: &mut Session, stage: &str, term: Option<FileId>) -> Outcome<()> {
        let stage = self.reachable(stage)?;
        let style = self.arguments.printing.style();
        // A name alone stands for its declaration, as with `--def`.
        if let Some(name) = term.map(|term| session.sources.file(term).text.clone()) {
            let mut run = self.check(session, self.stage, &self.texts, None)?;
            if run.source().find(&name).is_some() {
                let product = run.reach(stage)?;
                let Some(position) = run[product].find(&name) else {
                    return Err(Diagnostic::usage(format!(
                        "nothing is left of `{name}` in {stage}"
                    ))
                    .into());
                };
                return session.host.print(&run[product].print(position..position + 1, style)?);
            }
        }
        let mut run = self.check(session, self.stage, &self.texts, term)?;
        warn(session, &run, term);
        let product = run.reach(stage)?;
        let count = run[product].declarations();
        let first = if term.is_some() { count - 1 } else { 0 };
        session.host.print(&run[product].print(first..count, style)?)
    }

    /// Starts on a term, or goes on with the last. With neither, it starts on `main`.
    fn step(&mut self, session: &mut Session, term: Option<FileId>) -> Outcome<()> {
        let Stepping { job, steps } = match (term, &self.stepping) {
            (None, Some(stepping)) => stepping.clone(),
            _ => Stepping { job: self.job(term), steps: 0 },
        };
        let has_ended = self.show_run(session, &job, Some(steps..steps + 1))?;
        if has_ended {
            session.host.remark("-- a normal form\n");
        }
        self.stepping = Some(Stepping { job, steps: steps + 1 });
        Ok(())
    }

    /// Runs a job, shows some of its steps or else just its result, and says whether it got there.
    fn show_run(
        &self,
        session: &mut Session,
        job: &Job,
        steps: Option<Range<usize>>,
    ) -> Outcome<bool> {
        let mut run = self.check(session, self.stage, &job.texts, job.term)?;
        warn(session, &run, job.term.filter(|_| steps.as_ref().is_none_or(|it| it.start == 0)));
        let product = run.reach(job.target.unwrap_or(self.stage))?;
        let request = Request {
            style: self.arguments.printing.style(),
            interrupt: Some(&self.interrupt),
            ..job.reducing.request(&run, product)
        };
        let (shown, is_ascii) = (steps.clone().unwrap_or_default(), self.arguments.printing.ascii);
        let (mut taken, mut is_paused) = (0, false);
        let mut trace = |moment: Moment| {
            // A step that fails is shown in full, so that its error is.
            if taken == shown.end && !moment.rules.is_empty() {
                session
                    .host
                    .print(&show_moment(&Moment { rules: Vec::new(), ..moment }, is_ascii))?;
                is_paused = true;
                return Err(Vec::new());
            }
            if taken >= shown.start {
                session.host.print(&show_moment(&moment, is_ascii))?;
            }
            taken += 1;
            Ok(())
        };
        match run[product].evaluate(None, &request, steps.map(|_| &mut trace as Tracer)) {
            Err(_) if is_paused => Ok(false),
            outcome => session.host.print(&format!("{}\n", outcome?.0)).map(|()| true),
        }
    }

    fn job(&self, term: Option<FileId>) -> Job {
        Job { texts: self.texts.clone(), term, target: self.target, reducing: self.reducing }
    }

    /// A file after those of its imports that the texts above it do not hold.
    fn with_imports(
        &self,
        session: &mut Session,
        stage: Stage,
        file: FileId,
        above: &[Text],
    ) -> Outcome<Vec<FileId>> {
        let in_scope: Vec<FileId> = above.iter().flat_map(|text| text.files.clone()).collect();
        Ok(session.sources.with_imports(
            session.host,
            self.registry.calculus(stage),
            file,
            &in_scope,
        )?)
    }

    /// Reads and checks some texts, and a term in their scope.
    fn check(
        &self,
        session: &Session,
        stage: Stage,
        texts: &[Text],
        term: Option<FileId>,
    ) -> Outcome<Run<'a>> {
        let term = term.map(|term| Source { is_term: true, ..session.sources.source(term) });
        let files = texts.iter().flat_map(|text| &text.files);
        let sources: Vec<Source> =
            files.map(|&it| session.sources.source(it)).chain(term).collect();
        let options = self.arguments.translating.options();
        self.arguments.reading.load(self.registry, options, stage, &sources, true)
    }

    /// The stage of this name, if a route leads there.
    fn reachable(&self, name: &str) -> Outcome<Stage> {
        let stage = self.registry.stage(name)?;
        self.registry.route(self.stage, stage, &self.arguments.translating.options())?;
        Ok(stage)
    }
}

/// Reports the warnings about one text. Those about the others were reported when they were new.
fn warn(session: &mut Session, run: &Run, file: Option<FileId>) {
    let offset = file.map(|file| session.sources.file(file).offset);
    let is_new =
        |it: &&Diagnostic| session.sources.containing(it.span()).map(|it| it.offset) == offset;
    let warnings: Vec<_> = run.warnings.iter().filter(is_new).cloned().collect();
    session.report(&warnings);
}

fn strategy(name: &str) -> Result<StrategyArgument, Diagnostic> {
    StrategyArgument::from_str(name, false).map_err(|_| {
        let values =
            StrategyArgument::value_variants().iter().flat_map(ValueEnum::to_possible_value);
        let names = enumerate(values.map(|value| value.get_name().to_string()), "and");
        Diagnostic::usage(format!("there is no strategy `{name:.40}`"))
            .note(format!("the strategies are {names}"))
    })
}
