//! Kinds, binders and proofs inside one another: what is printed of them, and how they translate.

use crate::programs::*;
use crate::support::*;
use fcc::elaborate::Reading;
use fcc::syntax::{Stage, Store};

const NESTED: &str = "type A : {a : {b : ⋆ | b ≡ Int} | ⊤}\ndef main = λ(x : A). x + 1\n";

#[test]
fn every_refinement_of_a_kind_is_printed() {
    for kind in [
        "{a : {b : ⋆ | b ≡ Int} | ⊤}",
        "{a : {b : ⋆ | b ▷ Int} | Bool ▷ a}",
        "{a : {a : {a : ⋆ | ⊥ ▷ a} | a ▷ Int} | a ▷ Bool}",
        "{a b : {c d | c ▷ d} | b ▷ a}",
        "{a b : {c : ⋆ | c ▷ Int} × ⋆ | b ▷ a}",
        "{u : {v : 1 | Int ▷ Bool} | ⊤} × {u : ⟨⊤ ▷ ⊥⟩ | ⊤}",
    ] {
        let program = format!("assume x : [∃(1 × {kind})]\n");
        assert_eq!(fthc_on(&program, &["--emit=fth", "--width=200"]).succeeds(), program);
    }
}

#[test]
fn a_nested_refinement_is_in_every_format() {
    let printed = |arguments: &[&str]| fthc_on(NESTED, arguments).succeeds();
    assert!(printed(&["--emit=fcc"]).starts_with("type A : {a : {b : ⋆ | b ≡ Int} | ⊤}\n"));
    assert!(printed(&["--emit=fth", "--ascii"]).contains("{a : {b : * | b == Int} | True}"));
    assert!(printed(&["fmt"]).starts_with("type A : {a : {b : ⋆ | b ≡ Int} | ⊤}\n"));
    let json = printed(&["--emit=fth", "--format=json"]);
    assert_eq!(json.matches(r#""form":"refinement""#).count(), 2, "{json}");
    let fact = r"\fthcTypeVar{b}~\fthcEquivalent~\fthcTypeName{Int}";
    for arguments in [&["--emit=fth", "--format=latex"][..], &["figure", "derivation"]] {
        assert!(printed(arguments).contains(fact), "{arguments:?}");
    }
}

#[test]
fn a_component_named_by_a_signature_does_not_capture_a_variable_of_the_body() {
    let program = "def f : ∀a (b c). a → b → a = Λc (x y). λ(u : c) (v : b). u";
    fthc_on(program, &["check"]).succeeds();
}

#[test]
fn top_and_bottom_under_other_names_need_no_search() {
    let program = "type T = ⊤  type B = ⊥  def f : ⊤ → T = λx. x  def g : ⊥ → B = λx. x";
    load(&mut Store::new(), program, Reading { may_search: false, ..Reading::typed(Stage::Fth) });
}

#[test]
fn split_kinds_translates_a_coer_pi_in_a_proof_of_inhabitation() {
    let program = "def main = λ(w : [⊤]). δ(w, φ. \
                   Λ(a : ⟨[⊤ ▷ ⊥] ▷ [Int ▷ ∀(c : ⟨⊤ ▷ ⊥⟩). Int]⟩). w)";
    let image = fthc_on(program, &["--emit=ft-flat", "--types=full"]).succeeds();
    fthc_on(image, &["check", "--from=ft-flat"]).succeeds();
}
