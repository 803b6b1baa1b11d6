//! The mistakes of someone who knows OCaml or Haskell, and what each is told.

use crate::support::fthc_on;

const PRELUDE: &str = "type Eq a b = | Refl : Eq a a
type Option a = | None : Option a | Some : a → Option a
type Ty a = | TInt : Ty Int | TBool : Ty Bool
type Nest a = | One : a → Nest a | More : Nest (a × a) → Nest a
";

#[track_caller]
fn complaint(source: &str, advice: &str) -> String {
    fthc_on(format!("{PRELUDE}{source}"), &["check"]).fails(1, advice)
}

#[test]
fn the_syntax_of_other_languages_is_answered_with_ours() {
    let habits = [
        ("data T = A | B", "a datatype is written"),
        ("def f x = match x with None -> 0", "a match is written"),
        ("def f = fun x -> x", "a function is written"),
        ("def f = \\x y -> x", "a function is written"),
        ("def f :: Int = 1", "a single `:`"),
        ("def f = 1 (* one *)", "a comment starts with"),
        ("def rec f x = g x and g x = f x", "joined by `with`"),
        ("def f x = case x of { 1 | 2 → 0 | _ → 1 }", "no or-patterns"),
        ("def f x = case x of { Some y as z → 0 | _ → 1 }", "there is no `as`"),
        ("def f x = case x of { y when b → 0 }", "there are no guards"),
        ("type 'a t = a", "a type variable needs none"),
        ("type T = | A : U → T\ntype U = | B : T → U", "with U = …"),
    ];
    for (source, advice) in habits {
        complaint(source, advice);
    }
    fthc_on("let rec f x = x", &["check"]).fails(1, "at the top level, write `def`");
    fthc_on("import list", &["check"]).fails(1, "a path goes in quotes");
}

#[test]
fn a_missing_signature_is_named_and_only_then() {
    let missing = [
        ("def rec depth n = case n of { One _ → 0 | More m → 1 + depth m }", "`depth : ∀a. …`"),
        ("def rec f : ∀a. a → a = λx. g x with g y = y", "`g : ∀a. …`"),
        (
            "def rec f t = case t of { TInt → 0 | TBool → if f TBool then true else false }",
            "needs a signature",
        ),
    ];
    for (source, advice) in missing {
        complaint(source, advice);
    }
    let others = [
        "def rec f x = if x then f 1 else 0",
        "def zero : ∀a. Ty a → a = λt. case t of { TInt → true | TBool → false }",
    ];
    for source in others {
        assert!(!complaint(source, "cannot prove").contains("signature"), "{source}");
    }
}

#[test]
fn an_abstract_index_is_blamed_and_the_cure_works() {
    let congruence = "def next : ∀a b. Eq a b → Eq (S a) (S b) = λRefl. Refl";
    let cure = "type S n = | S : n → S n";
    complaint(&format!("type S n\n{congruence}"), cure);
    fthc_on(format!("{PRELUDE}{cure}\n{congruence}"), &["check"]).succeeds();
    complaint("type Exp a = | Quote : Exp Int → Exp (Exp Int)", "among its own indices");
}

#[test]
fn a_datatype_can_be_typed_a_line_at_a_time() {
    let typed = "type T =\n  | A : T\n  | B : Int → T\n  | C : U\n(A, B 1)\n:type A\n";
    let ran = fthc_on(typed, &["repl"]);
    assert!(ran.errors.contains("`C`"), "{}", ran.errors);
    assert!(ran.output.ends_with("(A, B 1)\nA : T\n"), "{}", ran.output);
}
