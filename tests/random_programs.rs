//! Seeded properties of the printer, the elaborator and the passes.

use crate::programs::*;
use fthc_calculi::elaborate::Reading;
use fthc_calculi::generate::{self, Choices};
use fthc_calculi::kernel::{self, Checked};
use fthc_calculi::print::{Alphabet, Style, Types};
use fthc_calculi::syntax::*;
use fthc_passes::manager::{Registry, Run};
use fthc_passes::{Options, checked};
use std::collections::BTreeSet;

/// `FTHC_SEEDS` raises this for a longer hunt.
fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("FTHC_SEEDS").map_or(300, |count| count.parse().expect("a number"))
}

type Generate = fn(&mut Store, Stage, &mut Choices, u32) -> Program;

fn random(generate: Generate, stage: Stage, seed: u64) -> (Store, Checked) {
    let mut store = Store::new();
    let program = generate(&mut store, stage, &mut Choices::seeded(seed), 8 + (seed % 40) as u32);
    match kernel::check(&mut store, program) {
        Ok(checked) => (store, checked),
        Err(refusals) => panic!("{stage}, seed {seed}: {refusals:?}"),
    }
}

fn style(types: Types, seed: u64) -> Style<'static> {
    let notation = if seed.is_multiple_of(2) { &Alphabet::Unicode } else { &Alphabet::Ascii };
    Style { types, notation, width: [1, 20, 47, 80, 10_000][seed as usize % 5] }
}

/// Visits a program and its image under each pass, all the way round the graph.
fn for_each_image(
    store: Store,
    program: Checked,
    seed: u64,
    mut visit: impl FnMut(&mut Store, &Checked),
) {
    let registry = Registry::standard();
    let options = Options::all().nth(seed as usize % 6).unwrap();
    let mut run = Run::new(&registry, options, store, Box::new(program));
    let mut pending = vec![(run.source(), Vec::new())];
    while let Some((product, done)) = pending.pop() {
        let (artifact, store) = run.product(product);
        let stage = artifact.stage();
        visit(store, checked(artifact).unwrap());
        let is_next = |pass: &&fthc_passes::manager::Pass| {
            pass.source == stage && fthc_passes::Family::stage(pass.target).is_some()
        };
        for pass in
            registry.passes().filter(is_next).filter(|pass| !done.contains(&(pass.name, stage)))
        {
            match run.apply(product, pass) {
                Ok(image) => pending.push((image, [&done[..], &[(pass.name, stage)]].concat())),
                Err(error) => {
                    let (artifact, store) = run.product(product);
                    panic!(
                        "seed {seed}: {error:?}\n{}",
                        text(store, checked(artifact).unwrap(), style(Types::Full, 8))
                    );
                }
            }
        }
    }
}

#[test]
fn printing_then_parsing_is_the_identity_up_to_renaming() {
    for (seed, stage) in seeds().flat_map(|seed| Stage::ALL.map(|stage| (seed, stage))) {
        for generate in [generate::bare, generate::well_typed] {
            let (mut store, program) = random(generate, stage, seed);
            for types in [Types::None, Types::Signatures, Types::Full] {
                let printed = text(&mut store, &program, style(types, seed));
                assert!(seed.is_multiple_of(2) || printed.is_ascii(), "{printed}");
                let parsed = load(&mut store, &printed, Reading::bare(stage));
                assert_eq!(
                    nameless(&store, &parsed),
                    nameless(&store, &program),
                    "seed {seed}:\n{printed}"
                );
            }
        }
    }
}

#[test]
fn full_output_checks_again_with_no_search() {
    for (seed, stage) in
        seeds().flat_map(|seed| [Stage::Fth, Stage::FccFlat].map(|stage| (seed, stage)))
    {
        let (store, program) = random(generate::well_typed, stage, seed);
        let mut seen = Vec::new();
        for_each_image(store, program, seed, |store, image| {
            if seen.contains(&image.stage) {
                return;
            }
            seen.push(image.stage);
            let printed = text(store, image, style(Types::Full, 8));
            let mut fresh = Store::new();
            let parsed = load(
                &mut fresh,
                &printed,
                Reading { may_search: false, ..Reading::typed(image.stage) },
            );
            assert_eq!(
                nameless(&fresh, &parsed),
                nameless(store, image),
                "seed {seed}:\n{printed}"
            );
        });
    }
}

#[test]
fn the_kernel_accepts_the_output_of_every_pass() {
    let mut rules = BTreeSet::new();
    for (seed, stage) in seeds().flat_map(|seed| Stage::ALL.map(|stage| (seed, stage))) {
        let (mut store, program) = random(generate::well_typed, stage, seed);
        let nodes = compacted(&mut store, &program).nodes;
        rules.extend(nodes.terms.iter().map(|step| Rule::of_term(step.node)));
        rules.extend(nodes.proofs.iter().filter_map(|step| Rule::of_proof(step.node)));
        rules.extend(nodes.coercions.iter().map(|&step| Rule::of_coercion(&mut store, step)));
        for_each_image(store, program, seed, |_, _| {});
    }
    assert_eq!(Vec::from_iter(rules), Rule::ALL, "the generator should use every rule");
}

#[test]
fn forgetting_types_commutes_with_every_pass() {
    for seed in seeds() {
        let (mut store, typed) = random(generate::well_typed, Stage::Fth, seed);
        let printed = text(&mut store, &typed, style(Types::None, 8));
        let bare = load(&mut store, &printed, Reading::bare(Stage::Fth));
        let [typed, bare] = [typed, bare].map(|program| {
            let mut images = Vec::new();
            for_each_image(store.clone(), program, seed, |store, image| {
                images.push(nameless(store, image))
            });
            images
        });
        assert_eq!(typed, bare, "seed {seed}:\n{printed}");
    }
}
