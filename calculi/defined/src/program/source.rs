//! From the text of a program, or from the phrases that a pass made, to its declarations.

use crate::grammar::*;
use crate::parse::{self, Dialect, Head, Parser, Phrase, Refusal, Terminal, Tree, Word};
use crate::print::Page;
use crate::rules::Definition;
use kit::diagnostic::{Diagnostic, Span};
use kit::lexer::{Token, lex};
use kit::names::Names;
use kit::parser::Parsed;
use kit::phrases::{self, Item, Phrases};
use kit::source::{Source, Spanned};
use rustc_hash::FxHashMap;

/// The declarations of one source.
pub type Written = Parsed<Phrase, Tree>;

pub struct Reader {
    definition: &'static Definition,
    parser: Parser<'static>,
    /// The words that start a declaration only at the start of a line, since phrases hold them too.
    shared: Vec<Lexeme>,
}

impl Reader {
    pub fn new(definition: &'static Definition) -> Reader {
        let grammar = definition.grammar;
        let own = definition.roles.own;
        let inner = grammar.productions.iter().filter(|it| it.in_programs).flat_map(|it| {
            it.symbols
                .iter()
                .skip(usize::from(it.sort == SortId::DECLARATION || Some(it.sort) == own))
        });
        let shared = inner.flat_map(|symbol| match *symbol {
            Symbol::Token(token) => &grammar[token].spellings[..],
            Symbol::Operand(..) => &[],
        });
        let shared =
            shared.copied().filter(|&it| definition.vocabulary.starts_declaration(it)).collect();
        Reader { definition, parser: Parser::new(grammar, Dialect::Programs), shared }
    }

    /// The path of each file that a source imports.
    pub fn imports(definition: &Definition, source: Source) -> Vec<Spanned<String>> {
        if !source.text.contains('"') {
            return Vec::new();
        }
        let tokens = lex(&definition.vocabulary, source, &mut Names::default()).tokens;
        let spans = tokens.into_iter().filter(|it| it.0 == Token::Quotation).map(|it| it.1);
        spans.map(|span| Spanned { form: source.at(span).trim_matches('"').into(), span }).collect()
    }

    /// After an error it goes on at the next declaration.
    pub fn read(&mut self, source: Source, names: &mut Names) -> Written {
        let lexed = lex(&self.definition.vocabulary, source, names);
        let tokens = &lexed.tokens[..lexed.tokens.len() - 1];
        let shared = std::mem::take(&mut self.shared);
        let vocabulary = &self.definition.vocabulary;
        let starts = |&(token, span): &(Token<Lexeme>, Span)| {
            let before = || {
                source.text[..(span.start - source.offset) as usize].trim_end_matches([' ', '\t'])
            };
            matches!(token, Token::Symbol(it) if !source.is_term && vocabulary.starts_declaration(it) && (!shared.contains(&it) || before().ends_with('\n')))
        };
        let (mut tree, mut items, mut errors, mut words) =
            (Tree::default(), Vec::new(), Vec::new(), Vec::new());
        // Such a word also goes on with a phrase that cannot have ended before it.
        let grammar = self.definition.grammar;
        let goes_on = |last: Token<Lexeme>, next| match (last, next) {
            (Token::Symbol(last), Token::Symbol(next)) => {
                shared.contains(&next) && !can_end(grammar, last)
            }
            _ => false,
        };
        let mut chunks =
            tokens.chunk_by(|last, next| !starts(next) || goes_on(last.0, next.0)).peekable();
        while let Some(chunk) = chunks.next().filter(|_| errors.len() <= kit::limits::DIAGNOSTICS) {
            let span = chunk[0].1.to(chunk[chunk.len() - 1].1);
            let is_bare = |tree: &Tree, it| {
                tree.role(self.definition.grammar, it) == Some(Role::Notation(Notation::Bare))
            };
            let is_last = chunks.peek().is_none();
            match self.words(source, chunk, names, &mut words).and_then(|()| {
                Self::declaration(
                    self.definition.grammar,
                    &mut self.parser,
                    source,
                    &words,
                    names,
                    &mut tree,
                )
            }) {
                Ok(form) if is_bare(&tree, form) && !is_last => errors.push(
                    Diagnostic::error("a program is a list of declarations, or else one bare term")
                        .at(span),
                ),
                Ok(form) if !is_bare(&tree, form) && source.is_term => {
                    errors.push(Diagnostic::error("expected a term, found a declaration").at(span))
                }
                Ok(form) => _ = kit::arena::push(&mut items, Spanned { form, span }),
                Err(error) => errors.push(error),
            }
        }
        if source.is_term && tokens.is_empty() {
            errors.push(
                Diagnostic::error("expected a term, found the end of the input")
                    .at(lexed.tokens[0].1),
            );
        }
        self.shared = shared;
        Parsed { tree, items, comments: lexed.comments, errors }
    }

