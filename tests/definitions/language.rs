//! What the language has beyond PCF, each in a small calculus.

use super::*;

fn with(text: &str, line: &str) -> Ran {
    Folder::new().with("mine.calculus", text).run(&format!("{line} --calculus mine.calculus"))
}

const CONTROL: &str = r#"calculus mine extends stlc
names p
token ⟨ @ascii <<
token ⟩ @ascii >>
syntax a +=
  | shift x. a        @like λ(x : τ). a @binds x in a
  | blame p           @like π₁ a @latex "\Uparrow^{#1}"
  | ⟨a⟩
context F of a ::=
  | □
  | F + b
  | v + F
  | v F
context E +=
  | ⟨E⟩
subset r of a ::=
  | blame p
judgment a ↪ b
  --- Reset
  ⟨v⟩ ↪ v
  --- Shift
  ⟨F[shift x. a]⟩ ↪ ⟨a[λ(y : Int). ⟨F[y]⟩/x]⟩
  --- Zero
  0 v ↪ blame "zero"
judgment a ⟼ b
  where E ≠ □
  --- Abort
  E[blame p] ⟼ blame p
program
  result r
"#;

#[test]
fn contexts_are_captured_up_to_a_delimiter_and_blame_is_a_result() {
    let eval =
        |term: &str| with(CONTROL, &format!("eval --no-check --from mine -e '{term}'")).succeeds();
    assert_eq!(eval("1 + <<10 + (shift k. k (k 2))>>"), "23\n");
    assert_eq!(eval("1 + ⟨2 + 0 3⟩"), "blame zero\n");
    assert!(
        with(CONTROL, "--no-check --from mine -e 'blame q' --format latex")
            .succeeds()
            .contains(r"\Uparrow^{\fthcVar{q}}")
    );
}

const DATA: &str = "calculus mine
names x
names C @capital
syntax a, b ::=
  | C a …
  > x
subset v of a ::=
  | C v …
context E of a ::=
  | □
  | C v … E a …
integers n
syntax d ::=
  | data C / n
environment Σ ::=
  | C / n
function count(a) = n
  count(C) = 0
  count(C a b …) = n
    where n' = count(C b …)
    where n = 1 + n'
";

#[test]
fn declarations_extend_a_table_and_constructors_take_sequences() {
    let text = DATA.to_string()
        + "syntax τ ::=\n  | Data\njudgment Σ ⊢ d ⊣ Σ' @out Σ'\n  where C ∉ Σ @error \"`C` is taken\"\n  --- Declare\n  Σ ⊢ data C / n ⊣ Σ, C / n\n"
        + "judgment Σ ⊢ a : τ @out τ\n  C / n ∈ Σ\n  where count(C a …) = n\n  Σ ⊢ a : Data …\n  --- Build\n  Σ ⊢ C a … : Data\n"
        + "program\n  typing Σ ⊢ a : τ\n  declarations Σ ⊢ d ⊣ Σ'\nprelude\n  data Z / 0\n  data S / 1\n  def one = S Z\n";
    let run = |program: &str| {
        Folder::new()
            .with("mine.calculus", &text)
            .with("a.mine", program)
            .run("--calculus mine.calculus a.mine")
    };
    assert_eq!(
        run("data P / 2 def two = P (S one) (Z)").succeeds(),
        "data P / 2\ndef two : Data = P (S one) Z\n"
    );
    run("data S / 2").fails(1, "`S` is taken");
    run("def a = S Z Z").fails(1, "Build");
    run("def a = T").fails(1, "there is no entry for `T`");
}

