//! Fragments of F_cc: the types and rules that a weaker system keeps.
//!
//! The elaborator can confine itself to one, and so infer programs of that system.

pub mod bounds;
mod formers;

pub use formers::Admission;

use std::fmt;

/// Types and rules that some systems have and others lack. F_cc has them all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    Polymorphism,
    Eta,
    Bottom,
    Top,
    LowerBounds,
    UpperBounds,
    RecursiveBounds,
    /// A coercion between two `∀`s may change the bound.
    BoundSubtyping,
    /// A `∀` may stand anywhere in a type.
    FirstClass,
    /// What η-expansion gives when quantifiers come and go by coercions (§4.5.4).
    Distributivity,
    Recursion,
    Constraints,
    Coinduction,
    Incoherence,
    Propositions,
}

/// A set of features.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fragment(u32);

impl Fragment {
    pub fn has(self, feature: Feature) -> bool {
        self.0 & (1 << feature as u32) != 0
    }

    pub fn with(self, feature: Feature) -> Fragment {
        Fragment(self.0 | 1 << feature as u32)
    }

    pub fn has_quantifiers(self) -> bool {
        [Feature::Polymorphism, Feature::LowerBounds, Feature::UpperBounds]
            .into_iter()
            .any(|feature| self.has(feature))
    }

    /// Whether, as in F<:, quantifiers come and go at terms only, and coercions have SubCongr in
    /// their place.
    pub fn is_shallow(self) -> bool {
        self.has(Feature::UpperBounds) && !self.has(Feature::Distributivity)
    }
}

impl fmt::Display for Feature {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Feature::Polymorphism => "polymorphism",
            Feature::Eta => "η-expansion (congruence for `→`, `×` and `+`)",
            Feature::Bottom => "bottom type `⊥`",
            Feature::Top => "top type `⊤`",
            Feature::LowerBounds => "lower bounded polymorphism",
            Feature::UpperBounds => "upper bounded polymorphism",
            Feature::RecursiveBounds => "recursive bounds",
            Feature::BoundSubtyping => "subtyping between bounds",
            Feature::FirstClass => "first-class polymorphism",
            Feature::Distributivity => "distributivity or deep instantiation",
            Feature::Recursion => "recursive types",
            Feature::Constraints => "abstraction over arbitrary constraints",
            Feature::Coinduction => "coinduction",
            Feature::Incoherence => "incoherent polymorphism",
            Feature::Propositions => "propositions beyond coercions between types",
        })
    }
}
