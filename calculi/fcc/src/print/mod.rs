//! One printer for every stage and notation.
//!
//! [`Distiller`] turns core syntax back into surface syntax and settles its names. [`TreeLayout`] then
//! settles parentheses and line breaks, and a [`Medium`] only spells the tokens.

mod distill;
mod layout;

pub use distill::{Distiller, Entity, Phrase, Phrases};
pub use kit::notation::{Alphabet, Medium, Style, Types};
pub use layout::TreeLayout;

use crate::limits;
use crate::surface::{Expression, Item, Mark};
use crate::syntax::*;
use kit::diagnostic::Diagnostic;
use kit::layout::Layout;
use kit::limits::within_output_limit;
use kit::notation::{Formula, Token};
use std::ops::Range;

/// Prints some of a program's declarations, each followed by a newline.
pub fn declarations(
    store: &mut Store,
    program: &Program,
    positions: Range<usize>,
    style: Style,
) -> Result<Formula, Diagnostic> {
    let mut text = Formula::default();
    for_each_item(store, program, positions, style, |distiller, item| {
        Layout::append(&distiller.settled(), style, &mut text, |layout, &(tree, names)| {
            TreeLayout { layout, tree, names }.item(item)
        });
        text.push(Token::Newline(0));
        within_output_limit(text.len())
    })?;
    Ok(text)
}

/// Prints a whole program.
pub fn program(store: &mut Store, program: &Program, style: Style) -> Result<String, Diagnostic> {
    declarations(store, program, 0..program.declarations.len(), style).map(String::from)
}

/// Distills the declarations that `style` shows, one at a time.
pub fn for_each_item(
    store: &mut Store,
    program: &Program,
    positions: Range<usize>,
    style: Style,
    mut visit: impl FnMut(&mut Distiller, Item) -> Result<(), Diagnostic>,
) -> Result<(), Diagnostic> {
    let types = if program.typing == Typing::Bare { Types::None } else { style.types };
    let mut distiller = Distiller::new(store, &program.nodes, style.medium.alphabet());
    for declaration in &program.declarations[positions] {
        distiller.restart(limits::PRINTED_NODES);
        let item = distiller.item(declaration.statement, types);
        if distiller.is_clipped() {
            return Err(too_large("this declaration").at(declaration.span));
        }
        item.map_or(Ok(()), |item| visit(&mut distiller, item))?;
    }
    Ok(())
}

/// Prints a term without its types, and with no final newline.
pub fn term(
    store: &mut Store,
    nodes: &Derivations,
    term: Term,
    marks: &[(Term, Mark)],
    style: Style,
) -> Result<Formula, Diagnostic> {
    term_as(Distiller::bare, store, nodes, term, marks, style)
}

/// As [`term`], in the form that `distill` gives it.
pub fn term_as<'a>(
    distill: fn(&mut Distiller<'a>, Term) -> Expression,
    store: &'a mut Store,
    nodes: &'a Derivations,
    term: Term,
    marks: &[(Term, Mark)],
    style: Style,
) -> Result<Formula, Diagnostic> {
    let mut distiller = Distiller::new(store, nodes, style.medium.alphabet());
    distiller.restart(limits::PRINTED_NODES);
    distiller.marks.extend(marks.iter().copied());
    let expression = distill(&mut distiller, term);
    if distiller.is_clipped() {
        return Err(too_large("the term"));
    }
    let (tree, names) = distiller.settled();
    Ok(TreeLayout::printed(tree, names, style, |layout| layout.expression(expression)))
}

fn too_large(what: &str) -> Diagnostic {
    Diagnostic::limit(format!("{what} is too large to print"))
        .note(format!("the limit is {} nodes, with types counted as trees", limits::PRINTED_NODES))
}

/// Prints the pieces of one message: on one line, clipped, and with one name for each variable.
pub struct Quoter<'a>(Distiller<'a>);

impl<'a> Quoter<'a> {
    const NODES: usize = 80;
    const CHARACTERS: usize = 400;

    pub fn new(store: &'a mut Store, nodes: &'a Derivations) -> Self {
        Quoter(Distiller::new(store, nodes, Alphabet::Unicode))
    }

    pub fn store(&mut self) -> &mut Store {
        self.0.store
    }

    pub fn part(&mut self, part: impl Into<Part>) -> String {
        self.0.restart(Self::NODES);
        match part.into() {
            Part::Type(ty) => {
                let formula = self.0.ty(ty);
                self.line(|layout| layout.ty(formula))
            }
            Part::Kind(kind) => {
                let kind = self.0.kind(kind);
                self.line(|layout| layout.kind(kind))
            }
            Part::Proposition(proposition) => {
                let formula = self.0.proposition(proposition);
                self.line(|layout| layout.proposition(formula))
            }
        }
    }

    pub fn term(&mut self, term: Term) -> String {
        self.0.restart(Self::NODES);
        let expression = self.0.bare(term);
        self.line(|layout| layout.expression(expression))
    }

    fn line(
        &mut self,
        build: impl for<'d> FnOnce(&TreeLayout<'d>) -> kit::layout::Doc<'d>,
    ) -> String {
        let style = Style { width: usize::MAX / 4, ..Style::default() };
        let (mut text, (tree, names)) = (String::new(), self.0.settled());
        TreeLayout::render(tree, names, style, &mut text, build);
        if let Some((end, _)) = text.char_indices().nth(Self::CHARACTERS) {
            text.replace_range(end.., "…");
        }
        text
    }
}
