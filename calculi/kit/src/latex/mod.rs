//! LaTeX output.
//!
//! The printers lay a program out in the [`Measured`] notation, which gives a formula whose lines
//! fit the page. A [`Typesetter`] then spells each token as a macro of `fthc.sty`. It writes only
//! what its tables hold, so no input can become a TeX command.
//!
//! Widths are those of Computer Modern, in TeX's math units: 18 to the em.

mod blocks;
mod math;
mod names;
mod symbols;
mod tikz;
mod tokens;

use crate::figure::{Page, Quotation};
use crate::notation::formula::{END_OF_MARK, Face, MARKS};
use crate::notation::{Mark, Namespace, Notation, Role, Sign, Spelled};
use rustc_hash::FxHashSet;
use tokens::Token;

/// The package that every fragment needs.
pub const STYLE: &str = include_str!("fthc.sty");

pub(crate) const EM: usize = 18;
const SPACE: usize = 5;

/// A character counts as one ex, so that 80 fill a line of the class `article`. A little is kept
/// back for the errors of measuring.
pub(crate) fn width_of_line(characters: usize) -> usize {
    characters.saturating_mul(76) / 10
}

/// The width of a formula's longest line.
pub(crate) fn measure(formula: &str) -> usize {
    let line = |line: &str| {
        let body = line.trim_start_matches(' ');
        line.len() - body.len() + tokens::of(body).map(Token::width).sum::<usize>()
    };
    formula.lines().map(line).max().unwrap_or(0)
}

/// A width as a number of ems.
fn ems(width: usize) -> String {
    let hundredths = width * 100 / EM;
    let text = format!("{}.{:02}", hundredths / 100, hundredths % 100);
    text.trim_end_matches('0').trim_end_matches('.').to_string()
}

/// The notation of formulas, with each token as wide as it is when typeset.
pub struct Measured;

impl Notation for Measured {
    fn symbol(&self, symbol: Sign) -> Spelled<'static> {
        Spelled { text: symbol.unicode.into(), width: measure(symbol.unicode) }
    }

    fn word<'a>(&self, word: &'a str, role: Role) -> Spelled<'a> {
        let is_capitalized =
            matches!(word.as_bytes(), [b'A'..=b'Z', b'A'..=b'Z' | b'a'..=b'z', ..]);
        let face = match role {
            Role::Name(Namespace::Terms) => Face::Variable,
            Role::Name(Namespace::Types) if is_capitalized => Face::TypeName,
            Role::Name(Namespace::Types) => Face::TypeVariable,
            Role::Name(Namespace::Proofs) => Face::Hypothesis,
            Role::BaseType => Face::TypeName,
            Role::ProofWord => Face::Keyword,
            Role::Number => Face::Number,
        };
        Spelled { text: face.word(word).into(), width: Token::Word(face, word).width() }
    }

    fn is_word(&self, _: Sign) -> bool {
        false
    }

    fn mark(&self, mark: Mark) -> [Spelled<'static>; 2] {
        let opener = MARKS.iter().find(|(known, _)| *known == mark).map_or("", |(_, text)| text);
        [opener, END_OF_MARK].map(|text| Spelled { text: text.into(), width: 0 })
    }

    fn indentation(&self) -> usize {
        EM
    }

    fn space(&self) -> usize {
        SPACE
    }
}

/// Writes one document, in which no two names look alike.
#[derive(Default)]
pub struct Typesetter {
    names: names::Names,
}

impl Typesetter {
    /// What the author should know of the names written so far.
    pub fn warnings(&self) -> &[String] {
        &self.names.warnings
    }

    /// The definitions behind `\fthcterm` and `\fthctype`.
    pub fn macros(&mut self, stage: &str, quotations: &[Quotation]) -> String {
        let mut tex = String::new();
        let terms: FxHashSet<&str> =
            quotations.iter().filter(|it| it.names_term).map(|it| &*it.name).collect();
        let is_reachable = |it: &&Quotation| it.names_term || !terms.contains(&*it.name);
        for Quotation { name, term, ty, .. } in quotations.iter().filter(is_reachable) {
            // The package never expands a key, and a name has no character that ends an argument.
            let key: String = name.chars().filter(|&it| crate::names::continues_name(it)).collect();
            for (sort, formula) in [("term", term), ("type", ty)] {
                if let Some(formula) = formula {
                    let math = self.math(formula);
                    tex += &format!("\\fthcdefine{{{sort}}}{{{stage}}}{{{key}}}{{{math}}}%\n");
                }
            }
        }
        tex
    }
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
