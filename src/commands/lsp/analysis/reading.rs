//! A buffer as a source, a definition or a part of a paper, with the files that it reads.

use super::Analysis;
use super::definitions::{neighbours, text_of};
use crate::commands::Session;
use crate::commands::lsp::uri;
use crate::commands::weave::{self, Extract, Scene};
use crate::system::definitions::{is_definition, named_by};
use crate::system::paths::Identity;
use crate::system::{FileId, Outcome, Sources};
use crate::tex::{self, Command, Use};
use kit::diagnostic::{Cause, Span};
use kit::source::{Source, Spanned};
use kit::survey::Survey;
use lsp_types::Position;
use registry::defined::{limits::ANCESTORS, survey};
use std::path::{Path, PathBuf};

/// What is known at a place in the buffer.
pub struct View<'a> {
    pub scene: &'a Scene,
    pub texts: Vec<Source<'a>>,
    pub survey: Survey,
    pub cursor: u32,
}

pub fn is_paper(path: &Path) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case("tex"))
}

impl Analysis<'_, '_> {
    /// Only a check needs a definition compiled, or the figures of a paper drawn.
    pub(super) fn read(&mut self, is_check: bool) {
        let files =
            self.buffers.iter().filter_map(|(uri, buffer)| Some((uri::to_path(uri)?, buffer)));
        for (path, buffer) in files.chain([(self.path.clone(), self.buffer)]) {
            self.host.hold(&path, buffer.text.as_str().into());
        }
        let outcome = match () {
            _ if is_paper(&self.path) => self.read_paper(is_check),
            _ if is_definition(&self.path) => self.read_definition(is_check),
            _ => self.read_source(),
        };
        self.remarks.extend(outcome.err().into_iter().flatten());
    }

    fn read_source(&mut self) -> Outcome<()> {
        let file = self.sources.read_file(self.host, &self.path)?;
        let (own, extension) = (self.sources.source(file), self.path.extension());
        let start = own.offset + own.text.find("calculus:").unwrap_or(0) as u32;
        let rest = own.text[(start - own.offset) as usize..].lines().next().unwrap_or_default();
        let span = Span { start, end: start + rest.len() as u32 };
        let extension = extension.and_then(|it| it.to_str()).unwrap_or_default().to_string();
        let mut named = named_by(self.host, &self.path);
        if named.is_empty() && self.base.stage_of_extension(&extension).is_none() {
            self.define(Vec::new())?;
            if self.registry().stage_of_extension(&extension).is_none() {
                named.extend(self.definition_beside());
            }
        }
        if !named.is_empty() || self.extended.is_none() {
            self.sources = self.sources.among(&Sources::default());
            self.define(named.into_iter().map(|form| Spanned { form, span }).collect())?;
        }

        let (registry, reading) =
            (self.extended.as_deref().unwrap_or(self.base), &self.arguments.reading);
        let is_unsaid = reading.from.is_none() && registry.stage_of_extension(&extension).is_none();
        let stage = match registry.stage(&self.buffer.language) {
            Ok(stage) if is_unsaid => stage,
            _ => reading.stage(registry, Some(&self.path))?,
        };
        let files = self.sources.with_imports(self.host, registry.calculus(stage), file, &[]);
        let extracts = self.extracts(files.as_deref().unwrap_or(&[file]));
        self.scenes.push(Scene::of_file(Some(stage), reading.clone(), extracts));
        Ok(files.map(drop)?)
    }

    fn read_definition(&mut self, is_check: bool) -> Outcome<()> {
        if is_check {
            return self.define(vec![Spanned { form: self.path.clone(), span: Span::NOWHERE }]);
        }
        // What it extends or translates is found as the command line finds it, and comes before it.
        let mut found =
            vec![(self.path.clone(), text_of(self.host, &self.path).unwrap_or_default())];
        let mut names =
            Vec::from_iter(survey::identity(&found[0].1).map(|it| format!("{}.calculus", it[0])));
        for position in 0..ANCESTORS {
            let Some((_, text)) = found.get(position) else { break };
            for Spanned { form: name, .. } in survey::mentioned(Source::alone(text)) {
                if !names.contains(&name) && names.len() < ANCESTORS {
                    found.extend(self.definition_named(&name));
                    names.push(name);
                }
            }
        }
        let files = found
            .into_iter()
            .rev()
            .map(|(path, text)| self.sources.add(path.display().to_string(), text));
        let files = Vec::from_iter(files);
        self.scenes.push(Scene::of_file(None, Default::default(), self.extracts(&files)));
        Ok(())
    }

