//! What the machine writes: a whole term in prefix order, at four bytes a node.

use super::*;
use crate::reduce::renaming::{Copier, Renaming};
use kit::deep;
use rustc_hash::FxHashSet;

/// A normal form, in full.
#[derive(Debug)]
pub struct NormalForm<'p> {
    pub(super) code: Code<'p>,
    pub(super) tape: Tape,
    /// The steps that it took. A shared one counts once.
    pub steps: u64,
}

impl NormalForm<'_> {
    /// The number of nodes. A `let` is a λ and an application.
    pub fn size(&self) -> usize {
        self.tape.size()
    }

    /// It as a bare term, in an arena of its own.
    pub fn to_term(&self, store: &mut Store) -> (Derivations, Term) {
        let mut nodes = Derivations::new();
        let term = self.tape.to_term(&self.code, store, &mut nodes, Vec::new());
        (nodes, term)
    }

    /// The redexes that remain, unless it has guards and is too large to look through.
    pub fn blockage(&self, store: &mut Store) -> Option<Blockage> {
        let is_guard = |token| {
            matches!(token, Token::Node(code)
                if matches!(self.code[code], Instruction::Assume(..) | Instruction::Delay(_)))
        };
        if !self.code.has_guards || !self.tape.tokens().any(is_guard) {
            return Some(Blockage::default());
        }
        if self.size() > limits::PRINTED_NODES {
            return None;
        }
        let defined = self.code.program.declarations.iter().filter_map(|it| match it.statement {
            Statement::Define(name, _) => Some(name),
            _ => None,
        });
        let defined: FxHashSet<Variable> = defined.collect();
        let (nodes, term) = self.to_term(store);
        Some(blocked::blockage(store, &nodes, term, &|name| defined.contains(&name)))
    }
}

/// A node. Its children follow it, in the order of [`TermNode::children`].
#[derive(Clone, Copy, Debug)]
pub enum Token {
    /// A node like the one that this instruction was compiled from.
    Node(Address),
    /// The variable of the binder that has this many above it.
    Bound(u32),
    /// A `hide` of the hypothesis of this δ.
    Hide(Address),
    /// With the instruction that made it.
    Integer(Address, i64),
    Boolean(Address, bool),
}

/// Tokens, each packed in one word: a number and a tag. An integer's value takes two more.
#[derive(Debug, Default)]
pub struct Tape {
    words: Vec<u32>,
    /// The nodes less the words.
    excess: isize,
}

const TAG_BITS: u32 = 3;
const NODE: u32 = 0;
const BOUND: u32 = 1;
const HIDE: u32 = 2;
const INTEGER: u32 = 3;
const FALSE: u32 = 4;
const TRUE: u32 = 5;

impl Tape {
    #[inline(always)]
    pub fn write(&mut self, token: Token) {
        let (number, tag) = match token {
            Token::Node(code) => (code.0, NODE),
            Token::Bound(level) => (level, BOUND),
            Token::Hide(binder) => (binder.0, HIDE),
            Token::Integer(code, _) => (code.0, INTEGER),
            Token::Boolean(code, value) => (code.0, if value { TRUE } else { FALSE }),
        };
        push(&mut self.words, number << TAG_BITS | tag);
        if let Token::Integer(_, value) = token {
            self.words.extend([value as u32, (value >> 32) as u32]);
            self.excess -= 2;
        }
    }

    /// Counts a node that has no token of its own.
    pub fn count_one_more(&mut self) {
        self.excess += 1;
    }

    #[inline(always)]
    pub fn size(&self) -> usize {
        self.words.len().wrapping_add_signed(self.excess)
    }

    fn tokens(&self) -> impl Iterator<Item = Token> {
        let mut words = self.words.iter().copied();
        std::iter::from_fn(move || {
            let word = words.next()?;
            let number = word >> TAG_BITS;
            Some(match word & ((1 << TAG_BITS) - 1) {
                NODE => Token::Node(Address(number)),
                BOUND => Token::Bound(number),
                HIDE => Token::Hide(Address(number)),
                INTEGER => {
                    let value = i64::from(words.next()?) | i64::from(words.next()?) << 32;
                    Token::Integer(Address(number), value)
                }
                tag => Token::Boolean(Address(number), tag == TRUE),
            })
        })
    }

    /// Adds the term to `nodes`, in the scope of some variables. Whatever is missing from the end
    /// of the tape becomes `…`.
    pub fn to_term(
        &self,
        code: &Code,
        store: &mut Store,
        nodes: &mut Derivations,
        scope: Vec<Variable>,
    ) -> Term {
        let name = store.names.intern("…");
        let missing = store.variable(Naming { name, origin: Origin::Free });
        let (tokens, renaming) = (self.tokens(), Renaming::default());
        Decoder { tokens, code, store, nodes, renaming, scope, missing }.term()
    }
}

struct Decoder<'a, Tokens> {
    tokens: Tokens,
    code: &'a Code<'a>,
    store: &'a mut Store,
    nodes: &'a mut Derivations,
    /// Of hypotheses only. One λ of the program may be in scope many times over.
    renaming: Renaming,
    scope: Vec<Variable>,
    missing: Variable,
}

impl<Tokens: Iterator<Item = Token>> Decoder<'_, Tokens> {
    fn term(&mut self) -> Term {
        let span = |code| self.code.source(code).span;
        let (node, span) = match self.tokens.next() {
            None => (TermNode::Variable(self.missing), Span::NOWHERE),
            Some(Token::Bound(level)) => {
                (TermNode::Variable(self.scope[level as usize]), Span::NOWHERE)
            }
            Some(Token::Integer(code, value)) => (TermNode::Integer(value), span(code)),
            Some(Token::Boolean(code, value)) => (TermNode::Boolean(value), span(code)),
            Some(Token::Node(code)) => {
                let TermStep { node, span, .. } = self.code.source(code);
                (deep(|| self.node(node)), span)
            }
            Some(Token::Hide(binder)) => {
                let TermNode::Assume(_, hypothesis, body) = self.code.source(binder).node else {
                    unreachable!("only a δ binds a hypothesis")
                };
                (deep(|| self.node(TermNode::Hide(hypothesis, body))), Span::NOWHERE)
            }
        };
        self.nodes.term(node, Type::UNKNOWN, span)
    }
}

/// A node is copied from the program, but its children come from the tape.
impl<Tokens: Iterator<Item = Token>> Copier for Decoder<'_, Tokens> {
    fn parts(&mut self) -> (&mut Store, &mut Renaming) {
        (self.store, &mut self.renaming)
    }

    fn child(&mut self, _: Term) -> Term {
        self.term()
    }

    fn under(&mut self, old: Variable, _: Term) -> Branch {
        let variable = self.store.variable(self.store[old]);
        push(&mut self.scope, variable);
        let body = self.term();
        self.scope.pop();
        Branch { variable, body }
    }
}
