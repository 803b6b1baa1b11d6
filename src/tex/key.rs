//! The name under which TeX finds the answer to a command.
//!
//! It is a digest of the command's text, so it survives a table of contents, an overlay and an edit
//! elsewhere, and no text of the paper is written out for TeX to read. `\fthc@digest` computes it
//! from `\detokenize`, which is imitated here.

use super::Command;
use unicode_normalization::char::is_combining_mark;

/// `heads` is all that stands between the command and its argument.
pub fn keys(command: Command, heads: &[&str], argument: &str) -> Vec<String> {
    // To pdfTeX only ASCII has letters, so `\φ` ends in another place than it does to XeTeX.
    let alphabets: [fn(char) -> bool; 2] =
        [|it| it.is_ascii_alphabetic(), |it| it.is_alphabetic() || is_combining_mark(it)];
    let mut keys = Vec::from(alphabets.map(|is_letter| {
        let head: String =
            heads.iter().map(|it| detokenize(it, State::Skipping, is_letter)).collect();
        let argument = detokenize(argument, State::Middle, is_letter);
        format!("{:X}", md5::compute(format!("{}{head}|{argument}", command.name())))
    }));
    keys.dedup();
    keys
}

/// The states of TeX's reader.
#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    NewLine,
    Middle,
    Skipping,
}

fn detokenize(source: &str, mut state: State, is_letter: fn(char) -> bool) -> String {
    let (mut text, mut characters) = (String::new(), source.chars().peekable());
    while let Some(character) = characters.next() {
        state = match (character, state) {
            ('%', _) => {
                characters.find(|&it| it == '\n');
                State::NewLine
            }
            ('\n', _) => {
                text += match state {
                    State::NewLine => "\\par ",
                    State::Middle => " ",
                    State::Skipping => "",
                };
                State::NewLine
            }
            (' ' | '\t', State::Middle) => {
                text.push(' ');
                State::Skipping
            }
            (' ' | '\t', _) => state,
            ('\\', _) if characters.peek().is_some_and(|&it| is_letter(it)) => {
                text.push('\\');
                text.extend(std::iter::from_fn(|| characters.next_if(|&it| is_letter(it))));
                text.push(' ');
                State::Skipping
            }
            ('\\', _) => {
                let symbol = characters.next();
                text.extend(['\\'].into_iter().chain(symbol));
                if symbol == Some(' ') { State::Skipping } else { State::Middle }
            }
            _ => {
                text.extend(std::iter::repeat_n(character, if character == '#' { 2 } else { 1 }));
                State::Middle
            }
        };
    }
    text
}
