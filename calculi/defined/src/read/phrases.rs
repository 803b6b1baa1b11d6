//! A line of a rule as a phrase of the calculus's own grammar.

use super::lines::{Read, Text, quotation};
use super::symbols::variable_at;
use crate::grammar::*;
use crate::limits;
use crate::parse::{self, Dialect, Head, Parser, Phrase, Refusal, Terminal, Tree, Word};
use crate::print::Page;
use kit::diagnostic::Diagnostic;
use kit::names::{Names, continues_name, starts_name};

pub struct Phrases {
    pub grammar: &'static Grammar,
    pub names: Names,
    pub tree: Tree,
    /// It is made for the first line, which the description of a stage in Rust may never have.
    parser: Option<Parser<'static>>,
    /// The spellings of tokens, in order.
    lexemes: Vec<&'static str>,
    /// For each lexeme, how a figure shows it.
    shown: Vec<&'static str>,
    /// The lexemes that it shows as another.
    variants: Vec<&'static str>,
    /// Whether a word that is neither a metavariable nor a token is a name, as in a pass.
    pub has_names: bool,
    /// Whether a context stands for a phrase, as in the lines that state one.
    pub is_context: bool,
}

impl Phrases {
    pub fn new(grammar: &'static Grammar) -> Self {
        let mut lexemes = Vec::from_iter(grammar.lexemes.iter().copied());
        let mut shown = lexemes.clone();
        lexemes.sort_unstable();
        for Token { sign, spellings, .. } in grammar.tokens.iter().rev() {
            spellings.iter().for_each(|it| shown[it.index()] = sign.unicode);
        }
        grammar.tokens.iter().for_each(|it| shown[it.spellings[0].index()] = it.sign.unicode);
        let variants = grammar.lexemes.iter().zip(&shown).filter(|it| it.0 != it.1);
        let variants = variants.map(|it| *it.0).collect();
        let (names, tree, parser, has_names, is_context) = Default::default();
        Phrases { grammar, names, tree, parser, lexemes, shown, variants, has_names, is_context }
    }

    /// Reads a line as the first of some sorts that it can be. The error is of the one that got furthest.
    pub fn parse(&mut self, sorts: &[SortId], line: Text) -> Read<Phrase> {
        let (words, texts) = self.words(line)?;
        let parser = self.parser.get_or_insert_with(|| Parser::new(self.grammar, Dialect::Rules));
        let mut furthest = (0, Vec::new());
        // A short form may look like what it stands for, so it is read only where nothing else can be.
        let has_short_forms = self.grammar.productions.iter().any(|it| it.is_short);
        let manners = [true, false].into_iter().skip(usize::from(!has_short_forms));
        for (avoids, &sort) in manners.flat_map(|it| sorts.iter().map(move |sort| (it, sort))) {
            parser.avoids_short_forms = avoids;
            match parser.parse(sort, &words, &mut self.tree) {
                Ok(phrase) => return Ok(phrase),
                Err(Refusal::Unexpected(at, expected))
                    if at > furthest.0 || furthest.1.is_empty() && at == furthest.0 =>
                {
                    furthest = (at, expected)
                }
                Err(Refusal::Unexpected(..)) => {}
                Err(Refusal::Limit(error)) => return Err(error),
                Err(Refusal::Ambiguous(one, other)) => {
                    return Err(Page::ambiguity(
                        self.grammar,
                        &self.names,
                        &self.tree,
                        [one, other],
                    ));
                }
            }
        }
        let (at, expected) = furthest;
        let Some(word) = words.get(at) else {
            return Err(parse::unexpected(
                &expected,
                "the end of the line",
                line.part(&line.text[line.text.len()..]).span(),
            ));
        };
        Err(parse::unexpected(
            &expected,
            &match word.head {
                Some(Head::Variable(_, sort)) => format!(
                    "`{}`, which is of sort `{}`",
                    texts[at],
                    self.grammar.name(self.grammar.whole(sort))
                ),
                _ => format!("`{:.40}`", texts[at]),
            },
            word.span,
        ))
    }

