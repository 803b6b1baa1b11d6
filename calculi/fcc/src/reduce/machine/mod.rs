//! The fast evaluator, for the strategies `normal` and `weak`.
//!
//! It is a lazy machine with environments and closures. [`run`] finds the head of a term, and
//! [`read`] writes out the normal form, running its parts as it comes to them. An argument is
//! evaluated at most once, but it remembers the code that it was: a copy that ends up where the
//! strategy does not reduce is read back from that. So the result is the small-step evaluator's.

mod code;
mod heap;
mod normal_form;
mod read;
mod run;
#[cfg(test)]
mod tests;

pub use normal_form::NormalForm;

use super::*;
use code::{Address, Code, Instruction};
use heap::{Cell, Heap, Pointer};
use kit::arena::push;
use kit::diagnostic::Diagnostic;
use normal_form::Tape;
use read::{Mode, Reader};
use run::{Frame, Hole};

/// Why there is no normal form.
#[derive(Clone, Debug)]
pub enum Failure {
    /// With the nodes of the offending subterm, which is clipped if it is large.
    Error(Mismatch, Box<Derivations>),
    Halt(Halt),
}

/// The normal form of a term of the program, under `weak` or else under `normal`.
pub fn normalize<'p>(
    store: &mut Store,
    program: &'p Program,
    term: Term,
    is_weak: bool,
    bounds: Bounds,
    interrupt: Option<&AtomicBool>,
) -> Result<NormalForm<'p>, Failure> {
    /// Small, so that new cells stay in the cache.
    const NURSERY: usize = 1 << 14;
    attempt(
        store,
        Code::compile(program, term),
        Settings { is_weak, bounds, nursery: NURSERY, interrupt },
    )
}

#[derive(Clone, Copy)]
struct Settings<'a> {
    is_weak: bool,
    bounds: Bounds,
    /// The least room for new cells between collections.
    nursery: usize,
    interrupt: Option<&'a AtomicBool>,
}

fn attempt<'p>(
    store: &mut Store,
    code: Code<'p>,
    settings: Settings,
) -> Result<NormalForm<'p>, Failure> {
    // Remembering what every argument was keeps the whole history of a run alive, and few results
    // need it. So the first attempt forgets, and only one that comes to regret it is repeated.
    let mut remembers = false;
    loop {
        let mut machine = Machine::new(&code, settings, remembers);
        match machine.read_all() {
            Ok(()) => {
                let (steps, tape) = (settings.bounds.fuel - machine.fuel, machine.reader.tape);
                return Ok(NormalForm { code, tape, steps });
            }
            Err(Stop::Forgotten) => remembers = true,
            Err(Stop::Halt(halt)) => return Err(Failure::Halt(*halt)),
            Err(Stop::Error { destructor, constructor }) => {
                return Err(machine.failure(store, destructor, constructor));
            }
        }
    }
}

impl Failure {
    pub fn explain(self, store: &mut Store) -> Diagnostic {
        match self {
            Failure::Error(mismatch, nodes) => mismatch.explain(store, &nodes),
            Failure::Halt(halt) => halt.into(),
        }
    }
}

/// Why the machine stops early.
enum Stop {
    Error {
        destructor: Pointer,
        constructor: Pointer,
    },
    Halt(Box<Halt>),
    /// The result needs the code of an argument, and the collector has let it go.
    Forgotten,
}

impl From<Halt> for Stop {
    #[cold]
    fn from(halt: Halt) -> Stop {
        Stop::Halt(Box::new(halt))
    }
}

struct Machine<'c> {
    code: &'c Code<'c>,
    heap: Heap,
    /// The body of each definition, as an argument that all its uses share.
    definitions: Vec<Pointer>,
    /// What is waiting for the value being computed.
    frames: Vec<Frame>,
    reader: Reader,
    settings: Settings<'c>,
    /// The steps that are left.
    fuel: u64,
    /// The footprint at which to collect.
    threshold: usize,
    /// Whether the collector keeps the code of arguments that have a value.
    remembers: bool,
}

