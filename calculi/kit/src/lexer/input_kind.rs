//! What a prompt needs to know about its input before that is parsed.

use super::{Flaw, Token, Vocabulary, lex};
use crate::names::Names;
use crate::source::Source;

/// What a text looks like from its tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InputKind {
    /// Nothing but comments.
    Blank,
    /// It ends inside a comment.
    Unfinished,
    Declarations,
    Term,
}

impl InputKind {
    pub fn of<S: Copy + Eq>(vocabulary: &Vocabulary<S>, text: &str) -> InputKind {
        let tokens = lex(vocabulary, Source::alone(text), &mut Names::default()).tokens;
        match tokens[..] {
            [.., (Token::Invalid(Flaw::OpenComment), _), _] => InputKind::Unfinished,
            [(Token::Symbol(first), _), ..] if vocabulary.starts_declaration(first) => {
                InputKind::Declarations
            }
            [_, _, ..] => InputKind::Term,
            _ => InputKind::Blank,
        }
    }
}
