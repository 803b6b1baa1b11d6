//! The calculus and its programs, as the kit knows them.

use super::syntax::*;
use super::typing::{Program, Type};
use kit::calculus::{self, *};
use kit::choices::Choices;
use kit::diagnostic::{Diagnostic, Span, Warned};
use kit::layout::{Doc, Layout};
use kit::lexer::{InputKind, Vocabulary};
use kit::names::Names;
use kit::notation::Style;
use kit::parser::Parsed;
use kit::reformat::{Language, reformat};
use kit::source::{Source, Stages, Typing};
use kit::stepping::Reduce;
use kit::syntax::Visitor;
use std::ops::Range;
use std::sync::Arc;

#[derive(Clone, Copy)]
pub struct Toy;

impl Calculus for Toy {
    fn stage(&self) -> Stage {
        let summary = "numerals and flags";
        Stage { name: "toy", extension: "toy", title: "T_oy", summary, has_types: true }
    }

    fn load(&self, sources: &[Source], _: Loading) -> Loaded {
        let (mut program, mut errors) = (Program::default(), Vec::new());
        for &source in sources {
            let parsed = parse(source, &mut program.names, &mut program.tree);
            errors.extend(parsed.errors);
            errors.extend(
                parsed.items.iter().filter_map(|it| program.declare(it.form, it.span).err()),
            );
        }
        if errors.is_empty() { Ok(Warned::from(Arc::new(program) as Arc<_>)) } else { Err(errors) }
    }

    fn classify(&self, text: &str) -> InputKind {
        InputKind::of(Symbol::vocabulary(), text)
    }

    fn formatter(&self) -> Option<&dyn Format> {
        Some(self)
    }

    fn generator(&self) -> Option<&dyn Generate> {
        Some(self)
    }
}

impl Check for Toy {
    type Checked = Program;
    type Unchecked = Program;

    fn check(&self, mut program: Program, culprit: &str) -> Result<Program, Diagnostic> {
        for item in std::mem::take(&mut program.items) {
            program.declare(item, Span::NOWHERE).map_err(|error| error.blaming(culprit, "toy"))?;
        }
        Ok(program)
    }
}

impl calculus::Program for Program {
    fn stage(&self) -> Stage {
        Toy.stage()
    }

    fn typing(&self) -> Typing {
        Typing::Derived
    }

    fn size(&self) -> usize {
        self.items.iter().map(|item| self.subterms(item.term).len()).sum()
    }

    fn declarations(&self) -> usize {
        self.items.len()
    }

    fn declared(&self, position: usize) -> Declared {
        Declared { name: self.items[position].name.map(|it| self.names[it].into()), has_term: true }
    }

    fn visit(&self, range: Range<usize>, _: Style, visitor: Visitor) -> Result<(), Diagnostic> {
        self.items[range].iter().try_for_each(|it| visitor(&self.shown(it.name, it.term, &[])))
    }

    fn reduction(&self) -> Option<&dyn Reduce> {
        Some(self)
    }

    fn derivations(&self) -> Option<&dyn Derive> {
        Some(self)
    }
}

impl Format for Toy {
    fn format(&self, source: Source, style: Style, _: Stages) -> Result<String, Vec<Diagnostic>> {
        reformat(self, source, style)
    }
}

impl Language for Toy {
    type Symbol = Symbol;
    type Tree = Tree;
    type Item = Item;

    fn vocabulary(&self) -> &Vocabulary<Symbol> {
        Symbol::vocabulary()
    }

    fn parse(&self, source: Source, names: &mut Names) -> Parsed<Item, Tree> {
        let mut tree = Tree::new();
        let Parsed { items, comments, errors, .. } = parse(source, names, &mut tree);
        Parsed { tree, items, comments, errors }
    }

    fn lay_out<'d>(
        &self,
        layout: &'d Layout<'d>,
        names: &'d Names,
        tree: &'d Tree,
        item: &Item,
    ) -> Doc<'d> {
        Shown { tree, names, item: *item, marked: &[] }.document(layout)
    }

    fn is_same(&self, names: &Names, old: (&Tree, &Item), new: (&Tree, &Item)) -> bool {
        let [old, new] = [old, new].map(|(tree, &item)| {
            (item.name, Shown { tree, names, item, marked: &[] }.value(item.term))
        });
        old == new
    }
}

impl Generate for Toy {
    fn generate(
        &self,
        choices: &mut Choices,
        _: Typing,
        size: u32,
    ) -> Result<Arc<dyn calculus::Program>, Diagnostic> {
        let mut program = Program::default();
        let term = random(&mut program.tree, choices, Type::Nat, size);
        program.items.push(Item { name: None, term });
        Ok(Arc::new(self.check(program, "the generator")?))
    }
}

fn random(tree: &mut Tree, choices: &mut Choices, ty: Type, size: u32) -> Term {
    let (head, parts) = match (ty, choices.below(if size == 0 { 2 } else { 5 })) {
        (Type::Nat, 0 | 1) => (Symbol::Zero, vec![]),
        (Type::Nat, 2) => (Symbol::Succ, vec![Type::Nat]),
        (Type::Flag, 0) => (Symbol::No, vec![]),
        (Type::Flag, 1) => (Symbol::Yes, vec![]),
        (Type::Flag, 2 | 3) => (Symbol::Null, vec![Type::Nat]),
        _ => (Symbol::When, vec![Type::Flag, ty, ty]),
    };
    let parts = parts.into_iter().map(|ty| random(tree, choices, ty, size / 3)).collect();
    add(tree, Node::Form(head, parts))
}
