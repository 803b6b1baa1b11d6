//! Choosing names: keep the user's, and rename only to avoid capture or confusion.
//!
//! A binder shares its [`Identifier`] with its uses. When a use finds another binder of the same
//! name in its way, that one is *displaced*, and gets a fresh name once the tree is complete.

use super::*;
use kit::arena::{push, slot};
use kit::names::{continues_name, starts_name};
use rustc_hash::{FxHashMap, FxHashSet};

/// Anything that has a name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Entity {
    Term(Variable),
    Type(TypeVariable),
    Abbreviation(Abbreviation),
    Family(Family),
    Proof(Hypothesis),
}

/// The names of one binder, as positions in [`Scope::records`]. A tuple has several.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub first: u32,
    pub count: u32,
}

pub(super) struct Scope {
    alphabet: Alphabet,
    records: Vec<Record>,
    runs: FxHashMap<Entity, Run>,
    /// What `runs` held for each entity before it was bound. A reduct may bind one twice.
    shadowed: Vec<(Entity, Option<Run>)>,
    /// For each name and namespace, the record that it refers to.
    innermost: Vec<[Option<u32>; 3]>,
    /// The records that are bound, in order.
    open: Vec<u32>,
    /// The name of each component of each free entity, and all those names.
    free: FxHashMap<(Entity, u32), Name>,
    taken: FxHashSet<(Namespace, Name)>,
}

#[derive(Clone, Copy)]
struct Record {
    identifier: Identifier,
    namespace: Namespace,
    name: Name,
    is_generated: bool,
    state: State,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Free,
    /// With the record that it shadows.
    Bound(Option<u32>),
    Displaced,
}

impl Scope {
    pub fn new(alphabet: Alphabet) -> Self {
        Scope {
            alphabet,
            records: Vec::new(),
            runs: FxHashMap::default(),
            shadowed: Vec::new(),
            innermost: Vec::new(),
            open: Vec::new(),
            free: FxHashMap::default(),
            taken: FxHashSet::default(),
        }
    }

    pub fn clear(&mut self) {
        self.close_down_to(0);
        self.records.clear();
        self.shadowed.clear();
        self.runs.clear();
        self.runs.shrink_to(64);
    }

    /// Lets free entities take the names that others had in earlier trees.
    pub fn forget_free(&mut self) {
        self.free.clear();
        self.taken.clear();
    }

    fn innermost(&mut self, record: Record) -> &mut Option<u32> {
        &mut slot(&mut self.innermost, record.name.index())[record.namespace as usize]
    }

    fn close_down_to(&mut self, length: usize) {
        while self.open.len() > length
            && let Some(position) = self.open.pop()
        {
            self.lift(position);
        }
    }

    /// Makes a record the one that its name refers to.
    fn place(&mut self, position: u32) {
        let shadowed = self.innermost(self.records[position as usize]).replace(position);
        self.records[position as usize].state = State::Bound(shadowed);
    }

    /// Undoes [`Scope::place`], unless the record was displaced meanwhile.
    fn lift(&mut self, position: u32) {
        let record = self.records[position as usize];
        if let State::Bound(shadowed) = record.state {
            *self.innermost(record) = shadowed;
        }
    }

    fn displace(&mut self, position: u32) {
        self.lift(position);
        self.records[position as usize].state = State::Displaced;
    }

    /// Notes a use of a record, and displaces the binders in its way.
    pub fn refer(&mut self, position: u32) -> Identifier {
        let record = self.records[position as usize];
        while record.state != State::Displaced
            && let Some(other) = *self.innermost(record)
            && other != position
        {
            self.displace(other);
        }
        record.identifier
    }

    pub fn identifiers(&self, run: Run) -> impl Iterator<Item = Identifier> {
        self.records[run.first as usize..][..run.count as usize].iter().map(|each| each.identifier)
    }

    pub fn is_displaced(&self, run: Run) -> bool {
        self.records[run.first as usize].state == State::Displaced
    }
}

