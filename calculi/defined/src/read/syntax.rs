//! The sections that make sorts, and the productions of those that are syntax.

use super::lines::{Line, Read, Text};
use super::outline::{Keyword, Section};
use super::production::{add, close_classes};
use super::symbols::{self, Piece, is_same, pieces_of};
use crate::grammar::*;
use crate::limits;
use kit::diagnostic::Diagnostic;
use kit::names::{continues_name, starts_name};
use kit::notation::Sign;

/// The distance between levels, which leaves room for those that an extension puts between them.
const LEVEL: Level = 64;

#[rustfmt::skip]
const ATTRIBUTES: &[&str] = &[
    "@left", "@right", "@like…", "@tighter…", "@atoms…", "@trailing", "@run", "@binds…", "@declares…",
    "@delays…", "@means…", "@printed", "@zero…", "@successor…", "@runtime", "@latex…",
    "@closed", "@hidden",
];

/// One line of a sort.
#[derive(Clone)]
pub struct Alternative {
    pub sort: SortId,
    pub line: Line,
    pub pieces: Vec<Piece>,
    pub level: Level,
    /// Whether the operand at each end may be of its own level.
    pub leans: [bool; 2],
    /// The production that it made, if any.
    pub form: Option<Form>,
}

/// What a section does to the alternatives of its sort.
#[derive(Clone, Copy, PartialEq)]
enum Change {
    State,
    Add,
    Remove,
}

/// The sorts, tokens and productions of some sections, and all the alternatives that they leave.
pub fn read(sections: &[Section]) -> Read<(Grammar, Vec<Alternative>)> {
    let mut grammar = Grammar::new();
    sections
        .iter()
        .filter(|it| it.keyword == Keyword::Token)
        .try_for_each(|it| token(&mut grammar, it))?;
    // A subset or a context may come before the sort that it is of.
    let mut changes = Vec::new();
    for is_derived in [false, true] {
        for section in sections {
            use Keyword::*;
            match (section.keyword, is_derived) {
                (Names | Integers, false) => lexical(&mut grammar, section)?,
                (Sequence, true) => sequence(&mut grammar, section)?,
                (Syntax | Environment, false) | (Subset | Context, true) => {
                    changes.push((section, declare(&mut grammar, section, &changes)?));
                }
                _ => {}
            }
        }
    }
    let mut alternatives = Vec::new();
    for (section, (sort, change, first)) in changes {
        let first = (!first.is_empty()).then(|| section.head.with_text(first));
        apply(&mut grammar, &mut alternatives, (sort, change), first.iter().chain(&section.body))?;
    }
    for position in 0..alternatives.len() {
        let highest = alternatives
            .iter()
            .filter(|it| it.sort == alternatives[position].sort)
            .map(|it| it.level)
            .max();
        let is_last = Some(alternatives[position].level) == highest;
        add(&mut grammar, &mut alternatives[position], is_last)?;
    }
    grammar.close();
    close_classes(&mut grammar, &alternatives)?;
    for Alternative { sort, line, pieces, .. } in &alternatives {
        if let [Piece { sort: Some(part), .. }] = pieces[..]
            && grammar.includes(part, *sort)
        {
            return Err(line
                .text
                .error(format!("this makes `{}` an alternative of itself", grammar.name(*sort))));
        }
    }
    Ok((grammar, alternatives))
}

/// `token ⇒ @ascii "=>" @latex "\Rightarrow"`.
fn token(grammar: &mut Grammar, section: &Section) -> Read {
    let line = section.without_body()?;
    line.allow(&["@ascii…", "@latex…", "@also…", "@reserved"])?;
    let text = symbols::spelling(line.text.unquoted())?;
    let mut sign: Sign = usual_sign(text);
    if let Some(ascii) = line.get("@ascii").map(Text::unquoted) {
        sign.ascii = symbols::spelling(ascii)?;
        if !sign.ascii.is_ascii() {
            return Err(ascii.error("this is not ASCII"));
        }
    }
    sign.latex = line.words_of("@latex").or(sign.latex);
    // No production has been read yet, so a later line can take the place of an earlier one.
    grammar.tokens.retain(|it| it.sign.unicode != text);
    let token = grammar.add_token(sign);
    grammar.tokens[token.index()].is_reserved = line.has("@reserved");
    for other in line.all("@also") {
        let lexeme = grammar.lexemes.insert_full(symbols::spelling(other.unquoted())?).0;
        grammar.tokens[token.index()].spellings.push(Lexeme(lexeme as u32));
    }
    match grammar.lexemes.len() > limits::SPELLINGS {
        true => Err(Diagnostic::limit(format!(
            "tokens are given more than {} spellings",
            limits::SPELLINGS
        ))
        .at(line.text.span())),
        false => Ok(()),
    }
}

