//! What a `.calculus` file tells an editor. It goes by words and indentation alone, so it serves a
//! definition that is half typed, and it keeps nothing.

use super::lines::quotation;
use super::outline::KEYWORDS;
use crate::grammar::is_decoration;
use kit::diagnostic::Span;
use kit::names::{continues_name, starts_name};
use kit::notation::{SPELLINGS, Sign};
use kit::source::{Source, Spanned};
use kit::survey::{Class, Heading, Named, Survey, Word, is_name};
use rustc_hash::FxHashMap;

/// The words that mean something inside a section.
#[rustfmt::skip]
const INNER: &[&str] = &[
    "extends", "extension", "title", "summary", "of", "where", "unless", "fresh", "generalizes",
    "typing", "subtyping", "reduction", "evaluation", "value", "result", "configurations",
    "declarations", "term", "type", "maps", "option", "checking", "formation", "validity", "start",
    "display", "runs", "observable", "transparent", "generator", "run", "nothing",
];

#[rustfmt::skip]
const ATTRIBUTES: &[&str] = &[
    "@left", "@right", "@like", "@tighter", "@binds", "@means", "@runtime", "@latex", "@ascii",
    "@also", "@capital", "@title", "@out", "@ordered", "@error", "@default", "@generalize",
    "@refuse", "@structural", "@summary", "@anew", "@anycase", "@atoms", "@declares", "@defined",
    "@committed", "@delays", "@final", "@global", "@hidden", "@printed", "@random", "@run", "@successor",
    "@trailing", "@weight", "@zero", "@closed", "@natural", "@reserved", "@shared",
];

/// A word of a definition.
#[derive(Clone, Copy)]
struct Piece<'a> {
    text: &'a str,
    span: Span,
    class: Class,
    /// The column in bytes, if it is the first of its line.
    indentation: Option<usize>,
}

/// The files that a definition names, by `import` or as `NAME.calculus`, each at its place.
pub fn mentioned(source: Source) -> Vec<Spanned<String>> {
    let (pieces, mut all) = (pieces(source), Vec::new());
    for section in sections(&pieces) {
        let head = lines(&section).next().unwrap_or_default();
        let after = |word| head.iter().skip_while(move |it| it.text != word).skip(1);
        match head[0].text {
            "import" => {
                all.extend(head.get(1).map(|it| (it.text.trim_matches('"').into(), it.span)))
            }
            "calculus" | "pass" => {
                let names = after("extends").chain(after(":")).filter(|it| is_name(it.text));
                all.extend(names.map(|it| (format!("{}.calculus", it.text), it.span)));
            }
            _ => {}
        }
    }
    all.into_iter().map(|(form, span)| Spanned { form, span }).collect()
}

/// The name of the calculus that a text defines, and the extension of its programs.
pub fn identity(text: &str) -> Option<[&str; 2]> {
    let pieces = pieces(Source::alone(text));
    let first = sections(&pieces).next().filter(|it| it[0].text == "calculus")?;
    let own = lines(&first).find(|it| it[0].text == "extension").and_then(<[_]>::last);
    Some([first.get(1)?.text, own.or(first.get(1))?.text])
}

/// Each source sees the metavariables and the tokens of the others, and a later one wins.
pub fn survey(sources: &[Source], cursor: Option<u32>) -> Survey {
    let pieces = Vec::from_iter(sources.iter().flat_map(|&it| pieces(it)));
    let words = pieces.iter().map(|it| Word { span: it.span, class: it.class, binder: None });
    let mut survey = Survey { cursor, words: words.collect(), ..Survey::default() };
    let sections = Vec::from_iter(sections(&pieces));
    survey.headings = sections.iter().map(|it| heading(it, sources)).collect();

    let members = survey.headings.iter().flat_map(|it| &it.members);
    let declared = members.map(|it| (it.named.name.clone(), (it.named.class, it.place)));
    let declared = FxHashMap::from_iter(declared);
    // A token leads to the one production, judgment or function that has it.
    let mut tokens = FxHashMap::<&str, Option<Span>>::default();
    let mut inherited = FxHashMap::default();
    for section in &sections {
        if section[0].text == "calculus" {
            inherited.extend(tokens.drain());
        }
        let count = match section[0].text {
            "syntax" | "environment" => usize::MAX,
            "judgment" | "judgement" | "function" => 1,
            _ => 0,
        };
        let stated = lines(section)
            .take(count)
            .flat_map(|line| line.iter().skip(1).take_while(|it| it.class != Class::Attribute));
        for piece in stated.filter(|it| !matches!(it.text, "(" | ")" | "," | "." | "=" | "|")) {
            tokens.entry(piece.text).and_modify(|it| *it = None).or_insert(Some(piece.span));
        }
    }
    for (word, piece) in survey.words.iter_mut().zip(&pieces) {
        let stem = piece.text.trim_end_matches(is_decoration);
        let is_sort = |it: &&(Class, Span)| it.0 != Class::Rule;
        let known = declared.get(piece.text).or(declared.get(stem).filter(is_sort));
        let token = tokens.get(piece.text).or(inherited.get(piece.text));
        (word.class, word.binder) = match (piece.class, known, token) {
            (Class::Rule, ..) => (Class::Rule, Some(piece.span)),
            (Class::Name | Class::Symbol, Some(&(class, place)), _) => (class, Some(place)),
            (Class::Name, _, Some(&place)) => (Class::Definition, place),
            (Class::Name, ..) if INNER.contains(&piece.text) => (Class::Keyword, None),
            (Class::Symbol, _, Some(&place)) => (Class::Symbol, place),
            (class, ..) => (class, None),
        };
    }
    // In a rule, the words of the productions are worth completing too.
    let words = tokens.keys().chain(inherited.keys()).filter(|it| is_name(it));
    let words = words.filter(|it| !declared.contains_key(it.trim_end_matches(is_decoration)));
    let words = std::collections::BTreeSet::from_iter(words).into_iter();
    let named = words.map(|it| Named { name: it.to_string(), class: Class::Definition, ty: None });
    survey.locals = Some(named.collect());
    let keywords = KEYWORDS.iter().map(|it| it.0).chain([INNER, ATTRIBUTES].concat());
    let symbols =
        SPELLINGS.iter().flat_map(|it| it.ascii.iter().map(|to| Sign::new(it.symbol, to)));
    let letters = SPELLINGS.iter().map(|it| Sign::plain(it.symbol));
    survey.signs = keywords.map(Sign::plain).chain(symbols).chain(letters).collect();
    survey
}

