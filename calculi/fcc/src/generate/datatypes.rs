//! Random programs with datatypes, patterns and recursion. These are sugar, which only a text has,
//! so this writes one, and the elaborator makes the derivation.
//!
//! Each datatype `D` has one index, and an evaluator `get : ∀a. D a → a`. So a field of type `D σ`
//! gives a `σ`, and every branch can make what it owes.

use crate::syntax::{Feature, Stage};
use kit::choices::Choices;
use std::fmt;

/// The text of a well-typed program, whose `main` is made of Int, Bool and pairs.
pub fn with_datatypes(stage: Stage, choices: &mut Choices, size: u32) -> String {
    let mut writer = Writer { stage, choices, datatypes: Vec::new(), known: Vec::new(), names: 0 };
    let mut text = String::new();
    for _ in 0..1 + writer.below(1 + size as usize / 20).min(1) {
        text += &writer.datatype();
    }
    let (data, index) = (writer.datatypes.len() - 1, writer.closed(1));
    let value = writer.term(&Shape::Data(data, index.clone().into()), 1 + size / 12);
    let (extra, result) = writer.family(format!("get{data} {value}"), &index);
    format!("{text}{extra}def main : {index} = {result}\n")
}

/// A type.
#[derive(Clone, PartialEq)]
enum Shape {
    Int,
    Bool,
    Variable(char),
    Pair(Box<Shape>, Box<Shape>),
    Data(usize, Box<Shape>),
}

#[derive(Clone)]
enum Field {
    Plain(Shape),
    /// Two arguments, `s → (s → Int)`, for an existential `s`.
    Packed,
    /// Two arguments, `s → [s ▷ Int]`.
    Witnessed,
}

#[derive(Clone)]
struct Constructor {
    name: String,
    fields: Vec<Field>,
    index: Shape,
}

struct Writer<'a> {
    stage: Stage,
    choices: &'a mut Choices,
    /// The first constructor of each is `a → D a`, so every instance has a value.
    datatypes: Vec<Vec<Constructor>>,
    /// The terms that the current branch has at hand.
    known: Vec<(String, Shape)>,
    names: u32,
}

