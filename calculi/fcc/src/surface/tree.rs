//! The surface tree.

use super::sugar::*;
use super::{Mark, Namespace, Spanned, Symbol};
use crate::syntax::{Arrow, Constant, Name, Operator, Side};
use kit::arena::{List, Pool, push};
use kit::diagnostic::Span;
use smallvec::SmallVec;

handles! {
    /// A name at one place. A printer shares one between a binder and its uses.
    Identifier;
    /// A term, with its annotations.
    Expression;
    /// A type or a proposition. They share one grammar, and the elaborator tells them apart.
    Formula;
    /// A kind.
    KindExpression;
    /// A written proof or coercion. Each may stand for the other.
    Justification;
}

/// `x` or `(x : τ)`, or the same with a pattern for x.
#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    pub name: Identifier,
    pub ty: Option<Formula>,
    /// With one, the name is [`ANONYMOUS`].
    pub pattern: Option<Pattern>,
}

/// The binder of a type variable, at most `(a b : κ | P with τ by p)`.
#[derive(Clone, Copy, Debug)]
pub struct Binder {
    /// One name, or one for each component of a tuple.
    pub names: List<Identifier>,
    pub kind: Option<KindExpression>,
    pub constraint: Option<Constraint>,
    /// An inhabitant of the kind.
    pub with: Option<Formula>,
    /// A proof of the inhabitant's facts or, without one, that the kind is inhabited.
    pub by: Option<Justification>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum Constraint {
    /// `| P`.
    Satisfies(Formula),
    /// `▷ τ`.
    Below(Formula),
    /// `◁ τ`.
    Above(Formula),
}

/// `τ` or `τ by p`, where p proves the facts that the kind asks of τ.
#[derive(Clone, Copy, Debug)]
pub struct Argument {
    pub ty: Formula,
    pub by: Option<Justification>,
}

/// What takes one argument as a function does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Project(Side),
    Inject(Side),
    Absurd,
}

#[derive(Clone, Copy, Debug)]
pub enum ExpressionForm {
    Variable(Identifier),
    Lambda(Arrow, List<Parameter>, Expression),
    Apply(Arrow, Expression, Expression),
    Let(Parameter, Expression, Expression),
    Pair(Expression, Expression),
    /// Without an argument, it stands for its η-expansion.
    Primitive(Primitive, Option<Expression>),
    Unit,
    Case(Expression, [(Identifier, Expression); 2]),
    Integer(i64),
    Boolean(bool),
    If(Expression, Expression, Expression),
    Operate(Operator, Expression, Expression),
    Witness(Option<Justification>),
    Assume(Expression, Identifier, Expression),
    Hide(List<Identifier>, Expression),
    /// With no binder, or one.
    Delay(List<Binder>, Expression),
    Force(Expression, Option<Argument>),
    /// `Λα. a`.
    Generalize(List<Binder>, Expression),
    /// `a [τ]`.
    Instantiate(Expression, Argument),
    /// `(a : τ)` or `(a : τ by G)`.
    Annotate(Expression, Formula, Option<Justification>),
    /// Of three components or more.
    Tuple(List<Expression>),
    /// Any `case` but that of one `inl x` and one `inr y`.
    Match(Expression, List<Arm>),
    /// A `let` with `rec` or with parameters.
    LetClauses(Clauses, Expression),
    /// Only a printer makes this.
    Marked(Mark, Expression),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    Forall,
    Exists,
    Pi,
    Mu,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    And,
    Coerces,
    CoercedFrom,
    Equivalent,
    Function(Arrow),
    Sum,
    Product,
}

#[derive(Clone, Copy, Debug)]
pub enum FormulaForm {
    /// `⊤` is also a proposition.
    Constant(Constant),
    /// `True`.
    Truth,
    /// A variable, or an abbreviation and its arguments.
    Name(Identifier, List<Formula>),
    Binary(Connective, Formula, Formula),
    Quantified(Quantifier, List<Binder>, Formula),
    /// `∃κ`.
    Inhabited(KindExpression),
    Witness(Formula),
    Pair(Formula, Formula),
    Project(Side, Formula),
    /// `(Σ ⊢ τ)`, on the left of `▷`.
    Typing(List<Binder>, Formula),
}

