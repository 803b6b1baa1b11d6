//! The command line: one module for each command.

mod arguments;
mod check;
mod completions;
mod defining;
mod each_file;
mod emit;
mod eval;
mod figure;
mod fmt;
mod golden;
mod help;
mod listing;
mod lsp;
mod man;
mod passes;
pub mod playground;
mod repl;
mod showing;
mod subject;
mod verify;
mod weave;

use crate::json::Reports;
use crate::report::report;
use crate::system::{self, Captured, Exit, Host, Outcome, Sources, attempted, typeset};
use arguments::{Input, Output};
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use defining::Defining;
use kit::diagnostic::{Cause, Diagnostic};
use kit::options::Options;
use manager::{Registry, Run};
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

/// Type-checks, translates, runs and typesets typed λ-calculi: F_th, F_t, F_cc, and your own
#[derive(Parser, Debug)]
#[command(name = "fthc", bin_name = "fthc", version, args_conflicts_with_subcommands = true)]
#[command(term_width = 100)]
struct CommandLine {
    #[command(subcommand)]
    command: Option<Command>,

    #[command(flatten)]
    emit: emit::Arguments,

    #[command(flatten)]
    defining: Defining,
}

#[derive(Subcommand, Debug)]
enum Command {
    /// Type-check files, and print nothing if they are well-typed
    Check(check::Arguments),
    /// Run a program at any stage, and print its normal form
    Eval(eval::Arguments),
    /// Test the papers' theorems on programs, or on random ones
    Verify(verify::Arguments),
    /// Declare, translate and run terms at a prompt
    Repl(repl::Arguments),
    /// Draw a derivation, a reduction, a calculus or a pass, for a paper
    Figure(Box<figure::Arguments>),
    /// Check the terms, programs and figures of a paper, and typeset them for LaTeX
    Weave(weave::Arguments),
    /// Show the graph of calculi and passes
    Passes(passes::Arguments),
    /// Run the cases of manifests, and compare their results with the expected ones
    Golden(golden::Arguments),
    /// Lay source files out in the standard way, and keep their comments
    Fmt(fmt::Arguments),
    /// Serve an editor, by the Language Server Protocol on the standard streams
    Lsp(lsp::Arguments),
    /// Print the completions for a shell
    Completions(completions::Arguments),
    /// Print the man page
    Man,
}

/// A way to run a golden case in a process of its own, from a folder. It may decline.
pub type Isolation = fn(&Path, &[String]) -> Option<Captured>;

/// What every command works with.
pub struct Session<'s, 'h> {
    pub host: &'s mut Host<'h>,
    pub registry: &'s Registry,
    isolation: Option<Isolation>,
    /// Everything that has been read, for diagnostics to quote.
    pub sources: Sources,
    /// Where diagnostics wait, if they are to be printed as JSON.
    pub reports: Option<Reports>,
}

/// Runs a command line, given without the name of the program, and returns its exit code.
pub fn run(
    registry: &Registry,
    isolation: Option<Isolation>,
    words: impl IntoIterator<Item = impl Into<OsString>>,
    host: &mut Host,
) -> u8 {
    let mut words: Vec<OsString> = words.into_iter().map(Into::into).collect();
    let mut defining = Defining::take(&mut words);
    words.insert(0, "fthc".into());
    let extended;
    let mut session = Session::new(host, registry, isolation);
    let mut parsed = grammar(registry).try_get_matches_from(&words);
    // A law that is unknown so far may be one that a definition states.
    let lenient =
        parsed.is_err().then(|| CommandLine::command().try_get_matches_from(&words).ok()).flatten();
    if let Some(matches) = parsed.as_ref().ok().or(lenient.as_ref()) {
        defining.add_named(&session, matches);
        if defining::wants_json(matches) && !defining.is_empty() {
            session.reports = Some(if matches.subcommand_name() == Some("check") {
                Reports::as_result()
            } else {
                Reports::default()
            });
        }
    }
    let mut refusal = None;
    if !defining.is_empty() {
        match attempted(|| session.extended(&defining)) {
            Ok(registry) => {
                extended = registry;
                (session.registry, session.reports) = (&extended, None);
                parsed = parsed.or_else(|_| grammar(&extended).try_get_matches_from(&words));
            }
            Err(errors) => refusal = Some(errors),
        }
    }
    let outcome = match parsed.and_then(|mut it| CommandLine::from_arg_matches_mut(&mut it)) {
        _ if refusal.is_some() => Err(refusal.unwrap_or_default()),
        Ok(line) => attempted(|| dispatch(CommandLine { defining, ..line }, &mut session)),
        Err(error) if error.use_stderr() => match help::extra_word(&error) {
            Some(explanation) => Err(explanation.into()),
            None => {
                session.host.remark(&crate::report::clip(&error.render().to_string()));
                Ok(Exit::Failure(Cause::Usage))
            }
        },
        Err(help) => session.host.print(&help.render().to_string()).map(|()| Exit::Success),
    };
    let exit = outcome.unwrap_or_else(|diagnostics| session.report(&diagnostics));
    match session.reports.take().map(Reports::render) {
        Some(Ok(document)) => session.host.remark(&document),
        Some(Err(failure)) => return exit.max(session.report(&[failure])).code(),
        None => {}
    }
    exit.code()
}

