//! How tokens are spelled in text, and how wide they are there and in LaTeX.
//!
//! Widths in LaTeX are those of Computer Modern, in TeX's math units.

use super::glyphs::{Glyph, Setting};
use super::{Face, Formula, Sign, Token, letters};
use unicode_width::UnicodeWidthStr;

/// The math units in an em.
pub const EM: usize = 18;

/// What a formula is laid out for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    Text(Alphabet),
    Latex,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Alphabet {
    #[default]
    Unicode,
    Ascii,
}

impl Medium {
    /// The letters that names may use.
    pub fn alphabet(self) -> Alphabet {
        match self {
            Medium::Text(alphabet) => alphabet,
            Medium::Latex => Alphabet::Unicode,
        }
    }

    /// The width of one step of indentation. A line is indented by one space for each unit.
    pub fn indentation(self) -> usize {
        if self == Medium::Latex { EM } else { 2 }
    }

    /// The width of a space between tokens.
    pub fn space(self) -> usize {
        if self == Medium::Latex { 5 } else { 1 }
    }

    /// The width of a formula's longest line.
    pub fn measure(self, formula: &Formula) -> usize {
        if let Medium::Text(alphabet) = self {
            return alphabet.spell(formula).lines().map(str::width).max().unwrap_or(0);
        }
        let (mut widest, mut column, mut has_begun) = (0, 0, false);
        for token in formula.tokens() {
            has_begun |= token != Token::Space;
            column = match token {
                Token::Newline(indentation) => indentation,
                _ if has_begun => column + token.typeset_width(),
                _ => column + 1,
            };
            widest = widest.max(column);
        }
        widest
    }
}

impl Alphabet {
    #[inline]
    pub fn sign(self, sign: Sign) -> &'static str {
        match self {
            Alphabet::Unicode => sign.unicode,
            Alphabet::Ascii => sign.ascii,
        }
    }

    /// A formula as plain text.
    pub fn spell(self, formula: &Formula) -> String {
        if self == Alphabet::Unicode {
            return formula.to_string();
        }
        let mut text = String::new();
        for token in formula.tokens() {
            match token {
                Token::Sign(sign) => text += sign.ascii,
                Token::Newline(indentation) => text += &format!("\n{}", " ".repeat(indentation)),
                _ => text += &transliterated(token.text()),
            }
        }
        text
    }
}

/// A word in ASCII.
pub(super) fn transliterated(word: &str) -> String {
    let letters = word.char_indices().map(|(at, it)| (it, &word[at..at + it.len_utf8()]));
    let spelled = letters.map(|(letter, text)| match letter {
        _ if letter.is_ascii() => text,
        'ρ' => "rho",
        'σ' => "sigma",
        'τ' => "tau",
        'κ' => "kappa",
        'φ' => "phi",
        'Γ' => "Gamma",
        'Σ' => "Sigma",
        _ => Glyph::of(text)
            .map_or_else(|| deunicode::deunicode_char(letter).unwrap_or("?"), |it| it.sign.ascii),
    });
    spelled.collect()
}

impl<'a> Token<'a> {
    /// In Unicode, and without indentation.
    pub(crate) fn text(self) -> &'a str {
        match self {
            Token::Space => " ",
            Token::Newline(_) => "\n",
            Token::Sign(sign) => sign.unicode,
            Token::Word(_, word) => word,
            Token::Open(_) => "⟦",
            Token::Close => "⟧",
        }
    }

    pub(crate) fn typeset_width(self) -> usize {
        match self {
            Token::Space => Medium::Latex.space(),
            Token::Newline(_) | Token::Open(_) | Token::Close => 0,
            Token::Sign(sign) => match sign.setting() {
                Setting::Glyph(glyph) => glyph.width,
                Setting::Own(_) => {
                    Glyph::of(sign.unicode).map_or(14 * sign.unicode.chars().count(), |it| it.width)
                }
                Setting::Keyword => letters::spell(Face::Keyword, sign.unicode).width,
                Setting::Typewriter(ascii) => 10 * ascii.len(),
            },
            Token::Word(Face::Number, digits) => 9 * digits.len(),
            Token::Word(Face::Rule, name) => {
                name.chars().map(|letter| if letter.is_ascii_lowercase() { 7 } else { 10 }).sum()
            }
            Token::Word(Face::Pass, name) => 7 * name.chars().count(),
            Token::Word(Face::Calculus, name) => 6 + 6 * name.chars().count(),
            Token::Word(Face::Prose, text) => 8 * text.chars().count(),
            Token::Word(face, name) => letters::spell(face, name).width,
        }
    }
}
