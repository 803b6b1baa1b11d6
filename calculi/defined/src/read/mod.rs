//! From the text of a definition to its checked form, with each error at its line.

mod ellipses;
mod judgments;
mod laws;
mod lines;
mod outline;
mod pass;
mod patterns;
mod phrases;
mod production;
mod roles;
mod rule;
mod scoping;
mod shapes;
mod structure;
mod sugar;
pub mod survey;
mod symbols;
mod syntax;
pub mod templates;
mod tidy;
mod union;

pub use outline::{Need, Outline};
pub use tidy::tidied;

use crate::grammar::*;
use crate::rules::*;
use kit::calculus::Stage;
use kit::diagnostic::Diagnostic;
use kit::lexer::Vocabulary;
use kit::source::Spanned;
use lines::{Read, Text};
use outline::{Keyword, Section};
use phrases::Phrases;
use rule::Compiler;

/// A calculus, and what it takes to extend it and to compile its passes.
#[derive(Clone)]
pub struct Stated {
    pub(crate) definition: &'static Definition,
    outline: Outline,
    /// Those of its ancestors, and then its own.
    sections: Vec<Section>,
    ancestors: Vec<&'static str>,
}

impl Stated {
    /// `parent` is what the outline extends.
    pub fn new(outline: Outline, parent: Option<&Stated>) -> Result<Stated, Vec<Diagnostic>> {
        let (mut sections, mut ancestors) =
            parent.map_or_else(Default::default, |it| (it.sections.clone(), it.ancestors.clone()));
        ancestors.extend(parent.map(|it| it.outline.name.text));
        if ancestors.len() > crate::limits::ANCESTORS {
            let message =
                format!("a calculus extends more than {} others", crate::limits::ANCESTORS);
            return Err(Diagnostic::limit(message).at(outline.name.span()).into());
        }
        sections.extend(
            outline.sections.iter().map(|it| Section { generation: ancestors.len(), ..it.clone() }),
        );
        let definition = Box::leak(Box::new(compile(&outline, &sections)?));
        Ok(Stated { definition, outline, sections, ancestors })
    }

    pub fn stage(&self) -> Stage {
        self.definition.stage
    }

    /// The pass whose image runs in place of a program.
    pub fn runs_by(&self) -> Option<Spanned<&'static str>> {
        self.definition.roles.runs_by
    }

    /// Gives it that pass.
    pub fn run_by(&self, runner: Runner) {
        self.definition.runner.get_or_init(|| runner);
    }

    pub fn is_extension(&self) -> bool {
        !self.ancestors.is_empty()
    }
}

fn compile(outline: &Outline, sections: &[Section]) -> Result<Definition, Vec<Diagnostic>> {
    let (mut grammar, alternatives) = syntax::read(sections)?;
    let headings = judgments::declare(&mut grammar, sections)?;
    let (mut roles, phrases_of_roles) = roles::read(&mut grammar, &headings, sections)?;
    let mut unknowns = unknowns(&mut grammar, &alternatives, sections)?;
    grammar.add_notation();
    grammar.close();
    keep_to_programs(&mut grammar, &roles);
    for sort in grammar.reachable(unknowns.iter().map(|it| it.0.sort)).ones() {
        grammar.sorts[sort].is_in_unknowns = true;
    }

    // Subsets and contexts are written in the grammar that they are part of.
    let mut phrases = Phrases::new(Box::leak(Box::new(grammar.clone())));
    shapes::read(&mut phrases, &mut grammar, &alternatives)?;
    let grammar: &'static Grammar = Box::leak(Box::new(grammar));

    let mut compiler =
        Compiler::new(phrases, headings.iter().map(|it| it.judgment.clone()).collect(), Vec::new());
    for (unknowns, default) in &mut unknowns {
        unknowns.default = default.map(|it| compiler.closed(unknowns.sort, it)).transpose()?;
    }
    compiler.unknowns = unknowns.into_iter().map(|it| it.0).collect();
    let sugar = sugar::compile(&mut compiler, &alternatives)?;
    for (role, text) in [&mut roles.start, &mut roles.display].into_iter().zip(phrases_of_roles) {
        if let Some((text, sort)) = text.zip(grammar.term) {
            let rule = compiler.abstraction(sort, text)?;
            *role = Some(compiler.add_hidden(&[sort; 2], 1, vec![rule]));
        }
    }
    let laws = judgments::compile(&mut compiler, &headings, sections, &roles)?;
    let (theorems, laws) = (laws.theorems(&roles)?, laws.stated);
    let Compiler { mut judgments, unknowns, .. } = compiler;
    judgments.iter_mut().for_each(|it| it.index(grammar));
    let (stage, vocabulary) = (stage(outline, &roles)?, vocabulary(grammar, &roles));
    let definition = Definition {
        stage,
        grammar,
        vocabulary,
        judgments,
        roles,
        laws,
        theorems,
        sugar,
        unknowns,
        plan: Default::default(),
        runner: Default::default(),
    };
    scoping::check(&definition)?;
    Ok(definition)
}

