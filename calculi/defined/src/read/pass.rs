//! A pass: functions by equations, over a grammar that holds its source and its target.

use super::judgments::{equations, within_limit};
use super::lines::{Line, Read, Text};
use super::outline::{Keyword, Section};
use super::phrases::Phrases;
use super::rule::Compiler;
use super::union::Union;
use super::{Stated, vocabulary};
use crate::grammar::*;
use crate::limits;
use crate::rules::*;
use kit::diagnostic::{Diagnostic, enumerate};
use kit::source::Spanned;

/// One end of a pass, and whether it only describes a stage that is written in Rust.
pub type End<'a> = (&'a Stated, bool);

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
    section.head.allow(&["@structural", "@final", "@summary…"])?;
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
    union.grammar.close();
    let mut options = settings("option").map(|it| union.option(it)).collect::<Read<Vec<_>>>()?;
    options.iter_mut().for_each(|(name, value)| {
        *value = given.iter().rfind(|it| it.0 == *name).map_or(*value, |it| it.1)
    });
    let (mut judgments, pairs) = (old.judgments.clone(), pairs(old, new, settings("maps"))?);
    let [term, ty, own] =
        [new.grammar.term, new.grammar.ty, new.roles.own].map(|it| it.map(|it| union.sort(it)));
    let declarations =
        union.grammar.add_images_of_declarations(term.unwrap_or(SortId::NOTHING), ty, own);
    let mut function = |&(from, to): &(SortId, SortId), is_body| {
        let to = if Some(from) == old.roles.own { declarations } else { union.sort(to) };
        let (id, sorts) = (JudgmentId(judgments.len() as u32), [from, to]);
        // A phrase of a sort that has images of its own would have two readings in `⟦ ⟧`.
        let parts =
            pairs.iter().map(|it| it.0).filter(|&it| it != from && old.grammar.includes(from, it));
        let written = union.without(from, parts.collect());
        let form = union.grammar.add_image(id, [written, to], is_body);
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
        let has_types =
            Some(sort) == old.grammar.ty && old.stage.has_types && new.grammar.ty.is_some();
        // What a function of the source makes of a term may well hold fewer forms.
        let is_needed =
            (!rules.is_empty() || rank == 0 || has_types) && !(has_body && is_structural);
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
        rules.extend(structure.delegations(sort));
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
    let vocabulary = vocabulary(new.grammar, &new.roles);
    let roles = Roles { is_transparent: false, ..old.roles.clone() };
    let both = Definition {
        stage: old.stage,
        grammar,
        vocabulary,
        judgments,
        roles,
        laws: Vec::new(),
        theorems: Vec::new(),
        sugar: Sugar::default(),
        runner: Default::default(),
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
        is_final: section.head.has("@final"),
        declarations,
        options,
    })
}