    /// The path and the text of a definition. One that ships has only its name for a path.
    pub(super) fn definition_named(&mut self, file: &str) -> Option<(PathBuf, String)> {
        let shipped =
            self.base.definitions().find(|it| file.strip_suffix(".calculus") == Some(it.0));
        if let Some((_, text)) = shipped {
            return Some((file.into(), text.into()));
        }
        let path = self.path.with_file_name("").join(file);
        text_of(self.host, &path).map(|text| (path, text))
    }

    fn read_paper(&mut self, is_check: bool) -> Outcome<()> {
        let paper = self.main_file().unwrap_or(self.path.clone());
        let (mut uses, remarks) = tex::read(self.host, &mut self.sources, &paper);
        // A paper that does not use fthc is none of its business.
        if uses.is_empty() && !self.buffer.text.contains("\\fthc") {
            return Ok(());
        }
        if remarks.last().is_some_and(|it| it.cause == Cause::Limit) {
            return Err(remarks);
        }
        let is_drawn = |it: &Use| matches!(it.command, Command::Figure | Command::Rule);
        uses.retain(|it| if is_check { !it.holds_tex } else { !is_drawn(it) });
        self.define(weave::definitions_named(&uses, self.host, paper.parent().unwrap_or(&paper)))?;
        let mut session =
            Session::new(self.host, self.extended.as_deref().unwrap_or(self.base), None);
        session.sources = std::mem::take(&mut self.sources);
        (self.remarks, self.scenes) = weave::examine(&uses, remarks, &paper, &mut session);
        self.sources = session.sources;
        Ok(())
    }

    /// The file that `% !TEX root = …` names, or one nearby that includes the buffer.
    fn main_file(&mut self) -> Option<PathBuf> {
        let (folder, is_main) =
            (self.path.parent()?, |text: &str| text.contains("\\documentclass"));
        let named = self.buffer.text.lines().take(20).find_map(|line| {
            let (key, value) =
                line.trim_start_matches('\u{FEFF}').strip_prefix('%')?.split_once('=')?;
            key.replace(' ', "").eq_ignore_ascii_case("!texroot").then(|| folder.join(value.trim()))
        });
        let is_whole = is_main(&self.buffer.text) && !self.buffer.text.contains("{subfiles}");
        let folders = folder.ancestors().take(if is_whole { 0 } else { 3 });
        let own = Identity::of(&self.path);
        named.into_iter().chain(folders.flat_map(|it| neighbours(it, is_paper))).find(|path| {
            let mut sources = Sources::default();
            if Identity::of(path) != own && text_of(self.host, path).is_some_and(|it| is_main(&it))
            {
                tex::read(self.host, &mut sources, path);
            }
            sources.files().any(|it| Identity::of(it.name.as_ref()) == own)
        })
    }

    fn extracts(&self, files: &[FileId]) -> Vec<Extract> {
        files.iter().map(|&it| self.sources.source(it).into()).collect()
    }

    pub(super) fn texts(&self, extracts: &[Extract]) -> Vec<Source<'_>> {
        extracts.iter().filter_map(|it| it.source(&self.sources)).collect()
    }

    pub(super) fn survey(&self, scene: &Scene, texts: &[Source], cursor: Option<u32>) -> Survey {
        let Some(stage) = scene.stage else { return survey::survey(texts, cursor) };
        let (registry, options) = (self.registry(), scene.reading.options(Default::default()));
        let loading = scene.reading.loading(registry, &options, stage, scene.allows_redefinition);
        let assistant = registry.calculus(stage).assistant();
        assistant.map(|it| it.survey(texts, loading, cursor)).unwrap_or_default()
    }

    /// Whether some of a scene is in the buffer.
    pub(super) fn is_here(&self, scene: &Scene) -> bool {
        scene.own.iter().any(|it| self.range(it.span).is_some())
    }

    /// The scene around a position. `aim` says from the text on each side whether to look behind it.
    pub(super) fn view(&self, position: Position, aim: fn(&str, &str) -> bool) -> Option<View<'_>> {
        let (scene, cursor) = self.scenes.iter().find_map(|scene| {
            Some((scene, scene.own.iter().find_map(|it| self.place_in(it.span, position))?))
        })?;
        let texts = self.texts(&[&scene.scope[..], &scene.own].concat());
        let source = texts.iter().rfind(|it| it.offset <= cursor)?;
        let (before, after) = source.text.split_at_checked((cursor - source.offset) as usize)?;
        let back =
            before.chars().next_back().filter(|_| aim(before, after)).map_or(0, char::len_utf8);
        let survey = self.survey(scene, &texts, Some(cursor - back as u32));
        Some(View { scene, texts, survey, cursor })
    }
}

/// A cursor that follows a word, with nothing after it, is on that word.
pub fn is_after_word(before: &str, after: &str) -> bool {
    before.ends_with(kit::names::continues_name)
        && after.chars().next().is_none_or(char::is_whitespace)
}
