//! A piece of a program as a tree, which can be printed, quoted or written as JSON.

use crate::diagnostic::Diagnostic;
use crate::figure::Quotation;
use crate::layout::{Doc, Layout};
use crate::notation::{Formula, Style};
use crate::phrases::Phrases;

pub use erased_serde::Serialize as Json;

/// A declaration or a term.
pub trait Syntax {
    fn lay_out<'a>(&'a self, layout: &'a Layout<'a>) -> Doc<'a>;

    /// The fields that `--format=json` gives it beside its text.
    fn json(&self) -> Box<dyn Json + '_>;

    /// Its parts for `--macros`, if it has any to quote.
    fn quotation(&self, _: Style) -> Option<Quotation> {
        None
    }

    /// Adds a declaration, in the [productions](crate::calculus::Calculus::productions) of its calculus.
    fn add_to(&self, _: &mut Phrases) -> Result<(), Diagnostic> {
        Err(Diagnostic::usage("no defined pass can start from this calculus"))
    }

    /// The nodes of a term that is built from data alone, each before its parts.
    fn data(&self) -> Option<Vec<Datum>> {
        None
    }
}

/// A node of a value that means the same in every calculus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Datum {
    Integer(i64),
    Boolean(bool),
    Unit,
    Pair,
    Left,
    Right,
    /// Any other that a definition calls observable, by a digest of its tokens.
    Written(u64),
}

/// Is shown a tree, which need not outlive the visit.
pub type Visitor<'a> = &'a mut dyn FnMut(&dyn Syntax) -> Result<(), Diagnostic>;

impl dyn Syntax + '_ {
    pub fn append_to(&self, formula: &mut Formula, style: Style) {
        Layout::append(self, style, formula, |layout, syntax| syntax.lay_out(layout));
    }

    /// With no final newline.
    pub fn formula(&self, style: Style) -> Formula {
        Layout::formula(self, style, |layout, syntax| syntax.lay_out(layout))
    }
}
