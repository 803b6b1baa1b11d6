//! The lines of a figure, with the `@latex` of each production that they use.

use super::lines::Text;
use super::phrases::Phrases;
use crate::grammar::*;
use crate::parse::{Head, Phrase};
use kit::notation::Sign;
use kit::source::Source;
use std::ops::Range;

pub struct Templates(Option<Phrases>);

/// One for each gap of a production, if it has a template.
pub fn signs(grammar: &Grammar, production: &Production) -> Vec<Sign> {
    let pairs = production.latex.iter().zip(grammar.gaps(production));
    pairs.map(|(latex, [unicode, ascii])| Sign::keyed(&unicode, ascii.leak(), latex)).collect()
}

impl Templates {
    pub fn new(grammar: &'static Grammar) -> Templates {
        let has_any = grammar.productions.iter().any(|it| !it.latex.is_empty());
        let mut phrases = has_any.then(|| Phrases::new(grammar));
        // A line of a figure has lost the quotes around its names.
        phrases.iter_mut().for_each(|it| it.has_names = true);
        Templates(phrases)
    }

    /// A line that is no phrase stays as it is.
    pub fn apply(&mut self, line: &'static str) -> &'static str {
        let Some(phrases) = &mut self.0 else { return line };
        let (prose, rest) =
            line.split_at(line.strip_prefix("\"not\" ").map_or(0, |it| line.len() - it.len()));
        let Ok(text) = Text::of(Source::alone(rest)) else { return line };
        let sorts = Vec::from_iter(phrases.grammar.sort_ids());
        let found = [false, true].into_iter().find_map(|is_context| {
            phrases.is_context = is_context;
            phrases.parse(&sorts, text).ok()
        });
        let (mut pending, mut changes) = (Vec::from_iter(found), Vec::new());
        while let Some(phrase) = pending.pop() {
            changes.extend(replacements(phrases, rest, phrase).into_iter().flatten());
            pending.extend(phrases.tree.parts(phrase));
        }
        // Of two pieces that start at one place, one is empty, and it closes or opens the other's phrase.
        changes.sort_by_key(|(range, _)| (range.start, range.end));
        let (mut whole, mut copied) = (prose.to_string(), 0);
        for (range, sign) in changes {
            whole += &rest[copied..range.start.max(copied)];
            whole += sign.unicode;
            copied = range.end;
        }
        (whole + &rest[copied..]).leak()
    }
}

/// Where the tokens of a node stand in a line, each run with the sign to put there.
fn replacements(
    phrases: &Phrases,
    line: &str,
    phrase: Phrase,
) -> Option<Vec<(Range<usize>, Sign)>> {
    let Phrases { grammar, tree, .. } = phrases;
    let Head::Form(form) = tree[phrase].head else { return None };
    let edges = |it: Phrase| [tree[it].span.start, tree[it].span.end].map(|it| it as usize - 1);
    let ([start, end], inner) =
        (edges(phrase), tree.parts(phrase).iter().flat_map(|&it| edges(it)));
    let edges = Vec::from_iter([start].into_iter().chain(inner).chain([end]));
    let pieces = signs(grammar, &grammar[form]).into_iter().zip(grammar.gaps(&grammar[form]));
    let placed = pieces.zip(edges.chunks(2)).map(|((sign, [own, _]), ends)| {
        // Parentheses around the operands lie in the gaps too.
        let gap = line.get(ends[0]..ends[1])?;
        let extra = |it: char| gap.matches(it).count().checked_sub(own.matches(it).count());
        let after =
            |count: usize| gap.match_indices(')').take(count).last().map_or(0, |it| it.0 + 1);
        let before =
            |count: usize| gap.rmatch_indices('(').take(count).last().map_or(gap.len(), |it| it.0);
        let (start, end) = (after(extra(')')?), before(extra('(')?));
        (start <= end).then_some((ends[0] + start..ends[0] + end, sign))
    });
    placed.collect()
}
