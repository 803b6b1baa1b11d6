//! The section `program`: which judgments check a program, and which run it.

use super::judgments::{Heading, form};
use super::lines::{Read, Text};
use super::outline::{Keyword, Section};
use super::symbols::is_same;
use crate::grammar::*;
use crate::rules::*;
use indexmap::IndexMap;

const KEYS: &[&str] = &[
    "term",
    "type",
    "typing",
    "subtyping",
    "reduction",
    "evaluation",
    "value",
    "result",
    "configurations",
    "declarations",
];

struct Reader<'a> {
    grammar: &'a mut Grammar,
    headings: &'a [Heading<'a>],
    /// What follows each key. A later section has the last word.
    lines: IndexMap<&'static str, Text>,
}

/// Also gives the grammar its declarations.
pub fn read(grammar: &mut Grammar, headings: &[Heading], sections: &[Section]) -> Read<Roles> {
    let (mut lines, mut roles) = (IndexMap::new(), Roles::default());
    let mut programs = sections.iter().filter(|it| it.keyword == Keyword::Program);
    for section in programs.clone() {
        if !section.head.text.is_empty() {
            return Err(section.head.text.error("nothing follows `program` on its line"));
        }
        for line in &section.body {
            line.allow(&[])?;
            let (key, value) = line.text.first_word();
            if !KEYS.contains(&key.text) || value.is_empty() {
                let keys =
                    kit::diagnostic::enumerate(KEYS.iter().map(|it| format!("`{it}`")), "or");
                return Err(key.error(format!("expected {keys}, and something after it")));
            }
            if matches!(key.text, "reduction" | "evaluation") {
                lines.retain(|&it, _| !matches!(it, "reduction" | "evaluation"));
            }
            lines.insert(key.text, value);
        }
    }
    let Some(last) = programs.next_back() else { return Ok(roles) };
    let mut reader = Reader { grammar, headings, lines };
    let (mut term, mut ty) = (reader.sorts("term")?.pop(), reader.sorts("type")?.pop());

    if let Some((judgment, text)) = reader.judgment("typing")? {
        let (subject, found) =
            reader.subject(judgment, text, &mut term).map(|it| (it, &reader[judgment].outputs))?;
        if found.len() != 1 || *ty.get_or_insert(found[0]) != found[0] {
            return Err(text
                .error("the judgment that types a program computes a type, and nothing else")
                .note("`@out τ` says that it computes τ"));
        }
        roles.typing = Some(Typing { judgment, subject });
    }
    let is_big_step = reader.lines.contains_key("evaluation");
    if let Some((judgment, text)) =
        reader.judgment(if is_big_step { "evaluation" } else { "reduction" })?
    {
        let subject = reader.subject(judgment, text, &mut term)?;
        let updates = reader.updates(judgment).filter(|it| it.contains(&subject));
        let updates = updates.ok_or_else(|| text.error("a reduction computes a new term, and perhaps new environments for those that it is given"))?;
        roles.reduction = Some(Reduction { judgment, subject, updates, is_big_step });
    }
    let Some(term) = term.filter(|&it| matches!(reader.grammar[it].kind, Kind::Syntax)) else {
        return Err(last.place.error("say what a program is, by `typing`, `reduction` or `term`"));
    };
    for key in ["value", "result"] {
        roles.values.extend(reader.sorts(key)?);
        if roles.values.iter().any(|&it| reader.grammar.whole(it) != term) {
            return Err(reader.lines[key]
                .error(format!("expected a subset of `{}`", reader.grammar.name(term))));
        }
    }
    if is_big_step && roles.values.is_empty() {
        return Err(
            reader.lines["evaluation"].error("`evaluation` needs `value`, to say where it ends")
        );
    }
    if let Some((judgment, text)) = reader.judgment("subtyping")? {
        let types =
            reader[judgment].inputs.iter().filter(|&&it| !reader.grammar.is_environment(it));
        let is_right = types.clone().count() == 2
            && types.clone().all(|&it| Some(it) == ty)
            && reader[judgment].outputs.is_empty();
        roles.subtyping = Some(is_right.then_some(judgment).ok_or_else(|| {
            text.error(
                "subtyping is given two types and perhaps environments, and computes nothing",
            )
        })?);
    }
    if let Some((judgment, text)) = reader.judgment("configurations")? {
        reader.subject(judgment, text, &mut Some(term))?;
        let is_right = ty.is_some_and(|ty| reader[judgment].outputs == [ty]);
        roles.configurations = Some(is_right.then_some(judgment).ok_or_else(|| {
            text.error("the judgment that types a configuration computes a type, and nothing else")
        })?);
    }
    if let Some((judgment, text)) = reader.judgment("declarations")? {
        let (subject, sorts) =
            (reader.subject(judgment, text, &mut None)?, &reader[judgment].inputs);
        let starts_with_token =
            |it: Form| matches!(reader.grammar[it].symbols.first(), Some(Symbol::Token(_)));
        if reader.updates(judgment).is_none_or(|it| it.contains(&subject))
            || sorts[subject] == term
            || !reader.grammar.nodes(sorts[subject]).all(starts_with_token)
        {
            return Err(text.error("expected a judgment that takes environments and a declaration, and computes new environments").note("declarations are a sort of their own, and each starts with a token"));
        }
        roles.declarations = Some((judgment, sorts[subject]));
    }
    for section in sections.iter().filter(|it| it.keyword == Keyword::Prelude) {
        if !section.head.text.is_empty() {
            return Err(section.head.text.error("nothing follows `prelude` on its line"));
        }
        roles.prelude.push(section.block.source());
    }
    grammar.add_declarations(term, ty, roles.declarations.map(|it| it.1));
    Ok(roles)
}

