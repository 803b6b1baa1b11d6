//! Its checker, and the derivations that it finds.

use super::syntax::*;
use kit::calculus::Derive;
use kit::diagnostic::{Diagnostic, Span};
use kit::figure::{Built, Context, Derivation, Detail, Sketch, Sketcher};
use kit::names::{Name, Names};
use kit::notation::{Face, Style};
use kit::syntax::Syntax;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Nat,
    Flag,
}

#[derive(Clone, Default)]
pub struct Program {
    pub names: Names,
    pub tree: Tree,
    pub items: Vec<Item>,
}

impl Program {
    /// Adds an item, if it is well-typed and its name is new.
    pub fn declare(&mut self, item: Item, span: Span) -> Result<(), Diagnostic> {
        self.type_of(item.term).map_err(|error| error.at(span))?;
        if item.name.is_some_and(|name| self.definition(name).is_some()) {
            return Err(Diagnostic::error("this name is taken").at(span));
        }
        self.items.pop_if(|last| last.name.is_none());
        self.items.push(item);
        Ok(())
    }

    pub fn definition(&self, name: Name) -> Option<Term> {
        self.items.iter().find(|item| item.name == Some(name)).map(|item| item.term)
    }

    pub fn shown<'a>(&'a self, name: Option<Name>, term: Term, marked: &'a [Term]) -> Shown<'a> {
        Shown { tree: &self.tree, names: &self.names, item: Item { name, term }, marked }
    }

    fn type_of(&self, term: Term) -> Result<Type, Diagnostic> {
        let (head, parts) = match &self.tree[term] {
            Node::Form(head, parts) => (head, parts),
            Node::Name(name) => {
                let unknown = || Diagnostic::error(format!("there is no `{}`", &self.names[*name]));
                return self.type_of(self.definition(*name).ok_or_else(unknown)?);
            }
        };
        let types = parts.iter().map(|&part| self.type_of(part)).collect::<Result<Vec<_>, _>>()?;
        match (head, &types[..]) {
            (Symbol::Zero, []) | (Symbol::Succ, [Type::Nat]) => Ok(Type::Nat),
            (Symbol::Yes | Symbol::No, []) | (Symbol::Null, [Type::Nat]) => Ok(Type::Flag),
            (Symbol::When, &[Type::Flag, left, right]) if left == right => Ok(left),
            _ => Err(Diagnostic::error(format!("`{}` cannot take {types:?}", head.unicode()))),
        }
    }

    fn derive(&self, sketch: &mut Sketch, term: Term, style: Style) -> Built {
        let (subject, ty) = (self.shown(None, term, &[]), self.type_of(term).ok()?);
        let claim = (&subject as &dyn Syntax).formula(style) + " : ";
        sketch.step(Context::default(), claim + Face::TypeName.word(&format!("{ty:?}")), |sketch| {
            let Node::Form(head, parts) = &self.tree[term] else {
                return Some(("Val".into(), vec![]));
            };
            let premises = parts.iter().map(|&part| self.derive(sketch, part, style));
            Some((format!("{head:?}"), premises.collect::<Option<_>>()?))
        })
    }
}

impl Derive for Program {
    fn derivation(&self, position: usize, detail: Detail) -> Result<Derivation, Diagnostic> {
        let mut sketch = Sketch::new(detail);
        let style = Style { medium: detail.page.medium, width: usize::MAX / 4, ..Style::default() };
        self.derive(&mut sketch, self.items[position].term, style)
            .ok_or_else(Derivation::too_large)?;
        sketch.finish()
    }
}
