//! The blocks of a figure as environments of `fthc.sty`.

use super::{Typesetter, ems, measure};
use crate::figure::{Block, Inference, Row, Schema, Tree};
use crate::notation::formula::Face;

impl Typesetter {
    /// A fragment, to be read by `\input` where a paragraph could stand.
    pub fn figure(&mut self, blocks: &[Block]) -> String {
        blocks.iter().map(|block| self.block(block)).collect()
    }

    fn block(&mut self, block: &Block) -> String {
        match block {
            Block::Note(prose) => {
                format!("\\fthcnote{{{}}}\n", self.prose(&with_rule_names(prose)))
            }
            Block::Heading { title, form } => {
                format!("\\fthcheading{{{}}}{{{}}}\n", self.prose(title), self.math(form))
            }
            Block::Rows(rows) => self.rows(rows),
            Block::Rules(rules) => gallery(rules.iter().map(|rule| self.rule(rule))),
            Block::Trees(trees) => gallery(trees.iter().map(|tree| self.tree(tree))),
            Block::Drawing(drawing) => self.drawing(drawing),
        }
    }

    fn rows(&mut self, rows: &[Row]) -> String {
        let widest = rows.iter().map(|row| &*row.label).max_by_key(|label| measure(label));
        let mut tex = format!("\\begin{{fthcrows}}{{{}}}\n", self.math(widest.unwrap_or("")));
        for Row { label, body, remark, is_apart } in rows {
            tex += if *is_apart { "\\fthcgap\n" } else { "" };
            for (number, line) in self.lines(body).into_iter().enumerate() {
                tex += &if number == 0 && !(label.is_empty() && remark.is_empty()) {
                    let (label, remark) = (self.math(label), self.math(remark));
                    format!("\\fthcrow{{{label}}}{{{}}}{{{remark}}}\n", line.tex)
                } else {
                    format!("\\fthcline{{{}}}{{{}}}\n", ems(line.indentation), line.tex)
                };
            }
        }
        tex + "\\end{fthcrows}\n"
    }

    fn rule(&mut self, Schema { name, premises, conditions, conclusion }: &Schema) -> String {
        let above: Vec<String> =
            premises.iter().chain(conditions).map(|it| self.boxed(it)).collect();
        let (name, conclusion) = (self.math(&Face::Rule.word(name)), self.boxed(conclusion));
        // To mathpartir a space is no premises, and nothing is no bar.
        let above = if above.is_empty() { " ".into() } else { above.join(" \\\\\n   ") };
        format!("\\fthcrule{{{name}}}\n  {{{above}}}\n  {{{conclusion}}}\n")
    }

    fn tree(&mut self, Tree { name, root }: &Tree) -> String {
        let name = name.as_ref().map_or(String::new(), |name| self.math(name));
        format!("\\fthctree{{{name}}}{{%\n{}}}\n", self.inference(root, 1))
    }

    fn inference(&mut self, inference: &Inference, level: usize) -> String {
        let indentation = "  ".repeat(level);
        let (name, premises, conclusion) = match inference {
            Inference::Stated(formula) | Inference::Named(formula) => {
                return format!("{indentation}\\fthcleaf{{{}}}%\n", self.boxed(formula));
            }
            Inference::Rule { name, premises, conclusion } => (name, premises, conclusion),
        };
        let mut row = |row: &Vec<Inference>| {
            let premises: Vec<String> =
                row.iter().map(|it| self.inference(it, level + 1)).collect();
            premises.join(&format!("{indentation}  \\fthcbeside\n"))
        };
        let above = match &premises.iter().map(&mut row).collect::<Vec<_>>()[..] {
            [] => String::new(),
            [only] => only.clone(),
            rows => {
                let rows = rows.join(&format!("{indentation}  \\fthcabove\n"));
                format!("{indentation}  \\fthcstack{{%\n{rows}{indentation}  }}%\n")
            }
        };
        let above = if above.is_empty() { above } else { format!("%\n{above}{indentation}") };
        let (name, conclusion) = (self.math(&Face::Rule.word(name)), self.boxed(conclusion));
        format!("{indentation}\\fthcinfer{{{name}}}{{{above}}}{{{conclusion}}}%\n")
    }

    /// A formula as a box, whose baseline is that of its last line.
    pub(super) fn boxed(&mut self, formula: &str) -> String {
        match &self.lines(formula)[..] {
            [only] => format!("\\fthcbox{{{}}}", only.tex),
            lines => {
                let lines = lines
                    .iter()
                    .map(|it| format!("\\fthcboxline{{{}}}{{{}}}%\n", ems(it.indentation), it.tex));
                format!("\\vbox{{%\n{}}}", lines.collect::<String>())
            }
        }
    }
}

/// Prose in which each word like `CoerPi` is a formula, so that it looks as it does beside a rule.
fn with_rule_names(prose: &str) -> String {
    let mut is_formula = false;
    let pieces = prose.split_inclusive(|it: char| !it.is_ascii_alphabetic()).map(|piece| {
        let (word, rest) =
            piece.split_at(piece.bytes().take_while(u8::is_ascii_alphabetic).count());
        let is_name = matches!(word.as_bytes(), [b'A'..=b'Z', b'a'..=b'z', rest @ ..]
            if rest.iter().any(u8::is_ascii_uppercase));
        let is_marked = is_name && !is_formula;
        is_formula ^= rest == "$";
        if is_marked { format!("${}${rest}", Face::Rule.word(word)) } else { piece.to_string() }
    });
    pieces.collect()
}

fn gallery(items: impl Iterator<Item = String>) -> String {
    format!("\\begin{{fthcgallery}}\n{}\\end{{fthcgallery}}\n", items.collect::<String>())
}
