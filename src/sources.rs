//! The texts that a run has read, laid end to end so that a span tells its file.

use crate::host::Host;
use fthc_calculi::diagnostic::{Diagnostic, Span};
use fthc_calculi::surface::Source;
use std::path::Path;

#[derive(Default)]
pub struct Sources {
    files: Vec<File>,
}

pub struct File {
    /// As the user gave it.
    pub name: String,
    pub text: String,
    pub offset: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FileId(usize);

impl Sources {
    pub fn add(&mut self, name: impl Into<String>, text: String) -> FileId {
        // The gap gives the end of each file a place of its own.
        let offset = self.files.last().map_or(0, |last| last.offset + last.text.len() as u32) + 1;
        self.files.push(File { name: name.into(), text, offset });
        FileId(self.files.len() - 1)
    }

    /// Reads a file, or standard input if the path is `-`.
    pub fn read(&mut self, host: &mut Host, path: &Path) -> Result<FileId, Diagnostic> {
        let path = Some(path).filter(|path| path.as_os_str() != "-");
        let name = path.map_or("<stdin>".to_string(), |path| path.display().to_string());
        let text = String::from_utf8(host.read(path)?)
            .map_err(|_| Diagnostic::error(format!("{name} is not valid UTF-8")))?;
        Ok(self.add(name, text))
    }

    pub fn source(&self, FileId(position): FileId) -> Source<'_> {
        let File { text, offset, .. } = &self.files[position];
        Source { text, offset: *offset, is_term: false }
    }

    /// The file that a span lies in.
    pub fn containing(&self, span: Span) -> Option<&File> {
        self.files[..self.files.partition_point(|file| file.offset <= span.start)].last()
    }
}
