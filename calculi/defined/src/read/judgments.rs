//! Judgments and functions, their rules and equations, and laws.

use super::laws::Laws;
use super::lines::{Line, Read, Text};
use super::outline::{Keyword, Section, identifier};
use super::rule::Compiler;
use super::symbols::{self, Piece, is_same};
use crate::grammar::*;
use crate::limits;
use crate::rules::*;
use indexmap::IndexMap;
use kit::diagnostic::{Diagnostic, Span};

/// The first line of a judgment or a function, and each section that states rules of it.
pub struct Heading<'a> {
    pub judgment: Judgment,
    pub pieces: Vec<Piece>,
    sections: Vec<&'a Section>,
}

/// A rule or an equation as it is written.
pub struct Draft<'a> {
    pub name: Text,
    pub premises: Vec<Line>,
    pub conclusion: Line,
    weight: usize,
    section: &'a Section,
}

/// The pieces of a form of judgment, where a subset stands for its whole sort.
pub fn form(grammar: &mut Grammar, line: Text) -> Read<Vec<Piece>> {
    let mut pieces = symbols::pieces(grammar, line)?;
    pieces.iter_mut().for_each(|it| it.sort = it.sort.map(|it| grammar.whole(it)));
    Ok(pieces)
}

/// Adds the productions of all judgments and functions.
pub fn declare<'a>(grammar: &mut Grammar, sections: &'a [Section]) -> Read<Vec<Heading<'a>>> {
    let mut headings = Vec::<Heading>::new();
    for section in
        sections.iter().filter(|it| matches!(it.keyword, Keyword::Judgment | Keyword::Function))
    {
        let (line, is_function) = (&section.head, section.keyword == Keyword::Function);
        line.allow(if is_function {
            &["@title…", "@structural…", "@hidden", "@shared", "@anew"]
        } else {
            &[
                "@out…",
                "@ordered",
                "@committed",
                "@title…",
                "@structural…",
                "@hidden",
                "@shared",
                "@random",
            ]
        })?;
        let pieces = form(grammar, line.text)?;
        let known = headings
            .iter()
            .position(|it| it.judgment.is_function == is_function && is_same(&it.pieces, &pieces));
        let mut is_output = vec![false; pieces.iter().filter(|it| it.sort.is_some()).count()];
        for word in line.all("@out").flat_map(Text::words) {
            is_output[symbols::operand(&pieces, word)?] = true;
        }
        let position = known.unwrap_or(headings.len());
        match known {
            Some(known) if line.has("@out") && headings[known].judgment.is_output != is_output => {
                return Err(line.text.error("a judgment that is restated keeps its `@out`").label(
                    headings[known].sections[0].head.text.span(),
                    "it was first stated here",
                ));
            }
            Some(_) => {}
            None => {
                let judgment = add(
                    grammar,
                    JudgmentId(position as u32),
                    &pieces,
                    line,
                    is_function,
                    is_output,
                )?;
                headings.push(Heading { judgment, pieces, sections: Vec::new() });
            }
        }
        let Heading { judgment, sections, .. } = &mut headings[position];
        if let Some(word) = line.get("@structural") {
            judgment.structural = Some(descended(grammar, judgment, line, word)?);
        }
        judgment.is_random |= line.has("@random");
        judgment.is_hidden |= line.has("@hidden") || judgment.is_random;
        sections.retain(|_| !line.has("@anew"));
        judgment.is_shared |= line.has("@shared");
        judgment.commits |= line.has("@committed");
        judgment.is_ordered |= is_function || judgment.commits || line.has("@ordered");
        judgment.title = line.words_of("@title").or(judgment.title);
        sections.push(section);
    }
    Ok(headings)
}

/// The position among the inputs of the one that `@structural` names.
fn descended(grammar: &mut Grammar, judgment: &Judgment, line: &Line, word: Text) -> Read<usize> {
    let mut pieces = form(grammar, line.text)?;
    pieces.truncate(pieces.len() - usize::from(judgment.is_function));
    let input = symbols::operand(&pieces, word)?;
    let sort = judgment.inputs.get(input).filter(|&&it| matches!(grammar[it].kind, Kind::Syntax));
    match sort.is_some() && judgment.outputs.first() == sort.filter(|_| judgment.is_function) {
        true => Ok(input),
        false => Err(word.error(
            "this must be a `syntax`, of which a function gives another, and a judgment nothing",
        )),
    }
}