/// Runs a command line from a folder, with no effect on the world.
pub fn capture(
    registry: &Registry,
    folder: &Path,
    words: &[impl AsRef<OsStr>],
    input: Option<&[u8]>,
) -> Captured {
    system::capture(folder, input, |host| run(registry, None, words, host))
}

/// Every command and option, with their examples.
fn grammar(registry: &Registry) -> clap::Command {
    let command = help::with_examples(CommandLine::command());
    command.mut_subcommands(|command| verify::with_laws(command, registry))
}

fn dispatch(line: CommandLine, session: &mut Session) -> Outcome {
    match line.command {
        None => emit::run(&line.emit, session),
        Some(Command::Eval(arguments)) => eval::run(&arguments, session),
        Some(Command::Figure(arguments)) => figure::run(&arguments, session),
        Some(Command::Verify(arguments)) => verify::run(&arguments, &line.defining, session),
        Some(Command::Check(arguments)) => check::run(&arguments, session),
        // This keeps the commands below out of the playground's download.
        _ if cfg!(target_family = "wasm") => Err(Diagnostic::usage("it needs a terminal").into()),
        Some(Command::Completions(arguments)) => completions::run(&arguments, session),
        Some(Command::Lsp(arguments)) => lsp::run(&arguments, &line.defining, session),
        Some(Command::Man) => man::run(session),
        Some(Command::Fmt(arguments)) => fmt::run(&arguments, session),
        Some(Command::Golden(arguments)) => golden::run(&arguments, &line.defining, session),
        Some(Command::Repl(arguments)) => repl::run(&arguments, session),
        Some(Command::Weave(arguments)) => weave::run(&arguments, session),
        Some(Command::Passes(arguments)) => passes::run(&arguments, session),
    }
}

impl<'s, 'h> Session<'s, 'h> {
    fn new(host: &'s mut Host<'h>, registry: &'s Registry, isolation: Option<Isolation>) -> Self {
        Session { host, registry, isolation, sources: Sources::default(), reports: None }
    }

    /// Reports failures, and returns the exit that they call for.
    pub fn report(&mut self, diagnostics: &[Diagnostic]) -> Exit {
        match &mut self.reports {
            Some(reports) => reports.add(&self.sources, diagnostics),
            None => report(self.host, &self.sources, diagnostics),
        }
        Exit::after(diagnostics)
    }

    /// Reads and checks a program, and reports its warnings.
    pub fn load(&mut self, input: &Input, options: Options) -> Outcome<Run<'s>> {
        let (stage, sources) = (input.stage(self.registry)?, &mut self.sources);
        let mut files = Vec::new();
        if input.file.is_some() || input.term.is_none() {
            let file = sources.read(self.host, input.file.as_deref().unwrap_or("-".as_ref()))?;
            files = sources.with_imports(self.host, self.registry.calculus(stage), file, &[])?;
        }
        files.extend(input.term.clone().map(|term| sources.add("<term>", term)));
        let mut texts: Vec<_> = files.into_iter().map(|file| sources.source(file)).collect();
        if let Some(term) = texts.last_mut().filter(|_| input.term.is_some()) {
            term.is_term = true;
        }
        let run = input.reading.load(self.registry, options, stage, &texts, false)?;
        self.report(&run.warnings);
        Ok(run)
    }

    /// Sends the one result of a command where `-o` says.
    pub fn deliver(&mut self, output: &Output, text: String, input: Option<&Path>) -> Outcome {
        match output.file() {
            Some(path) => {
                let contents = typeset::contents(self.host, path, text)?;
                self.write(&[(path.to_path_buf(), contents)], input)?;
            }
            None => self.host.print(&text)?,
        }
        Ok(Exit::Success)
    }

    /// Writes results, unless one would replace the program that they come from.
    pub fn write(
        &mut self,
        files: &[(PathBuf, impl AsRef<[u8]>)],
        input: Option<&Path>,
    ) -> Outcome<()> {
        let is_input = |path: &Path| {
            let mut sources = input.into_iter().chain(self.sources.paths());
            self.host.was_input(path) || sources.any(|it| self.host.is_same_file(it, path))
        };
        if let Some((path, _)) = files.iter().find(|(path, _)| is_input(path)) {
            let message = format!("writing {} would overwrite the source", path.display());
            return Err(Diagnostic::usage(message).into());
        }
        Ok(self.host.write_files(files)?)
    }
}
