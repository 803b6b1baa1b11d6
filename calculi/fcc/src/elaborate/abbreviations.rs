//! Abbreviations that drop an argument. A type with one seems to mention more than it does.

use crate::syntax::*;
use kit::deep;

/// Whether every argument is sure to be a part of the expansion.
pub(super) fn keeps_its_arguments(
    store: &mut Store,
    occurrences: &mut Occurrences,
    abbreviation: Abbreviation,
) -> bool {
    let Definition { ref parameters, body, .. } = store[abbreviation];
    let count = parameters.len() as u32;
    parameters.iter().all(|&(_, kind)| kind == Kind::STAR)
        && (0..count).all(|index| occurrences.find(store, body.into(), index) != Occurrence::Absent)
}

/// An equal type that mentions only the variables of its expansion.
pub(super) fn essence(store: &mut Store, occurrences: &mut Occurrences, ty: Type) -> Type {
    ty.rewrite(&mut Rewriter::new(Essence(occurrences)), store)
}

struct Essence<'a>(&'a mut Occurrences);

impl Rewrite for Essence<'_> {
    const COUNTS_BINDERS: bool = false;

    fn keeps(&self, summary: Summary, _: u32) -> bool {
        summary.horizon == 0 && summary.loose == 0
    }

    fn rebuild(this: &mut Rewriter<Self>, store: &mut Store, node: TypeNode, _: u32) -> Type {
        let ty = store.ty(node);
        let unfolded = match node {
            TypeNode::Named(abbreviation, arguments)
                if !keeps_its_arguments(store, this.rule.0, abbreviation) =>
            {
                store.unfold(abbreviation, arguments)
            }
            TypeNode::Project(..) => store.head(ty),
            _ => ty,
        };
        if unfolded == ty { ty } else { deep(|| this.ty(store, unfolded, 0)) }
    }
}
