//! Where documents live: as `pretty`'s own arena, but it asks before it takes more memory.

use super::doc::Note;
use crate::memory;
use pretty::{Doc, DocAllocator, RefDoc};
use std::cell::Cell;

type Node<'a> = Doc<'a, RefDoc<'a, Note>, Note>;

pub(super) struct Pages<'a> {
    nodes: typed_arena::Arena<Node<'a>>,
    /// How many more nodes fit before `nodes` grows.
    room: Cell<usize>,
    /// For what takes no room, or is never used.
    rest: pretty::Arena<'a, Note>,
}

impl<'a> Pages<'a> {
    const FIRST: usize = 32;

    pub fn new() -> Self {
        let nodes = typed_arena::Arena::with_capacity(Self::FIRST);
        Pages { nodes, room: Cell::new(Self::FIRST), rest: pretty::Arena::new() }
    }

    /// Each chunk is twice the last.
    #[cold]
    fn grow(&self) {
        let count = self.nodes.len() + Self::FIRST;
        memory::require(count * size_of::<Node>());
        self.nodes.reserve_extend(count);
        self.room.set(count);
    }
}

impl<'a> DocAllocator<'a, Note> for Pages<'a> {
    type Doc = RefDoc<'a, Note>;

    #[inline]
    fn alloc(&'a self, node: Node<'a>) -> Self::Doc {
        if let Doc::Nil
        | Doc::Hardline
        | Doc::FlatAlt(RefDoc(Doc::Hardline), RefDoc(Doc::Nil | Doc::BorrowedText(" "))) = node
        {
            return self.rest.alloc(node);
        }
        if self.room.get() == 0 {
            self.grow();
        }
        self.room.set(self.room.get() - 1);
        RefDoc(self.nodes.alloc(node))
    }

    fn alloc_column_fn(
        &'a self,
        function: impl Fn(usize) -> Self::Doc + 'a,
    ) -> &'a (dyn Fn(usize) -> Self::Doc + 'a) {
        self.rest.alloc_column_fn(function)
    }

    fn alloc_width_fn(
        &'a self,
        function: impl Fn(isize) -> Self::Doc + 'a,
    ) -> &'a (dyn Fn(isize) -> Self::Doc + 'a) {
        self.rest.alloc_width_fn(function)
    }
}
