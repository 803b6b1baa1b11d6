//! A term as a phrase. A binder keeps its spelling unless that would capture.

use crate::grammar::{Form, Notation, Role, SortId};
use crate::parse::{Head, Phrase, Tree};
use crate::rules::Definition;
use crate::term::{Binder, Heap, Term};
use kit::deep;
use kit::diagnostic::Span;
use kit::names::{Name, Names, continues_name};
use kit::notation::{Alphabet, SPELLINGS, subscripted};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub struct Distiller<'a> {
    definition: &'static Definition,
    heap: &'a mut Heap,
    alphabet: Alphabet,
    pub names: Names,
    pub tree: Tree,
    /// How each name in scope is printed.
    printed: FxHashMap<u32, Name>,
    /// The innermost name that is printed as each word. Nothing may hide one that is not a variable.
    owners: FxHashMap<Name, Term>,
    /// The last number that was added to each word.
    counts: FxHashMap<Name, usize>,
    unknowns: indexmap::IndexSet<Term>,
    /// The term that each node of the tree stands for.
    pub origins: Vec<Term>,
}

impl<'a> Distiller<'a> {
    pub fn new(definition: &'static Definition, heap: &'a mut Heap, alphabet: Alphabet) -> Self {
        let (names, tree, printed, owners, counts, unknowns, origins) = Default::default();
        Distiller {
            definition,
            heap,
            alphabet,
            names,
            tree,
            printed,
            owners,
            counts,
            unknowns,
            origins,
        }
    }

    pub fn whole(&mut self, term: Term) -> Phrase {
        let (allowance, mut free) =
            (std::mem::replace(&mut self.heap.allowance, i64::MAX), Vec::new());
        self.gather(term, &mut FxHashMap::default(), &mut free);
        // A definition does not see its own name, so a binder in it may have that.
        if self.heap.grammar[self.heap.form(term)].role == Role::Notation(Notation::Define) {
            free.drain(..free.len().min(1));
        }
        // A declared name is spelled alike in every declaration, so it chooses first. Of the others
        // the older do, so that a location keeps its name from step to step.
        let heap = &*self.heap;
        free.sort_by_key(|&it| {
            (heap.form(it) != Form::DECLARED, !heap.is_spelled(it), heap.identity(it))
        });
        for name in free {
            if self.heap.form(name) == Form::DECLARED {
                let word = self.declared(name);
                self.owners.insert(word, name);
            } else if !self.is_apart(name) && !self.printed.contains_key(&self.heap.identity(name))
            {
                let word = self.choose(name, |heap, owner| may_meet(heap, name, owner));
                self.printed.insert(self.heap.identity(name), word);
                self.owners.entry(word).or_insert(name);
            }
        }
        let phrase = self.phrase(term);
        self.heap.allowance = allowance;
        phrase
    }

    /// Whether a name is a constant of a class that shares no place with another, as labels are.
    fn is_apart(&self, name: Term) -> bool {
        let (grammar, class) = (self.heap.grammar, self.heap.form(name));
        let is_shared = |it: SortId| {
            grammar.has(it, class)
                && (grammar[it].has_declared || grammar.classes(it).any(|it| it != class))
        };
        self.heap.is_spelled(name) && !grammar.is_bound(class) && !grammar.sort_ids().any(is_shared)
    }

    /// The names that are free in a term, constants and declared names among them.
    fn gather(&self, term: Term, bound: &mut FxHashMap<u32, usize>, free: &mut Vec<Term>) {
        let (heap, production) = (&*self.heap, &self.heap.grammar[self.heap.form(term)]);
        let is_free =
            || heap.is_name(term) && bound.get(&heap.identity(term)).is_none_or(|&it| it == 0);
        if heap.form(term) == Form::DECLARED || is_free() {
            free.push(term);
        }
        let all = heap.binders(term);
        for position in (0..heap.arity(term)).filter(|&it| !production.is_binder(it)) {
            let around = all.iter().filter(|it| it.binding.covers(position));
            let binders = around.map(|it| heap.identity(it.name));
            binders.clone().for_each(|it| *bound.entry(it).or_default() += 1);
            deep(|| self.gather(heap.part(term, position), bound, free));
            binders.for_each(|it| *bound.entry(it).or_default() -= 1);
        }
    }

    /// The spelling of a name, in the letters of the alphabet, and not a reserved word.
    fn spelling(&self, name: Term) -> String {
        let mut word = self.heap.names[self.heap.spelling(name)].to_string();
        if self.alphabet == Alphabet::Ascii && !word.is_ascii() {
            word = word.chars().map(in_ascii).collect();
            word.retain(continues_name);
            if !word.starts_with(kit::names::starts_name) {
                word.insert(0, 'x');
            }
        }
        while self.definition.vocabulary.symbol(&word).is_some() {
            word.push('\'');
        }
        word
    }

    /// If its spelling has to change, its position keeps it apart from every other declared name.
    fn declared(&mut self, name: Term) -> Name {
        let mut word = self.spelling(name);
        if word != self.heap.names[self.heap.spelling(name)] {
            word += &format!("_{}", self.heap.identity(name));
            while self.heap.names.find(&word).is_some() {
                word.push('\'');
            }
        }
        self.names.intern(&word)
    }

