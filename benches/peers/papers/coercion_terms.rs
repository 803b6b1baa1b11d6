//! Coercions that are η-expansions, and terms with fuel.

use super::Workload;

pub const WORKLOADS: &[Workload] = &[
    Workload { title: "definitions and lemmas", extension: "fle", size: 10_000, program: lemmas },
    Workload { title: "nested η-expansions", extension: "fle", size: 10_000, program: expansions },
    Workload { title: "additions", extension: "fle", size: 1_000_000, program: additions },
    Workload { title: "definitions", extension: "ilam", size: 10_000, program: definitions },
    Workload { title: "nested functions", extension: "ilam", size: 10_000, program: nested },
    Workload { title: "steps", extension: "ilam", size: 1_000_000, program: steps },
];

fn lemmas(count: usize) -> (String, String) {
    let lines = (1..=count).map(|it| {
        format!("lemma c{it} : Int ▷ Int by c{0}\ndef d{it} = (d{0} ▷ c{it}) + 1\n", it - 1)
    });
    let first = "lemma c0 : Int ▷ Int by λ(z : Int). z\ndef d0 = 0";
    (format!("{first}\n{}def main = d{count}", String::from_iter(lines)), count.to_string())
}

fn expansions(depth: usize) -> (String, String) {
    let (before, after) = ("λ@h(x : Int). (".repeat(depth), ") @h x".repeat(depth));
    (format!("({before}λ(y : Int). y + 1{after}) 41"), "42".into())
}

/// The count is a power of ten.
fn additions(count: usize) -> (String, String) {
    let ten = format!("Λa. λ(f : a → a) (x : a). {}x{}", "f (".repeat(10), ")".repeat(10));
    let digits = count.ilog10() as usize;
    let (before, after) = ("ten [Int] (".repeat(digits), ")".repeat(digits));
    (format!("def ten = {ten}\ndef main = {before}λ(n : Int). n + 1{after} 0"), count.to_string())
}

fn definitions(count: usize) -> (String, String) {
    let lines = (1..=count).map(|it| format!("def d{it} = (d{}^9, y^9)^9\n", it - 1));
    (format!("def d0 = y^9\n{}def main = π₂^9 d{count}^9", String::from_iter(lines)), "y^8".into())
}

/// The first step substitutes under all of them.
fn nested(depth: usize) -> (String, String) {
    let functions = "λ^5 z. ".repeat(depth);
    (format!("π₁^5 ((λ^5 x. (x^5, {functions}x^5)^5) y^5)^5"), "y^3".into())
}

fn steps(k: usize) -> (String, String) {
    let program = format!("def w = λ^{k} x. (x^{k} x^{k})^{k}\ndef main = (w^{k} w^{k})^{k}");
    (program, "((λ^0 x. (x^0 x^0)^0) (λ^0 x. (x^0 x^0)^0))^0".into())
}
