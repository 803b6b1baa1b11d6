//! Tokens to lines: groups, breaks and indentation.

mod doc;
mod elision;
mod margin;
mod pages;
mod remarks;

use crate::deep;
use crate::notation::{Alphabet, Formula, Mark, Medium, Role, Sign, Style, Token, View};
use doc::Spelled;
use margin::Margin;
use pages::Pages;
use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use unicode_width::UnicodeWidthStr;

pub use doc::Doc;
pub use remarks::{Gap, Printed, Remarks};

/// Makes the pieces of one document.
pub struct Layout<'a> {
    arena: &'a Pages<'a>,
    medium: Medium,
    /// Those of the formula that is being made.
    signs: RefCell<Vec<Sign>>,
    width: usize,
    /// Of the piece being laid out.
    indentation: Cell<usize>,
    /// The most indentation allowed. Without a cap, deep terms print quadratically.
    deepest: usize,
    view: View,
    /// How many subterms lie around the piece being laid out.
    depth: Cell<usize>,
}

impl Layout<'_> {
    /// The document that `build` makes of `subject`, in lines.
    pub fn formula<T: ?Sized>(
        subject: &T,
        style: Style,
        build: impl for<'d> FnOnce(&'d Layout<'d>, &'d T) -> Doc<'d>,
    ) -> Formula {
        let mut formula = Formula::default();
        Layout::append(subject, style, &mut formula, build);
        formula
    }

    /// As [`Layout::formula`], at the end of another.
    pub fn append<T: ?Sized>(
        subject: &T,
        Style { medium, width, view, .. }: Style,
        formula: &mut Formula,
        build: impl for<'d> FnOnce(&'d Layout<'d>, &'d T) -> Doc<'d>,
    ) {
        let (arena, signs) = (&Pages::new(), std::mem::take(&mut formula.signs).into());
        let deepest = (width / 3 * 2).min(50 * medium.indentation());
        let (indentation, depth) = Default::default();
        let layout = Layout { arena, medium, signs, width, indentation, deepest, view, depth };
        let mut margin = Margin::new(formula, width, medium);
        let Ok(()) = build(&layout, subject).builder.render_raw(width, &mut margin);
        margin.end_line();
        formula.signs = layout.signs.take();
    }

    /// As [`Layout::append`], for plain text.
    pub fn render<T: ?Sized>(
        subject: &T,
        style: Style,
        text: &mut String,
        build: impl for<'d> FnOnce(&'d Layout<'d>, &'d T) -> Doc<'d>,
    ) {
        let mut formula = Formula { text: std::mem::take(text), ..Formula::default() };
        Layout::append(subject, style, &mut formula, build);
        *text = formula.text;
    }
}