impl Writer<'_> {
    fn below(&mut self, bound: usize) -> usize {
        self.choices.below(bound)
    }

    fn name(&mut self) -> String {
        self.names += 1;
        format!("x{}", self.names)
    }

    fn closed(&mut self, depth: u32) -> Shape {
        match self.below(if depth > 0 { 3 } else { 2 }) {
            0 => Shape::Int,
            1 => Shape::Bool,
            _ => Shape::Pair(self.closed(depth - 1).into(), self.closed(depth - 1).into()),
        }
    }

    /// A declaration, with its evaluator.
    fn datatype(&mut self) -> String {
        let (data, any) = (self.datatypes.len(), Shape::Variable('a'));
        let fields = vec![Field::Plain(any.clone())];
        let mut constructors = vec![Constructor { name: format!("C{data}0"), fields, index: any }];
        for rank in 1..2 + self.below(3) {
            constructors.push(self.constructor(data, rank));
        }
        self.datatypes.push(constructors.clone());
        let signatures: String = constructors.iter().map(|it| it.signature(data)).collect();
        let arms: Vec<_> = constructors.iter().flat_map(|it| self.arms(it)).collect();
        let arms = arms.join("\n    | ");
        format!(
            "type D{data} a ={signatures}\ndef rec get{data} : ∀a. D{data} a → a =\n  λd. case d of\n    {{ {arms} }}\n"
        )
    }

    fn constructor(&mut self, data: usize, rank: usize) -> Constructor {
        let [a, b, c] = ['a', 'b', 'c'].map(Shape::Variable);
        let (index, mut owed) = match self.below(3) {
            0 => (self.closed(0), Vec::new()),
            1 => (a.clone(), vec![a]),
            _ => (Shape::Pair(b.clone().into(), c.clone().into()), vec![b, c]),
        };
        owed.extend((0..self.below(2)).map(|_| self.closed(1)).collect::<Vec<_>>());
        let mut fields = Vec::new();
        for shape in owed {
            fields.push(Field::Plain(match self.below(2 + data) {
                0 => shape,
                rank => Shape::Data(data + 1 - rank, shape.into()),
            }));
        }
        match self.below(6) {
            4 => fields.push(Field::Packed),
            5 if self.stage.has(Feature::Witnesses) => fields.push(Field::Witnessed),
            _ => {}
        }
        Constructor { name: format!("C{data}{rank}"), fields, index }
    }

    /// The arm of a constructor, perhaps after one that takes only some of its values.
    fn arms(&mut self, constructor: &Constructor) -> Vec<String> {
        let can_narrow = |field: &Field| matches!(field, Field::Plain(it) if it.has_patterns());
        let narrowed =
            constructor.fields.iter().position(can_narrow).filter(|_| self.below(2) == 1);
        let both = narrowed.map(Some).into_iter().chain([None]);
        both.map(|narrowed| self.arm(constructor, narrowed)).collect()
    }

    fn arm(&mut self, constructor: &Constructor, narrowed: Option<usize>) -> String {
        let mut pattern = constructor.name.clone();
        for (rank, field) in constructor.fields.iter().enumerate() {
            pattern = format!("{pattern} {}", self.field(field, narrowed == Some(rank)));
        }
        let body = self.term(&constructor.index, 1);
        self.known.clear();
        let has_equation = !matches!(constructor.index, Shape::Variable(_));
        if has_equation && self.stage.has(Feature::Hiding) && self.below(2) == 1 {
            return format!("{pattern} with φ → let r = hide φ in {body} in r");
        }
        format!("{pattern} → {body}")
    }

    fn field(&mut self, field: &Field, is_narrow: bool) -> String {
        let (state, other) = match field {
            Field::Plain(shape) => return self.pattern(shape, is_narrow),
            _ => (self.name(), self.name()),
        };
        self.known.push(match field {
            Field::Packed => (format!("({other} {state})"), Shape::Int),
            _ => (format!("δ({other}, ψ. {state} + 0)"), Shape::Int),
        });
        format!("{state} {other}")
    }

    fn pattern(&mut self, shape: &Shape, is_narrow: bool) -> String {
        match shape {
            Shape::Int if is_narrow => self.below(2).to_string(),
            Shape::Bool if is_narrow => (self.below(2) == 1).to_string(),
            Shape::Data(data, index) if is_narrow => {
                format!("(C{data}0 {})", self.pattern(index, false))
            }
            Shape::Pair(left, right) if is_narrow || self.below(2) == 1 => {
                format!("({}, {})", self.pattern(left, is_narrow), self.pattern(right, false))
            }
            Shape::Int | Shape::Bool if self.below(4) == 3 => "_".into(),
            _ => {
                let name = self.name();
                self.known.push(match shape {
                    Shape::Data(data, index) => (format!("(get{data} {name})"), *index.clone()),
                    _ => (name.clone(), shape.clone()),
                });
                name
            }
        }
    }

    /// A term that can stand as an argument.
    fn term(&mut self, shape: &Shape, depth: u32) -> String {
        let mut at_hand: Vec<_> = self.known.iter().filter(|it| it.1 == *shape).cloned().collect();
        let form = if depth == 0 { 0 } else { self.below(4) };
        let below = depth.saturating_sub(1);
        match shape {
            Shape::Data(data, index) => self.construct(*data, index, depth),
            _ if form == 3 => {
                let [test, one, other] =
                    [&Shape::Bool, shape, shape].map(|it| self.term(it, below));
                format!("(if {test} then {one} else {other})")
            }
            Shape::Int | Shape::Bool if form == 2 => {
                let [left, right] = [(); 2].map(|()| self.term(&Shape::Int, below));
                format!("({left} {} {right})", if *shape == Shape::Int { "+" } else { "<" })
            }
            _ if !at_hand.is_empty() => at_hand.swap_remove(self.below(at_hand.len())).0,
            Shape::Pair(left, right) => {
                format!("({}, {})", self.term(left, below), self.term(right, below))
            }
            Shape::Bool => (self.below(2) == 1).to_string(),
            _ => self.below(3).to_string(),
        }
    }

    fn construct(&mut self, data: usize, index: &Shape, depth: u32) -> String {
        let mut fitting = self.datatypes[data].clone();
        fitting.retain(|constructor| match (&constructor.index, index) {
            (Shape::Variable(_), _) | (Shape::Pair(..), Shape::Pair(..)) => true,
            (own, wanted) => own == wanted,
        });
        let rank = if depth == 0 { 0 } else { self.below(2 * fitting.len()).div_ceil(2) };
        let Constructor { name, fields, .. } = &fitting[rank.min(fitting.len() - 1)];
        let arguments = fields.iter().map(|field| match field {
            Field::Plain(shape) => format!(" {}", self.term(&shape.at(index), depth.max(1) - 1)),
            Field::Packed => " true (λt. if t then 1 else 0)".into(),
            Field::Witnessed => " 2 ⋄".into(),
        });
        format!("({name}{})", arguments.collect::<String>())
    }

    /// Perhaps some families that are no datatypes, and a term that passes a value through them.
    fn family(&mut self, value: String, shape: &Shape) -> (&'static str, String) {
        match self.below(5) {
            2 => (
                "type Nest a = a + Nest (a × a)\n\
                 def rec first : ∀a. Nest a → a = λn. case n of { inl x → x | inr m → π₁ (first m) }\n",
                format!("let x = {value} in first (inr (inl (x, x)) : Nest ({shape}))"),
            ),
            3 => (
                "type Even a = a + Odd a with Odd a = Unit × Even a\n\
                 def rec even : ∀a. Even a → a = λe. case e of { inl x → x | inr o → odd o }\n\
                 with odd : ∀a. Odd a → a = λo. even (π₂ o)\n",
                format!("even (inr ((), inl ({value})) : Even ({shape}))"),
            ),
            4 => (
                "type Tag a\ntype Box t a = | Box : a → Box t a\n\
                 def tag : ∀a. a → Box (Tag a) a = Box\n",
                format!(
                    "let rec go n (Box x) = if n < 1 then x else go (n - 1) (Box x) in go 1 (tag ({value}))"
                ),
            ),
            _ => ("", value),
        }
    }
}

