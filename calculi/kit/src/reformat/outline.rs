//! Which declarations of a source need which.

use super::Language;
use crate::diagnostic::Span;
use crate::lexer::{Token, lex};
use crate::names::Names;
use crate::source::Source;

/// A declaration, up to the start of the next.
#[derive(Clone, Debug)]
pub struct Entry {
    pub span: Span,
    /// Nothing, if it may matter to what does not mention it, as a lemma does.
    pub declares: Option<Vec<String>>,
    /// All its words. A reserved one may be some declaration's name.
    pub mentions: Vec<String>,
}

/// Nothing, if the source does not parse.
pub fn outline<L: Language>(language: &L, source: Source) -> Option<Vec<Entry>> {
    let mut names = Names::default();
    let parsed = Some(language.parse(source, &mut names)).filter(|it| it.errors.is_empty())?;
    let mut tokens = lex(language.vocabulary(), source, &mut names).tokens.into_iter().peekable();
    let ends = parsed.items.iter().skip(1).map(|next| next.span.start);
    let (mut entries, mut start) = (Vec::new(), source.offset);
    for (item, end) in parsed.items.iter().zip(ends.chain([start + source.text.len() as u32])) {
        let own = std::iter::from_fn(|| tokens.next_if(|(_, span)| span.start < end));
        let words = own.filter_map(|(token, span)| match token {
            Token::Name(name) => Some(&names[name]),
            Token::Symbol(_) => {
                Some(source.at(span)).filter(|it| it.starts_with(char::is_alphabetic))
            }
            _ => None,
        });
        let declares = language.declares(&parsed.tree, &item.form);
        entries.push(Entry {
            span: Span { start, end },
            declares: declares.map(|all| all.into_iter().map(|it| names[it].into()).collect()),
            mentions: words.map(String::from).collect(),
        });
        start = end;
    }
    Some(entries)
}
