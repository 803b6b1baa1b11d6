//! The systems, each as a set of features.

use fcc::fragment::{Feature, Fragment};
use kit::diagnostic::{Diagnostic, enumerate};
use kit::options::Choice;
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

impl Choice for Subtyping {
    const FLAG: &str = "fsub";
    const VALUES: &[(&str, Self)] =
        &[("kernel", Self::Kernel), ("full", Self::Full), ("bounded", Self::Bounded)];
}

/// What a program is checked by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rules {
    pub system: System,
    subtyping: Subtyping,
    pub fragment: Fragment,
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
        let fragment = kept.fold(Fragment::default(), |fragment, &it| fragment.with(it));
        Rules { system: self, subtyping, fragment }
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

impl std::ops::Deref for Rules {
    type Target = Fragment;
    fn deref(&self) -> &Fragment {
        &self.fragment
    }
}

impl Rules {
    pub fn with(self, feature: Feature) -> Rules {
        Rules { fragment: self.fragment.with(feature), ..self }
    }

    pub fn for_solutions(self) -> Rules {
        Rules { fragment: self.fragment.for_solutions(), ..self }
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
