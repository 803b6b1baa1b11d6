//! Why a program has no derivation: the subterm, the rule that came closest, and its premise.

use super::Loader;
use crate::engine::{Engine, Failure, Matcher};
use crate::grammar::{Form, JudgmentId};
use crate::print::quoted;
use crate::rules::{Demand, Pattern};
use crate::term::{Heap, Interval, Term, Terms};
use kit::diagnostic::{Diagnostic, Span};

/// How many elements of a sequence a message shows.
const SHOWN_ELEMENTS: usize = 4;

impl Engine {
    /// The failures from a goal that has no answer down to the last that it rests on.
    pub fn failures(&mut self, judgment: JudgmentId, inputs: &[Term]) -> Vec<Failure> {
        self.failures = Some(Vec::new());
        let first = self.query(judgment, inputs, false).ok().and_then(|it| it.failure);
        let all = self.failures.take().unwrap_or_default();
        let mut chain = Vec::<Failure>::new();
        for position in std::iter::successors(first, |&it| all[it as usize].cause) {
            let mut failure = all[position as usize].clone();
            // Of a premise under an ellipsis, the row that fails takes the place of the whole.
            if self.definition[failure.judgment].is_repetition()
                && let Some(whole) = chain.last()
            {
                if self.misfit(whole).is_some() {
                    break;
                }
                (failure.judgment, failure.inputs) = (whole.judgment, whole.inputs.clone());
                chain.pop();
            }
            chain.push(failure);
        }
        chain
    }

    /// The metavariables of a failure, where one with no value stands for itself.
    fn shown_values(&mut self, failure: &Failure) -> Vec<Term> {
        let values = failure.values.iter().zip(&failure.rule.variables).enumerate().map(
            |(slot, (&value, &(word, _)))| {
                if value != Term::NONE {
                    return value;
                }
                let spelling = self.heap.intern(if word.is_empty() { "_" } else { word });
                let name = self.heap.constant(Form::WORD, spelling);
                if failure.rule.columns.contains(&slot) {
                    self.heap.node(Form::TUPLE, &[name, Term::HOLE])
                } else {
                    name
                }
            },
        );
        values.collect()
    }

    /// A pattern for a message, if it can be shown with so little known.
    fn shown(&mut self, failure: &Failure, pattern: &Pattern) -> Option<Term> {
        let is_known = pattern.slots().iter().all(|&it| {
            failure.values[it] != Term::NONE || !failure.rule.variables[it].0.is_empty()
        });
        let (mut slots, mut seen) = (self.shown_values(failure), Interval::EMPTY);
        Matcher { heap: &mut self.heap, rule: failure.rule, slots: &mut slots, seen: &mut seen }
            .skeleton(pattern)
            .filter(|_| is_known)
    }

    /// A judgment of some inputs, with `…` for its environments and for what it would compute.
    pub fn goal(&mut self, id: JudgmentId, inputs: &[Term]) -> String {
        let (grammar, judgment) = (self.definition.grammar, &self.definition[id]);
        let sorts = judgment.inputs.iter().zip(inputs);
        let inputs = Terms::from_iter(sorts.map(|(&sort, &it)| {
            if grammar.is_environment(sort) && self.heap.size(it) > 12 { Term::HOLE } else { it }
        }));
        let goal = self.heap.node(
            judgment.form,
            &judgment.places(&inputs, &vec![Term::HOLE; judgment.outputs.len()]),
        );
        quoted(self.definition, &mut self.heap, &[goal]).concat()
    }

