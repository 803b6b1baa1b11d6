//! Terms of any grammar, as immutable nodes in one vector of words.
//!
//! A variable is a name with an identity. A binder's identity is the next after that of the binder
//! around it, where that can be had, so the interval that each node keeps of its free names tells
//! in one step that a term is closed, or that a substitution cannot change it. It is never too small.

mod binders;
mod collect;
mod declared;
mod equal;
mod members;
mod substitute;
mod unknowns;

pub use binders::Binder;
pub use declared::Globals;
pub use members::Scopes;

use crate::grammar::{Form, Grammar, Kind};
use kit::names::{Name, Names};
use kit::{deep, memory};
use smallvec::SmallVec;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(u32);

pub type Terms = SmallVec<[Term; 4]>;

impl Term {
    /// What a metavariable holds before it is bound.
    pub const NONE: Term = Term(u32::MAX);
    /// The empty context.
    pub const HOLE: Term = Term(0);
}

/// Bounds on the identities of some names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interval {
    lowest: u32,
    highest: u32,
}

impl Interval {
    pub const EMPTY: Interval = Interval { lowest: u32::MAX, highest: 0 };

    pub fn of(identity: u32) -> Interval {
        Interval { lowest: identity, highest: identity }
    }

    #[inline]
    pub fn contains(self, identity: u32) -> bool {
        self.lowest <= identity && identity <= self.highest
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.lowest > self.highest
    }

    #[inline]
    pub fn union(self, other: Interval) -> Interval {
        Interval { lowest: self.lowest.min(other.lowest), highest: self.highest.max(other.highest) }
    }

    #[inline]
    fn without(self, identity: u32) -> Interval {
        match (self.lowest == identity, self.highest == identity) {
            _ if self.is_empty() => self,
            (true, true) => Interval::EMPTY,
            (true, false) => Interval { lowest: identity + 1, ..self },
            (false, true) => Interval { highest: identity - 1, ..self },
            (false, false) => self,
        }
    }
}

// A node is a header, an interval, a size, and then its parts, or two words if it has none.
// The header holds the form, the number of parts, three flags, and two bits for each of six subsets.
const FORM_BITS: u32 = 12;
const ARITY_BITS: u32 = 5;
const HAS_UNKNOWN: u32 = 1 << 17;
const IS_SETTLED: u32 = 1 << 18;
const IS_MOVED: u32 = 1 << 19;
const SUBSET_BITS: u32 = 20;
const BODY: usize = 4;

/// Above the identities of all variables come those of fresh labels, of `def`s, and of constants.
const LABELS: u32 = 1 << 31;
const DECLARED: u32 = LABELS + (1 << 29) + 1;
const CONSTANTS: u32 = 3 << 30;

#[derive(Clone)]
pub struct Heap {
    pub grammar: &'static Grammar,
    pub names: Arc<Names>,
    pub globals: Globals,
    words: Vec<u32>,
    /// No name has a higher identity.
    newest: u32,
    /// How many fresh labels there are.
    labels: u32,
    /// The unknowns that have been solved, in order.
    trail: Vec<Term>,
    /// How many more nodes may be gone over. Below zero, operations give up with a wrong answer,
    /// which whoever set the allowance must then drop.
    pub allowance: i64,
}

impl Heap {
    pub fn new(grammar: &'static Grammar, names: Arc<Names>) -> Heap {
        let (globals, words, trail) = Default::default();
        let mut heap = Heap {
            grammar,
            names,
            globals,
            words,
            newest: 0,
            labels: 0,
            trail,
            allowance: i64::MAX,
        };
        heap.node(Form::HOLE, &[]);
        heap
    }

    /// Where the next node goes.
    #[inline(always)]
    fn next(&mut self) -> Term {
        memory::reserve(&mut self.words, BODY + (1 << ARITY_BITS));
        if self.words.len() >= u32::MAX as usize / 2 {
            memory::require(usize::MAX);
        }
        Term(self.words.len() as u32)
    }

    #[inline]
    fn leaf(&mut self, header: u32, free: Interval, [first, second]: [u32; 2]) -> Term {
        let term = self.next();
        self.words.extend_from_slice(&[header, free.lowest, free.highest, 1, first, second]);
        term
    }

    #[inline]
    pub fn node(&mut self, form: Form, parts: &[Term]) -> Term {
        match *parts {
            [] => self.leaf(form.0, Interval::EMPTY, [0, 0]),
            [a] => self.node_of(form, [a]),
            [a, b] => self.node_of(form, [a, b]),
            [a, b, c] => self.node_of(form, [a, b, c]),
            _ => self.node_of(form, parts),
        }
    }

