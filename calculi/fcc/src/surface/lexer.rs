//! Text to tokens.

use super::lookalikes::{self, Plain};
use super::{Source, Symbol};
use crate::syntax::{Name, Names};
use kit::arena::push;
use kit::diagnostic::{Diagnostic, Span};
use kit::names::{continues_name, starts_name};
use unicode_normalization::{UnicodeNormalization, is_nfc};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Symbol(Symbol),
    Name(Name),
    /// Digits. The parser reads them, since it knows their sign.
    Number,
    /// `↦`, which only a `case` reads and nothing prints.
    MapsTo,
    /// `∅`, which only a Σ reads and nothing prints.
    Empty,
    Invalid(Flaw),
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Flaw {
    Stray(char),
    /// A piece of a symbol that went through the wrong encoding.
    Garbled(char),
    OpenComment,
    /// `π` without an index.
    LonePi,
    /// A name that starts with a digit.
    NumberedName,
}

#[derive(Default)]
pub(super) struct Lexed {
    /// The last is [`Token::End`].
    pub tokens: Vec<(Token, Span)>,
    pub comments: Vec<Span>,
}

pub(super) fn lex(source: Source, names: &mut Names) -> Lexed {
    let mut lexed = Lexed::default();
    // Only a guess, so it is no loss if there is no room for it.
    _ = lexed.tokens.try_reserve(source.text.len().min(1 << 22) / 3);
    let plain = Plain::of(source.text);
    let mut rest = plain.text.trim_start();
    let mut end = source.offset;
    while let Some(first) = rest.chars().next() {
        let start = plain.text.len() - rest.len();
        let (mut token, length) = next(first, rest, names);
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

/// Whether a text is one token of the language.
pub(super) fn is_token(text: &str) -> bool {
    let read = text.chars().next().map(|first| next(first, text, &mut Names::default()));
    read.is_some_and(|(token, length)| {
        length == text.len() && !matches!(token, Some(Token::Invalid(_)))
    })
}

/// The token that `rest` starts with, or nothing for a comment, and its length in bytes.
fn next(first: char, rest: &str, names: &mut Names) -> (Option<Token>, usize) {
    let run = |belongs: fn(char) -> bool| rest.find(|next| !belongs(next)).unwrap_or(rest.len());
    let (token, length) = if starts_name(first) {
        let word = &rest[..run(continues_name)];
        let token = Symbol::reserved(word).map(Token::Symbol);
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
    } else {
        let spelled = spellings(first).iter().find(|(text, _)| rest.starts_with(text));
        match spelled {
            Some(&(text, symbol)) => {
                // These only choose between a symbol's shapes as text and as an emoji.
                let after = rest[text.len()..].trim_start_matches(['\u{FE0E}', '\u{FE0F}']);
                (Token::Symbol(symbol), rest.len() - after.len())
            }
            None if first == '↦' => (Token::MapsTo, first.len_utf8()),
            None if first == '∅' => (Token::Empty, first.len_utf8()),
            None if first == 'π' => (Token::Invalid(Flaw::LonePi), first.len_utf8()),
            None => (Token::Invalid(Flaw::Stray(first)), first.len_utf8()),
        }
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
fn block_comment(text: &str) -> Option<usize> {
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

/// The symbols that start with a character, longest first.
fn spellings(first: char) -> &'static [(&'static str, Symbol)] {
    use Symbol::*;
    match first {
        '(' => &[("(", OpenParenthesis)],
        ')' => &[(")", CloseParenthesis)],
        '[' => &[("[", OpenBracket)],
        ']' => &[("]", CloseBracket)],
        '{' => &[("{", OpenBrace)],
        '}' => &[("}", CloseBrace)],
        ',' => &[(",", Comma)],
        '.' => &[(".", Dot)],
        ':' => &[(":", Colon)],
        ';' => &[(";", Semicolon)],
        '+' => &[("+", Plus)],
        '*' => &[("*", Multiply)],
        '&' => &[("&", And)],
        '!' => &[("!", Force)],
        '#' => &[("#", Flat)],
        '=' => &[("==", EqualTo), ("=", Equals)],
        '-' => &[("-#>", ArrowFlat), ("->", Arrow), ("-", Minus)],
        '|' => &[("|>", Coerces), ("|-", Turnstile), ("|", Bar)],
        '<' => &[("<>", Witness), ("<|", CoercedFrom), ("<:", Coerces), ("<", Less)],
        '/' => &[("/\\", BigLambda)],
        '\\' => &[("\\#", LambdaFlat), ("\\♭", LambdaFlat), ("\\", Lambda)],
        'λ' => &[("λ♭", LambdaFlat), ("λ#", LambdaFlat), ("λ", Lambda)],
        '→' => &[("→♭", ArrowFlat), ("→", Arrow)],
        'π' => &[("π₁", First), ("π₂", Second), ("π1", First), ("π2", Second)],
        'Λ' => &[("Λ", BigLambda)],
        'δ' => &[("δ", Delta)],
        'μ' => &[("μ", Mu)],
        'Π' => &[("Π", Pi)],
        '∂' => &[("∂", Delay)],
        '♭' => &[("♭", Flat)],
        '⋄' => &[("⋄", Witness)],
        '◇' => &[("◇", Witness)],
        '◊' => &[("◊", Witness)],
        '♦' => &[("♦", Force)],
        '◆' => &[("◆", Force)],
        '×' => &[("×", Times)],
        '⋆' => &[("⋆", Star)],
        '∀' => &[("∀", Forall)],
        '∃' => &[("∃", Exists)],
        '⊤' => &[("⊤", Top)],
        '⊥' => &[("⊥", Bottom)],
        '▷' => &[("▷", Coerces)],
        '≤' => &[("≤", Coerces)],
        '◁' => &[("◁", CoercedFrom)],
        '≡' => &[("≡", Equivalent)],
        '∧' => &[("∧", And)],
        '⊢' => &[("⊢", Turnstile)],
        '⟨' => &[("⟨", OpenAngle)],
        '⟩' => &[("⟩", CloseAngle)],
        _ => &[],
    }
}

impl Flaw {
    pub fn diagnostic(self, span: Span) -> Diagnostic {
        match self {
            Flaw::Stray(character) => lookalikes::stray(character, span),
            Flaw::Garbled(character) => {
                Diagnostic::error(format!("stray character U+{:04X}", u32::from(character)))
                    .label(span, "this looks like UTF-8 that was read as Windows-1252")
                    .note("`iconv -f UTF-8 -t WINDOWS-1252` may restore the file")
            }
            Flaw::OpenComment => {
                Diagnostic::error("this comment never ends").label(span, "it has no matching `-}`")
            }
            Flaw::LonePi => {
                Diagnostic::error("`π` needs an index").label(span, "write `π₁` or `π₂`")
            }
            Flaw::NumberedName => Diagnostic::error("a name cannot start with a digit").at(span),
        }
    }
}
