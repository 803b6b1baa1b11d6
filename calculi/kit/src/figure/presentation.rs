//! The definition of a calculus or of a pass, as a paper would give it.
//!
//! Its formulas and its prose are written as [`Formula::read`] and `Prose::read` take them.

use super::Selection;
use crate::diagnostic::Diagnostic;
use crate::notation::without_keys;
use crate::notation::{Alphabet, Formula, Sign, Token};
use std::collections::HashSet;

/// The syntax and the rules of a calculus.
#[derive(Clone, Debug, Default)]
pub struct Presentation {
    pub grammar: Vec<Production>,
    pub judgments: Vec<Judgment>,
    /// Those that its formulas use, beyond the ones that `fthc.sty` has.
    pub signs: Vec<Sign>,
    /// Shown after the judgments.
    pub definitions: Vec<Definition>,
    pub groups: Vec<Group>,
    /// Gives each metavariable of a formula its face, and each sign the macro of its meaning.
    pub refine: Option<fn(&Formula) -> Formula>,
    /// Whether a line that is too wide breaks at any space. If not, its table has broken it by hand.
    pub wraps: bool,
}

/// Some notation, and the equations that say what it means.
#[derive(Clone, Debug)]
pub struct Definition {
    pub title: &'static str,
    pub form: &'static str,
    pub cases: Vec<Equation>,
}

/// What `--only` and `--except` can name at once.
#[derive(Clone, Copy, Debug)]
pub struct Group {
    pub names: &'static [&'static str],
    /// Names of rules, sorts and forms of the grammar, and left sides of equations. A form that
    /// several sorts have is written `terms: ()`.
    pub members: &'static [&'static str],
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
    pub is_highlighted: bool,
    /// What links to it go by.
    pub anchor: Option<usize>,
}

/// The cases of a translation that are not structural.
#[derive(Clone, Debug, Default)]
pub struct Equations {
    pub cases: Vec<Equation>,
    /// Prose, shown below the cases.
    pub notes: Vec<&'static str>,
}

/// `⟦⋄⟧ = λ♭k. k ♦`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Equation {
    pub left: &'static str,
    /// `=`, or `⇝` for a step that is repeated until none applies.
    pub(super) sign: &'static str,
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
}

impl Equation {
    pub fn new(left: &'static str, right: &'static str) -> Equation {
        Equation { left, sign: "=", right, condition: "" }
    }

    pub fn rewriting(left: &'static str, right: &'static str) -> Equation {
        Equation { sign: "⇝", ..Equation::new(left, right) }
    }

    pub fn abbreviating(left: &'static str, right: &'static str) -> Equation {
        Equation { sign: "≜", ..Equation::new(left, right) }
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
            let namesakes = base.judgments.iter().filter(|it| it.title == judgment.title);
            let Some(old) = namesakes.min_by_key(|it| it.form != judgment.form) else {
                continue;
            };
            judgment.rules.retain(|rule| !old.rules.contains(rule));
            judgment.notes.retain(|note| !old.notes.contains(note));
        }
        for definition in &mut self.definitions {
            definition
                .cases
                .retain(|it| base.definitions.iter().all(|old| !old.cases.contains(it)));
        }
        self.grammar.retain(|production| !production.forms.is_empty());
        self.judgments.retain(|judgment| !judgment.rules.is_empty() || !judgment.notes.is_empty());
        self.definitions.retain(|definition| !definition.cases.is_empty());
        self
    }

    pub fn rules(&self) -> impl Iterator<Item = &Schema> {
        self.judgments.iter().flat_map(|judgment| &judgment.rules)
    }

    /// Some names, and those of each group that has one of them.
    fn with_groups(&self, names: &[&str]) -> Vec<String> {
        let groups =
            self.groups.iter().filter(|it| names.iter().any(|name| it.members.contains(name)));
        names.iter().chain(groups.flat_map(|it| it.names)).map(|it| it.to_string()).collect()
    }

    /// A form goes by its sort, its metavariables, its text and its signs.
    pub fn select_forms(&mut self, selection: Selection) -> Result<(), Diagnostic> {
        let mut parts = Vec::new();
        for &Production { sort, variables, ref forms } in &self.grammar {
            parts.extend(forms.iter().map(|form| {
                let form = &without_keys(form);
                let qualified = format!("{sort}: {form}");
                let names = [sort, form, &qualified].into_iter().chain(variables.split(", "));
                [self.with_groups(&Vec::from_iter(names)), spellings(form, &self.signs)].concat()
            }));
        }
        let mut shown = selection.choose(&parts, "production")?.into_iter();
        for production in &mut self.grammar {
            production.forms.retain(|&form| shown.next() == Some(true) || form == "…");
        }
        self.grammar.retain(|production| production.forms.iter().any(|&form| form != "…"));
        Ok(())
    }

    /// A rule goes by its name and its judgment's title, and an equation by its definition's.
    pub fn select_rules(&mut self, selection: Selection) -> Result<(), Diagnostic> {
        let mut parts = Vec::new();
        for Judgment { title, rules, .. } in &self.judgments {
            parts.extend(rules.iter().map(|rule| self.with_groups(&[&rule.name, title])));
            parts.extend(rules.is_empty().then(|| self.with_groups(&[title])));
        }
        for Definition { title, cases, .. } in &self.definitions {
            parts.extend(
                cases.iter().map(|case| self.with_groups(&[title, &without_keys(case.left)])),
            );
        }
        let mut shown = selection.choose(&parts, "rule or judgment")?.into_iter();
        let mut is_shown = || shown.next() == Some(true);
        let all = self.rule_names();
        self.judgments.retain_mut(|Judgment { rules, .. }| {
            if rules.is_empty() {
                return is_shown();
            }
            rules.retain(|_| is_shown());
            !rules.is_empty()
        });
        self.definitions.retain_mut(|Definition { cases, .. }| {
            cases.retain(|_| is_shown());
            !cases.is_empty()
        });
        // A note about some rules goes when the last of them does.
        let kept = self.rule_names();
        let names = |note: &str, rules: &HashSet<String>| {
            note.split(|it: char| !it.is_alphanumeric()).any(|word| rules.contains(word))
        };
        for Judgment { notes, .. } in self.judgments.iter_mut().filter(|it| !it.rules.is_empty()) {
            notes.retain(|note| names(note, &kept) || !names(note, &all));
        }
        Ok(())
    }

    fn rule_names(&self) -> HashSet<String> {
        self.rules().map(|rule| rule.name.clone()).collect()
    }
}

impl Equations {
    /// A case goes by its number, its left side, and the signs and words there.
    pub fn select(&mut self, selection: Selection) -> Result<(), Diagnostic> {
        let names = |(number, case): (usize, &Equation)| {
            let left = without_keys(case.left);
            [vec![number.to_string(), left.clone()], spellings(&left, &[])].concat()
        };
        let parts: Vec<_> = (1..).zip(&self.cases).map(names).collect();
        let mut shown = selection.choose(&parts, "equation")?.into_iter();
        self.cases.retain(|_| shown.next() == Some(true));
        Ok(())
    }
}

/// The signs and the longer words of a formula, in both alphabets.
fn spellings(source: &str, signs: &[Sign]) -> Vec<String> {
    let formula = Formula::read(source, signs);
    let telling = formula.tokens().filter(|token| match token {
        Token::Word(_, word) => word.chars().nth(1).is_some(),
        token => matches!(token, Token::Sign(_)),
    });
    let both = [Alphabet::Unicode, Alphabet::Ascii];
    telling.flat_map(|token| both.map(|it| it.spell(&token.into()).trim().to_string())).collect()
}
