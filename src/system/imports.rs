//! The files that a source imports, each once, and each after those that it imports itself.

use super::host::Host;
use super::paths::{Identity, as_spelled_on_disk, resolve};
use super::sources::{FileId, Sources};
use kit::calculus::Calculus;
use kit::diagnostic::{Cause, Diagnostic, Span};
use kit::lexer::InputKind;
use kit::limits::{FILE_SIZE, IMPORTS};
use kit::source::Spanned;
use std::collections::HashSet;
use std::path::{Component, Path, PathBuf};

/// A file whose imports are being read.
struct Importer {
    file: FileId,
    identity: Option<Identity>,
    rest: std::vec::IntoIter<Spanned<String>>,
}

impl Sources {
    /// What to load for a file, in order and with itself last, if those `in_scope` are loaded first.
    pub fn with_imports(
        &mut self,
        host: &mut Host,
        calculus: &dyn Calculus,
        file: FileId,
        in_scope: &[FileId],
    ) -> Result<Vec<FileId>, Diagnostic> {
        let rest = calculus.imports(self.source(file)).into_iter();
        if rest.len() == 0 {
            return Ok(vec![file]);
        }
        let identity_of = |file| self.file(file).path.as_deref().map(|path| identity(host, path));
        let mut seen: HashSet<Identity> =
            in_scope.iter().filter_map(|&it| identity_of(it)).collect();
        let mut open = vec![Importer { file, identity: identity_of(file), rest }];
        seen.extend(identity_of(file));
        let (mut order, mut bytes) = (Vec::new(), 0);
        while let Some(importer) = open.last_mut() {
            let Some(Spanned { form: written, span }) = importer.rest.next() else {
                // A place is compared with another to tell which declaration came first.
                order.extend(open.pop().map(|done| self.last(done.file, !open.is_empty())));
                continue;
            };
            let path = beside(host, self.file(importer.file).path.as_deref(), &written);
            let identity = identity(host, &path);
            if !seen.insert(identity.clone()) {
                match open.iter().position(|it| it.identity.as_ref() == Some(&identity)) {
                    Some(first) => return Err(self.cycle(&open[first..], span)),
                    None => continue,
                }
            }
            let file = self.import(host, calculus, &path, span)?;
            bytes += self.file(file).text.len();
            if bytes > FILE_SIZE || order.len() + open.len() > IMPORTS {
                let limit =
                    format!("the limit is {IMPORTS} files, and {} MiB in all", FILE_SIZE >> 20);
                return Err(Diagnostic::limit("too much is imported").at(span).note(limit));
            }
            let rest = calculus.imports(self.source(file)).into_iter();
            open.push(Importer { file, identity: Some(identity), rest });
        }
        Ok(order)
    }

    fn import(
        &mut self,
        host: &mut Host,
        calculus: &dyn Calculus,
        path: &Path,
        span: Span,
    ) -> Result<FileId, Diagnostic> {
        // To open a pipe may take for ever.
        if host.directory.join(path).metadata().is_ok_and(|it| !it.is_file()) {
            return Err(Diagnostic::usage(format!(
                "cannot import {}: it is not a file",
                path.display()
            ))
            .at(span));
        }
        let file =
            self.read_file(host, path).map_err(|error| error.label(span, "it is imported here"))?;
        if calculus.classify(&self.file(file).text) == InputKind::Term {
            let error = Diagnostic::new(
                Cause::Program,
                format!("{} does not start with a declaration", path.display()),
            );
            return Err(error.label(span, "only declarations can be imported"));
        }
        Ok(file)
    }

    fn cycle(&self, files: &[Importer], span: Span) -> Diagnostic {
        let names: Vec<&str> =
            files.iter().chain(&files[..1]).map(|it| &*self.file(it.file).name).collect();
        Diagnostic::error("these imports form a cycle")
            .label(span, "this closes it")
            .note(names.join(" imports "))
    }
}

pub(super) fn identity(host: &Host, path: &Path) -> Identity {
    Identity::of(&as_spelled_on_disk(&host.directory.join(path)))
}

/// The path that a file means by what it wrote, without a `..` where that changes nothing.
pub(super) fn beside(host: &Host, importer: Option<&Path>, written: &str) -> PathBuf {
    let whole = importer.and_then(Path::parent).unwrap_or("".as_ref()).join(written);
    let mut short = PathBuf::new();
    for part in whole.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if short.file_name().is_some() => _ = short.pop(),
            _ => short.push(part),
        }
    }
    let [one, other] = [&short, &whole].map(|it| resolve(&host.directory.join(it)));
    if one == other && short.file_name().is_some() { short } else { whole }
}
