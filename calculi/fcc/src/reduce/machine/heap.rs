//! Environments, arguments and values: cells of 16 bytes, and a copying collector for them.

use super::code::Link;
use super::*;

handles! {
    Pointer;
}

impl Pointer {
    /// The empty environment.
    pub const NIL: Pointer = Pointer(0);
    /// An environment that the collector did not keep.
    pub const FORGOTTEN: Pointer = Pointer(1);
}

/// In each value, `code` is the instruction that made it.
#[derive(Clone, Copy, Debug)]
pub enum Cell {
    /// The last binding of an environment.
    Binding {
        meaning: Meaning,
        value: Pointer,
        rest: Pointer,
        shortcut: Pointer,
    },

    /// An argument that nothing has needed yet.
    Thunk {
        code: Address,
        environment: Pointer,
    },
    /// An argument, and its value.
    Evaluated {
        code: Address,
        environment: Pointer,
        value: Pointer,
    },

    /// A λ, a `∂`, `()` or `⋄`.
    Closure {
        code: Address,
        environment: Pointer,
    },
    Pair {
        code: Address,
        left: Pointer,
        right: Pointer,
    },
    Inject {
        code: Address,
        side: Side,
        payload: Pointer,
    },
    Integer {
        code: Address,
        value: i64,
    },
    Boolean {
        code: Address,
        value: bool,
    },

    /// The variable of a binder of the normal form, with this many binders above it.
    Bound(u32),
    Free(Address),
    /// An application of a value that is stuck.
    Applied {
        code: Address,
        function: Pointer,
        argument: Pointer,
    },
    /// An operation on a value that is stuck. The right operand may still be a thunk.
    Operated {
        code: Address,
        left: Pointer,
        right: Pointer,
    },
    /// Any other destructor of a value that is stuck.
    Stuck {
        code: Address,
        environment: Pointer,
        operand: Pointer,
    },

    /// During a collection, where the cell has gone.
    Moved(Pointer),
}

/// What has become of a binder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// It was contracted, and its variable replaced.
    Substituted,
    /// It is part of the normal form.
    Kept,
}

impl Cell {
    #[inline(always)]
    pub fn is_constructor(self) -> bool {
        use Cell::*;
        matches!(
            self,
            Closure { .. } | Pair { .. } | Inject { .. } | Integer { .. } | Boolean { .. }
        )
    }
}

pub struct Heap {
    cells: Vec<Cell>,
    /// The other half, which is in use only during a collection.
    old: Vec<Cell>,
}

indexed!(Heap { Pointer => cells: Cell, });

impl Heap {
    /// The two pointers that lead nowhere. Being moved already, they stay where they are.
    const RESERVED: [Cell; 2] = [Cell::Moved(Pointer::NIL), Cell::Moved(Pointer::FORGOTTEN)];

