//! A whole program: parsed, elaborated one declaration at a time, and given to the kernel.

use super::account::Account;
use super::preference::{Preference, negotiate};
use super::*;
use crate::kernel::{self, Checked};
use crate::limits;
use kit::calculus::Loading;
use kit::diagnostic::Warned;
use kit::source::Stages;

/// How to read a program.
#[derive(Clone, Copy, Debug)]
pub struct Reading<'a> {
    pub stage: Stage,
    pub stages: Stages<'a>,
    /// A stage without types is bare whatever this says.
    pub typing: Typing,
    /// Whether a declaration may reuse the name of an earlier one, and so hide it.
    pub allows_redefinition: bool,
    /// Without the search, every coercion and proof must be written out.
    pub may_search: bool,
    /// What a defined pass has made, which comes after the sources.
    pub phrases: Option<&'a kit::phrases::Phrases>,
    /// Where to note what an editor wants to know.
    pub survey: Option<&'a std::cell::RefCell<kit::survey::Survey>>,
}

impl<'a> Reading<'a> {
    pub fn new(stage: Stage, loading: Loading<'a>) -> Self {
        let Loading { typing, allows_redefinition, stages, phrases, .. } = loading;
        Reading {
            stage,
            stages,
            typing,
            allows_redefinition,
            may_search: true,
            phrases,
            survey: None,
        }
    }

    pub fn typed(stage: Stage) -> Self {
        let stages = Stages { asked: stage.name(), typed: &[] };
        Reading {
            stage,
            stages,
            typing: Typing::Derived,
            allows_redefinition: false,
            may_search: true,
            phrases: None,
            survey: None,
        }
    }

    pub fn bare(stage: Stage) -> Self {
        Reading { typing: Typing::Bare, ..Reading::typed(stage) }
    }
}

/// A weaker system that the elaborator must keep to.
#[derive(Clone, Copy)]
pub struct Restriction<'a> {
    pub fragment: Fragment,
    pub lacks: &'a dyn Fn(fragment::Feature) -> Diagnostic,
}

/// Why a program did not load.
#[derive(Default)]
pub struct Refused {
    /// With any warnings, in the order of the source.
    pub errors: Vec<Diagnostic>,
    /// The places of those that an annotation is likely to cure.
    pub annotatable: Vec<Span>,
    /// Whether the elaborator found a derivation, which the system's checker then refused.
    pub is_elaborated: bool,
    /// Whether some definition could have had a more general type.
    is_approximate: bool,
    pub(super) account: Account,
}

impl Refused {
    /// Whether every declaration had its turn, and the errors are the program's.
    pub(super) fn is_conclusive(&self) -> bool {
        !self.account.records.is_empty() && self.errors.iter().all(|it| it.cause != Cause::Bug)
    }
}

impl From<Diagnostic> for Refused {
    fn from(error: Diagnostic) -> Refused {
        Refused { errors: error.into(), ..Refused::default() }
    }
}

/// Parses, elaborates and checks sources, each in the scope of those before it.
///
/// It reports one failure for each declaration that is wrong. Only the last bare term is kept.
pub fn load_with_warnings(
    store: &mut Store,
    sources: &[Source],
    reading: Reading,
) -> Result<Warned<Checked>, Vec<Diagnostic>> {
    load_within(store, sources, reading, None, |_, checked| Ok(checked)).map_err(|it| it.errors)
}

pub fn load(
    store: &mut Store,
    sources: &[Source],
    reading: Reading,
) -> Result<Checked, Vec<Diagnostic>> {
    load_with_warnings(store, sources, reading).map(|loaded| loaded.value)
}

/// As [`load`], with a search that keeps to the rules of a system, whose checker is `confirm`.
pub fn load_within<T>(
    store: &mut Store,
    sources: &[Source],
    reading: Reading,
    restriction: Option<Restriction>,
    mut confirm: impl FnMut(&mut Store, Checked) -> Result<T, Vec<Diagnostic>>,
) -> Result<Warned<T>, Refused> {
    let mut attempt = |store: &mut Store, preference: &Preference| {
        let (Warned { value, warnings }, account) =
            elaborate(store, sources, reading, restriction, preference)?;
        let refused = |errors: Vec<_>| Refused {
            account: account.with_errors(&errors),
            errors,
            annotatable: Vec::new(),
            is_elaborated: true,
            is_approximate: true,
        };
        Ok(Warned { value: confirm(store, value).map_err(refused)?, warnings })
    };
    attempt(store, &Preference::NONE).or_else(|refused: Refused| {
        if !refused.is_approximate || !refused.is_conclusive() || store.is_exhausted() {
            return Err(refused);
        }
        // An explicit program may need the minimal type of a definition that ML has typed too.
        // Each trial has a store of its own, so that together they reach no limit.
        let trial = |preference: &Preference| attempt(&mut Store::new(), preference).err();
        let preference = negotiate(refused, &store.names, trial)?;
        attempt(store, &preference)
    })
}

