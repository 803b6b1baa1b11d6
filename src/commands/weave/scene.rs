//! Texts that are checked together, kept so that an editor can look into them afterwards.

use crate::commands::arguments::Reading;
use crate::system::Sources;
use kit::calculus::Stage;
use kit::diagnostic::Span;
use kit::source::Source;

pub struct Scene {
    /// Nothing, for a definition.
    pub stage: Option<Stage>,
    pub reading: Reading,
    pub allows_redefinition: bool,
    /// All that comes before its own texts.
    pub scope: Vec<Extract>,
    /// As much of that as they need.
    pub needed: Vec<Extract>,
    pub own: Vec<Extract>,
}

/// A [`Source`], by its place.
#[derive(Clone, Copy)]
pub struct Extract {
    pub span: Span,
    is_term: bool,
    is_imported: bool,
}

impl Scene {
    /// That of a file, which comes after those that it needs.
    pub fn of_file(stage: Option<Stage>, reading: Reading, mut scope: Vec<Extract>) -> Scene {
        let own = Vec::from_iter(scope.pop());
        Scene { stage, reading, allows_redefinition: false, needed: scope.clone(), scope, own }
    }

    pub fn owns(&self, span: Span) -> bool {
        self.own.iter().any(|it| it.span.contains(span.start))
    }
}

impl Extract {
    pub fn source(self, sources: &Sources) -> Option<Source<'_>> {
        let Extract { span, is_term, is_imported } = self;
        let file = sources.containing(span)?;
        let text = file
            .text
            .get((span.start - file.offset) as usize..(span.end - file.offset) as usize)?;
        Some(Source { text, offset: span.start, is_term, is_imported })
    }
}

impl From<Source<'_>> for Extract {
    fn from(Source { text, offset, is_term, is_imported }: Source) -> Extract {
        Extract {
            span: Span { start: offset, end: offset + text.len() as u32 },
            is_term,
            is_imported,
        }
    }
}
