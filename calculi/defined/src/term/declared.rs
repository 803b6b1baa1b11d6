//! What the declarations of a program have given: the bodies of its names, and its tables.

use super::*;
use crate::grammar::SortId;

#[derive(Clone, Default)]
pub struct Globals {
    /// The name and the body of each declaration. Both are [`Term::HOLE`] unless it is a `def`.
    pub definitions: Arc<Vec<[Term; 2]>>,
    /// The environments that rules read without being given them.
    pub tables: Vec<(SortId, Term)>,
    /// Whether a defined name is its body.
    pub is_transparent: bool,
    /// Whether each name for an unknown gets a spelling that nothing has had, as a figure needs.
    pub spells_apart: bool,
    /// In a pass, other spellings for some constants of a class, whose own would clash in the image.
    pub aliases: Vec<((Form, u32), Name)>,
}

impl Heap {
    /// The name that the declaration at a position declares.
    pub fn declared(&mut self, position: usize, spelling: Name) -> Term {
        let words = [DECLARED + position as u32, spelling.index() as u32];
        self.leaf(Form::DECLARED.0, Interval::EMPTY, words)
    }

    /// That of the declaration of a term, if it is a declared name.
    #[inline]
    pub fn position(&self, term: Term) -> Option<usize> {
        (self.form(term) == Form::DECLARED).then(|| (self.identity(term) - DECLARED) as usize)
    }

    /// Whether a name is the constant that its spelling gives.
    pub fn is_spelled(&self, name: Term) -> bool {
        self.identity(name) >= CONSTANTS
    }

    pub fn body(&self, name: Term) -> Option<Term> {
        let [_, body] = *self.globals.definitions.get(self.position(name)?)?;
        (body != Term::HOLE).then_some(body)
    }

    /// What a rule sees when it looks into a term: through unknowns, and transparent names.
    #[inline]
    pub fn unfold(&self, term: Term) -> Term {
        let mut term = self.follow(term);
        while self.globals.is_transparent
            && let Some(body) = self.body(term)
        {
            term = body;
        }
        term
    }

    /// The name that a rule spells out: a `def` if it may be one, and else a constant.
    pub fn spelled(&mut self, class: Form, word: &str) -> Term {
        let (spelling, grammar) = (self.intern(word), self.grammar);
        let sort = grammar[class].sort;
        let may_be_defined = class == Form::DECLARED
            || grammar.is_bound(class) && grammar.term.is_some_and(|it| grammar.includes(it, sort));
        let mut names = self.globals.definitions.iter().rev().map(|it| it[0]);
        let is_it = |&it: &Term| it != Term::HOLE && self.spelling(it) == spelling;
        match may_be_defined.then(|| names.find(is_it)).flatten() {
            Some(name) => name,
            None if class == Form::DECLARED => self.constant(Form::WORD, spelling),
            None => self.constant(class, spelling),
        }
    }

    /// A name as one of another class.
    pub fn carried(&mut self, class: Form, name: Term) -> Term {
        let key = (self.form(name), self.identity(name));
        match self.globals.aliases.iter().find(|it| it.0 == key) {
            _ if key.0 == Form::DECLARED || class == Form::DECLARED => name,
            Some(&(_, alias)) if class != key.0 => self.constant(class, alias),
            _ => self.name(class, key.1, self.spelling(name)),
        }
    }

    /// Keeps those of some tables that are global.
    pub fn set_tables(&mut self, tables: &[(SortId, Term)]) {
        self.globals.tables.clear();
        self.globals.tables.extend(tables.iter().filter(|it| self.grammar[it.0].is_global));
    }

    pub fn table(&mut self, sort: SortId) -> Term {
        let table = self.globals.tables.iter().find(|it| it.0 == sort).map(|it| it.1);
        table.unwrap_or_else(|| self.empty(sort))
    }

    /// The empty environment of a sort.
    pub fn empty(&mut self, sort: SortId) -> Term {
        match self.grammar[sort].kind {
            Kind::Environment { empty, .. } => self.node(empty, &[]),
            _ => Term::HOLE,
        }
    }
}
