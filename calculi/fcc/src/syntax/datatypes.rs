//! How a datatype is laid out as a family, for those who make its values and those who read them.
//!
//! Its body is a sum, and the summand of `C : ∀Σ. τ₁ → … → τₙ → T σ̄` is
//! `∃ē. [ā ≡ σ̄] × τ₁ × … × τₙ`, without whichever parts it has no need of.

use super::store::Variable;
use super::types::Side;

#[derive(Clone, Copy, Debug)]
pub struct Constructor {
    /// The definition that it is.
    pub variable: Variable,
    pub arity: usize,
    /// Whether a witness of equations comes before the arguments.
    pub has_equations: bool,
    pub has_existentials: bool,
}

impl Constructor {
    /// How many things its summand holds, as pairs nested to the right. Without any it is `Unit`.
    pub fn components(self) -> usize {
        self.arity + usize::from(self.has_equations)
    }
}

/// Some consecutive summands of a sum. The components of a long tuple are arranged the same way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Summands {
    pub first: usize,
    pub count: usize,
}

impl Summands {
    /// Up to this many are nested to the right.
    const NARROW: usize = 32;

    pub fn all(count: usize) -> Summands {
        Summands { first: 0, count }
    }

    /// A wide sum is split in the middle, and each half is a family of its own. So a constructor
    /// and its derivation are logarithmic in the number of constructors.
    pub fn is_wide(self) -> bool {
        self.count > Self::NARROW
    }

    /// The only summand of a datatype has `Void` on its right, which is a half with none.
    pub fn half(self, side: Side) -> Summands {
        let left = if self.is_wide() { self.count / 2 } else { 1 };
        let right = Summands { first: self.first + left, count: self.count - left };
        side.pick(Summands { count: left, ..self }, right)
    }

    /// The way down to one of them. It has one step at least.
    pub fn path(self, position: usize) -> impl Iterator<Item = Side> {
        let mut rest = Some(self);
        std::iter::from_fn(move || {
            let whole = rest?;
            let is_left = position < whole.half(Side::Right).first;
            let side = if is_left { Side::Left } else { Side::Right };
            rest = Some(whole.half(side)).filter(|half| half.count > 1);
            Some(side)
        })
    }
}
