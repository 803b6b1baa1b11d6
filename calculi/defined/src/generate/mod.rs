//! Random programs, made by running the typing rules backwards.
//!
//! A goal has some inputs left open, and hints for its outputs. A rule is picked, its premises make
//! the subterms, and what they truly compute is matched as the engine would. Nothing here is trusted:
//! the result is checked like any program.

mod choosing;
mod foresight;
mod hints;
mod phrases;
mod programs;
mod random;

use crate::engine::{Engine, Matcher};
use crate::grammar::*;
use crate::rules::*;
use crate::term::{Interval, Term, Terms};
use kit::choices::Choices;

/// How many rules and nodes one try at a program may go through, for each node that it should have.
const EFFORT_PER_NODE: usize = 120;

/// How deeply goals may nest once the term should have ended.
const OVERRUN: i32 = 12;

pub struct Generator<'a> {
    engine: &'a mut Engine,
    grammar: &'static Grammar,
    choices: &'a mut Choices,
    /// The variables that are bound around what is being made.
    scope: Vec<Term>,
    /// The labels and the constructors to use, for the classes that have any here.
    pub labels: &'a [Term],
    effort: usize,
    /// How many side conditions are being run backwards, one within another.
    reversals: usize,
}

/// A rule on its way to being a step of a derivation.
#[derive(Clone)]
struct Use {
    rule: &'static Rule,
    values: Vec<Term>,
    hints: Vec<Term>,
    /// The metavariables of the inputs that are being made.
    open: Vec<Slot>,
    seen: Interval,
}

/// A judgment with [`Term::NONE`] for the inputs to make, and hints for its outputs.
#[derive(Clone)]
struct Goal {
    judgment: JudgmentId,
    inputs: Terms,
    hints: Terms,
    size: i32,
    wish: Wish,
}

/// What the term of a goal should be like.
#[derive(Clone)]
enum Wish {
    Any,
    /// A variable under eliminations, as in `(f x).l`, with so many of those around it.
    Spine(usize),
    /// The left side of a reduction rule, or a part of one.
    Redex(Shape),
}

impl Use {
    fn new(rule: &'static Rule) -> Use {
        let count = rule.variables.len();
        let (values, hints) = (vec![Term::NONE; count], vec![Term::HOLE; count]);
        Use { rule, values, hints, open: Vec::new(), seen: Interval::EMPTY }
    }

    fn knows(&self, pattern: &Pattern) -> bool {
        let mut knows = true;
        pattern.each_slot(&mut |slot| knows &= self.values[slot] != Term::NONE);
        knows
    }
}

impl<'a> Generator<'a> {
    pub fn new(engine: &'a mut Engine, choices: &'a mut Choices, size: i32) -> Self {
        engine.prepare(0);
        Generator {
            grammar: engine.definition.grammar,
            engine,
            choices,
            scope: Vec::new(),
            labels: &[],
            effort: EFFORT_PER_NODE * (size as usize + 4),
            reversals: 0,
        }
    }

    fn spend(&mut self) -> Option<()> {
        self.effort = self.effort.checked_sub(1)?;
        Some(())
    }

    /// Half of all terms are of a base type, since results can be compared only at those.
    fn typed(
        &mut self,
        typing: Typing,
        tables: &[(SortId, Term)],
        size: i32,
        is_choosy: bool,
    ) -> Option<Term> {
        let base = self
            .grammar
            .ty
            .filter(|_| is_choosy && self.choices.below(2) == 0)
            .and_then(|it| self.phrase(it, 1));
        let (inputs, hints) = (
            self.engine.inputs(typing.judgment, tables, &[Term::NONE]),
            Terms::from_slice(&[base.unwrap_or(Term::HOLE)]),
        );
        let moment = self.engine.heap.moment();
        let term = self
            .derive(&Goal { judgment: typing.judgment, inputs, hints, size, wish: Wish::Any })
            .map(|[inputs, _]| self.engine.heap.resolved(inputs[typing.subject]));
        self.engine.heap.undo(moment);
        term.filter(|&it| !self.engine.heap.has_unknown(it))
    }

    /// The outputs of each answer to a goal with nothing open.
    fn ask(&mut self, judgment: JudgmentId, inputs: &[Term]) -> Vec<Terms> {
        self.engine.prepare(0);
        self.engine.heap.allowance = 20_000;
        let outcome = self.engine.solve(judgment, inputs, true);
        self.effort = self.effort.saturating_sub(if outcome.is_ok() { 1 } else { 500 });
        self.engine.prepare(0);
        outcome.unwrap_or_default().answers.into_iter().map(|it| it.outputs).collect()
    }

