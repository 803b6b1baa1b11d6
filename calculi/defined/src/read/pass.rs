//! A pass: functions by equations, over a grammar that holds its source and its target.

use super::judgments::{equations, within_limit};
use super::lines::{Line, Read, Text};
use super::outline::{Keyword, Section};
use super::phrases::Phrases;
use super::rule::Compiler;
use super::{Stated, vocabulary};
use crate::grammar::*;
use crate::limits;
use crate::rules::*;
use kit::diagnostic::{Diagnostic, enumerate};
use kit::source::Spanned;

/// One end of a pass, and whether it only describes a stage that is written in Rust.
pub type End<'a> = (&'a Stated, bool);

/// The grammar of a source, with that of a target after it.
struct Union {
    grammar: Grammar,
    /// What is added to the sorts and to the forms of the target, but for those that all grammars have.
    offsets: (u32, u32),
}

impl Stated {
    /// The name, the source and the target of each pass that it states.
    pub fn passes(&self) -> Read<Vec<[Spanned<&'static str>; 3]>> {
        if let Some(section) = self.outline.of(Keyword::Pass).nth(limits::PASSES) {
            return Err(Diagnostic::limit(format!(
                "a definition has more than {} passes",
                limits::PASSES
            ))
            .at(section.place.span()));
        }
        self.outline
            .of(Keyword::Pass)
            .map(|it| Ok(it.ends()?.map(|it| Spanned { form: it.text, span: it.span() })))
            .collect()
    }

    /// The pass at a position among those.
    pub(crate) fn translation(
        &self,
        position: usize,
        source: End,
        target: End,
        given: &[(String, i64)],
    ) -> Result<Translation, Vec<Diagnostic>> {
        let section =
            self.outline.of(Keyword::Pass).nth(position).unwrap_or(&self.outline.sections[0]);
        compile(section, source, target, given)
    }
}

