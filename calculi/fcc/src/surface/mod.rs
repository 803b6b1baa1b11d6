//! Programs as they are written: tokens, a tree that keeps sugar, and the parser.
//!
//! The printers go through this tree too, so that they share the parser's precedences.

pub mod node_table;
mod parser;
mod precedence;
pub mod productions;
mod sugar;
mod symbol;
mod tree;

pub use kit::notation::{Mark, Namespace};
pub use kit::source::{Source, Spanned};
pub use parser::{Grammar, Parsed, imports, parse};
pub use precedence::{Associativity, FormulaLevel, TermLevel};
pub use sugar::*;
pub use symbol::{ProofWord, REC, Symbol, input_kind, is_keyword};
pub use tree::*;
