//! The last resort for a line that is too long and has no good place to break, such as a hundred
//! closing parentheses: it is wrapped between any two tokens.

use super::doc::Width;
use std::convert::Infallible;
use std::ops::Range;

/// Takes what `pretty` renders, and keeps each line within the width.
pub(super) struct Margin<'t> {
    text: &'t mut String,
    width: usize,
    /// How much further a wrapped line is indented.
    step: usize,
    /// The width of a space between tokens.
    space: usize,
    /// Where the current line starts in `text`, and how wide it is so far.
    start: usize,
    column: usize,
    tokens: Vec<Token>,
    announced_width: Option<usize>,
}

struct Token {
    /// Within its line.
    bytes: Range<usize>,
    width: usize,
}

impl<'t> Margin<'t> {
    pub fn new(text: &'t mut String, width: usize, step: usize, space: usize) -> Self {
        let start = text.len();
        Margin {
            text,
            width,
            step,
            space,
            start,
            column: 0,
            tokens: Vec::new(),
            announced_width: None,
        }
    }

    pub fn end_line(&mut self) {
        let tokens = std::mem::take(&mut self.tokens);
        if self.column > self.width {
            let line = self.text.split_off(self.start);
            self.wrap(&line, &tokens);
        }
        self.tokens = tokens;
        self.tokens.clear();
        self.column = 0;
    }

    /// Breaks at spaces, gives up indentation for a word that needs the room, and splits only a
    /// word that is wider than the page.
    fn wrap(&mut self, line: &str, tokens: &[Token]) {
        let Some(first) = tokens.first() else { return };
        let width_of = |tokens: &[Token]| tokens.iter().map(|token| token.width).sum::<usize>();
        let mut indentation = first.bytes.start;
        let continuation = indentation + self.step;
        let mut end = None;
        for word in tokens.chunk_by(|left, right| left.bytes.end == right.bytes.start) {
            let is_whole = width_of(word) <= self.width;
            for piece in word.chunk_by(|_, right| is_whole || right.width == 0) {
                let bytes = piece[0].bytes.start..piece[piece.len() - 1].bytes.end;
                let width = width_of(piece);
                let spaces = match end.map(|end| bytes.start - end) {
                    Some(gap)
                        if width == 0 || self.column + gap * self.space + width <= self.width =>
                    {
                        self.column += gap * (self.space - 1);
                        gap
                    }
                    gap => {
                        self.text.extend(gap.map(|_| '\n'));
                        self.column = 0;
                        let room = self.width.checked_sub(width).unwrap_or(indentation);
                        std::mem::replace(&mut indentation, continuation).min(room)
                    }
                };
                self.text.extend(std::iter::repeat_n(' ', spaces));
                self.column += spaces + width;
                end = Some(bytes.end);
                self.text.push_str(&line[bytes]);
            }
        }
    }
}

impl pretty::Render for Margin<'_> {
    type Error = Infallible;

    fn write_str(&mut self, text: &str) -> Result<usize, Infallible> {
        let announced = self.announced_width.take();
        if announced.is_none() && text == "\n" {
            self.end_line();
            self.start = self.text.len() + 1;
        } else {
            let (start, width) = (self.text.len() - self.start, announced.unwrap_or(text.len()));
            if text.bytes().any(|byte| byte != b' ') {
                self.tokens.push(Token { bytes: start..start + text.len(), width });
            }
            self.column += width;
        }
        crate::memory::reserve_text(self.text, text.len() + 1);
        self.text.push_str(text);
        Ok(text.len())
    }

    fn fail_doc(&self) -> Infallible {
        unreachable!("no layout contains a document that fails")
    }
}

impl pretty::RenderAnnotated<'_, Width> for Margin<'_> {
    fn push_annotation(&mut self, &Width(width): &Width) -> Result<(), Infallible> {
        self.announced_width = Some(width);
        Ok(())
    }

    fn pop_annotation(&mut self) -> Result<(), Infallible> {
        self.announced_width = None;
        Ok(())
    }
}
