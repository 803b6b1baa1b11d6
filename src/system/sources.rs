//! The texts that a run has read, laid end to end so that a span tells its file.

use super::encoding::{self, Form};
use super::host::{Host, cannot};
use kit::diagnostic::{Diagnostic, Span};
use kit::limits::FILE_SIZE;
use kit::source::Source;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use unicode_normalization::UnicodeNormalization;

#[derive(Default)]
pub struct Sources {
    files: Vec<File>,
    /// They lie after all the others, so that their places outlive those.
    definitions: Vec<Arc<File>>,
}

/// Where the first definition starts.
const DEFINITIONS: u32 = 3 << 30;

#[derive(Clone)]
pub struct File {
    /// As the user gave it.
    pub name: String,
    /// With `\n` for every line end and no byte-order mark, but otherwise as it was saved.
    pub text: String,
    pub offset: u32,
    pub form: Form,
    /// Nothing, for standard input and for a text that was given.
    pub path: Option<PathBuf>,
    is_imported: bool,
    /// Where it stands in another file, if it is an excerpt.
    origin: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FileId(usize);

impl Sources {
    /// Only its definitions.
    pub fn cleared(&self) -> Sources {
        Sources { files: Vec::new(), definitions: self.definitions.clone() }
    }

    /// Its files, with the definitions of some others.
    pub fn among(&self, others: &Sources) -> Sources {
        Sources { files: self.files.clone(), ..others.cleared() }
    }

    /// A symbol such as `≠` is one token, however an editor has composed it.
    pub(super) fn read_definition(
        &mut self,
        host: &mut Host,
        path: &Path,
    ) -> Result<Source<'_>, Diagnostic> {
        let (name, bytes, limit) = (
            path.display().to_string(),
            host.read(Some(path))?,
            registry::defined::limits::DEFINITION_SIZE,
        );
        let offset = self
            .definitions
            .last()
            .map_or(DEFINITIONS, |last| last.offset + last.text.len() as u32 + 1);
        if bytes.len() > limit || offset > u32::MAX - 8 * limit as u32 {
            return Err(Diagnostic::limit(format!(
                "{name} is larger than {} MiB, which is the limit for a definition",
                limit >> 20
            )));
        }
        let (text, form) = encoding::decode(&name, bytes)?;
        let text = if unicode_normalization::is_nfc(&text) { text } else { text.nfc().collect() };
        self.definitions.push(Arc::new(File {
            is_imported: false,
            origin: None,
            name,
            text,
            offset,
            form,
            path: Some(path.into()),
        }));
        Ok(Source {
            text: &self.definitions[self.definitions.len() - 1].text,
            offset,
            is_term: false,
            is_imported: false,
        })
    }

    pub fn add(&mut self, name: impl Into<String>, text: String) -> FileId {
        self.push(name.into(), encoding::normalize(text), Form::default())
    }

    fn push(&mut self, name: String, text: String, form: Form) -> FileId {
        // The gap gives the end of each file a place of its own.
        let offset = self.files.last().map_or(0, |last| last.offset + last.text.len() as u32) + 1;
        self.files.push(File {
            name,
            text,
            offset,
            form,
            path: None,
            is_imported: false,
            origin: None,
        });
        FileId(self.files.len() - 1)
    }

    /// Reads a file, or standard input if the path is `-`.
    pub fn read(&mut self, host: &mut Host, path: &Path) -> Result<FileId, Diagnostic> {
        match path.as_os_str() == "-" {
            true => self.decode("<stdin>".into(), host.read(None)?),
            false => self.read_file(host, path),
        }
    }

    pub fn read_file(&mut self, host: &mut Host, path: &Path) -> Result<FileId, Diagnostic> {
        let file = self.decode(path.display().to_string(), host.read(Some(path))?)?;
        self.files[file.0].path = Some(path.into());
        Ok(file)
    }

    /// The same file after all the others, if it is not there already.
    pub(super) fn last(&mut self, file: FileId, is_imported: bool) -> FileId {
        if file.0 + 1 == self.files.len() {
            self.files[file.0].is_imported = is_imported;
            return file;
        }
        let File { name, text, form, path, origin, .. } = self.file(file).clone();
        let copy = self.push(name, text, form);
        let new = &mut self.files[copy.0];
        (new.path, new.origin, new.is_imported) = (path, origin, is_imported);
        copy
    }

    /// A piece of the file at `path`, after all the others. A checker tells by their places which
    /// of two texts came first.
    pub fn add_excerpt(&mut self, path: &Path, text: String, origin: u32) -> FileId {
        let file = self.add(path.display().to_string(), text);
        (self.files[file.0].path, self.files[file.0].origin) = (Some(path.into()), Some(origin));
        file
    }

    /// A place in an excerpt as one in its file. Any other stays as it is.
    pub fn original(&self, span: Span) -> Span {
        let Some(&File { origin: Some(origin), offset, .. }) = self.containing(span) else {
            return span;
        };
        Span { start: span.start - offset + origin, end: span.end - offset + origin }
    }

    /// The bytes of all the texts.
    pub fn size(&self) -> usize {
        self.files.last().map_or(0, |last| last.offset as usize + last.text.len())
    }

    /// Where each file was read from.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.files().filter_map(|file| file.path.as_deref())
    }

    pub fn files(&self) -> impl Iterator<Item = &File> {
        self.files.iter().chain(self.definitions.iter().map(|it| &**it))
    }

    /// Adds a text that is held to the limits of a file.
    pub fn add_text(&mut self, name: &str, text: &str) -> Result<FileId, Diagnostic> {
        if text.len() > FILE_SIZE {
            return Err(cannot("read", name.as_ref(), &ErrorKind::FileTooLarge.into()));
        }
        self.decode(name.into(), text.into())
    }

    fn decode(&mut self, name: String, bytes: Vec<u8>) -> Result<FileId, Diagnostic> {
        let (text, form) = encoding::decode(&name, bytes)?;
        Ok(self.push(name, text, form))
    }

    pub fn file(&self, FileId(position): FileId) -> &File {
        &self.files[position]
    }

    pub fn source(&self, file: FileId) -> Source<'_> {
        let &File { ref text, offset, is_imported, .. } = self.file(file);
        Source { text, offset, is_term: false, is_imported }
    }

    /// The file that a span lies in.
    pub fn containing(&self, span: Span) -> Option<&File> {
        if span.start >= DEFINITIONS {
            return self.definitions.iter().rfind(|file| file.offset <= span.start).map(|it| &**it);
        }
        self.files[..self.files.partition_point(|file| file.offset <= span.start)].last()
    }
}
