//! The SLR automaton of a grammar. A state is made when an input first reaches it.

use crate::grammar::*;
use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Terminal {
    End,
    Name,
    /// A name that starts with a capital, where some class is of those.
    Capital,
    Integer,
    /// A metavariable.
    Variable(SortId),
    Lexeme(Lexeme),
}

/// What is being read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Programs,
    Rules,
}

handles! {
    State;
}

/// A production, and how many of its symbols have been read.
type Item = (Form, u8);

type Operand = (SortId, Level);

pub struct Automaton<'g> {
    grammar: &'g Grammar,
    /// The productions that may be a last operand whatever their level. What may follow one is
    /// still only what its own level allows, so it reaches as far right as it can.
    trailing: Vec<Form>,
    /// Whether a numeral can be a name that is declared.
    has_numeral_names: bool,
    /// Each operand that some production has.
    operands: IndexSet<Operand, FxBuildHasher>,
    /// For each of those, the productions that can stand there.
    fillers: Vec<Vec<Form>>,
    /// For each production, the terminals that can come after it.
    follow: Vec<FixedBitSet>,
    kernels: IndexSet<Vec<Item>, FxBuildHasher>,
    rows: Vec<Row>,
}

struct Row {
    items: Vec<Item>,
    complete: Vec<Form>,
    /// By terminal, and then by production.
    moves: Vec<Move>,
}

/// Where a state leads. It is small, since most of what it takes to load a definition is memory for these.
#[derive(Clone, Copy, PartialEq)]
struct Move(u16);

impl Move {
    const UNKNOWN: Move = Move(u16::MAX);
    const NOWHERE: Move = Move(u16::MAX - 1);

    #[inline]
    fn state(self) -> Option<State> {
        (self != Move::NOWHERE).then_some(State(self.0.into()))
    }
}

impl<'g> Automaton<'g> {
    pub fn new(grammar: &'g Grammar, dialect: Dialect) -> Self {
        let forms = Vec::from_iter(grammar.forms().filter(|&form| {
            let Production { role, in_programs, ref symbols, .. } = grammar[form];
            !symbols.is_empty() && (in_programs || role == Role::Start || dialect == Dialect::Rules)
        }));
        let symbols = forms.iter().flat_map(|&form| &grammar[form].symbols);
        let operands = IndexSet::from_iter(symbols.filter_map(|symbol| match *symbol {
            Symbol::Operand(sort, level) => Some((sort, level)),
            Symbol::Token(_) => None,
        }));
        let fillers = operands.iter().map(|&operand| {
            let fits = |&form: &Form| {
                let Production { sort, level, role, .. } = grammar[form];
                role != Role::Start && grammar.accepts(operand, (sort, level))
            };
            forms.iter().copied().filter(fits).collect()
        });
        let (fillers, (follow, kernels, rows)) = (fillers.collect(), Default::default());
        let mut automaton = Automaton {
            grammar,
            trailing: forms.iter().copied().filter(|&it| grammar[it].is_trailing).collect(),
            has_numeral_names: dialect == Dialect::Programs
                && grammar.sorts.iter().any(|it| it.has_numerals),
            operands,
            fillers,
            follow,
            kernels,
            rows,
        };
        automaton.follow = automaton.followers(&forms);
        automaton
    }

    pub fn terminals(&self) -> impl Iterator<Item = Terminal> + use<> {
        let variables = self.grammar.sort_ids().map(Terminal::Variable);
        let lexemes = (0..self.grammar.lexemes.len() as u32).map(|it| Terminal::Lexeme(Lexeme(it)));
        [Terminal::End, Terminal::Name, Terminal::Integer, Terminal::Capital]
            .into_iter()
            .chain(variables)
            .chain(lexemes)
    }

    #[inline]
    fn index(&self, terminal: Terminal) -> usize {
        match terminal {
            Terminal::End => 0,
            Terminal::Name => 1,
            Terminal::Integer => 2,
            Terminal::Capital => 3,
            Terminal::Variable(sort) => 4 + sort.index(),
            Terminal::Lexeme(lexeme) => 4 + self.grammar.sorts.len() + lexeme.index(),
        }
    }

    #[inline]
    fn width(&self) -> usize {
        4 + self.grammar.sorts.len() + self.grammar.lexemes.len()
    }

    pub fn size(&self) -> usize {
        self.rows.len()
    }

