//! The grammar, the rules, and the equations of a pass, as figures.

use crate::grammar::*;
use crate::read::templates::{self, Templates};
use crate::rules::{self, Definition, Rule, Translation};
use indexmap::IndexSet;
use kit::figure::{self, *};
use kit::notation::Sign;
use std::cell::RefCell;

/// Titles are made once for a figure, and the kit takes them as literals.
fn literal(text: String) -> &'static str {
    text.leak()
}

fn signs(grammar: &Grammar) -> Vec<Sign> {
    let is_name = |sign: &Sign| {
        sign.latex.is_none()
            && sign.ascii == sign.unicode
            && sign.unicode.starts_with(|it: char| it.is_ascii_uppercase())
            && sign.unicode.len() > 1
    };
    let pieces = grammar.productions.iter().flat_map(|it| templates::signs(grammar, it));
    grammar.tokens.iter().map(|it| it.sign).filter(|it| !is_name(it)).chain(pieces).collect()
}

pub fn presentation(definition: &'static Definition) -> Presentation {
    let grammar = definition.grammar;
    let lines = Lines::new(grammar);
    let stated = grammar
        .sort_ids()
        .filter(|&it| !grammar[it].is_hidden)
        .filter(|&it| grammar[it].variables.len() > usize::from(grammar.sequence(it).is_some()));
    let productions = stated.filter(|&it| !grammar.is_lexical(it)).map(|sort| {
        let (Sort { variables, written, title, kind, .. }, own) =
            (&grammar[sort], grammar.name(sort));
        let variables = &variables[usize::from(grammar.sequence(sort).is_some())..];
        let forms = match kind {
            Kind::Sequence { .. } => vec![own],
            Kind::Environment { .. } => std::iter::once("∅")
                .chain(written.iter().map(|it| literal(format!("{own}, {it}"))))
                .collect(),
            _ => written.iter().map(|it| lines.line(it)).collect(),
        };
        figure::Production {
            sort: title.unwrap_or_else(|| sort_title(definition, sort)),
            variables: literal(variables.join(", ")),
            forms,
        }
    });
    let mut shown =
        Vec::from_iter(definition.judgments.iter().enumerate().filter(|it| !it.1.is_hidden));
    shown.sort_by_key(|it| it.1.rules.first().map(|it| it.rank));
    let shown = || shown.iter().copied();
    let judgments = shown().filter(|it| !it.1.is_function).map(|(id, judgment)| {
        let schema = |rule: &Rule| Schema {
            premises: rule.written.iter().map(|it| lines.line(it)).collect(),
            ..Schema::new(rule.label, &[], lines.line(rule.text[0]))
        };
        let notes = [
            judgment.is_ordered.then_some(match judgment.commits {
                true => "Only the first rule whose conclusion fits is used.",
                false => "The first rule that holds hides the later ones.",
            }),
            judgment.structural.and(Some("Of any other form, it holds if it holds of the parts.")),
        ];
        let notes = notes.into_iter().flatten().collect();
        figure::Judgment {
            title: judgment_title(definition, id),
            form: grammar[judgment.form].text,
            rules: judgment.rules.iter().filter(|it| !it.is_implied).map(schema).collect(),
            notes,
        }
    });
    let functions = shown()
        .filter(|it| it.1.is_function)
        .map(|(id, it)| (judgment_title(definition, id), grammar[it.form].text, lines.cases(it)));
    let shorts = definition.sugar.expansions.iter().flat_map(|it| &definition[it.1].rules);
    let shorts = Vec::from_iter(
        shorts.map(|it| Equation::abbreviating(lines.line(it.text[0]), lines.line(it.text[1]))),
    );
    let shorts = (!shorts.is_empty()).then_some(("Short forms", "", shorts));
    let definitions = functions.chain(shorts).map(|(title, form, cases)| figure::Definition {
        title,
        form,
        cases,
    });
    Presentation {
        grammar: productions.collect(),
        judgments: judgments.collect(),
        signs: signs(grammar),
        definitions: definitions.collect(),
        wraps: true,
        ..Presentation::default()
    }
}

