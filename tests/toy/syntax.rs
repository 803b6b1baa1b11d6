//! Its tokens, its tree, its parser and its layout.

use kit::layout::{Doc, Layout};
use kit::lexer::Token;
use kit::names::{Name, Names};
use kit::notation::{Mark, Namespace, Role};
use kit::parser::{Cursor, Parse, Parsed};
use kit::source::Source;
use kit::syntax::{Datum, Json, Syntax};
use serde_json::json;

kit::symbols! {
    pub enum Symbol {
        Val "val", Is "≔" ":=", Zero "zero", Succ "succ", Null "null", Yes "yes", No "no",
        When "when", Gives "≫" ">>", Or "or", Open "(", Close ")",
    }
    declarations start with Val;
}

/// A position in a [`Tree`].
pub type Term = usize;

pub type Tree = Vec<Node>;

#[derive(Clone, Debug)]
pub enum Node {
    /// That of an earlier `val`.
    Name(Name),
    /// `zero`, `succ a`, `null a`, `yes`, `no`, or `when a ≫ b or c`.
    Form(Symbol, Vec<Term>),
}

/// `val name ≔ term`, or a bare term.
#[derive(Clone, Copy)]
pub struct Item {
    pub name: Option<Name>,
    pub term: Term,
}

pub fn add(tree: &mut Tree, node: Node) -> Term {
    tree.push(node);
    tree.len() - 1
}

/// Reads a source into `tree`.
pub fn parse(source: Source, names: &mut Names, tree: &mut Tree) -> Parsed<Item> {
    Cursor::new(Symbol::vocabulary(), source, names).items(|cursor| {
        let name =
            (!source.is_term && cursor.eat(Symbol::Val)).then(|| cursor.name()).transpose()?;
        name.map_or(Ok(()), |_| cursor.expect(Symbol::Is))?;
        Ok(Item { name: name.map(|name| name.form), term: term(cursor, tree)? })
    })
}

fn term(cursor: &mut Cursor<Symbol>, tree: &mut Tree) -> Parse<Term> {
    use Symbol::*;
    cursor.nested(|cursor| {
        let (head, separators): (_, &[_]) = match cursor.peek() {
            Token::Name(_) => return Ok(add(tree, Node::Name(cursor.name()?.form))),
            Token::Symbol(Open) => {
                let (opener, inside) = (cursor.advance(), term(cursor, tree)?);
                return cursor.close(Close, opener).and(Ok(inside));
            }
            Token::Symbol(head @ (Zero | Yes | No)) => (head, &[]),
            Token::Symbol(head @ (Succ | Null)) => (head, &[None]),
            Token::Symbol(When) => (When, &[None, Some(Gives), Some(Or)]),
            _ => return Err(cursor.unexpected("a term")),
        };
        cursor.advance();
        let parts = separators.iter().map(|separator| {
            separator.map_or(Ok(()), |it| cursor.expect(it))?;
            term(cursor, tree)
        });
        let parts = parts.collect::<Parse<_>>()?;
        Ok(add(tree, Node::Form(head, parts)))
    })
}

/// An item with all that it takes to print it.
#[derive(Clone, Copy)]
pub struct Shown<'a> {
    pub tree: &'a Tree,
    pub names: &'a Names,
    pub item: Item,
    pub marked: &'a [Term],
}

impl<'a> Shown<'a> {
    pub fn document(self, layout: &'a Layout<'a>) -> Doc<'a> {
        let body = || self.term(layout, self.item.term);
        let Some(name) = self.item.name else { return body() };
        let name = layout.word(&self.names[name], Role::Name(Namespace::Terms));
        layout.hang(layout.spaced(Symbol::Val) + name + layout.suffix(Symbol::Is), body)
    }

    fn term(self, layout: &'a Layout<'a>, term: Term) -> Doc<'a> {
        let form = || match &self.tree[term] {
            Node::Name(name) => layout.word(&self.names[*name], Role::Name(Namespace::Terms)),
            Node::Form(head, parts) => {
                let leads = [None, Some(Symbol::Gives), Some(Symbol::Or)];
                let parts = parts.iter().zip(leads).map(|(&part, lead)| {
                    let is_compound =
                        matches!(&self.tree[part], Node::Form(_, it) if !it.is_empty());
                    let part = layout.parenthesized_if(is_compound, || self.term(layout, part));
                    layout.nil() + lead.map(|lead| layout.spaced(lead)) + part
                });
                layout.filled(layout.symbol(*head), parts)
            }
        };
        if self.marked.contains(&term) { layout.marked(Mark::Redex, form) } else { form() }
    }

    pub fn value(self, term: Term) -> serde_json::Value {
        match &self.tree[term] {
            Node::Name(name) => json!(self.names[*name]),
            Node::Form(head, parts) => {
                json!({ head.ascii(): Vec::from_iter(parts.iter().map(|&it| self.value(it))) })
            }
        }
    }
}

impl Syntax for Shown<'_> {
    fn lay_out<'a>(&'a self, layout: &'a Layout<'a>) -> Doc<'a> {
        self.document(layout)
    }

    fn json(&self) -> Box<dyn Json + '_> {
        let name = self.item.name.map(|name| &self.names[name]);
        Box::new(json!({ "name": name, "term": self.value(self.item.term) }))
    }

    fn data(&self) -> Option<Vec<Datum>> {
        Some(vec![match self.tree[self.item.term] {
            Node::Form(head @ (Symbol::Yes | Symbol::No), _) => Datum::Boolean(head == Symbol::Yes),
            _ => Datum::Integer(numeral(self.tree, self.item.term)?),
        }])
    }
}

/// The number that a term is, if it is `succ (… zero)`.
pub fn numeral(tree: &Tree, term: Term) -> Option<i64> {
    match &tree[term] {
        Node::Form(Symbol::Zero, _) => Some(0),
        Node::Form(Symbol::Succ, parts) => Some(1 + numeral(tree, parts[0])?),
        _ => None,
    }
}