fn add(
    grammar: &mut Grammar,
    id: JudgmentId,
    pieces: &[Piece],
    line: &Line,
    is_function: bool,
    mut is_output: Vec<bool>,
) -> Read<Judgment> {
    let is_operand =
        |at: Option<usize>| at.and_then(|at| pieces.get(at)).is_some_and(|it| it.sort.is_some());
    let level = |at: usize, _| {
        if is_operand(at.checked_sub(1)) || is_operand(Some(at + 1)) { ATOM } else { 0 }
    };
    let call = &pieces[..pieces.len().saturating_sub(if is_function { 2 } else { 0 })];
    if call.iter().all(|it| it.sort.is_some()) {
        return Err(line.text.error(
            "this needs a token of its own, as in `judgment τ ok` or `function size(a) = n`",
        ));
    }
    let sort = if is_function { SortId::EQUATION } else { SortId::JUDGMENT };
    let production =
        symbols::production(grammar, (sort, ATOM, Role::Judgment(id)), pieces, line, level)?;
    let (sorts, form) = (production.operands.clone(), grammar.add(production));
    grammar.add_empty_sequences(form);
    if is_function {
        let [
            Piece { sort: None, text: Text { text: "=", .. }, .. },
            Piece { sort: Some(result), .. },
        ] = pieces[call.len()..]
        else {
            return Err(line
                .text
                .error("a function ends in `=` and a metavariable, as in `function size(a) = n`"));
        };
        let at_an_end =
            |at: usize, sort| if at == 0 || at + 1 == call.len() { ATOM } else { level(at, sort) };
        for own in [(result, ATOM, Role::Call(id)), (SortId::EQUATION, ATOM, Role::Judgment(id))] {
            let production = symbols::production(grammar, own, call, line, at_an_end)?;
            let form = grammar.add(Production { text: "", ..production });
            grammar.add_empty_sequences(form);
        }
        is_output.last_mut().into_iter().for_each(|it| *it = true);
    }
    Ok(Judgment { is_function, ..Judgment::new(form, &sorts, is_output) })
}

/// The name of a rule, without that of its case.
fn stem(label: &'static str) -> &'static str {
    label.split_once('/').map(|it| it.0).filter(|it| !it.is_empty()).unwrap_or(label)
}

/// The rules of a section.
fn rules(section: &Section) -> Read<Vec<Draft<'_>>> {
    let (mut drafts, mut rest) = (Vec::new(), &section.body[..]);
    while let Some((bar, name)) =
        rest.iter().enumerate().find_map(|(at, it)| Some((at, it.text.bar()?)))
    {
        rest[bar].allow(&["@weight…"])?;
        let weight = rest[bar].get("@weight").map_or(Ok(1), |text| {
            let weight = text.text.parse().ok().filter(|it| (1..=1_000).contains(it));
            weight.ok_or_else(|| text.error("a weight is from 1 to 1000"))
        })?;
        let is_name = !name.is_empty()
            && name.text.len() <= limits::NAME
            && !name.text.contains(|it: char| it.is_whitespace() || it.is_control() || it == ',');
        if !is_name {
            return Err(rest[bar]
                .text
                .error("expected the name of the rule after this line, in one word"));
        }
        let conclusion = rest
            .get(bar + 1)
            .filter(|it| it.text.bar().is_none())
            .ok_or_else(|| name.error("this rule has no conclusion"))?;
        drafts.push(Draft {
            name,
            premises: rest[..bar].into(),
            conclusion: conclusion.clone(),
            weight,
            section,
        });
        rest = &rest[bar + 2..];
    }
    match rest.first() {
        Some(line) => Err(line.text.error("no `--- Name` and no conclusion follow this").note(
            "a rule is its premises, one to a line, then `--- Name`, and then one conclusion",
        )),
        None => Ok(drafts),
    }
}

/// Some equations, each followed by its conditions, on its line or below.
pub fn equations<'a>(
    grammar: &Grammar,
    section: &'a Section,
    lines: impl Iterator<Item = &'a Line>,
) -> Read<Vec<Draft<'a>>> {
    let mut drafts = Vec::<Draft>::new();
    for line in lines {
        if matches!(line.text.first_word().0.text, "where" | "unless" | "fresh") {
            let draft = drafts
                .last_mut()
                .ok_or_else(|| line.text.error("a condition follows its equation"))?;
            draft.premises.push(line.clone());
            continue;
        }
        let (mut conclusion, mut premises) = (line.clone(), Vec::new());
        if let Some((equation, condition)) =
            line.text.around("where").filter(|_| grammar.lexeme("where").is_none())
        {
            (conclusion, premises) = (line.with_text(equation), vec![Line::new(condition)]);
        }
        drafts.push(Draft { name: conclusion.text, premises, conclusion, weight: 1, section });
    }
    Ok(drafts)
}