    fn takes(&self, symbol: Symbol, terminal: Terminal) -> bool {
        let grammar = self.grammar;
        match (symbol, terminal) {
            (Symbol::Token(token), Terminal::Lexeme(it)) => grammar[token].spellings.contains(&it),
            (Symbol::Operand(SortId::WORD, _), Terminal::Name | Terminal::Capital) => true,
            (Symbol::Operand(sort, _), Terminal::Name) => {
                grammar[sort].has_declared
                    || grammar.has_defined(sort)
                    || grammar.classes(sort).any(|it| !grammar.is_capital(it))
            }
            (Symbol::Operand(sort, _), Terminal::Capital) => {
                let is_abbreviation = grammar[sort].has_declared && grammar.term != Some(sort);
                is_abbreviation || grammar.classes(sort).any(|it| grammar.has_case(it, true))
            }
            (Symbol::Operand(sort, _), Terminal::Integer) => {
                grammar.has(sort, Form::INTEGER)
                    || self.has_numeral_names && grammar[sort].is_declared
            }
            (Symbol::Operand(sort, _), Terminal::Variable(found)) => match grammar[found].kind {
                Kind::Integers => self.takes(symbol, Terminal::Integer),
                // A pass carries the names of its source over to its target.
                Kind::Names { .. }
                    if grammar[sort].is_foreign && !grammar[found].is_foreign
                        || sort == SortId::WORD =>
                {
                    grammar.classes(sort).next().is_some()
                }
                _ => grammar.includes(sort, grammar.whole(found)),
            },
            _ => false,
        }
    }

    /// The productions that can stand next in an item although their level is too low.
    fn trailers(&self, (form, read): Item) -> impl Iterator<Item = Form> {
        let Production { sort, ref symbols, .. } = self.grammar[form];
        let is_last = matches!(symbols[read.into()..], [Symbol::Operand(it, level)] if it == sort && level < ATOM);
        self.trailing.iter().copied().filter(move |&it| is_last && self.grammar[it].sort == sort)
    }

    fn position(&self, symbol: Symbol) -> Option<usize> {
        let Symbol::Operand(sort, level) = symbol else { return None };
        self.operands.get_index_of(&(sort, level))
    }

    /// Adds the terminals that a symbol can start with, given those of each operand.
    fn add_first(&self, set: &mut FixedBitSet, symbol: Symbol, first: &[FixedBitSet]) {
        if let Symbol::Token(token) = symbol {
            let spellings = self.grammar[token].spellings.iter();
            set.extend(spellings.map(|&it| self.index(Terminal::Lexeme(it))));
        }
        self.position(symbol).into_iter().for_each(|operand| set.union_with(&first[operand]));
    }

    fn followers(&self, forms: &[Form]) -> Vec<FixedBitSet> {
        let (grammar, empty) = (self.grammar, FixedBitSet::with_capacity(self.width()));
        let words_of = |sort: SortId| {
            let (mut set, words) = (empty.clone(), self.terminals().take(4 + grammar.sorts.len()));
            let taken = words.filter(|&it| self.takes(Symbol::Operand(sort, 0), it));
            set.extend(taken.map(|it| self.index(it)));
            set
        };
        let mut words = vec![None; grammar.sorts.len()];
        let first = self.operands.iter().map(|&(sort, _)| {
            FixedBitSet::clone(words[sort.index()].get_or_insert_with(|| words_of(sort)))
        });
        let mut first = Vec::from_iter(first);
        let ends_of = |form: Form| {
            let symbols = &grammar[form].symbols;
            [symbols.first(), symbols.last()].map(|it| self.position(*it?))
        };
        let ends = Vec::from_iter(grammar.forms().map(ends_of));
        // An operand starts as the first operand does of whatever stands there, and what follows it
        // follows the last.
        let mut inner = vec![FixedBitSet::with_capacity(first.len()); first.len()];
        let mut outer = inner.clone();
        for (operand, fillers) in self.fillers.iter().enumerate() {
            for &form in fillers {
                let [start, end] = ends[form.index()];
                match start {
                    Some(start) => inner[operand].insert(start),
                    None => self.add_first(&mut first[operand], grammar[form].symbols[0], &[]),
                }
                end.into_iter().for_each(|end| outer[end].insert(operand));
            }
        }
        spread(&mut first, &inner);

        let mut after = vec![empty.clone(); first.len()];
        after.iter_mut().for_each(|set| set.insert(self.index(Terminal::End)));
        for &form in forms {
            for (pair, read) in grammar[form].symbols.windows(2).zip(1..) {
                let Some(operand) = self.position(pair[0]) else { continue };
                let trailers = self.trailers((form, read)).map(|it| grammar[it].symbols[0]);
                for symbol in trailers.chain([pair[1]]) {
                    self.add_first(&mut after[operand], symbol, &first);
                }
            }
        }
        spread(&mut after, &outer);

        let mut follow = vec![empty; grammar.productions.len()];
        forms.iter().for_each(|form| follow[form.index()].insert(self.index(Terminal::End)));
        for (fillers, after) in self.fillers.iter().zip(&after) {
            fillers.iter().for_each(|form| follow[form.index()].union_with(after));
        }
        follow
    }

