//! Sorts, tokens and productions: those that a definition states, and those that its rules need.

mod notation;
mod symbols;

pub use notation::Notation;
pub use symbols::usual_sign;

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use kit::diagnostic::Span;
use kit::notation::Sign;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

handles! {
    SortId;
    /// A production, or the tag of a node that it makes.
    Form;
    TokenId;
    /// A piece of text that spells one token or several, as `*` may spell both `×` and `⋆`.
    Lexeme;
    JudgmentId;
}

/// How tightly a production binds.
pub type Level = u16;

pub const ATOM: Level = Level::MAX;

#[derive(Clone, Debug, Default)]
pub struct Grammar {
    pub sorts: Vec<Sort>,
    pub productions: Vec<Production>,
    pub tokens: Vec<Token>,
    pub lexemes: IndexSet<&'static str, FxBuildHasher>,
    /// The sort of each metavariable, by its stem.
    pub variables: FxHashMap<&'static str, SortId>,
    /// The sorts of the terms and of the types of programs.
    pub term: Option<SortId>,
    pub ty: Option<SortId>,
    /// The class of the names of `def`s, if rules speak of them.
    pub defined: Option<SortId>,
    /// For a sort and a token, the sort of what may follow the first binder of a run.
    runs: Vec<((SortId, Symbol), SortId)>,
}

#[derive(Clone, Debug, Default)]
pub struct Sort {
    pub variables: Vec<&'static str>,
    pub kind: Kind,
    pub title: Option<&'static str>,
    /// The alternatives as they were written, for the figure.
    pub written: Vec<&'static str>,
    /// The sorts that are alternatives of this one. Their nodes are its own, with no wrapper.
    pub includes: Vec<(SortId, Level)>,
    /// Itself, and all that it includes at any remove.
    pub within: FixedBitSet,
    /// Whether it is of the target of a pass, in a grammar that holds both its ends.
    pub is_foreign: bool,
    /// Whether a name that a `def` or a `type` declares may stand for one of its phrases.
    pub has_declared: bool,
    /// Whether a term can be part of one of its phrases.
    pub holds_terms: bool,
    /// What it leaves out of those that it includes.
    pub excludes: Vec<SortId>,
    /// The classes whose lone names are short forms of it.
    pub short_classes: Vec<SortId>,
    /// Whether its integers stand for other phrases.
    pub has_numerals: bool,
    /// Whether the solution of an unknown may hold one of its phrases.
    pub is_in_unknowns: bool,
    /// Of integers: whether no program may hold a negative one.
    pub is_natural: bool,
    /// Of a class: whether its names may start with any letter.
    pub is_any_case: bool,
    /// Of a class that nothing binds: whether it has only the names that declarations give it.
    pub is_declared: bool,
    /// Of an environment: whether rules may read it without being given it.
    pub is_global: bool,
    /// Whether no figure shows it.
    pub is_hidden: bool,
    /// Whether only the atoms of the sorts that it includes stand for it without parentheses.
    pub includes_atoms: bool,
}

#[derive(Clone, Debug, Default)]
pub enum Kind {
    /// A class that nothing binds is one of constants, such as labels.
    Names {
        form: Form,
        is_bound: bool,
        is_capital: bool,
    },
    Integers,
    Syntax,
    /// `e, …`.
    Sequence {
        cons: Form,
        nil: Form,
    },
    /// What an environment holds.
    Entries,
    Environment {
        entries: SortId,
        empty: Form,
    },
    Subset {
        of: SortId,
        rank: usize,
        shapes: Vec<Shape>,
    },
    Context {
        of: SortId,
        has_hole: bool,
        frames: Vec<Frame>,
    },
    /// Part of the notation of rules.
    #[default]
    Notation,
}

/// A pattern that binds nothing.
#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Any,
    Member(SortId),
    Integer(i64),
    Node(Form, Vec<Shape>),
}