    /// It is generic so that the loops over a few parts are unrolled.
    #[inline(always)]
    fn node_of(&mut self, form: Form, parts: impl AsRef<[Term]>) -> Term {
        match self.grammar[form].patterns.is_empty() {
            true => self.plain_node(form, parts),
            false => self.node_with_patterns(form, parts.as_ref()),
        }
    }

    #[inline(always)]
    fn plain_node(&mut self, form: Form, parts: impl AsRef<[Term]>) -> Term {
        let (parts, bindings) = (parts.as_ref(), &self.grammar[form].bindings);
        let (mut header, mut free, mut size) =
            (form.0 | (parts.len() as u32) << FORM_BITS, Interval::EMPTY, 1u32);
        for (position, &part) in parts.iter().enumerate() {
            let words = &self.words[part.0 as usize..][..BODY];
            let mut inner = Interval { lowest: words[1], highest: words[2] };
            for binding in bindings.iter().rev() {
                if binding.binder == position {
                    inner = Interval::EMPTY;
                } else if binding.covers(position) {
                    inner = inner.without(self.identity(parts[binding.binder]));
                }
            }
            (free, size) = (free.union(inner), size.saturating_add(words[3]));
            header |= words[0] & HAS_UNKNOWN;
        }
        let term = self.next();
        self.words.extend_from_slice(&[header, free.lowest, free.highest, size]);
        parts.iter().for_each(|part| self.words.push(part.0));
        term
    }

    #[inline]
    pub fn integer(&mut self, value: i64) -> Term {
        self.leaf(Form::INTEGER.0, Interval::EMPTY, [value as u32, (value >> 32) as u32])
    }

    pub fn name(&mut self, class: Form, identity: u32, spelling: Name) -> Term {
        let is_variable = identity < LABELS;
        let is_tracked = is_variable && self.grammar.is_bound(class);
        let free = if is_tracked { Interval::of(identity) } else { Interval::EMPTY };
        self.newest = self.newest.max(if is_variable { identity } else { 0 });
        self.leaf(class.0, free, [identity, spelling.index() as u32])
    }

    /// A name that nothing can bind, which is the same wherever it is spelled the same.
    pub fn constant(&mut self, class: Form, spelling: Name) -> Term {
        self.name(class, CONSTANTS + spelling.index() as u32, spelling)
    }

    /// A name that is in no term yet.
    pub fn fresh(&mut self, class: Form, spelling: Name) -> Term {
        // With the identities used up, names would be confused, so the work must end.
        if self.newest >= LABELS / 2 || self.labels >= LABELS / 4 {
            self.allowance = -1;
        }
        match self.grammar.is_bound(class) {
            true => self.name(class, self.newest + 1, spelling),
            false => self.fresh_constant(class, spelling),
        }
    }

    /// The same, which nothing can bind.
    pub fn fresh_constant(&mut self, class: Form, spelling: Name) -> Term {
        self.labels += 1;
        self.name(class, LABELS + self.labels, spelling)
    }

    /// A name like another, which is above some others.
    pub fn above(&mut self, name: Term, others: Interval) -> Term {
        self.name(self.form(name), others.highest.saturating_add(1), self.spelling(name))
    }

    /// A spelling that is a word and a subscript, and that nothing has had.
    pub fn unused(&mut self, word: &str) -> Name {
        let mut words = (1..).map(|it| kit::notation::subscripted(word, it));
        let word = words.find(|it| self.names.find(it).is_none());
        self.intern(&word.unwrap_or_default())
    }

    pub fn intern(&mut self, word: &str) -> Name {
        self.names.find(word).unwrap_or_else(|| Arc::make_mut(&mut self.names).intern(word))
    }

    #[inline]
    fn word(&self, term: Term, offset: usize) -> u32 {
        self.words[term.0 as usize + offset]
    }

    #[inline]
    pub fn form(&self, term: Term) -> Form {
        Form(self.word(term, 0) & ((1 << FORM_BITS) - 1))
    }

    #[inline]
    pub fn arity(&self, term: Term) -> usize {
        (self.word(term, 0) >> FORM_BITS & ((1 << ARITY_BITS) - 1)) as usize
    }

    #[inline]
    pub fn free(&self, term: Term) -> Interval {
        Interval { lowest: self.word(term, 1), highest: self.word(term, 2) }
    }

    /// Its nodes, read as a tree.
    #[inline]
    pub fn size(&self, term: Term) -> usize {
        self.word(term, 3) as usize
    }

