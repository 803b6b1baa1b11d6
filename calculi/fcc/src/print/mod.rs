//! One printer for every stage and notation.
//!
//! [`Distiller`] turns core syntax back into surface syntax and settles its names. [`TreeLayout`] then
//! settles parentheses and line breaks, and a [`Medium`] only spells the tokens.

mod distill;
mod layout;
mod syntax;

pub use distill::{Distiller, Entity, Phrase, Phrases};
pub use kit::notation::{Alphabet, Medium, Style, Types};
pub use layout::TreeLayout;

use crate::limits;
use crate::surface::{Expression, Item, Mark};
use crate::syntax::*;
use kit::diagnostic::Diagnostic;
use kit::notation::Formula;
use kit::syntax::Visitor;
use std::ops::Range;
use syntax::Distilled;

/// Distills the declarations that `style` shows, one at a time.
pub fn visit(
    store: &mut Store,
    program: &Program,
    positions: Range<usize>,
    style: Style,
    visitor: Visitor,
) -> Result<(), Diagnostic> {
    let types = if program.typing == Typing::Bare { Types::None } else { style.types };
    let mut distiller = Distiller::new(store, &program.nodes, style.medium.alphabet());
    for declaration in &program.declarations[positions] {
        distiller.restart(limits::PRINTED_NODES);
        let item = distiller.item(declaration.statement, types);
        if distiller.is_clipped() {
            return Err(too_large("this declaration").at(declaration.span));
        }
        if let Some(item) = item {
            let (tree, names) = distiller.settled();
            visitor(&Distilled { tree, names, item })?;
        }
    }
    Ok(())
}

/// Distills a term in some `form`, with some of its parts marked.
pub fn visit_term<'a>(
    mut distiller: Distiller<'a>,
    form: fn(&mut Distiller<'a>, Term) -> Expression,
    term: Term,
    marks: &[(Term, Mark)],
    visitor: Visitor,
) -> Result<(), Diagnostic> {
    distiller.restart(limits::PRINTED_NODES);
    distiller.marks.extend(marks.iter().copied());
    let item = Item::Term(form(&mut distiller, term), None);
    if distiller.is_clipped() {
        return Err(too_large("the term"));
    }
    let (tree, names) = distiller.settled();
    visitor(&Distilled { tree, names, item })
}

/// Prints a whole program.
pub fn program(store: &mut Store, program: &Program, style: Style) -> Result<String, Diagnostic> {
    let mut text = String::new();
    visit(store, program, 0..program.declarations.len(), style, &mut |syntax| {
        text += &format!("{}\n", syntax.formula(style));
        Ok(())
    })?;
    Ok(text)
}

/// Prints a term without its types, and with no final newline.
pub fn term(
    store: &mut Store,
    nodes: &Derivations,
    term: Term,
    style: Style,
) -> Result<Formula, Diagnostic> {
    let (mut text, alphabet) = (Formula::default(), style.medium.alphabet());
    visit_term(
        Distiller::new(store, nodes, alphabet),
        Distiller::bare,
        term,
        &[],
        &mut |syntax| {
            syntax.append_to(&mut text, style);
            Ok(())
        },
    )?;
    Ok(text)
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
