//! The systems, each as a set of features.

use crate::diagnostic::{Diagnostic, enumerate};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    Stlc,
    F,
    Frec,
    Feta,
    Xmlf,
    Fsub,
    Fiota,
    Cml,
}

/// Which F<: (§3.6).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Subtyping {
    Kernel,
    Full,
    #[default]
    Bounded,
}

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

/// What a program is checked by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rules {
    pub system: System,
    subtyping: Subtyping,
    features: u32,
}

impl System {
    pub const ALL: [System; 8] = {
        use System::*;
        [Stlc, F, Frec, Feta, Xmlf, Fsub, Fiota, Cml]
    };

    /// The table of §4.5.5, and the rows that tell the other systems apart.
    fn features(self) -> &'static [Feature] {
        use Feature::*;
        match self {
            System::Stlc => &[],
            System::F => &[Polymorphism, FirstClass],
            System::Frec => &[Polymorphism, FirstClass, Recursion],
            System::Feta => &[Polymorphism, FirstClass, Eta, Distributivity],
            System::Xmlf => &[LowerBounds, Bottom, FirstClass, BoundSubtyping],
            System::Fsub => &[UpperBounds, Top, Eta, FirstClass, BoundSubtyping, RecursiveBounds],
            System::Fiota => &[
                Polymorphism,
                Eta,
                Bottom,
                Top,
                LowerBounds,
                UpperBounds,
                RecursiveBounds,
                BoundSubtyping,
                FirstClass,
                Distributivity,
            ],
            System::Cml => &[Polymorphism, Constraints, Eta, Top, Bottom],
        }
    }

    pub fn rules(self) -> Rules {
        self.rules_with(Subtyping::default())
    }

    /// The rules, where `subtyping` matters to F<: alone.
    pub fn rules_with(self, subtyping: Subtyping) -> Rules {
        let subtyping = if self == System::Fsub { subtyping } else { Subtyping::default() };
        // With no α in the bounds, `α ▷ τ' ⊢ α ▷ τ` is Full F<:'s premise `τ' ▷ τ`.
        let removed: &[Feature] = match subtyping {
            Subtyping::Kernel => &[Feature::RecursiveBounds, Feature::BoundSubtyping],
            Subtyping::Full => &[Feature::RecursiveBounds],
            Subtyping::Bounded => &[],
        };
        let kept = self.features().iter().filter(|feature| !removed.contains(feature));
        kept.fold(Rules { system: self, subtyping, features: 0 }, |rules, &it| rules.with(it))
    }

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            System::Stlc => "stlc",
            System::F => "f",
            System::Frec => "frec",
            System::Feta => "feta",
            System::Xmlf => "xmlf",
            System::Fsub => "fsub",
            System::Fiota => "fiota",
            System::Cml => "cml",
        }
    }

    /// Whether it has explicit reduction. In Constraint ML an assumed coercion could stand between
    /// a function and its argument, and block a step that the erased term takes (§4.6.1).
    pub fn is_explicit(self) -> bool {
        self != System::Cml
    }

    pub fn extension(self) -> &'static str {
        match self {
            System::F => "sf",
            System::Fiota => "fi",
            _ => self.name(),
        }
    }
}

impl Rules {
    pub fn has(self, feature: Feature) -> bool {
        self.features & (1 << feature as u32) != 0
    }

    pub fn with(self, feature: Feature) -> Rules {
        Rules { features: self.features | 1 << feature as u32, ..self }
    }

    pub fn has_quantifiers(self) -> bool {
        [Feature::Polymorphism, Feature::LowerBounds, Feature::UpperBounds]
            .into_iter()
            .any(|feature| self.has(feature))
    }

    /// Whether quantifiers come and go at terms only, and coercions have SubCongr in their place.
    pub fn is_shallow(self) -> bool {
        self.system == System::Fsub && !self.has(Feature::Distributivity)
    }

    /// The error of a program that uses a feature which is not among these.
    pub fn lacks(self, feature: Feature) -> Diagnostic {
        let error = Diagnostic::error(format!("{self} has no {feature}"));
        let has = |system: &System| match feature {
            // A plain `∀` is read as a trivially bounded one.
            Feature::Polymorphism => system.rules().has_quantifiers(),
            // A bound is one constraint.
            Feature::LowerBounds | Feature::UpperBounds | Feature::RecursiveBounds => {
                system.rules().has(feature) || system.rules().has(Feature::Constraints)
            }
            _ => system.rules().has(feature),
        };
        let name =
            |system: System| if system == self.system { "fsub by default" } else { system.name() };
        let names: Vec<_> = System::ALL.into_iter().filter(has).map(name).collect();
        let verb = if names.is_empty() { "has" } else { "have" };
        let error = error
            .note(format!("{} {verb} that", enumerate(names.into_iter().chain(["fcc"]), "and")));
        match (self.system, feature) {
            (System::Fiota, Feature::Constraints) => {
                error.note("its coercions must be parametric: `(a ▷ τ)` or `(a ◁ τ)`")
            }
            _ => error,
        }
    }
}

impl fmt::Display for System {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

impl fmt::Display for Rules {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.subtyping {
            Subtyping::Kernel => write!(formatter, "{} under `--fsub=kernel`", self.system),
            Subtyping::Full => write!(formatter, "{} under `--fsub=full`", self.system),
            Subtyping::Bounded => self.system.fmt(formatter),
        }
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
