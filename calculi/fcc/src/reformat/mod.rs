//! Laying a source out again, with its comments, its sugar and its meaning as they were.

mod placement;

use crate::print::{Style, TreeLayout};
use crate::surface::outline::Outline;
use crate::surface::{Item, Parsed, Source, Spanned};
use crate::syntax::Names;
use kit::diagnostic::{Cause, Diagnostic, Span};

/// The text of `source` in `style`. It has been parsed again, to the same trees and comments.
pub fn reformat(
    source: Source,
    style: Style,
    parse: impl Fn(Source, &mut Names) -> Parsed,
) -> Result<String, Vec<Diagnostic>> {
    let mut names = Names::default();
    let before = parse(source, &mut names);
    if !before.errors.is_empty() {
        return Err(before.errors);
    }
    let mut page = Page { source, text: String::new(), is_line_closed: true };
    page.program(&before, &names, style)?;
    let result = Source::alone(&page.text);
    let after = parse(result, &mut names);
    confirm([(source, &before), (result, &after)], &names)?;
    Ok(page.text)
}

/// Fails unless the second of two readings says what the first does.
fn confirm(readings: [(Source, &Parsed); 2], names: &Names) -> Result<(), Diagnostic> {
    let [(_, before), (_, after)] = readings;
    let bug = |what| Diagnostic::new(Cause::Bug, format!("formatting would {what}"));
    if let Some(error) = after.errors.first() {
        return Err(match error.cause {
            Cause::Limit => Diagnostic::limit(format!("once formatted, {}", error.message)),
            _ => bug("give a text that does not parse").note(&error.message),
        });
    }
    for (old, new) in before.items.iter().zip(&after.items) {
        if Outline::of(&before.tree, names, old.form) != Outline::of(&after.tree, names, new.form) {
            return Err(bug("change this declaration").at(old.span));
        }
    }
    let [old, new] =
        readings.map(|(source, parsed)| parsed.comments.iter().map(move |&it| comment(source, it)));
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
    fn program(&mut self, parsed: &Parsed, names: &Names, style: Style) -> Result<(), Diagnostic> {
        let mut comments = &parsed.comments[..];
        for &Spanned::<Item> { form, span } in &parsed.items {
            let (above, rest) =
                comments.split_at(comments.partition_point(|it| it.start < span.start));
            let (inside, below) = rest.split_at(rest.partition_point(|it| it.start < span.end));
            // A comment inside parentheses that are dropped may end up outside the declaration.
            let (mut text, mut kept) = (String::new(), 0..0);
            TreeLayout::render(&parsed.tree, names, style, &mut text, |layout| match inside {
                [] => layout.item(form),
                _ => layout.remarked(layout.item(form), |tokens| {
                    let placement = placement::place(self.source, span, inside, tokens);
                    kept = placement.inside;
                    placement.remarks
                }),
            });
            self.comments(&comments[..above.len() + kept.start]);
            self.is_line_closed = true;
            self.add(span, &text);
            self.comments(&inside[kept.end..]);
            kit::limits::within_output_limit(self.text.len())?;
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
        let before = between(self.source, self.source.offset, span.start);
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

fn between(source: Source<'_>, start: u32, end: u32) -> &str {
    &source.text[(start - source.offset) as usize..(end - source.offset) as usize]
}

fn comment(source: Source<'_>, span: Span) -> &str {
    between(source, span.start, span.end).trim_end()
}

fn ends_its_line(comment: &str) -> bool {
    !comment.starts_with('{')
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::surface::{Grammar, parse};
    use crate::syntax::Stage;

    fn verdict(before: &str, after: &str) -> Result<(), String> {
        let (mut names, grammar) = (Names::default(), Grammar::of(Stage::Fth));
        let sources = [before, after].map(Source::alone);
        let parsed = sources.map(|source| parse(source, grammar, &mut names));
        confirm([(sources[0], &parsed[0]), (sources[1], &parsed[1])], &names)
            .map_err(|it| it.message)
    }

    #[test]
    fn a_result_that_says_something_else_is_refused() {
        let source = "def f : a -> a = g (h x) -- note\ndef k = 1";
        assert_eq!(verdict(source, "def f : a → a =\n  (g) (h x) -- note \ndef k = 1\n"), Ok(()));
        for (from, to, complaint) in [
            ("(h x)", "h x", "change this declaration"),
            (": a -> a", "", "change this declaration"),
            ("(h x)", "(h x", "does not parse"),
            ("-- note", "", "lose or change"),
            ("note", "mote", "lose or change"),
            ("def k = 1", "", "lose or change"),
        ] {
            let message = verdict(source, &source.replace(from, to)).unwrap_err();
            assert!(message.contains(complaint), "{from}: {message}");
        }
    }
}
