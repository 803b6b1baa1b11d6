//! The one module that knows `serde_yaml`, which is no longer maintained.

mod outline;

pub use outline::{Node, Size};

use outline::Outline;
use serde::Serialize;
use serde::de::{self, Deserialize, DeserializeOwned, Deserializer, MapAccess, Visitor};
use std::fmt;
use std::ops::Range;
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

impl Error {
    fn at(text: &str, position: usize, message: String) -> Error {
        let position = (0..=position.min(text.len())).rfind(|&it| text.is_char_boundary(it));
        Error { message, position: position.unwrap_or(0) }
    }
}

/// A value whose words can be told where they were written.
pub trait Placed {
    fn place(&mut self, node: Node);

    /// Does so if the value is that of this key in a mapping.
    fn place_in(&mut self, mapping: Node, key: &str) {
        mapping.field(key).into_iter().for_each(|node| self.place(node));
    }
}

/// Reads a text whose lines end in `\n`. YAML forbids indenting with tabs, so they are expanded, to
/// the first of the usual widths at which the text makes sense.
pub fn read<T: DeserializeOwned + Placed>(saved: &str) -> Document<T> {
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

fn parse<T: DeserializeOwned + Placed>(text: &str) -> Result<T, Error> {
    refuse_controls(text)?;
    refuse_depth(text)?;
    // This comes first, since `serde_yaml` would copy what an alias stands for, however often.
    let outline = Outline::of(text)?;
    let mut value: T = serde_yaml::from_str(text).map_err(|error| {
        let Some(place) = error.location() else { return Error::at(text, 0, error.to_string()) };
        let said = format!(" at line {} column {}", place.line(), place.column());
        Error::at(text, place.index(), error.to_string().replacen(&said, "", 1))
    })?;
    outline.root().into_iter().for_each(|root| value.place(root));
    Ok(value)
}

/// The parser refuses them too, but does not say where.
fn refuse_controls(text: &str) -> Result<(), Error> {
    let is_forbidden = |it: char| it.is_control() && it != '\n' || "\u{FFFE}\u{FFFF}".contains(it);
    let Some((position, character)) = text.char_indices().find(|&(_, it)| is_forbidden(it)) else {
        return Ok(());
    };
    let code = u32::from(character);
    Err(Error { message: format!("YAML forbids the control character U+{code:04X}"), position })
}

fn refuse_depth(text: &str) -> Result<(), Error> {
    let mut depth = 0usize;
    for (position, bracket) in text.match_indices(['[', '{', ']', '}']) {
        depth = if matches!(bracket, "[" | "{") { depth + 1 } else { depth.saturating_sub(1) };
        if depth > BRACKET_DEPTH {
            let message = format!("brackets nest more than {BRACKET_DEPTH} deep");
            return Err(Error { message, position });
        }
    }
    Ok(())
}

/// A scalar as it is written, so that `40` and `1.10` are words too.
#[derive(Clone, Debug)]
pub struct Word {
    pub text: String,
    /// Its place in the document's text, with any quotes.
    pub span: Range<usize>,
}

impl Placed for Word {
    fn place(&mut self, node: Node) {
        self.span = node.span();
    }
}

impl<T: Placed> Placed for Option<T> {
    fn place(&mut self, node: Node) {
        self.iter_mut().for_each(|value| value.place(node));
    }
}

impl<T: Placed> Placed for Vec<T> {
    fn place(&mut self, node: Node) {
        self.iter_mut().zip(node.items()).for_each(|(item, node)| item.place(node));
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

    /// The text has no such characters left, so they come from escapes: `"\to"`, `"\a. a"`.
    fn visit_str<E: de::Error>(self, text: &str) -> Result<Word, E> {
        let is_odd = |it: &char| (it.is_control() || it.is_whitespace()) && !" \n".contains(*it);
        match text.chars().find(is_odd) {
            Some(odd) => Err(E::custom(format_args!(
                "a backslash in double quotes makes the control character U+{:04X}",
                u32::from(odd)
            ))),
            None => Ok(Word { text: text.to_string(), span: 0..0 }),
        }
    }
}

/// A mapping in the order written, with any duplicate keys still in it.
#[derive(Debug, Default)]
pub struct Table(pub Vec<(Word, Vec<Word>)>);

impl Placed for Table {
    fn place(&mut self, node: Node) {
        for ((key, values), (key_node, values_node)) in self.0.iter_mut().zip(node.entries()) {
            key.place(key_node);
            values.place(values_node);
        }
    }
}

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
