//! As much of conditionals, definitions and verbatim text as it takes to tell what TeX will obey.

use super::Command;
use super::cursor::{Cursor, Token};
use kit::diagnostic::Diagnostic;

/// A macro that the paper defines.
pub struct Definition<'t> {
    pub name: &'t str,
    pub body: Cursor<'t>,
    /// What stands between its name and its body: `[1]`, `#1`, `m`.
    parameters: &'t str,
}

pub const DEFINERS: &[&str] = &[
    "newcommand",
    "renewcommand",
    "providecommand",
    "DeclareRobustCommand",
    "def",
    "gdef",
    "NewDocumentCommand",
    "RenewDocumentCommand",
];

impl<'t> Definition<'t> {
    /// The one that follows a [definer](DEFINERS). If none does, the cursor stays where it is.
    pub fn read(definer: &str, cursor: &mut Cursor<'t>) -> Result<Option<Self>, Diagnostic> {
        let mut ahead = *cursor;
        ahead.eat("*");
        let mut braced = ahead.group()?;
        let named = braced.as_mut().unwrap_or(&mut ahead);
        named.skip_blanks();
        let Some(Token::Command(name)) = named.token() else { return Ok(None) };
        let parameters = match definer.ends_with("DocumentCommand") {
            true => ahead.group()?.map_or("", |it| it.rest).trim(),
            false => ahead.take_while(|it| !matches!(it, '{' | '}' | '%' | '\n')).trim(),
        };
        let Some(body) = ahead.group()? else { return Ok(None) };
        *cursor = ahead;
        Ok(Some(Definition { name, body, parameters }))
    }

    /// The command that it abbreviates, and the options that it gives that.
    pub fn shorthand(&self) -> Option<(Command, Cursor<'t>)> {
        let mut body = self.body;
        body.skip_blanks();
        let Some(Token::Command(name)) = body.token() else { return None };
        let text = body.rest.trim_end_matches(|it: char| it.is_whitespace() || it == '%');
        let head = match self.parameters {
            "" => text,
            "[1]" | "#1" | "m" => text.strip_suffix("{#1}")?,
            _ => return None,
        };
        (!head.contains(['{', '#'])).then_some((Command::named(name)?, body.take(head.len())))
    }
}

/// Whether a command that was just read is one of those that end at a `\fi`.
pub fn is_conditional(name: &str, after: Cursor) -> bool {
    const PRIMITIVES: [&str; 5] = ["if", "ifx", "ifcat", "iftrue", "iffalse"];
    const MACROS: [&str; 4] = ["iff", "ifdef", "ifundef", "ifthenelse"];
    // Those of etoolbox and the like take arguments.
    let takes_arguments = MACROS.contains(&name) || after.rest.starts_with('{');
    PRIMITIVES.contains(&name) || (name.starts_with("if") && !takes_arguments)
}

/// Goes past the end of a branch that is not taken, and gives the `else` or the `fi` there.
pub fn skip_branch<'t>(cursor: &mut Cursor<'t>) -> Option<&'t str> {
    let mut depth = 0_usize;
    loop {
        match cursor.token()? {
            Token::Command(end @ ("fi" | "else")) if depth == 0 => return Some(end),
            Token::Command("fi") => depth -= 1,
            Token::Command("newif") => skip_token(cursor),
            Token::Command(name) if is_conditional(name, *cursor) => depth += 1,
            _ => {}
        }
    }
}

/// A command that is named and not obeyed.
pub fn skip_token(cursor: &mut Cursor) {
    cursor.skip_blanks();
    cursor.token();
}

/// The text of a `\verb`, which ends at its delimiter. With `has_braces`, that may be a brace.
pub fn skip_verbatim(cursor: &mut Cursor, has_braces: bool) {
    let Some(open) = cursor.character() else { return };
    let (close, mut depth) = (if open == '{' && has_braces { '}' } else { open }, 1);
    while depth > 0 {
        match cursor.character() {
            None | Some('\n') => return,
            Some(it) if it == close => depth -= 1,
            Some(it) => depth += usize::from(it == open),
        }
    }
}
