//! Each hot path on its own, to see what a change does: `cargo bench --bench hot_paths`.

#[allow(dead_code, reason = "only one of the shapes is needed here")]
#[path = "../tests/shapes.rs"]
mod shapes;

use criterion::{BatchSize, Criterion, criterion_group, criterion_main};
use fcc::elaborate::{self, Reading};
use fcc::surface::{self, Grammar, Source};
use fcc::syntax::{Names, Program, Stage, Store};
use kit::calculus::{self, Calculus};
use kit::notation::Style;
use kit::options::Options;
use kit::stepping::{Observers, Request};
use manager::{Pass, Registry};
use std::sync::{Arc, LazyLock};

const DEFINITIONS: usize = 1_000;

static REGISTRY: LazyLock<Registry> = LazyLock::new(registry::standard);

/// The text at `fth`, after some passes, in a store that has seen nothing else.
fn load(text: &str, passes: &[&Pass]) -> Arc<dyn calculus::Program> {
    let options = &Options::default();
    let source =
        Stage::Fth.load(&[Source::alone(text)], REGISTRY.loading(Stage::Fth.stage(), options));
    passes.iter().fold(source.unwrap().value, |input, pass| pass.apply(&*input, options).unwrap())
}

fn front_end(criterion: &mut Criterion) {
    let text = shapes::definitions(DEFINITIONS);
    let (source, mut store) = (Source::alone(&text), Store::new());
    criterion.bench_function("parse", |bencher| {
        bencher.iter(|| surface::parse(source, Grammar::of(Stage::Fth), &mut Names::default()));
    });
    criterion.bench_function("load", |bencher| bencher.iter(|| load(&text, &[])));
    let checked = elaborate::load(&mut store, &[source], Reading::typed(Stage::Fth)).unwrap();
    criterion.bench_function("kernel", |bencher| {
        let check = |program| assert!(fcc::kernel::check(&mut store, program).is_ok());
        bencher.iter_batched(|| Program::clone(&checked), check, BatchSize::LargeInput);
    });
    let program = load(&text, &[]);
    criterion.bench_function("print", |bencher| {
        bencher.iter(|| program.print(0..DEFINITIONS, Style::default()).unwrap());
    });
}

/// Each with the kernel's check of its result.
fn passes(criterion: &mut Criterion) {
    let (text, options) = (shapes::definitions(DEFINITIONS), Options::default());
    let route = REGISTRY.route(Stage::Fth.stage(), Stage::Untyped.stage(), &options).unwrap();
    for (position, pass) in route.iter().enumerate() {
        criterion.bench_function(pass.name, |bencher| {
            let apply = |input: &mut Arc<_>| pass.apply(&**input, &options).unwrap();
            let before = || load(&text, &route[..position]);
            bencher.iter_batched_ref(before, apply, BatchSize::LargeInput);
        });
    }
}

fn evaluator(criterion: &mut Criterion) {
    let program = load("def two = λs z. s (s z) def main = two two two two", &[]);
    let (reduction, main) = program.entry(None).unwrap();
    criterion.bench_function("normalize", |bencher| {
        bencher
            .iter(|| reduction.evaluate(main, &Request::default(), Observers::default()).unwrap());
    });
}

criterion_group!(hot_paths, front_end, passes, evaluator);
criterion_main!(hot_paths);
