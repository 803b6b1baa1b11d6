//! A term with short forms and numerals put back, where they fit.

use crate::engine::Matcher;
use crate::rules::{Demand, Numerals, Pattern, Rule, Sugar};
use crate::term::{Heap, Interval, Term};

pub fn sugared(sugar: &'static Sugar, heap: &mut Heap, term: Term) -> Term {
    if sugar.printed.is_empty() && sugar.numerals.is_empty() {
        return term;
    }
    // A defined name is printed as it stands.
    let is_transparent = std::mem::take(&mut heap.globals.is_transparent);
    let allowance = std::mem::replace(&mut heap.allowance, i64::MAX);
    let term = visit(sugar, heap, term, false);
    (heap.globals.is_transparent, heap.allowance) = (is_transparent, allowance);
    term
}

/// `is_open` says that the term is known to be no numeral.
fn visit(sugar: &'static Sugar, heap: &mut Heap, term: Term, is_open: bool) -> Term {
    for numerals in &sugar.numerals {
        if let Some(count) = (!is_open).then(|| count(numerals, heap, term)).flatten() {
            return heap.integer(count);
        }
        if let Some(last) = predecessor(numerals, heap, term) {
            let last = kit::deep(|| visit(sugar, heap, last, true));
            return numerals.successor.outputs[0].build(heap, &[last]).unwrap_or(term);
        }
    }
    let term = sugar.printed.iter().find_map(|it| shortened(it, heap, term)).unwrap_or(term);
    heap.map(term, |heap, _, part| visit(sugar, heap, part, false))
}

/// The values of the metavariables of a rule, if its output fits a term.
fn fitted(rule: &'static Rule, heap: &mut Heap, term: Term) -> Option<Vec<Term>> {
    let pattern = &rule.outputs[0];
    matches!(*pattern, Pattern::Node(form, _) if form == heap.form(term)).then_some(())?;
    let (mut slots, mut seen) = (vec![Term::NONE; rule.variables.len()], Interval::EMPTY);
    Matcher { heap, rule, slots: &mut slots, seen: &mut seen }
        .matches(pattern, term)
        .then_some(slots)
}

fn predecessor(numerals: &'static Numerals, heap: &mut Heap, term: Term) -> Option<Term> {
    Some(fitted(&numerals.successor, heap, term)?[0])
}

fn count(numerals: &'static Numerals, heap: &mut Heap, mut term: Term) -> Option<i64> {
    let mut count = 0;
    while let Some(last) = predecessor(numerals, heap, term) {
        (term, count) = (last, count + 1);
    }
    let is_like = !matches!(numerals.zero, Pattern::Node(form, _) if form != heap.form(term));
    let zero = is_like.then(|| numerals.zero.build(heap, &[]).ok()).flatten()?;
    heap.equal(zero, term).then_some(count)
}

/// A short form fits if nothing uses the names that only its expansion binds.
fn shortened(rule: &'static Rule, heap: &mut Heap, term: Term) -> Option<Term> {
    let (values, operands) = (fitted(rule, heap, term)?, rule.inputs[0].slots());
    let is_used = rule.premises.iter().any(|premise| {
        let Demand::Fresh(name) = premise.demand else { return false };
        operands.iter().any(|&it| heap.occurs(values[name], values[it]))
    });
    if is_used { None } else { rule.inputs[0].build(heap, &values).ok() }
}
