//! `fthc fmt`.

use super::Defined;
use crate::grammar::{Lexeme, Notation, Role};
use crate::parse::{Head, Phrase, Tree};
use crate::print::Page;
use crate::program::{Reader, Written};
use crate::rules::Definition;
use kit::calculus::Format;
use kit::diagnostic::Diagnostic;
use kit::layout::{Doc, Layout};
use kit::lexer::Vocabulary;
use kit::names::{Name, Names};
use kit::notation::Style;
use kit::reformat::{Entry, Language, Word, outline, reformat};
use kit::source::{Source, Stages};
use std::cell::RefCell;

/// The formatter reads each declaration again, so one reader serves them all.
struct Formatter(&'static Definition, RefCell<Reader>);

impl Format for Defined {
    fn format(&self, source: Source, style: Style, _: Stages) -> Result<String, Vec<Diagnostic>> {
        reformat(&Formatter::of(self.definition()), source, style)
    }

    fn outline(&self, source: Source) -> Option<Vec<Entry>> {
        outline(&Formatter::of(self.definition()), source)
    }
}

impl Formatter {
    fn of(definition: &'static Definition) -> Formatter {
        Formatter(definition, Reader::new(definition).into())
    }
}

impl Language for Formatter {
    type Symbol = Lexeme;
    type Tree = Tree;
    type Item = Phrase;

    fn vocabulary(&self) -> &Vocabulary<Lexeme> {
        &self.0.vocabulary
    }

    fn parse(&self, source: Source, names: &mut Names) -> Written {
        self.1.borrow_mut().read(source, names)
    }

    fn lay_out<'d>(
        &'d self,
        layout: &'d Layout<'d>,
        names: &'d Names,
        tree: &'d Tree,
        item: &'d Phrase,
    ) -> Doc<'d> {
        Page { layout, grammar: self.0.grammar, names, tree }.phrase(*item)
    }

    fn is_same(&self, _: &Names, old: (&Tree, &Phrase), new: (&Tree, &Phrase)) -> bool {
        old.0.is_same(self.0.grammar, *old.1, new.0, *new.1)
    }

    fn declares(&self, tree: &Tree, item: &Phrase) -> Option<Vec<Name>> {
        match (tree.role(self.0.grammar, *item)?, tree[*tree.parts(*item).first()?].head) {
            (Role::Notation(Notation::Define | Notation::Abbreviate), Head::Name(name)) => {
                Some(vec![name])
            }
            _ => None,
        }
    }

    fn becomes(&self, written: Word<Lexeme>, printed: Word<Lexeme>) -> bool {
        let (Word::Symbol(written), Word::Symbol(printed)) = (written, printed) else {
            return false;
        };
        self.0
            .grammar
            .tokens
            .iter()
            .any(|it| it.spellings.contains(&written) && it.spellings.contains(&printed))
    }
}