fn stage(outline: &Outline, roles: &Roles) -> Read<Stage> {
    let name = outline.name.text;
    let mut stage = Stage {
        name,
        extension: name,
        title: name,
        summary: "a calculus defined in a file",
        has_types: roles.typing.is_some(),
    };
    for line in &outline.sections[0].body {
        line.allow(&[])?;
        let (key, value) = line.text.first_word();
        match key.text {
            "extension" => {
                stage.extension = outline::identifier(
                    value.part(value.text.trim_start_matches('.')),
                    "an extension",
                )?
                .text
            }
            "title" | "summary"
                if value.text.contains(|it: char| it.is_control() && !it.is_whitespace())
                    || value.is_empty() =>
            {
                return Err(line
                    .text
                    .error("expected some words after this, with no control character"));
            }
            "title" => stage.title = value.unquoted().tidy(),
            "summary" => stage.summary = value.unquoted().tidy(),
            _ => return Err(key.error("expected `extension`, `title` or `summary`")),
        }
    }
    Ok(stage)
}

/// `unknowns τ @default ⋆ @generalize ∀α. σ`, each with the text of its default.
fn unknowns(
    grammar: &mut Grammar,
    alternatives: &[syntax::Alternative],
    sections: &[Section],
) -> Read<Vec<(Unknowns, Option<Text>)>> {
    let mut all = Vec::<(Unknowns, _)>::new();
    for section in sections.iter().filter(|it| it.keyword == Keyword::Unknowns) {
        let line = section.without_body()?;
        line.allow(&["@default…", "@generalize…"])?;
        let sort =
            grammar.variable(line.text.text).filter(|&it| matches!(grammar[it].kind, Kind::Syntax));
        let sort = sort.ok_or_else(|| {
            section.place.error("expected one metavariable of a `syntax` after this")
        })?;
        let mut quantifier = None;
        if let Some(text) = line.get("@generalize") {
            let wanted = symbols::pieces(grammar, text)?;
            let found = alternatives
                .iter()
                .find(|it| symbols::is_same(&it.pieces, &wanted))
                .and_then(|it| it.form);
            let is_quantifier =
                |it: &Form| match (&grammar[*it].operands[..], &grammar[*it].bindings[..]) {
                    (&[class, body], [_]) => {
                        grammar.is_names(class)
                            && grammar.includes(sort, class)
                            && body == grammar[*it].sort
                            && grammar.includes(body, sort)
                    }
                    _ => false,
                };
            let note = format!(
                "it must bind one name, which is a `{}`, in a phrase of its own sort",
                line.text.text
            );
            quantifier =
                Some(found.filter(is_quantifier).ok_or_else(|| {
                    text.error("expected a production such as `∀α. σ`").note(note)
                })?);
        }
        all.retain(|(it, _)| it.sort != sort);
        all.push((Unknowns { sort, default: None, quantifier }, line.get("@default")));
    }
    all.iter()
        .filter_map(|it| it.0.quantifier)
        .for_each(|it| grammar.add_generalization(grammar[it].sort));
    Ok(all)
}

/// Leaves to programs the productions that a term, a type or a declaration can hold.
fn keep_to_programs(grammar: &mut Grammar, roles: &Roles) {
    let sorts = grammar.reachable(
        [grammar.term, grammar.ty, roles.own, Some(SortId::DECLARATION)].into_iter().flatten(),
    );
    for sort in sorts.ones() {
        let inside = grammar.reachable([SortId(sort as u32)]);
        grammar.sorts[sort].holds_terms =
            grammar.term.is_some_and(|it| inside.contains(it.index()));
    }
    for form in grammar.forms() {
        let Production { sort, role, in_programs, .. } = grammar[form];
        let sort = if let Role::Alias(whole) = role { grammar[whole].sort } else { sort };
        let comes_free = role == Role::Parentheses
            || matches!(role, Role::Node | Role::Last) && grammar.sequence(sort).is_some();
        grammar.productions[form.index()].in_programs =
            sorts.contains(sort.index()) && (in_programs || comes_free);
    }
}

/// The words and the marks of programs.
fn vocabulary(grammar: &Grammar, roles: &Roles) -> Vocabulary<Lexeme> {
    let spellings = |symbol: &Symbol| match *symbol {
        Symbol::Token(token) => &grammar[token].spellings[..],
        Symbol::Operand(..) => &[],
    };
    let productions = || grammar.productions.iter().filter(|it| it.in_programs);
    let has_integers =
        grammar.sorts.iter().filter(|it| matches!(it.kind, Kind::Integers)).count() > 1;
    let minus = grammar.lexeme("-").filter(|_| has_integers);
    let all = productions().flat_map(|it| &it.symbols).flat_map(spellings);
    let reserved = grammar.tokens.iter().filter(|it| it.is_reserved).flat_map(|it| &it.spellings);
    let all = all.chain(reserved).copied().chain(minus);
    let all = Vec::from_iter(
        indexmap::IndexSet::<Lexeme>::from_iter(all)
            .into_iter()
            .map(|it| (it, grammar.lexemes[it.index()])),
    );
    let declares = |it: &&Production| {
        it.sort == SortId::DECLARATION || roles.own == Some(it.sort) && it.role != Role::Parentheses
    };
    let starters =
        productions().filter(declares).filter_map(|it| it.symbols.first()).flat_map(spellings);
    let vocabulary = Vocabulary::new(&all, &Vec::from_iter(starters.copied()));
    match grammar.declaration(Notation::Import, 1).and(grammar.lexeme("import")) {
        Some(import) => vocabulary.introducing(import),
        None => vocabulary,
    }
}