/// One alternative of a context.
#[derive(Clone, Debug)]
pub struct Frame {
    pub shape: Shape,
    /// The operands that lead to the hole.
    pub path: Vec<usize>,
    /// The context that goes on there, unless it is the hole itself.
    pub inner: Option<SortId>,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub sign: Sign,
    pub spellings: SmallVec<[Lexeme; 2]>,
    /// Whether no program may use it as a name, even if no production has it.
    pub is_reserved: bool,
}

#[derive(Clone, Debug)]
pub struct Production {
    pub sort: SortId,
    pub level: Level,
    pub role: Role,
    pub symbols: Vec<Symbol>,
    /// For each symbol, whether a space comes before it.
    pub spaces: Vec<bool>,
    pub operands: Vec<SortId>,
    /// Those of single names.
    pub bindings: Vec<Binding>,
    /// Those of patterns and sequences. Each is in its own scope, which holds its names in place.
    pub patterns: Vec<Binding>,
    /// The operands that hold the names which it introduces, as a set of positions.
    pub declares: u32,
    /// Whether the phrases in a pattern see its names.
    pub is_recursive: bool,
    /// Whether substitution is added to its pattern, in place of entering the scope of that.
    pub delays: bool,
    /// Whether it may be a last operand, whatever its level.
    pub is_trailing: bool,
    /// Whether several in a row are written as one.
    pub is_run: bool,
    /// The operands that can only be names, as a set of positions.
    pub names: u32,
    /// Whether a source may hold it.
    pub in_programs: bool,
    /// Whether it is expanded as soon as it is read.
    pub is_short: bool,
    pub text: &'static str,
    /// The LaTeX before, between and after its operands, if it has its own.
    pub latex: Vec<&'static str>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Token(TokenId),
    Operand(SortId, Level),
}

/// An operand that is a name, and the set of those that it is bound in.
#[derive(Clone, Copy, Debug)]
pub struct Binding {
    pub binder: usize,
    pub scope: u32,
}

/// What a production means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It makes a node of a term.
    Node,
    /// It only tags nodes that have no syntax, or are a single word.
    Tag,
    /// The last element of a sequence, which no separator follows.
    Last,
    /// A form whose sequence, the operand at this position, is empty.
    Without(Form, usize),
    /// Another way to write a form.
    Alias(Form),
    Parentheses,
    /// A whole input.
    Start,
    /// A judgment, or an equation of a function.
    Judgment(JudgmentId),
    Call(JudgmentId),
    Notation(Notation),
}

impl Form {
    pub const INTEGER: Form = Form(0);
    /// A type that is yet to be found by unification.
    pub const UNKNOWN: Form = Form(1);
    /// A name that a `def` or a `type` declares.
    pub const DECLARED: Form = Form(2);
    /// A term with the state that it runs in.
    pub const TUPLE: Form = Form(3);
    /// A context, as the one around it, a node, and the operand that is the hole.
    pub const FRAME: Form = Form(4);
    pub const HOLE: Form = Form(5);
    /// A redex in a trace.
    pub const MARK: Form = Form(6);
    /// A name of no class.
    pub const WORD: Form = Form(7);
}

impl SortId {
    pub const NOTHING: SortId = SortId(0);
    pub const JUDGMENT: SortId = SortId(1);
    pub const CONDITION: SortId = SortId(2);
    pub const COMPARISON: SortId = SortId(3);
    pub const ARITHMETIC: SortId = SortId(4);
    pub const REPLACEMENTS: SortId = SortId(5);
    pub const DECLARATION: SortId = SortId(6);
    pub const EQUATION: SortId = SortId(7);
    pub const WORD: SortId = SortId(8);
    pub const NUMBER: SortId = SortId(9);
}

impl Binding {
    pub fn covers(self, operand: usize) -> bool {
        self.scope >> operand & 1 == 1
    }
}