impl Constructor {
    fn signature(&self, data: usize) -> String {
        let mut binders = if let Shape::Pair(..) = self.index { " b c" } else { "" }.to_string();
        let mut arguments = String::new();
        for field in &self.fields {
            arguments += &match field {
                Field::Plain(shape) => format!("{shape} → "),
                Field::Packed => "s → (s → Int) → ".into(),
                Field::Witnessed => "s → [s ▷ Int] → ".into(),
            };
            binders += if let Field::Plain(_) = field { "" } else { " s" };
        }
        let binders = if binders.is_empty() { binders } else { format!("∀{binders}. ") };
        format!("\n  | {} : {binders}{arguments}D{data} {}", self.name, self.index)
    }
}

impl Shape {
    /// Whether a pattern can take only some of its values.
    fn has_patterns(&self) -> bool {
        !matches!(self, Shape::Variable(_))
    }

    /// The type of a field, in a value of this index.
    fn at(&self, index: &Shape) -> Shape {
        match (self, index) {
            (Shape::Variable('b'), Shape::Pair(half, _))
            | (Shape::Variable('c'), Shape::Pair(_, half)) => *half.clone(),
            (Shape::Variable(_), _) => index.clone(),
            (Shape::Data(data, inner), _) => Shape::Data(*data, inner.at(index).into()),
            _ => self.clone(),
        }
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Shape::Int => write!(formatter, "Int"),
            Shape::Bool => write!(formatter, "Bool"),
            Shape::Variable(name) => write!(formatter, "{name}"),
            Shape::Pair(left, right) => write!(formatter, "({left} × {right})"),
            Shape::Data(data, index) => write!(formatter, "D{data} {index}"),
        }
    }
}
