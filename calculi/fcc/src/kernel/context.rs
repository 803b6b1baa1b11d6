//! Γ: a stack of bindings, with constant-time lookup.

use super::{Verdict, Violation, require};
use crate::syntax::*;
use kit::arena::slot;

#[derive(Default)]
pub(super) struct Context {
    entries: Vec<Entry>,
    variables: Vec<Option<Type>>,
    type_variables: Vec<TypeEntry>,
    hypotheses: Vec<Option<HypothesisEntry>>,
    /// For each type variable in scope, a number that stands for it and all those before it.
    stamps: Vec<u32>,
    last_stamp: u32,
    coinduction: Coinduction,
    /// What the proof of inhabitation that is being checked rests on so far, if there is one.
    support: Option<Vec<Hypothesis>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// Bound by a δ or by CoerWit.
    Assumed,
    Hidden,
    Lemma,
    /// Bound by PropFix, under this many others.
    Coinductive(u32),
}

/// A prefix of the type variables in scope. What is well-formed in it stays so while it lasts.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Prefix {
    length: u32,
    stamp: u32,
}

/// A state of the context to go back to.
pub(super) struct Mark(usize, Coinduction);

/// The coinductive assumptions in `first_usable..guarded` are the usable ones.
#[derive(Clone, Copy, Default)]
struct Coinduction {
    first_usable: u32,
    guarded: u32,
    count: u32,
}

enum Entry {
    Variable(Variable),
    TypeVariable(TypeVariable),
    Hypothesis(Hypothesis),
    Hide(Hypothesis),
}

#[derive(Default)]
struct TypeEntry {
    /// Present while the variable is in scope.
    kind: Option<Kind>,
    rests_on: Vec<Hypothesis>,
    /// The prefix that ends with the variable, and the stamp before it, when it was last bound.
    prefix: Prefix,
    parent: u32,
}

#[derive(Clone, Copy)]
struct HypothesisEntry {
    proposition: Proposition,
    role: Role,
}

impl Context {
    pub fn mark(&self) -> Mark {
        Mark(self.entries.len(), self.coinduction)
    }

    pub fn restore(&mut self, Mark(length, coinduction): Mark) {
        self.coinduction = coinduction;
        while self.entries.len() > length {
            match self.entries.pop() {
                Some(Entry::Variable(variable)) => self.variables[variable.index()] = None,
                Some(Entry::TypeVariable(variable)) => {
                    self.type_variables[variable.index()].kind = None;
                    self.stamps.pop();
                }
                Some(Entry::Hypothesis(name)) => self.hypotheses[name.index()] = None,
                Some(Entry::Hide(name)) => self.set_role(name, Role::Assumed),
                None => {}
            }
        }
    }

    pub fn bind_variable(&mut self, variable: Variable, ty: Type) -> Verdict {
        let entry = slot(&mut self.variables, variable.index());
        require(entry.is_none(), Violation::Rebound)?;
        *entry = Some(ty);
        self.entries.push(Entry::Variable(variable));
        Ok(())
    }

    pub fn bind_type(&mut self, variable: TypeVariable, kind: Kind) -> Verdict {
        let entry = slot(&mut self.type_variables, variable.index());
        require(entry.kind.is_none(), Violation::Rebound)?;
        entry.kind = Some(kind);
        entry.rests_on.clear();
        // Rules enter one Σ many times. Reusing its stamps keeps what is known about its types. A
        // stamp is only ever given to one variable after one stamp, so it names one prefix.
        let parent = self.stamps.last().copied().unwrap_or(0);
        if entry.prefix.stamp == 0 || entry.parent != parent {
            self.last_stamp += 1;
            entry.parent = parent;
            entry.prefix = Prefix { length: self.stamps.len() as u32 + 1, stamp: self.last_stamp };
        }
        self.stamps.push(entry.prefix.stamp);
        self.entries.push(Entry::TypeVariable(variable));
        Ok(())
    }

    /// Starts to collect what a proof rests on, and returns what an enclosing one had.
    pub fn open_support(&mut self) -> Option<Vec<Hypothesis>> {
        self.support.replace(Vec::new())
    }

    /// Notes a use of PropVar, or of PropRes on a variable in scope.
    pub fn depend_on(&mut self, premise: Premise) {
        let Some(support) = &mut self.support else { return };
        match premise {
            Premise::Hypothesis(hypothesis) => support.push(hypothesis),
            Premise::Facts(variable) => {
                support.extend(&self.type_variables[variable.index()].rests_on)
            }
        }
    }