/// No two are the same, since a figure of what one calculus adds to another goes by them.
fn sort_title(definition: &Definition, sort: SortId) -> &'static str {
    let (grammar, kind) = (definition.grammar, &definition.grammar[sort].kind);
    let is_first = grammar
        .sort_ids()
        .find(|&it| std::mem::discriminant(&grammar[it].kind) == std::mem::discriminant(kind))
        == Some(sort);
    match kind {
        _ if grammar.term == Some(sort) => "terms",
        _ if grammar.ty == Some(sort) => "types",
        _ if definition.roles.values.first() == Some(&sort) => "values",
        Kind::Context { .. } if is_first => "contexts",
        Kind::Environment { .. } if is_first => "environments",
        Kind::Sequence { .. } if grammar[sort].variables.len() > 1 => {
            literal(format!("sequences {}", grammar[sort].variables[1]))
        }
        _ => literal(format!("sort {}", grammar.name(sort))),
    }
}

fn judgment_title(definition: &Definition, id: usize) -> &'static str {
    let (roles, judgment) = (&definition.roles, &definition.judgments[id]);
    let is = |role: Option<JudgmentId>| role.map(JudgmentId::index) == Some(id);
    judgment.title.unwrap_or(match () {
        _ if is(roles.typing.map(|it| it.judgment)) => "Typing",
        _ if is(roles.subtyping) => "Subtyping",
        _ if is(roles.reduction.as_ref().map(|it| it.judgment)) => "Reduction",
        _ if judgment.is_function => "Function",
        _ => "Judgment",
    })
}

/// Sets the lines of a definition as a figure has them.
struct Lines(RefCell<Templates>);

impl Lines {
    fn new(grammar: &'static Grammar) -> Lines {
        Lines(Templates::new(grammar).into())
    }

    fn line(&self, text: &'static str) -> &'static str {
        self.0.borrow_mut().apply(text)
    }

    fn equation(&self, rule: &Rule) -> Equation {
        let right = if rule.outputs.is_empty() { "\"undefined\"" } else { self.line(rule.text[1]) };
        let conditions = Vec::from_iter(rule.written.iter().map(|it| self.line(it)));
        Equation::new(self.line(rule.text[0]), right)
            .provided(literal(conditions.join(" \"and\" ")))
    }

    /// The equations of a function.
    fn cases(&self, function: &rules::Judgment) -> Vec<Equation> {
        let stated = function.rules.iter().filter(|it| !it.is_implied).map(|it| self.equation(it));
        let rest = function.structural.map(|_| Equation::new("\"elsewhere\"", "\"structural\""));
        stated.chain(rest).collect()
    }
}

/// Its own equations, and then those of the functions of its source that they come to.
pub fn equations(pass: &'static Translation) -> Equations {
    // Calls under an ellipsis are in a judgment of their own.
    let is_followed = |it: &rules::Judgment| it.is_function || it.is_repetition();
    let asked = |rules: &'static [Rule]| {
        let all = rules.iter().flat_map(|it| &it.premises).filter_map(|it| it.demand.judgment());
        all.filter(|&it| is_followed(&pass.both[it]))
    };
    let is_stated = |it: &JudgmentId| it.index() < pass.source.judgments.len();
    let (mut reached, mut next) = (IndexSet::<JudgmentId>::from_iter(asked(&pass.equations)), 0);
    while let Some(&judgment) = reached.get_index(next) {
        if is_stated(&judgment) || pass.both[judgment].is_repetition() {
            reached.extend(asked(&pass.both[judgment].rules));
        }
        next += 1;
    }
    let functions = reached.into_iter().filter(is_stated).map(|it| &pass.source[it]);
    let (lines, source) = (Lines::new(pass.both.grammar), Lines::new(pass.source.grammar));
    let called = functions.filter(|it| it.is_function).flat_map(|it| source.cases(it));
    let notes = Vec::from_iter(pass.is_structural.then_some("It is structural elsewhere."));
    Equations {
        cases: pass.equations.iter().map(|it| lines.equation(it)).chain(called).collect(),
        notes,
    }
}
