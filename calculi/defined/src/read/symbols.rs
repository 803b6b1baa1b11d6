//! The line of a production, or the form of a judgment, as tokens and operands.

use super::lines::{Line, Read, Text, quotation};
use crate::grammar::*;
use crate::limits;
use kit::diagnostic::Diagnostic;
use kit::names::{continues_name, starts_name};

/// A symbol as it is written.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub text: Text,
    /// Nothing, for a token.
    pub sort: Option<SortId>,
    pub is_spaced: bool,
    /// How ASCII spells it, which is the same whichever way it is written.
    ascii: &'static str,
}

/// The length of the metavariable that a text starts with, and its sort.
pub fn variable_at(grammar: &Grammar, text: &str) -> Option<(usize, SortId)> {
    let first = text.chars().next()?;
    // A letter that is a symbol in programs, as μ is, can be a metavariable all the same.
    let belongs = if starts_name(first) {
        |it| continues_name(it) || is_decoration(it)
    } else {
        is_decoration
    };
    let length = text.len() - text[first.len_utf8()..].trim_start_matches(belongs).len();
    Some((length, grammar.variable(&text[..length])?))
}

/// The length of the token that a production goes on with.
fn token_at(text: &str, first: char) -> usize {
    let is_operator = |it: char| it.is_ascii_punctuation() && !"()[]{},;\"_'".contains(it);
    let rest = &text[first.len_utf8()..];
    let rest = match first {
        _ if starts_name(first) => {
            return text.len() - rest.trim_start_matches(continues_name).len();
        }
        '(' | ')' | '[' | ']' | '{' | '}' | ',' | ';' => return 1,
        _ if is_operator(first) => rest.trim_start_matches(is_operator),
        _ => rest,
    };
    let is_index = |it: char| !it.is_ascii() && is_decoration(it) || "⁺⁻ⁿ♭".contains(it);
    text.len() - rest.trim_start_matches(is_index).len()
}

/// Fails unless the lexer of programs can read a text as one token.
pub fn spelling(token: Text) -> Read<&'static str> {
    let text = token.text;
    let is_word = text.starts_with(starts_name);
    let flaw = match () {
        _ if text.is_empty() || text.contains(|it: char| it.is_whitespace() || it.is_control()) => {
            "be empty, or hold a space or a control character"
        }
        _ if text.len() > limits::NAME => "be this long",
        _ if text.starts_with(|it: char| it.is_ascii_digit()) => "start with a digit",
        _ if text.contains("--") || text.contains("{-") || text.contains('"') => {
            "hold the start of a comment or of a quotation"
        }
        _ if is_word && !text.chars().all(continues_name) => {
            "start as a name does, and go on as a symbol"
        }
        _ => return Ok(text),
    };
    Err(token.error(format!("a token cannot {flaw}")))
}

pub fn pieces(grammar: &mut Grammar, line: Text) -> Read<Vec<Piece>> {
    pieces_of(grammar, line, false)
}

