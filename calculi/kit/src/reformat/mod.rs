//! Laying a source out again, with its comments, its sugar and its meaning as they were.

mod alignment;
mod language;
mod outline;
mod placement;

use crate::diagnostic::{Cause, Diagnostic, Span};
use crate::layout::Layout;
use crate::names::Names;
use crate::notation::{Formula, Style};
use crate::parser::Parsed;
use crate::source::{Source, Spanned};

pub use language::{Language, Word};
pub use outline::{Entry, outline};

/// The text of `source` in `style`. It has been parsed again, to the same trees and comments.
pub fn reformat<L: Language>(
    language: &L,
    source: Source,
    style: Style,
) -> Result<String, Vec<Diagnostic>> {
    let mut names = Names::default();
    let before = language.parse(source, &mut names);
    if !before.errors.is_empty() {
        return Err(before.errors);
    }
    let mut page = Page { source, text: String::new(), is_line_closed: true };
    page.program(language, &before, &names, style)?;
    confirm(language, (source, &before), Source::alone(&page.text), &mut names)?;
    Ok(page.text)
}

/// The declarations of `source` as they are written, each on lines of its own, and no comments.
pub fn transcribe<L: Language>(
    language: &L,
    source: Source,
    style: Style,
) -> Result<Formula, Vec<Diagnostic>> {
    let mut names = Names::default();
    let parsed = language.parse(source, &mut names);
    if !parsed.errors.is_empty() {
        return Err(parsed.errors);
    }
    let items = parsed.items.iter().map(|item| {
        let subject = (language, &names, &parsed.tree, &item.form);
        Layout::formula(&subject, style, |layout, &(language, names, tree, item)| {
            language.lay_out(layout, names, tree, item)
        })
    });
    Ok(Formula::join(items, "\n"))
}

/// Fails unless `result` says what a source was read to say.
pub fn confirm<L: Language>(
    language: &L,
    (source, before): (Source, &Parsed<L::Item, L::Tree>),
    result: Source,
    names: &mut Names,
) -> Result<(), Diagnostic> {
    let after = &language.parse(result, names);
    let bug = |what| Diagnostic::new(Cause::Bug, format!("formatting would {what}"));
    if let Some(error) = after.errors.first() {
        return Err(match error.cause {
            Cause::Limit => Diagnostic::limit(format!("once formatted, {}", error.message)),
            _ => bug("give a text that does not parse").note(&error.message),
        });
    }
    for (old, new) in before.items.iter().zip(&after.items) {
        if !language.is_same(names, (&before.tree, &old.form), (&after.tree, &new.form)) {
            return Err(bug("change this declaration").at(old.span));
        }
    }
    let [old, new] = [(source, before), (result, after)]
        .map(|(source, parsed)| parsed.comments.iter().map(move |&it| comment(source, it)));
    if before.items.len() != after.items.len() || !old.eq(new) {
        return Err(bug("lose or change a comment or a declaration"));
    }
    Ok(())
}

/// The text so far. Here are settled the lines between declarations.
struct Page<'a> {
    source: Source<'a>,
    text: String,
    /// Whether nothing more may go on the current line.
    is_line_closed: bool,
}

impl Page<'_> {
    fn program<L: Language>(
        &mut self,
        language: &L,
        parsed: &Parsed<L::Item, L::Tree>,
        names: &Names,
        style: Style,
    ) -> Result<(), Diagnostic> {
        let mut comments = &parsed.comments[..];
        for &Spanned { ref form, span } in &parsed.items {
            let (above, rest) =
                comments.split_at(comments.partition_point(|it| it.start < span.start));
            let (inside, below) = rest.split_at(rest.partition_point(|it| it.start < span.end));
            // A comment inside parentheses that are dropped may end up outside the declaration.
            let (mut text, mut kept) = (String::new(), 0..0);
            let subject = (language, names, &parsed.tree, form);
            Layout::render(&subject, style, &mut text, |layout, &(language, names, tree, item)| {
                let doc = language.lay_out(layout, names, tree, item);
                if inside.is_empty() {
                    return doc;
                }
                layout.remarked(doc, |tokens| {
                    let placement = placement::place(language, self.source, span, inside, tokens);
                    kept = placement.inside;
                    placement.remarks
                })
            });
            self.comments(&comments[..above.len() + kept.start]);
            self.is_line_closed = true;
            self.add(span, &text);
            self.comments(&inside[kept.end..]);
            crate::limits::within_output_limit(self.text.len())?;
            comments = below;
        }
        self.comments(comments);
        self.text.extend((!self.text.is_empty()).then_some('\n'));
        Ok(())
    }

    fn comments(&mut self, spans: &[Span]) {
        for &span in spans {
            let text = comment(self.source, span);
            self.add(span, text);
            self.is_line_closed = ends_its_line(text);
        }
    }

    /// Appends what stood at `span`: on the same line, on the next, or after one blank line.
    fn add(&mut self, span: Span, text: &str) {
        let before = self.source.at(Span { start: self.source.offset, end: span.start });
        self.text += match before[before.trim_end().len()..].matches('\n').count() {
            _ if self.text.is_empty() => "",
            0 if !self.is_line_closed => " ",
            0 | 1 => "\n",
            _ => "\n\n",
        };
        self.text += text;
        self.is_line_closed = false;
    }
}

fn comment(source: Source<'_>, span: Span) -> &str {
    source.at(span).trim_end()
}

fn ends_its_line(comment: &str) -> bool {
    !comment.starts_with('{')
}
