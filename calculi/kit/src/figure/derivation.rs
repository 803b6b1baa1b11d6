//! A typing derivation whose judgments are printed, and not yet arranged on a page.

use super::Page;
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::notation::Formula;

/// How much of a derivation to show.
#[derive(Clone, Copy, Debug)]
pub struct Detail {
    /// Formulas are printed in its style, and those too long for it go to the legend.
    pub page: Page,
    pub kinding: Kinding,
    /// Whether coercions and propositions come with their proofs, or are only stated.
    pub has_proofs: bool,
    /// How much of a line the phrases of one claim or one entry may take, in percent.
    pub share: usize,
}

impl Detail {
    /// The first is the usual one. The others fold more, so that a tree is narrower.
    pub const SHARES: [usize; 4] = [50, 40, 32, 25];
}

/// Which premises of the forms `τ : κ` and `∃κ` to show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kinding {
    All,
    /// Those whose kind states a fact.
    Facts,
    None,
}

/// What a [`super::Sketch`] becomes.
#[derive(Clone, Debug)]
pub struct Derivation {
    /// Each comes after its premises, and is a premise of one other. The last is the root.
    pub steps: Vec<Step>,
    /// The abbreviations that the judgments use: each name and what it stands for.
    pub legend: Vec<(Formula, Formula)>,
    /// Prose, shown last.
    pub notes: Vec<&'static str>,
    /// Each context but the empty one, as the one before it and its last entry.
    pub(super) contexts: Vec<(Context, Formula)>,
}

/// A Γ. The default is empty.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Context(pub(super) usize);

/// What stands between a context and its claim.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Joint {
    #[default]
    Turnstile,
    /// The claim starts with it, as `; α ⊢ s : A; β` does.
    InClaim,
    /// The judgment has no context.
    None,
}

/// `context ⊢ claim`, and why.
#[derive(Clone, Debug)]
pub struct Step<Line = Formula> {
    /// Nothing, if the claim is stated without its proof.
    pub rule: Option<String>,
    pub context: Context,
    pub joint: Joint,
    pub claim: Line,
    /// Positions in [`Derivation::steps`].
    pub premises: Vec<usize>,
    /// Whether `⋮` stands for its rule and its premises.
    pub is_elided: bool,
}

impl Derivation {
    pub fn too_large() -> Diagnostic {
        Diagnostic::limit("this derivation is too large to draw")
            .note(format!("the limit is {} judgments", limits::FIGURE_STEPS))
    }
}
