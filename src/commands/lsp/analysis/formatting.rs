//! What `fthc fmt` would change, as edits to single runs of lines, so that the cursor stays put.

use super::Analysis;
use super::reading::is_paper;
use crate::system::definitions::is_definition;
use kit::diagnostic::{Cause, Span};
use kit::notation::Style;
use lsp_types::TextEdit;
use similar::{Algorithm, DiffTag, capture_diff_slices_deadline};
use std::time::{Duration, Instant};

/// After this long, what is left is replaced in one piece.
const COMPARING: Duration = Duration::from_secs(1);

impl Analysis<'_, '_> {
    /// Nothing, for a text that does not parse: its diagnostics say why.
    pub(super) fn formatted(&self) -> Result<Option<Vec<TextEdit>>, String> {
        let scene = self.scenes.first().filter(|_| !is_paper(&self.path));
        let Some(own) = scene.and_then(|it| it.own.last()?.source(&self.sources)) else {
            return Ok(None);
        };
        if own.text.contains(char::REPLACEMENT_CHARACTER) {
            return Err("this text is not all valid Unicode, so it is left as it is".into());
        }
        let (registry, options) = (self.registry(), Default::default());
        let style = Style { types: Default::default(), ..self.arguments.printing.style() };
        let formatted = match scene.and_then(|it| it.stage) {
            Some(stage) => {
                let Some(formatter) = registry.calculus(stage).formatter() else { return Ok(None) };
                formatter.format(own, style, registry.loading(stage, &options).stages)
            }
            None if is_definition(&self.path) => registry::defined::tidied(own).map_err(Vec::from),
            None => return Ok(None),
        };
        let text = match formatted {
            Ok(text) => text,
            Err(errors) => {
                let failure = errors.into_iter().find(|it| it.cause != Cause::Program);
                return failure.map_or(Ok(None), |it| Err(it.message));
            }
        };

        let [old, new] = [own.text, &text].map(|it| Vec::from_iter(it.split_inclusive('\n')));
        let ends = old.iter().scan(own.offset, |end, line| {
            *end += line.len() as u32;
            Some(*end)
        });
        let starts = Vec::from_iter([own.offset].into_iter().chain(ends));
        let place = Span { start: own.offset, end: own.offset };
        let line_end = self.sources.containing(place).map_or("\n", |it| it.form.line_end());
        let steps = capture_diff_slices_deadline(
            Algorithm::Myers,
            &old,
            &new,
            Some(Instant::now() + COMPARING),
        );
        let edits = steps.iter().filter(|it| it.tag() != DiffTag::Equal).map(|step| {
            let (start, end) = (starts[step.old_range().start], starts[step.old_range().end]);
            let lines = new[step.new_range()].concat().replace('\n', line_end);
            Some(TextEdit::new(self.range(Span { start, end })?, lines))
        });
        Ok(edits.collect())
    }
}
