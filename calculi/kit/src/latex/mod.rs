//! LaTeX output.
//!
//! A [`Typesetter`] spells each token of a figure as a macro of `fthc.sty`. It writes only what its
//! tables hold and the LaTeX that a sign carries, so no input can become a TeX command.

mod blocks;
mod forms;
mod line;
mod math;
mod names;
mod tikz;

pub use math::braces;

use crate::figure::{Page, Quotation};
use crate::notation::{EM, Edition};
use rustc_hash::FxHashSet;

/// `fthc.sty`, the package that every fragment needs.
pub const STYLE: &str = concat!(
    include_str!("package/notation.tex"),
    include_str!("package/copying.tex"),
    include_str!("package/quoting.tex"),
    include_str!("package/blocks.tex"),
);

/// A width as a number of ems.
pub fn ems(width: usize) -> String {
    let hundredths = width * 100 / EM;
    let text = format!("{}.{:02}", hundredths / 100, hundredths % 100);
    text.trim_end_matches('0').trim_end_matches('.').to_string()
}

/// Writes one document, in which no two names look alike.
#[derive(Default)]
pub struct Typesetter {
    names: names::Names,
    edition: Edition,
}

impl Typesetter {
    pub fn new(edition: Edition) -> Typesetter {
        Typesetter { edition, ..Typesetter::default() }
    }

    /// What the author should know of the names written so far.
    pub fn warnings(&self) -> &[String] {
        &self.names.warnings
    }

    /// The definitions behind `\fthcterm` and `\fthctype`. `prefix` goes before each name.
    pub fn macros(&mut self, stage: &str, prefix: &str, quotations: &[Quotation]) -> String {
        let mut tex = String::new();
        let terms: FxHashSet<&str> =
            quotations.iter().filter(|it| it.names_term).map(|it| &*it.name).collect();
        let is_reachable = |it: &&Quotation| it.names_term || !terms.contains(&*it.name);
        for Quotation { name, term, ty, .. } in quotations.iter().filter(is_reachable) {
            // The package never expands a key, and a name has no character that ends an argument.
            let letters = prefix.chars().chain(name.chars());
            let key: String = letters.filter(|&it| belongs_in_a_key(it)).collect();
            for (sort, formula) in [("term", term), ("type", ty)] {
                if let Some(formula) = formula {
                    let math = self.quotation(formula);
                    tex += &format!("\\fthcdefine{{{sort}}}{{{stage}}}{{{key}}}{{{math}}}%\n");
                }
            }
        }
        tex
    }
}

pub fn belongs_in_a_key(character: char) -> bool {
    crate::names::continues_name(character) || matches!(character, '.' | '-' | '/')
}

/// A fragment as a document that needs no `fthc.sty`.
pub fn standalone(fragment: &str, page: Page) -> String {
    let is_shared = |line: &&str| !line.ends_with("% package only");
    let style: Vec<&str> = STYLE.lines().filter(is_shared).collect();
    let width = ems((page.width + page.width / 48).clamp(8 * EM, crate::limits::FIGURE_EMS * EM));
    format!(
        "\\documentclass{{article}}\n\\makeatletter\n{}\n\\fthc@standalone{{{width}em}}\n\
         \\makeatother\n\\begin{{document}}\n{fragment}\\end{{document}}\n",
        style.join("\n")
    )
}

/// As [`standalone`], on one page that is no larger than the figure.
pub fn picture(fragment: &str, page: Page) -> String {
    standalone(&format!("\\begin{{fthcpicture}}\n{fragment}\\end{{fthcpicture}}\n"), page)
}