fn new_sort(grammar: &mut Grammar, words: Text, section: &Section, kind: Kind) -> Read<SortId> {
    if grammar.sorts.len() > limits::SORTS + SortId::NUMBER.index() {
        return Err(Diagnostic::limit(format!("a calculus has more than {} sorts", limits::SORTS))
            .at(words.span()));
    }
    if words.words().next().is_none() {
        return Err(section.place.error("a sort needs a metavariable"));
    }
    let sort = grammar.add_sort(Vec::new(), kind);
    name(grammar, sort, words, section)?;
    Ok(sort)
}

/// Gives a sort some more metavariables.
fn name(grammar: &mut Grammar, sort: SortId, words: Text, section: &Section) -> Read {
    grammar.sorts[sort.index()].title = section.head.words_of("@title").or(grammar[sort].title);
    grammar.sorts[sort.index()].is_hidden |= section.head.has("@hidden");
    for word in words.words() {
        let is_letter =
            word.text.chars().count() == 1 && word.text.starts_with(char::is_alphabetic);
        if !(is_letter
            || word.text.starts_with(starts_name) && word.text.chars().all(continues_name))
        {
            return Err(word.error("a metavariable is a letter or a word"));
        }
        match grammar.variables.insert(word.text, sort) {
            None => grammar.sorts[sort.index()].variables.push(word.text),
            Some(old) if old == sort => {}
            Some(_) => {
                return Err(
                    word.error(format!("`{}` is a metavariable of another sort", word.text))
                );
            }
        }
    }
    Ok(())
}

fn lexical(grammar: &mut Grammar, section: &Section) -> Read {
    let (line, is_names) = (section.without_body()?, section.keyword == Keyword::Names);
    line.allow(if is_names {
        &["@capital", "@anycase", "@defined", "@title…"]
    } else {
        &["@natural", "@title…"]
    })?;
    let known = line.text.words().next().and_then(|it| grammar.variables.get(it.text).copied());
    if let Some(sort) =
        known.filter(|&it| grammar.is_lexical(it) && grammar.is_names(it) == is_names)
    {
        return name(grammar, sort, line.text, section);
    }
    let sort = new_sort(grammar, line.text, section, Kind::Integers)?;
    if is_names {
        let (mut form, is_capital) = (grammar.add_tag(sort), line.has("@capital"));
        if line.has("@defined") {
            if grammar.defined.replace(sort).is_some() {
                return Err(line.text.error("only one class can be `@defined`"));
            }
            form = Form::DECLARED;
            grammar.productions[form.index()].sort = sort;
        }
        grammar.sorts[sort.index()].is_any_case = line.has("@anycase");
        grammar.sorts[sort.index()].kind = Kind::Names { form, is_bound: false, is_capital };
    } else {
        grammar.sorts[sort.index()].includes.push((SortId::NUMBER, ATOM));
        grammar.sorts[sort.index()].is_natural = line.has("@natural");
    }
    Ok(())
}

/// `sequence σ ::= b, …`.
fn sequence(grammar: &mut Grammar, section: &Section) -> Read {
    let line = section.without_body()?;
    line.allow(&["@title…", "@hidden"])?;
    let wrong = || section.place.error("expected a line such as `sequence σ ::= b, …`");
    let (words, list) = line.text.split_once("::=").ok_or_else(wrong)?;
    match symbols::pieces(grammar, list)?[..] {
        [Piece { sort: Some(sort), .. }] if grammar.sequence(sort).is_some() => {
            name(grammar, sort, words, section)
        }
        _ => Err(wrong()),
    }
}

/// The sort that a section is about, what it does to that, and the rest of its first line.
fn declare(
    grammar: &mut Grammar,
    section: &Section,
    earlier: &[(&Section, (SortId, Change, Text))],
) -> Read<(SortId, Change, Text)> {
    let (head, keyword) = (section.head.text, section.place.text);
    let signs = [("::=", Change::State), ("+=", Change::Add), ("-=", Change::Remove)];
    let found = signs.iter().filter_map(|&(sign, change)| Some((head.split_once(sign)?, change)));
    let Some(((left, first), change)) = found.min_by_key(|((left, _), _)| left.text.len()) else {
        return Err(section
            .place
            .error(format!("expected `::=`, `+=` or `-=` on the line of this `{keyword}`")));
    };
    if first.is_empty() {
        let is_environment = section.keyword == Keyword::Environment;
        section.head.allow(if is_environment {
            &["@title…", "@hidden", "@global"]
        } else {
            &["@title…", "@hidden"]
        })?;
    }
    let (words, of) = left.around("of").map_or((left, None), |(words, of)| (words, Some(of)));
    let known = words.words().next().and_then(|it| grammar.variables.get(it.text).copied());
    let before = earlier
        .iter()
        .rfind(|(it, (sort, ..))| Some(*sort) == known && it.keyword == section.keyword);
    match (before, change) {
        (Some((before, _)), Change::State) if before.generation == section.generation => {
            return Err(words
                .error("this sort is stated twice")
                .label(before.place.span(), "it was first stated here")
                .note("`+=` adds to it"));
        }
        (Some(&(_, (sort, ..))), _) => {
            return name(grammar, sort, words, section).and(Ok((sort, change, first)));
        }
        (None, Change::Add | Change::Remove) => {
            return Err(
                words.error(format!("there is no `{keyword} {:.40}` to change", words.text))
            );
        }
        (None, Change::State) => {}
    }
    let whole = || {
        let of = of.ok_or_else(|| {
            left.error(format!(
                "say which sort it is of, as in `{keyword} {:.40} of a ::=`",
                words.text
            ))
        })?;
        let sort = grammar
            .variable(of.text)
            .map(|it| grammar.whole(it))
            .filter(|&it| matches!(grammar[it].kind, Kind::Syntax));
        sort.ok_or_else(|| of.error(format!("no `syntax` has the metavariable `{:.40}`", of.text)))
    };
    let kind = match section.keyword {
        Keyword::Subset => {
            Kind::Subset { of: whole()?, rank: grammar.subsets(), shapes: Vec::new() }
        }
        Keyword::Context => Kind::Context { of: whole()?, has_hole: false, frames: Vec::new() },
        _ if of.is_some() => {
            return Err(left.error("only a subset or a context is `of` another sort"));
        }
        _ => Kind::Syntax,
    };
    let sort = new_sort(grammar, words, section, kind)?;
    if section.keyword == Keyword::Environment {
        grammar.add_environment(sort);
        grammar.sorts[sort.index()].is_global = section.head.has("@global");
    }
    Ok((sort, change, first))
}

