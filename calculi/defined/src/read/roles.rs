//! The section `program`: which judgments check a program, and which run it.

use super::judgments::{Heading, form};
use super::lines::{Read, Text};
use super::outline::{Keyword, Section, identifier};
use super::symbols::is_same;
use crate::grammar::*;
use crate::rules::*;
use kit::source::{Source, Spanned};

#[rustfmt::skip]
const KEYS: &[&str] = &[
    "term", "type", "typing", "checking", "formation", "validity", "subtyping", "reduction", "evaluation",
    "value", "result", "observable", "start", "display", "runs", "configurations", "declarations",
    "transparent", "generator",
];

/// The roles, and the phrases of `start` and `display`, which wait for the rules' compiler.
pub type Stated = (Roles, [Option<Text>; 2]);

struct Reader<'a> {
    grammar: &'a mut Grammar,
    headings: &'a [Heading<'a>],
    /// Each key, and what follows it.
    lines: Vec<(&'static str, Text)>,
    roles: Roles,
    term: Option<SortId>,
    ty: Option<SortId>,
}

/// Also gives the grammar its declarations.
pub fn read(grammar: &mut Grammar, headings: &[Heading], sections: &[Section]) -> Read<Stated> {
    let Some(last) = sections.iter().rfind(|it| it.keyword == Keyword::Program) else {
        return Ok(Stated::default());
    };
    let (prelude, samples) =
        (blocks(sections, Keyword::Prelude)?, blocks(sections, Keyword::Samples)?);
    let (roles, lines) = (Roles { prelude, samples, ..Roles::default() }, lines(sections)?);
    let mut reader = Reader { grammar, headings, lines, roles, term: None, ty: None };
    (reader.term, reader.ty) = (reader.sorts("term")?.pop(), reader.sorts("type")?.pop());
    reader.typing()?;
    reader.reduction()?;
    let Some(term) = reader.term.filter(|&it| matches!(reader.grammar[it].kind, Kind::Syntax))
    else {
        return Err(last.place.error("say what a program is, by `typing`, `reduction` or `term`"));
    };
    reader.results(term)?;
    reader.checks(term)?;
    reader.declarations(term)?;
    let phrases = ["start", "display"].map(|it| reader.line(it));
    let Reader { grammar, roles, ty, .. } = reader;
    grammar.add_declarations(term, ty, roles.own);
    Ok((roles, phrases))
}

/// A later section has the last word on each key, and one that says `term` starts afresh.
fn lines(sections: &[Section]) -> Read<Vec<(&'static str, Text)>> {
    let mut all = Vec::<(&str, Text)>::new();
    for section in sections.iter().filter(|it| it.keyword == Keyword::Program) {
        if !section.head.text.is_empty() {
            return Err(section.head.text.error("nothing follows `program` on its line"));
        }
        let mut own = Vec::new();
        for line in &section.body {
            line.allow(&[])?;
            let (key, value) = line.text.first_word();
            if !KEYS.contains(&key.text) || value.is_empty() != (key.text == "transparent") {
                let keys =
                    kit::diagnostic::enumerate(KEYS.iter().map(|it| format!("`{it}`")), "or");
                return Err(key.error(format!("expected {keys}, and what it needs after it")));
            }
            own.push((key.text, if value.is_empty() { key } else { value }));
        }
        let kind = |key| if key == "evaluation" { "reduction" } else { key };
        all.retain(|old| own.iter().all(|new| new.0 != "term" && kind(new.0) != kind(old.0)));
        all.extend(own);
    }
    Ok(all)
}

/// The declarations that some sections hold.
fn blocks(sections: &[Section], keyword: Keyword) -> Read<Vec<Source<'static>>> {
    let block = |Section { head, place, block, .. }: &Section| match head.text.is_empty() {
        true => Ok(block.source()),
        false => Err(head.text.error(format!("nothing follows `{}` on its line", place.text))),
    };
    // The samples of a calculus are of no use to one that has its own.
    let all = sections.iter().filter(|it| it.keyword == keyword);
    let newest = all.clone().map(|it| it.generation).max().filter(|_| keyword == Keyword::Samples);
    all.filter(|it| newest.is_none_or(|newest| it.generation == newest)).map(block).collect()
}

impl std::ops::Index<JudgmentId> for Reader<'_> {
    type Output = Judgment;
    fn index(&self, id: JudgmentId) -> &Judgment {
        &self.headings[id.index()].judgment
    }
}

