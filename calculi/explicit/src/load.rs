//! From source text to an explicit program that its system has checked.

use crate::{Checked, Feature, Rules, check, read};
use fcc::elaborate::{self, Reading, Refused, Restriction};
use fcc::kernel;
use fcc::syntax::Store;
use kit::diagnostic::{Cause, Diagnostic, Warned};
use kit::source::{Source, Stages};
use kit::survey::Survey;
use std::collections::BTreeSet;

/// Parses, elaborates and checks sources, each in the scope of those before it.
pub fn load(
    store: &mut Store,
    sources: &[Source],
    reading: Reading,
    rules: Rules,
) -> Result<Warned<Checked>, Vec<Diagnostic>> {
    let confirm = |store: &mut Store, found| confirm(store, &found, rules);
    let stages = Stages { asked: rules.system.name(), ..reading.stages };
    let reading = Reading { stages, ..reading };
    within(store, sources, reading, rules, confirm)
        .map_err(|refused| blame(refused, sources, reading, rules))
}

/// What the elaborator can tell an editor on the way to the same verdict.
pub fn survey(sources: &[Source], reading: Reading, cursor: Option<u32>, rules: Rules) -> Survey {
    elaborate::survey(sources, reading, cursor, |store, reading| {
        _ = within(store, sources, reading, rules, |store, found| confirm(store, &found, rules));
    })
}

/// Elaborates with a search that keeps to `rules`.
fn within<T>(
    store: &mut Store,
    sources: &[Source],
    reading: Reading,
    rules: Rules,
    confirm: impl FnMut(&mut Store, kernel::Checked) -> Result<T, Vec<Diagnostic>>,
) -> Result<Warned<T>, Refused> {
    let restriction = Restriction { fragment: rules.fragment, lacks: &|it| rules.lacks(it) };
    elaborate::load_within(store, sources, reading, Some(restriction), confirm)
}

/// Has the system's checker judge what the elaborator found.
fn confirm(
    store: &mut Store,
    found: &kernel::Checked,
    rules: Rules,
) -> Result<Checked, Vec<Diagnostic>> {
    let (program, mut refusals) = read::read(store, found, rules);
    program.nodes.within_limits()?;
    let verdict = check(store, program);
    store.within_limits()?;
    refusals.extend(verdict.as_ref().err().into_iter().flatten());
    match verdict {
        Ok(checked) if refusals.is_empty() => Ok(checked),
        _ => {
            let mut errors: Vec<_> = refusals.iter().map(|it| it.explain(store, rules)).collect();
            errors.sort_by_key(Diagnostic::span);
            Err(errors)
        }
    }
}

/// Names, in each error that one more feature would cure, that feature and who has it.
fn blame(
    Refused { mut errors, annotatable, is_elaborated, .. }: Refused,
    sources: &[Source],
    reading: Reading,
    rules: Rules,
) -> Vec<Diagnostic> {
    use Feature::*;
    // The checker names what is missing itself, and the trials below do not run it.
    if is_elaborated {
        return errors;
    }
    let remedies: [&[Feature]; 6] = [
        &[Polymorphism],
        &[BoundSubtyping],
        &[Eta],
        &[Distributivity, Eta],
        &[Coinduction, Eta],
        &[FirstClass],
    ];
    let annotatable = BTreeSet::from_iter(annotatable);
    let is_open = |it: &Diagnostic| it.cause == Cause::Program && !annotatable.contains(&it.span());
    let mut open: Vec<_> = errors.iter_mut().filter(|it| is_open(it)).collect();
    for remedy in remedies {
        let mut missing: Vec<_> = remedy.iter().copied().filter(|&it| !rules.has(it)).collect();
        missing.reverse();
        let is_moot = remedy == [Polymorphism] && rules.has_quantifiers();
        if open.is_empty() || missing.is_empty() || is_moot {
            continue;
        }
        let wider = missing.iter().fold(rules, |rules, &feature| rules.with(feature));
        let left = within(&mut Store::new(), sources, reading, wider, |_, _| Ok(()));
        let left = left.err().unwrap_or_default().errors;
        let left: BTreeSet<_> = left.iter().map(Diagnostic::span).collect();
        let stays = |error: &Diagnostic| left.contains(&error.span());
        for error in open.extract_if(.., |error| !stays(error)) {
            for &feature in &missing {
                let lack = rules.lacks(feature);
                if lack.message != error.message {
                    error.notes.push(format!("{}; {}", lack.message, lack.notes.concat()));
                }
            }
        }
    }
    errors
}
