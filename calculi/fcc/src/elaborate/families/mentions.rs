//! The names of types that a formula uses and does not bind. It needs no types, so a program
//! without them gets the same constructors.

use crate::surface::*;
use crate::syntax::Name;
use kit::arena::List;
use kit::deep;
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) fn in_formula(tree: &Tree, formula: Formula) -> FxHashSet<Name> {
    under(tree, List::EMPTY, formula)
}

pub(super) fn in_body(tree: &Tree, clause: TypeClause) -> FxHashSet<Name> {
    match clause.body {
        TypeBody::Equal(body) | TypeBody::Isomorphic(body) => under(tree, clause.parameters, body),
        TypeBody::Abstract | TypeBody::Constructors(_) => FxHashSet::default(),
    }
}

fn under(tree: &Tree, binders: List<Binder>, body: Formula) -> FxHashSet<Name> {
    let mut walk = Walk { tree, bound: FxHashMap::default(), free: FxHashSet::default() };
    walk.binders(binders, Some(body));
    walk.free
}

struct Walk<'a> {
    tree: &'a Tree,
    /// How many binders of each name are open.
    bound: FxHashMap<Name, u32>,
    free: FxHashSet<Name>,
}

impl Walk<'_> {
    fn formula(&mut self, formula: Formula) {
        use FormulaForm::*;
        deep(|| match self.tree[formula].form {
            Constant(_) | Truth => {}
            Name(name, arguments) => {
                let name = self.tree[name].form;
                self.free.extend(self.bound.get(&name).is_none_or(|&it| it == 0).then_some(name));
                self.tree.formula_lists[arguments].iter().for_each(|&it| self.formula(it));
            }
            Binary(_, left, right) | Pair(left, right) => {
                [left, right].into_iter().for_each(|it| self.formula(it))
            }
            Quantified(_, binders, body) | Typing(binders, body) => {
                self.binders(binders, Some(body))
            }
            Inhabited(kind) => self.kind(kind),
            Witness(inner) | Project(_, inner) => self.formula(inner),
        })
    }

    fn kind(&mut self, kind: KindExpression) {
        deep(|| match self.tree[kind].form {
            KindForm::Star | KindForm::One => {}
            KindForm::Product(left, right) => {
                [left, right].into_iter().for_each(|it| self.kind(it))
            }
            KindForm::Refine(binder) => self.binders(binder, None),
            KindForm::Holds(fact) => self.formula(fact),
        })
    }

    fn binders(&mut self, binders: List<Binder>, body: Option<Formula>) {
        use Constraint::*;
        let tree = self.tree;
        let names =
            |binder: &Binder| tree.identifier_lists[binder.names].iter().map(|&it| tree[it].form);
        for binder in &tree.binders[binders] {
            binder.kind.into_iter().for_each(|kind| self.kind(kind));
            binder.with.into_iter().for_each(|inhabitant| self.formula(inhabitant));
            names(binder).for_each(|name| *self.bound.entry(name).or_default() += 1);
            if let Some(Satisfies(it) | Below(it) | Above(it)) = binder.constraint {
                self.formula(it);
            }
        }
        body.into_iter().for_each(|body| self.formula(body));
        for name in tree.binders[binders].iter().flat_map(names) {
            *self.bound.entry(name).or_default() -= 1;
        }
    }
}
