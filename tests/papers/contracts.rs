//! `fh`, `hdt` and `refine-datatypes`.

use super::*;
use kit::choices::Choices;

const LIST: &str = "data List = Nil : Unit | Cons : Int × List\n";
const MEMBER: &str = include_str!("../../examples/hdt/member.hdt");

#[test]
fn the_examples_give_their_results_and_read_back() {
    for (stage, program, value) in [
        ("fh", include_str!("../../examples/fh/contracts.fh"), "9"),
        ("fh", include_str!("../../examples/fh/naturals.fh"), "true"),
        ("hdt", include_str!("../../examples/hdt/vectors.hdt"), "Next (5, Next (7, End ()))"),
        (
            "hdt",
            include_str!("../../examples/hdt/sorted.hdt"),
            "SCons (1, SCons (4, SCons (9, SNil ())))",
        ),
        ("hdt", MEMBER, "Later (1, Here (4, Cons (9, Nil ())))"),
    ] {
        assert_eq!(result(stage, "", program), value);
        reads_back(stage, program);
    }
    let naturals = include_str!("../../examples/fh/naturals.fh");
    assert_eq!(result("fh", "-e 'withIntegers careless'", naturals), "blame client");
}

#[test]
fn casts_step_by_the_first_rule_that_fits() {
    let odd = "{n : Int | n % 2 ≠ 0}".replace("2", "(⟨Int ⇒ {y : Int | y ≠ 0}⟩^two 2)");
    assert_eq!(result("fh", "", &format!("⟨Int ⇒ {odd}⟩^odd (-7)")), "(-7)");
    for (stage, program, expected) in [
        ("fh", "⟨Bool ⇒ {b : Bool | not b}⟩^l true", "E_Check E_Op E_Fail"),
        ("fh", "⟨Int → Int ⇒ Int → Int⟩^l (λ(x : Int). x)", "E_Refl"),
        (
            "fh",
            "⟨∀a. a → a ⇒ ∀a. a → {x : a | true}⟩^l (Λa. λ(x : a). x) [Int] 1",
            "E_Forall E_TBeta E_TBeta E_Fun E_Beta E_Refl E_Beta E_Beta E_Check E_OK",
        ),
        (
            "hdt",
            "⟨Int × {b : Bool | b} ⇐ Int × Bool⟩^l (1, false)",
            "R_Prod R_Base R_Beta R_PreCheck R_Base R_Check R_Fail E_Blame",
        ),
        ("hdt", &format!("{LIST}def main = ⟨List ⇐ List⟩^l (Nil ())"), "R_DatatypeMono"),
        (
            "hdt",
            &format!(
                "{LIST}data Full = F ∥ Cons : Int × List\ndef main = ⟨Full ⇐ List⟩^l (Nil ())"
            ),
            "R_DatatypeFail",
        ),
    ] {
        assert_eq!(rules(stage, program), expected, "{program}");
    }
}

#[test]
fn substitution_waits_on_a_cast_and_renaming_does_not() {
    let cast = "⟨Int ⇒ {y : Int | y > x}⟩^l";
    let waiting = "⟨Int ⇒ {y : Int | y > x} with x ↦ 2⟩^l";
    assert_eq!(result("fh", "", &format!("(λ(x : Int). {cast}) 2")), waiting);
    let holding = |cast: &str| format!("{{b : Bool | let c = {cast} in b}}");
    let program = |signature: &str| {
        let function = format!("λ(x : Int). ⟨Bool ⇒ {}⟩^k true", holding(cast));
        format!("def f = {function}\ndef main : {} = f 2", holding(signature))
    };
    on("fh", "check", &program(&waiting.replace('x', "other"))).succeeds();
    on("fh", "check", &program(&cast.replace('x', "2"))).fails(1, "with x ↦ 2");
    on("fh", "check", "⟨Int ⇒ Int with x ↦ 1⟩^l").fails(1, "not used");
    // With `false` in its type, this cast would be reflexive.
    let unchecked = "let x = false in ⟨{u : Int | x} ⇒ {u : Int | false}⟩^l 0";
    assert_eq!(result("fh", "--no-check", unchecked), "blame l");
    // A binding that starts a line starts no declaration.
    assert_eq!(result("fh", "", "def main = ⟨a ⇒ a with\n  type a ↦ Int⟩^l 1"), "1");
}

