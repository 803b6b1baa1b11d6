//! Phrases as they are written: what the parser gives, and what the layout takes.

use crate::grammar::{Form, Grammar, Role, SortId};
use kit::arena::push;
use kit::diagnostic::Span;
use kit::names::Name;
use kit::{List, Pool};

handles! {
    Phrase;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Form(Form),
    Name(Name),
    Integer(i64),
    /// A metavariable.
    Variable(Name, SortId),
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub head: Head,
    parts: List<Phrase>,
    pub span: Span,
}

/// Parts come before what they are part of.
#[derive(Clone, Debug, Default)]
pub struct Tree {
    pub nodes: Vec<Node>,
    parts: Pool<Phrase>,
}

indexed!(Tree { Phrase => nodes: Node, });

impl Tree {
    pub fn add(&mut self, head: Head, parts: &[Phrase], span: Span) -> Phrase {
        let parts = self.parts.add(parts.iter().copied());
        Phrase(push(&mut self.nodes, Node { head, parts, span }))
    }

    pub fn parts(&self, phrase: Phrase) -> &[Phrase] {
        &self.parts[self[phrase].parts]
    }

    pub fn role(&self, grammar: &Grammar, phrase: Phrase) -> Option<Role> {
        if let Head::Form(form) = self[phrase].head { Some(grammar[form].role) } else { None }
    }

    /// Whether two phrases mean the same. A piece of notation does in whichever sort it was read.
    pub fn is_same(&self, grammar: &Grammar, mine: Phrase, other: &Tree, theirs: Phrase) -> bool {
        let mut pending = vec![(mine, theirs)];
        while let Some((mine, theirs)) = pending.pop() {
            if mine == theirs && std::ptr::eq(self, other) {
                continue;
            }
            let role = self.role(grammar, mine);
            let is_notation =
                matches!(role, Some(Role::Notation(_))) && role == other.role(grammar, theirs);
            let (left, right) = (self.parts(mine), other.parts(theirs));
            if !(is_notation || self[mine].head == other[theirs].head) || left.len() != right.len()
            {
                return false;
            }
            pending.extend(left.iter().copied().zip(right.iter().copied()));
        }
        true
    }
}
