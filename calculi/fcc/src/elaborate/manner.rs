//! The ways in which a declaration is elaborated, one after the other until one succeeds.
//!
//! No single order of decisions suits all programs. Inference as in ML commits early, which a
//! program with few annotations needs, and one with subtypes or first-class `∀`s may not survive.

use super::*;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Manner {
    /// As in ML, with a search for coercions. It goes first, and what it finds is what gets
    /// printed, so a change to its choices is a change to users' output.
    #[default]
    Inferring,
    /// The same, but branches are joined, and algorithmic subtyping goes before the search.
    Joining,
    /// Minimal typing in F<:. It guesses nothing, and so decides the explicit programs.
    Textbook,
}

impl Elaborator<'_> {
    /// Runs `elaborate` in each manner until it succeeds. A failure leaves no nodes behind.
    pub(super) fn in_some_manner<T>(
        &mut self,
        mut elaborate: impl FnMut(&mut Self) -> Elaborated<T>,
    ) -> Elaborated<T> {
        let (start, fresh) = (self.snapshot(), self.current.clone());
        let mut best: Option<(Failure, declarations::Progress)> = None;
        for manner in self.manners() {
            if manner == Manner::Textbook && !self.allows(fragment::Feature::FirstClass) {
                continue;
            }
            self.current = fresh.clone();
            self.current.manner = manner;
            let failure = match elaborate(self) {
                Err(failure) => failure,
                success => return success,
            };
            self.rollback(start);
            self.unknowns = Unknowns::new(self.build.store);
            let is_final =
                manner == Manner::Inferring && !(failure.is_mismatch() && self.reading.may_search);
            if is_final || self.build.store.is_exhausted() {
                return Err(failure);
            }
            // The attempt that got furthest is the likeliest to have met the real mistake.
            let is_better = match (&best, manner) {
                (_, Manner::Textbook) if !failure.is_mismatch() => false,
                (Some((other, progress)), _) if progress.manner != Manner::Inferring => {
                    (failure.reach(), manner == Manner::Joining) > (other.reach(), false)
                }
                _ => true,
            };
            if is_better {
                best = Some((failure, std::mem::take(&mut self.current)));
            }
        }
        let (failure, progress) = best.unwrap_or((Failure::cascade(), fresh));
        self.current = progress;
        Err(failure)
    }

    pub(super) fn is_in(&self, manner: Manner) -> bool {
        self.current.manner == manner
    }

    fn manners(&self) -> [Manner; 3] {
        use Manner::*;
        if self.prefers_minimal {
            [Textbook, Inferring, Joining]
        } else if self.fragment.is_some_and(Fragment::is_shallow) {
            [Inferring, Textbook, Joining]
        } else {
            [Inferring, Joining, Textbook]
        }
    }
}
