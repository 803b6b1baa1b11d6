//! The files of a paper: finding them, and reading each once.

use crate::system::{Host, Sources, encoding};
use kit::diagnostic::Diagnostic;
use kit::limits::{FILE_SIZE, PAPER_DEPTH, PAPER_FILES};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

pub struct Files<'a, 'h> {
    host: &'a mut Host<'h>,
    sources: &'a mut Sources,
    /// The text of each file, and its offset.
    known: HashMap<PathBuf, (Rc<str>, u32)>,
    /// Those being read, the main one first.
    open: Vec<PathBuf>,
    inclusions: usize,
    bytes: usize,
}

impl<'a, 'h> Files<'a, 'h> {
    pub fn new(host: &'a mut Host<'h>, sources: &'a mut Sources) -> Self {
        Files { host, sources, known: HashMap::new(), open: Vec::new(), inclusions: 0, bytes: 0 }
    }

    /// The file that TeX takes a name for, in the first of some folders that has one.
    pub fn find(&self, name: &str, folders: &[PathBuf]) -> Option<PathBuf> {
        let names = [format!("{name}.tex"), name.into()];
        let mut paths = folders.iter().flat_map(|folder| names.iter().map(|it| folder.join(it)));
        paths.find(|path| self.host.is_file(path))
    }

    pub fn enter(&mut self, path: &Path) -> Result<(Rc<str>, u32), Diagnostic> {
        if let Some(first) = self.open.iter().position(|it| self.host.is_same_file(it, path)) {
            let cycle = self.open[first..].iter().map(|it| it.display().to_string());
            let cycle: Vec<_> = cycle.chain([path.display().to_string()]).collect();
            let error = Diagnostic::error(format!("{} includes itself", cycle[0]));
            return Err(error.note(cycle.join(" → ")));
        }
        if !self.known.contains_key(path) {
            let (name, bytes) = (path.display().to_string(), self.host.read(Some(path))?);
            // The prose may be in any code page, since none of it is read.
            let text = match encoding::decode(&name, bytes.clone()) {
                Ok((text, _)) => text,
                Err(error) if bytes.starts_with(b"%PDF") || bytes.contains(&0) => {
                    return Err(error);
                }
                Err(_) => String::from_utf8_lossy(&bytes).into_owned(),
            };
            let file = self.sources.add(name, text);
            let source = self.sources.source(file);
            self.known.insert(path.into(), (source.text.into(), source.offset));
        }
        let file = self.known[path].clone();
        self.open.push(path.into());
        (self.inclusions, self.bytes) = (self.inclusions + 1, self.bytes + file.0.len());
        let excess = match () {
            _ if self.open.len() > PAPER_DEPTH => format!("files more than {PAPER_DEPTH} deep"),
            _ if self.inclusions > PAPER_FILES => format!("more than {PAPER_FILES} files"),
            _ if self.bytes > FILE_SIZE => format!("more than {} MiB", FILE_SIZE >> 20),
            _ => return Ok(file),
        };
        Err(Diagnostic::limit(format!("the paper includes {excess}")))
    }

    pub fn leave(&mut self) {
        self.open.pop();
    }
}
