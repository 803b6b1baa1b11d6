//! Which definitions with no signature get their minimal type, in place of their ML type.
//!
//! Neither is always the better. Each keeps its ML type unless a declaration that fails points to
//! it, and the whole program is tried again a bounded number of times.

use super::account::{Account, Record, Standing};
use super::*;
use std::collections::BTreeSet;

/// How often the set of minimal types may grow. It takes several, as one failure can hide another.
const ROUNDS: usize = 6;

/// The declarations, by position, for which minimal typing goes first.
#[derive(Clone)]
pub(super) enum Preference {
    Only(BTreeSet<usize>),
    All,
}

impl Preference {
    pub const NONE: Preference = Preference::Only(BTreeSet::new());

    pub fn is_minimal(&self, position: usize) -> bool {
        match self {
            Preference::Only(chosen) => chosen.contains(&position),
            Preference::All => true,
        }
    }
}

type Attempt = (Preference, Refused);

/// A preference under which the program checks, or else the errors of the attempt that got
/// furthest. `first` is what came of [`Preference::NONE`], and has the words of `names`.
pub(super) fn negotiate(
    first: Refused,
    names: &Names,
    mut refusal: impl FnMut(&Preference) -> Option<Refused>,
) -> Result<Preference, Refused> {
    let textbook = refusal(&Preference::All);
    let (mut chosen, mut attempts) = (BTreeSet::new(), vec![(Preference::NONE, first)]);
    for round in 1..=ROUNDS {
        let (_, last) = &attempts[round - 1];
        let mut pending = suspects(last, textbook.as_ref(), &chosen, round == ROUNDS);
        if pending.is_empty() {
            break;
        }
        while let Some(position) = pending.pop() {
            if chosen.insert(position) {
                pending.extend(last.account.mentioned_in(last.account.records[position].span));
            }
        }
        let preference = Preference::Only(chosen.clone());
        let Some(refused) = refusal(&preference) else { return Ok(preference) };
        attempts.push((preference, refused));
    }
    let Some(textbook) = textbook else { return Ok(Preference::All) };
    attempts.push((Preference::All, textbook));
    Err(furthest(attempts, names))
}

/// The declarations, not yet chosen, whose minimal types may cure a failure of `last`. It goes by
/// how each fares where all types are minimal, so that a plain mistake points to none.
fn suspects(
    last: &Refused,
    textbook: Option<&Refused>,
    chosen: &BTreeSet<usize>,
    is_last_round: bool,
) -> Vec<usize> {
    let Refused { account, errors, .. } = last;
    let is_new = |position: &usize| !chosen.contains(position);
    let mentioned_in = |span| Vec::from_iter(account.mentioned_in(span).filter(is_new));
    let places: FxHashMap<_, _> = errors.iter().map(|it| (it.span().end, it.span())).collect();
    let each = account.records.iter().enumerate().flat_map(|(position, record)| {
        let other = textbook.and_then(|refused| refused.account.records.get(position));
        let other = other.map_or(Standing::Checks, |record| record.standing);
        let nearest = match record.standing {
            Standing::Fails(end) if other != record.standing => mentioned_in(places[&end]),
            Standing::Unknown if is_last_round => Vec::new(),
            _ => return Vec::new(),
        };
        if other <= record.standing || !(nearest.is_empty() || is_last_round) {
            return nearest;
        }
        match mentioned_in(record.span) {
            none if none.is_empty() => Some(position).into_iter().filter(is_new).collect(),
            all => all,
        }
    });
    each.collect()
}

/// The attempt that is likeliest to have met the real mistakes; of equals, the earliest.
fn furthest(mut attempts: Vec<Attempt>, names: &Names) -> Refused {
    attempts.retain(|(_, refused)| refused.is_conclusive());
    let rank = |&position: &usize| {
        let (_, refused) = &attempts[position];
        (refused.is_elaborated, refused.account.progress())
    };
    let best = (0..attempts.len()).rev().max_by_key(rank).unwrap_or(0);
    let contested = contested(&attempts, &attempts[best]);
    let (_, mut refused) = attempts.swap_remove(best);
    let advised = FxHashSet::from_iter(refused.annotatable.iter().copied());
    for (error, name) in refused.errors.iter_mut().zip(contested) {
        let Some(name) = name.filter(|_| !advised.contains(&error.span())) else { continue };
        let word = &names[name.form];
        let label = format!("`{word}` is needed both at its ML type and at its minimal type");
        refused.annotatable.push(error.span());
        *error = (error.clone().label(name.span, label))
            .note(format!("give `{word}` a signature, or define it twice if no one type serves"));
    }
    refused
}

/// For each error of an attempt, the definition at whose other type it goes away.
fn contested(attempts: &[Attempt], (preference, refused): &Attempt) -> Vec<Option<Spanned<Name>>> {
    let (first, account) = (&attempts[0].1.account, &refused.account);
    let origins = origins(first);
    let each = refused.errors.iter().map(|error| {
        let failing = account.declaration_at(error.span().start)?;
        let Record { standing, span, .. } = account.records[failing];
        (standing == Standing::Fails(error.span().end)).then_some(())?;
        let (other, _) = (attempts.iter())
            .find(|(_, other)| other.account.records[failing].standing == Standing::Checks)?;
        let origin = (account.mentioned_in(error.span()).chain(account.mentioned_in(span)))
            .filter_map(|mentioned| origins[mentioned])
            .find(|&origin| other.is_minimal(origin) != preference.is_minimal(origin))?;
        first.records[origin].inferred
    });
    each.collect()
}

/// For each declaration, an approximate definition that its type may come from.
fn origins(account: &Account) -> Vec<Option<usize>> {
    let mut origins: Vec<Option<usize>> = Vec::new();
    for (position, record) in account.records.iter().enumerate() {
        let inherited = account.mentioned_in(record.span).find_map(|it| *origins.get(it)?);
        origins.push(record.is_approximate.then_some(position).or(inherited));
    }
    origins
}