fn compile(
    section: &Section,
    (source, is_described): End,
    (target, hides_variables): End,
    given: &[(String, i64)],
) -> Result<Translation, Vec<Diagnostic>> {
    let ([name, from, to], [old, new]) =
        (section.ends()?, [source, target].map(|it| it.definition));
    section.head.allow(&["@structural", "@summary…"])?;
    for (end, definition) in [(from, old), (to, new)] {
        if definition.grammar.term.is_none() {
            return Err(end
                .error(format!(
                    "{} has no section `program`, so it has no programs to translate",
                    end.text
                ))
                .into());
        }
    }
    let is_kin = source.ancestors.contains(&to.text)
        || target.ancestors.contains(&from.text)
        || from.text == to.text;
    let is_structural = is_kin || section.head.has("@structural");
    let is_setting = |line: &&Line| matches!(line.text.first_word().0.text, "option" | "maps");
    let settings = |key: &'static str| {
        section
            .body
            .iter()
            .map(|it| it.text.first_word())
            .filter(move |it| it.0.text == key)
            .map(|it| it.1)
    };

    let mut union = Union::new(old.grammar, new.grammar, hides_variables);
    let mut options = settings("option").map(|it| union.option(it)).collect::<Read<Vec<_>>>()?;
    options.iter_mut().for_each(|(name, value)| {
        *value = given.iter().rfind(|it| it.0 == *name).map_or(*value, |it| it.1)
    });
    let (mut judgments, pairs) =
        (old.judgments.clone(), pairs(old.grammar, new.grammar, settings("maps"))?);
    let mut function = |&(from, to): &(SortId, SortId), is_body| {
        let (id, sorts) = (JudgmentId(judgments.len() as u32), [from, union.sort(to)]);
        let form = union.grammar.add_image(id, sorts, is_body);
        judgments.push(Judgment {
            is_function: true,
            is_ordered: true,
            ..Judgment::new(form, &sorts, vec![false, true])
        });
        (from, id)
    };
    let images = Vec::from_iter(pairs.iter().map(|it| function(it, false)));
    let (_, body) = function(&pairs[0], true);
    union.grammar.close();
    let (offsets, grammar) = (union.offsets, &*Box::leak(Box::new(union.grammar)));
    let own = |form: Form| if form <= Form::WORD { form } else { Form(form.0 + offsets.1) };

    let mut compiler = Compiler::new(Phrases::new(grammar), judgments, Vec::new());
    (compiler.phrases.has_names, compiler.typing, compiler.options) =
        (true, old.roles.typing, options.clone());
    let drafts = equations(grammar, section, section.body.iter().filter(|it| !is_setting(it)))?;
    within_limit(drafts.len(), name.span())?;
    let (mut written, mut errors) = (Vec::new(), Vec::new());
    for draft in &drafts {
        match compiler.rule(draft.label(), &draft.premises, &draft.conclusion, SortId::EQUATION) {
            Ok((id, _)) if id.index() < old.judgments.len() => {
                errors.push(draft.name.error("an equation of a pass starts with `⟦`"))
            }
            Ok((id, rule)) => {
                written.push(rule.clone());
                compiler.judgments[id.index()].rules.push(rule);
            }
            Err(error) => errors.push(error),
        }
        if errors.len() >= limits::ERRORS {
            break;
        }
    }
    if !errors.is_empty() {
        return Err(errors);
    }
    let (mut judgments, head) =
        (compiler.judgments, Rule { name: name.text, span: name.span(), ..Rule::default() });
    let has_body = !judgments[body.index()].rules.is_empty();
    let structure = Structure {
        old: old.grammar,
        new: new.grammar,
        pairs: &pairs,
        images: &images,
        own: &own,
        head,
    };
    let mut missing = Vec::new();
    for (rank, &(sort, id)) in images.iter().enumerate() {
        let rules = &mut judgments[id.index()].rules;
        let is_needed =
            !rules.is_empty() || rank == 0 || Some(sort) == old.grammar.ty && old.stage.has_types;
        for (form, rule) in structure.equations(sort, pairs[rank].1) {
            let covers = |rule: &Rule| match rule.inputs[0] {
                Pattern::Node(found, _) => found == form,
                Pattern::Variable(_, test) => test.is_none_or(|it| grammar.has(it, form)),
                _ => form == Form::INTEGER,
            };
            match rule.filter(|_| {
                is_structural || old.grammar.sequence(sort).is_some() || form == Form::DECLARED
            }) {
                Some(rule) => rules.push(rule),
                None if is_needed && !is_described && !rules.iter().any(covers) => {
                    missing.extend(structure.named(sort, form))
                }
                None => {}
            }
        }
    }
    if !missing.is_empty() {
        let error = name.error(format!(
            "{} has no equation for {}",
            name.text,
            enumerate(missing.iter().take(8), "and")
        ));
        return Err(error
            .note("an equation with `@refuse \"why\"` for its right side leaves a form out")
            .into());
    }
    judgments.iter_mut().for_each(|it| it.index(grammar));
    let mut forms = vec![None; grammar.productions.len()];
    new.grammar.forms().for_each(|form| forms[own(form).index()] = Some(form));
    let (vocabulary, roles) = (vocabulary(new.grammar, &new.roles), old.roles.clone());
    let both = Definition {
        stage: old.stage,
        grammar,
        vocabulary,
        judgments,
        roles,
        laws: Vec::new(),
        claims: Vec::new(),
        expansion: None,
        unknowns: old.unknowns.clone(),
        plan: Default::default(),
    };
    Ok(Translation {
        name: name.text,
        summary: section.head.words_of("@summary").unwrap_or("a pass defined in a file"),
        span: name.span(),
        source: old,
        target: new,
        both: Box::leak(Box::new(both)),
        images,
        body: has_body.then_some(body),
        forms,
        equations: written,
        is_structural,
        options,
    })
}

/// Each sort of the source that has images, and their sort. Terms come first.
fn pairs(
    old: &Grammar,
    new: &Grammar,
    stated: impl Iterator<Item = Text>,
) -> Read<Vec<(SortId, SortId)>> {
    let mut pairs = Vec::from_iter(old.term.zip(new.term).into_iter().chain(old.ty.zip(new.ty)));
    for line in stated {
        let sorts = line
            .around("to")
            .and_then(|(from, to)| old.variable(from.text).zip(new.variable(to.text)));
        let (from, to) = sorts.ok_or_else(|| {
            line.error(
                "expected a metavariable of the source and one of the target, as in `maps κ to k`",
            )
        })?;
        pairs.push((old.whole(from), new.whole(to)));
    }
    let is_phrase = |grammar: &Grammar, sort: SortId| {
        matches!(grammar[sort].kind, Kind::Syntax | Kind::Sequence { .. })
    };
    let namesakes = old
        .sort_ids()
        .filter(|&it| is_phrase(old, it))
        .filter_map(|it| Some((it, old.namesake(it, new)?)));
    pairs.extend(namesakes.filter(|&(_, to)| is_phrase(new, to)));
    let mut seen = indexmap::IndexSet::new();
    pairs.retain(|it| seen.insert(it.0));
    // A phrase of a sort that another includes would have two readings in `⟦ ⟧`.
    let all = pairs.clone();
    pairs.retain(|&(from, _)| {
        Some(from) == old.term
            || all.iter().all(|&(other, _)| other == from || !old.includes(other, from))
    });
    Ok(pairs)
}

