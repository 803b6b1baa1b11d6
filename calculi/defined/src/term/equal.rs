//! Equality up to the names of bound variables.

use super::*;
use rustc_hash::FxHashMap;

/// The binders that have been passed, by how many came before each.
#[derive(Default)]
struct Levels(FxHashMap<u32, u32>);

impl Levels {
    fn bind(&mut self, identity: u32, level: u32) -> (u32, Option<u32>) {
        (identity, self.0.insert(identity, level))
    }

    fn restore(&mut self, (identity, old): (u32, Option<u32>)) {
        match old {
            Some(level) => self.0.insert(identity, level),
            None => self.0.remove(&identity),
        };
    }
}

impl Heap {
    /// An unknown is equal only to itself.
    #[inline]
    pub fn equal(&mut self, left: Term, right: Term) -> bool {
        left == right || self.alike([left, right], &mut Default::default(), 0)
    }

    fn alike(&mut self, [left, right]: [Term; 2], levels: &mut [Levels; 2], depth: u32) -> bool {
        if left == right && (depth == 0 || self.free(left).is_empty()) {
            return true;
        }
        if self.globals.is_transparent {
            // The later name goes first, since it may be defined as the earlier.
            match [left, right].map(|it| self.position(it)) {
                [None, None] => {}
                [one, other] if one == other => return true,
                [one, other] => {
                    let (name, rest) = if one > other { (left, right) } else { (right, left) };
                    let Some(body) = self.body(name) else { return false };
                    let sides = if one > other { [body, rest] } else { [rest, body] };
                    self.allowance -= 1;
                    return deep(|| self.alike(sides, levels, depth));
                }
            }
        } else if self.size(left) != self.size(right) {
            return false;
        }
        let form = self.form(left);
        if form != self.form(right) || self.is_spent() {
            return false;
        }
        match (form, self.arity(left)) {
            (Form::INTEGER, _) => return self.value(left) == self.value(right),
            (Form::UNKNOWN, _) => return false,
            (_, 0) => {
                let [left, right] = [left, right].map(|it| self.identity(it));
                return match (levels[0].0.get(&left), levels[1].0.get(&right)) {
                    (None, None) => left == right,
                    (left, right) => left == right,
                };
            }
            _ => {}
        }
        let (production, binders) = (&self.grammar[form], [left, right].map(|it| self.binders(it)));
        if binders[0].len() != binders[1].len() {
            return false;
        }
        (0..self.arity(left)).filter(|&it| !production.is_binder(it)).all(|position| {
            let (mut saved, mut depth) = (SmallVec::<[_; 2]>::new(), depth);
            let pairs = binders[0].iter().zip(&binders[1]);
            for (one, other) in pairs.filter(|it| it.0.binding.covers(position)) {
                let names = [one, other].map(|it| self.identity(it.name));
                // While both sides have used the same names, there is nothing to remember.
                if depth > 0 || names[0] != names[1] {
                    depth += 1;
                    saved.push([0, 1].map(|side| levels[side].bind(names[side], depth)));
                }
            }
            let parts = [left, right].map(|it| self.part(it, position));
            let is_alike = self.below(parts[0], |heap| heap.alike(parts, levels, depth));
            for [left, right] in saved.into_iter().rev() {
                levels[0].restore(left);
                levels[1].restore(right);
            }
            is_alike
        })
    }

    /// Words that two terms share exactly if they are equal.
    pub fn key(&self, term: Term) -> Vec<u32> {
        let mut key = Vec::new();
        self.spell(term, &mut Levels::default(), 1, &mut key);
        key
    }

    fn spell(&self, term: Term, levels: &mut Levels, depth: u32, key: &mut Vec<u32>) {
        let form = self.form(term);
        key.push(form.0);
        if self.is_name(term) {
            let identity = self.identity(term);
            key.extend(levels.0.get(&identity).map_or([0, identity], |&level| [level, 0]));
        } else if self.arity(term) == 0 {
            key.extend([self.word(term, BODY), self.word(term, BODY + 1)]);
        }
        let (production, binders) = (&self.grammar[form], self.binders(term));
        for position in (0..self.arity(term)).filter(|&it| !production.is_binder(it)) {
            let around = binders.iter().filter(|it| it.binding.covers(position));
            let saved: SmallVec<[_; 2]> = (around.zip(depth..))
                .map(|(it, level)| levels.bind(self.identity(it.name), level))
                .collect();
            deep(|| self.spell(self.part(term, position), levels, depth + saved.len() as u32, key));
            saved.into_iter().rev().for_each(|it| levels.restore(it));
        }
    }
}
