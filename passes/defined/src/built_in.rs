//! The definitions that ship. They join the graph by a table, and each is read when it is first used.

use crate::claims::{self, Heading};
use crate::{Catalogue, Outcome};
use defined::{Defined, Stated};
use definitions::{BuiltIn, BuiltInPass, RESTATED, STAGES};
use kit::calculus::Stage;
use kit::diagnostic::Span;
use kit::source::Spanned;
use manager::Registry;
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};

/// What the lazy stages and passes of one registry share.
struct Shelf {
    /// Gives the calculi that are written in Rust.
    base: fn() -> Registry,
    /// What has been read so far.
    catalogue: OnceLock<Mutex<Catalogue<'static>>>,
    /// The passes that stages run by.
    runners: OnceLock<Vec<manager::Pass>>,
}

fn unplaced(name: &'static str) -> Spanned<&'static str> {
    Spanned { form: name, span: Span::NOWHERE }
}

fn add_texts(registry: &mut Registry) {
    let texts = RESTATED.iter().copied().chain(STAGES.iter().map(|it| (it.name, it.text)));
    texts.for_each(|(name, text)| registry.add_definition(name, text));
}

impl Shelf {
    fn read<T>(&self, work: impl FnOnce(&mut Catalogue<'static>) -> Outcome<T>) -> T {
        let catalogue = self.catalogue.get_or_init(|| {
            let mut base = (self.base)();
            add_texts(&mut base);
            Mutex::new(Catalogue::new(base))
        });
        let outcome = work(&mut catalogue.lock().unwrap_or_else(PoisonError::into_inner));
        outcome.unwrap_or_else(|errors| panic!("a built-in definition is wrong: {errors:?}"))
    }

    fn stated(&self, name: &'static str) -> Stated {
        let stated = self.read(|it| it.stated(unplaced(name), &mut Vec::new()));
        let mut runners = self.runners.get().into_iter().flatten();
        if let Some(pass) = runners.find(|it| it.source.name == name) {
            stated.run_by(claims::runner(pass.clone()));
        }
        stated
    }
}

/// `base` gives the registry as it is now.
pub fn add_built_in(registry: &mut Registry, base: fn() -> Registry) {
    add_texts(registry);
    let shelf = Arc::new(Shelf { base, catalogue: OnceLock::new(), runners: OnceLock::new() });
    for &BuiltIn { name, extension, title, summary, has_types, laws, .. } in STAGES {
        let (stage, shelf) = (Stage { name, extension, title, summary, has_types }, shelf.clone());
        let calculus = Defined::lazy(stage, move || shelf.stated(name));
        registry.add_calculus(calculus);
        registry.set_aside(stage);
        claims::of_calculus(registry, calculus, laws);
    }
    let mut runners = Vec::new();
    for (owner, position, pass) in passes() {
        let shelf = shelf.clone();
        let compiled = LazyLock::new(move || {
            shelf.read(|it| {
                let owner = it.stated(unplaced(owner), &mut Vec::new())?;
                it.compile(&owner, position, [pass.source, pass.target].map(unplaced), &[])
            })
        });
        let edge = claims::edge(registry, heading(pass), move || *compiled);
        runners.extend(pass.is_runner.then(|| edge.clone()));
        registry.add_pass(edge);
    }
    shelf.runners.get_or_init(|| runners);
}

/// Each pass, with the definition that states it and its position there.
pub fn passes() -> impl Iterator<Item = (&'static str, usize, &'static BuiltInPass)> {
    let own =
        |it: &'static BuiltIn| it.passes.iter().enumerate().map(|(at, pass)| (it.name, at, pass));
    STAGES.iter().flat_map(own)
}

fn heading(pass: &BuiltInPass) -> Heading {
    let &BuiltInPass { name, source, target, summary, is_final, is_runner, .. } = pass;
    Heading { name, source, target, summary, is_final, is_runner }
}

/// The entry that the table should have for each of its files.
pub fn as_read(registry: &Registry) -> Outcome<Vec<BuiltIn>> {
    let (mut catalogue, mut all) = (Catalogue::new(registry.clone()), Vec::new());
    for &BuiltIn { name, text, .. } in STAGES {
        let (stated, mut passes) = (catalogue.stated(unplaced(name), &mut Vec::new())?, Vec::new());
        for (position, names) in stated.passes()?.into_iter().enumerate() {
            let pass = catalogue.compile(&stated, position, [names[1], names[2]], &[])?;
            let Heading { name, source, target, summary, is_final, is_runner } =
                catalogue.heading(names, pass);
            let options = pass.options().leak();
            passes.push(BuiltInPass {
                name,
                source,
                target,
                summary,
                is_final,
                is_runner,
                options,
            });
        }
        let Stage { name, extension, title, summary, has_types } = stated.stage();
        let (laws, passes) = (claims::names(Defined::new(&stated)?).leak(), passes.leak());
        all.push(BuiltIn { name, extension, title, summary, has_types, laws, passes, text });
    }
    Ok(all)
}
