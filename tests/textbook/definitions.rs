//! A definition with no signature has its minimal type only where the program needs that.

use super::*;

const PRELUDE: &str = "def id = Λa. λ(x:a). x def b = (id, 1) def b2 = (id, 2)\n";
const STAGES: [&str; 4] = ["f", "fsub", "fiota", "fth"];

/// Each error, with the text that it blames.
fn errors(stage: &str, declarations: &str) -> Vec<(String, Diagnostic)> {
    let source = format!("{PRELUDE}{declarations}");
    let blamed = |error: Diagnostic| {
        let (span, offset) = (error.span(), kit::source::Source::alone(&source).offset);
        let [start, end] = [span.start, span.end].map(|place| (place - offset) as usize);
        (source[start..end].to_string(), error)
    };
    diagnostics((stage, Subtyping::Bounded), &source).into_iter().map(blamed).collect()
}

#[test]
fn only_the_mistakes_are_blamed() {
    for stage in STAGES {
        for (declarations, mistakes) in [
            ("def c = π₁ b [Int] 2 def bad = 1 + true", &["true"][..]),
            ("def bad = 1 + true def c = π₁ b [Int] 2", &["true"]),
            ("def c = π₁ b [Int] true", &["true"]),
            ("def c = π₁ b [Int] def bad = c true", &["true"]),
            ("def c = π₁ b [Int] def bad = c true def worse = c false", &["true", "false"]),
            ("def c = π₁ b [Int] 2 def bad = nothing", &["nothing"]),
            ("def c = π₁ b [Int] 2 def e = (b2 : (Int → Int) × Int) def bad = π₂ b2 + ()", &["()"]),
        ] {
            let blamed = Vec::from_iter(errors(stage, declarations).into_iter().map(|it| it.0));
            assert_eq!(blamed, mistakes, "at {stage}: {declarations}");
        }
    }
}

#[test]
fn a_definition_whose_minimal_type_is_not_needed_keeps_its_ml_type() {
    // Each link hides the failure of the next.
    let link = |n: usize| format!("def p{n} = (id, 1) def c{n} = c{} + π₁ p{n} [Int] 1\n", n - 1);
    let chain = format!("def c0 = 0\n{}", String::from_iter((1..30).map(link)));
    for stage in STAGES {
        for declarations in [
            "def c = π₁ b [Int] 2",
            "def c = (π₂ b2, π₁ b [Int] 2)",
            "def n = π₂ b2 def c = π₁ b [Int] n",
            "def alias = b def nested = (alias, 3) def c = π₁ (π₁ nested) [Int] 2",
            "def c = let p = π₁ b in p [Int] 2",
            "def c = π₁ b [Int] 2 def e = (b2 : (Int → Int) × Int)",
            "def c = ((b2 : (Int → Int) × Int), π₁ b [Int] 2)",
            &chain,
        ] {
            let emit = format!("--emit={stage}");
            let source = format!("{PRELUDE}{declarations}");
            let Ran { output, errors, .. } = fthc_on(&source, &["--from", stage, &emit]);
            let is_kept = output.contains("def b2 : ∀a. (a → a) × Int");
            assert!(is_kept, "at {stage}: {declarations}\n{output}{errors}");
        }
    }
}

#[test]
fn a_definition_that_is_needed_at_both_types_wants_a_signature() {
    let (minimal, inferred) = ("def c = π₁ b [Int] 2", "def e = (b : (Int → Int) × Int)");
    for declarations in [format!("{minimal} {inferred}"), format!("{inferred} {minimal}")] {
        let [(_, error)] = &errors("f", &declarations)[..] else { panic!("{declarations}") };
        let notes = error.notes.concat();
        assert!(notes.contains("give `b` a signature") && !notes.contains('η'), "{notes}");
    }
}
