//! Patterns and sequences that bind, delayed substitution, and the ways to write binders.

use super::*;

const MANY: &str = r#"calculus many
names x, y
integers n, m
syntax p ::=
  | x
  | (p, p')                   @declares p, p'
syntax f ::=
  | x = a                     @declares x
sequence σ ::= f, …
syntax a, b ::=
  | λp. a                     @right @trailing @run @binds p in a
  | fun x …. a                @right @binds x in a
  | let f, … in a             @right @binds f in a
  | letrec f, … in a          @right @binds f in f, a
  > a + b                     @left
  > a b                       @left
  > x
  | n
  | (a, b)
  | [a with σ]                @binds σ in a @delays σ
  | [a]                       @means [a with ∅] @printed
  | open(a)
context E of a ::=
  | □
  | λp. E
  | fun x …. E
  | E b
  | open(E)
judgment a ↪ b @out b
  --- Beta
  (λx. a) b ↪ a[b/x]
  --- Pair
  (λ(p, p'). a) (b, b') ↪ (λp p'. a) b b'
  --- Let
  let x = b, … in a ↪ a[b/x, …]
  --- Open
  open([a with σ]) ↪ a[σ]
judgment a ⟼ b @out b
  a ↪ b
  --- Step
  E[a] ⟼ E[b]
program
  reduction a ⟼ b
law same
  ---
  where a = a
"#;

fn run(line: &str, term: &str) -> Ran {
    let folder = Folder::new().with("many.calculus", MANY).with("a.many", term);
    folder.run(&format!("{line} --calculus many.calculus a.many"))
}

#[track_caller]
fn gives(term: &str, normal_form: &str) {
    assert_eq!(run("eval", term).succeeds().trim(), normal_form);
    assert_eq!(run("eval --trace", term).succeeds().lines().last(), Some(normal_form));
}

#[test]
fn the_names_of_a_pattern_or_a_sequence_are_bound_and_not_captured() {
    gives("(λ(x, (y, z)). z + x) (1, (2, 3))", "3 + 1");
    gives("λy. (λx. λ(y, z). x + y) y", "λy (y₁, z). y + y₁");
    gives("λz. (λx. fun y z. x z) z", "λz. fun y z₁. z z₁");
    gives("(λx. fun y x. x) 1", "fun y x. x");
}

#[test]
fn a_let_is_simultaneous_unless_it_is_recursive() {
    gives("λx y. let x = y, y = x in (x, y)", "λx y. (y, x)");
    gives("(λx. letrec y = x, x = y in x) 1", "letrec y = x, x = y in x");
    gives("(λx. let x = x + 1 in x) 1", "1 + 1");
}

#[test]
fn a_delayed_substitution_waits_and_keeps_only_what_occurs() {
    gives("(λx y z. [y + x]) 1 2 3", "[y + x with y = 2, x = 1]");
    gives("open((λx y. [y + x with y = x + 1]) 1 2)", "1 + 1 + 1");
    // To rename a binder is not to substitute.
    gives("λy. (λx y. (x, [y])) y", "λy y₁. (y, [y₁])");
    run("check", "[1 with x = 2]").fails(1, "not used");
}

#[test]
fn a_trailing_binder_reaches_as_far_right_as_it_can() {
    let printed = run("--emit many", "f 1 + g λx. λy. x + y").succeeds();
    assert_eq!(printed, "f 1 + g (λx y. x + y)\n");
}

#[test]
fn a_program_imports_the_declarations_of_another() {
    let folder = Folder::new()
        .with("double.pcf", "def double = λ(n : Int). n + n\ndef main = double 1\n")
        .with("a.pcf", "import \"double.pcf\"\ndef main = double 4\n");
    assert_eq!(folder.run("eval --calculus pcf.calculus a.pcf").succeeds(), "8\n");
    folder.run("fmt --check --calculus pcf.calculus a.pcf").succeeds();
}

#[test]
fn an_attribute_on_the_wrong_production_is_refused() {
    for (old, new, phrase) in [
        ("a + b                     @left", "a + b @trailing", "starts with a token"),
        ("| open(a)", "| open(a) @run", "a `@run` is"),
        ("| open(a)", "| open(a) @printed", "only a short form"),
        ("x = a                     @declares x", "x = a", "no name to bind"),
        ("@binds σ in a @delays σ", "@delays σ", "`@delays` names"),
        ("@means [a with ∅] @printed", "@means 1 @printed", "around all its operands"),
    ] {
        let folder = Folder::new().with("many.calculus", changed(MANY, old, new));
        folder.run("check many.calculus").fails(1, phrase);
    }
}

#[test]
fn a_typed_function_takes_a_sequence_of_parameters() {
    let text = "calculus mine
names x
integers n
syntax τ, σ ::=
  | Int
  | fn(τ, …) σ @right
syntax p ::=
  | x : τ @declares x
syntax a, b ::=
  | fun(p, …) a @right @binds p in a
  > a(b, …) @left
  > x
  | n
environment Γ ::=
  | x : τ
judgment Γ ⊢ a : τ @out τ
  --- Int
  Γ ⊢ n : Int
  x : τ ∈ Γ
  --- Var
  Γ ⊢ x : τ
  Γ, x : τ, … ⊢ a : σ
  --- Fun
  Γ ⊢ fun(x : τ, …) a : fn(τ, …) σ
  Γ ⊢ a : fn(τ, …) σ
  Γ ⊢ b : τ …
  --- Call
  Γ ⊢ a(b, …) : σ
program
  typing Γ ⊢ a : τ
pass zero : mine → mine
  ⟦n⟧ = 0
";
    let program = "def g = (fun(f : Int, f : fn() Int) f)(1, fun() 2)";
    let folder = Folder::new().with("mine.calculus", text).with("a.mine", program);
    let printed = folder.run("--calculus mine.calculus a.mine --passes zero").succeeds();
    assert_eq!(printed, "def g : fn() Int = (fun(f : Int, f₁ : fn() Int) f₁)(0, fun() 0)\n");
}
