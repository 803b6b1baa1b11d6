//! Tokens, and how each medium spells and measures them.

pub mod formula;
pub(crate) mod glyphs;
pub(crate) mod letters;
mod medium;
mod source;
mod spellings;
mod view;

pub use formula::{Face, Formula, Token, subscripted};
pub use medium::{Alphabet, EM, Medium};
pub use source::{Passage, Prose, find_unkeyed, without_keys};
pub use spellings::{SPELLINGS, Spelling};
pub use view::{Edition, Edits, View};

/// How to print.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub types: Types,
    pub medium: Medium,
    /// In the medium's units.
    pub width: usize,
    pub view: View,
}

impl Default for Style {
    fn default() -> Self {
        let medium = Medium::Text(Alphabet::Unicode);
        Style { types: Types::Signatures, medium, width: 80, view: View::default() }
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

/// A keyword, an operator or a punctuation mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sign {
    pub unicode: &'static str,
    pub ascii: &'static str,
    /// Without this it is set by its macro in `fthc.sty`. If it has none, a word is set as a
    /// keyword, and anything else as its ASCII in typewriter type.
    pub latex: Option<&'static str>,
}

impl Sign {
    pub const fn new(unicode: &'static str, ascii: &'static str) -> Sign {
        Sign { unicode, ascii, latex: None }
    }

    /// One that both alphabets spell alike.
    pub const fn plain(text: &'static str) -> Sign {
        Sign::new(text, text)
    }

    /// `latex` is for math mode, and is written out as it stands.
    pub const fn with_latex(self, latex: &'static str) -> Sign {
        Sign { latex: Some(latex), ..self }
    }
}

/// What a word of a program is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Name(Namespace),
    BaseType,
    ProofWord,
    Number,
}

impl Role {
    pub fn face(self, word: &str) -> Face {
        let is_capitalized =
            matches!(word.as_bytes(), [b'A'..=b'Z', b'A'..=b'Z' | b'a'..=b'z', ..]);
        match self {
            Role::Name(Namespace::Terms) => Face::Variable,
            Role::Name(Namespace::Types) if is_capitalized => Face::TypeName,
            Role::Name(Namespace::Types) => Face::TypeVariable,
            Role::Name(Namespace::Proofs) => Face::Hypothesis,
            Role::BaseType => Face::TypeName,
            Role::ProofWord => Face::Keyword,
            Role::Number => Face::Number,
        }
    }
}

/// Names of different sorts never clash.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Namespace {
    Terms,
    Types,
    Proofs,
}

/// Why a figure draws attention to a subterm.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mark {
    Redex,
    Blocked,
    /// Code within blocked code that `hide` lets run.
    Released,
    /// What a calculus adds, or a pass changes.
    Highlight,
}
