//! The fast evaluator. It keeps the way down to the last redex, and looks for the next from there.
//!
//! Each of its steps is one that the rules allow. When it finds no more, the search has the last word.

use crate::engine::{Engine, Outcome};
use crate::limits;
use crate::rules::{Built, Plan, Reduction};
use crate::term::{Term, Terms};
use kit::diagnostic::Diagnostic;
use kit::stepping::{Bounds, Halt, Request};

/// How many words are made between two collections, at least. They fit a processor's cache.
const NURSERY: usize = 1 << 16;

/// How many steps are taken between two looks at the bounds.
const BATCH: u64 = 1 << 10;

/// The state of a node that lies on the way to a hole, and is none itself.
const PASSAGE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Parent {
    node: Term,
    hole: u32,
    state: u32,
}

struct Machine<'a> {
    engine: &'a mut Engine,
    reduction: &'a Reduction,
    plan: &'a Plan,
    /// Those of the next step, with the term in focus for the whole.
    inputs: Vec<Term>,
    state: u32,
    parents: Vec<Parent>,
    outcome: Outcome,
    /// For each quick rule, its last redex and the reduct. A fixed point is unrolled again and again.
    last: Vec<[Term; 2]>,
    /// How many steps were not quick.
    searched: u64,
}

impl Engine {
    /// The normal form of the term among some inputs, and how many steps led there.
    pub fn normalize(
        &mut self,
        reduction: &'static Reduction,
        inputs: Terms,
        request: &Request,
    ) -> Built<(Term, u64)> {
        let (bounds, plan) = (request.bounds(Bounds::FAST), self.definition.plan(reduction));
        self.records = false;
        let mut machine = Machine {
            engine: self,
            reduction,
            plan,
            inputs: inputs.to_vec(),
            state: 0,
            parents: Vec::new(),
            outcome: Outcome::default(),
            last: vec![[Term::NONE; 2]; plan.rules.len()],
            searched: 0,
        };
        let steps = machine.run(bounds, request)?;
        let term = machine.focus();
        if self.heap.size(term) > bounds.size {
            return Err(Diagnostic::from(Halt::Size(bounds.size)).into());
        }
        if self.is_result(term) {
            Ok((term, steps))
        } else {
            Err(self.stuck(reduction, term).into())
        }
    }
}

