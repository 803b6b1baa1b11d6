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
pub use kit::notation::{Mark, Namespace};
pub use kit::source::{Source, Spanned};
pub use parser::{Grammar, Parsed, parse};
pub use precedence::{Associativity, FormulaLevel, TermLevel};
pub use symbol::{ProofWord, Symbol};
pub use tree::*;