    /// What a premise wanted and what it got, if it got something.
    fn mismatch(&mut self, failure: &Failure) -> Option<String> {
        let wanted = match &failure.rule.premises[failure.premise].demand {
            Demand::Holds { outputs, .. } => &outputs[..],
            Demand::Match { pattern, .. }
            | Demand::Member { entry: pattern, .. }
            | Demand::Defined { pattern, .. } => std::slice::from_ref(pattern),
            _ => &[],
        };
        // Of several outputs, the first that does not fit, given those before it.
        let (mut failure, moment, count) = (failure.clone(), self.heap.moment(), wanted.len());
        let (pattern, found) =
            wanted.iter().zip(failure.found.clone()).find(|&(pattern, found)| {
                let (mut slots, mut seen, moment) =
                    (failure.values.clone(), Interval::EMPTY, self.heap.moment());
                let (heap, rule) = (&mut self.heap, failure.rule);
                let fits =
                    Matcher { heap, rule, slots: &mut slots, seen: &mut seen }.one(pattern, found);
                if fits {
                    failure.values = slots
                } else {
                    self.heap.undo(moment)
                }
                !fits
            })?;
        let shown = self.shown(&failure, pattern).map(|wanted| {
            let sides = [wanted, found].map(|it| self.heap.resolved(it));
            let is_inside =
                |heap: &mut Heap, [one, other]: [Term; 2]| heap.unknowns(other).contains(&one);
            let is_circular =
                is_inside(&mut self.heap, sides) || is_inside(&mut self.heap, [sides[1], sides[0]]);
            (quoted(self.definition, &mut self.heap, &sides), is_circular)
        });
        self.heap.undo(moment);
        let (texts, is_circular) = shown?;
        let place = match *pattern {
            Pattern::Variable(slot, _) if count > 1 => {
                format!(" for `{}`", failure.rule.variables[slot].0)
            }
            _ => String::new(),
        };
        let reason = if is_circular { ", and nothing can contain itself" } else { "" };
        Some(format!("expected `{}`{place}, found `{}`{reason}", texts.first()?, texts.get(1)?))
    }

    /// The premise's own message, with its value for each metavariable between backquotes.
    pub(super) fn worded(&mut self, failure: &Failure) -> Option<String> {
        let premise = &failure.rule.premises[failure.premise];
        let pieces = premise.message?.split('`').enumerate().map(|(rank, piece)| {
            let slot = failure
                .rule
                .variables
                .iter()
                .position(|it| rank % 2 == 1 && !piece.is_empty() && it.0 == piece);
            let value = slot.map(|it| failure.values[it]).filter(|&it| it != Term::NONE);
            value.map_or(piece.to_string(), |it| {
                quoted(self.definition, &mut self.heap, &[it]).concat()
            })
        });
        Some(Vec::from_iter(pieces).join("`"))
    }

    /// Two sequences that a premise under an ellipsis cannot pair up.
    fn misfit(&mut self, failure: &Failure) -> Option<String> {
        let Demand::Holds { judgment, inputs, .. } = &failure.rule.premises[failure.premise].demand
        else {
            return None;
        };
        self.definition[*judgment].is_repetition().then_some(())?;
        let columns = inputs.iter().flat_map(Pattern::slots);
        let columns = columns.filter(|it| failure.rule.columns.contains(it));
        let mut columns = columns.map(|it| (it, self.heap.elements(failure.values[it])));
        let first = columns.next()?;
        let other = columns.find(|it| it.1.len() != first.1.len())?;
        let [first, other] = [first, other].map(|(slot, elements)| {
            let word = failure.rule.variables[slot].0;
            let shown = &elements[..elements.len().min(SHOWN_ELEMENTS)];
            let mut texts = quoted(self.definition, &mut self.heap, shown);
            texts.extend((elements.len() > SHOWN_ELEMENTS).then(|| "…".into()));
            let count = format!("{} for `{word}`", elements.len());
            if texts.is_empty() { count } else { format!("{count} (`{}`)", texts.join(", ")) }
        });
        Some(format!("two sequences must be as long, but there are {first} and {other}"))
    }

    /// What a failure comes to, in a line.
    pub fn complaint(&mut self, failure: &Failure) -> String {
        let premise = &failure.rule.premises[failure.premise];
        let complaint = self.misfit(failure).or_else(|| self.mismatch(failure));
        complaint.unwrap_or_else(|| match premise.demand {
            Demand::Holds { judgment, .. }
                if !self.definition[judgment].is_hidden && failure.found.is_empty() =>
            {
                let (is_function, goal) =
                    (self.definition[judgment].is_function, self.goal(judgment, &failure.asked));
                match (is_function, failure.cause) {
                    (true, _) => format!("`{}` is not defined", goal.trim_end_matches(" = …")),
                    (false, None) if !self.definition[judgment].outputs.is_empty() => {
                        format!("no rule concludes `{goal}`")
                    }
                    (false, _) => format!("`{goal}` does not hold"),
                }
            }
            Demand::Member { name, .. } => format!(
                "there is no entry for `{}`",
                quoted(self.definition, &mut self.heap, &[failure.values[name]]).concat()
            ),
            _ => format!("`{}` does not hold", premise.text.replace('"', "")),
        })
    }

