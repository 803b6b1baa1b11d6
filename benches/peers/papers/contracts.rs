//! Refinements, and casts between datatypes.

use super::Workload;

pub const WORKLOADS: &[Workload] = &[
    Workload { title: "definitions", extension: "fh", size: 10_000, program: definitions },
    Workload { title: "nested constructors", extension: "hdt", size: 10_000, program: sorted },
    Workload { title: "steps", extension: "hdt", size: 1_000_000, program: steps },
];

fn definitions(count: usize) -> (String, String) {
    let lines = (1..count).map(|it| {
        format!("def d{it} = ⟨Positive ⇒ Int⟩^up (⟨Int ⇒ Positive⟩^down d{}) + 1\n", it - 1)
    });
    let start = "type Positive = {x : Int | x > 0}\ndef d0 = 1\n";
    (format!("{start}{}def main = d{}", String::from_iter(lines), count - 1), count.to_string())
}

fn sorted(length: usize) -> (String, String) {
    let heads = String::from_iter((0..length).map(|it| format!("Cons ({it}, ")));
    let program = format!(
        "{}def long = case sorted ({heads}Nil (){}) of {{ SNil _ → false | SCons _ → true }}\n\
         def main = long",
        include_str!("../../../examples/hdt/sorted.hdt").replace("def main", "def short"),
        ")".repeat(length)
    );
    (program, "true".into())
}

/// A turn of the loop takes 11.
fn steps(count: usize) -> (String, String) {
    let program = format!(
        "type Natural = {{x : Int | x ≥ 0}}\n\
         def main = (fix f (n : Int) : Int =\n\
         if n == 0 then 0 else f (⟨Int ⇐ Natural⟩^up (⟨Natural ⇐ Int⟩^down (n - 1)))) {}",
        count / 11
    );
    (program, "0".into())
}
