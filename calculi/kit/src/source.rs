//! What a calculus is given to read.

use crate::diagnostic::Span;

/// A text to parse, and where it lies among the sources of the run.
#[derive(Clone, Copy, Debug)]
pub struct Source<'a> {
    pub text: &'a str,
    /// Above 0, so that no place in it is [`Span::NOWHERE`].
    pub offset: u32,
    /// Whether it must be one bare term.
    pub is_term: bool,
    /// Whether another source imports it.
    pub is_imported: bool,
}

impl<'a> Source<'a> {
    /// The only source of a run.
    pub fn alone(text: &'a str) -> Self {
        Source { text, offset: 1, is_term: false, is_imported: false }
    }

    /// The text at a place in this source.
    pub fn at(self, span: Span) -> &'a str {
        &self.text[(span.start - self.offset) as usize..(span.end - self.offset) as usize]
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Spanned<Form> {
    pub form: Form,
    pub span: Span,
}

/// Whether a program comes with its derivations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Typing {
    Derived,
    /// Its types and proofs mean nothing, and it may have free variables.
    Bare,
}

/// The stages that a message about a source may name.
#[derive(Clone, Copy, Debug)]
pub struct Stages<'a> {
    /// The one that the source is read as, whatever grammar that borrows.
    pub asked: &'a str,
    /// All those that have types.
    pub typed: &'a [&'static str],
}
