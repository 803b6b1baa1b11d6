//! Grammars, rules and equations on a page.

use super::presentation::*;
use super::{Block, Page, Row};
use crate::notation::{Face, Formula, Token, find_unkeyed};

impl Presentation {
    /// A formula of one of its tables.
    fn read(&self, source: &str, page: Page) -> Formula {
        let formula = Formula::read(source, &self.signs);
        page.view.renamed(self.refine.map_or(formula.clone(), |refine| refine(&formula)))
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
            let remark = Face::Prose.word(sort);
            let pieces =
                forms.iter().map(|form| match base.is_some_and(|it| !it.has(sort, form)) {
                    true => bar.clone() + read(form).highlighted(),
                    false => bar.clone() + read(form),
                });
            for (number, line) in
                page.beside([remark.clone() + "  "]).fill(pieces).iter().enumerate()
            {
                let body: Formula = line.tokens().skip(bar.tokens().count()).collect();
                rows.push(match number {
                    0 => Row {
                        remark: remark.clone(),
                        is_apart: !rows.is_empty(),
                        ..Row::new(&label, body)
                    },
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
                let body = mark(case, &left, right);
                rows.push(Row { spans_margin: true, ..Row::new("", page.wrap(left)) });
                Row::new(case.sign, body)
            };
            if condition.is_empty() || fits || (is_below && has_room) {
                rows.push(Row { remark: condition, ..row });
            } else {
                rows.extend([row, Row { remark: condition, ..Row::default() }]);
            }
        }
        Block::Rows(rows)
    }

    /// A conclusion that is too wide breaks before its relation.
    fn fitted(&self, schema: &Schema, page: Page) -> Rule {
        let read = |source: &str| self.read(source, page);
        let lines = schema.conclusion.lines().map(|line| {
            let relation = [" ↪ ", " ⇝ ", " ⇒ "].into_iter().find_map(|it| find_unkeyed(line, it));
            match relation.filter(|_| page.measure(&read(line)) > page.share(105).width) {
                Some(at) => {
                    let newline = Token::Newline(2 * page.medium.indentation());
                    read(&line[..at]) + newline + read(&line[at + 1..])
                }
                None => read(line),
            }
        });
        Rule {
            name: schema.name.clone(),
            premises: schema.premises.iter().chain(&schema.conditions).map(|it| read(it)).collect(),
            conclusion: Formula::join(lines, "\n"),
            is_highlighted: false,
            anchor: None,
        }
    }
}
