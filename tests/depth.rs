//! Deep and long inputs, on a small stack, and the limits past which fthc gives up.

use crate::shapes::SHAPES;
use crate::support::*;

const DEPTH: usize = 100_000;

/// Runs a command on 256 KiB of stack. The binary would give itself more.
pub fn on_a_small_stack(source: &str, arguments: &[&str]) -> Ran {
    let (exit, output, errors) = std::thread::scope(|scope| {
        let run = || fthc::run_in_memory(arguments, source.as_bytes());
        let thread = std::thread::Builder::new().stack_size(256 << 10).spawn_scoped(scope, run);
        thread.unwrap().join().unwrap()
    });
    Ran { exit: Some(exit.into()), output, errors }
}

fn shape(wanted: &str) -> String {
    SHAPES.iter().find(|(name, _)| *name == wanted).map(|(_, shape)| shape(DEPTH)).unwrap()
}

/// Every pass but hide-drop, which is the bare traversal, lies on the way to these two.
fn goes_through_every_pass(half: usize) {
    for (name, shape) in SHAPES.iter().skip(half).step_by(2) {
        let source = shape(DEPTH);
        let ran = on_a_small_stack(&source, &["--emit=ft-flat,untyped"]);
        assert_eq!(ran.exit, Some(0), "{name}: {:.500}", ran.errors);
        assert!(ran.output.len() < 200 * source.len(), "{name}: the output is not linear");
    }
}

#[test]
fn half_of_the_shapes_go_through_every_pass() {
    goes_through_every_pass(0);
}

#[test]
fn the_other_half_of_the_shapes_go_through_every_pass() {
    goes_through_every_pass(1);
}

#[test]
fn deep_terms_print_in_full_and_read_back() {
    for wanted in ["deep δ and hide", "type abstractions", "written coercions", "conjunctions"] {
        let full =
            on_a_small_stack(&shape(wanted), &["--emit=fth", "--types=full", "--ascii"]).succeeds();
        on_a_small_stack(&full, &["--hiding=drop", "--emit=ft", "--no-check"]).succeeds();
        on_a_small_stack(&full, &["check"]).succeeds();
    }
}

#[test]
fn deep_terms_and_types_print_as_latex_and_json() {
    for source in ["deep δ and hide", "arrows to the left", "many lemmas"].map(shape) {
        for format in ["--format=latex", "--format=json"] {
            let output = on_a_small_stack(&source, &["--emit=fth", format]).succeeds();
            assert!((source.len()..100 * source.len()).contains(&output.len()), "{format}");
        }
    }
}

fn doubling(name: &str, base: &str, step: &str) -> String {
    let steps = (0..60).map(|level| {
        format!("type {name}{} a = {}\n", level + 1, step.replace('T', &format!("{name}{level}")))
    });
    format!("type {name}0 a = {base}\n") + &steps.collect::<String>()
}

#[test]
fn sixty_abbreviations_that_double_stay_small() {
    let uses = "def f : ∀a. T60 a → T60 a = λx. x def g : T60 Int → T60 Int = f type R = μr. Int → T60 Int × r";
    for step in ["T a × T a", "T (T a)"] {
        let output = fthc_on(
            doubling("T", "[a ▷ ⊤] → Int", step) + uses,
            &["--types=full", "--boxing=pair"],
        )
        .succeeds();
        assert!(output.len() < 20_000);
    }
    let twins = doubling("T", "a", "T a × T a") + &doubling("U", "a", "T a × T a");
    fthc_on(twins.clone() + "def f : ∀a. T60 a → U60 a = λx. x def g : T60 Int → ⊤ = f", &[])
        .succeeds();
    fthc_on(twins.clone() + "def f : T60 Int → U60 Bool = λx. x", &[]).fails(1, "cannot prove");
    fthc_on(twins + "def f : T60 Int → T60 ⊤ = λx. x", &[]).fails(3, "ran out of budget");
}

#[test]
fn types_that_must_be_expanded_exponentially_reach_a_limit() {
    let identities = doubling("T", "a", "T (T a)") + "def n : T60 Int = 1";
    fthc_on(identities, &["check"]).fails(3, "grow too large");
    let pairs: String =
        (0..60).map(|level| format!("def x{} = (x{level}, x{level})\n", level + 1)).collect();
    let pairs = format!("def x0 = 1\n{pairs}");
    fthc_on(&pairs, &["--types=none"]).succeeds();
    fthc_on(&pairs, &["--def=x60"]).fails(3, "too large to print");
}

#[test]
fn an_inferred_type_that_explodes_is_stopped_at_its_declaration() {
    let lets = (0..30).map(|level| format!("let f{} = λy. f{level} (f{level} y) in\n", level + 1));
    let body = format!("let f0 = λx. (x, x) in\n{}f30", lets.collect::<String>());
    let errors =
        fthc_on(format!("def fine = 1\ndef main = {body}"), &["check"]).fails(3, "too large");
    assert!(errors.contains("<stdin>:2:1") && errors.contains("may build 30"), "{errors}");
}

#[test]
fn deep_terms_go_through_the_other_systems() {
    for (stage, name) in [("stlc", "lets"), ("fsub", "quantifiers"), ("cml", "nested calls")] {
        let source = shape(name);
        let output = on_a_small_stack(&source, &["--from", stage, "--emit=untyped"]).succeeds();
        assert!(output.len() < 30 * source.len(), "{stage}");
    }
}

#[test]
fn deep_terms_are_reified_and_church_encoded() {
    for name in ["lambdas", "quantifiers all used", "injections", "projections"] {
        let source = shape(name);
        let output = on_a_small_stack(&source, &["--from=fsub", "--emit=f"]).succeeds();
        assert!(output.len() < 50 * source.len(), "{name}");
    }
    let bounds = format!("def f : {}Int = 1", "∀(a <: Int). ".repeat(DEPTH));
    on_a_small_stack(&bounds, &["--from=fsub", "--emit=f"]).succeeds();
    let booleans = format!("{}true{}", "(true, ".repeat(DEPTH), ")".repeat(DEPTH));
    on_a_small_stack(&booleans, &["--from=untyped", "--emit=pure"]).succeeds();
}

#[test]
fn walking_over_one_large_type_again_and_again_reaches_a_limit() {
    let large = format!("assume f : ∀a. {}a\n", "a × ".repeat(DEPTH));
    let uses = (0..DEPTH).map(|index| format!("def x{index} = f [Int]\n"));
    fthc_on(large + &uses.collect::<String>(), &["check"]).fails(3, "one pass may walk over");
}

#[test]
fn nesting_past_the_limit_is_refused() {
    on_a_small_stack(&"(".repeat(600_000), &["check"]).fails(3, "nests more than 500000 deep");
}

#[test]
fn a_translation_that_outgrows_the_limit_is_refused() {
    let depth = 5_000;
    let term = format!("λ(x : Int). {}x{}", "δ(⋄, φ. x + x + ".repeat(depth), ")".repeat(depth));
    fthc_on(term, &["--emit=ft"]).fails(3, "nodes");
}

#[test]
fn an_int_literal_past_64_bits_is_refused() {
    fthc(&["check", "-e", "(-9223372036854775808) + 9223372036854775807"]).succeeds();
    fthc(&["check", "-e", "9223372036854775808"]).fails(3, "64 bits");
}
