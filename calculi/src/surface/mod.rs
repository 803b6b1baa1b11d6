//! Programs as they are written: tokens, a tree that keeps sugar, and the parser.
//!
//! The printers go through this tree too, so that they share the parser's precedences.

mod alignment;
mod glance;
mod homoglyphs;
mod lexer;
mod lookalikes;
pub mod outline;
mod parser;
mod precedence;
mod symbol;
mod tree;

pub use alignment::{Counterpart, align};
pub use glance::Glance;
pub use homoglyphs::{mistaken_for, mistaken_for_keyword};
pub use lexer::{continues_name, starts_name};
pub use parser::{Grammar, Parsed, parse};
pub use precedence::{Associativity, FormulaLevel, TermLevel};
pub use symbol::{ProofWord, Symbol};
pub use tree::*;

/// A text to parse, and where it lies among the sources of the run.
#[derive(Clone, Copy, Debug)]
pub struct Source<'a> {
    pub text: &'a str,
    /// Above 0, so that no place in it is [`crate::diagnostic::Span::NOWHERE`].
    pub offset: u32,
    /// Whether it must be one bare term.
    pub is_term: bool,
}

impl<'a> Source<'a> {
    /// The only source of a run.
    pub fn alone(text: &'a str) -> Self {
        Source { text, offset: 1, is_term: false }
    }
}
