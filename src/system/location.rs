//! Lines and columns, for those who do not read diagnostics as text.

use super::sources::{File, Sources};
use kit::diagnostic::{Diagnostic, Span};
use serde::Serialize;
use std::collections::BTreeMap;

/// Both count from 1, and a column is a code point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Location {
    pub file: String,
    pub start: Position,
    /// Just past the last character.
    pub end: Position,
}

/// Knows where the labels of some diagnostics lie. It reads each file once, however many they are.
pub struct Locator<'a> {
    sources: &'a Sources,
    positions: BTreeMap<u32, Position>,
}

impl<'a> Locator<'a> {
    pub fn new(sources: &'a Sources, diagnostics: &[Diagnostic]) -> Self {
        const FIRST: Position = Position { line: 1, column: 1 };
        let labels = diagnostics.iter().flat_map(|diagnostic| &diagnostic.labels);
        let mut positions: BTreeMap<u32, Position> =
            labels.flat_map(|it| [(it.span.start, FIRST), (it.span.end, FIRST)]).collect();
        let mut previous = (0, FIRST);
        for (&offset, position) in &mut positions {
            let span = Span { start: offset, end: offset };
            let Some(File { text, offset: base, .. }) = sources.containing(span) else { continue };
            let (from, start) = if previous.0 < *base { (*base, FIRST) } else { previous };
            let passed = text.get((from - base) as usize..(offset - base) as usize);
            *position = passed.unwrap_or_default().chars().fold(start, Position::after);
            previous = (offset, *position);
        }
        Locator { sources, positions }
    }

    pub fn locate(&self, span: Span) -> Option<Location> {
        Some(Location {
            file: self.sources.containing(span)?.name.clone(),
            start: *self.positions.get(&span.start)?,
            end: *self.positions.get(&span.end)?,
        })
    }
}

impl Position {
    fn after(self, character: char) -> Position {
        match character {
            '\n' => Position { line: self.line + 1, column: 1 },
            _ => Position { column: self.column + 1, ..self },
        }
    }
}
