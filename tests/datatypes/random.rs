//! The random programs with datatypes, and what they reach.

use crate::programs::load;
use crate::random_programs::{assert_reads_back, for_each_image, seeds};
use fcc::elaborate::Reading;
use fcc::generate::with_datatypes;
use fcc::syntax::*;
use kit::choices::Choices;

fn programs() -> impl Iterator<Item = (u64, Stage, String)> {
    let stages = [Stage::Fth, Stage::Fth, Stage::Ft, Stage::FtFlat, Stage::FccFlat, Stage::Fcc];
    seeds().zip(stages.into_iter().cycle()).map(|(seed, stage)| {
        (seed, stage, with_datatypes(stage, &mut Choices::seeded(seed), 4 + seed as u32 % 24))
    })
}

#[test]
fn they_check_and_each_image_reads_back() {
    for (seed, stage, text) in programs() {
        let mut store = Store::new();
        let program = load(&mut store, &text, Reading::typed(stage));
        assert_reads_back(&mut store, &program, seed);
        if seed.is_multiple_of(7) {
            for_each_image(store, program, seed, |store, image| {
                if image.stage != Stage::Untyped {
                    assert_reads_back(store, image, seed);
                }
            });
        }
    }
}

#[test]
fn they_use_every_kind_of_sugar() {
    let texts: Vec<String> = programs().map(|(_, _, text)| text).collect();
    let signs = [
        ("a constant index", "D0 Bool\n"),
        ("a compound index", "(b × c)\n"),
        ("an existential", "(s → Int)"),
        ("a constructor with a proposition", "[s ▷ Int]"),
        ("one datatype inside another", "(get0 x"),
        ("a second datatype", "type D1"),
        ("a hidden equation", "hide φ"),
        ("a nested constructor pattern", "(C00 x"),
        ("a tuple pattern", ", x"),
        ("a wildcard", " _"),
        ("a literal pattern", "false →"),
        ("a family that is not regular", "type Nest"),
        ("mutual recursion", "with odd"),
        ("an abstract family, and `let rec`", "let rec"),
    ];
    for (feature, sign) in signs {
        let count = texts.iter().filter(|text| text.contains(sign)).count();
        assert!(count * 50 >= texts.len(), "only {count} programs have {feature}");
    }
}
