//! Types, kinds and propositions.

use super::{Abbreviation, Family, Feature, Features, Name, TypeVariable};
use std::iter::Chain;
use std::option;

handles! {
    /// τ, σ. Equal handles are equal types; [`super::Store::equal`] decides the other cases.
    Type;
    /// κ.
    Kind;
    /// P, Q.
    Proposition;
}

/// Which half of a pair, a sum or a conjunction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    pub const BOTH: [Side; 2] = [Side::Left, Side::Right];

    pub fn pick<T>(self, left: T, right: T) -> T {
        match self {
            Side::Left => left,
            Side::Right => right,
        }
    }
}

/// Which of the two copies of the arrow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arrow {
    Plain,
    Flat,
}

/// A type with no parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    /// What a bare term has in place of a type. The kernel refuses it.
    Unknown,
    Top,
    Bottom,
    Unit,
    Void,
    Int,
    Bool,
    /// `()`, of kind `1`.
    Nil,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TypeNode {
    Constant(Constant),
    Variable(TypeVariable),
    /// A de Bruijn index.
    Bound(u32),
    Function(Arrow, Type, Type),
    Product(Type, Type),
    Sum(Type, Type),
    Forall(Name, Kind, Type),
    Pi(Name, Kind, Type),
    Mu(Name, Type),
    Witness(Proposition),
    /// `(τ, σ)`, of a product kind.
    Pair(Type, Type),
    Project(Side, Type),
    /// An abbreviation and its arguments, as `(τ₁, (τ₂, … ()))`.
    Named(Abbreviation, Type),
    /// A family and its arguments, listed likewise. It is equal to no other type.
    Family(Family, Type),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum KindNode {
    Star,
    One,
    Product(Kind, Kind),
    /// `{α : κ | P}`.
    Refine(Name, Kind, Proposition),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PropositionNode {
    True,
    And(Proposition, Proposition),
    Forall(Name, Kind, Proposition),
    Exists(Kind),
    /// `(Σ ⊢ τ) ▷ σ`. `from` is `∀Σ. τ`, and `binders` is the length of Σ.
    Coerces {
        binders: u32,
        from: Type,
        to: Type,
    },
}

/// A type, a kind or a proposition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    Type(Type),
    Kind(Kind),
    Proposition(Proposition),
}

/// The parts of a node, each with the number of variables that the node binds in it.
pub type Children = Chain<option::IntoIter<(Part, u32)>, option::IntoIter<(Part, u32)>>;

#[inline]
fn no_children() -> Children {
    None.into_iter().chain(None)
}

#[inline]
fn child(only: impl Into<Part>, binders: u32) -> Children {
    Some((only.into(), binders)).into_iter().chain(None)
}

/// `binders` is for the second: no node binds a variable in its first part of two.
#[inline]
fn children(first: impl Into<Part>, second: impl Into<Part>, binders: u32) -> Children {
    Some((first.into(), 0)).into_iter().chain(Some((second.into(), binders)))
}

/// What is known of a part without looking inside it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Summary {
    /// Every index that points outside the part is below this.
    pub loose: u32,
    /// Every free variable's position is below this.
    pub horizon: u32,
    /// The number of nodes as a tree, with abbreviations folded. It saturates.
    pub size: u32,
    pub features: Features,
}

impl Summary {
    /// That of the same node with one more child, in which it binds so many variables.
    #[inline(always)]
    pub(super) fn with(self, child: Summary, binders: u32) -> Summary {
        Summary {
            loose: self.loose.max(child.loose.saturating_sub(binders)),
            horizon: self.horizon.max(child.horizon),
            size: self.size.saturating_add(child.size),
            features: self.features | child.features,
        }
    }

    /// Whether walking the part again costs less than remembering what was found.
    pub fn is_small(self) -> bool {
        self.size < 24
    }
}

impl Type {
    pub const UNKNOWN: Type = Type(Constant::Unknown as u32);
    pub const TOP: Type = Type(Constant::Top as u32);
    pub const BOTTOM: Type = Type(Constant::Bottom as u32);
    pub const UNIT: Type = Type(Constant::Unit as u32);
    pub const VOID: Type = Type(Constant::Void as u32);
    pub const INT: Type = Type(Constant::Int as u32);
    pub const BOOL: Type = Type(Constant::Bool as u32);
    pub const NIL: Type = Type(Constant::Nil as u32);
}

impl Constant {
    /// In the order of their handles.
    pub(super) const ALL: [Constant; 8] = {
        use Constant::*;
        [Unknown, Top, Bottom, Unit, Void, Int, Bool, Nil]
    };

    /// The base types. Their names are taken among types, and free among terms.
    const BASE: [(&str, Constant); 4] = [
        ("Int", Constant::Int),
        ("Bool", Constant::Bool),
        ("Unit", Constant::Unit),
        ("Void", Constant::Void),
    ];

    pub fn named(word: &str) -> Option<Constant> {
        Self::BASE.iter().find(|(name, _)| *name == word).map(|&(_, constant)| constant)
    }

    /// The name of a base type.
    pub fn name(self) -> Option<&'static str> {
        Self::BASE.iter().find(|(_, constant)| *constant == self).map(|&(name, _)| name)
    }
}

impl Kind {
    pub const STAR: Kind = Kind(0);
    pub const ONE: Kind = Kind(1);
}

impl Proposition {
    pub const TRUE: Proposition = Proposition(0);
    pub const STAR_INHABITED: Proposition = Proposition(1);
}

impl TypeNode {
    #[inline]
    pub fn children(self) -> Children {
        match self {
            Self::Constant(_) | Self::Variable(_) | Self::Bound(_) => no_children(),
            Self::Function(_, left, right)
            | Self::Product(left, right)
            | Self::Sum(left, right)
            | Self::Pair(left, right) => children(left, right, 0),
            Self::Forall(_, kind, body) | Self::Pi(_, kind, body) => children(kind, body, 1),
            Self::Mu(_, body) => child(body, 1),
            Self::Witness(proposition) => child(proposition, 0),
            Self::Project(_, inner) | Self::Named(_, inner) | Self::Family(_, inner) => {
                child(inner, 0)
            }
        }
    }

    /// The feature that a calculus needs to have this type former.
    pub fn feature(self) -> Option<Feature> {
        match self {
            Self::Function(Arrow::Flat, ..) => Some(Feature::Flat),
            Self::Pi(..) => Some(Feature::Incoherence),
            Self::Witness(_) => Some(Feature::Witnesses),
            _ => None,
        }
    }
}

impl KindNode {
    #[inline]
    pub fn children(self) -> Children {
        match self {
            Self::Star | Self::One => no_children(),
            Self::Product(left, right) => children(left, right, 0),
            Self::Refine(_, base, fact) => children(base, fact, 1),
        }
    }
}

impl PropositionNode {
    #[inline]
    pub fn children(self) -> Children {
        match self {
            Self::True => no_children(),
            Self::And(left, right) => children(left, right, 0),
            Self::Forall(_, kind, body) => children(kind, body, 1),
            Self::Exists(kind) => child(kind, 0),
            Self::Coerces { from, to, .. } => children(from, to, 0),
        }
    }
}

impl From<Type> for Part {
    fn from(ty: Type) -> Part {
        Part::Type(ty)
    }
}

impl From<Kind> for Part {
    fn from(kind: Kind) -> Part {
        Part::Kind(kind)
    }
}

impl From<Proposition> for Part {
    fn from(proposition: Proposition) -> Part {
        Part::Proposition(proposition)
    }
}
