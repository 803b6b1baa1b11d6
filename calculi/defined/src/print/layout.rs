//! A phrase as tokens, spaced as its productions are, with the parentheses that their levels need.

use crate::grammar::{ATOM, Form, Grammar, Level, Notation, Production, Role, SortId, Symbol};
use crate::parse::{Head, Phrase, Tree};
use kit::diagnostic::Diagnostic;
use kit::layout::{Doc, Layout};
use kit::names::{Names, continues_name, starts_name};
use kit::notation::{self, Mark, Namespace, Sign, Style};
use smallvec::SmallVec;
use std::ops::Range;

/// A piece of a template is measured as so many of these as its tokens have characters.
const WIDTHS: &str = "ooooooooo";

#[derive(Clone, Copy)]
pub struct Page<'a> {
    pub layout: &'a Layout<'a>,
    pub grammar: &'static Grammar,
    pub names: &'a Names,
    pub tree: &'a Tree,
}

impl<'a> Page<'a> {
    /// The error for some words that can be read in two ways.
    pub fn ambiguity(
        grammar: &'static Grammar,
        names: &Names,
        tree: &Tree,
        readings: [Phrase; 2],
    ) -> Diagnostic {
        let (style, span) =
            (Style { width: usize::MAX / 4, ..Style::default() }, tree[readings[0]].span);
        let error = Diagnostic::error("this phrase is ambiguous").at(span);
        let error =
            readings.into_iter().zip(["it can be", "or"]).fold(error, |error, (reading, lead)| {
                let text = Layout::formula(&(names, tree), style, |layout, &(names, tree)| {
                    Page { layout, grammar, names, tree }.bracketed(reading)
                });
                let by = match tree[reading].head {
                    Head::Form(form) if !grammar[form].text.is_empty() => {
                        format!(", by `{}`", grammar[form].text)
                    }
                    _ => String::new(),
                };
                error.note(format!("{lead} `{:.200}`{by}", &*text))
            });
        error.note("parentheses settle it, and so do `>`, `@left` and `@right` in the grammar")
    }

