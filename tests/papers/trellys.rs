//! `trellys`, its erasure, and `trellys-erased`.

use super::*;

const LIBRARY: &str = "
data Bool where { true : Bool | false : Bool }
data List (a : ⋆) where { nil : List a | cons : a → List a → List a }
data Opaque (a : ⋆) (x : a)
def id = λ(x : Nat). x
def spin : [a : ⋆] → a = rec (spin : [a : ⋆] → a). λ[a : ⋆]. spin [a]
def double = rec (double : Nat → Nat). λ(n : Nat). case n of { 0 → 0 | S m → S (S (double m)) }
";

fn after_library(text: &str) -> String {
    let lead =
        if text.contains("def main") || text.starts_with("data") { "" } else { "def main = " };
    format!("{LIBRARY}{lead}{text}")
}

#[test]
fn a_program_and_its_image_end_alike() {
    let example = |name| std::fs::read_to_string(format!("{ROOT}/examples/trellys/{name}.trellys"));
    let examples = [
        ("division", "4"),
        ("vectors", "cons [] [] 5 (cons [] [] 7 (nil []))"),
        ("equality", "join"),
    ];
    let programs = [
        ("cons [Nat] (double 2) (nil [Nat])", "cons 4 nil"),
        ("(λ[a : ⋆] (x : a). x) [Bool] true", "true"),
        (
            "def two = 2 def main = cons [Nat] two (cons [Nat] (id two) (nil [Nat]))",
            "cons 2 (cons 2 nil)",
        ),
        ("λ[a : ⋆] (x : a). x", "λ[] x. x"),
        ("List (id 0 ≡ 0)", "List ((λx. x) 0 ≡ 0)"),
        ("(λ(p : 0 ≡ 1). 5) abort[0 ≡ 1]", "abort"),
        ("assume f : Nat → Nat def main = S (f (id 1))", "S (f 1)"),
        // Each side passes the end of the other in turn, and these two never end.
        ("join 3 0 [id (id (id 0)) ≡ id 0]", "join"),
        ("join 0 3 [id 0 ≡ id (id (id 0))]", "join"),
        ("join 7 8 [spin [Nat] ≡ (λ(x : Nat). spin [Bool]) 0]", "join"),
        ("injtcon 1 join[List Nat ≡ List Nat]", "join"),
        ("def main : Nat ≡ Nat = injrng join[([a : ⋆] → a) ≡ ([b : ⋆] → b)] Nat", "join"),
        ("def K = λ[a : ⋆]. Nat def main = λ(x : K [Nat]). conv x at K [~[Nat ≡ ⋆]]", "λx. x"),
    ];
    let examples = examples.map(|(name, end)| (example(name).unwrap(), end));
    let programs = programs.map(|(text, end)| (after_library(text), end));
    for (program, end) in programs.into_iter().chain(examples) {
        assert_eq!(result("trellys", "", &program), end, "{program}");
        let image = on("trellys", "--passes erase", &program).succeeds();
        assert_eq!(result("trellys-erased", "", &image), end, "{image}");
    }
}

#[test]
fn programs_read_back() {
    let program = std::fs::read_to_string(format!("{ROOT}/examples/trellys/equality.trellys"));
    reads_back("trellys", &program.unwrap());
    reads_back("trellys", LIBRARY);
    reads_back("trellys-erased", &on("trellys", "--emit trellys-erased", LIBRARY).succeeds());
}

