//! Lemmas 67 to 70, and 103: each inclusion keeps the type and the erased term.

use super::*;
use fcc::reduce::Key;
use fcc_passes::laws::typing::keeps_definitions;

pub const LAW: Law = Law {
    name: "inclusion",
    statement: "each inclusion keeps the type and the erased term",
    unit: "derivation",
    scope: Scope::Derivations,
};

pub fn test<T: Check<Checked: Image>>(trial: &mut Trial, variant: &Variant<System, T>) -> Checking {
    let source = variant.input.fork();
    let (image, store) = (variant.apply(&source)?, &source.checked.store);
    let (old, new) = (source.shown(), store.metered(|store| image.embedded(store))?);
    let (typed, images) = (definitions(&source.checked.tree), Vec::from_iter(new.bodies()));
    keeps_definitions(old, [typed.len(), images.len()], variant)?;
    trial.each_term(&source, |trial, rank, position| {
        let (term, image) = (old.body(position), images[rank]);
        store.with(|store| {
            let changed = if !store.equal(typed[rank].1, new.nodes[image].ty) {
                "type"
            } else if Key::of(store, &old.nodes, term) != Key::of(store, &new.nodes, image) {
                "erased term"
            } else {
                trial.count(1);
                return Ok(());
            };
            Err(Counterexample::new(format!("{variant} changes the {changed}"))
                .showing("the term", show(trial, store, &old.nodes, term))
                .showing("its image", show(trial, store, &new.nodes, image))
                .into())
        })
    })
}

/// The same of an inclusion in a defined calculus, given its image with the types dropped. That
/// calculus has checked each term against the type of its source.
pub fn by_way_of(
    trial: &mut Trial,
    source: &Explicit,
    dropped: &Stored<kernel::Checked>,
) -> Checking {
    let (old, new) = (source.shown(), dropped.shown());
    let images = Vec::from_iter(new.bodies());
    if images.len() != old.bodies().count() {
        return Err(Counterexample::new("include does not keep the definitions").into());
    }
    let (store, other) = (&source.checked.store, &dropped.store);
    trial.each_term(source, |trial, rank, position| {
        let (term, image) = (old.body(position), images[rank]);
        let is_kept = store.with(|store| {
            let wanted = Key::of(store, &old.nodes, term);
            other.with(|other| Key::of(other, &new.nodes, image).moved(other, store)) == wanted
        });
        if is_kept {
            trial.count(1);
            return Ok(());
        }
        Err(Counterexample::new("include and then drop change the erased term")
            .showing("the term", store.with(|store| show(trial, store, &old.nodes, term)))
            .showing("becomes", other.with(|store| show(trial, store, &new.nodes, image)))
            .into())
    })
}
