//! Kernel F<: as textbooks give it: algorithmic subtyping, joins and minimal typing. It shares
//! nothing with fthc. Variables are de Bruijn indices.

use std::fmt;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Top,
    Base(&'static str),
    /// How many binders lie between it and its own.
    Variable(usize),
    Binary(Former, Rc<Type>, Rc<Type>),
    Forall(Rc<Type>, Rc<Type>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Former {
    Arrow,
    Product,
    Sum,
}

/// The bounds of the type variables in scope, outermost first, each under those before it.
#[derive(Clone, Default)]
pub struct Context(pub Vec<Type>);

use Type::*;

pub fn binary(former: Former, left: Type, right: Type) -> Type {
    Binary(former, left.into(), right.into())
}

pub fn forall(bound: Type, body: Type) -> Type {
    Forall(bound.into(), body.into())
}

impl Type {
    fn map(&self, depth: usize, variable: &impl Fn(usize, usize) -> Type) -> Type {
        match self {
            Variable(index) if *index >= depth => variable(*index, depth),
            Binary(former, left, right) => {
                binary(*former, left.map(depth, variable), right.map(depth, variable))
            }
            Forall(bound, body) => {
                forall(bound.map(depth, variable), body.map(depth + 1, variable))
            }
            _ => self.clone(),
        }
    }

    pub fn shifted(&self, by: usize) -> Type {
        self.map(0, &|index, _| Variable(index + by))
    }

    /// The body of a `∀`, at an argument.
    pub fn at(&self, argument: &Type) -> Type {
        self.map(0, &|index, depth| match index == depth {
            true => argument.shifted(depth),
            false => Variable(index - 1),
        })
    }

    /// How deeply `∀`s nest inside bounds.
    pub fn nesting_of_bounds(&self) -> usize {
        match self {
            Binary(_, left, right) => left.nesting_of_bounds().max(right.nesting_of_bounds()),
            Forall(bound, body) => (1 + bound.nesting_of_bounds()).max(body.nesting_of_bounds()),
            _ => 0,
        }
    }

    /// In fthc's notation, under so many binders.
    pub fn under(&self, depth: usize) -> impl fmt::Display {
        match self {
            Top => "⊤".to_string(),
            Base(name) => name.to_string(),
            Variable(index) => format!("X{}", depth - 1 - index),
            Binary(former, left, right) => {
                let symbol = ["→", "×", "+"][*former as usize];
                format!("({} {symbol} {})", left.under(depth), right.under(depth))
            }
            Forall(bound, body) => {
                format!("(∀{}. {})", binder(bound, depth), body.under(depth + 1))
            }
        }
    }
}

/// A bound of `⊤` is written at every third depth, since fthc has two ways to say it.
pub fn binder(bound: &Type, depth: usize) -> String {
    match bound {
        Top if depth % 3 != 2 => format!("X{depth}"),
        _ => format!("(X{depth} <: {})", bound.under(depth)),
    }
}

impl Context {
    pub fn with(&self, bound: &Type) -> Context {
        Context([&self.0[..], std::slice::from_ref(bound)].concat())
    }

    pub fn bound(&self, index: usize) -> Type {
        self.0[self.0.len() - 1 - index].shifted(index + 1)
    }

    /// The least supertype that is no variable.
    pub fn promoted(&self, ty: &Type) -> Type {
        match ty {
            Variable(index) => self.promoted(&self.bound(*index)),
            _ => ty.clone(),
        }
    }

    pub fn is_subtype(&self, lower: &Type, upper: &Type) -> bool {
        match (lower, upper) {
            _ if lower == upper || *upper == Top => true,
            (Variable(index), _) => self.is_subtype(&self.bound(*index), upper),
            (Binary(former, first, second), Binary(same, third, fourth)) if former == same => {
                let (from, to) =
                    if *former == Former::Arrow { (third, first) } else { (first, third) };
                self.is_subtype(from, to) && self.is_subtype(second, fourth)
            }
            (Forall(bound, body), Forall(same, other)) => {
                bound == same && self.with(bound).is_subtype(body, other)
            }
            _ => false,
        }
    }

    pub fn join(&self, left: &Type, right: &Type) -> Type {
        match (left, right) {
            _ if self.is_subtype(left, right) => right.clone(),
            _ if self.is_subtype(right, left) => left.clone(),
            (Variable(index), _) => self.join(&self.bound(*index), right),
            (_, Variable(index)) => self.join(left, &self.bound(*index)),
            (Binary(Former::Arrow, first, second), Binary(Former::Arrow, third, fourth)) => self
                .meet(first, third)
                .map_or(Top, |domain| binary(Former::Arrow, domain, self.join(second, fourth))),
            (Binary(former, first, second), Binary(same, third, fourth)) if former == same => {
                binary(*former, self.join(first, third), self.join(second, fourth))
            }
            (Forall(bound, body), Forall(same, other)) if bound == same => {
                Forall(bound.clone(), self.with(bound).join(body, other).into())
            }
            _ => Top,
        }
    }

    fn meet(&self, left: &Type, right: &Type) -> Option<Type> {
        Some(match (left, right) {
            _ if self.is_subtype(left, right) => left.clone(),
            _ if self.is_subtype(right, left) => right.clone(),
            (Binary(Former::Arrow, first, second), Binary(Former::Arrow, third, fourth)) => {
                binary(Former::Arrow, self.join(first, third), self.meet(second, fourth)?)
            }
            (Binary(former, first, second), Binary(same, third, fourth)) if former == same => {
                binary(*former, self.meet(first, third)?, self.meet(second, fourth)?)
            }
            (Forall(bound, body), Forall(same, other)) if bound == same => {
                Forall(bound.clone(), self.with(bound).meet(body, other)?.into())
            }
            _ => return None,
        })
    }
}
