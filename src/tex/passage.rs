//! A piece of a `.tex` file that fthc reads as its own.

use kit::diagnostic::{Diagnostic, Span};
use kit::names::continues_name;
use kit::source::Source;

/// A text, and where it lies among the sources of the run.
#[derive(Clone, Debug, Default)]
pub struct Passage {
    pub text: String,
    pub offset: u32,
}

/// A word of a command line.
pub struct Word {
    pub text: String,
    /// Its part between quotes, or else all of it.
    pub value: Passage,
}

impl Passage {
    /// Spaces take the place of TeX's comments, so that everything else stays where it was.
    pub(super) fn new(tex: &str, offset: u32) -> Passage {
        let (mut text, mut characters) = (String::new(), tex.chars().peekable());
        while let Some(character) = characters.next() {
            match character {
                '\\' if characters.next_if_eq(&'%').is_some() => text += " %",
                '\\' => text.extend(['\\'].into_iter().chain(characters.next())),
                '%' => {
                    let comment = std::iter::from_fn(|| characters.next_if(|&it| it != '\n'));
                    text += &" ".repeat(1 + comment.map(char::len_utf8).sum::<usize>());
                }
                _ => text.push(character),
            }
        }
        Passage { text, offset }
    }

    pub fn span(&self) -> Span {
        Span { start: self.offset, end: self.offset + self.text.len() as u32 }
    }

    pub fn source(&self, is_term: bool) -> Source<'_> {
        Source { text: &self.text, offset: self.offset, is_term, is_imported: false }
    }

    pub(super) fn part(&self, start: usize, end: usize) -> Passage {
        Passage { text: self.text[start..end].into(), offset: self.offset + start as u32 }
    }

    /// The first of some TeX commands in it. Before a dot, such a name is a variable's.
    pub(super) fn command_among(&self, names: &[&str]) -> Option<Passage> {
        self.text.match_indices('\\').find_map(|(at, _)| {
            let rest = &self.text[at + 1..];
            let (name, after) =
                rest.split_at(rest.find(|it| !continues_name(it)).unwrap_or(rest.len()));
            (names.contains(&name) && !after.starts_with('.'))
                .then(|| self.part(at, at + 1 + name.len()))
        })
    }

    /// As a shell splits them, but a backslash is a λ and a quote inside a word is a prime. So a
    /// quote opens only at the start of a word or after `=`, and closes only at the end of one.
    pub fn words(&self) -> Result<Vec<Word>, Diagnostic> {
        let (text, mut words, mut start) = (&*self.text, Vec::new(), 0);
        loop {
            start = text.len() - text[start..].trim_start().len();
            let plain = text[start..].split(char::is_whitespace).next().unwrap_or_default();
            if plain.is_empty() {
                return Ok(words);
            }
            let flag = plain.find('=').filter(|_| plain.starts_with('-')).map_or(0, |it| it + 1);
            let Some(quote) = plain[flag..].chars().next().filter(|it| matches!(it, '\'' | '"'))
            else {
                words.push(Word {
                    text: plain.into(),
                    value: self.part(start, start + plain.len()),
                });
                start += plain.len();
                continue;
            };
            let inside = start + flag + 1;
            let ends_word =
                |&end: &usize| text[end + 1..].chars().next().is_none_or(char::is_whitespace);
            let mut quotes = text[inside..].match_indices(quote).map(|(at, _)| inside + at);
            let Some(end) = quotes.find(ends_word) else {
                let error = Diagnostic::error("this quote is never closed");
                return Err(error.at(self.part(inside - 1, inside).span()));
            };
            let value = self.part(inside, end);
            words.push(Word { text: format!("{}{}", &plain[..flag], value.text), value });
            start = end + 1;
        }
    }
}

/// All that may be a name in a text.
pub fn words_of(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it| !kit::names::continues_name(it)).filter(|word| !word.is_empty())
}
