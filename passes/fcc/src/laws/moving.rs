//! Taking one term to a store and a program of its own, and back.

use super::*;
use kit::diagnostic::Span;
use rustc_hash::{FxHashMap, FxHashSet};

/// A program of one term, which assumes the top-level names that it uses. `nodes` holds nothing
/// but the term, and no binder occurs twice in it.
pub fn alone(store: &Store, stage: Stage, nodes: Derivations, term: Term) -> Program {
    let (mut known, mut statements) = (FxHashSet::default(), Vec::new());
    // A binder comes after its body, so this meets it before its uses.
    for step in nodes.terms.iter().rev() {
        step.node.map(|bound, child| {
            known.extend(bound);
            child
        });
        if let TermNode::Variable(name) = step.node
            && store[name].origin != Origin::Free
            && known.insert(name)
        {
            statements.push(Statement::Assume(name, Type::UNKNOWN));
        }
    }
    statements.push(Statement::Term(term));
    let declare = |statement| Declaration { statement, span: Span::NOWHERE };
    let declarations = statements.into_iter().map(declare).collect();
    Program { stage, typing: Typing::Bare, declarations, nodes }
}

/// The move of a term from one store to another.
pub struct Move<'s> {
    from: &'s Store,
    to: &'s mut Store,
    variables: Counterparts,
    hypotheses: FxHashMap<Hypothesis, Hypothesis>,
}

/// What each variable becomes. One that is not listed becomes a new one.
pub type Counterparts = FxHashMap<Variable, Variable>;

impl<'s> Move<'s> {
    pub fn new(from: &'s Store, to: &'s mut Store, variables: Counterparts) -> Self {
        Move { from, to, variables, hypotheses: FxHashMap::default() }
    }

    pub fn term(&mut self, source: &Derivations, term: Term) -> (Derivations, Term) {
        let mut nodes = Derivations::new();
        let term = source.copy_bare(term, &mut nodes, &mut |node| self.rename(node));
        (nodes, term)
    }

    /// The counterparts for a move in the other direction.
    pub fn way_back(self) -> Counterparts {
        self.variables.into_iter().map(|(old, new)| (new, old)).collect()
    }

    fn rename(&mut self, node: TermNode) -> TermNode {
        use TermNode::*;
        match node {
            Variable(old) => Variable(self.variable(old)),
            Lambda(arrow, old, body) => Lambda(arrow, self.variable(old), body),
            Let(old, value, body) => Let(self.variable(old), value, body),
            Case(scrutinee, branches) => {
                let rename = |old: Branch| Branch { variable: self.variable(old.variable), ..old };
                Case(scrutinee, branches.map(rename))
            }
            Assume(witness, old, body) => Assume(witness, self.hypothesis(old), body),
            Hide(old, body) => Hide(self.hypothesis(old), body),
            Delay(old, body) => {
                let naming = respell(self.from, self.to, self.from[old].naming);
                Delay(self.to.type_variable(naming, Kind::ONE), body)
            }
            _ => node,
        }
    }

    fn variable(&mut self, old: Variable) -> Variable {
        *self.variables.entry(old).or_insert_with(|| {
            let naming = respell(self.from, self.to, self.from[old]);
            self.to.variable(naming)
        })
    }

    fn hypothesis(&mut self, old: Hypothesis) -> Hypothesis {
        *self.hypotheses.entry(old).or_insert_with(|| {
            let naming = respell(self.from, self.to, self.from[old]);
            self.to.hypothesis(naming)
        })
    }
}

fn respell(from: &Store, to: &mut Store, naming: Naming) -> Naming {
    Naming { name: to.names.intern(&from.names[naming.name]), ..naming }
}