fn apply<'a>(
    grammar: &mut Grammar,
    all: &mut Vec<Alternative>,
    (sort, change): (SortId, Change),
    lines: impl Iterator<Item = &'a Line>,
) -> Read {
    all.retain(|it| it.sort != sort || change != Change::State);
    let mut level =
        all.iter().filter(|it| it.sort == sort).map(|it| it.level).max().unwrap_or(LEVEL);
    for line in lines {
        let (marker, rest) = line.text.first_word();
        let line = line.with_text(if matches!(marker.text, "|" | ">") { rest } else { line.text });
        let is_pattern = matches!(grammar[sort].kind, Kind::Subset { .. } | Kind::Context { .. });
        let (pieces, own) =
            (pieces_of(grammar, line.text, is_pattern)?, |it: &&Alternative| it.sort == sort);
        match (all.iter().position(|it| it.sort == sort && is_same(&it.pieces, &pieces)), change) {
            (Some(position), Change::Remove) => {
                all.remove(position);
                continue;
            }
            (None, Change::Remove) => {
                return Err(line
                    .text
                    .error(format!("`{}` has no such alternative", grammar.name(sort))));
            }
            (Some(position), _) => {
                return Err(line
                    .text
                    .error("this alternative is stated twice")
                    .label(all[position].line.text.span(), "it was first stated here"));
            }
            (None, _) => {}
        }
        line.allow(match grammar[sort].kind {
            Kind::Syntax => ATTRIBUTES,
            _ => &["@hidden"],
        })?;
        one_to_a_line(&line, &pieces)?;
        level =
            if marker.text == ">" { level.saturating_add(LEVEL).min(ATOM - LEVEL) } else { level };
        let mut alternative =
            Alternative { sort, pieces, level, leans: [false; 2], form: None, line };
        for (attribute, is_like) in [("@like", true), ("@tighter", false)] {
            let Some(model) = alternative.line.get(attribute) else { continue };
            let wanted = symbols::pieces(grammar, model)?;
            let found = all.iter().filter(own).find(|it| is_same(&it.pieces, &wanted));
            let found = found.ok_or_else(|| {
                model.error(format!("`{}` has no such production above", grammar.name(sort)))
            })?;
            let above =
                all.iter().filter(own).map(|it| it.level).filter(|&it| it > found.level).min();
            let between = found.level + above.map_or(LEVEL / 2, |it| (it - found.level) / 2);
            (alternative.level, alternative.leans) =
                if is_like { (found.level, found.leans) } else { (between, [false; 2]) };
        }
        let leans = ["@left", "@right"].map(|it| alternative.line.has(it));
        alternative.leans = if leans == [false; 2] { alternative.leans } else { leans };
        if all.len() >= 2 * limits::PRODUCTIONS {
            return Err(Diagnostic::limit(format!(
                "a calculus has more than {} alternatives",
                2 * limits::PRODUCTIONS
            ))
            .at(alternative.line.text.span()));
        }
        all.push(alternative);
    }
    Ok(())
}

/// A `|` outside all brackets was surely meant to start another production.
fn one_to_a_line(line: &Line, pieces: &[Piece]) -> Read {
    let mut depth = 0;
    for piece in pieces.iter().filter(|it| it.sort.is_none()) {
        match piece.text.text {
            "(" | "[" | "{" | "⟨" => depth += 1,
            ")" | "]" | "}" | "⟩" => depth -= 1,
            "|" if depth == 0 && !line.text.text.contains("\"|\"") => {
                return Err(piece
                    .text
                    .error("each production has a line of its own")
                    .note("write `\"|\"` if this is a token"));
            }
            _ => {}
        }
    }
    Ok(())
}