impl Distiller<'_> {
    /// Runs `distill`, and then ends the scope of whatever it bound.
    pub(super) fn scoped<T>(&mut self, distill: impl FnOnce(&mut Self) -> T) -> T {
        let (open, bound) = (self.scope.open.len(), self.bound.len());
        let entities = self.scope.shadowed.len();
        let result = distill(self);
        for (entity, outer) in self.scope.shadowed.drain(entities..).rev() {
            self.scope.runs.extend(outer.map(|run| (entity, run)));
        }
        self.scope.close_down_to(open);
        self.bound.truncate(bound);
        result
    }

    /// Binds a term variable or the name of a proof.
    pub(super) fn bind(&mut self, entity: Entity) -> Identifier {
        let run = self.bind_entity(entity);
        self.scope.records[run.first as usize].identifier
    }

    pub(super) fn bind_entity(&mut self, entity: Entity) -> Run {
        let (namespace, naming) = self.naming(entity);
        let run = self.bind_names(namespace, naming);
        self.scope.shadowed.push((entity, self.scope.runs.insert(entity, run)));
        run
    }

    pub(super) fn bind_names(&mut self, namespace: Namespace, naming: Naming) -> Run {
        let first = self.scope.records.len() as u32;
        for name in self.components(namespace, naming.name) {
            let is_generated = naming.origin != Origin::Source && name != Name::WILDCARD;
            let position = self.record(namespace, name, is_generated, State::Displaced);
            let rival = *self.scope.innermost(self.scope.records[position as usize]);
            if is_generated && (rival.is_some() || self.scope.taken.contains(&(namespace, name))) {
                continue;
            }
            if let Some(rival) = rival
                && self.scope.records[rival as usize].is_generated
            {
                self.scope.displace(rival);
            }
            self.scope.place(position);
            self.scope.open.push(position);
        }
        Run { first, count: self.scope.records.len() as u32 - first }
    }

    /// A use of an entity, by its first name.
    pub(super) fn mention(&mut self, entity: Entity) -> Identifier {
        let run = self.run(entity);
        self.scope.refer(run.first)
    }

    /// The names of an entity. One that nothing binds is free.
    pub(super) fn run(&mut self, entity: Entity) -> Run {
        if let Some(&run) = self.scope.runs.get(&entity) {
            return run;
        }
        let (namespace, naming) = self.naming(entity);
        let first = self.scope.records.len() as u32;
        for (name, component) in self.components(namespace, naming.name).into_iter().zip(0..) {
            let name = match self.scope.free.get(&(entity, component)) {
                Some(&chosen) => chosen,
                None => self.claim(entity, component, namespace, name),
            };
            self.record(namespace, name, false, State::Free);
        }
        let run = Run { first, count: self.scope.records.len() as u32 - first };
        self.scope.runs.insert(entity, run);
        run
    }

    /// Distills under `hide`, where the names of the hidden hypotheses mean outer ones.
    pub(super) fn hiding<T>(
        &mut self,
        hypotheses: &[Hypothesis],
        distill: impl FnOnce(&mut Self) -> T,
    ) -> (Vec<Identifier>, T) {
        let mut lifted = Vec::new();
        let identifiers = hypotheses.iter().map(|&hypothesis| {
            let position = self.run(Entity::Proof(hypothesis)).first;
            let identifier = self.scope.refer(position);
            if matches!(self.scope.records[position as usize].state, State::Bound(_)) {
                self.scope.lift(position);
                lifted.push(position);
            }
            identifier
        });
        let hidden = (identifiers.collect(), distill(self));
        lifted.into_iter().rev().for_each(|position| self.scope.place(position));
        hidden
    }

    pub(super) fn rename_displaced(&mut self) {
        if self.scope.records.iter().all(|record| record.state != State::Displaced) {
            return;
        }
        let used: FxHashSet<Name> = self.scope.records.iter().map(|record| record.name).collect();
        let mut suffixes = FxHashMap::default();
        for record in self.scope.records.iter().filter(|each| each.state == State::Displaced) {
            let is_unused = |name| {
                !used.contains(&name) && !self.scope.taken.contains(&(record.namespace, name))
            };
            let name = fresh(&mut self.store.names, record.name, &mut suffixes, is_unused);
            self.tree.identifiers[record.identifier.index()].form = name;
        }
    }

    /// Gives a free entity a name that no other has.
    fn claim(&mut self, entity: Entity, component: u32, namespace: Namespace, name: Name) -> Name {
        let is_unused = |name| !self.scope.taken.contains(&(namespace, name));
        let name = match is_unused(name) {
            true => name,
            false => fresh(&mut self.store.names, name, &mut FxHashMap::default(), is_unused),
        };
        self.scope.taken.insert((namespace, name));
        self.scope.free.insert((entity, component), name);
        name
    }

    fn record(
        &mut self,
        namespace: Namespace,
        name: Name,
        is_generated: bool,
        state: State,
    ) -> u32 {
        let identifier = self.tree.identifier(name, Span::NOWHERE);
        push(&mut self.scope.records, Record { identifier, namespace, name, is_generated, state })
    }

    pub(super) fn naming(&self, entity: Entity) -> (Namespace, Naming) {
        let (namespace, own) = match entity {
            Entity::Term(variable) => (Namespace::Terms, self.store[variable]),
            Entity::Type(variable) => (Namespace::Types, self.store[variable].naming),
            Entity::Abbreviation(it) => (Namespace::Types, Naming::source(self.store[it].name)),
            Entity::Family(family) => (Namespace::Types, self.store[family].naming),
            Entity::Proof(hypothesis) => (Namespace::Proofs, self.store[hypothesis]),
        };
        (namespace, self.chosen.get(&entity).copied().unwrap_or(own))
    }

    /// The words of a name, in the alphabet of the output.
    pub(super) fn components(
        &mut self,
        namespace: Namespace,
        name: Name,
    ) -> smallvec::SmallVec<[Name; 2]> {
        let names = &mut self.store.names;
        let mut components: smallvec::SmallVec<_> = match namespace {
            Namespace::Types => names.components(name).unwrap_or(&[name]).into(),
            Namespace::Terms | Namespace::Proofs => smallvec::smallvec![name],
        };
        // A variable of an untyped source may shadow a word that is needed below it.
        if Symbol::reserved(&names[components[0]]).is_some() {
            components[0] = names.intern(&format!("{}_", &names[components[0]]));
        }
        if self.scope.alphabet == Alphabet::Ascii {
            components.iter_mut().for_each(|name| *name = transliterate(names, *name));
        }
        components
    }
}