impl<'c> Machine<'c> {
    /// The footprint that is allowed however small the size limit is.
    const LEAST_MEMORY: usize = 1 << 16;

    fn new(code: &'c Code, settings: Settings<'c>, remembers: bool) -> Self {
        let Settings { is_weak, bounds, nursery, .. } = settings;
        let mut heap = Heap::new();
        let suspend = |&code: &Address| heap.add(Cell::Thunk { code, environment: Pointer::NIL });
        Machine {
            code,
            definitions: code.definitions.iter().map(suspend).collect(),
            heap,
            frames: Vec::new(),
            reader: Reader::new(is_weak, bounds.size),
            settings,
            fuel: bounds.fuel,
            threshold: nursery,
            remembers,
        }
    }

    /// The memory in use, in units of about 16 bytes.
    #[inline(always)]
    fn footprint(&self) -> usize {
        self.heap.len() + self.frames.len() + self.reader.tasks.len()
    }

    /// Collects if it is time to. Of the pointers that the machine does not hold, only `root`
    /// survives, as the result.
    #[inline(always)]
    fn make_room(&mut self, root: Pointer) -> Result<Pointer, Stop> {
        if self.footprint() > self.threshold { self.collect(root) } else { Ok(root) }
    }

    #[cold]
    fn collect(&mut self, mut root: Pointer) -> Result<Pointer, Stop> {
        let Settings { bounds, nursery, interrupt, .. } = self.settings;
        Halt::unless_interrupted(interrupt)?;
        for frame in &self.frames {
            if frame.hole == Hole::Update && !self.remembers {
                self.heap.forget(frame.pointer);
            }
        }
        let mut collection = self.heap.start_collection(self.remembers);
        let frames = self.frames.iter_mut().map(|frame| &mut frame.pointer);
        let tasks = self.reader.tasks.iter_mut().filter_map(read::Task::pointer);
        let roots = frames.chain(tasks).chain(&mut self.definitions).chain([&mut root]);
        roots.for_each(|pointer| collection.keep(pointer));
        collection.finish();

        let (live, limit) = (self.footprint(), (bounds.size / 2).max(Self::LEAST_MEMORY));
        if live > limit + self.definitions.len() {
            return Err(Halt::Memory(bounds.size).into());
        }
        let room = (2 * live).min(limit.saturating_sub(live) + limit / 4).max(nursery);
        self.threshold = live + room;
        Ok(root)
    }

    /// An error, with as much of the two culprits as a message can show.
    fn failure(&mut self, store: &mut Store, destructor: Pointer, constructor: Pointer) -> Failure {
        let scope = self.reader.scope.iter().filter_map(|&body| self.code.variable_bound_in(body));
        let scope: Vec<Variable> = scope.collect();
        let is_erased = scope.iter().any(|&variable| store[variable].origin == Origin::Erasure);
        let mut nodes = Derivations::new();
        let [destructor, constructor] = [destructor, constructor]
            .map(|value| self.excerpt(value).to_term(self.code, store, &mut nodes, scope.clone()));
        Failure::Error(Mismatch { destructor, constructor, is_erased }, Box::new(nodes))
    }

    /// The start of a value as it stands.
    fn excerpt(&mut self, value: Pointer) -> Tape {
        const NODES: usize = 100;
        let mut reader = Reader::new(true, NODES);
        reader.scope = self.reader.scope.clone();
        reader.tasks.push(read::Task::Value(value, Mode::Quoted));
        let outer = std::mem::replace(&mut self.reader, reader);
        // No collection may move the other culprit.
        self.threshold = usize::MAX;
        // It can only stop by running out of room, which leaves the start on the tape.
        _ = self.read_tasks();
        std::mem::replace(&mut self.reader, outer).tape
    }
}
