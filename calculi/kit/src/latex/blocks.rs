//! The blocks of a figure as environments of `fthc.sty`.

use super::{Typesetter, ems};
use crate::figure::{Block, Inference, Row, Rule, Tree};
use crate::notation::{Face, Formula, Medium};

impl Typesetter {
    /// A fragment, to be read by `\input` where a paragraph could stand.
    pub fn figure(&mut self, blocks: &[Block]) -> String {
        let tex: String = blocks.iter().map(|block| self.block(block)).collect();
        match self.edition.adapts_to_its_place() {
            true => format!("\\begin{{fthcfragment}}\n{tex}\\end{{fthcfragment}}\n"),
            false => tex,
        }
    }

    fn block(&mut self, block: &Block) -> String {
        match block {
            Block::Note(prose) => format!("\\fthcnote{{{}}}\n", self.prose(prose)),
            Block::Heading { title, form } => {
                format!("\\fthcheading{{{}}}{{{}}}\n", self.words(title), self.math(form))
            }
            Block::Rows(rows) => self.rows(rows),
            Block::Rules(rules) => gallery(rules.iter().map(|rule| self.rule(rule))),
            Block::Trees(trees) => gallery(trees.iter().map(|tree| self.tree(tree))),
            Block::Drawing(drawing) => self.drawing(drawing),
            Block::Columns(columns) => {
                let column = |rows: &Vec<Row>| format!("\\fthccolumn{{%\n{}}}%\n", self.rows(rows));
                let columns: String = columns.iter().map(column).collect();
                format!("\\begin{{fthccolumns}}\n{columns}\\end{{fthccolumns}}\n")
            }
        }
    }

    fn rows(&mut self, rows: &[Row]) -> String {
        let widest = rows.iter().map(|row| &row.label).max_by_key(|it| Medium::Latex.measure(it));
        let widest = widest.map_or(String::new(), |label| self.math(label));
        let mut tex = format!("\\begin{{fthcrows}}{{{widest}}}\n");
        for Row { label, body, remark, is_apart, spans_margin, slide } in rows {
            tex += if *is_apart { "\\fthcgap\n" } else { "" };
            tex.extend(slide.map(|slide| format!("\\fthcslide{{{slide}}}\n")));
            for (number, line) in self.lines(body).into_iter().enumerate() {
                tex += &if number == 0 && !(label.is_empty() && remark.is_empty()) {
                    let (label, remark) = (self.math(label), self.math(remark));
                    format!("\\fthcrow{{{label}}}{{{}}}{{{remark}}}\n", line.tex)
                } else if *spans_margin {
                    format!("\\fthcwide{{{}}}{{{}}}\n", ems(line.indentation), line.tex)
                } else {
                    format!("\\fthcline{{{}}}{{{}}}\n", ems(line.indentation), line.tex)
                };
            }
        }
        tex + "\\end{fthcrows}\n"
    }

    fn rule(&mut self, rule: &Rule) -> String {
        let Rule { name, premises, conclusion, is_highlighted, anchor } = rule;
        let above: Vec<String> = premises.iter().map(|it| self.boxed(it)).collect();
        let (name, conclusion) = (self.math(&Face::Rule.word(name)), self.boxed(conclusion));
        // To mathpartir a space is no premises, and nothing is no bar.
        let above = if above.is_empty() { " ".into() } else { above.join(" \\\\\n   ") };
        let anchor = anchor.map_or(String::new(), |it| format!("\\fthcanchor{{{it}}}"));
        let command = if *is_highlighted { "fthcnewrule" } else { "fthcrule" };
        format!("\\{command}{{{anchor}{name}}}\n  {{{above}}}\n  {{{conclusion}}}\n")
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
            Inference::Elided(formula) => {
                return format!("{indentation}\\fthcelided{{{}}}%\n", self.boxed(formula));
            }
            Inference::Rule { name, premises, conclusion } => (name, premises, conclusion),
        };
        let is_compact = self.edition.has_compact_derivations();
        let mut row = |row: &Vec<Inference>| {
            let premises: Vec<String> =
                row.iter().map(|it| self.inference(it, level + 1)).collect();
            premises.join(&format!("{indentation}  \\fthcbeside\n"))
        };
        let above = match &premises.iter().map(&mut row).collect::<Vec<_>>()[..] {
            [] => String::new(),
            [only] => only.clone(),
            [first, rest @ ..] if is_compact => {
                let rest = rest.join(&format!("{indentation}  \\fthcabove\n"));
                format!(
                    "{indentation}  \\fthcover{{%\n{first}{indentation}  }}{{%\n{rest}{indentation}  }}%\n"
                )
            }
            rows => {
                let rows = rows.join(&format!("{indentation}  \\fthcabove\n"));
                format!("{indentation}  \\fthcstack{{%\n{rows}{indentation}  }}%\n")
            }
        };
        let above = if above.is_empty() { above } else { format!("%\n{above}{indentation}") };
        let (name, conclusion) = (self.math(&Face::Rule.word(name)), self.boxed(conclusion));
        if is_compact && above.is_empty() {
            return format!("{indentation}\\fthcaxiom{{{name}}}{{{conclusion}}}%\n");
        }
        format!("{indentation}\\fthcinfer{{{name}}}{{{above}}}{{{conclusion}}}%\n")
    }

    /// A formula as a box, whose baseline is that of its last line.
    pub(super) fn boxed(&mut self, formula: &Formula) -> String {
        match &self.lines(formula)[..] {
            [only] if !only.is_tall => format!("\\fthcbox{{{}}}", only.tex),
            lines => {
                let lines = lines
                    .iter()
                    .map(|it| format!("\\fthcboxline{{{}}}{{{}}}%\n", ems(it.indentation), it.tex));
                format!("\\vbox{{%\n{}}}", lines.collect::<String>())
            }
        }
    }
}

fn gallery(items: impl Iterator<Item = String>) -> String {
    format!("\\begin{{fthcgallery}}\n{}\\end{{fthcgallery}}\n", items.collect::<String>())
}
