//! One parser for programs and for the lines of rules.
//!
//! It is an LR parser that follows every action where the grammar allows several. The readings
//! that are open at once are bounded, and so is the work for each token, which keeps it linear.
//! Two readings that meet again are an ambiguity, if the phrase that they differ on survives.

mod automaton;
mod tree;

pub use automaton::{Dialect, Terminal};
pub use tree::{Head, Phrase, Tree};

use crate::grammar::*;
use crate::limits;
use automaton::{Automaton, State};
use kit::arena::push;
use kit::diagnostic::{Diagnostic, Span};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// A token of the input. One that is a phrase by itself has a head.
#[derive(Clone, Copy, Debug)]
pub struct Word {
    pub terminal: Terminal,
    pub head: Option<Head>,
    pub span: Span,
}

pub enum Refusal {
    /// The position of the word, which is one past the last for the end, and what could be there.
    Unexpected(usize, Vec<String>),
    Ambiguous(Phrase, Phrase),
    Limit(Diagnostic),
}

pub struct Parser<'g> {
    grammar: &'g Grammar,
    automaton: Automaton<'g>,
    starts: FxHashMap<SortId, State>,
    /// The stacks, which share their lower parts.
    cells: Vec<Cell>,
    /// The other reading of each phrase that has two.
    rivals: FxHashMap<Phrase, Phrase>,
    /// How many more reductions may be tried.
    allowance: usize,
    /// The reading of the whole input.
    whole: Option<Phrase>,
    /// Whether a reading that has a short form is dropped.
    pub avoids_short_forms: bool,
}

#[derive(Clone, Copy)]
struct Cell {
    state: State,
    below: u32,
    phrase: Option<Phrase>,
    /// What was read, if it is a single word.
    word: Option<Terminal>,
    span: Span,
}

/// The tops of some stacks.
type Tops = SmallVec<[u32; 4]>;

impl Word {
    /// Reads `( - 1 )` at the end of some words as one negative integer.
    pub fn fold_negative(words: &mut Vec<Word>, grammar: &Grammar) {
        let [.., open, minus, Word { head: Some(Head::Integer(value)), .. }, close] = words[..]
        else {
            return;
        };
        let is =
            |word: Word, text| Some(word.terminal) == grammar.lexeme(text).map(Terminal::Lexeme);
        if is(close, ")") && is(minus, "-") && is(open, "(") {
            let (head, span) =
                (Some(Head::Integer(value.wrapping_neg())), open.span.to(close.span));
            words.truncate(words.len() - 4);
            words.push(Word { terminal: Terminal::Integer, head, span });
        }
    }

    /// Digits as an integer. The least integer is let through where a `-` comes before it.
    pub fn integer(digits: &str, is_negated: bool, span: Span) -> Result<Word, Diagnostic> {
        let limit = i64::MAX as u64 + u64::from(is_negated);
        let value = digits.parse::<u64>().ok().filter(|&it| it <= limit);
        let value = value.ok_or_else(|| Diagnostic::error("an integer has 64 bits").at(span))?;
        Ok(Word { terminal: Terminal::Integer, head: Some(Head::Integer(value as i64)), span })
    }
}

impl<'g> Parser<'g> {
    pub fn new(grammar: &'g Grammar, dialect: Dialect) -> Self {
        let (automaton, (starts, cells, rivals)) =
            (Automaton::new(grammar, dialect), Default::default());
        let (allowance, whole, avoids_short_forms) = (0, None, false);
        Parser { grammar, automaton, starts, cells, rivals, allowance, whole, avoids_short_forms }
    }

    /// Reads some words as one phrase of a sort.
    pub fn parse(
        &mut self,
        sort: SortId,
        words: &[Word],
        tree: &mut Tree,
    ) -> Result<Phrase, Refusal> {
        let state = *self.starts.entry(sort).or_insert_with(|| self.automaton.start(sort));
        self.cells.clear();
        self.rivals.clear();
        self.cells.push(Cell { state, below: 0, phrase: None, word: None, span: Span::NOWHERE });
        (self.allowance, self.whole) = ((words.len() + 16) * limits::PARSING_PER_TOKEN, None);
        let last = words.last().map_or(Span::NOWHERE, |word| word.span);
        let (end, mut tops) =
            (Word { terminal: Terminal::End, head: None, span: last }, Tops::new());
        tops.push(0);
        for (position, word) in words.iter().chain([&end]).enumerate() {
            let next = self.read(&tops, word, tree);
            if let Some(what) = self.excess(&next) {
                let error = Diagnostic::limit(format!("the grammar needs {what} to read this"));
                return Err(Refusal::Limit(error.at(word.span)));
            }
            if next.is_empty() && self.whole.is_none() {
                return Err(Refusal::Unexpected(position, self.expected(&tops, tree)));
            }
            tops = next;
        }
        let whole = self.whole.ok_or(Refusal::Unexpected(words.len(), Vec::new()))?;
        let mut pending = Vec::from_iter((!self.rivals.is_empty()).then_some(whole));
        while let Some(phrase) = pending.pop() {
            if let Some(&rival) = self.rivals.get(&phrase) {
                return Err(Refusal::Ambiguous(phrase, rival));
            }
            pending.extend(tree.parts(phrase));
        }
        Ok(whole)
    }

