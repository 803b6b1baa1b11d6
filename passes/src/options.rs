//! The choices that the calculi and the translations leave to the user.

use ::explicit::Subtyping;
use fcc::syntax::Typing;
use std::fmt;

/// How a source is read.
#[derive(Clone, Copy, Debug)]
pub struct Loading {
    pub typing: Typing,
    pub allows_redefinition: bool,
    pub subtyping: Subtyping,
}

/// How it is translated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub hiding: Hiding,
    pub boxing: Boxing,
}

/// How `fth` becomes `ft`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Hiding {
    /// hide-normalize and hide-extrude: whatever could reduce still can.
    #[default]
    Extrude,
    /// hide-drop: hidden code is blocked again.
    Drop,
}

/// What a ♭ function becomes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Boxing {
    #[default]
    Id,
    Pair,
    Thunk,
}

impl Default for Loading {
    fn default() -> Self {
        let subtyping = Subtyping::default();
        Loading { typing: Typing::Derived, allows_redefinition: false, subtyping }
    }
}

impl Hiding {
    pub const ALL: [Hiding; 2] = [Hiding::Extrude, Hiding::Drop];
}

impl Boxing {
    pub const ALL: [Boxing; 3] = [Boxing::Id, Boxing::Pair, Boxing::Thunk];
}

impl Options {
    /// Every combination.
    pub fn all() -> impl Iterator<Item = Options> {
        Hiding::ALL
            .into_iter()
            .flat_map(|hiding| Boxing::ALL.map(|boxing| Options { hiding, boxing }))
    }
}

impl fmt::Display for Hiding {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Hiding::Extrude => "extrude",
            Hiding::Drop => "drop",
        })
    }
}

impl fmt::Display for Boxing {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Boxing::Id => "id",
            Boxing::Pair => "pair",
            Boxing::Thunk => "thunk",
        })
    }
}
