//! The figures of the six calculi that share one tree.

mod closure;
mod datatypes;
mod definitions;
mod grammar;
mod judgments;
mod premises;
mod rules;
mod sorts;

pub use closure::{closed_presentation, in_symbols};
pub use datatypes::with_datatypes;
pub use definitions::results;
pub use judgments::derivation;
pub use sorts::refine;

use crate::syntax::Stage;
use kit::figure::{Group, Presentation};

pub fn presentation(stage: Stage) -> Presentation {
    let (grammar, judgments) = (grammar::of(stage), rules::of(stage));
    Presentation { grammar, judgments, groups: GROUPS.into(), ..Presentation::default() }
}

/// What a paper takes for granted. The thesis's systems have their members here too.
#[rustfmt::skip]
pub const GROUPS: [Group; 2] = [
    Group {
        names: &["base", "base-types"],
        members: &[
            "TermUnit", "TermAbsurd", "TermInt", "TermBool", "TermIf", "TermOp", "RedIf", "RedArith",
            "operators", "Unit", "Void", "Int", "Bool", "n", "true", "false", "a ⊕ b", "M ⊕ N",
            "absurd a", "absurd M", "absurd [τ] M", "if a then b else c", "if M then N₁ else N₂",
            "terms: ()", "Operators", "absurd □", "□ ⊕ b", "a ⊕ □", "makes(n)", "makes(true)",
            "makes(())", "needs(absurd □)",
        ],
    },
    Group {
        names: &["sums"],
        members: &[
            "TermInj", "TermCase", "CoerSum", "CoerEtaSum", "RedCase", "RedEtaSum", "τ + σ", "inl a",
            "inr a", "inl M", "inr M", "inl [τ] M", "inr [τ] M", "G +[τ] G", "sum(G, G)",
            "case a of { inl x → b | inr y → c }", "case M of { inl x → N₁ | inr y → N₂ }",
            "SkelSum", "inl □", "inr □", "makes(inl a)",
        ],
    },
];
