//! The figures of rules, against the kernel and the reducer.

use fcc::figure::{derivation, presentation};
use fcc::generate;
use fcc::kernel;
use fcc::print::Alphabet;
use fcc::syntax::*;
use kit::calculus::Calculus;
use kit::choices::Choices;
use kit::figure::{Detail, Kinding, Medium, Page, Schema};
use kit::stepping::Reduce;
use std::collections::BTreeSet;

pub fn schemas(stage: Stage) -> Vec<Schema> {
    presentation(stage).judgments.into_iter().flat_map(|judgment| judgment.rules).collect()
}

fn names(stage: Stage, is_reduction: bool) -> Vec<String> {
    let names = schemas(stage).into_iter().map(|schema| schema.name);
    names.filter(|name| name.starts_with("Red") == is_reduction).collect()
}

fn page() -> Page {
    Page::new(Medium::Text(Alphabet::Unicode), 80)
}

#[test]
fn a_calculus_shows_each_rule_that_the_kernel_allows_it_once() {
    for stage in Stage::ALL {
        let allowed = Rule::ALL.iter().filter(|rule| rule.belongs_to(stage));
        let mut allowed: Vec<_> = allowed.map(Rule::to_string).chain(["Kinding".into()]).collect();
        allowed.retain(|_| stage.has(Feature::Types));
        assert_eq!(names(stage, false), allowed, "{stage}");
    }
}

#[test]
fn a_calculus_shows_just_the_steps_that_its_terms_take() {
    for stage in Stage::ALL {
        // A random term has no definitions, and a step's name leaves its context out.
        let mut taken = BTreeSet::from(["RedDef", "RedContext"].map(String::from));
        for seed in 0..3000 {
            let mut store = Store::new();
            let is_typed = stage.has(Feature::Types) && seed % 2 == 0;
            let random = if is_typed { generate::well_typed } else { generate::bare };
            let program = random(&mut store, stage, &mut Choices::seeded(seed), 12);
            let (last, store) = (program.declarations.len() - 1, SharedStore::new(store));
            let program = Stored {
                stage: stage.stage(),
                store,
                tree: std::sync::Arc::new(Box::new(program)),
            };
            let edges = program.reductions(last, page(), 40).map(|it| it.edges);
            for edge in edges.iter().flatten() {
                taken.extend(edge.label.split(", ").map(String::from));
            }
        }
        assert_eq!(BTreeSet::from_iter(names(stage, true)), taken, "{stage}");
    }
}

#[test]
fn each_step_of_a_random_derivation_has_the_premises_of_its_rule() {
    let detail =
        Detail { page: page(), kinding: Kinding::All, has_proofs: true, share: Detail::SHARES[0] };
    for stage in Stage::ALL.into_iter().filter(|stage| stage.has(Feature::Types)) {
        let schemas = schemas(stage);
        for seed in 0..60 {
            let mut store = Store::new();
            let program = generate::well_typed(&mut store, stage, &mut Choices::seeded(seed), 30);
            let program = kernel::check(&mut store, program).unwrap();
            let last = program.declarations.len() - 1;
            let steps = derivation(&mut store, &program, last, detail).unwrap().steps;
            for step in &steps {
                let rule = step.rule.as_deref().unwrap();
                let (name, uses) = rule.split_once('×').unwrap_or((rule, "1"));
                let schema = schemas.iter().find(|schema| schema.name == name).expect(name);
                let needed = schema.premises.len() * uses.parse::<usize>().unwrap();
                // `∃Σ` is one premise for each variable of Σ.
                let agrees = match schema.premises.contains(&"Γ ⊢ ∃Σ") {
                    true => step.premises.len() + 1 >= needed,
                    false => step.premises.len() == needed,
                };
                assert!(agrees, "{stage}, seed {seed}: {step:?}");
            }
        }
    }
}
