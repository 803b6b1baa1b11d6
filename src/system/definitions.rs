//! The definitions of a run: those that it is given, those that its sources name, and all that they need.

use super::exit::Outcome;
use super::host::Host;
use super::imports::{beside, identity};
use super::paths::Identity;
use super::sources::Sources;
use kit::diagnostic::{Diagnostic, Span};
use kit::source::Spanned;
use manager::Registry;
use registry::defined::{self, File, Need, Outline, limits};
use std::io::Read;
use std::path::{Path, PathBuf};

/// How far into a source a comment may name a definition, in bytes.
const HEADER: u64 = 16 << 10;

pub fn is_definition(path: &Path) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case("calculus"))
}

/// What the comments at the top of a file name, as in `-- calculus: pcf.calculus`.
pub fn named_by(host: &Host, path: &Path) -> Vec<PathBuf> {
    let (whole, mut bytes) = (host.directory.join(path), Vec::new());
    if let Some(text) = host.held(path).filter(|_| !is_definition(path)) {
        _ = text.as_bytes().take(HEADER).read_to_end(&mut bytes);
    } else if whole.is_file() && super::paths::descriptor(path).is_none() && !is_definition(path) {
        // Only a file, since what a pipe has given cannot be read again.
        _ = std::fs::File::open(whole).and_then(|file| file.take(HEADER).read_to_end(&mut bytes));
    }
    let text = match super::encoding::decode("", bytes.clone()) {
        Ok((text, _)) => text,
        Err(_) => super::encoding::normalize(String::from_utf8_lossy(&bytes).into_owned()),
    };
    let comments = text
        .lines()
        .map(str::trim)
        .filter(|it| !it.is_empty())
        .map_while(|it| it.strip_prefix("--"));
    let names = comments.filter_map(|it| it.trim_start().strip_prefix("calculus:")).map(str::trim);
    names.filter(|it| is_definition(it.as_ref())).map(|it| beside(host, Some(path), it)).collect()
}

struct Gatherer<'a, 'h> {
    host: &'a mut Host<'h>,
    sources: &'a mut Sources,
    base: &'a Registry,
    files: Vec<File>,
    /// Where each is, and whether what it needs has been read.
    places: Vec<(PathBuf, Identity, bool)>,
}

impl Sources {
    /// A registry with the calculi of some files too. `options` are values for those of their passes.
    pub fn define(
        &mut self,
        host: &mut Host,
        base: &Registry,
        paths: &[Spanned<PathBuf>],
        options: &[(String, i64)],
    ) -> Outcome<Registry> {
        let mut gatherer =
            Gatherer { host, sources: self, base, files: Vec::new(), places: Vec::new() };
        let given: Vec<usize> =
            paths.iter().map(|it| gatherer.read(&it.form, it.span)).collect::<Result<_, _>>()?;
        given.into_iter().try_for_each(|file| gatherer.visit(file, &mut Vec::new()))?;
        defined::extended(base, &gatherer.files, options)
    }
}

impl Gatherer<'_, '_> {
    /// The position of a file, which is read if it is new.
    fn read(&mut self, path: &Path, span: Span) -> Result<usize, Diagnostic> {
        let identity = identity(self.host, path);
        if let Some(known) = self.places.iter().position(|it| it.1 == identity) {
            return Ok(known);
        }
        if self.files.len() >= limits::DEFINITIONS {
            return Err(Diagnostic::limit(format!(
                "a run may read {} definitions at most",
                limits::DEFINITIONS
            ))
            .at(span));
        }
        // To open a pipe may take for ever, so only the command line can ask for that.
        if span != Span::NOWHERE
            && self.host.directory.join(path).metadata().is_ok_and(|it| !it.is_file())
        {
            return Err(Diagnostic::usage(format!(
                "cannot read {}: it is not a file",
                path.display()
            ))
            .at(span));
        }
        let source = self
            .sources
            .read_definition(self.host, path)
            .map_err(|error| error.label(span, "it is named here"))?;
        self.files
            .push(File { outline: Outline::read(source)?, text: source.text.to_string().leak() });
        self.places.push((path.into(), identity, false));
        Ok(self.files.len() - 1)
    }

    /// Reads what a file needs. Those that are `open` import it.
    fn visit(&mut self, file: usize, open: &mut Vec<usize>) -> Result<(), Diagnostic> {
        if std::mem::replace(&mut self.places[file].2, true) {
            return Ok(());
        }
        open.push(file);
        for Spanned { form: need, span } in self.files[file].outline.needs() {
            let near = |written: &str| beside(self.host, Some(&self.places[file].0), written);
            match need {
                Need::File(written) => {
                    let other = self.read(&near(written), span)?;
                    if let Some(first) = open.iter().position(|&it| it == other) {
                        let names = Vec::from_iter(
                            open[first..]
                                .iter()
                                .chain([&other])
                                .map(|&it| self.places[it].0.display().to_string()),
                        );
                        return Err(Diagnostic::error("these imports form a cycle")
                            .label(span, "this closes it")
                            .note(names.join(" imports ")));
                    }
                    self.visit(other, open)?;
                }
                Need::Calculus(name)
                    if self.base.stage(name).is_ok()
                        || self.files.iter().any(|it| it.outline.name().form == name) => {}
                Need::Calculus(name) => {
                    let path = near(&format!("{name}.calculus"));
                    if !self.host.is_file(&path) && !self.host.directory.join(&path).exists() {
                        let note = format!(
                            "it is not built in, no `--calculus` gives it, and there is no {}",
                            path.display()
                        );
                        return Err(Diagnostic::error(format!(
                            "there is no calculus named {name}"
                        ))
                        .at(span)
                        .note(note));
                    }
                    let other = self.read(&path, span)?;
                    let found = self.files[other].outline.name();
                    if found.form != name {
                        return Err(Diagnostic::error(format!(
                            "{} does not define {name}",
                            path.display()
                        ))
                        .at(span)
                        .label(found.span, "it defines this"));
                    }
                    self.visit(other, &mut Vec::new())?;
                }
            }
        }
        open.pop();
        Ok(())
    }
}
