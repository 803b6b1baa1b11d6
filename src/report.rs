//! Diagnostics as text that quotes the source.

use crate::host::Host;
use crate::sources::{File, Sources};
use codespan_reporting::diagnostic::{self as codespan, LabelStyle, Severity};
use codespan_reporting::files::SimpleFiles;
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{self, Config};
use fthc_calculi::diagnostic::{Cause, Diagnostic};

pub fn report(host: &mut Host, sources: &Sources, diagnostics: &[Diagnostic]) {
    let (mut files, mut listed) = (SimpleFiles::new(), Vec::<&File>::new());
    let mut buffer = if host.has_color { Buffer::ansi() } else { Buffer::no_color() };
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
    host.remark(&String::from_utf8_lossy(buffer.as_slice()));
}