impl Union {
    fn new(old: &Grammar, new: &Grammar, hides_variables: bool) -> Union {
        let offsets = (
            old.sorts.len() as u32 - SortId::NUMBER.0 - 1,
            old.productions.len() as u32 - Form::WORD.0 - 1,
        );
        let mut union = Union { grammar: old.clone(), offsets };
        let form = |form: Form| Form(form.0 + offsets.1);
        for sort in &new.sorts[SortId::NUMBER.index() + 1..] {
            let kind = match sort.kind {
                Kind::Names { form: own, is_bound, is_capital } => {
                    Kind::Names { form: form(own), is_bound, is_capital }
                }
                Kind::Sequence { cons, nil } => Kind::Sequence { cons: form(cons), nil: form(nil) },
                Kind::Syntax | Kind::Integers => sort.kind.clone(),
                _ => Kind::Notation,
            };
            let (id, includes) = (
                SortId(union.grammar.sorts.len() as u32),
                sort.includes.iter().map(|&(it, level)| (union.sort(it), level)).collect(),
            );
            for &word in sort.variables.iter().filter(|it| {
                !hides_variables
                    && !matches!(kind, Kind::Notation)
                    && old.lexeme(it).is_none()
                    && old.variable(it).is_none()
            }) {
                union.grammar.variables.insert(word, id);
            }
            union.grammar.sorts.push(Sort {
                kind,
                includes,
                is_foreign: true,
                has_declared: false,
                ..sort.clone()
            });
        }
        let tokens = union.grammar.tokens.len() as u32;
        for Token { sign, spellings } in &new.tokens {
            let spellings = spellings
                .iter()
                .map(|it| {
                    Lexeme(union.grammar.lexemes.insert_full(new.lexemes[it.index()]).0 as u32)
                })
                .collect();
            union.grammar.tokens.push(Token { sign: *sign, spellings });
        }
        // What no program of the target can hold keeps its place, and is never read.
        for production in &new.productions[Form::WORD.index() + 1..] {
            let role = match production.role {
                Role::Without(whole, position) => Role::Without(form(whole), position),
                Role::Node | Role::Last => production.role,
                _ => Role::Tag,
            };
            let (is_kept, sort) =
                (production.in_programs && role != Role::Tag, union.sort(production.sort));
            let symbols =
                production.symbols.iter().filter(|_| is_kept).map(|symbol| match *symbol {
                    Symbol::Token(token) => Symbol::Token(TokenId(token.0 + tokens)),
                    Symbol::Operand(sort, level) => Symbol::Operand(union.sort(sort), level),
                });
            let Production { symbols, operands, .. } =
                Production::new(sort, 0, role, symbols.collect());
            union.grammar.add(Production {
                sort,
                role: if is_kept { role } else { Role::Tag },
                symbols,
                operands,
                ..production.clone()
            });
        }
        union.grammar.add_notation_from(SortId(old.sorts.len() as u32));
        // A defined name is translated as a variable is.
        let class = old.term.and_then(|term| old.classes(term).find(|&it| old.is_bound(it)));
        union.grammar.productions[Form::DECLARED.index()].sort =
            class.map_or(SortId::WORD, |it| old[it].sort);
        union
    }

    fn sort(&self, sort: SortId) -> SortId {
        if sort <= SortId::NUMBER { sort } else { SortId(sort.0 + self.offsets.0) }
    }

