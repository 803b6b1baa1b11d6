//! `fthc fmt` on a definition. It moves white space alone: how a production is spaced is its author's.

use super::Outline;
use super::lines::{Line, Read, Text};
use super::outline::{Place, places};
use kit::diagnostic::Diagnostic;
use kit::source::Source;
use unicode_width::UnicodeWidthStr;

const INDENTATION: usize = 2;

/// Where the attributes of a line start, if its text leaves room.
const ATTRIBUTES: usize = 32;

pub fn tidied(source: Source) -> Read<String> {
    Outline::read(source)?;
    let (whole, mut text) = (Text::of(source)?, String::new());
    let (mut comments, mut is_apart) = (0, false);
    let lines = source.text.split('\n').zip(whole.text.split('\n')).zip(places(whole));
    for ((raw, blanked), (code, place)) in lines {
        let (start, line) = (raw.as_ptr() as usize - source.text.as_ptr() as usize, raw.trim());
        let is_in_comment = start < comments;
        if !is_in_comment && line.is_empty() {
            is_apart = !text.is_empty();
            continue;
        }
        text.extend(std::mem::take(&mut is_apart).then_some('\n'));
        let opened = block_comments(&source.text[start..], blanked, comments.saturating_sub(start));
        comments = comments.max(start + opened);
        // A comment within a line counts towards its indentation, so such a line stays as it is.
        text += &match place {
            _ if is_in_comment || opened > 0 => raw.trim_end().into(),
            Place::Empty if !raw.starts_with(char::is_whitespace) => line.into(),
            Place::Head => aligned(0, line, code),
            Place::Empty | Place::Own => aligned(INDENTATION, line, code),
            Place::Further(more) => aligned(INDENTATION + more.max(INDENTATION), line, code),
        };
        text.push('\n');
    }
    let new = Text::of(Source { text: &text, ..source })?;
    match gist(whole).eq(gist(new)) {
        true => Ok(text),
        false => Err(Diagnostic::error("formatting would change what this definition says")
            .note("a comment before the text of a line counts towards its indentation")),
    }
}

/// Where the last block comment that opens on a line ends, or 0 if none does. `text` starts with
/// that line, of which `skipped` bytes are in an earlier comment.
fn block_comments(text: &str, blanked: &str, skipped: usize) -> usize {
    let (mut position, mut end) = (skipped, 0);
    while position < blanked.len() {
        let is_comment = text.as_bytes()[position] != blanked.as_bytes()[position];
        match is_comment.then(|| &text[position..]) {
            Some(rest) if rest.starts_with("{-") => {
                position += kit::lexer::block_comment(rest).unwrap_or(rest.len());
                end = position;
            }
            Some(_) => break,
            None => position += 1,
        }
    }
    end
}

/// A line, which starts with `code`, at an indentation.
fn aligned(indentation: usize, line: &str, code: Text) -> String {
    let (before, after) = line.split_at(Line::new(code).text.text.len());
    let (before, attributes) = (" ".repeat(indentation) + before, after.trim_start());
    match attributes.starts_with('@') && after.len() < line.len() {
        true => {
            let gap = " ".repeat(ATTRIBUTES.saturating_sub(before.width()).max(1));
            before + &gap + attributes
        }
        false => before + after,
    }
}

/// The words of each line, and how it stands to the one above.
fn gist(whole: Text) -> impl Iterator<Item = (std::mem::Discriminant<Place>, Vec<&'static str>)> {
    let lines = places(whole).filter(|it| it.1 != Place::Empty);
    lines.map(|(text, it)| (std::mem::discriminant(&it), text.text.split_whitespace().collect()))
}
