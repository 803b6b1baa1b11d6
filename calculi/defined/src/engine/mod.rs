//! The search for derivations. It is not trusted: what it finds is replayed by the checker.
//!
//! A goal is a judgment with its inputs. The rules that fit are tried in order, and their premises
//! from first to last, with each answer to one of them in turn.

mod failure;
mod matching;
mod premises;

pub use failure::Failure;
pub use matching::{Matcher, fresh};

use crate::derivation::{Derivations, Proof};
use crate::grammar::JudgmentId;
use crate::limits;
use crate::replay::{Checker, Claim, Lemmas};
use crate::rules::{Built, Definition, Pattern, Rule};
use crate::term::{Heap, Interval, Scopes, Term, Terms};
use kit::diagnostic::{Cause, Diagnostic, enumerate};
use kit::{deep, memory};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::sync::Arc;

pub struct Engine {
    pub definition: &'static Definition,
    pub heap: Heap,
    /// The type of each declaration so far.
    pub declared: Arc<Vec<Term>>,
    /// Those of the last query.
    pub derivations: Derivations,
    /// Whether it keeps derivations.
    pub records: bool,
    /// Why goals failed, if that is being kept.
    pub failures: Option<Vec<Failure>>,
    /// For a pass, what the derivation says of each subterm.
    pub derived: FxHashMap<Term, Terms>,
    /// How many goals and nodes a search may go over, beside those for its size.
    pub budget: i64,
    /// How many steps a `run` may take.
    pub fuel: usize,
    /// The metavariables of the rules that are being tried, one after another.
    slots: Vec<Term>,
    /// The derivations of their premises so far.
    evidence: Vec<Proof>,
    scopes: Scopes,
    /// The checker's own, which is kept so that a large table is indexed once.
    checked_scopes: Scopes,
    lemmas: Lemmas,
    /// The answers to goals that another rule may ask again.
    known: FxHashMap<(JudgmentId, Terms, bool), Outcome>,
    /// How many of the goals that are open have another rule to try.
    alternatives: usize,
    /// How much deeper goals may nest.
    room: usize,
    /// The innermost rules that were open when a bound was reached.
    open: Vec<&'static Rule>,
}

#[derive(Clone)]
pub struct Answer {
    pub outputs: Terms,
    pub proof: Proof,
}

#[derive(Clone, Default)]
pub struct Outcome {
    pub answers: SmallVec<[Answer; 1]>,
    /// The position of the failure that came closest.
    pub failure: Option<u32>,
}

/// One use of a rule, for a goal.
struct Attempt<'a> {
    judgment: JudgmentId,
    rule: &'static Rule,
    inputs: &'a [Term],
    /// Where its slots and its evidence start.
    base: (usize, usize),
    seen: Interval,
    wants_all: bool,
    outcome: &'a mut Outcome,
}

impl Engine {
    pub fn new(
        definition: &'static Definition,
        mut heap: Heap,
        declared: Arc<Vec<Term>>,
    ) -> Engine {
        heap.globals.is_transparent = definition.roles.is_transparent;
        let (derivations, slots, evidence, scopes, checked_scopes, derived, known, open) =
            Default::default();
        let (records, failures, alternatives, room) = (true, None, 0, limits::DEPTH);
        Engine {
            definition,
            heap,
            declared,
            derivations,
            records,
            failures,
            slots,
            evidence,
            scopes,
            checked_scopes,
            lemmas: Lemmas::default(),
            derived,
            budget: limits::SEARCH,
            fuel: limits::RUN,
            known,
            alternatives,
            room,
            open,
        }
    }

    /// Forgets the last query, and bounds the next by the size of what it is about.
    #[inline]
    pub fn prepare(&mut self, size: usize) {
        let size = size.min(limits::PRINTED);
        self.heap.allowance = self.budget + limits::SEARCH_PER_NODE * size as i64;
        (self.room, self.alternatives) = (limits::DEPTH + limits::DEPTH_PER_NODE * size, 0);
        self.slots.clear();
        self.evidence.clear();
        self.derivations.clear();
        self.open.clear();
        if !self.known.is_empty() {
            self.known = Default::default();
        }
    }

    /// Must be told when terms have moved.
    pub fn forget_terms(&mut self) {
        (self.scopes, self.checked_scopes, self.lemmas) = Default::default();
    }

    /// The first answer to a goal or all of them, each checked if derivations are kept.
    pub fn query(
        &mut self,
        judgment: JudgmentId,
        inputs: &[Term],
        wants_all: bool,
    ) -> Built<Outcome> {
        self.prepare(inputs.iter().map(|&it| self.heap.size(it)).sum());
        let mut outcome =
            self.solve(judgment, inputs, wants_all).map_err(|it| self.explained(it))?;
        if self.definition.has_unknowns() {
            self.derivations.resolve(&mut self.heap);
            let outputs = outcome.answers.iter_mut().flat_map(|it| &mut it.outputs);
            outputs.for_each(|it| *it = self.heap.resolved(*it));
        }
        let records = self.records;
        for Answer { outputs, proof } in outcome.answers.iter().filter(|_| records) {
            let inputs = inputs.iter().map(|&it| self.heap.resolved(it)).collect();
            self.replay((*proof, judgment, [inputs, outputs.clone()]))?;
        }
        Ok(outcome)
    }