    /// What the proof rests on. An enclosing one, of which it is a part, rests on that too.
    pub fn close_support(&mut self, enclosing: Option<Vec<Hypothesis>>) -> Vec<Hypothesis> {
        let mut support = std::mem::replace(&mut self.support, enclosing).unwrap_or_default();
        // The others are bound inside the proof itself.
        support.retain(|&hypothesis| self.hypothesis(hypothesis).is_ok());
        support.sort_unstable();
        support.dedup();
        self.support.iter_mut().for_each(|enclosing| enclosing.extend(&support));
        support
    }

    /// Records what a variable in scope rests on.
    pub fn rest(&mut self, variable: TypeVariable, support: Vec<Hypothesis>) {
        slot(&mut self.type_variables, variable.index()).rests_on = support;
    }

    pub fn bind_hypothesis(
        &mut self,
        name: Hypothesis,
        proposition: Proposition,
        role: Role,
    ) -> Verdict {
        let entry = slot(&mut self.hypotheses, name.index());
        require(entry.is_none(), Violation::Rebound)?;
        *entry = Some(HypothesisEntry { proposition, role });
        self.entries.push(Entry::Hypothesis(name));
        Ok(())
    }

    pub fn hide(&mut self, name: Hypothesis) -> Verdict {
        self.assumed(name)?;
        self.set_role(name, Role::Hidden);
        self.entries.push(Entry::Hide(name));
        Ok(())
    }

    pub fn assume_coinductively(&mut self, name: Hypothesis, goal: Proposition) -> Verdict {
        self.coinduction.count += 1;
        self.bind_hypothesis(name, goal, Role::Coinductive(self.coinduction.count - 1))
    }

    /// Passes through a computational type, which makes the coinductive assumptions usable.
    pub fn guard(&mut self) {
        self.coinduction.guarded = self.coinduction.count;
    }

    pub fn forget_coinduction(&mut self) {
        self.coinduction.first_usable = self.coinduction.count;
    }

    pub fn is_usable(&self, depth: u32) -> bool {
        (self.coinduction.first_usable..self.coinduction.guarded).contains(&depth)
    }

    pub fn variable(&self, variable: Variable) -> Verdict<Type> {
        Ok(self.variables.get(variable.index()).copied().flatten().ok_or(Violation::Unbound)?)
    }

    /// The kind of a variable whose facts no `hide` has taken away.
    pub fn kind(&self, variable: TypeVariable) -> Verdict<Kind> {
        let Some(TypeEntry { kind: Some(kind), rests_on, .. }) = self.type_entry(variable) else {
            return Err(Violation::Unbound.into());
        };
        let visible = rests_on.iter().all(|&hypothesis| self.assumed(hypothesis).is_ok());
        require(visible, Violation::Demoted).and(Ok(*kind))
    }

    /// The shortest prefix in which the variable is in scope.
    pub fn prefix(&self, variable: TypeVariable) -> Verdict<Prefix> {
        Ok(self.type_entry(variable).ok_or(Violation::Unbound)?.prefix)
    }

    pub fn starts_with(&self, prefix: Prefix) -> bool {
        prefix.length == 0 || self.stamps.get(prefix.length as usize - 1) == Some(&prefix.stamp)
    }

    pub fn hypothesis(&self, name: Hypothesis) -> Verdict<(Proposition, Role)> {
        let entry = self.hypotheses.get(name.index()).copied().flatten();
        Ok(entry.map(|entry| (entry.proposition, entry.role)).ok_or(Violation::Unbound)?)
    }

    /// `φ : P ∈ Γ`.
    pub fn assumed(&self, name: Hypothesis) -> Verdict<Proposition> {
        match self.hypothesis(name)? {
            (proposition, Role::Assumed) => Ok(proposition),
            (_, Role::Hidden) => Err(Violation::Hidden.into()),
            (_, Role::Lemma | Role::Coinductive(_)) => Err(Violation::Unbound.into()),
        }
    }

    fn type_entry(&self, variable: TypeVariable) -> Option<&TypeEntry> {
        self.type_variables.get(variable.index()).filter(|entry| entry.kind.is_some())
    }

    fn set_role(&mut self, name: Hypothesis, role: Role) {
        if let Some(entry) = &mut self.hypotheses[name.index()] {
            entry.role = role;
        }
    }
}
