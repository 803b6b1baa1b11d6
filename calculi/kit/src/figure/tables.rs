//! Grammars, rules and equations on a page.

use super::presentation::*;
use super::{Block, Page, Row};
use crate::notation::{Face, Formula, Token, find_unkeyed};
use std::mem::take;

impl Presentation {
    /// A formula of one of its tables.
    fn read(&self, source: &str, page: Page) -> Formula {
        let formula = Formula::read(source, &self.signs);
        page.view.renamed(self.refine.map_or(formula.clone(), |refine| refine(&formula)))
    }

    fn wrapped(&self, line: Formula, page: Page) -> Formula {
        if self.wraps { page.wrap(line) } else { line }
    }

    fn notes(&self, notes: &[&str], page: Page) -> Option<Block> {
        let mut block = Block::notes(notes, &self.signs)?;
        if let Block::Note(prose) = &mut block {
            prose.formulas().for_each(|formula| {
                let refined = self.refine.map_or(formula.clone(), |refine| refine(formula));
                *formula = page.view.renamed(refined);
            });
        }
        Some(block)
    }

    /// The forms that `base` lacks are highlighted.
    pub fn grammar_figure(&self, page: Page, base: Option<&Presentation>) -> Vec<Block> {
        let read = |source| self.read(source, page);
        let labels: Vec<_> = self.grammar.iter().map(|it| read(it.variables) + " ::=").collect();
        let (page, bar, mut rows) = (page.beside(&labels), Formula::from(" |  "), Vec::new());
        for (Production { sort, forms, .. }, label) in self.grammar.iter().zip(labels) {
            let mut remark = Face::Prose.word(sort);
            let mut room = page.beside([remark.clone() + "  "]);
            let mut is_apart = !rows.is_empty();
            // A name that leaves too little room for the forms stands above them.
            let first = forms.first().map_or(0, |it| page.measure(&(read(it) + "  " + &remark)));
            if self.wraps && (first > page.width || room.width < page.width / 2) {
                let (remark, is_apart) = (take(&mut remark), take(&mut is_apart));
                rows.push(Row { remark, is_apart, ..Row::default() });
                room = page.share(95);
            }
            let pieces = forms.iter().map(|form| {
                let line = self.wrapped(read(form), page.share(95));
                let is_new = base.is_some_and(|it| !it.has(sort, form));
                bar.clone() + if is_new { line.highlighted() } else { line }
            });
            for (number, line) in room.fill(pieces).iter().enumerate() {
                let body: Formula = line.tokens().skip(bar.tokens().count()).collect();
                rows.push(match number {
                    0 => Row { remark: remark.clone(), is_apart, ..Row::new(&label, body) },
                    _ => Row::new("| ", body),
                });
            }
        }
        vec![Block::Rows(rows)]
    }

    fn has(&self, sort: &str, form: &str) -> bool {
        form == "…" || self.grammar.iter().any(|it| it.sort == sort && it.forms.contains(&form))
    }

    /// The rules and the equations that `base` lacks are highlighted.
    pub fn rules_figure(&self, page: Page, base: Option<&Presentation>) -> Vec<Block> {
        let mut blocks = Vec::new();
        let heading = |title: &str, form| Block::Heading { title: title.into(), form };
        for Judgment { title, form, rules, notes } in &self.judgments {
            blocks.push(heading(title, self.read(form, page)));
            let fitted = rules.iter().map(|rule| Rule {
                is_highlighted: base.is_some_and(|base| base.rules().all(|old| old != rule)),
                ..self.fitted(rule, page)
            });
            blocks.extend((!rules.is_empty()).then(|| Block::Rules(fitted.collect())));
            blocks.extend(self.notes(notes, page));
        }
        for Definition { title, form, cases } in &self.definitions {
            let is_new = |case: &Equation| {
                base.is_some_and(|base| base.definitions.iter().all(|it| !it.cases.contains(case)))
            };
            blocks.push(heading(title, self.read(form, page)));
            blocks.push(self.rows(cases, page, |case, _, right| match is_new(case) {
                true => right.highlighted(),
                false => right,
            }));
        }
        blocks
    }

