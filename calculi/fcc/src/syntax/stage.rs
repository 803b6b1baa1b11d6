//! The six calculi, each as a change to another.

use std::fmt;
use std::ops::BitOr;

/// A calculus of the paper.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stage {
    Fth,
    Ft,
    FccFlat,
    Fcc,
    Untyped,
    FtFlat,
}

/// A group of constructs, with their rules, that some calculi have and others lack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    /// Types, kinds, propositions and coercions.
    Types,
    /// `[P]`, `⋄` and `δ`.
    Witnesses,
    /// `hide`.
    Hiding,
    /// `Π`, `∂` and `♦`.
    Incoherence,
    /// `→♭`, `λ♭` and `♭`.
    Flat,
}

/// A set of features.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Features(u8);

impl Stage {
    pub const ALL: [Stage; 6] =
        [Stage::Fth, Stage::Ft, Stage::FccFlat, Stage::Fcc, Stage::Untyped, Stage::FtFlat];

    pub fn features(self) -> Features {
        let typed = Features::default() | Feature::Types;
        let (ft, fcc) = (typed | Feature::Witnesses, typed | Feature::Incoherence);
        match self {
            Stage::Untyped => Features::default(),
            Stage::Ft => ft,
            Stage::Fth => ft | Feature::Hiding,
            Stage::FtFlat => ft | Feature::Flat,
            Stage::Fcc => fcc,
            Stage::FccFlat => fcc | Feature::Flat,
        }
    }

    pub fn has(self, feature: Feature) -> bool {
        self.features().contains(feature)
    }

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Stage::Fth => "fth",
            Stage::Ft => "ft",
            Stage::FccFlat => "fcc-flat",
            Stage::Fcc => "fcc",
            Stage::Untyped => "untyped",
            Stage::FtFlat => "ft-flat",
        }
    }

    pub fn extension(self) -> &'static str {
        match self {
            Stage::FccFlat => "fccb",
            Stage::Untyped => "lam",
            Stage::FtFlat => "ftb",
            Stage::Fth | Stage::Ft | Stage::Fcc => self.name(),
        }
    }
}

impl fmt::Display for Stage {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

impl Feature {
    /// The calculi that have it.
    pub fn stages(self) -> impl Iterator<Item = Stage> {
        Stage::ALL.into_iter().filter(move |stage| stage.has(self))
    }
}

impl Features {
    pub fn contains(self, feature: Feature) -> bool {
        self.0 & (1 << feature as u8) != 0
    }

    pub fn is_subset(self, other: Features) -> bool {
        self.0 & !other.0 == 0
    }
}

impl BitOr for Features {
    type Output = Features;
    fn bitor(self, other: Features) -> Features {
        Features(self.0 | other.0)
    }
}

impl BitOr<Feature> for Features {
    type Output = Features;
    fn bitor(self, feature: Feature) -> Features {
        Features(self.0 | 1 << feature as u8)
    }
}
