//! A derivation in one piece, for the page to fold.

use crate::commands::figure::derived_position;
use crate::commands::{Session, subject::Subject};
use crate::system::Outcome;
use kit::figure::{self, Block, Detail, Kinding, Medium, Page};
use kit::notation::{Alphabet, Prose, Style};
use serde::Serialize;

#[derive(Serialize)]
pub struct Tree {
    /// Each comes after its premises. The last is the root.
    steps: Vec<Step>,
    /// What the names in the judgments stand for.
    legend: String,
    notes: String,
}

#[derive(Serialize)]
struct Step {
    rule: Option<String>,
    judgment: String,
    premises: Vec<usize>,
}

/// That of `fthc figure derivation --format=text`.
pub fn of(subject: &Subject, session: &mut Session) -> Outcome<Tree> {
    let (run, product) = subject.load(session)?;
    let position = derived_position(&subject.input, &run, product, subject.input.definition()?)?;
    let lacks = || run[product].stage().lacks("derivations to draw");
    let page = Page::new(Medium::Text(Alphabet::Unicode), Style::default().width);
    let detail =
        Detail { page, kinding: Kinding::Facts, has_proofs: true, share: Detail::SHARES[0] };
    let derivation = run[product].derivations().ok_or_else(lacks)?.derivation(position, detail)?;

    let (judgments, legend) = derivation.judgments(page);
    let steps = derivation.steps.into_iter().zip(judgments).map(|(step, judgment)| Step {
        rule: step.rule,
        judgment: judgment.into(),
        premises: step.premises,
    });
    let text = |block| figure::text(&[block], Alphabet::Unicode, page.width);
    let notes = text(Block::Note(Prose::read(&derivation.notes.join(" "), &[])));
    Ok(Tree { steps: steps.collect(), legend: text(Block::Rows(legend)), notes })
}