impl Production {
    pub fn new(sort: SortId, level: Level, role: Role, symbols: Vec<Symbol>) -> Self {
        let operands = symbols.iter().filter_map(|symbol| match *symbol {
            Symbol::Operand(sort, _) => Some(sort),
            Symbol::Token(_) => None,
        });
        Production {
            sort,
            level,
            role,
            operands: operands.collect(),
            spaces: vec![true; symbols.len()],
            symbols,
            bindings: Vec::new(),
            patterns: Vec::new(),
            declares: 0,
            is_recursive: false,
            delays: false,
            is_trailing: false,
            is_run: false,
            names: 0,
            in_programs: false,
            is_short: false,
            text: "",
            latex: Vec::new(),
            span: Span::NOWHERE,
        }
    }

    pub fn binds(&self) -> bool {
        !self.bindings.is_empty() || !self.patterns.is_empty()
    }

    pub fn is_declaring(&self, operand: usize) -> bool {
        self.declares >> operand & 1 == 1
    }

    /// Whether an operand is a single name that it binds.
    pub fn is_binder(&self, operand: usize) -> bool {
        self.bindings.iter().any(|binding| binding.binder == operand)
    }
}

impl Grammar {
    /// With the sorts and the forms that have constants.
    pub fn new() -> Self {
        let mut grammar = Grammar::default();
        (0..SortId::WORD.0).for_each(|_| _ = grammar.add_sort(Vec::new(), Kind::Notation));
        grammar.add_sort(
            Vec::new(),
            Kind::Names { form: Form::WORD, is_bound: false, is_capital: false },
        );
        grammar.add_sort(Vec::new(), Kind::Integers);
        (0..Form::WORD.0).for_each(|_| _ = grammar.add_tag(SortId::NOTHING));
        grammar.add_tag(SortId::WORD);
        grammar
    }

    pub fn add_sort(&mut self, variables: Vec<&'static str>, kind: Kind) -> SortId {
        self.sorts.push(Sort { variables, kind, ..Sort::default() });
        SortId(self.sorts.len() as u32 - 1)
    }

    pub fn add_tag(&mut self, sort: SortId) -> Form {
        self.add(Production::new(sort, ATOM, Role::Tag, Vec::new()))
    }

    pub fn add(&mut self, mut production: Production) -> Form {
        for (position, &sort) in production.operands.iter().enumerate() {
            production.names |= u32::from(self.is_names(sort)) << position;
        }
        self.productions.push(production);
        Form(self.productions.len() as u32 - 1)
    }

    /// The token of this text, with its usual spellings if it is new.
    pub fn token(&mut self, text: &'static str) -> TokenId {
        let known = self.tokens.iter().position(|token| token.sign.unicode == text);
        known.map_or_else(|| self.add_token(usual_sign(text)), |it| TokenId(it as u32))
    }

    pub fn add_token(&mut self, sign: Sign) -> TokenId {
        let mut spell = |text| Lexeme(self.lexemes.insert_full(text).0 as u32);
        let mut spellings = SmallVec::from_buf([spell(sign.unicode), spell(sign.ascii)]);
        spellings.dedup();
        self.tokens.push(Token { sign, spellings, is_reserved: false });
        TokenId(self.tokens.len() as u32 - 1)
    }

    pub fn lexeme(&self, text: &str) -> Option<Lexeme> {
        self.lexemes.get_index_of(text).map(|it| Lexeme(it as u32))
    }

    pub fn sort_ids(&self) -> impl Iterator<Item = SortId> + use<> {
        (0..self.sorts.len() as u32).map(SortId)
    }

    pub fn forms(&self) -> impl Iterator<Item = Form> + use<> {
        (0..self.productions.len() as u32).map(Form)
    }

    /// Settles what each sort includes.
    pub fn close(&mut self) {
        for sort in self.sort_ids() {
            let (mut within, mut pending) =
                (FixedBitSet::with_capacity(self.sorts.len()), vec![sort]);
            while let Some(next) = pending.pop() {
                if !self[sort].excludes.contains(&next) && !within.put(next.index()) {
                    pending.extend(self[next].includes.iter().map(|&(included, _)| included));
                }
            }
            self.sorts[sort.index()].within = within;
        }
    }

    /// How many subsets it has.
    pub fn subsets(&self) -> usize {
        self.sorts.iter().filter(|it| matches!(it.kind, Kind::Subset { .. })).count()
    }

