//! Formulas and prose as tables of rules write them: `Γ, x : τ ⊢ λy. a : σ`.
//!
//! In a formula, `"double quotes"` enclose words of prose. In prose, `$dollars$` enclose a formula.
//! Nothing that was printed comes here.

use super::formula::white_space;
use super::glyphs::{self, GLYPHS};
use super::{Face, Formula, Sign, Token};
use crate::names::{continues_name, starts_name};

/// Sentences, with formulas among their words.
#[derive(Clone, Debug, Default)]
pub struct Prose(pub Vec<Passage>);

#[derive(Clone, Debug)]
pub enum Passage {
    Words(String),
    Formula(Formula),
}

/// What encloses the key of a [keyed](Sign::keyed) sign, and what ends it. No token holds these.
const KEY: char = '\u{1}';
const END: char = '\u{2}';

impl Sign {
    /// A piece of a production that has LaTeX of its own. A table writes it as its `unicode`, in
    /// which a key tells it from the same characters anywhere else.
    pub fn keyed(unicode: &str, ascii: &'static str, latex: &'static str) -> Sign {
        Sign::new(format!("{KEY}{latex}{KEY}{unicode}{END}").leak(), ascii).with_latex(latex)
    }
}

/// The source of a formula as a user would write it.
pub fn without_keys(source: &str) -> String {
    source.split(KEY).step_by(2).collect::<String>().replace(END, "")
}

/// Where a piece of text first stands in the source of a formula, but not within a keyed sign.
pub fn find_unkeyed(source: &str, piece: &str) -> Option<usize> {
    let mut places = source.match_indices(piece).map(|it| it.0);
    places.find(|&at| source[..at].rfind(KEY) <= source[..at].rfind(END))
}

impl Formula {
    /// `signs` are those of a calculus, beyond the ones that `fthc.sty` has.
    pub fn read(mut source: &str, signs: &[Sign]) -> Formula {
        let mut formula = Formula::default();
        while let Some(first) = source.chars().next() {
            let (token, length) = white_space(source).unwrap_or_else(|| next(first, source, signs));
            formula.push(token);
            source = &source[length..];
        }
        formula
    }
}

impl Prose {
    pub(crate) fn formulas(&mut self) -> impl Iterator<Item = &mut Formula> {
        self.0.iter_mut().filter_map(|passage| match passage {
            Passage::Formula(formula) => Some(formula),
            Passage::Words(_) => None,
        })
    }

    /// A word like `CoerPi` is the name of a rule, and looks as it does beside the rule.
    pub fn read(source: &str, signs: &[Sign]) -> Prose {
        let mut passages = Vec::new();
        for (text, is_formula) in source.split('$').zip([false, true].into_iter().cycle()) {
            if is_formula {
                passages.push(Passage::Formula(Formula::read(text, signs)));
                continue;
            }
            for piece in text.split_inclusive(|it: char| !it.is_ascii_alphabetic()) {
                let word = piece.trim_end_matches(|it: char| !it.is_ascii_alphabetic());
                let is_rule = matches!(word.as_bytes(), [b'A'..=b'Z', b'a'..=b'z', rest @ ..]
                    if rest.iter().any(u8::is_ascii_uppercase));
                passages.extend(is_rule.then(|| Passage::Formula(Face::Rule.word(word))));
                passages.push(Passage::Words(piece[if is_rule { word.len() } else { 0 }..].into()));
            }
        }
        Prose(passages)
    }
}

/// Only a literal converts, so that no output is read again by mistake.
impl From<&'static str> for Formula {
    fn from(source: &'static str) -> Self {
        Formula::read(source, &[])
    }
}

impl From<&'static str> for Prose {
    fn from(source: &'static str) -> Self {
        Prose::read(source, &[])
    }
}

/// The token that `source` starts with, and its length in bytes.
fn next<'a>(first: char, source: &'a str, signs: &[Sign]) -> (Token<'a>, usize) {
    let after = &source[first.len_utf8()..];
    let run = |belongs: fn(char) -> bool| {
        &source[..first.len_utf8() + after.find(|next| !belongs(next)).unwrap_or(after.len())]
    };
    let word = match first {
        '"' => {
            let (words, rest) = after.split_once('"').unwrap_or((after, ""));
            return (Token::Word(Face::Prose, words), source.len() - rest.len());
        }
        glyphs::TRUTH => return (Token::Sign(Sign::new("⊤", "True")), first.len_utf8()),
        '0'..='9' => run(|next| next.is_ascii_digit()),
        _ if starts_name(first) => run(continues_name),
        _ => run(|_| false),
    };
    let known = GLYPHS.iter().map(|glyph| glyph.sign).chain(signs.iter().copied());
    let fitting =
        known.filter(|it| it.unicode.len() >= word.len() && source.starts_with(it.unicode));
    if let Some(sign) = fitting.max_by_key(|it| it.unicode.len()) {
        let shown = sign.unicode.rsplit(KEY).next().unwrap_or_default().trim_end_matches(END);
        return (Token::Sign(Sign { unicode: shown, ..sign }), sign.unicode.len());
    }
    let face = match word.as_bytes() {
        [b'0'..=b'9', ..] => Face::Number,
        [b'A'..=b'Z', b'a'..=b'z', ..] => Face::TypeName,
        [first, second, ..] if first.is_ascii_alphabetic() && second.is_ascii_alphabetic() => {
            Face::Keyword
        }
        _ => Face::Variable,
    };
    (Token::Word(face, word), word.len())
}
