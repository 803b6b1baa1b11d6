//! The text of a definition as lines, with their comments gone and their attributes apart.

use kit::diagnostic::{Diagnostic, Span, enumerate};
use kit::source::Source;

pub type Read<T = ()> = Result<T, Diagnostic>;

/// A piece of a definition, which knows its place.
#[derive(Clone, Copy, Debug, Default)]
pub struct Text {
    pub text: &'static str,
    /// It is 0 in a definition that is built in, since no message can quote that.
    start: u32,
}

/// What is written on a line and on those that go on with it.
#[derive(Clone, Debug, Default)]
pub struct Line {
    pub text: Text,
    /// `@left`, `@binds x in a`: each word, and what follows it.
    attributes: Vec<(Text, Text)>,
}

impl Text {
    /// A source with spaces for its comments. It lives as long as the calculus will.
    pub fn of(source: Source) -> Read<Text> {
        let (whole, mut text) = (source.text, String::with_capacity(source.text.len()));
        while let Some(first) = whole[text.len()..].chars().next() {
            let (before, rest) = whole.split_at(text.len());
            let line = || &rest[..rest.find('\n').unwrap_or(rest.len())];
            let is_bar = || {
                let lead = before.trim_end_matches(|it: char| it != '\n' && it.is_whitespace());
                rest.starts_with("---") && lead.len() < before.len() && lead.ends_with('\n')
            };
            let (length, is_comment) = match first {
                '"' => (quotation(rest).unwrap_or(1), false),
                '-' if is_bar() => (rest.len() - rest.trim_start_matches('-').len(), false),
                '-' if rest.starts_with("--") => (line().len(), true),
                '{' if rest.starts_with("{-") => {
                    let start = source.offset + before.len() as u32;
                    let endless = Diagnostic::error("this comment never ends");
                    (
                        kit::lexer::block_comment(rest)
                            .ok_or_else(|| endless.at(Span { start, end: start + 2 }))?,
                        true,
                    )
                }
                '-' | '{' => (1, false),
                _ => (rest.bytes().take_while(|it| !b"\"-{".contains(it)).count(), false),
            };
            match is_comment {
                true => text
                    .extend(rest[..length].bytes().map(|it| if it == b'\n' { '\n' } else { ' ' })),
                false => text += &rest[..length],
            }
        }
        Ok(Text { text: text.leak(), start: source.offset })
    }

    /// A slice of it, without the space around that.
    pub fn part(self, slice: &'static str) -> Text {
        let text = slice.trim();
        let distance = (text.as_ptr() as usize - self.text.as_ptr() as usize) as u32;
        Text { text, start: if self.start == 0 { 0 } else { self.start + distance } }
    }

    /// From the start of one of its parts to the end of another.
    pub fn between(self, first: Text, last: Text) -> Text {
        let distance = |it: Text| it.text.as_ptr() as usize - self.text.as_ptr() as usize;
        self.part(&self.text[distance(first)..distance(last) + last.text.len()])
    }

    pub fn span(self) -> Span {
        match self.start {
            0 => Span::NOWHERE,
            start => Span { start, end: start + self.text.len() as u32 },
        }
    }