fn elaborate(
    store: &mut Store,
    sources: &[Source],
    reading: Reading,
    restriction: Option<Restriction>,
    preference: &Preference,
) -> Result<(Warned<Checked>, Account), Refused> {
    let stage = reading.stage;
    let grammar =
        Grammar { stage, stages: reading.stages, ignores_types: reading.typing == Typing::Bare };
    let typing = if stage.has(Feature::Types) { reading.typing } else { Typing::Bare };
    let mut parsed = Parsed::default();
    for &source in sources {
        parsed.items.pop_if(|item| matches!(item.form, Item::Term(..)));
        parsed.extend(source, grammar, &mut store.names);
        // A library may end by trying itself out, and whoever imports it has a `main` too.
        parsed.items.pop_if(|item| {
            matches!(item.form, Item::Define(name, ..) if source.is_imported
                && item.span.start >= source.offset
                && &store.names[parsed.tree[name].form] == "main")
        });
    }
    if let Some(phrases) = reading.phrases {
        parsed.adopt(phrases, &mut store.names)?;
    }
    expansion::expand(&mut parsed, &mut store.names);

    let bytes: usize = sources.iter().map(|source| source.text.len()).sum();
    let bytes = bytes + reading.phrases.map_or(0, |it| 4 * it.nodes.len());
    store.allow(limits::INFERRED_TYPES + limits::INFERRED_TYPES_PER_BYTE * bytes);
    let mut elaborator = Elaborator::new(store, &parsed.tree, Reading { typing, ..reading });
    if let Some(Restriction { fragment, lacks }) = restriction {
        (elaborator.fragment, elaborator.lacks) = (Some(fragment), lacks);
    }
    if let Some(survey) = reading.survey {
        elaborator.names.keep_sightings();
        elaborator.probe = survey::Probe::new(&survey.borrow(), sources);
    }
    let mut outcomes = Vec::with_capacity(parsed.items.len());
    for (position, &item) in parsed.items.iter().enumerate() {
        elaborator.prefers_minimal = preference.is_minimal(position);
        outcomes.push(elaborator.declare(item));
        elaborator.build.store.within_limits().map_err(|limit| limit.at(item.span))?;
    }
    if let Some(survey) = reading.survey {
        elaborator.report(&parsed.items, sources, &mut survey.borrow_mut());
    }
    let (nodes, is_approximate) = (elaborator.build.nodes, !elaborator.approximations.is_empty());
    let account = Account::new(&parsed, &outcomes, elaborator.mentions);
    store.allow(limits::TYPES);

    let (mut errors, mut warnings, mut annotatable) = (parsed.errors, Vec::new(), Vec::new());
    let (mut declarations, mut blames) = (Vec::new(), Vec::new());
    for outcome in outcomes {
        if let Some(failure) = outcome.failure {
            annotatable.extend(failure.annotatable());
            errors.extend(failure.into_diagnostic());
        }
        warnings.extend(outcome.warnings);
        for declaration in outcome.declarations {
            declarations.push(declaration);
            blames.push(outcome.blame);
        }
    }
    let verdict = kernel::check(store, Program { stage, typing, declarations, nodes });
    store.within_limits()?;
    for refusal in verdict.as_ref().err().into_iter().flatten() {
        match blames[refusal.declaration] {
            Some(Cause::Bug) if errors.iter().any(|error| error.cause != Cause::Bug) => {}
            Some(Cause::Bug) => {
                errors.push(explain_refusal(store, refusal, Some("the elaborator")))
            }
            Some(_) => errors.push(explain_refusal(store, refusal, None)),
            None => {}
        }
    }
    match verdict {
        Ok(value) if errors.is_empty() => Ok((Warned { value, warnings }, account)),
        _ => {
            errors.extend(warnings);
            errors.sort_by_key(Diagnostic::span);
            let account = account.with_errors(&errors);
            Err(Refused { errors, annotatable, is_elaborated: false, is_approximate, account })
        }
    }
}
