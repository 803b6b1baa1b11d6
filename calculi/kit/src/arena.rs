//! Trees live in vectors and refer to their children by index, so that nothing recurses on
//! `Drop`, `Clone` or `Eq`.

use crate::memory::{enlarge, reserve};
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

/// Declares distinct 32-bit index types.
#[macro_export]
macro_rules! handles {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(pub(crate) u32);

        impl $name {
            /// The position in its arena, for use as a key in side tables.
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

/// Lets `$owner` be indexed by each handle, which points into the field given.
#[macro_export]
macro_rules! indexed {
    ($owner:ty { $($handle:ty => $field:ident: $item:ty,)* }) => {$(
        impl std::ops::Index<$handle> for $owner {
            type Output = $item;
            #[inline]
            fn index(&self, handle: $handle) -> &$item {
                &self.$field[handle.index()]
            }
        }
    )*};
}

/// Appends an item and returns its position.
#[inline(always)]
pub fn push<T>(items: &mut Vec<T>, item: T) -> u32 {
    // As a loop, it tells the compiler that `Vec::push` need not test for room again.
    while items.len() == items.capacity() {
        enlarge(items, 1);
    }
    items.push(item);
    (items.len() - 1) as u32
}

/// The entry of a side table, which grows on demand.
#[inline]
pub fn slot<T: Default>(table: &mut Vec<T>, index: usize) -> &mut T {
    #[inline(never)]
    fn lengthen<T: Default>(table: &mut Vec<T>, length: usize) {
        reserve(table, length - table.len());
        table.resize_with(length, T::default);
    }
    if table.len() <= index {
        lengthen(table, index + 1);
    }
    &mut table[index]
}

/// A run of items in a [`Pool`].
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct List<T> {
    start: u32,
    length: u32,
    item: PhantomData<T>,
}

impl<T> List<T> {
    pub const EMPTY: Self = List { start: 0, length: 0, item: PhantomData };

    pub fn len(self) -> usize {
        self.length as usize
    }

    pub fn is_empty(self) -> bool {
        self.length == 0
    }

    /// The first `count` items, and the others.
    pub fn split_at(self, count: usize) -> (Self, Self) {
        let count = count.min(self.len()) as u32;
        let rest = List { start: self.start + count, length: self.length - count, ..self };
        (List { length: count, ..self }, rest)
    }
}

impl<T> Clone for List<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for List<T> {}

/// Storage for many short lists.
#[derive(Clone, Debug)]
pub struct Pool<T> {
    pub items: Vec<T>,
}

impl<T> Pool<T> {
    /// The items of all the lists.
    pub fn items_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.items.iter_mut()
    }

    pub fn add(&mut self, items: impl IntoIterator<Item = T>) -> List<T> {
        let (start, items) = (self.items.len(), items.into_iter());
        reserve(&mut self.items, items.size_hint().0);
        self.items.extend(items);
        match self.items.len() - start {
            0 => List::EMPTY,
            length => List { start: start as u32, length: length as u32, item: PhantomData },
        }
    }
}

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Pool { items: Vec::new() }
    }
}

impl<T> Index<List<T>> for Pool<T> {
    type Output = [T];
    fn index(&self, list: List<T>) -> &[T] {
        &self.items[list.start as usize..][..list.len()]
    }
}

impl<T> IndexMut<List<T>> for Pool<T> {
    fn index_mut(&mut self, list: List<T>) -> &mut [T] {
        &mut self.items[list.start as usize..][..list.len()]
    }
}
