//! How tokens are spelled.

pub mod formula;

use std::borrow::Cow;
use unicode_width::UnicodeWidthStr;

/// How to print.
#[derive(Clone, Copy)]
pub struct Style<'a> {
    pub types: Types,
    pub notation: &'a dyn Notation,
    /// In the notation's units.
    pub width: usize,
}

impl Default for Style<'_> {
    fn default() -> Self {
        Style { types: Types::Signatures, notation: &Alphabet::Unicode, width: 80 }
    }
}

/// How much of a derivation to print.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Types {
    /// Bare terms, as the papers write them.
    None,
    /// Each declaration's type.
    #[default]
    Signatures,
    /// Every annotation and proof, so that it checks again with no search.
    Full,
}

/// A keyword, an operator or a punctuation mark, as the two alphabets spell it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sign {
    pub unicode: &'static str,
    pub ascii: &'static str,
}

impl Sign {
    /// One that both alphabets spell alike.
    pub const fn plain(text: &'static str) -> Sign {
        Sign { unicode: text, ascii: text }
    }
}

/// A way to spell tokens. Widths are in a unit of its choice.
pub trait Notation {
    fn symbol(&self, symbol: Sign) -> Spelled<'static>;

    fn word<'a>(&self, word: &'a str, role: Role) -> Spelled<'a>;

    /// Whether the symbol needs a space before the binder that follows it, as `forall` does.
    fn is_word(&self, symbol: Sign) -> bool;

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

/// Names of different sorts never clash.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    Terms,
    Types,
    Proofs,
}

/// Why a trace draws attention to a subterm.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Redex,
    Blocked,
    /// Code within blocked code that `hide` lets run.
    Released,
}

/// The two notations of plain text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Alphabet {
    #[default]
    Unicode,
    Ascii,
}

impl Alphabet {
    fn spell(self, symbol: Sign) -> &'static str {
        match self {
            Alphabet::Unicode => symbol.unicode,
            Alphabet::Ascii => symbol.ascii,
        }
    }
}

impl Notation for Alphabet {
    fn symbol(&self, symbol: Sign) -> Spelled<'static> {
        let text = self.spell(symbol);
        Spelled { text: text.into(), width: text.chars().count() }
    }

    fn word<'a>(&self, word: &'a str, _: Role) -> Spelled<'a> {
        Spelled {
            text: word.into(),
            width: if word.is_ascii() { word.len() } else { word.width() },
        }
    }

    fn is_word(&self, symbol: Sign) -> bool {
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
