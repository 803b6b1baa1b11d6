//! The declaration under the cursor at a later stage.

use super::Analysis;
use super::reading::{View, is_after_word};
use crate::commands::lsp::orders::{TRANSLATE, Translation};
use kit::calculus::Stage;
use kit::diagnostic::{Cause, Diagnostic, Span};
use kit::source::Source;
use kit::survey::{Heading, Survey};
use lsp_types::{CodeAction, CodeActionKind, CodeActionOrCommand, Command, Position};
use serde_json::json;

impl Analysis<'_, '_> {
    /// One for each stage that a route leads to, the nearest first.
    pub(super) fn actions(&self, position: Position) -> Option<Vec<CodeActionOrCommand>> {
        let View { scene, survey, .. } = self.view(position, is_after_word)?;
        let (registry, options) = (self.registry(), self.arguments.translating.options());
        let (source, subject) = (
            scene.stage?,
            match &*group(&survey).first()?.named.name {
                "" => "this term",
                name => name,
            },
        );
        let distance = |stage| Some((registry.route(source, stage, &options).ok()?.len(), stage));
        let mut stages =
            Vec::from_iter(registry.stages().filter(|&it| it != source).filter_map(distance));
        stages.sort_by_key(|it| it.0);
        let actions = stages.into_iter().map(|(_, stage)| {
            let title = format!("Show {subject} at {stage}");
            let arguments = vec![json!(self.uri), json!(position), json!(stage)];
            let command = Command::new(title.clone(), TRANSLATE.into(), Some(arguments));
            let kind = Some(CodeActionKind::SOURCE);
            match self.setup.client.has_action_kinds {
                true => {
                    CodeAction { title, kind, command: Some(command), ..Default::default() }.into()
                }
                false => command.into(),
            }
        });
        Some(actions.collect())
    }

    pub(super) fn translation(
        &self,
        position: Position,
        stage: &str,
    ) -> Result<Translation, String> {
        let target = self.registry().stage(stage).map_err(|it| it.to_string())?;
        let view = self.view(position, is_after_word).filter(|it| !group(&it.survey).is_empty());
        let mut view = view.ok_or("there is no declaration here")?;
        let text = self.translated(&view, target).or_else(|_| {
            // What is wrong further down does not matter.
            let end = group(&view.survey)[0].span.end;
            view.texts.retain(|it| it.offset < end);
            let last = view
                .texts
                .pop()
                .map(|it| Source { text: it.at(Span { start: it.offset, end }), ..it });
            view.texts.extend(last);
            self.translated(&view, target)
        });
        let text = text.map_err(|errors| {
            let first = errors.iter().find(|it| it.cause != Cause::Warning);
            let line = first
                .and_then(|it| self.range(it.span()))
                .map(|it| format!("line {}: ", it.start.line + 1));
            let reason = first.map_or("", |it| &it.message);
            format!("this cannot be shown at {target}: {}{reason}", line.unwrap_or_default())
        })?;
        let name = &group(&view.survey)[0].named.name;
        let name =
            format!("{:.40}.{}", if name.is_empty() { "term" } else { name }, target.extension);
        let file = self.setup.client.shows_documents.then(|| self.exhibit(&name, &text)).flatten();
        Ok(Translation { text, file })
    }

    fn translated(&self, view: &View, target: Stage) -> Result<String, Vec<Diagnostic>> {
        let View { scene, texts, survey, .. } = view;
        let source = scene.stage.ok_or(Diagnostic::usage("a definition is no program"))?;
        let options = self.arguments.translating.options();
        let mut run = scene.reading.load(
            self.registry(),
            options,
            source,
            texts,
            scene.allows_redefinition,
        )?;
        let product = run.reach(target)?;
        let (program, mut positions) = (&run[product], Vec::new());
        let own = group(survey).iter().flat_map(|it| [it].into_iter().chain(&it.members));
        for Heading { named, .. } in own {
            let is_term =
                !matches!(named.class, kit::survey::Class::Type | kit::survey::Class::Proof);
            // A type and a term may share a name.
            let namesakes = (0..program.declarations()).map(|it| (it, program.declared(it)));
            let namesakes =
                namesakes.filter(|it| it.1.name.as_deref().unwrap_or_default() == named.name);
            let namesakes = namesakes.filter(|it| is_term || !it.1.has_term);
            positions.extend(namesakes.max_by_key(|it| it.1.has_term).map(|it| it.0));
        }
        positions.sort_unstable();
        positions.dedup();
        let style = self.arguments.printing.style();
        let parts =
            positions.into_iter().map(|it| program.print(it..it + 1, style).map(String::from));
        let text: String = parts.collect::<Result<_, _>>()?;
        Ok(if text.is_empty() { format!("-- nothing is left of this at {target}\n") } else { text })
    }
}

/// The headings of the declaration at the cursor.
fn group(survey: &Survey) -> &[Heading] {
    let (headings, cursor) = (&survey.headings, survey.cursor.unwrap_or_default());
    let rest = &headings[headings.partition_point(|it| it.span.end < cursor)..];
    let first = rest.first().map(|it| it.span).filter(|it| it.start <= cursor);
    &rest[..rest.partition_point(|it| Some(it.span) == first)]
}