impl Draft<'_> {
    /// What messages call an equation.
    pub fn label(&self) -> &'static str {
        let text = self.name.tidy();
        format!(
            "`{:.60}`",
            if text.len() > 40 { text.split(" = ").next().unwrap_or(text) } else { text }
        )
        .leak()
    }
}

/// Each with the position of its judgment.
type Rules<'a> = IndexMap<&'static str, (usize, Draft<'a>)>;

/// What is left of the rules and the laws once each section has had its say, by name.
fn surviving<'a>(
    headings: &[Heading<'a>],
    sections: &'a [Section],
    waived: &mut Vec<&'static str>,
) -> Read<(Rules<'a>, IndexMap<&'static str, &'a Section>)> {
    let (mut all, mut laws) =
        (IndexMap::<_, (usize, Draft)>::new(), IndexMap::<_, &Section>::new());
    for section in sections {
        let twice = |what, name: Text, old: Text| {
            name.error(format!("there are two {what} named {}", name.text))
                .label(old.span(), "this is the first")
        };
        match section.keyword {
            Keyword::Judgment => {
                let owner = headings
                    .iter()
                    .position(|it| it.sections.iter().any(|it| std::ptr::eq(*it, section)))
                    .unwrap_or(0);
                for draft in rules(section)? {
                    let name = draft.name;
                    if let Some((_, old)) = all
                        .insert(name.text, (owner, draft))
                        .filter(|old| old.1.section.generation == section.generation)
                    {
                        return Err(twice("rules", name, old.name));
                    }
                }
            }
            Keyword::Law => {
                section.head.allow(&[])?;
                let name = identifier(section.head.text, "a law")?;
                if let Some(old) = laws
                    .insert(name.text, section)
                    .filter(|old| old.generation == section.generation)
                {
                    return Err(twice("laws", name, old.head.text));
                }
            }
            Keyword::Remove => {
                for name in section.head.text.words().chain(section.block.words()) {
                    let comes_free = Laws::comes_free(name.text);
                    waived.extend(comes_free.then_some(name.text));
                    let count = all.len();
                    all.retain(|&label, _| label != name.text && stem(label) != name.text);
                    if all.len() == count && laws.shift_remove(name.text).is_none() && !comes_free {
                        return Err(name.error(format!(
                            "there is no rule or law {:.40} to remove",
                            name.text
                        )));
                    }
                }
            }
            _ => {}
        }
    }
    Ok((all, laws))
}

pub fn within_limit(count: usize, span: Span) -> Read {
    match count > limits::RULES {
        true => Err(Diagnostic::limit(format!(
            "a calculus or a pass has more than {} rules and equations",
            limits::RULES
        ))
        .at(span)),
        false => Ok(()),
    }
}

/// Gives each judgment its rules, and returns the laws.
pub fn compile(
    compiler: &mut Compiler,
    headings: &[Heading],
    sections: &[Section],
    roles: &Roles,
) -> Result<Laws, Vec<Diagnostic>> {
    let Laws { mut stated, mut named, mut waived } = Laws::default();
    let (rules, laws) = surviving(headings, sections, &mut waived)?;
    let mut drafts = Vec::from_iter(rules.into_values());
    for (owner, heading) in headings.iter().enumerate().filter(|it| it.1.judgment.is_function) {
        // The equations of an extension come first, so that they can override.
        let mut sections = heading.sections.clone();
        sections.sort_by_key(|it| std::cmp::Reverse(it.generation));
        for section in sections {
            drafts.extend(
                equations(compiler.phrases.grammar, section, section.body.iter())?
                    .into_iter()
                    .map(|it| (owner, it)),
            );
        }
    }
    within_limit(
        drafts.len() + laws.len(),
        drafts.last().map_or(Span::NOWHERE, |it| it.1.name.span()),
    )?;
    let (mut errors, mut unmoded) = (Vec::new(), IndexMap::new());
    for (rank, (owner, draft)) in drafts.iter().enumerate() {
        match rule(compiler, *owner, draft, rank) {
            Ok(None) => {}
            Ok(Some(reason)) => _ = unmoded.entry(*owner).or_insert(reason),
            Err(error) => errors.push(error),
        }
        if errors.len() >= limits::ERRORS {
            break;
        }
    }
    (0..headings.len() as u32).for_each(|it| super::structure::add(compiler, JudgmentId(it)));
    for section in laws.into_values() {
        let (name, body) = (section.head.text, &section.body);
        match body.iter().position(|it| it.text.bar().is_some()) {
            None if body.is_empty() => named.push(name),
            Some(bar) if bar + 1 < body.len() => {
                match compiler.law(name, &body[..bar], &body[bar + 1..]) {
                    Ok(law) => stated.push(law),
                    Err(error) => errors.push(error),
                }
            }
            _ => errors.push(
                name.error("a law is its hypotheses, then `---`, and then what follows from them"),
            ),
        }
    }
    let needed = needed(&compiler.judgments, &stated, roles);
    errors.extend(unmoded.into_iter().filter(|(id, _)| needed.contains(id)).map(|it| it.1));
    errors.sort_by_key(Diagnostic::span);
    if errors.is_empty() { Ok(Laws { stated, named, waived }) } else { Err(errors) }
}

/// Adds a rule. If its judgment has no `@out` and the rule cannot be run, says why.
fn rule(
    compiler: &mut Compiler,
    owner: usize,
    draft: &Draft,
    rank: usize,
) -> Read<Option<Diagnostic>> {
    let (is_function, has_outputs) =
        (compiler.judgments[owner].is_function, !compiler.judgments[owner].outputs.is_empty());
    let (name, sort) = if is_function {
        (draft.label(), SortId::EQUATION)
    } else {
        (draft.name.text, SortId::JUDGMENT)
    };
    let is_random = compiler.judgments[owner].is_random;
    compiler.is_lenient = is_random;
    let compiled = compiler.rule(name, &draft.premises, &draft.conclusion, sort);
    compiler.is_lenient = false;
    let ((id, mut rule), reason) = match compiled {
        Err(error) if !has_outputs && !is_random => {
            compiler.is_lenient = true;
            let compiled = compiler.rule(name, &draft.premises, &draft.conclusion, sort);
            compiler.is_lenient = false;
            (compiled?, Some(error))
        }
        compiled => (compiled?, None),
    };
    if id.index() != owner {
        return Err(draft
            .conclusion
            .text
            .error("a rule concludes the judgment that it is under")
            .label(draft.section.head.text.span(), "it is under this one"));
    }
    if reason.is_some() {
        let message = Some("a judgment is needed whose rules cannot be run");
        rule.premises =
            vec![Premise { demand: Demand::Refuse, binds: Vec::new(), text: "", message }];
    }
    let mut asked = rule.premises.iter().filter_map(|it| it.demand.judgment());
    if !is_random && asked.any(|it| compiler.judgments[it.index()].is_random) {
        return Err(draft.name.error("only a random rule or a law can have a random premise"));
    }
    (rule.span, rule.weight, rule.label) = (draft.name.span(), draft.weight, name);
    rule.rank = rank;
    rule.name = if is_function { name } else { stem(name) };
    compiler.judgments[owner].rules.push(rule);
    Ok(reason)
}

/// The judgments that something runs, or that say by an `@out` that they can be run.
fn needed(judgments: &[Judgment], laws: &[Law], roles: &Roles) -> indexmap::IndexSet<usize> {
    let asked = |rule: &Rule| -> Vec<usize> {
        rule.premises.iter().filter_map(|it| it.demand.judgment()).map(JudgmentId::index).collect()
    };
    let moded = (0..judgments.len())
        .filter(|&it| judgments[it].form != Form::TUPLE && !judgments[it].outputs.is_empty());
    let by_laws =
        laws.iter().flat_map(|it| [&it.setup, &it.hypotheses, &it.conclusion]).flat_map(asked);
    let (mut needed, mut next) = (
        indexmap::IndexSet::from_iter(
            moded.chain(by_laws).chain(roles.checks().map(JudgmentId::index)),
        ),
        0,
    );
    while let Some(&id) = needed.get_index(next) {
        needed.extend(judgments[id].rules.iter().flat_map(asked));
        next += 1;
    }
    needed
}