    /// Whether rules make the phrases of a sort, and not the grammar alone.
    fn holds_terms(&self, sort: SortId) -> bool {
        let is_term =
            |it: SortId| self.grammar.term.is_some_and(|term| self.grammar.whole(it) == term);
        let is_phrase = matches!(
            self.grammar[sort].kind,
            Kind::Syntax | Kind::Sequence { .. } | Kind::Subset { .. }
        );
        is_term(sort)
            || is_phrase && Some(sort) != self.grammar.ty && self.grammar[sort].holds_terms
    }

    /// The inputs of a premise that it is to make.
    fn open_inputs(&self, within: &Use, judgment: JudgmentId, inputs: &[Pattern]) -> Vec<usize> {
        let is_hidden = self.engine.definition[judgment].is_hidden;
        let is_open = |&at: &usize| match inputs[at] {
            Pattern::Variable(slot, _)
                if within.values[slot] == Term::NONE && within.open.contains(&slot) =>
            {
                let sort = within.rule.variables[slot].1;
                is_hidden && (sort == SortId::NOTHING || within.rule.columns.contains(&slot))
                    || self.holds_terms(sort)
            }
            _ => false,
        };
        (0..inputs.len()).filter(is_open).collect()
    }

    fn matches(&mut self, within: &mut Use, patterns: &[Pattern], terms: &[Term]) -> Option<()> {
        Matcher {
            heap: &mut self.engine.heap,
            rule: within.rule,
            slots: &mut within.values,
            seen: &mut within.seen,
        }
        .all(patterns, terms)
        .then_some(())
    }

    fn apply(&mut self, rule: &'static Rule, goal: &Goal, subgoals: usize) -> Option<[Terms; 2]> {
        let within = &mut Use::new(rule);
        for (pattern, &input) in rule.inputs.iter().zip(&goal.inputs) {
            match input {
                Term::NONE => within.open.extend(pattern.slots()),
                _ => self.matches(within, std::slice::from_ref(pattern), &[input])?,
            }
        }
        rule.outputs
            .iter()
            .zip(&goal.hints)
            .try_for_each(|(pattern, &hint)| self.suggest(within, pattern, hint))?;
        let (mut left, mut size) = (subgoals as i32, goal.size - 1);
        for (position, premise) in rule.premises.iter().enumerate() {
            match &premise.demand {
                Demand::Holds { judgment, inputs, outputs }
                    if !self.open_inputs(within, *judgment, inputs).is_empty() =>
                {
                    let wish = goal.wish_for(rule, inputs, left == subgoals as i32);
                    let is_spine = matches!(wish, Wish::Spine(_));
                    let share = match size > 1 && left > 1 {
                        _ if is_spine => size.min(1),
                        // A leaf here leaves room for the next subterm to be about it.
                        true if self.choices.below(4) == 0 => 1,
                        true => {
                            1 + self.choices.below((2 * size / left).min(size - 1) as usize) as i32
                        }
                        false => size,
                    };
                    if !is_spine {
                        let rows = self.rows(within, inputs);
                        self.look_ahead(within, position + 1, rows);
                    }
                    self.subterms(within, (*judgment, inputs, outputs), (share, wish))?;
                    (left, size) = (left - 1, if size > 1 { (size - share).max(1) } else { size });
                }
                demand => self.condition(within, demand, position)?,
            }
        }
        within.open.clone().into_iter().try_for_each(|slot| self.fill(within, slot))?;
        let heap = &mut self.engine.heap;
        let [inputs, outputs] = [&rule.inputs, &rule.outputs]
            .map(|it| Pattern::build_all(it, heap, &within.values).ok());
        let (inputs, outputs) = (inputs?, outputs?);
        let is_right =
            rule.inputs.iter().zip(&inputs).all(|(pattern, &it)| heap.fits(it, &pattern.outline()))
                && goal.hints.iter().zip(&outputs).all(|(&hint, &it)| self.agrees(hint, it, false));
        is_right.then_some([inputs, outputs])
    }

