//! A place in a `.tex` file, and the pieces of TeX's syntax that can be read from it.

use kit::diagnostic::{Diagnostic, Span};

#[derive(Clone, Copy)]
pub struct Cursor<'t> {
    /// What is still to be read.
    pub rest: &'t str,
    /// Where that lies among the sources of the run.
    pub offset: u32,
}

impl<'t> Cursor<'t> {
    /// The next bytes, as a text of their own.
    pub fn take(&mut self, length: usize) -> Cursor<'t> {
        let taken = Cursor { rest: &self.rest[..length], offset: self.offset };
        *self = Cursor { rest: &self.rest[length..], offset: self.offset + length as u32 };
        taken
    }

    pub fn character(&mut self) -> Option<char> {
        self.rest.chars().next().inspect(|it| _ = self.take(it.len_utf8()))
    }

    pub fn eat(&mut self, text: &str) -> bool {
        self.rest.starts_with(text).then(|| self.take(text.len())).is_some()
    }

    pub fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'t str {
        self.take(self.rest.find(|it| !belongs(it)).unwrap_or(self.rest.len())).rest
    }

    pub fn skip_line(&mut self) {
        self.take_while(|it| it != '\n');
    }

    /// Goes past a text, or to the end if it never comes.
    pub fn skip_past(&mut self, text: &str) -> bool {
        let found = self.rest.find(text);
        self.take(found.map_or(self.rest.len(), |at| at + text.len()));
        found.is_some()
    }

    /// White space and comments.
    pub fn skip_blanks(&mut self) {
        self.take_while(|it| it.is_ascii_whitespace());
        while self.rest.starts_with('%') {
            self.skip_line();
            self.take_while(|it| it.is_ascii_whitespace());
        }
    }

    /// The name of a command whose backslash has been read.
    pub fn name(&mut self) -> &'t str {
        match self.take_while(|it| it.is_ascii_alphabetic() || it == '@') {
            "" => self.take(self.rest.chars().next().map_or(0, char::len_utf8)).rest,
            word => word,
        }
    }

    /// The next command or character that is in no comment.
    pub fn token(&mut self) -> Option<Token<'t>> {
        loop {
            match self.character()? {
                '%' => self.skip_line(),
                '\\' => return Some(Token::Command(self.name())),
                character => return Some(Token::Character(character)),
            }
        }
    }

    /// What lies between the braces that come next, if any do.
    pub fn group(&mut self) -> Result<Option<Cursor<'t>>, Diagnostic> {
        self.enclosed('{', '}')
    }

    pub fn enclosed(&mut self, open: char, close: char) -> Result<Option<Cursor<'t>>, Diagnostic> {
        let mut ahead = *self;
        ahead.skip_blanks();
        if ahead.character() != Some(open) {
            return Ok(None);
        }
        let (mut inside, mut depth) = (ahead, 1_usize);
        while depth > 0 {
            match ahead.token() {
                Some(Token::Character(it)) if it == open => depth += 1,
                Some(Token::Character(it)) if it == close => depth -= 1,
                Some(_) => {}
                None => {
                    let error = Diagnostic::error(format!("this `{open}` is never closed"));
                    return Err(error.at(Span { start: inside.offset - 1, end: inside.offset }));
                }
            }
        }
        *self = ahead;
        Ok(Some(inside.take((ahead.offset - inside.offset) as usize - 1)))
    }

    /// From an earlier place to this one.
    pub fn since(&self, start: u32) -> Span {
        Span { start, end: self.offset }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Token<'t> {
    /// Without its backslash.
    Command(&'t str),
    Character(char),
}
