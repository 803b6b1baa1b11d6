//! Figures as data: what a calculus or a pass says of itself, and the blocks that a page is made of.
//!
//! Every formula here is a string in the Unicode notation, such as `Γ, x : τ ⊢ λy. a : σ`. It is
//! printed as it stands in text, and [`crate::latex`] typesets it. In a formula, `"double quotes"`
//! enclose prose; in prose, `$dollars$` enclose a formula.

mod derivation;
mod graph;
mod presentation;
mod quotation;
mod text;
mod trees;

pub use derivation::{Context, Derivation, Detail, Kinding, Step};
pub use graph::{Drawing, Edge, Graph, Slot, Status, Vertex};
pub use presentation::{Equation, Equations, Judgment, Presentation, Production, Schema};
pub use quotation::Quotation;
pub use text::text;
pub use trees::{Inference, Tree};

use crate::latex;
use crate::notation::formula;
use crate::notation::{Alphabet, Notation, Style, Types};
use unicode_width::UnicodeWidthStr;

/// What a figure is laid out for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    Text(Alphabet),
    Latex,
}

/// A medium, and how much fits on one of its lines.
#[derive(Clone, Copy, Debug)]
pub struct Page {
    pub medium: Medium,
    /// In the medium's units.
    pub width: usize,
}

impl Page {
    /// A page whose lines hold about this many characters.
    pub fn new(medium: Medium, characters: usize) -> Page {
        let width = match medium {
            Medium::Text(_) => characters,
            Medium::Latex => latex::width_of_line(characters),
        };
        Page { medium, width }
    }

    pub fn style(self, types: Types) -> Style<'static> {
        let notation: &dyn Notation = match self.medium {
            Medium::Text(Alphabet::Unicode) => &Alphabet::Unicode,
            Medium::Text(Alphabet::Ascii) => &Alphabet::Ascii,
            Medium::Latex => &latex::Measured,
        };
        Style { types, notation, width: self.width }
    }

    /// The width of a formula's longest line.
    pub fn measure(self, formula: &str) -> usize {
        match self.medium {
            Medium::Text(alphabet) => {
                formula::plain(formula, alphabet).lines().map(str::width).max().unwrap_or(0)
            }
            Medium::Latex => latex::measure(formula),
        }
    }

    /// What is left of the page beside the widest of some labels.
    pub fn beside<'a>(self, labels: impl IntoIterator<Item = &'a str>) -> Page {
        let widest = labels.into_iter().map(|label| self.measure(label)).max().unwrap_or(0);
        let taken = if widest == 0 { 0 } else { widest + self.measure("x x") - self.measure("xx") };
        Page { width: self.width.saturating_sub(taken).max(self.width / 3), ..self }
    }

    pub fn share(self, percent: usize) -> Page {
        Page { width: self.width.saturating_mul(percent) / 100, ..self }
    }

    /// A formula of one line, broken at its spaces if it is too long, and then indented.
    pub fn wrap(self, formula: &str) -> String {
        if self.measure(formula) <= self.width {
            return formula.to_string();
        }
        let step = 2 * self.style(Types::None).notation.indentation();
        let room = Page { width: self.width.saturating_sub(step), ..self };
        let mut is_prose = false;
        let words = formula.split(|character| {
            is_prose ^= character == '"';
            character == ' ' && !is_prose
        });
        room.fill(words).join(&format!("\n{}", " ".repeat(step)))
    }

    /// Joins pieces with spaces, in as few lines as they fit in.
    pub fn fill(self, pieces: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<String> {
        let space = self.measure("x x") - self.measure("xx");
        let (mut lines, mut used) = (Vec::<String>::new(), 0);
        for piece in pieces {
            let (piece, width) = (piece.as_ref(), self.measure(piece.as_ref()));
            match lines.last_mut() {
                Some(line) if used + space + width <= self.width => {
                    line.extend([" ", piece]);
                    used += space + width;
                }
                _ => {
                    lines.push(piece.to_string());
                    used = width;
                }
            }
        }
        lines
    }
}

/// A part of a figure.
#[derive(Clone, Debug)]
pub enum Block {
    /// Prose, and the form of a judgment.
    Heading {
        title: String,
        form: String,
    },
    /// Prose.
    Note(String),
    Rows(Vec<Row>),
    Rules(Vec<Schema>),
    Trees(Vec<Tree>),
    Drawing(Drawing),
}

/// A formula of any number of lines, with a label in the margin that all the rows share.
#[derive(Clone, Debug, Default)]
pub struct Row {
    pub label: String,
    pub body: String,
    /// A formula at the right end of the first line.
    pub remark: String,
    /// Whether some space sets it apart from the row above.
    pub is_apart: bool,
}

impl Row {
    pub fn new(label: impl Into<String>, body: impl Into<String>) -> Row {
        Row { label: label.into(), body: body.into(), ..Row::default() }
    }
}