    /// Has a premise make its open inputs. If they leave a new variable unused, it tries once more.
    fn subterms(
        &mut self,
        within: &mut Use,
        (judgment, inputs, outputs): (JudgmentId, &[Pattern], &[Pattern]),
        (size, wish): (i32, Wish),
    ) -> Option<()> {
        let (open, depth) = (self.open_inputs(within, judgment, inputs), self.scope.len());
        let given = inputs.iter().enumerate().map(|(at, it)| {
            if open.contains(&at) { Some(Term::NONE) } else { self.built(within, it) }
        });
        let goal = Goal {
            judgment,
            inputs: given.collect::<Option<_>>()?,
            hints: outputs.iter().map(|it| self.hint(within, it)).collect(),
            size,
            wish,
        };
        let moment = self.engine.heap.moment();
        let mut made = self.derive(&goal)?;
        if let Some(&name) = self.scope.get(depth).filter(|_| size > 1)
            && open.iter().all(|&at| !self.engine.heap.occurs(name, made[0][at]))
            && self.choices.below(4) > 0
        {
            self.engine.heap.undo(moment);
            made = self.derive(&goal)?;
        }
        open.iter()
            .flat_map(|&at| inputs[at].slots().into_iter().map(move |it| (it, at)))
            .for_each(|(slot, at)| within.values[slot] = made[0][at]);
        // A binder that a hint has named is free to take the name that was found.
        let named = outputs.iter().flat_map(Pattern::slots).filter(|it| !within.open.contains(it));
        for slot in Vec::from_iter(named.filter(|&it| within.rule.premises.iter().any(|premise| premise.binds.contains(&it) && matches!(&premise.demand, Demand::Holds { outputs: own, .. } if std::ptr::eq(&own[..], outputs))))) {
            within.values[slot] = Term::NONE;
        }
        self.matches(within, outputs, &made[1])
    }

    /// Meets a premise that makes no subterm. One that it leaves alone is for the checker to judge.
    fn condition(&mut self, within: &mut Use, demand: &Demand, position: usize) -> Option<()> {
        let candidates = match demand {
            Demand::Holds { judgment, inputs, outputs } => {
                if !inputs.iter().all(|it| within.knows(it)) {
                    self.look_ahead(within, position, None);
                }
                let inputs: Terms =
                    inputs.iter().map(|it| self.built(within, it)).collect::<Option<_>>()?;
                (&outputs[..], self.ask(*judgment, &inputs))
            }
            Demand::Member { entry, name, environment } => {
                let (environment, name) = (self.built(within, environment)?, within.values[*name]);
                let heap = &self.engine.heap;
                let has_form =
                    |&it: &Term| !matches!(*entry, Pattern::Node(form, _) if form != heap.form(it));
                let fits = |&it: &Term| {
                    name == Term::NONE
                        || heap
                            .subject(it)
                            .is_some_and(|it| heap.identity(it) == heap.identity(name))
                };
                (
                    std::slice::from_ref(entry),
                    heap.entries(environment)
                        .filter(has_form)
                        .filter(fits)
                        .take(32)
                        .map(|it| Terms::from_slice(&[it]))
                        .collect(),
                )
            }
            Demand::Match { pattern, value } => {
                if !within.knows(value) {
                    self.look_ahead(within, position, None);
                }
                let value = self.built(within, value)?;
                (std::slice::from_ref(pattern), vec![Terms::from_slice(&[value])])
            }
            Demand::Generalize { scheme, quantifier, ty, environment } => {
                let (ty, environment) = (self.built(within, ty)?, self.built(within, environment)?);
                within.values[*scheme] = self.engine.heap.generalized(*quantifier, ty, environment);
                return Some(());
            }
            &Demand::Unknown(slot) => {
                within.values[slot] = self.engine.heap.unknown(within.rule.variables[slot].1);
                return (within.hints[slot] == Term::HOLE
                    || self
                        .complete(within.hints[slot], within.rule.variables[slot].1, 1)
                        .is_some_and(|it| self.engine.heap.unify(within.values[slot], it)))
                .then_some(());
            }
            Demand::Differ(sides) => {
                let (left, right) =
                    (self.built(within, &sides[0])?, self.built(within, &sides[1])?);
                return (!self.engine.heap.equal(left, right)).then_some(());
            }
            Demand::Fresh(slot) => return self.fill(within, *slot),
            Demand::Table(_) => {
                return self.engine.meets(within.rule, position, &mut within.values).then_some(());
            }
            Demand::Absent { .. } | Demand::Compare(..) | Demand::Fails { .. } => return Some(()),
            _ => return None,
        };
        self.one_of(within, candidates)
    }

