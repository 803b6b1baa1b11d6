//! `fthc fmt`.

use super::Defined;
use crate::grammar::Lexeme;
use crate::parse::{Phrase, Tree};
use crate::print::Page;
use crate::program::{Reader, Written};
use crate::rules::Definition;
use kit::calculus::Format;
use kit::diagnostic::Diagnostic;
use kit::layout::{Doc, Layout};
use kit::lexer::Vocabulary;
use kit::names::Names;
use kit::notation::Style;
use kit::reformat::{Language, Word, reformat};
use kit::source::{Source, Stages};
use std::cell::RefCell;

/// The formatter reads each declaration again, so one reader serves them all.
struct Formatter(&'static Definition, RefCell<Reader>);

impl Format for Defined {
    fn format(&self, source: Source, style: Style, _: Stages) -> Result<String, Vec<Diagnostic>> {
        reformat(&Formatter(self.definition, Reader::new(self.definition).into()), source, style)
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
