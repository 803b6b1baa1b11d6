//! The options that choose what a figure shows.

use crate::scratch::Scratch;
use crate::support::*;

fn ran(line: &str) -> Ran {
    fthc(&Vec::from_iter(shlex::split(line).unwrap().iter().map(String::as_str)))
}

#[track_caller]
pub fn text(figure: &str) -> String {
    ran(&format!("figure {figure} --format=text")).succeeds()
}

/// The names beside the bars.
fn rules(options: &str) -> Vec<String> {
    let text = text(&format!("rules {options}"));
    text.lines().filter_map(|line| Some(line.split_once("─ ")?.1.into())).collect()
}

#[test]
fn rules_are_chosen_by_name_pattern_judgment_or_group() {
    assert_eq!(rules("--only TermHide,TermWit"), ["TermWit", "TermHide"]);
    assert_eq!(rules("--only Coer*"), rules("--only Coercions"));
    assert_eq!(
        rules("--only Red* --except base,sums,RedDef,RedC*"),
        ["RedApp", "RedProj", "RedAssume"]
    );
    assert_eq!(rules("--stage=fcc-flat --only TermLamFlat"), ["TermLam♭"]);
    assert_eq!(rules("--except base").len() + rules("--only base").len(), rules("").len());
}

#[test]
fn a_note_about_rules_is_shown_only_with_one_of_them() {
    let is_noted = |only| text(&format!("rules --edition=2 --only {only}")).contains("two proofs");
    assert_eq!([is_noted("TermLam"), is_noted("TermLam,CoerProd")], [false, true]);
}

#[test]
fn productions_equations_and_stages_are_chosen_too() {
    assert_eq!(text("grammar --only κ --no-headings"), "κ ::= ⋆  |  1  |  κ × κ  |  {α : κ | P}\n");
    let without_base = text("grammar --except base");
    assert!(
        without_base.contains('δ')
            && !without_base.contains("Int")
            && !without_base.contains("true")
    );
    assert_eq!(text("pass encode-witnesses --only ⋄ --no-notes --no-headings"), "⟦⋄⟧ = λ♭k. k ♦\n");
    let dot = ran("figure pipeline --only fcc* --format=dot").succeeds();
    assert!(dot.matches(" -> ").count() == 1 && dot.contains("unflatten"), "{dot}");
}

#[test]
fn what_matches_nothing_is_an_error_with_the_nearest_name() {
    for (figure, nearest) in [
        ("rules --only TermHid", "TermHide"),
        ("rules --except Cero*", "Coer"),
        ("grammar --only knds", "kinds"),
        ("pass encode-witnesses --only detla", "delta"),
        ("pipeline --except fcc-falt", "fcc-flat"),
        ("derivation examples/apply.fth --def aply", "apply"),
        ("trace -e 'λxs. 1' --rename xz=y", "xs"),
    ] {
        ran(&format!("figure {figure}")).fails(2, &format!("the nearest is `{nearest}"));
    }
    ran("figure trace -e 1+2 --elide 3+4").fails(2, "no `3 + 4` to elide");
    ran("figure rules --except *").fails(2, "nothing to show");
}

#[test]
fn without_notes_and_headings_only_the_mathematics_is_left() {
    let bare = ran("figure rules --no-notes --no-headings").succeeds();
    assert!(!bare.contains(r"\fthcnote") && !bare.contains(r"\fthcheading"));
    assert_eq!(rules("--no-notes --no-headings"), rules(""));
}

#[test]
fn what_a_stage_adds_or_a_pass_changes_is_highlighted() {
    let shaded = rules("--adds-to ft --highlight").into_iter().filter(|it| it.starts_with('⟦'));
    let shaded = Vec::from_iter(shaded.map(|it| it.replace(['⟦', '⟧'], "")));
    assert_eq!(shaded, rules("--adds-to ft"));
    assert!(text("grammar --adds-to ft --highlight").contains("|  ⟦hide φ in a⟧"));
    let changed = text("program -e 'λw. δ(w, φ. 1)' --no-check --from=ft --emit=fcc --highlight");
    assert_eq!(changed, "λw. ⟦w (∂⟧ 1)\n");
}

