//! The figures of the thesis's other systems, in its notation for explicit terms.

mod contexts;
mod derivation;
mod grammar;
mod reduction;
mod typing;
mod written;

pub use derivation::derivation;
pub use written::{closed_presentation, closed_pure};

use super::Rules;
use fcc::reduce::Reduction;
use fcc::syntax::Stage;
use kit::figure::{Presentation, Production};

pub fn presentation(rules: Rules) -> Presentation {
    let mut judgments = typing::judgments(rules);
    judgments.push(reduction::judgment(rules));
    let groups = fcc::figure::GROUPS.into();
    Presentation { grammar: grammar::of(rules), judgments, groups, ..Presentation::default() }
}

/// The pure λ-calculus: `untyped` without its data.
pub fn pure() -> Presentation {
    let forms = vec!["x", "λx. a", "a b", "let x = a in b"];
    let mut judgments = fcc::figure::presentation(Stage::Untyped).judgments;
    let of_data = [Reduction::Proj, Reduction::Case, Reduction::If, Reduction::Arith];
    for judgment in &mut judgments {
        judgment.rules.retain(|rule| of_data.iter().all(|it| it.name() != rule.name));
    }
    Presentation {
        grammar: vec![Production { sort: "terms", variables: "a, b", forms }],
        judgments,
        ..Presentation::default()
    }
}
