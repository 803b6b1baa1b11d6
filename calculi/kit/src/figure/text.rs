//! The blocks of a figure as plain text.

use super::{Block, Inference, Medium, Page, Row, Rule};
use crate::notation::{Alphabet, Face, Formula, Passage, Prose};
use unicode_width::UnicodeWidthStr;

pub fn text(blocks: &[Block], alphabet: Alphabet, width: usize) -> String {
    let writer = Writer { alphabet, page: Page::new(Medium::Text(alphabet), width) };
    let blocks: Vec<String> = blocks.iter().map(|block| writer.block(block)).collect();
    blocks.join("\n")
}

struct Writer {
    alphabet: Alphabet,
    page: Page,
}

impl Writer {
    fn plain(&self, formula: &Formula) -> String {
        self.alphabet.spell(formula)
    }

    fn block(&self, block: &Block) -> String {
        match block {
            Block::Heading { title, form } if form.is_empty() => {
                self.plain(&(Face::Plain.word(title) + "\n"))
            }
            Block::Heading { title, form } => {
                self.plain(&(Face::Plain.word(title) + ": " + form + "\n"))
            }
            Block::Note(Prose(passages)) => {
                let whole = passages.iter().fold(Formula::default(), |whole, it| match it {
                    Passage::Words(words) => whole + Face::Plain.word(words),
                    Passage::Formula(formula) => whole + formula,
                });
                self.plain(&Formula::join(self.page.fill(whole.pieces()), "\n")) + "\n"
            }
            Block::Rows(rows) => self.rows(rows),
            Block::Rules(rules) => {
                rules.iter().map(|it| self.rule(it)).collect::<Vec<_>>().join("\n")
            }
            Block::Trees(trees) => {
                let trees = trees.iter().map(|tree| {
                    let mut text =
                        tree.name.as_ref().map_or(String::new(), |it| self.plain(it) + " =\n");
                    self.inference(&tree.root, usize::from(tree.name.is_some()), &mut text);
                    text
                });
                trees.collect::<Vec<_>>().join("\n")
            }
            Block::Drawing(drawing) => drawing.graph.to_dot(self.alphabet),
            Block::Columns(columns) => self.columns(columns),
        }
    }

    fn columns(&self, columns: &[Vec<Row>]) -> String {
        let (mut lines, mut left) = (Vec::<String>::new(), 0);
        for column in columns.iter().map(|rows| self.rows(rows)) {
            lines.resize(lines.len().max(column.lines().count()), String::new());
            for (line, part) in lines.iter_mut().zip(column.lines()) {
                *line += &(" ".repeat(left - line.width()) + part);
            }
            left += column.lines().map(str::width).max().unwrap_or(0) + 3;
        }
        lines.iter().map(|line| format!("{}\n", line.trim_end())).collect()
    }

    fn rows(&self, rows: &[Row]) -> String {
        let labels = rows.iter().map(|row| self.page.measure(&row.label));
        let margin = labels.max().filter(|&widest| widest > 0).map_or(0, |widest| widest + 1);
        let mut text = String::new();
        for row in rows {
            for (number, body) in self.plain(&row.body).split('\n').enumerate() {
                let [label, remark] = [&row.label, &row.remark]
                    .map(|it| if number == 0 { self.plain(it) } else { String::new() });
                let label = if margin == 0 { label } else { label + " " };
                let line = match row.spans_margin && (number > 0 || row.label.is_empty()) {
                    true => body.to_string(),
                    false => format!("{}{label}{body}", " ".repeat(margin - label.width())),
                };
                let gap = self.page.width.saturating_sub(line.width() + remark.width()).max(2);
                text += format!("{line}{}{remark}", " ".repeat(gap)).trim_end();
                text.push('\n');
            }
        }
        text
    }

    fn rule(&self, Rule { name, premises, conclusion, is_highlighted, .. }: &Rule) -> String {
        let name = if *is_highlighted { format!("⟦{name}⟧") } else { name.clone() };
        let lines = self.page.fill(premises.iter().map(|premise| premise.clone() + "  "));
        let above =
            lines.into_iter().fold(Formula::default(), |above, it| above + it.trimmed() + "\n");
        let bar = if self.alphabet == Alphabet::Ascii { "-" } else { "─" };
        let bar = bar.repeat(self.page.measure(&above).max(self.page.measure(conclusion)));
        self.plain(&(above + Face::Plain.word(&format!("{bar} {name}\n")) + conclusion + "\n"))
    }

    /// The conclusion, and its premises indented below it.
    fn inference(&self, inference: &Inference, level: usize, text: &mut String) {
        let (line, premises) = match inference {
            Inference::Stated(line) | Inference::Named(line) => (line.clone(), &[][..]),
            Inference::Elided(line) => (Formula::from("⋮ ") + line, &[][..]),
            Inference::Rule { name, premises, conclusion } => {
                (Face::Plain.word(name) + ": " + conclusion, &premises[..])
            }
        };
        let indentation = "  ".repeat(level);
        let room = Page {
            width: self.page.width.saturating_sub(2 * level).max(self.page.width / 2),
            ..self.page
        };
        let lines = self.plain(&room.wrap(line));
        *text += &format!("{indentation}{}\n", lines.replace('\n', &format!("\n{indentation}")));
        premises.iter().flatten().for_each(|premise| self.inference(premise, level + 1, text));
    }
}
