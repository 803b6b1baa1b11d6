//! How each declaration fared in one attempt at a program, and which others it mentions.

use super::declarations::Outcome;
use super::*;
use std::cmp::Reverse;

/// How a declaration fared, from worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Standing {
    /// With the end of the place at fault.
    Fails(u32),
    /// It uses a declaration that failed, which may hide an error of its own.
    Unknown,
    Checks,
}

/// A use of a declared term.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Mention {
    pub at: u32,
    /// Where its declaration names it.
    pub of: u32,
}

pub(super) struct Record {
    pub span: Span,
    pub standing: Standing,
    /// Its name, if it is a definition with no signature.
    pub inferred: Option<Spanned<Name>>,
    /// Whether it got an ML type that may not be its minimal one.
    pub is_approximate: bool,
}

/// Empty if the attempt was cut short. Declarations go by their position in the program.
#[derive(Default)]
pub(super) struct Account {
    pub records: Vec<Record>,
    mentions: Vec<Mention>,
}

impl Account {
    pub fn new(parsed: &Parsed, outcomes: &[Outcome], mentions: Vec<Mention>) -> Account {
        let records = parsed.items.iter().zip(outcomes).map(|(item, outcome)| Record {
            span: item.span,
            standing: outcome.blame.map_or(Standing::Unknown, |_| Standing::Checks),
            inferred: match item.form {
                Item::Define(name, None, _) => Some(parsed.tree[name]),
                _ => None,
            },
            is_approximate: outcome.is_approximate,
        });
        Account { records: records.collect(), mentions }
    }

    /// Completes the account of an attempt that ended in these errors.
    pub fn with_errors(mut self, errors: &[Diagnostic]) -> Account {
        self.mentions.sort_unstable();
        self.mentions.dedup();
        for error in errors.iter().filter(|error| error.cause != Cause::Warning) {
            if let Some(position) = self.declaration_at(error.span().start) {
                let standing = &mut self.records[position].standing;
                *standing = Standing::Fails(error.span().end).min(*standing);
            }
        }
        self
    }

    pub fn declaration_at(&self, place: u32) -> Option<usize> {
        let position = self.records.partition_point(|record| record.span.end <= place);
        (self.records.get(position)?.span.start <= place).then_some(position)
    }

    /// The definitions with no signature that a piece of source mentions.
    pub fn mentioned_in(&self, span: Span) -> impl Iterator<Item = usize> {
        let first = self.mentions.partition_point(|mention| mention.at < span.start);
        (self.mentions[first..].iter())
            .take_while(move |mention| mention.at < span.end)
            .filter_map(|mention| self.declaration_at(mention.of))
            .filter(|&position| self.records[position].inferred.is_some())
    }

    /// Greater for an attempt that got further: more declarations check, or it fails later.
    pub fn progress(&self) -> (Reverse<usize>, Vec<Standing>) {
        let standings: Vec<_> = self.records.iter().map(|record| record.standing).collect();
        (Reverse(standings.iter().filter(|&&it| it != Standing::Checks).count()), standings)
    }
}
