//! Surface syntax to lines: parentheses, breaks and indentation.

mod formulas;
mod proofs;
mod terms;

use super::{Notation, Role, Spelled, Style};
use crate::deep;
use crate::surface::*;
use crate::syntax::Names;
use pretty::{Arena, BuildDoc, DocAllocator, DocBuilder};
use std::borrow::Cow;
use std::cell::Cell;

pub type Doc<'a> = DocBuilder<'a, Arena<'a>>;

/// Lays out the pieces of one surface tree.
pub struct Layout<'a> {
    arena: &'a Arena<'a>,
    tree: &'a Tree,
    names: &'a Names,
    notation: &'a dyn Notation,
    /// How much more indentation is allowed. Without a cap, deep terms print quadratically.
    room: Cell<usize>,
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
        let arena = Arena::new();
        let room = Cell::new((style.width / 2).min(50 * style.notation.indentation()));
        let layout = Layout { arena: &arena, tree, names, notation: style.notation, room };
        // Writing to a string cannot fail.
        _ = build(&layout).render_fmt(style.width, text);
    }

    pub fn item(&self, item: Item) -> Doc<'a> {
        let declared = |keyword, name, namespace| self.spaced(keyword) + self.name(name, namespace);
        match item {
            Item::Abbreviation(name, parameters, body) => {
                let parameters = self.tree.binders[parameters].iter();
                let head = declared(Symbol::Type, name, Namespace::Types)
                    + self.filled(parameters.map(|binder| self.binder(binder)));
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

    fn token(&self, Spelled { text, width }: Spelled<'a>) -> Doc<'a> {
        let length = text.len();
        let text = match text {
            Cow::Borrowed(text) => pretty::Doc::BorrowedText(text),
            Cow::Owned(text) => pretty::Doc::OwnedText(text.into()),
        };
        let doc = match width == length {
            true => text,
            false => pretty::Doc::RenderLen(width, self.arena.alloc(text)),
        };
        DocBuilder(self.arena, BuildDoc::Doc(doc))
    }

    fn space(&self) -> Doc<'a> {
        DocBuilder(self.arena, BuildDoc::Doc(pretty::Doc::BorrowedText(" ")))
    }

    fn line(&self) -> Doc<'a> {
        self.arena.line()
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
        let room = self.room.get();
        let step = if step <= room { step } else { 0 };
        self.room.set(room - step);
        let body = deep(body).nest(step as isize);
        self.room.set(room);
        body
    }

    /// `body` after `head` if it fits there whole, and otherwise indented below it.
    fn hang(&self, head: Doc<'a>, body: impl FnOnce() -> Doc<'a>) -> Doc<'a> {
        (head + self.indented(|| self.line() + body())).group()
    }

    /// A symbol and `body`, on a new line unless they fit on this one.
    fn clause(&self, symbol: Symbol, body: impl FnOnce() -> Doc<'a>) -> Doc<'a> {
        self.indented(|| self.line() + self.spaced(symbol) + body()).group()
    }

    /// Each piece after a space, or on a new line if it does not fit.
    fn filled(&self, pieces: impl Iterator<Item = Doc<'a>>) -> Doc<'a> {
        self.indented(|| self.arena.concat(pieces.map(|piece| (self.line() + piece).group())))
    }

    /// As [`Layout::filled`], with nothing before the first piece.
    fn run(&self, mut pieces: impl Iterator<Item = Doc<'a>>) -> Doc<'a> {
        let first = self.indented(|| pieces.next().unwrap_or_else(|| self.arena.nil()));
        first + self.filled(pieces)
    }

    fn enclosed(&self, open: Symbol, close: Symbol, body: impl FnOnce() -> Doc<'a>) -> Doc<'a> {
        let opener = self.notation.symbol(open);
        let body = self.indented_by(opener.width, body);
        (self.token(opener) + body + self.symbol(close)).group()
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
