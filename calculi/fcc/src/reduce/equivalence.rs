//! Equality of terms up to renaming.

use super::*;
use kit::deep;

/// A term in a canonical form, for comparing and hashing.
///
/// Coercions and the names of binders are left out, a `let` is the redex that it stands for, and
/// directly nested hides are a set. Free and top-level variables go by name, so keys made with one
/// [`Store`] can be compared even if their programs were read separately.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Key(Vec<Token>);

/// Whether two terms have the same [`Key`].
pub fn are_equivalent(
    store: &Store,
    left: (&Derivations, Term),
    right: (&Derivations, Term),
) -> bool {
    Key::of(store, left.0, left.1) == Key::of(store, right.0, right.1)
}

impl Key {
    /// The key of any term, typed or bare.
    pub fn of(store: &Store, nodes: &Derivations, term: Term) -> Key {
        let mut writer = Writer { store, nodes, tokens: Vec::new(), binders: Default::default() };
        writer.term(term);
        Key(writer.tokens)
    }

    /// The same key, to compare with those that are made with another store.
    pub fn moved(mut self, from: &Store, to: &mut Store) -> Key {
        for token in &mut self.0 {
            if let Token::Variable(Reference::Free(name)) | Token::Hide(Reference::Free(name)) =
                token
            {
                *name = to.names.intern(&from.names[*name]);
            }
        }
        self
    }
}

impl Reducer {
    pub fn key(&self, store: &Store, term: Term) -> Key {
        Key::of(store, &self.nodes, term)
    }
}

/// A node without its children, which follow it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Token {
    Variable(Reference),
    Lambda(Arrow),
    Apply(Arrow),
    Pair,
    Project(Side),
    Unit,
    Inject(Side),
    Case,
    Absurd,
    Integer(i64),
    Boolean(bool),
    If,
    Operate(Operator),
    Witness,
    Assume,
    Hide(Reference),
    Delay,
    Force,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Reference {
    /// Where the scope of its binder starts among the tokens.
    Bound(u32),
    Free(Name),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Binder {
    Term(Variable),
    Proof(Hypothesis),
}

struct Writer<'a> {
    store: &'a Store,
    nodes: &'a Derivations,
    tokens: Vec<Token>,
    binders: FxHashMap<Binder, u32>,
}

impl Writer<'_> {
    fn term(&mut self, term: Term) {
        let node = self.nodes[term].node;
        let token = match node {
            TermNode::Coerce(..) => return self.term(self.nodes.uncoerced(term)),
            TermNode::Hide(..) => return self.hides(term),
            TermNode::Variable(variable) => Token::Variable(self.refer(Binder::Term(variable))),
            TermNode::Lambda(arrow, ..) => Token::Lambda(arrow),
            TermNode::Apply(arrow, ..) => Token::Apply(arrow),
            TermNode::Let(..) => {
                self.tokens.push(Token::Apply(Arrow::Plain));
                Token::Lambda(Arrow::Plain)
            }
            TermNode::Pair(..) => Token::Pair,
            TermNode::Project(side, _) => Token::Project(side),
            TermNode::Unit => Token::Unit,
            TermNode::Inject(side, _) => Token::Inject(side),
            TermNode::Case(..) => Token::Case,
            TermNode::Absurd(_) => Token::Absurd,
            TermNode::Integer(value) => Token::Integer(value),
            TermNode::Boolean(value) => Token::Boolean(value),
            TermNode::If(..) => Token::If,
            TermNode::Operate(operator, ..) => Token::Operate(operator),
            TermNode::Witness(_) => Token::Witness,
            TermNode::Assume(..) => Token::Assume,
            TermNode::Delay(..) => Token::Delay,
            TermNode::Force(..) => Token::Force,
        };
        self.tokens.push(token);
        if let TermNode::Assume(witness, hypothesis, body) = node {
            self.child(None, witness);
            return self.child(Some(Binder::Proof(hypothesis)), body);
        }
        node.map(|bound, child| {
            self.child(bound.map(Binder::Term), child);
            child
        });
    }

    fn child(&mut self, binder: Option<Binder>, child: Term) {
        let start = self.tokens.len() as u32;
        let outer = binder.and_then(|binder| Some((binder, self.binders.insert(binder, start)?)));
        deep(|| self.term(child));
        self.binders.extend(outer);
    }

    fn hides(&mut self, mut term: Term) {
        let mut hidden = Vec::new();
        while let TermNode::Hide(hypothesis, body) = self.nodes[term].node {
            hidden.push(self.refer(Binder::Proof(hypothesis)));
            term = self.nodes.uncoerced(body);
        }
        hidden.sort_unstable();
        self.tokens.extend(hidden.into_iter().map(Token::Hide));
        self.term(term);
    }

    fn refer(&self, binder: Binder) -> Reference {
        match (self.binders.get(&binder), binder) {
            (Some(&start), _) => Reference::Bound(start),
            (None, Binder::Term(variable)) => Reference::Free(self.store[variable].name),
            (None, Binder::Proof(hypothesis)) => Reference::Free(self.store[hypothesis].name),
        }
    }
}
