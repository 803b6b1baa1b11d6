//! Casts, and captured continuations.

use super::Workload;

pub const WORKLOADS: &[Workload] = &[
    Workload { title: "definitions", extension: "blamesr", size: 10_000, program: definitions },
    Workload { title: "nested functions", extension: "blamesr", size: 10_000, program: nested },
    Workload { title: "steps", extension: "blamesr", size: 1_000_000, program: steps },
];

fn definitions(count: usize) -> (String, String) {
    let lines =
        (1..count).map(|it| format!("def d{it} = (d{} : Int ⇒[p] ⋆ : ⋆ ⇒[q] Int) + 1\n", it - 1));
    (
        format!("def d0 = 1\n{}def main = d{}", String::from_iter(lines), count - 1),
        count.to_string(),
    )
}

fn nested(depth: usize) -> (String, String) {
    let lets = "let x = (shift k. k x) + 1 in ".repeat(depth);
    (format!("let x = 0 in {lets}x"), depth.to_string())
}

/// A turn of the loop takes 58.
fn steps(count: usize) -> (String, String) {
    let turn = "⋆/Int → (Int/Int → Int/Int)/Int";
    let program = format!(
        "def turn : {turn} = λself n. if n < 1 then 0 else (self : ⋆ ⇒[p] {turn}) self (n - 1) + 1\n\
         def main = turn (turn : {turn} ⇒[q] ⋆) {}",
        count / 58
    );
    (program, (count / 58).to_string())
}
