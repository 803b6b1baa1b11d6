//! What a calculus tells an editor about some sources, however wrong or unfinished they are.

use crate::diagnostic::Span;
use crate::lexer::{Flaw, Token, Vocabulary, lex};
use crate::names::{Names, starts_name};
use crate::notation::Sign;
use crate::source::Source;
use rustc_hash::FxHashMap;

/// How many hypotheses a [`Focus`] has at most. They are the innermost.
pub const HYPOTHESES: usize = 30;

#[derive(Debug, Default)]
pub struct Survey {
    /// The place that `focus` and `locals` are about.
    pub cursor: Option<u32>,
    /// Every token and comment, in the order of their places.
    pub words: Vec<Word>,
    /// The declarations, in order.
    pub headings: Vec<Heading>,
    pub focus: Option<Focus>,
    /// The names that are bound around the cursor, innermost first, if the checker got that far.
    pub locals: Option<Vec<Named>>,
    /// The keywords and symbols of the language. A symbol is there for each of its spellings.
    pub signs: Vec<Sign>,
}

/// What a word is, which decides its colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Keyword,
    Symbol,
    Comment,
    Number,
    Quotation,
    Attribute,
    /// A name of which nothing more is known.
    Name,
    Variable,
    Definition,
    Constructor,
    Type,
    TypeVariable,
    /// A hypothesis or a lemma.
    Proof,
    Label,
    Rule,
    /// A part of a definition.
    Section,
}

#[derive(Clone, Copy, Debug)]
pub struct Word {
    pub span: Span,
    pub class: Class,
    /// Where it is bound or declared, which may be its own place.
    pub binder: Option<Span>,
}

#[derive(Clone, Debug)]
pub struct Named {
    pub name: String,
    pub class: Class,
    /// Its type, its kind, or what it proves.
    pub ty: Option<String>,
}

/// A declaration of one name. A bare term has an empty one.
#[derive(Clone, Debug)]
pub struct Heading {
    pub named: Named,
    /// That of its name.
    pub place: Span,
    /// That of the whole, which the names of a group share.
    pub span: Span,
    /// Its constructors, or its rules.
    pub members: Vec<Heading>,
}

/// The name at the cursor, or else the innermost term around it.
#[derive(Clone, Debug, Default)]
pub struct Focus {
    pub span: Span,
    pub ty: Option<String>,
    /// The type that its place asks for, if that is known and is another.
    pub expected: Option<String>,
    /// Outermost first.
    pub hypotheses: Vec<Hypothesis>,
}

#[derive(Clone, Debug)]
pub struct Hypothesis {
    pub text: String,
    pub is_hidden: bool,
}

impl Survey {
    /// What the lexer alone can tell.
    pub fn lexed<S: Copy + Eq>(
        vocabulary: &Vocabulary<S>,
        sources: &[Source],
        cursor: Option<u32>,
    ) -> Survey {
        let (mut words, mut names) = (Vec::new(), Names::default());
        for &source in sources {
            let lexed = lex(vocabulary, source, &mut names);
            let tokens = lexed.tokens.into_iter().filter_map(|(token, mut span)| {
                let class = match token {
                    Token::Symbol(_) if source.at(span).starts_with(char::is_alphabetic) => {
                        Class::Keyword
                    }
                    Token::Symbol(_) => Class::Symbol,
                    Token::Name(_) => Class::Name,
                    Token::Number => Class::Number,
                    Token::Quotation => Class::Quotation,
                    Token::Invalid(Flaw::OpenComment) => {
                        span.end = source.offset + source.text.len() as u32;
                        Class::Comment
                    }
                    Token::Invalid(_) | Token::End => return None,
                };
                Some((span, class))
            });
            let all = tokens.chain(lexed.comments.into_iter().map(|it| (it, Class::Comment)));
            words.extend(all.map(|(span, class)| Word { span, class, binder: None }));
        }
        words.sort_by_key(|word| word.span);
        Survey { cursor, words, ..Survey::default() }
    }

    pub fn word_at(&self, place: u32) -> Option<&Word> {
        let word = self.words.get(self.words.partition_point(|it| it.span.end <= place))?;
        word.span.contains(place).then_some(word)
    }

    pub fn words_in(&self, span: Span) -> &[Word] {
        let rest = &self.words[self.words.partition_point(|it| it.span.start < span.start)..];
        &rest[..rest.partition_point(|it| it.span.end <= span.end)]
    }

    /// Says what the word at a place is. Nothing happens unless it is exactly one word.
    pub fn resolve(&mut self, span: Span, class: Class, binder: Option<Span>) {
        if let Ok(position) = self.words.binary_search_by_key(&span, |it| it.span) {
            self.words[position] = Word { span, class, binder };
        }
    }

    /// The headings, each followed by its members.
    pub fn declared(&self) -> impl Iterator<Item = &Heading> {
        self.headings.iter().flat_map(|it| std::iter::once(it).chain(&it.members))
    }

    /// Gives each declared name the class of its heading. A name that no checker reached is taken
    /// for the last one above it that is spelled the same: bound in its declaration, or declared.
    pub fn settle(&mut self, sources: &[Source]) {
        let declared = FxHashMap::from_iter(self.declared().map(|it| (it.place, it.named.class)));
        let mut starts = self.headings.iter().map(|it| it.span.start).peekable();
        let (mut above, mut near) = (FxHashMap::default(), FxHashMap::default());
        for word in &mut self.words {
            while starts.next_if(|&start| start <= word.span.start).is_some() {
                near.clear();
            }
            let text = text_at(sources, word.span);
            if let Some(&class) = declared.get(&word.span) {
                *word = Word { class, binder: Some(word.span), ..*word };
                above.insert(text, *word);
            } else if let Some(&class) = word.binder.and_then(|it| declared.get(&it)) {
                word.class = class;
            } else if word.binder == Some(word.span) {
                near.insert(text, *word);
            } else if word.class == Class::Name
                && let Some(&known) = near.get(text).or(above.get(text))
            {
                *word = Word { span: word.span, ..known };
            }
        }
    }
}

impl Heading {
    pub fn new(name: &str, class: Class, place: Span, span: Span) -> Heading {
        let named = Named { name: name.into(), class, ty: None };
        Heading { named, place, span, members: Vec::new() }
    }
}

/// The text at a place in one of some sources, which are in the order of their places.
pub fn text_at<'a>(sources: &[Source<'a>], span: Span) -> &'a str {
    let source = sources[..sources.partition_point(|it| it.offset <= span.start)].last();
    let within = |it: &Source<'a>| {
        it.text.get((span.start - it.offset) as usize..span.end.checked_sub(it.offset)? as usize)
    };
    source.and_then(within).unwrap_or_default()
}

/// Whether a piece of source starts as a name does.
pub fn is_name(text: &str) -> bool {
    text.starts_with(starts_name)
}
