//! What is a redex, and what is an error: both are a destructor that meets a constructor.

use super::*;

/// A rule of reduction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Reduction {
    /// `(λx. a) b ↪ a[b/x]`, also when it is written as a `let`.
    App,
    /// `(λ♭x. a) ♭ b ↪ a[b/x]`.
    AppFlat,
    /// `πᵢ (a₁, a₂) ↪ aᵢ`.
    Proj,
    Case,
    If,
    /// Arithmetic and comparison.
    Arith,
    /// `δ(⋄, φ. b) ↪ b`, without its `hide φ in`.
    Assume,
    /// `(∂ a) ♦ ↪ a`.
    Force,
    /// A defined name unfolds to its body.
    Def,
}

/// A subterm that a rule applies to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Redex {
    pub rule: Reduction,
    pub position: Term,
}

impl Reduction {
    pub const ALL: [Reduction; 9] = {
        use Reduction::*;
        [App, AppFlat, Proj, Case, If, Arith, Assume, Force, Def]
    };

    /// Spelled as the names of the typing rules are.
    pub fn name_in_figures(self) -> &'static str {
        if self == Reduction::AppFlat { "RedApp♭" } else { self.name() }
    }

    /// The name in traces. It is ASCII.
    pub fn name(self) -> &'static str {
        match self {
            Reduction::App => "RedApp",
            Reduction::AppFlat => "RedAppFlat",
            Reduction::Proj => "RedProj",
            Reduction::Case => "RedCase",
            Reduction::If => "RedIf",
            Reduction::Arith => "RedArith",
            Reduction::Assume => "RedAssume",
            Reduction::Force => "RedForce",
            Reduction::Def => "RedDef",
        }
    }
}

/// The kind of value that a constructor makes, or that a destructor needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Function(Arrow),
    Pair,
    Unit,
    Sum,
    /// No constructor has it.
    Void,
    Integer,
    Boolean,
    Witness,
    Delayed,
}

impl Shape {
    /// What a constructor makes.
    pub fn made_by(node: TermNode) -> Option<Shape> {
        Some(match node {
            TermNode::Lambda(arrow, ..) => Shape::Function(arrow),
            TermNode::Pair(..) => Shape::Pair,
            TermNode::Unit => Shape::Unit,
            TermNode::Inject(..) => Shape::Sum,
            TermNode::Integer(_) => Shape::Integer,
            TermNode::Boolean(_) => Shape::Boolean,
            TermNode::Witness(_) => Shape::Witness,
            TermNode::Delay(..) => Shape::Delayed,
            _ => return None,
        })
    }

    /// What a destructor needs, and its first operand. Only an operator needs it of another too.
    pub fn needed_by(node: TermNode) -> Option<(Shape, Term)> {
        Some(match node {
            TermNode::Apply(arrow, function, _) => (Shape::Function(arrow), function),
            TermNode::Project(_, pair) => (Shape::Pair, pair),
            TermNode::Case(scrutinee, _) => (Shape::Sum, scrutinee),
            TermNode::Absurd(void) => (Shape::Void, void),
            TermNode::If(condition, ..) => (Shape::Boolean, condition),
            TermNode::Operate(_, left, _) => (Shape::Integer, left),
            TermNode::Assume(witness, ..) => (Shape::Witness, witness),
            TermNode::Force(delayed, _) => (Shape::Delayed, delayed),
            _ => return None,
        })
    }
}

/// The rule that applies at the root of a term, whatever its guard.
///
/// It looks through `hide`, which can only stand between a destructor and its constructor where
/// the destructor is blocked.
pub(super) fn rule_at(
    nodes: &Derivations,
    term: Term,
    is_defined: impl Fn(Variable) -> bool,
) -> Option<Reduction> {
    use TermNode::*;
    let made = |mut operand: Term| {
        while let Hide(_, hidden) = nodes[operand].node {
            operand = hidden;
        }
        Shape::made_by(nodes[operand].node)
    };
    let node = nodes[term].node;
    let rule = match node {
        Variable(name) => return is_defined(name).then_some(Reduction::Def),
        Let(..) => return Some(Reduction::App),
        Apply(Arrow::Plain, ..) => Reduction::App,
        Apply(Arrow::Flat, ..) => Reduction::AppFlat,
        Project(..) => Reduction::Proj,
        Case(..) => Reduction::Case,
        If(..) => Reduction::If,
        Operate(_, _, right) if made(right) == Some(Shape::Integer) => Reduction::Arith,
        Assume(..) => Reduction::Assume,
        Force(..) => Reduction::Force,
        _ => return None,
    };
    let (needed, operand) = Shape::needed_by(node)?;
    (made(operand) == Some(needed)).then_some(rule)
}

/// The value of an operation, unless it does not fit in an Int.
pub fn operate(operator: Operator, left: i64, right: i64) -> Option<TermNode> {
    match operator {
        Operator::Add => left.checked_add(right).map(TermNode::Integer),
        Operator::Subtract => left.checked_sub(right).map(TermNode::Integer),
        Operator::Multiply => left.checked_mul(right).map(TermNode::Integer),
        Operator::Equal => Some(TermNode::Boolean(left == right)),
        Operator::Less => Some(TermNode::Boolean(left < right)),
    }
}
