//! What a prompt needs to know about its input before that is parsed.

use super::Source;
use super::lexer::{Flaw, Token, lex};
use crate::syntax::Names;

/// What a text looks like from its tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Glance {
    /// Nothing but comments.
    Blank,
    /// It ends inside a comment.
    Unfinished,
    Declarations,
    Term,
}

impl Glance {
    pub fn at(text: &str) -> Glance {
        let tokens = lex(Source::alone(text), &mut Names::default()).tokens;
        match tokens[..] {
            [.., (Token::Invalid(Flaw::OpenComment), _), _] => Glance::Unfinished,
            [(Token::Symbol(first), _), ..] if first.starts_declaration() => Glance::Declarations,
            [_, _, ..] => Glance::Term,
            _ => Glance::Blank,
        }
    }
}
