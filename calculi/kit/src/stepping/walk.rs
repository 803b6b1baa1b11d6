//! A reduction in which the user chooses each redex, as in the playground.

use super::*;
use crate::limits::{FIGURE_TRACE, WALKED_REDEXES, WALKED_SIZE};
use crate::notation::{Formula, Style};
use std::ops::Range;

/// The steps to take.
pub struct Walk<'a> {
    /// For each, a position in [`Fork::offers`].
    pub choices: &'a [usize],
    pub style: Style,
    /// Is told of each term but the last.
    pub tracer: Tracer<'a>,
}

pub type Walked = Result<Fork, Vec<Diagnostic>>;

/// Where a walk has come to.
pub struct Fork {
    pub term: Formula,
    /// The redexes that may be contracted, the outermost and leftmost first. Blocked ones follow.
    pub offers: Vec<Offer>,
    pub blockers: Vec<Blocker<Range<usize>>>,
    /// Whether there are more redexes than those.
    pub is_clipped: bool,
    /// How the term has gone wrong, if that is where the usual strategy would stop.
    pub error: Option<Diagnostic>,
}

/// A redex of [`Fork::term`].
pub struct Offer {
    pub rule: RuleName,
    pub bytes: Range<usize>,
    /// What holds it back, the outermost first, as positions in [`Fork::blockers`].
    pub guard: Vec<usize>,
}

/// The redexes of a term that may not be contracted yet.
pub struct Guarded<Redex> {
    /// Each with its guard, as positions among the blockers.
    pub redexes: Vec<(Redex, Vec<usize>)>,
    /// Their places are redexes only so that they can be marked.
    pub blockers: Vec<Blocker<Redex>>,
}

/// A hypothesis, by the name that it is printed with, and the subterm that assumes it.
pub struct Blocker<Place> {
    pub name: String,
    pub place: Place,
}

/// Takes some steps from the term of a declaration.
pub fn walk(mut stepper: impl Stepper, position: usize, path: Walk) -> Walked {
    let Walk { choices, style, tracer } = path;
    if choices.len() > FIGURE_TRACE {
        return Err(
            Diagnostic::limit(format!("the stepper takes {FIGURE_TRACE} steps at most")).into()
        );
    }
    let mut term = stepper.term(position);
    for &choice in choices {
        fits(&stepper, term)?;
        let redex = stepper.redexes(term, Strategy::Normal).get(choice).copied();
        let redex = redex.ok_or_else(|| Diagnostic::usage("a step is not one of this term"))?;
        let rules = vec![stepper.rule(redex, style.medium.alphabet())];
        tracer(Moment { term: stepper.formula(term, &[redex], style)?, rules })?;
        let reduct = stepper.contract(term, &[redex]).map_err(Diagnostic::from)?;
        term = stepper.keep_only(reduct);
    }
    fits(&stepper, term)?;
    Ok(fork(stepper, term, style)?)
}

fn fits<S: Stepper>(stepper: &S, term: S::Term) -> Result<(), Diagnostic> {
    let refusal = || format!("the stepper shows terms of {WALKED_SIZE} nodes at most");
    if stepper.size(term) > WALKED_SIZE { Err(Diagnostic::limit(refusal())) } else { Ok(()) }
}

fn fork<S: Stepper>(mut stepper: S, term: S::Term, style: Style) -> Result<Fork, Diagnostic> {
    let open = stepper.redexes(term, Strategy::Normal);
    let guarded = stepper.guarded(term, WALKED_REDEXES + 1);
    let is_clipped = open.len().max(guarded.redexes.len()) > WALKED_REDEXES;
    let open = open.into_iter().map(|redex| (redex, Vec::new())).take(WALKED_REDEXES);
    let plain = stepper.formula(term, &[], style)?;
    let bytes_of = |stepper: &mut S, place| {
        stepper.formula(term, &[place], style).map(|marked| marked_part(&plain, &marked))
    };

    let (mut offers, mut blockers) = (Vec::new(), Vec::new());
    for (redex, guard) in open.chain(guarded.redexes.into_iter().take(WALKED_REDEXES)) {
        let rule = stepper.rule(redex, style.medium.alphabet());
        offers.push(Offer { rule, bytes: bytes_of(&mut stepper, redex)?, guard });
    }
    for Blocker { name, place } in guarded.blockers {
        blockers.push(Blocker { name, place: bytes_of(&mut stepper, place)? });
    }
    let error = match stepper.next(term, Strategy::Normal, &mut fastrand::Rng::with_seed(0)) {
        Next::Error(error) => Some(error),
        Next::Step(_) | Next::Normal => None,
    };
    Ok(Fork { term: plain, offers, blockers, is_clipped, error })
}

/// The bytes of a term that another printing of it has marked. Marks move the ends of lines, so
/// white space is passed over. What a calculus cannot mark stands for the whole term.
fn marked_part(plain: &str, marked: &str) -> Range<usize> {
    let visible =
        |text: &str| Vec::from_iter(text.char_indices().filter(|it| !it.1.is_whitespace()));
    let (all, marked) = (visible(plain), visible(marked));
    let is_same = |(one, other): &(&(usize, char), &(usize, char))| one.1 == other.1;
    let before = all.iter().zip(&marked).take_while(is_same).count();
    let after = all.iter().rev().zip(marked.iter().rev()).take_while(is_same).count();
    match all.get(before..all.len() - after) {
        Some([only]) => only.0..only.0 + only.1.len_utf8(),
        Some([first, .., last]) => first.0..last.0 + last.1.len_utf8(),
        _ => 0..plain.len(),
    }
}