    fn excess(&self, tops: &Tops) -> Option<String> {
        if tops.len() > limits::READINGS {
            Some(format!("more than {} readings at once", limits::READINGS))
        } else if self.allowance == 0 {
            Some(format!("more than {} reductions for each token", limits::PARSING_PER_TOKEN))
        } else {
            let is_large = self.automaton.size() > limits::STATES;
            is_large.then(|| format!("more than {} states", limits::STATES))
        }
    }

    /// The stacks after one more word.
    fn read(&mut self, tops: &[u32], word: &Word, tree: &mut Tree) -> Tops {
        let (mut pending, mut next) = (Tops::from_slice(tops), Tops::new());
        // Where stacks may meet. While there is only one, nothing is noted.
        let (mut met, mut has_forked) = (FxHashMap::default(), tops.len() > 1);
        let leaf = word.head.map(|head| tree.add(head, &[], word.span));
        while let Some(top) = pending.pop().filter(|_| self.allowance > 0) {
            let state = self.cells[top as usize].state;
            if let Some(state) = self.automaton.shift(state, word.terminal) {
                next.push(push(
                    &mut self.cells,
                    Cell {
                        state,
                        below: top,
                        phrase: leaf,
                        word: Some(word.terminal),
                        span: word.span,
                    },
                ));
            }
            let forms: SmallVec<[Form; 2]> =
                self.automaton.reductions(state, word.terminal).collect();
            has_forked |= forms.len() > 1;
            for form in forms {
                self.allowance = self.allowance.saturating_sub(1);
                let Some(cell) = self.reduce(top, form, tree) else { continue };
                if has_forked {
                    let first = *met.entry((cell.state, cell.below)).or_insert(self.cells.len());
                    if let Some(first) = self.cells.get(first) {
                        self.meet(first.phrase, cell.phrase, tree);
                        continue;
                    }
                }
                pending.push(push(&mut self.cells, cell));
            }
        }
        next
    }

    /// What a stack has on top once a production that ends there is taken.
    fn reduce(&mut self, top: u32, form: Form, tree: &mut Tree) -> Option<Cell> {
        let made = match self.grammar[form].role {
            Role::Without(whole, _) | Role::Alias(whole) => whole,
            _ => form,
        };
        if self.avoids_short_forms && self.grammar[made].is_short {
            return None;
        }
        let (production, mut parts) = (&self.grammar[form], SmallVec::<[Phrase; 4]>::new());
        let (mut below, mut span) = (top, self.cells[top as usize].span);
        for symbol in production.symbols.iter().rev() {
            let cell = self.cells[below as usize];
            if let (&Symbol::Operand(sort, _), Some(Terminal::Variable(class))) =
                (symbol, cell.word)
                && self.avoids_short_forms
                && self.grammar.is_short_name(sort, class)
            {
                return None;
            }
            parts.extend(cell.phrase);
            (below, span.start) = (cell.below, cell.span.start);
        }
        parts.reverse();
        let phrase = match production.role {
            Role::Start => {
                let first = *self.whole.get_or_insert(parts[0]);
                self.meet(Some(first), Some(parts[0]), tree);
                return None;
            }
            Role::Parentheses => parts[0],
            Role::Last => {
                let (cons, nil) = self.grammar.sequence(production.sort)?;
                parts.push(tree.add(Head::Form(nil), &[], span));
                tree.add(Head::Form(cons), &parts, span)
            }
            Role::Without(_, position) => {
                let (_, nil) = self.grammar.sequence(self.grammar[made].operands[position])?;
                parts.insert(position, tree.add(Head::Form(nil), &[], span));
                tree.add(Head::Form(made), &parts, span)
            }
            _ => tree.add(Head::Form(made), &parts, span),
        };
        let state = self.automaton.pass(self.cells[below as usize].state, form)?;
        Some(Cell { state, below, phrase: Some(phrase), word: None, span })
    }

