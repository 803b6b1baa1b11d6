//! Diagnostics as text that quotes the source.

use crate::host::Host;
use crate::sources::{File, Sources};
use codespan_reporting::diagnostic::{self as codespan, LabelStyle, Severity};
use codespan_reporting::files::SimpleFiles;
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{self, Config};
use fthc_calculi::diagnostic::{Cause, Diagnostic};
use std::char::REPLACEMENT_CHARACTER;

pub fn report(host: &mut Host, sources: &Sources, diagnostics: &[Diagnostic]) {
    host.remark(&render(sources, diagnostics, host.has_color));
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

pub fn render(sources: &Sources, diagnostics: &[Diagnostic], has_color: bool) -> String {
    let (mut files, mut listed) = (SimpleFiles::new(), Vec::<&File>::new());
    let mut buffer = if has_color { Buffer::ansi() } else { Buffer::no_color() };
    for diagnostic in diagnostics {
        let styles =
            std::iter::once(LabelStyle::Primary).chain(std::iter::repeat(LabelStyle::Secondary));
        let labels = diagnostic.labels.iter().zip(styles).filter_map(|(label, style)| {
            let file = sources.containing(label.span)?;
            let id = listed.iter().position(|it| it.offset == file.offset).unwrap_or_else(|| {
                listed.push(file);
                files.add(&file.name, &file.text)
            });
            let range =
                (label.span.start - file.offset) as usize..(label.span.end - file.offset) as usize;
            Some(codespan::Label::new(style, id, range).with_message(&label.message))
        });
        let severity = if diagnostic.cause == Cause::Bug { Severity::Bug } else { Severity::Error };
        let rendered = codespan::Diagnostic::new(severity)
            .with_message(&diagnostic.message)
            .with_labels(labels.collect())
            .with_notes(diagnostic.notes.clone());
        // Writing to memory fails only on a span outside its file, and the headline is out by then.
        _ = term::emit_to_write_style(&mut buffer, &Config::default(), &files, &rendered);
    }
    String::from_utf8_lossy(buffer.as_slice()).into_owned()
}
