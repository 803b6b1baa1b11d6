//! Matching, against an oracle that tries the arms in turn on every small value.

use crate::support::fthc_on;
use fastrand::Rng;
use std::fmt;

const TREE: &str = "type T = | L : T | U : Bool → T | N : T → T → T\n";

/// A value of `T`, of Bool or of a pair, in which `Any` makes a pattern.
#[derive(Clone)]
enum Pattern {
    Any,
    Node(&'static str, Vec<Pattern>),
}

use Pattern::{Any, Node};

impl Pattern {
    fn random(random: &mut Rng, depth: u32) -> Pattern {
        let flag = |random: &mut Rng| {
            [Any, Node("true", vec![]), Node("false", vec![])][random.usize(..3)].clone()
        };
        match if depth == 0 { 0 } else { random.u32(..5) } {
            0 | 1 => Any,
            2 => Node("L", vec![]),
            3 => Node("U", vec![flag(random)]),
            _ => Node("N", (0..2).map(|_| Pattern::random(random, depth - 1)).collect()),
        }
    }

    fn takes(&self, value: &Pattern) -> bool {
        match (self, value) {
            (Node(head, parts), Node(other, values)) => {
                head == other && parts.iter().zip(values).all(|(part, it)| part.takes(it))
            }
            (pattern, _) => matches!(pattern, Any),
        }
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Any => write!(formatter, "_"),
            Node(",", halves) => write!(formatter, "({}, {})", halves[0], halves[1]),
            Node(head, parts) => {
                write!(
                    formatter,
                    "({head}{})",
                    parts.iter().map(|it| format!(" {it}")).collect::<String>()
                )
            }
        }
    }
}

fn pairs(head: &'static str, left: &[Pattern], right: &[Pattern]) -> Vec<Pattern> {
    let with = |one: &Pattern| {
        Vec::from_iter(right.iter().map(|it| Node(head, vec![one.clone(), it.clone()])))
    };
    left.iter().flat_map(with).collect()
}

/// One for each class of trees that patterns of this depth can tell apart.
fn trees(depth: u32) -> Vec<Pattern> {
    let mut all = vec![Node("L", vec![])];
    if depth > 0 {
        all.extend(["true", "false"].map(|flag| Node("U", vec![Node(flag, vec![])])));
        all.extend(pairs("N", &trees(depth - 1), &trees(depth - 1)));
    }
    all
}

#[test]
fn a_match_agrees_with_trying_each_arm_in_turn() {
    let (values, mut seen) = (pairs(",", &trees(2), &trees(1)), [0; 3]);
    for seed in 0..150 {
        let random = &mut Rng::with_seed(seed);
        let count = random.usize(1..9);
        let arm = |_| Node(",", vec![Pattern::random(random, 2), Pattern::random(random, 1)]);
        let mut arms: Vec<Pattern> = (0..count).map(arm).collect();
        arms.extend((seed % 2 == 0).then_some(Any));
        let written = arms.iter().enumerate().map(|(rank, arm)| format!("\n| {arm} → {rank}"));
        let calls: Vec<String> = values.iter().map(|value| format!("f {value}")).collect();
        let source = format!(
            "{TREE}def f (x : T × T) = case x of {{{} }}\ndef main = ({})",
            written.collect::<String>().replacen('|', " ", 1),
            calls.join(", ")
        );
        let ran = fthc_on(&source, &["eval", "--stage=fcc"]);
        let taken = values.iter().map(|value| arms.iter().position(|arm| arm.takes(value)));
        let Some(taken) = taken.collect::<Option<Vec<usize>>>() else {
            seen[0] += 1;
            ran.fails(1, "is not matched");
            continue;
        };
        let numbers =
            ran.output.split(|it: char| !it.is_ascii_digit()).flat_map(str::parse::<usize>);
        assert_eq!(numbers.collect::<Vec<_>>(), taken, "{source}\n{}", ran.errors);
        for rank in 0..arms.len() {
            let is_warned = ran.errors.contains(&format!(":{}:3", rank + 3));
            assert_eq!(is_warned, !taken.contains(&rank), "{source}\n{}", ran.errors);
            seen[1 + usize::from(is_warned)] += 1;
        }
    }
    assert!(seen.iter().all(|&count| count >= 20), "missing, reached, unreachable: {seen:?}");
}

#[test]
fn a_missing_case_shows_a_value_that_escapes() {
    let cases = [
        ("case x of { L → 0 | U true → 1 | N _ _ → 2 }", "`U false`"),
        ("case (x, 1) of { (_, 0) → 0 | (_, 1) → 1 }", "`(_, 2)`"),
        ("case inl x of { inl L → 0 | inl (U _) → 1 | inr _ → 2 }", "`inl (N _ _)`"),
        ("let N a b = x in 1", "`L`"),
    ];
    for (body, value) in cases {
        fthc_on(format!("{TREE}def f (x : T) = {body}"), &["check"]).fails(1, value);
    }
}

#[test]
fn a_wrong_pattern_is_explained_in_the_users_terms() {
    let cases = [
        ("case x of { N a → 0 | _ → 1 }", "`N` takes 2 arguments"),
        ("case x of { N a a → 0 | _ → 1 }", "bound twice"),
        ("case x of { M a b → 0 | _ → 1 }", "`M` is not a constructor"),
        ("case x of { L → 0 | true → 1 }", "cannot match a value of type `T`"),
        ("case 1 of { L → 0 | _ → 1 }", "cannot match a value of type `Int`"),
        ("case x of { U b → b + 1 | _ → 1 }", "cannot prove `Bool ▷ Int`"),
        ("case x of { L with φ → 0 | _ → 1 }", "has no equations to name"),
    ];
    for (body, reason) in cases {
        let errors = fthc_on(format!("{TREE}def f (x : T) = {body}"), &["check"]).fails(1, reason);
        assert!(!["inl", "inr", "π", "μ"].iter().any(|it| errors.contains(it)), "{errors}");
    }
}
