//! Names that are in scope, keywords, and symbols by their LaTeX or their ASCII.

use super::Analysis;
use super::reading::View;
use crate::commands::lsp::limits;
use kit::diagnostic::Span;
use kit::names::continues_name;
use kit::notation::{SPELLINGS, Sign};
use kit::survey::{Class, Named, Survey, is_name};
use lsp_types::{CompletionItem, CompletionItemKind as Kind, CompletionList, Position, TextEdit};
use std::collections::HashSet;

/// What may be typed, and what it gives.
struct Offer {
    spelling: String,
    text: String,
    kind: Kind,
    detail: Option<String>,
}

impl Analysis<'_, '_> {
    pub(super) fn completions(&self, position: Position) -> Option<CompletionList> {
        let view = self.view(position, |before, _| before.ends_with(continues_name))?;
        let View { texts, survey, cursor, .. } = &view;
        let own = texts.iter().rfind(|it| it.offset <= *cursor)?;
        let before = own.at(Span { start: own.offset, end: *cursor });
        let word = &before[before.trim_end_matches(continues_name).len()..];
        let is_prose = survey
            .word_at(cursor - 1)
            .is_some_and(|it| matches!(it.class, Class::Comment | Class::Quotation));

        let symbols = |typed: &str| symbols(&survey.signs, typed);
        let (typed, mut offers) =
            match marks(before, word).map(|it| (it, symbols(it))).find(|it| !it.1.is_empty()) {
                Some(found) => found,
                None if is_prose => return None,
                None => (word, self.names(&view, word)),
            };
        if typed == word && !word.is_empty() {
            offers.extend(symbols(word));
        }
        let range = self.range(Span { start: cursor - typed.len() as u32, end: *cursor })?;
        let mut seen = HashSet::new();
        offers.sort_by_key(|it| (it.spelling != typed, !it.spelling.starts_with(typed)));
        offers.retain(|it| seen.insert(it.text.clone()));
        let items =
            offers.into_iter().take(limits::COMPLETIONS).enumerate().map(|(rank, offer)| {
                let Offer { spelling, text, kind, detail } = offer;
                CompletionItem {
                    label: if spelling == text {
                        text.clone()
                    } else {
                        format!("{spelling} {text}")
                    },
                    kind: Some(kind),
                    detail,
                    sort_text: Some(format!("{rank:03}")),
                    filter_text: Some(spelling),
                    text_edit: Some(TextEdit::new(range, text).into()),
                    ..Default::default()
                }
            });
        Some(CompletionList { is_incomplete: true, items: items.collect() })
    }

    /// The nearest come first.
    fn names(&self, View { scene, survey, cursor, .. }: &View, typed: &str) -> Vec<Offer> {
        let start = cursor - typed.len() as u32;
        let locals = survey.locals.clone().unwrap_or_else(|| self.names_nearby(survey, start));
        // In a definition, what comes later is in scope too.
        let is_above =
            |place: Span| place.end < start || scene.stage.is_none() && place.start != start;
        let declared =
            Vec::from_iter(survey.declared().filter(|it| is_above(it.place)).map(|it| &it.named));
        let names = locals.iter().chain(declared.into_iter().rev()).filter_map(
            |Named { name, class, ty }| {
                let kind = match class {
                    Class::Section => return None,
                    Class::Definition => Kind::FUNCTION,
                    Class::Constructor => Kind::CONSTRUCTOR,
                    Class::Type => Kind::STRUCT,
                    Class::TypeVariable => Kind::TYPE_PARAMETER,
                    Class::Proof | Class::Label | Class::Rule => Kind::PROPERTY,
                    _ => Kind::VARIABLE,
                };
                Some(Offer { spelling: name.clone(), text: name.clone(), kind, detail: ty.clone() })
            },
        );
        let keywords =
            survey.signs.iter().map(|it| it.unicode).filter(|it| it.is_ascii() && is_name(it));
        let keywords = keywords.map(|it| Offer {
            spelling: it.into(),
            text: it.into(),
            kind: Kind::KEYWORD,
            detail: None,
        });
        let fits = |offer: &Offer| {
            let mut letters = offer.text.chars().flat_map(char::to_lowercase);
            typed.chars().flat_map(char::to_lowercase).all(|it| letters.any(|own| own == it))
        };
        names.chain(keywords).filter(|it| !matches!(&*it.text, "" | "_") && fits(it)).collect()
    }

    /// Where the checker did not get to: those that the declaration has mentioned so far.
    fn names_nearby(&self, survey: &Survey, end: u32) -> Vec<Named> {
        let above = survey.headings.iter().rfind(|it| it.span.start <= end);
        let start = above.map_or(0, |it| {
            if it.span.end < end && it.named.ty.is_some() { it.span.end } else { it.span.start }
        });
        let words = survey.words_in(Span { start, end }).iter().rev().take(limits::COMPLETIONS);
        let names = words.filter(|it| {
            matches!(
                it.class,
                Class::Name | Class::Variable | Class::TypeVariable | Class::Proof | Class::Label
            )
        });
        names
            .map(|it| Named { name: self.text(it.span).into(), class: it.class, ty: None })
            .collect()
    }
}

/// What may be the start of a spelling that is no word, longest first.
fn marks<'t>(before: &'t str, word: &'t str) -> impl Iterator<Item = &'t str> {
    let ends = (1..=4)
        .rev()
        .filter_map(move |count| before.get(before.len().checked_sub(word.len() + count)?..));
    ends.filter(move |typed| match &typed[..typed.len() - word.len()] {
        "(" | "[" => false,
        marks if word.is_empty() => marks.bytes().all(|it| it.is_ascii_punctuation()),
        marks => matches!(marks, "\\" | "@"),
    })
}

/// The symbols of a language, and the letters of names, that have a spelling which starts so.
fn symbols(signs: &[Sign], typed: &str) -> Vec<Offer> {
    let is_known = |symbol: &str| {
        symbol.chars().all(continues_name) || signs.iter().any(|it| it.unicode == symbol)
    };
    let usual = SPELLINGS.iter().filter(|it| is_known(it.symbol));
    let usual = usual.flat_map(|it| it.latex.iter().map(|&name| (name, it.symbol)));
    let is_command = |latex: &&str| {
        latex.strip_prefix('\\').is_some_and(|it| it.chars().all(char::is_alphabetic))
    };
    let own = signs.iter().flat_map(|it| {
        let is_typed = it.unicode.is_ascii() && !it.unicode.starts_with('@');
        [it.ascii]
            .into_iter()
            .chain(it.latex.filter(is_command))
            .filter(move |_| !is_typed)
            .map(|name| (name, it.unicode))
    });
    let offers = own.chain(usual).filter(|it| it.0.starts_with(typed)).map(|(spelling, symbol)| {
        Offer { spelling: spelling.into(), text: symbol.into(), kind: Kind::OPERATOR, detail: None }
    });
    offers.collect()
}