/// The pieces that every layout is made of.
impl<'a> Layout<'a> {
    pub fn symbol(&self, symbol: impl Into<Sign>) -> Doc<'a> {
        let sign = symbol.into();
        let Medium::Text(alphabet) = self.medium else {
            return self.typeset(sign.unicode.into(), Token::Sign(sign));
        };
        let text = alphabet.sign(sign);
        self.token(Spelled { text: text.into(), width: text.chars().count() })
    }

    #[inline]
    pub fn word(&self, word: &'a str, role: Role) -> Doc<'a> {
        let word = match (self.view.edits, role) {
            (Some(edits), Role::Name(namespace)) => edits.name(word, namespace),
            _ => word,
        };
        self.any_word(word.into(), role)
    }

    /// A sign that has several meanings, with the macro of one of them.
    #[inline]
    pub fn meaning(&self, symbol: impl Into<Sign>, latex: &'static str) -> Sign {
        let sign = symbol.into();
        if self.view.edition.has_semantic_macros() { sign.with_latex(latex) } else { sign }
    }

    #[inline]
    fn any_word(&self, text: Cow<'a, str>, role: Role) -> Doc<'a> {
        if self.medium == Medium::Latex {
            return self.typeset(text.clone(), Token::Word(role.face(&text), &text));
        }
        let width = if text.is_ascii() { text.len() } else { text.width() };
        self.token(Spelled { text, width })
    }

    #[inline]
    fn token(&self, spelled: Spelled<'a>) -> Doc<'a> {
        Doc::token(self.arena, spelled, None)
    }

    /// A token for LaTeX, which must know what it is.
    fn typeset(&self, text: Cow<'a, str>, token: Token) -> Doc<'a> {
        let class = token.class(&mut self.signs.borrow_mut());
        Doc::token(self.arena, Spelled { text, width: token.typeset_width() }, class)
    }

    #[inline]
    pub fn nil(&self) -> Doc<'a> {
        Doc::nil(self.arena)
    }

    #[inline]
    pub fn space(&self) -> Doc<'a> {
        self.token(Spelled { text: " ".into(), width: self.medium.space() })
    }

    #[inline]
    pub fn line(&self) -> Doc<'a> {
        match self.medium.space() {
            1 => Doc::line(self.arena),
            _ => Doc::line_or(self.space()),
        }
    }

    /// Nothing, or a new line if its group does not fit.
    pub fn seam(&self) -> Doc<'a> {
        Doc::seam(self.arena)
    }

    /// A part that a trace draws attention to. Plain text shows only redexes.
    pub fn marked(&self, mark: Mark, body: impl FnOnce() -> Doc<'a>) -> Doc<'a> {
        let [open, close] = match (self.medium, mark) {
            (Medium::Latex, _) => {
                [Token::Open(mark), Token::Close].map(|it| self.typeset(it.text().into(), it))
            }
            (_, Mark::Redex | Mark::Highlight) => {
                [Sign::new("⟦", "[["), Sign::new("⟧", "]]")].map(|it| self.symbol(it))
            }
            (_, Mark::Blocked | Mark::Released) => return deep(body),
        };
        open + deep(body) + close
    }

    pub fn number(&self, value: u64) -> Doc<'a> {
        self.any_word(value.to_string().into(), Role::Number)
    }

    pub fn is_latex(&self) -> bool {
        self.medium == Medium::Latex
    }

    pub fn alphabet(&self) -> Alphabet {
        self.medium.alphabet()
    }

    /// On one line if it fits. What is wider than the page never does, and `pretty` would spend a
    /// page's width of work at every level of a deep term to find that out.
    #[inline]
    pub fn grouped(&self, Doc { builder, width }: Doc<'a>) -> Doc<'a> {
        Doc { builder: if width <= self.width { builder.group() } else { builder }, width }
    }

    /// The symbol and a space.
    pub fn spaced(&self, symbol: impl Into<Sign>) -> Doc<'a> {
        self.symbol(symbol) + self.space()
    }

    /// A space and the symbol.
    pub fn suffix(&self, symbol: impl Into<Sign>) -> Doc<'a> {
        self.space() + self.symbol(symbol)
    }

    /// The symbol that introduces a binder or a kind.
    pub fn prefix(&self, symbol: impl Into<Sign>) -> Doc<'a> {
        let symbol = symbol.into();
        let is_word = self.alphabet().sign(symbol).ends_with(|it: char| it.is_ascii_alphabetic());
        if is_word { self.spaced(symbol) } else { self.symbol(symbol) }
    }

    pub fn indented(&self, body: impl FnOnce() -> Doc<'a>) -> Doc<'a> {
        self.indented_by(self.medium.indentation(), body)
    }

    pub fn indented_by(&self, step: usize, body: impl FnOnce() -> Doc<'a>) -> Doc<'a> {
        let outer = self.indentation.get();
        let step = if outer + step <= self.deepest { step } else { 0 };
        self.indentation.set(outer + step);
        let Doc { builder, width } = deep(body);
        self.indentation.set(outer);
        Doc { builder: builder.nest(step as isize), width }
    }

    /// `body` after `head` if it fits there whole, and otherwise indented below it.
    pub fn hang(&self, head: Doc<'a>, body: impl FnOnce() -> Doc<'a>) -> Doc<'a> {
        self.grouped(head + self.indented(|| self.line() + body()))
    }

    /// A symbol and `body`, on a new line unless they fit on this one.
    pub fn clause(&self, symbol: impl Into<Sign>, body: impl FnOnce() -> Doc<'a>) -> Doc<'a> {
        self.grouped(self.indented(|| self.line() + self.led_by(symbol, body)))
    }

    /// A symbol, and `body` lined up after it.
    pub fn led_by(&self, symbol: impl Into<Sign>, body: impl FnOnce() -> Doc<'a>) -> Doc<'a> {
        let lead = self.spaced(symbol);
        let body = self.indented_by(lead.width, body);
        lead + body
    }

    /// `first` and the pieces, as many to a line as fit. Nothing shares the last line of a piece
    /// that takes several, where it would seem to be a part of it.
    pub fn flowed(&self, first: Doc<'a>, pieces: impl Iterator<Item = Doc<'a>>) -> Doc<'a> {
        let is_tall = |piece: &Doc| self.indentation.get() + piece.width > self.width;
        let (mut follows_tall, mut doc) = (is_tall(&first), first);
        for piece in pieces {
            let starts_line = std::mem::replace(&mut follows_tall, is_tall(&piece));
            let piece = self.line() + piece;
            doc += if starts_line { piece } else { self.grouped(piece) };
        }
        doc
    }

    /// `head`, and each piece after a space or indented on a new line.
    pub fn filled(&self, head: Doc<'a>, mut pieces: impl Iterator<Item = Doc<'a>>) -> Doc<'a> {
        if pieces.size_hint() == (0, Some(0)) {
            return self.grouped(head);
        }
        let rest = self.indented(|| match pieces.next() {
            Some(first) if self.indentation.get() + head.width > self.width => {
                self.line() + self.flowed(first, pieces)
            }
            first => self.flowed(self.nil(), first.into_iter().chain(pieces)),
        });
        self.grouped(head + rest)
    }

    /// As [`Layout::filled`], with nothing before the first piece.
    pub fn run(&self, mut pieces: impl Iterator<Item = Doc<'a>>) -> Doc<'a> {
        let first = self.indented(|| pieces.next().unwrap_or_else(|| self.nil()));
        self.filled(first, pieces)
    }

    /// The pieces, with a symbol after each but the last.
    pub fn punctuated(
        &self,
        symbol: impl Into<Sign>,
        pieces: impl Iterator<Item = Doc<'a>>,
    ) -> impl Iterator<Item = Doc<'a>> {
        let (symbol, mut pieces) = (symbol.into(), pieces.peekable());
        std::iter::from_fn(move || {
            Some(pieces.next()? + pieces.peek().map(|_| self.symbol(symbol)))
        })
    }

    /// All the pieces on one line, or each on its own.
    pub fn listed(
        &self,
        separator: impl Into<Sign>,
        pieces: impl Iterator<Item = Doc<'a>>,
    ) -> Doc<'a> {
        let list = self.punctuated(separator, pieces).reduce(|doc, next| doc + self.line() + next);
        self.grouped(self.nil() + list)
    }

    pub fn enclosed(
        &self,
        open: impl Into<Sign>,
        close: impl Into<Sign>,
        body: impl FnOnce() -> Doc<'a>,
    ) -> Doc<'a> {
        let opener = self.symbol(open);
        let body = self.indented_by(opener.width, body);
        self.grouped(opener + body + self.symbol(close))
    }

    pub fn parenthesized(&self, body: impl FnOnce() -> Doc<'a>) -> Doc<'a> {
        self.enclosed(Sign::plain("("), Sign::plain(")"), body)
    }

    pub fn parenthesized_if(&self, needed: bool, body: impl FnOnce() -> Doc<'a>) -> Doc<'a> {
        if needed { self.parenthesized(body) } else { deep(body) }
    }

    pub fn pair<T>(&self, left: T, right: T, part: impl Fn(T) -> Doc<'a>) -> Doc<'a> {
        self.parenthesized(|| {
            part(left) + self.symbol(Sign::plain(",")) + self.line() + part(right)
        })
    }

    pub fn unit(&self) -> Doc<'a> {
        self.symbol(Sign::plain("(")) + self.symbol(Sign::plain(")"))
    }
}
