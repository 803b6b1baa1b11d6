//! One line of a formula, as LaTeX that is being written.

use super::ems;
use super::forms::Form;
use crate::notation::Mark;

/// TeX reads a line of source into a buffer of fixed size.
const BYTES_IN_A_SOURCE_LINE: usize = 2000;

/// After this many tokens with no space, a line may break anyway.
const TOKENS_IN_A_RUN: usize = 16;

#[derive(Default)]
pub(super) struct Line {
    pub indentation: usize,
    pub tex: String,
    /// Whether it goes on below, inside a form.
    pub is_tall: bool,
    /// The marks whose macros are open.
    look: Look,
    /// For each form that is open, whether it has a mark.
    forms: Vec<bool>,
    /// Where the last line of `tex` starts.
    source_line: usize,
    run: usize,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Look {
    is_blocked: bool,
    /// The macro that shades it.
    shade: Option<&'static str>,
}

impl Look {
    pub fn within(self, mark: Mark) -> Look {
        match mark {
            Mark::Redex => Look { shade: Some(r"\fthcRedex"), is_blocked: false },
            Mark::Highlight => Look { shade: Some(r"\fthcHighlight"), ..self },
            Mark::Blocked => Look { is_blocked: true, ..self },
            Mark::Released => Look { is_blocked: false, ..self },
        }
    }

    /// The outer first.
    fn macros(self) -> [Option<&'static str>; 2] {
        [self.is_blocked.then_some(r"\fthcBlocked"), self.shade]
    }
}

impl Line {
    pub fn push(&mut self, tex: &str, look: Look) {
        self.run = if tex.ends_with('~') { 0 } else { self.run + 1 };
        if self.run > TOKENS_IN_A_RUN {
            self.change(Look::default());
            self.tex += r"\allowbreak";
            self.run = 0;
        }
        self.change(look);
        if self.tex.len() - self.source_line > BYTES_IN_A_SOURCE_LINE {
            self.tex += "%\n";
            self.source_line = self.tex.len();
        }
        self.tex += tex;
    }

    /// Marks are closed and opened again rather than nested, so that a line can break inside them.
    pub fn change(&mut self, look: Look) {
        if look != self.look {
            self.tex += &"}".repeat(self.look.macros().iter().flatten().count());
            self.tex.extend(look.macros().into_iter().flatten().flat_map(|it| [it, "{"]));
            self.look = look;
        }
    }

    /// Ends it and gives the next, unless that is to be a part of this one.
    /// A form writes a space before its keyword even at the start of a line, which `is_spaced` undoes.
    pub fn next(&mut self, indentation: usize, is_spaced: bool) -> Option<Line> {
        self.change(Look::default());
        if self.forms.is_empty() {
            return Some(std::mem::replace(self, Line { indentation, ..Line::default() }));
        }
        self.tex += &format!("%\n\\fthcnewline{{{}}}", ems(indentation));
        self.tex += if is_spaced { r"\fthcunspace" } else { "" };
        (self.is_tall, self.source_line, self.run) = (true, self.tex.len(), 0);
        None
    }

    /// The look is that of the form's own signs. Each argument has marks of its own.
    pub fn start(&mut self, form: &Form, look: Look) {
        let is_marked = look != Look::default();
        let [outer, inner] = look.macros().map(|it| it.unwrap_or(r"\fthcplain"));
        let command = form.command;
        let tex = match is_marked {
            true => format!(r"\fthcmarked{outer}{inner}{{{command}{{\fthchole{{"),
            false => format!("{command}{{"),
        };
        self.run = 0;
        self.push(&tex, Look::default());
        self.forms.push(is_marked);
    }

    pub fn separate(&mut self) {
        self.change(Look::default());
        self.tex += if self.forms.last() == Some(&true) { r"}}{\fthchole{" } else { "}{" };
        self.run = 0;
    }

    pub fn end(&mut self) {
        self.change(Look::default());
        self.tex += if self.forms.pop() == Some(true) { "}}}" } else { "}" };
    }
}
