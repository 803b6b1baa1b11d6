//! One declaration as a flat table of nodes, with no places and no choices of spelling.
//!
//! It is what `--format=json` prints, so its names are promised to users (see `docs/json.md`). It
//! is also what the formatter must leave equal.

mod build;
mod sugar;

use serde::Serialize;

#[derive(Debug, PartialEq, Serialize)]
pub struct NodeTable<'a> {
    #[serde(flatten)]
    pub declaration: Declaration<'a>,
    /// Each comes after its children.
    pub nodes: Vec<Node<'a>>,
}

/// A position in [`NodeTable::nodes`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Id(u32);

/// An operator, a quantifier or the word of a rule, as ASCII source spells it.
type Spelling = &'static str;

#[derive(Debug, PartialEq, Serialize)]
#[serde(tag = "form", rename_all = "kebab-case")]
pub enum Declaration<'a> {
    Abbreviation { name: &'a str, binders: Vec<Id>, body: Id },
    AbstractType { name: &'a str, binder: Id },
    Assume { name: &'a str, r#type: Option<Id> },
    Lemma { name: &'a str, proposition: Id, by: Option<Id> },
    Def { name: &'a str, r#type: Option<Id>, term: Id },
    Term { r#type: Option<Id>, term: Id },
    Families { name: &'a str, members: Vec<Member<'a>> },
    Defs { recursive: bool, clauses: Vec<Clause<'a>> },
    Import { path: &'a str },
    Broken { name: &'a str },
}

#[derive(Debug, PartialEq, Serialize)]
#[serde(tag = "form", rename_all = "kebab-case")]
pub enum Node<'a> {
    Variable { name: &'a str },
    Lambda { flat: bool, parameters: Vec<Parameter<'a>>, body: Id },
    Apply { flat: bool, function: Id, argument: Id },
    Let { name: &'a str, r#type: Option<Id>, value: Id, body: Id },
    Pair { left: Id, right: Id },
    Primitive { operator: Spelling, argument: Option<Id> },
    Unit,
    Case { scrutinee: Id, inl: Branch<'a>, inr: Branch<'a> },
    Integer { value: i64 },
    Boolean { value: bool },
    If { condition: Id, then: Id, r#else: Id },
    Operation { operator: Spelling, left: Id, right: Id },
    Witness { by: Option<Id> },
    Delta { witness: Id, hypothesis: &'a str, body: Id },
    Hide { hypotheses: Vec<&'a str>, body: Id },
    Delay { binder: Option<Id>, body: Id },
    Force { term: Id, argument: Option<Argument> },
    Generalize { binders: Vec<Id>, body: Id },
    Instantiate { term: Id, argument: Argument },
    Annotate { term: Id, r#type: Id, by: Option<Id> },

    // Sugar, which only the formatter sees. A pattern is made of the nodes of terms.
    Tuple { components: Vec<Id> },
    Match { scrutinee: Id, arms: Vec<[Id; 2]> },
    LetPattern { pattern: Id, r#type: Option<Id>, value: Id, body: Id },
    LetClauses { recursive: bool, clauses: Vec<Clause<'a>>, body: Id },
    Constructor { name: &'a str, arguments: Vec<Id>, with: Option<&'a str> },

    Constant { name: Spelling },
    TypeName { name: &'a str, arguments: Vec<Id> },
    Connective { operator: Spelling, left: Id, right: Id },
    Quantifier { operator: Spelling, binders: Vec<Id>, body: Id },
    Inhabited { kind: Id },
    WitnessType { proposition: Id },
    TypePair { left: Id, right: Id },
    TypeProjection { operator: Spelling, argument: Id },
    Typing { binders: Vec<Id>, body: Id },

    Star,
    One,
    KindProduct { left: Id, right: Id },
    Refinement { binder: Option<Id> },
    Binder(Box<Binder<'a>>),
    Proof(Box<Proof<'a>>),
}

#[derive(Debug, PartialEq, Serialize)]
pub struct Parameter<'a> {
    name: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pattern: Option<Id>,
    r#type: Option<Id>,
}

#[derive(Debug, PartialEq, Serialize)]
pub struct Clause<'a> {
    name: &'a str,
    parameters: Vec<Parameter<'a>>,
    r#type: Option<Id>,
    term: Id,
}

/// One family of a group. An abstract one has no body.
#[derive(Debug, PartialEq, Serialize)]
pub struct Member<'a> {
    name: &'a str,
    binders: Vec<Id>,
    body: Option<Id>,
    /// Sugar: `=` in place of `≅`, and the constructors that may follow it.
    #[serde(skip_serializing_if = "Option::is_none")]
    equals: Option<Vec<(&'a str, Id)>>,
}

#[derive(Debug, PartialEq, Serialize)]
pub struct Branch<'a> {
    name: &'a str,
    body: Id,
}

#[derive(Debug, PartialEq, Serialize)]
pub struct Argument {
    r#type: Id,
    by: Option<Id>,
}

#[derive(Debug, Default, PartialEq, Serialize)]
pub struct Binder<'a> {
    names: Vec<&'a str>,
    kind: Option<Id>,
    constraint: Option<Constraint>,
    with: Option<Id>,
    by: Option<Id>,
}

#[derive(Debug, PartialEq, Serialize)]
pub struct Constraint {
    operator: Spelling,
    right: Id,
}

/// A proof or a coercion. Every rule has the same fields, and leaves empty those it has no use for.
#[derive(Debug, Default, PartialEq, Serialize)]
pub struct Proof<'a> {
    rule: Spelling,
    name: Option<&'a str>,
    binders: Vec<Id>,
    arguments: Vec<Argument>,
    premises: Vec<Id>,
}
