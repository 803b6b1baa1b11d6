//! The figures of the six calculi that share one tree.

mod grammar;
mod judgments;
mod premises;
mod rules;

pub use judgments::derivation;

use crate::syntax::Stage;
use kit::figure::Presentation;

pub fn presentation(stage: Stage) -> Presentation {
    Presentation { grammar: grammar::of(stage), judgments: rules::of(stage), signs: Vec::new() }
}
