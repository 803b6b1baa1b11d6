//! Diagnostics as text that quotes the source, of a size to read and safe for a terminal.

mod excerpt;

use crate::system::{Host, Sources};
use codespan_reporting::diagnostic::{self as codespan, LabelStyle, Severity};
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{self, Config};
use excerpt::{Excerpts, Indexed};
use kit::diagnostic::{Cause, Diagnostic, Label};
use kit::limits::DIAGNOSTICS;
use std::borrow::Cow;
use std::char::REPLACEMENT_CHARACTER;
use std::collections::HashMap;

/// How many lines a message or a note may have, and how many labels and notes a diagnostic.
const PARTS: usize = 50;

pub fn report(host: &mut Host, sources: &Sources, diagnostics: &[Diagnostic]) {
    host.remark(&render(sources, diagnostics, host.has_color));
}

pub fn render(sources: &Sources, diagnostics: &[Diagnostic], has_color: bool) -> String {
    let (mut indexes, config) = (HashMap::new(), Config::default());
    let mut buffer = if has_color { Buffer::ansi() } else { Buffer::no_color() };
    let rest = (diagnostics.len() > DIAGNOSTICS)
        .then(|| Diagnostic::error(format!("there are more errors than these {DIAGNOSTICS}")));
    for diagnostic in diagnostics.iter().take(DIAGNOSTICS).chain(&rest) {
        let (excerpts, labels) = quote(sources, &diagnostic.labels, &mut indexes);
        let severity = match diagnostic.cause {
            Cause::Warning => Severity::Warning,
            Cause::Bug => Severity::Bug,
            _ => Severity::Error,
        };
        let rendered = codespan::Diagnostic::new(severity)
            .with_message(clip(&diagnostic.message))
            .with_labels(labels)
            .with_notes(diagnostic.notes.iter().take(PARTS).map(|note| clip(note)).collect());
        // Writing to memory cannot fail, and every label lies in its excerpt.
        _ = term::emit_to_write_style(&mut buffer, &config, &excerpts, &rendered);
    }
    without_trailing_spaces(&String::from_utf8_lossy(buffer.as_slice()))
}

/// Editors strip them, which would change a diagnostic that is kept in a file.
pub fn without_trailing_spaces(text: &str) -> String {
    let lines: Vec<_> = text.split('\n').map(|line| line.trim_end_matches([' ', '\t'])).collect();
    lines.join("\n")
}

/// Moves labels from their files to excerpts of them. `indexes` is keyed by a file's offset.
fn quote<'s>(
    sources: &'s Sources,
    labels: &[Label],
    indexes: &mut HashMap<u32, Indexed<'s>>,
) -> (Excerpts, Vec<codespan::Label<usize>>) {
    let (mut offsets, mut moved) = (Vec::new(), Vec::new());
    for (position, Label { span, message }) in labels.iter().take(PARTS).enumerate() {
        let Some(file) = sources.containing(*span) else { continue };
        let index = indexes.entry(file.offset).or_insert_with(|| Indexed::new(file));
        let [start, end] = [span.start, span.end.max(span.start)]
            .map(|place| index.boundary((place - file.offset) as usize));
        let id = offsets.iter().position(|&it| it == file.offset).unwrap_or(offsets.len());
        offsets.extend((id == offsets.len()).then_some(file.offset));
        let style = if position == 0 { LabelStyle::Primary } else { LabelStyle::Secondary };
        moved.push(codespan::Label::new(style, id, start..end).with_message(clip(message)));
    }
    let excerpts = offsets.iter().enumerate().map(|(id, offset)| {
        let here = moved.iter().filter(|label| label.file_id == id);
        indexes[offset].excerpt(&here.map(|label| label.range.clone()).collect::<Vec<_>>())
    });
    let excerpts: Vec<_> = excerpts.collect();
    for label in &mut moved {
        label.range = excerpts[label.file_id].range(&label.range);
    }
    (Excerpts(excerpts), moved)
}

/// A message without the middle of its very long lines, and without its lines past the first few.
pub fn clip(message: &str) -> String {
    let mut lines = message.split('\n').map(|line| neutralize(&elide(line, 400, 100)));
    let mut kept: Vec<String> = lines.by_ref().take(PARTS).collect();
    kept.extend(lines.next().map(|_| "…".to_string()));
    without_trailing_spaces(&kept.join("\n"))
}

/// The first and last characters of a text, with `…` for any between them.
fn elide(text: &str, head: usize, tail: usize) -> Cow<'_, str> {
    let mut starts = text.char_indices().map(|(position, _)| position);
    match (starts.nth(head), starts.rev().take(tail).fold(text.len(), usize::min)) {
        (Some(from), to) if text[from..to].chars().nth(1).is_some() => {
            format!("{}…{}", &text[..from], &text[to..]).into()
        }
        _ => text.into(),
    }
}

/// Shows each character that a terminal would obey, but for tabs and line ends, by a stand-in.
pub fn neutralize(text: &str) -> String {
    text.chars().map(stand_in).collect()
}

fn stand_in(character: char) -> char {
    match character {
        '\t' | '\n' => character,
        // Unicode has a picture for each of these.
        '\0'..' ' => char::from_u32(0x2400 + u32::from(character)).unwrap_or(REPLACEMENT_CHARACTER),
        '\u{7F}' => '␡',
        // More controls, the marks that reorder text, and what XML forbids.
        '\u{80}'..='\u{9F}'
        | '\u{61C}'
        | '\u{200E}'
        | '\u{200F}'
        | '\u{2028}'..='\u{202E}'
        | '\u{2066}'..='\u{2069}'
        | '\u{FFFE}'
        | '\u{FFFF}' => REPLACEMENT_CHARACTER,
        _ => character,
    }
}
