//! Dependent types. Each `case` is erased to be checked, along with the definitions that it uses.

use super::Workload;

pub const WORKLOADS: &[Workload] = &[
    Workload { title: "definitions", extension: "trellys", size: 10_000, program: definitions },
    Workload { title: "nested cases", extension: "trellys", size: 10_000, program: nested },
    Workload { title: "steps", extension: "trellys", size: 1_000_000, program: steps },
];

fn definitions(count: usize) -> (String, String) {
    let lines = (1..count)
        .map(|it| format!("def f{it} = λ(x : Nat). case x of {{ 0 → 0 | S y → f{} y }}\n", it - 1));
    let (lines, last) = (String::from_iter(lines), count - 1);
    (format!("def f0 = λ(x : Nat). x\n{lines}def main = f{last} {count}"), "1".into())
}

fn nested(depth: usize) -> (String, String) {
    let cases = "case x of { 0 → 0 | S x → ".repeat(depth);
    (format!("let x : Nat = {} in {cases}x{}", depth + 1, "}".repeat(depth)), "1".into())
}

/// A turn of the outer loop takes about 300.
fn steps(count: usize) -> (String, String) {
    let counter = |name: &str, next: &str| {
        format!(
            "def {name} = rec (f : Nat → Nat). λ(n : Nat). case n of {{ 0 → 0 | S m → {next} }}\n"
        )
    };
    let outer = counter("outer", "let z : Nat = inner 98 in f m");
    (format!("{}{outer}def main = outer {}", counter("inner", "f m"), count / 300), "0".into())
}
