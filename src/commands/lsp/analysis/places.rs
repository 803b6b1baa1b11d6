//! From the places of what was read to those of the editor, and back.

use super::Analysis;
use crate::commands::lsp::text::Chart;
use crate::commands::lsp::{orders::Buffer, uri};
use crate::system::paths::Identity;
use crate::system::{File, encoding, read_file};
use kit::diagnostic::Span;
use lsp_types::{Location, Position, Range, Uri};
use std::collections::HashSet;
use std::path::Path;
use std::rc::Rc;

/// A file that was read, as the editor knows it.
pub struct Charted {
    uri: Uri,
    chart: Chart,
}

pub fn path_of(file: &File) -> &Path {
    file.path.as_deref().unwrap_or(file.name.as_ref())
}

impl Analysis<'_, '_> {
    pub(super) fn location(&self, span: Span) -> Option<Location> {
        let span = self.sources.original(span);
        let file = self.sources.containing(span)?;
        let Charted { uri, chart } = &*self.charted(file)?;
        let [start, end] = [span.start, span.end.max(span.start)]
            .map(|it| chart.position((it - file.offset) as usize));
        Some(Location::new(uri.clone(), Range { start, end }))
    }

    /// Nothing, unless it is in the buffer.
    pub(super) fn range(&self, span: Span) -> Option<Range> {
        self.location(span).filter(|it| it.uri == *self.uri).map(|it| it.range)
    }

    /// The place of a position, if it is in a span of the buffer or at its end.
    pub(super) fn place_in(&self, span: Span, position: Position) -> Option<u32> {
        let original = self.sources.original(span);
        let file = self.sources.containing(original)?;
        let own = self.charted(file).filter(|it| it.uri == *self.uri)?;
        let distance =
            (file.offset + own.chart.offset(position) as u32).checked_sub(original.start)?;
        (distance <= span.size()).then_some(span.start + distance)
    }

    pub(super) fn text(&self, span: Span) -> &str {
        let within =
            |file: &'_ File| (span.start - file.offset) as usize..(span.end - file.offset) as usize;
        self.sources.containing(span).and_then(|it| it.text.get(within(it))).unwrap_or_default()
    }

    /// A quoted type is checked in a declaration that nobody wrote.
    pub(super) fn is_written(&self, span: Span) -> bool {
        self.text(span) == self.text(self.sources.original(span))
    }

    pub(super) fn buffers_read(&self) -> Vec<Uri> {
        let paths = HashSet::<&Path>::from_iter(self.sources.files().map(path_of));
        let read = HashSet::<Identity>::from_iter(paths.into_iter().map(Identity::of));
        let is_read =
            |uri: &&Uri| uri::to_path(uri).is_some_and(|it| read.contains(&Identity::of(&it)));
        self.buffers.keys().filter(is_read).cloned().collect()
    }

    /// The name that the editor knows a file by, or else its own. A definition that ships has none,
    /// so it is written out.
    pub(super) fn uri_of(&self, path: &Path, text: &str) -> Option<Uri> {
        match self.buffer_of(path) {
            Some((uri, _)) => Some(uri.clone()),
            None if path.is_absolute() || path.exists() => uri::of_path(path),
            None => self.exhibit(path.to_str().filter(|it| it.ends_with(".calculus"))?, text),
        }
    }

    fn buffer_of(&self, path: &Path) -> Option<(&Uri, &Buffer)> {
        let identity = Identity::of(path);
        let is_it = |uri| uri::to_path(uri).is_some_and(|it| Identity::of(&it) == identity);
        let own = (identity == Identity::of(&self.path)).then_some((self.uri, self.buffer));
        own.or_else(|| self.buffers.iter().find(|it| is_it(it.0)))
    }

    fn charted(&self, file: &File) -> Option<Rc<Charted>> {
        let chart = || {
            let (path, encoding) = (path_of(file), self.setup.encoding);
            let saved = || {
                let bytes = path.is_file().then(|| read_file(path, kit::limits::FILE_SIZE))?;
                encoding::decode("", bytes.ok()?).ok().map(|it| it.0)
            };
            let chart = match self.buffer_of(path) {
                Some((_, buffer)) => Chart::new(&buffer.text, &file.text, encoding),
                None => Chart::new(saved().as_ref().unwrap_or(&file.text), &file.text, encoding),
            };
            Some(Rc::new(Charted { uri: self.uri_of(path, &file.text)?, chart }))
        };
        self.files.borrow_mut().entry(file.offset).or_insert_with(chart).clone()
    }
}
