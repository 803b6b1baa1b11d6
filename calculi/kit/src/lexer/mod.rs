//! Text to tokens. Names, numbers and comments are the same in every language, and its
//! [`Vocabulary`] gives the rest.

mod homoglyphs;
mod input_kind;
mod lookalikes;
mod vocabulary;

use crate::arena::push;
use crate::diagnostic::{Diagnostic, Span};
use crate::names::{Name, Names, continues_name, starts_name};
use crate::source::Source;
use lookalikes::Plain;
use unicode_normalization::{UnicodeNormalization, is_nfc};

pub use homoglyphs::{mistaken_for, mistaken_for_any};
pub use input_kind::InputKind;
pub use vocabulary::Vocabulary;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<S> {
    Symbol(S),
    Name(Name),
    /// Digits. The parser reads them, since it knows their sign.
    Number,
    /// A text in double quotes, on one line and with no escapes.
    Quotation,
    Invalid(Flaw),
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    Stray(char),
    /// A piece of a symbol that went through the wrong encoding.
    Garbled(char),
    OpenComment,
    /// A name that starts with a digit.
    NumberedName,
}

pub struct Lexed<S> {
    /// The last is [`Token::End`].
    pub tokens: Vec<(Token<S>, Span)>,
    pub comments: Vec<Span>,
}

pub fn lex<S: Copy + Eq>(
    vocabulary: &Vocabulary<S>,
    source: Source,
    names: &mut Names,
) -> Lexed<S> {
    let mut lexed = Lexed { tokens: Vec::new(), comments: Vec::new() };
    // Only a guess, so it is no loss if there is no room for it.
    _ = lexed.tokens.try_reserve(source.text.len().min(1 << 22) / 3);
    let plain = Plain::of(source.text, &vocabulary.characters);
    let mut rest = plain.text.trim_start();
    let mut end = source.offset;
    while let Some(first) = rest.chars().next() {
        let start = plain.text.len() - rest.len();
        let (mut token, mut length) = next(vocabulary, first, rest, names);
        if first == '"'
            && let Some((previous, _)) = lexed.tokens.last_mut()
            && let Token::Name(word) = *previous
            && let Some(introducer) = vocabulary.introducer(&names[word])
        {
            *previous = Token::Symbol(introducer);
            let end = rest[1..].find(['"', '\n']).filter(|&end| rest[1 + end..].starts_with('"'));
            (token, length) = end.map_or((token, length), |end| (Some(Token::Quotation), end + 2));
        }
        if let Some(Token::Name(_)) = token
            && let Some(stray) = lookalikes::garbled(rest.split_at(length))
        {
            token = Some(Token::Invalid(Flaw::Garbled(stray)));
        }
        let place = |position| source.offset + plain.original(position);
        let span = Span { start: place(start), end: place(start + length) };
        match token {
            Some(token) => {
                push(&mut lexed.tokens, (token, span));
                end = span.end;
            }
            None => _ = push(&mut lexed.comments, span),
        }
        rest = match token {
            Some(Token::Invalid(Flaw::OpenComment)) => "",
            _ => rest[length..].trim_start(),
        };
    }
    push(&mut lexed.tokens, (Token::End, Span { start: end, end }));
    lexed.tokens.shrink_to_fit();
    lexed
}

/// The token that `rest` starts with, or nothing for a comment, and its length in bytes.
#[inline]
fn next<S: Copy + Eq>(
    vocabulary: &Vocabulary<S>,
    first: char,
    rest: &str,
    names: &mut Names,
) -> (Option<Token<S>>, usize) {
    let run = |belongs: fn(char) -> bool| rest.find(|next| !belongs(next)).unwrap_or(rest.len());
    let (token, length) = if starts_name(first) {
        let word = &rest[..run(continues_name)];
        let token = vocabulary.symbol(word).map(Token::Symbol);
        (token.unwrap_or_else(|| Token::Name(intern(word, names))), word.len())
    } else if first.is_ascii_digit() {
        match (run(|next| next.is_ascii_digit()), run(continues_name)) {
            (digits, word) if digits == word => (Token::Number, digits),
            (_, word) => (Token::Invalid(Flaw::NumberedName), word),
        }
    } else if rest.starts_with("--") {
        return (None, run(|next| !matches!(next, '\n' | '\r')));
    } else if rest.starts_with("{-") {
        match block_comment(rest) {
            Some(length) => return (None, length),
            None => (Token::Invalid(Flaw::OpenComment), 2),
        }
    } else if let Some((symbol, length)) = vocabulary.longest_mark(rest) {
        // These only choose between a symbol's shapes as text and as an emoji.
        let after = rest[length..].trim_start_matches(['\u{FE0E}', '\u{FE0F}']);
        (Token::Symbol(symbol), rest.len() - after.len())
    } else {
        (Token::Invalid(Flaw::Stray(first)), first.len_utf8())
    };
    (Some(token), length)
}

/// A name is the same whether its accents are composed or not.
fn intern(word: &str, names: &mut Names) -> Name {
    if word.is_ascii() || is_nfc(word) {
        names.intern(word)
    } else {
        names.intern(&word.nfc().collect::<String>())
    }
}

/// The length of the nested comment that `text` starts with, if it ends.
pub fn block_comment(text: &str) -> Option<usize> {
    let (bytes, mut position, mut depth) = (text.as_bytes(), 0, 0usize);
    loop {
        (position, depth) = match bytes.get(position..position + 2)? {
            b"{-" => (position + 2, depth + 1),
            b"-}" if depth == 1 => return Some(position + 2),
            b"-}" => (position + 2, depth - 1),
            _ => (position + 1, depth),
        };
    }
}

impl Flaw {
    pub fn diagnostic<S: Copy + Eq>(self, vocabulary: &Vocabulary<S>, span: Span) -> Diagnostic {
        match self {
            Flaw::Stray(character) => {
                lookalikes::stray(character, span, &|text| vocabulary.symbol(text).is_some())
            }
            Flaw::Garbled(character) => {
                Diagnostic::error(format!("stray character U+{:04X}", u32::from(character)))
                    .label(span, "this looks like UTF-8 that was read as Windows-1252")
                    .note("`iconv -f UTF-8 -t WINDOWS-1252` may restore the file")
            }
            Flaw::OpenComment => {
                Diagnostic::error("this comment never ends").label(span, "it has no matching `-}`")
            }
            Flaw::NumberedName => Diagnostic::error("a name cannot start with a digit").at(span),
        }
    }
}