    fn replay(&mut self, claim: Claim) -> Built<()> {
        let Engine {
            definition, heap, derivations, declared, checked_scopes: scopes, lemmas, ..
        } = self;
        heap.allowance =
            heap.allowance.saturating_add(limits::SEARCH_PER_NODE * derivations.len() as i64);
        Checker { definition, heap, derivations, declared, scopes, lemmas }.check(claim)
    }

    /// The values of the metavariables in each way that the premises of a rule can hold, given some.
    pub fn satisfy(
        &mut self,
        rule: &'static Rule,
        given: &[Term],
        wants_all: bool,
    ) -> Built<Vec<Vec<Term>>> {
        let known = given.iter().filter(|&&it| it != Term::NONE);
        let seen = known.clone().fold(Interval::EMPTY, |all, &it| all.union(self.heap.free(it)));
        self.prepare(known.map(|&it| self.heap.size(it)).sum());
        self.slots.extend(given);
        let (outcome, judgment) = (&mut Outcome::default(), JudgmentId(0));
        let mut attempt =
            Attempt { judgment, rule, inputs: &[], base: (0, 0), seen, wants_all, outcome };
        let records = std::mem::replace(&mut self.records, true);
        let advanced = self.advance(&mut attempt, 0);
        self.records = records;
        advanced.map_err(|it| self.explained(it))?;
        self.derivations.resolve(&mut self.heap);
        for answer in &outcome.answers {
            for (proof, places) in self.derivations.above(&mut self.heap, answer.proof)? {
                self.replay((proof, self.derivations[proof].judgment, places))?;
            }
        }
        let values = outcome.answers.iter().map(|it| self.derivations.values(it.proof).into());
        Ok(values.collect())
    }

    /// Adds the rules that were looping to an error.
    #[cold]
    pub fn explained(&mut self, error: Box<Diagnostic>) -> Box<Diagnostic> {
        let count = |rule: &Rule| self.open.iter().filter(|it| std::ptr::eq(**it, rule)).count();
        let most = self.open.iter().map(|it| count(it)).max().unwrap_or(0);
        let looping = self.open.iter().filter(|it| count(it) >= most.min(2));
        let Some(first) = looping.clone().next() else { return error };
        if error.cause != Cause::Limit || !(self.heap.is_spent() || self.room == 0) {
            return error.label(self.open[0].span, "by this rule").into();
        }
        let names = indexmap::IndexSet::<_>::from_iter(looping.map(|it| it.name));
        error
            .at(first.span)
            .note(format!("it was going through {}", enumerate(names, "and")))
            .into()
    }

    pub(crate) fn solve(
        &mut self,
        id: JudgmentId,
        inputs: &[Term],
        wants_all: bool,
    ) -> Built<Outcome> {
        let (definition, mut outcome) = (self.definition, Outcome::default());
        let judgment = &definition[id];
        let subject = inputs.get(judgment.subject).map_or(Term::HOLE, |&it| self.heap.follow(it));
        let seen = self.heap.unfold(subject);
        self.heap.allowance -= 1;
        if self.heap.is_spent() || self.room == 0 {
            return Err(self.exhausted());
        }
        if let Some(answer) = self.declaration(id, inputs).or_else(|| self.lemma(id, inputs)) {
            outcome.answers.push(answer);
            return Ok(outcome);
        }
        // An answer that has solved unknowns cannot be set aside while the next is looked for.
        let is_committed = definition.has_unknowns() && !judgment.is_rewriting();
        let wants_all =
            wants_all && !(judgment.is_ordered || judgment.outputs.is_empty() || is_committed);
        // A transparent name may stand in many places, and its body may hold many others.
        let is_shared = (judgment.is_shared || self.alternatives > 0 || seen != subject)
            && !definition.has_unknowns();
        let key = || {
            let inputs = inputs.iter().map(|&it| if it == subject { seen } else { it });
            (id, inputs.collect(), wants_all)
        };
        if is_shared && let Some(known) = self.known.get(&key()) {
            return Ok(known.clone());
        }
        let candidates = &judgment.candidates[self.heap.form(seen).index()];
        self.room -= 1;
        for (rank, &position) in candidates.iter().enumerate() {
            let (rule, has_more) =
                (&judgment.rules[position as usize], rank + 1 < candidates.len());
            self.alternatives += usize::from(has_more);
            let is_done = self.try_rule(id, rule, inputs, wants_all, &mut outcome)?;
            self.alternatives -= usize::from(has_more);
            if is_done {
                break;
            }
        }
        self.room += 1;
        // What a function leaves as it was keeps its name.
        if let ([answer], true) =
            (&mut outcome.answers[..], seen != subject && judgment.is_function)
            && self.heap.equal(answer.outputs[0], subject)
        {
            answer.outputs[0] = subject;
        }
        if self.heap.is_spent() {
            return Err(self.exhausted());
        }
        if is_shared {
            self.known.insert(key(), outcome.clone());
        }
        Ok(outcome)
    }

