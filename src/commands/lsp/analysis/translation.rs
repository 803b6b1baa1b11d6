//! The declaration under the cursor at a later stage.

use super::Analysis;
use super::reading::{View, is_after_word};
use crate::commands::lsp::orders::{TRANSLATE, Translation};
use kit::calculus::{Program, Stage};
use kit::diagnostic::{Cause, Diagnostic, Span};
use kit::source::Source;
use kit::survey::{Class, Heading, Named, Survey};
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
            view.texts = until(&view.texts, group(&view.survey)[0].span.end);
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
        let image = |texts: &[Source]| {
            let options = self.arguments.translating.options();
            let mut run = scene.reading.load(
                self.registry(),
                options,
                source,
                texts,
                scene.allows_redefinition,
            )?;
            run.reach(target).map(|product| (run.source().clone(), run[product].clone()))
        };
        let ((written, mut program), group) = (image(texts)?, group(survey));
        let all = group.iter().flat_map(|it| [it].into_iter().chain(&it.members));
        let mut positions = Vec::from_iter(all.filter_map(|it| position(&*program, &it.named)));
        positions.sort_unstable();
        // A declaration of a defined calculus's own has no name to go by, so it is what it adds.
        if position(&*written, &group[0].named).is_none() {
            let Span { start, end } = group[0].span;
            program = image(&until(texts, end))?.1;
            positions =
                (image(&until(texts, start))?.1.declarations()..program.declarations()).collect();
        }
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

/// The last declaration of a name. A type and a term may share one.
fn position(program: &dyn Program, Named { name, class, .. }: &Named) -> Option<usize> {
    let (name, is_term) =
        (Some(name).filter(|it| !it.is_empty()), !matches!(class, Class::Type | Class::Proof));
    let all = (0..program.declarations()).map(|it| (it, program.declared(it)));
    let namesakes = all.filter(|(_, it)| it.name.as_ref() == name && (is_term || !it.has_term));
    namesakes.max_by_key(|(_, it)| it.has_term).map(|it| it.0)
}

/// Some sources, up to a place in them.
fn until<'a>(texts: &[Source<'a>], end: u32) -> Vec<Source<'a>> {
    let cut = |it: &Source<'a>| {
        let length = it.text.len().min(end.checked_sub(it.offset)? as usize);
        Some(Source { text: &it.text[..length], ..*it })
    };
    texts.iter().filter_map(cut).collect()
}
