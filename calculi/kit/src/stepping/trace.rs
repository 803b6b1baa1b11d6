//! One term, reduced step by step under a strategy, in bounded time and memory.

use super::*;
use crate::limits;
use crate::notation::{Style, Types};
use indexmap::IndexSet;

/// Reduces the term of a declaration to its normal form.
pub fn trace(
    mut stepper: impl Stepper,
    position: usize,
    request: &Request,
    Observers { mut tracer, result }: Observers,
) -> Evaluated {
    let fuel = if tracer.is_some() { limits::TRACED_FUEL } else { limits::STEPPED_FUEL };
    let (bounds, style) = (request.bounds(Bounds { fuel, ..Bounds::STEPPED }), request.style);
    let (mut term, mut steps) = (stepper.term(position), 0);
    let mut random = fastrand::Rng::with_seed(request.seed);
    stepper.limit(bounds);
    loop {
        Halt::unless_interrupted(request.interrupt).map_err(Diagnostic::from)?;
        let (redexes, error) = match stepper.next(term, request.strategy, &mut random) {
            Next::Step(redexes) => (redexes, None),
            Next::Error(error) => (Vec::new(), Some(error)),
            Next::Normal => break,
        };
        let shown = tracer.as_ref().map(|_| stepper.formula(term, &redexes, style)).transpose()?;
        let mut step = || {
            if steps == bounds.fuel {
                return Err(Halt::Fuel(steps));
            }
            if steps > 0 && stepper.size(term) > bounds.size {
                return Err(Halt::Size(bounds.size));
            }
            shown.iter().try_for_each(|shown| stepper.pay_for_printing(term, shown.len()))?;
            stepper.contract(term, &redexes)
        };
        let reduct = error.map_or_else(|| Ok(step()?), Err);
        if let (Some(tracer), Some(term)) = (&mut tracer, shown) {
            let taken = redexes.iter().filter(|_| reduct.is_ok());
            let rules: IndexSet<_> =
                taken.map(|&it| stepper.rule(it, style.medium.alphabet())).collect();
            tracer(Moment { term, rules: rules.into_iter().collect() })?;
        }
        (term, steps) = (stepper.keep_only(reduct?), steps + 1);
    }
    if let Some(visitor) = result {
        // A trace that shows coercions erases its last term only in the first edition.
        let is_traced = tracer.is_some() && style.view.edition.has_closed_rules();
        let style = if is_traced { style } else { Style { types: Types::None, ..style } };
        match request.names_constructors && tracer.is_none() {
            true => stepper.visit_value(term, position, style, visitor)?,
            false => stepper.visit(term, &[], style, visitor)?,
        }
    }
    let blocked = request.counts_blocked.then(|| stepper.blockage(term));
    Ok(Statistics { steps, size: stepper.size(term), blocked })
}
