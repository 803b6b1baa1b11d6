//! How tokens are spelled.

use crate::surface::{Mark, Namespace, Symbol};
use std::borrow::Cow;
use unicode_width::UnicodeWidthStr;

/// A way to spell tokens. Widths are in a unit of its choice.
pub trait Notation {
    fn symbol(&self, symbol: Symbol) -> Spelled<'static>;

    fn word<'a>(&self, word: &'a str, role: Role) -> Spelled<'a>;

    /// Whether the symbol needs a space before the binder that follows it, as `forall` does.
    fn is_word(&self, symbol: Symbol) -> bool;

    /// What goes before and after a marked subterm, which may span lines.
    fn mark(&self, mark: Mark) -> [Spelled<'static>; 2];

    /// The letters that names may use.
    fn alphabet(&self) -> Alphabet {
        Alphabet::Unicode
    }

    /// The width of one step of indentation.
    fn indentation(&self) -> usize {
        2
    }

    /// The width of a space between tokens. A line is indented by one space for each unit.
    fn space(&self) -> usize {
        1
    }
}

pub struct Spelled<'a> {
    pub text: Cow<'a, str>,
    pub width: usize,
}

/// What a word is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Name(Namespace),
    BaseType,
    ProofWord,
    Number,
}

/// The two notations of plain text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Alphabet {
    #[default]
    Unicode,
    Ascii,
}

impl Alphabet {
    fn spell(self, symbol: Symbol) -> &'static str {
        match self {
            Alphabet::Unicode => symbol.unicode(),
            Alphabet::Ascii => symbol.ascii(),
        }
    }
}

impl Notation for Alphabet {
    fn symbol(&self, symbol: Symbol) -> Spelled<'static> {
        let text = self.spell(symbol);
        Spelled { text: text.into(), width: text.chars().count() }
    }

    fn word<'a>(&self, word: &'a str, _: Role) -> Spelled<'a> {
        Spelled {
            text: word.into(),
            width: if word.is_ascii() { word.len() } else { word.width() },
        }
    }

    fn is_word(&self, symbol: Symbol) -> bool {
        self.spell(symbol).ends_with(|last: char| last.is_ascii_alphabetic())
    }

    fn mark(&self, mark: Mark) -> [Spelled<'static>; 2] {
        let brackets = match (mark, self) {
            (Mark::Redex, Alphabet::Unicode) => ["⟦", "⟧"],
            (Mark::Redex, Alphabet::Ascii) => ["[[", "]]"],
            (Mark::Blocked | Mark::Released, _) => ["", ""],
        };
        brackets.map(|text| Spelled { text: text.into(), width: text.chars().count() })
    }

    fn alphabet(&self) -> Alphabet {
        *self
    }
}
