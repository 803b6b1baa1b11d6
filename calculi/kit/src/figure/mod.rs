//! Figures as data: what a calculus or a pass says of itself, and the blocks that a page is made of.

mod derivation;
mod difference;
mod graph;
mod presentation;
mod pruning;
mod quotation;
mod selection;
mod sketch;
mod tables;
mod text;
mod trees;

pub use derivation::{Context, Derivation, Detail, Joint, Kinding, Step};
pub use graph::{Drawing, Edge, Graph, Slot, Status, Vertex};
pub use presentation::{
    Definition, Equation, Equations, Group, Judgment, Presentation, Production, Rule, Schema,
};
pub use quotation::Quotation;
pub use selection::Selection;
pub use sketch::{Built, Reason, Sketch, Sketcher};
pub use text::text;
pub use trees::{Inference, Tree};

pub use crate::notation::Medium;
use crate::notation::{Formula, Prose, Sign, Style, Token, Types, View};

/// A medium, and how much fits on one of its lines.
#[derive(Clone, Copy, Debug)]
pub struct Page {
    pub medium: Medium,
    /// In the medium's units.
    pub width: usize,
    pub view: View,
}

impl Page {
    /// A page whose lines hold about this many characters.
    pub fn new(medium: Medium, characters: usize) -> Page {
        let width = match medium {
            Medium::Text(_) => characters,
            // A character counts as one ex, so that 80 fill a line of the class `article`. A little
            // is kept back for the errors of measuring.
            Medium::Latex => characters.saturating_mul(76) / 10,
        };
        Page { medium, width, view: View::default() }
    }

    pub fn style(self, types: Types) -> Style {
        Style { types, medium: self.medium, width: self.width, view: self.view }
    }

    /// The width of a formula's longest line.
    pub fn measure(self, formula: &Formula) -> usize {
        self.medium.measure(formula)
    }

    /// What is left of the page beside the widest of some labels.
    pub fn beside(self, labels: impl IntoIterator<Item = impl Into<Formula>>) -> Page {
        let widest = labels.into_iter().map(|label| self.measure(&label.into())).max().unwrap_or(0);
        let taken = if widest == 0 { 0 } else { widest + self.gap() };
        Page { width: self.width.saturating_sub(taken).max(self.width / 3), ..self }
    }

    /// One of some columns, with room between them.
    pub fn column(self, count: usize) -> Page {
        let (gap, count) = (2 * self.medium.indentation(), count.max(1));
        Page { width: ((self.width + gap) / count).saturating_sub(gap).max(1), ..self }
    }

    pub fn share(self, percent: usize) -> Page {
        Page { width: self.width.saturating_mul(percent) / 100, ..self }
    }

    /// A formula of one line, broken at its spaces if it is too long, and then indented.
    pub fn wrap(self, formula: Formula) -> Formula {
        if self.measure(&formula) <= self.width {
            return formula;
        }
        let step = 2 * self.medium.indentation();
        let room = Page { width: self.width.saturating_sub(step), ..self };
        let lines = match self.view.edition.adapts_to_its_place() {
            true => room.fill(room.phrases(formula.pieces())),
            false => room.fill(formula.pieces()),
        };
        Formula::join(lines, Token::Newline(step))
    }

    /// Joins the pieces between two relations that are in no brackets, and else those in one pair
    /// of brackets, wherever the result fits on a line.
    fn phrases(self, pieces: Vec<Formula>) -> Vec<Formula> {
        const RELATIONS: [&str; 9] = ["=", ":", "⊢", "▷", "↪", "∧", "∪", "in", "by"];
        let (mut clauses, mut depth) = (vec![vec![Vec::new()]], 0);
        for piece in pieces {
            let count = |brackets: &[char]| piece.matches(brackets).count() as i64;
            depth += count(&['(', '[', '{', '⟨', '⟦']) - count(&[')', ']', '}', '⟩', '⟧']);
            let ends_clause = depth <= 0 && RELATIONS.contains(&&*piece);
            let Some(clause) = clauses.last_mut() else { break };
            clause.last_mut().into_iter().for_each(|phrase| phrase.push(piece.clone()));
            clause.extend((depth <= 0 && !ends_clause).then(Vec::new));
            clauses.extend(ends_clause.then(|| vec![Vec::new()]));
        }
        let joined = |pieces: Vec<Formula>| match Formula::join(pieces.clone(), " ") {
            whole if !pieces.is_empty() && self.measure(&whole) <= self.width => vec![whole],
            _ => pieces,
        };
        clauses
            .into_iter()
            .flat_map(|it| joined(it.into_iter().flat_map(joined).collect()))
            .collect()
    }

    /// Joins pieces with spaces, in as few lines as they fit in.
    pub fn fill(self, pieces: impl IntoIterator<Item = Formula>) -> Vec<Formula> {
        let (mut lines, mut used, gap) = (Vec::<Formula>::new(), 0, self.gap());
        for piece in pieces {
            let width = self.measure(&piece);
            used += gap + width;
            match lines.pop_if(|_| used <= self.width) {
                Some(line) => lines.push(line + Token::Space + piece),
                None => {
                    lines.push(piece);
                    used = width;
                }
            }
        }
        lines
    }

    /// What it takes to set two letters apart.
    fn gap(self) -> usize {
        self.measure(&"x x".into()) - self.measure(&"xx".into())
    }
}

/// A part of a figure.
#[derive(Clone, Debug)]
pub enum Block {
    /// Some words, and the form of a judgment.
    Heading {
        title: String,
        form: Formula,
    },
    Note(Prose),
    Rows(Vec<Row>),
    Rules(Vec<Rule>),
    Trees(Vec<Tree>),
    Drawing(Drawing),
    /// Side by side.
    Columns(Vec<Vec<Row>>),
}

impl Block {
    /// Some sentences as one paragraph, if there are any.
    fn notes(notes: &[&str], signs: &[Sign]) -> Option<Block> {
        (!notes.is_empty()).then(|| Block::Note(Prose::read(&notes.join(" "), signs)))
    }
}

/// A formula of any number of lines, with a label in the margin that all the rows share.
#[derive(Clone, Debug, Default)]
pub struct Row {
    pub label: Formula,
    pub body: Formula,
    /// A formula at the right end of the first line.
    pub remark: Formula,
    /// Whether some space sets it apart from the row above.
    pub is_apart: bool,
    /// Whether the lines of its body start at the left edge, but for one beside a label.
    pub spans_margin: bool,
    /// The first slide, from 1, that shows it and the rows below.
    pub slide: Option<usize>,
}

impl Row {
    pub fn new(label: impl Into<Formula>, body: impl Into<Formula>) -> Row {
        Row { label: label.into(), body: body.into(), ..Row::default() }
    }
}