#[test]
fn each_side_condition_refuses_a_program() {
    for (program, reason) in [
        ("λ[x : Nat]. S x", "`x` is irrelevant"),
        ("(λ[x : Nat]. 0) [id 0]", "an irrelevant argument must be a value"),
        ("rec (f : Nat). 0", "is an arrow"),
        ("rec (f : Nat → Nat). (λ(x : Nat). f) 0", "must be a value"),
        ("(λ(x : Nat) (y : Nat). x) true 0", "expected `Nat`, found `Bool`"),
        ("def K = λ(a : ⋆). a def main : K Bool = true", "expected `K Bool`, found `Bool`"),
        ("join 1 0 [id (id 0) ≡ 0]", "do not join"),
        ("join[(λ(x : Nat). id x) ≡ id]", "do not join"),
        ("join[(λ(x : Nat). 0) (spin [Nat]) ≡ 0]", "do not join"),
        ("conv 0 at ~(spin [Nat ≡ Bool])", "a proof must be a value"),
        ("conv 0 at ~[Nat ≡ Bool]", "where erasure drops it"),
        ("λ(p : 0 ≡ true). conv join[id 0 ≡ id 0] at id ~p ≡ id 0", "is ill-formed"),
        ("conv 0 at (x : ⋆) → spin [~[x ≡ ⋆]]", "which its template binds"),
        (
            "def k = λ(y : Nat). 0 assume f : (x : Nat) → Opaque (k x ≡ 0) join 1 0 [k x ≡ 0]
             def main = f (id 0)",
            "which is ill-formed",
        ),
        ("injtcon 2 join[List Nat ≡ List Nat]", "no parameter number `2`"),
        ("S", "an operand is missing"),
        ("S 0 0", "one too many"),
        ("nil Nat", "in brackets"),
        ("case true of { false → 0 | true → 1 }", "`true : Bool | false : Bool`, in that order"),
        ("case true of { }", "needs a branch"),
        ("case true of { true → 0 | false → true }", "expected `Nat`, found `Bool`"),
        ("λ(x : Opaque Nat 0). case x of { true → 0 }", "is abstract"),
        ("case 0 of { 0 → 0 | S [x] → 0 }", "do not match"),
        ("case 0 of { 0 → abort[0 ≡ 0] | S x → join[x ≡ x] }", "would escape"),
        ("case 0 as [y] of { 0 → (λ(p : 0 ≡ 0). 0) y | S x → 0 }", "`y` is irrelevant"),
        ("λ(true : Nat). 0", "cannot hide `true`"),
        ("data T (a : ⋆) where { t : T Nat }", "must end in `T a`"),
        ("data T (a : ⋆) (b : T a a)", "`T` is not in scope"),
        ("data T where { t : T | u : t ≡ t → T }", "`t` is not in scope"),
        ("assume x : x ≡ x def main = 0", "`x` is not in scope"),
    ] {
        let ran = on("trellys", "check", &after_library(program));
        assert!(ran.exit == Some(1) && ran.errors.contains(reason), "{program}: {ran:?}");
    }
}

#[test]
fn erased_terms_reduce_by_the_rules_of_the_paper() {
    for (term, names) in [
        ("(rec f. λx. case x of { 0 → 0 | S y → y }) 1", "SC_APPREC SC_APPBETA SC_CASEBETA"),
        ("(rec f. λ[]. 0) []", "SC_IAPPREC SC_IAPPBETA"),
        ("S (S ((λx. x) abort))", "SC_ABORT SC_ABORT SC_ABORT"),
        ("(λx. x) 0 ≡ 0", ""),
    ] {
        assert_eq!(rules("trellys-erased", term), names);
    }
    for wrong in ["S", "S []", "Nat 0", "case 0 of { S → 0 }", "x", "join 0"] {
        assert_eq!(on("trellys-erased", "eval", wrong).exit, Some(1), "{wrong}");
    }
}

#[test]
fn long_programs_and_runs_end_and_endless_ones_exit_3() {
    let each = |line: &dyn Fn(usize) -> String| String::from_iter((1..=1000).map(line));
    let definitions = each(&|it| {
        format!("def f{it} = λ(x : Nat). case x of {{ 0 → 0 | S y → f{} y }}\n", it - 1)
    });
    let cases = each(&|it| format!("case x{} of {{ 0 → 1 | S x{it} → ", it - 1));
    for (program, end) in [
        (format!("def f0 = id\n{definitions}def main = f1000 1007"), "7"),
        (format!("let x0 : Nat = 999 in {cases}0{}", "}".repeat(1000)), "1"),
        ("double (double 3000)".into(), "12000"),
    ] {
        assert_eq!(result("trellys", "", &after_library(&program)), end);
    }
    assert_eq!(on("trellys", "eval --fuel 1000", &after_library("spin [Nat]")).exit, Some(3));
}

