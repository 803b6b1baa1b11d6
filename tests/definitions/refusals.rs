//! A wrong definition is refused at its line, and one that asks too much stops at a limit.

use super::*;

#[rustfmt::skip]
const WRONG: &[(&str, &str, &str)] = &[
    ("Γ ⊢ true : Bool", "Γ ⊢ true : Boolean", "`Boolean` is neither a token nor a metavariable"),
    ("Γ ⊢ n : Int", "Γ ⊢ n : a", "expected a type, found `a`, which is of sort `a`"),
    ("fst (v, w) ↪ v", "fst (v, w) ↪ c", "nothing binds `c`"),
    ("Γ, x : τ ⊢ b : σ", "Γ, x : τ' ⊢ b : σ", "`τ'` is an input here, but no earlier premise computes it"),
    ("--- TermTrue", "--- TermInt", "two rules named TermInt"),
    ("--- TermTrue", "---", "expected the name of the rule"),
    ("@right @binds x in b", "@rigth @binds x in b", "`@rigth` means nothing on this line"),
    ("@binds x in b", "@binds a in b", "only a name, a pattern or a sequence can be bound"),
    ("  | fst E", "  | (E, E)", "a context has one hole, and this has 2"),
    ("  | snd a", "  | snd a | third a", "each production has a line of its own"),
    ("  | (v, w)", "  | w", "an alternative of itself"),
    ("judgment a ⟼ b", "judgmnet a ⟼ b", "no section starts with"),
    ("  value v", "  value τ", "expected a subset of `a`"),
    ("pcf → fth\n  ⟦Int⟧ = Int", "pcf → fth", "embed has no equation for `Int`"),
    ("= π₁ ⟦a⟧", "= π₁ a", "found `a`, which is of sort `a`"),
    ("pcf → fth", "pcf → fht", "there is no calculus named fht"),
];

#[test]
fn each_error_is_at_its_line() {
    let complaints = WRONG.iter().filter_map(|&(old, new, complaint)| {
        let ran = Folder::new().with("a.calculus", changed(PCF, old, new)).run("check a.calculus");
        let line = PCF[..PCF.find(old).unwrap()].matches('\n').count() + 1;
        let is_right = ran.exit == Some(1)
            && ran.errors.contains(complaint)
            && ran.errors.contains(&format!("a.calculus:{line}:"));
        (!is_right).then(|| format!("{new}, at line {line}:\n{}", ran.errors))
    });
    assert_eq!(Vec::from_iter(complaints).join("\n"), "");
}

const SUMS: &str = "calculus sums\nintegers n\nsyntax a, b ::=\n  | a + b @left @right\n  > n\nprogram\n  term a\n";

#[test]
fn an_ambiguous_phrase_shows_both_its_readings() {
    let errors = Folder::new()
        .with("s.calculus", SUMS)
        .run("check --calculus s.calculus --from sums -e '1 + 2 + 3'")
        .fails(1, "ambiguous");
    assert!(errors.contains("`(1 + 2) + 3`") && errors.contains("`1 + (2 + 3)`"), "{errors}");
    let rule = format!("{SUMS}judgment a ok\n  --- Sum\n  a + b + n ok\n");
    Folder::new().with("s.calculus", rule).run("check s.calculus").fails(1, "`a + (b + n)`");
}

#[test]
fn a_grammar_that_explodes_is_a_limit() {
    let folder =
        Folder::new().with("s.calculus", SUMS).with("a.sums", "1 + ".repeat(100_000) + "1");
    folder.run("check --calculus s.calculus a.sums").fails(3, "the grammar needs more than");
}

#[test]
fn a_search_that_loops_names_its_rules() {
    for premise in ["Γ ⊢ true : τ", "Γ ⊢ fst (true, true) : τ"] {
        let folder = Folder::new().with(
            "pcf.calculus",
            changed(PCF, "  --- TermTrue", &format!("  {premise}\n  --- TermTrue")),
        );
        let errors = folder
            .run("check --calculus pcf.calculus --from pcf -e true")
            .fails(3, "the search for a derivation");
        assert!(errors.contains("it was going through") && errors.contains("TermTrue"), "{errors}");
    }
}

#[test]
fn a_judgment_that_cannot_be_run_is_typeset_and_not_used() {
    let text = format!("{PCF}judgment τ <: σ\n  τ <: τ'\n  τ' <: σ\n  --- SubTrans\n  τ <: σ\n");
    let folder = Folder::new().with("pcf.calculus", &text);
    assert!(
        folder
            .run("figure rules --calculus pcf.calculus --stage pcf")
            .succeeds()
            .contains("SubTrans")
    );
    folder
        .with("pcf.calculus", text + "program\n  subtyping τ <: σ\n")
        .run("check pcf.calculus")
        .fails(1, "no earlier premise computes it");
}

#[test]
fn cycles_clashes_and_large_files_are_refused() {
    let folder = Folder::new()
        .with("a.calculus", "calculus a extends b")
        .with("b.calculus", "calculus b extends a")
        .with("c.calculus", "calculus c\nimport \"d.calculus\"")
        .with("d.calculus", "calculus d\nimport \"c.calculus\"")
        .with("e.calculus", "calculus stlc")
        .with("g.calculus", "calculus g\n  extension fth")
        .with("large.calculus", PCF.to_string() + &" ".repeat(1 << 20))
        .with(
            "wide.calculus",
            (0..600).fold("calculus wide\nsyntax a ::=\n".to_string(), |text, it| {
                text + &format!("  | k{it}\n")
            }),
        );
    folder.run("check a.calculus").fails(1, "a extends b extends a");
    folder.run("check c.calculus").fails(1, "c.calculus imports d.calculus imports c.calculus");
    folder.run("check e.calculus").fails(1, "there is another calculus named stlc");
    folder.run("check g.calculus").fails(1, "the extension `.fth` is that of fth");
    folder.run("check large.calculus").fails(3, "larger than 1 MiB");
    folder.run("check wide.calculus").fails(3, "more than 500 productions");
    folder.run("passes --calculus none.calculus").fails(2, "none.calculus");
    folder.run("pcf.calculus").fails(2, "is a definition");
}

#[test]
fn tokens_and_names_stay_text() {
    let text = "calculus odd\n  title \\input{x}\nsyntax a ::= @title \"\\input{x} $\\input$\"\n  | %$ a\n  | \"\\input\"\n  | ^&#~\njudgment a ⟼ a' @out a' @title \"\\input{x} $\\input$\"\n  --- \\input{x}\"\n  %$ a ⟼ a\nprogram\n  reduction a ⟼ a'\n";
    let folder = Folder::new().with("odd.calculus", text).with("a.odd", "%$ \\input");
    for line in [
        "a.odd --format latex",
        "figure grammar --stage odd",
        "figure rules --stage odd",
        "figure trace a.odd",
        "figure reductions a.odd",
        "figure pipeline",
    ] {
        let latex = folder.run(&format!("{line} --calculus odd.calculus")).succeeds();
        assert!(
            !latex.contains("\\input") && !latex.contains("%$") && !latex.contains("^&"),
            "{latex}"
        );
    }
    let dot = folder.run("figure reductions a.odd --format dot --calculus odd.calculus").succeeds();
    assert!(dot.contains(r#"\\input{x}\""#), "{dot}");
    let json = folder.run("a.odd --format json --calculus odd.calculus").succeeds();
    assert!(serde_json::from_str::<serde_json::Value>(&json).is_ok());
}