impl Machine<'_> {
    #[inline]
    fn focus(&self) -> Term {
        self.inputs[self.reduction.subject]
    }

    fn run(&mut self, bounds: Bounds, request: &Request) -> Built<u64> {
        let (mut steps, mut spare, mut threshold) =
            (0, Vec::new(), self.engine.heap.footprint() + NURSERY);
        let mut effort =
            bounds.fuel.max(kit::limits::STEPPED_FUEL).saturating_mul(limits::EFFORT_PER_STEP);
        loop {
            // Some steps share one allowance, which is renewed before a tenth of it is gone.
            self.engine.prepare(self.engine.heap.footprint() / 4);
            let (allowance, last) = (self.engine.heap.allowance, steps + BATCH);
            while steps < last
                && self.engine.heap.footprint() <= threshold
                && self.engine.heap.allowance > allowance / 10 * 9
            {
                if !self.step().map_err(|it| self.engine.explained(it))? {
                    effort = effort
                        .saturating_sub((allowance - self.engine.heap.allowance).max(0) as u64);
                    if self.engine.heap.is_spent() {
                        break;
                    } else if !self.step_from_the_root()? {
                        return Ok(steps);
                    }
                }
                if steps == bounds.fuel {
                    return Err(Diagnostic::from(Halt::Fuel(steps)).into());
                }
                steps += 1;
            }
            if self.engine.heap.is_spent() {
                return Err(self.engine.exhausted());
            }
            let used = steps + self.searched * (limits::SEARCHED_STEP - 1);
            if request.fuel.is_none() && used >= limits::FUEL {
                return Err(Diagnostic::from(Halt::Fuel(steps)).into());
            }
            Halt::unless_interrupted(request.interrupt).map_err(Diagnostic::from)?;
            let Some(left) =
                effort.checked_sub((allowance - self.engine.heap.allowance).max(0) as u64)
            else {
                let error = Diagnostic::limit("out of fuel: the steps went over too many nodes");
                return Err(error
                    .note("the term may have no normal form; `--fuel N` raises the limit")
                    .into());
            };
            effort = left;
            if self.engine.heap.footprint() > threshold {
                let roots =
                    self.inputs.iter_mut().chain(self.parents.iter_mut().map(|it| &mut it.node));
                self.engine.heap.collect(roots, &mut spare);
                self.engine.forget_terms();
                self.last.fill([Term::NONE; 2]);
                // A node takes six words or so.
                let live = self.engine.heap.footprint() + self.parents.len();
                if live / 6 > bounds.size {
                    return Err(Diagnostic::from(Halt::Size(bounds.size)).into());
                }
                threshold = 2 * live + NURSERY;
            }
        }
    }

    /// Finds the next redex and contracts it. If there is none, the focus ends at the root.
    #[inline]
    fn step(&mut self) -> Built<bool> {
        let plan = self.plan;
        'search: loop {
            let term = self.focus();
            if self.state != PASSAGE && !self.engine.heap.is_settled(term) {
                let (state, form) =
                    (&plan.states[self.state as usize], self.engine.heap.form(term).index());
                if state.is_hole && self.contracts(term, form)? {
                    let form = self.engine.heap.form(self.focus()).index();
                    if plan.is_examined[form]
                        && !plan.states[self.state as usize].frames[form].is_empty()
                    {
                        (0..plan.reach).for_each(|_| _ = self.rises());
                    }
                    return Ok(true);
                }
                for way in &state.frames[form] {
                    let heap = &mut self.engine.heap;
                    if !way.test.passes(heap, term) {
                        continue;
                    }
                    let part = way.path.iter().fold(term, |node, &at| heap.part(node, at));
                    let inner = heap.form(part).index();
                    let is_inert = plan.candidates[inner].is_empty()
                        && plan.states[way.state].frames[inner].is_empty();
                    if !is_inert && !heap.is_settled(part) {
                        let (mut node, mut state) = (term, self.state);
                        for &hole in &way.path {
                            kit::arena::push(
                                &mut self.parents,
                                Parent { node, hole: hole as u32, state },
                            );
                            (node, state) = (heap.part(node, hole), PASSAGE);
                        }
                        (self.inputs[self.reduction.subject], self.state) =
                            (part, way.state as u32);
                        continue 'search;
                    }
                }
                self.engine.heap.settle(term);
            }
            if !self.rises() {
                return Ok(false);
            }
        }
    }

    /// Moves the focus up by one node, unless it is at the root.
    #[inline]
    fn rises(&mut self) -> bool {
        let Some(Parent { node, hole, state }) = self.parents.pop() else { return false };
        let focus = &mut self.inputs[self.reduction.subject];
        (*focus, self.state) = (self.engine.heap.with_part(node, hole as usize, *focus), state);
        true
    }

    #[inline]
    fn contracts(&mut self, term: Term, form: usize) -> Built<bool> {
        for &position in &self.plan.candidates[form] {
            let (local, heap) = (&self.plan.rules[position as usize], &mut self.engine.heap);
            if !local.test.passes(heap, term) {
                continue;
            }
            match &local.quick {
                Some(quick) if heap.free(term).is_empty() && !heap.has_unknown(term) => {
                    let last = &mut self.last[position as usize];
                    let reduct = if last[0] == term {
                        Some(last[1])
                    } else {
                        quick.apply(local.rule, heap, term)?
                    };
                    if let Some(reduct) = reduct {
                        (*last, self.inputs[0]) = ([term, reduct], reduct);
                        return Ok(true);
                    }
                }
                _ if self.searches(position as usize)? => return Ok(true),
                _ => {}
            }
        }
        Ok(false)
    }

    #[inline(never)]
    fn searches(&mut self, position: usize) -> Built<bool> {
        let local = &self.plan.rules[position];
        if self.engine.try_rule(
            local.judgment,
            local.rule,
            &self.inputs,
            false,
            &mut self.outcome,
        )? {
            self.searched += 1;
            self.outcome
                .answers
                .drain(..)
                .for_each(|it| self.reduction.update(&mut self.inputs, &it.outputs));
            return Ok(true);
        }
        Ok(false)
    }

    #[cold]
    fn step_from_the_root(&mut self) -> Built<bool> {
        let has_values = !self.engine.definition.roles.values.is_empty();
        if (self.plan.is_complete || self.reduction.is_big_step)
            && has_values
            && self.engine.is_result(self.focus())
        {
            return Ok(false);
        }
        self.searched += 1;
        let answer = self.engine.query(self.reduction.judgment, &self.inputs, false)?.answers.pop();
        Ok(answer.map(|it| self.reduction.update(&mut self.inputs, &it.outputs)).is_some())
    }
}
