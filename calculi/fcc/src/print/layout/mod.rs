//! Surface syntax to lines: parentheses, breaks and indentation.

mod formulas;
mod proofs;
mod sugar;
mod terms;

use crate::surface::*;
use crate::syntax::Names;
use kit::deep;
use kit::layout::{Doc, Layout};
use kit::notation::{self, Role, Style};

/// Lays out the pieces of one surface tree.
pub struct TreeLayout<'a> {
    pub layout: &'a Layout<'a>,
    pub tree: &'a Tree,
    pub names: &'a Names,
}

impl<'a> std::ops::Deref for TreeLayout<'a> {
    type Target = Layout<'a>;
    fn deref(&self) -> &Layout<'a> {
        self.layout
    }
}

impl<'a> TreeLayout<'a> {
    /// Appends to `text` the document that `build` makes.
    pub fn render(
        tree: &Tree,
        names: &Names,
        style: Style,
        text: &mut String,
        build: impl for<'d> FnOnce(&TreeLayout<'d>) -> Doc<'d>,
    ) {
        Layout::render(&(tree, names), style, text, |layout, &(tree, names)| {
            build(&TreeLayout { layout, tree, names })
        });
    }

    /// The document that `build` makes, in lines.
    pub fn printed(
        tree: &Tree,
        names: &Names,
        style: Style,
        build: impl for<'d> FnOnce(&TreeLayout<'d>) -> Doc<'d>,
    ) -> notation::Formula {
        Layout::formula(&(tree, names), style, |layout, &(tree, names)| {
            build(&TreeLayout { layout, tree, names })
        })
    }

    pub fn item(&self, item: Item) -> Doc<'a> {
        let declared = |keyword, name, namespace| self.spaced(keyword) + self.name(name, namespace);
        match item {
            Item::Abbreviation(name, parameters, body) => {
                let head = self.type_head(Symbol::Type, name, parameters);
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
            Item::Clauses(clauses) => self.clauses(Symbol::Def, clauses),
            Item::Families(group) => self.families(group),
            Item::Import(path) => declared(Symbol::Import, path, Namespace::Terms),
            Item::Term(body, signature) => self.ascribed(self.expression(body), signature),
            Item::Broken(namespace, name) => self.name(name, namespace),
        }
    }

    fn name(&self, identifier: Identifier, namespace: Namespace) -> Doc<'a> {
        self.word(&self.names[self.tree[identifier].form], Role::Name(namespace))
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
