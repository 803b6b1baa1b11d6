//! What can be done with a checked program of any calculus.

use super::Stage;
use crate::diagnostic::Diagnostic;
use crate::figure::{Derivation, Detail};
use crate::limits::within_output_limit;
use crate::notation::{Formula, Style, Token};
use crate::source::Typing;
use crate::stepping::{Observers, Reduce, Request, Statistics, Tracer};
use crate::syntax::{Syntax, Visitor};
use std::any::Any;
use std::ops::Range;
use std::sync::Arc;

/// A list of declarations that its calculus has checked. A bare term counts as one, and is last.
pub trait Program: Any + Send + Sync {
    fn stage(&self) -> Stage;

    fn typing(&self) -> Typing;

    /// The number of term nodes.
    fn size(&self) -> usize;

    fn declarations(&self) -> usize;

    fn declared(&self, position: usize) -> Declared;

    /// Shows the tree of each of these declarations, unless the style leaves it out.
    fn visit(
        &self,
        positions: Range<usize>,
        style: Style,
        visitor: Visitor,
    ) -> Result<(), Diagnostic>;

    fn reduction(&self) -> Option<&dyn Reduce> {
        None
    }

    fn derivations(&self) -> Option<&dyn Derive> {
        None
    }

    fn shrinking(&self) -> Option<&dyn Shrink> {
        None
    }

    /// A copy for another thread, if passes change something that the program holds.
    fn apart(&self) -> Option<Arc<dyn Program>> {
        None
    }
}

/// What a declaration declares.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declared {
    /// A bare term has none.
    pub name: Option<String>,
    pub has_term: bool,
}

/// `fthc figure derivation`.
pub trait Derive {
    fn derivation(&self, position: usize, detail: Detail) -> Result<Derivation, Diagnostic>;
}

/// Small counterexamples for `fthc verify`.
pub trait Shrink {
    /// The attempts at a program that is a little smaller, the boldest first.
    fn cuts(&self, typing: Typing, try_one: &mut dyn FnMut(Cut) -> bool);
}

/// One such attempt. Cutting goes on until one is answered with `true`.
pub struct Cut {
    /// How many nodes it took to make.
    pub cost: usize,
    /// Nothing, if the checker refused it.
    pub program: Option<Arc<dyn Program>>,
}

impl dyn Program {
    /// The position of the last declaration of a name. A term wins over a type or a lemma.
    pub fn find(&self, name: &str) -> Option<usize> {
        let all = (0..self.declarations()).map(|position| (position, self.declared(position)));
        let namesakes = all.filter(|(_, declared)| declared.name.as_deref() == Some(name));
        namesakes.max_by_key(|(_, declared)| declared.has_term).map(|(position, _)| position)
    }

    /// What to run: the definition of this name, or else the bare term, or else `main`.
    pub fn entry(&self, name: Option<&str>) -> Result<(&dyn Reduce, usize), Diagnostic> {
        let lacks = || self.stage().lacks("reduction of its own");
        let reduction =
            self.reduction().ok_or_else(|| lacks().note("choose a later stage with `--stage`"))?;
        let last = self.declarations().checked_sub(1);
        let bare = last.filter(|&last| name.is_none() && self.declared(last).name.is_none());
        let word = name.unwrap_or("main");
        let message = match bare.or_else(|| self.find(word)) {
            Some(position) if self.declared(position).has_term => return Ok((reduction, position)),
            Some(_) => format!("`{word}` is not a definition, so it cannot be run"),
            None => format!("the program does not define `{word}`"),
        };
        Err(Diagnostic::usage(message).note("choose what to run with `--def NAME` or `-e TERM`"))
    }

    /// The normal form of the [entry](Self::entry).
    pub fn evaluate(
        &self,
        name: Option<&str>,
        request: &Request,
        tracer: Option<Tracer>,
    ) -> Result<(Formula, Statistics), Vec<Diagnostic>> {
        let ((reduction, position), mut text) = (self.entry(name)?, Formula::default());
        let mut print = |syntax: &dyn Syntax| {
            syntax.append_to(&mut text, request.style);
            Ok(())
        };
        let observers = Observers { tracer: tracer.map(|it| it as _), result: Some(&mut print) };
        let statistics = reduction.evaluate(position, request, observers)?;
        Ok((text, statistics))
    }

    /// Some declarations, each followed by a newline.
    pub fn print(&self, positions: Range<usize>, style: Style) -> Result<Formula, Diagnostic> {
        let mut text = Formula::default();
        self.visit(positions, style, &mut |syntax| {
            syntax.append_to(&mut text, style);
            text.push(Token::Newline(0));
            within_output_limit(text.len())
        })?;
        Ok(text)
    }
}
