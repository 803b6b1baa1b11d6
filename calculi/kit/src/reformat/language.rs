//! What the formatter needs to know of a language.

use crate::layout::{Doc, Layout};
use crate::lexer::Vocabulary;
use crate::names::{Name, Names};
use crate::parser::Parsed;
use crate::source::Source;

/// A token, of a source or of its printed form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word<'a, S> {
    Symbol(S),
    Name(&'a str),
    Number,
}

/// A syntax that can be formatted. The methods with defaults only help to place the comments inside
/// a declaration. They suit a layout that prints the tokens that were written, but for parentheses.
pub trait Language {
    type Symbol: Copy + Eq;
    /// The arena that items point into, or `()`.
    type Tree;
    /// A declaration, or a bare term.
    type Item;

    fn vocabulary(&self) -> &Vocabulary<Self::Symbol>;

    fn parse(&self, source: Source, names: &mut Names) -> Parsed<Self::Item, Self::Tree>;

    fn lay_out<'d>(
        &'d self,
        layout: &'d Layout<'d>,
        names: &'d Names,
        tree: &'d Self::Tree,
        item: &'d Self::Item,
    ) -> Doc<'d>;

    /// Whether two items are the same but for their places.
    fn is_same(
        &self,
        names: &Names,
        old: (&Self::Tree, &Self::Item),
        new: (&Self::Tree, &Self::Item),
    ) -> bool;

    /// The names that an item declares, if it matters only to what mentions one of them.
    fn declares(&self, _tree: &Self::Tree, _item: &Self::Item) -> Option<Vec<Name>> {
        None
    }

    /// Whether the layout leaves this token out where it is not needed.
    fn may_vanish(&self, written: Word<Self::Symbol>) -> bool {
        matches!(written, Word::Symbol(it) if self.vocabulary().spellings(it).any(|it| matches!(it, "(" | ")")))
    }

    /// Whether it always leaves it out.
    fn is_never_printed(
        &self,
        _previous: Option<Word<Self::Symbol>>,
        _written: Word<Self::Symbol>,
    ) -> bool {
        false
    }

    /// Whether a token may be printed as another, with which it shares no spelling.
    fn becomes(&self, _written: Word<Self::Symbol>, _printed: Word<Self::Symbol>) -> bool {
        false
    }

    /// Whether a symbol belongs with what comes before it.
    fn is_trailer(&self, symbol: Self::Symbol) -> bool {
        self.vocabulary()
            .spellings(symbol)
            .any(|it| matches!(it, ")" | "]" | "}" | "⟩" | "," | "." | ";"))
    }

    /// Whether a symbol is a constant, which no comment slides over.
    fn is_operand(&self, _symbol: Self::Symbol) -> bool {
        false
    }
}
