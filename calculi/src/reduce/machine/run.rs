//! Reduction at the head, until there is a constructor or the term is stuck.
//!
//! The machine runs only where the guard is empty. Any `hide` that it meets there belongs to a δ
//! that has been contracted, so it passes over it.

use super::code::Link;
use super::heap::Meaning;
use super::*;
use crate::reduce::rules::operate;

/// A context that waits for a value.
#[derive(Clone, Copy)]
pub enum Frame {
    /// `□ a`, or `□ ♭ a`.
    Argument { arrow: Arrow, code: Address, argument: Pointer },
    /// `n + □`, and so for the other operators.
    Right { code: Address, left: Pointer },
    /// The first operand of any other destructor.
    Operand { code: Address, environment: Pointer },
    /// The value is that of this thunk.
    Update(Pointer),
}

impl Frame {
    pub fn pointer(&mut self) -> &mut Pointer {
        match self {
            Frame::Argument { argument: pointer, .. }
            | Frame::Right { left: pointer, .. }
            | Frame::Operand { environment: pointer, .. }
            | Frame::Update(pointer) => pointer,
        }
    }
}

/// What the machine does next.
#[derive(Clone, Copy)]
pub enum State {
    /// It runs code in an environment.
    Run(Address, Pointer),
    /// It hands a value to the last frame.
    Return(Pointer),
}

impl Machine<'_> {
    /// The value that a state leads to. It may collect.
    #[inline(always)]
    pub(super) fn run(&mut self, mut state: State) -> Result<Pointer, Stop> {
        loop {
            while let State::Run(code, environment) = state {
                state = self.execute(code, environment)?;
            }
            while let State::Return(value) = state {
                let Some(frame) = self.frames.pop() else { return Ok(value) };
                state = self.resume(frame, value)?;
            }
        }
    }

    /// Starts on an argument, unless it has its value already.
    #[inline(always)]
    pub(super) fn enter(&mut self, argument: Pointer) -> State {
        match self.heap[argument] {
            Cell::Thunk { code, environment } => {
                self.frames.push(Frame::Update(argument));
                State::Run(code, environment)
            }
            Cell::Evaluated { value, .. } => State::Return(value),
            _ => State::Return(argument),
        }
    }

    #[inline(always)]
    fn execute(&mut self, code: Address, environment: Pointer) -> Result<State, Stop> {
        use Instruction::*;
        let value = match self.code[code] {
            Near(distance) => return Ok(self.enter(self.heap.near(environment, distance).1)),
            Far { length, target } => {
                return Ok(self.enter(self.heap.far(self.code, environment, length, target).1));
            }
            Defined(position) => {
                self.step(Pointer::NIL)?;
                return Ok(self.enter(self.definitions[position as usize]));
            }
            Apply(arrow, function, argument) => {
                let argument = self.suspend(argument, environment);
                self.frames.push(Frame::Argument { arrow, code, argument });
                return Ok(State::Run(function, environment));
            }
            Lambda(own, link, body) => match self.frames.last() {
                Some(&Frame::Argument { arrow, argument, .. }) if arrow == own => {
                    self.frames.pop();
                    return self.substitute(body, environment, link, argument);
                }
                _ => Cell::Closure { code, environment },
            },
            Let { link, value, body } => {
                let argument = self.suspend(value, environment);
                return self.substitute(body, environment, link, argument);
            }
            Project(_, operand)
            | Case(_, operand, _)
            | Absurd(operand)
            | If(operand, ..)
            | Operate(_, operand, _)
            | Assume(operand, _)
            | Force(operand) => {
                self.frames.push(Frame::Operand { code, environment });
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

    #[inline(always)]
    fn resume(&mut self, frame: Frame, value: Pointer) -> Result<State, Stop> {
        match frame {
            Frame::Update(thunk) => {
                self.heap.update(thunk, value);
                Ok(State::Return(value))
            }
            Frame::Argument { arrow, code, argument } => {
                if let Cell::Closure { code, environment } = self.heap[value]
                    && let Instruction::Lambda(own, link, body) = self.code[code]
                    && own == arrow
                {
                    return self.substitute(body, environment, link, argument);
                }
                self.stick(Cell::Applied { code, function: value, argument }, value)
            }
            Frame::Operand { code, environment } => self.destruct(code, environment, value),
            Frame::Right { code, left } => self.operate(code, left, value),
        }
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
                return self.substitute(side.pick(left, right), environment, link, payload);
            }
            (Operate(_, _, right), Cell::Integer { .. }) => {
                self.frames.push(Frame::Right { code, left: operand });
                return Ok(State::Run(right, environment));
            }
            (Operate(_, _, right), _) => {
                let right = self.suspend(right, environment);
                return self.stick(Cell::Operated { code, left: operand, right }, operand);
            }
            (If(_, yes, no), Cell::Boolean { value, .. }) => {
                (if value { yes } else { no }, environment)
            }
            (destructor, Cell::Closure { code: constructor, environment: own }) => {
                match (destructor, self.code[constructor]) {
                    (Assume(_, body), Witness) => (body, environment),
                    (Force(_), Delay(body)) => (body, own),
                    _ => return self.stick(stuck, operand),
                }
            }
            _ => return self.stick(stuck, operand),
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
            return self.stick(Cell::Operated { code, left, right }, right);
        };
        self.step(Pointer::NIL)?;
        Ok(State::Return(self.heap.add(match operate(operator, left, right) {
            Some(TermNode::Integer(value)) => Cell::Integer { code, value },
            Some(TermNode::Boolean(value)) => Cell::Boolean { code, value },
            _ => {
                let span = self.code.source(code).span;
                return Err(Halt::Overflow { operator, left, right, span }.into());
            }
        })))
    }

    /// A destructor that no rule applies to is stuck, or an error if it has met a constructor.
    #[inline(always)]
    pub(super) fn stick(&mut self, destructor: Cell, operand: Pointer) -> Result<State, Stop> {
        let destructor = self.heap.add(destructor);
        if self.heap[operand].is_constructor() {
            return Err(Stop::Error { destructor, constructor: operand });
        }
        Ok(State::Return(destructor))
    }

    /// Goes on with a body, whose variable now stands for `argument`.
    #[inline(always)]
    fn substitute(
        &mut self,
        body: Address,
        environment: Pointer,
        link: Link,
        argument: Pointer,
    ) -> Result<State, Stop> {
        let environment = self.heap.bind(environment, link, Meaning::Substituted, argument);
        Ok(State::Run(body, self.step(environment)?))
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