impl Reader<'_> {
    fn typing(&mut self) -> Read {
        let Some((judgment, text)) = self.judgment("typing")? else { return Ok(()) };
        let subject = self.subject(judgment, text)?;
        let found = self[judgment].outputs.clone();
        if found.len() != 1 || *self.ty.get_or_insert(found[0]) != found[0] {
            return Err(text
                .error("the judgment that types a program computes a type, and nothing else")
                .note("`@out τ` says that it computes τ"));
        }
        self.roles.typing = Some(Typing { judgment, subject });
        Ok(())
    }

    fn reduction(&mut self) -> Read {
        let is_big_step = self.line("evaluation").is_some();
        let key = if is_big_step { "evaluation" } else { "reduction" };
        let Some((judgment, text)) = self.judgment(key)? else { return Ok(()) };
        let subject = self.subject(judgment, text)?;
        let Some(updates) = self[judgment].updates().filter(|it| it.contains(&subject)) else {
            return Err(text.error(
                "a reduction computes a new term, and perhaps new environments for those that it is given",
            ));
        };
        if is_big_step && self.line("value").or(self.line("result")).is_none() {
            return Err(text.error("`evaluation` needs `value`, to say where it ends"));
        }
        self.roles.reduction = Some(Reduction { judgment, subject, updates, is_big_step });
        Ok(())
    }

    fn results(&mut self, term: SortId) -> Read {
        for key in ["value", "result", "observable"] {
            let sorts = self.sorts(key)?;
            if let Some(text) =
                self.line(key).filter(|_| sorts.iter().any(|&it| self.grammar.whole(it) != term))
            {
                return Err(
                    text.error(format!("expected a subset of `{}`", self.grammar.name(term)))
                );
            }
            let Roles { values, observable, .. } = &mut self.roles;
            if key == "observable" { observable } else { values }.extend(sorts);
        }
        if let Some(text) = self.line("runs") {
            let (by, name) = text.first_word();
            let name =
                identifier(if by.text == "by" { name } else { text }, "a pass, after `runs by`")?;
            self.roles.runs_by = Some(Spanned { form: name.text, span: name.span() });
        }
        self.roles.is_transparent = self.line("transparent").is_some();
        match self.line("transparent").filter(|_| self.grammar.defined.is_some()) {
            Some(text) => Err(text.error("names that are `@defined` are unfolded by rules")),
            None => Ok(()),
        }
    }

    fn checks(&mut self, term: SortId) -> Read {
        let ty = self.ty.unwrap_or(SortId::NOTHING);
        self.roles.subtyping = self.role("subtyping", "is given two types", &[ty, ty], &[])?;
        self.roles.checking =
            self.role("checking", "is given a term and then a type", &[term, ty], &[])?;
        self.roles.formation = self.role("formation", "is given a type", &[ty], &[])?;
        self.roles.validity = self.role("validity", "is given a term", &[term], &[])?;
        self.roles.configurations =
            self.role("configurations", "is given a term", &[term], &[ty])?;
        if let Some((judgment, text)) = self.judgment("generator")? {
            let Judgment { is_random, outputs, .. } = &self[judgment];
            if !is_random
                || !self.phrases(judgment).is_empty()
                || *outputs != [term] && *outputs != [term, ty]
            {
                return Err(text.error(
                    "a generator is `@random`, is given only environments, and computes a term and perhaps its type",
                ));
            }
            self.roles.generator = Some(judgment);
        }
        Ok(())
    }

    fn declarations(&mut self, term: SortId) -> Read {
        for (_, text) in
            Vec::from_iter(self.lines.iter().copied().filter(|it| it.0 == "declarations"))
        {
            // A calculus that only describes its syntax names the sort alone.
            let sort = match self.grammar.variable(text.text) {
                Some(sort) => Some(sort),
                None => {
                    let id = self.find(text)?;
                    self.roles.declarations.push(id);
                    let is_table = |&it: &SortId| self.grammar.is_environment(it);
                    let updates =
                        self[id].updates().is_some() && self[id].outputs.iter().all(is_table);
                    <[SortId; 1]>::try_from(self.phrases(id))
                        .ok()
                        .filter(|_| updates)
                        .map(|[it]| it)
                }
            };
            let starts_with_token =
                |it: Form| matches!(self.grammar[it].symbols.first(), Some(Symbol::Token(_)));
            let is_own = |&it: &SortId| {
                it != term
                    && self.roles.own.is_none_or(|own| own == it)
                    && self.grammar.nodes(it).all(starts_with_token)
            };
            self.roles.own = Some(sort.filter(is_own).ok_or_else(|| {
                text.error("expected a judgment that takes a declaration, and computes only new environments")
                    .note("declarations are one sort of their own, and each starts with a token")
            })?);
        }
        Ok(())
    }

    fn line(&self, key: &str) -> Option<Text> {
        self.lines.iter().rfind(|it| it.0 == key).map(|it| it.1)
    }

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
        self.line(key).into_iter().flat_map(|it| it.words()).map(sort).collect()
    }

    fn find(&mut self, text: Text) -> Read<JudgmentId> {
        let pieces = form(self.grammar, text)?;
        let found = self.headings.iter().position(|it| is_same(&it.pieces, &pieces));
        let found = found.ok_or_else(|| {
            text.error("no judgment has this form").note("write it as its own first line does")
        })?;
        Ok(JudgmentId(found as u32))
    }

    fn judgment(&mut self, key: &str) -> Read<Option<(JudgmentId, Text)>> {
        let Some(text) = self.line(key) else { return Ok(None) };
        let id = self.find(text)?;
        match self[id].is_random && key != "generator" {
            true => Err(text.error("only a `generator` is random")),
            false => Ok(Some((id, text))),
        }
    }

    /// The judgment of a key, which must take these phrases and compute these.
    fn role(
        &mut self,
        key: &str,
        what: &str,
        inputs: &[SortId],
        outputs: &[SortId],
    ) -> Read<Option<JudgmentId>> {
        let Some((id, text)) = self.judgment(key)? else { return Ok(None) };
        let result = if outputs.is_empty() { "nothing" } else { "a type" };
        match self.phrases(id) == inputs && self[id].outputs == outputs {
            true => Ok(Some(id)),
            false => Err(text.error(format!(
                "the judgment of `{key}` {what} and perhaps environments, and computes {result}"
            ))),
        }
    }

    /// The sorts of the inputs that are no environments.
    fn phrases(&self, id: JudgmentId) -> Vec<SortId> {
        self[id].inputs.iter().copied().filter(|&it| !self.grammar.is_environment(it)).collect()
    }

    /// The position of the one input that is no environment, which is a term.
    fn subject(&mut self, id: JudgmentId, text: Text) -> Read<usize> {
        match self.phrases(id)[..] {
            [sort] if *self.term.get_or_insert(sort) == sort => {
                Ok(self[id].inputs.iter().position(|&it| it == sort).unwrap_or(0))
            }
            _ => Err(text
                .error("the inputs of this judgment must be one term, and environments")
                .note("`@out` says which places it computes")),
        }
    }
}
