//! An interactive session: declare things, ask for their types, translate them and run them.

mod command;
mod habits;
mod lines;
mod paste;
mod workspace;

use super::Session;
use super::eval::Reducing;
use crate::commands::arguments::{Printing, Reading, Translating};
use crate::system::{Exit, Outcome, guarded};
use command::Command;
use kit::calculus::Calculus;
use kit::diagnostic::{Cause, Diagnostic};
use kit::lexer::InputKind;
use lines::{Line, Lines};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::atomic::Ordering;
use workspace::Workspace;

#[derive(clap::Args, Debug)]
pub struct Arguments {
    /// A program to start with
    file: Option<PathBuf>,

    #[command(flatten)]
    reading: Reading,

    #[command(flatten)]
    translating: Translating,

    /// The stage to run terms at [default: the source's]
    #[arg(long, value_name = "STAGE")]
    stage: Option<String>,

    #[command(flatten)]
    reducing: Reducing,

    #[command(flatten)]
    printing: Printing,
}

pub fn run(arguments: &Arguments, session: &mut Session) -> Outcome {
    session.host.outside_cases("start a repl")?;
    let mut lines = Lines::open(session.host)?;
    let mut workspace = Workspace::new(arguments, session.registry, lines.interrupt())?;
    if let Some(path) = &arguments.file
        && let Err(errors) = workspace.load(session, path)
    {
        // A program with mistakes can be mended and loaded again, but a wrong path is bad usage.
        if Exit::after(&errors) == Exit::Failure(Cause::Usage) {
            return Err(errors);
        }
        session.report(&errors);
    }
    if lines.is_interactive() {
        let version = env!("CARGO_PKG_VERSION");
        session.host.print(&format!("fthc {version}. Type :help for help, or :quit.\n"))?;
    }

    let mut entry = String::new();
    loop {
        let prompt = match entry.is_empty() {
            true => format!("{}> ", workspace.stage()),
            false => format!("{}| ", " ".repeat(workspace.stage().name.len())),
        };
        let calculus = session.registry.calculus(workspace.stage());
        let line = lines.read(session.host, &prompt, calculus)?;
        let may_go_on = match &line {
            Line::Interrupted => {
                entry.clear();
                continue;
            }
            Line::Unreadable(error) => {
                session.report(std::slice::from_ref(error));
                continue;
            }
            // A command ends whatever was left unfinished, and is not lost in it.
            Line::Text(text) if !entry.is_empty() && Command::is_named_by(text) => {
                lines.put_back(text.clone());
                false
            }
            Line::Text(text) => {
                entry = if entry.is_empty() { text.clone() } else { format!("{entry}\n{text}") };
                !text.trim().is_empty()
            }
            Line::End => false,
        };
        if habits::lacks_def(&entry) {
            entry = format!("def {}", entry.trim_start());
        }
        if calculus.classify(&entry) == InputKind::Unfinished
            && matches!(line, Line::Text(_))
            && may_go_on
        {
            continue;
        }
        lines.interrupt().store(false, Ordering::Relaxed);
        let outcome = guarded(|| {
            let meant = workspace.meaning(session, &entry, lines.is_interactive());
            workspace.obey(session, meant.map_or_else(|| Command::parse(&entry, calculus), Ok)?)
        });
        if lines.interrupt().load(Ordering::Relaxed) {
            lines.drop_pasted();
        }
        match outcome.unwrap_or_else(|bug| Err(bug.into())) {
            Ok(ControlFlow::Break(())) => return Ok(Exit::Success),
            Ok(ControlFlow::Continue(())) => {}
            // Nobody is reading the output any more.
            Err(errors) if errors.is_empty() => return Err(errors),
            Err(errors)
                if may_go_on && errors.iter().any(|it| is_cut_short(session, calculus, it)) =>
            {
                continue;
            }
            Err(mut errors) => {
                errors[0].notes.extend(habits::advice(&entry));
                session.report(&errors);
            }
        }
        entry.clear();
        if matches!(line, Line::End) {
            return Ok(Exit::Success);
        }
    }
}

/// Whether an error points past the last token that was typed, so that more input may mend it.
fn is_cut_short(session: &Session, calculus: &dyn Calculus, error: &Diagnostic) -> bool {
    let span = error.span();
    session.sources.containing(span).is_some_and(|file| {
        let rest = file.text.get((span.start - file.offset) as usize..);
        file.name == workspace::TYPED
            && rest.is_some_and(|it| calculus.classify(it) == InputKind::Blank)
    })
}