    /// A word for a name. It may be that of another, unless the other `is_needed`.
    fn choose(&mut self, name: Term, is_needed: impl Fn(&mut Heap, Term) -> bool) -> Name {
        let spelling = self.spelling(name);
        let word = self.names.intern(&spelling);
        if self.owners.get(&word).is_none_or(|&owner| !is_needed(self.heap, owner)) {
            return word;
        }
        loop {
            let count = self.counts.entry(word).or_default();
            *count += 1;
            let numbered = match self.alphabet {
                Alphabet::Unicode => subscripted(&spelling, *count),
                Alphabet::Ascii => format!("{spelling}{count}"),
            };
            let is_reserved = self.definition.vocabulary.symbol(&numbered).is_some();
            let numbered = self.names.intern(&numbered);
            if !is_reserved && !self.owners.contains_key(&numbered) {
                return numbered;
            }
        }
    }

    fn phrase(&mut self, term: Term) -> Phrase {
        let head = match self.heap.form(term) {
            Form::INTEGER => Head::Integer(self.heap.value(term)),
            Form::DECLARED => Head::Name(self.declared(term)),
            Form::UNKNOWN => {
                let (sort, (rank, _)) =
                    (self.heap.sort_of_unknown(term), self.unknowns.insert_full(term));
                let word = format!("?{}", self.heap.grammar.name(sort));
                Head::Name(self.names.intern(&subscripted(&word, rank + 1)))
            }
            _ if self.heap.is_name(term) => match self.printed.get(&self.heap.identity(term)) {
                Some(&word) => Head::Name(word),
                None => Head::Name(self.names.intern(&self.spelling(term))),
            },
            form => return self.node(form, term),
        };
        self.add(term, head, &[])
    }

    fn add(&mut self, term: Term, head: Head, parts: &[Phrase]) -> Phrase {
        kit::arena::push(&mut self.origins, term);
        self.tree.add(head, parts, Span::NOWHERE)
    }

    fn node(&mut self, form: Form, term: Term) -> Phrase {
        let (production, mut words) = (&self.heap.grammar[form], SmallVec::<[_; 2]>::new());
        for Binder { name, binding } in self.heap.binders(term) {
            let is_needed = |heap: &mut Heap, owner: Term| {
                let mut scope = (0..heap.arity(term)).filter(|&it| binding.covers(it));
                heap.free(owner).is_empty()
                    || heap.identity(owner) != heap.identity(name)
                        && scope.any(|it| heap.occurs(owner, heap.part(term, it)))
            };
            let mut word = self.choose(name, is_needed);
            // Two binders of one node that share a scope must not share a word, unless it is `_`.
            let is_idle = &self.names[word] == "_";
            while words.iter().any(|&(it, _, other): &(crate::grammar::Binding, _, _)| {
                other == word && it.scope & binding.scope != 0 && !is_idle
            }) {
                let owner = self.owners.insert(word, name);
                let taken = std::mem::replace(&mut word, self.choose(name, |_, _| true));
                restore(&mut self.owners, taken, owner);
            }
            words.push((binding, name, word));
        }
        let parts = (0..self.heap.arity(term)).map(|position| {
            let is_here = |it: &&(crate::grammar::Binding, _, _)| {
                it.0.binder == position && production.is_binder(position)
            };
            if let Some(&(_, _, word)) = words.iter().find(is_here) {
                return self.add(self.heap.part(term, position), Head::Name(word), &[]);
            }
            let saved: SmallVec<[_; 2]> = (words.iter().filter(|(it, ..)| it.covers(position)))
                .map(|&(_, name, word)| {
                    let identity = self.heap.identity(name);
                    (
                        identity,
                        self.printed.insert(identity, word),
                        word,
                        self.owners.insert(word, name),
                    )
                })
                .collect();
            let part = deep(|| self.phrase(self.heap.part(term, position)));
            for (identity, printed, word, owner) in saved.into_iter().rev() {
                restore(&mut self.printed, identity, printed);
                restore(&mut self.owners, word, owner);
            }
            part
        });
        let parts: SmallVec<[Phrase; 4]> = parts.collect();
        self.add(term, Head::Form(form), &parts)
    }
}

/// A letter of a name. A Greek one is spelled out.
fn in_ascii(letter: char) -> &'static str {
    let listed =
        SPELLINGS.iter().find(|it| letter.is_alphabetic() && it.symbol.chars().eq([letter]));
    let command = listed.map(|it| it.latex[0].trim_start_matches('\\').trim_start_matches("var"));
    command.or(deunicode::deunicode_char(letter)).unwrap_or_default()
}

fn restore<K: Eq + std::hash::Hash, V>(map: &mut FxHashMap<K, V>, key: K, old: Option<V>) {
    match old {
        Some(value) => map.insert(key, value),
        None => map.remove(&key),
    };
}

/// Whether a free name could be taken for another. A constant cannot, unless some place takes both.
fn may_meet(heap: &Heap, name: Term, other: Term) -> bool {
    let takes = |sort, it| match heap.form(it) {
        Form::DECLARED => heap.grammar.has_defined(sort),
        class => heap.grammar.has(sort, class),
    };
    let is_constant = |it| heap.free(it).is_empty();
    !(is_constant(name) && is_constant(other))
        || heap.grammar.sort_ids().any(|sort| takes(sort, name) && takes(sort, other))
}