    fn meet(&mut self, first: Option<Phrase>, second: Option<Phrase>, tree: &Tree) {
        if let (Some(first), Some(second)) = (first, second)
            && !tree.is_same(self.grammar, first, tree, second)
        {
            self.rivals.insert(first, second);
        }
    }

    /// What could come after these stacks, in words.
    #[cold]
    fn expected(&mut self, tops: &[u32], tree: &mut Tree) -> Vec<String> {
        let (grammar, mut all) = (self.grammar, Vec::new());
        let states = tops.iter().map(|&top| self.cells[top as usize].state);
        let awaited: Vec<_> = states.flat_map(|state| self.automaton.awaited(state)).collect();
        if awaited.iter().all(|(_, next)| next.is_some()) {
            all.extend(awaited.iter().filter_map(|(_, next)| match (*next)? {
                Symbol::Token(token) => Some(format!("`{}`", grammar[token].sign.unicode)),
                Symbol::Operand(sort, _) => Some(described(grammar, sort)),
            }));
        } else {
            // A phrase may end here. What would only make it longer is of less help.
            let own = grammar.tokens.iter().map(|token| token.spellings[0]);
            for terminal in own.map(Terminal::Lexeme).chain([Terminal::End]) {
                self.allowance = self.cells.len() + 64;
                let next =
                    self.read(tops, &Word { terminal, head: None, span: Span::NOWHERE }, tree);
                let awaited = next.iter().map(|&top| self.cells[top as usize].state);
                let closes = awaited.flat_map(|it| self.automaton.awaited(it)).any(|(form, _)| {
                    let symbols = &grammar[form].symbols;
                    let is_it = |symbol: &Symbol| matches!((*symbol, terminal), (Symbol::Token(token), Terminal::Lexeme(it)) if grammar[token].spellings[0] == it);
                    let is_judgment = grammar[form].sort == SortId::JUDGMENT;
                    let skipped = if is_judgment { 1 } else { 2 };
                    !symbols.first().is_some_and(is_it) && symbols.iter().skip(skipped).any(is_it)
                });
                match terminal {
                    Terminal::Lexeme(it) if closes => {
                        all.push(format!("`{}`", grammar.lexemes[it.index()]))
                    }
                    Terminal::End if self.whole.is_some() => {
                        all.push("the end of the phrase".into())
                    }
                    _ => {}
                }
            }
        }
        indexmap::IndexSet::<String>::from_iter(all).into_iter().collect()
    }
}

/// What a name is to the parser.
pub fn name(grammar: &Grammar, word: &str) -> Terminal {
    let has_capitals =
        || grammar.sorts.iter().any(|it| matches!(it.kind, Kind::Names { is_capital: true, .. }));
    if word.starts_with(|it: char| it.is_ascii_uppercase()) && has_capitals() {
        Terminal::Capital
    } else {
        Terminal::Name
    }
}

fn described(grammar: &Grammar, sort: SortId) -> String {
    match (sort, &grammar[sort].kind) {
        (SortId::JUDGMENT, _) => "a judgment".into(),
        (SortId::CONDITION | SortId::COMPARISON, _) => "a condition".into(),
        (SortId::EQUATION, _) => "an equation".into(),
        (SortId::DECLARATION, _) => "a declaration or a term".into(),
        (SortId::REPLACEMENTS, _) => "a substitution".into(),
        (_, Kind::Names { .. }) => "a name".into(),
        (_, Kind::Integers) | (SortId::ARITHMETIC, _) => "an integer".into(),
        (_, Kind::Entries) => "an entry".into(),
        _ if grammar.term == Some(sort) => "a term".into(),
        _ if grammar.ty == Some(sort) => "a type".into(),
        _ if grammar[sort].variables.is_empty() => "a phrase".into(),
        _ => format!("a phrase of sort `{}`", grammar.name(sort)),
    }
}

/// "expected …, found …".
pub fn unexpected(expected: &[String], found: &str, span: Span) -> Diagnostic {
    let shown = expected.iter().take(6).map(String::as_str);
    let expected =
        kit::diagnostic::enumerate(shown.chain((expected.len() > 6).then_some("more")), "or");
    let message = match expected.is_empty() {
        true => format!("nothing can be read from {found} on"),
        false => format!("expected {expected}, found {found}"),
    };
    Diagnostic::error(message).at(span)
}
