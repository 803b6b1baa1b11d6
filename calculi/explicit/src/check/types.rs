//! Well-formed types, binders and environments.

use super::*;
use fcc::syntax::{
    Abbreviation, Arrow, Constant, Definition, KindNode, Proposition, PropositionNode, TypeNode,
};
use kit::deep;

/// The type variables in scope.
#[derive(Default)]
pub(super) struct Scope {
    stack: Vec<(TypeVariable, Entry)>,
    entries: FxHashMap<TypeVariable, Entry>,
    count: u32,
    /// The types that are well-formed for as long as an entry lasts, so that each is read once.
    formed: FxHashMap<Type, Entry>,
}

/// One binding of a variable. The default one is before all, and never ends.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    depth: usize,
    serial: u32,
}

impl Scope {
    pub fn contains(&self, variable: TypeVariable) -> bool {
        self.entries.contains_key(&variable)
    }

    fn lasts(&self, entry: Entry) -> bool {
        entry.depth == 0 || self.stack.get(entry.depth - 1).is_some_and(|it| it.1 == entry)
    }
}

impl Checker<'_> {
    /// Runs a premise under `Γ, Σ`.
    pub(super) fn under<T>(
        &mut self,
        binders: &[Binder],
        premise: impl FnOnce(&mut Self) -> Verdict<T>,
    ) -> Verdict<T> {
        let depth = self.scope.stack.len();
        let entered = binders.iter().try_for_each(|&binder| self.enter(binder));
        let verdict = entered.and_then(|()| deep(|| premise(self)));
        for (variable, _) in self.scope.stack.drain(depth..) {
            self.scope.entries.remove(&variable);
        }
        verdict
    }

    /// Extends Γ. The rule that introduces the binder checks it, by [`Self::binder`].
    pub(super) fn enter(&mut self, Binder { variable, kind, .. }: Binder) -> Verdict {
        require(!self.scope.contains(variable), REBOUND)?;
        self.scope.count += 1;
        let entry = Entry { depth: self.scope.stack.len() + 1, serial: self.scope.count };
        self.scope.stack.push((variable, entry));
        self.scope.entries.insert(variable, entry);
        self.conclusions.kinds.insert(variable, kind);
        Ok(())
    }

    /// EnvType, EnvTypeL and EnvTypeU, and the premise of TermIntro that a constraint has a solution.
    pub(super) fn binder(&mut self, Binder { kind, solution, .. }: Binder) -> Verdict {
        require(self.store.summary(kind).loose == 0, UNBOUND)?;
        self.quantifier(kind)?;
        match solution {
            Some(solution) => self.solution(solution, kind),
            None => require(
                !self.rules.has(Feature::Constraints) || self.store.skeleton(kind) == kind,
                Fault::Other("the constraint is not shown to be satisfiable"),
            ),
        }
    }

    /// A type that only a solution may be is not remembered as well-formed.
    fn solution(&mut self, solution: Instance, kind: Kind) -> Verdict {
        let (rules, formed) = (self.rules, std::mem::take(&mut self.scope.formed));
        self.rules = rules.for_solutions();
        let verdict = self.instance(solution, kind);
        (self.rules, self.scope.formed) = (rules, formed);
        verdict
    }

    /// `Γ ⊢ τ type`.
    pub(super) fn ty(&mut self, ty: Type) -> Verdict {
        require(self.store.summary(ty).loose == 0, UNBOUND)?;
        self.formed(ty).map(drop)
    }

    /// A type that is to be part of another.
    pub(super) fn component(&mut self, ty: Type) -> Verdict<Type> {
        let admission = self.rules.admit_component(self.store, ty);
        admission.map_err(|feature| Fault::Lacks(feature, Some(ty))).and(Ok(ty))
    }

    pub(super) fn abbreviation(&mut self, abbreviation: Abbreviation) -> Verdict {
        let Definition { parameters, body, .. } = self.store[abbreviation].clone();
        let are_types = parameters.iter().all(|&(_, kind)| kind == Kind::STAR);
        require(are_types, Fault::Other("a parameter of an abbreviation must be a plain type"))?;
        require(self.store.summary(body).loose as usize <= parameters.len(), UNBOUND)?;
        self.formed(body).map(drop)
    }

    /// What a lemma states.
    pub(super) fn claim(&mut self, claim: Proposition) -> Verdict {
        deep(|| match self.store[claim] {
            PropositionNode::Forall(_, kind, body) => self.quantifier(kind).and(self.claim(body)),
            PropositionNode::And(left, right) => self.claim(left).and(self.claim(right)),
            PropositionNode::Coerces { binders: 0, from, to } => {
                self.formed(from).and(self.formed(to)).map(drop)
            }
            _ => self.constraint(claim).map(drop),
        })
    }

    /// Checks a type that may be under binders, and returns the last entry that it needs.
    fn formed(&mut self, ty: Type) -> Verdict<Entry> {
        if let Some(&entry) = self.scope.formed.get(&ty).filter(|&&it| self.scope.lasts(it)) {
            return Ok(entry);
        }
        require(self.store.may_visit(), Fault::Other("a limit was reached"))?;
        let is_whole = self.store.summary(ty).loose == 0;
        let entry = deep(|| self.former(ty)).map_err(|fault| match fault {
            Fault::Lacks(feature, None) if is_whole => Fault::Lacks(feature, Some(ty)),
            fault => fault,
        })?;
        self.scope.formed.insert(ty, entry);
        Ok(entry)
    }

    fn former(&mut self, ty: Type) -> Verdict<Entry> {
        self.rules.admit(self.store, &mut self.occurrences, ty)?;
        match self.store[ty] {
            TypeNode::Constant(Constant::Unknown) => Err(Fault::Other("a type is missing")),
            TypeNode::Constant(_) | TypeNode::Bound(_) => Ok(Entry::default()),
            TypeNode::Variable(it) => self.scope.entries.get(&it).copied().ok_or(UNBOUND),
            TypeNode::Function(Arrow::Plain, left, right)
            | TypeNode::Product(left, right)
            | TypeNode::Sum(left, right)
            | TypeNode::Pair(left, right) => self.parts(&[left, right]),
            TypeNode::Forall(_, kind, body) => Ok(self.constrained(kind)?.max(self.formed(body)?)),
            TypeNode::Mu(_, body) => {
                let is_well_founded = self.occurrences.is_well_founded(self.store, body);
                require(is_well_founded, Fault::Other("a recursive type is not well-founded"))?;
                self.formed(body)
            }
            TypeNode::Named(_, arguments) => self.parts(&self.store.arguments(arguments)),
            TypeNode::Project(_, tuple) => self.formed(tuple),
            TypeNode::Function(Arrow::Flat, ..)
            | TypeNode::Pi(..)
            | TypeNode::Witness(_)
            | TypeNode::Family(..) => Err(Fault::Other("the type belongs to another calculus")),
        }
    }

    fn parts(&mut self, types: &[Type]) -> Verdict<Entry> {
        types.iter().try_fold(Entry::default(), |last, &ty| Ok(last.max(self.formed(ty)?)))
    }

    /// The premises of TypeFor, TypeForL and TypeForU, or of a scheme of Constraint ML.
    fn quantifier(&mut self, kind: Kind) -> Verdict<Entry> {
        self.rules.admit_quantifier(self.store, &mut self.occurrences, kind)?;
        self.constrained(kind)
    }

    fn constrained(&mut self, kind: Kind) -> Verdict<Entry> {
        deep(|| match self.store[kind] {
            KindNode::Star | KindNode::One => Ok(Entry::default()),
            KindNode::Product(left, right) => {
                Ok(self.constrained(left)?.max(self.constrained(right)?))
            }
            KindNode::Refine(_, base, constraint) => {
                Ok(self.constrained(base)?.max(self.constraint(constraint)?))
            }
        })
    }

    fn constraint(&mut self, constraint: Proposition) -> Verdict<Entry> {
        deep(|| match self.store[constraint] {
            PropositionNode::True => Ok(Entry::default()),
            PropositionNode::And(left, right) => {
                Ok(self.constraint(left)?.max(self.constraint(right)?))
            }
            PropositionNode::Coerces { binders: 0, from, to } => {
                let ends = [self.component(from)?, self.component(to)?];
                self.parts(&ends)
            }
            _ => Err(Fault::Lacks(Feature::Propositions, None)),
        })
    }
}
