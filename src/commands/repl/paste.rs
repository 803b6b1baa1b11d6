//! Several lines that came at once, as the entries that they would have been if typed.

use super::command::Command;
use kit::calculus::Calculus;
use kit::lexer::InputKind;

/// A line that is indented further than the start of an entry goes on with it, even if the entry
/// would make sense without. So does a line that is blank, or only a comment.
pub fn pieces(text: &str, calculus: &dyn Calculus) -> Vec<String> {
    let (mut pieces, mut margin): (Vec<String>, Option<usize>) = (Vec::new(), None);
    for line in text.split('\n') {
        let indentation = line.chars().take_while(|it| it.is_whitespace()).count();
        let kind = calculus.classify(line);
        let is_start = Command::is_named_by(line.trim_start())
            || kind == InputKind::Declarations
            || kind != InputKind::Blank && margin.is_none_or(|margin| indentation <= margin);
        match pieces.last_mut() {
            // A comment would be taken for part of the name of a file or a stage.
            Some(piece) if kind == InputKind::Blank && Command::is_named_by(piece.trim_start()) => {
            }
            Some(piece) if !is_start => *piece += &format!("\n{line}"),
            _ => pieces.push(line.to_string()),
        }
        if is_start {
            margin = Some(indentation);
        }
    }
    pieces
}
