//! How two texts differ: by whole lines where those are short and few, or else by words.

use similar::{Algorithm, DiffOp, DiffTag, TextDiff};
use std::collections::HashMap;
use std::ops::Range;
use std::time::{Duration, Instant};

/// A unified diff is shown if it has no more lines than this, and none wider.
const LINES: usize = 200;
const COLUMNS: usize = 120;

/// How many different changes are shown by words.
const CHANGES: usize = 60;

/// How many characters are shown on each side of a change, and at each end of a long one.
const CONTEXT: usize = 30;
const ENDS: usize = 100;

/// Changes with no more than twice this many words between them are shown as one.
const NEAR: usize = 2;

/// Lines that differ over more bytes than this are not split into words.
const SPLIT_BYTES: usize = 1 << 20;

pub fn describe(expected: &str, actual: &str) -> String {
    // Past the deadline the diff is still right, though not the shortest.
    let deadline = Instant::now() + Duration::from_secs(2);
    let diff = TextDiff::configure().deadline(deadline).diff_lines(expected, actual);
    let unified = diff.unified_diff().header("expected", "actual").to_string();
    let is_wide = |line: &str| line.chars().nth(COLUMNS).is_some();
    if unified.lines().nth(LINES).is_none() && !unified.lines().any(is_wide) {
        return unified;
    }
    let [old_lines, new_lines] = [expected, actual].map(|it| starts(it.split_inclusive('\n')));
    let blocks = diff.ops().iter().filter(|it| it.tag() != DiffTag::Equal).map(|it| Change {
        old: old_lines[it.old_range().start]..old_lines[it.old_range().end],
        new: new_lines[it.new_range().start]..new_lines[it.new_range().end],
    });
    let changes = blocks.flat_map(|block| block.by_words(expected, actual, deadline));

    // One changed number recurs all over a derivation, and once is enough to show it.
    let (mut counts, mut distinct) = (HashMap::new(), Vec::new());
    let words = |it: &Change| (&expected[it.old.clone()], &actual[it.new.clone()]);
    for change in changes {
        let count = counts.entry(words(&change)).or_insert(0);
        distinct.extend((*count == 0).then_some(change));
        *count += 1;
    }
    let mut text = "--- expected\n+++ actual\n".to_string();
    for change in distinct.iter().take(CHANGES) {
        let (line, column) = place(&expected[..change.old.start]);
        let again = match counts[&words(change)] {
            1 => String::new(),
            count => format!(", the first of {count} alike"),
        };
        let (old, new) = (excerpt(expected, &change.old), excerpt(actual, &change.new));
        text += &format!("@@ line {line}, column {column}{again} @@\n-{old}\n+{new}\n");
    }
    if let more @ 1.. = distinct.len().saturating_sub(CHANGES) {
        text += &format!("… and {more} more changes\n");
    }
    text
}

/// The line and the column of the first character that differs.
pub fn first_place(expected: &str, actual: &str) -> (usize, usize) {
    place(&expected[..common(expected.chars(), actual.chars())])
}

/// The line and the column of what follows a text.
fn place(before: &str) -> (usize, usize) {
    let last = before.rsplit('\n').next().unwrap_or_default();
    (before.matches('\n').count() + 1, last.chars().count() + 1)
}

/// How many bytes two texts share before they part.
fn common(left: impl Iterator<Item = char>, right: impl Iterator<Item = char>) -> usize {
    left.zip(right).take_while(|(left, right)| left == right).map(|(it, _)| it.len_utf8()).sum()
}

/// Some bytes of the expected text, and those of the actual one that take their place.
struct Change {
    old: Range<usize>,
    new: Range<usize>,
}

impl Change {
    fn by_words(self, expected: &str, actual: &str, deadline: Instant) -> Vec<Change> {
        if self.old.len().max(self.new.len()) > SPLIT_BYTES {
            return vec![self.trimmed(expected, actual)];
        }
        let [old, new] = [&expected[self.old.clone()], &actual[self.new.clone()]].map(words);
        let steps =
            similar::capture_diff_slices_deadline(Algorithm::Myers, &old, &new, Some(deadline));
        let [old, new] = [old, new].map(|words| starts(words.into_iter()));
        let span = |group: Vec<DiffOp>| {
            let mut changed = group.iter().filter(|it| it.tag() != DiffTag::Equal);
            let first = changed.next()?;
            let last = changed.next_back().unwrap_or(first);
            let (from, to) = (self.old.start, self.new.start);
            let change = Change {
                old: from + old[first.old_range().start]..from + old[last.old_range().end],
                new: to + new[first.new_range().start]..to + new[last.new_range().end],
            };
            Some(change.trimmed(expected, actual))
        };
        similar::group_diff_ops(steps, NEAR).into_iter().filter_map(span).collect()
    }

    /// Without what its two sides start and end with, so that its own ends always differ.
    fn trimmed(self, expected: &str, actual: &str) -> Change {
        let (old, new) = (&expected[self.old.clone()], &actual[self.new.clone()]);
        let head = common(old.chars(), new.chars());
        let tail = common(old[head..].chars().rev(), new[head..].chars().rev());
        let [old, new] = [self.old, self.new].map(|it| it.start + head..it.end - tail);
        Change { old, new }
    }
}

/// Runs of letters and digits, and each other character.
pub fn words(mut text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    while let Some(first) = text.chars().next() {
        let run = text.find(|it: char| !it.is_alphanumeric()).unwrap_or(text.len());
        let (word, rest) = text.split_at(run.max(first.len_utf8()));
        words.push(word);
        text = rest;
    }
    words
}

/// Where each piece of a text starts, and where the last ends.
fn starts<'t>(pieces: impl Iterator<Item = &'t str>) -> Vec<usize> {
    let mut starts = vec![0];
    pieces.for_each(|piece| starts.push(starts[starts.len() - 1] + piece.len()));
    starts
}

/// A change on one line, with a little of what is on each side of it.
fn excerpt(text: &str, change: &Range<usize>) -> String {
    let before = text[..change.start].rsplit('\n').next().unwrap_or_default();
    let after = text[change.end..].split('\n').next().unwrap_or_default();
    let changed = &text[change.clone()];
    let (start, end) = (head(changed, ENDS), tail(changed, ENDS));
    let changed = match changed.get(start.len()..changed.len() - end.len()) {
        None | Some("") => changed.to_string(),
        Some(middle) => match middle.matches('\n').count() {
            0 => format!("{start}…{end}"),
            lines => format!("{start}… {lines} more lines …{end}"),
        },
    };
    let dots = |whole: &str| if whole.chars().nth(CONTEXT).is_some() { "…" } else { "" };
    [dots(before), tail(before, CONTEXT), &changed, head(after, CONTEXT), dots(after)]
        .concat()
        .replace('\n', "⏎")
}

fn head(text: &str, count: usize) -> &str {
    &text[..text.chars().take(count).map(char::len_utf8).sum()]
}

fn tail(text: &str, count: usize) -> &str {
    &text[text.len() - text.chars().rev().take(count).map(char::len_utf8).sum::<usize>()..]
}
