//! Ten times the input, against fthc itself.

use crate::measure::{Bench, medians};
use crate::shapes::SHAPES;
use crate::table::{Target, heading, row};

const MEASURED: [&str; 6] = [
    "many definitions",
    "one huge definition",
    "deep δ and hide",
    "many hypotheses",
    "large types, balanced",
    "large types, nested",
];

pub fn run(bench: &Bench) {
    heading(&["`--emit=fcc` of", "10,000", "100,000", "time", "memory"]);
    for (name, shape) in SHAPES.iter().filter(|(name, _)| MEASURED.contains(name)) {
        let emit = |size: usize| bench.run(&format!("fthc size{size}.fth --emit=fcc"));
        let [small_bytes, large_bytes] = [10_000, 100_000].map(|size| {
            let source = shape(size);
            bench.write(&format!("size{size}.fth"), &source);
            let output = emit(size).output;
            assert_eq!(output.matches("def ").count(), source.matches("def ").count());
            (source.len() + output.len()) as f64
        });
        let [small, large] = medians(9, [&|| emit(10_000).cost, &|| emit(100_000).cost]);
        // Longer names and deeper indentation make the text grow by a little more than ten.
        let judge =
            |ratio: f64| Target::AtMost(12.0).judge(ratio * 10.0 * small_bytes / large_bytes);
        let time = judge(large.seconds / small.seconds);
        row(&[name, &small, &large, &time, &judge(large.mebibytes / small.mebibytes)]);
    }
}
