//! What `fthc check` or `fthc weave` would report, as it bears on one buffer.

use super::Analysis;
use super::places::path_of;
use super::reading::is_paper;
use crate::commands::lsp::limits;
use crate::commands::lsp::text::Lines;
use crate::report::clip;
use kit::diagnostic::{Cause, Diagnostic, Span};
use lsp_types::{DiagnosticRelatedInformation, DiagnosticSeverity, Range};
use std::collections::HashSet;

impl Analysis<'_, '_> {
    pub(super) fn diagnostics(&self) -> Vec<lsp_types::Diagnostic> {
        let mut remarks = self.remarks.clone();
        if let [scene] = &self.scenes[..]
            && let Some(stage) = scene.stage.filter(|_| remarks.is_empty() && !is_paper(&self.path))
        {
            let texts = self.texts(&[&scene.scope[..], &scene.own].concat());
            let loaded =
                scene.reading.load(self.registry(), Default::default(), stage, &texts, false);
            remarks = loaded.map_or_else(|errors| errors, |run| run.warnings);
        }
        // Another file gets one diagnostic here, for its first error.
        let mut others = HashSet::new();
        let is_due = |remark: &&Diagnostic| match self.sources.containing(remark.span()) {
            Some(file) if self.range(remark.span()).is_none() => {
                remark.cause != Cause::Warning && others.insert(&file.name)
            }
            _ => true,
        };
        let due = remarks.iter().filter(is_due);
        due.filter_map(|it| self.diagnostic(it)).take(limits::DIAGNOSTICS).collect()
    }

    fn diagnostic(&self, remark: &Diagnostic) -> Option<lsp_types::Diagnostic> {
        let Diagnostic { cause, message, labels, notes } = remark;
        let (own, file) = (self.range(remark.span()), self.sources.containing(remark.span()));
        let (range, message) = match (own, file.filter(|_| !labels.is_empty())) {
            (None, Some(file)) => {
                let name = path_of(file).file_name().unwrap_or_default().to_string_lossy();
                let here = labels.iter().find_map(|it| self.range(it.span));
                (here.or_else(|| self.mention(remark.span()))?, format!("in {name}: {message}"))
            }
            _ => (own.unwrap_or_default(), message.clone()),
        };
        let remarks = labels.iter().take(1).map(|it| &it.message).filter(|it| !it.is_empty());
        let lines =
            Vec::from_iter([&message].into_iter().chain(remarks).chain(notes).map(|it| clip(it)));
        let related = labels.iter().skip(usize::from(own.is_some())).filter_map(|label| {
            let message = if label.message.is_empty() { &remark.message } else { &label.message };
            Some(DiagnosticRelatedInformation {
                location: self.location(label.span)?,
                message: clip(message),
            })
        });
        let severity = match cause {
            Cause::Warning => DiagnosticSeverity::WARNING,
            _ => DiagnosticSeverity::ERROR,
        };
        Some(lsp_types::Diagnostic {
            range,
            severity: Some(severity),
            source: Some("fthc".into()),
            message: lines.join("\n"),
            related_information: Some(related.collect()),
            ..Default::default()
        })
    }

    /// Where the buffer names the file of a place, or one that leads there, or else its start. The
    /// other parts of a paper are not its concern.
    fn mention(&self, span: Span) -> Option<Range> {
        let mut path = path_of(self.sources.containing(span)?);
        if is_paper(path) {
            return None;
        }
        let (text, mut seen) = (&self.buffer.text, HashSet::new());
        while seen.insert(path) && seen.len() <= limits::NEIGHBOURS {
            let name = path.file_name()?.to_str()?;
            let parent = format!("extends {}", name.trim_end_matches(".calculus"));
            let found =
                [name, &parent].into_iter().find_map(|it| Some((named_at(text, it)?, it.len())));
            if let Some((start, length)) = found {
                let lines = Lines::new(text, self.setup.encoding);
                return Some(Range::new(lines.position(start), lines.position(start + length)));
            }
            let mut others = self.sources.files().filter(|it| !seen.contains(path_of(it)));
            let names = |text: &str| named_at(text, name).or(named_at(text, &parent)).is_some();
            path = others.find(|it| names(&it.text)).map_or(path, path_of);
        }
        Some(Range::default())
    }
}

/// Where a name stands by itself, between quotes or braces if it does anywhere.
fn named_at(text: &str, name: &str) -> Option<usize> {
    let is_apart = |it: char| !it.is_alphanumeric() && !matches!(it, '-' | '_');
    let all = text.match_indices(name).map(|(start, _)| (start, &text[start + name.len()..]));
    let whole = all.filter(|(start, after)| {
        text[..*start].chars().next_back().into_iter().chain(after.chars().next()).all(is_apart)
    });
    whole.min_by_key(|(_, after)| !after.starts_with(['"', '}'])).map(|it| it.0)
}
