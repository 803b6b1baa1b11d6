//! A formula as tokens.

use super::symbols::{Glyph, KEYWORDS, SIGNS};
use super::{SPACE, names};
use crate::names::{continues_name, starts_name};
use crate::notation::Mark;
use crate::notation::formula::{END_OF_MARK, END_OF_WORD, Face, MARKS};

#[derive(Clone, Copy)]
pub(super) enum Token<'a> {
    Space,
    /// With the indentation of the next line.
    Newline(usize),
    Glyph(&'static Glyph),
    Word(Face, &'a str),
    Open(Mark),
    Close,
}

pub(super) fn of(mut rest: &str) -> impl Iterator<Item = Token<'_>> {
    std::iter::from_fn(move || {
        let (token, length) = next(rest.chars().next()?, rest);
        rest = &rest[length..];
        Some(token)
    })
}

/// The token that `rest` starts with, and its length in bytes.
fn next(first: char, rest: &str) -> (Token<'_>, usize) {
    let after = &rest[first.len_utf8()..];
    let run = |belongs: fn(char) -> bool| {
        &rest[..first.len_utf8() + after.find(|next| !belongs(next)).unwrap_or(after.len())]
    };
    let enclosed = |face, end: char| {
        let (word, remaining) = after.split_once(end).unwrap_or((after, ""));
        (Token::Word(face, word), rest.len() - remaining.len())
    };
    if let Some(face) = Face::opened_by(first) {
        return enclosed(face, END_OF_WORD);
    }
    match first {
        ' ' => (Token::Space, 1),
        '\n' => {
            let length = run(|next| next == ' ').len();
            (Token::Newline(length - 1), length)
        }
        '"' => enclosed(Face::Prose, '"'),
        '0'..='9' => {
            let digits = run(|next| next.is_ascii_digit());
            (Token::Word(Face::Number, digits), digits.len())
        }
        _ if starts_name(first) => {
            let word = run(continues_name);
            (unmarked(word), word.len())
        }
        _ if rest.starts_with(END_OF_MARK) => (Token::Close, END_OF_MARK.len()),
        _ => {
            let signs = SIGNS.iter().map(|glyph| (Token::Glyph(glyph), glyph.text));
            let mut known = signs.chain(MARKS.map(|(mark, text)| (Token::Open(mark), text)));
            let stranger = &rest[..first.len_utf8()];
            let (token, text) = known
                .find(|(_, text)| rest.starts_with(text))
                .unwrap_or((Token::Word(Face::Variable, stranger), stranger));
            (token, text.len())
        }
    }
}

/// A word that came with no face: a keyword, a function such as `facts`, or a metavariable.
fn unmarked(word: &str) -> Token<'_> {
    match KEYWORDS.iter().find(|glyph| glyph.text == word) {
        Some(glyph) => Token::Glyph(glyph),
        None if matches!(word, "Int" | "Bool" | "Unit" | "Void") => {
            Token::Word(Face::TypeName, word)
        }
        None if word.bytes().take_while(u8::is_ascii_alphabetic).count() > 1 => {
            Token::Word(Face::Keyword, word)
        }
        None => Token::Word(Face::Variable, word),
    }
}

impl Token<'_> {
    pub fn width(self) -> usize {
        match self {
            Token::Space => SPACE,
            Token::Newline(_) | Token::Open(_) | Token::Close => 0,
            Token::Glyph(glyph) => glyph.width,
            Token::Word(Face::Number, digits) => 9 * digits.len(),
            Token::Word(Face::Rule, name) => {
                name.chars().map(|letter| if letter.is_ascii_lowercase() { 7 } else { 10 }).sum()
            }
            Token::Word(Face::Pass, name) => 7 * name.chars().count(),
            Token::Word(Face::Calculus, name) => 6 + 6 * name.chars().count(),
            Token::Word(Face::Prose, text) => 8 * text.chars().count(),
            Token::Word(face, name) => names::spell(face, name).width,
        }
    }

    pub fn is(self, text: &str) -> bool {
        matches!(self, Token::Glyph(glyph) if glyph.text == text)
    }
}