#[test]
fn a_pass_may_start_from_a_stage_take_options_and_refuse() {
    let text = "calculus mine\nnames x\nintegers n\nsyntax e, f ::=\n  | λ^n x. e @right @binds x in e\n  > e f @left\n  > x\nprogram\n  term e\n\
        pass number : untyped → mine\n  option fuel = 100\n  ⟦x⟧ = x\n  ⟦λx. a⟧ = λ^fuel x. ⟦a⟧\n  ⟦a b⟧ = ⟦a⟧ ⟦b⟧\n  ⟦n⟧ @refuse \"it has no integers\"\n\
        pass unindex : mine → untyped\n  ⟦x⟧ = x\n  ⟦λ^n x. e⟧ = λx. ⟦e⟧\n  ⟦e f⟧ = ⟦e⟧ ⟦f⟧\n";
    let run = |line: &str| with(text, &format!("--from untyped {line}"));
    assert_eq!(run("--emit mine -e 'λf x. f x'").succeeds(), "λ^100 f. λ^100 x. f x\n");
    assert_eq!(run("--emit mine --set fuel=3 -e 'λx. x'").succeeds(), "λ^3 x. x\n");
    assert_eq!(run("--passes number,unindex -e 'λf x. f y'").succeeds(), "λf x. f y\n");
    run("--emit mine -e 'λx. 1'").fails(1, "it has no integers");
    run("--emit mine -e 'λx. true'").fails(1, "number has no equation for `true`");
    run("--emit mine --set fule=3 -e x").fails(2, "the option `fule`");
}

#[test]
fn a_pass_may_follow_the_derivation_and_leaves_older_routes_alone() {
    let text = "calculus mine extends stlc\npass annotate : mine → mine\n  ⟦let x = a in b⟧ = (λ(x : τ). ⟦b⟧) ⟦a⟧\n    where Γ ⊢ a : τ\n";
    with(text, "--from mine --passes annotate -e 1").fails(1, "found `τ`");
    let text = changed(text, "λ(x : τ)", "λ(x : ⟦τ⟧)")
        + "pass into : stlc → mine\npass skip : stlc → untyped @structural\n  ⟦λ(x : τ). a⟧ = 0\n";
    assert_eq!(
        with(&text, "--from mine --passes annotate -e 'let p = (1, ()) in π₁ p'").succeeds(),
        "(λ(p : Int × Unit). π₁ p) (1, ()) : Int\n"
    );
    assert_eq!(
        with(&text, "--from stlc --emit mine -e 'λx. x + 1'").succeeds(),
        "λ(x : Int). x + 1 : Int → Int\n"
    );
    assert_eq!(with(&text, "--from stlc --emit untyped -e 'λx. x + 1'").succeeds(), "λx. x + 1\n");
}

#[test]
fn unknowns_that_are_left_take_their_default() {
    let text = "calculus mine extends stlc\nsyntax a +=\n  | λx. a @like λ(x : τ). a @binds x in a\nunknowns τ @default Unit\n\
        judgment Γ ⊢ a : τ\n  Γ, x : τ ⊢ a : σ\n  --- TermGuess\n  Γ ⊢ λx. a : τ → σ\n";
    assert_eq!(
        with(text, "--from mine -e 'λx. λy. y + 1'").succeeds(),
        "λx. λy. y + 1 : Unit → Int → Int\n"
    );
}

#[test]
fn an_extension_removes_and_a_big_step_evaluates() {
    let text = "calculus mine\nintegers n, m\nsyntax a, b ::=\n  | a + b @left\n  | a - b @left\n  > n\nsubset v of a ::=\n  | n\n\
        judgment a ⇓ v @out v\n  --- Number\n  n ⇓ n\n  a ⇓ n\n  b ⇓ m\n  where n' = n + m\n  --- Add\n  a + b ⇓ n'\n  unless b ⇓ 0\n  a ⇓ n\n  --- Less\n  a - b ⇓ n\nprogram\n  evaluation a ⇓ v\n  value v\n";
    assert_eq!(with(text, "eval --from mine -e '1 + 2 + 3 - 1'").succeeds(), "6\n");
    with(text, "eval --from mine -e '1 - 0'").fails(1, "does not step");
    let folder = Folder::new()
        .with("mine.calculus", text)
        .with("less.calculus", "calculus less extends mine\nsyntax a -=\n  | a - b\nremove Less\n");
    assert_eq!(
        folder.run("eval --calculus less.calculus --from less -e '1 + (-3)'").succeeds(),
        "(-2)\n"
    );
    folder.run("eval --calculus less.calculus --from less -e '1 - 3'").fails(1, "found `-`");
}
