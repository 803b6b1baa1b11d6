//! The one module that knows `serde_yaml`, which is no longer maintained.

use serde::Serialize;
use serde::de::{self, Deserialize, DeserializeOwned, Deserializer, MapAccess, Visitor};
use std::fmt;
use unicode_normalization::UnicodeNormalization;

/// The parser's time is quadratic in the depth of brackets.
const BRACKET_DEPTH: usize = 1000;

pub fn to_string(value: &impl Serialize) -> Result<String, String> {
    serde_yaml::to_string(value).map_err(|error| error.to_string())
}

/// A text, with the spaces and accents that YAML expects, and what it says.
pub struct Document<T> {
    pub text: String,
    pub value: Result<T, Error>,
}

pub struct Error {
    pub message: String,
    /// A position in the document's text.
    pub position: usize,
}

/// Reads a text whose lines end in `\n`. YAML forbids indenting with tabs, so they are expanded, to
/// the first of the usual widths at which the text makes sense.
pub fn read<T: DeserializeOwned>(saved: &str) -> Document<T> {
    let at_width = |width| {
        let text = with_plain_spaces(saved, width);
        Document { value: parse(&text), text }
    };
    let first = at_width(4);
    if first.value.is_ok() || !saved.contains('\t') {
        return first;
    }
    // If none does, the width that got furthest tells the real error.
    let reach = |document: &Document<T>| match &document.value {
        Ok(_) => usize::MAX,
        Err(error) => document.text[..error.position].matches('\n').count(),
    };
    [2, 8]
        .map(at_width)
        .into_iter()
        .fold(first, |best, next| if reach(&next) > reach(&best) { next } else { best })
}

fn with_plain_spaces(saved: &str, tab_width: usize) -> String {
    let (mut text, mut column) = (String::with_capacity(saved.len()), 0);
    for character in saved.nfc() {
        let (character, count) = match character {
            '\t' => (' ', tab_width - column % tab_width),
            space if space.is_whitespace() && space != '\n' => (' ', 1),
            other => (other, 1),
        };
        text.extend(std::iter::repeat_n(character, count));
        column = if character == '\n' { 0 } else { column + count };
    }
    text
}

fn parse<T: DeserializeOwned>(text: &str) -> Result<T, Error> {
    let mut depth = 0usize;
    for (position, bracket) in text.match_indices(['[', '{', ']', '}']) {
        depth = if matches!(bracket, "[" | "{") { depth + 1 } else { depth.saturating_sub(1) };
        if depth > BRACKET_DEPTH {
            let message = format!("brackets nest more than {BRACKET_DEPTH} deep");
            return Err(Error { message, position });
        }
    }
    serde_yaml::from_str(text).map_err(|error| {
        let (mut message, mut position) = (error.to_string(), 0);
        if let Some(place) = error.location() {
            let said = format!(" at line {} column {}", place.line(), place.column());
            message = message.replacen(&said, "", 1);
            position = Some(place.index()).filter(|&it| text.is_char_boundary(it)).unwrap_or(0);
        }
        Error { message, position }
    })
}

/// A scalar as it is written, so that `40` and `1.10` are words too.
#[derive(Clone, Debug)]
pub struct Word {
    pub text: String,
    /// Where the parser borrowed it from, which is the only trace that it keeps of a position.
    address: Option<usize>,
}

impl Word {
    /// Its position in the document's text, unless it has escapes or spans lines.
    pub fn position(&self, document: &str) -> Option<usize> {
        self.address?.checked_sub(document.as_ptr().addr()).filter(|&it| it <= document.len())
    }
}

impl<'de> Deserialize<'de> for Word {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_str(WordVisitor)
    }
}

struct WordVisitor;

impl<'de> Visitor<'de> for WordVisitor {
    type Value = Word;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a word, or text in single quotes")
    }

    fn visit_borrowed_str<E: de::Error>(self, text: &'de str) -> Result<Word, E> {
        Ok(Word { text: text.to_string(), address: Some(text.as_ptr().addr()) })
    }

    /// The text has no such characters left, so they come from escapes: `"\to"`, `"\a. a"`.
    fn visit_str<E: de::Error>(self, text: &str) -> Result<Word, E> {
        let is_odd = |it: &char| (it.is_control() || it.is_whitespace()) && !" \n".contains(*it);
        match text.chars().find(is_odd) {
            Some(odd) => Err(E::custom(format_args!(
                "a backslash in double quotes makes the control character U+{:04X}",
                u32::from(odd)
            ))),
            None => Ok(Word { text: text.to_string(), address: None }),
        }
    }
}

/// A mapping in the order written, with any duplicate keys still in it.
#[derive(Debug, Default)]
pub struct Table(pub Vec<(Word, Vec<Word>)>);

impl<'de> Deserialize<'de> for Table {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Table::default())
    }
}

impl<'de> Visitor<'de> for Table {
    type Value = Table;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a mapping from names to lists")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Table, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}