    #[cold]
    pub fn exhausted(&self) -> Box<Diagnostic> {
        let (what, bound, more) = match self.room {
            0 => ("nests its goals too deeply", limits::DEPTH, limits::DEPTH_PER_NODE),
            _ => ("takes too many steps", self.budget as usize, limits::SEARCH_PER_NODE as usize),
        };
        Diagnostic::limit(format!("the search for a derivation {what}"))
            .note(format!("the bound is {bound}, and {more} more for each node of the term"))
            .into()
    }

    /// The type of a defined name, if that is the goal.
    #[inline]
    fn declaration(&mut self, judgment: JudgmentId, inputs: &[Term]) -> Option<Answer> {
        let typing = self.definition.roles.typing.filter(|it| it.judgment == judgment)?;
        let name = Some(inputs[typing.subject]).filter(|_| self.heap.grammar.defined.is_none())?;
        let ty = self.type_of(name)?;
        let values: Terms = inputs.iter().copied().chain([ty]).collect();
        let proof = self.derivations.add(judgment, None, &values, &[]);
        Some(Answer { outputs: Terms::from_slice(&[ty]), proof })
    }

    #[inline]
    fn lemma(&mut self, judgment: JudgmentId, inputs: &[Term]) -> Option<Answer> {
        let key = Lemmas::key(self.definition, &self.heap, judgment, inputs)?;
        let outputs = self.lemmas.get(key)?.clone();
        let values: Terms = inputs.iter().chain(&outputs).copied().collect();
        Some(Answer { outputs, proof: self.derivations.add(judgment, None, &values, &[]) })
    }

    /// That of a defined name, with new unknowns for what it is generic in.
    fn type_of(&mut self, name: Term) -> Option<Term> {
        let ty = *self.declared.get(self.heap.position(name)?)?;
        Some(self.heap.instance(ty))
    }

    /// Adds the answers of one rule, and says whether no more are wanted.
    #[inline]
    pub fn try_rule(
        &mut self,
        judgment: JudgmentId,
        rule: &'static Rule,
        inputs: &[Term],
        wants_all: bool,
        outcome: &mut Outcome,
    ) -> Built<bool> {
        let (base, moment) = ((self.slots.len(), self.evidence.len()), self.heap.moment());
        memory::reserve(&mut self.slots, rule.variables.len());
        self.slots.resize(base.0 + rule.variables.len(), Term::NONE);
        let mut attempt =
            Attempt { judgment, rule, inputs, base, seen: Interval::EMPTY, wants_all, outcome };
        let fits = self.matcher(&mut attempt).all(&rule.inputs, inputs);
        let is_done = fits
            && self.advance(&mut attempt, 0).inspect_err(|_| {
                self.open.extend((self.open.len() < 100).then_some(rule));
            })?;
        if !is_done {
            self.heap.undo(moment);
        }
        self.slots.truncate(base.0);
        self.evidence.truncate(base.1);
        Ok(is_done || fits && self.definition[judgment].commits)
    }

    #[inline]
    fn matcher<'a>(&'a mut self, attempt: &'a mut Attempt) -> Matcher<'a> {
        let slots = &mut self.slots[attempt.base.0..];
        Matcher { heap: &mut self.heap, rule: attempt.rule, slots, seen: &mut attempt.seen }
    }

    /// Adds the answer of a rule whose premises hold.
    #[inline]
    fn conclude(&mut self, attempt: &mut Attempt) -> Built<bool> {
        let (rule, values) = (attempt.rule, &self.slots[attempt.base.0..]);
        let mut outputs = Pattern::build_all(&rule.outputs, &mut self.heap, values)?;
        // An unknown that is handed up through many rules would drag a chain behind it.
        outputs.iter_mut().for_each(|it| *it = self.heap.follow(*it));
        let (heap, answers) = (&mut self.heap, &mut attempt.outcome.answers);
        // Two steps to one term are still two steps, but two ways to one type are one answer.
        let is_repeated = !answers.is_empty()
            && !outputs.is_empty()
            && !self.definition[attempt.judgment].is_rewriting()
            && answers.iter().any(|old| {
                heap.allowance -= 1;
                old.outputs.iter().zip(&outputs).all(|(&old, &new)| heap.equal(old, new))
            });
        if !is_repeated {
            let premises = &self.evidence[attempt.base.1..];
            let proof = match self.records {
                true => self.derivations.add(attempt.judgment, Some(rule), values, premises),
                false => Proof::NONE,
            };
            answers.push(Answer { outputs, proof });
        }
        Ok(!attempt.wants_all)
    }

    fn subgoal(
        &mut self,
        judgment: JudgmentId,
        inputs: &[Pattern],
        base: usize,
        wants_all: bool,
    ) -> Built<(Terms, Outcome)> {
        let inputs = Pattern::build_all(inputs, &mut self.heap, &self.slots[base..])?;
        let outcome = deep(|| self.solve(judgment, &inputs, wants_all))?;
        Ok((inputs, outcome))
    }
}
