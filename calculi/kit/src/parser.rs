//! What a parser by recursive descent stands on: a place among tokens, and the errors of syntax.

use crate::diagnostic::{Diagnostic, Span};
use crate::lexer::{Lexed, Token, Vocabulary, lex, mistaken_for_any};
use crate::names::{Name, Names};
use crate::source::{Source, Spanned};
use crate::{deep, limits, memory};

/// The error is boxed to keep the frames of a deep descent small.
pub type Parse<T> = Result<T, Box<Diagnostic>>;

/// What a source says. `Tree` is the arena that the items point into, if there is one.
#[derive(Debug)]
pub struct Parsed<Item, Tree = ()> {
    pub tree: Tree,
    pub items: Vec<Spanned<Item>>,
    pub comments: Vec<Span>,
    pub errors: Vec<Diagnostic>,
}

/// A place among the tokens of a source.
pub struct Cursor<'a, S> {
    vocabulary: &'a Vocabulary<S>,
    pub source: Source<'a>,
    pub names: &'a mut Names,
    /// The last is [`Token::End`].
    pub tokens: Vec<(Token<S>, Span)>,
    pub comments: Vec<Span>,
    pub position: usize,
    depth: u32,
    /// The reserved words that are names here, in a language whose binders may take them.
    pub shadowed: Vec<(S, Name)>,
    /// A better error than the usual one, given a token, its place and what was expected.
    pub objection: fn(Token<S>, Span, &str) -> Option<Diagnostic>,
}

impl<'a, S: Copy + Eq> Cursor<'a, S> {
    pub fn new(vocabulary: &'a Vocabulary<S>, source: Source<'a>, names: &'a mut Names) -> Self {
        let Lexed { tokens, comments } = lex(vocabulary, source, names);
        let (shadowed, objection) = (Vec::new(), |_, _, _: &str| None);
        Cursor {
            vocabulary,
            source,
            names,
            tokens,
            comments,
            position: 0,
            depth: 0,
            shadowed,
            objection,
        }
    }

    /// Reads the whole source with `item`. After an error it goes on at the next declaration.
    pub fn items<T>(mut self, mut item: impl FnMut(&mut Self) -> Parse<T>) -> Parsed<T> {
        let (mut items, mut errors) = (Vec::new(), Vec::new());
        let mut is_done = !self.source.is_term && self.peek() == Token::End;
        while !is_done {
            let (first, start) = (self.position, self.span());
            memory::reserve(&mut items, 1);
            match item(&mut self).and_then(|form| self.end_of_item().and(Ok(form))) {
                Ok(form) => items.push(Spanned { form, span: self.since(start) }),
                Err(mut error) => {
                    error.notes.extend(
                        self.note_on_lookalikes(first, |it| self.vocabulary.is_reserved(it)),
                    );
                    errors.push(*error);
                    self.skip_declaration(first);
                }
            }
            is_done = self.source.is_term
                || self.peek() == Token::End
                || errors.len() > limits::DIAGNOSTICS;
        }
        Parsed { tree: (), items, comments: self.comments, errors }
    }

    #[inline]
    pub fn peek(&self) -> Token<S> {
        match self.tokens[self.position].0 {
            Token::Symbol(symbol) if !self.shadowed.is_empty() => self.unless_shadowed(symbol),
            token => token,
        }
    }

    #[cold]
    fn unless_shadowed(&self, symbol: S) -> Token<S> {
        match self.shadowed.iter().find(|&&(word, _)| word == symbol) {
            Some(&(_, name)) if self.vocabulary.is_reserved(self.text(self.span())) => {
                Token::Name(name)
            }
            _ => Token::Symbol(symbol),
        }
    }

    /// A later token, as the lexer took it.
    pub fn ahead(&self, distance: usize) -> Token<S> {
        self.tokens.get(self.position + distance).map_or(Token::End, |&(token, _)| token)
    }

    /// The next token, if it is a symbol.
    pub fn symbol(&self) -> Option<S> {
        match self.peek() {
            Token::Symbol(symbol) => Some(symbol),
            _ => None,
        }
    }

    /// Of the next token.
    pub fn span(&self) -> Span {
        self.tokens[self.position].1
    }

