//! The few lines that a diagnostic quotes, cut down to size. Taking them costs the same however
//! large the file is, and however long its lines.

use super::neutralize;
use crate::system::File;
use codespan_reporting::files::{Error, Files};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// A line of up to this many characters is quoted whole.
const WHOLE_LINE: usize = 200;

/// Of a longer one, this many are kept on each side of a label's ends.
const CONTEXT: usize = 40;

/// The distance in bytes between the places whose column is recorded.
const STRIDE: usize = 256;

/// A file with an index of its lines and columns.
pub struct Indexed<'f> {
    file: &'f File,
    line_starts: Vec<usize>,
    /// How many columns the whole text has before each multiple of [`STRIDE`].
    columns: Vec<usize>,
}

pub struct Excerpt {
    name: String,
    text: String,
    /// Where each line starts in the text, and its number in the file.
    lines: Vec<(usize, usize)>,
    /// For the end of each label: its position in the file, then in the text, and its column.
    places: BTreeMap<usize, (usize, usize)>,
}

/// The excerpts of one diagnostic, one for each file that it quotes.
pub struct Excerpts(pub Vec<Excerpt>);

impl<'f> Indexed<'f> {
    pub fn new(file: &'f File) -> Self {
        let breaks = file.text.match_indices('\n').map(|(position, _)| position + 1);
        let line_starts = std::iter::once(0).chain(breaks).collect();
        let mut indexed = Indexed { file, line_starts, columns: vec![0] };
        for block in 0..file.text.len() / STRIDE {
            let width = indexed.width(block * STRIDE..(block + 1) * STRIDE);
            indexed.columns.push(indexed.columns[block] + width);
        }
        indexed
    }

    /// The nearest position at or before this one that starts a character or ends the file.
    pub fn boundary(&self, position: usize) -> usize {
        let text = &self.file.text;
        (0..=position.min(text.len())).rfind(|&it| text.is_char_boundary(it)).unwrap_or(0)
    }

    /// An accent takes no column, so that it does not matter whether it is composed.
    fn width(&self, range: Range<usize>) -> usize {
        let text = &self.file.text[self.boundary(range.start)..self.boundary(range.end)];
        text.chars().filter(|&it| it.is_ascii() || !is_combining_mark(it)).count()
    }

    fn columns_before(&self, position: usize) -> usize {
        self.columns[position / STRIDE] + self.width(position - position % STRIDE..position)
    }

    fn line_of(&self, position: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= position) - 1
    }

    /// The lines around some labels, whose ends are boundaries.
    pub fn excerpt(&self, labels: &[Range<usize>]) -> Excerpt {
        let ends: BTreeSet<usize> = labels.iter().flat_map(|it| [it.start, it.end]).collect();
        // More lines than the renderer shows, so that it elides wherever this does.
        let near = |label: &Range<usize>| {
            let (first, last) = (self.line_of(label.start), self.line_of(label.end));
            (first..last.min(first + 6)).chain(last.saturating_sub(3).max(first)..last + 3)
        };
        let lines: BTreeSet<usize> = labels.iter().flat_map(near).collect();
        let mut excerpt = Excerpt {
            name: neutralize(&self.file.name),
            text: String::new(),
            lines: Vec::new(),
            places: BTreeMap::new(),
        };
        for &line in lines.range(..self.line_starts.len()) {
            self.copy_line(line, &ends, &mut excerpt);
        }
        excerpt
    }

    fn copy_line(&self, line: usize, ends: &BTreeSet<usize>, excerpt: &mut Excerpt) {
        let (text, start) = (&self.file.text, self.line_starts[line]);
        let end = self.line_starts.get(line + 1).map_or(text.len(), |next| next - 1);
        let is_long = text[start..end].chars().nth(WHOLE_LINE).is_some();
        let kept = if is_long { CONTEXT } else { WHOLE_LINE };
        excerpt.lines.push((excerpt.text.len(), line + 1));
        let (mut copied, mut head) = (start, 0);
        for &place in ends.range(start..=end) {
            excerpt.text += &quote(&text[copied..place], head, kept);
            let column = self.columns_before(place) - self.columns_before(start) + 1;
            excerpt.places.insert(place, (excerpt.text.len(), column));
            (copied, head) = (place, kept);
        }
        excerpt.text += &quote(&text[copied..end], kept, 0);
        excerpt.text.push('\n');
    }
}

fn quote(text: &str, head: usize, tail: usize) -> String {
    let text = neutralize(&super::elide(text, head, tail));
    if text.is_ascii() { text } else { text.nfc().collect() }
}

impl Excerpt {
    /// Where one of its labels lies in it.
    pub fn range(&self, label: &Range<usize>) -> Range<usize> {
        self.places[&label.start].0..self.places[&label.end].0
    }
}

impl Excerpts {
    fn get(&self, id: usize) -> Result<&Excerpt, Error> {
        self.0.get(id).ok_or(Error::FileMissing)
    }
}

impl<'a> Files<'a> for Excerpts {
    type FileId = usize;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(&self.get(id)?.name)
    }

    fn source(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(&self.get(id)?.text)
    }

    fn line_index(&self, id: usize, position: usize) -> Result<usize, Error> {
        Ok(self.get(id)?.lines.partition_point(|&(start, _)| start <= position).saturating_sub(1))
    }

    fn line_number(&self, id: usize, line: usize) -> Result<usize, Error> {
        Ok(self.get(id)?.lines.get(line).map_or(0, |&(_, number)| number))
    }

    fn column_number(&self, id: usize, _: usize, position: usize) -> Result<usize, Error> {
        let place = self.get(id)?.places.values().find(|&&(at, _)| at == position);
        Ok(place.map_or(1, |&(_, column)| column))
    }

    fn line_range(&self, id: usize, line: usize) -> Result<Range<usize>, Error> {
        let Excerpt { text, lines, .. } = self.get(id)?;
        let start = |line: usize| lines.get(line).map_or(text.len(), |&(start, _)| start);
        Ok(start(line)..start(line + 1))
    }
}
