//! Where a name is bound, and what a buffer declares.

use super::Analysis;
use super::reading::{View, is_after_word};
use kit::survey::{Class, Heading};
use lsp_types::*;
use registry::defined::survey;
use serde_json::json;

impl Analysis<'_, '_> {
    pub(super) fn definition(&mut self, position: Position) -> Option<Location> {
        let View { scene, texts, survey, .. } = self.view(position, is_after_word)?;
        let (cursor, stage) = (survey.cursor?, scene.stage);
        let own = *texts.iter().rfind(|it| it.offset <= cursor)?;
        let files = match stage {
            Some(stage) => self.registry().calculus(stage).imports(own),
            None => survey::mentioned(own),
        };
        let Some(file) = files.into_iter().find(|it| it.span.contains(cursor)) else {
            return self.location(survey.word_at(cursor)?.binder?);
        };
        let (path, text) = match stage {
            Some(_) => (self.path.with_file_name("").join(file.form), String::new()),
            None => self.definition_named(&file.form)?,
        };
        Some(Location::new(self.uri_of(&path, &text)?, Range::default()))
    }

    pub(super) fn symbols(&self) -> serde_json::Value {
        let mut symbols = Vec::new();
        for scene in self.scenes.iter().filter(|it| self.is_here(it)) {
            let texts = self.texts(&[&scene.needed[..], &scene.own].concat());
            let headings = self.survey(scene, &texts, None).headings;
            let own = headings.iter().filter(|it| scene.owns(it.place));
            symbols.extend(own.filter_map(|it| self.symbol(it)));
        }
        symbols.sort_by_key(|it| it.selection_range.start);
        symbols.dedup_by_key(|it| it.selection_range);
        if self.setup.client.has_nested_symbols {
            return json!(symbols);
        }
        let flat = symbols.iter().flat_map(|outer| {
            let inner = outer.children.iter().flatten().map(|it| (it, Some(&outer.name)));
            [(outer, None)].into_iter().chain(inner)
        });
        let flat = flat.map(|(it, container)| {
            let location = Location::new(self.uri.clone(), it.range);
            json!({"name": it.name, "kind": it.kind, "location": location, "containerName": container})
        });
        flat.collect()
    }

    #[expect(deprecated, reason = "the field `deprecated` has no default")]
    fn symbol(&self, Heading { named, place, span, members }: &Heading) -> Option<DocumentSymbol> {
        let kind = match named.class {
            _ if named.name.is_empty() || !self.is_written(*place) => return None,
            Class::Constructor => SymbolKind::CONSTRUCTOR,
            Class::Type => SymbolKind::STRUCT,
            Class::TypeVariable => SymbolKind::TYPE_PARAMETER,
            Class::Proof => SymbolKind::PROPERTY,
            Class::Rule => SymbolKind::METHOD,
            Class::Section => SymbolKind::NAMESPACE,
            _ => SymbolKind::FUNCTION,
        };
        Some(DocumentSymbol {
            name: named.name.clone(),
            detail: named.ty.clone(),
            kind,
            tags: None,
            deprecated: None,
            range: self.range(*span)?,
            selection_range: self.range(*place)?,
            children: Some(members.iter().filter_map(|it| self.symbol(it)).collect()),
        })
    }
}