    pub fn source(self) -> Source<'static> {
        Source { text: self.text, offset: self.start, is_term: false, is_imported: false }
    }

    pub fn error(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.span())
    }

    pub fn is_empty(self) -> bool {
        self.text.is_empty()
    }

    pub fn split_once(self, separator: &str) -> Option<(Text, Text)> {
        let (left, right) = self.text.split_once(separator)?;
        Some((self.part(left), self.part(right)))
    }

    /// What comes before and after a word that has space on both sides.
    pub fn around(self, word: &str) -> Option<(Text, Text)> {
        let found = self.part(self.text.split_whitespace().find(|&it| it == word)?);
        let start = found.text.as_ptr() as usize - self.text.as_ptr() as usize;
        Some((self.part(&self.text[..start]), self.part(&self.text[start + word.len()..])))
    }

    /// What comes before the first space, and the rest.
    pub fn first_word(self) -> (Text, Text) {
        let (word, rest) =
            self.text.split_at(self.text.find(char::is_whitespace).unwrap_or(self.text.len()));
        (self.part(word), self.part(rest))
    }

    /// The words of a list, which commas or spaces keep apart.
    pub fn words(self) -> impl Iterator<Item = Text> {
        let words = self.text.split(|it: char| it == ',' || it.is_whitespace());
        words.filter(|it| !it.is_empty()).map(move |it| self.part(it))
    }

    /// Without the double quotes around it, if it has them.
    pub fn unquoted(self) -> Text {
        let inside = self.text.strip_prefix('"').and_then(|it| it.strip_suffix('"'));
        inside.map_or(self, |it| self.part(it))
    }

    /// On one line, with single spaces.
    pub fn tidy(self) -> &'static str {
        let tidy = Vec::from_iter(self.text.split_whitespace()).join(" ");
        if tidy == self.text { self.text } else { tidy.leak() }
    }

    /// The name after the line of a rule, if this is such a line.
    pub fn bar(self) -> Option<Text> {
        let name = self.text.trim_start_matches(['-', '─', '—']);
        (self.text[..self.text.len() - name.len()].chars().count() >= 3).then(|| self.part(name))
    }
}

/// The length of the quotation that a text starts with, if that ends on its line.
pub fn quotation(text: &str) -> Option<usize> {
    let end = text[1..].find(['"', '\n'])? + 1;
    text[end..].starts_with('"').then_some(end + 1)
}

impl Line {
    /// An attribute is an `@` after a space, and a word of three letters or more, or of two at the end.
    pub fn new(whole: Text) -> Line {
        let (mut cuts, mut position, text) = (Vec::new(), 0, whole.text);
        while let Some(found) = text[position..].find(['@', '"']).map(|it| position + it) {
            let rest = &text[found..];
            let letters = rest[1..].bytes().take_while(u8::is_ascii_lowercase).count();
            if rest.starts_with('@')
                && (letters >= 3 || letters == 2 && rest.len() == 3)
                && text[..found].chars().next_back().is_none_or(char::is_whitespace)
            {
                cuts.push(found);
            }
            position = found + if rest.starts_with('"') { quotation(rest).unwrap_or(1) } else { 1 };
        }
        cuts.push(text.len());
        let attributes = cuts.windows(2).map(|it| whole.part(&text[it[0]..it[1]]).first_word());
        Line { text: whole.part(&text[..cuts[0]]), attributes: attributes.collect() }
    }

    pub fn with_text(&self, text: Text) -> Line {
        Line { text, ..self.clone() }
    }

    /// What follows each use of an attribute.
    pub fn all<'a>(&'a self, word: &'a str) -> impl Iterator<Item = Text> + 'a {
        self.attributes.iter().filter(move |(it, _)| it.text == word).map(|&(_, value)| value)
    }

    pub fn get(&self, word: &str) -> Option<Text> {
        self.all(word).last()
    }

    pub fn has(&self, word: &str) -> bool {
        self.get(word).is_some()
    }

    /// The words that an attribute gives, without their quotes.
    pub fn words_of(&self, word: &str) -> Option<&'static str> {
        self.get(word).map(|it| it.unquoted().tidy())
    }

    /// Fails if it has any other attribute. Those that end in `…` need something after them.
    pub fn allow(&self, allowed: &[&str]) -> Read {
        for &(word, value) in &self.attributes {
            let Some(known) = allowed.iter().find(|it| it.trim_end_matches('…') == word.text)
            else {
                let error = word.error(format!("`{:.40}` means nothing on this line", word.text));
                let names = allowed.iter().map(|it| format!("`{}`", it.trim_end_matches('…')));
                return Err(match allowed {
                    [] => error,
                    _ => error.note(format!("it can have {}", enumerate(names, "and"))),
                });
            };
            match (known.ends_with('…'), value.unquoted().is_empty()) {
                (true, true) => {
                    return Err(word.error(format!("`{}` needs something after it", word.text)));
                }
                (false, false) => {
                    return Err(value.error(format!("`{}` takes nothing after it", word.text)));
                }
                _ => {}
            }
        }
        Ok(())
    }
}
