//! Copies of terms with binders of their own.

use super::*;
use kit::deep;

/// The new name of each binder in scope.
#[derive(Default)]
pub(super) struct Renaming {
    variables: FxHashMap<Variable, Variable>,
    hypotheses: FxHashMap<Hypothesis, Hypothesis>,
}

/// Something that makes a bare copy of a term, node by node.
pub(super) trait Copier {
    fn parts(&mut self) -> (&mut Store, &mut Renaming);

    /// The copy of a subterm.
    fn child(&mut self, child: Term) -> Term;

    /// Copies the scope of a term variable.
    fn under(&mut self, old: Variable, body: Term) -> Branch {
        let (store, renaming) = self.parts();
        let variable = store.variable(store[old]);
        let outer = renaming.variables.insert(old, variable);
        let body = self.child(body);
        self.parts().1.variables.extend(outer.map(|outer| (old, outer)));
        Branch { variable, body }
    }

    /// The node with fresh binders, no proofs, and copies of its children in their usual order.
    fn node(&mut self, node: TermNode) -> TermNode {
        use TermNode::*;
        match node {
            Variable(old) => Variable(*self.parts().1.variables.get(&old).unwrap_or(&old)),
            Lambda(arrow, old, body) => {
                let Branch { variable, body } = self.under(old, body);
                Lambda(arrow, variable, body)
            }
            Let(old, value, body) => {
                let Branch { variable, body } = self.under(old, body);
                Let(variable, self.child(value), body)
            }
            Case(scrutinee, branches) => Case(
                self.child(scrutinee),
                branches.map(|branch| self.under(branch.variable, branch.body)),
            ),
            Assume(witness, old, body) => {
                let witness = self.child(witness);
                let (store, renaming) = self.parts();
                let new = store.hypothesis(store[old]);
                let outer = renaming.hypotheses.insert(old, new);
                let body = self.child(body);
                self.parts().1.hypotheses.extend(outer.map(|outer| (old, outer)));
                Assume(witness, new, body)
            }
            Hide(old, body) => {
                Hide(*self.parts().1.hypotheses.get(&old).unwrap_or(&old), self.child(body))
            }
            Delay(old, body) => {
                let store = self.parts().0;
                Delay(store.type_variable(store[old].naming, Kind::ONE), self.child(body))
            }
            Witness(_) => Witness(Proof::OMITTED),
            Force(delayed, _) => Force(self.child(delayed), Kinded::OMITTED),
            _ => node.map(|_, child| self.child(child)),
        }
    }
}

struct Duplicate<'a> {
    reducer: &'a mut Reducer,
    store: &'a mut Store,
    source: Option<&'a Derivations>,
    renaming: Renaming,
}

impl Reducer {
    /// Copies a term of `source`, or else one of its own.
    pub(super) fn copy(
        &mut self,
        store: &mut Store,
        source: Option<&Derivations>,
        term: Term,
    ) -> Term {
        Duplicate { reducer: self, store, source, renaming: Renaming::default() }.child(term)
    }
}

impl Copier for Duplicate<'_> {
    fn parts(&mut self) -> (&mut Store, &mut Renaming) {
        (self.store, &mut self.renaming)
    }

    fn child(&mut self, term: Term) -> Term {
        let TermStep { node, span, .. } = self.source.unwrap_or(&self.reducer.nodes)[term];
        deep(|| match node {
            TermNode::Coerce(inner, _) => self.child(inner),
            TermNode::Hide(_, inner) if self.reducer.guards == Guards::Ignored => self.child(inner),
            _ => {
                let node = self.node(node);
                self.reducer.build(node, span)
            }
        })
    }
}
