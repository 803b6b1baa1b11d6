//! A change to type formers that also reaches the bodies of abbreviations.

use fcc::syntax::*;
use rustc_hash::FxHashMap;

/// Applies `former` to each node of a type, once its parts are translated.
pub struct TypeMap<F> {
    rewriter: Rewriter<Formers<F>>,
}

struct Formers<F> {
    former: F,
    abbreviations: FxHashMap<Abbreviation, Abbreviation>,
}

impl<F: Fn(&mut Store, TypeNode) -> Type> TypeMap<F> {
    pub fn new(former: F) -> Self {
        TypeMap { rewriter: Rewriter::new(Formers { former, abbreviations: FxHashMap::default() }) }
    }

    pub fn image<S: Sort>(&mut self, store: &mut Store, part: S) -> S {
        part.rewrite(&mut self.rewriter, store)
    }

    /// Translates an abbreviation, which must come before the types that use it.
    pub fn abbreviation(&mut self, store: &mut Store, old: Abbreviation) -> Abbreviation {
        let definition = store[old].clone();
        let body = self.image(store, definition.body);
        let new = store.abbreviation(Definition { body, ..definition });
        self.rewriter.rule.abbreviations.insert(old, new);
        new
    }
}

impl<F: Fn(&mut Store, TypeNode) -> Type> Rewrite for Formers<F> {
    const IS_GLOBAL: bool = true;

    fn keeps(&self, _: Summary, _: u32) -> bool {
        false
    }

    fn rebuild(this: &mut Rewriter<Self>, store: &mut Store, node: TypeNode, _: u32) -> Type {
        match node {
            TypeNode::Named(old, arguments) => {
                let new = *this.rule.abbreviations.get(&old).unwrap_or(&old);
                store.ty(TypeNode::Named(new, arguments))
            }
            _ => (this.rule.former)(store, node),
        }
    }
}