    /// From `start` to the last token read.
    pub fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.position.saturating_sub(1)].1)
    }

    pub fn text(&self, span: Span) -> &'a str {
        self.source.at(span)
    }

    pub fn at(&self, symbol: S) -> bool {
        self.peek() == Token::Symbol(symbol)
    }

    /// Whether the next token starts a declaration, or is the end.
    pub fn at_boundary(&self) -> bool {
        self.peek() == Token::End
            || self.symbol().is_some_and(|it| self.vocabulary.starts_declaration(it))
    }

    pub fn advance(&mut self) -> Span {
        let (token, span) = self.tokens[self.position];
        self.position += usize::from(token != Token::End);
        span
    }

    pub fn eat(&mut self, symbol: S) -> bool {
        let found = self.at(symbol);
        self.position += usize::from(found);
        found
    }

    pub fn expect(&mut self, symbol: S) -> Parse<()> {
        if self.eat(symbol) { Ok(()) } else { Err(self.missing(symbol)) }
    }

    /// Expects the partner of the token at `opener`.
    pub fn close(&mut self, symbol: S, opener: Span) -> Parse<()> {
        let is_stray = matches!(self.peek(), Token::Invalid(_));
        let opener = if is_stray { Span::NOWHERE } else { opener };
        self.expect(symbol).map_err(|error| error.label(opener, "to go with this").into())
    }

    #[inline]
    pub fn name(&mut self) -> Parse<Spanned<Name>> {
        match self.peek() {
            Token::Name(name) => Ok(Spanned { form: name, span: self.advance() }),
            Token::Symbol(_) if self.vocabulary.reserved(self.text(self.span())).is_some() => {
                let word = format!("`{}` is a reserved word", self.text(self.span()));
                Err(self.unexpected("a name").note(word).into())
            }
            _ => Err(self.unexpected("a name")),
        }
    }

    /// Fails unless a declaration, or the one term of the source, may end here.
    pub fn end_of_item(&self) -> Parse<()> {
        match (self.peek(), self.source.is_term) {
            (Token::End, _) => Ok(()),
            (_, true) => Err(self.unexpected("the end of the term")),
            _ if self.at_boundary() => Ok(()),
            _ => Err(self.unexpected("the next declaration")),
        }
    }

    /// Every cycle of a grammar goes through this, which limits the depth and grows the stack.
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        Self::nested_in(self, |cursor| cursor, parse)
    }

    /// The same, for a parser that holds a cursor.
    #[inline]
    pub fn nested_in<P, T>(
        parser: &mut P,
        cursor: impl Fn(&mut P) -> &mut Self,
        parse: impl FnOnce(&mut P) -> Parse<T>,
    ) -> Parse<T> {
        cursor(parser).depth += 1;
        if cursor(parser).depth > limits::NESTING {
            let message = format!("the source nests more than {} deep", limits::NESTING);
            return Err(Diagnostic::limit(message).at(cursor(parser).span()).into());
        }
        let parsed = deep(|| parse(parser))?;
        cursor(parser).depth -= 1;
        Ok(parsed)
    }
}

/// Errors.
impl<S: Copy + Eq> Cursor<'_, S> {
    /// "expected …, found …", or what is wrong with the next token itself.
    #[cold]
    pub fn unexpected(&self, expected: &str) -> Box<Diagnostic> {
        if let Some(error) = (self.objection)(self.peek(), self.span(), expected) {
            return error.into();
        }
        let (found, span) = match self.peek() {
            Token::Invalid(flaw) => return flaw.diagnostic(self.vocabulary, self.span()).into(),
            Token::End => ("the end of the input".to_string(), self.span()),
            // What is missing belongs to the declaration that ends here.
            _ if self.at_boundary() && self.position > 0 && !self.source.is_term => {
                let end = self.since(Span::NOWHERE).end;
                (format!("`{}`", self.text(self.span())), Span { start: end, end })
            }
            _ => (format!("`{:.40}`", self.text(self.span())), self.span()),
        };
        Diagnostic::error(format!("expected {expected}, found {found}")).at(span).into()
    }

    #[cold]
    pub fn missing(&self, symbol: S) -> Box<Diagnostic> {
        self.unexpected(&format!("`{}`", self.vocabulary.spellings(symbol).next().unwrap_or("")))
    }

    /// A note on a name, from the token `first` to the next one, that only looks like a keyword.
    pub fn note_on_lookalikes(
        &self,
        first: usize,
        is_keyword: impl Fn(&str) -> bool,
    ) -> Option<String> {
        self.tokens[first..=self.position].iter().find_map(|&(token, _)| match token {
            Token::Name(name) if !self.names[name].is_ascii() => {
                mistaken_for_any(&self.names[name], &is_keyword)
            }
            _ => None,
        })
    }

    /// After an error, skips the rest of the declaration that starts at the token `first`.
    pub fn skip_declaration(&mut self, first: usize) {
        self.depth = 0;
        // A keyword that was meant as a name does not start a declaration.
        let misnamed = self.position == first + 1 && !matches!(self.ahead(1), Token::Name(_));
        if self.position == first || misnamed {
            self.advance();
        }
        while !self.at_boundary() {
            self.advance();
        }
    }
}
