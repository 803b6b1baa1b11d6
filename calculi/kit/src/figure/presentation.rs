//! The definition of a calculus or of a pass, as a paper would give it.
//!
//! Its formulas and its prose are written as [`Formula::read`] and `Prose::read` take them.

use super::{Block, Page, Row};
use crate::notation::{Face, Formula, Sign, Token};

/// The syntax and the rules of a calculus.
#[derive(Clone, Debug, Default)]
pub struct Presentation {
    pub grammar: Vec<Production>,
    pub judgments: Vec<Judgment>,
    /// Those that its formulas use, beyond the ones that `fthc.sty` has.
    pub signs: Vec<Sign>,
}

/// `a, b ::= x | λx. a | …`.
#[derive(Clone, Debug)]
pub struct Production {
    /// What the forms are, in the plural: `terms`.
    pub sort: &'static str,
    pub variables: &'static str,
    pub forms: Vec<&'static str>,
}

/// A relation and the rules that define it.
#[derive(Clone, Debug)]
pub struct Judgment {
    /// Prose: `Terms`.
    pub title: &'static str,
    /// `Γ ⊢ a : τ`.
    pub form: &'static str,
    pub rules: Vec<Schema>,
    /// Prose, shown below the rules.
    pub notes: Vec<&'static str>,
}

/// An inference rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Schema {
    pub name: String,
    /// The premises that have derivations of their own.
    pub premises: Vec<&'static str>,
    /// The side conditions, which derivations leave out.
    pub conditions: Vec<&'static str>,
    /// A rule that comes in a left and a right form has a line for each.
    pub conclusion: String,
}

/// A [`Schema`] on a page, with its side conditions among its premises.
#[derive(Clone, Debug)]
pub struct Rule {
    pub name: String,
    pub premises: Vec<Formula>,
    pub conclusion: Formula,
}

/// The cases of a translation that are not structural.
#[derive(Clone, Debug, Default)]
pub struct Equations {
    pub cases: Vec<Equation>,
    /// Prose, shown below the cases.
    pub notes: Vec<&'static str>,
}

/// `⟦⋄⟧ = λ♭k. k ♦`.
#[derive(Clone, Copy, Debug)]
pub struct Equation {
    pub left: &'static str,
    /// `=`, or `⇝` for a step that is repeated until none applies.
    sign: &'static str,
    pub right: &'static str,
    /// A formula that says when it applies, or nothing.
    pub condition: &'static str,
}

impl Schema {
    pub fn new(name: impl ToString, premises: &[&'static str], conclusion: &'static str) -> Schema {
        let (name, conclusion) = (name.to_string(), conclusion.to_string());
        Schema { name, premises: premises.into(), conditions: vec![], conclusion }
    }

    pub fn provided(mut self, condition: &'static str) -> Schema {
        self.conditions.push(condition);
        self
    }

    /// A conclusion that is too wide breaks before its relation.
    fn fitted(&self, page: Page, signs: &[Sign]) -> Rule {
        let read = |source| Formula::read(source, signs);
        let lines = self.conclusion.lines().map(|line| {
            let relation = line.find(" ↪ ").or(line.find(" ⇒ "));
            match relation.filter(|_| page.measure(&read(line)) > page.share(105).width) {
                Some(at) => {
                    let newline = Token::Newline(2 * page.medium.indentation());
                    read(&line[..at]) + newline + read(&line[at + 1..])
                }
                None => read(line),
            }
        });
        let premises = self.premises.iter().chain(&self.conditions).map(|&it| read(it)).collect();
        Rule { name: self.name.clone(), premises, conclusion: Formula::join(lines, "\n") }
    }
}

impl Equation {
    pub fn new(left: &'static str, right: &'static str) -> Equation {
        Equation { left, sign: "=", right, condition: "" }
    }

    pub fn rewriting(left: &'static str, right: &'static str) -> Equation {
        Equation { sign: "⇝", ..Equation::new(left, right) }
    }

    pub fn provided(self, condition: &'static str) -> Equation {
        Equation { condition, ..self }
    }
}

impl Presentation {
    /// Only what `base` lacks, or has in another form.
    pub fn beyond(mut self, base: &Presentation) -> Presentation {
        for production in &mut self.grammar {
            let Some(old) = base.grammar.iter().find(|it| it.sort == production.sort) else {
                continue;
            };
            let count = production.forms.len();
            production.forms.retain(|form| !old.forms.contains(form));
            if (1..count).contains(&production.forms.len()) {
                production.forms.insert(0, "…");
            }
        }
        for judgment in &mut self.judgments {
            let Some(old) = base.judgments.iter().find(|it| it.title == judgment.title) else {
                continue;
            };
            judgment.rules.retain(|rule| !old.rules.contains(rule));
            judgment.notes.retain(|note| !old.notes.contains(note));
        }
        self.grammar.retain(|production| !production.forms.is_empty());
        self.judgments.retain(|judgment| !judgment.rules.is_empty() || !judgment.notes.is_empty());
        self
    }

    pub fn grammar_figure(&self, page: Page) -> Vec<Block> {
        let read = |source| Formula::read(source, &self.signs);
        let labels: Vec<_> = self.grammar.iter().map(|it| read(it.variables) + " ::=").collect();
        let (page, bar, mut rows) = (page.beside(&labels), Formula::from(" |  "), Vec::new());
        for (Production { sort, forms, .. }, label) in self.grammar.iter().zip(labels) {
            let remark = Face::Prose.word(sort);
            let pieces = forms.iter().map(|form| bar.clone() + read(form));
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

    pub fn rules_figure(&self, page: Page) -> Vec<Block> {
        let (mut blocks, signs) = (Vec::new(), &self.signs);
        for Judgment { title, form, rules, notes } in &self.judgments {
            let (title, form) = (title.to_string(), Formula::read(form, signs));
            blocks.push(Block::Heading { title, form });
            let fitted = rules.iter().map(|rule| rule.fitted(page, signs)).collect();
            blocks.extend((!rules.is_empty()).then_some(Block::Rules(fitted)));
            blocks.extend(Block::notes(notes, signs));
        }
        blocks
    }
}

impl Equations {
    pub fn figure(&self, page: Page) -> Vec<Block> {
        let label = |case: &Equation| Formula::from(case.left) + " " + case.sign;
        let (page, mut rows) = (page.beside(self.cases.iter().map(label)), Vec::new());
        for case @ &Equation { right, condition, .. } in &self.cases {
            let row = Row::new(label(case), page.wrap(right.into()));
            if condition.is_empty()
                || page.measure(&(Formula::from(right) + "    " + condition)) <= page.width
            {
                rows.push(Row { remark: condition.into(), ..row });
            } else {
                rows.extend([row, Row { remark: condition.into(), ..Row::default() }]);
            }
        }
        [Block::Rows(rows)].into_iter().chain(Block::notes(&self.notes, &[])).collect()
    }
}
