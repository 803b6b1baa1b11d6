//! Surface syntax to lines: parentheses, breaks and indentation.

mod doc;
mod formulas;
mod margin;
mod pages;
mod proofs;
mod remarks;
mod terms;

use super::{Notation, Role, Spelled, Style};
use crate::deep;
use crate::surface::*;
use crate::syntax::Names;
use margin::Margin;
use pages::Pages;
use std::cell::Cell;

pub use doc::Doc;
pub use remarks::{Gap, Printed, Remarks};

/// Lays out the pieces of one surface tree.
pub struct Layout<'a> {
    arena: &'a Pages<'a>,
    tree: &'a Tree,
    names: &'a Names,
    notation: &'a dyn Notation,
    width: usize,
    /// Of the piece being laid out.
    indentation: Cell<usize>,
    /// The most indentation allowed. Without a cap, deep terms print quadratically.
    deepest: usize,
}

impl<'a> Layout<'a> {
    /// Appends to `text` the document that `build` makes.
    pub fn render(
        tree: &Tree,
        names: &Names,
        style: Style,
        text: &mut String,
        build: impl for<'d> FnOnce(&Layout<'d>) -> Doc<'d>,
    ) {
        let (arena, Style { notation, width, .. }) = (Pages::new(), style);
        let deepest = (width / 3 * 2).min(50 * notation.indentation());
        let indentation = Cell::new(0);
        let layout = Layout { arena: &arena, tree, names, notation, width, indentation, deepest };
        let mut margin = Margin::new(text, width, notation.indentation(), notation.space());
        let Ok(()) = build(&layout).builder.render_raw(width, &mut margin);
        margin.end_line();
    }

    /// The document that `build` makes, as a new string.
    pub fn text(
        tree: &Tree,
        names: &Names,
        style: Style,
        build: impl for<'d> FnOnce(&Layout<'d>) -> Doc<'d>,
    ) -> String {
        let mut text = String::new();
        Layout::render(tree, names, style, &mut text, build);
        text
    }

    pub fn item(&self, item: Item) -> Doc<'a> {
        let declared = |keyword, name, namespace| self.spaced(keyword) + self.name(name, namespace);
        match item {
            Item::Abbreviation(name, parameters, body) => {
                let parameters = self.tree.binders[parameters].iter();
                let head = declared(Symbol::Type, name, Namespace::Types);
                let head =
                    self.indented(|| self.filled(head, parameters.map(|it| self.binder(it))));
                self.hang(head + self.suffix(Symbol::Equals), || self.ty(body))
            }
            Item::Abstract(binder) => self.spaced(Symbol::Type) + self.open_binder(&binder),
            Item::Assume(name, ty) => {
                self.typed(declared(Symbol::Assume, name, Namespace::Terms), ty)
            }
            Item::Lemma(name, statement, by) => {
                let head =
                    declared(Symbol::Lemma, name, Namespace::Proofs) + self.suffix(Symbol::Colon);
                self.justified(self.hang(head, || self.proposition(statement)), by)
            }
            Item::Define(name, signature, body) => {
                self.equation(declared(Symbol::Def, name, Namespace::Terms), signature, body)
            }
            Item::Term(body, signature) => self.ascribed(self.expression(body), signature),
            Item::Broken(namespace, name) => self.name(name, namespace),
        }
    }

    /// `head : τ = body`.
    fn equation(&self, head: Doc<'a>, signature: Option<Formula>, body: Expression) -> Doc<'a> {
        let head = self.indented(|| self.typed(head, signature));
        self.hang(head + self.suffix(Symbol::Equals), || self.expression(body))
    }

    /// `name : τ`, which breaks after the colon.
    fn typed(&self, name: Doc<'a>, ty: Option<Formula>) -> Doc<'a> {
        match ty {
            Some(ty) => self.hang(name + self.suffix(Symbol::Colon), || self.ty(ty)),
            None => name,
        }
    }

    /// `term : τ`, which breaks before the colon.
    fn ascribed(&self, term: Doc<'a>, ty: Option<Formula>) -> Doc<'a> {
        match ty {
            Some(ty) => term + self.clause(Symbol::Colon, || self.ty(ty)),
            None => term,
        }
    }

    fn justified(&self, claim: Doc<'a>, by: Option<Justification>) -> Doc<'a> {
        match by {
            Some(by) => claim + self.clause(Symbol::By, || self.justification(by)),
            None => claim,
        }
    }
}

/// The pieces that every layout is made of.
impl<'a> Layout<'a> {
    fn symbol(&self, symbol: Symbol) -> Doc<'a> {
        self.token(self.notation.symbol(symbol))
    }

    fn word(&self, word: &'a str, role: Role) -> Doc<'a> {
        self.token(self.notation.word(word, role))
    }

    fn name(&self, identifier: Identifier, namespace: Namespace) -> Doc<'a> {
        self.word(&self.names[self.tree[identifier].form], Role::Name(namespace))
    }

    fn token(&self, spelled: Spelled<'a>) -> Doc<'a> {
        Doc::token(self.arena, spelled)
    }

    fn nil(&self) -> Doc<'a> {
        Doc::nil(self.arena)
    }

    fn space(&self) -> Doc<'a> {
        self.token(Spelled { text: " ".into(), width: self.notation.space() })
    }

    fn line(&self) -> Doc<'a> {
        match self.notation.space() {
            1 => Doc::line(self.arena),
            _ => Doc::line_or(self.space()),
        }
    }

    /// On one line if it fits. What is wider than the page never does, and `pretty` would spend a
    /// page's width of work at every level of a deep term to find that out.
    fn grouped(&self, Doc { builder, width }: Doc<'a>) -> Doc<'a> {
        Doc { builder: if width <= self.width { builder.group() } else { builder }, width }
    }

    /// The symbol and a space.
    fn spaced(&self, symbol: Symbol) -> Doc<'a> {
        self.symbol(symbol) + self.space()
    }

    /// A space and the symbol.
    fn suffix(&self, symbol: Symbol) -> Doc<'a> {
        self.space() + self.symbol(symbol)
    }

    /// The symbol that introduces a binder or a kind.
    fn prefix(&self, symbol: Symbol) -> Doc<'a> {
        if self.notation.is_word(symbol) { self.spaced(symbol) } else { self.symbol(symbol) }
    }

    fn indented(&self, body: impl FnOnce() -> Doc<'a>) -> Doc<'a> {
        self.indented_by(self.notation.indentation(), body)
    }

    fn indented_by(&self, step: usize, body: impl FnOnce() -> Doc<'a>) -> Doc<'a> {
        let outer = self.indentation.get();
        let step = if outer + step <= self.deepest { step } else { 0 };
        self.indentation.set(outer + step);
        let Doc { builder, width } = deep(body);
        self.indentation.set(outer);
        Doc { builder: builder.nest(step as isize), width }
    }

    /// `body` after `head` if it fits there whole, and otherwise indented below it.
    fn hang(&self, head: Doc<'a>, body: impl FnOnce() -> Doc<'a>) -> Doc<'a> {
        self.grouped(head + self.indented(|| self.line() + body()))
    }

    /// A symbol and `body`, on a new line unless they fit on this one.
    fn clause(&self, symbol: Symbol, body: impl FnOnce() -> Doc<'a>) -> Doc<'a> {
        self.grouped(self.indented(|| self.line() + self.led_by(symbol, body)))
    }

    /// A symbol, and `body` lined up after it.
    fn led_by(&self, symbol: Symbol, body: impl FnOnce() -> Doc<'a>) -> Doc<'a> {
        let lead = self.spaced(symbol);
        let body = self.indented_by(lead.width, body);
        lead + body
    }

    /// `first` and the pieces, as many to a line as fit. Nothing shares the last line of a piece
    /// that takes several, where it would seem to be a part of it.
    fn flowed(&self, first: Doc<'a>, pieces: impl Iterator<Item = Doc<'a>>) -> Doc<'a> {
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
    fn filled(&self, head: Doc<'a>, mut pieces: impl Iterator<Item = Doc<'a>>) -> Doc<'a> {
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
    fn run(&self, mut pieces: impl Iterator<Item = Doc<'a>>) -> Doc<'a> {
        let first = self.indented(|| pieces.next().unwrap_or_else(|| self.nil()));
        self.filled(first, pieces)
    }

    /// The pieces, with a symbol after each but the last.
    fn punctuated(
        &self,
        symbol: Symbol,
        pieces: impl Iterator<Item = Doc<'a>>,
    ) -> impl Iterator<Item = Doc<'a>> {
        let mut pieces = pieces.peekable();
        std::iter::from_fn(move || {
            Some(pieces.next()? + pieces.peek().map(|_| self.symbol(symbol)))
        })
    }

    /// All the pieces on one line, or each on its own.
    fn listed(&self, separator: Symbol, pieces: impl Iterator<Item = Doc<'a>>) -> Doc<'a> {
        let list = self.punctuated(separator, pieces).reduce(|doc, next| doc + self.line() + next);
        self.grouped(self.nil() + list)
    }

    fn enclosed(&self, open: Symbol, close: Symbol, body: impl FnOnce() -> Doc<'a>) -> Doc<'a> {
        let opener = self.symbol(open);
        let body = self.indented_by(opener.width, body);
        self.grouped(opener + body + self.symbol(close))
    }

    fn parenthesized(&self, body: impl FnOnce() -> Doc<'a>) -> Doc<'a> {
        self.enclosed(Symbol::OpenParenthesis, Symbol::CloseParenthesis, body)
    }

    fn parenthesized_if(&self, needed: bool, body: impl FnOnce() -> Doc<'a>) -> Doc<'a> {
        if needed { self.parenthesized(body) } else { deep(body) }
    }

    fn pair<T>(&self, left: T, right: T, part: impl Fn(T) -> Doc<'a>) -> Doc<'a> {
        self.parenthesized(|| part(left) + self.symbol(Symbol::Comma) + self.line() + part(right))
    }

    fn unit(&self) -> Doc<'a> {
        self.symbol(Symbol::OpenParenthesis) + self.symbol(Symbol::CloseParenthesis)
    }
}
