//! The one table of precedences, for the parser and the printer.

use super::{Connective, Primitive, Quantifier, Symbol};
use crate::syntax::{Arrow, Operator};

/// How tightly a term binds, loosest first. Every operator associates to the left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum TermLevel {
    Binder,
    Comparison,
    Sum,
    Product,
    Application,
    Atom,
}

/// How tightly a type or a proposition binds, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum FormulaLevel {
    Binder,
    Conjunction,
    Coercion,
    Arrow,
    Sum,
    Product,
    Application,
    Atom,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Right,
    Neither,
}

impl TermLevel {
    pub fn of(operator: Operator) -> TermLevel {
        match operator {
            Operator::Equal | Operator::Less => TermLevel::Comparison,
            Operator::Add | Operator::Subtract => TermLevel::Sum,
            Operator::Multiply => TermLevel::Product,
        }
    }

    pub fn tighter(self) -> TermLevel {
        match self {
            TermLevel::Binder => TermLevel::Comparison,
            TermLevel::Comparison => TermLevel::Sum,
            TermLevel::Sum => TermLevel::Product,
            TermLevel::Product => TermLevel::Application,
            TermLevel::Application | TermLevel::Atom => TermLevel::Atom,
        }
    }
}

impl FormulaLevel {
    pub fn tighter(self) -> FormulaLevel {
        match self {
            FormulaLevel::Binder => FormulaLevel::Conjunction,
            FormulaLevel::Conjunction => FormulaLevel::Coercion,
            FormulaLevel::Coercion => FormulaLevel::Arrow,
            FormulaLevel::Arrow => FormulaLevel::Sum,
            FormulaLevel::Sum => FormulaLevel::Product,
            FormulaLevel::Product => FormulaLevel::Application,
            FormulaLevel::Application | FormulaLevel::Atom => FormulaLevel::Atom,
        }
    }
}

impl Connective {
    pub fn level(self) -> FormulaLevel {
        match self {
            Connective::And => FormulaLevel::Conjunction,
            Connective::Coerces | Connective::CoercedFrom | Connective::Equivalent => {
                FormulaLevel::Coercion
            }
            Connective::Function(_) => FormulaLevel::Arrow,
            Connective::Sum => FormulaLevel::Sum,
            Connective::Product => FormulaLevel::Product,
        }
    }

    pub fn associativity(self) -> Associativity {
        match self.level() {
            FormulaLevel::Coercion => Associativity::Neither,
            _ => Associativity::Right,
        }
    }

    pub fn symbol(self) -> Symbol {
        match self {
            Connective::And => Symbol::And,
            Connective::Coerces => Symbol::Coerces,
            Connective::CoercedFrom => Symbol::CoercedFrom,
            Connective::Equivalent => Symbol::Equivalent,
            Connective::Function(Arrow::Plain) => Symbol::Arrow,
            Connective::Function(Arrow::Flat) => Symbol::ArrowFlat,
            Connective::Sum => Symbol::Plus,
            Connective::Product => Symbol::Times,
        }
    }

    /// The connective that a token spells between two formulas.
    pub fn spelled(symbol: Symbol) -> Option<Connective> {
        Some(match symbol {
            Symbol::And => Connective::And,
            Symbol::Coerces => Connective::Coerces,
            Symbol::CoercedFrom => Connective::CoercedFrom,
            Symbol::Equivalent | Symbol::EqualTo => Connective::Equivalent,
            Symbol::Arrow => Connective::Function(Arrow::Plain),
            Symbol::ArrowFlat => Connective::Function(Arrow::Flat),
            Symbol::Plus => Connective::Sum,
            Symbol::Times | Symbol::Multiply => Connective::Product,
            _ => return None,
        })
    }
}

impl Quantifier {
    pub fn symbol(self) -> Symbol {
        match self {
            Quantifier::Forall => Symbol::Forall,
            Quantifier::Exists => Symbol::Exists,
            Quantifier::Pi => Symbol::Pi,
            Quantifier::Mu => Symbol::Mu,
        }
    }
}

impl Primitive {
    pub fn symbol(self) -> Symbol {
        match self {
            Primitive::Project(side) => side.pick(Symbol::First, Symbol::Second),
            Primitive::Inject(side) => side.pick(Symbol::Inl, Symbol::Inr),
            Primitive::Absurd => Symbol::Absurd,
        }
    }
}
