//! Where reduction happens next.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strategy {
    /// The leftmost-outermost unguarded redex.
    #[default]
    Normal,
    /// The same, but never under a λ.
    Weak,
    /// Weak, left to right, arguments first, and a branch only once it is chosen.
    CallByValue,
    /// Every unguarded redex at once.
    Parallel,
    /// Any unguarded redex.
    Random,
}

impl Strategy {
    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Strategy::Normal => "normal",
            Strategy::Weak => "weak",
            Strategy::CallByValue => "cbv",
            Strategy::Parallel => "parallel",
            Strategy::Random => "random",
        }
    }

    pub fn is_weak(self) -> bool {
        matches!(self, Strategy::Weak | Strategy::CallByValue)
    }

    /// The redexes to contract, out of some in order of preference.
    pub fn choose<Redex>(self, mut redexes: Vec<Redex>, random: &mut fastrand::Rng) -> Vec<Redex> {
        match (self, redexes.len()) {
            (Strategy::Parallel, _) | (_, 0) => redexes,
            // A `usize` would be drawn differently on different machines.
            (Strategy::Random, count) => vec![redexes.remove(random.u64(..count as u64) as usize)],
            _ => vec![redexes.swap_remove(0)],
        }
    }
}

/// What a strategy does with a term.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Next<Redex, Error> {
    /// It contracts these. Only `parallel` takes more than one.
    Step(Vec<Redex>),
    /// It has come to an error that none of its steps would remove.
    Error(Error),
    /// It has nothing left to do.
    Normal,
}