#[test]
fn several_declarations_come_in_the_order_that_was_asked() {
    let program = "def a = 1\ndef b = 2\ndef c = 3";
    let options = ["--def=c", "--def=a", "--emit=untyped"];
    assert_eq!(fthc_on(program, &options).succeeds(), "def c = 3\ndef a = 1\n");
    let trees = fthc_on(program, &["figure", "derivation", "--def=c", "--def=a"]).succeeds();
    assert_eq!(trees.matches("{TermInt}").count(), 2);
    fthc_on(program, &["eval", "--def=c", "--def=a"]).fails(2, "only once");
}

#[test]
fn parts_are_elided_after_the_whole_is_checked() {
    let term = "-e '(1 + 2 * 3, 4 - 5)'";
    assert_eq!(text(&format!("program {term} --emit=untyped --depth=2")), "(1 + …, 4 - 5)\n");
    assert_eq!(text(&format!("program {term} --emit=untyped --elide 4-5")), "(1 + 2 * 3, …)\n");
    let cut = "TermOp: ∅ ⊢ 1 + 2 * 3 : Int\n  TermInt: ∅ ⊢ 1 : Int\n  ⋮ ∅ ⊢ 2 * 3 : Int\n";
    assert_eq!(text("derivation -e '1 + 2 * 3' --depth=1"), cut);
    assert!(text(&format!("derivation {term} --elide TermOp")).ends_with("  ⋮ ∅ ⊢ 4 - 5 : Int\n"));
    ran("figure program -e '(1, 2 + true)' --depth=1").fails(1, "Bool");
}

#[test]
fn any_variable_can_be_renamed_unless_two_would_look_alike() {
    let extruded = "program -e 'λw. δ(w, φ. hide φ in 1 + 2)' --emit=ft --types=none";
    assert_eq!(
        text(&format!("{extruded} --rename h=sum,φ=ψ")),
        "λw. let sum = 1 + 2 in δ(w, ψ. sum)\n"
    );
    ran(&format!("figure {extruded} --rename h=w")).fails(2, "both be shown as `w`");
    assert!(text("rules --only TermLam --rename a=e").contains("Γ ⊢ λx. e : τ → σ"));
}

#[test]
fn a_prefix_keeps_the_macros_of_two_files_apart() {
    let macros = ran("-e 1 --emit=fth --macros --prefix=old/").succeeds();
    assert!(macros.starts_with(r"\fthcdefine{term}{fth}{old/main}"), "{macros}");
    ran("-e 1 --macros --prefix=}").fails(2, "--prefix");
}

#[test]
fn stages_stand_side_by_side_and_steps_come_one_to_a_slide() {
    let columns = text("program -e 1 --emit=fth,untyped --columns");
    assert_eq!(columns, "F_th      λ\n1 : Int   1\n");
    let slides = ran("figure trace -e 1+2+3 --overlays").succeeds();
    assert!(slides.contains(r"\fthcslide{3}") && !slides.contains(r"\fthcslide{4}"), "{slides}");
}

#[test]
fn datatypes_are_shown_only_when_asked_for() {
    assert_eq!(
        rules("--datatypes --only datatypes"),
        ["Family", "FamilyApp", "CoerFold", "CoerUnfold"]
    );
    assert_eq!(rules("--datatypes --except datatypes"), rules(""));
    assert_eq!(rules("--datatypes --adds-to fth"), rules("--datatypes --only datatypes"));
    assert!(text("grammar --datatypes").contains("k p₁ … pₙ with φ"));
    assert!(!text("grammar --edition=2").contains("rec"));
    ran("figure rules --stage=fsub --datatypes").fails(2, "fsub has no datatypes");
}

#[test]
fn text_for_a_file_of_another_language_gets_a_warning() {
    let scratch = Scratch::with(&[]);
    for (line, advice) in [
        ("-e 1 -o a.tex", "--format=latex"),
        ("eval -e 1 -o a.json", "--format=json"),
        ("figure pipeline -o a.dot", "--format=dot"),
    ] {
        let ran = scratch.fthc(line);
        assert!(ran.exit == Some(0) && ran.errors.contains(advice), "{line}: {ran:?}");
    }
    for line in ["-e 1 -o a.tex --format=text", "-e 1 -o a.txt", "figure rules -o a.tex"] {
        assert_eq!(scratch.fthc(line).errors, "", "{line}");
    }
}