#[derive(Clone, Copy, Debug)]
pub enum KindForm {
    Star,
    One,
    Product(KindExpression, KindExpression),
    /// `{α : κ | P}`, as a list of one binder.
    Refine(List<Binder>),
    /// `⟨P⟩`.
    Holds(Formula),
}

#[derive(Clone, Copy, Debug)]
pub enum JustificationForm {
    /// Left to the search.
    Auto,
    /// `(p : P)`.
    Annotate(Justification, Formula),
    /// PropVar, PropLemma or PropCoind.
    Name(Identifier),
    /// PropRes.
    Facts(Identifier),
    True,
    Pair(Justification, Justification),
    Project(Side, Justification),
    /// PropGen.
    Forall(List<Binder>, Justification),
    /// PropInst.
    Specialize(Justification, Argument),
    /// PropExi.
    Exists(Argument),
    Str(List<Binder>, Justification),
    Fix(Identifier, Justification),

    Refl,
    Trans(Justification, Justification),
    Weak(Justification),
    Drop(List<Binder>),
    Prop(List<Binder>, Justification),
    Gen(List<Binder>),
    Inst(List<Argument>),
    /// With the new domain.
    Arrow(Option<Formula>, Justification, Justification),
    Prod(Justification, Justification),
    Sum(Justification, Justification),
    /// With the target.
    Fold(Option<Formula>),
    Unfold,
    Top,
    /// With the target.
    Bot(Option<Formula>),
    Wit(Identifier, Justification),
    /// The target's binder followed by Σ, the source's argument, and the bodies' coercion.
    Pi(List<Binder>, Argument, Justification),
}

#[derive(Clone, Copy, Debug)]
pub enum Item {
    Abbreviation(Identifier, List<Binder>, Formula),
    Abstract(Binder),
    Assume(Identifier, Option<Formula>),
    Lemma(Identifier, Formula, Option<Justification>),
    Define(Identifier, Option<Formula>, Expression),
    /// A `def` with `rec` or with parameters.
    Clauses(Clauses),
    /// Any `type` with parameters or a body, but a lone `type T ā = τ`.
    Families(List<TypeClause>),
    /// With the path in its quotes. Whoever reads the sources has put that file before this one.
    Import(Identifier),
    Term(Expression, Option<Formula>),
    /// A declaration that did not parse. Its name is kept, to spare those that use it.
    Broken(Namespace, Identifier),
}

pub(super) const FORGOTTEN_DOT: &str =
    "is a `.` missing? Without one only the first name is bound, and the body starts after it";

/// The arena that holds surface syntax.
#[derive(Clone, Debug, Default)]
pub struct Tree {
    pub identifiers: Vec<Spanned<Name>>,
    pub expressions: Vec<Spanned<ExpressionForm>>,
    pub formulas: Vec<Spanned<FormulaForm>>,
    pub kinds: Vec<Spanned<KindForm>>,
    pub justifications: Vec<Spanned<JustificationForm>>,
    pub patterns: Vec<Spanned<PatternForm>>,
    pub identifier_lists: Pool<Identifier>,
    pub expression_lists: Pool<Expression>,
    pub pattern_lists: Pool<Pattern>,
    pub arms: Pool<Arm>,
    pub clauses: Pool<Clause>,
    pub type_clauses: Pool<TypeClause>,
    pub alternatives: Pool<Alternative>,
    pub formula_lists: Pool<Formula>,
    pub parameters: Pool<Parameter>,
    pub binders: Pool<Binder>,
    pub arguments: Pool<Argument>,
    /// The names and groups that follow each binder with no dot, in the order of the source.
    /// They are binders too if the dot was forgotten.
    pub undotted: Vec<Span>,
    /// The reserved words that some binder takes as its name.
    pub shadowed: Vec<Symbol>,
}

indexed!(Tree {
    Identifier => identifiers: Spanned<Name>,
    Expression => expressions: Spanned<ExpressionForm>,
    Formula => formulas: Spanned<FormulaForm>,
    KindExpression => kinds: Spanned<KindForm>,
    Justification => justifications: Spanned<JustificationForm>,
    Pattern => patterns: Spanned<PatternForm>,
});

