//! A declaration or a term, distilled, as the kit is shown it.

use super::{Style, TreeLayout};
use crate::surface::node_table::NodeTable;
use crate::surface::{ExpressionForm, Item, Primitive, Tree};
use crate::syntax::Names;
use kit::figure::Quotation;
use kit::layout::{Doc, Layout};
use kit::syntax::{Datum, Json, Syntax};

pub(super) struct Distilled<'a> {
    pub tree: &'a Tree,
    pub names: &'a Names,
    pub item: Item,
}

impl Syntax for Distilled<'_> {
    fn lay_out<'a>(&'a self, layout: &'a Layout<'a>) -> Doc<'a> {
        TreeLayout { layout, tree: self.tree, names: self.names }.item(self.item)
    }

    fn json(&self) -> Box<dyn Json + '_> {
        Box::new(NodeTable::of(self.tree, self.names, self.item))
    }

    /// A bare term goes by `main`. An abbreviation's type is its body, and a lemma's its statement.
    fn quotation(&self, style: Style) -> Option<Quotation> {
        let Distilled { tree, names, item } = *self;
        let (name, term, ty) = match item {
            Item::Abbreviation(name, _, ty) | Item::Lemma(name, ty, _) => {
                (Some(name), None, Some(ty))
            }
            Item::Assume(name, ty) => (Some(name), None, ty),
            Item::Define(name, ty, body) => (Some(name), Some(body), ty),
            Item::Term(body, ty) => (None, Some(body), ty),
            _ => return None,
        };
        let style = Style { width: usize::MAX / 4, ..style };
        Some(Quotation {
            name: name.map_or("main", |name| &names[tree[name].form]).to_string(),
            term: term.map(|term| {
                TreeLayout::printed(tree, names, style, |layout| layout.expression(term))
            }),
            ty: ty.map(|ty| TreeLayout::printed(tree, names, style, |layout| layout.ty(ty))),
            names_term: !matches!(item, Item::Abbreviation(..) | Item::Lemma(..)),
        })
    }

    fn add_to(
        &self,
        phrases: &mut kit::phrases::Phrases,
    ) -> Result<(), kit::diagnostic::Diagnostic> {
        crate::surface::productions::add(self.tree, self.names, self.item, phrases)
    }

    fn data(&self) -> Option<Vec<Datum>> {
        let Item::Term(term, _) = self.item else { return None };
        let (mut data, mut pending) = (Vec::new(), vec![term]);
        while let Some(term) = pending.pop() {
            data.push(match self.tree[term].form {
                ExpressionForm::Integer(value) => Datum::Integer(value),
                ExpressionForm::Boolean(value) => Datum::Boolean(value),
                ExpressionForm::Unit => Datum::Unit,
                ExpressionForm::Pair(left, right) => {
                    pending.extend([right, left]);
                    Datum::Pair
                }
                ExpressionForm::Primitive(Primitive::Inject(side), Some(payload)) => {
                    pending.push(payload);
                    side.pick(Datum::Left, Datum::Right)
                }
                _ => return None,
            });
        }
        Some(data)
    }
}
