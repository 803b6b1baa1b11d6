//! Matching the tokens of a source with those of its printed form. The two differ in spelling, and
//! in the few tokens that the grammar leaves optional.

use super::lexer::{Token, lex};
use super::{ProofWord, Source, Symbol};
use crate::syntax::{Constant, Names};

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
    let mut written = lex(source, &mut names).tokens;
    // Nothing is printed for the `∅,` that may start a Σ.
    let mut follows_empty = false;
    written.retain(|&(token, _)| {
        let follows_empty = std::mem::replace(&mut follows_empty, token == Token::Empty);
        token != Token::Empty && !(follows_empty && token == Token::Symbol(Symbol::Comma))
    });
    let printed = lex(Source::alone(printed), &mut names).tokens;
    let may_vanish = |token| match token {
        Token::Name(name) => ProofWord::named(&names[name]) == Some(ProofWord::Use),
        Token::Symbol(symbol) => {
            use Symbol::*;
            matches!(symbol, OpenParenthesis | CloseParenthesis | OpenAngle | CloseAngle | Bar)
        }
        _ => false,
    };
    let (mut written, mut end) = (written.into_iter().peekable(), source.offset);
    let tokens = printed.into_iter().map(|(token, _)| token).filter(|&it| it != Token::End);
    let counterparts = tokens.map(|token| {
        let symbol = if let Token::Symbol(symbol) = token { Some(symbol) } else { None };
        let is_same = |other| canonical(other) == canonical(token) || becomes(other, token, &names);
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

/// Whether a notation that is only read is printed as this token.
fn becomes(written: Token, printed: Token, names: &Names) -> bool {
    use Symbol::*;
    match (written, printed) {
        (Token::Symbol(written), Token::Symbol(printed)) => matches!(
            (written, printed),
            (OpenAngle, OpenParenthesis) | (CloseAngle, CloseParenthesis) | (Semicolon, In)
        ),
        (Token::MapsTo, _) => printed == Token::Symbol(Arrow),
        (Token::Number, Token::Name(name)) => Constant::named(&names[name]) == Some(Constant::Unit),
        _ => false,
    }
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
