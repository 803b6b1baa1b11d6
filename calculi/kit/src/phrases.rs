//! A program as a tree of productions, which is how it passes between a definition and a calculus.
//!
//! A calculus [describes](crate::calculus::Calculus::productions) its productions in the language
//! of definitions. A node here names one of them by its text.

use crate::arena::{List, Pool, push};
use crate::diagnostic::Span;
use crate::names::{Name, Names};

handles! {
    Phrase;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Head {
    /// The first metavariable of a sort, and the text of one of its productions.
    Production(&'static str, &'static str),
    Name(Name),
    Integer(i64),
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub head: Head,
    parts: List<Phrase>,
    pub span: Span,
}

/// A declaration, or a bare term.
#[derive(Clone, Copy, Debug)]
pub enum Item {
    Define(Phrase, Option<Phrase>, Phrase),
    Abbreviate(Phrase, Phrase),
    /// A term, and perhaps its type.
    Bare(Phrase, Option<Phrase>),
    /// One that has a production.
    Own(Phrase),
}

/// Parts come before what they are part of.
#[derive(Clone, Debug, Default)]
pub struct Phrases {
    pub names: Names,
    pub nodes: Vec<Node>,
    parts: Pool<Phrase>,
    pub items: Vec<(Item, Span)>,
}

indexed!(Phrases { Phrase => nodes: Node, });

impl Phrases {
    pub fn add(&mut self, head: Head, parts: &[Phrase], span: Span) -> Phrase {
        let parts = self.parts.add(parts.iter().copied());
        Phrase(push(&mut self.nodes, Node { head, parts, span }))
    }

    pub fn add_name(&mut self, word: &str, span: Span) -> Phrase {
        let name = self.names.intern(word);
        self.add(Head::Name(name), &[], span)
    }

    pub fn parts(&self, phrase: Phrase) -> &[Phrase] {
        &self.parts[self[phrase].parts]
    }

    /// Every node, each after its parts.
    pub fn all(&self) -> impl Iterator<Item = Phrase> + use<> {
        (0..self.nodes.len() as u32).map(Phrase)
    }
}
