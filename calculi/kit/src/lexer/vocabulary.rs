//! The fixed tokens of a language, and how text spells them.

use super::Plain;
use crate::names::starts_name;
use rustc_hash::FxHashSet;
use std::cmp::Reverse;

/// Declares an enum of symbols and its [`Vocabulary`]. A symbol is printed by its first spelling,
/// or in ASCII by its second if it has one. Any others are only read. `=> r"\gg"` after them
/// gives its LaTeX. A word that introduces a quotation, as `import` does, is a name elsewhere.
#[macro_export]
macro_rules! symbols {
    (
        $(#[$doc:meta])*
        $visibility:vis enum $name:ident {
            $($symbol:ident $($spelling:literal)+ $(=> $latex:literal)?,)*
        }
        declarations start with $($starter:ident),*;
        $(a quotation follows $introducer:ident;)?
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        $visibility enum $name {
            $($symbol,)*
        }

        impl $name {
            pub const ALL: &[Self] = &[$(Self::$symbol,)*];

            pub fn vocabulary() -> &'static $crate::lexer::Vocabulary<Self> {
                use $crate::lexer::Vocabulary;
                static VOCABULARY: std::sync::LazyLock<Vocabulary<$name>> =
                    std::sync::LazyLock::new(|| {
                        let spellings = [$($(($name::$symbol, $spelling),)+)*];
                        Vocabulary::new(&spellings, &[$($name::$starter),*])
                            $(.introducing($name::$introducer))?
                    });
                &VOCABULARY
            }

            pub fn unicode(self) -> &'static str {
                match self {
                    $(Self::$symbol => const { [$($spelling),+][0] },)*
                }
            }

            pub fn ascii(self) -> &'static str {
                match self {
                    $(Self::$symbol => const { [$($spelling,)+ $($spelling),+][1] },)*
                }
            }
        }

        impl From<$name> for $crate::notation::Sign {
            #[inline]
            fn from(symbol: $name) -> Self {
                let latex = match symbol {
                    $($name::$symbol => const { [$(Some($latex),)? None][0] },)*
                };
                Self { unicode: symbol.unicode(), ascii: symbol.ascii(), latex }
            }
        }
    };
}

/// The table that drives the lexer. A spelling is a reserved word if it starts as a name does, and
/// otherwise a mark, which needs no space after it.
pub struct Vocabulary<S> {
    spellings: Vec<(S, &'static str)>,
    /// Those that are read, by the low byte of their first character, and longest first.
    buckets: Box<[Vec<(S, &'static str)>; 256]>,
    pub(super) characters: FxHashSet<char>,
    declarations: Vec<S>,
    introducer: Option<S>,
}

impl<S: Copy + Eq> Vocabulary<S> {
    /// A spelling that several symbols share is read as the first of them. One with a space in it
    /// is several tokens, and is not read as one.
    pub fn new(spellings: &[(S, &'static str)], declarations: &[S]) -> Self {
        let mut buckets = Box::new([const { Vec::new() }; 256]);
        for &(symbol, text) in spellings.iter().filter(|(_, text)| !text.contains(' ')) {
            text.chars()
                .take(1)
                .for_each(|first| buckets[first as usize % 256].push((symbol, text)));
        }
        buckets.iter_mut().for_each(|it| it.sort_by_key(|(_, text)| Reverse(text.len())));
        let characters = spellings.iter().flat_map(|(_, text)| text.chars()).collect();
        Vocabulary {
            spellings: spellings.into(),
            buckets,
            characters,
            declarations: declarations.into(),
            introducer: None,
        }
    }

    /// Reserves a word only where a text in double quotes follows it.
    pub fn introducing(mut self, symbol: S) -> Self {
        self.buckets.iter_mut().for_each(|bucket| bucket.retain(|&(it, _)| it != symbol));
        Vocabulary { introducer: Some(symbol), ..self }
    }

    /// The symbol that a name is, if a quotation follows it.
    pub(super) fn introducer(&self, word: &str) -> Option<S> {
        self.introducer.filter(|&symbol| self.spellings(symbol).any(|it| it == word))
    }

    /// The symbol that this very text spells.
    #[inline]
    pub fn symbol(&self, text: &str) -> Option<S> {
        self.bucket(text)
            .iter()
            .find(|(_, it)| it.len() == text.len() && starts(text, it))
            .map(|&(symbol, _)| symbol)
    }

    /// The symbol that a reserved word stands for.
    #[inline]
    pub fn reserved(&self, word: &str) -> Option<S> {
        self.symbol(word).filter(|_| word.starts_with(starts_name))
    }

    /// Whether a piece of source is a reserved word, in whatever font.
    pub fn is_reserved(&self, written: &str) -> bool {
        self.reserved(&Plain::of(written, &self.characters).text).is_some()
    }

    pub fn starts_declaration(&self, symbol: S) -> bool {
        self.declarations.contains(&symbol)
    }

    /// How a symbol may be spelled. Messages use the first.
    pub fn spellings(&self, symbol: S) -> impl Iterator<Item = &'static str> {
        self.spellings.iter().filter(move |(it, _)| *it == symbol).map(|&(_, text)| text)
    }

    /// The mark that a text starts with, and its length in bytes.
    #[inline]
    pub(super) fn longest_mark(&self, text: &str) -> Option<(S, usize)> {
        let found = self.bucket(text).iter().find(|(_, mark)| starts(text, mark));
        found.map(|&(symbol, mark)| (symbol, mark.len()))
    }

    #[inline(always)]
    fn bucket(&self, text: &str) -> &[(S, &'static str)] {
        text.chars().next().map_or(&[], |first| &self.buckets[first as usize % 256])
    }
}

/// Spellings are so short that a loop beats the call to `memcmp` in `str::starts_with`.
#[inline]
fn starts(text: &str, spelling: &str) -> bool {
    spelling.len() <= text.len()
        && spelling.bytes().zip(text.bytes()).all(|(left, right)| left == right)
}
