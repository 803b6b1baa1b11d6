//! Tokens to a surface tree, by recursive descent. After an error it goes on at the next
//! declaration.

mod binders;
mod declarations;
mod formulas;
mod habits;
mod patterns;
mod proofs;
mod shadowing;
mod terms;

use super::*;
use crate::syntax::{Feature, Name, Names, Stage};
use binders::Sort;
use kit::arena::List;
use kit::diagnostic::{Diagnostic, Span, enumerate};
use kit::lexer::Flaw;
use kit::limits;
use kit::memory;
use kit::parser::{Cursor, Parse};
use kit::source::Stages;
use rustc_hash::FxHashSet;

/// What a source may contain.
#[derive(Clone, Copy, Debug)]
pub struct Grammar<'a> {
    pub stage: Stage,
    pub stages: Stages<'a>,
    /// Whether annotations will be dropped unread, so that those of any stage may pass.
    pub ignores_types: bool,
}

impl Grammar<'_> {
    pub fn of(stage: Stage) -> Self {
        Grammar { stage, stages: Stages { asked: stage.name(), typed: &[] }, ignores_types: false }
    }
}

#[derive(Debug, Default)]
pub struct Parsed {
    pub tree: Tree,
    pub items: Vec<Spanned<Item>>,
    pub comments: Vec<Span>,
    pub errors: Vec<Diagnostic>,
    /// The reserved words that the declarations so far have made names.
    declared_words: Vec<(Symbol, Name)>,
}

/// Reads a list of declarations, or one bare term.
pub fn parse(source: Source, grammar: Grammar, names: &mut Names) -> Parsed {
    let mut parsed = Parsed::default();
    parsed.extend(source, grammar, names);
    parsed
}

/// The path of each file that a source imports.
pub fn imports(source: Source) -> Vec<Spanned<String>> {
    if !source.text.contains('"') {
        return Vec::new();
    }
    let tokens = kit::lexer::lex(Symbol::vocabulary(), source, &mut Names::default()).tokens;
    let path = |span| {
        let mut characters = source.at(span).chars();
        _ = (characters.next(), characters.next_back());
        Spanned { form: characters.as_str().to_string(), span }
    };
    tokens.iter().filter(|(it, _)| *it == Token::Quotation).map(|&(_, span)| path(span)).collect()
}

impl Parsed {
    /// Reads one more source into the same tree.
    pub fn extend(&mut self, source: Source, grammar: Grammar, names: &mut Names) {
        let mut cursor = Cursor::new(Symbol::vocabulary(), source, names);
        cursor.objection = objection;
        cursor.shadowed = std::mem::take(&mut self.declared_words);
        let (groups, tree) = (groups(&cursor.tokens), &mut self.tree);
        let mut parser = Parser {
            cursor,
            grammar,
            groups,
            plain_cases: None,
            undotted_end: None,
            awaits_dot: false,
            tree,
        };
        if source.is_term {
            let start = parser.span();
            match parser.bare_term() {
                Ok(form) => self.items.push(Spanned { form, span: parser.since(start) }),
                Err(error) => self.errors.push(parser.explained(*error, 0)),
            }
        }
        while !source.is_term
            && parser.peek() != Token::End
            && self.errors.len() <= limits::DIAGNOSTICS
        {
            let (first, start) = (parser.position, parser.span());
            let item = parser.item(first == 0).map(Some).unwrap_or_else(|error| {
                self.errors.push(parser.explained(*error, first));
                parser.recover(first)
            });
            memory::reserve(&mut self.items, 1);
            self.items.extend(item.map(|form| Spanned { form, span: parser.since(start) }));
        }
        self.comments.extend(parser.cursor.comments);
        self.declared_words = parser.cursor.shadowed;
    }
}

type Token = kit::lexer::Token<Symbol>;

struct Parser<'a> {
    cursor: Cursor<'a, Symbol>,
    grammar: Grammar<'a>,
    groups: Vec<Group>,
    /// The positions of the braces around one `inl x` and one `inr y`, once they are needed.
    plain_cases: Option<FxHashSet<usize>>,
    /// Where the dot would be, if the last binder without one had been meant to start a run.
    undotted_end: Option<usize>,
    /// Whether this is the annotation of a binder whose dot is still to come.
    awaits_dot: bool,
    tree: &'a mut Tree,
}

impl<'a> std::ops::Deref for Parser<'a> {
    type Target = Cursor<'a, Symbol>;
    fn deref(&self) -> &Self::Target {
        &self.cursor
    }
}

impl std::ops::DerefMut for Parser<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.cursor
    }
}

/// What lookahead needs to know about an opening parenthesis.
#[derive(Clone, Copy, Default)]
struct Group {
    /// The position of the closing one, or 0.
    close: u32,
    has_turnstile: bool,
}

