//! A program: declarations that each see those above.

use super::*;
use kit::arena::List;
use kit::diagnostic::Span;

#[derive(Clone, Copy, Debug)]
pub enum Statement {
    Abbreviation(Abbreviation),
    Abstract(Binding),
    /// A group whose bodies may mention each other, which goes by the name of the first.
    Families(Family, List<Member>),
    Assume(Variable, Type),
    Lemma(Hypothesis, Proof),
    /// The definition has the type that its body records.
    Define(Variable, Term),
    /// A term with no name: a whole file, or what `-e` gives. It comes last.
    Term(Term),
}

#[derive(Clone, Copy, Debug)]
pub struct Declaration {
    pub statement: Statement,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Program {
    pub stage: Stage,
    pub typing: Typing,
    pub declarations: Vec<Declaration>,
    pub nodes: Derivations,
}

impl Statement {
    pub fn name(self, store: &Store) -> Option<Name> {
        match self {
            Statement::Abbreviation(abbreviation) => Some(store[abbreviation].name),
            Statement::Abstract(binding) => Some(store[binding.variable].naming.name),
            Statement::Families(first, _) => Some(store[first].naming.name),
            Statement::Assume(variable, _) | Statement::Define(variable, _) => {
                Some(store[variable].name)
            }
            Statement::Lemma(lemma, _) => Some(store[lemma].name),
            Statement::Term(_) => None,
        }
    }

    /// Whether it declares only types or proofs, and so is no part of a bare program.
    pub fn is_erasable(self) -> bool {
        !matches!(self, Statement::Assume(..) | Statement::Define(..) | Statement::Term(_))
    }

    pub fn body(self) -> Option<Term> {
        match self {
            Statement::Define(_, body) | Statement::Term(body) => Some(body),
            _ => None,
        }
    }
}

impl Program {
    /// The terms of its definitions, and then its bare term. A pass keeps them in step.
    pub fn bodies(&self) -> impl DoubleEndedIterator<Item = Term> {
        self.declarations.iter().filter_map(|declaration| declaration.statement.body())
    }

    /// The term of a declaration that has one.
    pub fn body(&self, position: usize) -> Term {
        self.declarations[position].statement.body().expect("only terms are run")
    }

    /// The term with no name, if there is one.
    pub fn bare_term(&self) -> Option<Term> {
        match self.declarations.last()?.statement {
            Statement::Term(term) => Some(term),
            _ => None,
        }
    }

    /// The position of the last declaration of `word`. A `def` wins over a type or a lemma.
    pub fn find(&self, store: &Store, word: &str) -> Option<usize> {
        let name = store.names.find(word)?;
        let statement = |&position: &usize| self.declarations[position].statement;
        (0..self.declarations.len())
            .filter(|position| statement(position).name(store) == Some(name))
            .max_by_key(|position| statement(position).body().is_some())
    }

    /// The number of term nodes. Coercions are not counted, and a `let` is a λ and an application.
    pub fn size(&self) -> usize {
        let mut pending: Vec<Term> = self.bodies().collect();
        let mut size = 0;
        while let Some(term) = pending.pop() {
            let node = self.nodes[term].node;
            size += match node {
                TermNode::Coerce(..) => 0,
                TermNode::Let(..) => 2,
                _ => 1,
            };
            pending.extend(node.children());
        }
        size
    }
}