#[test]
fn the_laws_hold_of_programs_that_convert() {
    laws_hold("trellys", 100);
    laws_hold("trellys-erased", 100);
    let runs = random_runs("trellys", 100);
    let share = |word: &str| runs.iter().filter(|it| it.0.contains(word)).count();
    let (conversions, cases) = (share("conv"), share("case"));
    let aborts = runs.iter().filter(|it| it.1.ends_with("abort")).count();
    println!("{conversions} convert, {cases} have a case, and {aborts} abort");
    assert!(conversions >= 25 && cases >= 10 && aborts <= 30);
}

/// Holds that a law fails on a program once a piece of `trellys` is changed.
#[track_caller]
fn is_caught_on(program: &str, law: &str, (old, new): (&str, &str)) {
    let text = STAGES.iter().find(|it| it.name == "trellys").unwrap().text;
    assert!(text.contains(old), "no `{old}` to change");
    let (folder, text) = (tempfile::tempdir().unwrap(), text.replacen(old, new, 1));
    std::fs::write(folder.path().join("broken.calculus"), renamed("trellys", &text)).unwrap();
    std::fs::write(folder.path().join("a.broken"), program).unwrap();
    let line = ["verify", "--calculus", "broken.calculus", "--law", law, "a.broken"];
    let ran = fthc_in(folder.path(), &line, "");
    assert!(ran.exit == Some(1) && ran.output.contains("failed"), "{law}, {new}: {ran:?}");
}

#[test]
fn each_law_catches_a_mistake() {
    let guess = "--- SC_GUESS\n  case x of { h̄ } ↪ abort\n\n  --- SC_ABORT";
    is_caught("trellys-erased", "determinism", ("| d w … □ o …", "| d o … □ o …"));
    is_caught("trellys-erased", "stability", ("--- SC_ABORT", guess));

    let any_argument = ("→ B\n  b value", "→ B\n  where b = b");
    let zero = "(λ[p : Nat ≡ (⋆ → ⋆)]. conv 0 at ~p) [abort[Nat ≡ (⋆ → ⋆)]]";
    is_caught_on(zero, "canonical-forms", any_argument);
    is_caught("trellys", "equality", ("  ⌊a⌋ joins ⌊b⌋ within i and j\n", ""));
    let cast = "(λ[p : Nat ≡ (⋆ → ⋆)]. (conv 0 at ~p) ⋆) [abort[Nat ≡ (⋆ → ⋆)]]";
    is_caught_on(cast, "soundness", any_argument);
    is_caught_on("abort[0]", "regularity", ("  Γ ⊢ A : ⋆\n  --- T_ABORT", "  --- T_ABORT"));
    let only_variables = ("→ B\n  b value", "→ B\n  where y = b");
    is_caught_on("λ(x : Nat). (λ[y : Nat]. 0) [x]", "substitution", only_variables);
    is_caught_on("λ(x : Nat). x", "erasure", ("⌊x⌋ = x", "⌊x⌋ = ⋆"));
    is_caught_on("join[0 ≡ 0]", "erasure", ("⌊join i j [A]⌋ = join", "⌊join i j [A]⌋ = abort"));
    let boxed = "data Box (a : ⋆) where { box : Box a } def main = box [Nat]";
    let keeps_parameters = ("drop(i, ē) = e …\n  ⌊case", "drop(0, ē) = e …\n  ⌊case");
    is_caught_on(boxed, "typing", keeps_parameters);
}