impl std::ops::Index<JudgmentId> for Reader<'_> {
    type Output = Judgment;
    fn index(&self, id: JudgmentId) -> &Judgment {
        &self.headings[id.index()].judgment
    }
}

impl Reader<'_> {
    fn sorts(&self, key: &str) -> Read<Vec<SortId>> {
        let sort = |word: Text| {
            let sort = self
                .grammar
                .variable(word.text)
                .filter(|&it| matches!(self.grammar[it].kind, Kind::Syntax | Kind::Subset { .. }));
            let sort = sort
                .map(|it| if matches!(key, "term" | "type") { self.grammar.whole(it) } else { it });
            sort.ok_or_else(|| word.error("expected a metavariable of a `syntax` or of a `subset`"))
        };
        self.lines.get(key).into_iter().flat_map(|it| it.words()).map(sort).collect()
    }

    fn judgment(&mut self, key: &str) -> Read<Option<(JudgmentId, Text)>> {
        let Some(&text) = self.lines.get(key) else { return Ok(None) };
        let pieces = form(self.grammar, text)?;
        let found = self.headings.iter().position(|it| is_same(&it.pieces, &pieces));
        let found = found.ok_or_else(|| {
            text.error("no judgment has this form").note("write it as its own first line does")
        })?;
        Ok(Some((JudgmentId(found as u32), text)))
    }

    /// The one input that is no environment. It is of a sort, if that is known, or else tells it.
    fn subject(&self, id: JudgmentId, text: Text, sort: &mut Option<SortId>) -> Read<usize> {
        let inputs = &self[id].inputs;
        match Vec::from_iter(
            (0..inputs.len()).filter(|&it| !self.grammar.is_environment(inputs[it])),
        )[..]
        {
            [subject] if *sort.get_or_insert(inputs[subject]) == inputs[subject] => Ok(subject),
            _ => Err(text
                .error("the inputs of this judgment must be one term, and environments")
                .note("`@out` says which places it computes")),
        }
    }

    /// For each output, the first input of its sort that no earlier one replaces.
    fn updates(&self, id: JudgmentId) -> Option<Vec<usize>> {
        let (Judgment { inputs, outputs, .. }, mut updates) = (&self[id], Vec::new());
        for output in outputs {
            updates.push(
                (0..inputs.len()).find(|it| inputs[*it] == *output && !updates.contains(it))?,
            );
        }
        Some(updates)
    }
}