    /// The equations of a pass from this calculus. What a case brings in may be highlighted.
    pub fn equations_figure(&self, pass: &Equations, page: Page, highlights: bool) -> Vec<Block> {
        let mark = |_: &Equation, left: &Formula, right: Formula| match highlights {
            true => right.against(left),
            false => right,
        };
        [self.rows(&pass.cases, page, mark)]
            .into_iter()
            .chain(self.notes(&pass.notes, page))
            .collect()
    }

    /// `mark` is given each case and its two sides, and gives the right one.
    fn rows(
        &self,
        cases: &[Equation],
        page: Page,
        mark: impl Fn(&Equation, &Formula, Formula) -> Formula,
    ) -> Block {
        let read = |source| self.read(source, page);
        let label = |case: &Equation| read(case.left) + " " + case.sign;
        // In the first edition, the widest left side sets the margin however wide it is.
        let is_short = |label: &Formula| {
            !page.view.edition.adapts_to_its_place() || page.measure(label) <= page.share(45).width
        };
        let (beside, mut rows) =
            (page.beside(cases.iter().map(label).filter(is_short)), Vec::new());
        for case in cases {
            let (right, condition) = (read(case.right), read(case.condition));
            let fits = beside.measure(&(right.clone() + "    " + &condition)) <= beside.width;
            let is_below =
                page.view.edition.adapts_to_its_place() && beside.measure(&right) > beside.width;
            let has_room = is_short(&label(case)) && beside.measure(&condition) < beside.width;
            let (left, step) = (read(case.left), 2 * page.medium.indentation());
            let row = if is_below {
                let room = Page { width: page.width.saturating_sub(step), ..page };
                let indented = |token| match token {
                    Token::Newline(indentation) => Token::Newline(step + indentation / 2),
                    _ => token,
                };
                let right = Formula::from("\n") + mark(case, &left, room.wrap(right));
                let body: Formula = right.tokens().map(indented).collect();
                let row = match is_short(&label(case)) {
                    true => Row::new(label(case), body),
                    false => Row::new("", label(case) + body),
                };
                Row { spans_margin: true, ..row }
            } else if is_short(&label(case)) {
                Row::new(label(case), mark(case, &left, beside.wrap(right)))
            } else {
                let body = mark(case, &left, self.wrapped(right, beside));
                rows.push(Row { spans_margin: true, ..Row::new("", page.wrap(left)) });
                Row::new(case.sign, body)
            };
            if condition.is_empty() || fits || (is_below && has_room) {
                rows.push(Row { remark: condition, ..row });
            } else if self.wraps && beside.measure(&condition) > beside.width {
                rows.extend([row, Row::new("", beside.wrap(condition))]);
            } else {
                rows.extend([row, Row { remark: condition, ..Row::default() }]);
            }
        }
        Block::Rows(rows)
    }

    /// A conclusion that is too wide breaks before its relation.
    fn fitted(&self, schema: &Schema, page: Page) -> Rule {
        let read = |source: &str| self.read(source, page);
        let wrapped = |line| self.wrapped(line, page.share(95));
        let lines = schema.conclusion.lines().map(|line| {
            let relation = [" ↪ ", " ⇝ ", " ⇒ "].into_iter().find_map(|it| find_unkeyed(line, it));
            let room = page.share(if self.wraps { 95 } else { 105 });
            match relation.filter(|_| page.measure(&read(line)) > room.width) {
                Some(at) => {
                    let newline = Token::Newline(2 * page.medium.indentation());
                    let rest = self.wrapped(read(&line[at + 1..]), page.share(85));
                    wrapped(read(&line[..at])) + newline + rest
                }
                None => wrapped(read(line)),
            }
        });
        let premises = schema.premises.iter().chain(&schema.conditions);
        Rule {
            name: schema.name.clone(),
            premises: premises.map(|it| wrapped(read(it))).collect(),
            conclusion: Formula::join(lines, "\n"),
            is_highlighted: false,
            anchor: None,
        }
    }
}
