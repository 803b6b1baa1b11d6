//! What a pattern stands for once its metavariables have values. The checker trusts this.

use super::{Pattern, Repeat, Slot};
use crate::grammar::Form;
use crate::term::{Heap, Term, Terms};
use kit::diagnostic::{Diagnostic, Span};
use kit::stepping::Halt;
use smallvec::SmallVec;

/// The error is boxed to keep the frames of a deep search small.
pub type Built<T = Term> = Result<T, Box<Diagnostic>>;

impl Pattern {
    #[inline]
    pub fn build(&self, heap: &mut Heap, slots: &[Term]) -> Built {
        match self {
            Pattern::Variable(slot, _) => Ok(slots[*slot]),
            _ => self.compute(heap, slots),
        }
    }

    #[inline]
    pub fn build_all(patterns: &[Pattern], heap: &mut Heap, slots: &[Term]) -> Built<Terms> {
        let mut terms = Terms::new();
        for pattern in patterns {
            terms.push(pattern.build(heap, slots)?);
        }
        Ok(terms)
    }

    #[inline]
    pub fn build_integer(&self, heap: &mut Heap, slots: &[Term]) -> Built<i64> {
        match *self {
            Pattern::Variable(slot, _) if heap.form(slots[slot]) == Form::INTEGER => {
                Ok(heap.value(slots[slot]))
            }
            _ => self.compute_integer(heap, slots),
        }
    }

    fn compute_integer(&self, heap: &mut Heap, slots: &[Term]) -> Built<i64> {
        let Pattern::Arithmetic(operator, sides) = self else {
            let term = self.build(heap, slots)?;
            return match heap.follow(term) {
                term if heap.form(term) == Form::INTEGER => Ok(heap.value(term)),
                _ => {
                    Err(Diagnostic::error("a rule computes with an integer that is unknown").into())
                }
            };
        };
        let (left, right) =
            (sides[0].build_integer(heap, slots)?, sides[1].build_integer(heap, slots)?);
        let result = match *operator {
            "+" => left.checked_add(right),
            "-" => left.checked_sub(right),
            "*" => left.checked_mul(right),
            _ if right == 0 => return Err(Diagnostic::error("a rule divides by zero").into()),
            "/" => left.checked_div(right),
            _ => Some(left.wrapping_rem(right)),
        };
        let overflow = Halt::Overflow { operator, left, right, span: Span::NOWHERE };
        result.ok_or_else(|| Box::new(overflow.into()))
    }

    fn compute(&self, heap: &mut Heap, slots: &[Term]) -> Built {
        let name = |heap: &Heap, slot: &Slot| heap.follow(slots[*slot]);
        Ok(match self {
            Pattern::Variable(slot, _) => slots[*slot],
            Pattern::Integer(_) | Pattern::Arithmetic(..) => {
                let value = match self {
                    Pattern::Integer(value) => *value,
                    _ => self.compute_integer(heap, slots)?,
                };
                heap.integer(value)
            }
            Pattern::Node(form, parts) => {
                let mut parts = Pattern::build_all(parts, heap, slots)?;
                parts.iter_mut().for_each(|part| *part = heap.follow(*part));
                match heap.grammar[*form].patterns.is_empty() {
                    true => heap.node(*form, &parts),
                    false => heap.node_apart(*form, parts),
                }
            }
            Pattern::Plug(context, inside) => {
                let inside = inside.build(heap, slots)?;
                heap.plug(slots[*context], inside)
            }
            Pattern::Substitute(body, pairs) if pairs.len() == 1 => {
                let (body, pair) = (
                    body.build(heap, slots)?,
                    (name(heap, &pairs[0].1), pairs[0].0.build(heap, slots)?),
                );
                heap.substitute(body, &[pair])
            }
            Pattern::Substitute(body, pairs) => {
                let (body, mut images) = (body.build(heap, slots)?, SmallVec::<[_; 2]>::new());
                for (image, slot) in pairs {
                    images.push((name(heap, slot), image.build(heap, slots)?));
                }
                heap.substitute(body, &images)
            }
            Pattern::SubstituteAll(sides) => {
                let (body, list) = (sides[0].build(heap, slots)?, sides[1].build(heap, slots)?);
                let pairs = heap.elements(list).into_iter().map(|it| heap.replacement(it));
                heap.substitute(body, &Vec::from_iter(pairs))
            }
            Pattern::Carried(class, slot) => heap.carried(*class, name(heap, slot)),
            Pattern::Constant(class, word) => heap.spelled(*class, word),
            Pattern::Repeat(repeat) => {
                let rows = repeat.rows(heap, slots)?;
                let elements: Built<Vec<_>> =
                    rows.iter().map(|row| repeat.element.build(heap, row)).collect();
                let rest = repeat.rest.build(heap, slots)?;
                // An environment grows at its end.
                match heap.grammar.is_environment(heap.grammar[repeat.cons].sort) {
                    true => elements?
                        .into_iter()
                        .fold(rest, |all, it| heap.node(repeat.cons, &[all, it])),
                    false => heap.sequence(repeat.cons, &elements?, rest),
                }
            }
        })
    }
}

impl Repeat {
    /// The values of the metavariables for each element.
    pub fn rows(&self, heap: &mut Heap, slots: &[Term]) -> Built<Vec<Vec<Term>>> {
        let columns = Vec::from_iter(self.columns.iter().map(|&it| heap.elements(slots[it])));
        let length = columns[0].len();
        if columns.iter().any(|it| it.len() != length) {
            return Err(Diagnostic::error("a rule pairs up sequences of different lengths").into());
        }
        heap.allowance -= length as i64;
        let row = |rank: usize| {
            let mut row = slots.to_vec();
            self.columns.iter().zip(&columns).for_each(|(&slot, column)| row[slot] = column[rank]);
            row
        };
        Ok((0..length).map(row).collect())
    }
}
