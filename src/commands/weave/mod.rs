//! `fthc weave`: checks what a paper quotes and draws, and writes the file that its LaTeX reads.

mod desk;
mod displays;
mod options;
mod quotation;
mod rules;
mod scene;
mod scope;
mod woven;

pub use scene::{Extract, Scene};

use super::Session;
use super::showing::EditionArgument;
use crate::system::definitions::{is_definition, named_by};
use crate::system::{Exit, Host, Outcome, attempted, encoding};
use crate::tex::{self, Command, Use};
use desk::Desk;
use kit::diagnostic::{Cause, Diagnostic};
use kit::latex::STYLE;
use kit::source::Spanned;
use options::Grammars;
use rules::Rules;
use std::path::{Path, PathBuf};
use woven::Answer;

#[derive(clap::Args, Debug)]
pub struct Arguments {
    /// The main .tex file of each paper
    #[arg(value_name = "PAPER", required = true)]
    papers: Vec<PathBuf>,

    /// Write nothing, and fail if PAPER.fthc.tex or fthc.sty is out of date
    #[arg(long)]
    check: bool,

    /// The edition of the typography
    #[arg(long, value_enum, default_value = "2")]
    edition: EditionArgument,
}

/// Weaves every paper, even after one has failed.
pub fn run(arguments: &Arguments, session: &mut Session) -> Outcome {
    let definitions = session.sources.cleared();
    let exits = arguments.papers.iter().map(|paper| {
        session.sources = definitions.cleared();
        let woven = attempted(|| arguments.weave(paper, session));
        woven.unwrap_or_else(|diagnostics| session.report(&diagnostics))
    });
    Ok(exits.max().unwrap_or(Exit::Success))
}

impl Arguments {
    fn weave(&self, paper: &Path, session: &mut Session) -> Outcome {
        let mut completed = paper.as_os_str().to_owned();
        completed.push(".tex");
        let lacks_extension =
            !session.host.is_file(paper) && session.host.is_file(completed.as_ref());
        let paper = if lacks_extension { completed.as_ref() } else { paper };
        if session.host.is_stream(paper) || paper.as_os_str() == "-" {
            return Err(
                Diagnostic::usage("a paper is a file, beside which fthc weave writes").into()
            );
        }

        let (mut uses, remarks) = tex::read(session.host, &mut session.sources, paper);
        uses.retain(|it| !it.holds_tex);
        if remarks.last().is_some_and(|it| it.cause == Cause::Limit) {
            return Err(remarks);
        }
        let folder = paper.parent().unwrap_or(paper);
        let named = definitions_named(&uses, session.host, folder);
        let extended = (!named.is_empty())
            .then(|| session.sources.define(session.host, session.registry, &named, &[]))
            .transpose()?;
        let (text, remarks) = session.among(extended.as_ref(), |session| {
            let mut desk = Desk::new(session, paper, self.edition.into());
            desk.remark(remarks);
            let text = woven::file(&answers(&uses, &mut desk), &desk.redeclared())
                .map_err(|error| desk.remark(vec![error]));
            (text, desk.remarks())
        });
        let (Exit::Success, Ok(text)) = (Exit::after(&remarks), text) else { return Err(remarks) };
        session.report(&remarks);

        let files = [(paper.with_extension("fthc.tex"), &*text), (folder.join("fthc.sty"), STYLE)];
        let (mut stale, mut errors) = (Vec::new(), Vec::new());
        for (path, text) in files {
            let (name, old) = (path.display().to_string(), contents(session, &path)?);
            let signature = text.split_inclusive(':').next().unwrap_or_default();
            match old {
                Some(old) if old == text => {}
                Some(old) if !old.starts_with(signature) && !old.trim().is_empty() => errors.push(
                    Diagnostic::error(format!(
                        "{name} was not written by fthc, so it is left as it is"
                    ))
                    .note("move it away, and weave again"),
                ),
                _ if self.check => {
                    let fault = if old.is_some() { "out of date" } else { "missing" };
                    let advice = format!("`fthc weave {}` writes it", paper.display());
                    errors.push(Diagnostic::error(format!("{name} is {fault}")).note(advice));
                }
                _ => stale.push((path, text)),
            }
        }
        if !errors.is_empty() {
            return Err(errors);
        }
        session.write(&stale, Some(paper)).map(|()| Exit::Success)
    }
}

