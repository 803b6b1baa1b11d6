//! The stages that are built-in definitions, each at a real size and at a tenth of that.

mod blame;
mod coercion_terms;
mod contracts;
mod trellys;

use crate::measure::{Bench, medians};
use crate::table::{Target, heading, row};

pub struct Workload {
    /// What the row says, after the size.
    pub title: &'static str,
    pub extension: &'static str,
    pub size: usize,
    /// A program of a size, and what `eval` prints for it.
    pub program: fn(usize) -> (String, String),
}

pub fn run(bench: &Bench) {
    heading(&["`eval` of", "a tenth", "the whole", "time"]);
    for &Workload { title, extension, size, program } in
        [blame::WORKLOADS, contracts::WORKLOADS, trellys::WORKLOADS, coercion_terms::WORKLOADS]
            .into_iter()
            .flatten()
    {
        let [small, large] = [size / 10, size].map(|size| {
            let (file, (text, result)) = (format!("size{size}.{extension}"), program(size));
            bench.write(&file, &text);
            move || {
                let ran = bench.run(&format!("fthc eval {file}"));
                assert_eq!(ran.output.trim(), result);
                ran.cost
            }
        });
        let [small, large] = medians(5, [&small, &large]);
        let ratio = Target::AtMost(15.0).judge(large.seconds / small.seconds);
        row(&[&format!("`.{extension}`, {size} {title}"), &small, &large, &ratio]);
    }
}
