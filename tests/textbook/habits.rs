//! What a reader of the textbooks is likely to write, and what fthc then says.

use super::*;

fn complaint(stage: &str, source: &str, expected: &str) -> String {
    fthc_on(source, &["check", "--from", stage]).fails(1, expected)
}

#[test]
fn a_type_argument_that_misses_its_bound_is_named_with_it() {
    let below = "the type argument `Bool` is not below the bound `Int`";
    for stage in ["fsub", "fiota", "fth"] {
        for usage in ["f [Bool] true", "f true"] {
            complaint(stage, &format!("def f = ΛX<:Int. λx:X. x def g = {usage}"), below);
        }
    }
    let above = "the type argument `Bool` is not above the bound `Int`";
    complaint("xmlf", "assume f : ∀(a ◁ Int). a → a def g = f [Bool]", above);
}

#[test]
fn a_type_as_an_argument_needs_brackets() {
    let prelude = "type N = Int type A def id = Λa. λ(x:a). x def main =";
    for (term, meant) in [
        ("id Int 1", "`id [Int]`"),
        ("id N 1", "`id [N]`"),
        ("id A", "`id [A]`"),
        ("ΛX. id X", "`id [X]`"),
        ("(Int, 1)", "`Int` is a type"),
    ] {
        let errors = complaint("f", &format!("{prelude} {term}"), meant);
        assert!(!errors.contains("assume"), "{errors}");
    }
    accepts(("f", Subtyping::Bounded), &format!("{prelude} λ(N : N). id N"));
}

#[test]
fn a_small_lambda_does_not_bind_a_type() {
    complaint("f", "λX. λx:X. x", "`ΛX. …`");
    for source in ["λX<:Int. λx:X. x", "λ(X <: Int) (x : X). x"] {
        let errors = complaint("fsub", source, "`ΛX<:τ. …`");
        assert!(!errors.contains("parentheses"), "{errors}");
    }
}

#[test]
fn witnesses_are_advised_only_where_there_are_some() {
    let existential = "type C = ∃X. X × (X → Int)";
    for (stage, source, is_encodable) in [
        ("fsub", existential, true),
        ("fiota", existential, true),
        ("stlc", existential, false),
        ("cml", existential, false),
        ("fsub", "type C = Int <: Top", false),
        ("fcc", "type C = Int <: Top", false),
    ] {
        let errors = complaint(stage, source, "expected a type");
        assert!(!errors.contains("[P]"), "{errors}");
        assert_eq!(errors.contains("∀r. (∀a. τ → r) → r"), is_encodable, "{errors}");
    }
    complaint("fth", "type C = Int <: Top", "`[P]`");
}

#[test]
fn an_abbreviation_takes_a_scheme_where_its_expansion_could() {
    let prelude = "type I a = a type K a b = a type F a = a → Int type S = ∀a. a → a
        type Twice a = I (I a) type Deep a = K (F (I a)) Int type Under a = ∀(b ▷ a). b\n";
    for ty in ["I (∀a. a → a)", "I S", "Twice S", "K S S", "K (Int → Int) S", "∀b. I S"] {
        let source = format!("{prelude}def g : {ty} = λx. x def one = g 1");
        accepts(("cml", Subtyping::Bounded), &source);
    }
    for ty in ["F S", "F (I S)", "I S → Int", "I (F S)", "Deep S", "Under S"] {
        let source = format!("{prelude}assume g : {ty}");
        let errors = complaint("cml", &source, "no first-class polymorphism");
        assert!(!errors.contains("between bounds"), "{errors}");
    }
}
