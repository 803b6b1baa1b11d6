//! The parts of the surface tree that the elaborator removes: patterns, clauses and datatypes.

use super::{Binder, Expression, Formula, Identifier, Parameter};
use crate::syntax::Side;
use kit::arena::List;

handles! {
    /// What a `case`, a `let` or a λ takes a value apart with.
    Pattern;
}

#[derive(Clone, Copy, Debug)]
pub enum PatternForm {
    /// A variable, `_`, or a constructor with its arguments and the name that follows `with`.
    Name(Identifier, List<Pattern>, Option<Identifier>),
    Inject(Side, Pattern),
    /// With no components it is `()`.
    Tuple(List<Pattern>),
    Integer(i64),
    Boolean(bool),
    Annotate(Pattern, Formula),
}

/// `p → a`.
#[derive(Clone, Copy, Debug)]
pub struct Arm {
    pub pattern: Pattern,
    pub body: Expression,
}

/// `f x y : τ = a`, where τ is the type of `a`.
#[derive(Clone, Copy, Debug)]
pub struct Clause {
    pub name: Identifier,
    pub parameters: List<Parameter>,
    pub ty: Option<Formula>,
    pub body: Expression,
}

/// What follows `def` or `let`. Only recursive definitions come several at a time.
#[derive(Clone, Copy, Debug)]
pub struct Clauses {
    pub is_recursive: bool,
    pub list: List<Clause>,
}

/// One family of a group.
#[derive(Clone, Copy, Debug)]
pub struct TypeClause {
    pub name: Identifier,
    pub parameters: List<Binder>,
    pub body: TypeBody,
}

#[derive(Clone, Copy, Debug)]
pub enum TypeBody {
    Abstract,
    /// `= τ`.
    Equal(Formula),
    /// `≅ τ`.
    Isomorphic(Formula),
    Constructors(List<Alternative>),
}

/// `| C : τ`.
#[derive(Clone, Copy, Debug)]
pub struct Alternative {
    pub name: Identifier,
    pub ty: Formula,
}

impl PatternForm {
    pub fn alone(name: Identifier) -> PatternForm {
        PatternForm::Name(name, List::EMPTY, None)
    }

    /// The name, if there is nothing else to it.
    pub fn as_name(self) -> Option<Identifier> {
        match self {
            PatternForm::Name(name, arguments, None) if arguments.is_empty() => Some(name),
            _ => None,
        }
    }
}

/// What stands for the value that a parameter's pattern takes apart. No source can spell it.
pub const ANONYMOUS: &str = "(p)";
