//! Putting comments into a finished document, so that the rest of the layout need not know of them.

use super::doc::Note;
use super::*;
use pretty::{DocAllocator, DocBuilder, RefDoc};
use std::collections::BTreeMap;
use unicode_width::UnicodeWidthStr;

/// A token of a document.
#[derive(Clone, Copy, Debug)]
pub struct Printed<'a> {
    pub text: &'a str,
    pub follower: Gap,
}

/// What lies between two tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    Tight,
    Space,
    /// A place where the line may break.
    Break,
}

/// The comments that follow one token.
#[derive(Debug, Default)]
pub struct Remarks {
    /// Those that code may follow on the same line. They count as a part of the token.
    pub inline: String,
    /// Whether to add a space after those.
    pub is_spaced: bool,
    /// The end of the token's line, and then whole lines. They take no room, since the code should
    /// not be broken up for their sake.
    pub lines: Vec<String>,
}

enum Leaf<'a> {
    Token(&'a str, usize),
    Gap(Gap),
}

type Node<'a> = RefDoc<'a, Note>;

impl<'a> Layout<'a> {
    /// `doc` with comments. `place` is given its tokens, and says what follows each, by position.
    pub fn remarked(
        &self,
        doc: Doc<'a>,
        place: impl FnOnce(&[Printed]) -> BTreeMap<usize, Remarks>,
    ) -> Doc<'a> {
        let (root, mut tokens) = (doc.builder.into_doc(), Vec::<Printed>::new());
        self.rebuilt(root, &mut |leaf| {
            match (leaf, tokens.last_mut()) {
                (Leaf::Token(text, _), _) => tokens.push(Printed { text, follower: Gap::Tight }),
                (Leaf::Gap(gap), Some(last)) => last.follower = gap,
                (Leaf::Gap(_), None) => {}
            }
            Some(self.nil())
        });
        let mut remarks = place(&tokens);
        let (mut positions, mut pending) = (0.., None);
        self.rebuilt(root, &mut |leaf| {
            let Leaf::Token(text, width) = leaf else { return pending.take() };
            let position = positions.next()?;
            let Remarks { inline, is_spaced, lines } = remarks.remove(&position)?;
            let width = width + inline.width();
            let token = self.token(Spelled { text: (text.to_string() + &inline).into(), width });
            match tokens[position].follower {
                _ if lines.is_empty() => Some(token + is_spaced.then(|| self.space())),
                Gap::Tight => Some(token + self.indented(|| self.comment_lines(lines))),
                gap => {
                    let step = if gap == Gap::Space { self.medium.indentation() } else { 0 };
                    pending = Some(self.indented_by(step, || self.comment_lines(lines)));
                    Some(token)
                }
            }
        })
    }

    /// Each line and its end, which breaks every group around it.
    fn comment_lines(&self, lines: Vec<String>) -> Doc<'a> {
        let free = |text: String| self.token(Spelled { text: text.into(), width: 0 });
        let end = || Doc { builder: self.arena.hardline(), width: 0 };
        // `pretty` indents a new line as it does the text that comes next.
        lines.into_iter().fold(self.nil(), |doc, line| doc + free(line) + end())
            + free(String::new())
    }

    /// A copy of a document, in which `replace` may put something else for each leaf.
    fn rebuilt(
        &self,
        node: Node<'a>,
        replace: &mut dyn FnMut(Leaf<'a>) -> Option<Doc<'a>>,
    ) -> Doc<'a> {
        use pretty::Doc::*;
        let mut inside = |inner: &Node<'a>| deep(|| self.rebuilt(*inner, replace)).builder;
        let builder = match node.0 {
            Append(left, right) => inside(left) + inside(right),
            Group(inner) => inside(inner).group(),
            Nest(step, inner) => inside(inner).nest(*step),
            _ => match leaf(node).and_then(replace) {
                Some(replacement) => replacement.builder,
                None => DocBuilder(self.arena, node.into()),
            },
        };
        Doc { builder, width: 0 }
    }
}

fn leaf(node: Node) -> Option<Leaf> {
    use pretty::Doc::*;
    match node.0 {
        FlatAlt(..) => Some(Leaf::Gap(Gap::Break)),
        BorrowedText(" ") => Some(Leaf::Gap(Gap::Space)),
        BorrowedText(text) => Some(Leaf::Token(text, text.len())),
        OwnedText(text) => Some(Leaf::Token(text, text.len())),
        Annotated(_, measured) => leaf(*measured),
        RenderLen(width, text) => match leaf(*text)? {
            Leaf::Token(text, _) => Some(Leaf::Token(text, *width)),
            gap => Some(gap),
        },
        _ => None,
    }
}