    /// `option index = 100`.
    fn option(&mut self, line: Text) -> Read<(&'static str, i64)> {
        let parts =
            line.split_once("=").and_then(|(name, value)| Some((name, value.text.parse().ok()?)));
        let (name, value) = parts.ok_or_else(|| {
            line.error("expected a name and its default, as in `option index = 100`")
        })?;
        let is_word = !name.is_empty() && name.text.chars().all(|it| it.is_ascii_alphabetic());
        if !is_word
            || self.grammar.lexeme(name.text).is_some()
            || self.grammar.variables.insert(name.text, SortId::NUMBER).is_some()
        {
            return Err(name.error(
                "an option is named by ASCII letters, which are no token and no metavariable",
            ));
        }
        Ok((name.text, value))
    }
}

/// Makes the equations that go without saying.
struct Structure<'a> {
    old: &'a Grammar,
    new: &'a Grammar,
    pairs: &'a [(SortId, SortId)],
    images: &'a [(SortId, JudgmentId)],
    /// A form of the target, in the union.
    own: &'a dyn Fn(Form) -> Form,
    head: Rule,
}

impl Structure<'_> {
    /// Each form that a phrase of a sort can have, and the equation that keeps it if the target has it.
    fn equations(&self, sort: SortId, target: SortId) -> Vec<(Form, Option<Rule>)> {
        let (old, leaf) = (self.old, |test, output| Rule {
            variables: vec![("", test)],
            inputs: vec![Pattern::Variable(0, Some(test))],
            outputs: vec![output],
            ..self.head.clone()
        });
        let nodes = old
            .nodes(sort)
            .filter(|&it| old[it].in_programs && !old[it].is_short)
            .map(|it| (it, self.node(it)));
        let names = old.classes(sort).map(|it| {
            (
                it,
                self.class(old[it].sort, target)
                    .map(|class| leaf(old[it].sort, Pattern::Carried(class, 0))),
            )
        });
        let same = |test| leaf(test, Pattern::Variable(0, None));
        let integer = old.has(sort, Form::INTEGER).then(|| {
            (Form::INTEGER, self.new.has(target, Form::INTEGER).then(|| same(SortId::NUMBER)))
        });
        nodes
            .chain(names)
            .chain(integer)
            .chain([(Form::DECLARED, Some(same(SortId::WORD)))])
            .collect()
    }

    fn class(&self, class: SortId, place: SortId) -> Option<Form> {
        let namesake = self.old.namesake(class, self.new);
        self.new.classes(place).min_by_key(|&it| Some(self.new[it].sort) != namesake).map(self.own)
    }

    fn node(&self, form: Form) -> Option<Rule> {
        let (old, mut rule) = (self.old, self.head.clone());
        let counterpart = old.counterpart(form, self.new).filter(|&it| self.new[it].in_programs)?;
        let (operands, mut parts) = (&old[form].operands, Vec::new());
        rule.variables = operands.iter().map(|&it| ("", it)).collect();
        for (slot, (&sort, &place)) in
            operands.iter().zip(&self.new[counterpart].operands).enumerate()
        {
            parts.push(match old[sort].kind {
                Kind::Names { .. } => Pattern::Carried(self.class(sort, place)?, slot),
                Kind::Integers => Pattern::Variable(slot, None),
                _ => {
                    let rank = self.pairs.iter().position(|it| old.includes(it.0, sort))?;
                    let (image, judgment) = (rule.variables.len(), self.images[rank].1);
                    let demand = Demand::Holds {
                        judgment,
                        inputs: vec![Pattern::Variable(slot, None)],
                        outputs: vec![Pattern::Variable(image, None)],
                    };
                    rule.variables.push(("", SortId::NOTHING));
                    rule.premises.push(Premise {
                        demand,
                        binds: vec![image],
                        text: "",
                        message: None,
                    });
                    Pattern::Variable(image, None)
                }
            });
        }
        rule.inputs = vec![Pattern::Node(
            form,
            (0..operands.len()).map(|it| Pattern::Variable(it, None)).collect(),
        )];
        rule.outputs = vec![Pattern::Node((self.own)(counterpart), parts)];
        Some(rule)
    }

    /// What a message calls a form, unless a sequence has it.
    fn named(&self, sort: SortId, form: Form) -> Option<String> {
        let old = self.old;
        let text = match old[form].role {
            _ if old.sequence(sort).is_some() => return None,
            _ if form == Form::INTEGER => return Some("integers".into()),
            Role::Node => old[form].text,
            _ => old.name(old[form].sort),
        };
        Some(format!("`{text}`"))
    }
}
