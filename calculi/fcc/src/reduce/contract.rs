//! The rules of reduction, and the two substitutions that they use.

use super::rules::operate;
use super::*;
use kit::deep;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

impl Reducer {
    /// The term after some of its redexes are contracted at once.
    pub fn contract(
        &mut self,
        store: &mut Store,
        term: Term,
        redexes: &[Redex],
    ) -> Result<Term, Halt> {
        let mut step = Step {
            ceiling: self.sizes.len().saturating_add(self.size_limit.saturating_mul(2)),
            reducer: self,
            store,
            pending: redexes.iter().map(|redex| redex.position).collect(),
            halt: None,
        };
        let reduct = step.develop(term);
        match step.halt {
            Some(halt) => Err(halt),
            None if self.size(reduct) > self.size_limit => Err(Halt::Size(self.size_limit)),
            None => Ok(reduct),
        }
    }
}

struct Step<'a> {
    reducer: &'a mut Reducer,
    store: &'a mut Store,
    /// The redexes that have not been reached yet.
    pending: FxHashSet<Term>,
    /// How many nodes the reducer may hold before the step is given up.
    ceiling: usize,
    /// Once this is set, every function returns at once, and its result means nothing.
    halt: Option<Halt>,
}

/// `[argument/variable]`, on its way down a term.
struct Substitution {
    variable: Variable,
    argument: Term,
    /// Whether the argument has been put somewhere. Any other occurrence needs a copy.
    is_used: bool,
    /// The hypotheses bound since the variable, outermost first.
    bound: Vec<Hypothesis>,
    ranks: FxHashMap<Hypothesis, usize>,
    /// The ranks in `bound` of those that are not hidden.
    guard: BTreeSet<usize>,
}

impl Step<'_> {
    /// Contracts the pending redexes, the inner ones first.
    fn develop(&mut self, term: Term) -> Term {
        if self.pending.is_empty() || self.is_halted() {
            return term;
        }
        let is_chosen = self.pending.remove(&term);
        let term = self.map(term, Self::develop);
        if is_chosen && !self.is_halted() { self.contractum(term) } else { term }
    }

    /// The right-hand side of the rule that applies.
    fn contractum(&mut self, redex: Term) -> Term {
        use TermNode::*;
        let node = self.reducer.node(redex);
        let operand = node.children().first().map(|&first| self.reducer.node(first));
        match (node, operand) {
            (Apply(_, _, argument), Some(Lambda(_, parameter, body)))
            | (Let(parameter, argument, body), _) => self.substitute(body, parameter, argument),
            (Project(side, _), Some(Pair(left, right))) => side.pick(left, right),
            (Case(_, [left, right]), Some(Inject(side, payload))) => {
                let Branch { variable, body } = side.pick(left, right);
                self.substitute(body, variable, payload)
            }
            (If(_, yes, _), Some(Boolean(true))) => yes,
            (If(_, _, no), Some(Boolean(false))) => no,
            (Operate(operator, _, right), Some(Integer(left))) => {
                self.arithmetic(redex, operator, left, right)
            }
            (Assume(_, hypothesis, body), Some(Witness(_))) if self.hides() => {
                self.unhide(body, hypothesis)
            }
            (Assume(_, _, body), Some(Witness(_))) | (Force(..), Some(Delay(_, body))) => body,
            (Variable(name), _) if self.reducer.definitions.contains_key(&name) => {
                self.reducer.copy(self.store, None, self.reducer.definitions[&name])
            }
            _ => redex,
        }
    }

    fn arithmetic(&mut self, redex: Term, operator: Operator, left: i64, right: Term) -> Term {
        let TermNode::Integer(right) = self.reducer.node(right) else { return redex };
        let span = self.reducer.nodes[redex].span;
        let Some(result) = operate(operator, left, right) else {
            self.halt = Some(overflow(operator, left, right, span));
            return redex;
        };
        self.reducer.build(result, span)
    }

    /// `body[argument/variable]`. In `fth`, each occurrence hides the guard that it has gained.
    fn substitute(&mut self, body: Term, variable: Variable, argument: Term) -> Term {
        let (bound, ranks, guard) = Default::default();
        let mut substitution =
            Substitution { variable, argument, is_used: false, bound, ranks, guard };
        self.replace(body, &mut substitution)
    }

    fn replace(&mut self, term: Term, by: &mut Substitution) -> Term {
        if self.is_halted() {
            return term;
        }
        match self.reducer.node(term) {
            TermNode::Variable(variable) if variable == by.variable => self.occurrence(term, by),
            TermNode::Assume(witness, hypothesis, body) if self.hides() => deep(|| {
                let witness = self.replace(witness, by);
                by.ranks.insert(hypothesis, by.bound.len());
                by.guard.insert(by.bound.len());
                by.bound.push(hypothesis);
                let body = self.replace(body, by);
                by.bound.pop();
                by.guard.remove(&by.bound.len());
                self.reducer.rebuild(term, TermNode::Assume(witness, hypothesis, body))
            }),
            TermNode::Hide(hypothesis, _) => {
                let hidden = by.ranks.get(&hypothesis).and_then(|rank| by.guard.take(rank));
                let term = self.map(term, |this, body| this.replace(body, by));
                by.guard.extend(hidden);
                term
            }
            _ => self.map(term, |this, child| this.replace(child, by)),
        }
    }

    /// `hide S in argument`, with the innermost hypothesis first.
    fn occurrence(&mut self, occurrence: Term, by: &mut Substitution) -> Term {
        let argument = match std::mem::replace(&mut by.is_used, true) {
            true => self.reducer.copy(self.store, None, by.argument),
            false => by.argument,
        };
        let span = self.reducer.nodes[occurrence].span;
        let hide =
            |body, &rank: &usize| self.reducer.build(TermNode::Hide(by.bound[rank], body), span);
        by.guard.iter().fold(argument, hide)
    }

    /// The term without its `hide hypothesis in`.
    fn unhide(&mut self, term: Term, hypothesis: Hypothesis) -> Term {
        match self.reducer.node(term) {
            _ if self.is_halted() => term,
            TermNode::Hide(hidden, body) if hidden == hypothesis => body,
            _ => self.map(term, |this, child| this.unhide(child, hypothesis)),
        }
    }

    fn hides(&self) -> bool {
        self.reducer.stage.has(Feature::Hiding) && self.reducer.guards == Guards::Respected
    }

    fn map(&mut self, term: Term, mut visit: impl FnMut(&mut Self, Term) -> Term) -> Term {
        self.reducer.spend(1);
        let node = deep(|| self.reducer.node(term).map(|_, child| visit(self, child)));
        self.reducer.rebuild(term, node)
    }

    fn is_halted(&mut self) -> bool {
        if self.reducer.sizes.len() > self.ceiling {
            self.halt.get_or_insert(Halt::Size(self.reducer.size_limit));
        } else if self.reducer.effort.get() == 0 {
            self.halt.get_or_insert(Halt::Effort);
        }
        self.halt.is_some()
    }
}
