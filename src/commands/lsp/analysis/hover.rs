//! The type of what is under the cursor, and the hypotheses there.

use super::Analysis;
use super::reading::{View, is_after_word};
use kit::diagnostic::Span;
use kit::survey::{Class, Focus, Survey, Word};
use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind, Position};

/// How many characters of a term are quoted, and how many lines of a declaration.
const TERM: usize = 40;
const LINES: usize = 30;

impl Analysis<'_, '_> {
    pub(super) fn hover(&self, position: Position) -> Option<Hover> {
        let View { survey, .. } = self.view(position, is_after_word)?;
        let word = survey.word_at(survey.cursor?);
        if word.is_some_and(|it| it.class == Class::Comment) {
            return None;
        }
        let focus = survey.focus.as_ref();
        let is_typed =
            |word: &&Word| focus.is_some_and(|it| it.span == word.span && it.ty.is_some());
        let declared = word
            .filter(|it| !is_typed(it))
            .and_then(|it| Some((it.span, self.declaration(&survey, it)?)));
        let (span, headline) = declared.or_else(|| focus.map(|it| (it.span, self.typing(it))))?;

        let expected = focus.filter(|it| it.span == span).and_then(|it| it.expected.clone());
        let hypotheses = |is_hidden| {
            let all =
                focus.iter().flat_map(|it| &it.hypotheses).filter(|it| it.is_hidden == is_hidden);
            Vec::from_iter(all.map(|it| &*it.text)).join("\n")
        };
        let parts = [
            ("", headline),
            ("Expected here:\n", expected.unwrap_or_default()),
            ("In scope:\n", hypotheses(false)),
            ("Hidden:\n", hypotheses(true)),
        ];
        let has_markdown = self.setup.client.has_markdown;
        let parts = parts.into_iter().filter(|it| !it.1.is_empty());
        let parts = parts.map(|(title, text)| {
            format!("{title}{}", if has_markdown { fenced(&text) } else { text })
        });
        let value = Some(Vec::from_iter(parts).join("\n\n")).filter(|it| !it.is_empty())?;
        let kind = if has_markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
        Some(Hover {
            contents: HoverContents::Markup(MarkupContent { kind, value }),
            range: self.range(span),
        })
    }

    fn typing(&self, focus: &Focus) -> String {
        let mut term =
            Vec::from_iter(self.text(focus.span).split_whitespace().take(TERM)).join(" ");
        if let Some((end, _)) = term.char_indices().nth(TERM) {
            term.replace_range(end.., "…");
        }
        focus.ty.as_ref().map_or(String::new(), |ty| format!("{term} : {ty}"))
    }

    /// The type of a declared name, or else the text that declares it.
    fn declaration(&self, survey: &Survey, word: &Word) -> Option<String> {
        let binder = word.binder?;
        let declared = survey.declared().find(|it| it.place == binder).map(|it| &it.named);
        if let Some((named, ty)) = declared.and_then(|it| Some((it, it.ty.as_ref()?))) {
            return Some(format!("{} : {ty}", named.name));
        }
        let heading = survey.headings.iter().find(|it| it.span.contains(binder.start))?;
        let text = self.text(heading.span);
        let start = self.text(Span { end: binder.start, ..heading.span }).len();
        let around = |gap: &str| {
            let from = text[..start].rfind(gap).map_or(0, |it| it + gap.len());
            text[from..].split(gap).next()
        };
        let text = match declared.map(|it| it.class) {
            Some(Class::Rule) => around("\n\n")?,
            Some(_) => text,
            None => around("\n").filter(|_| heading.named.class == Class::Section)?.trim(),
        };
        let lines = text.lines().take(LINES).chain(text.lines().nth(LINES).and(Some("…")));
        Some(Vec::from_iter(lines.map(|it| format!("{it:.400}"))).join("\n"))
    }
}

/// No text can end its own block.
fn fenced(text: &str) -> String {
    let longest = text.split(|it| it != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}\n{text}\n{fence}")
}
