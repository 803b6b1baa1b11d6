//! Reduction at the head, until there is a constructor or the term is stuck.
//!
//! The machine runs only where the guard is empty. Any `hide` that it meets there belongs to a δ
//! that has been contracted, so it passes over it.

use super::code::Link;
use super::heap::Meaning;
use super::*;
use crate::reduce::rules::operate;

/// A context that waits for a value. It is no enum, since copying one stalls the processor.
#[derive(Clone, Copy)]
pub struct Frame {
    pub hole: Hole,
    /// The instruction that waits.
    code: Address,
    pub pointer: Pointer,
}

/// What a frame needs a value as, which tells what it points to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hole {
    /// A function, for this argument.
    Function(Arrow),
    /// A right operand, for this left one.
    Right,
    /// The first operand of any other destructor, in this environment.
    Operand,
    /// The value of this thunk.
    Update,
}

/// What the machine does next.
pub(super) enum State {
    /// It runs code in an environment.
    Run(Address, Pointer),
    /// It hands a value to the last frame.
    Return(Pointer),
}

/// What code comes to.
pub(super) enum Head {
    Value(Pointer),
    /// Code that applies the variable of this level. No thunk waits for it, so it needs no cells.
    Call(Address, Pointer, u32),
}

impl Machine<'_> {
    /// The value of an argument. It may collect.
    pub(super) fn force(&mut self, argument: Pointer) -> Result<Pointer, Stop> {
        let state = self.enter(argument);
        match self.run(state)? {
            Head::Value(value) => Ok(value),
            Head::Call(..) => unreachable!("a thunk waits for the value of its code"),
        }
    }

    /// Runs until no frame is left. It goes down to a head, and then back up with its value.
    ///
    /// Functions are handled here, where the state stays in registers, and all else out of line.
    #[inline(always)]
    pub(super) fn run(&mut self, start: State) -> Result<Head, Stop> {
        let (mut code, mut environment) = match start {
            State::Run(code, environment) => (code, environment),
            State::Return(value) => return Ok(Head::Value(value)),
        };
        let instructions = self.code.instructions();
        loop {
            let state = match instructions[code.index()] {
                Instruction::Apply(.., head) => {
                    let head = head.map(|distance| self.heap.near(environment, distance.into()).1);
                    match head.map(|head| self.heap[self.heap.value_of(head)]) {
                        Some(Cell::Bound(level)) if self.frames.is_empty() => {
                            return Ok(Head::Call(code, environment, level));
                        }
                        Some(Cell::Closure { code: lambda, environment: own }) => {
                            if let Some(next) = self.call([code, lambda], [environment, own])? {
                                (code, environment) = next;
                                continue;
                            }
                        }
                        _ => {}
                    }
                    while let Instruction::Apply(arrow, function, argument, _) =
                        instructions[code.index()]
                    {
                        let argument = self.suspend(argument, environment);
                        self.wait(Hole::Function(arrow), code, argument);
                        code = function;
                    }
                    let Some(head) = head else { continue };
                    self.enter(head)
                }
                Instruction::Near(distance) => self.enter(self.heap.near(environment, distance).1),
                Instruction::Lambda(arrow, link, body) => {
                    if let Some(&Frame { hole, pointer, .. }) = self.frames.last()
                        && hole == Hole::Function(arrow)
                    {
                        self.frames.pop();
                        (code, environment) = (body, self.substitute(environment, link, pointer)?);
                        continue;
                    }
                    State::Return(self.heap.add(Cell::Closure { code, environment }))
                }
                _ => self.execute(code, environment)?,
            };
            let state = match state {
                State::Return(value) => self.hand_back(value)?,
                running => running,
            };
            match state {
                State::Run(next, own) => (code, environment) = (next, own),
                State::Return(value) => return Ok(Head::Value(value)),
            }
        }
    }

    /// Hands a value to the frames, until one has code to run or none is left.
    #[inline(always)]
    fn hand_back(&mut self, mut value: Pointer) -> Result<State, Stop> {
        while let Some(Frame { hole, code, pointer }) = self.frames.pop() {
            if hole == Hole::Update {
                self.heap.update(pointer, value);
            } else if let Hole::Function(arrow) = hole {
                if let Cell::Closure { code, environment } = self.heap[value]
                    && let Instruction::Lambda(own, link, body) = self.code[code]
                    && arrow == own
                {
                    return Ok(State::Run(body, self.substitute(environment, link, pointer)?));
                }
                let applied = Cell::Applied { code, function: value, argument: pointer };
                value = self.stick(applied, value)?;
            } else {
                let resume = if hole == Hole::Right { Self::operate } else { Self::destruct };
                match resume(self, code, pointer, value)? {
                    State::Return(result) => value = result,
                    running => return Ok(running),
                }
            }
        }
        Ok(State::Return(value))
    }

    /// Gives a function its one or two arguments without frames, if it has a λ for each. It returns
    /// the body to run.
    #[inline(always)]
    fn call(
        &mut self,
        [call, lambda]: [Address; 2],
        [caller, mut environment]: [Pointer; 2],
    ) -> Result<Option<(Address, Pointer)>, Stop> {
        use Instruction::{Apply, Lambda, Near};
        let (Apply(Arrow::Plain, function, last, _), Lambda(Arrow::Plain, mut link, mut body)) =
            (self.code[call], self.code[lambda])
        else {
            return Ok(None);
        };
        if let Apply(arrow, head, first, _) = self.code[function] {
            let (Arrow::Plain, Near(_), Lambda(Arrow::Plain, inner_link, inner_body), 1..) =
                (arrow, self.code[head], self.code[body], self.fuel)
            else {
                return Ok(None);
            };
            // No collection may come between the two steps, since it would move `caller`.
            self.fuel -= 1;
            let argument = self.suspend(first, caller);
            environment = self.heap.bind(environment, link, Meaning::Substituted, argument);
            (link, body) = (inner_link, inner_body);
        }
        let argument = self.suspend(last, caller);
        Ok(Some((body, self.substitute(environment, link, argument)?)))
    }

    #[inline(always)]
    fn wait(&mut self, hole: Hole, code: Address, pointer: Pointer) {
        push(&mut self.frames, Frame { hole, code, pointer });
    }

    /// Starts on an argument, unless it has its value already.
    #[inline(always)]
    pub(super) fn enter(&mut self, argument: Pointer) -> State {
        let Cell::Thunk { code, environment } = self.heap[argument] else {
            return State::Return(self.heap.value_of(argument));
        };
        self.wait(Hole::Update, code, argument);
        State::Run(code, environment)
    }

    #[inline(never)]
    fn execute(&mut self, code: Address, environment: Pointer) -> Result<State, Stop> {
        use Instruction::*;
        let value = match self.code[code] {
            // These are for `run`.
            Near(_) | Apply(..) | Lambda(..) => return Ok(State::Run(code, environment)),
            Far { length, target } => {
                return Ok(self.enter(self.heap.far(self.code, environment, length, target).1));
            }
            Defined(position) => {
                self.step(Pointer::NIL)?;
                return Ok(self.enter(self.definitions[position as usize]));
            }
            Let { link, value, body } => {
                let argument = self.suspend(value, environment);
                return Ok(State::Run(body, self.substitute(environment, link, argument)?));
            }
            Project(_, operand)
            | Case(_, operand, _)
            | Absurd(operand)
            | If(operand, ..)
            | Operate(_, operand, _)
            | Assume(operand, _)
            | Force(operand) => {
                self.wait(Hole::Operand, code, environment);
                return Ok(State::Run(operand, environment));
            }
            Hide { past, .. } => return Ok(State::Run(past, environment)),
            Pair(left, right) => {
                let left = self.suspend(left, environment);
                Cell::Pair { code, left, right: self.suspend(right, environment) }
            }
            Inject(side, payload) => {
                Cell::Inject { code, side, payload: self.suspend(payload, environment) }
            }
            Integer(value) => Cell::Integer { code, value },
            Boolean(value) => Cell::Boolean { code, value },
            Delay(_) => Cell::Closure { code, environment },
            Unit | Witness => Cell::Closure { code, environment: Pointer::NIL },
            Free => Cell::Free(code),
        };
        Ok(State::Return(self.heap.add(value)))
    }

    /// An argument. It reads back as this very code.
    #[inline(always)]
    fn suspend(&mut self, code: Address, environment: Pointer) -> Pointer {
        match self.code[code] {
            Instruction::Near(distance) => self.heap.near(environment, distance).1,
            Instruction::Apply(..) => self.heap.add(Cell::Thunk { code, environment }),
            _ => self.suspend_other(code, environment),
        }
    }

    fn suspend_other(&mut self, code: Address, environment: Pointer) -> Pointer {
        let cell = match self.code[code] {
            Instruction::Far { length, target } => {
                return self.heap.far(self.code, environment, length, target).1;
            }
            Instruction::Hide { past, .. } => return self.suspend(past, environment),
            Instruction::Lambda(..) => Cell::Closure { code, environment },
            Instruction::Integer(value) => Cell::Integer { code, value },
            Instruction::Defined(_) | Instruction::Free => {
                Cell::Thunk { code, environment: Pointer::NIL }
            }
            _ => Cell::Thunk { code, environment },
        };
        self.heap.add(cell)
    }

    /// Gives a destructor its first operand.
    fn destruct(
        &mut self,
        code: Address,
        environment: Pointer,
        operand: Pointer,
    ) -> Result<State, Stop> {
        use Instruction::*;
        let stuck = Cell::Stuck { code, environment, operand };
        let (next, environment) = match (self.code[code], self.heap[operand]) {
            (Project(side, _), Cell::Pair { left, right, .. }) => {
                let component = self.step(side.pick(left, right))?;
                return Ok(self.enter(component));
            }
            (Case(link, _, [left, right]), Cell::Inject { side, payload, .. }) => {
                let environment = self.substitute(environment, link, payload)?;
                return Ok(State::Run(side.pick(left, right), environment));
            }
            (Operate(_, _, right), Cell::Integer { .. }) => {
                self.wait(Hole::Right, code, operand);
                return Ok(State::Run(right, environment));
            }
            (Operate(_, _, right), _) => {
                let right = self.suspend(right, environment);
                return self
                    .stick(Cell::Operated { code, left: operand, right }, operand)
                    .map(State::Return);
            }
            (If(_, yes, no), Cell::Boolean { value, .. }) => {
                (if value { yes } else { no }, environment)
            }
            (destructor, Cell::Closure { code: constructor, environment: own }) => {
                match (destructor, self.code[constructor]) {
                    (Assume(_, body), Witness) => (body, environment),
                    (Force(_), Delay(body)) => (body, own),
                    _ => return self.stick(stuck, operand).map(State::Return),
                }
            }
            _ => return self.stick(stuck, operand).map(State::Return),
        };
        Ok(State::Run(next, self.step(environment)?))
    }

    fn operate(&mut self, code: Address, left: Pointer, right: Pointer) -> Result<State, Stop> {
        let (
            Instruction::Operate(operator, ..),
            Cell::Integer { value: left, .. },
            Cell::Integer { value: right, .. },
        ) = (self.code[code], self.heap[left], self.heap[right])
        else {
            return self.stick(Cell::Operated { code, left, right }, right).map(State::Return);
        };
        self.step(Pointer::NIL)?;
        Ok(State::Return(self.heap.add(match operate(operator, left, right) {
            Some(TermNode::Integer(value)) => Cell::Integer { code, value },
            Some(TermNode::Boolean(value)) => Cell::Boolean { code, value },
            _ => {
                let span = self.code.source(code).span;
                return Err(overflow(operator, left, right, span).into());
            }
        })))
    }

    /// A destructor that no rule applies to is stuck, or an error if it has met a constructor.
    #[inline(always)]
    pub(super) fn stick(&mut self, destructor: Cell, operand: Pointer) -> Result<Pointer, Stop> {
        let is_error = self.heap[operand].is_constructor();
        let destructor = self.heap.add(destructor);
        if is_error {
            return Err(Stop::Error { destructor, constructor: operand });
        }
        Ok(destructor)
    }

    /// Takes a step to an environment in which one more variable stands for `argument`.
    #[inline(always)]
    fn substitute(
        &mut self,
        environment: Pointer,
        link: Link,
        argument: Pointer,
    ) -> Result<Pointer, Stop> {
        let environment = self.heap.bind(environment, link, Meaning::Substituted, argument);
        self.step(environment)
    }

    /// Counts a step, and [makes room](Machine::make_room).
    #[inline(always)]
    fn step(&mut self, root: Pointer) -> Result<Pointer, Stop> {
        if self.fuel == 0 {
            return Err(Halt::Fuel(self.settings.bounds.fuel).into());
        }
        self.fuel -= 1;
        self.make_room(root)
    }
}
