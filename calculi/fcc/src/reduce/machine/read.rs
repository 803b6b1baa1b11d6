//! Reading back: writes the normal form from left to right, and runs each part that may run.
//!
//! Code that may not run is copied, with the substitutions that its environment stands for.

use super::code::Link;
use super::heap::Meaning;
use super::normal_form::Token;
use super::run::{Head, State};
use super::*;
use std::collections::BTreeSet;

/// What may happen at a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// It runs if its guard is empty.
    Live,
    /// Nothing in it runs: it is under a guard that nothing hides, or under a λ of a weak strategy.
    Frozen,
    /// Nothing in it runs, since it is for a message.
    Quoted,
}

/// Something that is still to be written, or the end of a scope.
#[derive(Clone, Copy)]
pub enum Task {
    /// An argument or a value. The guard is empty, unless it is a variable of the normal form.
    Value(Pointer, Mode),
    /// The right operand of this stuck operation, which may turn out to be an error.
    Right(Pointer),
    Code(Address, Pointer, Mode),
    /// The body of a binder that stays.
    Under(Link, Address, Pointer, Mode),
    Unbind,
    /// The hypothesis of this δ joins the guard.
    Guard(Address),
    Unguard(Address),
}

impl Task {
    pub fn pointer(&mut self) -> Option<&mut Pointer> {
        match self {
            Task::Value(pointer, _)
            | Task::Right(pointer)
            | Task::Code(_, pointer, _)
            | Task::Under(_, _, pointer, _) => Some(pointer),
            Task::Unbind | Task::Guard(_) | Task::Unguard(_) => None,
        }
    }
}

pub struct Reader {
    pub tape: Tape,
    /// The last is done first.
    pub tasks: Vec<Task>,
    /// The body of each binder above the position, outermost first.
    pub scope: Vec<Address>,
    /// The δs whose hypotheses guard the position, which are in order from the outermost. A δ
    /// cannot be in it twice: an argument is read only once all of it is hidden.
    guard: BTreeSet<Address>,
    /// How many hides of contracted δs have been passed over.
    unhidden: usize,
    is_weak: bool,
    size_limit: usize,
}

impl Reader {
    pub fn new(is_weak: bool, size_limit: usize) -> Self {
        let (tape, tasks, scope, guard) = Default::default();
        Reader { tape, tasks, scope, guard, unhidden: 0, is_weak, size_limit }
    }

    /// Adds tasks, to be done in this order and before all others.
    #[inline(always)]
    fn then<const N: usize>(&mut self, mut tasks: [Task; N]) {
        tasks.reverse();
        self.tasks.extend(tasks);
    }

    fn under_lambda(&self, mode: Mode) -> Mode {
        if self.is_weak { mode.frozen() } else { mode }
    }
}

impl Mode {
    fn frozen(self) -> Mode {
        if self == Mode::Live { Mode::Frozen } else { self }
    }
}

