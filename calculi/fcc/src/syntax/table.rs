//! The nodes of one sort, each stored once.

use super::types::Summary;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use kit::arena::{push, slot};
use rustc_hash::FxBuildHasher;
use std::hash::{BuildHasher, Hash};

/// How many consecutive horizons share a shelf.
const SHELF: u32 = 32;

/// How many nodes a new shelf has room for. Most get this full, and growing means hashing again.
const ROOM: usize = 56;

#[derive(Clone, Debug)]
pub(super) struct Table<Node> {
    entries: Vec<(Node, Summary)>,
    /// The nodes by their newest variable. Work stays in one declaration for a while, and so on a
    /// few small shelves, where one large table would miss the cache at every lookup.
    shelves: Vec<HashTable<u32>>,
}

impl<Node: Copy + Eq + Hash> Table<Node> {
    pub fn new() -> Self {
        Table { entries: Vec::new(), shelves: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn summary(&self, index: usize) -> Summary {
        self.entries[index].1
    }

    /// The position of a node, which is added if it is new.
    #[inline]
    pub fn intern(&mut self, node: Node, summary: Summary) -> u32 {
        let entries = &mut self.entries;
        let shelf = slot(&mut self.shelves, summary.horizon.div_ceil(SHELF) as usize);
        if shelf.capacity() == 0 {
            *shelf = HashTable::with_capacity(ROOM);
        }
        let is_same = |&index: &u32| entries[index as usize].0 == node;
        let rehash = |&index: &u32| FxBuildHasher.hash_one(entries[index as usize].0);
        match shelf.entry(FxBuildHasher.hash_one(node), is_same, rehash) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(gap) => *gap.insert(push(entries, (node, summary))).get(),
        }
    }
}

impl<Node> std::ops::Index<usize> for Table<Node> {
    type Output = Node;
    #[inline]
    fn index(&self, index: usize) -> &Node {
        &self.entries[index].0
    }
}