    fn words(
        &self,
        source: Source,
        tokens: &[(Token<Lexeme>, Span)],
        names: &mut Names,
        words: &mut Vec<Word>,
    ) -> Result<(), Diagnostic> {
        let Definition { grammar, vocabulary, .. } = self.definition;
        let [open, minus, close] = ["(", "-", ")"].map(|it| grammar.lexeme(it).map(Token::Symbol));
        words.clear();
        kit::memory::reserve(words, tokens.len());
        for (position, &(token, span)) in tokens.iter().enumerate() {
            let near =
                |distance: isize| tokens.get(position.wrapping_add_signed(distance)).map(|it| it.0);
            words.push(match token {
                Token::Symbol(lexeme) => {
                    Word { terminal: Terminal::Lexeme(lexeme), head: None, span }
                }
                Token::Name(name) => Word {
                    terminal: parse::name(grammar, &names[name]),
                    head: Some(Head::Name(name)),
                    span,
                },
                Token::Number => Word::integer(
                    source.at(span),
                    [near(-2), near(-1), near(1)] == [open, minus, close],
                    span,
                )?,
                Token::Quotation => Word {
                    terminal: Terminal::Name,
                    head: Some(Head::Name(names.intern(source.at(span)))),
                    span,
                },
                Token::Invalid(flaw) => return Err(flaw.diagnostic(vocabulary, span)),
                _ => return Err(Diagnostic::error("this cannot be read").at(span)),
            });
            if Some(token) == close {
                Word::fold_negative(words, grammar);
            }
        }
        Ok(())
    }

    fn declaration(
        grammar: &'static Grammar,
        parser: &mut Parser,
        source: Source,
        words: &[Word],
        names: &Names,
        tree: &mut Tree,
    ) -> Result<Phrase, Diagnostic> {
        parser.parse(SortId::DECLARATION, words, tree).map_err(|refusal| match refusal {
            Refusal::Limit(error) => error,
            Refusal::Ambiguous(one, other) => Page::ambiguity(grammar, names, tree, [one, other]),
            Refusal::Unexpected(position, expected) => match words.get(position) {
                Some(word) => parse::unexpected(
                    &expected,
                    &format!("`{:.40}`", source.at(word.span)),
                    word.span,
                ),
                None => {
                    let end = words.last().map_or(0, |it| it.span.end);
                    parse::unexpected(
                        &expected,
                        "the end of the declaration",
                        Span { start: end, end },
                    )
                }
            },
        })
    }

    /// The same tree in the forms of a grammar. A production that it lacks is an error.
    pub fn adopt(grammar: &'static Grammar, phrases: &Phrases, names: &mut Names) -> Written {
        let nodes = grammar.forms().filter(|&it| grammar[it].role == Role::Node);
        let forms = FxHashMap::from_iter(
            nodes.map(|it| ((grammar.name(grammar[it].sort), grammar[it].text), it)),
        );
        let (mut tree, mut errors) = (Tree::default(), Vec::new());
        let own = |phrase: &phrases::Phrase| Phrase(phrase.index() as u32);
        for phrase in phrases.all() {
            let head = match phrases[phrase].head {
                phrases::Head::Name(name) => Head::Name(names.intern(&phrases.names[name])),
                phrases::Head::Integer(value) => Head::Integer(value),
                phrases::Head::Production(sort, text) => {
                    Head::Form(forms.get(&(sort, text)).copied().unwrap_or_else(|| {
                        errors.push(
                            Diagnostic::error(format!("a pass cannot take `{text}`"))
                                .at(phrases[phrase].span),
                        );
                        Form::TUPLE
                    }))
                }
            };
            tree.add(
                head,
                &Vec::from_iter(phrases.parts(phrase).iter().map(own)),
                phrases[phrase].span,
            );
        }
        let items =
            phrases.items.iter().filter(|_| errors.is_empty()).filter_map(|&(item, span)| {
                let (notation, parts) = match item {
                    Item::Define(name, ty, term) => (
                        Notation::Define,
                        [Some(name), ty.filter(|_| grammar.ty.is_some()), Some(term)],
                    ),
                    Item::Abbreviate(name, ty) => {
                        (Notation::Abbreviate, [Some(name), Some(ty), None])
                    }
                    // Where a bare term can have no signature, a definition can.
                    Item::Bare(term, Some(ty))
                        if grammar.ty.is_some()
                            && grammar.declaration(Notation::Bare, 2).is_none() =>
                    {
                        let name = tree.add(Head::Name(names.intern("main")), &[], span);
                        let form = Head::Form(grammar.declaration(Notation::Define, 3)?);
                        return Some(Spanned {
                            form: tree.add(form, &[name, own(&ty), own(&term)], span),
                            span,
                        });
                    }
                    Item::Bare(term, ty) => (
                        Notation::Bare,
                        [
                            Some(term),
                            ty.filter(|_| grammar.declaration(Notation::Bare, 2).is_some()),
                            None,
                        ],
                    ),
                    Item::Own(phrase) => (Notation::Own, [Some(phrase), None, None]),
                };
                let parts = Vec::from_iter(parts.iter().flatten().map(own));
                Some(Spanned {
                    form: tree.add(
                        Head::Form(grammar.declaration(notation, parts.len())?),
                        &parts,
                        span,
                    ),
                    span,
                })
            });
        let items = items.collect();
        errors.truncate(1);
        Parsed { tree, items, comments: Vec::new(), errors }
    }
}

/// Whether some production of programs ends in a token.
fn can_end(grammar: &Grammar, lexeme: Lexeme) -> bool {
    let ends = grammar.productions.iter().filter(|it| it.in_programs).map(|it| it.symbols.last());
    ends.flatten()
        .any(|it| matches!(*it, Symbol::Token(token) if grammar[token].spellings.contains(&lexeme)))
}
