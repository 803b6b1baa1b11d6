//! Seeded properties of the printer, the elaborator and the passes.

mod coverage;
pub mod structure;

use crate::programs::*;
use crate::standard::{REGISTRY, choices, tree_of};
use fcc::elaborate::Reading;
use fcc::generate;
use fcc::kernel::{self, Checked};
use fcc::print::{Alphabet, Medium, Style, Types};
use fcc::reformat::reformat;
use fcc::surface::{Grammar, Source};
use fcc::syntax::*;
use kit::calculus::{Calculus, Program as AnyProgram};
use kit::choices::Choices;
use kit::options::Options;
use std::sync::Arc;
use structure::{difference, structure};

/// `FTHC_SEEDS` raises this for a longer hunt.
pub fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("FTHC_SEEDS").map_or(300, |count| count.parse().expect("a number"))
}

fn typed_seeds() -> impl Iterator<Item = (u64, Stage)> {
    let stages = || Stage::ALL.into_iter().filter(|stage| stage.has(Feature::Types));
    seeds().flat_map(move |seed| stages().map(move |stage| (seed, stage)))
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

fn style(types: Types, seed: u64) -> Style {
    let alphabet = if seed.is_multiple_of(2) { Alphabet::Unicode } else { Alphabet::Ascii };
    Style {
        types,
        medium: Medium::Text(alphabet),
        width: [1, 20, 47, 80, 10_000][seed as usize % 5],
        ..Style::default()
    }
}

/// Visits a program and its image under each pass, all the way round the graph.
pub fn for_each_image(
    store: Store,
    program: Checked,
    seed: u64,
    mut visit: impl FnMut(&mut Store, &Checked),
) {
    let (hiding, boxing) = choices().nth(seed as usize % 6).unwrap();
    let (options, store) = (Options::default().with(hiding).with(boxing), SharedStore::new(store));
    let source =
        Stored { stage: program.stage.stage(), store: store.clone(), tree: program.into() };
    let mut pending = vec![(Arc::new(source) as Arc<dyn AnyProgram>, Vec::new())];
    while let Some((program, done)) = pending.pop() {
        let Stored::<Checked> { stage, tree, .. } = tree_of(&*program);
        store.with(|store| visit(store, tree));
        let is_next = |pass: &&manager::Pass| {
            pass.source == *stage && !pass.is_final && !done.contains(&(pass.name, *stage))
        };
        for pass in REGISTRY.passes().filter(is_next) {
            let image = pass.apply(&*program, &options).unwrap_or_else(|error| {
                let text = store.with(|store| text(store, tree, style(Types::Full, 8)));
                panic!("seed {seed}: {error:?}\n{text}")
            });
            pending.push((image, [&done[..], &[(pass.name, *stage)]].concat()));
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

fn read_back(printed: &str, stage: Stage) -> Vec<structure::Node> {
    let mut store = Store::new();
    let program = load(&mut store, printed, Reading { may_search: false, ..Reading::typed(stage) });
    structure(&mut store, &program)
}

/// Requires that the full text of a program be read, with no search, as the same derivations.
#[track_caller]
pub fn assert_reads_back(store: &mut Store, program: &Checked, seed: u64) {
    let printed = text(store, program, style(Types::Full, seed));
    let (checked, read) = (structure(store, program), read_back(&printed, program.stage));
    if let Some(difference) = difference(&checked, &read) {
        panic!("{}, seed {seed}: {difference}\n{printed}", program.stage);
    }
}

#[test]
fn full_output_reads_back_as_the_checked_tree() {
    for (seed, stage) in typed_seeds() {
        let (mut store, program) = random(generate::well_typed, stage, seed);
        // One is Unicode, and the other ASCII.
        assert_reads_back(&mut store, &program, seed);
        assert_reads_back(&mut store, &program, seed + 1);
    }
}

#[test]
fn formatted_output_reads_back_as_the_checked_tree() {
    for (seed, stage) in typed_seeds() {
        let (mut store, program) = random(generate::well_typed, stage, seed);
        let printed = text(&mut store, &program, style(Types::Full, seed));
        let grammar = Grammar::of(stage);
        let formatted = reformat(Source::alone(&printed), grammar, style(Types::Full, seed + 1));
        let formatted = formatted.unwrap_or_else(|errors| panic!("{errors:?}\n{printed}"));
        let difference =
            difference(&structure(&mut store, &program), &read_back(&formatted, stage));
        assert_eq!(difference, None, "{stage}, seed {seed}:\n{formatted}");
    }
}

#[test]
fn the_output_of_every_pass_is_accepted_and_reads_back() {
    // Each program has dozens of images.
    for (seed, stage) in typed_seeds().step_by(3) {
        let (store, program) = random(generate::well_typed, stage, seed);
        let mut seen = vec![Stage::Untyped, stage];
        for_each_image(store, program, seed, |store, image| {
            if !seen.contains(&image.stage) {
                seen.push(image.stage);
                assert_reads_back(store, image, seed);
            }
        });
    }
}

/// Signatures leave out proofs that no search need find. So what each one declares is read as the
/// type of an `assume`, among the full declarations.
#[test]
fn signatures_read_back_as_the_checked_types() {
    for (seed, stage) in typed_seeds() {
        let (mut store, program) = random(generate::well_typed, stage, seed);
        let (mut printed, mut expected) = (String::new(), Vec::new());
        for (position, tree) in structure(&mut store, &program).into_iter().enumerate() {
            let [signature, full] = [Types::Signatures, Types::Full].map(|types| {
                let style = Style { width: 1 << 30, ..style(types, seed) };
                let declarations = vec![program.declarations[position]];
                text(&mut store, &Program { declarations, ..Program::clone(&program) }, style)
            });
            let declared = signature.split_once(" : ").map_or("⋆", |(_, rest)| rest);
            let declared = declared.split_once(" = ").map_or(declared, |(ty, _)| ty).trim_end();
            // The type to assume, and the path in it to what was declared.
            let (ty, path): (_, &[usize]) = match program.declarations[position].statement {
                Statement::Abbreviation(_) => {
                    assert_eq!(signature, full);
                    printed += &full;
                    continue;
                }
                Statement::Abstract(_) => (format!("∀(probe : {declared}). Int"), &[0, 0]),
                Statement::Lemma(..) => (format!("∀(probe | {declared}). Int"), &[0, 0, 1]),
                _ => (declared.to_string(), &[0]),
            };
            // A term with no name cannot follow a declaration.
            let rest = if program.bare_term().is_some() { "" } else { &full };
            printed += &format!("assume probe{position} : {ty}\n{rest}");
            expected.push((position + expected.len(), path, tree));
        }
        let read = read_back(&printed, stage);
        for (position, path, tree) in expected {
            let found = path.iter().fold(&read[position], |node, &rank| &node.children[rank]);
            let difference = difference(&tree.children[..1], std::slice::from_ref(found));
            assert_eq!(difference, None, "{stage}, seed {seed}:\n{printed}");
        }
    }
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
