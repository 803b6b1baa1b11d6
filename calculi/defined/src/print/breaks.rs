//! Where the lines of a node break. A definition says nothing of that, so its productions must tell.

use super::layout::Page;
use crate::grammar::{Notation, Production, Role, Symbol};
use crate::parse::{Head, Phrase};
use kit::layout::Doc;
use kit::names::starts_name;
use smallvec::SmallVec;
use std::ops::Range;

#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub production: &'static Production,
    pub parts: &'a [Phrase],
}

/// Some symbols of a node.
struct Stretch<'a> {
    node: Node<'a>,
    symbols: Range<usize>,
    may_start_line: bool,
}

impl Node<'_> {
    fn last(self) -> usize {
        self.production.symbols.len() - 1
    }

    /// The phrase at a position, if an operand is there.
    fn part(self, at: usize) -> Option<Phrase> {
        let (symbols, is_operand) =
            (&self.production.symbols, |it: &&Symbol| matches!(it, Symbol::Operand(..)));
        symbols.get(at).filter(is_operand)?;
        Some(self.parts[symbols[..at].iter().filter(is_operand).count()])
    }

    fn is_spaced(self, at: usize) -> bool {
        at > 0 && self.production.spaces.get(at) == Some(&true)
    }
}

impl<'a> Page<'a> {
    pub(super) fn node(self, node: Node<'a>) -> Doc<'a> {
        let (layout, Node { production, parts }, last) = (self.layout, node, node.last());
        let run = move |range| self.run(production, parts, range);
        let has_tail = node.is_spaced(last) && self.is_phrase(node, last);
        let has_body = has_tail && production.binds() && !self.is_alternatives(node, last);
        match production.role {
            Role::Notation(Notation::Define) if parts.len() == 3 => {
                let head = layout.indented(|| layout.hang(run(0..3), || run(3..last)));
                layout.hang(head, || run(last..last + 1))
            }
            Role::Notation(Notation::Define | Notation::Abbreviate) => {
                layout.hang(run(0..last), || run(last..last + 1))
            }
            // The body of a `let` is not indented, so a run of them is a column.
            _ if has_body && self.is_word(node, last - 1) => {
                let head = self.filled(self.stretches(node, 0..last));
                layout.grouped(head + layout.line() + run(last..last + 1))
            }
            _ if has_tail && self.telescope(node, last).is_some() => {
                let inner = |it: &Node<'a>| self.telescope(*it, it.last());
                let nodes = std::iter::successors(Some(node), inner);
                self.filled(nodes.flat_map(move |it| match inner(&it) {
                    Some(_) => Vec::from([Stretch {
                        node: it,
                        symbols: 0..it.last(),
                        may_start_line: true,
                    }]),
                    None => self.stretches(it, 0..it.last() + 1).collect(),
                }))
            }
            _ if has_body && !self.is_infix(node) => {
                layout.hang(run(0..last), || run(last..last + 1))
            }
            _ => self.filled(self.chain(node)),
        }
    }

    /// The stretches of a node and of those of its level that it leans on, which flow as one: the
    /// arguments of an application, or the domains of an arrow.
    fn chain(self, node: Node<'a>) -> impl Iterator<Item = Stretch<'a>> {
        let left = move |&it: &Node<'a>| self.link(it, 0).filter(|_| it.is_spaced(1));
        let right = move |&it: &Node<'a>| {
            let inner = self.link(it, it.last()).filter(|_| self.is_infix(it))?;
            self.is_infix(inner).then_some(inner)
        };
        let leans_left = left(&node).is_some();
        let next = move |it: &Node<'a>| if leans_left { left(it) } else { right(it) };
        let mut nodes = SmallVec::<[Node; 2]>::from_iter(std::iter::successors(Some(node), next));
        if leans_left {
            nodes.reverse();
        }
        let count = nodes.len();
        nodes.into_iter().enumerate().flat_map(move |(rank, node)| {
            let start = usize::from(leans_left && rank > 0);
            let end = node.last() + usize::from(leans_left || rank + 1 == count);
            self.stretches(node, start..end)
        })
    }

    /// The operand at a position, if it is a node of the same level that needs no parentheses.
    fn link(self, node: Node<'a>, at: usize) -> Option<Node<'a>> {
        let (part, outer) = (node.part(at)?, node.production);
        let (Head::Form(form), Symbol::Operand(sort, level)) =
            (self.tree[part].head, outer.symbols[at])
        else {
            return None;
        };
        let production = &self.grammar[form];
        let is_link = (production.sort, production.level) == (outer.sort, outer.level)
            && production.symbols.len() > 1
            && !production.is_run
            && !self.layout.elides()
            && (production.latex.is_empty() || !self.layout.is_latex())
            && self.is_bare(part, (sort, level));
        let inner = Node { production, parts: self.tree.parts(part) };
        (is_link && (!production.binds() || self.is_infix(inner))).then_some(inner)
    }

    /// The operand at a position, if it goes on with a list of binders that has a sort of its own, as
    /// the Δ of `data D Δ` and of `(x : A) Δ` does.
    fn telescope(self, node: Node<'a>, at: usize) -> Option<Node<'a>> {
        let (part, grammar) = (node.part(at)?, self.grammar);
        let (Head::Form(form), Symbol::Operand(sort, level)) =
            (self.tree[part].head, node.production.symbols[at])
        else {
            return None;
        };
        let goes_on = |it: &Production| {
            it.binds() && matches!(it.symbols[..], [.., Symbol::Operand(last, _)] if last == sort)
        };
        let production = &grammar[form];
        let is_telescope = ![grammar.term, grammar.ty].contains(&Some(sort))
            && node.is_spaced(at)
            && !production.symbols.is_empty()
            && (production.latex.is_empty() || !self.layout.is_latex())
            && grammar.nodes(sort).any(|it| goes_on(&grammar[it]))
            && !self.is_sequence(part)
            && self.is_bare(part, (sort, level));
        is_telescope.then(|| Node { production, parts: self.tree.parts(part) })
    }

    fn stretches(self, node: Node<'a>, range: Range<usize>) -> impl Iterator<Item = Stretch<'a>> {
        let (mut start, end) = (range.start, range.end);
        std::iter::from_fn(move || {
            let cut = (start + 1..=end).find(|&at| at == end || self.breaks(node, at, end))?;
            let may_start_line = start == 0 || self.breaks(node, start, end);
            Some(Stretch { node, symbols: std::mem::replace(&mut start, cut)..cut, may_start_line })
        })
    }

    /// A line breaks before a keyword, before an operand that no keyword announces, before a suffix
    /// such as `[τ]`, and before the sign that opens some alternatives.
    fn breaks(self, node: Node<'a>, at: usize, end: usize) -> bool {
        let opens = |at| {
            node.part(at).is_none() && !self.is_word(node, at) && self.is_alternatives(node, at + 1)
        };
        node.is_spaced(at)
            && match node.part(at) {
                Some(_) if node.production.binds() && self.is_infix(node) => at == node.last(),
                Some(part) => {
                    let is_announced =
                        self.is_word(node, at - 1) || node.is_spaced(at - 1) && opens(at - 1);
                    self.is_phrase(node, at) && !self.is_empty(part) && !is_announced
                }
                None if self.is_word(node, at) => at + 1 < end && !opens(at + 1),
                None if at == 1 && self.is_phrase(node, 0) && !node.is_spaced(2) => true,
                None => opens(at) && node.is_spaced(at + 1),
            }
    }

    fn filled(self, stretches: impl Iterator<Item = Stretch<'a>>) -> Doc<'a> {
        let (layout, mut stretches) = (self.layout, stretches.peekable());
        let mut pieces = std::iter::from_fn(move || {
            let mut piece = self.stretch(stretches.next()?);
            while let Some(next) = stretches.next_if(|it| !it.may_start_line) {
                let is_shown =
                    next.node.part(next.symbols.start).is_none_or(|it| !self.is_empty(it));
                piece += layout.nil() + is_shown.then(|| layout.space()) + self.stretch(next);
            }
            Some(piece)
        });
        layout.filled(pieces.next().unwrap_or(layout.nil()), pieces)
    }

    /// What a keyword announces on a line of its own is lined up after it.
    fn stretch(self, Stretch { node, symbols, .. }: Stretch<'a>) -> Doc<'a> {
        let (Node { production, parts }, Range { start, end }) = (node, symbols);
        let announces = start > 0
            && start + 1 < end
            && self.is_word(node, start)
            && node.is_spaced(start + 1)
            && node.part(start + 1).is_some_and(|it| !self.is_sequence(it));
        if !announces {
            return self.run(production, parts, start..end);
        }
        let lead = self.run(production, parts, start..start + 1) + self.layout.space();
        let rest = || self.run(production, parts, start + 1..end);
        let rest = self.layout.indented_by(lead.width, rest);
        lead + rest
    }

    /// Whether it ends in a sign between spaces and a phrase of its own sort, as `(x : τ) → σ` does.
    fn is_infix(self, node: Node) -> bool {
        let (Production { symbols, sort, .. }, last) = (node.production, node.last());
        matches!(symbols[..], [_, .., Symbol::Token(_), Symbol::Operand(it, _)] if it == *sort)
            && node.is_spaced(last - 1)
            && node.is_spaced(last)
            && !self.is_word(node, 0)
            && !self.is_word(node, last - 1)
    }

    fn is_word(self, node: Node, at: usize) -> bool {
        let is_word = |it: &str| it.starts_with(starts_name);
        let symbol = node.production.symbols.get(at);
        matches!(symbol, Some(&Symbol::Token(it)) if is_word(self.grammar[it].sign.unicode))
    }

    fn is_phrase(self, node: Node, at: usize) -> bool {
        matches!(node.production.symbols[at], Symbol::Operand(it, _) if !self.grammar.is_lexical(it))
    }

    /// Whether the operand at a position is a sequence with bars between its elements.
    fn is_alternatives(self, node: Node, at: usize) -> bool {
        let Some(Head::Form(form)) =
            node.part(at).filter(|&it| self.is_sequence(it)).map(|it| self.tree[it].head)
        else {
            return false;
        };
        let separator = self.grammar[form].symbols.get(1);
        matches!(separator, Some(&Symbol::Token(it)) if self.grammar[it].sign.unicode == "|")
    }
}
