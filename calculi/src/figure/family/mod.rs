//! The figures of the six calculi that share one tree.

mod grammar;
mod judgments;
mod premises;
mod reductions;
mod rules;

pub use judgments::derivation;
pub use reductions::reductions;

use super::Presentation;
use crate::syntax::Stage;

pub fn presentation(stage: Stage) -> Presentation {
    Presentation { grammar: grammar::of(stage), judgments: rules::of(stage) }
}