    fn words(&mut self, line: Text) -> Read<(Vec<Word>, Vec<&'static str>)> {
        let (grammar, mut words, mut texts, mut rest) =
            (self.grammar, Vec::new(), Vec::new(), line.text);
        while let Some(first) = rest.chars().next() {
            if let Some((class, quoted, after)) = self.classed(rest) {
                let head = Head::Name(self.names.intern(quoted));
                let (terminal, span) = (Terminal::Variable(class), line.part(quoted).span());
                words.push(Word { terminal, head: Some(head), span });
                texts.push(quoted);
                rest = after.trim_start();
                continue;
            }
            let (length, variable) = (self.length(rest, first), variable_at(grammar, rest));
            // Of a metavariable and a token, the longer is read.
            let variable = variable.filter(|it| it.0 >= length);
            let text = line.part(&rest[..variable.map_or(length, |it| it.0)]);
            let (span, inside) = (text.span(), text.unquoted().text);
            let word = |terminal, head| Word { terminal, head, span };
            words.push(match (variable, grammar.lexeme(inside)) {
                (Some((_, sort)), _) => {
                    let stands_for = match grammar[sort].kind {
                        Kind::Context { of, .. } if self.is_context => of,
                        _ => sort,
                    };
                    word(Terminal::Variable(stands_for), Some(Head::Variable(self.names.intern(text.text), sort)))
                }
                (_, Some(lexeme)) => word(Terminal::Lexeme(lexeme), None),
                _ if first.is_ascii_digit() => Word::integer(text.text, texts.last() == Some(&"-"), span)?,
                _ if is_name(inside) && (self.has_names || first == '"') => {
                    word(parse::name(grammar, inside), Some(Head::Name(self.names.intern(text.text))))
                }
                _ => {
                    let error = text.error(format!("`{:.40}` is neither a token nor a metavariable", text.text.escape_debug().to_string().replace("\\'", "'").replace("\\\"", "\"")));
                    return Err(error.note("a token comes from a production or a judgment, and a metavariable from the first line of a sort"));
                }
            });
            texts.push(text.text);
            Word::fold_negative(&mut words, grammar);
            texts.truncate(words.len());
            if words.len() > limits::PHRASE {
                return Err(Diagnostic::limit(format!(
                    "a line has more than {} tokens",
                    limits::PHRASE
                ))
                .at(span));
            }
            rest = rest[text.text.len()..].trim_start();
        }
        Ok((words, texts))
    }

    /// The class and the quotation of the `d"S"` that a text starts with, and what follows.
    fn classed(&self, text: &'static str) -> Option<(SortId, &'static str, &'static str)> {
        text.contains('"').then_some(())?;
        let (length, class) = variable_at(self.grammar, text)?;
        let rest = Some(&text[length..]).filter(|it| it.starts_with('"'))?;
        let (quoted, after) = rest.split_at(quotation(rest)?);
        self.grammar.is_names(class).then_some((class, quoted, after))
    }

    /// Of the word, the number or the token that a text starts with.
    fn length(&self, text: &str, first: char) -> usize {
        let run = |belongs: fn(char) -> bool| {
            text.len() - text[first.len_utf8()..].trim_start_matches(belongs).len()
        };
        match first {
            '"' => quotation(text).unwrap_or(1),
            '0'..='9' => run(|it| it.is_ascii_digit()),
            _ if starts_name(first) => run(continues_name),
            _ => {
                let start =
                    self.lexemes.partition_point(|it| it.as_bytes()[0] < text.as_bytes()[0]);
                let alike = self.lexemes[start..].iter().take_while(|it| **it <= text);
                let marks = alike.filter(|it| text.starts_with(**it));
                marks.map(|it| it.len()).max().unwrap_or(first.len_utf8())
            }
        }
    }

    /// A line as a figure shows it: with each token in its first spelling, and no quotes.
    pub fn written(&self, line: Text) -> &'static str {
        // Most lines are written as they are shown.
        let is_spaced = |it: &str| !it.is_empty() && !it.contains(char::is_whitespace);
        let has =
            |it: &str| line.text.as_bytes().contains(&it.as_bytes()[0]) && line.text.contains(it);
        if !has("\"")
            && line.text.split(' ').all(is_spaced)
            && !self.variants.iter().any(|it| has(it))
        {
            return line.text;
        }
        let (mut text, mut rest) = (String::new(), line.text);
        while let Some(first) = rest.chars().next() {
            if let Some((_, quoted, after)) = self.classed(rest) {
                rest = &rest[rest.len() - after.len() - quoted.len()..];
                continue;
            }
            let length =
                self.length(rest, first).max(variable_at(self.grammar, rest).map_or(0, |it| it.0));
            let word = rest[..length].trim_matches('"');
            let lexeme =
                self.grammar.lexeme(word).filter(|_| self.grammar.variable(word).is_none());
            text += lexeme.map_or(word, |it| self.shown[it.index()]);
            text.extend(rest[length..].starts_with(char::is_whitespace).then_some(' '));
            rest = rest[length..].trim_start();
        }
        if text == line.text { line.text } else { text.leak() }
    }

    pub fn role(&self, phrase: Phrase) -> Option<Role> {
        self.tree.role(self.grammar, phrase)
    }

    pub fn notation(&self, phrase: Phrase) -> Option<Notation> {
        if let Role::Notation(notation) = self.role(phrase)? { Some(notation) } else { None }
    }

    /// The parts of a phrase, each with the sort of its place.
    pub fn operands(&self, phrase: Phrase) -> Vec<(Phrase, SortId)> {
        let Head::Form(form) = self.tree[phrase].head else { return Vec::new() };
        self.tree
            .parts(phrase)
            .iter()
            .copied()
            .zip(self.grammar[form].operands.iter().copied())
            .collect()
    }

    pub fn error(&self, phrase: Phrase, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.tree[phrase].span)
    }
}

/// A numeral is one too, where it is quoted.
fn is_name(word: &str) -> bool {
    word.starts_with(|it: char| starts_name(it) || it.is_ascii_digit())
        && word.chars().all(continues_name)
}
