//! A phrase as tokens, spaced as its productions are, with the parentheses that their levels need.

use super::breaks::Node;
use crate::grammar::{ATOM, Form, Grammar, Level, Production, Role, SortId, Symbol};
use crate::parse::{Head, Phrase, Tree};
use kit::diagnostic::Diagnostic;
use kit::layout::{Doc, Layout};
use kit::names::{Names, continues_name};
use kit::notation::{self, Mark, Namespace, Sign, Style};
use std::ops::Range;

/// A piece of a template is measured as so many of these as its tokens have characters.
const WIDTHS: &str = "ooooooooo";

/// A sequence with no elements, where nothing at all would be a riddle.
const EMPTY: Sign = Sign::new("∅", "empty");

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
        match self.is_empty(phrase) {
            true => self.layout.symbol(EMPTY),
            false => self.placed(phrase, SortId::NOTHING, false),
        }
    }

    /// A phrase in a place of some sort. If it is a term, the author may have left it out.
    fn placed(self, phrase: Phrase, sort: SortId, needs_parentheses: bool) -> Doc<'a> {
        let body = || self.within(phrase, sort);
        if !self.layout.elides() {
            return self.layout.parenthesized_if(needs_parentheses, body);
        }
        let is_marked = self.tree[phrase].head == Head::Form(Form::MARK);
        let inner = if is_marked { self.tree.parts(phrase)[0] } else { phrase };
        let is_term = self.grammar.term.is_some_and(|term| match self.tree[inner].head {
            Head::Form(form) => self.grammar.has(term, form),
            _ => sort == term || sort == SortId::NOTHING,
        });
        match is_term {
            true => self.layout.subterm(self.tree.parts(inner).is_empty(), needs_parentheses, body),
            false => self.layout.parenthesized_if(needs_parentheses, body),
        }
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
            Head::Form(form) => self.node(Node { production: &self.grammar[form], parts }),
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
            let goes_on = goes_on && !self.layout.elides();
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
                0 => layout.indented_by(layout.spaced(sign).width, || element(phrase)),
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

    pub(super) fn is_sequence(self, phrase: Phrase) -> bool {
        let is_list = |form: Form| {
            self.grammar[form].role == Role::Node
                && self.grammar.sequence(self.grammar[form].sort).is_some()
        };
        matches!(self.tree[phrase].head, Head::Form(form) if is_list(form))
    }

    pub(super) fn is_empty(self, phrase: Phrase) -> bool {
        self.tree.parts(phrase).is_empty() && self.is_sequence(phrase)
    }

    fn operand(self, phrase: Phrase, operand: (SortId, Level)) -> Doc<'a> {
        self.placed(phrase, operand.0, !self.is_bare(phrase, operand))
    }

    pub(super) fn is_bare(self, phrase: Phrase, operand: (SortId, Level)) -> bool {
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
                if matches!(production.role, Role::Judgment(_)) {
                    let is_spaced = position > start && production.spaces[position];
                    doc += layout.nil() + is_spaced.then(|| layout.space()) + layout.symbol(EMPTY);
                }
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