#[test]
fn what_the_rules_refuse_is_explained() {
    for (program, reason) in [
        ("1 / 2", "expected `{y : Int | y ≠ 0}`, found `Int`"),
        ("λ(n : {x : Int | x > 0}). n + 1", "expected `Int`, found `{x : Int | x > 0}`"),
        ("Λa b. ⟨a ⇒ b⟩^l", "no cast leads from `a` to `b`"),
        ("type Wrong = {x : Int | x}", "expected `Bool`, found `Int`"),
    ] {
        on("fh", "check", program).fails(1, reason);
    }
    let indexed = "data Box⟨n : Int⟩ = Box : {x : Int | x == n}\n";
    for (program, reason) in [
        ("def main = case Nil () of { Nil _ → 0 }", "no arm for `Cons`"),
        ("def main = case Nil () of { Nil _ → 0 | Cons _ → 1 | Nil _ → 2 }", "left over"),
        ("def main = case Nil () of { Nil (x, y) → 0 | Cons _ → 1 }", "does not take a pair"),
        ("def main = case 1 of { Nil _ → 0 }", "a value of a datatype"),
        (
            "def main = case Nil () of { Cons (x, _) → ⟨{y : Int | y > x} ⇐ Int⟩^l | Nil _ → 0 }",
            "uses `x`, which its pattern binds",
        ),
        (
            "def p = (1, ⟨{y : Int | y > 1} ⇐ Int⟩^l 2)\ndef q : (x : Int) × {y : Int | y > x} = p",
            "T_Same",
        ),
        ("def main = ⟨Box⟨1⟩ ⇐ List⟩^l", "not compatible"),
        ("def Main = 1", "capital"),
        ("data Empty =", "needs a constructor"),
        ("data D = A ∥ Nil : Unit | B : Unit", "no parent, or parents in one datatype"),
        ("data D = A : Unit | B ∥ A : Unit", "earlier datatype"),
        ("data D = A ∥ Nil : Int", "not compatible with the `Unit` of its parent"),
        ("data D = A ∥ Box : Int when λ(x : Int). true", "can have no guard"),
        ("def p = 1\nderive D from p = A", "`p` must be"),
    ] {
        on("hdt", "check", &format!("{LIST}{indexed}{program}")).fails(1, reason);
    }
    on("hdt", "check", &MEMBER.replace(" | Later", "")).fails(1, "needs `3` names");
    on("hdt", "check", &MEMBER.replace("n rest", "n l")).fails(1, "the whole list `l`");
    on("hdt", "eval --no-check", "⟨Int ⇐ Bool⟩^l true").fails(1, "does not step");
}

#[test]
fn a_derive_becomes_its_datatype() {
    let image = on("hdt", "--passes refine-datatypes", MEMBER).succeeds();
    let expected = "data Holding⟨n : Int⟩ = Nowhere ∥ Nil : {_ : Unit | false} \
        | Here ∥ Cons : (x : Int) × {rest : List | if x == n then true else false} \
        when λ(z : Int × List). if π₁ z == n then true else false \
        | Later ∥ Cons : (x : Int) × {rest : Holding⟨n⟩ | \
        let rest = ⟨List ⇐ Holding⟨n⟩⟩^derived rest in if x == n then false else true} \
        when λ(z : Int × List). if π₁ z == n then false else true def main";
    assert!(Vec::from_iter(image.split_whitespace()).join(" ").contains(expected), "{image}");
    assert!(!image.contains("derive "));
    assert_eq!(result("hdt", "", &image), result("hdt", "", MEMBER));
}

