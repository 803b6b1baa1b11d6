//! The programs that are one cut smaller than another. Most are ill-scoped or ill-typed, and it is
//! left to the kernel to say which.

use crate::kernel::{self, Checked};
use crate::syntax::*;
use kit::calculus::{Cut, Shrink};
use std::sync::Arc;

/// How many of a derivation's parts are tried in its place.
const REACH: usize = 40;

impl Shrink for Stored<Checked> {
    fn cuts(&self, typing: Typing, try_one: &mut dyn FnMut(Cut) -> bool) {
        let program = match typing {
            Typing::Derived => Program::clone(&self.tree),
            Typing::Bare => self.tree.without_types(),
        };
        let mut store = self.store.with(|store| store.clone());
        let (unknown, cost) = (free_variable(&mut store, &program), program.nodes.count());
        cuts(&program, unknown).any(|candidate| {
            let program = kernel::check(&mut store, candidate).ok().map(|checked| {
                let (store, tree) = (SharedStore::new(store.clone()), Arc::new(checked));
                Arc::new(Stored { stage: self.stage, store, tree }) as _
            });
            try_one(Cut { cost, program })
        });
    }
}

/// The largest cuts come first. `unknown` is a free variable, for bare programs to use.
fn cuts(program: &Program, unknown: Variable) -> impl Iterator<Item = Program> {
    let edited = |edit: &dyn Fn(&mut Program)| {
        let mut copy = program.clone();
        edit(&mut copy);
        copy
    };
    let positions = (0..program.declarations.len()).rev();
    let without_one =
        positions.clone().map(move |position| edited(&|it| _ = it.declarations.remove(position)));

    // No other term depends on the type of the last, so any part of it may take its place.
    let last =
        positions.take(1).filter_map(|it| Some((it, program.declarations[it].statement.body()?)));
    let unnamed = last.flat_map(move |(position, body)| {
        let is_named = program.bare_term().is_none();
        let parts = subterms(program, vec![body]).take(REACH).skip(usize::from(!is_named));
        parts.map(move |part| {
            edited(&|it| it.declarations[position].statement = Statement::Term(part))
        })
    });

    let replaced = subterms(program, program.bodies().collect()).flat_map(move |term| {
        let replace = move |node| edited(&|it| it.nodes.terms[term.index()].node = node);
        replacements(program, term, unknown).into_iter().map(replace)
    });
    without_one.chain(unnamed).chain(replaced)
}

/// What may stand for a term: one of its parts that has its type, or a leaf.
fn replacements(program: &Program, term: Term, unknown: Variable) -> Vec<TermNode> {
    let TermStep { node, ty, .. } = program.nodes[term];
    let is_bare = program.typing == Typing::Bare;
    let reach = if is_bare { node.children().len() } else { REACH };
    let parts = subterms(program, vec![term]).skip(1).take(reach).map(|part| program.nodes[part]);
    let mut nodes: Vec<TermNode> =
        parts.filter(|part| part.ty == ty).map(|part| part.node).collect();
    // A variable goes before a constant, since it does not make an error of what is around it.
    nodes.extend(Some(TermNode::Variable(unknown)).filter(|&leaf| is_bare && leaf != node));
    let is_simplest =
        node.children().is_empty() && (is_bare || !matches!(node, TermNode::Variable(_)));
    nodes.extend(match ty {
        _ if is_simplest => None,
        Type::INT => Some(TermNode::Integer(0)),
        Type::BOOL => Some(TermNode::Boolean(true)),
        Type::UNIT | Type::UNKNOWN => Some(TermNode::Unit),
        _ => None,
    });
    nodes
}

/// Some terms and all their parts, level by level.
fn subterms(program: &Program, roots: Vec<Term>) -> impl Iterator<Item = Term> {
    let mut pending = std::collections::VecDeque::from(roots);
    std::iter::from_fn(move || {
        let term = pending.pop_front()?;
        pending.extend(program.nodes[term].node.children());
        Some(term)
    })
}

/// The program's first free variable, or else a new one with a name of its own.
fn free_variable(store: &mut Store, program: &Program) -> Variable {
    let variables = program.nodes.terms.iter().filter_map(|step| match step.node {
        TermNode::Variable(variable) if store[variable].origin == Origin::Free => Some(variable),
        _ => None,
    });
    variables.min().unwrap_or_else(|| {
        let mut word = "a".to_string();
        while program.find(store, &word).is_some() {
            word.push('\'');
        }
        let name = store.names.intern(&word);
        store.variable(Naming { name, origin: Origin::Free })
    })
}