/// Each sort of the source that has images, and their sort. Terms come first.
fn pairs(
    source: &Definition,
    target: &Definition,
    stated: impl Iterator<Item = Text>,
) -> Read<Vec<(SortId, SortId)>> {
    let (old, new) = (source.grammar, target.grammar);
    let mut pairs = Vec::from_iter(old.term.zip(new.term).into_iter().chain(old.ty.zip(new.ty)));
    pairs.extend(source.roles.own.map(|it| (it, target.roles.own.unwrap_or(SortId::NOTHING))));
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
    // A sort that another includes goes by the equations of that, unless it becomes the terms.
    let all = pairs.clone();
    let is_part = |from| all.iter().any(|&(other, _)| other != from && old.includes(other, from));
    pairs.retain(|&(from, to)| Some(to) == new.term || !is_part(from));
    Ok(pairs)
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
        let is_own = |&form: &Form| self.parts(sort).all(|(part, _)| !old.has(part, form));
        let nodes = old.nodes(sort).filter(is_own).filter(|&it| !old[it].is_short);
        let nodes = nodes
            .map(|it| (it, self.node(it, target)))
            .filter(|it| it.1.is_some() || old[it.0].in_programs);
        let is_short = |it: &Form| old[sort].short_classes.contains(&old[*it].sort);
        let names = old.classes(sort).filter(is_own).filter(|it| !is_short(it)).map(|it| {
            let class = self.class(old[it].sort, target);
            (it, class.map(|class| leaf(old[it].sort, Pattern::Carried(class, 0))))
        });
        let same = |test| leaf(test, Pattern::Variable(0, None));
        let has_integers =
            old.has(sort, Form::INTEGER) && is_own(&Form::INTEGER) && !old[sort].has_numerals;
        let integer = has_integers.then(|| {
            (Form::INTEGER, self.new.has(target, Form::INTEGER).then(|| same(SortId::NUMBER)))
        });
        let declared = (Form::DECLARED, Some(same(old.defined.unwrap_or(SortId::WORD))));
        nodes.chain(names).chain(integer).chain([declared]).collect()
    }

    /// The other sorts with images that one includes, and their functions.
    fn parts(&self, sort: SortId) -> impl Iterator<Item = (SortId, JudgmentId)> {
        self.images.iter().copied().filter(move |it| it.0 != sort && self.old.includes(sort, it.0))
    }

    /// The equations that hand a phrase of one of those to its function.
    fn delegations(&self, sort: SortId) -> impl Iterator<Item = Rule> {
        self.parts(sort).map(|(part, function)| {
            let mut rule = Rule { variables: vec![("", part)], ..self.head.clone() };
            rule.inputs = vec![Pattern::Variable(0, Some(part))];
            rule.outputs = vec![image(&mut rule, function, 0)];
            rule
        })
    }

    /// Whether an operand of the source can become one of the target.
    fn is_like(&self, mine: SortId, theirs: SortId) -> bool {
        match (&self.old[mine].kind, &self.new[theirs].kind) {
            (Kind::Names { .. }, Kind::Names { .. }) => self
                .old
                .namesake(mine, self.new)
                .is_none_or(|it| it == theirs || !self.new.is_names(it)),
            (Kind::Integers, Kind::Integers) => true,
            _ => {
                self.pairs.contains(&(mine, theirs))
                    || self.old.namesake(mine, self.new) == Some(theirs)
            }
        }
    }

    fn class(&self, class: SortId, place: SortId) -> Option<Form> {
        let namesake = self.old.namesake(class, self.new);
        self.new.classes(place).min_by_key(|&it| Some(self.new[it].sort) != namesake).map(self.own)
    }

    fn node(&self, form: Form, target: SortId) -> Option<Rule> {
        let (old, mut rule) = (self.old, self.head.clone());
        let counterpart = old.counterpart(form, (self.new, target), |a, b| self.is_like(a, b))?;
        let (operands, mut parts) = (&old[form].operands, Vec::new());
        rule.variables = operands.iter().map(|&it| ("", it)).collect();
        for (slot, (&sort, &place)) in
            operands.iter().zip(&self.new[counterpart].operands).enumerate()
        {
            parts.push(match old[sort].kind {
                Kind::Names { .. } => Pattern::Carried(self.class(sort, place)?, slot),
                Kind::Integers => Pattern::Variable(slot, None),
                _ => {
                    let wider = self.images.iter().filter(|it| old.includes(it.0, sort));
                    image(&mut rule, wider.min_by_key(|it| it.0 != sort)?.1, slot)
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

/// Adds the premise that computes the image of a metavariable.
fn image(rule: &mut Rule, judgment: JudgmentId, slot: Slot) -> Pattern {
    let (binds, image) =
        (vec![rule.variables.len()], Pattern::Variable(rule.variables.len(), None));
    let (inputs, outputs) = (vec![Pattern::Variable(slot, None)], vec![image.clone()]);
    rule.variables.push(("", SortId::NOTHING));
    let demand = Demand::Holds { judgment, inputs, outputs };
    rule.premises.push(Premise { demand, binds, text: "", message: None });
    image
}