/// A section, with the metavariables or the rules that it declares.
fn heading(section: &[Piece], sources: &[Source]) -> Heading {
    let whole = |pieces: &[Piece]| pieces[0].span.to(pieces[pieces.len() - 1].span);
    let head = lines(section).next().unwrap_or(section);
    let ends = |it: &Piece| matches!(it.text, "::=" | "+=" | "-=") || it.class == Class::Attribute;
    let title = &head[..head.iter().position(ends).unwrap_or(head.len()).max(1)];
    let name = kit::survey::text_at(sources, whole(title));
    let mut heading = Heading::new(name, Class::Section, whole(title), whole(section));
    let is_amendment = head.iter().any(|it| matches!(it.text, "+=" | "-="));
    if let "names" | "integers" | "syntax" | "subset" | "context" | "environment" | "sequence" =
        head[0].text
    {
        let variables = title[1..].iter().take_while(|it| it.text != "of" && !is_amendment);
        let member = |it: &Piece| Heading::new(it.text, Class::TypeVariable, it.span, it.span);
        heading.members.extend(variables.filter(|it| it.text != ",").map(member));
    }
    let rules = section.iter().filter(|it| it.class == Class::Rule);
    heading.members.extend(rules.map(|it| Heading::new(it.text, Class::Rule, it.span, it.span)));
    heading
}

/// Without their comments. None is empty.
fn sections<'a>(pieces: &[Piece<'a>]) -> impl Iterator<Item = Vec<Piece<'a>>> {
    let all =
        pieces.chunk_by(|_, next| next.class == Class::Comment || next.indentation != Some(0));
    let all =
        all.map(|it| Vec::from_iter(it.iter().copied().filter(|it| it.class != Class::Comment)));
    all.filter(|it| !it.is_empty())
}

fn lines<'s, 'a>(section: &'s [Piece<'a>]) -> impl Iterator<Item = &'s [Piece<'a>]> {
    section.chunk_by(|_, next| next.indentation.is_none())
}

fn pieces(source: Source<'_>) -> Vec<Piece<'_>> {
    let (text, mut pieces, mut end) = (source.text, Vec::<Piece>::new(), 0);
    // In these lines a name may have hyphens.
    let mut has_identifiers = false;
    while let Some(first) = text[end..].trim_start().chars().next() {
        let start = text.len() - text[end..].trim_start().len();
        let line = text[end..start].rfind('\n').map(|it| end + it + 1).or((end == 0).then_some(0));
        let (rest, indentation) = (&text[start..], line.map(|it| start - it));
        let run = |belongs: &dyn Fn(char) -> bool| {
            rest.len() - rest[first.len_utf8()..].trim_start_matches(belongs).len()
        };
        let is_dash = |it| matches!(it, '-' | '─' | '—');
        let is_bar = |it: &str| it.chars().take(3).filter(|&it| is_dash(it)).count() == 3;
        let is_operator = |it: char| it.is_ascii_punctuation() && !"()[]{},;\"_'".contains(it);
        let follows_bar =
            pieces.last().is_some_and(|it| it.class == Class::Symbol && is_bar(it.text));
        has_identifiers &= indentation.is_none();
        let (length, class) = match first {
            _ if is_bar(rest) && indentation > Some(0) => (run(&is_dash), Class::Symbol),
            _ if rest.starts_with("--") => (run(&|it| it != '\n'), Class::Comment),
            _ if rest.starts_with("{-") => {
                (kit::lexer::block_comment(rest).unwrap_or(rest.len()), Class::Comment)
            }
            '"' => (quotation(rest).unwrap_or(1), Class::Quotation),
            '@' if run(&|it| it.is_ascii_lowercase()) > 3 => {
                (run(&|it| it.is_ascii_lowercase()), Class::Attribute)
            }
            _ if follows_bar && indentation.is_none() => {
                (run(&|it| !it.is_whitespace()), Class::Rule)
            }
            '0'..='9' => (run(&|it| it.is_ascii_digit()), Class::Number),
            _ if starts_name(first) => {
                let length = run(&|it| {
                    continues_name(it) || is_decoration(it) || has_identifiers && it == '-'
                });
                (length, if indentation == Some(0) { Class::Keyword } else { Class::Name })
            }
            _ if is_operator(first) => (run(&is_operator), Class::Symbol),
            _ => (run(&|it| !first.is_ascii() && is_decoration(it)), Class::Symbol),
        };
        end = start + length;
        has_identifiers |= indentation.is_some()
            && matches!(&text[start..end], "calculus" | "extension" | "pass" | "law");
        let span = Span { start: source.offset + start as u32, end: source.offset + end as u32 };
        pieces.push(Piece { text: &text[start..end], span, class, indentation });
    }
    pieces
}