    pub fn phrase(self, phrase: Phrase) -> Doc<'a> {
        self.within(phrase, SortId::NOTHING)
    }

    /// Every phrase in parentheses but for words, which shows how it was read.
    pub fn bracketed(self, phrase: Phrase) -> Doc<'a> {
        let (layout, mut parts) = (self.layout, self.tree.parts(phrase).iter());
        let Head::Form(form) = self.tree[phrase].head else { return self.phrase(phrase) };
        let production = &self.grammar[form];
        (0..production.symbols.len()).fold(layout.nil(), |doc, position| {
            let piece = match (production.symbols[position], parts.clone().next()) {
                (Symbol::Token(token), _) => layout.symbol(self.grammar[token].sign),
                (_, Some(&part)) => {
                    parts.next();
                    let is_word = self.tree.parts(part).is_empty() || self.is_sequence(part);
                    if is_word {
                        self.phrase(part)
                    } else {
                        layout.parenthesized(|| self.bracketed(part))
                    }
                }
                _ => layout.nil(),
            };
            doc + (position > 0 && production.spaces[position]).then(|| layout.space()) + piece
        })
    }

    fn within(self, phrase: Phrase, sort: SortId) -> Doc<'a> {
        let (layout, parts) = (self.layout, self.tree.parts(phrase));
        match self.tree[phrase].head {
            Head::Name(name) if self.names[name].starts_with(|it: char| it.is_ascii_digit()) => {
                layout.number(self.names[name].parse().unwrap_or(0))
            }
            Head::Name(name) | Head::Variable(name, _) => {
                let Grammar { term, ty, .. } = *self.grammar;
                let is_type = ty.is_some_and(|ty| self.grammar.includes(ty, sort)) && term != ty;
                let namespace = if is_type { Namespace::Types } else { Namespace::Terms };
                layout.word(&self.names[name], notation::Role::Name(namespace))
            }
            Head::Integer(value @ 0..) => layout.number(value.unsigned_abs()),
            Head::Integer(value) => layout.parenthesized(|| {
                layout.symbol(Sign::plain("-")) + layout.number(value.unsigned_abs())
            }),
            Head::Form(Form::HOLE) => layout.symbol(Sign::new("…", "...")),
            Head::Form(Form::MARK) => layout.marked(Mark::Redex, || self.within(parts[0], sort)),
            Head::Form(Form::TUPLE) => {
                let states =
                    parts[1..].iter().map(|&it| layout.spaced(Sign::plain("|")) + self.phrase(it));
                layout.flowed(self.phrase(parts[0]), states)
            }
            Head::Form(form) if self.is_sequence(phrase) => {
                self.sequence(&self.grammar[form], phrase)
            }
            Head::Form(form) if layout.is_latex() && !self.grammar[form].latex.is_empty() => {
                self.typeset(&self.grammar[form], parts)
            }
            Head::Form(form) if self.grammar[form].is_run => {
                self.binders(&self.grammar[form], parts)
            }
            Head::Form(form) => self.node(&self.grammar[form], parts),
        }
    }

    /// A run of binders, with one token before them all and one after.
    fn binders(self, first: &'static Production, parts: &'a [Phrase]) -> Doc<'a> {
        let next = |&(production, parts): &(&Production, &'a [Phrase])| {
            let body = *parts.last()?;
            let Head::Form(form) = self.tree[body].head else { return None };
            let inner = &self.grammar[form];
            let is_plain = inner.latex.is_empty() || !self.layout.is_latex();
            let goes_on = inner.is_run && inner.symbols[0] == production.symbols[0] && is_plain;
            goes_on.then(|| (inner, self.tree.parts(body)))
        };
        let all = Vec::from_iter(std::iter::successors(Some((first, parts)), next));
        let (last, parts) = all[all.len() - 1];
        let pieces = all.iter().enumerate().map(|(rank, &(production, parts))| {
            let end = production.symbols.len() - if rank + 1 == all.len() { 1 } else { 2 };
            self.run(production, parts, usize::from(rank > 0)..end)
        });
        let end = last.symbols.len();
        self.layout.hang(self.layout.run(pieces), || self.run(last, parts, end - 1..end))
    }

    /// A node by the LaTeX of its production.
    fn typeset(self, production: &Production, parts: &[Phrase]) -> Doc<'a> {
        let operands =
            Vec::from_iter(production.symbols.iter().filter_map(|symbol| match *symbol {
                Symbol::Operand(sort, level) => Some((sort, level)),
                Symbol::Token(_) => None,
            }));
        let mut operands =
            parts.iter().zip(operands).map(|(&part, operand)| self.operand(part, operand));
        // A line may break at a space that ends a gap, unless a brace is open.
        let (layout, mut pieces, mut depth) = (self.layout, vec![self.layout.nil()], 0);
        for (&gap, tokens) in production.latex.iter().zip(self.grammar.gaps(production)) {
            depth += kit::latex::braces(gap).sum::<i32>();
            let breaks = depth == 0 && gap.ends_with(' ') && operands.len() > 0;
            let sign = Sign::plain(
                WIDTHS.get(..tokens[0].trim().chars().count().max(1)).unwrap_or(WIDTHS),
            );
            let gap = if breaks { gap.trim_end() } else { gap };
            let last = pieces.pop().unwrap_or(layout.nil());
            let piece = last + (!gap.is_empty()).then(|| layout.symbol(sign.with_latex(gap)));
            match breaks {
                true => pieces.extend([piece, layout.nil() + operands.next()]),
                false => pieces.push(piece + operands.next()),
            }
        }
        let first = pieces.remove(0);
        layout.filled(first, pieces.into_iter())
    }

    fn sequence(self, cons: &Production, list: Phrase) -> Doc<'a> {
        let Some(&Symbol::Operand(sort, level)) = cons.symbols.first() else {
            return self.layout.nil();
        };
        let cells = std::iter::successors(Some(list), |&it| self.tree.parts(it).get(1).copied());
        let phrases = cells.filter_map(|it| self.tree.parts(it).first().copied());
        let (layout, element) = (self.layout, |phrase| self.operand(phrase, (sort, level)));
        let Symbol::Token(token) = cons.symbols[1] else { return layout.run(phrases.map(element)) };
        let sign = self.grammar[token].sign;
        // Alternatives stand all on one line, or each on its own after its bar.
        if sign.unicode == "|" {
            let lines = phrases.enumerate().map(|(rank, phrase)| match rank {
                0 => element(phrase),
                _ => layout.line() + layout.led_by(sign, || element(phrase)),
            });
            return layout.grouped(lines.fold(layout.nil(), |doc, line| doc + line));
        }
        let elements = phrases.map(element);
        let (is_tight, mut elements) = (matches!(sign.unicode, "," | ";"), elements.peekable());
        self.layout.run(std::iter::from_fn(move || {
            let separator =
                || if is_tight { self.layout.symbol(sign) } else { self.layout.suffix(sign) };
            Some(elements.next()? + elements.peek().map(|_| separator()))
        }))
    }

    fn is_sequence(self, phrase: Phrase) -> bool {
        let is_list = |form: Form| {
            self.grammar[form].role == Role::Node
                && self.grammar.sequence(self.grammar[form].sort).is_some()
        };
        matches!(self.tree[phrase].head, Head::Form(form) if is_list(form))
    }

    fn is_empty(self, phrase: Phrase) -> bool {
        self.tree.parts(phrase).is_empty() && self.is_sequence(phrase)
    }

    fn operand(self, phrase: Phrase, operand: (SortId, Level)) -> Doc<'a> {
        let is_bare = self.is_bare(phrase, operand);
        self.layout.parenthesized_if(!is_bare, || self.within(phrase, operand.0))
    }

    fn is_bare(self, phrase: Phrase, operand: (SortId, Level)) -> bool {
        let Head::Form(form) = self.tree[phrase].head else { return true };
        let Production { sort, level, .. } = self.grammar[form];
        match form {
            _ if self.is_lone_word(form, phrase) => true,
            Form::MARK => self.is_bare(self.tree.parts(phrase)[0], operand),
            _ => {
                level == ATOM && (sort == operand.0 || sort == SortId::NOTHING)
                    || self.grammar.accepts(operand, (sort, level))
            }
        }
    }

    /// Whether it is a name or a keyword, and a sequence that is empty.
    fn is_lone_word(self, form: Form, phrase: Phrase) -> bool {
        let (production, parts) = (&self.grammar[form], self.tree.parts(phrase));
        production.symbols.len() == 2
            && !self.is_sequence(phrase)
            && parts.last().is_some_and(|&it| self.is_empty(it))
            && (parts.len() == 1 || production.names == 1)
    }

    fn is_word(self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Token(it) if self.grammar[it].sign.unicode.starts_with(starts_name))
    }

    /// Lines break before a keyword, and before an operand that no keyword announces.
    fn node(self, production: &'static Production, parts: &'a [Phrase]) -> Doc<'a> {
        let (layout, symbols) = (self.layout, &production.symbols[..]);
        let (run, last) = (move |range| self.run(production, parts, range), symbols.len() - 1);
        let is_phrase = |at: usize| matches!(symbols[at], Symbol::Operand(it, _) if !self.grammar.is_lexical(it));
        let is_declaration =
            matches!(production.role, Role::Notation(Notation::Define | Notation::Abbreviate));
        let has_tail = last > 0 && is_phrase(last) && production.spaces[last];
        // The body of a `let` is not indented, so a run of them is a column.
        let is_let = has_tail && self.is_word(symbols[last - 1]) && production.binds();
        if is_declaration || has_tail && !is_let && production.binds() {
            return layout.hang(run(0..last), || run(last..last + 1));
        }
        let end = if is_let { last } else { last + 1 };
        let breaks = |&at: &usize| {
            let is_keyword = self.is_word(symbols[at]) && at + 1 < end;
            let operands = symbols[..at].iter().filter(|it| matches!(it, Symbol::Operand(..)));
            let is_phrase = |at| is_phrase(at) && !self.is_empty(parts[operands.count()]);
            production.spaces[at] && (is_keyword || is_phrase(at) && !self.is_word(symbols[at - 1]))
        };
        let cuts: SmallVec<[usize; 6]> = (1..end).filter(breaks).chain([end]).collect();
        let head = layout.filled(run(0..cuts[0]), cuts.windows(2).map(|it| run(it[0]..it[1])));
        if is_let { layout.grouped(head + layout.line() + run(last..last + 1)) } else { head }
    }

    /// Some symbols of a production, with no break between them.
    pub(super) fn run(
        self,
        production: &Production,
        parts: &[Phrase],
        range: Range<usize>,
    ) -> Doc<'a> {
        let (layout, symbols, start) = (self.layout, &production.symbols, range.start);
        let mut operand =
            symbols[..start].iter().filter(|it| matches!(it, Symbol::Operand(..))).count();
        let (mut doc, mut before) = (layout.nil(), None);
        for position in range {
            if matches!(symbols[position], Symbol::Operand(..)) && self.is_empty(parts[operand]) {
                operand += 1;
                continue;
            }
            let next = || self.first(symbols[position], parts.get(operand).copied());
            if position > start && (production.spaces[position] || self.would_join(before, next)) {
                doc += layout.space();
            }
            doc += match symbols[position] {
                Symbol::Token(token) => {
                    let sign = self.grammar[token].sign;
                    before = Some(layout.alphabet().sign(sign));
                    let is_type = sign.latex.is_none()
                        && sign.unicode.starts_with(|it: char| it.is_ascii_uppercase())
                        && sign.ascii == sign.unicode;
                    if is_type {
                        layout.word(sign.unicode, notation::Role::BaseType)
                    } else {
                        layout.symbol(sign)
                    }
                }
                Symbol::Operand(sort, level) => {
                    (before, operand) = (None, operand + 1);
                    self.operand(parts[operand - 1], (sort, level))
                }
            };
        }
        doc
    }

    /// How a symbol starts, with `x` for any word.
    fn first(self, mut symbol: Symbol, mut part: Option<Phrase>) -> &'static str {
        loop {
            let (phrase, operand) = match (symbol, part) {
                (Symbol::Token(token), _) => {
                    return self.layout.alphabet().sign(self.grammar[token].sign);
                }
                (Symbol::Operand(sort, level), Some(phrase)) => (phrase, (sort, level)),
                _ => return "x",
            };
            match self.tree[phrase].head {
                Head::Integer(..0) => return "(",
                _ if !self.is_bare(phrase, operand) => return "(",
                Head::Form(form) if !self.grammar[form].symbols.is_empty() => {
                    (symbol, part) =
                        (self.grammar[form].symbols[0], self.tree.parts(phrase).first().copied());
                }
                _ => return "x",
            }
        }
    }

    /// Whether two pieces would be read as something else with no space between them. The first is
    /// nothing if it is an operand, which may end in a word.
    fn would_join(self, before: Option<&str>, next: impl FnOnce() -> &'static str) -> bool {
        let next = next();
        let (Some(before), Some(first)) = (before, next.chars().next()) else {
            return next.starts_with(continues_name);
        };
        let longer =
            |it: &&str| it.strip_prefix(before).is_some_and(|rest| rest.starts_with(first));
        match before.ends_with(continues_name) && before.starts_with(continues_name) {
            true => continues_name(first),
            false => self.grammar.lexemes.iter().copied().chain(["--", "{-"]).any(|it| longer(&it)),
        }
    }
}
