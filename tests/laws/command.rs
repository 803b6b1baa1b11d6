//! `fthc verify`, as users run it.

use crate::support::*;

const TWO_NORMAL_FORMS: &str = "(λx. δ(y, φ. x)) ((λz. z) b)";

/// What a report says of a law.
#[track_caller]
fn verdict<'r>(report: &'r str, law: &str) -> &'r str {
    let line = report.lines().find_map(|line| line.strip_prefix(law));
    line.unwrap_or_else(|| panic!("no {law} in:\n{report}")).trim_start()
}

fn verify_bare(term: &str, arguments: &[&str]) -> Ran {
    fthc_on(term, &[&["verify", "--no-check"], arguments].concat())
}

#[test]
fn random_terms_refute_confluence_in_ft_with_a_small_term_and_a_seed() {
    let found = fthc(&["verify", "--random", "1000", "--law", "confluence", "--stage", "ft"]);
    assert_eq!(found.exit, Some(1), "{found:?}");
    let program = verdict(&found.output, "    the program");
    assert!(program.chars().count() < 40, "{program}");

    let again = verdict(&found.output, "    to find it again").split(' ').skip(1);
    assert_eq!(fthc(&Vec::from_iter(again)).output, found.output);
    assert_eq!(verify_bare(program, &["--from=ft", "--law=confluence"]).exit, Some(1));
    assert_eq!(verify_bare(program, &["--from=fth", "--law=confluence"]).exit, Some(0));
}

#[test]
fn random_terms_do_not_refute_it_in_fth() {
    let report = fthc(&["verify", "--random", "1000", "--law", "confluence", "--stage", "fth"]);
    assert!(verdict(&report.succeeds(), "confluence").starts_with("held: "));
}

#[test]
fn confluence_is_tested_outside_fth_only_if_it_is_named() {
    let report = verify_bare(TWO_NORMAL_FORMS, &["--from=ft"]).succeeds();
    assert!(verdict(&report, "confluence").starts_with("does not apply"), "{report}");
    let ran = verify_bare(TWO_NORMAL_FORMS, &["--stage=ft", "--hiding=drop", "--law=confluence"]);
    assert!(verdict(&ran.output, "confluence").starts_with("failed"), "{ran:?}");
    assert_eq!(ran.exit, Some(1));
}

#[test]
fn two_cycles_refute_confluence_although_there_is_no_normal_form() {
    let term = format!("(λx. x x) (λx. x x) ({TWO_NORMAL_FORMS})");
    assert_eq!(verify_bare(&term, &["--from=ft", "--law=confluence"]).exit, Some(1));
    let report = verify_bare(&term, &["--law=confluence"]).succeeds();
    assert_eq!(verdict(&report, "confluence"), "held: 4 terms");
}

#[test]
fn a_term_that_grows_for_ever_leaves_laws_undecided() {
    let growing = "type T = μa. a → Int\ndef w : T → Int = λx. 1 + x x\ndef main : Int = w w";
    let exploding =
        "type T = μa. a → ⊤ → Int\ndef w : T → ⊤ → Int = λx p. x x (p, p)\ndef main = w w 0";
    for program in [growing, exploding] {
        let report = fthc_on(program, &["verify", "--fuel=200"]).succeeds();
        for law in ["extrusion", "confluence", "soundness", "results"] {
            let verdict = verdict(&report, law);
            assert!(verdict.starts_with("undecided") && verdict.contains("--fuel"), "{report}");
            assert!(!verdict.contains("held"), "{report}");
        }
    }
}

#[test]
fn an_overflow_leaves_laws_undecided() {
    let report = fthc(&["verify", "-e", "9223372036854775807 + 1"]).succeeds();
    for law in ["simulation", "extrusion", "confluence", "soundness", "results"] {
        let verdict = verdict(&report, law);
        assert!(verdict.starts_with("undecided") && !verdict.contains("--fuel"), "{report}");
    }
}

#[test]
fn a_law_is_decided_exactly_when_the_fuel_covers_the_graph() {
    let confluence =
        |fuel| verify_bare("f (1 + 1) (2 + 2)", &["--law=confluence", fuel]).succeeds();
    assert_eq!(confluence("--fuel=4"), "confluence  held: 4 terms\n");
    assert!(confluence("--fuel=3").starts_with("confluence  undecided"));
}

#[test]
fn only_the_chosen_definition_is_examined() {
    let soundness = |choice: &[&str]| {
        let arguments = [&["verify", "--law=soundness", "--stage=fth"], choice].concat();
        fthc_on("def a = 1 + 1\ntype T = Int\ndef b = 2", &[&arguments[..], &["-"]].concat())
            .succeeds()
    };
    assert_eq!(soundness(&[]), "soundness  held: 3 terms\n");
    assert_eq!(soundness(&["--def=a"]), "soundness  held: 2 terms\n");
    assert_eq!(soundness(&["-e", "a + b"]), "soundness  held: 7 terms\n");
    assert!(soundness(&["--def=T"]).contains("does not apply"));
}

#[test]
fn deep_terms_are_examined_within_the_bounds() {
    let term = "(λx. x) (".repeat(5_000) + "1" + &")".repeat(5_000);
    let report = fthc_on(term, &["verify", "--fuel=10", "--stage=fth"]).succeeds();
    assert!(verdict(&report, "typing").starts_with("held"), "{report}");
    assert!(verdict(&report, "confluence").starts_with("undecided"), "{report}");
}

#[test]
fn a_wrong_file_does_not_stop_the_others() {
    let ran =
        fthc(&["verify", "--law=typing", "golden/reject/kind.fth", "golden/accept/apply.fth"]);
    assert_eq!(ran.exit, Some(1));
    assert!(verdict(&ran.output, "typing").starts_with("held"), "{ran:?}");
}

#[test]
fn bad_requests_are_bad_usage() {
    fthc(&["verify", "--random=1", "--law=confluent"]).fails(2, "confluence");
    fthc(&["verify", "--random=1", "--stage=g"]).fails(2, "no stage `g`");
    fthc(&["verify", "--random=0"]).fails(2, "--random");
    fthc(&["verify", "--random=1", "golden/accept/apply.fth"]).fails(2, "cannot be used with");
    fthc(&["verify", "golden/accept/flat.fccb", "--stage=fth"]).fails(2, "no route");
    fthc(&["verify", "golden/accept/apply.fth", "--def=absent"]).fails(2, "absent");
}
