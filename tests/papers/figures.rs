//! A figure of a defined calculus says what was checked, whatever it folds or leaves out.

use super::*;

fn derivation(stage: &str, flags: &str, program: &str) -> String {
    on(stage, &format!("figure derivation --format=text {flags}"), program).succeeds()
}

/// The steps of a derivation on one line, with what its legend says in place of each name. They
/// have no parentheses, which a name does not need, and no runs of binders, which it can end.
fn unfolded(figure: &str) -> String {
    let (mut steps, mut legend) = (Vec::new(), Vec::<(&str, Vec<&str>)>::new());
    for line in figure.lines() {
        let words = Vec::from_iter(line.split_whitespace());
        match (&words[..], legend.last_mut()) {
            (&[name, "=", ref rest @ ..], _) if name.ends_with(|it| ('₀'..='₉').contains(&it)) => {
                legend.push((name, rest.into()))
            }
            (_, Some(last)) => last.1.extend(words),
            _ => steps.extend(words),
        }
    }
    legend.sort_by_key(|it| std::cmp::Reverse(it.0.len()));
    let mut text = steps.join(" ");
    while let Some((name, meaning)) = legend.iter().find(|it| text.contains(it.0)) {
        text = text.replace(name, &meaning.join(" "));
    }
    text.replace(". λ(", " (").replace(['(', ')'], "")
}

#[test]
fn a_derivation_reads_the_same_with_its_legend_put_back() {
    for (stage, program) in [
        ("fh", "λ(x : Int). λ(z : {y : Int | y > x + 1 + 2 + 3 + 4}). z"),
        ("fh", "λ(x : Int) (x : Int). ⟨Int ⇒ {y : Int | y > x}⟩^l"),
        ("trellys", "λ(n : Nat) (p : S (S (S n)) ≡ S (S (S (S n)))). p"),
        ("fle", "Λa. λ(x : a → a → a → a → a). Λa. λ(y : a → a → a → a → a). (x, y)"),
    ] {
        let [narrow, wide] =
            [70, 2000].map(|it| derivation(stage, &format!("--depth=4 --width={it}"), program));
        assert_ne!(narrow, wide, "nothing was folded");
        assert_eq!(unfolded(&narrow), unfolded(&wide), "{narrow}");
    }
}

#[test]
fn a_declaration_of_the_calculus_has_a_name_and_a_derivation() {
    let program = "lemma same : Int ▷ Int by λ(z : Int). z\ndef main = 1 ▷ same";
    let figure = derivation("fle", "--def=same", program);
    assert!(figure.starts_with("Lemma: ∅ ⊢ lemma same") && figure.contains("LAbs"), "{figure}");
    let image = on("fle", "--def=same --emit=f", program).succeeds();
    assert_eq!(image, "def same : Int → Int = λz. z\n");
}

#[test]
fn an_empty_sequence_is_shown_in_a_judgment() {
    assert!(derivation("trellys", "", "Nat").contains("TL_EMPTY: ∅ ⊢ ∅ :: "));
}

#[test]
fn subterms_can_be_left_out() {
    let program = |flags: &str| {
        let line = format!("figure program --format=text --emit=fh {flags}");
        on("fh", &line, "(1 + 2 * 3) * (4 + 5 * 6)").succeeds()
    };
    assert_eq!(program("--depth=2").trim(), "(1 + …) * (4 + …) : Int");
    assert_eq!(program("--elide='2 * 3' --elide=4").trim(), "(1 + …) * (… + 5 * 6) : Int");
}

#[test]
fn a_pass_shows_the_functions_that_it_calls_under_an_ellipsis() {
    let figure = fthc(&["figure", "pass", "erase", "--from=trellys", "--format=text"]).succeeds();
    assert!(figure.contains("argument([a])") && figure.contains("variable([x])"), "{figure}");
}

#[test]
fn a_label_that_a_rule_spells_out_is_raised_like_any() {
    let figure = fthc(&["figure", "rules", "--stage=hdt"]).succeeds();
    assert!(figure.contains(r"^{\fthcKeyword{derived}}"), "{figure}");
}

#[test]
fn arguments_domains_and_arms_flow() {
    let printed = |stage: &str, program: &str| {
        on(stage, &format!("--emit={stage} --width=36"), program).succeeds()
    };
    assert_eq!(
        printed("trellys", "def T = [a : ⋆] → [b : ⋆] → (x : a) → (y : b) → x ≡ y"),
        "def T : ⋆ =\n  [a : ⋆] → [b : ⋆] → (x : a) →\n    (y : b) → x ≡ y\n"
    );
    assert_eq!(
        printed("trellys", "data Two (a : ⋆) (b : ⋆) where { left : Two a b | right : Two a b }"),
        "data Two (a : ⋆) (b : ⋆) where\n  { left : Two a b\n  | right : Two a b }\n"
    );
    assert_eq!(
        printed("trellys", "def main = case 1000 of { 0 → 123 | S previous → previous }"),
        "def main : Nat =\n  case 1000 of\n    { 0 → 123\n    | S previous → previous }\n"
    );
}

#[test]
fn an_error_in_a_branch_points_into_it() {
    let errors = on("trellys", "check", "case 1 of { 0 → 0 | S k → ⋆ }").fails(1, "found `⋆`");
    assert!(errors.contains(":1:21"), "{errors}");
    let errors = on("trellys", "check", "case 1 of { 0 → 0 | S → 0 }").fails(1, "pattern");
    assert!(errors.contains(":1:21"), "{errors}");
}
