//! Terms back to phrases, and phrases to lines and to JSON.

mod breaks;
mod json;
mod layout;
mod naming;
mod sheet;
mod sugar;

pub use layout::Page;
pub use naming::Distiller;
pub use sheet::Sheet;

use crate::grammar::{Form, Notation, Role, Symbol};
use crate::limits;
use crate::parse::{Head, Phrase, Tree};
use crate::rules::Definition;
use crate::term::{Heap, Term};
use kit::diagnostic::Diagnostic;
use kit::figure::Quotation;
use kit::layout::{Doc, Layout};
use kit::names::Names;
use kit::notation::{Formula, Style};
use kit::syntax::{Datum, Json, Syntax};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// A declaration or a term, ready to print.
pub struct Shown {
    pub definition: &'static Definition,
    pub names: Names,
    pub tree: Tree,
    pub root: Phrase,
    /// The term that each node stands for.
    pub origins: Vec<Term>,
    /// Whether it is a result that a pass must keep as it is written.
    pub is_observable: bool,
}

impl Shown {
    /// A node of this form, with these terms as its operands.
    pub fn node(
        definition: &'static Definition,
        heap: &mut Heap,
        form: Form,
        parts: &[Term],
        style: Style,
    ) -> Result<Shown, Diagnostic> {
        let node = heap.node(form, parts);
        Shown::term(definition, heap, node, style)
    }

    pub fn term(
        definition: &'static Definition,
        heap: &mut Heap,
        term: Term,
        style: Style,
    ) -> Result<Shown, Diagnostic> {
        let term = heap.resolved(term);
        if heap.size(term) > limits::PRINTED {
            let message =
                format!("a term has more than {} nodes, and cannot be printed", limits::PRINTED);
            return Err(Diagnostic::limit(message));
        }
        let term = sugar::sugared(&definition.sugar, heap, term);
        let mut distiller = Distiller::new(definition, heap, style.medium.alphabet());
        let root = distiller.whole(term);
        Ok(Shown {
            definition,
            names: distiller.names,
            tree: distiller.tree,
            root,
            origins: distiller.origins,
            is_observable: false,
        })
    }

    /// On one line.
    pub fn line(&self, style: Style) -> Formula {
        self.part(self.root, style)
    }

    pub fn part(&self, phrase: Phrase, style: Style) -> Formula {
        let style = Style { width: usize::MAX / 4, ..style };
        Layout::formula(self, style, |layout, shown| shown.page(layout).phrase(phrase))
    }

    /// A judgment on one line, from one of its symbols on.
    pub fn rest(&self, start: usize, style: Style) -> Formula {
        let Head::Form(form) = self.tree[self.root].head else { return self.line(style) };
        let (production, style) =
            (&self.definition.grammar[form], Style { width: usize::MAX / 4, ..style });
        Layout::formula(self, style, |layout, shown| {
            let space = (start == 1 && production.spaces[start]).then(|| layout.space());
            let parts = shown.tree.parts(shown.root);
            layout.nil()
                + space
                + shown.page(layout).run(production, parts, start..production.symbols.len())
        })
    }

    fn page<'a>(&'a self, layout: &'a Layout<'a>) -> Page<'a> {
        Page { layout, grammar: self.definition.grammar, names: &self.names, tree: &self.tree }
    }

    /// The name, the type and the term of what is shown, for those that it has.
    fn fields(&self) -> [Option<Phrase>; 3] {
        use Notation::*;
        match (self.tree.role(self.definition.grammar, self.root), self.tree.parts(self.root)) {
            (Some(Role::Notation(Define)), &[name, ty, term]) => [Some(name), Some(ty), Some(term)],
            (Some(Role::Notation(Define)), &[name, term]) => [Some(name), None, Some(term)],
            (Some(Role::Notation(Abbreviate)), &[name, ty]) => [Some(name), Some(ty), None],
            (Some(Role::Notation(Bare)), parts) => [None, parts.get(1).copied(), Some(parts[0])],
            _ => [None, None, Some(self.root)],
        }
    }

    fn word(&self, phrase: Phrase) -> Option<&str> {
        if let Head::Name(name) = self.tree[phrase].head { Some(&self.names[name]) } else { None }
    }
}

impl Syntax for Shown {
    fn lay_out<'a>(&'a self, layout: &'a Layout<'a>) -> Doc<'a> {
        self.page(layout).phrase(self.root)
    }

    fn json(&self) -> Box<dyn Json + '_> {
        Box::new(json::Declaration::of(self))
    }

    fn quotation(&self, style: Style) -> Option<Quotation> {
        let role = self.tree.role(self.definition.grammar, self.root);
        (role != Some(Role::Notation(Notation::Own))).then_some(())?;
        let [name, ty, term] = self.fields();
        let (name, [ty, term]) = (
            name.map_or(Some("main"), |it| self.word(it))?.into(),
            [ty, term].map(|it| Some(self.part(it?, style))),
        );
        Some(Quotation { name, names_term: term.is_some(), term, ty })
    }

    /// A production is data if it is written as the built-in stages write that.
    fn data(&self) -> Option<Vec<Datum>> {
        let (grammar, mut data, mut pending) =
            (self.definition.grammar, Vec::new(), vec![self.root]);
        while let Some(phrase) = pending.pop() {
            let form = match self.tree[phrase].head {
                Head::Integer(value) => {
                    data.push(Datum::Integer(value));
                    continue;
                }
                Head::Form(form) => &grammar[form],
                Head::Name(name) if self.is_observable => {
                    data.push(Datum::Written(FxBuildHasher.hash_one(&self.names[name])));
                    continue;
                }
                _ => return None,
            };
            let words = form.symbols.iter().map(|symbol| match *symbol {
                Symbol::Token(token) => grammar[token].sign.unicode,
                _ => "_",
            });
            let words = Vec::from_iter(words);
            data.push(match words[..] {
                ["true"] => Datum::Boolean(true),
                ["false"] => Datum::Boolean(false),
                ["(", ")"] => Datum::Unit,
                ["(", "_", ",", "_", ")"] => Datum::Pair,
                ["inl", "_"] => Datum::Left,
                ["inr", "_"] => Datum::Right,
                _ if self.is_observable => Datum::Written(FxBuildHasher.hash_one(words)),
                _ => return None,
            });
            pending.extend(self.tree.parts(phrase).iter().rev());
        }
        Some(data)
    }
}

/// A term for a message, with `…` for what is deep in a large one.
pub fn quoted(definition: &'static Definition, heap: &mut Heap, terms: &[Term]) -> Vec<String> {
    let mut shortened = |term: Term| {
        // A numeral is short, however many nodes it has.
        let is_small = heap.size(term) < 100 * limits::QUOTED && !heap.has_unknown(term);
        let term = if is_small { sugar::sugared(&definition.sugar, heap, term) } else { term };
        abridged(heap, term, &mut { limits::QUOTED })
    };
    let terms: Vec<Term> = terms.iter().map(|&it| shortened(it)).collect();
    let style = Style::default();
    let Ok(shown) = Shown::node(definition, heap, Form::TUPLE, &terms, style) else {
        return Vec::new();
    };
    shown.tree.parts(shown.root).iter().map(|&part| shown.part(part, style).into()).collect()
}

fn abridged(heap: &mut Heap, term: Term, room: &mut usize) -> Term {
    let term = heap.follow(term);
    *room = room.saturating_sub(1);
    if *room == 0 && heap.arity(term) > 0 {
        return Term::HOLE;
    }
    heap.map(term, |heap, _, part| abridged(heap, part, room))
}