/// In a pattern, an ellipsis is only a token.
pub fn pieces_of(grammar: &mut Grammar, line: Text, is_pattern: bool) -> Read<Vec<Piece>> {
    let (mut pieces, mut rest, mut is_spaced) = (Vec::<Piece>::new(), line.text, true);
    while let Some(first) = rest.chars().next() {
        let (length, sort) = match variable_at(grammar, rest) {
            Some((length, sort)) => (length, Some(sort)),
            None if first == '"' => (quotation(rest).unwrap_or(1), None),
            None => (token_at(rest, first), None),
        };
        let text = line.part(&rest[..length]);
        if matches!(text.text, "…" | "...") && !is_pattern {
            let (count, separator) = match pieces[..] {
                [.., Piece { sort: Some(_), .. }, Piece { sort: None, text, .. }] => {
                    (2, Some(text.text))
                }
                [.., Piece { sort: Some(_), .. }] => (1, None),
                _ => {
                    return Err(
                        text.error("an ellipsis follows a metavariable, as in `f, …` or `e …`")
                    );
                }
            };
            pieces.truncate(pieces.len() + 1 - count);
            for element in pieces.last_mut().into_iter() {
                let sort = element.sort.filter(|&it| {
                    grammar.is_lexical(it) || matches!(grammar[it].kind, Kind::Syntax)
                });
                let sort = sort.ok_or_else(|| {
                    element.text.error("a sequence is of names, integers or syntax")
                })?;
                element.sort = Some(grammar.add_sequence(sort, separator));
            }
        } else if sort.is_some() {
            pieces.push(Piece { text, sort, is_spaced, ascii: "" });
        } else {
            let word = if is_pattern { text.unquoted().text } else { spelling(text.unquoted())? };
            let sign = grammar
                .tokens
                .iter()
                .map(|it| it.sign)
                .find(|it| it.unicode == word)
                .unwrap_or(usual_sign(word));
            pieces.push(Piece { text: text.unquoted(), sort, is_spaced, ascii: sign.ascii });
        }
        if pieces.len() > limits::SYMBOLS {
            return Err(Diagnostic::limit(format!(
                "a production has more than {} symbols",
                limits::SYMBOLS
            ))
            .at(line.span()));
        }
        let after = rest[length..].trim_start();
        (is_spaced, rest) = (after.len() < rest.len() - length, after);
    }
    if pieces.is_empty() { Err(line.error("this line has no symbols")) } else { Ok(pieces) }
}

/// Whether two lines have the same tokens, and operands of the same sorts.
pub fn is_same(one: &[Piece], other: &[Piece]) -> bool {
    let is_same = |(a, b): (&Piece, &Piece)| {
        // Two symbols may share their ASCII, as `↦` and `⟼` do.
        let [mine, theirs] = [a, b].map(|it| it.text.text);
        (a.sort, a.ascii) == (b.sort, b.ascii)
            && (a.sort.is_some() || mine == theirs || mine.is_ascii() || theirs.is_ascii())
    };
    one.len() == other.len() && one.iter().zip(other).all(is_same)
}

/// The position among the operands of the one that a word names.
pub fn operand(pieces: &[Piece], word: Text) -> Read<usize> {
    let operands = pieces.iter().filter(|it| it.sort.is_some()).enumerate();
    match Vec::from_iter(operands.filter(|(_, it)| it.text.text == word.text))[..] {
        [(position, _)] => Ok(position),
        [] => Err(word.error(format!("this line has no operand `{:.40}`", word.text))),
        _ => Err(word
            .error(format!("this line has two operands `{}`", word.text))
            .note("give one of them a prime")),
    }
}

/// A production of some pieces. `level` is told the position and the sort of each operand.
pub fn production(
    grammar: &mut Grammar,
    (sort, at, role): (SortId, Level, Role),
    pieces: &[Piece],
    line: &Line,
    level: impl Fn(usize, SortId) -> Level,
) -> Read<Production> {
    if grammar.productions.iter().filter(|it| !it.text.is_empty()).count() >= limits::PRODUCTIONS {
        let message = format!(
            "a calculus has more than {} productions, judgments and functions",
            limits::PRODUCTIONS
        );
        return Err(Diagnostic::limit(message).at(line.text.span()));
    }
    let symbols = pieces.iter().enumerate().map(|(position, piece)| match piece.sort {
        Some(sort) if grammar.sequence(sort).is_some() => Symbol::Operand(sort, 0),
        Some(sort) => Symbol::Operand(grammar.whole(sort), level(position, sort)),
        None => Symbol::Token(grammar.token(piece.text.text)),
    });
    let spaces = pieces.iter().map(|it| it.is_spaced).collect();
    let (text, span) = (line.text.tidy(), line.text.span());
    let text = if text.contains('"') { text.replace('"', "").leak() } else { text };
    Ok(Production { spaces, text, span, ..Production::new(sort, at, role, symbols.collect()) })
}
