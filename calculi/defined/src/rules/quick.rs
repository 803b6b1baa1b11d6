//! Shapes and rules, prepared so that the fast evaluator need not interpret them.

use super::*;
use crate::term::{Heap, Term};

/// How many metavariables a [`Quick`] rule may have.
const SLOTS: usize = 8;

/// A shape, for a term whose form is known to be right.
#[derive(Clone)]
pub struct Test(Vec<Part>);

#[derive(Clone)]
struct Part {
    /// Nothing, for the term itself.
    position: Option<usize>,
    /// For each form, whether it fits, if the form alone tells.
    verdicts: Vec<Option<bool>>,
    shape: Shape,
}

/// A rule about one closed term that needs no search: its test does all the matching, and its
/// premises only compute with integers.
pub struct Quick {
    /// Where each metavariable is found.
    places: Vec<(Slot, Vec<usize>)>,
}

impl Test {
    pub fn new(grammar: &Grammar, shape: &Shape) -> Test {
        let parts = match shape {
            Shape::Node(_, parts) => {
                parts.iter().enumerate().map(|(at, it)| (Some(at), it)).collect()
            }
            _ => vec![(None, shape)],
        };
        let parts =
            parts.into_iter().filter(|it| *it.1 != Shape::Any).map(|(position, shape)| Part {
                position,
                verdicts: grammar.forms().map(|it| verdict(grammar, shape, it)).collect(),
                shape: shape.clone(),
            });
        Test(parts.collect())
    }

    #[inline(always)]
    pub fn passes(&self, heap: &mut Heap, term: Term) -> bool {
        for Part { position, verdicts, shape } in &self.0 {
            let part = position.map_or(term, |it| heap.part(term, it));
            if !verdicts[heap.form(part).index()].unwrap_or_else(|| heap.fits(part, shape)) {
                return false;
            }
        }
        true
    }
}

/// Whether the terms of a form fit a shape, if the form alone tells.
pub fn verdict(grammar: &Grammar, shape: &Shape, form: Form) -> Option<bool> {
    match shape {
        _ if form == Form::UNKNOWN => None,
        Shape::Any => Some(true),
        Shape::Integer(_) => (form != Form::INTEGER).then_some(false),
        Shape::Node(own, _) if *own != form => Some(false),
        Shape::Node(_, parts) => parts.iter().all(|it| *it == Shape::Any).then_some(true),
        &Shape::Member(sort) => match &grammar[sort].kind {
            Kind::Subset { shapes, .. } => {
                let is_subset =
                    |it: &Shape| matches!(*it, Shape::Member(it) if grammar.whole(it) != it);
                let verdicts = Vec::from_iter(
                    shapes
                        .iter()
                        .map(|it| if is_subset(it) { None } else { verdict(grammar, it, form) }),
                );
                if verdicts.contains(&Some(true)) {
                    Some(true)
                } else {
                    (!verdicts.contains(&None)).then_some(false)
                }
            }
            _ => Some(grammar.has(sort, form)),
        },
    }
}

impl Quick {
    pub fn new(grammar: &Grammar, rule: &Rule) -> Option<Quick> {
        fn binders(grammar: &Grammar, pattern: &Pattern) -> usize {
            let Pattern::Node(form, parts) = pattern else { return 0 };
            grammar[*form].bindings.len()
                + 2 * grammar[*form].patterns.len()
                + parts.iter().map(|it| binders(grammar, it)).sum::<usize>()
        }
        let ([input], [_]) = (&rule.inputs[..], &rule.outputs[..]) else { return None };
        let slots = input.slots();
        let computes = |it: &Premise| match it.demand {
            Demand::Match { pattern: Pattern::Variable(slot, None), .. } => it.binds == [slot],
            _ => matches!(it.demand, Demand::Compare(..)),
        };
        // Two binders might have the same name, which matching would change.
        let is_quick = input.shape().is_some()
            && binders(grammar, input) <= 1
            && rule.variables.len() <= SLOTS
            && (1..slots.len()).all(|it| !slots[..it].contains(&slots[it]))
            && rule.premises.iter().all(computes);
        let places = slots.into_iter().map(|it| Some((it, input.path_to(it)?)));
        Some(Quick { places: places.collect::<Option<_>>().filter(|_| is_quick)? })
    }

    /// The reduct of a term that has passed the test of the rule, if the premises hold.
    #[inline]
    pub fn apply(&self, rule: &Rule, heap: &mut Heap, term: Term) -> Built<Option<Term>> {
        let mut slots = [Term::NONE; SLOTS];
        for (slot, path) in &self.places {
            slots[*slot] = path.iter().fold(term, |node, &at| heap.part(node, at));
        }
        for premise in &rule.premises {
            match &premise.demand {
                Demand::Match { pattern: Pattern::Variable(slot, _), value } => {
                    slots[*slot] = value.build(heap, &slots)?
                }
                Demand::Compare(allowed, [left, right]) => {
                    let order =
                        left.build_integer(heap, &slots)?.cmp(&right.build_integer(heap, &slots)?);
                    if !allowed[(order as i8 + 1) as usize] {
                        return Ok(None);
                    }
                }
                _ => return Ok(None),
            }
        }
        rule.outputs[0].build(heap, &slots).map(Some)
    }
}