fn groups(tokens: &[(Token, Span)]) -> Vec<Group> {
    memory::require(tokens.len() * size_of::<Group>());
    let mut groups = vec![Group::default(); tokens.len()];
    let (mut open, vocabulary) = (Vec::new(), Symbol::vocabulary());
    for (position, &(token, _)) in tokens.iter().enumerate() {
        match (token, open.last().copied()) {
            (Token::Symbol(Symbol::OpenParenthesis), _) => open.push(position),
            (Token::Symbol(Symbol::CloseParenthesis), Some(start)) => {
                groups[start].close = position as u32;
                open.pop();
            }
            (Token::Symbol(Symbol::Turnstile), Some(start)) => groups[start].has_turnstile = true,
            (Token::Symbol(symbol), Some(_)) if vocabulary.starts_declaration(symbol) => {
                open.clear()
            }
            _ => {}
        }
    }
    groups
}

impl Parser<'_> {
    /// Adds what may lie behind an error in the declaration that starts at `first`.
    fn explained(&mut self, mut error: Diagnostic, first: usize) -> Diagnostic {
        error.notes.extend(self.note_on_lookalikes(first, is_keyword));
        error.notes.extend(self.note_on_habits(first).map(String::from));
        error.notes.extend(self.note_on_dots().map(String::from));
        error
    }

    /// Skips the rest of the declaration that starts at `first`, and salvages its name.
    fn recover(&mut self, first: usize) -> Option<Item> {
        self.skip_declaration(first);
        let namespace = match self.tokens[first].0 {
            Token::Symbol(Symbol::Type) => Namespace::Types,
            Token::Symbol(Symbol::Lemma) => Namespace::Proofs,
            Token::Symbol(Symbol::Def | Symbol::Assume) => Namespace::Terms,
            _ => return None,
        };
        let is_rec = matches!(self.tokens[first + 1].0, Token::Name(it) if &self.names[it] == REC)
            && self.is_name(first + 2, Sort::Terms);
        let (Token::Name(name), span) = self.tokens[first + 1 + usize::from(is_rec)] else {
            return None;
        };
        Some(Item::Broken(namespace, self.tree.identifier(name, span)))
    }

    /// `: τ`, if it is there.
    fn annotation(&mut self) -> Parse<Option<Formula>> {
        if !self.at(Symbol::Colon) {
            return Ok(None);
        }
        self.needs(Feature::Types, "a type annotation")?;
        self.advance();
        self.formula().map(Some)
    }

    fn identifier(&mut self) -> Parse<Identifier> {
        let Spanned { form, span } = self.name()?;
        Ok(self.tree.identifier(form, span))
    }

    /// Refuses a construct of another stage, which starts at the next token.
    fn needs(&self, feature: Feature, construct: &str) -> Parse<()> {
        let Grammar { stage, stages: Stages { asked, typed }, ignores_types } = self.grammar;
        if stage.has(feature) || (ignores_types && feature == Feature::Types) {
            return Ok(());
        }
        let stages = match feature {
            Feature::Types if !typed.is_empty() => enumerate(typed, "and"),
            _ => enumerate(feature.stages(), "and"),
        };
        Err(Diagnostic::error(format!("{construct} belongs to {stages}, not to {asked}"))
            .label(self.span(), format!("this is read as {asked}"))
            .note("a file's extension gives its stage, and `--from` overrides it")
            .into())
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        Cursor::nested_in(self, |parser| &mut parser.cursor, parse)
    }

    fn at_binder(&self) -> bool {
        matches!(self.peek(), Token::Name(_) | Token::Symbol(Symbol::OpenParenthesis))
    }

    /// Reads a `⟨`, and the pair or the `⟩` that follows it.
    fn angled<T>(&mut self, half: fn(&mut Self) -> Parse<T>) -> Parse<Option<(T, T)>> {
        let opener = self.advance();
        if self.eat(Symbol::CloseAngle) {
            return Ok(None);
        }
        let left = half(self)?;
        self.close(Symbol::Comma, opener)?;
        let right = half(self)?;
        self.close(Symbol::CloseAngle, opener).and(Ok(Some((left, right))))
    }
}

/// The tokens that have an error of their own.
fn objection(found: Token, span: Span, expected: &str) -> Option<Diagnostic> {
    Some(match found {
        Token::Invalid(Flaw::Stray('π')) => {
            Diagnostic::error("`π` needs an index").label(span, "write `π₁` or `π₂`")
        }
        Token::Symbol(Symbol::MapsTo) => {
            Diagnostic::error(format!("expected {expected}, found `↦`"))
                .label(span, "did you mean `→`? Only a `case` has `↦`")
        }
        _ => return None,
    })
}