    #[inline]
    pub fn part(&self, term: Term, position: usize) -> Term {
        Term(self.word(term, BODY + position))
    }

    #[inline]
    pub fn parts(&self, term: Term) -> Terms {
        let arity = self.arity(term);
        if arity > 4 {
            return (0..arity).map(|position| self.part(term, position)).collect();
        }
        let part = |position| if position < arity { self.part(term, position) } else { Term::NONE };
        Terms::from_buf_and_len([part(0), part(1), part(2), part(3)], arity)
    }

    pub fn is_name(&self, term: Term) -> bool {
        self.grammar.is_names(self.grammar[self.form(term)].sort)
    }

    /// Of a name.
    #[inline]
    pub fn identity(&self, name: Term) -> u32 {
        self.word(name, BODY)
    }

    pub fn spelling(&self, name: Term) -> Name {
        self.names.nth(self.word(name, BODY + 1) as usize)
    }

    #[inline]
    pub fn value(&self, integer: Term) -> i64 {
        i64::from(self.word(integer, BODY)) | i64::from(self.word(integer, BODY + 1)) << 32
    }

    /// The term with one of its parts replaced.
    #[inline]
    pub fn with_part(&mut self, term: Term, position: usize, part: Term) -> Term {
        if self.part(term, position) == part {
            return term;
        }
        if self.arity(term) == 2 {
            let other = self.part(term, 1 - position);
            return self.node_of(
                self.form(term),
                if position == 0 { [part, other] } else { [other, part] },
            );
        }
        let mut parts = self.parts(term);
        parts[position] = part;
        self.node(self.form(term), &parts)
    }

    /// The term with each part changed. If none is, it is not copied.
    #[inline]
    pub fn map(
        &mut self,
        term: Term,
        mut change: impl FnMut(&mut Heap, usize, Term) -> Term,
    ) -> Term {
        let (mut parts, mut has_changed) = (self.parts(term), false);
        for (position, part) in parts.iter_mut().enumerate() {
            let old = *part;
            *part = self.below(old, |heap| change(heap, position, old));
            has_changed |= *part != old;
        }
        if has_changed { self.node(self.form(term), &parts) } else { term }
    }

    /// Runs a recursive call on a term. One that is small cannot use up the stack.
    #[inline]
    fn below<R>(&mut self, term: Term, call: impl FnOnce(&mut Heap) -> R) -> R {
        self.allowance -= 1;
        if self.size(term) < 32 && !self.has_unknown(term) {
            call(self)
        } else {
            deep(|| call(self))
        }
    }

    #[inline]
    pub fn is_spent(&self) -> bool {
        self.allowance < 0
    }

    /// Whether the evaluator has found that nothing in it steps.
    #[inline]
    pub fn is_settled(&self, term: Term) -> bool {
        self.word(term, 0) & IS_SETTLED != 0
    }

    #[inline]
    pub fn settle(&mut self, term: Term) {
        self.words[term.0 as usize] |= IS_SETTLED;
    }

    /// In words.
    pub fn footprint(&self) -> usize {
        self.words.len()
    }

    /// The elements of a sequence or of a column.
    pub fn elements(&self, mut list: Term) -> Vec<Term> {
        let mut elements = Vec::new();
        while self.arity(list) == 2 {
            elements.push(self.part(list, 0));
            list = self.follow(self.part(list, 1));
        }
        elements
    }

    /// Some elements before the rest of a sequence.
    pub fn sequence(&mut self, cons: Form, elements: &[Term], rest: Term) -> Term {
        elements.iter().rfold(rest, |rest, &element| self.node(cons, &[element, rest]))
    }

    /// The context that goes on from `outer` into one part of a node.
    pub fn frame(&mut self, outer: Term, node: Term, hole: usize) -> Term {
        let hole = self.integer(hole as i64);
        self.node(Form::FRAME, &[outer, node, hole])
    }

    /// The frames of a context, from the hole outwards.
    pub fn frames(&self, mut context: Term) -> Vec<(Term, usize)> {
        let mut frames = Vec::new();
        while self.form(context) == Form::FRAME {
            frames.push((self.part(context, 1), self.value(self.part(context, 2)) as usize));
            context = self.part(context, 0);
        }
        frames
    }

    pub fn plug(&mut self, context: Term, inside: Term) -> Term {
        let frames = self.frames(context);
        self.allowance -= frames.len() as i64;
        frames.into_iter().fold(inside, |inside, (node, hole)| self.with_part(node, hole, inside))
    }
}
