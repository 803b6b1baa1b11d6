//! Declarations in pieces, for running text.

use crate::print::{Style, TreeLayout};
use crate::surface::{Item, Tree};
use crate::syntax::Names;
use kit::figure::Quotation;

/// A bare term goes by `main`. An abbreviation's type is its body, and a lemma's its statement.
pub fn quotation(tree: &Tree, names: &Names, item: Item, style: Style) -> Option<Quotation> {
    let (name, term, ty) = match item {
        Item::Abbreviation(name, _, ty) | Item::Lemma(name, ty, _) => (Some(name), None, Some(ty)),
        Item::Assume(name, ty) => (Some(name), None, ty),
        Item::Define(name, ty, body) => (Some(name), Some(body), ty),
        Item::Term(body, ty) => (None, Some(body), ty),
        Item::Abstract(_) | Item::Broken(..) => return None,
    };
    let style = Style { width: usize::MAX / 4, ..style };
    Some(Quotation {
        name: name.map_or("main", |name| &names[tree[name].form]).to_string(),
        term: term
            .map(|term| TreeLayout::printed(tree, names, style, |layout| layout.expression(term))),
        ty: ty.map(|ty| TreeLayout::printed(tree, names, style, |layout| layout.ty(ty))),
        names_term: !matches!(item, Item::Abbreviation(..) | Item::Lemma(..)),
    })
}