/// For an editor: the remarks that some uses add to those of their reading, and each text that they check.
pub fn examine(
    uses: &[Use],
    remarks: Vec<Diagnostic>,
    paper: &Path,
    session: &mut Session,
) -> (Vec<Diagnostic>, Vec<Scene>) {
    let mut desk = Desk::new(session, paper, EditionArgument::Second.into());
    desk.scenes = Some(Vec::new());
    desk.remark(remarks);
    answers(uses, &mut desk);
    let scenes = desk.scenes.take().unwrap_or_default();
    (desk.remarks(), scenes)
}

/// The definitions that a paper gives to `\fthcsource`, and those that its other sources name.
pub fn definitions_named(uses: &[Use], host: &Host, folder: &Path) -> Vec<Spanned<PathBuf>> {
    let sources = uses.iter().filter(|it| matches!(it.command, Command::Source));
    let named = sources.flat_map(|found| {
        let path = folder.join(found.argument.text.trim());
        let paths = if is_definition(&path) { vec![path] } else { named_by(host, &path) };
        paths.into_iter().map(|form| Spanned { form, span: found.span })
    });
    named.collect()
}

/// What a file says, whatever line ends a checkout gave it.
fn contents(session: &mut Session, path: &Path) -> Outcome<Option<String>> {
    let bytes = session.host.is_file(path).then(|| session.host.read(Some(path))).transpose()?;
    Ok(bytes.map(|bytes| encoding::normalize(String::from_utf8_lossy(&bytes).into_owned())))
}

/// What each use becomes. One that fails has no answer, and leaves a remark.
fn answers<'u>(uses: &'u [Use], desk: &mut Desk) -> Vec<Answer<'u>> {
    let (mut grammars, mut rules) = (Grammars::new(), Rules::default());
    let (mut answers, mut mentions, mut scope) = (Vec::new(), Vec::new(), 0);
    for found in uses {
        if let Err(limit) = desk.within_limits() {
            desk.remark(limit.at(found.span).into());
            break;
        }
        let outcome = attempted(|| match found.command {
            Command::Source => desk.source(found, &mut grammars).map(Some),
            Command::Program => displays::program(found, desk, &mut grammars).map(Some),
            Command::Quote => quotation::quote(found, desk, &mut grammars).map(Some),
            Command::Figure => {
                let figure = displays::figure(found, desk, &mut grammars, &mut rules)?;
                desk.warn_of_namesakes(found);
                Ok(Some(figure))
            }
            // Its figure may be further down.
            Command::Rule => {
                mentions.push((found, scope, rules.mention(found, desk, &mut grammars)?));
                Ok(None)
            }
        });
        let declares = matches!(found.command, Command::Source | Command::Program);
        match outcome {
            Ok(Some(tex)) if declares => {
                answers.push(Answer { found, scope, tex: woven::entering(scope + 1) + &tex });
            }
            Ok(tex) => answers.extend(tex.map(|tex| Answer { found, scope, tex })),
            Err(errors) => desk.remark(errors.into_iter().map(|it| blamed(it, found)).collect()),
        }
        scope += usize::from(declares);
    }
    let linked = |(found, scope, mention)| Answer { found, scope, tex: rules.link(mention) };
    answers.extend(mentions.into_iter().map(linked));
    answers
}

/// A failure as one of the paper, where a wrong option is no wrong use of `fthc weave`.
fn blamed(mut error: Diagnostic, found: &Use) -> Diagnostic {
    if error.cause == Cause::Usage {
        error.cause = Cause::Program;
    }
    if error.labels.is_empty() { error.at(found.span) } else { error }
}
