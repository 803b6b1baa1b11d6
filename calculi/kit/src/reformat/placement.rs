//! Where the comments inside a declaration go.
//!
//! A comment stays between the same two tokens. The exception is one that needs a line break where
//! the layout has none: it slides over punctuation and keywords to a place that has, and never over
//! a name or a constant. Once there it stays, which makes formatting idempotent.

use super::alignment::{Counterpart, align};
use super::{Language, comment, ends_its_line};
use crate::diagnostic::Span;
use crate::layout::{Gap, Printed, Remarks};
use crate::source::Source;
use std::collections::BTreeMap;
use std::ops::Range;

pub(super) struct Placement {
    /// The comments that are still inside the declaration.
    pub inside: Range<usize>,
    pub remarks: BTreeMap<usize, Remarks>,
}

pub(super) fn place(
    language: &impl Language,
    source: Source,
    item: Span,
    comments: &[Span],
    printed: &[Printed],
) -> Placement {
    let written = Source { text: source.at(item), offset: item.start, ..source };
    let tokens = Tokens { language, printed, counterparts: align(language, written, printed) };
    let first = comments.partition_point(|it| it.start < tokens.counterparts[0].end);

    let mut placement = Placement { inside: first..first, remarks: BTreeMap::new() };
    let (mut earliest, mut previous) = (0, None::<Span>);
    for &span in &comments[first..] {
        let text = comment(source, span);
        let starts_line_after = |token: usize| {
            let end = tokens.counterparts[token].end.max(previous.map_or(0, |it| it.end));
            source.at(Span { start: end, end: span.start }).contains('\n')
        };
        let own = tokens.counterparts.partition_point(|it| it.end <= span.start) - 1;
        let is_inline = !ends_its_line(text) && !text.contains('\n') && !starts_line_after(own);
        let token = own.max(earliest);
        let token = if is_inline { token } else { tokens.nearest_break(token, earliest) };
        if token + 1 >= printed.len() {
            break;
        }
        let Remarks { inline, is_spaced, lines } = placement.remarks.entry(token).or_default();
        if lines.is_empty() && is_inline {
            *inline += &format!(" {text}");
            *is_spaced = tokens.needs_space(token);
        } else {
            let is_closed =
                !lines.is_empty() && previous.is_some_and(|it| ends_its_line(comment(source, it)));
            lines.resize(lines.len().max(1), String::new());
            match lines.last_mut() {
                Some(line) if !is_closed && !starts_line_after(token.min(own)) => {
                    *line += &format!(" {text}")
                }
                _ => lines.push(text.to_string()),
            }
        }
        (earliest, previous) = (token, Some(span));
        placement.inside.end += 1;
    }
    placement
}

struct Tokens<'a, L: Language> {
    language: &'a L,
    printed: &'a [Printed<'a>],
    counterparts: Vec<Counterpart<L::Symbol>>,
}

impl<L: Language> Tokens<'_, L> {
    /// How many tokens a comment may slide over.
    const REACH: usize = 16;

    /// The token near `own`, and not before `earliest`, that a line may end with. Otherwise `own`.
    fn nearest_break(&self, own: usize, earliest: usize) -> usize {
        let last = self.printed.len() - 1;
        let may_break =
            |&token: &usize| token == last || self.printed[token].follower == Gap::Break;
        let is_passable = |token: usize| {
            self.counterparts[token].symbol.is_some_and(|it| !self.language.is_operand(it))
        };
        let backwards =
            (earliest..own).rev().take_while(|&it| is_passable(it + 1) && !self.is_trailer(it + 1));
        let forwards = (own + 1..=last).take_while(|&it| is_passable(it));
        let mut candidates =
            [own].into_iter().chain(backwards.take(Self::REACH)).chain(forwards.take(Self::REACH));
        candidates.find(may_break).unwrap_or(own)
    }

    /// Whether a comment after this token would touch a word that follows.
    fn needs_space(&self, token: usize) -> bool {
        self.printed[token].follower == Gap::Tight && !self.is_trailer(token + 1)
    }

    fn is_trailer(&self, token: usize) -> bool {
        self.counterparts[token].symbol.is_some_and(|it| self.language.is_trailer(it))
    }
}