    pub fn start(&mut self, sort: SortId) -> State {
        let grammar = self.grammar;
        let is_start =
            |&it: &Form| grammar[it].role == Role::Start && grammar[it].operands == [sort];
        self.state(grammar.forms().filter(is_start).map(|form| (form, 0)).collect())
    }

    fn state(&mut self, kernel: Vec<Item>) -> State {
        let (index, is_new) = self.kernels.insert_full(kernel);
        if is_new {
            let (grammar, mut items) = (self.grammar, self.kernels[index].clone());
            let (mut complete, mut next) = (Vec::new(), 0);
            let mut is_open = FixedBitSet::with_capacity(self.operands.len());
            let mut is_added = FixedBitSet::with_capacity(grammar.productions.len());
            while let Some(&(form, read)) = items.get(next) {
                next += 1;
                let Some(&symbol) = grammar[form].symbols.get(usize::from(read)) else {
                    complete.push(form);
                    continue;
                };
                if let Some(operand) = self.position(symbol).filter(|&it| !is_open.put(it)) {
                    let new = self.fillers[operand].iter().filter(|it| !is_added.put(it.index()));
                    items.extend(new.map(|&form| (form, 0)));
                }
                let new = self.trailers((form, read)).filter(|it| !is_added.put(it.index()));
                items.extend(new.map(|form| (form, 0)));
            }
            items.shrink_to_fit();
            let moves = vec![Move::UNKNOWN; self.width() + grammar.productions.len()];
            self.rows.push(Row { items, complete, moves });
        }
        State(index as u32)
    }

    /// The productions that may end in a state, if this comes next.
    #[inline]
    pub fn reductions(&self, state: State, next: Terminal) -> impl Iterator<Item = Form> {
        let (complete, next) = (&self.rows[state.index()].complete, self.index(next));
        complete.iter().copied().filter(move |form| self.follow[form.index()].contains(next))
    }

    #[inline]
    pub fn shift(&mut self, state: State, terminal: Terminal) -> Option<State> {
        let column = self.index(terminal);
        match self.rows[state.index()].moves[column] {
            Move::UNKNOWN => self.advance(state, column, &|it, _, next| it.takes(next, terminal)),
            known => known.state(),
        }
    }

    /// Where a state leads once a phrase of this form has been read.
    #[inline]
    pub fn pass(&mut self, state: State, form: Form) -> Option<State> {
        let column = self.width() + form.index();
        let known = self.rows[state.index()].moves[column];
        if known != Move::UNKNOWN {
            return known.state();
        }
        let found = (self.grammar[form].sort, self.grammar[form].level);
        self.advance(state, column, &|it, item, next| {
            let Symbol::Operand(sort, level) = next else { return false };
            it.grammar.accepts((sort, level), found) || it.trailers(item).any(|it| it == form)
        })
    }

    #[cold]
    fn advance(
        &mut self,
        state: State,
        column: usize,
        is_read: &dyn Fn(&Self, Item, Symbol) -> bool,
    ) -> Option<State> {
        let moved = self.rows[state.index()].items.iter().filter_map(|&(form, read)| {
            is_read(self, (form, read), *self.grammar[form].symbols.get(usize::from(read))?)
                .then_some((form, read + 1))
        });
        let mut kernel: Vec<Item> = moved.collect();
        kernel.sort_unstable();
        let next = (!kernel.is_empty()).then(|| self.state(kernel));
        // The parser gives up long before there are too many states for a move.
        let known = next.map_or(Ok(Move::NOWHERE), |it| it.0.try_into().map(Move));
        self.rows[state.index()].moves[column] = known.unwrap_or(Move::UNKNOWN);
        next
    }

    /// What the productions that have begun in a state need next, if it is their own.
    pub fn awaited(&self, state: State) -> impl Iterator<Item = (Form, Option<Symbol>)> {
        let next = |&(form, read): &Item| {
            (form, self.grammar[form].symbols.get(usize::from(read)).copied())
        };
        self.kernels[state.index()].iter().map(next)
    }
}

/// Adds to each set those that are its sources, until none changes.
fn spread(sets: &mut [FixedBitSet], sources: &[FixedBitSet]) {
    let (mut has_grown, mut set) = (true, FixedBitSet::new());
    while std::mem::take(&mut has_grown) {
        for position in (0..sets.len()).rev().chain(0..sets.len()) {
            set.clone_from(&sets[position]);
            sources[position].ones().for_each(|it| set.union_with(&sets[it]));
            has_grown |= set != sets[position];
            std::mem::swap(&mut sets[position], &mut set);
        }
    }
}