    /// The values of the metavariables that a premise mentions, but for environments.
    pub fn values(
        &mut self,
        variables: &[(&'static str, crate::grammar::SortId)],
        values: &[Term],
        slots: impl Iterator<Item = usize>,
    ) -> Vec<(&'static str, String)> {
        let grammar = self.definition.grammar;
        let is_shown = |&it: &usize| {
            values[it] != Term::NONE
                && !variables[it].0.is_empty()
                && !grammar.is_environment(variables[it].1)
        };
        let slots = indexmap::IndexSet::<usize>::from_iter(slots.filter(is_shown));
        let terms = Vec::from_iter(slots.iter().map(|&it| match self.heap.form(values[it]) {
            Form::FRAME => self.heap.plug(values[it], Term::HOLE),
            _ => values[it],
        }));
        slots
            .iter()
            .map(|&it| variables[it].0)
            .zip(quoted(self.definition, &mut self.heap, &terms))
            .collect()
    }
}

impl Loader {
    /// The error for a goal that has no answer.
    #[cold]
    pub(super) fn explain(&mut self, judgment: JudgmentId, inputs: &[Term]) -> Box<Diagnostic> {
        let (definition, Loader { engine, scope, .. }) = (self.engine.definition, self);
        let chain = engine.failures(judgment, inputs);
        engine.heap.allowance = crate::limits::SEARCH;
        // Where a goal was written: its subject, or another of its inputs that is no mere type.
        let place = |judgment: JudgmentId, inputs: &[Term]| {
            let (grammar, judgment) = (definition.grammar, &definition[judgment]);
            let is_piece = |sort| {
                Some(sort) == grammar.term
                    || Some(sort) != grammar.ty
                        && grammar[sort].holds_terms
                        && !grammar.is_environment(sort)
            };
            let positions = std::iter::once(judgment.subject).chain(0..inputs.len());
            positions
                .filter(|&it| it < inputs.len() && is_piece(grammar.whole(judgment.inputs[it])))
                .find_map(|it| scope.span(inputs[it]))
        };
        let whole = inputs.iter().find_map(|&it| scope.span(it)).unwrap_or(Span::NOWHERE);
        // The last rule that is about a piece of the program. Those after it only compare types.
        let about = chain.iter().rposition(|it| {
            place(it.judgment, &it.inputs).is_some()
                && !definition[it.judgment].is_function
                && !it.rule.is_implied
        });
        let Some(failure) = chain.get(about.unwrap_or(0)) else {
            return Diagnostic::error(format!(
                "no rule concludes `{}`",
                engine.goal(judgment, inputs)
            ))
            .at(whole)
            .into();
        };
        let (rule, premise, below) = (
            failure.rule,
            &failure.rule.premises[failure.premise],
            &chain[about.unwrap_or(0) + 1..],
        );
        let outer = place(failure.judgment, &failure.inputs).unwrap_or(whole);
        let inner =
            premise.demand.judgment().and_then(|it| place(it, &failure.asked)).unwrap_or(outer);
        let worded = std::iter::once(failure).chain(below).find_map(|it| engine.worded(it));
        let (complaint, is_worded) = (engine.complaint(failure), worded.is_some());
        let mut error = Diagnostic::error(worded.unwrap_or(complaint.clone())).at(inner);
        if inner != outer {
            error = error.label(outer, format!("{} is the closest rule for this", rule.name));
        }
        error = error.note(format!(
            "the rule {} fails at its premise `{}`",
            rule.name,
            premise.text.replace('"', "")
        ));
        // The author's words stand for what follows, but for a type that was found.
        if is_worded {
            let computes = premise.demand.judgment().is_some_and(|it| !definition[it].is_function);
            error.notes.extend((computes && !failure.found.is_empty()).then_some(complaint));
            return error.into();
        }
        if failure.found.is_empty()
            && !matches!(premise.demand, Demand::Holds { .. } | Demand::Member { .. })
        {
            let values =
                engine.values(&rule.variables, &failure.values, premise.demand.slots().into_iter());
            error
                .notes
                .extend(values.into_iter().map(|(word, value)| format!("{word} is `{value}`")));
        }
        if let Some(last) = below.last() {
            error = error.note(format!(
                "further up, in {}: {}",
                last.rule.name,
                engine.complaint(last)
            ));
        }
        error.into()
    }
}
