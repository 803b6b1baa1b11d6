//! The grammar, the rules, the equations of a pass, and derivations, as figures.

use crate::derivation::Proof;
use crate::engine::Engine;
use crate::grammar::*;
use crate::print::Shown;
use crate::program::{Program, Statement};
use crate::rules::{self, Definition, Rule, Translation};
use crate::term::Terms;
use indexmap::IndexSet;
use kit::calculus::Derive;
use kit::diagnostic::Diagnostic;
use kit::figure::{self, *};
use kit::notation::{Formula, Sign, Style};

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
    grammar.tokens.iter().map(|it| it.sign).filter(|it| !is_name(it)).collect()
}

pub fn presentation(definition: &'static Definition) -> Presentation {
    let grammar = definition.grammar;
    let stated = grammar
        .sort_ids()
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
            _ => written.clone(),
        };
        figure::Production {
            sort: title.unwrap_or_else(|| sort_title(definition, sort)),
            variables: literal(variables.join(", ")),
            forms,
        }
    });
    let shown = || definition.judgments.iter().enumerate().filter(|it| !it.1.is_hidden);
    let judgments = shown().filter(|it| !it.1.is_function).map(|(id, judgment)| {
        let schema = |rule: &Rule| Schema {
            premises: rule.written.clone(),
            ..Schema::new(rule.label, &[], rule.text[0])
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
        .map(|(id, it)| (judgment_title(definition, id), grammar[it.form].text, cases(it)));
    let shorts = definition.sugar.expansions.iter().flat_map(|it| &definition[it.1].rules);
    let shorts = Vec::from_iter(shorts.map(|it| Equation::abbreviating(it.text[0], it.text[1])));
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

fn equation(rule: &Rule) -> Equation {
    let right = if rule.outputs.is_empty() { "\"undefined\"" } else { rule.text[1] };
    Equation::new(rule.text[0], right).provided(literal(rule.written.join(" \"and\" ")))
}

/// The equations of a function.
fn cases(function: &rules::Judgment) -> Vec<Equation> {
    let stated = function.rules.iter().filter(|it| !it.is_implied).map(equation);
    let rest = function.structural.map(|_| Equation::new("\"elsewhere\"", "\"structural\""));
    stated.chain(rest).collect()
}

/// Its own equations, and then those of the functions of its source that they come to.
pub fn equations(pass: &'static Translation) -> Equations {
    let asked = |rules: &'static [Rule]| {
        let all = rules.iter().flat_map(|it| &it.premises).filter_map(|it| it.demand.judgment());
        all.filter(|it| pass.source.judgments.get(it.index()).is_some_and(|it| it.is_function))
    };
    let (mut functions, mut next) = (IndexSet::<JudgmentId>::from_iter(asked(&pass.equations)), 0);
    while let Some(&function) = functions.get_index(next) {
        functions.extend(asked(&pass.source[function].rules));
        next += 1;
    }
    let called = functions.iter().flat_map(|&it| cases(&pass.source[it]));
    let notes = Vec::from_iter(pass.is_structural.then_some("It is structural elsewhere."));
    Equations { cases: pass.equations.iter().map(equation).chain(called).collect(), notes }
}

struct Drawing {
    engine: Engine,
    sketch: Sketch,
    style: Style,
}

impl Derive for Program {
    fn derivation(&self, position: usize, detail: Detail) -> Result<Derivation, Diagnostic> {
        let (item, mut engine) = (&self.own()[position], self.engine());
        let missing = || Diagnostic::usage("only a term that has been checked has a derivation");
        let (Statement::Term(term, ty), Some(typing)) =
            (item.statement, self.definition.roles.typing)
        else {
            return Err(missing());
        };
        let checking = self.definition.roles.checking.zip(ty).filter(|_| item.is_signed);
        let judgment = checking.map_or(typing.judgment, |it| it.0);
        let inputs = engine.inputs(judgment, &item.tables, &[term, ty.unwrap_or(term)]);
        let answers = engine.query(judgment, &inputs, true).map_err(|it| *it)?.answers;
        let has_signature = |it: &&crate::engine::Answer| {
            ty.zip(it.outputs.first()).is_some_and(|(ty, &found)| engine.heap.unify(found, ty))
        };
        let answer = answers.iter().find(has_signature).or(answers.first()).ok_or_else(missing)?;
        for term in engine.derivations.terms() {
            engine.settle_by_default(term).map_err(|it| *it)?;
        }
        engine.derivations.resolve(&mut engine.heap);
        let style = Style { medium: detail.page.medium, width: usize::MAX / 4, ..Style::default() };
        let mut drawing = Drawing { engine, sketch: Sketch::new(detail), style };
        drawing
            .draw(answer.proof, [inputs, answer.outputs.clone()])
            .ok_or_else(Derivation::too_large)?;
        drawing.finish()
    }
}

impl Sketcher for Drawing {
    type Line = Formula;

    fn sketch(&mut self) -> &mut Sketch {
        &mut self.sketch
    }

    fn print(&mut self, line: &Formula) -> Result<Formula, Diagnostic> {
        Ok(line.clone())
    }
}

impl Drawing {
    /// The steps that stand for a proof: itself, or its premises if no figure shows its judgment.
    fn draw(&mut self, proof: Proof, [inputs, outputs]: [Terms; 2]) -> Option<Vec<usize>> {
        let (definition, step) = (self.engine.definition, self.engine.derivations[proof]);
        let judgment: &rules::Judgment = &definition[step.judgment];
        let premises = |drawing: &mut Drawing| {
            let above = drawing.engine.derivations.above(&mut drawing.engine.heap, proof).ok()?;
            let drawn: Option<Vec<_>> =
                above.into_iter().map(|(proof, places)| drawing.draw(proof, places)).collect();
            Some(drawn?.concat())
        };
        if judgment.is_function || judgment.is_hidden {
            self.sketch.count()?;
            return if judgment.is_function {
                Some(Vec::new())
            } else {
                kit::deep(|| premises(self))
            };
        }
        let whole = self.engine.heap.node(judgment.form, &judgment.places(&inputs, &outputs));
        (self.engine.heap.size(whole) <= kit::limits::FIGURE_PHRASE).then_some(())?;
        let shown = Shown::term(definition, &mut self.engine.heap, whole, self.style).ok()?;
        let (entries, claim) = shown.in_context(self.style);
        let context = entries
            .into_iter()
            .fold(Context::default(), |context, entry| self.sketch.extend(context, entry));
        let name = step.rule.map_or("Def", |it| it.name);
        Some(vec![self.step(context, claim, |drawing| Some((name.into(), premises(drawing)?)))?])
    }
}
