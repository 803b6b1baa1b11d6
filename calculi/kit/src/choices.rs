//! The source of a generator's decisions.

/// Decisions that are random, or replayed from a list. 0 is always the simplest.
pub struct Choices {
    made: Vec<u32>,
    source: Source,
}

enum Source {
    Random(fastrand::Rng),
    /// Past its end, every choice is 0.
    Replay(std::vec::IntoIter<u32>),
}

impl Choices {
    pub fn seeded(seed: u64) -> Self {
        Choices { made: Vec::new(), source: Source::Random(fastrand::Rng::with_seed(seed)) }
    }

    pub fn replaying(list: Vec<u32>) -> Self {
        Choices { made: Vec::new(), source: Source::Replay(list.into_iter()) }
    }

    /// The list that replays the choices made so far.
    pub fn into_list(self) -> Vec<u32> {
        self.made
    }

    pub fn below(&mut self, bound: usize) -> usize {
        let bound = bound.max(1) as u32;
        let choice = match &mut self.source {
            Source::Random(random) => random.u32(..bound),
            Source::Replay(list) => list.next().unwrap_or(0).min(bound - 1),
        };
        self.made.push(choice);
        choice as usize
    }
}