#[test]
fn an_inferred_type_that_is_ill_formed_is_not_printed() {
    let program = "def h = λ(x : Int) (y : {y : Int | y > x}). true\n\
        def f = λ(p : (x : Int) × {y : Int | y > x}). ⟨{z : Int | h (π₁ p) (π₂ p)} ⇐ Int⟩^l\n\
        def main = f (1, ⟨{y : Int | y > 1} ⇐ Int⟩^k 2) 3";
    let image = on("hdt", "--passes refine-datatypes", program).succeeds();
    assert!(image.contains("def f :") && image.contains("def main ="), "{image}");
    assert_eq!(result("hdt", "", &image), "3");
}

/// The arm of a predicate for `Cons (x, t)`, with the number of its paths and whether it uses f.
fn arm(choices: &mut Choices, depth: usize) -> (String, usize, bool) {
    let mut pick = |all: &[&'static str]| all[choices.below(all.len())];
    let (test, index) = (pick(&["x < n", "x == 1", "f n t || x > 0"]), pick(&["n", "x", "n - x"]));
    let shape = if depth == 0 { choices.below(5) } else { 5 + choices.below(3) };
    let leaves = [
        ("false".into(), 0, false),
        ("x ≥ n".into(), 1, false),
        (format!("f ({index}) t"), 1, true),
        (format!("not (f ({index}) t)"), 1, true),
        ("true".into(), 1, false),
    ];
    if let Some(leaf) = leaves.get(shape) {
        return leaf.clone();
    }
    let ((a, left, in_a), (b, right, in_b)) = (arm(choices, depth - 1), arm(choices, depth - 1));
    let (splits, count) = (in_a || in_b, if in_a || in_b { left + right } else { 1 });
    match shape {
        5 => (format!("if f ({index}) t then {a} else {b}"), 1 + right, true),
        6 => (format!("if {test} then {a} else {b}"), count, splits || test.starts_with('f')),
        _ => (format!("case t of {{ Cons (y, _) → {a} | Nil _ → {b} }}"), count, splits),
    }
}

#[test]
fn the_datatypes_of_random_predicates_obey_the_laws() {
    let mut reports = String::new();
    for seed in 0..12 {
        let (body, paths, _) = arm(&mut Choices::seeded(seed), 1 + seed as usize % 2);
        let names = Vec::from_iter((0..=paths).map(|it| format!("C{it}"))).join(" | ");
        let program = format!(
            "{LIST}def p = fix f (n : Int) (l : List) : Bool =\n\
             case l of {{ Nil _ → n < 2 | Cons (x, t) → {body} }}\nderive D from p = {names}"
        );
        reports += &on("hdt", "verify --law typing,into,refusal,out-of", &program).succeeds();
    }
    for law in ["typing", "into", "refusal", "out-of"] {
        let held = reports.lines().filter(|it| it.split_whitespace().take(2).eq([law, "held:"]));
        assert!(held.count() >= 6, "{law} in\n{reports}");
    }
}

#[test]
fn long_programs_and_runs_end_and_endless_ones_exit_3() {
    for (stage, cast) in [("fh", "⟨Int ⇒ Int⟩^l"), ("hdt", "⟨Int ⇐ Int⟩^l")] {
        let lines = (1..1000).map(|it| format!("def d{it} : Int = {cast} d{} + 1\n", it - 1));
        let chain = format!("def d0 = 1\n{}def main = d999", String::from_iter(lines));
        assert_eq!(result(stage, "", &chain), "1000");
        let nested = format!("let x = 0 in {}x", format!("let x = {cast} x + 1 in ").repeat(1000));
        assert_eq!(result(stage, "", &nested), "1000");
    }
    // Checking does not fall back on inference, which would double the work at each level.
    let arms = "case Nil () of { Cons _ → 0 | Nil u → ".repeat(500);
    let wrong = format!("{LIST}def main : Int = {arms}true{}", " }".repeat(500));
    on("hdt", "check", &wrong).fails(1, "expected `Int`, found `Bool`");
    on("hdt", "eval --fuel 5000", "(fix f (n : Int) : Int = f n) 0").fails(3, "fuel");
    on("hdt", "eval", "(fix f (n : Int) : Int = f n) 0").fails(3, "out of fuel after 500");
}

#[test]
fn the_words_of_hdt_are_reserved_in_fh_too() {
    for word in ["not", "fix", "data", "derive", "from", "when"] {
        on("fh", "check", &format!("λ({word} : Int). 0")).fails(1, &format!("`{word}`"));
    }
    on("fh", "check", "λ(fixed : Int). 0").succeeds();
}

#[test]
fn a_remainder_never_overflows() {
    let program = "(-9223372036854775808) % ⟨Int ⇒ {y : Int | y ≠ 0}⟩^l (-1)";
    assert_eq!(result("fh", "", program), "0");
}

#[test]
fn the_laws_hold_of_programs_that_check_and_blame() {
    for (stage, rules) in [
        ("fh", ["E_Fail", "E_OK", "E_Fun", "E_Forall"]),
        ("hdt", ["R_Fail", "R_OK", "R_Fun", "R_Datatype\""]),
    ] {
        laws_hold(stage, 20);
        let runs = random_runs(stage, 100);
        let shares = rules.map(|rule| runs.iter().filter(|it| it.1.contains(rule)).count());
        assert!(shares.iter().zip([20, 50, 15, 8]).all(|(&it, floor)| it >= floor), "{shares:?}");
    }
}

#[test]
fn random_programs_catch_a_mistake() {
    let eager = "  where T[σ] = U[σ]\n  --- E_Refl\n  ⟨T ⇒ U with";
    for (stage, law, mistake) in [
        ("fh", "progress", ("  | not E\n", "")),
        ("fh", "termination", ("true, v⟩^l ⇝ v", "true, v⟩^l ⇝ ⟨T, true, v⟩^l")),
        ("fh", "contracts", ("false, v⟩^l ⇝ ⇑l", "false, v⟩^l ⇝ v")),
        ("fh", "cotermination", ("  --- E_Refl\n  ⟨T ⇒ T with", eager)),
        ("hdt", "contracts", ("⇝ ⟨{x : T | e}, e[v/x], v⟩^l", "⇝ v")),
        ("hdt", "cotermination", ("  --- R_OK", "  --- R_Refl\n  ⟨T ⇐ T⟩^l v ⇝ v\n\n  --- R_OK")),
    ] {
        is_caught(stage, law, mistake);
    }
}

#[test]
fn the_examples_catch_a_mistake() {
    let contracts = include_str!("../../examples/fh/contracts.fh");
    for (stage, law, mistake) in [
        ("fh", "soundness", ("e[σ][v/x], v⟩^l", "e[v/x], v⟩^l")),
        ("hdt", "soundness", ("⇐ U₂[v₁/x]⟩^l v₂)", "⇐ U₂[v₁/x]⟩^l v₁)")),
        ("hdt", "typing", ("Cs⟧ = ⟦δ⟧", "Cs⟧ = nothing")),
        ("hdt", "results", ("  ⟦derive D", "  ⟦9⟧ = 8\n  ⟦derive D")),
        ("hdt", "into", ("if e then e'₁ else false,", "if e then false else e'₁,")),
        ("hdt", "refusal", ("{u : Unit | e₁} |", "{u : Unit | true} |")),
        ("hdt", "out-of", ("f i z) = (i, true, true)", "f i z) = (none, true, true)")),
    ] {
        let program = if stage == "fh" { contracts } else { MEMBER };
        let ran = verify_broken(stage, mistake, &format!("--from broken - --law {law}"), program);
        assert!(ran.exit == Some(1) && ran.output.contains("failed"), "{law}: {ran:?}");
    }
}

#[test]
fn a_datatype_is_no_term_in_json_and_a_greek_name_is_spelled_out_in_ascii() {
    let json = on("hdt", "--emit=hdt --format=json", LIST).succeeds();
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert_eq!(json["stages"][0]["declarations"][0]["form"], "own", "{json}");
    let ascii = on("fh", "--emit=fh --ascii", "λ(φ₁ : Int). φ₁").succeeds();
    assert_eq!(ascii, "\\(phi1 : Int). phi1 : Int -> Int\n");
}
