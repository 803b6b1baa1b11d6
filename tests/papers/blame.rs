//! `blame`, `blame-sr` and `cps`.

use super::*;

const CHOICE: &str = include_str!("../../examples/blame/choice.blamesr");

#[test]
fn casts_check_and_blame_the_side_at_fault() {
    let wrapped = "def half = (λn. n - 1) : Int → Int ⇒[p] ⋆ → ⋆\n";
    for (term, value) in [
        ("half (4 : Int ⇒[q] ⋆)", "3 : Int ⇒ ⋆"),
        ("half (() : Unit ⇒[q] ⋆)", "blame ~p"),
        ("1 + (half (4 : Int ⇒[q] ⋆) : ⋆ ⇒[r] Int → Int) 0", "blame r"),
        ("(half : ⋆ → ⋆ ⇒[q] ⋆) is ⋆ → ⋆", "true"),
        ("let f = λx y. x - y in f 1 2", "(-1)"),
    ] {
        assert_eq!(result("blame", "", &format!("{wrapped}def main = {term}")), value);
    }
    assert_eq!(
        rules("blame", "1 + (true : Bool ⇒[p] ⋆ : ⋆ ⇒[q] Int)"),
        "R_Ground R_Base R_Conflict E_Abort"
    );
}

#[test]
fn nothing_is_cast_or_generalized_unasked() {
    on("blame", "check", "(λ(x : ⋆). 0) true").fails(1, "expected `⋆`, found `Bool`");
    on("blame", "check", "let i = λx. x in i i").fails(1, "T_App");
    on("blame", "check", "true : Bool ⇒[p] Int").fails(1, "not compatible");
    on("blame", "check", "(λx. x) : Int → Int ⇒ ⋆").fails(1, "ground type");
    on("blame-sr", "check", "λ(f : Int → Int). f").fails(1, "found `→`");
    let defaulted = on("blame-sr", "--emit blame-sr", "def next = λn. n + 1").succeeds();
    assert_eq!(defaulted, "def next : Int/⋆ → Int/⋆ = λn. n + 1\n");
}

#[test]
fn a_program_and_its_image_end_alike() {
    for (program, value) in [
        (CHOICE, "2"),
        ("⟨2 * shift k. k (k 3)⟩", "12"),
        ("⟨1 + shift (k : Int/Bool → Int/Bool). k 1 < 3⟩", "true"),
        ("def early : Int = 9 * shift k. 1\ndef main = ⟨10 + early + early⟩", "12"),
        ("⟨((λx. shift k. ()) : Int/Int → Int/Unit ⇒[p] Int/Int → Int/⋆) 1⟩", "() : Unit ⇒ ⋆"),
        ("⟨((λx. x) : Int/Bool → Int/Bool ⇒[p] Int/⋆ → Int/Bool) 1 : Int ⇒[q] ⋆⟩", "blame ~p"),
        ("let κ = 1 in let a = 2 in ((λb. b) : ⋆/⋆ → ⋆/⋆ ⇒ ⋆) is Int", "false"),
    ] {
        assert_eq!(result("blame-sr", "", program), value);
        assert_eq!(result("blame-sr", "--stage blame", program), value);
        reads_back("blame-sr", program);
        reads_back("blame", &on("blame-sr", "--emit blame", program).succeeds());
    }
    assert_eq!(rules("blame-sr", "1 + shift k. 2"), "R_Shift R_Reset");
}

#[test]
fn figures_have_the_notation_and_the_judgments_of_the_thesis() {
    let rule = fthc(&["figure", "rules", "--stage=blame-sr", "--only=T_Cast"]).succeeds();
    assert!(rule.contains(r"\Rightarrow^{\fthcVar{p}}"), "{rule}");
    let program = "⟨1 + shift k. k 1 : Int ⇒[~p] ⋆⟩";
    let figure = on("blame-sr", "figure derivation --format text", program).succeeds();
    for line in ["T_Const: ∅; ⋆ ⊢ 1 : Int; ⋆\n", "C_DynTo: Int ∼ ⋆\n"] {
        assert!(figure.contains(line), "{figure}");
    }
    let long = format!("{}1", "12345 + 67890 * ".repeat(12));
    assert!(on("blame", "figure derivation --format text", &long).succeeds().contains("s₁ = "));
}

#[test]
fn long_programs_and_runs_end_and_endless_ones_exit_3() {
    let lines = (1..2000).map(|it| format!("def d{it} : Int = d{} + 1\n", it - 1));
    let chain = format!("def d0 = 1\n{}def main = d1999", String::from_iter(lines));
    assert_eq!(result("blame-sr", "--stage blame", &chain), "2000");
    let nested = format!("{}x{}", "let x = 1 in (λy. ".repeat(2000), ") x".repeat(2000));
    assert_eq!(result("blame-sr", "", &nested), "1");
    let endless = "def w = λx. (x : ⋆ ⇒[p] ⋆ → Int) x\ndef main = w (w : ⋆ → Int ⇒[q] ⋆)";
    on("blame", "eval --fuel 5000", endless).fails(3, "fuel");
}

#[test]
fn the_laws_hold_of_programs_that_blame_and_capture() {
    for stage in ["blame", "blame-sr"] {
        laws_hold(stage, 100);
        let runs = random_runs(stage, 200);
        let share = |word| runs.iter().filter(|it| it.1.contains(word)).count() / 2;
        let [blames, wraps, captures] = ["R_Conflict", "R_Wrap", "R_Shift"].map(share);
        println!("{stage}: {blames}% end in blame, {wraps}% wrap a function, {captures}% capture");
        assert!(blames >= 10 && wraps >= 10 && (stage == "blame" || captures >= 30));
    }
}

#[test]
fn each_law_catches_a_mistake() {
    for (stage, law, mistake) in [
        ("blame", "progress", ("  | E is A\n", "")),
        ("blame", "preservation", ("⟶ v : G ⇒[p] A", "⟶ v")),
        ("blame", "naive-splits", ("  A <:ₙ A'\n", "  A' <:ₙ A\n")),
        ("blame", "naive-joins", ("  A <:ₙ ⋆\n", "  ι <:ₙ ⋆\n")),
        ("blame", "subtyping-splits", ("  A <: ground(A)\n", "")),
        ("blame", "subtyping-joins", ("  A <:⁻ ⋆\n  --- S⁻_Any/arrow", "  --- S⁻_Any/arrow")),
        ("blame", "safety", ("(x : A' ⇒[neg(p)] A)", "(x : A' ⇒[p] A)")),
        ("blame", "blame-theorem", ("A ⟶ blame p", "A ⟶ blame neg(p)")),
        ("blame-sr", "preservation", ("⟨s[λx. ⟨F[x]⟩/k]⟩", "⟨s[λx. x/k]⟩")),
        ("blame-sr", "safety", ("α' ⇒[neg(p)] α", "α' ⇒[p] α")),
        ("blame-sr", "typing", ("⟦⟨s⟩⟧ = λκ. κ (⟦s⟧ (λa. a))", "⟦⟨s⟩⟧ = ⟦s⟧")),
        ("blame-sr", "results", ("(a - b)", "(b - a)")),
    ] {
        is_caught(stage, law, mistake);
    }
}