impl Tree {
    pub fn identifier(&mut self, form: Name, span: Span) -> Identifier {
        Identifier(push(&mut self.identifiers, Spanned { form, span }))
    }

    pub fn expression(&mut self, form: ExpressionForm, span: Span) -> Expression {
        Expression(push(&mut self.expressions, Spanned { form, span }))
    }

    pub fn formula(&mut self, form: FormulaForm, span: Span) -> Formula {
        Formula(push(&mut self.formulas, Spanned { form, span }))
    }

    pub fn kind(&mut self, form: KindForm, span: Span) -> KindExpression {
        KindExpression(push(&mut self.kinds, Spanned { form, span }))
    }

    pub fn justification(&mut self, form: JustificationForm, span: Span) -> Justification {
        Justification(push(&mut self.justifications, Spanned { form, span }))
    }

    pub fn pattern(&mut self, form: PatternForm, span: Span) -> Pattern {
        Pattern(push(&mut self.patterns, Spanned { form, span }))
    }

    /// Empties the arena of all that a printer makes, and keeps its memory.
    pub fn clear(&mut self) {
        self.identifiers.clear();
        self.expressions.clear();
        self.formulas.clear();
        self.kinds.clear();
        self.justifications.clear();
        self.identifier_lists.items.clear();
        self.formula_lists.items.clear();
        self.parameters.items.clear();
        self.binders.items.clear();
        self.arguments.items.clear();
        self.type_clauses.items.clear();
    }

    /// A note on a name that a dot further on would have made a binder.
    pub fn forgotten_dot(&self, name: Span) -> Option<&'static str> {
        let run =
            self.undotted[..self.undotted.partition_point(|it| it.start <= name.start)].last();
        run.filter(|run| name.end <= run.end).and(Some(FORGOTTEN_DOT))
    }
}

impl Parameter {
    pub fn named(name: Identifier, ty: Option<Formula>) -> Parameter {
        Parameter { name, ty, pattern: None }
    }
}

impl Binder {
    /// A binder that is only its names.
    pub fn plain(names: List<Identifier>, span: Span) -> Binder {
        Binder { names, kind: None, constraint: None, with: None, by: None, span }
    }

    /// Whether it is one name and nothing else, and so needs no parentheses.
    pub fn is_plain(&self) -> bool {
        self.names.len() == 1
            && self.kind.is_none()
            && self.constraint.is_none()
            && self.with.is_none()
            && self.by.is_none()
    }
}

impl ExpressionForm {
    /// The subterms, from left to right.
    pub fn children(self, tree: &Tree) -> SmallVec<[Expression; 3]> {
        use ExpressionForm::*;
        let children = match self {
            Tuple(components) => return tree.expression_lists[components].into(),
            Match(scrutinee, arms) => {
                let bodies = tree.arms[arms].iter().map(|arm| arm.body);
                return [scrutinee].into_iter().chain(bodies).collect();
            }
            LetClauses(clauses, body) => {
                return tree.clauses[clauses.list].iter().map(|it| it.body).chain([body]).collect();
            }
            Variable(_) | Unit | Integer(_) | Boolean(_) | Witness(_) => [None; 3],
            Primitive(_, argument) => [argument, None, None],
            Marked(_, only) => [Some(only), None, None],
            Lambda(.., only) | Hide(_, only) | Delay(_, only) | Generalize(_, only) => {
                [Some(only), None, None]
            }
            Force(only, _) | Instantiate(only, _) | Annotate(only, ..) => [Some(only), None, None],
            Apply(_, left, right) | Let(_, left, right) | Operate(_, left, right) => {
                [Some(left), Some(right), None]
            }
            Pair(left, right) | Assume(left, _, right) => [Some(left), Some(right), None],
            Case(first, [(_, second), (_, third)]) | If(first, second, third) => {
                [Some(first), Some(second), Some(third)]
            }
        };
        children.into_iter().flatten().collect()
    }
}