    /// The sort that a subset is part of. Any other is its own.
    pub fn whole(&self, sort: SortId) -> SortId {
        if let Kind::Subset { of, .. } = self[sort].kind { of } else { sort }
    }

    #[inline]
    pub fn includes(&self, sort: SortId, part: SortId) -> bool {
        self[sort].within.contains(part.index())
    }

    /// Whether an operand of a sort and a level can be a phrase of another, with no parentheses.
    pub fn accepts(&self, (sort, least): (SortId, Level), (found, level): (SortId, Level)) -> bool {
        let through = |&(part, at): &(SortId, Level)| at >= least && self.includes(part, found);
        match sort == found {
            true => level >= least,
            false if self[sort].includes_atoms && level < ATOM => false,
            false => self.includes(sort, found) && self[sort].includes.iter().any(through),
        }
    }

    /// Whether a name of a class is a short form where a phrase of a sort stands.
    pub fn is_short_name(&self, sort: SortId, class: SortId) -> bool {
        self[sort].within.ones().any(|it| self.sorts[it].short_classes.contains(&class))
    }

    /// Whether the nodes of a form are of a sort. Of a subset it says only that they may be.
    #[inline]
    pub fn has(&self, sort: SortId, form: Form) -> bool {
        let sort = self.whole(sort);
        self.includes(sort, if form == Form::INTEGER { SortId::NUMBER } else { self[form].sort })
    }

    pub fn is_names(&self, sort: SortId) -> bool {
        matches!(self[sort].kind, Kind::Names { .. })
    }

    pub fn is_lexical(&self, sort: SortId) -> bool {
        matches!(self[sort].kind, Kind::Names { .. } | Kind::Integers)
    }

    pub fn is_environment(&self, sort: SortId) -> bool {
        matches!(self[sort].kind, Kind::Environment { .. })
    }

    /// Whether something binds the names of a class, as opposed to labels.
    pub fn is_bound(&self, class: Form) -> bool {
        matches!(self[self[class].sort].kind, Kind::Names { is_bound: true, .. })
    }

    pub fn is_capital(&self, class: Form) -> bool {
        matches!(self[self[class].sort].kind, Kind::Names { is_capital: true, .. })
    }

    /// Whether a class may have a name that starts with a capital, or one that does not.
    pub fn has_case(&self, class: Form, is_capital: bool) -> bool {
        self.is_capital(class) == is_capital || self[self[class].sort].is_any_case
    }

    /// Whether the name of a `def` can stand for a phrase of a sort.
    pub fn has_defined(&self, sort: SortId) -> bool {
        self.defined.or(self.term).is_some_and(|it| self.includes(sort, it))
    }

    /// The classes of the names that a pattern of a sort can introduce.
    pub fn declarable(&self, sort: SortId) -> Vec<Form> {
        let (mut sorts, mut next) = (IndexSet::<SortId>::from([sort]), 0);
        while let Some(&sort) = sorts.get_index(next) {
            for production in self.nodes(sort).map(|it| &self[it]) {
                let operands = production.operands.iter().enumerate();
                sorts.extend(operands.filter(|it| production.is_declaring(it.0)).map(|it| *it.1));
            }
            next += 1;
        }
        sorts.into_iter().flat_map(|it| self.classes(it)).collect()
    }

    /// The forms that make up the sequences of a sort, if it has them.
    pub fn sequence(&self, sort: SortId) -> Option<(Form, Form)> {
        if let Kind::Sequence { cons, nil } = self[sort].kind { Some((cons, nil)) } else { None }
    }

    /// The sorts whose phrases can be part of those of some others.
    pub fn reachable(&self, roots: impl IntoIterator<Item = SortId>) -> FixedBitSet {
        let (mut seen, mut pending) =
            (FixedBitSet::with_capacity(self.sorts.len()), Vec::from_iter(roots));
        while let Some(sort) = pending.pop() {
            if !seen.put(sort.index()) {
                pending.extend(self[sort].includes.iter().map(|&(part, _)| part));
                pending.extend(self.nodes(sort).flat_map(|form| &self[form].operands));
            }
        }
        seen
    }

