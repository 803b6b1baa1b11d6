//! Matching the tokens of a source with those of its printed form. The two differ in spelling, and
//! in the few tokens that the grammar leaves optional.

use super::lexer::{Token, lex};
use super::{ProofWord, Source, Symbol};
use crate::syntax::Names;

/// A token of the printed form.
#[derive(Clone, Copy, Debug)]
pub struct Counterpart {
    /// Nothing for a name or a number.
    pub symbol: Option<Symbol>,
    /// Where it ends in the source. A token that the printer added ends with the one before it.
    pub end: u32,
}

/// One entry for each token of `printed`.
pub fn align(source: Source, printed: &str) -> Vec<Counterpart> {
    let mut names = Names::default();
    let written = lex(source, &mut names).tokens;
    let printed = lex(Source::alone(printed), &mut names).tokens;
    let may_vanish = |token| match token {
        Token::Name(name) => ProofWord::named(&names[name]) == Some(ProofWord::Use),
        Token::Symbol(symbol) => {
            matches!(symbol, Symbol::OpenParenthesis | Symbol::CloseParenthesis | Symbol::Bar)
        }
        _ => false,
    };
    let (mut written, mut end) = (written.into_iter().peekable(), source.offset);
    let tokens = printed.into_iter().map(|(token, _)| token).filter(|&it| it != Token::End);
    let counterparts = tokens.map(|token| {
        let symbol = if let Token::Symbol(symbol) = token { Some(symbol) } else { None };
        let is_same = |other| canonical(other) == canonical(token);
        // A dot that the source lacks must not use up the parentheses after it.
        while written
            .next_if(|&(it, _)| !is_same(it) && may_vanish(it) && symbol != Some(Symbol::Dot))
            .is_some()
        {}
        end = written.next_if(|&(it, _)| is_same(it)).map_or(end, |(_, span)| span.end);
        Counterpart { symbol, end }
    });
    counterparts.collect()
}

/// One token for all those that share a spelling in some alphabet.
fn canonical(token: Token) -> Token {
    let Token::Symbol(symbol) = token else { return token };
    Token::Symbol(match symbol {
        Symbol::Times | Symbol::Star => Symbol::Multiply,
        Symbol::Equivalent => Symbol::EqualTo,
        Symbol::Truth => Symbol::Top,
        Symbol::OpenAngle => Symbol::OpenBrace,
        Symbol::CloseAngle => Symbol::CloseBrace,
        _ => symbol,
    })
}
