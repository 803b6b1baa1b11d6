//! Lines and columns as an editor counts them.

use lsp_types::{Position, Range};
use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// What a column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Encoding {
    #[serde(rename = "utf-8")]
    Utf8,
    #[default]
    #[serde(rename = "utf-16")]
    Utf16,
    #[serde(rename = "utf-32")]
    Utf32,
}

/// The positions in a text. Each is found without going over its line, however long that is.
pub struct Lines {
    /// Where each starts, and where it ends before its line end.
    lines: Vec<(usize, usize)>,
    /// Where each character that is not ASCII starts and ends, in bytes and in units.
    wide: Vec<[(u32, u32); 2]>,
}

impl Lines {
    pub fn new(text: &str, encoding: Encoding) -> Lines {
        let (mut lines, mut wide, mut start, mut units) = (Vec::new(), Vec::new(), 0, 0);
        for (offset, character) in text.char_indices() {
            let (before, end) = ((offset as u32, units), offset + character.len_utf8());
            units += match encoding {
                Encoding::Utf8 => character.len_utf8() as u32,
                Encoding::Utf16 => character.len_utf16() as u32,
                Encoding::Utf32 => 1,
            };
            match character {
                '\n' if text[..offset].ends_with('\r') => start = end,
                '\n' | '\r' => lines.push((std::mem::replace(&mut start, end), offset)),
                _ if !character.is_ascii() => wide.push([before, (end as u32, units)]),
                _ => {}
            }
        }
        lines.push((start, text.len()));
        Lines { lines, wide }
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.lines.partition_point(|it| it.0 <= offset) - 1;
        let (start, end) = self.lines[line];
        Position::new(line as u32, self.units(offset.min(end)) - self.units(start))
    }

    /// What lies beyond a line or the text is its end, and what lies inside a character its start.
    pub fn offset(&self, Position { line, character }: Position) -> usize {
        let Some(&(start, end)) = self.lines.get(line as usize) else {
            return self.lines[self.lines.len() - 1].1;
        };
        let units = self.units(start).saturating_add(character).min(self.units(end));
        let offset = match self.wide[..self.wide.partition_point(|it| it[0].1 <= units)].last() {
            Some(&[(start, _), (_, after)]) if units < after => start,
            Some(&[_, (end, after)]) => end + (units - after),
            None => units,
        };
        offset as usize
    }

    fn units(&self, offset: usize) -> u32 {
        let offset = offset as u32;
        match self.wide[..self.wide.partition_point(|it| it[0].0 <= offset)].last() {
            Some(&[(_, before), (end, _)]) if offset < end => before,
            Some(&[_, (end, after)]) => after + (offset - end),
            None => offset,
        }
    }
}

/// Replaces a range of a text, or all of it.
pub fn edit(text: &mut String, range: Option<Range>, new: &str, encoding: Encoding) {
    let [start, end] = range.map_or([0, text.len()], |range| {
        let lines = Lines::new(text, encoding);
        [range.start, range.end].map(|it| lines.offset(it))
    });
    text.replace_range(start.min(end)..start.max(end), new);
}

/// The positions in a buffer of the bytes that fthc reads of it. Those have no byte-order mark and
/// `\n` for each line end, and in a definition their accents are composed.
pub struct Chart {
    lines: Lines,
    /// An offset in what is read, and the same in the buffer, wherever their distance changes.
    shifts: Vec<(usize, usize)>,
}

impl Chart {
    pub fn new(buffer: &str, read: &str, encoding: Encoding) -> Chart {
        let (mut raw, mut rest) = (buffer.trim_start_matches('\u{FEFF}'), read);
        let mut shifts = Vec::new();
        loop {
            shifts.push((read.len() - rest.len(), buffer.len() - raw.len()));
            let same = raw.chars().zip(rest.chars()).take_while(|(left, right)| left == right);
            let length: usize = same.map(|(it, _)| it.len_utf8()).sum();
            (raw, rest) = (&raw[length..], &rest[length..]);
            let Some((old, new)) = difference(raw, rest) else { break };
            (raw, rest) = (&raw[old..], &rest[new..]);
        }
        Chart { lines: Lines::new(buffer, encoding), shifts }
    }

    pub fn position(&self, offset: usize) -> Position {
        let (read, raw) = self.shifts[self.shifts.partition_point(|it| it.0 <= offset) - 1];
        self.lines.position(raw + (offset - read))
    }

    pub fn offset(&self, position: Position) -> usize {
        let offset = self.lines.offset(position);
        let next = self.shifts.partition_point(|it| it.1 <= offset);
        let within = self.shifts[..next].last().map_or(0, |(read, raw)| read + (offset - raw));
        self.shifts.get(next).map_or(within, |it| within.min(it.0))
    }
}

/// The length of what a buffer starts with, and of what that is read as.
fn difference(raw: &str, read: &str) -> Option<(usize, usize)> {
    if raw.starts_with('\r') && read.starts_with('\n') {
        return Some((if raw.starts_with("\r\n") { 2 } else { 1 }, 1));
    }
    let ends = raw.char_indices().skip(1).filter(|it| !is_combining_mark(it.1)).map(|it| it.0);
    // A Hangul syllable is composed of up to three letters.
    ends.chain([raw.len()]).take(3).filter(|&end| end > 0).find_map(|end| {
        let composed: String = raw[..end].nfc().collect();
        read.starts_with(&composed).then_some((end, composed.len()))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::system::encoding::normalize;

    #[test]
    fn every_place_is_where_counting_from_the_start_of_its_line_puts_it() {
        let pieces = [
            "a",
            " ",
            "λ",
            "▷",
            "𝛼",
            "\n",
            "\r\n",
            "\r ",
            "e\u{301}",
            "=\u{338}",
            "\u{1112}\u{1161}\u{11AB}",
        ];
        let mut random = fastrand::Rng::with_seed(1);
        for round in 0..600 {
            let encoding = [Encoding::Utf8, Encoding::Utf16, Encoding::Utf32][round % 3];
            let mark = if round % 2 == 0 { "\u{FEFF}" } else { "" };
            let parts = Vec::from_iter((0..20).map(|_| pieces[random.usize(..pieces.len())]));
            let read = |count: usize| normalize(parts[..count].concat()).nfc().collect::<String>();
            let chart = Chart::new(&(mark.to_string() + &parts.concat()), &read(20), encoding);
            for count in 0..=20 {
                let before = format!("{mark}{}", parts[..count].concat().replace("\r\n", "\n"));
                let lines = Vec::from_iter(before.split(['\n', '\r']));
                let last = lines[lines.len() - 1];
                let column =
                    [last.len(), last.encode_utf16().count(), last.chars().count()][round % 3];
                let position = Position::new(lines.len() as u32 - 1, column as u32);
                assert_eq!(chart.position(read(count).len()), position, "{parts:?} {count}");
                assert_eq!(chart.offset(position), read(count).len(), "{parts:?} {count}");
            }
        }
    }

    #[test]
    fn a_position_that_is_nowhere_is_taken_for_the_nearest() {
        let lines = Lines::new("a𝛼b\r\nc", Encoding::Utf16);
        let offsets = [(0, 2), (0, u32::MAX), (1, 9), (7, 0)];
        assert_eq!(offsets.map(|(line, it)| lines.offset(Position::new(line, it))), [1, 6, 9, 9]);
    }
}