    /// Matches some patterns against one of several answers, which agrees with the hints.
    fn one_of(
        &mut self,
        within: &mut Use,
        (patterns, mut answers): (&[Pattern], Vec<Terms>),
    ) -> Option<()> {
        // The first is the likeliest: of the entries of an environment, it is the newest.
        if answers.len() > 1 && self.choices.below(2) > 0 {
            let count = self.choices.below(answers.len());
            answers.rotate_left(count);
        }
        let slots = Vec::from_iter(patterns.iter().flat_map(Pattern::slots));
        *within = answers.iter().find_map(|answer| {
            let (mut next, moment) = (within.clone(), self.engine.heap.moment());
            let fits = self.matches(&mut next, patterns, answer).is_some()
                && slots.iter().all(|&it| self.agrees(next.hints[it], next.values[it], false));
            if !fits {
                self.engine.heap.undo(moment);
            }
            fits.then_some(next)
        })?;
        Some(())
    }

    fn built(&mut self, within: &mut Use, pattern: &Pattern) -> Option<Term> {
        pattern.slots().into_iter().try_for_each(|slot| self.fill(within, slot))?;
        pattern.build(&mut self.engine.heap, &within.values).ok()
    }

    /// Gives a metavariable a value if it has none: a new variable, or a phrase like its hint.
    fn fill(&mut self, within: &mut Use, slot: Slot) -> Option<()> {
        let (rule, hint) = (within.rule, within.hints[slot]);
        let sort = rule.variables[slot].1;
        within.values[slot] = match within.values[slot] {
            Term::NONE if rule.columns.contains(&slot) => self.column(within, slot)?,
            Term::NONE if self.is_binder(rule, slot) => {
                let name = self.binder(sort)?;
                within.seen = within.seen.union(self.engine.heap.free(name));
                name
            }
            Term::NONE if hint != Term::HOLE => self.complete(hint, sort, 1)?,
            // A phrase with a sequence in it takes more nodes to hold anything.
            Term::NONE => self.phrase(sort, if self.has_sequences(sort) { 6 } else { 3 })?,
            value => value,
        };
        Some(())
    }

    /// A column that is as long as the others that are known. Its labels differ, where chance allows.
    fn column(&mut self, within: &Use, slot: Slot) -> Option<Term> {
        let known = within
            .rule
            .columns
            .iter()
            .filter(|it| within.open.contains(it))
            .map(|&it| within.values[it])
            .find(|&it| it != Term::NONE);
        let (mut hints, mut column) =
            (self.engine.heap.elements(within.hints[slot]), Vec::<Term>::new());
        let length = known.map_or_else(
            || if hints.is_empty() { self.choices.below(4) } else { hints.len() },
            |it| self.engine.heap.elements(it).len(),
        );
        hints.resize(length, Term::HOLE);
        for hint in hints {
            if self.is_binder(within.rule, slot) {
                column.push(self.binder(within.rule.variables[slot].1)?);
                continue;
            }
            let tries = Vec::from_iter(
                (0..3).filter_map(|_| self.complete(hint, within.rule.variables[slot].1, 2)),
            );
            let heap = &mut self.engine.heap;
            column.push(
                tries
                    .into_iter()
                    .min_by_key(|&it| column.iter().any(|&old| heap.equal(old, it)))?,
            );
        }
        Some(self.engine.heap.sequence(Form::TUPLE, &column, Term::HOLE))
    }

    fn is_binder(&self, rule: &Rule, slot: Slot) -> bool {
        fn binds(grammar: &Grammar, pattern: &Pattern, slot: Slot) -> bool {
            let Pattern::Node(form, parts) = pattern else { return false };
            let is_here = |(at, part): (usize, &Pattern)| {
                let mut all = grammar[*form].bindings.iter().chain(&grammar[*form].patterns);
                all.any(|it| it.binder == at) && part.slots().contains(&slot)
            };
            parts.iter().enumerate().any(|it| is_here(it) || binds(grammar, it.1, slot))
        }
        let by_premise = |premise: &Premise| match &premise.demand {
            Demand::Holds { outputs, .. } => outputs.iter().any(|it| binds(self.grammar, it, slot)),
            demand => matches!(*demand, Demand::Fresh(it) if it == slot),
        };
        self.grammar.is_names(rule.variables[slot].1)
            && (rule.inputs.iter().any(|it| binds(self.grammar, it, slot))
                || rule.premises.iter().any(by_premise))
    }
}
