//! Each hot path on its own, to see what a change does: `cargo bench --bench hot_paths`.

#[allow(dead_code, reason = "only one of the shapes is needed here")]
#[path = "../tests/shapes.rs"]
mod shapes;

use criterion::{BatchSize, Criterion, criterion_group, criterion_main};
use fcc::kernel;
use fcc::print::Style;
use fcc::reduce::Request;
use fcc::surface::Source;
use fcc::syntax::{Names, Program, Stage, Store};
use fthc_passes::manager::{Artifact, Loading, Pass, Registry};
use fthc_passes::{Family, Options, checked};

const DEFINITIONS: usize = 1_000;

/// The text at `fth`, after some passes, in a store that has seen nothing else.
fn load(text: &str, passes: &[&Pass]) -> (Store, Box<dyn Artifact>) {
    let (mut store, sources) = (Store::new(), [Source::alone(text)]);
    let mut program =
        Family::id(Stage::Fth).load(&mut store, &sources, Loading::default()).unwrap();
    for pass in passes {
        program = pass.apply(&mut store, &*program, &Options::default()).unwrap();
    }
    (store, program)
}

fn front_end(criterion: &mut Criterion) {
    let (text, fth) = (shapes::definitions(DEFINITIONS), Family::id(Stage::Fth));
    criterion.bench_function("parse", |bencher| {
        bencher.iter(|| fth.parse(Source::alone(&text), &mut Names::default()));
    });
    criterion.bench_function("load", |bencher| bencher.iter(|| load(&text, &[])));
    let (mut store, artifact) = load(&text, &[]);
    let program: &Program = checked(&*artifact).unwrap();
    criterion.bench_function("kernel", |bencher| {
        let check = |program| assert!(kernel::check(&mut store, program).is_ok());
        bencher.iter_batched(|| program.clone(), check, BatchSize::LargeInput);
    });
    criterion.bench_function("print", |bencher| {
        bencher.iter(|| artifact.print(&mut store, 0..DEFINITIONS, Style::default()).unwrap());
    });
}

/// Each with the kernel's check of its result.
fn passes(criterion: &mut Criterion) {
    let (text, registry) = (shapes::definitions(DEFINITIONS), Registry::standard());
    let [first, last] = [Stage::Fth, Stage::Untyped].map(Family::id);
    let route = registry.route(first, last, &Options::default()).unwrap();
    for (position, pass) in route.iter().enumerate() {
        criterion.bench_function(pass.name, |bencher| {
            let apply = |(store, input): &mut (Store, Box<dyn Artifact>)| {
                pass.apply(store, &**input, &Options::default()).unwrap()
            };
            let before = || load(&text, &route[..position]);
            bencher.iter_batched_ref(before, apply, BatchSize::LargeInput);
        });
    }
}

fn evaluator(criterion: &mut Criterion) {
    let text = "def two = λs z. s (s z) def main = two two two two";
    let (mut store, program) = load(text, &[]);
    let request = Request { is_quiet: true, ..Request::default() };
    criterion.bench_function("normalize", |bencher| {
        bencher.iter(|| program.evaluate(&mut store, &request, None).unwrap());
    });
}

criterion_group!(hot_paths, front_end, passes, evaluator);
criterion_main!(hot_paths);