/// `x1`, `x2` and so on: the next that is unused. `suffixes` has the last tried for each stem.
fn fresh(
    names: &mut Names,
    name: Name,
    suffixes: &mut FxHashMap<Name, u32>,
    is_unused: impl Fn(Name) -> bool,
) -> Name {
    let stem = names[name].trim_end_matches(|last: char| last.is_ascii_digit()).to_string();
    let suffix = suffixes.entry(names.intern(&stem)).or_default();
    loop {
        *suffix += 1;
        let candidate = names.intern(&format!("{stem}{suffix}"));
        if is_unused(candidate) {
            return candidate;
        }
    }
}

/// An ASCII name that reads like this one, such as `phi` for `φ`.
fn transliterate(names: &mut Names, name: Name) -> Name {
    const GREEK: [&str; 25] = [
        "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa",
        "lambda", "mu", "nu", "xi", "omicron", "pi", "rho", "sigma", "sigma", "tau", "upsilon",
        "phi", "chi", "psi", "omega",
    ];
    if names[name].is_ascii() {
        return name;
    }
    let letters = names[name].chars().map(|letter| match letter {
        'α'..='ω' => GREEK[letter as usize - 'α' as usize],
        _ => deunicode::deunicode_char(letter).unwrap_or(""),
    });
    let mut word: String = letters.flat_map(str::chars).filter(|&c| continues_name(c)).collect();
    if !word.starts_with(starts_name) {
        word.insert(0, 'x');
    }
    if Symbol::reserved(&word).is_some() || Constant::named(&word).is_some() {
        word.push('_');
    }
    names.intern(&word)
}
