//! What the playground's page asks: a command line, to run on files that the page holds.
//!
//! Most are those of `fthc`. Those that start with `view` give as JSON what no command prints.
//! `playground/src/engine/protocol.ts` has the same shapes.

mod catalogue;
mod outline;
mod steps;
mod tree;

use super::defining::Defining;
use super::{Session, subject::Subject};
use crate::system::{self, Exit, Host, Outcome, attempted};
use clap::{CommandFactory, FromArgMatches, Parser};
use kit::diagnostic::{Cause, Diagnostic};
use manager::Registry;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::PathBuf;

#[derive(Deserialize)]
struct Request {
    files: BTreeMap<PathBuf, String>,
    words: Vec<String>,
}

#[derive(Parser)]
enum View {
    /// The examples among these files, and all else that the page knows from the start.
    Catalogue {
        paths: Vec<PathBuf>,
    },
    /// The graph of passes as it is seen from a program, and what that declares.
    Outline(super::Input),
    Steps(steps::Arguments),
    Tree(Subject),
}

/// The exit code, the output and the errors of a request, as JSON.
pub fn answer(registry: &Registry, request: &str) -> String {
    let (exit, output, errors) = system::with_buffers("".as_ref(), &[], None, |host| {
        let Ok(Request { files, words }) = serde_json::from_str(request) else {
            return Session::new(host, registry, None).report(&[unreadable("JSON")]).code();
        };
        files.into_iter().for_each(|(path, text)| host.hold(&path, text.into()));
        match words.first().is_some_and(|it| it == "view") {
            true => view(registry, words.into_iter().map(Into::into).collect(), host),
            false => super::run(registry, None, words, host),
        }
    });
    serde_json::json!({ "exit": exit, "output": output, "errors": errors }).to_string()
}

fn view(registry: &Registry, mut words: Vec<OsString>, host: &mut Host) -> u8 {
    let (mut defining, mut session) =
        (Defining::take(&mut words), Session::new(host, registry, None));
    let outcome = attempted(|| {
        let matches = View::command().try_get_matches_from(words).map_err(unreadable)?;
        defining.add_named(&session, &matches);
        let view = View::from_arg_matches(&matches).map_err(unreadable)?;
        let extended = (!defining.is_empty()).then(|| session.extended(&defining)).transpose()?;
        let text = session.among(extended.as_ref(), |session| match &view {
            View::Catalogue { paths } => json(catalogue::of(paths, session)?),
            View::Outline(input) => json(outline::of(input, session)?),
            View::Steps(arguments) => steps::show(arguments, session),
            View::Tree(subject) => json(tree::of(subject, session)?),
        })?;
        session.host.print(&text).map(|()| Exit::Success)
    });
    outcome.unwrap_or_else(|diagnostics| session.report(&diagnostics)).code()
}

fn unreadable(reason: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::usage(format!("the request cannot be read: {reason}"))
}

fn json(value: impl Serialize) -> Outcome<String> {
    Ok(serde_json::to_string(&value).map_err(|it| Diagnostic::new(Cause::Bug, it.to_string()))?)
}
