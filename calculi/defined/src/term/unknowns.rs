//! Unknowns, which unification solves and backtracking forgets. They are the only nodes that change.

use super::*;
use crate::grammar::SortId;
use rustc_hash::FxHashMap;

impl Heap {
    pub fn unknown(&mut self, sort: SortId) -> Term {
        self.leaf(Form::UNKNOWN.0 | HAS_UNKNOWN, Interval::EMPTY, [Term::NONE.0, sort.0])
    }

    #[inline]
    pub fn has_unknown(&self, term: Term) -> bool {
        self.word(term, 0) & HAS_UNKNOWN != 0
    }

    pub fn sort_of_unknown(&self, unknown: Term) -> SortId {
        SortId(self.word(unknown, BODY + 1))
    }

    /// What an unknown stands for, if it has been solved. Any other term is itself.
    #[inline]
    pub fn follow(&self, mut term: Term) -> Term {
        while self.form(term) == Form::UNKNOWN && self.part(term, 0) != Term::NONE {
            term = self.part(term, 0);
        }
        term
    }

    /// A moment to [`Heap::undo`] to.
    pub fn moment(&self) -> usize {
        self.trail.len()
    }

    #[inline]
    pub fn undo(&mut self, moment: usize) {
        while self.trail.len() > moment {
            let unknown = self.trail.pop().unwrap_or(Term::HOLE);
            self.words[unknown.0 as usize + BODY] = Term::NONE.0;
        }
    }

    /// Makes two terms equal, if solving unknowns can. A failure may leave some of them solved.
    #[inline]
    pub fn unify(&mut self, left: Term, right: Term) -> bool {
        match self.has_unknown(left) || self.has_unknown(right) {
            true => self.unify_unknowns(self.follow(left), self.follow(right)),
            false => self.equal(left, right),
        }
    }

    fn unify_unknowns(&mut self, mut left: Term, mut right: Term) -> bool {
        match (self.form(left), self.form(right)) {
            _ if left == right => return true,
            _ if self.is_spent() => return false,
            // The newer is solved by the older, which keeps the chains short.
            (Form::UNKNOWN, Form::UNKNOWN) => {
                let (older, newer) = (left.min(right), left.max(right));
                return self.solve(newer, older) || self.solve(older, newer);
            }
            (Form::UNKNOWN, _) => return self.solve(left, right),
            (_, Form::UNKNOWN) => return self.solve(right, left),
            (one, other) if one != other || self.arity(left) == 0 => {
                return self.equal(left, right);
            }
            _ => {}
        }
        for &binding in &self.grammar[self.form(left)].bindings {
            (left, right) = (self.resolved(left), self.resolved(right));
            // Renaming does not reach into unknowns, so the side that has some keeps its name.
            if self.has_unknown(right) {
                (left, right) = (right, left);
            }
            let name = self.part(left, binding.binder);
            if self.identity(name) != self.identity(self.part(right, binding.binder)) {
                if self.occurs(name, right) {
                    return false;
                }
                right = self.rebind(right, binding, name);
            }
        }
        (0..self.arity(left)).all(|position| {
            let [left, right] = [left, right].map(|it| self.part(it, position));
            self.below(left, |heap| heap.unify(left, right))
        })
    }

    /// Solves an unknown by a term of its sort that does not hold it.
    pub fn solve(&mut self, unknown: Term, term: Term) -> bool {
        let (grammar, sort) = (self.grammar, self.sort_of_unknown(unknown));
        let fits = match self.form(term) {
            Form::UNKNOWN => grammar.includes(sort, self.sort_of_unknown(term)),
            form => grammar.has(sort, form) && !self.unknowns(term).contains(&unknown),
        };
        if fits {
            self.words[unknown.0 as usize + BODY] = term.0;
            self.trail.push(unknown);
        }
        fits
    }

    /// The unknowns of a term that are not solved, from left to right.
    pub fn unknowns(&mut self, term: Term) -> Vec<Term> {
        if !self.has_unknown(term) {
            return Vec::new();
        }
        let (mut found, mut pending) = (Vec::new(), vec![term]);
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(term) = pending.pop().map(|it| self.follow(it)) {
            self.allowance -= 1;
            if self.has_unknown(term) && seen.insert(term) {
                found.extend((self.form(term) == Form::UNKNOWN).then_some(term));
                pending.extend(self.parts(term).into_iter().rev());
            }
        }
        found
    }

    /// The term with each solved unknown replaced by its solution.
    #[inline]
    pub fn resolved(&mut self, term: Term) -> Term {
        if self.has_unknown(term) {
            self.resolved_with(term, &mut FxHashMap::default())
        } else {
            term
        }
    }

    /// The same, given what some nodes become. It adds to those.
    pub fn resolved_with(&mut self, term: Term, images: &mut FxHashMap<Term, Term>) -> Term {
        if !self.has_unknown(term) {
            return term;
        }
        if let Some(&image) = images.get(&term) {
            return image;
        }
        // One link at a time, so that a long chain of unknowns is followed once.
        let image = match self.form(term) == Form::UNKNOWN && self.part(term, 0) != Term::NONE {
            true => deep(|| self.resolved_with(self.part(term, 0), images)),
            false => self.map(term, |heap, _, part| heap.resolved_with(part, images)),
        };
        images.insert(term, image);
        image
    }

    /// Solves each unknown of a term by a new name of a class, but for some, and gives the names.
    pub fn name_unknowns(&mut self, term: Term, spared: &[Term], class: SortId) -> Vec<Term> {
        let Kind::Names { form, .. } = self.grammar[class].kind else { return Vec::new() };
        let (words, mut names) = (&self.grammar[class].variables, Vec::new());
        for unknown in self.unknowns(term).into_iter().filter(|it| !spared.contains(it)) {
            let word = words[names.len() % words.len()];
            let spelling =
                if self.globals.spells_apart { self.unused(word) } else { self.intern(word) };
            let name = self.fresh(form, spelling);
            names.extend(self.solve(unknown, name).then_some(name));
        }
        names
    }

    /// Has a word of its own stand for each unknown of a term, so that it is printed alike everywhere.
    pub fn spell_unknowns(&mut self, term: Term) {
        for unknown in self.unknowns(term) {
            let spelling =
                self.unused(&format!("?{}", self.grammar.name(self.sort_of_unknown(unknown))));
            self.words[unknown.0 as usize + BODY] = self.constant(Form::WORD, spelling).0;
            self.trail.push(unknown);
        }
    }

    /// A type under a quantifier for each of its unknowns that an environment does not hold.
    pub fn generalized(&mut self, quantifier: Form, ty: Term, environment: Term) -> Term {
        let held =
            if self.unknowns(ty).is_empty() { Vec::new() } else { self.unknowns(environment) };
        let names = self.name_unknowns(ty, &held, self.grammar[quantifier].operands[0]);
        let body = self.resolved(ty);
        self.sequence(quantifier, &names, body)
    }

    /// A copy with new unknowns for those that are left.
    pub fn instance(&mut self, term: Term) -> Term {
        let unknowns = self.unknowns(term).into_iter();
        let mut images = unknowns.map(|it| (it, self.unknown(self.sort_of_unknown(it)))).collect();
        self.resolved_with(term, &mut images)
    }
}
