//! Its translation to `untyped`, and what it claims.

use super::calculus::Toy;
use super::syntax::{Node, Symbol, Term};
use super::typing::Program;
use fcc::syntax::{self as target, *};
use kit::diagnostic::Span;
use kit::stepping::Step;
use laws::{confluence, results, soundness};
use manager::{Registry, TypedPass};
use std::collections::HashMap;

pub fn register(registry: &mut Registry) {
    registry.add_calculus(Toy);
    registry.add_claim(soundness::claim(Toy, Program::stepper));
    registry.add_claim(confluence::claim(Toy, Program::stepper));
    registry.add_pass(pass(1));
}

/// It is right if `succ` adds 1.
pub fn pass(increment: i64) -> TypedPass<Toy, Stage> {
    TypedPass::new("count", Toy, Stage::Untyped, move |input: &Program, _| {
        let mut store = Store::new();
        let mut image =
            Image { input, increment, build: Builder::new(&mut store), known: HashMap::new() };
        let declarations = input.items.iter().map(|item| image.declaration(item.name, item.term));
        let (declarations, nodes) = (declarations.collect(), image.build.nodes);
        let program =
            target::Program { stage: Stage::Untyped, typing: Typing::Bare, declarations, nodes };
        Ok((SharedStore::new(store), program))
    })
    .summary("numerals become integers, and flags booleans")
    .claims(&results::LAW, results::test)
}

struct Image<'a> {
    input: &'a Program,
    increment: i64,
    build: Builder<'a>,
    known: HashMap<Name, Variable>,
}

impl Image<'_> {
    fn declaration(&mut self, name: Option<Name>, term: Term) -> Declaration {
        let body = self.term(term);
        let statement = name.map_or(Statement::Term(body), |name| {
            let naming = Naming::source(self.build.store.names.intern(&self.input.names[name]));
            Statement::Define(
                *self.known.entry(name).or_insert(self.build.store.variable(naming)),
                body,
            )
        });
        Declaration { statement, span: Span::NOWHERE }
    }

    fn term(&mut self, term: Term) -> target::Term {
        let node = match &self.input.tree[term] {
            Node::Name(name) => TermNode::Variable(self.known[name]),
            Node::Form(head, parts) => {
                let parts: Vec<_> = parts.iter().map(|&part| self.term(part)).collect();
                let mut with = |operator, value| {
                    let constant = self.build.term(TermNode::Integer(value), Type::UNKNOWN);
                    TermNode::Operate(operator, parts[0], constant)
                };
                match head {
                    Symbol::Succ => with(Operator::Add, self.increment),
                    Symbol::Null => with(Operator::Equal, 0),
                    Symbol::When => TermNode::If(parts[0], parts[1], parts[2]),
                    Symbol::Zero => TermNode::Integer(0),
                    _ => TermNode::Boolean(*head == Symbol::Yes),
                }
            }
        };
        self.build.term(node, Type::UNKNOWN)
    }
}
