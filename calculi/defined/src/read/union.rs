//! The grammar that the equations of a pass are read in.

use super::lines::{Read, Text};
use crate::grammar::*;

/// The grammar of a source, with that of a target after it.
pub struct Union {
    pub grammar: Grammar,
    /// What is added to the sorts and to the forms of the target, but for those that all grammars have.
    pub offsets: (u32, u32),
}

impl Union {
    pub fn new(old: &Grammar, new: &Grammar, hides_variables: bool) -> Union {
        let offsets = (
            old.sorts.len() as u32 - SortId::NUMBER.0 - 1,
            old.productions.len() as u32 - Form::WORD.0 - 1,
        );
        let mut union = Union { grammar: old.clone(), offsets };
        let form = |form: Form| Form(form.0 + offsets.1);
        for sort in &new.sorts[SortId::NUMBER.index() + 1..] {
            let kind = match sort.kind {
                Kind::Names { form: Form::DECLARED, .. } => Kind::Notation,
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
                is_global: false,
                short_classes: sort.short_classes.iter().map(|&it| union.sort(it)).collect(),
                ..sort.clone()
            });
        }
        let tokens = union.grammar.tokens.len() as u32;
        for token @ Token { spellings, .. } in &new.tokens {
            let spellings = spellings
                .iter()
                .map(|it| {
                    Lexeme(union.grammar.lexemes.insert_full(new.lexemes[it.index()]).0 as u32)
                })
                .collect();
            union.grammar.tokens.push(Token { spellings, ..*token });
        }
        // What is no phrase of the target keeps its place, and is never read.
        for production in &new.productions[Form::WORD.index() + 1..] {
            let role = match production.role {
                Role::Without(whole, position) => Role::Without(form(whole), position),
                Role::Alias(whole) => Role::Alias(form(whole)),
                Role::Node | Role::Last => production.role,
                _ => Role::Tag,
            };
            let is_entry =
                matches!(new[production.sort].kind, Kind::Entries | Kind::Environment { .. });
            let (is_kept, sort) = (!is_entry && role != Role::Tag, union.sort(production.sort));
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
        // A defined name is translated as a variable is, unless it has a class of its own.
        let class = old.term.and_then(|term| old.classes(term).find(|&it| old.is_bound(it)));
        union.grammar.productions[Form::DECLARED.index()].sort =
            old.defined.or(class.map(|it| old[it].sort)).unwrap_or(SortId::WORD);
        union
    }

    pub fn sort(&self, sort: SortId) -> SortId {
        if sort <= SortId::NUMBER { sort } else { SortId(sort.0 + self.offsets.0) }
    }

    /// A sort of the source, less some others that it includes.
    pub fn without(&mut self, sort: SortId, excludes: Vec<SortId>) -> SortId {
        if excludes.is_empty() {
            return sort;
        }
        let (includes, variables) = (vec![(sort, ATOM)], self.grammar[sort].variables.clone());
        self.grammar.sorts.push(Sort { variables, includes, excludes, ..Sort::default() });
        SortId(self.grammar.sorts.len() as u32 - 1)
    }

    /// `option index = 100`.
    pub fn option(&mut self, line: Text) -> Read<(&'static str, i64)> {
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
