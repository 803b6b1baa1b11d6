//! The blocks of a figure as environments of `fthc.sty`.

use super::{Typesetter, ems, measure};
use crate::figure::{Block, Row};

impl Typesetter {
    /// A fragment, to be read by `\input` where a paragraph could stand.
    pub fn figure(&mut self, blocks: &[Block]) -> String {
        blocks.iter().map(|block| self.block(block)).collect()
    }

    fn block(&mut self, block: &Block) -> String {
        match block {
            Block::Note(prose) => format!("\\fthcnote{{{}}}\n", self.prose(prose)),
            Block::Rows(rows) => self.rows(rows),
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
}