impl Machine<'_> {
    pub(super) fn read_all(&mut self) -> Result<(), Stop> {
        push(&mut self.reader.tasks, Task::Code(Code::ENTRY, Pointer::NIL, Mode::Live));
        self.read_tasks()
    }

    pub(super) fn read_tasks(&mut self) -> Result<(), Stop> {
        loop {
            self.check_size()?;
            self.make_room(Pointer::NIL)?;
            let Some(task) = self.reader.tasks.pop() else { return Ok(()) };
            match task {
                Task::Value(value, Mode::Live) => {
                    let state = self.enter(value);
                    self.read_live(state)?;
                }
                Task::Code(code, environment, Mode::Live) if self.reader.guard.is_empty() => {
                    self.read_live(State::Run(code, environment))?;
                }
                Task::Value(value, mode) => self.read_value(value, mode)?,
                Task::Code(code, environment, mode) => self.copy(code, environment, mode),
                Task::Right(operation) => self.read_right(operation)?,
                Task::Under(link, body, environment, mode) => {
                    let variable = self.heap.add(Cell::Bound(self.reader.scope.len() as u32));
                    let environment = self.heap.bind(environment, link, Meaning::Kept, variable);
                    push(&mut self.reader.scope, body);
                    self.reader.then([Task::Code(body, environment, mode), Task::Unbind]);
                }
                Task::Unbind => _ = self.reader.scope.pop(),
                Task::Guard(binder) => _ = self.reader.guard.insert(binder),
                Task::Unguard(binder) => _ = self.reader.guard.remove(&binder),
            }
        }
    }

    /// Runs a term and writes its head. As long as that is a variable it goes on to the next
    /// argument by itself, since applications of variables are most of a large normal form.
    fn read_live(&mut self, mut state: State) -> Result<(), Stop> {
        loop {
            let first = match self.run(state)? {
                Head::Call(code, environment, level) => {
                    let first = self.read_call(code, environment);
                    self.reader.tape.write(Token::Bound(level));
                    self.check_size()?;
                    state = State::Run(first, environment);
                    continue;
                }
                Head::Value(value) => {
                    let (head, first) = self.read_applications(value);
                    let Cell::Bound(level) = self.heap[head] else {
                        self.reader.tasks.extend(first.map(|first| Task::Value(first, Mode::Live)));
                        return self.read_value(head, Mode::Live);
                    };
                    self.reader.tape.write(Token::Bound(level));
                    first
                }
            };
            self.check_size()?;
            let next = match (first, self.reader.tasks.last()) {
                (Some(first), _) => first,
                (None, Some(&Task::Value(next, Mode::Live))) => {
                    self.reader.tasks.pop();
                    next
                }
                (None, Some(&Task::Code(code, environment, Mode::Live)))
                    if self.reader.guard.is_empty() =>
                {
                    self.reader.tasks.pop();
                    state = State::Run(code, environment);
                    continue;
                }
                _ => return Ok(()),
            };
            let next = self.make_room(next)?;
            state = self.enter(next);
        }
    }

    /// Writes the applications of a call. It returns the first argument, and leaves the others to do.
    #[inline(always)]
    fn read_call(&mut self, mut code: Address, environment: Pointer) -> Address {
        let mut first = None;
        while let Instruction::Apply(_, function, argument, _) = self.code[code] {
            self.reader.tape.write(Token::Node(code));
            if let Some(later) = first.replace(argument) {
                push(&mut self.reader.tasks, Task::Code(later, environment, Mode::Live));
            }
            code = function;
        }
        first.unwrap_or(code)
    }

    /// The same for a value, whose head it also returns.
    #[inline(always)]
    fn read_applications(&mut self, mut head: Pointer) -> (Pointer, Option<Pointer>) {
        let mut first = None;
        while let Cell::Applied { code, function, argument } = self.heap[head] {
            self.reader.tape.write(Token::Node(code));
            if let Some(later) = first.replace(argument) {
                push(&mut self.reader.tasks, Task::Value(later, Mode::Live));
            }
            head = function;
        }
        (head, first)
    }

    /// Writes the root of a value or of an argument, which does not run.
    fn read_value(&mut self, value: Pointer, mode: Mode) -> Result<(), Stop> {
        let reader = &mut self.reader;
        let part = |part| Task::Value(part, mode);
        match self.heap[value] {
            Cell::Evaluated { environment: Pointer::FORGOTTEN, value, .. } => match mode {
                Mode::Quoted => reader.then([part(value)]),
                Mode::Live | Mode::Frozen => return Err(Stop::Forgotten),
            },
            Cell::Thunk { code, environment }
            | Cell::Evaluated { code, environment, .. }
            | Cell::Closure { code, environment } => self.copy(code, environment, mode),
            Cell::Stuck { code, environment, operand } => {
                self.copy_destructor(code, environment, mode, part(operand));
            }
            Cell::Operated { code, left, .. } if mode == Mode::Live => {
                reader.tape.write(Token::Node(code));
                reader.then([part(left), Task::Right(value)]);
            }
            Cell::Pair { code, left, right }
            | Cell::Operated { code, left, right }
            | Cell::Applied { code, function: left, argument: right } => {
                reader.tape.write(Token::Node(code));
                reader.then([part(left), part(right)]);
            }
            Cell::Inject { code, payload, .. } => {
                reader.tape.write(Token::Node(code));
                reader.then([part(payload)]);
            }
            Cell::Integer { code, value } => reader.tape.write(Token::Integer(code, value)),
            Cell::Boolean { code, value } => reader.tape.write(Token::Boolean(code, value)),
            Cell::Bound(level) => reader.tape.write(Token::Bound(level)),
            Cell::Free(code) => reader.tape.write(Token::Node(code)),
            Cell::Binding { .. } | Cell::Moved(_) => unreachable!("only terms are read back"),
        }
        Ok(())
    }

    fn read_right(&mut self, operation: Pointer) -> Result<(), Stop> {
        let Cell::Operated { code, left, right } = self.heap[operation] else {
            unreachable!("only an operation has a right operand")
        };
        // The left operand waits among the tasks, where the collector sees it.
        push(&mut self.reader.tasks, Task::Value(left, Mode::Live));
        let right = self.force(right)?;
        if let Some(Task::Value(left, _)) = self.reader.tasks.pop()
            && !matches!(self.heap[right], Cell::Integer { .. })
        {
            self.stick(Cell::Operated { code, left, right }, right)?;
        }
        self.read_value(right, Mode::Live)
    }

    /// Writes the root of some code as it is.
    fn copy(&mut self, code: Address, environment: Pointer, mode: Mode) {
        use Instruction::*;
        let reader = &mut self.reader;
        let part = |part| Task::Code(part, environment, mode);
        match self.code[code] {
            Near(distance) => {
                return self.copy_variable(self.heap.near(environment, distance), mode);
            }
            Far { length, target } => {
                let binding = self.heap.far(self.code, environment, length, target);
                return self.copy_variable(binding, mode);
            }
            Hide { binder, body, .. } if reader.guard.remove(&binder) => {
                reader.tape.write(Token::Hide(binder));
                return reader.then([part(body), Task::Guard(binder)]);
            }
            Hide { body, .. } => {
                reader.unhidden += 1;
                return reader.then([part(body)]);
            }
            Project(_, operand)
            | Case(_, operand, _)
            | Absurd(operand)
            | If(operand, ..)
            | Assume(operand, _)
            | Force(operand) => {
                return self.copy_destructor(code, environment, mode, part(operand));
            }
            Lambda(_, link, body) => {
                reader.then([Task::Under(link, body, environment, reader.under_lambda(mode))]);
            }
            Let { link, value, body } => {
                reader.tape.count_one_more();
                let body = Task::Under(link, body, environment, reader.under_lambda(mode));
                reader.then([body, part(value)]);
            }
            Apply(_, left, right, _) | Pair(left, right) | Operate(_, left, right) => {
                reader.then([part(left), part(right)]);
            }
            Inject(_, payload) => reader.then([part(payload)]),
            Delay(body) => reader.then([Task::Code(body, environment, mode.frozen())]),
            Defined(_) | Free | Unit | Integer(_) | Boolean(_) | Witness => {}
        }
        reader.tape.write(Token::Node(code));
    }

    /// Writes a destructor, whose first operand is given apart.
    fn copy_destructor(&mut self, code: Address, environment: Pointer, mode: Mode, first: Task) {
        let reader = &mut self.reader;
        let part = |part| Task::Code(part, environment, mode);
        reader.tape.write(Token::Node(code));
        match self.code[code] {
            Instruction::Case(link, _, branches) => {
                reader.then(branches.map(|body| Task::Under(link, body, environment, mode)));
            }
            Instruction::If(_, yes, no) => reader.then([part(yes), part(no)]),
            Instruction::Assume(_, body) if self.code.program.stage.has(Feature::Hiding) => {
                reader.then([Task::Guard(code), part(body), Task::Unguard(code)]);
            }
            Instruction::Assume(_, body) => {
                reader.then([Task::Code(body, environment, mode.frozen())]);
            }
            _ => {}
        }
        reader.then([first]);
    }

    /// The hiding substitution. A binder was contracted where its guard was empty, so the guard
    /// between it and an occurrence is the whole guard of the occurrence.
    fn copy_variable(&mut self, (meaning, value): (Meaning, Pointer), mode: Mode) {
        let reader = &mut self.reader;
        while meaning == Meaning::Substituted
            && let Some(binder) = reader.guard.pop_last()
        {
            reader.tape.write(Token::Hide(binder));
            push(&mut reader.tasks, Task::Guard(binder));
        }
        push(&mut reader.tasks, Task::Value(value, mode));
    }

    #[inline(always)]
    fn check_size(&self) -> Result<(), Stop> {
        /// How many hides may be passed over for each node allowed.
        const UNHIDDEN: usize = 8;
        let Reader { tape, unhidden, size_limit, .. } = &self.reader;
        if tape.size().max(unhidden / UNHIDDEN) > *size_limit {
            return Err(Halt::Size(*size_limit).into());
        }
        Ok(())
    }
}
