//! Whether one term of System F reduces to another, up to their type annotations.
//!
//! If it does, it does by a standard reduction: steps at the head until the two have the same
//! outermost form, and then the same in each subterm. So no other order need be tried.

use super::{Bound, Checking, Trial};
use explicit::reduce::{Redex, Reducer};
use explicit::{Checked, Term, TermNode};
use fcc::syntax::{Store, Type, Variable};
use kit::deep;
use rustc_hash::FxHashMap;
use std::mem::discriminant;

pub struct Standard<'t> {
    trial: &'t mut Trial,
    store: &'t mut Store,
    reducer: Reducer,
    /// For each binder of the first term, that of the second.
    partners: FxHashMap<Variable, Variable>,
}

impl<'t> Standard<'t> {
    pub fn new(trial: &'t mut Trial, store: &'t mut Store, program: &Checked) -> Self {
        Standard { trial, store, reducer: Reducer::new(program), partners: FxHashMap::default() }
    }

    /// The length of a reduction from one term to the other, if there is one.
    pub fn steps(&mut self, mut from: Term, to: Term) -> Checking<Option<usize>> {
        let mut steps = 0;
        loop {
            if self.trial.allowance() == 0 {
                return Err(Bound::Effort.into());
            }
            if let Some(inside) = deep(|| self.steps_inside(from, to))? {
                return Ok(Some(steps + inside));
            }
            let Some(redex) = self.head_redex(from) else { return Ok(None) };
            self.trial.spend(self.reducer.nodes().erased_size(from));
            from = self.reducer.step(self.store, from, &[redex]).map_err(Bound::from)?;
            steps += 1;
        }
    }

    fn steps_inside(&mut self, from: Term, to: Term) -> Checking<Option<usize>> {
        use TermNode::*;
        self.trial.spend(1);
        let nodes = self.reducer.nodes();
        let (left, right) = (nodes[from], nodes[to]);
        let mut pair = |left, right| _ = self.partners.insert(left, right);
        match (left, right) {
            (Lambda(x, ..), Lambda(y, ..)) | (Let(x, ..), Let(y, ..)) => pair(x, y),
            (Case(_, xs), Case(_, ys)) => xs.into_iter().zip(ys).for_each(|(x, y)| pair(x.0, y.0)),
            (Variable(x), Variable(y)) if *self.partners.get(&x).unwrap_or(&x) == y => {}
            (Variable(_), _) => return Ok(None),
            (Coerce(g, _), Coerce(h, _)) if discriminant(&nodes[g]) == discriminant(&nodes[h]) => {}
            _ if left.map(|_| to).map_type(|_| Type::UNIT)
                == right.map(|_| to).map_type(|_| Type::UNIT) => {}
            _ => return Ok(None),
        }
        let mut total = 0;
        for (from, to) in left.children().into_iter().zip(right.children()) {
            let Some(steps) = self.steps(from, to)? else { return Ok(None) };
            total += steps;
        }
        Ok(Some(total))
    }

    /// The redex that must go before the outermost form of a term can change.
    fn head_redex(&self, position: Term) -> Option<Redex> {
        use TermNode::*;
        if let Some(rule) = self.reducer.rule_at(self.store, position) {
            return Some(Redex { rule, position });
        }
        deep(|| match self.reducer.nodes()[position] {
            Apply(operand, _) | Project(_, operand) | Case(operand, _) | If(operand, ..) => {
                self.head_redex(operand)
            }
            Coerce(coercion, operand) if self.reducer.nodes().environment(coercion).is_empty() => {
                self.head_redex(operand)
            }
            Operate(_, left, right) => self.head_redex(left).or_else(|| self.head_redex(right)),
            _ => None,
        })
    }
}
