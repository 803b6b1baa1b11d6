//! The last resort for a line that is too long and has no good place to break, such as a hundred
//! closing parentheses: it is wrapped between any two tokens.

use super::doc::Note;
use crate::notation::{Formula, Medium};
use std::convert::Infallible;
use std::ops::Range;

/// Takes what `pretty` renders into a formula, and keeps each line within the width.
pub(super) struct Margin<'f> {
    formula: &'f mut Formula,
    width: usize,
    medium: Medium,
    /// Where the current line starts in the formula's text, and how wide it is so far.
    start: usize,
    column: usize,
    tokens: Vec<Token>,
    announced: Option<Note>,
}

struct Token {
    /// Within its line.
    bytes: Range<usize>,
    note: Note,
}

impl<'f> Margin<'f> {
    pub fn new(formula: &'f mut Formula, width: usize, medium: Medium) -> Self {
        let start = formula.len();
        Margin { formula, width, medium, start, column: 0, tokens: Vec::new(), announced: None }
    }

    pub fn end_line(&mut self) {
        let mut tokens = std::mem::take(&mut self.tokens);
        if self.column > self.width {
            let line = self.formula.text.split_off(self.start);
            self.wrap(&line, &tokens);
        } else {
            self.record(&tokens, self.start, 0);
        }
        tokens.clear();
        (self.tokens, self.column) = (tokens, 0);
    }

    /// Tells the formula of some tokens, given where one byte of their line went.
    fn record(&mut self, tokens: &[Token], in_text: usize, in_line: usize) {
        if self.medium == Medium::Latex {
            crate::memory::reserve(&mut self.formula.parts, tokens.len());
            self.formula.parts.extend(tokens.iter().filter_map(|Token { bytes, note }| {
                Some((in_text + bytes.start - in_line..in_text + bytes.end - in_line, note.class?))
            }));
        }
    }

    /// Breaks at spaces, gives up indentation for a word that needs the room, and splits only a
    /// word that is wider than the page.
    fn wrap(&mut self, line: &str, tokens: &[Token]) {
        let Some(first) = tokens.first() else { return };
        let width_of =
            |tokens: &[Token]| tokens.iter().map(|token| token.note.width as usize).sum::<usize>();
        let mut indentation = first.bytes.start;
        let (continuation, space) = (indentation + self.medium.indentation(), self.medium.space());
        let mut end = None;
        for word in tokens.chunk_by(|left, right| left.bytes.end == right.bytes.start) {
            let is_whole = width_of(word) <= self.width;
            for piece in word.chunk_by(|_, right| is_whole || right.note.width == 0) {
                let bytes = piece[0].bytes.start..piece[piece.len() - 1].bytes.end;
                let width = width_of(piece);
                let spaces = match end.map(|end| bytes.start - end) {
                    Some(gap) if width == 0 || self.column + gap * space + width <= self.width => {
                        self.column += gap * (space - 1);
                        gap
                    }
                    gap => {
                        self.formula.text.extend(gap.map(|_| '\n'));
                        self.column = 0;
                        let room = self.width.checked_sub(width).unwrap_or(indentation);
                        std::mem::replace(&mut indentation, continuation).min(room)
                    }
                };
                self.formula.text.extend(std::iter::repeat_n(' ', spaces));
                self.column += spaces + width;
                end = Some(bytes.end);
                self.record(piece, self.formula.len(), bytes.start);
                self.formula.text.push_str(&line[bytes]);
            }
        }
    }
}

impl pretty::Render for Margin<'_> {
    type Error = Infallible;

    fn write_str(&mut self, text: &str) -> Result<usize, Infallible> {
        let announced = self.announced.take();
        if announced.is_none() && text == "\n" {
            self.end_line();
            self.start = self.formula.text.len() + 1;
        } else {
            let start = self.formula.text.len() - self.start;
            let note = announced.unwrap_or(Note::new(text.len(), None));
            if text.bytes().any(|byte| byte != b' ') {
                self.tokens.push(Token { bytes: start..start + text.len(), note });
            }
            self.column += note.width as usize;
        }
        crate::memory::reserve_text(&mut self.formula.text, text.len() + 1);
        self.formula.text.push_str(text);
        Ok(text.len())
    }

    fn fail_doc(&self) -> Infallible {
        unreachable!("no layout contains a document that fails")
    }
}

impl pretty::RenderAnnotated<'_, Note> for Margin<'_> {
    fn push_annotation(&mut self, &note: &Note) -> Result<(), Infallible> {
        self.announced = Some(note);
        Ok(())
    }

    fn pop_annotation(&mut self) -> Result<(), Infallible> {
        self.announced = None;
        Ok(())
    }
}
