//! Formulas: what the layout makes, and what figures hold.

use super::{Mark, Sign};
use std::ops::{Add, Deref, Range};

/// A sequence of [`Token`]s, which dereferences to their text.
///
/// It is stored as that text, and what each part of it is. So a program that was laid out for plain
/// text, where nothing has a font, takes no more room than a string.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Formula {
    pub(crate) text: String,
    /// In order. Between them lie white space and words in [`Face::Plain`].
    pub(crate) parts: Vec<(Range<usize>, Class)>,
    pub(crate) signs: Vec<Sign>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<'a> {
    Space,
    /// With the indentation of the next line.
    Newline(usize),
    Sign(Sign),
    Word(Face, &'a str),
    Open(Mark),
    Close,
}

/// What a word is, which decides its font.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Face {
    /// Whatever is already spelled for plain text.
    Plain,
    Variable,
    TypeVariable,
    Hypothesis,
    /// These three are the metavariables of rules.
    Kind,
    Proposition,
    Context,
    /// A base type or an abbreviation.
    TypeName,
    Keyword,
    Number,
    Rule,
    Pass,
    /// `F_th`, with the subscript after the underscore.
    Calculus,
    Prose,
}

/// A token without its text, small enough to ride on a node of a document.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Class {
    /// A position among the formula's signs.
    Sign(u16),
    Word(Face),
    Open(Mark),
    Close,
}

impl Token<'_> {
    /// Its class, which it adds to `signs` for, unless it needs none.
    pub(crate) fn class(self, signs: &mut Vec<Sign>) -> Option<Class> {
        Some(match self {
            Token::Space | Token::Newline(_) | Token::Word(Face::Plain, _) => return None,
            Token::Sign(sign) => {
                let position = signs.iter().position(|&it| it == sign).unwrap_or(signs.len());
                signs.extend((position == signs.len()).then_some(sign));
                Class::Sign(position.try_into().ok()?)
            }
            Token::Word(face, _) => Class::Word(face),
            Token::Open(mark) => Class::Open(mark),
            Token::Close => Class::Close,
        })
    }
}

impl Face {
    /// A formula that is one word in this face.
    pub fn word(self, word: &str) -> Formula {
        Formula::from_iter([Token::Word(self, word)])
    }
}

impl Formula {
    pub fn tokens(&self) -> impl Iterator<Item = Token<'_>> {
        let (mut parts, mut position) = (self.parts.iter().peekable(), 0);
        std::iter::from_fn(move || {
            if let Some((bytes, class)) = parts.next_if(|(bytes, _)| bytes.start == position) {
                position = bytes.end;
                return Some(match *class {
                    Class::Sign(sign) => Token::Sign(self.signs[usize::from(sign)]),
                    Class::Word(face) => Token::Word(face, &self.text[bytes.clone()]),
                    Class::Open(mark) => Token::Open(mark),
                    Class::Close => Token::Close,
                });
            }
            let gap = &self.text[position..parts.peek().map_or(self.text.len(), |it| it.0.start)];
            let (token, length) = white_space(gap).or_else(|| {
                let word = gap.split([' ', '\n']).next().filter(|it| !it.is_empty())?;
                Some((Token::Word(Face::Plain, word), word.len()))
            })?;
            position += length;
            Some(token)
        })
    }

    pub fn push(&mut self, token: Token) {
        let start = self.text.len();
        self.text += token.text();
        if let Token::Newline(indentation) = token {
            self.text.extend(std::iter::repeat_n(' ', indentation));
        }
        self.parts.extend(token.class(&mut self.signs).map(|it| (start..self.text.len(), it)));
    }

    /// What lies between its spaces.
    pub fn pieces(&self) -> Vec<Formula> {
        let tokens: Vec<Token> = self.tokens().collect();
        tokens.split(|&it| it == Token::Space).map(|it| it.iter().copied().collect()).collect()
    }

    pub fn join(items: impl IntoIterator<Item = Formula>, separator: impl Into<Formula>) -> Self {
        let separator = separator.into();
        items.into_iter().reduce(|whole, item| whole + &separator + item).unwrap_or_default()
    }

    /// Without its final newlines.
    pub fn trimmed(mut self) -> Formula {
        let last = self.parts.last().map_or(0, |(bytes, _)| bytes.end);
        self.text.truncate(self.text.trim_end().len().max(last));
        self
    }
}

/// The space or the newline that some text starts with, and its length.
pub(super) fn white_space(text: &str) -> Option<(Token<'static>, usize)> {
    let Some(line) = text.strip_prefix('\n') else {
        return text.starts_with(' ').then_some((Token::Space, 1));
    };
    let indentation = line.len() - line.trim_start_matches(' ').len();
    Some((Token::Newline(indentation), 1 + indentation))
}

impl<'a> FromIterator<Token<'a>> for Formula {
    fn from_iter<Tokens: IntoIterator<Item = Token<'a>>>(tokens: Tokens) -> Self {
        let mut formula = Formula::default();
        tokens.into_iter().for_each(|token| formula.push(token));
        formula
    }
}

impl<Other: Into<Formula>> Add<Other> for Formula {
    type Output = Formula;
    fn add(mut self, other: Other) -> Formula {
        other.into().tokens().for_each(|token| self.push(token));
        self
    }
}

impl From<Token<'_>> for Formula {
    fn from(token: Token) -> Self {
        Formula::from_iter([token])
    }
}

impl From<&Formula> for Formula {
    fn from(formula: &Formula) -> Self {
        formula.clone()
    }
}

impl From<Formula> for String {
    fn from(formula: Formula) -> Self {
        formula.text
    }
}

impl Deref for Formula {
    type Target = str;
    fn deref(&self) -> &str {
        &self.text
    }
}

impl std::fmt::Display for Formula {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.text.fmt(formatter)
    }
}

/// `x` and 12 make `x₁₂`.
pub fn subscripted(stem: &str, number: usize) -> String {
    let lower = |digit: char| char::from_u32(u32::from('₀') + digit.to_digit(10)?);
    stem.chars().chain(number.to_string().chars().filter_map(lower)).collect()
}
