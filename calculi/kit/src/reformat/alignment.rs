//! Matching the tokens of a source with those of its printed form. The two differ in spelling, and
//! in the few tokens that the grammar leaves optional.

use super::{Language, Word};
use crate::layout::Printed;
use crate::lexer::{Token, lex};
use crate::names::Names;
use crate::source::Source;

/// A token of the printed form.
pub(super) struct Counterpart<S> {
    /// Nothing for a name or a number.
    pub symbol: Option<S>,
    /// Where it ends in the source. A token that the printer added ends with the one before it.
    pub end: u32,
}

/// One entry for each token of `printed`.
pub(super) fn align<L: Language>(
    language: &L,
    source: Source,
    printed: &[Printed],
) -> Vec<Counterpart<L::Symbol>> {
    let (vocabulary, mut names) = (language.vocabulary(), Names::default());
    let (tokens, mut previous) = (lex(vocabulary, source, &mut names).tokens, None);
    let written = tokens.into_iter().filter_map(|(token, span)| {
        let word = match token {
            Token::Symbol(symbol) => Word::Symbol(symbol),
            Token::Name(name) => Word::Name(&names[name]),
            Token::Number => Word::Number,
            Token::Quotation => Word::Name(source.at(span)),
            Token::Invalid(_) | Token::End => return None,
        };
        (!language.is_never_printed(previous.replace(word), word)).then_some((word, span))
    });
    let (mut written, mut end) = (written.peekable(), source.offset);
    let counterparts = printed.iter().map(|&Printed { text, .. }| {
        let symbol = vocabulary.symbol(text);
        let word = match symbol {
            Some(symbol) => Word::Symbol(symbol),
            None if text.starts_with(|it: char| it.is_ascii_digit()) => Word::Number,
            None => Word::Name(text),
        };
        let shares_spelling = |other| match (other, word) {
            (Word::Symbol(left), Word::Symbol(right)) => vocabulary
                .spellings(left)
                .any(|text| vocabulary.spellings(right).any(|it| it == text)),
            _ => false,
        };
        let is_same =
            |other| other == word || language.becomes(other, word) || shares_spelling(other);
        // A dot that the source lacks must not use up the parentheses after it.
        while written
            .next_if(|&(it, _)| !is_same(it) && language.may_vanish(it) && text != ".")
            .is_some()
        {}
        end = written.next_if(|&(it, _)| is_same(it)).map_or(end, |(_, span)| span.end);
        Counterpart { symbol, end }
    });
    counterparts.collect()
}