    pub fn new() -> Self {
        Heap { cells: Self::RESERVED.to_vec(), old: Vec::new() }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    #[inline(always)]
    pub fn add(&mut self, cell: Cell) -> Pointer {
        Pointer(push(&mut self.cells, cell))
    }

    /// The environment `rest` with one more binding.
    #[inline(always)]
    pub fn bind(&mut self, rest: Pointer, link: Link, meaning: Meaning, value: Pointer) -> Pointer {
        let shortcut = match link {
            Link::Short => rest,
            Link::Long => self.links(self.links(rest).1).1,
        };
        self.add(Cell::Binding { meaning, value, rest, shortcut })
    }

    /// The binding this many back.
    #[inline(always)]
    pub fn near(&self, mut environment: Pointer, distance: u32) -> (Meaning, Pointer) {
        for _ in 0..distance {
            environment = self.links(environment).0;
        }
        match self[environment] {
            Cell::Binding { meaning, value, .. } => (meaning, value),
            _ => unreachable!("a compiled variable is in its environment"),
        }
    }

    /// The binding that made the environment `target` long.
    pub fn far(
        &self,
        code: &Code,
        mut environment: Pointer,
        mut length: u32,
        target: u32,
    ) -> (Meaning, Pointer) {
        while length > target {
            let (rest, shortcut) = self.links(environment);
            (environment, length) = match code.shortcuts[length as usize] {
                shorter if shorter >= target => (shortcut, shorter),
                _ => (rest, length - 1),
            };
        }
        self.near(environment, 0)
    }

    /// The value of an argument that is not a thunk.
    #[inline(always)]
    pub fn value_of(&self, argument: Pointer) -> Pointer {
        if let Cell::Evaluated { value, .. } = self[argument] { value } else { argument }
    }

    /// Gives a thunk its value.
    #[inline(always)]
    pub fn update(&mut self, thunk: Pointer, value: Pointer) {
        let cell = &mut self.cells[thunk.index()];
        if let Cell::Thunk { code, environment } = *cell {
            *cell = Cell::Evaluated { code, environment, value };
        }
    }

    /// Drops the environment of a thunk that is being evaluated. Nothing can enter it again
    /// meanwhile, since no cell is part of a cycle.
    pub fn forget(&mut self, thunk: Pointer) {
        if let Cell::Thunk { environment, .. } = &mut self.cells[thunk.index()] {
            *environment = Pointer::FORGOTTEN;
        }
    }

    /// `remembers` is whether to keep the environments of evaluated arguments.
    pub fn start_collection(&mut self, remembers: bool) -> Collection<'_> {
        std::mem::swap(&mut self.cells, &mut self.old);
        self.cells.clear();
        self.cells.extend(Self::RESERVED);
        Collection { heap: self, remembers }
    }

    /// The previous binding, and the shortcut.
    #[inline(always)]
    fn links(&self, environment: Pointer) -> (Pointer, Pointer) {
        match self[environment] {
            Cell::Binding { rest, shortcut, .. } => (rest, shortcut),
            _ => unreachable!("a compiled variable is in its environment"),
        }
    }
}

/// Cheney's algorithm: the roots are copied, and then whatever the copies point to.
pub struct Collection<'h> {
    heap: &'h mut Heap,
    remembers: bool,
}

impl Collection<'_> {
    /// Keeps a cell, and makes the pointer follow it.
    #[inline]
    pub fn keep(&mut self, pointer: &mut Pointer) {
        *pointer = match self.heap.old[pointer.index()] {
            Cell::Moved(moved) => moved,
            cell => {
                let moved = self.heap.add(cell);
                self.heap.old[pointer.index()] = Cell::Moved(moved);
                moved
            }
        };
    }

    pub fn finish(mut self) {
        /// A larger half is given back between collections.
        const KEPT: usize = 1 << 20;
        let mut scanned = 0;
        while let Some(mut cell) = self.heap.cells.get(scanned).copied() {
            self.keep_parts(&mut cell);
            self.heap.cells[scanned] = cell;
            scanned += 1;
        }
        if self.heap.old.capacity() > KEPT {
            self.heap.old = Vec::new();
        }
    }

    fn keep_parts(&mut self, cell: &mut Cell) {
        match cell {
            Cell::Binding { value, rest, shortcut, .. } => {
                self.keep(value);
                self.keep(rest);
                self.keep(shortcut);
            }
            Cell::Evaluated { environment, value, .. } if !self.remembers => {
                *environment = Pointer::FORGOTTEN;
                self.keep(value);
            }
            Cell::Evaluated { environment: first, value: second, .. }
            | Cell::Pair { left: first, right: second, .. }
            | Cell::Applied { function: first, argument: second, .. }
            | Cell::Operated { left: first, right: second, .. }
            | Cell::Stuck { environment: first, operand: second, .. } => {
                self.keep(first);
                self.keep(second);
            }
            Cell::Thunk { environment: only, .. }
            | Cell::Closure { environment: only, .. }
            | Cell::Inject { payload: only, .. } => self.keep(only),
            Cell::Integer { .. } | Cell::Boolean { .. } | Cell::Bound(_) | Cell::Free(_) => {}
            Cell::Moved(_) => {}
        }
    }
}