    /// The forms of the names that are of a sort, but for those of `def`s.
    pub fn classes(&self, sort: SortId) -> impl Iterator<Item = Form> {
        self[sort].within.ones().filter_map(|part| match self.sorts[part].kind {
            Kind::Names { form, .. } if form != Form::DECLARED => Some(form),
            _ => None,
        })
    }

    /// The productions that make the nodes of a sort.
    pub fn nodes(&self, sort: SortId) -> impl Iterator<Item = Form> {
        self.forms().filter(move |&form| self[form].role == Role::Node && self.has(sort, form))
    }

    /// The tokens before, between and after the operands of a production, as each alphabet writes them.
    pub fn gaps(&self, production: &Production) -> Vec<[String; 2]> {
        let mut gaps = vec![<[String; 2]>::default()];
        for (position, symbol) in production.symbols.iter().enumerate() {
            let (last, space) = (gaps.len() - 1, position > 0 && production.spaces[position]);
            gaps[last].iter_mut().for_each(|it| it.extend(space.then_some(' ')));
            match *symbol {
                Symbol::Token(token) => {
                    gaps[last][0] += self[token].sign.unicode;
                    gaps[last][1] += self[token].sign.ascii;
                }
                Symbol::Operand(..) => gaps.push(Default::default()),
            }
        }
        gaps
    }

    /// What messages call a sort.
    pub fn name(&self, sort: SortId) -> &'static str {
        self[sort].variables.first().copied().unwrap_or("entry")
    }

    /// The sort of a word such as `τ`, `a'` or `n₁`.
    pub fn variable(&self, word: &str) -> Option<SortId> {
        let stem = word.trim_end_matches(is_decoration);
        self.variables.get(word).or_else(|| self.variables.get(stem)).copied()
    }

    /// Whether the integers that a sort has are all `@natural`.
    pub fn has_only_naturals(&self, sort: SortId) -> bool {
        let is_integers =
            |&it: &SortId| it != SortId::NUMBER && matches!(self[it].kind, Kind::Integers);
        let mut all =
            self[sort].within.ones().map(|it| SortId(it as u32)).filter(is_integers).peekable();
        all.peek().is_some() && all.all(|it| self[it].is_natural)
    }

    /// The sort of another grammar that has the same first metavariable.
    pub fn namesake(&self, sort: SortId, other: &Grammar) -> Option<SortId> {
        other.variables.get(self[sort].variables.first()?).copied()
    }

    /// The production of a sort of another grammar that is written as this one is. `is_like` tells
    /// whether an operand of the one can become an operand of the other.
    pub fn counterpart(
        &self,
        form: Form,
        (other, sort): (&Grammar, SortId),
        is_like: impl Fn(SortId, SortId) -> bool,
    ) -> Option<Form> {
        let is_same = |(&mine, &theirs): (&Symbol, &Symbol)| match (mine, theirs) {
            (Symbol::Token(mine), Symbol::Token(theirs)) => {
                let (mine, theirs) = (self[mine].sign, other[theirs].sign);
                mine.unicode == theirs.unicode || mine.ascii == theirs.ascii
            }
            (Symbol::Operand(mine, _), Symbol::Operand(theirs, _)) => is_like(mine, theirs),
            _ => false,
        };
        let symbols = &self[form].symbols;
        let alike = other.nodes(sort).filter(|&it| {
            other[it].symbols.len() == symbols.len()
                && symbols.iter().zip(&other[it].symbols).all(is_same)
        });
        alike.min_by_key(|&it| other[it].is_short)
    }
}

/// Whether a character is a prime, a digit or a subscript.
pub fn is_decoration(character: char) -> bool {
    matches!(character, '\'' | '′' | '0'..='9' | '₀'..='₉' | 'ₐ'..='ₜ' | 'ᵢ'..='ᵥ' | 'ⱼ')
}

indexed!(Grammar {
    SortId => sorts: Sort,
    Form => productions: Production,
    TokenId => tokens: Token,
});
